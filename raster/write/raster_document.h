/* A document whose pages are rendered, and handed to a band writer. */
#ifndef RASTER_WRITE_RASTER_DOCUMENT_H
#define RASTER_WRITE_RASTER_DOCUMENT_H

#include "raster/write/target.h"

struct raster_document {
    struct document document;
    struct document_setup setup;
    struct writer *writer;
};

/* It owns the writer, even if it fails. A null writer is one that has just failed to open. */
struct document *raster_document(const struct document_setup *setup, struct writer *writer,
                                 struct failure *failure);

/* Settings for the whole of a page. A printer then takes off its margins. */
struct render_settings raster_settings(const struct document_setup *setup,
                                       const struct output_page *page);

#endif
