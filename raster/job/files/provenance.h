/*
 * The line that says that Plotrip wrote a file, and from what. docs/outputs.md has its form.
 *
 * It stands near the end of a format that has room for a comment, with a digest of all the other
 * bytes. Formats for devices and simple readers get no byte more: there it is an extended
 * attribute, with a digest of the file's size and date. Either way a file that was edited is no
 * longer ours.
 */
#ifndef RASTER_JOB_FILES_PROVENANCE_H
#define RASTER_JOB_FILES_PROVENANCE_H

#include "raster/base/digest.h"
#include "raster/write/format.h"

/* How much of its inputs a job's files hold. */
enum coverage {
    COVERAGE_ALL,
    COVERAGE_CHOSEN,  /* the pages that were asked for */
    COVERAGE_DAMAGED, /* all that could be read of a damaged input */
    COVERAGE_PARTIAL  /* one of several inputs failed */
};

struct provenance {
    struct digest recipe;
    enum coverage coverage;
    uint32_t file_number, file_count; /* among the files of its job, from 1; {0} for none */
};

/* To a whole file that has none yet. A file system without extended attributes is no failure. */
bool provenance_add(const char *path, const char *name, const struct format *format,
                    const struct provenance *provenance, struct failure *failure);

/* Of a regular file. It is {0} unless the file is just as Plotrip wrote it. */
bool provenance_read(const char *path, const struct format *format, struct provenance *provenance,
                     struct failure *failure);

enum { PROVENANCE_ENDING_BYTES_MAX = 48 };

/* Passes a document on to a sink that cannot go back, and gives it the bytes that a file would
 * have. Start from {0}. It must not be moved once it is open. */
struct provenance_stream {
    struct sink *sink; /* for the document */
    struct sink *to;
    struct hasher *hasher;
    uint8_t held[PROVENANCE_ENDING_BYTES_MAX]; /* the latest bytes, which may be its ending */
    size_t held_count;
};

/* For a format that has room. */
bool provenance_stream_open(struct provenance_stream *stream, struct sink *to,
                            struct failure *failure);
bool provenance_stream_end(struct provenance_stream *stream, const struct format *format,
                           const struct provenance *provenance, struct failure *failure);
void provenance_stream_close(struct provenance_stream *stream);

#endif
