#include "filter/svg_painter/painter.h"

#include <librsvg/rsvg.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "filter/pdf_reader/record_writing.h"
#include "raster/read/svg/painting.h"

#define PART_ID "plotrip-part-%u"
#define POINTS_PER_INCH 72.0
#define CSS_PX_PER_INCH 96.0
/* A filter holds several images of its whole region. */
#define FILTERED_PIXELS_MAX 32e6
/* librsvg blurs no wider than this. */
#define DEVIATION_MAX_PX 250.0
/* A blur that would leave a frame fewer pixels than this leaves it blank in any case. */
#define BLURRED_SIDE_MIN_PX 20.0
#define SLANT_MAX 1e-4
#define SIDE_MAX_PX 4e6
/* The loose regions share this many pixels for being measured. */
#define MEASURED_PIXELS 2e7
#define MEASURED_PIXELS_MIN 2e4
#define MEASURED_PIXELS_MAX 4e6

/* Cairo takes no longer side. */
enum { PART_SIDE_MAX_PX = 32000, BAND_PIXELS = 4 << 20, BYTES_PER_PIXEL = 4 };

/*
 * librsvg gives each group that it blends an image as large as the viewport. So each part of a
 * region is an element of its own, which is painted in a viewport of its own size.
 */
struct grid {
    int width_px, height_px, band_rows;
    int left_px, top_px, more_width_px, more_height_px; /* of the frame round it */
    /* librsvg's filters work along the rows of an image. A slanted one gets an upright image. */
    int upright_width_px, upright_height_px; /* or 0 */
    cairo_matrix_t to_upright;
};

static bool is_slanted(const struct svg_painted *region)
{
    return fabsf(region->x_axis[0] * region->x_axis[1]) > (float)SLANT_MAX ||
           fabsf(region->y_axis[0] * region->y_axis[1]) > (float)SLANT_MAX;
}

/* The box round a frame whose corner is at the origin, once its filters are upright. */
static RsvgRectangle upright_box(const struct svg_painted *region, double width, double height,
                                 cairo_matrix_t *turn)
{
    *turn = (cairo_matrix_t){
        region->x_axis[0], region->x_axis[1], region->y_axis[0], region->y_axis[1], 0, 0};
    if (!is_slanted(region) || cairo_matrix_invert(turn) != CAIRO_STATUS_SUCCESS)
        cairo_matrix_init_identity(turn);
    return (RsvgRectangle){fmin(turn->xx * width, 0) + fmin(turn->xy * height, 0),
                           fmin(turn->yx * width, 0) + fmin(turn->yy * height, 0),
                           fabs(turn->xx) * width + fabs(turn->xy) * height,
                           fabs(turn->yx) * width + fabs(turn->yy) * height};
}

static void set_upright(const struct svg_painted *region, struct grid *grid)
{
    const RsvgRectangle box =
        upright_box(region, grid->width_px + grid->more_width_px,
                    grid->height_px + grid->more_height_px, &grid->to_upright);
    grid->upright_width_px = (int)fmin(ceil(box.width), PART_SIDE_MAX_PX);
    grid->upright_height_px = (int)fmin(ceil(box.height), PART_SIDE_MAX_PX);
    grid->to_upright.x0 = -box.x;
    grid->to_upright.y0 = -box.y;
}

static struct grid grid_of(const struct svg_painted *region, double dpi, double pixels_max)
{
    const double width = region->frame_width_pt, height = region->frame_height_pt;
    const bool is_whole = isfinite(pixels_max);
    const RsvgRectangle upright = upright_box(region, width, height, &(cairo_matrix_t){0});
    const double longest = fmax(fmax(width, height), fmax(upright.width, upright.height));
    const double scale =
        fmin(fmin(dpi / POINTS_PER_INCH, sqrt(pixels_max / (upright.width * upright.height))),
             fmin((is_whole ? PART_SIDE_MAX_PX : SIDE_MAX_PX) / longest,
                  fmax(DEVIATION_MAX_PX / (double)region->deviation_pt,
                       BLURRED_SIDE_MIN_PX / fmax(width, height))));
    const int width_px = (int)fmax(round(region->width_pt * scale), 1);
    struct grid grid = {width_px,
                        (int)fmax(round(region->height_pt * scale), 1),
                        is_whole ? PART_SIDE_MAX_PX
                                 : CLAMP(BAND_PIXELS / width_px, 1, PART_SIDE_MAX_PX),
                        (int)ceil(region->left_pt * scale),
                        (int)ceil(region->top_pt * scale),
                        (int)ceil((width - region->width_pt) * scale) + 1,
                        (int)ceil((height - region->height_pt) * scale) + 1,
                        .to_upright = {.xx = 1, .yy = 1}};
    if (is_slanted(region))
        set_upright(region, &grid);
    return grid;
}

