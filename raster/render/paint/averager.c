/*
 * The page is taken in patches. Each block of the image that a patch covers adds to its sums, by
 * how far it differs from the background, so the blank parts of a scan cost next to nothing.
 */
#include "raster/render/paint/averager.h"

#include <assert.h>
#include <stdlib.h>

/* A fine line is known by the pixels round it, so a patch has a border. */
enum { BORDER_PX = 2, ROOM_PX = PATCH_WIDTH_PX + 2 * BORDER_PX };

/* Along a side of a pixel of a slanted image. */
enum { SLANTED_SAMPLES_MAX = 32 };

enum { ROP_COPY_SOURCE = 0xcc, ROP_MERGE_SOURCE = 0x88 };

/* So little is the rounding of a size, and no reduction. */
#define STEP_SLACK 1.001

/* Red, green and blue; or, in the first, the share of the darker of two colours. */
typedef float shade __attribute__((vector_size(16), aligned(4)));

/* How a patch's pixels lie along one axis of the image, in the order of the image. */
struct spread {
    int32_t count;
    ptrdiff_t first_sum, sum_step;
    double edges[ROOM_PX + 1]; /* between them, held within the image */
};

struct averager {
    const struct paint_context *paint;
    const struct image *image;
    struct image_view *view;
    bool has_two_colors, is_flipped; /* whether the second of two is the background */
    uint32_t background;
    uint32_t mixtures[MIXTURE_COUNT];
    struct spread columns, rows; /* of the image */
    bool is_blank;
    shade sums[PATCH_HEIGHT_PX + 2 * BORDER_PX][ROOM_PX];
};

/* How many samples long a pixel is, across and down. */
static struct point pixel_in_samples(const struct transform *to_image)
{
    return (struct point){hypot(to_image->xx, to_image->yx), hypot(to_image->xy, to_image->yy)};
}

bool is_reduction(const struct transform *to_image)
{
    const struct point sides = pixel_in_samples(to_image);
    return greater(sides.x, sides.y) > STEP_SLACK;
}

bool image_is_averaged(const struct gstate *gstate, const struct placed_image *placed)
{
    const struct transform step =
        transform_inverse(transform_then(placed->pixels_to_plu, gstate->mapping->to_device));
    const uint8_t rop = gstate->ink.rop;
    return is_reduction(&step) && (rop == ROP_OVERWRITE || rop == ROP_COPY_SOURCE ||
                                   rop == ROP_MERGE_SOURCE || gstate_darkens(gstate));
}

static shade shade_of(uint32_t rgb)
{
    return (shade){(float)(rgb >> 16 & 0xff), (float)(rgb >> 8 & 0xff), (float)(rgb & 0xff), 0};
}

static uint32_t rgb_of(shade color)
{
    uint32_t rgb = 0;
    for (int i = 0; i < 3; i++)
        rgb = rgb << 8 | (uint32_t)clamp(color[i] + 0.5, 0, 255);
    return rgb;
}

void list_mixtures(const uint32_t colors[2], uint32_t mixtures[MIXTURE_COUNT])
{
    const bool is_flipped = rgb_to_gray(colors[1]) > rgb_to_gray(colors[0]);
    const shade first = shade_of(colors[is_flipped]),
                change = shade_of(colors[!is_flipped]) - first;
    for (int i = 0; i < MIXTURE_COUNT; i++)
        mixtures[i] = rgb_of(first + change * ((float)i / (MIXTURE_COUNT - 1)));
}

/* The pixels from `first` on lie at origin + pixel * step in an image of this size. */
static void spread_out(struct spread *spread, double origin, double step, double size,
                       int32_t first, int32_t count, ptrdiff_t sum_step)
{
    assert(count > 0);
    spread->count = count;
    spread->first_sum = step > 0 ? 0 : (count - 1) * sum_step;
    spread->sum_step = step > 0 ? sum_step : -sum_step;
    for (int32_t i = 0; i <= count; i++)
        spread->edges[step > 0 ? i : count - i] = clamp(origin + (first + i - 0.5) * step, 0, size);
}

/* The pixels of a spread that a block reaches. */
struct reach {
    int32_t count;
    struct overlap {
        ptrdiff_t sum;
        uint32_t first, last;        /* of the block's samples */
        float first_lack, last_lack; /* how much of each of those two lies outside the pixel */
        float weight;                /* of a whole sample in the pixel's mean */
    } overlaps[ROOM_PX];
};

