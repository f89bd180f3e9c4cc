#include "raster/read/pcl/macros.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "raster/read/hpgl/input/scan.h"
#include "raster/read/pcl/environment.h"
#include "raster/read/pcl/pcl.h"
#include "raster/read/pcl/pcl_font.h"
#include "raster/read/rtl/rtl.h"

/* The values of ESC&f#X. */
enum control {
    DEFINE,
    END_DEFINITION,
    EXECUTE,
    CALL,
    ENABLE_OVERLAY,
    DISABLE_OVERLAY,
    DELETE_ALL,
    DELETE_TEMPORARY,
    DELETE,
    MAKE_TEMPORARY,
    MAKE_PERMANENT
};

/* As on HP's printers, a macro may run a second, and that a third. */
enum {
    DEPTH_MAX = 3,
    MACROS_MAX = 2048,
    STORED_MIB_MAX = 128,
    BYTES_PER_REPEAT = 8,
    REPEATS_PER_RUN = 16
};

struct macro_run {
    struct macro_run *outer;
    int depth;
    struct input outer_input;
    struct escape caller;
    struct environment *kept; /* to be put back; NULL if the macro was only executed */
};

static struct macro *find(struct macros *macros, const struct pcl_id *id)
{
    const uint64_t key = aliases_resolve(&macros->aliases, id->key);
    for (size_t i = 0; i < macros->stored.count; i++)
        if (macros->stored.items[i].key == key)
            return &macros->stored.items[i];
    return NULL;
}

static void delete_macros(struct macros *macros, enum control which)
{
    if (which == DELETE)
        aliases_remove(&macros->aliases, macros->named.key);
    size_t kept = 0;
    for (size_t i = 0; i < macros->stored.count; i++) {
        struct macro *macro = &macros->stored.items[i];
        if (which == DELETE ? macro->key != macros->named.key
                            : which == DELETE_TEMPORARY && macro->is_permanent) {
            macros->stored.items[kept++] = *macro;
            continue;
        }
        macros->has_overlay &= macro->key != macros->overlay.key;
        macros->byte_count -= macro->bytes.count;
        buffer_free(&macro->bytes);
    }
    macros->stored.count = kept;
}

static void leave_run(struct plotter *plotter)
{
    struct macro_run *run = plotter->macros.run;
    plotter->reader.input = run->outer_input;
    plotter->macros.run = run->outer;
    free(run->kept);
    free(run);
}

void macros_free(struct plotter *plotter)
{
    while (plotter->macros.run != NULL)
        leave_run(plotter);
    delete_macros(&plotter->macros, DELETE_ALL);
    free(plotter->macros.stored.items);
    free(plotter->macros.aliases.items);
}

void macros_disable_overlay(struct plotter *plotter)
{
    plotter->macros.has_overlay &= plotter->macros.is_overlaying;
}

void macros_reset(struct plotter *plotter)
{
    delete_macros(&plotter->macros, DELETE_TEMPORARY);
    plotter->macros.named = (struct pcl_id){0};
    plotter->macros.aliases.count = 0;
    plotter->macros.has_overlay = false;
}

/* The bytes always end in the padding that an input needs. */
static bool record(struct macros *macros, const void *bytes, size_t size, struct failure *failure)
{
    struct buffer *stored = &macros->stored.items[macros->stored.count - 1].bytes;
    if ((macros->byte_count + size) >> 20 >= STORED_MIB_MAX)
        return fail(failure,
                    "the job's PCL macros hold over %d MiB; check the program that made it",
                    STORED_MIB_MAX);
    if (!array_reserve(*stored, size + INPUT_PADDING_BYTES, failure))
        return false;
    memcpy(stored->items + stored->count, bytes, size);
    stored->count += size;
    macros->byte_count += size;
    memset(stored->items + stored->count, 0, INPUT_PADDING_BYTES);
    return true;
}

static bool define(struct plotter *plotter, struct failure *failure)
{
    struct macros *macros = &plotter->macros;
    delete_macros(macros, DELETE);
    if (macros->stored.count == MACROS_MAX)
        return fail(failure, "the job has over %d PCL macros; check the program that made it",
                    MACROS_MAX);
    const struct macro macro = {.key = macros->named.key,
                                .offset = input_offset(&plotter->reader.input)};
    macros->is_defining = array_push(macros->stored, macro, failure);
    return macros->is_defining;
}

bool macros_record_text(struct plotter *plotter, struct failure *failure)
{
    struct input *input = &plotter->reader.input;
    const uint8_t *start = input->next,
                  *escape = memchr(start, ASCII_ESC, (size_t)(input->end - start));
    input->next = escape != NULL ? escape : input->end;
    return record(&plotter->macros, start, (size_t)(input->next - start), failure);
}

