#include "raster/render/paint/sprite.h"

void sprite_lift(const struct canvas *canvas, int32_t width_px, int32_t height_px, uint32_t *words)
{
    memset(words, 0, sprite_word_count(width_px, height_px) * sizeof *words);
    words += MICROTILE_ROWS;
    for (int32_t x = 0; x < width_px; x += MICROTILE_PX, words += MICROTILE_ROWS)
        for (int32_t y = 0; y < height_px; y++)
            *words++ = (uint32_t)(load_big(canvas_row(canvas, y) + x / 8) >> MICROTILE_PX);
}

/* The pixels of `seen`, in the column of words that begins at x and at the top of `seen`. */
static ALWAYS_INLINE void put_words(enum brush_kind kind, const struct surface *surface,
                                    struct pixel_box seen, int32_t x, const uint32_t *words)
{
    const size_t stride = surface->canvas->stride_bytes;
    const uint64_t flip = surface->brush.flip;
    const uint32_t left = (uint32_t)max32(x, seen.left);
    const uint64_t inside = ~(UINT64_MAX >> min32(seen.right - (int32_t)left, MICROTILE_PX));
    uint8_t *row = canvas_row(surface->canvas, seen.top);
    for (int32_t y = seen.top; y < seen.bottom; y++, row += stride) {
        uint64_t bits = (uint64_t)*words++ << (MICROTILE_PX + (int32_t)left - x) & inside;
        if (kind == BRUSH_SET_BITS) {
            store_native(row + left / 8, load_native(row + left / 8) | htobe64(bits >> left % 8));
            continue;
        }
        while (bits != 0) {
            const uint32_t start = (uint32_t)__builtin_clzll(bits);
            const uint32_t length = (uint32_t)__builtin_clzll(~(bits << start));
            put_run(kind, surface, flip, row, y, left + start, length);
            bits &= UINT64_MAX >> (start + length);
        }
    }
}

/* `words` begins at the top of `seen`, and at the left of `box`. */
static void list_words(struct run_list *list, struct pixel_box box, struct pixel_box seen,
                       const uint32_t *words, size_t column_words)
{
    for (int32_t y = seen.top; y < seen.bottom; y++, words++) {
        int32_t ends[SPRITE_MAX_PX + 1], *end = ends;
        uint32_t before = 0;
        const uint32_t *word = words;
        for (int32_t x = box.left; x < box.right; x += MICROTILE_PX, word += column_words) {
            for (uint32_t changes = *word ^ (*word >> 1 | before << 31); changes != 0; end++) {
                *end = x + __builtin_clz(changes);
                changes ^= 0x80000000U >> (*end - x);
            }
            before = *word;
        }
        *end = box.right;
        for (const int32_t *left = ends; left < end; left += 2)
            run_list_add_span(
                list, (struct span){y, max32(left[0], seen.left), min32(left[1], seen.right)});
    }
    run_list_end_spans(list);
}

void paint_sprite(const struct surface *surface, struct pixel_box box, const uint32_t *words)
{
    const struct pixel_box seen = pixel_box_intersection(box, surface->clip);
    if (pixel_box_is_empty(seen))
        return;
    count_strip(surface, seen.bottom - seen.top, seen.right - seen.left);
    const size_t column_words = (size_t)(box.bottom - box.top) + MICROTILE_ROWS;
    words += MICROTILE_ROWS + seen.top - box.top;
    if (surface->microtiles != NULL && seen.left == box.left && seen.right == box.right) {
        const struct microtile_grid grid = surface_touch_microtiles(surface, seen.left, seen.right);
        surface->microtiles->sprite(&grid, seen, words, column_words);
        return;
    }
    if (surface->runs != NULL) {
        list_words(surface->runs, box, seen, words, column_words);
        return;
    }
    canvas_touch(surface->canvas, seen.left, seen.right);
    for (int32_t x = box.left; x < seen.right; x += MICROTILE_PX, words += column_words)
        if (x + MICROTILE_PX > seen.left)
            FOR_BRUSH_KIND(put_words, surface, seen, x, words);
}
