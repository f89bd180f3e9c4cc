/* A sketch: the strokes of one sheet in the order that they are drawn, in whole device units. */
#ifndef RASTER_PEN_SKETCH_H
#define RASTER_PEN_SKETCH_H

#include "raster/base/array.h"
#include "raster/base/context.h"
#include "raster/pen/tool.h"
#include "raster/plot/geometry.h"

struct spot {
    int32_t x, y;
};

/* The pen is down from its first spot to its last. A single spot is a dot. */
struct pen_stroke {
    uint32_t first, count;
    uint32_t pen; /* a tool */
};

/*
 * A shape that shares an edge has no closed contour of its own. The stroke through this spot helps
 * to set it free, so what lies in the box is cut first.
 */
struct freeing_cut {
    struct spot spot;
    struct box box;
};

#define FILE_PENS_MAX 255

/* What draws a pen of the file. */
struct taken_pen {
    uint8_t pen;     /* the last one; 0 if it drew nothing */
    bool has_others; /* for its other colours or widths */
    char layer[30];  /* the start of the name of its first layer; may be empty */
};

/* Start from {0}. The spots lie in the order of the strokes, and no two neighbours are equal. */
struct sketch {
    ARRAY_OF(struct spot) spots;
    ARRAY_OF(struct pen_stroke) strokes;
    ARRAY_OF(struct freeing_cut) freeing_cuts;
    struct carousel spares; /* for the colours that the stalls lack */
    struct taken_pen pens_taken[FILE_PENS_MAX + 1];
};

/* `loaded` are the pens in the stalls. */
static inline const struct stall *sketch_pen(const struct sketch *sketch,
                                             const struct carousel *loaded, uint32_t tool)
{
    const uint32_t pen = tool_pen(tool);
    return pen > CAROUSEL_PENS_MAX ? carousel_stall(&sketch->spares, pen - CAROUSEL_PENS_MAX)
                                   : carousel_stall(loaded, pen);
}

static inline bool spot_equal(struct spot a, struct spot b)
{
    return a.x == b.x && a.y == b.y;
}

static inline int64_t spot_distance_squared(struct spot a, struct spot b)
{
    const int64_t dx = (int64_t)a.x - b.x;
    const int64_t dy = (int64_t)a.y - b.y;
    return dx * dx + dy * dy;
}

static inline double spot_distance(struct spot a, struct spot b)
{
    return sqrt((double)spot_distance_squared(a, b));
}

static inline struct point spot_point(struct spot spot)
{
    return (struct point){spot.x, spot.y};
}

static inline struct spot spot_nearest(struct point point)
{
    return (struct spot){(int32_t)floor(point.x + 0.5), (int32_t)floor(point.y + 0.5)};
}

static inline const struct spot *stroke_spots(const struct sketch *sketch,
                                              const struct pen_stroke *stroke)
{
    return sketch->spots.items + stroke->first;
}

static inline struct spot stroke_end(const struct sketch *sketch, const struct pen_stroke *stroke)
{
    return stroke_spots(sketch, stroke)[stroke->count - 1];
}

static inline bool stroke_is_closed(const struct sketch *sketch, const struct pen_stroke *stroke)
{
    return stroke->count > 2 &&
           spot_equal(stroke_spots(sketch, stroke)[0], stroke_end(sketch, stroke));
}

/* Begins a stroke. */
bool sketch_move(struct sketch *sketch, uint32_t pen, struct spot to, struct failure *failure);
/* Carries on the last stroke. */
bool sketch_line(struct sketch *sketch, struct spot to, struct failure *failure);
/* Carries on the last stroke through these spots, from the first or from the last. */
bool sketch_follow(struct sketch *sketch, const struct spot *spots, size_t count, bool is_reversed,
                   struct failure *failure);

/* Adds the strokes of another, whose spots may lie in any order. */
bool sketch_append(struct sketch *sketch, const struct sketch *more, struct failure *failure);

struct box spots_box(const struct spot *spots, size_t count);

void sketch_free(struct sketch *sketch);
/* Moves the strokes of `replacement` into `sketch`, in place of its own. */
void sketch_replace(struct sketch *sketch, struct sketch *replacement);

#endif
