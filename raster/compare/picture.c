#include "raster/compare/picture.h"

#include <string.h>

#include "core/integer.h"
#include "raster/compare/shade.h"

#define FRAME_GAP_PLU (2 * PLU_PER_MM)
#define FRAME_WIDTH_PLU (0.35 * PLU_PER_MM)
#define HOLLOW_EDGE_PLU (0.17 * PLU_PER_MM)

/* Most pictures need only the first four, and so two bits a pixel. */
enum paint { PAINT_PAPER, PAINT_SAME, PAINT_REMOVED, PAINT_ADDED, PAINT_PALE, PAINT_BOTH };

/* One row of the image. */
struct image_row {
    uint8_t *bytes;
    uint32_t bits; /* of a pixel */
    int32_t width_px;
    int32_t left, right; /* that have been painted */
};

static void paint_span(struct image_row *row, int32_t left, int32_t right, enum paint paint)
{
    left = max32(left, 0);
    right = min32(right, row->width_px);
    if (left >= right)
        return;
    row->left = min32(row->left, left);
    row->right = max32(row->right, right);
    const uint8_t ink = (uint8_t)(paint * (row->bits == 2 ? 0x55 : 0x11));
    const size_t first = (size_t)left * row->bits, last = (size_t)right * row->bits - 1;
    uint8_t *byte = row->bytes + first / 8, inside = (uint8_t)(0xff >> first % 8);
    for (; byte < row->bytes + last / 8; byte++, inside = 0xff)
        *byte ^= (*byte ^ ink) & inside;
    inside &= (uint8_t)(0xff80 >> last % 8);
    *byte ^= (*byte ^ ink) & inside;
}

static void paint_grown(struct image_row *row, const struct run_map *map, int32_t y, int32_t reach,
                        enum paint paint)
{
    for (int32_t down = -reach; down <= reach; down++) {
        const struct map_row runs = map_row_at(map, y + down);
        for (size_t i = 0; i < runs.count; i++)
            paint_span(row, run_left(runs.runs[i]) - reach, run_right(runs.runs[i]) + reach, paint);
    }
}

static void paint_overlaps(struct image_row *row, struct map_row a, struct map_row b)
{
    for (size_t i = 0, j = 0; i < a.count && j < b.count;) {
        paint_span(row, max32(run_left(a.runs[i]), run_left(b.runs[j])),
                   min32(run_right(a.runs[i]), run_right(b.runs[j])), PAINT_BOTH);
        if (run_right(a.runs[i]) < run_right(b.runs[j]))
            i++;
        else
            j++;
    }
}

static bool is_shown(const struct picture_setup *setup, struct map_run run)
{
    return setup->shows_faint_ink || (run.shade & SHADE_FAINT) == 0;
}

static void paint_row(const struct picture_setup *setup, int32_t y, struct image_row *row)
{
    const struct map_row same = map_row_at(setup->same, y);
    for (size_t i = 0; i < same.count; i++)
        if (is_shown(setup, same.runs[i]))
            paint_span(row, run_left(same.runs[i]), run_right(same.runs[i]),
                       (same.runs[i].shade & SHADE_PALE) != 0 ? PAINT_PALE : PAINT_SAME);
    const bool is_black = setup->kind == PICTURE_BLACK;
    const int32_t edge_px = (int32_t)lround(HOLLOW_EDGE_PLU * setup->dpi / PLU_PER_INCH);
    paint_grown(row, &setup->only[0], y, is_black ? 2 * edge_px : 0, PAINT_REMOVED);
    if (is_black)
        paint_grown(row, &setup->only[0], y, edge_px, PAINT_PAPER);
    paint_grown(row, &setup->only[1], y, 0, PAINT_ADDED);
    if (!is_black && row->bits > 2)
        paint_overlaps(row, map_row_at(&setup->only[0], y), map_row_at(&setup->only[1], y));
}

static bool needs_more_paints(const struct picture_setup *setup)
{
    for (int32_t y = 0; y < map_height_px(setup->same); y++) {
        const struct map_row same = map_row_at(setup->same, y);
        const struct map_row removed = map_row_at(&setup->only[0], y);
        const struct map_row added = map_row_at(&setup->only[1], y);
        for (size_t i = 0; i < same.count; i++)
            if ((same.runs[i].shade & SHADE_PALE) != 0 && is_shown(setup, same.runs[i]))
                return true;
        for (size_t i = 0; i < removed.count; i++) {
            const size_t j = row_find(added, run_left(removed.runs[i]));
            if (j < added.count && run_left(added.runs[j]) < run_right(removed.runs[i]))
                return true;
        }
    }
    return false;
}

