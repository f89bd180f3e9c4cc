#include "raster/compare/difference.h"

#include "core/integer.h"
#include "raster/compare/shade.h"

struct workspace {
    struct row_buffer bare[2];      /* with no ink near */
    struct row_buffer recolored[2]; /* with no like ink near */
    struct row_buffer spare, both;
};

enum answer { ANY_INK, LIKE_INK };

/* But an area of another colour is only the ground that a line lies on. */
static bool answers(uint32_t shade, uint32_t asking, enum answer answer)
{
    const bool is_ground = shade_width(asking) != 0 && shade_width(shade) == 0;
    return (answer == ANY_INK && !is_ground) || shades_are_alike(asking, shade);
}

static void swap_rows(struct row_buffer *a, struct row_buffer *b)
{
    const struct row_buffer was = *a;
    *a = *b;
    *b = was;
}

/* What is left of the pieces when the runs of a row, each made `reach` wider, are taken away. */
static bool subtract(struct map_row pieces, struct map_row row, int32_t reach, enum answer answer,
                     struct row_buffer *rest, struct failure *failure)
{
    rest->count = 0;
    size_t first = 0;
    for (size_t p = 0; p < pieces.count; p++) {
        const struct map_run piece = pieces.runs[p];
        int32_t left = run_left(piece);
        const int32_t right = run_right(piece);
        if ((piece.shade & SHADE_FAINT) != 0)
            continue;
        if (pieces.count < row.count / 8)
            first = row_find(row, left - reach);
        while (first < row.count && run_right(row.runs[first]) + reach <= left)
            first++;
        for (size_t i = first;
             i < row.count && left < right && run_left(row.runs[i]) - reach < right; i++) {
            if (!answers(row.runs[i].shade, piece.shade, answer))
                continue;
            const int32_t start = run_left(row.runs[i]) - reach;
            if (left < start && !row_add(rest, left, start, piece.shade, failure))
                return false;
            left = max32(left, run_right(row.runs[i]) + reach);
        }
        if (left < right && !row_add(rest, left, right, piece.shade, failure))
            return false;
    }
    return true;
}

/* The nearest rows come first, and mostly leave nothing for the others. */
static bool keep_unanswered(struct map_row pieces, const struct run_map *other, int32_t y,
                            double reach_px, enum answer answer, struct row_buffer *rest,
                            struct row_buffer *spare, struct failure *failure)
{
    rest->count = 0;
    for (int32_t i = 0; i <= 2 * (int32_t)reach_px && pieces.count > 0; i++) {
        const int32_t down = i % 2 == 0 ? i / 2 : -(i + 1) / 2;
        const int32_t across = (int32_t)sqrt(reach_px * reach_px - down * down);
        if (!subtract(pieces, map_row_at(other, y + down), across, answer, spare, failure))
            return false;
        swap_rows(rest, spare);
        pieces = row_view(rest);
    }
    return true;
}

static bool unite(struct map_row a, struct map_row b, struct row_buffer *both,
                  struct failure *failure)
{
    both->count = 0;
    for (size_t i = 0, j = 0; i < a.count || j < b.count;) {
        const bool takes_a = j == b.count || (i < a.count && a.runs[i].left < b.runs[j].left);
        const struct map_run run = takes_a ? a.runs[i++] : b.runs[j++];
        if (!row_add(both, run_left(run), run_right(run), run.shade & SHADE_DASHED, failure))
            return false;
    }
    return true;
}

static bool compare_rows(const struct run_map *const inks[2], int32_t y, struct leeway leeway,
                         struct workspace *work, struct run_map only[2], struct failure *failure)
{
    const struct map_row rows[2] = {map_row_at(inks[0], y), map_row_at(inks[1], y)};
    if (rows_are_equal(rows[0], rows[1]))
        return run_map_add_row(&only[0], (struct map_row){0}, failure) &&
               run_map_add_row(&only[1], (struct map_row){0}, failure);
    for (size_t i = 0; i < 2; i++)
        if (!keep_unanswered(rows[i], inks[1 - i], y, leeway.color_reach_px, LIKE_INK,
                             &work->recolored[i], &work->spare, failure) ||
            (leeway.colors_need_both &&
             !keep_unanswered(rows[i], inks[1 - i], y, leeway.reach_px, ANY_INK, &work->bare[i],
                              &work->spare, failure)))
            return false;
    for (size_t i = 0; leeway.colors_need_both && i < work->recolored[0].count; i++)
        work->recolored[0].items[i].shade = 0;
    if (leeway.colors_need_both &&
        !(subtract(row_view(&work->recolored[0]), row_view(&work->recolored[1]), 0, ANY_INK,
                   &work->spare, failure) &&
          subtract(row_view(&work->recolored[0]), row_view(&work->spare), 0, ANY_INK, &work->both,
                   failure)))
        return false;
    for (size_t i = 0; i < 2; i++)
        if (!unite(row_view(&work->bare[i]),
                   row_view(leeway.colors_need_both ? &work->both : &work->recolored[i]),
                   &work->spare, failure) ||
            !run_map_add_row(&only[i], row_view(&work->spare), failure))
            return false;
    return true;
}

bool difference_find(const struct run_map *const inks[2], struct leeway leeway,
                     struct run_map only[2], struct failure *failure)
{
    struct workspace work = {0};
    bool is_found = true;
    for (int32_t y = 0; is_found && y < map_height_px(inks[0]); y++)
        is_found = compare_rows(inks, y, leeway, &work, only, failure);
    for (size_t i = 0; i < 2; i++) {
        free(work.bare[i].items);
        free(work.recolored[i].items);
    }
    free(work.spare.items);
    free(work.both.items);
    return is_found;
}
