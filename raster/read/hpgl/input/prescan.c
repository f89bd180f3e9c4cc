#include "raster/read/hpgl/input/prescan.h"

#include <string.h>

#include "raster/read/hpgl/input/circle_finder.h"
#include "raster/read/hpgl/input/escape.h"
#include "raster/read/hpgl/input/mnemonic.h"
#include "raster/read/hpgl/input/scan.h"
#include "raster/read/hpgl/state/sheet.h"
#include "raster/read/records.h"

enum { JOB_SAMPLE_BYTES = 64 * 1024, HEADING_BYTES_MAX = 16 * 1024, TEXT_SAMPLE_BYTES = 512 };

/*
 * No prose has a long run of instructions. A short one that draws will do at the start or the end
 * of a file, where the rest may be a heading or noise.
 */
enum { LONG_RUN = 40, SHORT_RUN = 4, LITTLE_JUNK_BYTES = 8 };

struct prescan_counts {
    struct input *input;
    int terminator;
    bool is_in_pcl;

    int64_t sound_bytes, junk_bytes;
    int run, longest_run;
    bool run_draws, has_short_run;
    int64_t junk_before_runs, junk_after_runs;

    bool has_hpgl2, has_ps, has_corners, has_pg;
    int bp_count;
    bool has_escapes, enters_hpgl, enters_plotter, has_pcl_page, has_rtl;
    bool has_form_feed, has_fonts, has_soft_fonts, has_raster;
    enum laser laser;
    bool has_parted_numbers, has_broken_numbers, has_ended_label;
    struct damage damage;
    struct circle_finder circles;
    bool selects_pen, has_no_pen, draws_with_pen, draws_with_no_pen;
};

static void count_junk(struct prescan_counts *tally, int64_t size)
{
    tally->junk_bytes += size;
    tally->junk_after_runs += size;
    tally->run = 0;
    tally->run_draws = false;
}

static void count_sound(struct prescan_counts *tally, int64_t size)
{
    tally->sound_bytes += size;
    if (++tally->run > tally->longest_run)
        tally->longest_run = tally->run;
    if (tally->run < SHORT_RUN || !tally->run_draws)
        return;
    if (!tally->has_short_run)
        tally->junk_before_runs = tally->junk_bytes;
    tally->has_short_run = true;
    tally->junk_after_runs = 0;
}

static bool is_plain_hpgl(const struct prescan_counts *tally)
{
    const bool is_at_an_end =
        tally->junk_before_runs <= LITTLE_JUNK_BYTES || tally->junk_after_runs <= LITTLE_JUNK_BYTES;
    return tally->sound_bytes >= tally->junk_bytes || tally->longest_run >= LONG_RUN ||
           (tally->has_short_run && is_at_an_end);
}

/* Among escape sequences, one short instruction could as well be a word of PCL text. */
static bool has_enough(const struct prescan_counts *tally)
{
    return tally->longest_run > 1 || tally->run_draws || tally->bp_count > 0;
}

static void note_escape(struct prescan_counts *tally, const struct escape *escape)
{
    static const char *const page_commands[] = {"&lA", "&lO", "*cX", "*cY", "*cT", "&fX"};
    tally->has_escapes |= escape->name[1] != '\0' || escape_is(escape, "E");
    if (escape_is(escape, "%B")) {
        tally->enters_hpgl = true;
        tally->enters_plotter |= escape->value < 0;
        tally->is_in_pcl = false;
    }
    tally->is_in_pcl |= escape_is(escape, "%A");
    tally->has_fonts |= escape->name[0] == '(';
    tally->has_soft_fonts |= escape_is(escape, ")sW") && escape->data_bytes > 0;
    tally->has_raster |= escape_is(escape, "*bW");
    if (escape->name[0] == '&' && (escape->name[1] == 'y' || escape->name[1] == 'z'))
        tally->laser = LASER_EPILOG;
    if (escape->name[0] == '!' && escape->data_bytes > 0)
        tally->laser = LASER_GCC;
    tally->has_rtl |= escape_is(escape, "%A") || escape_is(escape, "&aN");
    for (size_t i = 0; i < COUNT_OF(page_commands); i++)
        tally->has_pcl_page |= escape_is(escape, page_commands[i]);
}

