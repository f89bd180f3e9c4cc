/*
 * What the renderer needs of a raster format. A format's own structure has a `struct writer` as
 * its first member, and writes to a sink that stays the caller's.
 */
#ifndef RASTER_RENDER_WRITER_H
#define RASTER_RENDER_WRITER_H

#include "raster/base/array.h"
#include "raster/render/paint/band.h"

struct writer {
    /* `raster` lasts until end_page(). */
    bool (*begin_page)(struct writer *writer, const struct raster *raster, struct failure *failure);

    /*
     * Appends to the empty `encoded` whatever write_band() needs. It runs on many threads at once,
     * in any order and beside write_band(), so it may read only what begin_page() has set.
     * `scratch` belongs to the thread and keeps its contents during a page.
     */
    bool (*encode_band)(const struct writer *writer, const struct band *band,
                        struct buffer *scratch, struct buffer *encoded, struct failure *failure);

    /* Takes the bands from top to bottom, on the thread that called render_page(). */
    bool (*write_band)(struct writer *writer, const struct buffer *encoded,
                       struct failure *failure);

    /* Also called, with `is_complete` false, when the page is given up, to leave a device sane. */
    bool (*end_page)(struct writer *writer, bool is_complete, struct failure *failure);

    /* Ends the file or job after its last page. The caller then commits the sink. */
    bool (*finish)(struct writer *writer, struct failure *failure);

    void (*free)(struct writer *writer);

    /*
     * Set if a row can be encoded in parts. A band too wide for the cache then comes to
     * encode_band() in slices of whole chunks, left to right, with the same two buffers.
     */
    bool takes_slices;

    /*
     * If this is set once begin_page() has returned, it gets the sparse bands in place of
     * encode_band(), on the same terms. They are always whole.
     */
    bool (*encode_runs)(const struct writer *writer, const struct run_band *band,
                        struct buffer *scratch, struct buffer *encoded, struct failure *failure);
};

#endif
