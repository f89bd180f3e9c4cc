#include "raster/read/image/png_chunks.h"

#include <string.h>
#define ZLIB_CONST
#include <zlib.h>

enum { NAME_BYTES_MAX = 79, INFLATED_STEP_BYTES = 16 * 1024 };

/* It stops once there is more than `most`. What is damaged gives nothing. */
static bool inflate_bytes(const uint8_t *data, const uint8_t *end, size_t most, struct buffer *out,
                          struct failure *failure)
{
    z_stream stream = {.next_in = data, .avail_in = data < end ? (uInt)(end - data) : 0};
    int status = inflateInit(&stream);
    out->count = 0;
    while (status == Z_OK && out->count <= most &&
           array_reserve(*out, INFLATED_STEP_BYTES, failure)) {
        stream.next_out = out->items + out->count;
        stream.avail_out = INFLATED_STEP_BYTES;
        status = inflate(&stream, Z_NO_FLUSH);
        out->count += INFLATED_STEP_BYTES - stream.avail_out;
    }
    inflateEnd(&stream);
    if (status != Z_OK && status != Z_STREAM_END)
        out->count = 0;
    return (status != Z_MEM_ERROR || fail_memory(failure)) && failure->kind == FAILURE_NONE;
}

/* Or `end`, if there is no NUL. */
static const uint8_t *past_nul(const uint8_t *data, const uint8_t *end)
{
    const uint8_t *nul = data < end ? memchr(data, 0, (size_t)(end - data)) : NULL;
    return nul != NULL ? nul + 1 : end;
}

/* Some names tell of the file and not of the scan, or hold data that is no text. */
static bool is_name_of_note(const char *name)
{
    for (const char *at = name; *at != '\0'; at++)
        if ((*at & 0x7f) < ' ' || *at == ':')
            return false;
    return name[0] != '\0' && strlen(name) <= NAME_BYTES_MAX && strcmp(name, "Software") != 0 &&
           strncmp(name, "Raw profile", strlen("Raw profile")) != 0;
}

static bool take_text(struct picture_reader *picture, uint8_t kind, const uint8_t *data,
                      const uint8_t *end, struct failure *failure)
{
    const char *name = (const char *)data;
    const uint8_t *text = past_nul(data, end);
    if (end - text < (kind == 'i' ? 2 : 1) || !is_name_of_note(name))
        return true;
    const bool is_packed = kind == 'z' || (kind == 'i' && *text != 0);
    text = kind == 'i' ? past_nul(past_nul(text + 2, end), end) : text + is_packed;
    if (!is_packed)
        return picture_add_note(picture, name, text, (size_t)(end - text), failure);
    struct buffer whole = {0};
    const bool is_taken = inflate_bytes(text, end, NOTES_BYTES_MAX, &whole, failure) &&
                          picture_add_note(picture, name, whole.items, whole.count, failure);
    buffer_free(&whole);
    return is_taken;
}

bool png_take_chunk(struct picture_reader *picture, const uint8_t type[4], const uint8_t *data,
                    size_t size, struct failure *failure)
{
    struct scan_colors *colors = &picture->colors;
    if (size == 0)
        return true;
    const uint8_t *end = data + size;
    if (memcmp(type, "tEXt", 4) == 0 || memcmp(type, "zTXt", 4) == 0 ||
        memcmp(type, "iTXt", 4) == 0)
        return take_text(picture, type[0], data, end, failure);
    if (memcmp(type, "iCCP", 4) != 0 || picture->row_count > 0 || colors->profile.count > 0 ||
        colors->has_broken_profile)
        return true;
    const uint8_t *method = past_nul(data, end);
    if (!inflate_bytes(method + (method < end), end, PROFILE_BYTES_MAX, &colors->profile, failure))
        return false;
    colors->has_broken_profile = colors->profile.count == 0;
    return true;
}

bool png_take_gamma(struct picture_reader *picture, png_const_structp png, png_const_infop info,
                    struct failure *failure)
{
    static const double srgb[8] = {0.3127, 0.329, 0.64, 0.33, 0.3, 0.6, 0.15, 0.06};
    struct scan_colors *colors = &picture->colors;
    if (colors->profile.count > 0 || colors->has_broken_profile ||
        png_get_valid(png, info, PNG_INFO_sRGB))
        return true;
    const bool has_color = (png_get_color_type(png, info) & PNG_COLOR_MASK_COLOR) != 0;
    double own[8], power = 0;
    memcpy(own, srgb, sizeof own);
    png_get_cHRM(png, info, own, own + 1, own + 2, own + 3, own + 4, own + 5, own + 6, own + 7);
    /* A gamma of 2.2 is how sRGB is told to readers that know no better. */
    const bool has_own_curve = png_get_gAMA(png, info, &power) && fabs(power * 2.2 - 1) > 0.02;
    bool has_own_primaries = false;
    for (size_t i = 0; has_color && i < COUNT_OF(own); i++)
        has_own_primaries |= fabs(own[i] - srgb[i]) > 0.002;
    return (!has_own_curve && !has_own_primaries) ||
           profile_make(has_color ? RGB_COLORS : GRAY_COLORS, has_own_curve ? 1 / power : 0, own,
                        &colors->profile, failure);
}
