/*
 * The reader of HP-GL, HP-GL/2 and RTL, in any of their wrappers. It takes a file job by job, and
 * hands each run of bytes to the interpreter of its language.
 */

#include <inttypes.h>
#include <stdlib.h>

#include "raster/read/foreign.h"
#include "raster/read/hpgl/dispatch.h"
#include "raster/read/hpgl/input/corners_note.h"
#include "raster/read/hpgl/input/heading.h"
#include "raster/read/hpgl/text/text.h"
#include "raster/read/pcl/pcl.h"
#include "raster/read/pcl/pjl.h"
#include "raster/read/rtl/rtl.h"

/* Damaged data spells mnemonics by the hundred. */
#define USUAL_DPI 300
#define UNKNOWN_WARNINGS_MAX 30

struct hpgl_reader {
    struct plotter plotter;

    const char *foreign_kind; /* of the first job that was no plot */
    int64_t foreign_offset;
    bool is_pjl_job; /* and so a UEL must end it */
    bool has_laser_job, has_ended;
};

static bool open_reader(struct reader *reader, struct failure *failure)
{
    struct plotter *plotter = (struct plotter *)reader;
    plotter->mode = MODE_PJL;
    plotter->dialect = plotter->page_dialect = DIALECT_HPGL;
    plotter->text_offset = NO_OFFSET;
    reader->input.mends_points = reader->options.repairs == REPAIRS_ON;
    plotter->plot = plot_create(&reader->context->limits, failure);
    plotter->text = text_create(failure);
    plotter->rtl = rtl_create(failure);
    return plotter->plot != NULL && plotter->text != NULL && plotter->rtl != NULL;
}

/* What the job is if it is no plot; otherwise NULL. */
static const char *find_foreign_kind(struct plotter *plotter, const struct pjl *pjl)
{
    const char *kind = foreign_by_signature(&plotter->reader.input);
    if (pjl->language == LANGUAGE_FOREIGN || kind != NULL)
        return kind != NULL ? kind : pjl->foreign_kind;
    const bool is_vouched_for =
        pjl->language != LANGUAGE_UNSTATED || plotter->reader.options.dialect != DIALECT_AUTO;
    if (is_vouched_for || plotter->prescan.is_plain_hpgl || plotter->prescan.has_escapes)
        return NULL;
    return foreign_by_content(&plotter->reader.input);
}

static bool begins_in_hpgl(const struct prescan *prescan, enum pjl_language language)
{
    if (prescan->has_escapes)
        return prescan->is_plain_hpgl && prescan->dialect != DIALECT_PCL5;
    return prescan->is_plain_hpgl || language != LANGUAGE_PCL;
}

static void scale_screen_dump(struct plotter *plotter, struct point size)
{
    const struct point span = point_sub(plotter->scaling.p2, plotter->scaling.p1);
    scaling_set_units(plotter, (struct point){span.x / size.x, span.y / size.y},
                      plotter->scaling.p1);
}

static void skip_heading(struct plotter *plotter, enum pjl_language language)
{
    struct input *input = &plotter->reader.input;
    if (language == LANGUAGE_PCL || language == LANGUAGE_FOREIGN || foreign_by_signature(input))
        return;
    plotter->offset = input_offset(input);
    if (repair_is_made(plotter, REPAIR_RECORD_HEADER))
        input_read(input, NULL, heading_record_header_bytes(input));
    input_open_records(input);
    if (repair_is_made(plotter, REPAIR_HEADING))
        input_read(input, NULL, heading_bytes(input));
}

