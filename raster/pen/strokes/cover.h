/* Ink cannot be painted over, so what a later opaque area would hide must not be drawn at all. */
#ifndef RASTER_PEN_STROKES_COVER_H
#define RASTER_PEN_STROKES_COVER_H

#include "raster/pen/strokes/area.h"

/* In device units. */
struct cover {
    struct box box; /* within its clip */
    size_t first_point, point_count;
    size_t spots_beneath; /* it hides lines between so many first spots of the sketch */
    enum fill_rule rule;
    uint16_t least_darkness; /* of the grounds that it hides; 0 if it hides every line */
};

/* The spots of an area or a broad line. Darkness runs from 0 for white to 255. */
struct ground {
    size_t first_spot, end_spot;
    uint8_t darkness;
};

/* How much darker than a mark a ground must be to leave room for it. */
enum { GROUND_CONTRAST = 24 };

struct cell_range {
    int left, bottom, right, top;
};

/* Those that a box touches, of a grid that has so many along each side. */
struct cell_range cells_under(struct box grid, int side, struct box box);

/* Start from {0}. */
struct covers {
    ARRAY_OF(struct cover) list;
    struct path_buffer outlines;     /* each subpath ends where it began */
    ARRAY_OF(struct ground) grounds; /* in the order of their spots */
    size_t spots_beneath_areas;      /* later ones are hidden only as grounds */
};

/* Lays an area, in the sketcher's coordinates, over all that has been drawn. */
bool covers_add(struct covers *covers, const struct sketcher *sketcher, struct polygon_area area,
                struct failure *failure);

/* Lays an outline, in device units, over those grounds among the first spots that are darker. */
bool covers_add_room(struct covers *covers, struct path outline, size_t spots_beneath,
                     uint8_t darkness, struct failure *failure);

/* Takes out what is hidden. When that is too much work, some stays and `*is_complete` is false. */
bool covers_apply(const struct covers *covers, struct sketcher *sketcher, bool *is_complete,
                  struct failure *failure);

void covers_free(struct covers *covers);

#endif
