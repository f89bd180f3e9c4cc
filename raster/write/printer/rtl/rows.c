/*
 * Every call leaves whole commands in the sink, so a page can be ended between any two. A command
 * with data ends its escape sequence, as HP requires. A row has one method for all its planes.
 */
#include "raster/write/printer/rtl/rows.h"

#include <stdlib.h>
#include <string.h>

#include "raster/base/bytes.h"
#include "raster/write/printer/bit_packets.h"
#include "raster/write/printer/rtl/compress.h"
#include "raster/write/printer/rtl/runs.h"

enum method { METHOD_UNSET, METHOD_PACKBITS = 2, METHOD_DELTA = 3 };

enum { PLANES_MAX = 4, MOVE_MAX = 32767, COMMAND_BYTES_MAX = 16 };

enum { REPEATS_MAX = 64 /* in one write */ };

struct plane {
    uint8_t *row, *seed;
    size_t packed_size;
};

/* A row in one method. */
struct coded_row {
    enum method method;
    uint8_t *codes; /* of the planes, one after the other */
    size_t sizes[PLANES_MAX];
    size_t total_bytes;
};

struct rtl_rows {
    struct sink *sink;
    size_t plane_count, plane_bytes;
    uint8_t white;
    uint32_t cursor_units_per_row, dpi;
    struct plane planes[PLANES_MAX];
    const struct rtl_coders *coders;
    uint8_t *codes[2];
    /* The seed as runs, if it came so. Its bytes are then made only when they are needed. */
    struct rgb_run *seed_runs;
    size_t seed_run_count;
    bool lacks_seed_bytes;
    /* Likewise a seed of bits, whose bytes are always kept up. */
    ARRAY_OF(struct ink_run) seed_black, changes;
    enum method method;
    bool has_ink;
    uint32_t blank_count; /* rows not yet sent */
};

struct rtl_rows *rtl_rows_create(struct sink *sink, const struct rtl_page *page,
                                 uint32_t cursor_units_per_row, struct failure *failure)
{
    struct rtl_rows *rows = allocate(1, sizeof *rows, failure);
    if (rows == NULL)
        return NULL;
    const struct pixel_format format = rtl_pixel_format(page->pixels);
    rows->sink = sink;
    rows->plane_count = format.is_banded ? pixel_format_color_count(format) : 1;
    rows->plane_bytes = pixel_format_row_bytes(format, page->width_px) / rows->plane_count;
    rows->white = pixel_format_white(format);
    rows->cursor_units_per_row = cursor_units_per_row;
    rows->dpi = page->dpi;
    rows->coders = rtl_coders_select(SIMD_BEST);
    rows->planes[0].packed_size = rows->plane_bytes;

    const size_t room = rows->plane_bytes + RTL_SLACK_BYTES;
    bool is_whole = (rows->codes[0] = allocate(rows->plane_count, 2 * room, failure)) != NULL &&
                    (rows->codes[1] = allocate(rows->plane_count, 2 * room, failure)) != NULL;
    for (size_t i = 0; is_whole && i < rows->plane_count; i++)
        is_whole = (rows->planes[i].row = allocate(room, 1, failure)) != NULL &&
                   (rows->planes[i].seed = allocate(room, 1, failure)) != NULL;
    rows->seed_runs = allocate(rgb_runs_most(page->width_px), sizeof *rows->seed_runs, failure);
    if (is_whole && rows->seed_runs != NULL)
        return rows;
    rtl_rows_free(rows);
    return NULL;
}

static uint8_t *put_command(uint8_t *out, size_t value, char letter)
{
    size_t digit_count = 1;
    for (size_t rest = value; rest >= 10; rest /= 10)
        digit_count++;
    for (size_t i = digit_count; i-- > 0; value /= 10)
        out[i] = (uint8_t)('0' + value % 10);
    out[digit_count] = (uint8_t)letter;
    return out + digit_count + 1;
}

static uint8_t *begin_sequence(struct rtl_rows *rows, enum method method, uint8_t *out)
{
    out = mempcpy(out, "\033*b", 3);
    if (method != rows->method)
        out = put_command(out, method, 'm');
    rows->method = method;
    return out;
}

static const struct rtl_coder *coder_of(const struct rtl_rows *rows, enum method method)
{
    return method == METHOD_DELTA ? &rows->coders->delta : &rows->coders->packbits;
}

static struct rtl_row row_of(const struct rtl_rows *rows, size_t index)
{
    const struct plane *plane = &rows->planes[index];
    return (struct rtl_row){plane->row, plane->seed, rows->plane_bytes, plane->packed_size};
}

static void encode(const struct rtl_rows *rows, struct coded_row *coded)
{
    uint8_t *code = coded->codes;
    for (size_t i = 0; i < rows->plane_count; i++) {
        const struct rtl_row row = row_of(rows, i);
        coded->sizes[i] = coder_of(rows, coded->method)->encode(&row, code);
        code += coded->sizes[i];
    }
    coded->total_bytes = (size_t)(code - coded->codes);
}

