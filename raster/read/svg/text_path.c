/* Bends a line of text along the path that its `textPath` names. */
#include <stdlib.h>

#include "raster/plot/trace.h"
#include "raster/read/svg/text.h"

/* Of the path's size. A letter takes its direction from a chord, so they must be short. */
#define TOLERANCE_SHARE 1e-6

struct chord {
    struct point from, way; /* the second is a unit vector */
    double start;           /* along the path */
};

struct track {
    ARRAY_OF(struct chord) chords;
    double length;
    struct point end;
};

static bool add_chords(struct track *track, struct path polyline, struct failure *failure)
{
    for (struct path_step step = {0}; path_next(&polyline, &step);) {
        const double length = point_distance(step.from, step.to);
        if (step.verb == PATH_MOVE || !(length > 0))
            continue;
        const struct chord chord = {
            step.from, point_scale(point_sub(step.to, step.from), 1 / length), track->length};
        if (!array_push(track->chords, chord, failure))
            return false;
        track->length += length;
        track->end = step.to;
    }
    return true;
}

static bool is_shape(enum svg_tag tag)
{
    return tag == TAG_PATH || tag == TAG_RECT || tag == TAG_CIRCLE || tag == TAG_ELLIPSE ||
           tag == TAG_LINE || tag == TAG_POLYLINE || tag == TAG_POLYGON;
}

/* Of the shape's style only its own transform counts. */
static bool trace_track(struct svg_walk *walk, struct svg_node *shape,
                        const struct svg_state *text_state, struct track *track)
{
    struct svg_state state = *text_state;
    struct svg_outline outline = {0};
    struct path_buffer flat = {0};
    state.to_plot = TRANSFORM_IDENTITY;
    bool is_traced = svg_style_in_place(walk, shape, &state.style) &&
                     svg_add_shape(walk, shape, &state, &outline) &&
                     svg_transform(walk, shape, &state) &&
                     svg_place(walk, path_view(&outline.path), &state.to_plot);
    const struct box box = is_traced ? path_box(path_view(&walk->placed)) : BOX_EMPTY;
    const double size = box_is_empty(box) ? 0 : point_distance(box.min, box.max);
    if (size > 1 / PLU_MAX && size < PLU_MAX)
        is_traced = trace_flatten_limited(path_view(&walk->placed), TOLERANCE_SHARE * size,
                                          box_grown(box, size), &walk->log.context->limits, &flat,
                                          walk->failure) &&
                    svg_spend(&walk->log, (double)flat.points.count, walk->failure) &&
                    add_chords(track, path_view(&flat), walk->failure);
    path_free(&flat);
    svg_outline_free(&outline);
    return is_traced;
}

static const struct chord *chord_at(const struct track *track, double distance)
{
    size_t low = 0;
    for (size_t high = track->chords.count; low + 1 < high;) {
        const size_t middle = (low + high) / 2;
        if (track->chords.items[middle].start <= distance)
            low = middle;
        else
            high = middle;
    }
    return &track->chords.items[low];
}

static double start_offset(struct svg_walk *walk, const struct svg_span *span,
                           const struct svg_node *shape, double length)
{
    const char *text = svg_get(&walk->tree, span->node, SVG_START_OFFSET),
               *stated = svg_get(&walk->tree, shape, SVG_PATH_LENGTH);
    struct svg_length offset;
    double stated_length;
    if (text != NULL && svg_take_length(&text, &offset) && offset.unit == SVG_UNIT_PERCENT)
        return svg_resolve(&span->state.style, offset, length);
    return svg_length_of(walk, span->node, &span->state, SVG_START_OFFSET, 0) *
           (stated != NULL && svg_take_number(&stated, &stated_length) && stated_length > 0
                ? length / stated_length
                : 1);
}

/* The middle of a letter stands on the path, and one whose middle is past an end is not drawn. */
static void bend(const struct track *track, double offset, bool is_reversed, double advance,
                 struct svg_letter *letter)
{
    const double along = offset + letter->at.x + advance / 2;
    letter->is_left_out = !(along >= 0 && along <= track->length) || track->chords.count == 0;
    if (letter->is_left_out)
        return;
    const double distance = is_reversed ? track->length - along : along;
    const struct chord *chord = chord_at(track, distance);
    const struct point way = point_scale(chord->way, is_reversed ? -1 : 1);
    const struct point middle =
        point_add(chord->from, point_scale(chord->way, distance - chord->start));
    letter->at = point_add(point_sub(middle, point_scale(way, advance / 2)),
                           point_scale((struct point){-way.y, way.x}, letter->at.y));
    letter->settings[SVG_TURN_DEG] += atan2(way.y, way.x) / RADIANS_PER_DEGREE;
}

static void warn_of_attributes(struct svg_walk *walk, const struct svg_node *node)
{
    if (svg_get(&walk->tree, node, SVG_PATH) != NULL)
        svg_warn(&walk->log, node->offset,
                 "the path attribute of a <textPath> is ignored; name a <path> with href");
    if (svg_is_word(svg_get(&walk->tree, node, SVG_METHOD), "stretch"))
        svg_warn(&walk->log, node->offset,
                 "letters on a path are turned but not stretched; convert the text to paths");
}

bool svg_bend_letters(struct svg_walk *walk, const struct svg_span *span,
                      struct svg_letter *letters, size_t count, struct point *pen)
{
    const char *reference = svg_get(&walk->tree, span->node, SVG_HREF);
    struct svg_node *shape =
        reference != NULL ? svg_follow(&walk->tree, reference, &walk->log, span->node->offset)
                          : NULL;
    struct track track = {.end = *pen};
    warn_of_attributes(walk, span->node);
    const bool is_traced =
        shape == NULL || !is_shape(shape->tag) || trace_track(walk, shape, &span->state, &track);
    if (is_traced && track.chords.count == 0 && (shape != NULL || reference == NULL))
        svg_warn(&walk->log, span->node->offset,
                 "a <textPath> names no path to follow, and is not drawn");
    const double offset = shape != NULL ? start_offset(walk, span, shape, track.length) : 0;
    const bool is_reversed = svg_is_word(svg_get(&walk->tree, span->node, SVG_SIDE), "right");
    for (size_t i = 0; i < count; i++)
        bend(&track, offset, is_reversed,
             letters[i].width + (i + 1 < count ? letters[i + 1].kerning : 0), &letters[i]);
    *pen = track.end;
    free(track.chords.items);
    return is_traced;
}
