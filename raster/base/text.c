#include "raster/base/text.h"

#include <stdio.h>

#include <stdbool.h>

static bool is_printable(uint32_t code)
{
    static const uint32_t refused[][2] = {
        {0x00, 0x1f},     /* C0 controls */
        {0x7f, 0x9f},     /* DEL and C1 controls */
        {0x2028, 0x202e}, /* line separators and changes of direction */
        {0x2066, 0x2069}, /* direction isolates */
        {0xd800, 0xdfff}, /* surrogates */
        {0xfffe, 0xffff}, /* not allowed in XML */
    };
    for (size_t i = 0; i < sizeof refused / sizeof *refused; i++)
        if (code >= refused[i][0] && code <= refused[i][1])
            return false;
    return code <= 0x10ffff;
}

uint32_t text_code_point(const char *text, size_t length)
{
    const uint8_t *bytes = (const uint8_t *)text;
    uint32_t code = length == 1 ? bytes[0] : bytes[0] & (0x7fU >> length);
    for (size_t i = 1; i < length; i++)
        code = code << 6 | (bytes[i] & 0x3fU);
    return code;
}

size_t text_printable_length(const char *text)
{
    static const uint32_t smallest_code[] = {0, 0, 0x80, 0x800, 0x10000};
    const uint8_t *bytes = (const uint8_t *)text;
    if (bytes[0] < 0x80)
        return is_printable(bytes[0]);
    if (bytes[0] < 0xc0 || bytes[0] >= 0xf8)
        return 0;

    const size_t length = bytes[0] < 0xe0 ? 2 : bytes[0] < 0xf0 ? 3 : 4;
    for (size_t i = 1; i < length; i++)
        if ((bytes[i] & 0xc0) != 0x80)
            return 0;
    const uint32_t code = text_code_point(text, length);
    return code >= smallest_code[length] && is_printable(code) ? length : 0;
}

uint32_t text_take_character(const char **text)
{
    const size_t length = text_printable_length(*text);
    const uint32_t character = length > 0 ? text_code_point(*text, length) : REPLACEMENT_CHARACTER;
    *text += length > 0 ? length : 1;
    return character;
}

void text_make_printable(char *text)
{
    while (*text != '\0') {
        const size_t length = text_printable_length(text);
        if (length == 0)
            *text++ = '?';
        text += length;
    }
}

void text_copy_printable(char *to, size_t size, const char *text)
{
    snprintf(to, size, "%s", text);
    text_make_printable(to);
}

size_t text_put_character(char bytes[UTF8_BYTES_MAX], uint32_t code)
{
    static const uint8_t leads[] = {0, 0xc0, 0xe0, 0xf0};
    const size_t tail_count = (size_t)(code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    for (size_t i = tail_count; i > 0; i--, code >>= 6)
        bytes[i] = (char)(0x80 | (code & 0x3f));
    bytes[0] = (char)(leads[tail_count] | code);
    return tail_count + 1;
}