/* A region that is not to be measured has no rows. `dpi` is 0 for measuring. */
static struct grid *choose_grids(const struct svg_painted *regions, uint32_t count, double dpi)
{
    uint32_t loose_count = 0;
    for (uint32_t i = 0; i < count; i++)
        loose_count += regions[i].is_loose;
    const double measured_pixels = fmin(
        fmax(MEASURED_PIXELS / fmax(loose_count, 1), MEASURED_PIXELS_MIN), MEASURED_PIXELS_MAX);
    struct grid *grids = g_malloc0_n(count, sizeof *grids);
    for (uint32_t i = 0; i < count; i++)
        if (dpi > 0)
            grids[i] =
                grid_of(&regions[i], dpi, regions[i].has_filter ? FILTERED_PIXELS_MAX : INFINITY);
        else if (regions[i].is_loose)
            grids[i] =
                grid_of(&regions[i], INFINITY, measured_pixels / (regions[i].has_filter ? 4 : 1));
    return grids;
}

static void add_parts(GString *document, uint32_t index, const struct svg_painted *region,
                      struct grid grid, uint32_t *part_count)
{
    for (int top = 0; top < grid.height_px; top += grid.band_rows)
        for (int left = 0; left < grid.width_px; left += PART_SIDE_MAX_PX) {
            cairo_matrix_t map = grid.to_upright;
            cairo_matrix_translate(&map, grid.left_px - left, grid.top_px - top);
            cairo_matrix_scale(&map, grid.width_px / (double)region->width_pt,
                               grid.height_px / (double)region->height_pt);
            cairo_matrix_translate(&map, -region->x_pt, -region->y_pt);
            g_string_append_printf(document,
                                   "<use id='" PART_ID "' href='#" SVG_REGION_ID
                                   "' transform='matrix(%.9g %.9g %.9g %.9g %.9g %.9g)'/>",
                                   (*part_count)++, index, map.xx, map.yx, map.xy, map.yy, map.x0,
                                   map.y0);
        }
}

/* From Cairo's premultiplied words to the bytes of a record, in place. */
static void put_pixels(uint32_t *pixels, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const uint32_t alpha = pixels[i] >> 24;
        uint8_t bytes[BYTES_PER_PIXEL] = {UINT8_MAX, UINT8_MAX, UINT8_MAX, (uint8_t)alpha};
        for (int part = 0; alpha > 0 && part < 3; part++)
            bytes[part] = divided_by_alpha(pixels[i] >> (16 - 8 * part) & UINT8_MAX, alpha);
        memcpy(&pixels[i], bytes, sizeof bytes);
    }
    fwrite(pixels, BYTES_PER_PIXEL, count, stdout);
}

static void put_extent(const uint32_t *pixels, struct grid grid)
{
    int left = grid.width_px, top = grid.height_px, right = 0, bottom = 0;
    for (int y = 0; y < grid.height_px; y++)
        for (int x = 0; x < grid.width_px; x++)
            if (*pixels++ != 0) {
                left = MIN(left, x);
                top = MIN(top, y);
                right = MAX(right, x + 1);
                bottom = y + 1;
            }
    const float width = (float)grid.width_px, height = (float)grid.height_px;
    const struct pdf_box shares = {(float)left / width, (float)top / height, (float)right / width,
                                   (float)bottom / height};
    put_record(RECORD_REGION, &shares, sizeof shares);
}

static bool paint_slanted(RsvgHandle *handle, const char *id, struct grid grid, cairo_t *cairo,
                          GError **error)
{
    const RsvgRectangle viewport = {0, 0, grid.upright_width_px, grid.upright_height_px};
    cairo_surface_t *upright = cairo_image_surface_create(
        CAIRO_FORMAT_ARGB32, grid.upright_width_px, grid.upright_height_px);
    cairo_t *inner = cairo_create(upright);
    const bool is_painted = rsvg_handle_render_layer(handle, inner, id, &viewport, error);
    cairo_destroy(inner);
    cairo_set_source_surface(cairo, upright, 0, 0);
    cairo_pattern_set_matrix(cairo_get_source(cairo), &grid.to_upright);
    cairo_pattern_set_filter(cairo_get_source(cairo), CAIRO_FILTER_BILINEAR);
    cairo_paint(cairo);
    cairo_surface_destroy(upright);
    return is_painted;
}

