/*
 * What the ways of laying out share: the options boiled down to rules, and a drawing to apply
 * them to. docs/layout.md states the rules.
 */
#ifndef RASTER_LAYOUT_LAYOUT_H
#define RASTER_LAYOUT_LAYOUT_H

#include "raster/layout/extent.h"
#include "raster/layout/sequence.h"

enum sizing { SIZE_TO_SCALE, SIZE_TO_FIT, SIZE_TO_FILL };

/* What becomes of a drawing that is too large for the paper. */
enum oversize { OVERSIZE_SHRINK, OVERSIZE_REFUSE, OVERSIZE_CLIP, OVERSIZE_TILE };

struct layout {
    const struct layout_setup *setup;
    struct medium medium;    /* with any paper that the options name, and --margin */
    struct medium roll;      /* that pages of that paper lie on; or {0} */
    bool is_paper_too_large; /* for the roll, which then takes its place */
    bool turns_paper;        /* in a file a standard sheet turns, and the drawing stays upright */
    bool margins_bind;       /* ink in the margins counts as too large */
    double crop_margin_plu;  /* round the ink of a drawing that has no sheet */
    enum rotation rotation;
    bool is_rotation_a_wish; /* which gives way to scale */
    enum sizing sizing;
    double scale; /* of true size, or of the size that fits */
    enum oversize oversize;
    bool has_marks;
    bool follows_scan; /* in its resolution */
    struct sequence *out;
};

/* A plot, ready to be laid out. */
struct drawing {
    const struct plot *plot;
    struct box clip;  /* of the file's sheet or --window; may be unbounded */
    struct box sheet; /* with its open sides closed */
    bool has_sheet;   /* if not, `sheet` is just a margin round the ink */
    /* Neither is empty. `body` is what must fit: the ink, less the outer half of thin lines. */
    struct box ink, body;
    double scale;                    /* that gives it the size that was asked for; or 1 */
    uint32_t number;                 /* in its file */
    const struct context *listening; /* NULL once its warnings have been given, or come too late */
    char title[TITLE_BYTES];
};

struct layout layout_create(const struct layout_setup *setup, struct sequence *out);

/* The layout with this paper, in a file. */
struct layout layout_on_paper(struct layout layout, struct paper paper);

/* A page's resolution, which under --size follows from its size. */
struct point layout_dpi(const struct layout *layout, double width_plu, double height_plu);

/* Stamps a finished page, and passes it on. */
bool layout_emit(const struct layout *layout, struct page page, const char *title,
                 struct failure *failure);

/* Warns of ink that the file's sheet cuts off. */
struct drawing drawing_create(const struct layout *layout, const struct plot *plot,
                              uint32_t number);

/* A warning that names the page, unless it is the first. */
void drawing_warn(const struct drawing *drawing, const char *format, ...) PRINTF_LIKE(2);

/* Turns the drawing, mirrors and stretches it if asked, and scales it, all about its origin. */
struct transform layout_pose(const struct layout *layout, enum rotation rotation, double scale);

/* The drawing in this pose, shifted. It keeps its own clip. */
struct placement drawing_placed(const struct drawing *drawing, struct transform pose,
                                struct point shift);

/* Whether anything shows in this part of the page. */
bool page_has_ink_in(const struct page *page, struct box box);

struct medium medium_turned(struct medium medium);

/* The part of a page of this size that lies inside the margins. */
struct box margins_inside(struct margins margins, double width_plu, double height_plu);

/* No margin is less than `least_plu`. */
struct margins margins_at_least(struct margins margins, double least_plu);

static inline struct point box_center(struct box box)
{
    return point_between(box.min, box.max, 0.5);
}

/* The largest scale at which `content` fits into `room`. */
static inline double scale_to_fit(struct box content, struct box room)
{
    return lesser(box_width(room) / greater(box_width(content), 1),
                  box_height(room) / greater(box_height(content), 1));
}

#endif
