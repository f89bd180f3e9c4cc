#include "raster/read/hpgl/live.h"

#include <stdlib.h>

#include "raster/read/hpgl/input/corners_note.h"
#include "raster/read/hpgl/input/escape.h"
#include "raster/read/hpgl/input/scan.h"
#include "raster/read/hpgl/plotter.h"
#include "raster/read/hpgl/text/state.h"
#include "raster/read/pcl/pcl.h"
#include "raster/read/records.h"

enum { KEPT_MARKS_MAX = 4096 };

/* No signature of gzip or Unicode is looked for in what comes after these. */
static const char lead_in[] = "  ";

extern const struct language hpgl_language;

struct live {
    struct source source; /* the lead-in, the set-up, and then the wire */
    struct source *wire;
    const char *text; /* what is left of the first two */
    int64_t wire_offset;
    struct context context; /* with no one to warn: the picture's job does that */
    struct plotter *plotter;
    struct escape escape;
    bool is_in_data;
    struct records records;
};

static size_t read_wire(struct source *source, uint8_t *bytes, size_t size, struct failure *failure)
{
    struct live *live = (struct live *)source;
    size_t count = strnlen(live->text, size);
    if (count == 0) {
        count = live->wire->read(live->wire, bytes, size, failure);
        /* A record's label has no terminator. No picture is kept, so its last byte can be one. */
        for (size_t i = 0; i < count; i++)
            if (records_end_label(&live->records, bytes[i]))
                bytes[i] = ASCII_ETX;
        return count;
    }
    memcpy(bytes, live->text, count);
    live->text += count;
    return count;
}

struct live *live_open(struct source *source, const struct read_options *options,
                       const struct context *context, struct failure *failure)
{
    struct live *live = allocate(1, sizeof *live, failure);
    struct plotter *plotter = live != NULL ? allocate(1, hpgl_language.state_bytes, failure) : NULL;
    if (plotter == NULL) {
        free(live);
        return NULL;
    }
    *live = (struct live){{.read = read_wire}, source,   lead_in,
                          sizeof lead_in - 1,  *context, .plotter = plotter};
    live->context.reporter = (struct reporter){0};
    live->context.cancel = NULL;
    struct reader *reader = &plotter->reader;
    *reader =
        (struct reader){.language = &hpgl_language, .context = &live->context, .options = *options};
    reader->options.repairs = REPAIRS_OFF;
    reader->options.is_for_pen = true;
    if (!input_open(&reader->input, &live->source, &live->context, failure) ||
        !hpgl_language.open(reader, failure)) {
        live_close(live);
        return NULL;
    }
    plotter->is_live = true;
    plotter->dialect = options->dialect == DIALECT_HPGL2 ? DIALECT_HPGL2 : DIALECT_HPGL;
    pcl_reset(plotter);
    plotter->mode = MODE_BARE_HPGL;
    return live;
}

/* An instrument that is set for a printer asks nothing, so only its marks and pages matter. */
static void pass_escape(struct live *live, struct live_step *step)
{
    struct input *input = &live->plotter->reader.input;
    struct escape *escape = &live->escape;
    if (!escape_read(input, escape)) {
        *escape = (struct escape){0};
        step->is_unknown = true;
        return;
    }
    step->draws = escape_is(escape, "*bW") || escape_is(escape, "*bV");
    step->feeds_page = step->resets_printer = escape_is(escape, "E") || escape_is(escape, "%X");
    step->switches_language = escape->name[0] == '%';
    live->is_in_data = true;
    input_read(input, NULL, escape->data_bytes);
    live->is_in_data = false;
}

static bool run_instruction(struct plotter *plotter, struct live_step *step,
                            struct failure *failure)
{
    if (plotter->plot->marks.count > KEPT_MARKS_MAX && !sheet_end_page(plotter, failure))
        return false;
    plot_free(plotter->finished);
    plotter->finished = NULL;
    const size_t mark_count = plotter->plot->marks.count;
    const enum plotter_error earlier_error = plotter->error;
    plotter->error = ERROR_NONE;
    if (!dispatch_one(plotter, failure) || !line_finish(plotter, failure))
        return false;
    step->is_rejected = plotter->error != ERROR_NONE;
    plotter->error = step->is_rejected ? plotter->error : earlier_error;
    memcpy(step->mnemonic, plotter->mnemonic, sizeof step->mnemonic);
    plotter->mnemonic[0] = '\0';
    step->is_unknown = step->mnemonic[0] == '\0';
    step->has_text = !step->is_unknown &&
                     instruction_find(step->mnemonic[0], step->mnemonic[1])->syntax >= ENCODED;
    step->feeds_page = !step->is_unknown && strstr("PG AF AH RP BP", step->mnemonic) != NULL;
    step->draws = !step->feeds_page && plotter->plot->marks.count > mark_count;
    step->plot = plotter->plot;
    step->first_mark = mark_count;
    return true;
}

