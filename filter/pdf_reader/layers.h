/* Optional content: which layers print, and which objects lie in them. */
#ifndef FILTER_PDF_READER_LAYERS_H
#define FILTER_PDF_READER_LAYERS_H

#include <mupdf/pdf.h>

/* MuPDF hides a layer that is off for printing, but does not show one that is on only for that. */
void layers_set_for_printing(fz_context *context, pdf_document *document);

/*
 * MuPDF misjudges content that depends on several layers. So a membership dictionary, which is the
 * object or its /OC, is judged here, and becomes a plain layer that gives the same result.
 */
void layers_settle_membership(fz_context *context, pdf_document *document, pdf_obj *object);

/*
 * MuPDF tells a device of the layers of marked content alone. So each form, image and annotation
 * that has a layer is put into a form that marks it. Only the copy in memory changes.
 */
void layers_mark_objects(fz_context *context, pdf_page *page);

#endif
