/* What acts on an element as a whole. A plot has no groups, so each mark takes it by itself. */
#include "raster/read/svg/walk.h"

#define THIN_MAX_PLU PLU_PER_MM
#define THIN_SHARE_OF_SHEET 0.004

static bool is_turned_within(const struct svg_walk *walk, const struct svg_node *node,
                             const struct svg_node *top)
{
    for (; node != top; node = svg_parent(node)) {
        const char *text = svg_get(&walk->tree, node, SVG_TRANSFORM);
        struct transform own = TRANSFORM_IDENTITY;
        if (text != NULL && svg_parse_transform(text, &own) && !transform_keeps_boxes(&own))
            return true;
    }
    return false;
}

/* Only librsvg draws a mask, and it says nothing of a loop or a turned filter in one. */
static bool check_mask(struct svg_walk *walk, struct svg_node *mask)
{
    if (mask->is_checked || !svg_enter(walk, mask))
        return svg_is_sound(walk);
    for (const struct svg_node *node = mask; node < mask + mask->size; node++)
        for (size_t i = 0;
             i < node->attribute_count && svg_spend(&walk->log, 1.0 / 16, walk->failure); i++) {
            const struct svg_attribute *each =
                &walk->tree.attributes.items[node->first_attribute + i];
            struct svg_node *next =
                each->name == SVG_MASK
                    ? svg_follow(&walk->tree, svg_value(&walk->tree, each), NULL, NO_OFFSET)
                    : NULL;
            if (each->name == SVG_FILTER && is_turned_within(walk, node, mask))
                svg_warn(&walk->log, node->offset,
                         "a filter on a turned shape in a mask may blur the wrong way");
            if (next != NULL)
                check_mask(walk, next);
        }
    svg_leave(walk, mask);
    mask->is_checked = true;
    return svg_is_sound(walk);
}

bool svg_begin_effects(struct svg_walk *walk, struct svg_node *node, struct svg_state *state)
{
    const struct svg_own_style *own = &state->style.own;
    if (state->collector != NULL && state->collector->is_measuring)
        return true;
    if (own->clip_path != NULL && !svg_clip_by(walk, node, own->clip_path, state))
        return false;
    if (state->collector != NULL)
        return true;
    walk->regions.tally.unpaintable_count += own->has_fixed_width != 0;
    if (own->filter != NULL && !svg_need_filter(walk, node, state))
        return false;
    struct svg_node *mask =
        own->mask != NULL ? svg_follow(&walk->tree, own->mask, &walk->log, node->offset) : NULL;
    if (mask != NULL) {
        if (!check_mask(walk, mask))
            return false;
        svg_need_pixels(walk, node->offset, "a mask is not applied");
        walk->regions.tally.mask_count++;
    }
    if (own->clip != NULL)
        svg_warn(&walk->log, node->offset, "the property clip is not applied; use clip-path");
    if (own->blend == SVG_BLEND_OTHER)
        svg_need_all_pixels(walk, node->offset,
                            "blend modes other than darken and multiply are drawn as normal");
    if (own->blend == SVG_BLEND_MERGE && state->is_isolated)
        svg_need_all_pixels(walk, node->offset,
                            "an isolated group blends with what is under it too");
    state->is_isolated |= own->is_isolated && walk->builder.plot->marks.count > 0;
    state->paint.merges |= own->blend == SVG_BLEND_MERGE;
    state->paint.alpha *= own->opacity;
    return true;
}

/* Where it crosses another mark, too little is darker for anyone to see. */
static bool is_thin_line(const struct plot *plot, const struct mark *mark)
{
    return mark->kind == MARK_STROKE &&
           mark_style(plot, mark)->stroke.width_plu <=
               lesser(THIN_MAX_PLU, THIN_SHARE_OF_SHEET * box_longer_side(plot->sheet));
}

/* By their boxes. Past the first few, a mark is compared with the box round all before it. */
static bool marks_overlap(const struct plot *plot, size_t first)
{
    enum { BOXES_MAX = 64 };
    struct box boxes[BOXES_MAX];
    size_t count = 0;
    for (size_t i = first; i < plot->marks.count; i++) {
        const struct mark *mark = &plot->marks.items[i];
        if (is_thin_line(plot, mark))
            continue;
        const struct box box = box_grown(mark_ink_box(plot, mark, BOX_EVERYTHING), -0.01);
        /* The letters of a word do not cover one another, though their boxes may. */
        const bool is_letter =
            mark_style(plot, mark)->is_label && i > first && mark[-1].style == mark->style;
        for (size_t other = 0; other + is_letter < count; other++)
            if (box_overlaps(box, boxes[other]))
                return true;
        if (count == BOXES_MAX || is_letter)
            boxes[count - 1] = box_union(boxes[count - 1], box);
        else
            boxes[count++] = box;
    }
    return false;
}

void svg_end_effects(struct svg_walk *walk, const struct svg_node *node,
                     const struct svg_state *state, size_t first_mark)
{
    const struct plot *plot = walk->builder.plot;
    if (state->style.own.filter != NULL && state->spread_plu > 0)
        svg_widen_pixels(walk, box_grown(svg_box_of_marks(plot, first_mark), state->spread_plu));
    if (state->style.own.opacity < 1 && plot->marks.count > first_mark + 1 &&
        marks_overlap(plot, first_mark))
        svg_need_pixels(
            walk, node->offset,
            "opacity is given to each fill and stroke by itself, so they show through one another "
            "where they overlap");
}
