#include "raster/compare/detail/spots.h"

#include <math.h>
#include <stdlib.h>

/* A spot ends where its misfit has fallen to this much of the greatest. */
#define RIM_SHARE 0.5F
/* It must be this many times the mean of the squares round it, which a dot of a halftone is not. */
#define TEXTURE_FACTOR 12.0F
/* Of the way from white to black. */
#define LEAST_MARK 0.15F
/* Of the way from the ground to a mark: how gray a gap is, if ink may fill it. */
#define GAP_SHARE 0.25F
#define JOINED_GAP_SHARE 0.4F
/* With this much of it dark, a place has light lines. */
#define DARK_GROUND_SHARE 0.65F

enum {
    /* What is longer is a line of another weight or colour, or else the runs of ink find it. */
    SPOT_PX_MAX = 30,
    TEXTURE_REACH = 2,
    TEXTURE_SQUARES = 9, /* of those within that reach */
    JOINING_PX = 10,
    BESIDE_PX = 12,
    GAP_PX = 28,
    DIRECTIONS = 16
};

struct summit {
    float share;
    int32_t index;
};

struct gatherer {
    struct spots *spots;
    struct misfit *misfit;
    int32_t left, top;
    float means[SQUARE_COUNT]; /* of the misfit */
    ARRAY_OF(struct summit) summits;
};

static float greatest_in(const struct patch *shares, int32_t square, float *mean)
{
    float most = 0, sum = 0;
    for (int32_t y = 0, row = square_start(square); y < SQUARE_PX; y++, row += PATCH_SIDE)
        for (int32_t i = row; i < row + SQUARE_PX; i++) {
            sum += fabsf(shares->at[i]);
            most = greater_float(most, fabsf(shares->at[i]));
        }
    *mean = sum / (SQUARE_PX * SQUARE_PX);
    return most;
}

static bool is_texture(const struct gatherer *gatherer, int32_t square, float share)
{
    int count = 0;
    for (int32_t down = -TEXTURE_REACH; down <= TEXTURE_REACH; down++)
        for (int32_t right = -TEXTURE_REACH; right <= TEXTURE_REACH; right++)
            count += TEXTURE_FACTOR * gatherer->means[square_beside(square, right, down)] > share;
    return count >= TEXTURE_SQUARES;
}

/* A spot, taken as a mark on one of the sheets. */
struct view {
    const float *own, *other; /* at its peak */
    float sign;               /* 1 for a dark mark, and -1 for a light one */
};

struct ray {
    int32_t free_px; /* before a mark of the other sheet; over GAP_PX if there is none */
    bool joins;      /* the spot runs on into that mark */
};

static struct ray cast_ray(struct view view, int direction)
{
    const struct point step = direction_at(direction * 360.0 / DIRECTIONS);
    const float half = view.sign * (*view.own - *view.other) / 2;
    struct ray ray = {GAP_PX + 1, false};
    bool is_unbroken = true;
    for (int32_t px = 1; px <= GAP_PX && !ray.joins; px++) {
        const long at = lround(step.y * px) * PATCH_SIDE + lround(step.x * px);
        const float rise = view.sign * (view.other[at] - *view.other);
        is_unbroken &= px <= JOINING_PX && view.sign * (view.own[at] - *view.other) >= half;
        ray.joins = is_unbroken && rise >= half;
        if (rise >= LEAST_MARK || ray.joins)
            ray.free_px = min32(ray.free_px, px);
    }
    return ray;
}

static enum spot_setting setting_of(struct view view)
{
    struct ray rays[DIRECTIONS];
    for (int i = 0; i < DIRECTIONS; i++)
        rays[i] = cast_ray(view, i);
    enum spot_setting setting = SPOT_ALONE;
    for (int i = 0; i < DIRECTIONS; i++) {
        /* A stroke may bend a little. */
        if (rays[i].joins && (rays[(i + DIRECTIONS / 2) % DIRECTIONS].joins ||
                              rays[(i + DIRECTIONS / 2 + 1) % DIRECTIONS].joins))
            return SPOT_JOINING;
        /* A point is at the foot of its digits, so they are not quite opposite. */
        const struct ray across = rays[(i + DIRECTIONS * 3 / 8) % DIRECTIONS];
        if (rays[i].free_px <= BESIDE_PX || max32(rays[i].free_px, across.free_px) <= GAP_PX)
            setting = SPOT_BESIDE;
    }
    return setting;
}

/* It is a dark mark on one sheet or a light one on the other: whichever stands more alone. */
static void find_setting(struct spot *spot, const struct patch sheets[2], int32_t peak)
{
    const float *darker = &sheets[spot->darker].at[peak],
                *lighter = &sheets[1 - spot->darker].at[peak];
    const enum spot_setting as_dark = setting_of((struct view){darker, lighter, 1});
    const enum spot_setting as_light = setting_of((struct view){lighter, darker, -1});
    spot->owner = as_light < as_dark ? 1 - spot->darker : spot->darker;
    spot->setting = as_light < as_dark ? as_light : as_dark;
}

/* Ink spreads, and may fill a gap that is so narrow that the blur leaves it gray. */
static bool fills_gap(const struct spot *spot, const struct patch sheets[2], int32_t peak)
{
    const float *lighter = &sheets[1 - spot->darker].at[peak];
    float least = 1, most = 0, sum = 0;
    for (int32_t y = -GAP_PX; y <= GAP_PX; y++)
        for (int32_t i = y * PATCH_SIDE - GAP_PX; i <= y * PATCH_SIDE + GAP_PX; i++) {
            least = lesser_float(least, lighter[i]);
            most = greater_float(most, lighter[i]);
            sum += lighter[i];
        }
    const float mean = sum / ((2 * GAP_PX + 1) * (2 * GAP_PX + 1));
    const float share = spot->setting == SPOT_JOINING ? JOINED_GAP_SHARE : GAP_SHARE;
    return mean - least > DARK_GROUND_SHARE * (most - least)
               ? most - spot->depth > share * (most - *lighter)
               : *lighter - least > share * (spot->depth - least);
}

