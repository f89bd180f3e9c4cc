#include "raster/read/rtl/raster.h"

#include "raster/read/rtl/state.h"

#define RTL_DEFAULT_DPI 300
#define DPI_MAX 9600

#define ROUNDING_PX 1e-6

/* The values of ESC*r#A are made of these. */
enum { START_AT_CURSOR = 1, START_SCALED = 2 };

/* A block more than is read, so that a row that is too wide shows. */
#define SEED_MAX_PX (RASTER_SIDE_MAX + IMAGE_BLOCK_PX)
/* One row of 24-bit pixels, or one of every plane. Only what a row reaches is ever touched. */
enum { SEED_MEMORY_BYTES = 3 * SEED_MAX_PX };

bool raster_set_resolution(struct plotter *plotter, const struct escape *escape,
                           struct failure *failure)
{
    (void)failure;
    if (escape->value >= 1)
        plotter->rtl->settings.dpi = floor(lesser(escape->value, DPI_MAX));
    return true;
}

bool raster_set_source_size(struct plotter *plotter, const struct escape *escape,
                            struct failure *failure)
{
    (void)failure;
    struct raster_settings *settings = &plotter->rtl->settings;
    *(escape->name[2] == 'T' ? &settings->height_px : &settings->width_px) =
        (uint32_t)clamp(escape->value, 0, INT32_MAX);
    return true;
}

bool raster_set_destination_size(struct plotter *plotter, const struct escape *escape,
                                 struct failure *failure)
{
    (void)failure;
    struct point *size = &plotter->rtl->settings.destination_plu;
    const double decipoints = escape->value < 0.001 ? 0 : lesser(escape->value, INT32_MAX);
    *(escape->name[2] == 'H' ? &size->x : &size->y) =
        decipoints * PLU_PER_INCH / DECIPOINTS_PER_INCH;
    return true;
}

bool raster_set_presentation(struct plotter *plotter, const struct escape *escape,
                             struct failure *failure)
{
    (void)failure;
    if (escape->value == 0 || escape->value == 3)
        plotter->rtl->settings.follows_page = escape->value == 0;
    return true;
}

/* A printer has only some resolutions, and takes the next one up. */
static double resolution(const struct plotter *plotter)
{
    static const double printer_dpis[] = {75, 100, 150, 200, 300, 600, 1200};
    const double dpi = plotter->rtl->settings.dpi;
    if (plotter->dialect != DIALECT_PCL5 || plotter->prescan.laser != LASER_NONE)
        return dpi > 0 ? dpi : RTL_DEFAULT_DPI;
    for (size_t i = 0; i < COUNT_OF(printer_dpis); i++)
        if (dpi <= printer_dpis[i])
            return printer_dpis[i];
    return dpi;
}

/* From a point to the edge of the page, in a direction along an axis; may be infinite. */
static double room_plu(const struct plotter *plotter, struct point from, struct point direction)
{
    const struct point size = plotter_raster_size(plotter);
    if (direction.x != 0)
        return direction.x > 0 ? size.x - from.x : from.x;
    return direction.y > 0 ? size.y - from.y : from.y;
}

/* The size of a source pixel. One length alone keeps the shape, and none gives the largest fit. */
static struct point scaled_pixel_plu(const struct plotter *plotter, struct point across,
                                     struct point down)
{
    const struct raster_settings *settings = &plotter->rtl->settings;
    const struct point start = plotter->rtl->mode.start;
    const double width = settings->destination_plu.x / settings->width_px;
    const double height = settings->destination_plu.y / settings->height_px;
    if (width > 0 || height > 0)
        return (struct point){width > 0 ? width : height, height > 0 ? height : width};
    double side = lesser(room_plu(plotter, start, across) / settings->width_px,
                         room_plu(plotter, start, down) / settings->height_px);
    if (!(side > 0 && isfinite(side)))
        side = PLU_PER_INCH / resolution(plotter);
    return (struct point){side, side};
}

