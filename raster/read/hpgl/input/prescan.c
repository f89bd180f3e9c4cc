#include "raster/read/hpgl/input/prescan.h"

#include <string.h>

#include "raster/read/hpgl/input/escape.h"
#include "raster/read/hpgl/input/heading.h"
#include "raster/read/hpgl/input/sample.h"
#include "raster/read/hpgl/input/scan.h"

enum { TEXT_SAMPLE_BYTES = 512 };

/* Its page ends with a form feed, and it has text or is made of parts that each begin with BP. */
static bool is_printer_job(const struct sample_counts *counts)
{
    return counts->has_pcl_page || (counts->has_form_feed && !counts->has_pg &&
                                    (counts->has_fonts || counts->bp_count > 1));
}

static enum dialect infer_dialect(const struct sample_counts *counts, enum pjl_language language)
{
    if (language == LANGUAGE_PLOTTER || counts->enters_plotter)
        return DIALECT_HPGL2;
    if (counts->has_soft_fonts)
        return DIALECT_PCL5;
    if (counts->enters_hpgl)
        return counts->has_ps || (counts->bp_count > 0 && !is_printer_job(counts)) ? DIALECT_HPGL2
                                                                                   : DIALECT_PCL5;
    if (!counts->has_escapes || (sample_is_plain_hpgl(counts) && sample_has_instructions(counts)))
        return counts->has_hpgl2 ? DIALECT_HPGL2 : DIALECT_HPGL;
    return counts->has_rtl && !counts->has_pcl_page && language != LANGUAGE_PCL ? DIALECT_HPGL2
                                                                                : DIALECT_PCL5;
}

/* Any binary file holds what looks like a sequence, but must not be printed as text for that. */
static bool is_surely_pcl(struct input *input, const struct sample_counts *counts,
                          enum pjl_language language)
{
    const int second = input_peek(input, 1);
    const bool begins_with_pcl =
        input_peek(input, 0) == ASCII_ESC && second > 0 && strchr("E&*(%", second) != NULL;
    return begins_with_pcl || language == LANGUAGE_PCL || counts->enters_hpgl ||
           counts->has_raster || counts->has_soft_fonts;
}

struct prescan prescan_job(struct input *input, enum pjl_language language, enum dialect dialect)
{
    const struct sample_counts counts = sample_count(input, heading_first_job_bytes(input), UEL);
    const bool is_laser_job = counts.laser != LASER_NONE && dialect == DIALECT_AUTO &&
                              (counts.enters_hpgl || counts.has_raster) &&
                              infer_dialect(&counts, language) == DIALECT_PCL5;
    struct prescan prescan = {
        .dialect = dialect != DIALECT_AUTO ? dialect : infer_dialect(&counts, language),
        .end_offset = input_offset(input) + JOB_SAMPLE_BYTES,
        .is_plain_hpgl = sample_is_plain_hpgl(&counts),
        .has_escapes = counts.has_escapes,
        .is_for_plotter = language == LANGUAGE_PLOTTER || counts.enters_plotter,
        .laser = is_laser_job ? counts.laser : LASER_NONE,
        .newline_separates_numbers =
            counts.has_break_between_digits && !counts.has_break_inside_number,
        .damage = counts.damage,
    };
    prescan.has_pcl_text = prescan.dialect == DIALECT_PCL5 && !is_laser_job &&
                           (dialect == DIALECT_PCL5 || is_surely_pcl(input, &counts, language));
    prescan.damage.draws_with_no_pen =
        counts.draws_with_no_pen && !counts.draws_with_pen && !counts.selects_pen;
    if (!counts.has_corners)
        prescan.square_range = counts.circles.range_with_circle;
    return prescan;
}

bool prescan_finds_hpgl(struct input *input)
{
    const struct sample_counts counts = sample_count(input, TEXT_SAMPLE_BYTES, "\033");
    return counts.valid_bytes > 4 * counts.junk_bytes && sample_has_instructions(&counts);
}
