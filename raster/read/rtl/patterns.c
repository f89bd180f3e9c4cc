#include "raster/read/rtl/patterns.h"

#include <stdlib.h>
#include <string.h>

#include "raster/read/rtl/rtl.h"
#include "raster/read/rtl/state.h"

#define PATTERN_DPI 300
#define HATCH_PX 16
#define HATCH_LINE_PX 2
#define STORED_MAX 1024

/* The first byte of a download. */
enum { FORMAT_BLACK = 0, FORMAT_COLOR = 1, FORMAT_WITH_RESOLUTION = 20 };
enum { HEADER_BYTES = 8, RESOLUTION_BYTES = 4 };

/* The values of ESC*c#Q. */
enum { DELETE_ALL, DELETE_TEMPORARY, DELETE_NAMED, MAKE_TEMPORARY = 4, MAKE_PERMANENT };

static struct stored_pattern *find(const struct patterns *patterns, int32_t id)
{
    for (size_t i = 0; i < patterns->stored.count; i++)
        if (patterns->stored.items[i].id == id)
            return &patterns->stored.items[i];
    return NULL;
}

static void discard(struct patterns *patterns, struct stored_pattern *stored)
{
    if (stored == NULL)
        return;
    patterns->stored_dot_count -= (size_t)stored->pattern.width * stored->pattern.height;
    free(stored->pattern.rgb);
    *stored = patterns->stored.items[--patterns->stored.count];
}

static void discard_many(struct patterns *patterns, bool keeps_permanent)
{
    for (size_t i = patterns->stored.count; i-- > 0;)
        if (!keeps_permanent || !patterns->stored.items[i].is_permanent)
            discard(patterns, &patterns->stored.items[i]);
}

void patterns_reset(struct patterns *patterns)
{
    patterns->named_id = 0;
    discard_many(patterns, true);
}

void patterns_begin_page(struct patterns *patterns)
{
    memset(patterns->hatch_plot_numbers, 0, sizeof patterns->hatch_plot_numbers);
    for (size_t i = 0; i < patterns->stored.count; i++)
        patterns->stored.items[i].plot_number = NO_PATTERN;
}

void patterns_free(struct patterns *patterns)
{
    discard_many(patterns, false);
    free(patterns->stored.items);
}

bool patterns_use_hatch(struct plotter *plotter, int32_t id, uint32_t *number,
                        struct failure *failure)
{
    enum { LEVEL = 1, UPRIGHT = 2, RISING = 4, FALLING = 8 };
    static const uint32_t hatches[HATCH_COUNT] = {LEVEL,   UPRIGHT,         RISING,
                                                  FALLING, LEVEL | UPRIGHT, RISING | FALLING};
    *number = NO_PATTERN;
    if (id < 1 || id > HATCH_COUNT)
        return true;
    uint32_t *known = &plotter->rtl->patterns.hatch_plot_numbers[id - 1];
    if (*known == NO_PATTERN) {
        uint32_t rgb[HATCH_PX * HATCH_PX];
        for (uint32_t i = 0; i < COUNT_OF(rgb); i++) {
            const uint32_t x = i % HATCH_PX, y = i / HATCH_PX;
            const uint32_t distances[] = {y + HATCH_PX / 2 + 1, x + HATCH_PX / 2 + 1, x + y + 1,
                                          x - y + 1};
            rgb[i] = RGB_WHITE;
            for (uint32_t line = 0; line < COUNT_OF(distances); line++)
                if (hatches[id - 1] >> line & 1 && distances[line] % HATCH_PX < HATCH_LINE_PX)
                    rgb[i] = PATTERN_INK;
        }
        const struct pattern hatch = {HATCH_PX, HATCH_PX, PLU_PER_INCH / PATTERN_DPI, rgb};
        if (!plot_add_pattern(plotter->plot, &hatch, known, failure))
            return false;
    }
    *number = *known;
    return true;
}

bool patterns_use_stored(struct plotter *plotter, int32_t id, uint32_t *number,
                         struct failure *failure)
{
    struct stored_pattern *stored = find(&plotter->rtl->patterns, id);
    if (stored != NULL && stored->plot_number == NO_PATTERN &&
        !plot_add_pattern(plotter->plot, &stored->pattern, &stored->plot_number, failure))
        return false;
    *number = stored != NULL ? stored->plot_number : NO_PATTERN;
    return true;
}