static void find_reach(const struct spread *spread, uint32_t block, struct reach *reach)
{
    const double start = (double)block * IMAGE_BLOCK_PX;
    reach->count = 0;
    for (int32_t i = 0; i < spread->count && spread->edges[i] < start + IMAGE_BLOCK_PX; i++) {
        const double low = greater(spread->edges[i] - start, 0);
        const double high = lesser(spread->edges[i + 1] - start, IMAGE_BLOCK_PX);
        if (high <= low)
            continue;
        const uint32_t first = (uint32_t)low, last = (uint32_t)high - (high == (uint32_t)high);
        reach->overlaps[reach->count++] =
            (struct overlap){spread->first_sum + i * spread->sum_step,
                             first,
                             last,
                             (float)(low - first),
                             (float)(last + 1 - high),
                             (float)(1 / (spread->edges[i + 1] - spread->edges[i]))};
    }
}

static float share_of(const struct overlap *overlap, uint32_t sample)
{
    return overlap->weight * (1 - (sample == overlap->first ? overlap->first_lack : 0) -
                              (sample == overlap->last ? overlap->last_lack : 0));
}

/* Adds a row of a block's width, as differences from the background, to a row of pixels. */
static void add_row(shade *sums, const struct reach *across, const shade *row)
{
    for (const struct overlap *at = across->overlaps; at < across->overlaps + across->count; at++) {
        shade sum = -row[at->first] * at->first_lack - row[at->last] * at->last_lack;
        for (uint32_t x = at->first; x <= at->last; x++)
            sum += row[x];
        sums[at->sum] += sum * at->weight;
    }
}

static void add_bits(struct averager *averager, const uint64_t *bits, const struct reach *across,
                     const struct reach *down)
{
    for (const struct overlap *at = down->overlaps; at < down->overlaps + down->count; at++) {
        uint64_t any = 0;
        for (uint32_t y = at->first; y <= at->last; y++)
            any |= bits[y];
        if (any == 0)
            continue;
        shade row[IMAGE_BLOCK_PX] = {{0}};
        for (uint32_t y = at->first; y <= at->last; y++) {
            const float share = share_of(at, y);
            for (uint64_t rest = bits[y]; rest != 0; rest &= rest - 1)
                row[IMAGE_BLOCK_PX - 1 - __builtin_ctzll(rest)][0] += share;
        }
        add_row(&averager->sums[0][0] + at->sum, across, row);
    }
}

static void add_colors(struct averager *averager, const uint32_t *rgb, const struct reach *across,
                       const struct reach *down)
{
    const shade background = shade_of(averager->background);
    const uint32_t first = across->overlaps[0].first,
                   last = across->overlaps[across->count - 1].last;
    for (const struct overlap *at = down->overlaps; at < down->overlaps + down->count; at++) {
        shade row[IMAGE_BLOCK_PX] = {{0}};
        for (size_t y = at->first; y <= at->last; y++) {
            const float share = share_of(at, (uint32_t)y);
            for (uint32_t x = first; x <= last; x++)
                row[x] += (shade_of(rgb[y * IMAGE_BLOCK_PX + x]) - background) * share;
        }
        add_row(&averager->sums[0][0] + at->sum, across, row);
    }
}

static void begin_sums(struct averager *averager)
{
    if (averager->is_blank)
        memset(averager->sums, 0, sizeof averager->sums);
    averager->is_blank = false;
}

static bool add_block(struct averager *averager, uint32_t column, uint32_t row,
                      const struct reach *down, struct failure *failure)
{
    struct canvas *canvas = averager->paint->surface.canvas;
    uint32_t rgb[IMAGE_BLOCK_AREA];
    canvas->work += WORK_OF_ITEM;
    if (image_block_is_plain(averager->image, column, row, rgb) && rgb[0] == averager->background)
        return true;
    struct reach across;
    find_reach(&averager->columns, column, &across);
    if (across.count == 0)
        return true;
    begin_sums(averager);
    canvas->work += (uint64_t)2 * WORK_OF_BLOCK;
    if (averager->has_two_colors) {
        uint64_t bits[IMAGE_BLOCK_PX];
        if (!image_read_block_bits(averager->image, column, row, bits, failure))
            return false;
        for (size_t y = 0; y < IMAGE_BLOCK_PX; y++)
            bits[y] ^= averager->is_flipped ? UINT64_MAX : 0;
        add_bits(averager, bits, &across, down);
        return true;
    }
    if (!image_read_block(averager->image, column, row, rgb, failure))
        return false;
    add_colors(averager, rgb, &across, down);
    return true;
}

