/* Takes blocks apart into rows as they are read, so only a CCITT block is ever held whole. */
#include "raster/read/rtl/transfer.h"

#include "core/integer.h"
#include "raster/read/rtl/ccitt.h"
#include "raster/read/rtl/state.h"

enum { SKIP_MAX = 32767, READ_STEP_BYTES = 64 * 1024 };

/* No row needs a longer code. */
enum { ROW_CODE_MAX = 8 * RASTER_SIDE_MAX };

/* In an adaptive block, after the methods of a row. */
enum { ADAPTIVE_ZERO_ROWS = 4, ADAPTIVE_REPEATS = 5, ADAPTIVE_HEADER_BYTES = 3 };
enum { BLOCK_WIDTH_BYTES = 4 };
#define LASER_ROW_BYTES_MAX 65535

/* One bit of CCITT code can be a row of any width. To begin a block costs as much as many rows. */
enum { CCITT_PX_PER_REPEAT = 65536, CCITT_ROWS_PER_START = 1024 };

bool transfer_set_method(struct plotter *plotter, const struct escape *escape,
                         struct failure *failure)
{
    (void)failure;
    const bool is_known =
        escape_code(escape) >= METHOD_RAW && escape_code(escape) <= METHOD_DELTA_RUNS;
    if (!is_known)
        plotter_warn(plotter, "compression method %g is unknown; its rows are read as uncompressed",
                     escape->value);
    plotter->rtl->settings.method = is_known ? (enum method)escape->value : METHOD_RAW;
    return true;
}

/* Epilog's ESC*b#A gives the bytes of the next row, and is negative if the head runs leftward. */
bool transfer_set_laser_row(struct plotter *plotter, const struct escape *escape,
                            struct failure *failure)
{
    (void)failure;
    plotter->rtl->settings.reversed_bytes = (size_t)clamp(-escape->value, 0, LASER_ROW_BYTES_MAX);
    return true;
}

static bool is_plane_by_plane(const struct plotter *plotter)
{
    return plotter->rtl->colors.setup.encoding == ENCODING_PLANE_BY_PLANE;
}

/* The last plane of a row that occurs `count` times. */
static bool put_rows(struct plotter *plotter, enum method method, const uint8_t *code, size_t size,
                     uint32_t count, struct failure *failure)
{
    if (is_plane_by_plane(plotter))
        return plane_log_add(plotter, method, code, size, count, failure);
    raster_take_plane(&plotter->rtl->mode, method, code, size);
    if (plotter->rtl->settings.reversed_bytes > 0)
        seed_row_reverse(&plotter->rtl->mode.seeds[0], plotter->rtl->settings.reversed_bytes);
    return raster_end_row(plotter, count, failure);
}

static bool put_plane(struct plotter *plotter, enum method method, const struct buffer *code,
                      bool is_last, struct failure *failure)
{
    if (is_last || is_plane_by_plane(plotter))
        return put_rows(plotter, method, code->items, code->count, 1, failure);
    raster_take_plane(&plotter->rtl->mode, method, code->items, code->count);
    return true;
}

static bool put_zero_rows(struct plotter *plotter, uint32_t count, struct failure *failure)
{
    raster_clear_seeds(&plotter->rtl->mode);
    return put_rows(plotter, METHOD_RAW, NULL, 0, count, failure);
}

/*
 * Takes `size` of the command's `*left` bytes and keeps at most `kept` in rtl->code, which grows
 * only as bytes really arrive. If the file ends, `*left` becomes 0 and the code is empty.
 */
static bool read_code(struct plotter *plotter, size_t *left, size_t size, size_t kept,
                      struct failure *failure)
{
    struct buffer *code = &plotter->rtl->code;
    size = size < *left ? size : *left;
    kept = kept < size ? kept : size;
    *left -= size;
    bool is_whole = true;
    for (code->count = 0; is_whole && code->count < kept;) {
        const size_t step = (size_t)lesser((double)(kept - code->count), READ_STEP_BYTES);
        if (!array_reserve(*code, step, failure))
            return false;
        const size_t got = input_read(&plotter->reader.input, code->items + code->count, step);
        code->count += got;
        is_whole = got == step;
    }
    if (!is_whole || input_read(&plotter->reader.input, NULL, size - kept) < size - kept) {
        plotter_warn_cut_short(plotter, "an image");
        *left = 0;
    }
    return true;
}

/* A big-endian number from the command's data; 0 if it is not all there. */
static uint32_t read_number(struct plotter *plotter, size_t *left, size_t size)
{
    uint32_t value = 0;
    for (size_t i = 0; i < size; i++) {
        const int byte = *left > 0 ? input_take(&plotter->reader.input) : INPUT_END;
        if (byte == INPUT_END)
            return (uint32_t)(*left = 0);
        --*left;
        value = value << 8 | (uint32_t)byte;
    }
    return value;
}

static bool read_row(struct plotter *plotter, enum method method, size_t *left, size_t size,
                     bool is_last, struct failure *failure)
{
    if (method == METHOD_RUNS && size % 2 != 0) {
        plotter_warn(plotter, "left out a run-length row that has an odd number of bytes");
        return read_code(plotter, left, size, 0, failure);
    }
    return read_code(plotter, left, size, ROW_CODE_MAX, failure) &&
           put_plane(plotter, method, &plotter->rtl->code, is_last, failure);
}

