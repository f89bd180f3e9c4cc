#include "raster/read/hpgl/plotter.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "raster/base/text.h"
#include "raster/read/hpgl/text/text.h"
#include "raster/read/pcl/pcl.h"

#define FREE_REPEATS_PER_BYTE 4
#define BP_TITLE 1
#define BP_COPIES 2

void plotter_warn(struct plotter *plotter, const char *format, ...)
{
    size_t kind = 0;
    while (kind < WARNING_KINDS_MAX && plotter->warned[kind] != NULL)
        if (plotter->warned[kind++] == format)
            return;
    if (kind == WARNING_KINDS_MAX)
        return;
    plotter->warned[kind] = format;
    char message[MESSAGE_BYTES];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    report_warning(plotter->reader.context, plotter->offset, "%s", message);
}

bool plotter_reject(struct plotter *plotter)
{
    const char *name = plotter->mnemonic;
    bool *was_rejected = &plotter->was_rejected[(name[0] - 'A') * 26 + (name[1] - 'A')];
    if (!*was_rejected)
        report_warning(plotter->reader.context, plotter->offset,
                       "%s has too few parameters or one out of range, and was ignored", name);
    *was_rejected = true;
    plotter->error = ERROR_BAD_PARAMETER;
    return true;
}

void plotter_warn_cut_short(struct plotter *plotter, const char *what)
{
    if (plotter->reader.input.failure->kind == FAILURE_NONE && !plotter->is_cut_short)
        report_damage(plotter->reader.context, plotter->offset,
                      "the file ends inside %s; it may have been cut short", what);
    plotter->is_cut_short = true;
}

bool plotter_set_switch(struct plotter *plotter, const struct parameters *parameters, bool usual,
                        bool *setting)
{
    const int32_t value = integer_or(parameters, 0, usual);
    if (value != 0 && value != 1)
        return !plotter_reject(plotter);
    *setting = value == 1;
    return true;
}

bool plotter_allow_repeats(struct plotter *plotter, size_t count, struct failure *failure)
{
    plotter->repeated_count += count;
    plotter->page_repeated_count += count;
    const double free_count =
        FREE_REPEATS_PER_BYTE * (double)input_stored_bytes(&plotter->reader.input);
    const double job_share = ((double)plotter->repeated_count - free_count) / PAGES_OF_A_JOB;
    return plotter_allows(plotter, LIMIT_REPEATED_POINTS,
                          greater((double)plotter->page_repeated_count - free_count, job_share),
                          failure);
}

void plotter_place_pen(struct plotter *plotter, struct point at)
{
    struct pen *pen = &plotter->pen;
    pen->at = pen->carriage_return = point_in_range(at);
    pen->is_lost = pen->is_resting = false;
}

bool plotter_move_pen(struct plotter *plotter, struct point to, struct failure *failure)
{
    if (!plotter->polygon.is_open)
        plotter->pen.at = point_in_range(to);
    plotter->pen.is_resting = false;
    return line_finish(plotter, failure);
}

static void set_defaults(struct plotter *plotter, bool is_initialize)
{
    plotter->pen.is_relative = false;
    plotter->pen.carriage_return = plotter->pen.at;
    plotter->tolerance_is_distance = false;
    plotter->tick_ahead_percent = plotter->tick_behind_percent = USUAL_TICK_PERCENT;
    plotter->marks_symbols = false;
    plotter->line.phase_plu = 0;
    line_forget_style(&plotter->line);
    scaling_reset(plotter);
    pens_reset(plotter, is_initialize);
    line_type_reset(&plotter->line_type);
    fill_reset(&plotter->fill);
    polygon_clear(&plotter->polygon);
    text_reset(plotter, is_initialize);
}

void plotter_initialize(struct plotter *plotter)
{
    plotter->pen.is_down = false;
    set_defaults(plotter, true);
    sheet_initialize(plotter);
    if (plotter->prescan.laser == LASER_EPILOG)
        pcl_use_units(plotter);
}

bool run_in(struct plotter *plotter, const struct parameters *parameters, struct failure *failure)
{
    (void)parameters, (void)failure;
    plotter_initialize(plotter);
    return true;
}

bool run_df(struct plotter *plotter, const struct parameters *parameters, struct failure *failure)
{
    (void)parameters, (void)failure;
    set_defaults(plotter, false);
    if (plotter->prescan.laser == LASER_EPILOG)
        pcl_use_units(plotter);
    return true;
}

void plotter_note_title(struct plotter *plotter, const char *title)
{
    char *kept = plotter->reader.summary.title;
    if (kept[0] != '\0')
        return;
    text_copy_printable(kept, sizeof plotter->reader.summary.title, title + strspn(title, " "));
}

/* A printer ignores the page feed of BP, and its drivers send one in each part of a page. */
static bool begins_page(const struct plotter *plotter)
{
    const bool may_be_printer = plotter->mode == MODE_HPGL && plotter->sheet.has_left_hpgl &&
                                plotter->sheet.length_plu == 0 && !plotter->prescan.is_for_plotter;
    return plotter->dialect != DIALECT_PCL5 && !may_be_printer;
}

bool run_bp(struct plotter *plotter, const struct parameters *parameters, struct failure *failure)
{
    (void)parameters;
    if (begins_page(plotter) && !sheet_end_page(plotter, failure))
        return false;
    plotter_initialize(plotter);
    char title[sizeof plotter->reader.summary.title];
    for (double kind, value; scan_number(&plotter->reader.input, &kind);) {
        if (scan_quoted(&plotter->reader.input, title, sizeof title)) {
            if (kind == BP_TITLE)
                plotter_note_title(plotter, title);
        } else if (scan_number(&plotter->reader.input, &value) && kind == BP_COPIES && value >= 1) {
            if (!plotter_allows(plotter, LIMIT_COPIES, value, failure))
                return false;
            plotter->sheet.copies = (uint32_t)value;
        }
    }
    return true;
}

bool run_co(struct plotter *plotter, const struct parameters *parameters, struct failure *failure)
{
    (void)parameters, (void)failure;
    scan_past_comment(&plotter->reader.input);
    return true;
}
