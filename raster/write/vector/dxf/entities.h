/* Lines, areas and text as DXF entities. All lengths are in millimetres on the page. */
#ifndef RASTER_WRITE_VECTOR_DXF_ENTITIES_H
#define RASTER_WRITE_VECTOR_DXF_ENTITIES_H

#include "raster/write/vector/dxf/tables.h"

/* Where a polyline goes on from; the bulge is the tangent of a quarter of the arc that follows. */
struct vertex {
    struct point at;
    double bulge;
};

struct dxf_pen {
    struct text_writer out;
    uint32_t next_handle;
    /* Of the entities that follow. */
    const struct dxf_layer *layer;
    uint32_t rgb, transparency;
    size_t line_type; /* 0 for a solid line */
    double width_mm;
    ARRAY_OF(struct vertex) vertices;
    ARRAY_OF(struct path_step) curves; /* in a row, which may yet be joined */
    struct path_buffer chords;
};

/* Each subpath is one entity. */
void dxf_stroke(struct dxf_pen *pen, struct path path);

/* A hatch with no spacing is solid. */
void dxf_fill(struct dxf_pen *pen, struct path path, struct hatch hatch, struct point anchor,
              const struct dash *dash);

/* It is fitted between the ends of its baseline, so it is as long in any font. */
void dxf_text(struct dxf_pen *pen, const char *text, size_t size, struct point start,
              struct point end, struct point up);

void dxf_pen_free(struct dxf_pen *pen);

#endif
