#include "raster/read/svg/painter.h"

#include <stdlib.h>

#include "raster/read/pdf/regions.h"
#include "raster/read/svg/hidden_text.h"
#include "raster/read/svg/markup.h"
#include "raster/read/svg/painting.h"

static float points(double length_plu)
{
    return (float)(length_plu / PLU_PER_POINT);
}

static struct svg_painted painted_of(const struct svg_region *region)
{
    const struct box box = region->box, frame = box_union(box, region->frame);
    const struct transform *pose = &region->filter.to_plot;
    const double x_scale = hypot(pose->xx, pose->yx), y_scale = hypot(pose->xy, pose->yy);
    return (struct svg_painted){points(box.min.x - region->origin.x),
                                points(region->origin.y - box.max.y),
                                points(box_width(box)),
                                points(box_height(box)),
                                points(box.min.x - frame.min.x),
                                points(frame.max.y - box.max.y),
                                points(box_width(frame)),
                                points(box_height(frame)),
                                {(float)(pose->xx / x_scale), (float)(-pose->yx / x_scale)},
                                {(float)(pose->xy / y_scale), (float)(-pose->yy / y_scale)},
                                points(region->filter.deviation_plu),
                                region->has_filter,
                                region->is_loose};
}

/* All that comes before the content. It is written over once the regions have been measured. */
static bool write_table(struct svg_walk *walk, struct spool *spool)
{
    const uint32_t count = (uint32_t)walk->regions.list.count;
    bool is_written = sink_write(spool->sink, &count, sizeof count, walk->failure);
    for (uint32_t i = 0; is_written && i < count; i++) {
        const struct svg_painted painted = painted_of(&walk->regions.list.items[i]);
        is_written = sink_write(spool->sink, &painted, sizeof painted, walk->failure);
    }
    return is_written;
}

/* A blur that is then moved may reach as far on every side. */
static double overhang_plu(struct box ink, struct box source)
{
    return greater(greater(greater(source.min.x - ink.min.x, ink.max.x - source.max.x),
                           greater(source.min.y - ink.min.y, ink.max.y - source.max.y)),
                   0);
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
    if (region->has_filter && !box_is_empty(region->frame) && !is_blank)
        region->frame = box_intersection(box_grown(region->frame, overhang_plu(box, region->frame)),
                                         region->box);
    region->box = box;
    region->is_loose = false;
    if (!is_blank && box_width(region->text_box) > 0 && box_height(region->text_box) > 0)
        svg_fit_hidden_text(plot, region);
    return plot_move_image(plot, region->mark, svg_rows_to_box(box), walk->failure);
}

static bool measure(struct svg_walk *walk, struct pdf_file *file)
{
    struct pdf_process process = {0};
    bool is_measured = pdf_process_start(&process, file, (const char *const[]){"extents", NULL},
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
    return is_measured && spool_rewind(&file->spool, walk->failure) &&
           write_table(walk, &file->spool) && spool_rewind(&file->spool, walk->failure);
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
    struct pdf_file *file = is_ready ? pdf_file_create(SVG_PAINTER_NAME, walk->failure) : NULL;
    if (file != NULL &&
        spool_open(&file->spool, walk->log.context, "an SVG drawing with effects", walk->failure) &&
        write_table(walk, &file->spool) && svg_write_content(walk, file->spool.sink) &&
        spool_rewind(&file->spool, walk->failure) && (!has_loose || measure(walk, file)))
        plot->late_pixels = regions_draw_later(file, 1, &images, walk->failure);
    free(images.images.items);
    pdf_file_release(file);
    return svg_is_sound(walk);
}
