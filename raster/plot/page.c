#include "raster/plot/page.h"

struct placement *page_transform(struct page *page, struct transform transform,
                                 struct failure *failure)
{
    struct placement *moved = allocate(page->placement_count, sizeof *moved, failure);
    if (moved == NULL)
        return NULL;
    for (size_t i = 0; i < page->placement_count; i++) {
        moved[i] = page->placements[i];
        moved[i].plot_to_page = transform_then(moved[i].plot_to_page, transform);
        moved[i].clip = transform_box(&transform, moved[i].clip);
    }
    page->placements = moved;
    return moved;
}

bool page_draw_late_pixels(const struct page *page, double dpi, const struct context *context,
                           struct failure *failure)
{
    for (size_t i = 0; i < page->placement_count; i++) {
        const struct placement *placement = &page->placements[i];
        struct late_pixels *late = placement->plot->late_pixels;
        if (late != NULL &&
            !late->draw(late, (struct plot *)placement->plot,
                        dpi * transform_scale(&placement->plot_to_page), context, failure))
            return false;
    }
    return true;
}
