/* What a file holds, as `plotrip info` tells it. Lengths are in plotter units. */
#ifndef RASTER_JOB_INVENTORY_H
#define RASTER_JOB_INVENTORY_H

#include "raster/base/sink.h"
#include "raster/base/warning_log.h"
#include "raster/job/options.h"
#include "raster/layout/extent.h"
#include "raster/layout/paper_use.h"

enum { PEN_WIDTHS_MAX = 32, LISTED_COLORS_MAX = 256 };

/* One pen in one colour. */
struct pen_use {
    int32_t pen; /* or NO_PEN */
    uint32_t rgb;
    double widths_plu[PEN_WIDTHS_MAX]; /* of lines and hatches, thinnest first; not of lettering */
    size_t width_count;
    double length_plu; /* of lines and lettering, with the gaps of dashes */
    uint64_t fill_count;
};

/* One colour, in whatever pens. */
struct color_use {
    uint32_t rgb;
    uint64_t mark_count;
};

struct layer_use {
    struct layer layer;
    uint64_t mark_count;
};

struct image_use {
    uint32_t width_px, height_px;
    struct box box;
};

/* One line of a label, in however many fonts. */
struct label_use {
    struct point origin; /* the left end of its baseline */
    double angle_deg, height_plu;
    int32_t pen;
    size_t text_start; /* in the page's `label_text` */
};

struct page_inventory {
    struct extent extent;
    bool is_sheet_given;               /* by the file, on all four sides */
    const struct paper *paper;         /* the smallest that holds it, or NULL */
    ARRAY_OF(struct pen_use) pens;     /* of a document, only in the colours that are listed */
    ARRAY_OF(struct color_use) colors; /* the most used, and those first */
    size_t color_count;                /* listed or not */
    ARRAY_OF(struct layer_use) layers; /* those that have marks */
    ARRAY_OF(struct image_use) images;
    ARRAY_OF(struct label_use) labels;
    struct buffer label_text; /* each ends with a NUL */
};

/* Start with only the first field set. */
struct inventory {
    bool has_labels;
    const char *language; /* NULL if no page was read */
    char title[TITLE_BYTES];
    need_set met_needs;
    ARRAY_OF(struct page_inventory) pages;
    ARRAY_OF(struct unknown_instruction) unknown;
    ARRAY_OF(struct repair_made) repairs;
};

/* What was read before a failure stays. */
bool inventory_take(struct inventory *inventory, struct source *source,
                    const struct options *options, const struct context *context,
                    struct failure *failure);

/* A colour's place among those that are listed, or else their number. */
size_t inventory_color_rank(const struct page_inventory *page, uint32_t rgb);

void inventory_free(struct inventory *inventory);

/* One file's part of a report in JSON. */
struct file_report {
    const char *path;
    const struct inventory *inventory;
    const struct warning_log *warnings;
    const char *error; /* or NULL */
};

/* A report is its start, any number of files, with `index` counting from 0, and its end. */
bool report_json_begin(struct sink *sink, struct failure *failure);
bool report_json_file(struct sink *sink, size_t index, const struct file_report *file,
                      struct failure *failure);
/* `paper` may be NULL. */
bool report_json_end(struct sink *sink, const struct paper_use *paper, struct failure *failure);

#endif
