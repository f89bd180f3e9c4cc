/* Structures are taken apart, since their padding and their pointers differ from run to run. */
#include "raster/job/options/record.h"

#include <string.h>

#include "raster/layout/options.h"
#include "raster/pen/profile.h"

struct record {
    struct buffer *bytes;
    struct failure *failure;
};

static bool put(struct record record, const void *bytes, size_t size)
{
    return buffer_append(record.bytes, bytes, size, record.failure);
}

#define PUT_NUMBERS(record, ...)                                                                   \
    put(record, (const double[]){__VA_ARGS__}, sizeof((const double[]){__VA_ARGS__}))

static bool put_text(struct record record, const char *text)
{
    return put(record, text != NULL ? text : "", text != NULL ? strlen(text) + 1 : 1);
}

static bool put_paper(struct record record, int kind, const struct paper *paper)
{
    return PUT_NUMBERS(record, kind, paper->name != NULL, paper->width_plu, paper->height_plu);
}

static bool put_pens(struct record record, const struct pen_table *table)
{
    bool is_put = PUT_NUMBERS(record, (double)table->count);
    for (const struct pen_rule *rule = table->rules; is_put && rule < table->rules + table->count;
         rule++)
        is_put =
            PUT_NUMBERS(record, rule->width_plu, rule->rgb, rule->first_pen, rule->last_pen,
                        rule->sets, rule->screen_percent, rule->is_off, rule->choice, rule->chosen);
    return is_put && (table->names_size == 0 || put(record, table->names, table->names_size));
}

static bool put_value(struct record record, enum option_kind kind, const void *field)
{
    const struct layout_options *layout = field;
    const struct page_choice *page = field;
    const struct tile_choice *tile = field;
    const struct window_choice *window = field;
    const struct page_ranges *ranges = field;
    const char *const *text = field;
    switch (kind) {
    case OPTION_FLAG:
    case OPTION_SWITCH:
        return put(record, field, sizeof(bool));
    case OPTION_CHOICE:
    case OPTION_COUNT:
        return put(record, field, sizeof(uint32_t));
    case OPTION_NUMBER:
    case OPTION_LENGTH:
        return put(record, field, sizeof(double));
    case OPTION_RESOLUTION:
        return put(record, field, 2 * sizeof(double));
    case OPTION_CORNERS:
        return put(record, field, 4 * sizeof(double));
    case OPTION_TEXT:
        return put_text(record, *text);
    case OPTION_ENCODING:
        return put_text(record, field);
    case OPTION_PLOTTER:
        return (*text == NULL || profile_read_text(*text, record.bytes, record.failure)) &&
               put_text(record, NULL);
    case OPTION_SCALE:
        return PUT_NUMBERS(record, layout->scale, layout->stretch.x, layout->stretch.y);
    case OPTION_PAGE:
        return put_paper(record, (int)page->kind, &page->paper);
    case OPTION_TILE:
        return put_paper(record, (int)tile->kind, &tile->paper);
    case OPTION_WINDOW:
        return PUT_NUMBERS(record, window->kind, window->part.min.x, window->part.min.y,
                           window->part.max.x, window->part.max.y);
    case OPTION_RANGES:
        return PUT_NUMBERS(record, (double)ranges->count) &&
               put(record, ranges->items, ranges->count * sizeof *ranges->items);
    case OPTION_PEN:
    case OPTION_PEN_FILE:
        return put_pens(record, field);
    case OPTION_FORMAT: /* the output's name may choose it instead, so the caller adds it */
        break;
    }
    return true;
}

bool options_record(const struct option_table *table, const void *structure, struct buffer *bytes,
                    struct failure *failure)
{
    const struct record record = {bytes, failure};
    const char *fields = structure;
    for (const struct option_row *row = table->rows; row < table->rows + table->count; row++)
        if (!row->keeps_output &&
            !(put_value(record, row->kind, fields + row->offset) &&
              (row->given_offset == 0 || put(record, fields + row->given_offset, sizeof(bool)))))
            return false;
    return true;
}
