#include "raster/read/hpgl/input/sample.h"

#include <string.h>

#include "raster/read/hpgl/input/escape.h"
#include "raster/read/hpgl/input/mnemonic.h"
#include "raster/read/hpgl/input/scan.h"
#include "raster/read/hpgl/state/sheet.h"

/*
 * No prose has a long run of instructions. A short one that draws will do at the start or the end
 * of a file, where the rest may be a heading or noise.
 */
enum { LONG_RUN = 40, SHORT_RUN = 4 };

static void count_junk(struct sample_counts *counts, int64_t size)
{
    counts->junk_bytes += size;
    counts->junk_after_runs += size;
    counts->run = 0;
    counts->run_draws = false;
}

static void count_valid(struct sample_counts *counts, int64_t size)
{
    counts->valid_bytes += size;
    if (++counts->run > counts->longest_run)
        counts->longest_run = counts->run;
    if (counts->run < SHORT_RUN || !counts->run_draws)
        return;
    if (!counts->has_short_run)
        counts->junk_before_runs = counts->junk_bytes;
    counts->has_short_run = true;
    counts->junk_after_runs = 0;
}

bool sample_is_plain_hpgl(const struct sample_counts *counts)
{
    const bool is_at_an_end = counts->junk_before_runs <= LITTLE_JUNK_BYTES ||
                              counts->junk_after_runs <= LITTLE_JUNK_BYTES;
    return counts->valid_bytes >= counts->junk_bytes || counts->longest_run >= LONG_RUN ||
           (counts->has_short_run && is_at_an_end);
}

/* Among escape sequences, one short instruction could as well be a word of PCL text. */
bool sample_has_instructions(const struct sample_counts *counts)
{
    return counts->longest_run > 1 || counts->run_draws || counts->bp_count > 0;
}

static void note_escape(struct sample_counts *counts, const struct escape *escape)
{
    static const char *const page_commands[] = {"&lA", "&lO", "*cX", "*cY", "*cT", "&fX"};
    counts->has_escapes |= escape->name[1] != '\0' || escape_is(escape, "E");
    if (escape_is(escape, "%B")) {
        counts->enters_hpgl = true;
        counts->enters_plotter |= escape->value < 0;
        counts->is_in_pcl = false;
    }
    counts->is_in_pcl |= escape_is(escape, "%A");
    counts->has_fonts |= escape->name[0] == '(';
    counts->has_soft_fonts |= escape_is(escape, ")sW") && escape->data_bytes > 0;
    counts->has_raster |= escape_is(escape, "*bW");
    if (escape->name[0] == '&' && (escape->name[1] == 'y' || escape->name[1] == 'z'))
        counts->laser = LASER_EPILOG;
    if (escape->name[0] == '!' && escape->data_bytes > 0)
        counts->laser = LASER_GCC;
    counts->has_rtl |= escape_is(escape, "%A") || escape_is(escape, "&aN");
    for (size_t i = 0; i < COUNT_OF(page_commands); i++)
        counts->has_pcl_page |= escape_is(escape, page_commands[i]);
}

static void skip_escape(struct sample_counts *counts)
{
    struct escape escape = {0};
    while (escape_read(counts->input, &escape)) {
        note_escape(counts, &escape);
        input_read(counts->input, NULL, escape.data_bytes);
        if (!escape.is_chained)
            break;
    }
}

static bool is_at_break_between_digits(const struct input *input)
{
    const size_t length = strspn((const char *)input->next, "\r\n");
    return length > 0 && (is_digit(input->next[length]) || input->next[length] == '.');
}

/* A line break between digits is a separator only if the pairs always come out whole that way. */
static void skip_coordinates(struct sample_counts *counts)
{
    size_t count = 0;
    bool has_break = false;
    for (double value; scan_number(counts->input, &value);) {
        double *reach = count++ % 2 == 0 ? &counts->damage.reach.x : &counts->damage.reach.y;
        *reach = greater(*reach, fabs(value));
        if (is_at_break_between_digits(counts->input)) {
            has_break = true;
            counts->has_break_inside_number |= count % 2 != 0;
        }
    }
    counts->run_draws |= count >= 2;
    counts->has_break_between_digits |= has_break;
    counts->has_break_inside_number |= has_break && count % 2 != 0 && *counts->input->next != '\0';
}

