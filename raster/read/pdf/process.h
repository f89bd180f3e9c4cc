/* A run of plotrip-pdf-reader on a PDF, or of plotrip-svg-painter, which writes the same records.
 */
#ifndef RASTER_READ_PDF_PROCESS_H
#define RASTER_READ_PDF_PROCESS_H

#include "raster/base/spool.h"
#include "raster/read/pdf/stream.h"

/* The pages that have regions share it with their reader, and may outlast that. */
struct pdf_file {
    const char *program; /* that reads it, which is also the name of its package */
    struct spool spool;
    size_t user_count;
    bool has_damage; /* which was warned of */
};

struct pdf_file *pdf_file_create(const char *program, struct failure *failure);
/* The last user frees it. Takes NULL. */
void pdf_file_release(struct pdf_file *file);

/* Start from {0}. It must not be moved once it has started. */
struct pdf_process {
    struct source source;
    const char *program;
    struct child *child;
    struct record_stream records;
    char last_message[MESSAGE_BYTES / 4];
};

/* `words` are up to three arguments after the version, and end with NULL. */
bool pdf_process_start(struct pdf_process *process, const struct pdf_file *file,
                       const char *const *words, const struct context *context,
                       struct failure *failure);

void pdf_process_end(struct pdf_process *process);

#endif
