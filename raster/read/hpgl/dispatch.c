#include "raster/read/hpgl/dispatch.h"

#include <string.h>

#include "raster/read/hpgl/input/heading.h"
#include "raster/read/hpgl/input/mnemonic.h"
#include "raster/read/hpgl/plotter.h"
#include "raster/read/joined.h"
#include "raster/read/records.h"

static bool note_unknown(struct plotter *plotter, struct dispatch_log *log, const char name[4],
                         struct failure *failure)
{
    /* A laser's power, speed, frequency and focus. */
    if (plotter->prescan.laser == LASER_EPILOG && strstr("YP ZS XR WF", name) != NULL)
        return true;
    plotter->error = ERROR_UNKNOWN;
    const bool is_vendor = name[0] == '!';
    const char *letters = name + is_vendor;
    uint16_t *number = &log->unknown_numbers[is_vendor * MNEMONIC_COUNT + (letters[0] - 'A') * 26 +
                                             letters[1] - 'A'];
    if (*number == 0) {
        struct unknown_instruction first = {.first_offset = plotter->offset};
        memcpy(first.mnemonic, name, sizeof first.mnemonic);
        if (!array_push(log->unknown, first, failure))
            return false;
        *number = (uint16_t)log->unknown.count;
    }
    log->unknown.items[*number - 1].count++;
    scan_past_numbers(&plotter->reader.input);
    scan_quoted(&plotter->reader.input, NULL, 0);
    return true;
}

/* Text and binary data must be read by their handlers, even where they will have no effect. */
static bool is_ignored(const struct plotter *plotter, const struct instruction *instruction)
{
    return instruction->run == NULL ||
           (instruction->syntax < ENCODED &&
            ((plotter->polygon.is_open && !(instruction->flags & IN_POLYGON)) ||
             (plotter->pen.is_lost && (instruction->flags & NEEDS_POSITION))));
}

/* A long file may give its first sign of HP-GL/2 after the part that was prescaned. */
static void notice_hpgl2(struct plotter *plotter)
{
    if (plotter->dialect == DIALECT_HPGL && plotter->reader.options.dialect == DIALECT_AUTO &&
        plotter->offset >= plotter->prescan.end_offset && !is_letter(*plotter->reader.input.next))
        plotter->dialect = DIALECT_HPGL2;
}

static bool run(struct plotter *plotter, const struct instruction *instruction,
                struct failure *failure)
{
    if (is_ignored(plotter, instruction))
        return true;
    if (!(instruction->flags & KEEPS_LINE)) {
        if (!line_finish(plotter, failure))
            return false;
        line_forget_style(&plotter->line);

        if (instruction->flags & RESTARTS_DASH)
            plotter->line.phase_plu = 0;
    }
    if (instruction->flags & HPGL2_ONLY)
        notice_hpgl2(plotter);
    struct parameters parameters;
    parameters.count = 0;
    while (instruction->syntax == NUMBERS && parameters.count < PARAMETERS_MAX &&
           scan_number(&plotter->reader.input, &parameters.values[parameters.count]))
        parameters.count++;
    if (parameters.count < instruction->least_count) {
        plotter_reject(plotter);
        plotter->error = ERROR_COUNT_OF_PARAMETERS;
        return true;
    }
    return instruction->run(plotter, &parameters, failure);
}

/* Many files have no last terminator, so only an instruction that draws is suspect without one. */
static bool breaks_off(const struct mnemonic *mnemonic, int last_byte, int64_t size)
{
    const struct instruction *instruction = mnemonic->instruction;
    if (instruction == NULL)
        return size == 1 && is_letter(last_byte);
    if (instruction->syntax == ENCODED)
        return last_byte != ';';
    if (last_byte < ' ' || last_byte == ';')
        return false;
    if (instruction->syntax == COORDINATES)
        return strcmp(mnemonic->name, "PU") != 0 || (size > 2 && last_byte != ' ');
    return instruction->least_count > 0 || (instruction->syntax < ENCODED && last_byte == ',');
}

/* After padding the file ends, or another plot begins. */
static bool drawing_goes_on(struct plotter *plotter, struct input *input)
{
    enum { FILLERS_MAX = 8 };
    size_t ahead = 0;
    int byte;
    while ((byte = input_peek(input, ahead)) > 0 && strchr("; \r\n\32", byte) != NULL &&
           ahead < FILLERS_MAX)
        ahead++;
    const char name[] = {(char)(byte & ~0x20), (char)(input_peek(input, ahead + 1) & ~0x20), '\0'};
    return byte != INPUT_END && byte != ASCII_ESC && strcmp(name, "IN") != 0 &&
           strcmp(name, "BP") != 0 && strcmp(name, "DF") != 0 && !pens_none_held(plotter) &&
           plotter->plot->marks.count + plotter->line.path.verbs.count > 0 &&
           !input_is_at(input, "\xef\xbb\xbf") && !joined_file_is_next(input);
}

