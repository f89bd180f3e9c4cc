#include "raster/read/svg/painter.h"

#include <stdlib.h>

#include "raster/read/pdf/regions.h"
#include "raster/read/svg/markup.h"
#include "raster/read/svg/painting.h"

/* NULL after a failure. */
static struct pdf_file *write_painting(struct svg_walk *walk)
{
    struct failure *failure = walk->failure;
    struct pdf_file *file = pdf_file_create(SVG_PAINTER_NAME, failure);
    if (file != NULL &&
        spool_open(&file->spool, walk->log.context, "an SVG drawing with effects", failure) &&
        svg_write_painting(walk, file->spool.sink) && spool_rewind(&file->spool, failure))
        return file;
    pdf_file_release(file);
    return NULL;
}

static struct point turned_vector(const struct transform *transform, struct point vector)
{
    return point_sub(transform_point(transform, vector),
                     transform_point(transform, (struct point){0, 0}));
}

/* So that a search finds the text where it shows. Vertical text goes down the page. */
static void fit_text(struct plot *plot, const struct svg_region *region)
{
    const struct box from = region->text_box, to = region->box;
    const bool turns = box_width(from) > box_height(from) && box_height(to) > box_width(to);
    const struct transform map = transform_then(
        transform_then(transform_inverse(svg_unit_to_box(from)),
                       turns ? (struct transform){0, 1, -1, 0, 0, 1} : TRANSFORM_IDENTITY),
        svg_unit_to_box(to));
    for (size_t i = 0; i < region->run_count; i++) {
        struct text_run *run = &plot->text_runs.items[region->first_run + i];
        const struct point across = turned_vector(&map, run->across);
        run->origin = transform_point(&map, run->origin);
        run->across = point_scale(across, 1 / point_length(across));
        run->up = turned_vector(&map, run->up);
        for (uint32_t n = 0; n < run->character_count; n++) {
            struct text_character *character = &plot->characters.items[run->first_character + n];
            const struct point at =
                turned_vector(&map, (struct point){character->x_plu, character->y_plu});
            *character = (struct text_character){
                (float)at.x, (float)at.y, (float)(character->advance_plu * point_length(across))};
        }
    }
}

/* A blank region keeps a corner of its box, or of the sheet if it meets that. */
static bool take_extent(struct svg_walk *walk, struct svg_region *region, struct pdf_box shares)
{
    struct plot *plot = walk->builder.plot;
    const struct transform to_box = svg_unit_to_box(region->box);
    struct box box = {transform_point(&to_box, (struct point){clamp(shares.left, 0, 1),
                                                              1 - clamp(shares.bottom, 0, 1)}),
                      transform_point(&to_box, (struct point){clamp(shares.right, 0, 1),
                                                              1 - clamp(shares.top, 0, 1)})};
    const bool is_blank = !(box_width(box) > 0 && box_height(box) > 0);
    if (is_blank) {
        box = box_overlaps(region->box, plot->sheet) ? box_intersection(region->box, plot->sheet)
                                                     : region->box;
        box.max = point_add(box.min, (struct point){1, 1});
    }
    region->box = box = box_union(box, region->source);
    region->is_loose = false;
    if (!is_blank && box_width(region->text_box) > 0 && box_height(region->text_box) > 0)
        fit_text(plot, region);
    return plot_move_image(plot, region->mark, svg_rows_to_box(box), walk->failure);
}

static bool measure(struct svg_walk *walk)
{
    struct pdf_file *file = write_painting(walk);
    struct pdf_process process = {0};
    bool is_measured =
        file != NULL && pdf_process_start(&process, file, (const char *const[]){"extents", NULL},
                                          walk->log.context, walk->failure);
    for (size_t i = 0; is_measured && i < walk->regions.list.count; i++) {
        struct svg_region *region = &walk->regions.list.items[i];
        struct record record;
        struct pdf_box shares;
        is_measured =
            !region->is_loose || (record_stream_next(&process.records, &record, walk->failure) &&
                                  record_copy(&record, &shares, sizeof shares, walk->failure) &&
                                  take_extent(walk, region, shares));
    }
    pdf_process_end(&process);
    pdf_file_release(file);
    return is_measured;
}

bool svg_paint_later(struct svg_walk *walk)
{
    const struct svg_regions *regions = &walk->regions;
    struct plot *plot = walk->builder.plot;
    struct regions images = {0};
    bool has_loose = false, is_ready = regions->list.count > 0;
    for (size_t i = 0; is_ready && i < regions->list.count; i++) {
        const struct svg_region *region = &regions->list.items[i];
        has_loose |= region->is_loose;
        is_ready = array_push(images.images, (uint32_t)plot->marks.items[region->mark].detail,
                              walk->failure);
    }
    struct pdf_file *file = is_ready && (!has_loose || measure(walk)) ? write_painting(walk) : NULL;
    if (file != NULL)
        plot->late_pixels = regions_draw_later(file, 1, &images, walk->failure);
    free(images.images.items);
    pdf_file_release(file);
    return svg_is_sound(walk);
}
