/* The reader of DM/PL, the language of Houston Instrument's plotters and of many vinyl cutters. */
#include <stdlib.h>
#include <string.h>

#include "raster/read/dmpl/commands.h"
#include "raster/read/hpgl/input/scan.h"
#include "raster/read/hpgl/instruction.h"
#include "raster/read/joined.h"

#define SELECT ";:"
#define SUMMA_HEADER "\033;@:"
#define SUMMA_END "END."

enum { SAMPLE_BYTES = 16 * 1024, LEAD_BYTES_MAX = 64 };

/* Where the first ;: is, if nothing comes before it but padding, a Summa header or a few settings.
 */
static const uint8_t *find_select(const uint8_t *next, const uint8_t *end)
{
    while (next < end && *next <= ' ' && *next != ASCII_ESC)
        next++;
    if (input_is_at(&(struct input){.next = next, .end = end}, SUMMA_HEADER)) {
        next = memmem(next, (size_t)(end - next), SUMMA_END, strlen(SUMMA_END));
        if (next == NULL)
            return NULL;
    }
    const uint8_t *select = memmem(next, (size_t)(end - next), SELECT, strlen(SELECT));
    /* HP-GL's device control can end in the same two bytes. */
    return select != NULL && select - next <= LEAD_BYTES_MAX &&
                   memmem(next, (size_t)(select - next), ";PD", strlen(";PD")) == NULL &&
                   memchr(next, ASCII_ESC, (size_t)(select - next)) == NULL
               ? select
               : NULL;
}

/* Some drivers select the plotter so, and go on in HP-GL. */
static bool has_hpgl_move(const uint8_t *next, const uint8_t *end)
{
    for (bool is_text = false; end - next > 2; next++) {
        is_text = is_text
                      ? *next != '_'
                      : *next == 'S' && (next[1] == '(' || (next[-1] <= ' ' && is_digit(next[1])));
        if (!is_text && *next == '@' &&
            joined_file_find(&(struct input){.next = next + 1, .end = end}))
            break;
        if (!is_text && next[0] == 'P' && (next[1] == 'D' || next[1] == 'U' || next[1] == 'A') &&
            (is_digit(next[2]) || next[2] == ';' || next[2] == '-' || next[2] == ' '))
            return true;
    }
    return false;
}

static bool probe(struct input *input, const struct read_options *options)
{
    const size_t size = input_fill(input, SAMPLE_BYTES);
    const uint8_t *end = input->next + (size < SAMPLE_BYTES ? size : SAMPLE_BYTES);
    const uint8_t *select = find_select(input->next, end);
    if (select == NULL || options->dialect != DIALECT_AUTO)
        return false;
    const uint8_t *command = select + strlen(SELECT);
    while (command < end && (*command <= ' ' || *command == ','))
        command++;
    return command < end && strchr("AEHILOPRUVWZ", *command) != NULL &&
           !has_hpgl_move(command, end);
}

static bool open_reader(struct reader *reader, struct failure *failure)
{
    struct dmpl *dmpl = (struct dmpl *)reader;
    reader->summary.language = "dmpl";
    reader->input.newline_separates_numbers = true;
    dmpl_reset(dmpl);
    dmpl->plot = plot_create(&reader->context->limits, failure);
    return dmpl->plot != NULL;
}

static void close_reader(struct reader *reader)
{
    struct dmpl *dmpl = (struct dmpl *)reader;
    path_free(&dmpl->line);
    plot_free(dmpl->plot);
    plot_free(dmpl->finished);
    free(dmpl->unknown.items);
}

/* Its settings are for the cutter's mechanism. */
static void skip_summa_header(struct input *input)
{
    while (!input_is_at(input, SUMMA_END) && input_take(input) != INPUT_END)
        continue;
}

/* Before the first select, an HP-GL instruction or an escape is only a preamble. */
static bool other_file_follows(struct dmpl *dmpl)
{
    struct input *input = &dmpl->reader.input;
    return dmpl->offset > 0 && (other_language_follows(&dmpl->reader) ||
                                (!dmpl->is_selected && input_is_at(input, "IN;")));
}

/* A plotter that is not selected passes everything by. */
static void await_select(struct dmpl *dmpl)
{
    struct input *input = &dmpl->reader.input;
    const bool has_begun = dmpl->offset > 0;
    for (int last = 0; !input_is_at(input, SELECT); last = input_take(input)) {
        if (input_is_at(input, SUMMA_HEADER))
            skip_summa_header(input);
        if (input_peek(input, 0) == INPUT_END || other_file_follows(dmpl))
            return;
        if (has_begun && last == 'D' && is_digit(*input->next))
            dmpl_warn(dmpl, DMPL_DESELECTED);
    }
    input->next += strlen(SELECT);
    dmpl->is_selected = true;
}

static bool end_file(struct dmpl *dmpl, struct failure *failure)
{
    const struct input *input = &dmpl->reader.input;
    dmpl->has_ended = true;
    if (!input_check(input, failure))
        return false;
    if (input->is_damaged)
        dmpl_warn(dmpl, DMPL_CUT_SHORT);
    return dmpl_end_page(dmpl, failure) &&
           (dmpl->finished != NULL ||
            dmpl->reader.earlier_plot_count + dmpl->reader.plot_count > 0 ||
            fail(failure, "there is no plot in the file, as nothing in its DM/PL draws; check the "
                          "program that made it"));
}

static bool next_plot(struct reader *reader, struct plot **plot, struct failure *failure)
{
    struct dmpl *dmpl = (struct dmpl *)reader;
    bool is_sound = true;
    while (is_sound && dmpl->finished == NULL && !dmpl->has_ended) {
        if (scan_past_separators(&reader->input) == INPUT_END || other_file_follows(dmpl))
            is_sound = end_file(dmpl, failure);
        else if (!dmpl->is_selected || input_is_at(&reader->input, SUMMA_HEADER))
            await_select(dmpl);
        else
            is_sound = dmpl_run_command(dmpl, failure);
    }
    reader->summary.unknown = dmpl->unknown.items;
    reader->summary.unknown_count = dmpl->unknown.count;
    *plot = dmpl->finished;
    dmpl->finished = NULL;
    return is_sound;
}

const struct language dmpl_language = {.probe = probe,
                                       .state_bytes = sizeof(struct dmpl),
                                       .open = open_reader,
                                       .next_plot = next_plot,
                                       .close = close_reader};