static void begin_job(struct hpgl_reader *reader)
{
    struct plotter *plotter = &reader->plotter;
    struct read_options *options = &plotter->reader.options;
    options->has_model_corners |=
        corners_note_read(&plotter->reader.input, &options->model_corners);
    const struct pjl pjl = pjl_read(&plotter->reader.input);
    if (other_language_follows(&plotter->reader)) {
        plotter->reader.is_in_pjl = pjl.opens_job;
        return;
    }
    skip_heading(plotter, pjl.language);
    const struct prescan prescan =
        prescan_job(&plotter->reader.input, pjl.language, plotter->reader.options.dialect);
    plotter_note_title(plotter, pjl.job_name);
    reader->is_pjl_job = pjl.opens_job;
    plotter->prescan = prescan;
    plotter->dialect = prescan.dialect;
    plotter->offset = input_offset(&plotter->reader.input);
    if (!repair_is_made(plotter, REPAIR_SQUARE_UNITS))
        plotter->prescan.square_range = (struct point){0, 0};
    if (!repair_is_made(plotter, REPAIR_LASER_JOB))
        plotter->prescan.laser = LASER_NONE;
    reader->has_laser_job |= plotter->prescan.laser != LASER_NONE;
    plotter->device_dpi = pjl.resolution_dpi > 0 ? pjl.resolution_dpi : USUAL_DPI;
    plotter->reader.input.newline_separates_numbers = prescan.newline_separates_numbers;
    pcl_reset(plotter);
    const char *kind = find_foreign_kind(plotter, &pjl);
    if (kind != NULL) {
        /* A laser job ends in padding and the name of the machine. */
        if (reader->foreign_kind == NULL && !reader->has_laser_job) {
            reader->foreign_kind = kind;
            reader->foreign_offset = input_offset(&plotter->reader.input);
        }
        escape_skip_job(&plotter->reader.input);
    } else if (begins_in_hpgl(&prescan, pjl.language)) {
        plotter->mode = MODE_BARE_HPGL;
        if (repair_is_made(plotter, REPAIR_LOST_SCALE))
            scale_screen_dump(plotter, prescan.damage.reach);
    }
}

static void report_unknown(const struct hpgl_reader *reader)
{
    const struct context *context = reader->plotter.reader.context;
    const size_t count = reader->plotter.log.unknown.count;
    for (size_t i = 0; i < count && i < UNKNOWN_WARNINGS_MAX; i++) {
        const struct unknown_instruction *unknown = &reader->plotter.log.unknown.items[i];
        report_warning(context, unknown->first_offset,
                       "unknown instruction %s was ignored (%" PRIu64 " %s)", unknown->mnemonic,
                       unknown->count, unknown->count == 1 ? "time" : "times");
    }
    if (count > UNKNOWN_WARNINGS_MAX)
        report_warning(context,
                       reader->plotter.log.unknown.items[UNKNOWN_WARNINGS_MAX].first_offset,
                       "%zu more unknown instructions were ignored; the file may be damaged",
                       count - UNKNOWN_WARNINGS_MAX);
}

/* These wait for the end, so that a file that is refused gets one message. */
static void report_omissions(struct hpgl_reader *reader)
{
    struct plotter *plotter = &reader->plotter;
    const struct context *context = plotter->reader.context;
    const int64_t last_offset = plotter->offset;
    plotter->offset = plotter->reader.input.mended_offset;
    repair_is_made(plotter, REPAIR_DOUBLED_POINT);
    plotter->offset = last_offset;
    if (plotter->reader.input.is_damaged)
        report_damage(context, plotter->offset, GZIP_DAMAGE_WARNING);
    else if (reader->plotter.log.ends_early || input_ends_in_record(&plotter->reader.input))
        plotter_warn_cut_short(plotter, "an instruction");
    else if (plotter->macros.is_defining)
        plotter_warn_cut_short(plotter, "a macro");
    else if (plotter->polygon.is_open)
        plotter_warn_cut_short(plotter, "a polygon");
    else if (reader->has_ended && reader->is_pjl_job && plotter->mode != MODE_PJL)
        plotter_warn_cut_short(plotter, "a PJL job");
    if (plotter->text_offset != NO_OFFSET && !reader->has_laser_job)
        report_warning(context, plotter->text_offset,
                       "PCL text was left out, as it would be on a plotter; if the job is for a "
                       "printer, use %s",
                       option_spelled(context->caller, "dialect", "pcl5").text);
    if (reader->foreign_kind != NULL)
        report_warning(context, reader->foreign_offset,
                       "a part of the file seems to be %s, and was left out", reader->foreign_kind);
    report_unknown(reader);
}

