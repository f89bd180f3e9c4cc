/*
 * Puts text together, in memory or for a sink. A failure is kept and stops the rest, so no line has
 * to check.
 */
#ifndef RASTER_BASE_TEXT_WRITER_H
#define RASTER_BASE_TEXT_WRITER_H

#include <string.h>

#include "raster/base/sink.h"

/* Start with the failure set, and the sink if there is one. The owner frees `text`. */
struct text_writer {
    struct buffer text;      /* what no sink has taken */
    struct sink *sink;       /* takes the text as it grows, and the rest at text_flush() */
    struct failure *failure; /* of the current call */
};

/* So much text is worth passing on. */
enum { TEXT_FULL_BYTES = 256 * 1024 };

static inline bool text_is_sound(const struct text_writer *out)
{
    return out->failure->kind == FAILURE_NONE;
}

/* Moves the text to the sink. */
bool text_flush(struct text_writer *out);

/* Does that for the last time, and frees the text even after a failure. */
bool text_finish(struct text_writer *out);

/* Of a writer with a sink: the bytes that the sink has taken, and those that wait for it. */
static inline uint64_t text_total_size(const struct text_writer *out)
{
    return sink_size(out->sink) + out->text.count;
}

/* Whether more may be appended. A full text is passed on first. */
static inline bool text_is_ready(struct text_writer *out)
{
    return out->sink != NULL && out->text.count >= TEXT_FULL_BYTES ? text_flush(out)
                                                                   : text_is_sound(out);
}

/* Where up to `size` bytes may be written before text_advance(); NULL after a failure. */
static inline char *text_room(struct text_writer *out, size_t size)
{
    return text_is_ready(out) && array_reserve(out->text, size, out->failure)
               ? (char *)out->text.items + out->text.count
               : NULL;
}

static inline void text_advance(struct text_writer *out, const char *end)
{
    out->text.count = (size_t)(end - (const char *)out->text.items);
}

static inline void text_write(struct text_writer *out, const void *bytes, size_t size)
{
    char *room = size > 0 ? text_room(out, size) : NULL;
    if (room != NULL) {
        memcpy(room, bytes, size);
        out->text.count += size;
    }
}

static inline void text_put(struct text_writer *out, const char *text)
{
    text_write(out, text, strlen(text));
}

/* Floating point follows the thread's locale. */
#define text_printf(out, ...)                                                                      \
    (void)(text_is_ready(out) && buffer_printf(&(out)->text, (out)->failure, __VA_ARGS__))

/* Text from a user, as the content of an XML element or attribute. */
void text_put_xml(struct text_writer *out, const char *text, size_t size);

/* In quotes. What is not UTF-8 becomes the replacement character. */
void text_put_json(struct text_writer *out, const char *text);

void text_put_base64(struct text_writer *out, const uint8_t *bytes, size_t size);

#endif
