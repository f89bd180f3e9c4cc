/*
 * TrueType glyphs that a job sends one at a time. FreeType decodes and composes them. It sees no
 * table of the job's font, and runs none of its hints.
 */
#ifndef RASTER_READ_FONT_TRUETYPE_H
#define RASTER_READ_FONT_TRUETYPE_H

#include "raster/plot/path.h"

struct truetype_measures {
    uint32_t units_per_em;
    uint32_t advance_count; /* the glyphs after these have the last one's */
};

/* `*metrics` becomes a view of the table hmtx. False if the tables do not give all of that. */
bool truetype_read_tables(const struct buffer *tables, struct truetype_measures *measures,
                          struct buffer *metrics);

struct truetype_font {
    struct truetype_measures measures;
    const struct buffer *metrics;
    /* Gives a view of a glyph, as the table glyf would have it. False if there is none. */
    bool (*find_glyph)(const void *owner, uint32_t id, struct buffer *glyph);
    const void *owner;
};

struct truetype_result {
    bool is_damaged; /* or it lacks a part; the path is then empty */
    bool has_parts;  /* which are other glyphs */
    size_t work;     /* bytes read and points made */
};

struct truetype_tracer;

/* Makes `*tracer` if it is NULL. One serves all fonts. The path starts empty. */
bool truetype_trace(struct truetype_tracer **tracer, const struct truetype_font *font, uint32_t id,
                    const struct transform *to_grid, struct path_buffer *path,
                    struct truetype_result *result, struct failure *failure);

/* In the font's units. */
uint32_t truetype_advance(const struct truetype_font *font, uint32_t id);

/* Takes NULL. */
void truetype_tracer_free(struct truetype_tracer *tracer);

#endif
