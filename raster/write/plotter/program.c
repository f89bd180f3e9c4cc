#include "raster/write/plotter/program.h"

#include <stdlib.h>

#include "raster/layout/colors.h"
#include "raster/pen/tally.h"
#include <stdio.h>
#include <string.h>

/* Few enough that progress and resuming are fine-grained. */
#define SPOTS_PER_INSTRUCTION 8
#define SPOT_BYTES_MAX 24
#define ROLL_UNITS_MAX (1 << 30)

struct programmer {
    struct program *program;
    const struct sketch *sketch;
    const struct device *device;
    const struct profile *profile;
    const char *ending; /* of an instruction */
    struct tally tally;
};

static uint8_t *put_number(uint8_t *out, int32_t number, char separator)
{
    if (number < 0)
        *out++ = '-';
    uint8_t digits[10];
    size_t count = 0;
    for (int32_t rest = abs(number); rest > 0 || count == 0; rest /= 10)
        digits[count++] = (uint8_t)('0' + rest % 10);
    while (count > 0)
        *out++ = digits[--count];
    *out++ = (uint8_t)separator;
    return out;
}

static bool add_milestone(struct programmer *programmer, uint32_t spot, struct failure *failure)
{
    struct program *program = programmer->program;
    if (program->text.count > UINT32_MAX)
        return fail(failure, "a sheet has more than 4 GiB of HP-GL; plot it in parts");
    const struct milestone milestone = {(uint32_t)program->text.count, spot,
                                        (float)programmer->tally.seconds};
    return array_push(program->milestones, milestone, failure);
}

/* A PU or PD through the spots from `first` to `last`. */
static bool put_motion(struct programmer *programmer, char up_or_down, uint32_t first,
                       uint32_t last, struct failure *failure)
{
    struct buffer *text = &programmer->program->text;
    if (!array_reserve(*text, 3 + (size_t)SPOTS_PER_INSTRUCTION * SPOT_BYTES_MAX, failure))
        return false;
    uint8_t *out = text->items + text->count;
    *out++ = 'P';
    *out++ = (uint8_t)up_or_down;
    for (uint32_t i = first; i <= last; i++) {
        const struct spot spot = programmer->sketch->spots.items[i];
        out = put_number(put_number(out, spot.x + programmer->device->bed.roll_used, ','), spot.y,
                         i < last ? ',' : ';');
        tally_line(&programmer->tally, programmer->profile, spot);
    }
    if (programmer->profile->is_one_per_line)
        *out++ = '\n';
    text->count = (size_t)(out - text->items);
    return add_milestone(programmer, last, failure);
}

static bool put_setting(struct programmer *programmer, const char *mnemonic, uint32_t value,
                        struct failure *failure)
{
    return value == 0 || buffer_printf(&programmer->program->text, failure, "%s%u%s", mnemonic,
                                       value, programmer->ending);
}

static const struct stall *pen_of(const struct programmer *programmer, uint32_t tool)
{
    return sketch_pen(programmer->sketch, &programmer->profile->carousel, tool);
}

static bool is_in_its_stall(const struct programmer *programmer, uint32_t tool)
{
    const struct stall *pen = pen_of(programmer, tool);
    const struct stall *loaded =
        &programmer->program->bed.pens[device_stall(programmer->device, tool) - 1];
    return loaded->rgb == pen->rgb && loaded->width_plu == pen->width_plu &&
           loaded->file_pen == pen->file_pen;
}

/* Such as "black 0.7 mm in stall 2", or "red for pen 9 in stall 3". */
static void ask_for_pen(struct pause *pause, const struct device *device, const struct stall *pen,
                        uint32_t stall)
{
    char width[24] = "", number[24] = "";
    if (pen->width_plu != device->profile.pen_width_plu)
        snprintf(width, sizeof width, " %.3g mm", pen->width_plu / PLU_PER_MM);
    if (pen->file_pen != 0 && device->swaps.names_numbers)
        snprintf(number, sizeof number, " for pen %d", pen->file_pen);
    const size_t length = strlen(pause->request);
    snprintf(pause->request + length, sizeof pause->request - length, "%s %s%s%s in stall %u",
             length > strlen("load") ? "," : "", color_name(pen->rgb).text, width, number, stall);
}

/* Asks for every pen of the sheet that is loaded along with this tool's, and is not there yet. */
static bool put_pause(struct programmer *programmer, uint32_t tool, struct failure *failure)
{
    const struct device *device = programmer->device;
    struct program *program = programmer->program;
    if (!buffer_printf(&program->text, failure, "SP0%s", programmer->ending))
        return false;
    struct pause pause = {program->text.count, "load"};
    for (size_t i = 0; i < programmer->sketch->strokes.count; i++) {
        const uint32_t other = programmer->sketch->strokes.items[i].pen;
        if (device_load(device, other) != device_load(device, tool) ||
            is_in_its_stall(programmer, other))
            continue;
        const uint32_t stall = device_stall(device, other);
        program->bed.pens[stall - 1] = *pen_of(programmer, other);
        ask_for_pen(&pause, device, pen_of(programmer, other), stall);
    }
    return array_push(program->pauses, pause, failure);
}

/* With no value, the instruction gives back the plotter's own. */
static bool put_change(struct programmer *programmer, const char *mnemonic, double old_value,
                       double value, uint32_t usual, struct failure *failure)
{
    struct buffer *text = &programmer->program->text;
    if (value == old_value)
        return true;
    if (value == 0 && usual == 0)
        return buffer_printf(text, failure, "%s%s", mnemonic, programmer->ending);
    return buffer_printf(text, failure, "%s%g%s", mnemonic, value > 0 ? value : usual,
                         programmer->ending);
}

