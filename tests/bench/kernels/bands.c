/* Hairlines listed in bands of runs with each --line-algorithm, on one thread. */
#include "core/integer.h"
#include "raster/render/render.h"
#include "tests/bench/kernels/bench.h"
#include "tests/support/testing.h"

enum { PAGE_PX = 16384, ROWS_IN_A_SET = 300000, LINES_MAX = 6000 };

/* Slopes are dy / dx in hundredths. */
struct line_set {
    const char *name;
    int32_t length_px;
    int32_t least_slope, most_slope;
    int32_t period_px; /* 0 for whatever the slope gives */
};

struct checking_writer {
    struct writer writer;
    uint64_t *checksum; /* NULL while the clock runs */
};

static bool begin_page(struct writer *writer, const struct raster *raster, struct failure *failure)
{
    (void)writer, (void)raster, (void)failure;
    return true;
}

static bool encode_band(const struct writer *writer, const struct band *band,
                        struct buffer *scratch, struct buffer *encoded, struct failure *failure)
{
    (void)scratch, (void)encoded, (void)failure;
    uint64_t *checksum = ((const struct checking_writer *)writer)->checksum;
    for (uint32_t row = 0; checksum != NULL && row < band->row_count; row++)
        for (size_t i = 0; i < PAGE_PX / 8; i++)
            *checksum = *checksum * 31 + band_row(band, row)[i];
    return true;
}

static bool encode_runs(const struct writer *writer, const struct run_band *band,
                        struct buffer *scratch, struct buffer *encoded, struct failure *failure)
{
    (void)scratch, (void)encoded, (void)failure;
    uint64_t *checksum = ((const struct checking_writer *)writer)->checksum;
    for (struct run_row row; checksum != NULL && run_scan_next(band->scan, &row);)
        for (const struct ink_run *run = row.runs; run < row.runs + row.run_count; run++)
            *checksum =
                ((*checksum * 31 + row.row) * 31 + (uint64_t)run->left) * 31 + (uint64_t)run->right;
    return true;
}

static bool write_band(struct writer *writer, const struct buffer *encoded, struct failure *failure)
{
    (void)writer, (void)encoded, (void)failure;
    return true;
}

static bool end_page(struct writer *writer, bool is_complete, struct failure *failure)
{
    (void)writer, (void)is_complete, (void)failure;
    return true;
}

/* A plotter unit is a pixel. */
static void render(const struct plot *plot, size_t algorithm, struct checking_writer out)
{
    const struct placement placement = {plot, TRANSFORM_IDENTITY, .clip = BOX_EVERYTHING};
    const struct page page = {PAGE_PX, PAGE_PX, &placement, 1, 0, NULL};
    const struct render_settings settings = {.dpi_x = PLU_PER_INCH,
                                             .dpi_y = PLU_PER_INCH,
                                             .width_px = PAGE_PX,
                                             .height_px = PAGE_PX,
                                             .color = COLOR_MONO,
                                             .context = context_with_threads(1),
                                             .band_way = BANDS_AS_RUNS,
                                             .line_algorithm = (enum line_algorithm)algorithm};
    struct failure failure = {0};
    out.writer = (struct writer){.begin_page = begin_page,
                                 .encode_band = encode_band,
                                 .encode_runs = encode_runs,
                                 .write_band = write_band,
                                 .end_page = end_page};
    require(render_page(&page, &settings, &out.writer, &failure), failure.message);
}

static uint64_t paint(const void *plot, size_t rival)
{
    render(plot, rival, (struct checking_writer){.checksum = NULL});
    return 0;
}

static struct point random_extent(const void *context, uint64_t *seed)
{
    const struct line_set *set = context;
    const int64_t major = set->period_px != 0 ? set->period_px : set->length_px;
    const double repeats = (double)set->length_px / (double)major;
    const bool is_steep = set->least_slope >= 100;
    const int64_t least = is_steep ? major * 100 / set->most_slope : major * set->least_slope / 100;
    const int64_t most = is_steep ? major * 100 / set->least_slope : major * set->most_slope / 100;
    const double minor = repeats * (double)random_between(seed, max64(least, 1), most);
    return is_steep ? (struct point){minor, set->length_px} : (struct point){set->length_px, minor};
}

/* Lines that rise and fall in turn, at random places. Sets `runs` to the number of their runs. */
static struct plot *draw_lines(struct point (*extent_of)(const void *set, uint64_t *seed),
                               const void *set, double *runs)
{
    const struct limits limits = limits_default();
    const struct style hairline = style_default();
    struct failure failure = {0};
    uint32_t style = 0;
    uint64_t seed = 1;
    struct plot *plot = plot_create(&limits, &failure);
    *runs = 0;
    require(plot != NULL && plot_add_style(plot, &hairline, &style, &failure), failure.message);
    for (int line = 0; line < LINES_MAX && *runs < ROWS_IN_A_SET; line++) {
        static const uint8_t verbs[] = {PATH_MOVE, PATH_LINE};
        const struct point extent = extent_of(set, &seed);
        const double x = 0.5 + (double)random_between(&seed, 0, PAGE_PX - 1 - (int)extent.x);
        const double y = 0.5 + (double)random_between(&seed, 0, PAGE_PX - 1 - (int)extent.y);
        const struct point ends[] = {{x, y + line % 2 * extent.y},
                                     {x + extent.x, y + (1 - line % 2) * extent.y}};
        require(plot_add_stroke(plot, style, (struct path){verbs, ends, 2, 2}, 0, &failure),
                failure.message);
        *runs += extent.y + 1;
    }
    return plot;
}

static void check_same_pixels(const struct plot *plot)
{
    uint64_t checksums[LINE_ALGORITHM_COUNT] = {0};
    for (size_t i = 0; i < LINE_ALGORITHM_COUNT; i++) {
        render(plot, i, (struct checking_writer){.checksum = &checksums[i]});
        require(checksums[i] == checksums[0] && checksums[i] != 0, "all paint the same pixels");
    }
}

void band_table(void)
{
    static const struct line_set sets[] = {
        {"0 to 0.1", 8000, 0, 10, 0},     {"0.1 to 0.5", 20, 10, 50, 0},
        {"0.1 to 0.5", 400, 10, 50, 0},   {"0.1 to 0.5", 8000, 10, 50, 0},
        {"0.1 to 0.5", 8000, 10, 50, 16}, {"0.5 to 1", 8000, 50, 100, 0},
        {"1 to 50", 20, 100, 5000, 0},    {"1 to 50", 400, 100, 5000, 0},
        {"1 to 50", 8000, 100, 5000, 0},  {"1 to 50", 8000, 100, 5000, 8},
    };
    print_heading("Slope | Length | Period | auto | bresenham | double-step | triple-step | "
                  "run-length | double-step-run-length | bidirectional | brdc | period");
    for (const struct line_set *set = sets; set < sets + COUNT_OF(sets); set++) {
        double runs, seconds[LINE_ALGORITHM_COUNT];
        struct plot *plot = draw_lines(random_extent, set, &runs);
        check_same_pixels(plot);
        time_rivals(paint, plot, LINE_ALGORITHM_COUNT, seconds);
        printf("| %s | %d | ", set->name, set->length_px);
        if (set->period_px != 0)
            printf("%d |", set->period_px);
        else
            printf("any |");
        for (size_t i = 0; i < LINE_ALGORITHM_COUNT; i++)
            printf(" %.1f |", 1e9 * seconds[i] / runs);
        printf("\n");
        plot_free(plot);
    }
}
