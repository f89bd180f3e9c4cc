/* Which text of a document is worth more as its shapes than as TEXT, which has no font of its own.
 */
#ifndef RASTER_WRITE_VECTOR_DXF_LETTERING_H
#define RASTER_WRITE_VECTOR_DXF_LETTERING_H

#include "raster/write/vector/view.h"

/* The next strokes that outline earlier runs. Start from {0} for each view. */
struct dxf_outlines {
    size_t end_mark;
    struct box box;
};

/* Ask in the order of the runs. */
bool dxf_text_needs_shapes(const struct view *view, const struct text_run *run,
                           struct dxf_outlines *outlines);

#endif
