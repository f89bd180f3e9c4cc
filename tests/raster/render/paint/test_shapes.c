/* The painters that are fused with their kernels, against the closed forms. */
#include <string.h>

#include "raster/render/paint/convex.h"
#include "raster/render/paint/quads.h"
#include "raster/render/paint/strip.h"
#include "tests/core/area/winding.h"
#include "tests/support/instruction_sets.h"

enum { WIDTH = 150, HEIGHT = 70 };

static const struct brush brushes[] = {
    [BAND_BITS] = {BRUSH_SET_BITS, .flip = UINT64_MAX, .depth = 255},
    [BAND_INDEXED] = {BRUSH_INDEX, .flip = EACH_BYTE},
    [BAND_RGB] = {BRUSH_MIX_RGB, .flip = 1},
};

struct easel {
    struct raster raster;
    struct canvas canvas;
    struct surface surface;
};

static void easel_open(struct easel *easel, int turn, uint64_t *seed)
{
    const enum band_format format = (enum band_format)(turn % 3);
    struct failure failure = {0};
    easel->raster = (struct raster){.width_px = WIDTH, .format = format};
    assert_ok(canvas_open(&easel->canvas, format, WIDTH, WIDTH, HEIGHT, &failure));
    const int32_t inset = (int32_t)random_between(seed, 0, 9);
    easel->surface = (struct surface){&easel->canvas,
                                      {inset, inset / 2, WIDTH - inset, HEIGHT - inset},
                                      brushes[format],
                                      .simd = simd_select(SIMD_BEST)};
}

/* Also holds that all ink was marked as touched, since clearing must leave the canvas blank. */
static void easel_check(struct easel *easel, bool (*covers)(const void *, int32_t, int32_t),
                        const void *shape, int turn)
{
    const struct pixel_box clip = easel->surface.clip;
    for (int32_t y = 0; y < HEIGHT; y++)
        for (int32_t x = 0; x < WIDTH; x++) {
            const bool inside =
                x >= clip.left && x < clip.right && y >= clip.top && y < clip.bottom;
            if (band_value(easel->raster.format, canvas_row(&easel->canvas, y), x) !=
                (inside && covers(shape, x, y)))
                fail_test("case %d is wrong at %d,%d", turn, x, y);
        }
    const struct band band = canvas_band(&easel->canvas, &easel->raster);
    canvas_clear(&easel->canvas, &band);
    assert_true(band.pixels[0] == 0 &&
                memcmp(band.pixels, band.pixels + 1, HEIGHT * band.stride_bytes - 1) == 0);
    canvas_close(&easel->canvas);
}

static bool line_covers(const void *shape, int32_t x, int32_t y)
{
    const struct line *line = shape;
    const int64_t dx = abs64((int64_t)line->x1 - line->x0);
    const int64_t dy = (int64_t)line->y1 - line->y0;
    const int64_t across = line->x1 < line->x0 ? (int64_t)line->x0 - x : (int64_t)x - line->x0;
    const int64_t down = (int64_t)y - line->y0;
    if (across < 0 || across > dx || down < 0 || down > dy)
        return false;
    if (dx > dy)
        return down == (2 * across * dy + dx) / (2 * dx);
    return dy == 0 || across == (2 * down * dx + dy) / (2 * dy);
}

static void check_hairline(struct line line, int turn, uint64_t *seed)
{
    struct easel easel;
    easel_open(&easel, turn, seed);
    const struct hairline hairline = hairline_prepare(line);
    paint_hairline(&easel.surface, &hairline);
    easel_check(&easel, line_covers, &line, turn);
}

static void short_hairlines_have_the_closed_form(void **state)
{
    (void)state;
    uint64_t seed = 5;
    int turn = 0;
    for (int32_t dy = -24; dy <= 24; dy++)
        for (int32_t dx = -24; dx <= 24; dx++, turn++) {
            check_hairline(line_between(60, 30, 60 + dx, 30 + dy), turn % 3, &seed);
            check_hairline(line_between(60, 30, 60 + dx, 30 + dy), turn, &seed);
        }
}