/* Moves a pixel from the shares to the spot that comes next. */
static bool take_pixel(struct gatherer *gatherer, int32_t x, int32_t y, struct failure *failure)
{
    gatherer->misfit->shares.at[y * PATCH_SIDE + x] = 0;
    const struct spot_pixel pixel = {gatherer->left + x, gatherer->top + y,
                                     gatherer->spots->all.count};
    return array_push(gatherer->spots->pixels, pixel, failure);
}

static float excess_at(const struct misfit *misfit, size_t darker, int32_t index)
{
    return misfit->sheets[darker].at[index] - misfit->sheets[1 - darker].at[index];
}

static bool add_spot(struct gatherer *gatherer, int32_t peak, struct failure *failure)
{
    struct spots *spots = gatherer->spots;
    const struct misfit *misfit = gatherer->misfit;
    const float share = misfit->shares.at[peak];
    const size_t first = spots->pixels.count, darker = share > 0;
    struct spot spot = {
        .share = fabsf(share), .depth = misfit->sheets[darker].at[peak], .darker = darker};
    struct box box = BOX_EMPTY;
    if (!take_pixel(gatherer, peak % PATCH_SIDE, peak / PATCH_SIDE, failure))
        return false;
    for (size_t i = first; i < spots->pixels.count; i++) {
        const int32_t x = spots->pixels.items[i].x - gatherer->left;
        const int32_t y = spots->pixels.items[i].y - gatherer->top;
        box = box_with_point(box, (struct point){x, y});
        const float excess = excess_at(misfit, darker, y * PATCH_SIDE + x);
        spot.mass_px += excess >= RIM_SHARE * excess_at(misfit, darker, peak) ? excess : 0;
        for (int32_t row = max32(y - 1, 0); row <= min32(y + 1, PATCH_SIDE - 1); row++)
            for (int32_t column = max32(x - 1, 0); column <= min32(x + 1, PATCH_SIDE - 1); column++)
                if (misfit->shares.at[row * PATCH_SIDE + column] / share >= RIM_SHARE &&
                    !take_pixel(gatherer, column, row, failure))
                    return false;
    }
    spot.peak = (struct point){spots->pixels.items[first].x, spots->pixels.items[first].y};
    spot.length_px = box_longer_side(box) + 1;
    find_setting(&spot, misfit->sheets, peak);
    if (spot.length_px > SPOT_PX_MAX || fills_gap(&spot, misfit->sheets, peak)) {
        spots->pixels.count = first;
        return true;
    }
    return array_push(spots->all, spot, failure);
}

static bool is_inner(int32_t square)
{
    const int32_t x = square_start(square) % PATCH_SIDE, y = square_start(square) / PATCH_SIDE;
    return min32(x, y) >= PATCH_MARGIN && max32(x, y) < PATCH_MARGIN + PATCH_INNER;
}

/* Or else it is on the flank of a greater one. */
static bool is_summit(const struct patch *shares, int32_t peak)
{
    for (int32_t near = 0; near < 9; near++)
        if (shares->at[peak + (near / 3 - 1) * PATCH_SIDE + near % 3 - 1] / shares->at[peak] > 1)
            return false;
    return true;
}

static bool find_summits(struct gatherer *gatherer, int32_t square, struct failure *failure)
{
    const struct patch *shares = &gatherer->misfit->shares;
    for (int32_t y = 0, row = square_start(square); y < SQUARE_PX; y++, row += PATCH_SIDE)
        for (int32_t i = row; i < row + SQUARE_PX; i++) {
            const struct summit summit = {fabsf(shares->at[i]), i};
            if (summit.share >= LEAST_SHARE && is_summit(shares, i) &&
                !is_texture(gatherer, square, summit.share) &&
                !array_push(gatherer->summits, summit, failure))
                return false;
        }
    return true;
}

/* The greatest first. */
static int compare_summits(const void *a, const void *b)
{
    const struct summit *first = a, *second = b;
    const int order = (first->share < second->share) - (first->share > second->share);
    return order != 0 ? order : first->index - second->index;
}

bool spots_gather(struct spots *spots, struct misfit *misfit, int32_t left, int32_t top,
                  struct failure *failure)
{
    struct gatherer gatherer = {spots, misfit, left, top, .means = {0}};
    float greatest[SQUARE_COUNT] = {0};
    for (int32_t square = 0; square < SQUARE_COUNT; square++) {
        if (misfit->has_edges[0][square] || misfit->has_edges[1][square])
            greatest[square] = greatest_in(&misfit->shares, square, &gatherer.means[square]);
        if (is_inner(square) && misfit->has_edges[0][square] && misfit->has_edges[1][square])
            spots->squares[min32((int32_t)(greatest[square] * SHARE_BINS), SHARE_BINS - 1)]++;
    }
    bool is_done = true;
    for (int32_t square = 0; is_done && square < SQUARE_COUNT; square++)
        is_done = !is_inner(square) || greatest[square] < LEAST_SHARE ||
                  find_summits(&gatherer, square, failure);
    if (gatherer.summits.count > 0)
        qsort(gatherer.summits.items, gatherer.summits.count, sizeof(struct summit),
              compare_summits);
    for (size_t i = 0; is_done && i < gatherer.summits.count; i++) {
        const int32_t peak = gatherer.summits.items[i].index;
        is_done = misfit->shares.at[peak] == 0 || add_spot(&gatherer, peak, failure);
    }
    free(gatherer.summits.items);
    return is_done;
}
