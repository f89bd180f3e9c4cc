/*
 * What a job's pages are made for: a format, a medium, a colour mode, and the device if there is
 * one. It is a value. Programs make it from options, a PPD or IPP, and pass it to job_write().
 */
#ifndef RASTER_WRITE_TARGET_H
#define RASTER_WRITE_TARGET_H

#include "raster/pen/device.h"
#include "raster/write/format.h"
#include "raster/write/printer/rtl/model.h"

/* Takes a pen plotter's sheets, in place of a sink. */
struct sheet_taker {
    /* The strokes are in paint order, and may be changed. `number` counts from 1. */
    bool (*take)(void *receiver, struct sketch *sketch, struct device *device, uint32_t number,
                 struct failure *failure);
    void *receiver;
    uint32_t first_number; /* earlier sheets are passed over */
};

struct target {
    const struct format *format;
    struct medium medium;
    enum color_mode color;
    bool is_dpi_a_wish; /* the nearest that the device has will do, without a warning */

    struct rtl_device printer; /* its model is NULL unless an RTL plotter is known */

    /* If the medium is that of a pen plotter or cutter. */
    struct device plotter;
    struct medium named_media[NAMED_PAPER_COUNT]; /* see struct layout_setup */
    struct sheet_taker sheets;                    /* may be {0} */

    const char *pdf_comments; /* whole lines to follow a PDF's header, or NULL */
    void *program_device;     /* for a format that a program brings with it */
};

/* A file of this format, whose pages follow their plots. */
struct target target_of_file(const struct format *format, enum color_mode color);

/* Aims it at an RTL plotter with this sheet loaded, or this roll if the length is 0. */
void target_set_printer(struct target *target, const struct rtl_device *printer, double width_plu,
                        double length_plu);

/* Aims it at a pen plotter or cutter, with the paper that the options name. */
bool target_set_plotter(struct target *target, const struct profile *profile,
                        const struct plotter_options *options, const struct layout_options *layout,
                        struct failure *failure);

/* Lets the format make resolution, colour and paper what it can carry. Once, before layout. */
void target_settle(struct target *target, const struct layout_options *layout,
                   const struct context *context);

#endif