static bool put_tool(struct programmer *programmer, uint32_t tool, struct failure *failure)
{
    const struct profile *profile = programmer->profile;
    const uint32_t old = programmer->tally.pen, stall = device_stall(programmer->device, tool);
    const bool is_loaded = is_in_its_stall(programmer, tool);
    /* A new pen would come down where the last one stood. */
    return (old == 0 ||
            buffer_printf(&programmer->program->text, failure, "PU%s", programmer->ending)) &&
           (is_loaded || put_pause(programmer, tool, failure)) &&
           (tool_pen(tool) == tool_pen(old) || put_setting(programmer, "SP", stall, failure)) &&
           put_change(programmer, "VS", tool_speed_mm_s(old) / 10.0, tool_speed_mm_s(tool) / 10.0,
                      profile->speed_cm_s, failure) &&
           put_change(programmer, "FS", tool_force(old), tool_force(tool), profile->force, failure);
}

static bool put_stroke(struct programmer *programmer, uint32_t pen, uint32_t first, uint32_t last,
                       struct failure *failure)
{
    if (pen != programmer->tally.pen && !put_tool(programmer, pen, failure))
        return false;
    tally_move(&programmer->tally, programmer->profile, pen,
               programmer->sketch->spots.items[first]);
    if (!put_motion(programmer, 'U', first, first, failure))
        return false;
    const uint32_t most = programmer->profile->is_one_per_line ? 1 : SPOTS_PER_INSTRUCTION;
    for (uint32_t next = first == last ? first : first + 1; next <= last; next += most) {
        if (!put_motion(programmer, 'D', next, last - next < most ? last : next + most - 1,
                        failure))
            return false;
    }
    return true;
}

/* Some cutters take IN for a new origin and some do not, so a later sheet of a roll has none. */
static bool put_setup(struct programmer *programmer, const char *paper_select,
                      struct failure *failure)
{
    struct buffer *text = &programmer->program->text;
    return buffer_printf(text, failure, "%s%s%s%s",
                         programmer->program->follows_on_roll ? "PU" : "IN", programmer->ending,
                         paper_select, *paper_select != '\0' ? programmer->ending : "") &&
           put_setting(programmer, "VS", programmer->profile->speed_cm_s, failure) &&
           put_setting(programmer, "FS", programmer->profile->force, failure);
}

/* The next sheet finds the speed and force as the set-up left them, and fresh paper. */
static bool put_feed(struct programmer *programmer, struct failure *failure)
{
    const struct device *device = programmer->device;
    const struct profile *profile = programmer->profile;
    struct program *program = programmer->program;
    if (device->feed_plu < 0 || box_is_empty(program->extent))
        return true;
    const double end =
        device->bed.roll_used + program->extent.max.x + round(device->feed_plu / profile->unit_plu);
    if (end > ROLL_UNITS_MAX)
        return fail(failure, "the job is longer than any roll; cut it in parts");
    program->bed.roll_used = (int32_t)(end - lesser(device->limits.min.x, 0));
    return put_change(programmer, "VS", tool_speed_mm_s(programmer->tally.pen), 0,
                      profile->speed_cm_s, failure) &&
           put_change(programmer, "FS", tool_force(programmer->tally.pen), 0, profile->force,
                      failure) &&
           buffer_printf(&program->text, failure, "PU%.0f,0%s", end, programmer->ending);
}

bool program_write(struct program *program, const struct sketch *sketch,
                   const struct device *device, uint32_t first_spot, const struct context *context,
                   struct failure *failure)
{
    const struct profile *profile = &device->profile;
    struct programmer programmer = {program,
                                    sketch,
                                    device,
                                    profile,
                                    profile->is_one_per_line ? ";\n" : ";",
                                    .tally = {.pen = 0}};
    program->bed = device->bed;
    program->follows_on_roll = device->bed.roll_used > 0;
    if (!put_setup(&programmer, device->paper_select, failure) ||
        !add_milestone(&programmer, first_spot, failure))
        return false;
    program->setup_bytes = program->text.count;
    program->extent = spots_box(sketch->spots.items, sketch->spots.count);

    for (size_t i = 0; i < sketch->strokes.count; i++) {
        const struct pen_stroke *stroke = &sketch->strokes.items[i];
        const uint32_t last = stroke->first + stroke->count - 1;
        const uint32_t first = stroke->first > first_spot ? stroke->first : first_spot;
        if ((first < last || first == stroke->first) &&
            !(keep_going(context, failure) &&
              put_stroke(&programmer, stroke->pen, first, last, failure)))
            return false;
    }
    return put_feed(&programmer, failure) &&
           buffer_printf(&program->text, failure, "%s%s%s", program_parking(profile),
                         profile->instructions & HAS_PG ? "PG" : "",
                         profile->instructions & HAS_PG ? programmer.ending : "");
}

const struct milestone *program_milestone(const struct program *program, size_t size)
{
    size_t low = 0;
    size_t high = program->milestones.count;
    while (high - low > 1) {
        const size_t middle = (low + high) / 2;
        *(program->milestones.items[middle].end <= size ? &low : &high) = middle;
    }
    return &program->milestones.items[low];
}

/* A cutter has nowhere to put its blade. */
const char *program_parking(const struct profile *profile)
{
    if (profile->has_blade)
        return profile->is_one_per_line ? "PU;\n" : "PU;";
    return profile->is_one_per_line ? "PU;\nSP0;\n" : "PU;SP0;";
}

void program_free(struct program *program)
{
    buffer_free(&program->text);
    free(program->milestones.items);
    free(program->pauses.items);
    *program = (struct program){0};
}
