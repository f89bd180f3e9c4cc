#include "raster/render/paint/brush.h"

#include "raster/render/paint/blend.h"

enum { VECTOR_RUN_BITS = 1024, TOUCHED_AT_ONCE_CHUNKS = 32 };

#if __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
#define MASK(length, first) __builtin_bswap64(~(UINT64_MAX >> (length)) >> (first))
#else
#define MASK(length, first) (~(UINT64_MAX >> (length)) >> (first))
#endif
#define MASKS(n)                                                                                   \
    {                                                                                              \
        MASK(n, 0), MASK(n, 1), MASK(n, 2), MASK(n, 3), MASK(n, 4), MASK(n, 5), MASK(n, 6),        \
            MASK(n, 7)                                                                             \
    }
#define EIGHT_LENGTHS(n)                                                                           \
    MASKS((n) + 1), MASKS((n) + 2), MASKS((n) + 3), MASKS((n) + 4), MASKS((n) + 5),                \
        MASKS((n) + 6), MASKS((n) + 7), MASKS((n) + 8)

const uint64_t bit_run_masks[WORD_RUN_BITS + 1][8] = {{0},
                                                      EIGHT_LENGTHS(0),
                                                      EIGHT_LENGTHS(8),
                                                      EIGHT_LENGTHS(16),
                                                      EIGHT_LENGTHS(24),
                                                      EIGHT_LENGTHS(32),
                                                      EIGHT_LENGTHS(40),
                                                      EIGHT_LENGTHS(48)};

/* By whole words, since a load that straddles the store before it must wait for that to finish. */
static ALWAYS_INLINE void mix_bits(uint8_t *row, uint32_t left, uint32_t length, uint64_t keep,
                                   uint64_t flip)
{
    if (length == 0)
        return;
    const uint32_t last_x = left + length - 1;
    uint8_t *word = row + (size_t)(left / 64) * 8;
    uint64_t inside = bits_from(left);
    for (const uint8_t *last = row + (size_t)(last_x / 64) * 8; word < last;
         word += 8, inside = UINT64_MAX)
        store_native(word, (load_native(word) & (keep | ~inside)) ^ (flip & inside));
    inside &= bits_through(last_x);
    store_native(word, (load_native(word) & (keep | ~inside)) ^ (flip & inside));
}

static void mix_bit_run(const struct surface *surface, uint8_t *row, int32_t y, uint32_t left,
                        uint32_t length)
{
    const struct row_ink ink = brush_row_ink(&surface->brush, y);
    if (length >= VECTOR_RUN_BITS) {
        const uint32_t head = -left % 64;
        const uint32_t middle = (length - head) / 64 * 64;
        mix_bits(row, left, head, ink.keep, ink.flip);
        surface->simd->mix(row + (left + head) / 8, middle / 8, ink.keep, ink.flip);
        left += head + middle;
        length -= head + middle;
    }
    mix_bits(row, left, length, ink.keep, ink.flip);
}

/* For eight pixels. */
static const uint64_t pixel_work[] = {[BRUSH_MIX_RGB] = 20,
                                      [BRUSH_DARKEN_RGB] = 40,
                                      [BRUSH_SHADE_RGB] = 40,
                                      [BRUSH_ALPHA_RGB] = 40,
                                      [BRUSH_COVERAGE_RGB] = 40};

void brush_run(const struct surface *surface, uint8_t *row, int32_t y, uint32_t left,
               uint32_t length)
{
    const struct brush *brush = &surface->brush;
    uint32_t *const pixels = (uint32_t *)(void *)row;
    if (surface->canvas->format == BAND_RGB)
        surface->canvas->work += WORK_OF_LONG_RUN + (length * pixel_work[brush->kind] >> 3);
    switch (brush->kind) {
    case BRUSH_NONE:
        break;
    case BRUSH_SET_BITS:
    case BRUSH_MIX_BITS:
        mix_bit_run(surface, row, y, left, length);
        break;
    case BRUSH_INDEX:
        memset(row + left, (uint8_t)brush->flip, length);
        break;
    case BRUSH_MIX_RGB:
        surface->simd->mix((uint8_t *)(pixels + left), length * sizeof *pixels,
                           brush->keep * EACH_PIXEL, brush->flip * EACH_PIXEL);
        break;
    case BRUSH_DARKEN_RGB:
    case BRUSH_SHADE_RGB:
    case BRUSH_ALPHA_RGB:
    case BRUSH_COVERAGE_RGB:
        blend_run(brush, pixels + left, length);
        break;
    }
}

