/* What a document says in words about a scan in it. */
#ifndef FILTER_PDF_READER_DESCRIPTIONS_H
#define FILTER_PDF_READER_DESCRIPTIONS_H

#include <mupdf/pdf.h>

/* Writes those of the image's own XMP; or if it has none, the document's. */
void put_descriptions(fz_context *context, pdf_page *page, const fz_image *image);

#endif
