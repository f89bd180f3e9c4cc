/*
 * Finds the profile of a colour space. Debian builds MuPDF without profiles, and it then takes
 * ICCBased, CalRGB and CalGray for a device's colours, and forgets Lab's range. So before a page is
 * run, each of those is given a space of its own in MuPDF's store, by which we know it again.
 */
#ifndef FILTER_PDF_READER_SPACES_H
#define FILTER_PDF_READER_SPACES_H

#include "filter/pdf_reader/profiles.h"

/* For a whole document. */
struct spaces {
    fz_context *context;
    fz_hash_table *known;             /* by the address of the space */
    fz_hash_table *profiles;          /* by a digest, as each image may have a copy */
    fz_colorspace *srgb;              /* of what has been through its profile */
    fz_default_colorspaces *defaults; /* that stand for a device's colours now; or NULL */
    bool has_profiles;
    int mask_depth; /* in a soft mask, levels are alpha and have no profile */
};

void spaces_begin(struct spaces *spaces, fz_context *context);
/* For each object that a page uses. */
void spaces_prepare(struct spaces *spaces, pdf_document *document, pdf_obj *object);

/* What a palette or a tint is made of, or else NULL. */
fz_colorspace *space_base(const fz_colorspace *space);

/* The least and the greatest a*, and then b*, of a space of Lab. */
void spaces_find_range(const struct spaces *spaces, fz_colorspace *space, float range[4]);

/* That of the space, or of its last base. NULL if it has none, or one that is told as damage. */
struct profile *spaces_find_profile(struct spaces *spaces, fz_colorspace *space);

#endif
