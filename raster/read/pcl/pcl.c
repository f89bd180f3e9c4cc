#include "raster/read/pcl/pcl.h"

#include "raster/read/hpgl/dispatch.h"
#include "raster/read/pcl/pcl_font.h"
#include "raster/read/rtl/rtl.h"

#define UEL_VALUE (-12345)

void pcl_reset(struct plotter *plotter)
{
    plotter->mode = MODE_PCL;
    plotter->pen.number = 1;
    plotter->sheet.named_paper = NAMED_PAPER_NONE;
    macros_reset(plotter);
    soft_fonts_reset(&plotter->soft_fonts);
    symbol_sets_reset(&plotter->symbol_sets);
    pcl_page_reset(plotter);
    plotter_initialize(plotter);
    rtl_reset(plotter);
}

static bool reset_device(struct plotter *plotter, enum mode mode, struct failure *failure)
{
    if (!sheet_end_page(plotter, failure))
        return false;
    pcl_reset(plotter);
    plotter->mode = mode;
    return true;
}

void pcl_use_units(struct plotter *plotter)
{
    const struct transform to_plu = sheet_raster_to_plu(plotter);
    const double unit_plu = PLU_PER_INCH / plotter_native_dpi(plotter);
    const struct point factor = transform_vector(&to_plu, (struct point){unit_plu, unit_plu});
    const struct point origin = {0, plotter->pcl.margins.top};
    scaling_set_units(plotter, factor, transform_point(&to_plu, origin));
}

static bool enter_hpgl(struct plotter *plotter, double value, struct failure *failure)
{
    if (!rtl_end_raster(plotter, failure))
        return false;
    const bool is_entering = plotter->mode != MODE_HPGL;
    plotter->mode = MODE_HPGL;
    if (value < 0) {
        if (!sheet_end_page(plotter, failure))
            return false;
        plotter_initialize(plotter);
        return true;
    }
    if (is_entering && (value >= 2 || plotter->prescan.laser == LASER_EPILOG) &&
        plotter->dialect == DIALECT_PCL5)
        pcl_use_units(plotter);
    if (is_entering && (value == 1 || value == 3)) {
        const struct transform to_plu = sheet_raster_to_plu(plotter);
        plotter_place_pen(plotter, transform_point(&to_plu, plotter_cursor(plotter)));
    }
    return true;
}

static void leave_hpgl(struct plotter *plotter, double value)
{
    if (plotter->mode != MODE_PCL && value == 1) {
        const struct transform to_raster = transform_inverse(sheet_raster_to_plu(plotter));
        plotter_set_cursor(plotter, transform_point(&to_raster, plotter->pen.at));
    }
    plotter->mode = MODE_PCL;
    plotter->sheet.has_left_hpgl = true;
}

static bool run_command(struct plotter *plotter, const struct escape *escape,
                        struct failure *failure)
{
    const bool is_uel = escape_is(escape, "%X") && escape->value == UEL_VALUE;
    /* Either ends a definition, so no macro holds one but in its binary data. */
    if (is_uel || escape_is(escape, "E")) {
        plotter->macros.is_defining = false;
        return plotter->macros.run != NULL ||
               reset_device(plotter, is_uel ? MODE_PJL : MODE_PCL, failure);
    }
    if (macros_are_recording(&plotter->macros))
        return macros_record_command(plotter, escape, failure);
    if (escape_is(escape, "%B"))
        return enter_hpgl(plotter, escape->value, failure);
    if (escape_is(escape, "%A")) {
        leave_hpgl(plotter, escape->value);
        return true;
    }
    if (plotter->mode == MODE_HPGL || (escape->name[1] == '\0' && plotter->mode != MODE_PCL))
        return true;
    plotter->mode = MODE_PCL;
    if (escape->name[0] == '*' && escape->name[1] == 'b') /* by far the commonest */
        return rtl_command(plotter, escape, failure);
    if (escape_is(escape, "&fY") || escape_is(escape, "&fX"))
        return macros_command(plotter, escape, failure);
    if (escape_is(escape, "&nW"))
        return pcl_ids_command(plotter, escape, failure);
    bool is_known = false;
    return (!plotter->prescan.has_pcl_text ||
            pcl_text_command(plotter, escape, &is_known, failure)) &&
           (is_known || pcl_page_command(plotter, escape, &is_known, failure)) &&
           (is_known || rtl_command(plotter, escape, failure));
}