static bool may_be_smaller(const struct rtl_rows *rows, enum method method, size_t total_bytes)
{
    size_t least_bytes = 0;
    for (size_t i = 0; i < rows->plane_count && least_bytes < total_bytes; i++) {
        const struct rtl_row row = row_of(rows, i);
        least_bytes += coder_of(rows, method)->estimate(&row, total_bytes - least_bytes);
    }
    return least_bytes < total_bytes;
}

/* The method of the row before usually wins again, so the other is tried only if it could. */
static struct coded_row encode_in_smaller(const struct rtl_rows *rows)
{
    const bool was_delta = rows->method == METHOD_DELTA;
    struct coded_row same = {was_delta ? METHOD_DELTA : METHOD_PACKBITS, .codes = rows->codes[0]};
    struct coded_row other = {was_delta ? METHOD_PACKBITS : METHOD_DELTA, .codes = rows->codes[1]};
    encode(rows, &same);
    if (!may_be_smaller(rows, other.method, same.total_bytes))
        return same;
    encode(rows, &other);
    return other.total_bytes < same.total_bytes ? other : same;
}

static bool send_coded(struct rtl_rows *rows, const struct coded_row *coded,
                       struct failure *failure)
{
    const uint8_t *code = coded->codes;
    for (size_t i = 0; i < rows->plane_count; code += coded->sizes[i++]) {
        uint8_t command[COMMAND_BYTES_MAX];
        uint8_t *end = begin_sequence(rows, coded->method, command);
        end = put_command(end, coded->sizes[i], i + 1 < rows->plane_count ? 'V' : 'W');
        if (!sink_write(rows->sink, command, (size_t)(end - command), failure) ||
            !sink_write(rows->sink, code, coded->sizes[i], failure))
            return false;
    }
    return true;
}

static struct rgb_runs seed_runs_of(const struct rtl_rows *rows)
{
    return (struct rgb_runs){rows->seed_runs, rows->seed_run_count};
}

static void forget_seed_runs(struct rtl_rows *rows)
{
    rows->seed_run_count = rows->seed_black.count = 0;
    rows->lacks_seed_bytes = false;
}

/* Sends the planes' rows, which then become the seeds. */
static bool send_row(struct rtl_rows *rows, struct failure *failure)
{
    if (rows->lacks_seed_bytes)
        runs_expand(seed_runs_of(rows), rows->planes[0].seed);
    forget_seed_runs(rows);
    const struct coded_row coded = encode_in_smaller(rows);
    for (struct plane *plane = rows->planes; plane < rows->planes + rows->plane_count; plane++)
        *plane = (struct plane){plane->seed, plane->row, plane->packed_size};
    return send_coded(rows, &coded, failure);
}

/* Straight from the two lists, unless PackBits might be smaller. */
static bool send_runs(struct rtl_rows *rows, struct rgb_runs runs, struct failure *failure)
{
    struct coded_row coded = {METHOD_DELTA, .codes = rows->codes[0]};
    const bool has_seed = rows->seed_run_count > 0;
    if (has_seed)
        coded.sizes[0] = runs_encode_delta(runs, seed_runs_of(rows), coded.codes);
    const bool is_coded =
        has_seed && coded.sizes[0] <= runs_estimate_packbits(runs, coded.sizes[0]);
    if (!is_coded)
        runs_expand(runs, rows->planes[0].row);
    const bool is_sent = is_coded ? send_coded(rows, &coded, failure) : send_row(rows, failure);
    memcpy(rows->seed_runs, runs.items, runs.count * sizeof *runs.items);
    rows->seed_run_count = runs.count;
    rows->lacks_seed_bytes = is_coded;
    return is_sent;
}

/* No more than PackBits would take: the gaps, and a packet for each run that stands apart. */
static size_t estimate_bit_packets(const struct run_row *row)
{
    const size_t span_bytes = (size_t)row->runs[row->run_count - 1].left / 8;
    return 2 * (span_bytes / PACKET_UNITS_MAX) + 2 * row->run_count;
}

/* From the changes to the seed's runs, or from the row's own runs, whichever is smaller. */
static bool send_black(struct rtl_rows *rows, const struct run_row *row, struct failure *failure)
{
    if (!array_reserve(rows->seed_black, row->run_count, failure))
        return false;
    const struct run_row seed = {.runs = rows->seed_black.items,
                                 .run_count = rows->seed_black.count};
    struct plane *plane = &rows->planes[0];
    if (!array_reserve(rows->changes, 2 * (seed.run_count + row->run_count) + 1, failure))
        return false;
    if (seed.run_count == 0) /* it came as bytes, if at all, so no delta row can be had */
        memset(plane->seed, 0, rows->plane_bytes);
    struct coded_row coded = {METHOD_DELTA, .codes = rows->codes[0]};
    coded.sizes[0] =
        changes_encode_delta(rows->changes.items, run_row_changes(&seed, row, rows->changes.items),
                             plane->seed, coded.codes);
    if (seed.run_count == 0 || coded.sizes[0] > estimate_bit_packets(row)) {
        const size_t size =
            (size_t)(pack_bit_runs(PACKETS_PACKBITS, 0, row, 0, rows->codes[1]) - rows->codes[1]);
        if (seed.run_count == 0 || size < coded.sizes[0])
            coded = (struct coded_row){METHOD_PACKBITS, rows->codes[1], {size}, size};
    }
    memcpy(rows->seed_black.items, row->runs, row->run_count * sizeof *row->runs);
    rows->seed_black.count = row->run_count;
    return send_coded(rows, &coded, failure);
}

