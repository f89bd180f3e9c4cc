/* A document whose pages are rendered, and handed to a band writer. */
#ifndef RASTER_WRITE_RASTER_DOCUMENT_H
#define RASTER_WRITE_RASTER_DOCUMENT_H

#include "raster/write/kept_scan.h"
#include "raster/write/target.h"

/* Writes a whole page. */
typedef bool scan_writer(struct writer *writer, const struct kept_scan *scan,
                         struct failure *failure);

struct raster_document {
    struct document document;
    struct document_setup setup;
    struct writer *writer;
    scan_writer *write_scan; /* or NULL */
};

/* It owns the writer, even if it fails. A null writer is one that has just failed to open. */
struct document *raster_document(const struct document_setup *setup, struct writer *writer,
                                 struct failure *failure);

/* The same, for a format that can hold a scan as its file had it. */
struct document *raster_document_for_scans(const struct document_setup *setup,
                                           struct writer *writer, scan_writer *write_scan,
                                           struct failure *failure);

/* Settings for the whole of a page. A printer then takes off its margins. */
struct render_settings raster_settings(const struct document_setup *setup,
                                       const struct output_page *page);

#endif