static bool add_blocks(struct averager *averager, struct failure *failure)
{
    const struct spread *columns = &averager->columns, *rows = &averager->rows;
    averager->is_blank = true;
    for (uint32_t row = (uint32_t)(rows->edges[0] / IMAGE_BLOCK_PX);
         (double)row * IMAGE_BLOCK_PX < rows->edges[rows->count]; row++) {
        struct reach down;
        find_reach(rows, row, &down);
        for (uint32_t column = (uint32_t)(columns->edges[0] / IMAGE_BLOCK_PX);
             (double)column * IMAGE_BLOCK_PX < columns->edges[columns->count]; column++)
            if (!add_block(averager, column, row, &down, failure))
                return false;
    }
    return true;
}

/* The mean of a grid of points in one pixel, no further apart than the samples are. */
static bool add_slanted_pixel(struct averager *averager, struct point centre, struct point counts,
                              shade *sum, struct failure *failure)
{
    const struct transform *to_image = &averager->view->to_image;
    const struct point across = {to_image->xx / counts.x, to_image->yx / counts.x};
    const struct point down = {to_image->xy / counts.y, to_image->yy / counts.y};
    const shade background = shade_of(averager->background);
    struct point start = point_sub(centre, point_add(point_scale(across, (counts.x - 1) / 2),
                                                     point_scale(down, (counts.y - 1) / 2)));
    const shade whole = {1};
    shade total = {0};
    for (int32_t row = 0; row < (int32_t)counts.y; row++, start = point_add(start, down)) {
        struct point place = start;
        for (int32_t i = 0; i < (int32_t)counts.x; i++, place = point_add(place, across)) {
            uint32_t rgb;
            if (!view_sample(averager->view, place, &rgb, failure))
                return false;
            if (rgb != averager->background)
                total += averager->has_two_colors ? whole : shade_of(rgb) - background;
        }
    }
    *sum = total / (float)(counts.x * counts.y);
    return true;
}

/* `cell` is part of `room`, the patch with its border. */
static bool add_slanted_cell(struct averager *averager, struct pixel_box room,
                             struct pixel_box cell, struct point counts, struct failure *failure)
{
    const struct image_view *view = averager->view;
    uint32_t rgb;
    if (view_is_plain(view, cell, &rgb) && rgb == averager->background)
        return true;
    begin_sums(averager);
    averager->paint->surface.canvas->work += (uint64_t)(cell.right - cell.left) *
                                             (uint64_t)(cell.bottom - cell.top) *
                                             (uint64_t)(counts.x * counts.y) * 2 * WORK_OF_SAMPLE;
    for (int32_t y = cell.top; y < cell.bottom; y++)
        for (int32_t x = cell.left; x < cell.right; x++) {
            const struct point centre = view_place(view, x, y);
            if (view_covers(view, centre) &&
                !add_slanted_pixel(averager, centre, counts,
                                   &averager->sums[y - room.top][x - room.left], failure))
                return false;
        }
    return paint_keeps_going(averager->paint, failure);
}

/* It goes by cells that are small enough for the view to keep all their blocks. */
static bool add_slanted(struct averager *averager, struct pixel_box room, struct failure *failure)
{
    const struct point sides = pixel_in_samples(&averager->view->to_image);
    const struct point counts = {clamp(ceil(sides.x), 1, SLANTED_SAMPLES_MAX),
                                 clamp(ceil(sides.y), 1, SLANTED_SAMPLES_MAX)};
    const int32_t cell_px =
        (int32_t)clamp(2 * IMAGE_BLOCK_PX / greater(sides.x, sides.y), 1, ROOM_PX);
    averager->is_blank = true;
    for (int32_t top = room.top; top < room.bottom; top += cell_px)
        for (int32_t left = room.left; left < room.right; left += cell_px) {
            const struct pixel_box cell = {left, top, left + cell_px, top + cell_px};
            if (!add_slanted_cell(averager, room, pixel_box_intersection(cell, room), counts,
                                  failure))
                return false;
        }
    return true;
}

/* Whether a pixel is the crest of a line with blank paper on both sides, that goes on both ways. */
static bool is_on_line(const shade *at, ptrdiff_t across, ptrdiff_t along)
{
    const float depth = at[0][0];
    if (depth < at[-across][0] || depth <= at[across][0] ||
        4 * (at[-2 * across][0] + at[2 * across][0]) > depth)
        return false;
    const shade *before = at - along, *after = at + along;
    return 2 * (before[-across][0] + before[0][0] + before[across][0]) > depth &&
           2 * (after[-across][0] + after[0][0] + after[across][0]) > depth;
}