/* Sets where the first row starts, and the steps from there. */
static void place(struct plotter *plotter, bool is_at_cursor)
{
    struct raster_settings *settings = &plotter->rtl->settings;
    struct raster_mode *mode = &plotter->rtl->mode;
    /* A printer lays rows across the paper even when the page is in landscape. */
    const bool is_turned = !settings->follows_page && plotter_page_turns(plotter) % 2 == 1;
    const struct point across = is_turned ? (struct point){0, 1} : (struct point){1, 0};
    const struct point down =
        point_scale((struct point){-across.y, across.x}, settings->goes_upward ? -1 : 1);
    mode->start = plotter_cursor(plotter);
    double *margin_plu = is_turned ? &mode->start.y : &mode->start.x;
    if (is_at_cursor)
        settings->margin_plu = *margin_plu;
    *margin_plu = settings->margin_plu;

    const double side_plu = PLU_PER_INCH / resolution(plotter);
    const struct point pixel_plu = mode->is_scaled ? scaled_pixel_plu(plotter, across, down)
                                                   : (struct point){side_plu, side_plu};
    mode->look.across = point_scale(across, pixel_plu.x);
    mode->look.down = point_scale(down, pixel_plu.y);

    /* Without a width, rows are filled to the edge of the page. */
    double width_px = settings->width_px;
    if (width_px == 0 && !strip_zero_is_clear(&mode->look))
        width_px = floor(room_plu(plotter, mode->start, across) / pixel_plu.x + ROUNDING_PX);
    if (!isfinite(width_px) || (width_px > RASTER_SIDE_MAX && strip_zero_is_clear(&mode->look)))
        width_px = 0;
    mode->look.width_px = (uint32_t)clamp(width_px, 0, SEED_MAX_PX);
}

static uint32_t width_limit_px(const struct raster_settings *settings)
{
    return settings->width_px > 0 && settings->width_px < SEED_MAX_PX ? settings->width_px
                                                                      : SEED_MAX_PX;
}

static bool enter(struct plotter *plotter, uint32_t how, struct failure *failure)
{
    struct rtl *rtl = plotter->rtl;
    struct raster_mode *mode = &rtl->mode;
    struct image_layout *layout = &mode->look.layout;
    if ((mode->memory == NULL &&
         (mode->memory = allocate(SEED_MEMORY_BYTES, 1, failure)) == NULL) ||
        !texture_style(plotter, &mode->look.style, failure))
        return false;
    colors_layout(&rtl->colors, &plotter->palette, layout);
    mode->is_on = true;
    mode->is_scaled =
        (how & START_SCALED) != 0 && rtl->settings.width_px > 0 && rtl->settings.height_px > 0;
    mode->planes_shown = mode->next_plane = 0;
    mode->row = 0;
    place(plotter, (how & START_AT_CURSOR) != 0);

    const uint32_t width_px = width_limit_px(&rtl->settings);
    for (size_t i = 0; i < layout->plane_count; i++)
        mode->seeds[i] =
            (struct seed_row){.bytes = mode->memory + i * image_row_bytes(layout, width_px),
                              .size = ((size_t)width_px * layout->bits_per_pixel + 7) / 8};
    return true;
}

bool raster_start(struct plotter *plotter, const struct escape *escape, struct failure *failure)
{
    plotter->rtl->settings.margin_plu = 0;
    return enter(plotter, escape->value >= 0 && escape->value <= 3 ? (uint32_t)escape->value : 0,
                 failure);
}

bool raster_need_mode(struct plotter *plotter, struct failure *failure)
{
    /* A laser places each row with the cursor. */
    return plotter->rtl->mode.is_on ||
           enter(plotter, plotter->prescan.laser != LASER_NONE ? START_AT_CURSOR : 0, failure);
}

static struct point cursor_now(const struct raster_mode *mode)
{
    return point_add(mode->start, point_scale(mode->look.down, mode->row));
}

bool raster_set_line_path(struct plotter *plotter, const struct escape *escape,
                          struct failure *failure)
{
    (void)failure;
    struct raster_settings *settings = &plotter->rtl->settings;
    struct raster_mode *mode = &plotter->rtl->mode;
    if (escape->value != (settings->goes_upward ? 0 : 1))
        return true;
    settings->goes_upward = !settings->goes_upward;
    if (mode->is_on) {
        mode->start = point_add(mode->start, point_scale(mode->look.down, 2 * mode->row));
        mode->look.down = point_scale(mode->look.down, -1);
        mode->planes_shown = 0;
    }
    return true;
}

static double rows_left(const struct rtl *rtl)
{
    return rtl->settings.height_px > 0 ? rtl->settings.height_px - rtl->mode.row : INFINITY;
}

bool raster_is_full(const struct plotter *plotter)
{
    return rows_left(plotter->rtl) <= 0;
}

void raster_take_plane(struct raster_mode *mode, enum method method, const uint8_t *code,
                       size_t size)
{
    if (mode->next_plane < mode->look.layout.plane_count)
        seed_row_decode(&mode->seeds[mode->next_plane++], method, code, size);
}

void raster_clear_seeds(struct raster_mode *mode)
{
    for (size_t i = 0; i < mode->look.layout.plane_count; i++)
        seed_row_decode(&mode->seeds[i], METHOD_RAW, NULL, 0);
    mode->next_plane = 0;
}