static void skip_escape(struct prescan_counts *tally)
{
    struct escape escape = {0};
    while (escape_read(tally->input, &escape)) {
        note_escape(tally, &escape);
        input_read(tally->input, NULL, escape.data_bytes);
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
static void skip_coordinates(struct prescan_counts *tally)
{
    size_t count = 0;
    bool has_break = false;
    for (double value; scan_number(tally->input, &value);) {
        double *reach = count++ % 2 == 0 ? &tally->damage.reach.x : &tally->damage.reach.y;
        *reach = greater(*reach, fabs(value));
        if (is_at_break_between_digits(tally->input)) {
            has_break = true;
            tally->has_broken_numbers |= count % 2 != 0;
        }
    }
    tally->run_draws |= count >= 2;
    tally->has_parted_numbers |= has_break;
    tally->has_broken_numbers |= has_break && count % 2 != 0 && *tally->input->next != '\0';
}

/* Bytes from 0x80 to 0xBE never occur in PE, but half of them do once it has become UTF-8. */
static bool skip_encoded(struct prescan_counts *tally)
{
    bool has_space = false;
    size_t high_count = 0;
    size_t pair_count = 0;
    bool has_impossible = false;
    for (int byte, last = 0; (byte = scan_text_byte(tally->input)) != INPUT_END && byte != ';';
         last = byte) {
        const bool is_pair = (last == 0xc2 || last == 0xc3) && byte >= 0x80 && byte <= 0xbf;
        has_space |= byte == ' ';
        high_count += byte >= 0x80;
        pair_count += is_pair;
        has_impossible |= is_pair && byte < 0xbf;
    }
    tally->damage.is_recoded |= has_impossible && high_count <= 2 * pair_count + 1;
    tally->run_draws = true;
    return !has_space || tally->run > 1;
}

static void note_pen(struct prescan_counts *tally, const char *name)
{
    double pen = 0;
    if (strcmp(name, "SP") == 0) {
        scan_number(tally->input, &pen);
        tally->has_no_pen = pen == 0;
        tally->selects_pen |= pen != 0;
    } else if (strcmp(name, "PD") == 0) {
        tally->draws_with_no_pen |= tally->has_no_pen;
        tally->draws_with_pen |= !tally->has_no_pen;
        tally->damage.draws_lines = true;
    }
}

/* Whether what follows a mnemonic is what would follow it in a plot, and not in a word. */
static bool ends_well(struct input *input, int64_t mnemonic_end)
{
    const int byte = scan_past_separators(input);
    if (byte == ';' || byte == ASCII_ESC || byte == INPUT_END)
        return true;
    const bool has_numbers = is_digit(input->next[-1]) || input_offset(input) > mnemonic_end + 1;
    return instruction_find(byte, input_peek(input, 1)) != NULL ||
           (has_numbers && !is_letter(byte));
}

/* Whether there is a PA, PD, PR or PU with a pair of numbers. */
static bool has_move(const uint8_t *text, const uint8_t *end)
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
static bool skip_label(struct prescan_counts *tally)
{
    struct input *input = tally->input;
    const uint8_t *start = input->next;
    int byte;
    while ((byte = scan_text_byte(input)) != INPUT_END && byte != tally->terminator)
        if (tally->damage.has_open_labels && ends_open_label(byte))
            return true;
    tally->has_ended_label |= byte != INPUT_END;
    if (input->next - start > tally->damage.longest_label)
        tally->damage.longest_label = (int)(input->next - start);
    if (tally->has_ended_label || tally->damage.has_open_labels || tally->run == 0 ||
        !has_move(start, input->next))
        return byte != INPUT_END;
    tally->damage.has_open_labels = true;
    input->next = start;
    while ((byte = scan_text_byte(input)) != INPUT_END && !ends_open_label(byte))
        continue;
    return byte != INPUT_END;
}

/* Skips the parameters, and tells whether they were sound. */
static bool skip_parameters(struct prescan_counts *tally, const struct mnemonic *mnemonic)
{
    struct input *input = tally->input;
    const int64_t start = input_offset(input);
    int byte;
    switch (mnemonic->instruction->syntax) {
    case LABEL:
        return skip_label(tally);
    case CHARACTER:
        byte = scan_text_byte(input);
        if (strcmp(mnemonic->name, "DT") == 0)
            tally->terminator = byte == ';' ? ASCII_ETX : byte;
        if (byte == ';')
            return true;
        break;
    case QUOTED:
        if (scan_quoted(input, NULL, 0))
            return true;
        scan_past_comment(input);
        return false;
    case ENCODED:
        return skip_encoded(tally);
    case COORDINATES:
        skip_coordinates(tally);
        break;
    default:
        break;
    }
    do
        scan_past_numbers(input);
    while (scan_quoted(input, NULL, 0));
    return ends_well(input, start);
}

static void skip_instruction(struct prescan_counts *tally)
{
    struct input *input = tally->input;
    const int64_t start = input_offset(input);
    const struct mnemonic mnemonic = mnemonic_read(input);
    if (mnemonic.instruction == NULL) {
        /* Epilog's power, which always has three digits. */
        if (tally->enters_hpgl && strcmp(mnemonic.name, "YP") == 0 &&
            strspn((const char *)input->next, "0123456789") == 3 && input->next[3] == ';')
            tally->laser = LASER_EPILOG;
        if (mnemonic.name[0] != '\0')
            scan_past_numbers(input);
        if (mnemonic.name[0] != '\0' && tally->run > 0)
            scan_quoted(input, NULL, 0);
        /* A vendor's instruction counts neither way. */
        if (mnemonic.name[0] == '\0' || *input->next != ';')
            count_junk(tally, input_offset(input) - start);
        return;
    }
    struct input parameters = *input;
    double first = 0;
    const bool has_parameters = scan_number(&parameters, &first);
    circle_finder_follow(&tally->circles, mnemonic.name, *input);
    note_pen(tally, mnemonic.name);
    if (strstr("IN DF BP", mnemonic.name) != NULL)
        tally->terminator = ASCII_ETX;
    tally->damage.has_set_up |= strstr("IN DF IP SC PS", mnemonic.name) != NULL;
    if (!skip_parameters(tally, &mnemonic)) {
        /* A label that is cut short is no junk, unless there was no plot before it. */
        const bool is_cut_label = mnemonic.instruction->syntax == LABEL && tally->run > 0;
        count_junk(tally, is_cut_label ? 0 : input_offset(input) - start);
        return;
    }
    count_sound(tally, input_offset(input) - start);
    /* A word of junk can spell an instruction, but seldom two in a row. */
    if (tally->run > 1 || tally->junk_bytes == 0 || *input->next == ';') {
        tally->has_hpgl2 |= (mnemonic.instruction->flags & HPGL2_ONLY) != 0;
        tally->bp_count += strcmp(mnemonic.name, "BP") == 0;
        tally->has_ps |= strcmp(mnemonic.name, "PS") == 0 && has_parameters;
        tally->has_pg |= strcmp(mnemonic.name, "PG") == 0;
        tally->has_corners |= (strstr("IP IR", mnemonic.name) != NULL && has_parameters) ||
                              (strcmp(mnemonic.name, "PS") == 0 && first > LAST_PAPER_CODE);
        tally->damage.has_absolute_size |= strcmp(mnemonic.name, "SI") == 0;
        tally->damage.has_relative_size |= strcmp(mnemonic.name, "SR") == 0;
        tally->damage.label_count += mnemonic.instruction->syntax == LABEL;
    }
}

/* It works on a copy that ends at `stop`, so that many short jobs cost no more than one long one.
 */
static struct prescan_counts take_tally(struct input *input, size_t wanted, const char *stop)
{
    uint8_t sample[JOB_SAMPLE_BYTES + INPUT_PADDING_BYTES];
    size_t size = input_fill(input, wanted);
    size = size < wanted ? size : wanted;
    const uint8_t *end = memmem(input->next, size, stop, strlen(stop));
    size = end != NULL ? (size_t)(end - input->next) : size;
    memcpy(sample, input->next, size);
    memset(sample + size, 0, INPUT_PADDING_BYTES);
    struct input ahead = {.next = sample, .end = sample + size, .newline_separates_numbers = true};
    struct prescan_counts tally = {.input = &ahead, .terminator = ASCII_ETX};
    for (int byte, last = 0; (byte = scan_peek(&ahead)) != INPUT_END; last = byte) {
        const bool is_padding = byte == last && !is_letter(byte);
        tally.has_form_feed |= byte == '\f' && tally.is_in_pcl;
        if (byte == ASCII_ESC)
            skip_escape(&tally);
        else if (tally.is_in_pcl || byte <= ' ' || byte == ';' || is_padding)
            ahead.next++;
        else
            skip_instruction(&tally);
    }
    tally.input = NULL;
    return tally;
}

/* Its page ends with a form feed, and it has text or is made of parts that each begin with BP. */
static bool is_printer_job(const struct prescan_counts *tally)
{
    return tally->has_pcl_page ||
           (tally->has_form_feed && !tally->has_pg && (tally->has_fonts || tally->bp_count > 1));
}

static enum dialect infer_dialect(const struct prescan_counts *tally, enum pjl_language language)
{
    if (language == LANGUAGE_PLOTTER || tally->enters_plotter)
        return DIALECT_HPGL2;
    if (tally->has_soft_fonts)
        return DIALECT_PCL5;
    if (tally->enters_hpgl)
        return tally->has_ps || (tally->bp_count > 0 && !is_printer_job(tally)) ? DIALECT_HPGL2
                                                                                : DIALECT_PCL5;
    if (!tally->has_escapes || (is_plain_hpgl(tally) && has_enough(tally)))
        return tally->has_hpgl2 ? DIALECT_HPGL2 : DIALECT_HPGL;
    return tally->has_rtl && !tally->has_pcl_page && language != LANGUAGE_PCL ? DIALECT_HPGL2
                                                                              : DIALECT_PCL5;
}

/* Any binary file holds what looks like a sequence, but must not be printed as text for that. */
static bool is_surely_pcl(struct input *input, const struct prescan_counts *tally,
                          enum pjl_language language)
{
    const int second = input_peek(input, 1);
    const bool begins_so =
        input_peek(input, 0) == ASCII_ESC && second > 0 && strchr("E&*(%", second) != NULL;
    return begins_so || language == LANGUAGE_PCL || tally->enters_hpgl || tally->has_raster ||
           tally->has_soft_fonts;
}

/* How much of the sample comes before the ticket of another job. */
static size_t first_job_bytes(struct input *input)
{
    size_t size = input_fill(input, JOB_SAMPLE_BYTES);
    size = size < JOB_SAMPLE_BYTES ? size : JOB_SAMPLE_BYTES;
    const uint8_t *end = memmem(input->next, size, UEL, strlen(UEL));
    end = end != NULL ? end : input->next + size;
    for (const uint8_t *line = input->next;
         (line = memchr(line, '\n', (size_t)(end - line))) != NULL && ++line < end;) {
        struct input rest = {.next = line, .end = input->end};
        int64_t next_offset = input_offset(&rest);
        if (*line > ' ' && instruction_find(line[0], line[1]) == NULL &&
            prescan_finds_ticket(&rest, &next_offset) && has_move(input->next, line))
            return (size_t)(line - input->next);
        if (next_offset - input_offset(&rest) >= end - line)
            break;
        line += next_offset - input_offset(&rest);
    }
    return JOB_SAMPLE_BYTES;
}

struct prescan prescan_job(struct input *input, enum pjl_language language, enum dialect dialect)
{
    const struct prescan_counts tally = take_tally(input, first_job_bytes(input), UEL);
    const bool is_laser_job = tally.laser != LASER_NONE && dialect == DIALECT_AUTO &&
                              (tally.enters_hpgl || tally.has_raster) &&
                              infer_dialect(&tally, language) == DIALECT_PCL5;
    struct prescan prescan = {
        .dialect = dialect != DIALECT_AUTO ? dialect : infer_dialect(&tally, language),
        .end_offset = input_offset(input) + JOB_SAMPLE_BYTES,
        .is_plain_hpgl = is_plain_hpgl(&tally),
        .has_escapes = tally.has_escapes,
        .is_for_plotter = language == LANGUAGE_PLOTTER || tally.enters_plotter,
        .laser = is_laser_job ? tally.laser : LASER_NONE,
        .newline_separates_numbers = tally.has_parted_numbers && !tally.has_broken_numbers,
        .damage = tally.damage,
    };
    prescan.has_pcl_text = prescan.dialect == DIALECT_PCL5 && !is_laser_job &&
                           (dialect == DIALECT_PCL5 || is_surely_pcl(input, &tally, language));
    prescan.damage.draws_with_no_pen =
        tally.draws_with_no_pen && !tally.draws_with_pen && !tally.selects_pen;
    if (!tally.has_corners)
        prescan.square_range = tally.circles.range_with_circle;
    return prescan;
}

bool prescan_finds_hpgl(struct input *input)
{
    const struct prescan_counts tally = take_tally(input, TEXT_SAMPLE_BYTES, "\033");
    return tally.sound_bytes > 4 * tally.junk_bytes && has_enough(&tally);
}

static bool is_at_opening(struct input *input, int last_byte)
{
    static const char *const openings[] = {"\033%-1B", "\033%0B", "\033E", "IN;",  "IN\r", "IN\n",
                                           "DF;",      "BP;",     "BPIN",  "BP1,", "BP5,"};
    if (*input->next != ASCII_ESC && last_byte >= ' ' && last_byte != ';' && last_byte != '.')
        return false;
    for (size_t i = 0; i < COUNT_OF(openings); i++)
        if (input_is_at(input, openings[i]))
            return true;
    return false;
}

size_t prescan_heading_bytes(struct input *input)
{
    input_fill(input, JOB_SAMPLE_BYTES);
    struct input rest = {.next = input->next, .end = input->end};
    size_t size = 0;
    for (int last = 0; rest.next < rest.end && !is_at_opening(&rest, last); last = *rest.next++)
        if (++size == HEADING_BYTES_MAX || input_is_at(&rest, UEL))
            return 0;
    if (size < LITTLE_JUNK_BYTES || rest.next == rest.end || has_move(input->next, rest.next))
        return 0;
    const struct prescan_counts heading = take_tally(input, size, UEL);
    if (heading.has_escapes || heading.junk_bytes < LITTLE_JUNK_BYTES ||
        2 * (size_t)heading.sound_bytes > size)
        return 0;
    const struct prescan_counts plot = take_tally(&rest, HEADING_BYTES_MAX, UEL);
    /* A short plot may be outweighed by the ticket of the next. */
    const bool begins_well = plot.has_short_run && plot.junk_before_runs == 0;
    return (plot.sound_bytes >= plot.junk_bytes || begins_well) && has_enough(&plot) ? size : 0;
}

size_t prescan_record_header_bytes(struct input *input)
{
    size_t size = input_fill(input, JOB_SAMPLE_BYTES);
    size = size < JOB_SAMPLE_BYTES ? size : JOB_SAMPLE_BYTES;
    const uint8_t *end = memmem(input->next, size, UEL, strlen(UEL));
    size = records_header_bytes(input->next, end != NULL ? (size_t)(end - input->next) : size);
    return has_move(input->next, input->next + size) ? 0 : size;
}

bool prescan_finds_ticket(struct input *input, int64_t *next_offset)
{
    input_fill(input, JOB_SAMPLE_BYTES);
    struct input rest = {.next = input->next, .end = input->end};
    size_t size = 0, line_count = 0;
    for (int last = 0;
         rest.next < rest.end && size < HEADING_BYTES_MAX && !is_at_opening(&rest, last);
         last = *rest.next++, size++) {
        if (*rest.next < ' ' && *rest.next != '\t' && *rest.next != '\0' &&
            !is_line_break(*rest.next))
            break;
        line_count += is_line_break(*rest.next) && !is_line_break(last);
    }
    *next_offset = input_offset(input) + (int64_t)size + 1;
    return line_count > 1 && is_at_opening(&rest, 0) && prescan_heading_bytes(input) > 0;
}