static bool paint_part(RsvgHandle *handle, uint32_t number, struct grid grid,
                       cairo_surface_t *surface, GError **error)
{
    char id[sizeof "#" PART_ID "4294967295"];
    snprintf(id, sizeof id, "#" PART_ID, number);
    const RsvgRectangle viewport = {0, 0,
                                    cairo_image_surface_get_width(surface) + grid.more_width_px,
                                    cairo_image_surface_get_height(surface) + grid.more_height_px};
    cairo_t *cairo = cairo_create(surface);
    cairo_translate(cairo, -grid.left_px, -grid.top_px);
    const bool is_painted = grid.upright_width_px > 0
                                ? paint_slanted(handle, id, grid, cairo, error)
                                : rsvg_handle_render_layer(handle, cairo, id, &viewport, error);
    cairo_destroy(cairo);
    cairo_surface_finish(surface);
    cairo_surface_destroy(surface);
    return is_painted;
}

static bool paint_region(RsvgHandle *handle, struct grid grid, bool measures, uint32_t *part_count,
                         GError **error)
{
    const struct pdf_image head = {(uint32_t)grid.width_px, (uint32_t)grid.height_px, PDF_RGB_ALPHA,
                                   .sample_bits = 8};
    if (!measures)
        put_record(RECORD_IMAGE, &head, sizeof head);
    bool is_painted = true;
    for (int top = 0; is_painted && top < grid.height_px; top += grid.band_rows) {
        const int rows = MIN(grid.band_rows, grid.height_px - top);
        const size_t count = (size_t)rows * (size_t)grid.width_px;
        uint32_t *band = g_malloc0_n(count, sizeof *band);
        for (int left = 0; is_painted && left < grid.width_px; left += PART_SIDE_MAX_PX)
            is_painted = paint_part(
                handle, (*part_count)++, grid,
                cairo_image_surface_create_for_data((uint8_t *)(band + left), CAIRO_FORMAT_ARGB32,
                                                    MIN(PART_SIDE_MAX_PX, grid.width_px - left),
                                                    rows, grid.width_px * BYTES_PER_PIXEL),
                error);
        if (is_painted && measures)
            put_extent(band, grid);
        else if (is_painted)
            put_pixels(band, count);
        g_free(band);
    }
    return is_painted;
}

/* With no base address, librsvg opens nothing that the drawing names. */
static RsvgHandle *load(GString *document, GError **error)
{
    GInputStream *stream =
        g_memory_input_stream_new_from_data(document->str, (gssize)document->len, NULL);
    RsvgHandle *handle =
        rsvg_handle_new_from_stream_sync(stream, NULL, RSVG_HANDLE_FLAG_UNLIMITED, NULL, error);
    g_object_unref(stream);
    if (handle != NULL)
        rsvg_handle_set_dpi(handle, CSS_PX_PER_INCH);
    return handle;
}

static bool paint_all(GMappedFile *input, double dpi, GError **error)
{
    const uint32_t *count = (const void *)g_mapped_file_get_contents(input);
    const struct svg_painted *regions = (const void *)(count + 1);
    const char *markup = (const char *)(regions + *count);
    GString *document = g_string_new("<svg xmlns='http://www.w3.org/2000/svg'><defs>");
    g_string_append_len(document, markup,
                        (const char *)count + g_mapped_file_get_length(input) - markup);
    g_string_append(document, "</defs>");
    struct grid *grids = choose_grids(regions, *count, dpi);
    uint32_t part_count = 0;
    for (uint32_t i = 0; i < *count; i++)
        add_parts(document, i, &regions[i], grids[i], &part_count);
    g_string_append(document, "</svg>");
    RsvgHandle *handle = load(document, error);
    g_string_free(document, TRUE);
    bool is_painted = handle != NULL;
    part_count = 0;
    for (uint32_t i = 0; is_painted && i < *count; i++)
        is_painted = paint_region(handle, grids[i], dpi == 0, &part_count, error);
    if (handle != NULL)
        g_object_unref(handle);
    g_free(grids);
    return is_painted;
}

int svg_painter_run(int argc, char **argv)
{
    if ((argc != 3 && argc != 5) || strcmp(argv[1], PDF_RECORDS_VERSION) != 0) {
        fputs("it is a part of Plotrip, which must be of the same release\n", stderr);
        return 2;
    }
    GError *error = NULL;
    GMappedFile *input = g_mapped_file_new_from_fd(STDIN_FILENO, FALSE, &error);
    if (input == NULL || !paint_all(input, argc == 5 ? strtod(argv[4], NULL) : 0, &error)) {
        fprintf(stderr, "%s\n", error != NULL ? error->message : "librsvg gave no reason");
        return 1;
    }
    g_mapped_file_unref(input);
    put_record(RECORD_END, "", 0);
    return fflush(stdout) == 0 ? 0 : 1;
}
