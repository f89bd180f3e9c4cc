/* The places where another screen may have begun, and the signs that it has. */
#ifndef FILTER_CLI_LISTEN_SEAMS_H
#define FILTER_CLI_LISTEN_SEAMS_H

#include "filter/cli/listen/graticule.h"
#include "filter/cli/listen/spelling.h"

enum sign {
    /* Between two marks. */
    SIGN_OVER = 1 << 0,   /* the pen was put away, or the page was fed */
    SIGN_PARKED = 1 << 1, /* the pen went to a corner */
    SIGN_PAUSE = 1 << 2,
    SIGN_GAP = 1 << 3,
    SIGN_IN = 1 << 4,
    SIGN_DF = 1 << 5,
    SIGN_IP = 1 << 6,
    SIGN_QUESTION = 1 << 7, /* such as is asked before a plot */
    SIGN_NEW_SCALE = 1 << 8,
    /* In what is drawn afterwards. */
    SIGN_SPELLING = 1 << 9,
    SIGN_CASE = 1 << 10, /* or the end of a label, which no firmware varies either */
    SIGN_OFF_PAPER = 1 << 11,
    SIGN_FIRST_OFF_PAPER = 1 << 12, /* the very first mark; this only shows the place */
    SIGN_FRAME = 1 << 13,           /* over an earlier one, or in other units */
    SIGN_GRATICULE = 1 << 14 /* that clashes with an earlier one, or repeats it after a break */
};
typedef unsigned sign_set;

enum {
    ANY_SET_UP = SIGN_IN | SIGN_DF | SIGN_IP | SIGN_QUESTION | SIGN_NEW_SCALE,
    ANY_STOP = SIGN_OVER | SIGN_PARKED | SIGN_PAUSE | SIGN_GAP
};

enum { SEAMS_MAX = 16 };

/* Start from {0}. Offsets are among the graphics. */
struct seams {
    struct screen_seam {
        size_t start; /* of what would be the next screen; 0 if the place is free */
        sign_set signs;
        move_styles earlier_styles;  /* until one of them comes again; then none */
        bool keeps_units;            /* in which no earlier mark was off the paper */
        struct box frame, graticule; /* the largest before it; of no size if there was none */
        size_t move_count, mark_count, off_paper_count;
    } list[SEAMS_MAX];
    struct graticule_finder finder;
    struct box frame, graticule; /* the largest so far */
    bool has_left_paper;
};

/* It comes before the mark that follows the seam. */
void seams_add(struct seams *seams, size_t start, sign_set signs, move_styles earlier_styles);

/* Of a move that draws, or leads to a mark. */
void seams_follow_move(struct seams *seams, move_styles style);
void seams_follow_mark(struct seams *seams, const struct live_step *step,
                       const struct live_state *state, bool has_own_scale);
/* A label has ended as the terminator in force would not have it. */
void seams_note_other_terminator(struct seams *seams);

/* Where another screen has surely begun, or NULL. */
const struct screen_seam *seams_find_sure(const struct seams *seams);

#endif
