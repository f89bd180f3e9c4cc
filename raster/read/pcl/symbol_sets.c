#include "raster/read/pcl/symbol_sets.h"

#include "raster/read/font/opentype.h"
#include "raster/read/hpgl/plotter.h"

/* The values of ESC*c#S. */
enum control { DELETE_ALL, DELETE_TEMPORARY, DELETE, MAKE_TEMPORARY = 4, MAKE_PERMANENT };

/* Places in a definition. Two bytes for each code follow its header. */
enum { HEADER_SIZE = 0, HEADER_FORMAT = 4, HEADER_FIRST = 6, HEADER_LAST = 8, HEADER_BYTES = 18 };

enum { FORMAT_UNICODE = 3, NO_SYMBOL = 0xffff, SETS_MAX = 256, DEFINITION_BYTES_MAX = 1024 };

static void control_sets(struct symbol_sets *sets, int32_t control)
{
    size_t kept = 0;
    for (size_t i = 0; i < sets->stored.count; i++) {
        struct symbol_set *set = &sets->stored.items[i];
        const bool is_named = set->number == sets->named;
        if (is_named && (control == MAKE_TEMPORARY || control == MAKE_PERMANENT))
            set->is_permanent = control == MAKE_PERMANENT;
        if (control == DELETE_ALL || (control == DELETE_TEMPORARY && !set->is_permanent) ||
            (control == DELETE && is_named))
            continue;
        if (kept++ < i)
            sets->stored.items[kept - 1] = *set;
    }
    sets->stored.count = kept;
}

void symbol_sets_reset(struct symbol_sets *sets)
{
    control_sets(sets, DELETE_TEMPORARY);
    sets->named = 0;
}

const struct symbol_set *symbol_sets_find(const struct symbol_sets *sets, int32_t number)
{
    for (size_t i = 0; i < sets->stored.count; i++)
        if (sets->stored.items[i].number == number)
            return &sets->stored.items[i];
    return NULL;
}

static bool define_set(struct plotter *plotter, size_t size, struct failure *failure)
{
    struct symbol_sets *sets = &plotter->symbol_sets;
    uint8_t bytes[DEFINITION_BYTES_MAX];
    const struct buffer definition = {
        .items = bytes,
        .count =
            input_read(&plotter->reader.input, bytes, size < sizeof bytes ? size : sizeof bytes)};
    if (definition.count < HEADER_BYTES || bytes[HEADER_FORMAT] != FORMAT_UNICODE) {
        plotter_warn(plotter, "PCL symbol set %d is damaged or not in Unicode, and was ignored",
                     sets->named);
        return true;
    }
    struct symbol_set set = {.number = sets->named};
    const size_t last = opentype_word(&definition, HEADER_LAST);
    size_t at = opentype_word(&definition, HEADER_SIZE);
    for (size_t code = opentype_word(&definition, HEADER_FIRST); code <= last && code <= UINT8_MAX;
         code++, at += 2) {
        const size_t symbol = opentype_word(&definition, at);
        set.code_points[code] = symbol != NO_SYMBOL ? (uint16_t)symbol : 0;
    }
    control_sets(sets, DELETE);
    if (sets->stored.count == SETS_MAX)
        return fail(failure,
                    "the job holds over %d PCL symbol sets at once; check the program that made it",
                    SETS_MAX);
    return array_push(sets->stored, set, failure);
}

bool symbol_sets_command(struct plotter *plotter, const struct escape *escape, bool *is_known,
                         struct failure *failure)
{
    *is_known = true;
    if (escape_is(escape, "(fW"))
        return define_set(plotter, escape->data_bytes, failure);
    if (escape_is(escape, "*cR"))
        plotter->symbol_sets.named = (int32_t)clamp(escape->value, 0, UINT16_MAX);
    else if (escape_is(escape, "*cS"))
        control_sets(&plotter->symbol_sets, escape_code(escape));
    else
        *is_known = false;
    return true;
}
