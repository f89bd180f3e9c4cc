#include "raster/compare/difference.h"

#include "core/integer.h"
#include "raster/compare/shade.h"

struct workspace {
    struct row_buffer bare[2];      /* with no ink near */
    struct row_buffer recolored[2]; /* with no ink of a similar colour near */
    struct row_buffer spare, both;
};

enum match_kind { ANY_INK, SIMILAR_INK, WIDER_INK };

/* Where to look for matching ink, and what counts as a match. */
struct search {
    const struct run_map *map;
    int32_t y;
    enum match_kind kind;
    bool has_widths;
    int32_t tint_px;
};

static bool has_ink_at(const struct run_map *map, int32_t x, int32_t y)
{
    const struct map_row row = map_row_at(map, y);
    const size_t i = row_find(row, x);
    return i < row.count && run_left(row.runs[i]) <= x;
}

/* The fill that a line or a letter lies on does not count as a match for it. */
static bool is_background(const struct search *search, struct map_run run, struct map_run wanted)
{
    if (search->has_widths)
        return shade_width(run.shade) == 0 && !shades_are_alike(wanted.shade, run.shade, true);
    if ((wanted.shade & SHADE_DARK) == 0 || (run.shade & SHADE_LIGHT) == 0)
        return false;
    const int32_t x =
        (max32(run_left(run), run_left(wanted)) + min32(run_right(run), run_right(wanted))) / 2;
    const int32_t half_px = search->tint_px / 2;
    return half_px == 0 || (run_right(run) - run_left(run) > search->tint_px &&
                            has_ink_at(search->map, x, search->y - half_px) &&
                            has_ink_at(search->map, x, search->y + half_px));
}

/* With no search, any run matches. */
static bool is_match(const struct search *search, struct map_run run, struct map_run wanted)
{
    if (search == NULL)
        return true;
    if (search->kind == WIDER_INK)
        return shades_are_alike(wanted.shade, run.shade, false) &&
               !shades_are_alike(wanted.shade, run.shade, true) &&
               shade_width(run.shade) > shade_width(wanted.shade);
    return search->kind == ANY_INK ? !is_background(search, run, wanted)
                                   : shades_are_alike(wanted.shade, run.shade, search->has_widths);
}

static void swap_rows(struct row_buffer *a, struct row_buffer *b)
{
    const struct row_buffer was = *a;
    *a = *b;
    *b = was;
}

/* What is left of the pieces when the runs of a row, each made `reach` wider, are taken away. */
static bool subtract(struct map_row pieces, struct map_row row, int32_t reach,
                     const struct search *search, struct row_buffer *rest, struct failure *failure)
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
            if (!is_match(search, row.runs[i], piece))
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
static bool keep_unmatched(struct map_row pieces, struct search search, double reach_px,
                           struct row_buffer *rest, struct row_buffer *spare,
                           struct failure *failure)
{
    const int32_t y = search.y;
    rest->count = 0;
    for (int32_t i = 0; i <= 2 * (int32_t)reach_px && pieces.count > 0; i++) {
        const int32_t down = i % 2 == 0 ? i / 2 : -(i + 1) / 2;
        const int32_t across = (int32_t)sqrt(reach_px * reach_px - down * down);
        search.y = y + down;
        if (!subtract(pieces, map_row_at(search.map, search.y), across, &search, spare, failure))
            return false;
        swap_rows(rest, spare);
        pieces = row_view(rest);
    }
    return true;
}

