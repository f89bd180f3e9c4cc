#include "raster/compare/negative.h"

#include "raster/compare/page_runs.h"
#include "raster/render/render.h"

#define GLANCE_DPI 25.0
#define DARK_SHARE 0.6
/* A scanner may make a large tint dark. */
#define TINTED_SHARE_MAX 0.3

enum { DARK_GRAY = 112, TINT_GRAY = 176, ROP_NEGATIVE = 0x33 };

struct glance {
    int32_t width_px, height_px;
    double tinted_px, dark_px;
    double dark_ends; /* of the rows */
};

static bool take_row(void *owner, struct map_row row, struct failure *failure)
{
    (void)failure;
    struct glance *glance = owner;
    glance->height_px++;
    for (size_t i = 0; i < row.count; i++) {
        const struct map_run run = row.runs[i];
        glance->tinted_px += rgb_to_gray(run.shade) < TINT_GRAY ? run.length : 0;
        if (rgb_to_gray(run.shade) >= DARK_GRAY)
            continue;
        glance->dark_px += run.length;
        glance->dark_ends += (run_left(run) == 0) + (run_right(run) == glance->width_px);
    }
    return true;
}

static bool glance_at(struct sheet sheet, struct glance *glance, struct failure *failure)
{
    sheet.pose = TRANSFORM_IDENTITY;
    struct placement placement;
    const struct page page = sheet_begin_page(&sheet, sheet.extent.sheet, &placement);
    glance->width_px = (int32_t)pixels_along(page.width_plu, GLANCE_DPI);
    const struct row_taker taker = {take_row, glance, .context = sheet.ink.context};
    return page_runs_render(&page, GLANCE_DPI, &taker, failure);
}

static bool is_dark(const struct glance *glance)
{
    return glance->dark_px > DARK_SHARE * glance->width_px * glance->height_px;
}

static bool is_light(const struct glance *glance)
{
    return glance->tinted_px <= TINTED_SHARE_MAX * glance->width_px * glance->height_px;
}

/* A dark fill has paper round it. */
static bool has_dark_edges(const struct glance *glance)
{
    return glance->dark_ends > DARK_SHARE * 2 * glance->height_px;
}

static bool can_invert(const struct plot *plot)
{
    return plot->is_scan && plot->images.count == 1 && plot->images.items->mask == NULL;
}

static void invert(struct plot *plot)
{
    for (size_t i = 0; i < plot->marks.count; i++)
        if (plot->marks.items[i].kind == MARK_IMAGE) {
            struct ink *ink = &plot->styles.items[plot->marks.items[i].style].ink;
            ink->rop = ROP_NEGATIVE;
            ink->image_white_is_clear = false;
        }
}

bool negatives_invert(const struct sheet sheets[2], struct plot *const plots[2],
                      bool is_negative[2], struct failure *failure)
{
    struct glance glances[2] = {0};
    for (size_t i = 0; i < 2; i++)
        if (can_invert(plots[i]) && !glance_at(sheets[i], &glances[i], failure))
            return false;
    for (size_t i = 0; i < 2; i++)
        if (!can_invert(plots[i]) && is_dark(&glances[1 - i]) &&
            !glance_at(sheets[i], &glances[i], failure))
            return false;
    const bool are_both = can_invert(plots[0]) && has_dark_edges(&glances[0]) &&
                          can_invert(plots[1]) && has_dark_edges(&glances[1]);
    for (size_t i = 0; i < 2; i++) {
        /* Against a blank sheet, a black one has changed. */
        is_negative[i] = can_invert(plots[i]) && is_dark(&glances[i]) &&
                         plots[1 - i]->marks.count > 0 && (are_both || is_light(&glances[1 - i]));
        if (is_negative[i])
            invert(plots[i]);
    }
    return true;
}
