#include "raster/read/pdf/regions.h"

#include <stdio.h>
#include <stdlib.h>

#define STAND_IN_RGB 0x808080

struct late_regions {
    struct late_pixels late;
    struct pdf_file *file;
    uint32_t page_number;
    struct regions regions;
    long drawn_dpi; /* tiles and copies ask again for the same */
};

bool regions_add_stand_in(struct builder *builder, const struct paint *paint,
                          const struct transform *to_plot, struct image_receiver *receiver,
                          uint32_t *index, struct failure *failure)
{
    const struct plot *plot = builder->plot;
    const size_t count = plot->images.count;
    struct image *stand_in =
        image_receiver_plain(receiver, STAND_IN_RGB, builder->context, failure);
    if (stand_in == NULL || !builder_image(builder, paint, stand_in, NULL, to_plot, failure))
        return false;
    *index = plot->images.count > count ? (uint32_t)count : NO_IMAGE;
    if (*index != NO_IMAGE)
        plot->images.items[count].is_stand_in = true;
    return true;
}

static struct transform over_same_area(const struct placed_image *old, const struct image *new)
{
    return transform_then(
        transform_scaling((double)image_width_px(old->image) / image_width_px(new),
                          (double)image_height_px(old->image) / image_height_px(new)),
        old->pixels_to_plu);
}

static bool replace_image(struct record_stream *stream, struct image_receiver *receiver,
                          struct placed_image *placed, struct failure *failure)
{
    struct record record;
    do {
        if (!record_stream_next(stream, &record, failure))
            return false;
    } while (record.kind == RECORD_TITLE || record.kind == RECORD_PAGE);
    if (record.kind != RECORD_IMAGE)
        return refuse_record(failure);
    struct masked_image spare;
    const bool is_taken = image_receiver_read(receiver, stream, &record, &spare, failure);
    if (is_taken && placed != NULL) {
        const struct transform to_plot = over_same_area(placed, spare.image);
        const struct placed_image drawn = {spare.image, to_plot, spare.mask, to_plot, false};
        spare = (struct masked_image){placed->image, placed->mask};
        *placed = drawn;
    }
    image_free(spare.image);
    image_free(spare.mask);
    return is_taken;
}

static bool draw(struct late_pixels *late, struct plot *plot, double dpi,
                 const struct context *context, struct failure *failure)
{
    struct late_regions *self = (struct late_regions *)late;
    const long whole_dpi = lround(clamp(dpi, 1, 1e6));
    if (whole_dpi == self->drawn_dpi)
        return true;
    char page[16], resolution[24];
    snprintf(page, sizeof page, "%u", self->page_number);
    snprintf(resolution, sizeof resolution, "%ld", whole_dpi);
    struct pdf_process process = {0};
    struct image_receiver receiver = {0};
    bool is_drawn = pdf_process_start(&process, self->file,
                                      (const char *const[]){"pixels", page, resolution, NULL},
                                      context, failure);
    process.records.has_damage = self->file->has_damage;
    for (size_t i = 0; is_drawn && i < self->regions.images.count; i++) {
        const uint32_t index = self->regions.images.items[i];
        is_drawn = replace_image(&process.records, &receiver,
                                 index != NO_IMAGE ? &plot->images.items[index] : NULL, failure);
    }
    /* Damage that only drawing shows is told with the end of the page. */
    is_drawn = is_drawn && record_stream_next(&process.records, &(struct record){0}, failure);
    self->file->has_damage = process.records.has_damage;
    image_receiver_free(&receiver);
    pdf_process_end(&process);
    self->drawn_dpi = is_drawn ? whole_dpi : 0;
    return is_drawn;
}

static void free_regions(struct late_pixels *late)
{
    struct late_regions *self = (struct late_regions *)late;
    pdf_file_release(self->file);
    free(self->regions.images.items);
    free(self);
}

struct late_pixels *regions_draw_later(struct pdf_file *file, uint32_t page_number,
                                       struct regions *regions, struct failure *failure)
{
    struct late_regions *self = allocate(1, sizeof *self, failure);
    if (self == NULL)
        return NULL;
    *self = (struct late_regions){{draw, free_regions}, file, page_number, .regions = *regions};
    *regions = (struct regions){0};
    file->user_count++;
    return &self->late;
}
