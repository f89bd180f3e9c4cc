#include "raster/write/vector/layers.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int32_t layer_named(struct layer_names *names, const char *name, struct failure *failure)
{
    size_t low = 0;
    for (size_t high = names->sorted.count; low < high;) {
        const size_t middle = (low + high) / 2;
        const uint32_t place = names->sorted.items[middle];
        const int order = strcmp(names->list.items[place].name, name);
        if (order == 0)
            return LAYER_FIRST_NAMED + (int32_t)place;
        if (order < 0)
            low = middle + 1;
        else
            high = middle;
    }
    if (names->list.count == LAYERS_MAX) {
        fail(failure, "the output would have over %d layers; give each page a file with %%d",
             LAYERS_MAX);
        return LAYER_MARKS;
    }
    if (!array_reserve(names->list, 1, failure) || !array_reserve(names->sorted, 1, failure))
        return LAYER_MARKS;
    uint32_t *place = &names->sorted.items[low];
    memmove(place + 1, place, (names->sorted.count++ - low) * sizeof *place);
    *place = (uint32_t)names->list.count++;
    snprintf(names->list.items[*place].name, LAYER_NAME_BYTES, "%s", name);
    return LAYER_FIRST_NAMED + (int32_t)*place;
}

struct layer layer_title(const struct layer_names *names, int32_t layer)
{
    if (layer >= LAYER_FIRST_NAMED)
        return names->list.items[layer - LAYER_FIRST_NAMED];
    struct layer title = {0};
    if (layer >= 0)
        snprintf(title.name, sizeof title.name, "Pen %d", layer);
    else
        snprintf(title.name, sizeof title.name, "%s", layer == LAYER_IMAGES ? "Images" : "Marks");
    return title;
}

void layer_names_free(struct layer_names *names)
{
    free(names->list.items);
    free(names->sorted.items);
}

bool layer_set_number(struct layer_set *set, int32_t layer, uint32_t *number,
                      struct failure *failure)
{
    size_t low = 0;
    for (size_t high = set->list.count; low < high;) {
        const size_t middle = (low + high) / 2;
        if (set->list.items[middle].layer < layer)
            low = middle + 1;
        else
            high = middle;
    }
    if (low == set->list.count || set->list.items[low].layer != layer) {
        if (!array_reserve(set->list, 1, failure))
            return false;
        struct layer_entry *entry = &set->list.items[low];
        memmove(entry + 1, entry, (set->list.count - low) * sizeof *entry);
        *entry = (struct layer_entry){layer, (uint32_t)set->list.count++};
    }
    *number = set->list.items[low].number;
    return true;
}
