#include "raster/render/scene.h"

#include <stdlib.h>

#include "raster/render/paint/sampler.h"

static struct transform page_to_device(const struct page *page,
                                       const struct render_settings *settings, int32_t sampling)
{
    const double across = settings->dpi_x * sampling / PLU_PER_INCH;
    const double down = settings->dpi_y * sampling / PLU_PER_INCH;
    return (struct transform){across,
                              0,
                              0,
                              -down,
                              -0.5 - (double)settings->left_px * sampling,
                              page->height_plu * down - 0.5 - (double)settings->top_px * sampling};
}

static uint8_t screen_phase(double origin_px)
{
    return (uint8_t)((uint32_t)nearest_pixel(llrint(fmod(origin_px, SCREEN_SIDE_PX) * SUBPIXELS)) %
                     SCREEN_SIDE_PX);
}

static struct plot_mapping mapping_of(const struct scene *scene, const struct page *page,
                                      const struct placement *placement,
                                      const struct transform *device, int32_t sampling)
{
    const struct transform to_device = transform_then(placement->plot_to_page, *device);
    const double page_scale = transform_scale(&placement->plot_to_page);
    return (struct plot_mapping){
        .plot = placement->plot,
        .to_device = to_device,
        .to_plot = transform_inverse(to_device),
        .scale = {fabs(to_device.xx + to_device.xy), fabs(to_device.yx + to_device.yy)},
        .min_width_plu = page_min_width_plu(page, placement->plot) / page_scale,
        .page_scale = page_scale,
        .sampling = sampling,
        .clip =
            pixel_box_intersection(scene->box, pixels_in(transform_box(device, placement->clip))),
        .screen_origin = {screen_phase(to_device.dx), screen_phase(to_device.dy)},
    };
}

/* Only colours that reach the page count, so each gstate is noted with its first item. */
static bool choose_brushes(struct scene *scene, const struct tone *tone, struct failure *failure)
{
    bool *is_noted = allocate(scene->gstates.count, sizeof *is_noted, failure);
    if (is_noted == NULL)
        return false;
    for (size_t i = 0; i < scene->items.count; i++) {
        const struct item *item = &scene->items.items[i];
        const struct gstate *gstate = &scene->gstates.items[item->gstate];
        const struct plot *plot = gstate->mapping->plot;
        if (item->kind == ITEM_IMAGE) {
            image_note_colors(gstate, mark_image(plot, item_mark(scene, item)), &scene->color_map);
        } else if (!is_noted[item->gstate]) {
            gstate_note_colors(gstate, &scene->color_map);
            is_noted[item->gstate] = true;
        }
    }
    free(is_noted);
    if (scene->is_negative)
        color_map_note(&scene->color_map, &INVERTING_INK, RGB_BLACK, RGB_BLACK);
    if (tone->paper == PAPER_COLORED)
        color_map_note_any_color(&scene->color_map,
                                 tone->paper_rgb != (tone->paper_rgb & 0xff) * 0x010101);
    color_map_choose_format(&scene->color_map);
    for (size_t i = 0; i < scene->gstates.count; i++)
        gstate_load(&scene->gstates.items[i], &scene->color_map);
    return true;
}

bool scene_build(struct scene *scene, const struct page *page,
                 const struct render_settings *settings, int32_t sampling, struct failure *failure)
{
    static const enum halftoning halftonings[] = {[COLOR_MONO] = HALFTONE_MONO,
                                                  [COLOR_GRAY] = HALFTONE_NONE,
                                                  [COLOR_RGB] = HALFTONE_NONE,
                                                  [COLOR_PRIMARIES] = HALFTONE_INKS};
    *scene = (struct scene){
        .box = {0, 0, (int32_t)settings->width_px * sampling,
                (int32_t)settings->height_px * sampling},
        .band_way = settings->band_way,
        .line_algorithm = settings->line_algorithm,
        .curve_algorithm = settings->curve_algorithm,
        .context = settings->context,
        .budget = page->budget,
        .is_negative = settings->tone.is_negative,
        .arcs_are_chords = settings->arcs_are_chords,
        .mappings = allocate(page->placement_count, sizeof *scene->mappings, failure),
    };
    if (scene->mappings == NULL)
        return false;
    color_map_start(&scene->color_map, settings->color == COLOR_MONO, settings->color == COLOR_GRAY,
                    &settings->tone);
    const struct transform device = page_to_device(page, settings, sampling);
    for (size_t i = 0; i < page->placement_count; i++) {
        struct plot_mapping *mapping = &scene->mappings[i];
        *mapping = mapping_of(scene, page, &page->placements[i], &device, sampling);
        mapping->shape_sprites =
            allocate(mapping->plot->paths.shapes.count, sizeof *mapping->shape_sprites, failure);
        if (mapping->shape_sprites == NULL)
            return false;
        scene->mapping_count++;
        if (!scene_clips_add_plot(&scene->clips, mapping, failure) ||
            !scene_add_placement(scene, mapping, halftonings[settings->color], failure))
            return false;
    }
    return choose_brushes(scene, &settings->tone, failure);
}

void scene_free(struct scene *scene)
{
    for (size_t i = 0; i < scene->mapping_count; i++)
        free(scene->mappings[i].shape_sprites);
    free(scene->mappings);
    free(scene->gstates.items);
    free(scene->items.items);
    free(scene->hairlines.items);
    free(scene->long_bars.items);
    free(scene->slices.items);
    glyph_sprites_free(&scene->sprites);
    scene_clips_free(&scene->clips);
    path_free(&scene->traced);
    bins_free(&scene->bins);
}