static bool add_rows(const struct picture_setup *setup, struct image_builder *builder,
                     struct image_row *row, struct failure *failure)
{
    int32_t left_above = row->width_px, right_above = 0;
    for (int32_t y = 0; y < map_height_px(setup->same); y++) {
        row->left = row->width_px;
        row->right = 0;
        paint_row(setup, y, row);
        if (!image_add_rows(builder, (const uint8_t *const[]){row->bytes},
                            (uint32_t)min32(row->left, left_above),
                            (uint32_t)max32(row->right, right_above), 1, failure))
            return false;
        left_above = row->left;
        right_above = row->right;
        const size_t start = (size_t)row->left * row->bits / 8;
        if (row->left < row->right)
            memset(row->bytes + start, 0, ((size_t)row->right * row->bits + 7) / 8 - start);
    }
    return true;
}

static struct image *make_image(const struct picture_setup *setup, struct failure *failure)
{
    const bool is_black = setup->kind == PICTURE_BLACK;
    const struct image_layout layout = {
        .plane_count = 1,
        .bits_per_pixel = needs_more_paints(setup) ? 4 : 2,
        .palette = {[PAINT_PAPER] = RGB_WHITE,
                    [PAINT_SAME] = SAME_RGB,
                    [PAINT_REMOVED] = is_black ? RGB_BLACK : REMOVED_RGB,
                    [PAINT_ADDED] = is_black ? RGB_BLACK : ADDED_RGB,
                    [PAINT_PALE] = PALE_RGB,
                    [PAINT_BOTH] = is_black ? RGB_BLACK : BOTH_RGB}};
    const uint32_t width_px = (uint32_t)setup->same->width_px;
    struct image_row row = {allocate(image_row_bytes(&layout, width_px), 1, failure),
                            layout.bits_per_pixel, .width_px = (int32_t)width_px};
    struct image_builder *builder =
        row.bytes != NULL ? image_builder_create(setup->same->context, failure) : NULL;
    struct image *image = builder != NULL && image_begin(builder, &layout, failure) &&
                                  add_rows(setup, builder, &row, failure)
                              ? image_finish(builder, width_px, failure)
                              : NULL;
    image_builder_free(builder);
    free(row.bytes);
    return image;
}

static bool add_image(struct plot *plot, const struct picture_setup *setup, struct failure *failure)
{
    const double pixel_plu = PLU_PER_INCH / setup->dpi;
    const struct style style = style_default();
    uint32_t index;
    if (!plot_add_style(plot, &style, &index, failure))
        return false;
    const struct placed_image placed = {
        make_image(setup, failure),
        .pixels_to_plu = {pixel_plu, 0, 0, -pixel_plu, setup->sheet.min.x, setup->sheet.max.y}};
    return placed.image != NULL && plot_add_image(plot, index, placed, failure);
}

static bool add_frame(struct plot *plot, struct box box, uint32_t rgb, struct failure *failure)
{
    struct style style = style_default();
    style.ink.rgb = rgb;
    style.stroke.width_plu = FRAME_WIDTH_PLU;
    struct path_buffer path = {0};
    uint32_t index;
    box = box_intersection(box, box_grown(plot->sheet, -FRAME_WIDTH_PLU / 2));
    const bool is_added =
        box_is_empty(box) ||
        (plot_add_style(plot, &style, &index, failure) && path_rectangle(&path, box, failure) &&
         plot_add_stroke(plot, index, path_view(&path), 0, failure));
    path_free(&path);
    return is_added;
}

bool picture_add_frames(struct plot *plot, const struct picture_setup *setup,
                        struct failure *failure)
{
    for (size_t i = 0; i < setup->places->count; i++)
        if (!add_frame(plot, box_grown(setup->places->items[i].box, FRAME_GAP_PLU),
                       setup->kind == PICTURE_BLACK ? RGB_BLACK : FRAME_RGB, failure))
            return false;
    return true;
}

struct plot *picture_of_changes(const struct picture_setup *setup, struct failure *failure)
{
    struct plot *plot = plot_create(&setup->same->context->limits, failure);
    if (plot == NULL)
        return NULL;
    plot->sheet = setup->sheet;
    const bool is_blank = setup->same->run_count + setup->places->count == 0;
    const bool is_made = setup->kind == PICTURE_FRAMES || is_blank
                             ? add_frame(plot, setup->sheet, SAME_RGB, failure)
                             : add_image(plot, setup, failure);
    if (is_made && picture_add_frames(plot, setup, failure))
        return plot;
    plot_free(plot);
    return NULL;
}
