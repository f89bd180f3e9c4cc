#include "raster/compare/overlay.h"

#include "core/integer.h"
#include "raster/compare/shade.h"

enum { RUNS_MAX = 200000 };

bool overlay_suits(const struct plot *plot, const struct picture_setup *setup)
{
    for (size_t i = 0; i < plot->styles.count; i++) {
        const struct style *style = &plot->styles.items[i];
        if (style->ink.pattern != NO_PATTERN || style->ink.rop != ROP_OVERWRITE)
            return false;
    }
    return plot->images.count == 0 && plot->late_pixels == NULL &&
           setup->only[0].run_count + setup->only[1].run_count <= RUNS_MAX;
}

static void make_gray(struct plot *plot)
{
    for (size_t i = 0; i < plot->styles.count; i++) {
        struct ink *ink = &plot->styles.items[i].ink;
        const uint32_t rgb = ink_tinted_rgb(ink);
        if (rgb == RGB_WHITE)
            continue;
        ink->rgb = rgb_to_gray(rgb) >= PALE_GRAY ? PALE_RGB : SAME_RGB;
        ink->tint_percent = 100;
    }
}

/* Adds the parts of a run that the row has too. */
static bool add_run(struct path_buffer *path, const struct picture_setup *setup, struct map_run run,
                    struct map_row row, int32_t y, struct failure *failure)
{
    const double pixel_plu = PLU_PER_INCH / setup->dpi;
    const struct transform to_plu = {pixel_plu,         0, 0, -pixel_plu, setup->sheet.min.x,
                                     setup->sheet.max.y};
    for (size_t i = row_find(row, run_left(run));
         i < row.count && run_left(row.runs[i]) < run_right(run); i++) {
        const struct box box = {{max32(run_left(run), run_left(row.runs[i])), y},
                                {min32(run_right(run), run_right(row.runs[i])), y + 1}};
        if (!path_rectangle(path, transform_box(&to_plu, box), failure))
            return false;
    }
    return true;
}

/* What both maps have. It is one area, so that a viewer shows no seams between the rows. */
static bool add_area(struct plot *plot, const struct picture_setup *setup,
                     const struct run_map *map, const struct run_map *within, uint32_t rgb,
                     struct failure *failure)
{
    struct path_buffer path = {0};
    bool is_added = true;
    for (int32_t y = 0; is_added && y < map_height_px(map); y++) {
        const struct map_row row = map_row_at(map, y);
        for (size_t i = 0; is_added && i < row.count; i++)
            is_added = add_run(&path, setup, row.runs[i], map_row_at(within, y), y, failure);
    }
    struct style style = style_default();
    style.ink.rgb = rgb;
    uint32_t index;
    is_added = is_added &&
               (path.verbs.count == 0 || (plot_add_style(plot, &style, &index, failure) &&
                                          plot_add_fill(plot, index, path_view(&path), failure)));
    path_free(&path);
    return is_added;
}

bool overlay_apply(struct plot *plot, const struct picture_setup *setup, struct failure *failure)
{
    const struct run_map *removed = &setup->only[0], *added = &setup->only[1];
    make_gray(plot);
    plot->sheet = setup->sheet;
    plot->is_document = false;
    return add_area(plot, setup, removed, removed, REMOVED_RGB, failure) &&
           add_area(plot, setup, added, added, ADDED_RGB, failure) &&
           add_area(plot, setup, added, removed, BOTH_RGB, failure) &&
           picture_add_frames(plot, setup, failure);
}
