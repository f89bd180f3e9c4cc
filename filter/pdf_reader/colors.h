/* Colours, shadings and images as their profiles show them, so that MuPDF paints only sRGB. */
#ifndef FILTER_PDF_READER_COLORS_H
#define FILTER_PDF_READER_COLORS_H

#include "filter/pdf_reader/spaces.h"

/* If a profile changes the colour, this puts it in `rgb` and makes the other two tell of that. */
void see_color(struct spaces *spaces, fz_colorspace **space, const float **color, float rgb[3]);

/* Changes the shading itself, the first time. */
void see_shading(struct spaces *spaces, fz_shade *shade);

/* For the caller to drop. Its pixels are converted only as they are asked for. */
fz_image *see_image(struct spaces *spaces, fz_image *image);

/* The document's own image, for any result of see_image(), and its profile or NULL. */
fz_image *own_image(struct spaces *spaces, fz_image *image, struct profile **profile);

/* Takes the pixmap, which may be of a palette or of tints, and gives one for the caller to drop. */
fz_pixmap *see_pixmap(fz_context *context, struct profile *profile, fz_pixmap *pixmap);

#endif
