/* Profiles: what is known of a model of plotter, read from text. See docs/plotters.md. */
#ifndef RASTER_PEN_PROFILE_H
#define RASTER_PEN_PROFILE_H

#include "raster/base/array.h"
#include "raster/layout/paper.h"
#include "raster/pen/carousel.h"
#include "raster/pen/flow.h"
#include "raster/pen/job_bytes.h"
#include "raster/pen/profile_text.h"

enum { PROFILE_PAPERS_MAX = 32, PROFILE_TEXT_BYTES = 64 };

/* The instructions that a model may have besides IN, SP, PU and PD. */
enum { HAS_VS = 1, HAS_FS = 2, HAS_PG = 4, HAS_OA = 8, HAS_OH = 16 };

/* Sizes have their long side along X. */
struct profile_paper {
    struct paper size;
    struct box limits;               /* in device units; BOX_EMPTY to follow from the margins */
    struct point corner_plu;         /* where the limits begin on the paper; negative if centred */
    char select[PROFILE_TEXT_BYTES]; /* an instruction, or empty */
};

struct profile {
    char title[PROFILE_TEXT_BYTES];
    double unit_plu; /* the true length of a device unit */

    struct profile_paper papers[PROFILE_PAPERS_MAX]; /* the first is the default */
    size_t paper_count;
    double roll_width_plu; /* the default in place of a paper; or 0 */
    struct paper largest;  /* any size up to this is taken; 0 for what a listed paper holds */
    double margins_plu[4]; /* left, bottom, right and top, of a paper without limits */
    bool is_centered;      /* such a paper has its origin in the middle of the limits */

    double move_back_plu; /* the most that a roll is moved back, unless one stroke is longer */

    struct carousel carousel;
    double pen_width_plu;
    bool has_blade;
    double blade_offset_plu, overcut_plu;
    uint32_t speed_cm_s, force; /* to be sent; 0 leaves the plotter's own */
    uint32_t top_speed_cm_s, top_force;

    unsigned instructions;
    bool is_one_per_line;
    uint32_t buffer_bytes; /* 0 for a model that takes no ESC. sequences and never answers */
    enum flow flow;
    struct job_bytes job_start, job_end;

    /* For estimates of time. */
    double acceleration_g, lift_seconds, change_seconds;
};

/* A mistake is a FAILURE_USAGE that gives `name` and the line. It reads no file. */
bool profile_parse(const char *name, const char *text, size_t size, struct profile *profile,
                   struct failure *failure);

/* A built-in profile, or else a file. So the name must never come from a print job. */
bool profile_load(const char *name, struct profile *profile, struct failure *failure);

#endif
