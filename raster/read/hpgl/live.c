#include "raster/read/hpgl/live.h"

#include <stdlib.h>

#include "raster/read/hpgl/input/escape.h"
#include "raster/read/hpgl/plotter.h"
#include "raster/read/pcl/pcl.h"

enum { KEPT_MARKS_MAX = 4096 };

/* No signature of gzip or Unicode is looked for in what comes after these. */
static const char lead_in[] = "  ";

extern const struct language hpgl_language;

struct live {
    struct source source; /* the lead-in, and then the wire */
    struct source *wire;
    bool has_led_in;
    struct context context; /* with no one to warn: the picture's job does that */
    struct plotter *plotter;
    struct escape escape;
    bool is_in_data;
};

static size_t read_wire(struct source *source, uint8_t *bytes, size_t size, struct failure *failure)
{
    struct live *live = (struct live *)source;
    if (live->has_led_in)
        return live->wire->read(live->wire, bytes, size, failure);
    live->has_led_in = true;
    memcpy(bytes, lead_in, sizeof lead_in - 1);
    return sizeof lead_in - 1;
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
    *live = (struct live){
        .source = {.read = read_wire}, .wire = source, .context = *context, .plotter = plotter};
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
    live->is_in_data = true;
    input_read(input, NULL, escape->data_bytes);
    live->is_in_data = false;
}

static bool run_instruction(struct plotter *plotter, struct live_step *step,
                            struct failure *failure)
{
    const size_t mark_count = plotter->plot->marks.count;
    if (!dispatch_one(plotter, failure) || !line_finish(plotter, failure))
        return false;
    memcpy(step->mnemonic, plotter->mnemonic, sizeof step->mnemonic);
    plotter->mnemonic[0] = '\0';
    step->is_unknown = step->mnemonic[0] == '\0';
    step->feeds_page = !step->is_unknown && strstr("PG AF AH RP BP", step->mnemonic) != NULL;
    step->draws = !step->feeds_page && plotter->plot->marks.count > mark_count;
    if (plotter->plot->marks.count > KEPT_MARKS_MAX && !sheet_end_page(plotter, failure))
        return false;
    plot_free(plotter->finished);
    plotter->finished = NULL;
    return true;
}

bool live_step(struct live *live, struct live_step *step, struct failure *failure)
{
    struct input *input = &live->plotter->reader.input;
    int byte = ASCII_ESC;
    while (!live->escape.is_chained && (byte = input_peek(input, 0)) != INPUT_END &&
           byte != ASCII_ESC && !is_letter(byte))
        input->next++;
    *step = (struct live_step){.offset = input_offset(input) - (int64_t)(sizeof lead_in - 1),
                               .is_end = byte == INPUT_END};
    if (byte == ASCII_ESC)
        pass_escape(live, step);
    else if (byte != INPUT_END && !run_instruction(live->plotter, step, failure))
        return false;
    return input_check(input, failure) && failure->kind == FAILURE_NONE;
}

struct live_state live_state(const struct live *live)
{
    const struct plotter *plotter = live->plotter;
    const struct scaling *scaling = &plotter->scaling;
    const struct point from_origin = point_sub(plotter->pen.at, scaling->origin);
    const struct instruction *current =
        instruction_find(plotter->mnemonic[0], plotter->mnemonic[1]);
    struct live_state state = {
        .p1 = scaling->given_p1,
        .p2 = scaling->given_p2,
        .pen = plotter->pen.at,
        .pen_in_user_units = {from_origin.x / scaling->factor.x, from_origin.y / scaling->factor.y},
        .window = scaling->window,
        .named_paper = plotter->sheet.named_paper,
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
