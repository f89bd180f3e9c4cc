#include "raster/read/hpgl/input/heading.h"

#include <string.h>

#include "raster/read/hpgl/input/escape.h"
#include "raster/read/hpgl/input/mnemonic.h"
#include "raster/read/hpgl/input/sample.h"
#include "raster/read/hpgl/input/scan.h"
#include "raster/read/records.h"

enum { HEADING_BYTES_MAX = 16 * 1024 };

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

size_t heading_bytes(struct input *input)
{
    input_fill(input, JOB_SAMPLE_BYTES);
    struct input rest = {.next = input->next, .end = input->end};
    size_t size = 0;
    for (int last = 0; rest.next < rest.end && !is_at_opening(&rest, last); last = *rest.next++)
        if (++size == HEADING_BYTES_MAX || input_is_at(&rest, UEL))
            return 0;
    if (size < LITTLE_JUNK_BYTES || rest.next == rest.end || text_has_move(input->next, rest.next))
        return 0;
    const struct sample_counts heading = sample_count(input, size, UEL);
    if (heading.has_escapes || heading.junk_bytes < LITTLE_JUNK_BYTES ||
        2 * (size_t)heading.valid_bytes > size)
        return 0;
    const struct sample_counts plot = sample_count(&rest, HEADING_BYTES_MAX, UEL);
    /* A short plot may be outweighed by the ticket of the next. */
    const bool begins_well = plot.has_short_run && plot.junk_before_runs == 0;
    return (plot.valid_bytes >= plot.junk_bytes || begins_well) && sample_has_instructions(&plot)
               ? size
               : 0;
}

size_t heading_record_header_bytes(struct input *input)
{
    size_t size = input_fill(input, JOB_SAMPLE_BYTES);
    size = size < JOB_SAMPLE_BYTES ? size : JOB_SAMPLE_BYTES;
    const uint8_t *end = memmem(input->next, size, UEL, strlen(UEL));
    size = records_header_bytes(input->next, end != NULL ? (size_t)(end - input->next) : size);
    return text_has_move(input->next, input->next + size) ? 0 : size;
}

bool heading_is_job_ticket(struct input *input, int64_t *next_offset)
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
    return line_count > 1 && is_at_opening(&rest, 0) && heading_bytes(input) > 0;
}

size_t heading_first_job_bytes(struct input *input)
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
            heading_is_job_ticket(&rest, &next_offset) && text_has_move(input->next, line))
            return (size_t)(line - input->next);
        if (next_offset - input_offset(&rest) >= end - line)
            break;
        line += next_offset - input_offset(&rest);
    }
    return JOB_SAMPLE_BYTES;
}