static void long_hairlines_have_the_closed_form(void **state)
{
    (void)state;
    uint64_t seed = 6;
    for (int turn = 0; turn < 8000; turn++) {
        const int64_t size = (int64_t)1 << random_between(&seed, 5, 28);
        const int64_t times = turn % 2 ? 1 : size / 16; /* a short period */
        const int32_t dx = (int32_t)(random_between(&seed, -size, size) / times * times);
        const int32_t dy = (int32_t)(random_between(&seed, -size, size) / times * times);
        const int32_t x = (int32_t)random_between(&seed, 0, WIDTH);
        const int32_t y = (int32_t)random_between(&seed, 0, HEIGHT);
        const int32_t past = turn % 5 != 0;
        check_hairline(line_between(x - dx, y - dy, x + past * dx, y + past * dy),
                       turn < 4000 ? turn % 3 : turn, &seed);
    }
}

static bool quad_covers(const void *shape, int32_t x, int32_t y)
{
    return winding_at(shape, 4, x, y) != 0;
}

static void bars_and_triangles_have_the_pixels_of_the_polygon_fill(void **state)
{
    (void)state;
    uint64_t seed = 7;
    for (int turn = 0; turn < 9000; turn++) {
        const int64_t size =
            (int64_t)1 << (turn % 4 ? random_between(&seed, 6, 17) : random_between(&seed, 6, 35));
        const int64_t grain = turn % 5 < 2 ? size / 8 : 1;
        const struct subpoint at = {random_between(&seed, 0, 2L * WIDTH) * 128,
                                    random_between(&seed, 0, 2L * HEIGHT) * 128};
        const struct subpoint half = {random_between(&seed, -size, size) / grain * grain,
                                      random_between(&seed, -size, size) / grain * grain};
        const int64_t width = random_between(&seed, 1, turn % 7 ? 8 : 90) * 128;
        const int64_t longer = max64(1, max64(abs64(half.x), abs64(half.y)));
        const struct subpoint side = {-half.y * width / longer, half.x * width / longer};
        const struct subpoint from = {at.x - half.x, at.y - half.y};
        const struct subpoint to = {at.x + half.x, at.y + half.y};
        struct subpoint corners[] = {{from.x + side.x, from.y + side.y},
                                     {to.x + side.x, to.y + side.y},
                                     {to.x - side.x, to.y - side.y},
                                     {from.x - side.x, from.y - side.y}};
        struct easel easel;
        easel_open(&easel, turn < 6000 ? turn % 3 : turn, &seed);
        if (turn % 11 < 8) {
            paint_bar(&easel.surface, from, to, side);
        } else {
            corners[3] = corners[2];
            paint_convex(&easel.surface, corners, 3);
        }
        easel_check(&easel, quad_covers, corners, turn);
    }
}

/* Triangles and parallelograms, most of the largest size, where floats have the least to spare. */
static void quads_have_the_pixels_of_the_polygon_fill(void **state)
{
    (void)state;
    const enum simd_level level = level_under_test();
    uint64_t seed = 11;
    struct microtile_quads quads = {0};
    for (int turn = 0; turn < 8000; turn++) {
        const int64_t size =
            turn % 3 ? (int64_t)QUAD_MAX_PX * SUBPIXELS : random_between(&seed, 2, 2000);
        const int64_t grain = turn % 5 < 2 ? 64 : 1;
        const struct subpoint at = {random_between(&seed, -60, WIDTH) * SUBPIXELS,
                                    random_between(&seed, -60, HEIGHT) * SUBPIXELS};
        struct subpoint corners[QUAD_CORNERS];
        for (int i = 0; i < 3; i++)
            corners[i] = (struct subpoint){at.x + random_between(&seed, 0, size) / grain * grain,
                                           at.y + random_between(&seed, 0, size) / grain * grain};
        corners[3] = (struct subpoint){corners[0].x + corners[2].x - corners[1].x,
                                       corners[0].y + corners[2].y - corners[1].y};
        if ((uint64_t)(corners[3].x - at.x) > (uint64_t)size ||
            (uint64_t)(corners[3].y - at.y) > (uint64_t)size)
            corners[3] = corners[2];
        struct easel easel;
        easel_open(&easel, turn % 2, &seed);
        easel.surface.microtiles = easel.canvas.microtiles = microtile_painters_for(level);
        easel.surface.quads = &quads;
        quads_add(&easel.surface, corners);
        quads_flush(&easel.surface);
        canvas_band(&easel.canvas, &easel.raster); /* back to rows */
        easel_check(&easel, quad_covers, corners, turn);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(short_hairlines_have_the_closed_form),
        cmocka_unit_test(long_hairlines_have_the_closed_form),
        cmocka_unit_test(bars_and_triangles_have_the_pixels_of_the_polygon_fill),
        vector_tests(quads_have_the_pixels_of_the_polygon_fill),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
