/* What a sketch costs: distances, lifts and an estimate of the time. */
#ifndef RASTER_PEN_TALLY_H
#define RASTER_PEN_TALLY_H

#include "raster/pen/profile.h"
#include "raster/pen/sketch.h"

/* Start from {0}: the pen is at the device's origin, and none is held. */
struct tally {
    double drawn_mm, travel_mm, seconds;
    double back_mm; /* the furthest that X has gone back from where it had been */
    int32_t furthest_x;
    size_t lift_count, change_count;
    struct spot position;
    uint32_t pen;
};

/* Takes a pen, if need be, and goes to where a stroke begins. */
void tally_move(struct tally *tally, const struct profile *profile, uint32_t pen, struct spot to);
void tally_line(struct tally *tally, const struct profile *profile, struct spot to);

struct tally tally_sketch(const struct sketch *sketch, const struct profile *profile);

/* Such as "2 h 05 min", "3 min 20 s" or "7 s". */
struct duration_text {
    char text[32];
} duration_text(double seconds);

#endif
