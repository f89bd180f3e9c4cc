/*
 * What the lettering of a plot says, and where. Marks draw it; these records serve those who
 * search, list or export it.
 */
#ifndef RASTER_PLOT_TEXT_RUN_H
#define RASTER_PLOT_TEXT_RUN_H

#include <stddef.h>
#include <stdint.h>

#include "raster/base/failure.h"
#include "raster/plot/geometry.h"

struct plot;
struct style;

struct text_character {
    float x_plu,
        y_plu;         /* the left end of its baseline, from the run's origin, in the plot's axes */
    float advance_plu; /* along the run's `across`; 0 for an accent */
};

/* Characters of one line in one font. No run is all spaces, and none has a control character. */
struct text_run {
    struct point origin; /* the left end of the first character's baseline */
    struct point across; /* a unit vector along the baseline of each character */
    struct point up; /* from the baseline to the top of a capital, with any slant or mirroring */
    uint32_t first_mark, mark_count; /* that draw it: at least one, and no others among them */
    uint32_t first_byte, first_character, character_count;
    bool has_own_shapes;      /* the file drew its characters, and they may be any symbols */
    bool is_in_reading_order; /* so Arabic and Hebrew begin at the right of where they are put */
    bool continues_line;      /* it is more of the same line as the run before */
};

/* The UTF-8 text, ended by a NUL, with one code point for each of text_run_characters(). */
const char *text_run_text(const struct plot *plot, const struct text_run *run);
const struct text_character *text_run_characters(const struct plot *plot,
                                                 const struct text_run *run);
/* That of its first mark, which has its pen, colour and window. */
const struct style *text_run_style(const struct plot *plot, const struct text_run *run);

/* Starts a run, before its marks are added. */
struct text_run text_run_begin(struct plot *plot, struct point origin, struct point across,
                               struct point up);
/* `at` is in the plot. What is no printable character is recorded as a space. */
bool text_run_add(struct plot *plot, struct text_run *run, uint32_t code_point, struct point at,
                  double advance_plu, struct failure *failure);
/* Keeps the run, with the marks added since it began, unless it has none or is all spaces. */
bool text_run_end(struct plot *plot, const struct text_run *run, struct failure *failure);

#endif