static bool refuse(const struct hpgl_reader *reader, struct failure *failure)
{
    const struct plotter *plotter = &reader->plotter;
    const char *kind = reader->foreign_kind;
    if (plotter->reader.input.is_damaged)
        return fail(failure, "the gzip data is damaged or cut short; get the file again");
    if (plotter->reader.input.end_offset == 0)
        return fail(failure, "the file is empty; check the program that made it");
    if (plotter->has_hidden_marks)
        return fail(failure, "the plot is blank: all that it draws is white or outside its window");
    if (kind == NULL && plotter->text_offset != NO_OFFSET)
        kind = "a PCL text job";
    if (kind != NULL)
        return fail(failure, "this seems to be %s, not a plot; %s", kind, foreign_advice(kind));
    return fail(failure, "there is no plot in the file, as nothing in it draws; check the program "
                         "that made it");
}

static bool end_file(struct hpgl_reader *reader, struct failure *failure)
{
    struct plotter *plotter = &reader->plotter;
    reader->has_ended = true;
    if (!input_check(&plotter->reader.input, failure))
        return false;
    if (!sheet_end_page(plotter, failure))
        return false;
    if (plotter->reader.earlier_plot_count + plotter->reader.plot_count == 0 &&
        plotter->finished == NULL && !other_language_follows(&plotter->reader))
        return refuse(reader, failure);
    report_omissions(reader);
    return true;
}

static bool advance(struct hpgl_reader *reader, struct failure *failure)
{
    struct plotter *plotter = &reader->plotter;
    const int byte = plotter->macros.run == NULL ? input_peek(&plotter->reader.input, 0) : 0;
    if (byte == INPUT_END || (byte > ' ' && other_language_follows(&plotter->reader)))
        return end_file(reader, failure);
    if (plotter->mode == MODE_PJL) {
        begin_job(reader);
        return true;
    }
    return pcl_advance(plotter, failure);
}

static bool next_plot(struct reader *common, struct plot **plot, struct failure *failure)
{
    static const char *const names[DIALECT_COUNT] = {"auto", "hpgl", "hpgl2", "pcl5"};
    struct hpgl_reader *reader = (struct hpgl_reader *)common;
    struct plotter *plotter = &reader->plotter;
    bool is_sound = true;
    while (is_sound && plotter->finished == NULL && !reader->has_ended)
        is_sound = advance(reader, failure);
    common->summary.language = names[plotter->page_dialect];
    common->summary.unknown = reader->plotter.log.unknown.items;
    common->summary.repairs = plotter->repairs.made;
    common->summary.repair_count = plotter->repairs.count;
    common->summary.unknown_count = reader->plotter.log.unknown.count;
    *plot = plotter->finished;
    plotter->finished = NULL;
    return is_sound;
}

static void close_reader(struct reader *common)
{
    struct hpgl_reader *reader = (struct hpgl_reader *)common;
    struct plotter *plotter = &reader->plotter;
    macros_free(plotter);
    /* A caller that wants only the first pages must still hear what was left out of them. */
    if (!reader->has_ended && common->plot_count > 0)
        report_omissions(reader);
    soft_fonts_free(&plotter->soft_fonts);
    free(plotter->symbol_sets.stored.items);
    text_free(plotter->text);
    rtl_free(plotter->rtl);
    fill_free(&plotter->fill);
    polygon_free(&plotter->polygon);
    path_free(&plotter->line.path);
    path_free(&plotter->figure);
    path_free(&plotter->placed_path);
    plot_free(plotter->plot);
    plot_free(plotter->finished);
    free(reader->plotter.log.unknown.items);
}

const struct language hpgl_language = {NULL, sizeof(struct hpgl_reader), open_reader, next_plot,
                                       close_reader};