static bool zeros_break_into(const struct plotter *plotter, const struct mnemonic *mnemonic)
{
    const struct input *input = &plotter->reader.input;
    return input->zeros_break_line && input->zeros_offset > plotter->offset &&
           ((mnemonic->instruction != NULL && mnemonic->instruction->syntax == LABEL) ||
            breaks_off(mnemonic, '0', input->zeros_offset - plotter->offset));
}

/* A crash or a failed copy leaves zeros in place of what was never written. */
static void check_zeros(struct plotter *plotter, bool is_in_instruction)
{
    struct input *input = &plotter->reader.input;
    if (!plotter->is_cut_short && (is_in_instruction || drawing_goes_on(plotter, input))) {
        report_damage(plotter->reader.context, input->zeros_offset,
                      "the plot breaks off into zeros; the file is damaged or cut short");
        plotter->is_cut_short = true;
    }
    input->zeros_offset = 0;
}

/* `instruction` is what the next two bytes spell. */
static inline struct mnemonic read_mnemonic(struct input *input,
                                            const struct instruction *instruction)
{
    const uint8_t *next = input->next;

    if (instruction == NULL || next[2] == '\0' || is_letter(next[2]))
        return mnemonic_read(input);
    input->next += 2;
    return (struct mnemonic){{(char)(next[0] & ~0x20), (char)(next[1] & ~0x20)}, instruction};
}

/* A plotter passes over them too, but the file's author meant them to be drawn. */
static void skip_stray_points(struct plotter *plotter)
{
    size_t count = 0;
    for (double unused; scan_number(&plotter->reader.input, &unused);)
        count++;
    if (count >= 2)
        plotter_warn(plotter, "coordinates with no instruction were left out; put PD before them");
}

/* Where jobs have been joined, each has its own. */
static bool is_at_ticket(struct plotter *plotter)
{
    struct input *input = &plotter->reader.input;
    if (*input->next <= ' ' || input_offset(input) < plotter->log.next_ticket_offset ||
        plotter->macros.run != NULL || plotter->reader.options.repairs == REPAIRS_OFF)
        return false;
    return heading_is_job_ticket(input, &plotter->log.next_ticket_offset);
}

static inline bool execute(struct plotter *plotter, const struct mnemonic *mnemonic,
                           struct failure *failure)
{
    if (mnemonic->instruction == NULL)
        return mnemonic->name[0] == '\0' ||
               note_unknown(plotter, &plotter->log, mnemonic->name, failure);
    memcpy(plotter->mnemonic, mnemonic->name, sizeof plotter->mnemonic);
    return run(plotter, mnemonic->instruction, failure);
}

bool dispatch_one(struct plotter *plotter, struct failure *failure)
{
    struct input *input = &plotter->reader.input;
    plotter->offset = input_offset(input);
    const struct mnemonic mnemonic = mnemonic_read_live(input);
    return execute(plotter, &mnemonic, failure);
}

bool dispatch_instructions(struct plotter *plotter, struct failure *failure)
{
    struct dispatch_log *log = &plotter->log;
    bool may_be_ticket = plotter->plot->marks.count == 0;
    struct input *input = &plotter->reader.input;
    input_drop_enquiries(input);
    while (plotter->finished == NULL) {
        const bool is_after_terminator = *input->next == ';';
        /* DM/PL begins with a semicolon and a colon. */
        while ((*input->next == ';' && input->next[1] != ':') || *input->next == '\n' ||
               *input->next == '\r')
            input->next++;
        const int byte = is_letter(*input->next) ? *input->next : scan_peek(input);
        if (byte == INPUT_END || byte == ASCII_ESC)
            break;
        if (is_digit(byte) && is_after_terminator && plotter->pen.is_down) {
            plotter->offset = input_offset(input);
            skip_stray_points(plotter);
            continue;
        }
        if (byte == RECORD_MARK && input_open_records(input))
            continue;
        const struct instruction *plain = instruction_find(byte, input->next[1]);
        if (plain == NULL && plotter->macros.run == NULL &&
            other_language_follows(&plotter->reader))
            break;
        if ((plain == NULL || may_be_ticket) && is_at_ticket(plotter)) {
            plotter->mode = MODE_PJL;
            return sheet_end_page(plotter, failure);
        }
        may_be_ticket = false;
        if (byte == '\0') {
            scan_past_zeros(input, false);
            if (input->zeros_offset != 0)
                check_zeros(plotter, false);
            log->ends_early = false;
            continue;
        }
        if (!is_letter(byte) && byte != '!') {
            input->next++;
            log->ends_early = byte == '-' && input_peek(input, 0) == INPUT_END;
            continue;
        }
        plotter->offset = input_offset(input);
        const struct mnemonic mnemonic = read_mnemonic(input, plain);
        if (!execute(plotter, &mnemonic, failure))
            return false;
        if (input->zeros_offset != 0)
            check_zeros(plotter, zeros_break_into(plotter, &mnemonic));
        if (input->next == input->end && input_peek(input, 0) == INPUT_END)
            log->ends_early =
                breaks_off(&mnemonic, input->last_byte, input_offset(input) - plotter->offset);
    }
    return true;
}
