/* Takes records off the output of plotrip-pdf-reader, or off any source that stands in for it. */
#ifndef RASTER_READ_PDF_STREAM_H
#define RASTER_READ_PDF_STREAM_H

#include "raster/base/array.h"
#include "raster/base/source.h"
#include "raster/read/pdf/records.h"

/* Start with only the first two fields set. */
struct record_stream {
    struct source *source;
    const struct context *context;

    struct buffer bytes;         /* that have been read */
    size_t taken_count;          /* of those */
    bool has_damage, lacks_font; /* which was warned of */
};

/* It lasts until the next call on its stream. Its bytes are not aligned. */
struct record {
    enum pdf_record_kind kind;
    const uint8_t *bytes;
    size_t size;
};

/* Reports of damage become a warning, and refusals a failure. Neither is given. */
bool record_stream_next(struct record_stream *stream, struct record *record,
                        struct failure *failure);

/* The bytes that follow a record, such as a row of an image; NULL after a failure. */
const uint8_t *record_stream_take(struct record_stream *stream, size_t size,
                                  struct failure *failure);

/* Copies the start of a record, which must have that much. */
bool record_copy(const struct record *record, void *into, size_t size, struct failure *failure);

/* As text that is safe to print. */
void record_text(const struct record *record, char *text, size_t room);

/* For what no sound reader writes. */
static inline bool refuse_record(struct failure *failure)
{
    return fail(failure, "the document is damaged: the program that read it gave invalid output");
}

void record_stream_free(struct record_stream *stream);

#endif