/* Carries out the sequence at ESC or, if escape.is_chained, the rest of it. */
static bool run_sequence(struct plotter *plotter, struct escape escape, struct failure *failure)
{
    struct input *input = &plotter->reader.input;
    const struct macro_run *run = plotter->macros.run;
    plotter->offset = input_offset(input);
    if (!line_finish(plotter, failure))
        return false;
    while (escape_read(input, &escape)) {
        const int64_t data_end = input_offset(input) + (int64_t)escape.data_bytes;
        if (!run_command(plotter, &escape, failure))
            return false;
        if (plotter->macros.run != run)
            return true;
        if (input_offset(input) < data_end)
            input_read(input, NULL, (size_t)(data_end - input_offset(input)));
        if (input_offset(input) < data_end)
            plotter_warn_cut_short(plotter, "binary data");
        if (!escape.is_chained)
            return true;
    }
    if (input_peek(input, 0) == INPUT_END)
        plotter_warn_cut_short(plotter, "an escape sequence");
    return true;
}

static bool run_control(struct plotter *plotter, int byte, struct failure *failure)
{
    /* A plotter ignores these. */
    if (byte == '\f' && (plotter->dialect == DIALECT_PCL5 || !plotter->prescan.is_for_plotter)) {
        const double column = plotter->pcl.cursor.x; /* a form feed is no carriage return */
        const bool is_fed = sheet_feed_form(plotter, failure);
        if (plotter->dialect == DIALECT_PCL5)
            plotter->pcl.cursor.x = column;
        return is_fed;
    }
    return plotter->dialect != DIALECT_PCL5 || pcl_text_control(plotter, byte, failure);
}

/* Drivers leave semicolons and padding round their sequences, which are no page's first text. */
static bool is_stray(const struct plotter *plotter, int byte)
{
    return (byte == ';' || byte == 0x7f || byte == 0xff) &&
           !(plotter->prescan.has_pcl_text &&
             (plotter->pcl_line.is_on_page || pcl_font_downloaded(plotter) != NULL));
}

/* Deals with the bytes up to the next sequence or the end of the page. */
static bool run_text(struct plotter *plotter, struct failure *failure)
{
    struct input *input = &plotter->reader.input;
    bool may_be_hpgl = plotter->dialect != DIALECT_PCL5;
    for (int byte; plotter->finished == NULL && (byte = scan_peek(input)) != INPUT_END &&
                   byte != ASCII_ESC;) {
        if (plotter->prescan.has_pcl_text && pcl_text_prints(plotter, byte) &&
            !is_stray(plotter, byte)) {
            if (!pcl_text_print(plotter, failure))
                return false;
        } else if (byte <= ' ' || is_stray(plotter, byte)) {
            input->next++;
            if (!run_control(plotter, byte, failure))
                return false;
        } else if (may_be_hpgl && prescan_finds_hpgl(input)) {
            plotter->mode = MODE_BARE_HPGL;
            return rtl_end_raster(plotter, failure);
        } else {
            may_be_hpgl = false;
            if (plotter->text_offset == NO_OFFSET)
                plotter->text_offset = input_offset(input);
            input->next++;
        }
    }
    return true;
}

bool pcl_advance(struct plotter *plotter, struct failure *failure)
{
    const int byte = scan_peek(&plotter->reader.input);
    struct escape escape = {0};
    if (byte == INPUT_END)
        return plotter->macros.run == NULL ||
               (macros_return(plotter, &escape, failure) &&
                (!escape.is_chained || run_sequence(plotter, escape, failure)));
    if (byte == ASCII_ESC)
        return run_sequence(plotter, escape, failure);
    if (macros_are_recording(&plotter->macros))
        return macros_record_text(plotter, failure);
    return plotter->mode == MODE_PCL ? run_text(plotter, failure)
                                     : dispatch_instructions(plotter, failure);
}
