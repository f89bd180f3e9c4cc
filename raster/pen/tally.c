/* The pen is taken to start and stop at every corner, which is near the truth for old plotters. */
#include "raster/pen/tally.h"

#include <stdio.h>

#define MM_PER_S2_PER_G 9807.0

static double go_to(struct tally *tally, const struct profile *profile, struct spot to,
                    double speed_cm_s)
{
    const double length_mm =
        spot_distance(tally->position, to) * (profile->unit_plu * (1.0 / PLU_PER_MM));
    const double speed = 10.0 * speed_cm_s;
    const double acceleration = profile->acceleration_g * MM_PER_S2_PER_G;
    /* A short move must brake before it is up to speed. */
    tally->seconds += length_mm * acceleration < speed * speed
                          ? 2 * sqrt(length_mm / acceleration)
                          : length_mm / speed + speed / acceleration;
    tally->position = to;
    tally->furthest_x = to.x > tally->furthest_x ? to.x : tally->furthest_x;
    tally->back_mm = greater(tally->back_mm, ((double)tally->furthest_x - to.x) *
                                                 (profile->unit_plu * (1.0 / PLU_PER_MM)));
    return length_mm;
}

void tally_move(struct tally *tally, const struct profile *profile, uint32_t pen, struct spot to)
{
    if (tool_pen(pen) != tool_pen(tally->pen) && !profile->has_blade) {
        tally->change_count++;
        tally->seconds += profile->change_seconds;
    }
    tally->pen = pen;
    tally->lift_count++;
    tally->seconds += profile->lift_seconds;
    tally->travel_mm += go_to(tally, profile, to, profile->top_speed_cm_s);
}

void tally_line(struct tally *tally, const struct profile *profile, struct spot to)
{
    const uint32_t own_mm_s = tool_speed_mm_s(tally->pen);
    const uint32_t usual_cm_s =
        profile->speed_cm_s > 0 ? profile->speed_cm_s : profile->top_speed_cm_s;
    tally->drawn_mm += go_to(tally, profile, to, own_mm_s > 0 ? own_mm_s / 10.0 : usual_cm_s);
}

struct tally tally_sketch(const struct sketch *sketch, const struct profile *profile)
{
    struct tally tally = {0};
    for (size_t i = 0; i < sketch->strokes.count; i++) {
        const struct pen_stroke *stroke = &sketch->strokes.items[i];
        const struct spot *spots = stroke_spots(sketch, stroke);
        tally_move(&tally, profile, stroke->pen, spots[0]);
        for (uint32_t j = 1; j < stroke->count; j++)
            tally_line(&tally, profile, spots[j]);
    }
    return tally;
}

struct duration_text duration_text(double seconds)
{
    struct duration_text duration;
    const unsigned whole = (unsigned)clamp(seconds + 0.5, 0, UINT32_MAX);
    if (whole >= 3600)
        snprintf(duration.text, sizeof duration.text, "%u h %02u min", whole / 3600,
                 whole / 60 % 60);
    else if (whole >= 60)
        snprintf(duration.text, sizeof duration.text, "%u min %02u s", whole / 60, whole % 60);
    else
        snprintf(duration.text, sizeof duration.text, "%u s", whole);
    return duration;
}