/* Bytes from 0x80 to 0xBE never occur in PE, but half of them do once it has become UTF-8. */
static bool skip_encoded(struct sample_counts *counts)
{
    bool has_space = false;
    size_t high_count = 0;
    size_t pair_count = 0;
    bool has_impossible = false;
    for (int byte, last = 0; (byte = scan_text_byte(counts->input)) != INPUT_END && byte != ';';
         last = byte) {
        const bool is_pair = (last == 0xc2 || last == 0xc3) && byte >= 0x80 && byte <= 0xbf;
        has_space |= byte == ' ';
        high_count += byte >= 0x80;
        pair_count += is_pair;
        has_impossible |= is_pair && byte < 0xbf;
    }
    counts->damage.is_recoded |= has_impossible && high_count <= 2 * pair_count + 1;
    counts->run_draws = true;
    return !has_space || counts->run > 1;
}

static void note_pen(struct sample_counts *counts, const char *name)
{
    double pen = 0;
    if (strcmp(name, "SP") == 0) {
        scan_number(counts->input, &pen);
        counts->has_no_pen = pen == 0;
        counts->selects_pen |= pen != 0;
    } else if (strcmp(name, "PD") == 0) {
        counts->draws_with_no_pen |= counts->has_no_pen;
        counts->draws_with_pen |= !counts->has_no_pen;
        counts->damage.draws_lines = true;
    }
}

/* Whether what follows a mnemonic is what would follow it in a plot, and not in a word. */
static bool ends_like_instruction(struct input *input, int64_t mnemonic_end)
{
    const int byte = scan_past_separators(input);
    if (byte == ';' || byte == ASCII_ESC || byte == INPUT_END)
        return true;
    const bool has_numbers = is_digit(input->next[-1]) || input_offset(input) > mnemonic_end + 1;
    return instruction_find(byte, input_peek(input, 1)) != NULL ||
           (has_numbers && !is_letter(byte));
}

bool text_has_move(const uint8_t *text, const uint8_t *end)
{
    for (; end - text > 2; text++) {
        const struct instruction *instruction = instruction_find(text[0], text[1]);
        if (instruction == NULL || instruction->syntax != COORDINATES)
            continue;
        struct input ahead = {.next = text + 2, .end = end};
        double x, y;
        if (scan_any_number(&ahead, &x) && scan_any_number(&ahead, &y))
            return true;
    }
    return false;
}

/* A first label that never ends, and holds moves, shows that the terminators are lost. */
static bool skip_label(struct sample_counts *counts)
{
    struct input *input = counts->input;
    const uint8_t *start = input->next;
    int byte;
    while ((byte = scan_text_byte(input)) != INPUT_END && byte != counts->terminator)
        if (counts->damage.has_open_labels && ends_open_label(byte))
            return true;
    counts->has_ended_label |= byte != INPUT_END;
    if (input->next - start > counts->damage.longest_label)
        counts->damage.longest_label = (int)(input->next - start);
    if (counts->has_ended_label || counts->damage.has_open_labels || counts->run == 0 ||
        !text_has_move(start, input->next))
        return byte != INPUT_END;
    counts->damage.has_open_labels = true;
    input->next = start;
    while ((byte = scan_text_byte(input)) != INPUT_END && !ends_open_label(byte))
        continue;
    return byte != INPUT_END;
}

/* Skips the parameters, and tells whether they were valid. */
static bool skip_parameters(struct sample_counts *counts, const struct mnemonic *mnemonic)
{
    struct input *input = counts->input;
    const int64_t start = input_offset(input);
    int byte;
    switch (mnemonic->instruction->syntax) {
    case LABEL:
        return skip_label(counts);
    case CHARACTER:
        byte = scan_text_byte(input);
        if (strcmp(mnemonic->name, "DT") == 0)
            counts->terminator = byte == ';' ? ASCII_ETX : byte;
        if (byte == ';')
            return true;
        break;
    case QUOTED:
        if (scan_quoted(input, NULL, 0))
            return true;
        scan_past_comment(input);
        return false;
    case ENCODED:
        return skip_encoded(counts);
    case COORDINATES:
        skip_coordinates(counts);
        break;
    default:
        break;
    }
    do
        scan_past_numbers(input);
    while (scan_quoted(input, NULL, 0));
    return ends_like_instruction(input, start);
}

