#include "raster/write/image/png/extras.h"

#include <string.h>
#include <zlib.h>

#include "raster/plot/notes.h"

static bool append_profile(struct buffer *out, const struct buffer *profile, struct buffer *data,
                           struct failure *failure)
{
    static const char name_and_method[] = "ICC profile\0";
    uLongf size = compressBound(profile->count);
    return buffer_append(data, name_and_method, sizeof name_and_method, failure) &&
           array_reserve(*data, size, failure) &&
           (compress(data->items + data->count, &size, profile->items, profile->count) == Z_OK ||
            fail_memory(failure)) &&
           png_append_chunk(out, "iCCP", data->items, data->count + size, failure);
}

/* tEXt is Latin-1, but more programs read it. */
static bool append_note(struct buffer *out, struct note note, struct buffer *data,
                        struct failure *failure)
{
    static const char unpacked_and_of_no_language[4] = {0};
    bool is_ascii = true;
    for (const char *at = note.text; *at != '\0'; at++)
        is_ascii &= (uint8_t)*at < 0x80;
    data->count = 0;
    return buffer_append(data, note.name, strlen(note.name) + 1, failure) &&
           (is_ascii || buffer_append(data, unpacked_and_of_no_language,
                                      sizeof unpacked_and_of_no_language, failure)) &&
           buffer_append(data, note.text, strlen(note.text), failure) &&
           png_append_chunk(out, is_ascii ? "tEXt" : "iTXt", data->items, data->count, failure);
}

bool png_append_extras(struct buffer *out, const struct original *original,
                       enum png_color_type type, struct failure *failure)
{
    const uint32_t color_count =
        type == PNG_TYPE_GRAY || type == PNG_TYPE_GRAY_ALPHA ? GRAY_COLORS : RGB_COLORS;
    struct buffer data = {0};
    bool is_appended = profile_color_count(&original->profile) != color_count ||
                       append_profile(out, &original->profile, &data, failure);
    for (struct note note = {0}; is_appended && notes_next(&original->notes, &note);)
        is_appended = append_note(out, note, &data, failure);
    buffer_free(&data);
    return is_appended;
}