/* An empty delta repeats the row. */
static bool send_repeats(struct rtl_rows *rows, uint32_t count, struct failure *failure)
{
    while (count > 0) {
        uint8_t commands[COMMAND_BYTES_MAX * PLANES_MAX * REPEATS_MAX], *out = commands;
        for (int i = 0; i < REPEATS_MAX && count > 0; i++, count--)
            for (size_t plane = 1; plane <= rows->plane_count; plane++)
                out = put_command(begin_sequence(rows, METHOD_DELTA, out), 0,
                                  plane < rows->plane_count ? 'V' : 'W');
        if (!sink_write(rows->sink, commands, (size_t)(out - commands), failure))
            return false;
    }
    return true;
}

/* Sends a move down, in as many commands as it takes. The device then forgets its seed rows. */
static bool send_move(struct rtl_rows *rows, const char *prefix, uint64_t distance,
                      struct failure *failure)
{
    if (distance > 0)
        forget_seed_runs(rows);
    for (size_t i = 0; distance > 0 && i < rows->plane_count; i++)
        memset(rows->planes[i].seed, 0, rows->plane_bytes);
    while (distance > 0) {
        const int step = distance < MOVE_MAX ? (int)distance : MOVE_MAX;
        if (!sink_printf(rows->sink, failure, "%s%dY", prefix, step))
            return false;
        distance -= (uint64_t)step;
    }
    return true;
}

static bool start_raster(struct rtl_rows *rows, struct failure *failure)
{
    rows->method = METHOD_UNSET;
    return sink_printf(rows->sink, failure, "\033*r0A");
}

/*
 * Rows skipped in raster mode are zeros, and in RGB that is black. So send white ones, or leave
 * raster mode. A DesignJet 1050C can show a seam where that is done, so it takes an inch of white.
 */
static bool pass_white_rgb_rows(struct rtl_rows *rows, struct failure *failure)
{
    const uint64_t count = rows->blank_count;
    if (!rows->has_ink || count >= rows->dpi)
        return (!rows->has_ink || sink_printf(rows->sink, failure, "\033*rC")) &&
               send_move(rows, "\033*p+", count * rows->cursor_units_per_row, failure) &&
               start_raster(rows, failure);
    const struct rgb_run white = {(uint32_t)(rows->plane_bytes / RGB_PIXEL_BYTES), RGB_RUN_WHITE};
    return send_runs(rows, (struct rgb_runs){&white, 1}, failure) &&
           send_repeats(rows, rows->blank_count - 1, failure);
}

static bool pass_blank_rows(struct rtl_rows *rows, struct failure *failure)
{
    if (rows->white != 0)
        return pass_white_rgb_rows(rows, failure);
    return (rows->has_ink || start_raster(rows, failure)) &&
           send_move(rows, "\033*b", rows->blank_count, failure);
}

bool rtl_rows_add(struct rtl_rows *rows, struct rtl_pixel_row row, uint32_t count,
                  struct failure *failure)
{
    bool has_ink = row.bytes == NULL && !rtl_pixel_row_is_blank(row);
    for (size_t i = 0; row.bytes != NULL && i < rows->plane_count; i++) {
        const size_t size =
            bytes_trimmed(row.bytes + i * rows->plane_bytes, rows->plane_bytes, rows->white);
        if (rows->white == 0)
            rows->planes[i].packed_size = size;
        has_ink |= size > 0;
    }
    if (!has_ink) {
        rows->blank_count += count;
        return true;
    }
    if ((rows->blank_count > 0 || !rows->has_ink) && !pass_blank_rows(rows, failure))
        return false;
    rows->blank_count = 0;
    rows->has_ink = true;
    for (size_t i = 0; row.bytes != NULL && i < rows->plane_count; i++)
        memcpy(rows->planes[i].row, row.bytes + i * rows->plane_bytes, rows->plane_bytes);
    return (row.bytes != NULL    ? send_row(rows, failure)
            : row.runs.count > 0 ? send_runs(rows, row.runs, failure)
                                 : send_black(rows, &row.black, failure)) &&
           send_repeats(rows, count - 1, failure);
}

bool rtl_rows_have_ink(const struct rtl_rows *rows)
{
    return rows->has_ink;
}

void rtl_rows_free(struct rtl_rows *rows)
{
    if (rows == NULL)
        return;
    for (size_t i = 0; i < rows->plane_count; i++) {
        free(rows->planes[i].row);
        free(rows->planes[i].seed);
    }
    free(rows->seed_runs);
    free(rows->seed_black.items);
    free(rows->changes.items);
    free(rows->codes[0]);
    free(rows->codes[1]);
    free(rows);
}
