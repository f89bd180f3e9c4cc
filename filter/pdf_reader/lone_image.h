/* Looks ahead at a page, since how its image is written depends on what follows. */
#ifndef FILTER_PDF_READER_LONE_IMAGE_H
#define FILTER_PDF_READER_LONE_IMAGE_H

#include <mupdf/pdf.h>
#include <stdbool.h>

/* It may lie on one filled area, and have hidden text. */
bool page_is_one_image(fz_context *context, pdf_page *page);

#endif
