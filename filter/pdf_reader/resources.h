/* Lists what a page uses, at any depth, so that the copy in memory can be prepared for MuPDF. */
#ifndef FILTER_PDF_READER_RESOURCES_H
#define FILTER_PDF_READER_RESOURCES_H

#include <mupdf/pdf.h>

/* For a whole document. */
struct resource_walk {
    fz_context *context;
    fz_hash_table *seen_objects; /* by their numbers */
};

struct resource_walk resource_walk_begin(fz_context *context);

/*
 * An array of the page's contents, annotations and resources, but for those that earlier pages had.
 * The caller drops it.
 */
pdf_obj *resources_new_on_page(struct resource_walk *walk, pdf_page *page);

#endif
