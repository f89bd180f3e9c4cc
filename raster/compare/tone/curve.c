#include "raster/compare/tone/curve.h"

#include <stdlib.h>

#include "core/integer.h"
#include "raster/plot/geometry.h"

/* One tint alone may bend the curve this far. Beyond it, that tint has changed. */
#define SCAN_GAMMA_MAX 1.6
#define RASTER_GAMMA_MAX 1.35
/* A thin line never gets as dark as black, and a sharpened edge gets darker. */
#define GAIN_ERROR 0.14
/* A stranger curve costs more than one tone can give it. */
#define STRANGE_COST 16.0

enum {
    FITTING_LEVELS = 10,
    LEAST_BLACK = 200,
    GAMMA_STEPS = 16,
    STRANGE_GAMMA_STEPS = 40,
    CONTRAST_STEPS = 6,
    GAIN_STEPS = 4
};

struct curve {
    double gamma;
    double contrast; /* over 1, light tints fade and dark ones fill in */
    double gain;     /* the depth of black */
};

static double curve_at(struct curve curve, double depth)
{
    const double light = pow(1 - depth / 255, curve.gamma);
    const double ink = pow(1 - light, curve.contrast);
    return lesser(255 * curve.gain * ink / (ink + pow(light, curve.contrast)), 255);
}

static double bin_depth(int32_t bin)
{
    return (bin + 0.5) * BIN_LEVELS;
}

/* Each tone that the curve explains counts, and a large area hardly more than a small one. */
static double support_for(const struct curve_samples *samples, const bool is_used[BIN_COUNT],
                          struct curve curve)
{
    double support = 0;
    for (int32_t from = INK_DEPTH / BIN_LEVELS; from < BIN_COUNT; from++) {
        if (!is_used[from])
            continue;
        const double expected = curve_at(curve, bin_depth(from));
        double cells = 0;
        for (int32_t to = INK_DEPTH / BIN_LEVELS / 2; to < BIN_COUNT; to++)
            cells += (double)samples->cells[from][to] *
                     greater(1 - fabs(bin_depth(to) - expected) / FITTING_LEVELS, 0);
        support += cells >= LEAST_CELLS ? log(cells) : 0;
    }
    return support;
}

static double gain_of_blacks(const struct curve_samples *samples)
{
    return (double)max32(samples->blacks[1], LEAST_BLACK) / max32(samples->blacks[0], LEAST_BLACK);
}

static struct curve best_curve(const struct curve_samples *samples, const bool is_used[BIN_COUNT])
{
    const double gamma_max = samples->is_scan ? SCAN_GAMMA_MAX : RASTER_GAMMA_MAX;
    const double gain = gain_of_blacks(samples);
    const int32_t gain_steps = min32(samples->blacks[0], samples->blacks[1]) < 255 ? GAIN_STEPS : 0;
    struct curve best = {1, 1, 1};
    double best_score = -INFINITY;
    for (int32_t i = -STRANGE_GAMMA_STEPS; i <= STRANGE_GAMMA_STEPS; i++)
        for (int32_t j = 0; j <= CONTRAST_STEPS; j++)
            for (int32_t k = -gain_steps; k <= gain_steps; k++) {
                const struct curve tried = {pow(gamma_max, (double)i / GAMMA_STEPS), 1 + j / 4.0,
                                            gain * (1 + GAIN_ERROR * k / GAIN_STEPS)};
                const double bend = (double)abs(i) / GAMMA_STEPS + (double)abs(k) / GAIN_STEPS;
                const double cost = (bend > 1 || j > 0 ? STRANGE_COST : 0) + (bend + j) / 2;
                const double score = support_for(samples, is_used, tried) - cost;
                best = score > best_score ? tried : best;
                best_score = greater(score, best_score);
            }
    return best;
}

void curve_fit(const struct curve_samples *samples, uint8_t curve[256])
{
    bool is_used[BIN_COUNT] = {false};
    bool has_tints = false;
    for (size_t from = INK_DEPTH / BIN_LEVELS; from < BIN_COUNT; from++) {
        for (size_t to = 0; to < BIN_COUNT; to++)
            is_used[from] |= samples->cells[from][to] >= LEAST_CELLS;
        has_tints |= is_used[from];
    }
    const struct curve best =
        has_tints ? best_curve(samples, is_used) : (struct curve){1, 1, gain_of_blacks(samples)};
    for (int32_t depth = 0; depth < 256; depth++)
        curve[depth] = (uint8_t)lround(curve_at(best, depth));
}
