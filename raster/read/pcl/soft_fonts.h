/*
 * The fonts that a job has downloaded, and the commands that keep them. A pointer to one lasts
 * until the next such command, so a `struct font` holds only its serial number.
 */
#ifndef RASTER_READ_PCL_SOFT_FONTS_H
#define RASTER_READ_PCL_SOFT_FONTS_H

#include "raster/read/pcl/ids.h"
#include "raster/read/pcl/soft_font.h"

/* Start from {0}. */
struct soft_fonts {
    ARRAY_OF(struct soft_font) stored; /* in the order of their serial numbers */
    struct aliases aliases;
    uint64_t last_serial;
    size_t byte_count; /* of all characters */
    struct buffer block;
    struct truetype_tracer *tracer; /* NULL until it is needed */
};

void soft_fonts_free(struct soft_fonts *fonts);

/* What ESC E does: only permanent fonts stay. */
void soft_fonts_reset(struct soft_fonts *fonts);

/* Carries out a command that names, downloads or deletes, and tells if it was one. */
bool soft_fonts_command(struct plotter *plotter, const struct escape *escape, bool *is_known,
                        struct failure *failure);

/* Each gives NULL if there is none. */
struct soft_font *soft_fonts_find(const struct soft_fonts *fonts, const struct pcl_id *id);
struct soft_font *soft_fonts_selected(const struct soft_fonts *fonts, const struct font *font);

/* The glyph of a code in a font that has shapes. It has no outline if the font lacks it. */
bool soft_fonts_glyph(struct plotter *plotter, struct soft_font *font, uint32_t code,
                      struct glyph *glyph, struct failure *failure);

#endif
