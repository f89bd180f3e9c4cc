/* Reads the plain substitutions of a few features, and none that depend on their context. */
#include "raster/read/font/ligatures.h"

#include <freetype/tttags.h>
#include <stdlib.h>

#include "raster/read/font/opentype.h"

#define FEATURE_LIGATURES FT_MAKE_TAG('l', 'i', 'g', 'a')
#define FEATURE_REQUIRED_LIGATURES FT_MAKE_TAG('r', 'l', 'i', 'g')
#define FEATURE_SMALL_CAPITALS FT_MAKE_TAG('s', 'm', 'c', 'p')
enum { LOOKUP_SINGLE = 1, LOOKUP_LIGATURES = 4, LOOKUP_EXTENSION = 7 };

static bool add_lookup(struct ligatures *self, size_t at, size_t kind, struct failure *failure)
{
    struct ligature_parts *parts = kind == LOOKUP_SINGLE ? &self->small_capitals : &self->joining;
    const struct buffer *table = &self->table;
    const bool is_extension = opentype_word(table, at) == LOOKUP_EXTENSION;
    for (size_t i = 0; i < opentype_word(table, at + 4) && self->step_count < OPENTYPE_STEPS_MAX;
         i++) {
        size_t part = at + opentype_word(table, at + 6 + 2 * i);
        if (opentype_word(table, is_extension ? part + 2 : at) != kind)
            return true;
        part += is_extension ? opentype_long(table, part + 4) : 0;
        /* Each script has a feature of its own, and they share lookups. */
        bool is_known = false;
        self->step_count += 1 + parts->count;
        for (size_t j = 0; j < parts->count; j++)
            is_known |= parts->items[j] == part;
        if (!is_known && !array_push(*parts, part, failure))
            return false;
    }
    return true;
}

static bool load(struct ligatures *self, FT_Face face, struct failure *failure)
{
    const struct buffer *table = &self->table;
    self->is_loaded = true;
    if (!opentype_load(face, TTAG_GSUB, &self->table, failure))
        return false;
    if (table->count == 0)
        return true;
    const size_t features = opentype_word(table, 6), lookups = opentype_word(table, 8);
    for (size_t i = 0; i < opentype_word(table, features); i++) {
        const size_t record = features + 2 + i * OPENTYPE_RECORD_BYTES;
        const size_t feature = features + opentype_word(table, record + 4);
        const size_t tag = opentype_long(table, record);
        if (tag != FEATURE_LIGATURES && tag != FEATURE_REQUIRED_LIGATURES &&
            tag != FEATURE_SMALL_CAPITALS)
            continue;
        for (size_t j = 0;
             j < opentype_word(table, feature + 2) && ++self->step_count < OPENTYPE_STEPS_MAX;
             j++) {
            const size_t number = opentype_word(table, feature + 4 + 2 * j);
            if (!add_lookup(self, lookups + opentype_word(table, lookups + 2 + 2 * number),
                            tag == FEATURE_SMALL_CAPITALS ? LOOKUP_SINGLE : LOOKUP_LIGATURES,
                            failure))
                return false;
        }
    }
    return true;
}

/* The font lists those that it prefers first. */
static struct ligature match(struct ligatures *self, size_t part, const uint32_t *glyphs,
                             size_t count)
{
    const struct buffer *table = &self->table;
    const int64_t index =
        opentype_coverage(table, part + opentype_word(table, part + 2), glyphs[0]);
    if (index == OPENTYPE_NOT_LISTED)
        return (struct ligature){0};
    const size_t set = part + opentype_word(table, part + 6 + 2 * (size_t)index);
    for (size_t i = 0; i < opentype_word(table, set) && ++self->step_count < OPENTYPE_STEPS_MAX;
         i++) {
        const size_t at = set + opentype_word(table, set + 2 + 2 * i);
        const size_t wanted = opentype_word(table, at + 2);
        size_t same = 1;
        while (same < wanted && same < count &&
               glyphs[same] == opentype_word(table, at + 2 + 2 * same))
            same++;
        if (same == wanted)
            return (struct ligature){(uint32_t)opentype_word(table, at), same};
    }
    return (struct ligature){0};
}

bool ligatures_find(struct ligatures *ligatures, FT_Face face, const uint32_t *glyphs, size_t count,
                    struct ligature *found, struct failure *failure)
{
    *found = (struct ligature){0};
    ligatures->step_count = 0;
    if (!ligatures->is_loaded && !load(ligatures, face, failure))
        return false;
    ligatures->step_count += ligatures->joining.count;
    for (size_t i = 0; found->count == 0 && i < ligatures->joining.count; i++)
        *found = match(ligatures, ligatures->joining.items[i], glyphs, count);
    return true;
}

bool ligatures_find_small_capital(struct ligatures *ligatures, FT_Face face, uint32_t glyph,
                                  uint32_t *found, struct failure *failure)
{
    const struct buffer *table = &ligatures->table;
    *found = 0;
    ligatures->step_count = ligatures->small_capitals.count;
    if (!ligatures->is_loaded && !load(ligatures, face, failure))
        return false;
    for (size_t i = 0; *found == 0 && i < ligatures->small_capitals.count; i++) {
        const size_t part = ligatures->small_capitals.items[i];
        const int64_t index =
            opentype_coverage(table, part + opentype_word(table, part + 2), glyph);
        if (index != OPENTYPE_NOT_LISTED)
            *found = (uint16_t)(opentype_word(table, part) == 1
                                    ? glyph + opentype_word(table, part + 4)
                                    : opentype_word(table, part + 6 + 2 * (size_t)index));
    }
    return true;
}

void ligatures_free(struct ligatures *ligatures)
{
    buffer_free(&ligatures->table);
    free(ligatures->joining.items);
    free(ligatures->small_capitals.items);
}