bool live_step(struct live *live, struct live_step *step, struct failure *failure)
{
    struct input *input = &live->plotter->reader.input;
    int byte = ASCII_ESC;
    while (!live->escape.is_chained && (byte = input_peek(input, 0)) != INPUT_END &&
           byte != ASCII_ESC && !is_letter(byte))
        input->next++;
    *step = (struct live_step){.offset = input_offset(input) - live->wire_offset,
                               .is_end = byte == INPUT_END};
    if (byte == ASCII_ESC)
        pass_escape(live, step);
    else if (byte != INPUT_END && !run_instruction(live->plotter, step, failure))
        return false;
    step->end_offset = input_offset(input) - live->wire_offset;
    return input_check(input, failure) && failure->kind == FAILURE_NONE;
}

bool live_set_up(struct live *live, struct live_start start, struct failure *failure)
{
    live_load_paper(live, start.corners);
    live->text = start.instructions;
    live->wire_offset += (int64_t)strlen(start.instructions);
    struct live_step step = {.end_offset = -(int64_t)strlen(start.instructions)};
    bool is_sound = true;
    while (is_sound && step.end_offset < -1)
        is_sound = live_step(live, &step, failure);
    live->text = "";
    live->plotter->pen.is_resting = false; /* an earlier plot has its dot */
    return is_sound;
}

struct live_state live_state(const struct live *live)
{
    const struct plotter *plotter = live->plotter;
    const struct scaling *scaling = &plotter->scaling;
    const struct point from_origin = point_sub(plotter->pen.at, scaling->origin);
    const struct instruction *current =
        instruction_find(plotter->mnemonic[0], plotter->mnemonic[1]);
    const struct box corners = box_between(scaling->given_p1, scaling->given_p2);
    const struct box paper =
        box_grown(corners, greater(box_width(corners), box_width(USUAL_CORNERS)) / 2);
    const bool is_scaled = scaling->type != SCALE_OFF;
    struct live_state state = {
        .p1 = scaling->given_p1,
        .p2 = scaling->given_p2,
        .pen = plotter->pen.at,
        .pen_in_user_units = {from_origin.x / scaling->factor.x, from_origin.y / scaling->factor.y},
        .window = scaling->window,
        .scale = {corners, scaling->origin, scaling->factor},
        .named_paper = plotter->sheet.named_paper,
        .pen_number = plotter->pen.number,
        .label_terminator = plotter->text->attributes.terminator,
        .is_scaled = is_scaled,
        .has_window = isfinite(scaling->window.min.x),
        .marks_symbols = plotter->marks_symbols,
        .is_off_paper =
            is_scaled && !box_contains(paper, (struct box){plotter->pen.at, plotter->pen.at}),
        .is_turned = plotter->sheet.rotation_deg % 180 != 0,
        .holds_pen = plotter->pen.number != 0,
        .is_pen_down = plotter->pen.is_down,
        .is_drawing = plotter->line.path.verbs.count > 0,
        .is_in_label = current != NULL && current->syntax == LABEL,
        .is_in_data = live->is_in_data,
    };
    memcpy(state.mnemonic, plotter->mnemonic, sizeof state.mnemonic);
    return state;
}

const char *live_mnemonic(const struct live *live)
{
    return live->plotter->mnemonic;
}

bool live_is_in_data(const struct live *live)
{
    return live->is_in_data;
}

int live_error(const struct live *live)
{
    return (int)live->plotter->error;
}

void live_clear_error(struct live *live)
{
    live->plotter->error = ERROR_NONE;
}

void live_load_paper(struct live *live, struct box corners)
{
    live->plotter->reader.options.has_model_corners = true;
    live->plotter->reader.options.model_corners = corners;
    scaling_reset_corners(live->plotter);
}

void live_close(struct live *live)
{
    if (live != NULL)
        reader_close(&live->plotter->reader);
    free(live);
}
