#include "raster/read/pdf/stream.h"

#include <stdio.h>
#include <string.h>

#include "raster/base/text.h"

enum { READ_BYTES = 256 * 1024 };
#define BYTES_FOR_A_POINT (2 * sizeof(float) + 1)
enum { SMALL_RECORD_BYTES = 64 * 1024 };

/* Room grows with what arrives, and not with what a record claims. */
const uint8_t *record_stream_take(struct record_stream *stream, size_t size,
                                  struct failure *failure)
{
    struct buffer *bytes = &stream->bytes;
    if (bytes->count - stream->taken_count < size && stream->taken_count > 0) {
        bytes->count -= stream->taken_count;
        memmove(bytes->items, bytes->items + stream->taken_count, bytes->count);
        stream->taken_count = 0;
    }
    while (bytes->count - stream->taken_count < size) {
        if (!array_reserve(*bytes, READ_BYTES, failure))
            return NULL;
        const size_t count =
            stream->source->read(stream->source, bytes->items + bytes->count, READ_BYTES, failure);
        if (count == 0)
            return refuse_record(failure), NULL;
        bytes->count += count;
    }
    stream->taken_count += size;
    return bytes->items + stream->taken_count - size;
}

bool record_copy(const struct record *record, void *into, size_t size, struct failure *failure)
{
    if (record->size < size)
        return refuse_record(failure);
    memcpy(into, record->bytes, size);
    return true;
}

void record_text(const struct record *record, char *text, size_t room)
{
    const size_t length = record->size < room ? record->size : room - 1;
    memcpy(text, record->bytes, length);
    text[length] = '\0';
    text_make_printable(text);
}

static bool take_record(struct record_stream *stream, struct record *record,
                        struct failure *failure)
{
    struct pdf_record_head head;
    const uint8_t *bytes = record_stream_take(stream, sizeof head, failure);
    if (bytes == NULL)
        return false;
    memcpy(&head, bytes, sizeof head);
    if (head.kind >= RECORD_KIND_COUNT)
        return refuse_record(failure);
    if (head.size > SMALL_RECORD_BYTES &&
        !limit_allows(&stream->context->limits, LIMIT_POLYGON_POINTS,
                      (double)head.size / BYTES_FOR_A_POINT, failure))
        return false;
    *record = (struct record){head.kind, record_stream_take(stream, head.size, failure), head.size};
    return record->bytes != NULL;
}

bool record_stream_next(struct record_stream *stream, struct record *record,
                        struct failure *failure)
{
    while (take_record(stream, record, failure)) {
        if (record->kind == RECORD_PASSWORD)
            return fail(failure, "the PDF is encrypted, and needs a password; save it without one");
        if (record->kind == RECORD_NO_MEMORY)
            return limit_refuse(&stream->context->limits, LIMIT_GHOSTSCRIPT_MIB, failure), false;
        if (record->kind != RECORD_DAMAGE && record->kind != RECORD_REFUSAL &&
            record->kind != RECORD_MISSING_FONT)
            return true;
        char words[MESSAGE_BYTES / 4];
        record_text(record, words, sizeof words);
        if (record->kind == RECORD_REFUSAL)
            return fail(failure, "the document is damaged, and cannot be read: %s", words);
        if (record->kind == RECORD_MISSING_FONT) {
            if (!stream->lacks_font)
                report_warning(stream->context, NO_OFFSET,
                               "the font %s is not embedded, so its letters may be drawn wrongly; "
                               "save the document with its fonts",
                               words);
            stream->lacks_font = true;
            continue;
        }
        if (!stream->has_damage)
            report_damage(stream->context, NO_OFFSET,
                          "the document is damaged or cut short, and may be drawn wrongly: %s",
                          words);
        stream->has_damage = true;
    }
    return false;
}

void record_stream_free(struct record_stream *stream)
{
    buffer_free(&stream->bytes);
}
