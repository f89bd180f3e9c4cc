/* Finds the colour profiles of a page's images. MuPDF may be built without them, as Debian's is. */
#ifndef FILTER_PDF_READER_PROFILES_H
#define FILTER_PDF_READER_PROFILES_H

#include <mupdf/pdf.h>

/* An array of the page's image objects that have one. */
pdf_obj *profiles_list_images(fz_context *context, pdf_page *page);

/* That of an image that is being drawn, for the caller to drop; or NULL. */
fz_buffer *profiles_load(fz_context *context, pdf_obj *listed, fz_image *image);

#endif
