/* Which rules of a pen table apply to which marks. */
#ifndef RASTER_LAYOUT_PEN_CHOICE_H
#define RASTER_LAYOUT_PEN_CHOICE_H

#include "raster/layout/pen_table.h"

/* The marks of one style, as the file has them. */
struct pen_subject {
    int32_t pen;
    uint32_t rgb;
    const struct layer *layers; /* of the plot */
    uint32_t layer;
    bool is_image, is_in_document;
};

/* True, with the colour, for one colour through a mask. Rules take that for a fill. */
bool mark_is_stencil(const struct plot *plot, const struct mark *mark, uint32_t *rgb);

struct pen_subject pen_subject_of(const struct plot *plot, const struct style *style,
                                  bool is_image);

bool pen_rule_applies(const struct pen_table *table, const struct pen_rule *rule,
                      const struct pen_subject *subject);

/* Lays the table's rules for the subject over `*rule`, which starts from {0}. */
void pen_table_look_up(const struct pen_table *table, const struct pen_subject *subject,
                       struct pen_rule *rule);

#endif