/* Dirt is mostly far from other ink, whereas a stroke that is added to a digit touches some. */
static bool flag_lone_runs(struct row_buffer *bare, struct search search, double reach_px,
                           struct workspace *work, struct failure *failure)
{
    for (size_t i = 0; i < bare->count; i++) {
        struct map_run *run = &bare->items[i];
        if (!keep_unmatched((struct map_row){run, 1}, search, reach_px + 1, &work->both,
                            &work->spare, failure))
            return false;
        if (work->both.count == 1 && work->both.items->length == run->length)
            run->shade |= SHADE_DASHED;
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

static bool compare_rows(const struct run_map *const inks[2], int32_t y,
                         struct tolerances tolerances, struct workspace *work,
                         struct run_map only[2], struct failure *failure)
{
    const struct map_row rows[2] = {map_row_at(inks[0], y), map_row_at(inks[1], y)};
    if (rows_are_equal(rows[0], rows[1]))
        return run_map_add_row(&only[0], (struct map_row){0}, failure) &&
               run_map_add_row(&only[1], (struct map_row){0}, failure);
    for (size_t i = 0; i < 2; i++) {
        struct search search = {inks[1 - i], y, SIMILAR_INK, tolerances.has_widths,
                                tolerances.tint_px[1 - i]};
        if (!keep_unmatched(rows[i], search, tolerances.color_reach_px, &work->recolored[i],
                            &work->spare, failure))
            return false;
        /* Which thin pen shows on a wider one of its colour is a matter of rounding. */
        if (tolerances.colors_need_both && tolerances.has_widths &&
            !keep_unmatched(row_view(&work->recolored[i]),
                            (struct search){inks[i], y, .kind = WIDER_INK}, 1, &work->recolored[i],
                            &work->spare, failure))
            return false;
        search.kind = ANY_INK;
        if ((tolerances.colors_need_both &&
             !keep_unmatched(rows[i], search, tolerances.reach_px, &work->bare[i], &work->spare,
                             failure)) ||
            (tolerances.is_scan[i] &&
             !flag_lone_runs(&work->bare[i], search, tolerances.reach_px, work, failure)))
            return false;
    }
    for (size_t i = 0; tolerances.colors_need_both && i < work->recolored[0].count; i++)
        work->recolored[0].items[i].shade = 0;
    if (tolerances.colors_need_both &&
        !(subtract(row_view(&work->recolored[0]), row_view(&work->recolored[1]), 0, NULL,
                   &work->spare, failure) &&
          subtract(row_view(&work->recolored[0]), row_view(&work->spare), 0, NULL, &work->both,
                   failure)))
        return false;
    for (size_t i = 0; i < 2; i++)
        if (!unite(row_view(&work->bare[i]),
                   row_view(tolerances.colors_need_both ? &work->both : &work->recolored[i]),
                   &work->spare, failure) ||
            !run_map_add_row(&only[i], row_view(&work->spare), failure))
            return false;
    return true;
}

bool difference_find(const struct run_map *const inks[2], struct tolerances tolerances,
                     struct run_map only[2], struct failure *failure)
{
    struct workspace work = {0};
    bool is_found = true;
    for (int32_t y = 0; is_found && y < map_height_px(inks[0]); y++)
        is_found = compare_rows(inks, y, tolerances, &work, only, failure);
    for (size_t i = 0; i < 2; i++) {
        free(work.bare[i].items);
        free(work.recolored[i].items);
    }
    free(work.spare.items);
    free(work.both.items);
    return is_found;
}

bool difference_subtract(struct run_map *map, const struct run_map *taken, double reach_px,
                         struct failure *failure)
{
    if (map->run_count == 0 || taken->run_count == 0)
        return true;
    struct run_map all = *map;
    struct row_buffer rest = {0}, spare = {0};
    *map = (struct run_map){.width_px = all.width_px, .context = all.context};
    bool is_done = true;
    for (int32_t y = 0; is_done && y < map_height_px(&all); y++)
        is_done = keep_unmatched(map_row_at(&all, y), (struct search){taken, y, .kind = ANY_INK},
                                 reach_px, &rest, &spare, failure) &&
                  run_map_add_row(map, row_view(&rest), failure);
    free(rest.items);
    free(spare.items);
    run_map_clear(&all);
    return is_done;
}

bool difference_add(struct run_map *map, const struct run_map *added, struct failure *failure)
{
    if (added->run_count == 0)
        return true;
    struct run_map own = *map;
    struct row_buffer both = {0};
    *map = (struct run_map){.width_px = own.width_px, .context = own.context};
    bool is_done = true;
    for (int32_t y = 0; is_done && y < map_height_px(&own); y++)
        is_done = unite(map_row_at(&own, y), map_row_at(added, y), &both, failure) &&
                  run_map_add_row(map, row_view(&both), failure);
    free(both.items);
    run_map_clear(&own);
    return is_done;
}
