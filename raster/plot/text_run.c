#include "raster/plot/text_run.h"

#include <string.h>

#include "raster/base/text.h"
#include "raster/plot/plot.h"

const char *text_run_text(const struct plot *plot, const struct text_run *run)
{
    return plot->text.items + run->first_byte;
}

const struct text_character *text_run_characters(const struct plot *plot,
                                                 const struct text_run *run)
{
    return plot->characters.items + run->first_character;
}

const struct style *text_run_style(const struct plot *plot, const struct text_run *run)
{
    return mark_style(plot, &plot->marks.items[run->first_mark]);
}

struct text_run text_run_begin(struct plot *plot, struct point origin, struct point across,
                               struct point up)
{
    plot->first_open_mark = plot->marks.count;
    return (struct text_run){.origin = origin,
                             .across = across,
                             .up = up,
                             .first_mark = (uint32_t)plot->marks.count,
                             .first_byte = (uint32_t)plot->text.count,
                             .first_character = (uint32_t)plot->characters.count};
}

static bool is_printable(uint32_t code)
{
    return (code >= ' ' && code < 0x7f) || (code >= 0xa0 && code < 0xd800) ||
           (code >= 0xe000 && code < 0xfffe) || (code >= 0x10000 && code <= 0x10ffff);
}

bool text_run_add(struct plot *plot, struct text_run *run, uint32_t code_point, struct point at,
                  double advance_plu, struct failure *failure)
{
    const struct text_character character = {(float)(at.x - run->origin.x),
                                             (float)(at.y - run->origin.y), (float)advance_plu};
    if (!limit_allows(&plot->limits, LIMIT_POINTS, (double)plot->characters.count + 1, failure) ||
        !array_reserve(plot->text, UTF8_BYTES_MAX, failure) ||
        !array_push(plot->characters, character, failure))
        return false;
    plot->text.count += text_put_character(plot->text.items + plot->text.count,
                                           is_printable(code_point) ? code_point : ' ');
    run->character_count++;
    return true;
}

bool text_run_end(struct plot *plot, const struct text_run *run, struct failure *failure)
{
    if (!array_push(plot->text, '\0', failure))
        return false;
    struct text_run whole = *run;
    plot->first_open_mark = plot->marks.count;
    whole.mark_count = (uint32_t)plot->marks.count - run->first_mark;
    if (whole.mark_count > 0 && strspn(text_run_text(plot, run), " ") < run->character_count)
        return array_push(plot->text_runs, whole, failure);
    plot->text.count = run->first_byte;
    plot->characters.count = run->first_character;
    return true;
}