static void skip_instruction(struct sample_counts *counts)
{
    struct input *input = counts->input;
    const int64_t start = input_offset(input);
    const struct mnemonic mnemonic = mnemonic_read(input);
    if (mnemonic.instruction == NULL) {
        /* Epilog's power, which always has three digits. */
        if (counts->enters_hpgl && strcmp(mnemonic.name, "YP") == 0 &&
            strspn((const char *)input->next, "0123456789") == 3 && input->next[3] == ';')
            counts->laser = LASER_EPILOG;
        if (mnemonic.name[0] != '\0')
            scan_past_numbers(input);
        if (mnemonic.name[0] != '\0' && counts->run > 0)
            scan_quoted(input, NULL, 0);
        /* A vendor's instruction counts neither way. */
        if (mnemonic.name[0] == '\0' || *input->next != ';')
            count_junk(counts, input_offset(input) - start);
        return;
    }
    struct input parameters = *input;
    double first = 0;
    const bool has_parameters = scan_number(&parameters, &first);
    circle_finder_follow(&counts->circles, mnemonic.name, *input);
    note_pen(counts, mnemonic.name);
    if (strstr("IN DF BP", mnemonic.name) != NULL)
        counts->terminator = ASCII_ETX;
    counts->damage.has_set_up |= strstr("IN DF IP SC PS", mnemonic.name) != NULL;
    if (!skip_parameters(counts, &mnemonic)) {
        /* A label that is cut short is no junk, unless there was no plot before it. */
        const bool is_cut_label = mnemonic.instruction->syntax == LABEL && counts->run > 0;
        count_junk(counts, is_cut_label ? 0 : input_offset(input) - start);
        return;
    }
    count_valid(counts, input_offset(input) - start);
    /* A word of junk can spell an instruction, but seldom two in a row. */
    if (counts->run > 1 || counts->junk_bytes == 0 || *input->next == ';') {
        counts->has_hpgl2 |= (mnemonic.instruction->flags & HPGL2_ONLY) != 0;
        counts->bp_count += strcmp(mnemonic.name, "BP") == 0;
        counts->has_ps |= strcmp(mnemonic.name, "PS") == 0 && has_parameters;
        counts->has_pg |= strcmp(mnemonic.name, "PG") == 0;
        counts->has_corners |= (strstr("IP IR", mnemonic.name) != NULL && has_parameters) ||
                               (strcmp(mnemonic.name, "PS") == 0 && first > LAST_PAPER_CODE);
        counts->damage.has_absolute_size |= strcmp(mnemonic.name, "SI") == 0;
        counts->damage.has_relative_size |= strcmp(mnemonic.name, "SR") == 0;
        counts->damage.label_count += mnemonic.instruction->syntax == LABEL;
    }
}

/* Leaves out the enquiries, as far as any sequence that may have binary data. Gives the size. */
static size_t copy_sample(uint8_t *sample, const struct input *input, size_t size)
{
    struct input rest = {.next = input->next, .end = input->next + size, .enquiry = input->enquiry};
    const uint8_t *from = rest.next;
    uint8_t *to = sample;
    if (rest.enquiry != 0 || memchr(from, ASCII_ESC, size) != NULL)
        for (int byte; (byte = scan_peek(&rest)) != INPUT_END && byte != ASCII_ESC;
             from = ++rest.next)
            to = mempcpy(to, from, (size_t)(rest.next - from) + (byte != rest.enquiry || !byte));
    to = mempcpy(to, from, (size_t)(rest.end - from));
    return (size_t)(to - sample);
}

/* The copy ends at `stop`, so that many short jobs cost no more than one long one. */
struct sample_counts sample_count(struct input *input, size_t wanted, const char *stop)
{
    uint8_t sample[JOB_SAMPLE_BYTES + INPUT_PADDING_BYTES];
    size_t size = input_fill(input, wanted);
    size = size < wanted ? size : wanted;
    const uint8_t *end = memmem(input->next, size, stop, strlen(stop));
    size = end != NULL ? (size_t)(end - input->next) : size;
    size = copy_sample(sample, input, size);
    memset(sample + size, 0, INPUT_PADDING_BYTES);
    struct input ahead = {.next = sample, .end = sample + size, .newline_separates_numbers = true};
    struct sample_counts counts = {.input = &ahead, .terminator = ASCII_ETX};
    for (int byte, last = 0; (byte = scan_peek(&ahead)) != INPUT_END; last = byte) {
        const bool is_padding = byte == last && !is_letter(byte);
        counts.has_form_feed |= byte == '\f' && counts.is_in_pcl;
        if (byte == ASCII_ESC)
            skip_escape(&counts);
        else if (counts.is_in_pcl || byte <= ' ' || byte == ';' || is_padding)
            ahead.next++;
        else
            skip_instruction(&counts);
    }
    counts.input = NULL;
    return counts;
}
