#include "raster/base/text_writer.h"

#include "raster/base/text.h"

bool text_flush(struct text_writer *out)
{
    const size_t size = out->text.count;
    out->text.count = 0;
    return text_is_sound(out) &&
           (size == 0 || sink_write(out->sink, out->text.items, size, out->failure));
}

bool text_finish(struct text_writer *out)
{
    const bool is_written = text_flush(out);
    buffer_free(&out->text);
    return is_written;
}

void text_put_xml(struct text_writer *out, const char *text, size_t size)
{
    for (const char *end = text + size; text < end;) {
        const char *start = text;
        const uint32_t character = text_take_character(&text);
        if (character == REPLACEMENT_CHARACTER || (character < 128 && strchr("<>&\"'", *start)))
            text_printf(out, "&#%u;", character);
        else
            text_write(out, start, (size_t)(text - start));
    }
}

void text_put_json(struct text_writer *out, const char *text)
{
    text_printf(out, "\"");
    while (*text != '\0') {
        const size_t length = text_printable_length(text);
        if (length == 0)
            text_printf(out, "\\u%04x", (unsigned char)*text < 0x80 ? (unsigned)*text : 0xfffd);
        else
            text_printf(out, "%s%.*s", *text == '"' || *text == '\\' ? "\\" : "", (int)length,
                        text);
        text += length > 0 ? length : 1;
    }
    text_printf(out, "\"");
}

void text_put_base64(struct text_writer *out, const uint8_t *bytes, size_t size)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    char *at = text_room(out, size / 3 * 4 + 4);
    if (at == NULL)
        return;
    for (size_t i = 0; i < size; i += 3, at += 4) {
        const bool has_second = i + 1 < size, has_third = i + 2 < size;
        const uint32_t bits = (uint32_t)bytes[i] << 16 |
                              (has_second ? (uint32_t)bytes[i + 1] << 8 : 0) |
                              (has_third ? bytes[i + 2] : 0U);
        at[0] = digits[bits >> 18];
        at[1] = digits[bits >> 12 & 63];
        at[2] = (char)(has_second ? digits[bits >> 6 & 63] : '=');
        at[3] = (char)(has_third ? digits[bits & 63] : '=');
    }
    text_advance(out, at);
}