/*
 * Planes count only once data has come for them. A black raster under the palette of eight pens is
 * then still an image of two colours.
 */
static bool show_planes(struct plotter *plotter, uint32_t plane_count, struct failure *failure)
{
    struct raster_mode *mode = &plotter->rtl->mode;
    if (plane_count <= mode->planes_shown)
        return true;
    struct strip_look look = mode->look;
    look.layout.plane_count = mode->planes_shown = plane_count;
    return strips_set_look(plotter, &plotter->rtl->strips, &look, failure);
}

static uint32_t pixels_in(const struct rtl *rtl, size_t byte_count, bool rounds_up)
{
    const uint32_t bits = rtl->mode.look.layout.bits_per_pixel;
    const uint32_t limit_px = width_limit_px(&rtl->settings);
    const size_t count = (8 * byte_count + (rounds_up ? bits - 1 : 0)) / bits;
    return count < limit_px ? (uint32_t)count : limit_px;
}

static bool paint_rows(struct plotter *plotter, uint32_t count, struct failure *failure)
{
    struct rtl *rtl = plotter->rtl;
    struct raster_mode *mode = &rtl->mode;
    struct strip_row row = {.corner = cursor_now(mode)};
    size_t used = 0, start = SEED_MEMORY_BYTES, end = 0;
    for (size_t i = 0; i < mode->planes_shown; i++) {
        struct seed_row *seed = &mode->seeds[i];
        row.planes[i] = seed->bytes;
        used = seed->used > used ? seed->used : used;
        start = seed->changed_start < start ? seed->changed_start : start;
        end = seed->changed_end > end ? seed->changed_end : end;
        seed_row_settle(seed);
    }
    row.used_px = pixels_in(rtl, used, true);
    if (row.used_px > RASTER_SIDE_MAX || mode->look.width_px > RASTER_SIDE_MAX)
        return fail(failure, "a raster is over %d pixels wide, which is the most that is read",
                    RASTER_SIDE_MAX);
    row.changed_start_px = pixels_in(rtl, start, false);
    row.changed_end_px = pixels_in(rtl, end, true);
    /* Going upward, a row still hangs below the cursor. */
    if (rtl->settings.goes_upward)
        row.corner = point_sub(row.corner, mode->look.down);
    mode->row += count;
    return strips_add_rows(plotter, &rtl->strips, &row, count, failure);
}

bool raster_end_row(struct plotter *plotter, uint32_t count, struct failure *failure)
{
    struct raster_mode *mode = &plotter->rtl->mode;
    const uint32_t plane_count = mode->next_plane;
    /* In delta row a plane that is left out is taken to be unchanged, as drivers mean it. */
    const enum method method = plotter->rtl->settings.method;
    const bool keeps_planes = method == METHOD_DELTA || method == METHOD_DELTA_RUNS;
    for (size_t i = plane_count; i < mode->planes_shown && !keeps_planes; i++)
        seed_row_decode(&mode->seeds[i], METHOD_RAW, NULL, 0);
    mode->next_plane = 0;
    count = (uint32_t)clamp(rows_left(plotter->rtl), 0, count);
    return count == 0 || (show_planes(plotter, plane_count > 0 ? plane_count : 1, failure) &&
                          paint_rows(plotter, count, failure));
}

static bool leave(struct plotter *plotter, bool fills_height, struct failure *failure)
{
    struct rtl *rtl = plotter->rtl;
    struct raster_mode *mode = &rtl->mode;
    if (!mode->is_on)
        return true;
    if (!plane_log_replay(plotter, failure) ||
        (mode->next_plane > 0 && !raster_end_row(plotter, 1, failure)))
        return false;
    raster_clear_seeds(mode);
    if (fills_height && rtl->settings.height_px > 0 &&
        !raster_end_row(plotter, UINT32_MAX, failure))
        return false;
    mode->is_on = false;
    plotter_set_cursor(plotter, cursor_now(mode));
    return true;
}

bool raster_leave(struct plotter *plotter, struct failure *failure)
{
    return leave(plotter, false, failure);
}

/* ESC*rC, or PCL's older ESC*rB, which keeps the method and the margin. */
bool raster_end(struct plotter *plotter, const struct escape *escape, struct failure *failure)
{
    struct raster_settings *settings = &plotter->rtl->settings;
    if (escape->name[2] == 'C') {
        settings->method = METHOD_RAW;
        settings->margin_plu = 0;
    }
    return leave(plotter, true, failure);
}
