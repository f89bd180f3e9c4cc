/* The bytes of one plot, and where that plot ends. */
#ifndef FILTER_CLI_LISTEN_CAPTURE_H
#define FILTER_CLI_LISTEN_CAPTURE_H

#include "raster/base/array.h"
#include "raster/read/hpgl/live.h"

/* An instrument that has not put the pen away may be sweeping. */
#define PAUSES_WITH_PEN_HELD 2
#define PAUSES_WITH_PEN_DOWN 5

/* A count of each kind of bytes. */
struct capture_place {
    size_t raw, graphics;
};

/* Start from {0}. */
struct capture {
    struct buffer raw;                 /* as they came */
    struct buffer graphics;            /* without device control and handshakes */
    size_t garbled_count;              /* of the bytes that no text has */
    size_t stray_comma_count;          /* before the first instruction */
    size_t known_count, unknown_count; /* of instructions */
    bool has_nul, has_ink, has_in, has_set_up;
    bool was_told_size; /* the sender has asked for P1 and P2 or the limits */
    struct box corners; /* the default P1 and P2 of the paper in use */

    /* Of the graphics: from the first instruction to a little way into the first mark. */
    size_t opening_start, opening_end;
    size_t paused_count; /* of the graphics, when the sender last paused */

    /* Since the last mark. */
    bool may_be_over; /* the pen was put away, the page was fed or the sender paused */
    bool has_fed_page;
    bool has_next; /* a reset came after that, and the next plot would begin there */
    bool next_has_in;
    size_t next_opening_end; /* or 0 if it is not known yet */
    bool has_setting;        /* which is of no use to a plot that is over, and so begins the next */
    struct capture_place next, setting;
};

bool capture_add(struct capture *capture, uint8_t byte, const uint8_t *passed, size_t passed_count,
                 struct failure *failure);

/* Follows a step that began at `place`. True if it shows that another plot began at `next`. */
bool capture_follow(struct capture *capture, const struct live_step *step, bool holds_pen,
                    struct capture_place place);

/* If the graphics end with their own opening again, its size; or else 0. */
size_t capture_repeated_opening(const struct capture *capture);

/* Moves the bytes from `next` on into `rest`, which is {0}. */
bool capture_split(struct capture *capture, struct capture *rest, struct failure *failure);

/* Whether it is more likely anything else than HP-GL. */
bool capture_is_noise(const struct capture *capture);

/* How long a silence ends it; infinite while it has nothing but questions and settings. */
double capture_patience_seconds(const struct capture *capture, const struct live_state *state,
                                double pause_seconds);

void capture_free(struct capture *capture);

#endif
