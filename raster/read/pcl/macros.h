/*
 * PCL's macros. One is run by making its bytes the reader's input until they end, so that it can
 * finish pages as the file itself can.
 */
#ifndef RASTER_READ_PCL_MACROS_H
#define RASTER_READ_PCL_MACROS_H

#include "raster/base/array.h"
#include "raster/read/hpgl/input/escape.h"
#include "raster/read/pcl/ids.h"

struct plotter;

struct macro {
    uint64_t key; /* of its ID */
    bool is_permanent;
    int64_t offset; /* of its definition */
    struct buffer bytes;
};

/* Start from {0}. */
struct macros {
    ARRAY_OF(struct macro) stored;
    size_t byte_count; /* of them all */
    struct pcl_id named, overlay;
    struct aliases aliases;
    bool has_overlay;
    bool is_defining; /* the last of `stored` */
    bool is_overlaying;
    struct macro_run *run; /* the innermost, or NULL */
};

/* A file may end in a definition. The last page's overlay then runs, and is no part of it. */
static inline bool macros_are_recording(const struct macros *macros)
{
    return macros->is_defining && macros->run == NULL;
}

void macros_free(struct plotter *plotter);

/* What ESC E does: only permanent macros stay. */
void macros_reset(struct plotter *plotter);
void macros_disable_overlay(struct plotter *plotter);

/* ESC&f#Y and ESC&f#X. If this starts a macro, the rest of the sequence waits for its end. */
bool macros_command(struct plotter *plotter, const struct escape *escape, struct failure *failure);

/* While recording, these keep a command with its data, or the bytes up to the next. */
bool macros_record_command(struct plotter *plotter, const struct escape *escape,
                           struct failure *failure);
bool macros_record_text(struct plotter *plotter, struct failure *failure);

/* At the end of a macro's bytes. Gives the command that started it. */
bool macros_return(struct plotter *plotter, struct escape *caller, struct failure *failure);

/* Draws the overlay, if there is one, on the current page. */
bool macros_run_overlay(struct plotter *plotter, struct failure *failure);

#endif