/* Each command of a sequence is kept as one by itself. */
bool macros_record_command(struct plotter *plotter, const struct escape *escape,
                           struct failure *failure)
{
    struct macros *macros = &plotter->macros;
    struct input *input = &plotter->reader.input;
    if (escape_is(escape, "&fX") && escape_code(escape) == END_DEFINITION) {
        macros->is_defining = false;
        return true;
    }
    const int prefix_length = (int)strlen(escape->name) - 1;
    const int64_t millionths = llround(fabs(escape->value) * 1e6);
    const char *sign = escape->value < 0 ? "-" : escape->has_sign ? "+" : "";
    char value[32] = "", command[48];
    if (prefix_length > 0)
        snprintf(value, sizeof value,
                 millionths % 1000000 ? "%s%" PRId64 ".%06d" : "%s%" PRId64 "%.0d", sign,
                 millionths / 1000000, (int)(millionths % 1000000));
    snprintf(command, sizeof command, "\033%.*s%s%c", prefix_length, escape->name, value,
             escape->name[prefix_length]);
    if (!record(macros, command, strlen(command), failure))
        return false;
    for (size_t left = escape->data_bytes, size; left > 0 && (size = input_fill(input, 1)) > 0;
         left -= size) {
        size = size < left ? size : left;
        if (!record(macros, input->next, size, failure))
            return false;
        input_read(input, NULL, size);
    }
    return true;
}

static bool start_run(struct plotter *plotter, const struct macro *macro,
                      const struct escape *caller, int depth, struct failure *failure)
{
    struct input *input = &plotter->reader.input;
    if (!keep_going(plotter->reader.context, failure) ||
        !plotter_allow_repeats(plotter, REPEATS_PER_RUN + macro->bytes.count / BYTES_PER_REPEAT,
                               failure))
        return false;
    struct macro_run *run = allocate(1, sizeof *run, failure);
    if (run == NULL)
        return false;
    *run = (struct macro_run){plotter->macros.run, depth, *input, *caller, NULL};
    plotter->macros.run = run;
    *input = (struct input){.next = macro->bytes.items,
                            .end = macro->bytes.items + macro->bytes.count,
                            .end_offset = macro->offset + (int64_t)macro->bytes.count,
                            .last_byte = ';',
                            .failure = input->failure,
                            .outer = &run->outer_input};
    return escape_code(caller) == EXECUTE ||
           (run->kept = environment_keep(plotter, failure)) != NULL;
}

static bool run_named(struct plotter *plotter, const struct escape *caller, struct failure *failure)
{
    struct macros *macros = &plotter->macros;
    const struct macro *macro = find(macros, &macros->named);
    const int depth = macros->run != NULL ? macros->run->depth + 1 : 1;
    if (macro == NULL)
        plotter_warn(plotter,
                     "PCL macro %s is not in the file, and was left out; if the macro is stored in "
                     "the printer, put its definition before the job",
                     pcl_id_spelled(&macros->named).text);
    else if (depth > DEPTH_MAX)
        plotter_warn(plotter,
                     "PCL macros are nested more than %d deep; the deeper ones were left out",
                     DEPTH_MAX);
    else if (macro->bytes.count > 0)
        return rtl_interrupt_raster(plotter, failure) &&
               start_run(plotter, macro, caller, depth, failure);
    return true;
}

bool macros_return(struct plotter *plotter, struct escape *caller, struct failure *failure)
{
    const struct macro_run *run = plotter->macros.run;
    *caller = run->caller;
    if (!line_finish(plotter, failure))
        return false;
    if (run->kept != NULL) {
        if (!rtl_end_raster(plotter, failure))
            return false;
        environment_restore(plotter, run->kept);
    }
    leave_run(plotter);
    return pcl_font_replace_deleted(plotter, failure);
}

bool macros_run_overlay(struct plotter *plotter, struct failure *failure)
{
    struct macros *macros = &plotter->macros;
    if (!macros->has_overlay || macros->is_overlaying)
        return true;
    const struct macro *macro = find(macros, &macros->overlay);
    if (macro == NULL)
        plotter_warn(plotter,
                     "the overlay, PCL macro %s, is not in the file, and was left out; if the "
                     "macro is stored in the printer, put its definition before the job",
                     pcl_id_spelled(&macros->overlay).text);
    if (macro == NULL || macro->bytes.count == 0)
        return true;
    const struct macro_run *outer = macros->run;
    const struct pcl_id named = macros->named;
    if (!start_run(plotter, macro, &(struct escape){.value = CALL}, 1, failure))
        return false;
    macros->is_overlaying = true;
    const struct loan loan = environment_lend(plotter);
    bool is_run = true;
    while (is_run && macros->run != outer)
        is_run = pcl_advance(plotter, failure);
    environment_take_back(plotter, &loan);
    macros->is_overlaying = false;
    macros->named = named;
    return is_run;
}

bool macros_command(struct plotter *plotter, const struct escape *escape, struct failure *failure)
{
    struct macros *macros = &plotter->macros;
    if (escape_is(escape, "&fY")) {
        macros->named = pcl_id_of_number(escape->value);
        return true;
    }
    const int32_t control = escape_code(escape);
    if (control == EXECUTE || control == CALL)
        return run_named(plotter, escape, failure);
    if (macros->run != NULL) /* a macro may do nothing else to macros, so its bytes stay put */
        return true;
    struct macro *named = find(macros, &macros->named);
    if (control == DEFINE)
        return define(plotter, failure);
    if (control == ENABLE_OVERLAY || control == DISABLE_OVERLAY) {
        macros->has_overlay = control == ENABLE_OVERLAY;
        macros->overlay = macros->named;
    } else if (control == DELETE_ALL || control == DELETE_TEMPORARY || control == DELETE) {
        delete_macros(macros, (enum control)control);
    } else if (named != NULL && (control == MAKE_TEMPORARY || control == MAKE_PERMANENT)) {
        named->is_permanent = control == MAKE_PERMANENT;
    }
    return true;
}
