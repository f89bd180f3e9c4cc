/*
 * MuPDF samples a shading that is a function of x and y on a coarse grid. That blurs the stripes
 * and sectors that browsers write in this way, so such a shading is sampled again, more finely.
 */
#ifndef FILTER_PDF_READER_FUNCTION_SHADING_H
#define FILTER_PDF_READER_FUNCTION_SHADING_H

#include <mupdf/pdf.h>

/* Does nothing unless the object is such a shading, or its pattern. Adds to the count of samples.
 */
void function_shading_refine(fz_context *context, pdf_document *document, pdf_obj *object,
                             double *sample_count);

#endif