bool patterns_name(struct plotter *plotter, const struct escape *escape, struct failure *failure)
{
    (void)failure;
    plotter->rtl->patterns.named_id = (int32_t)clamp(escape->value, 0, INT16_MAX);
    return true;
}

/* Reads a download's header. False unless the command has the bytes for all that it describes. */
static bool read_header(struct plotter *plotter, size_t size, struct pattern *pattern,
                        uint32_t *format, uint32_t *bits)
{
    uint8_t header[HEADER_BYTES + RESOLUTION_BYTES] = {0};
    if (size < HEADER_BYTES)
        return false;
    size -= input_read(&plotter->reader.input, header, HEADER_BYTES);
    *format = header[0];
    *bits = header[2];
    if (*format == FORMAT_WITH_RESOLUTION && size >= RESOLUTION_BYTES)
        size -= input_read(&plotter->reader.input, header + HEADER_BYTES, RESOLUTION_BYTES);
    const int dpi = header[8] << 8 | header[9];
    *pattern = (struct pattern){.height = (uint32_t)(header[4] << 8 | header[5]),
                                .width = (uint32_t)(header[6] << 8 | header[7]),
                                .dot_plu = PLU_PER_INCH / (dpi > 0 ? dpi : PATTERN_DPI)};
    const bool is_known =
        *format == FORMAT_COLOR
            ? *bits == 1 || *bits == 8
            : *bits == 1 && (*format == FORMAT_BLACK || *format == FORMAT_WITH_RESOLUTION);
    const size_t dot_bytes = ((size_t)pattern->width * *bits + 7) / 8 * pattern->height;
    return is_known && dot_bytes > 0 && dot_bytes <= size;
}

static void read_dots(struct plotter *plotter, struct pattern *pattern, uint32_t format,
                      uint32_t bits)
{
    uint32_t *rgb = pattern->rgb, byte = 0;
    for (uint32_t y = 0; y < pattern->height; y++) {
        for (uint32_t x = 0; x < pattern->width; x++) {
            if (x * bits % 8 == 0)
                byte = (uint8_t)input_take(&plotter->reader.input);
            const uint32_t value = bits == 8 ? byte : byte >> (7 - x % 8) & 1;
            if (format == FORMAT_COLOR)
                *rgb++ = plotter->palette.rgb[value % plotter->palette.count];
            else
                *rgb++ = value != 0 ? PATTERN_INK : RGB_WHITE;
        }
    }
}

bool patterns_download(struct plotter *plotter, const struct escape *escape,
                       struct failure *failure)
{
    struct patterns *patterns = &plotter->rtl->patterns;
    struct stored_pattern stored = {.id = patterns->named_id};
    uint32_t format, bits;
    if (!read_header(plotter, escape->data_bytes, &stored.pattern, &format, &bits)) {
        plotter_warn(plotter, "ignored a damaged pattern (ESC*c#W)");
        return true;
    }
    discard(patterns, find(patterns, stored.id));
    if (patterns->stored.count == STORED_MAX) {
        plotter_warn(plotter, "ignored a pattern, as %d are already stored", STORED_MAX);
        return true;
    }
    const size_t dot_count = (size_t)stored.pattern.width * stored.pattern.height;
    if (!plotter_allows(plotter, LIMIT_PATTERN_DOTS,
                        (double)(patterns->stored_dot_count + dot_count), failure) ||
        !array_reserve(patterns->stored, 1, failure) ||
        (stored.pattern.rgb = allocate(dot_count, sizeof *stored.pattern.rgb, failure)) == NULL)
        return false;
    read_dots(plotter, &stored.pattern, format, bits);
    patterns->stored.items[patterns->stored.count++] = stored;
    patterns->stored_dot_count += dot_count;
    return true;
}

bool patterns_control(struct plotter *plotter, const struct escape *escape, struct failure *failure)
{
    (void)failure;
    struct patterns *patterns = &plotter->rtl->patterns;
    struct stored_pattern *named = find(patterns, patterns->named_id);
    const int32_t action = escape_code(escape);
    if (action == DELETE_ALL || action == DELETE_TEMPORARY)
        discard_many(patterns, action == DELETE_TEMPORARY);
    else if (action == DELETE_NAMED)
        discard(patterns, named);
    else if (named != NULL && (action == MAKE_TEMPORARY || action == MAKE_PERMANENT))
        named->is_permanent = action == MAKE_PERMANENT;
    return true;
}
