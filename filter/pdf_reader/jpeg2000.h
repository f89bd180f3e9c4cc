/* An image in JPEG 2000 may name no colour space, and have a profile among its own data. */
#ifndef FILTER_PDF_READER_JPEG2000_H
#define FILTER_PDF_READER_JPEG2000_H

#include <mupdf/pdf.h>

/* If the object is such an image, this gives it a colour space of that profile. */
void jpeg2000_name_space(fz_context *context, pdf_document *document, pdf_obj *object);

#endif