static ALWAYS_INLINE void put_spans(enum brush_kind kind, const struct surface *surface,
                                    const struct span *spans, size_t count)
{
    const struct canvas canvas = *surface->canvas;
    const struct pixel_box clip = surface->clip;
    const uint64_t flip = surface->brush.flip;
    const uint32_t shift = canvas.chunk_shift;
    for (size_t i = 0; i < count; i++) {
        const int32_t left = max32(spans[i].left, clip.left);
        const int32_t right = min32(spans[i].right, clip.right);
        if (left >= right)
            continue;
        const int32_t y = spans[i].y;
        /* Spans far apart, as on the two sides of a ring, leave the chunks between untouched. */
        if ((right + 7 - left) >> shift == 0 && canvas.microtiled_count == 0)
            canvas.is_touched[left >> shift] = canvas.is_touched[(right + 7) >> shift] = 1;
        else
            canvas_touch(surface->canvas, left, right);
        put_run(kind, surface, flip, canvas_row(&canvas, y), y, (uint32_t)left,
                (uint32_t)(right - left));
    }
}

void paint_spans(const struct surface *surface, const struct span *spans, size_t count)
{
    surface->canvas->work += count * WORK_OF_SPAN;
    if (surface->runs == NULL) {
        FOR_BRUSH_KIND(put_spans, surface, spans, count);
        return;
    }
    for (const struct span *span = spans; span < spans + count; span++)
        run_list_add_span(surface->runs,
                          (struct span){span->y, max32(span->left, surface->clip.left),
                                        min32(span->right, surface->clip.right)});
    run_list_end_spans(surface->runs);
}

static ALWAYS_INLINE void put_inner_spans(enum brush_kind kind, const struct surface *surface,
                                          const struct span *spans, size_t count)
{
    const struct canvas canvas = *surface->canvas;
    const uint64_t flip = surface->brush.flip;
#pragma GCC unroll 2
    for (const struct span *span = spans; span < spans + count; span++)
        put_run(kind, surface, flip, canvas_row(&canvas, span->y), span->y, (uint32_t)span->left,
                (uint32_t)(span->right - span->left));
}

void paint_spans_within(const struct surface *surface, const struct span *spans, size_t count,
                        struct run columns)
{
    const uint32_t chunks =
        (uint32_t)(columns.right - columns.left) >> surface->canvas->chunk_shift;
    if (columns.left < surface->clip.left || columns.right > surface->clip.right ||
        chunks > TOUCHED_AT_ONCE_CHUNKS || surface->runs != NULL) {
        paint_spans(surface, spans, count);
    } else if (count > 0) {
        canvas_touch(surface->canvas, columns.left, columns.right);
        surface->canvas->work += count * WORK_OF_SPAN;
        FOR_BRUSH_KIND(put_inner_spans, surface, spans, count);
    }
}

void paint_short_spans(const struct surface *surface, const struct span *spans, size_t count,
                       struct run columns)
{
    if (surface->microtiles == NULL || surface->canvas->format != BAND_BITS) {
        paint_spans_within(surface, spans, count, columns);
        return;
    }
    surface->canvas->work += count * WORK_OF_SPAN;
    for (const struct span *span = spans; span < spans + count; span++) {
        const int32_t left = max32(span->left, surface->clip.left),
                      right = min32(span->right, surface->clip.right);
        if (left >= right)
            continue;
        const struct microtile_grid grid = surface_touch_microtiles(surface, left, right);
        const size_t row = (size_t)(span->y - grid.top);
        uint8_t *group = grid.memory + row / MICROTILE_ROWS * grid.group_bytes +
                         row % MICROTILE_ROWS * sizeof(uint32_t);
        uint32_t inside = UINT32_MAX >> left % MICROTILE_PX;
        for (int32_t x = left - left % MICROTILE_PX; x < right;
             x += MICROTILE_PX, inside = UINT32_MAX)
            *(uint32_t *)(void *)microtile_in(&grid, group, (uint32_t)x / MICROTILE_PX) |=
                right - x < MICROTILE_PX ? inside & ~(UINT32_MAX >> (right - x)) : inside;
    }
}

static ALWAYS_INLINE void put_box(enum brush_kind kind, const struct surface *surface,
                                  struct pixel_box box)
{
    const size_t stride = surface->canvas->stride_bytes;
    const uint64_t flip = surface->brush.flip;
    uint8_t *row = canvas_row(surface->canvas, box.top);
    for (int32_t y = box.top; y < box.bottom; y++, row += stride)
        put_run(kind, surface, flip, row, y, (uint32_t)box.left, (uint32_t)(box.right - box.left));
}

void paint_box(const struct surface *surface, struct pixel_box box)
{
    box = pixel_box_intersection(box, surface->clip);
    if (pixel_box_is_empty(box))
        return;
    count_strip(surface, box.bottom - box.top, box.right - box.left);
    if (surface->microtiles != NULL) {
        const struct microtile_grid grid = surface_touch_microtiles(surface, box.left, box.right);
        surface->microtiles->box(&grid, box);
    } else if (surface->runs != NULL) {
        run_list_add_box(surface->runs, (struct rows){box.top, box.bottom},
                         (struct run){box.left, box.right});
    } else {
        canvas_touch(surface->canvas, box.left, box.right);
        FOR_BRUSH_KIND(put_box, surface, box);
    }
}
