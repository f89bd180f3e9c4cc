#include "raster/read/hpgl/text/encoding.h"

#include <errno.h>

#include "raster/base/text.h"
#include "raster/read/hpgl/input/scan.h"

enum { SYMBOL_SET_ASCII = 21 };

/* No encoding makes more characters of one byte. */
enum { CHARACTERS_PER_BYTE_MAX = 4 };

/* The length of the UTF-8 character at `index`, which is not ASCII; 0 if it is malformed. */
static size_t utf8_at(const struct characters *label, size_t index, uint32_t *code_point)
{
    char bytes[5] = {0};
    for (size_t i = 0; i < 4 && index + i < label->count; i++)
        bytes[i] = (char)label->items[index + i];
    const size_t length = text_printable_length(bytes);
    *code_point = length ? text_code_point(bytes, length) : 0;
    return length;
}

/* Programs of today write UTF-8 whatever the set, but one that was chosen for its upper half holds.
 */
static bool is_utf8(const struct font *font, const struct characters *label)
{
    if (font->symbol_set != SYMBOL_SET_ROMAN_8 && font->symbol_set != SYMBOL_SET_ASCII &&
        font->symbol_set != SYMBOL_SET_UNICODE)
        return false;
    for (size_t i = 0, length; i < label->count; i += length) {
        uint32_t code;
        length = label->items[i] <= INT8_MAX ? 1 : utf8_at(label, i, &code);
        if (length == 0)
            return false;
    }
    return true;
}

static void decode_utf8(struct characters *label)
{
    size_t count = 0;
    for (size_t i = 0; i < label->count;) {
        uint32_t code = label->items[i];
        i += code <= INT8_MAX ? 1 : utf8_at(label, i, &code);
        label->items[count++] = code <= INT8_MAX ? code : code | CHARACTER_IS_UNICODE;
    }
    label->count = count;
}

static bool gather_bytes(struct buffer *bytes, const struct characters *label,
                         struct failure *failure)
{
    bytes->count = 0;
    if (!array_reserve(*bytes, 2 * label->count, failure))
        return false;
    for (size_t i = 0; i < label->count; i++) {
        if (label->items[i] > UINT8_MAX)
            bytes->items[bytes->count++] = (uint8_t)(label->items[i] >> 8);
        bytes->items[bytes->count++] = (uint8_t)label->items[i];
    }
    return true;
}

static bool open_converter(struct text *text, const char *encoding, struct failure *failure)
{
    if (!text->has_converter)
        text->converter = iconv_open("WCHAR_T", encoding);
    text->has_converter = (intptr_t)text->converter != -1;
    return text->has_converter || fail_errno(failure, "cannot read labels as %s", encoding);
}

static bool convert(struct plotter *plotter, struct characters *label, struct failure *failure)
{
    _Static_assert(sizeof(wchar_t) == sizeof *label->items, "a wide character is a code point");
    struct text *text = plotter->text;
    const char *encoding = plotter->reader.options.encoding;
    if (!open_converter(text, encoding, failure) || !gather_bytes(&text->encoded, label, failure))
        return false;
    label->count = 0;
    if (!array_reserve(*label, CHARACTERS_PER_BYTE_MAX * text->encoded.count, failure))
        return false;
    char *in = (char *)text->encoded.items, *out = (char *)label->items;
    size_t in_left = text->encoded.count, out_left = label->capacity * sizeof *label->items;
    while (iconv(text->converter, &in, &in_left, &out, &out_left) == (size_t)-1 && errno != E2BIG &&
           in_left > 0 && out_left > 0) {
        plotter_warn(plotter, "a label has bytes that are not %s; each is drawn as U+FFFD",
                     encoding);
        *(uint32_t *)(void *)out = REPLACEMENT_CHARACTER;
        out += sizeof *label->items;
        out_left -= sizeof *label->items;
        in++;
        in_left--;
    }
    iconv(text->converter, NULL, NULL, &out, &out_left);
    label->count = label->capacity - out_left / sizeof *label->items;
    for (size_t i = 0; i < label->count; i++)
        label->items[i] |= label->items[i] > INT8_MAX ? CHARACTER_IS_UNICODE : 0;
    return true;
}

bool encoding_decode(struct plotter *plotter, const struct font *font, bool is_two_byte,
                     struct characters *label, struct failure *failure)
{
    if (font->soft_serial != 0) /* its codes are its own */
        return true;
    size_t high_count = 0, visible_count = 0;
    bool has_escape = false;
    for (size_t i = 0; i < label->count; i++) {
        high_count += label->items[i] > INT8_MAX;
        visible_count += label->items[i] > ' ';
        has_escape |= label->items[i] == ASCII_ESC;
    }
    if (plotter->reader.options.encoding[0] != '\0' && font->symbol_set != SYMBOL_SET_DOWNLOADED)
        return (high_count == 0 && !has_escape) || convert(plotter, label, failure);
    if (high_count == 0 || is_two_byte)
        return true;
    /* Half the bytes of Shift-JIS can be low, and one high byte alone is a sign such as ° or µ. */
    if (is_utf8(font, label))
        decode_utf8(label);
    else if (!font->has_named_set && high_count > 1 && 2 * high_count >= visible_count)
        plotter_warn(plotter,
                     "a label is mostly bytes above 127, which were drawn as Roman-8; if they are "
                     "Shift-JIS, GBK, CP1251 or the like, say so with %s",
                     option_spelled(plotter->reader.context->caller, "encoding", "NAME").text);
    return true;
}
