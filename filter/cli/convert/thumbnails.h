/* Small pictures of an input's first pages, for the contact sheet. */
#ifndef FILTER_CLI_CONVERT_THUMBNAILS_H
#define FILTER_CLI_CONVERT_THUMBNAILS_H

#include "raster/job/job.h"

#define THUMBNAILS_MAX 8
#define THUMBNAIL_SIDE_PX 480

struct thumbnail {
    struct buffer png;
    double width_plu, height_plu; /* of the page */
    uint32_t page_in_output; /* among the pages of its job, or of its file once that is known */
    char *output_path;       /* or NULL */
};

/* Start from {0}. */
struct thumbnails {
    ARRAY_OF(struct thumbnail) list;
    uint32_t page_count;
    char title[TITLE_BYTES];
};

/* Counts the page, and renders it if there are not yet THUMBNAILS_MAX. */
bool thumbnails_add(struct thumbnails *thumbnails, const struct output_page *page,
                    const struct context *context, struct failure *failure);

void thumbnails_free(struct thumbnails *thumbnails);

#endif
