/* A file with no name in the job's temporary folder, for what must be read again or out of order.
 */
#ifndef RASTER_BASE_SPOOL_H
#define RASTER_BASE_SPOOL_H

#include "raster/base/sink.h"

/* Start from {0}. */
struct spool {
    struct sink *sink; /* NULL until it is open */
    int descriptor;
};

/* `purpose` begins a message, as in "TIFF on a stream". */
bool spool_open(struct spool *spool, const struct context *context, const char *purpose,
                struct failure *failure);

/* Flushes it, and sets the descriptor to its start. */
bool spool_rewind(struct spool *spool, struct failure *failure);

/* After a rewind: passes on its next bytes. A cancel does not cut that short. */
bool spool_copy(const struct spool *spool, uint64_t size, struct sink *to, struct failure *failure);

/* Passes on all that is in it, whoever wrote that. */
bool spool_copy_all(struct spool *spool, struct sink *to, struct failure *failure);

void spool_close(struct spool *spool);

#endif