static bool read_raw_block(struct plotter *plotter, size_t left, struct failure *failure)
{
    const struct rtl *rtl = plotter->rtl;
    const uint64_t width_px = read_number(plotter, &left, BLOCK_WIDTH_BYTES);
    const size_t row_bytes = (size_t)min64(
        (int64_t)((width_px * rtl->mode.look.layout.bits_per_pixel + 7) / 8), SIZE_MAX / 2);
    uint32_t plane_count = 1;
    if (rtl->colors.setup.encoding == ENCODING_INDEXED_PLANAR)
        plane_count = rtl->colors.setup.bits_per_index;
    else if (rtl->colors.setup.encoding == ENCODING_DIRECT_PLANAR)
        plane_count = PRIMARY_COUNT;
    for (uint64_t i = 1; row_bytes > 0 && left > 0; i++)
        if (!read_row(plotter, METHOD_RAW, &left, row_bytes, i % plane_count == 0, failure))
            return false;
    return true;
}

static bool read_adaptive_block(struct plotter *plotter, size_t left, struct failure *failure)
{
    bool is_read = put_zero_rows(plotter, 0, failure);
    while (is_read && left >= ADAPTIVE_HEADER_BYTES) {
        const uint32_t header = read_number(plotter, &left, ADAPTIVE_HEADER_BYTES);
        const uint32_t kind = header >> 16, count = header & 0xffff;
        if (kind <= METHOD_DELTA) {
            is_read = read_row(plotter, (enum method)kind, &left, count, true, failure);
        } else if (kind == ADAPTIVE_ZERO_ROWS) {
            is_read = put_zero_rows(plotter, count, failure);
        } else if (kind == ADAPTIVE_REPEATS) {
            is_read = put_rows(plotter, METHOD_DELTA, NULL, 0, count, failure);
        } else {
            plotter_warn(plotter, "left out the rest of a damaged block of raster rows");
            break;
        }
    }
    return is_read && put_zero_rows(plotter, 0, failure);
}

static bool read_ccitt_block(struct plotter *plotter, enum method method, size_t left,
                             struct failure *failure)
{
    const uint32_t width_px = read_number(plotter, &left, BLOCK_WIDTH_BYTES);
    if (left == 0)
        return true;
    if (width_px == 0 || width_px > RASTER_SIDE_MAX) {
        plotter_warn(plotter, "left out a CCITT image that claims to be %u pixels wide", width_px);
        return true;
    }
    const size_t row_repeats = width_px / CCITT_PX_PER_REPEAT;
    if (!plotter_allow_repeats(plotter, CCITT_ROWS_PER_START * row_repeats, failure) ||
        !read_code(plotter, &left, left, left, failure))
        return false;
    struct ccitt *ccitt = ccitt_open(method, width_px, &plotter->rtl->code, failure);
    bool is_read = ccitt != NULL;
    for (const uint8_t *row;
         is_read && !raster_is_full(plotter) && (row = ccitt_next_row(ccitt)) != NULL;)
        is_read = keep_going(plotter->reader.context, failure) &&
                  plotter_allow_repeats(plotter, row_repeats, failure) &&
                  put_rows(plotter, METHOD_RAW, row, (width_px + 7) / 8, 1, failure);
    if (is_read && ccitt_is_damaged(ccitt))
        plotter_warn(plotter, "left out the rest of a damaged CCITT image");
    ccitt_close(ccitt);
    return is_read;
}

bool transfer_data(struct plotter *plotter, const struct escape *escape, struct failure *failure)
{
    const enum method method = plotter->rtl->settings.method;
    const bool is_last = escape->name[2] == 'W';
    size_t left = escape->data_bytes;
    if (plotter->prescan.laser == LASER_EPILOG && method > METHOD_DELTA) {
        plotter_warn(plotter,
                     "a laser engraving with variable power is not supported, and was left out");
        return true;
    }
    bool is_read = raster_need_mode(plotter, failure);
    if (method == METHOD_RAW_BLOCK)
        is_read = is_read && read_raw_block(plotter, left, failure);
    else if (method == METHOD_ADAPTIVE)
        is_read = is_read && read_adaptive_block(plotter, left, failure);
    else if (method >= METHOD_G3_1D && method <= METHOD_G4)
        is_read = is_read && read_ccitt_block(plotter, method, left, failure);
    else
        is_read = is_read && read_row(plotter, method, &left, left, is_last, failure);
    if (!is_last && is_plane_by_plane(plotter))
        plane_log_end_plane(&plotter->rtl->plane_log);
    return is_read;
}

bool transfer_skip_rows(struct plotter *plotter, const struct escape *escape,
                        struct failure *failure)
{
    struct raster_mode *mode = &plotter->rtl->mode;
    if (!raster_need_mode(plotter, failure))
        return false;
    if (mode->is_scaled && plotter->dialect != DIALECT_PCL5)
        return true;
    if (mode->next_plane > 0 && !raster_end_row(plotter, 1, failure))
        return false;
    const double count = trunc(clamp(escape->value, -SKIP_MAX, SKIP_MAX));
    mode->row += lesser(count, 0);
    return put_zero_rows(plotter, (uint32_t)greater(count, 0), failure);
}