static uint32_t color_at(const struct averager *averager, const shade *sum)
{
    if (!averager->has_two_colors)
        return rgb_of(*sum + shade_of(averager->background));
    const float share = (*sum)[0];
    if (share < 1e-4F)
        return averager->background;
    /* A halftone would break up a fine line, so there it is made solid. */
    if (averager->paint->color_map->is_halftoned &&
        (is_on_line(sum, 1, ROOM_PX) || is_on_line(sum, ROOM_PX, 1)))
        return averager->mixtures[MIXTURE_COUNT - 1];
    return averager->mixtures[min32(max32((int32_t)(share * (MIXTURE_COUNT - 1) + 0.5F), 1),
                                    MIXTURE_COUNT - 1)];
}

static void list_row(const struct averager *averager, int32_t row, int32_t count, uint32_t *rgb)
{
    const shade *sums = averager->sums[row + BORDER_PX] + BORDER_PX;
    for (int32_t i = 0; i < count; i++)
        rgb[i] = averager->is_blank ? averager->background : color_at(averager, sums + i);
    averager->paint->surface.canvas->work += (uint64_t)count * WORK_OF_SAMPLE;
}

static void ink_patch(const struct averager *averager, struct pixel_box patch)
{
    const struct paint_context *paint = averager->paint;
    if (averager->is_blank && ink_plain_source(paint, patch, averager->background))
        return;
    uint32_t source[PATCH_WIDTH_PX];
    for (int32_t y = patch.top; y < patch.bottom; y++) {
        list_row(averager, y - patch.top, patch.right - patch.left, source);
        ink_source_row(paint, (struct span){y, patch.left, patch.right}, source);
    }
}

static bool add_up(struct averager *averager, struct pixel_box patch, struct failure *failure)
{
    const struct transform *to_image = &averager->view->to_image;
    const struct pixel_box room = {patch.left - BORDER_PX, patch.top - BORDER_PX,
                                   patch.right + BORDER_PX, patch.bottom + BORDER_PX};
    if (!transform_keeps_boxes(to_image))
        return add_slanted(averager, room, failure);
    const bool is_turned = to_image->xx == 0;
    const double width = image_width_px(averager->image), height = image_height_px(averager->image);
    spread_out(is_turned ? &averager->rows : &averager->columns,
               is_turned ? to_image->dy : to_image->dx, to_image->xx + to_image->yx,
               is_turned ? height : width, room.left, room.right - room.left, 1);
    spread_out(is_turned ? &averager->columns : &averager->rows,
               is_turned ? to_image->dx : to_image->dy, to_image->xy + to_image->yy,
               is_turned ? width : height, room.top, room.bottom - room.top, ROOM_PX);
    return add_blocks(averager, failure);
}

struct averager *averager_create(struct image_view *view, bool is_mask, struct failure *failure)
{
    struct averager *averager = malloc(sizeof *averager);
    if (averager == NULL) {
        fail_memory(failure);
        return NULL;
    }
    const uint32_t *palette;
    averager->paint = view->paint;
    averager->image = view->image;
    averager->view = view;
    averager->has_two_colors = image_palette(view->image, &palette) == 2;
    averager->background = is_mask ? RGB_BLACK : RGB_WHITE;
    if (averager->has_two_colors) {
        uint32_t mixtures[MIXTURE_COUNT];
        list_mixtures(palette, mixtures);
        for (size_t i = 0; i < MIXTURE_COUNT; i++)
            averager->mixtures[i] = mixtures[is_mask ? MIXTURE_COUNT - 1 - i : i];
        averager->is_flipped = (rgb_to_gray(palette[1]) > rgb_to_gray(palette[0])) != is_mask;
        averager->background = averager->mixtures[0];
    }
    return averager;
}

bool averager_read(struct averager *averager, struct pixel_box box, struct patch *patch,
                   struct failure *failure)
{
    if (!add_up(averager, box, failure))
        return false;
    patch->is_plain = false;
    if (averager->is_blank)
        patch_make_plain(patch, averager->background);
    for (int32_t row = 0; !averager->is_blank && row < box.bottom - box.top; row++)
        list_row(averager, row, box.right - box.left, patch->rgb[row]);
    return true;
}

bool paint_averaged_image(const struct paint_context *paint, const struct placed_image *placed,
                          struct pixel_box box, struct failure *failure)
{
    struct image_view view = image_view_of(paint, placed->image, &placed->pixels_to_plu);
    struct averager *averager = averager_create(&view, false, failure);
    bool is_painted = averager != NULL;
    for (int32_t top = box.top; is_painted && top < box.bottom; top += PATCH_HEIGHT_PX)
        for (int32_t left = box.left; is_painted && left < box.right; left += PATCH_WIDTH_PX) {
            const struct pixel_box patch = patch_box_at(left, top, box);
            is_painted = add_up(averager, patch, failure);
            if (is_painted)
                ink_patch(averager, patch);
        }
    free(averager);
    image_view_free(&view);
    return is_painted;
}
