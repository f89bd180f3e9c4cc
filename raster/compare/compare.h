/* What changed between two revisions of a page. docs/comparing.md states the rules. */
#ifndef RASTER_COMPARE_COMPARE_H
#define RASTER_COMPARE_COMPARE_H

#include "raster/base/budget.h"
#include "raster/compare/picture.h"

enum revision { REVISION_OLD, REVISION_NEW, REVISION_COUNT };

struct compare_setup {
    /* They are changed, and good for nothing else afterwards. One may be NULL. */
    struct plot *plots[REVISION_COUNT];
    bool are_of_one_language;
    bool ignores_sheets; /* so that ink outside them counts too */
    double dpi;
    double tolerance_plu; /* below 0, to suit the inputs */
    enum picture_kind picture;
    bool prefers_vectors; /* so the picture is made of one of the plots, where it can be */
    const struct context *context;
    struct budget *budget;
    double work_growth; /* see budget_begin_page() */
};

struct page_changes {
    bool is_in[REVISION_COUNT];
    struct point sizes_plu[REVISION_COUNT];
    bool loses_ink[REVISION_COUNT];   /* which lies outside the sheet */
    bool is_negative[REVISION_COUNT]; /* a scan that was read with light and dark swapped */
    bool sizes_differ;
    enum revision moved; /* onto the other, in whose sheet the places are */
    uint32_t turn_deg;   /* anticlockwise */
    bool is_by_ink;      /* it was lined up by what is drawn, with this shift and skew */
    struct point shift_plu;
    double skew_deg;
    double tolerance_plu;
    bool may_miss_details;    /* since an image is coarse, or fits badly */
    struct place_list places; /* from the sheet's lower left corner; the caller frees them */
};

/* `*picture` is for the caller to free, and NULL for PICTURE_NONE. It may be one of the two plots.
 */
bool compare_pages(const struct compare_setup *setup, struct page_changes *changes,
                   struct plot **picture, struct failure *failure);

#endif
