#include "raster/read/pcl/ids.h"

#include <inttypes.h>
#include <stdio.h>

#include "raster/base/digest.h"
#include "raster/base/text.h"
#include "raster/read/pcl/pcl_font.h"

/* The first byte of the data of ESC&n#W. */
enum operation {
    NAME_FONT,
    ALIAS_FONT,
    SELECT_PRIMARY_FONT,
    SELECT_SECONDARY_FONT,
    NAME_MACRO,
    ALIAS_MACRO,
    REMOVE_FONT_ALIAS = 20,
    REMOVE_MACRO_ALIAS
};

enum { DATA_BYTES_MAX = 512, ALIASES_MAX = 1024 };

#define STRING_KEY_BIT (UINT64_C(1) << 63)

struct pcl_id pcl_id_of_number(double number)
{
    return (struct pcl_id){.key = (uint64_t)fabs(number)};
}

struct pcl_id_text pcl_id_spelled(const struct pcl_id *id)
{
    struct pcl_id_text spelled;
    if (id->key & STRING_KEY_BIT)
        snprintf(spelled.text, sizeof spelled.text, "\"%s\"", id->name);
    else
        snprintf(spelled.text, sizeof spelled.text, "%" PRIu64, id->key);
    return spelled;
}

uint64_t aliases_resolve(const struct aliases *aliases, uint64_t key)
{
    for (size_t i = 0; i < aliases->count; i++)
        if (aliases->items[i].key == key)
            return aliases->items[i].target;
    return key;
}

bool aliases_remove(struct aliases *aliases, uint64_t key)
{
    for (size_t i = 0; i < aliases->count; i++) {
        if (aliases->items[i].key == key) {
            aliases->items[i] = aliases->items[--aliases->count];
            return true;
        }
    }
    return false;
}

static bool add_alias(struct aliases *aliases, uint64_t key, uint64_t target,
                      struct failure *failure)
{
    const struct alias alias = {key, aliases_resolve(aliases, target)};
    aliases_remove(aliases, key);
    if (aliases->count == ALIASES_MAX)
        return fail(
            failure,
            "the job has over %d aliases for PCL fonts or macros; check the program that made it",
            ALIASES_MAX);
    return array_push(*aliases, alias, failure);
}

bool pcl_ids_command(struct plotter *plotter, const struct escape *escape, struct failure *failure)
{
    char data[DATA_BYTES_MAX + 1] = {0};
    if (escape->data_bytes == 0 || escape->data_bytes > DATA_BYTES_MAX ||
        input_read(&plotter->reader.input, data, escape->data_bytes) < escape->data_bytes)
        return true;
    struct pcl_id id = {.key = digest_of(data + 1, escape->data_bytes - 1).low | STRING_KEY_BIT};
    text_copy_printable(id.name, sizeof id.name, data + 1);
    struct macros *macros = &plotter->macros;
    struct pcl_text *text = &plotter->pcl.text;
    switch (data[0]) {
    case NAME_FONT:
        text->named_font = id;
        break;
    case ALIAS_FONT:
        return add_alias(&plotter->soft_fonts.aliases, text->named_font.key, id.key, failure);
    case SELECT_PRIMARY_FONT:
    case SELECT_SECONDARY_FONT:
        pcl_font_select_by_id(plotter, data[0] == SELECT_PRIMARY_FONT ? PCL_PRIMARY : PCL_SECONDARY,
                              &id);
        break;
    case NAME_MACRO:
        macros->named = id;
        break;
    case ALIAS_MACRO:
        return add_alias(&macros->aliases, macros->named.key, id.key, failure);
    case REMOVE_FONT_ALIAS:
        aliases_remove(&plotter->soft_fonts.aliases, text->named_font.key);
        break;
    case REMOVE_MACRO_ALIAS:
        aliases_remove(&macros->aliases, macros->named.key);
        break;
    default: /* such as a kind of paper */
        break;
    }
    return true;
}
