/*
 * FreeType reads only the old `kern` table, and most fonts now keep their pairs in GPOS. This reads
 * just those pairs, as a shaping library would slow the start of every program that links us.
 */
#include "raster/read/font/kerning.h"

#include <freetype/tttags.h>

#include "raster/read/font/opentype.h"

enum { LOOKUP_PAIRS = 2, LOOKUP_EXTENSION = 9, VALUE_X_ADVANCE = 4 };

static size_t class_of_glyph(const struct buffer *table, size_t at, size_t glyph)
{
    if (opentype_word(table, at) == 1) {
        const size_t place = glyph - opentype_word(table, at + 2);
        return place < opentype_word(table, at + 4) ? opentype_word(table, at + 6 + 2 * place) : 0;
    }
    const size_t record = opentype_record(table, at + 2, OPENTYPE_RECORD_BYTES, glyph);
    return record != 0 && glyph <= opentype_word(table, record + 2)
               ? opentype_word(table, record + 4)
               : 0;
}

static size_t value_bytes(size_t format)
{
    return 2 * (size_t)__builtin_popcount((unsigned)format);
}

/* False if this subtable does not have the pair. */
static bool add_pair(const struct buffer *table, size_t at, size_t left, size_t right,
                     double *amount)
{
    const int64_t index = opentype_coverage(table, at + opentype_word(table, at + 2), left);
    const size_t format = opentype_word(table, at + 4),
                 pair_bytes = value_bytes(format) + value_bytes(opentype_word(table, at + 6));
    size_t value;
    if (index == OPENTYPE_NOT_LISTED)
        return false;
    if (opentype_word(table, at) == 1) {
        const size_t record = opentype_record(
            table, at + opentype_word(table, at + 10 + 2 * (size_t)index), 2 + pair_bytes, right);
        if (record == 0 || opentype_word(table, record) != right)
            return false;
        value = record + 2;
    } else {
        const size_t row = class_of_glyph(table, at + opentype_word(table, at + 8), left);
        const size_t column = class_of_glyph(table, at + opentype_word(table, at + 10), right);
        value = at + 16 + (row * opentype_word(table, at + 14) + column) * pair_bytes;
    }
    if ((format & VALUE_X_ADVANCE) != 0)
        *amount +=
            (int16_t)opentype_word(table, value + value_bytes(format & (VALUE_X_ADVANCE - 1)));
    return true;
}

static void add_lookup(struct kerning *kerning, size_t at, size_t left, size_t right,
                       double *amount)
{
    const struct buffer *table = &kerning->table;
    const bool is_extension = opentype_word(table, at) == LOOKUP_EXTENSION;
    for (size_t i = 0; i < opentype_word(table, at + 4); i++) {
        kerning->step_count++;
        const size_t part = at + opentype_word(table, at + 6 + 2 * i);
        if (opentype_word(table, is_extension ? part + 2 : at) != LOOKUP_PAIRS ||
            add_pair(table, is_extension ? part + opentype_long(table, part + 4) : part, left,
                     right, amount))
            return;
    }
}

/* Each script has a feature of its own, and they share lookups, so the first that acts is taken. */
static double positioned(struct kerning *kerning, size_t left, size_t right)
{
    const struct buffer *table = &kerning->table;
    const size_t features = opentype_word(table, 6), lookups = opentype_word(table, 8);
    double amount = 0;
    for (size_t i = 0; amount == 0 && i < opentype_word(table, features); i++) {
        const size_t record = features + 2 + i * OPENTYPE_RECORD_BYTES,
                     feature = features + opentype_word(table, record + 4);
        for (size_t j = 0;
             ++kerning->step_count < OPENTYPE_STEPS_MAX &&
             opentype_long(table, record) == TTAG_kern && j < opentype_word(table, feature + 2);
             j++)
            add_lookup(kerning,
                       lookups +
                           opentype_word(table, lookups + 2 +
                                                    2 * opentype_word(table, feature + 4 + 2 * j)),
                       left, right, &amount);
    }
    return amount;
}

bool kerning_of_pair(struct kerning *kerning, FT_Face face, uint32_t left, uint32_t right,
                     double *amount, struct failure *failure)
{
    if (!kerning->is_loaded && !FT_HAS_KERNING(face) &&
        !opentype_load(face, TTAG_GPOS, &kerning->table, failure))
        return false;
    kerning->is_loaded = true;
    kerning->step_count = 0;
    FT_Vector vector;
    if (kerning->table.count > 0)
        *amount = positioned(kerning, left, right);
    else
        *amount = FT_Get_Kerning(face, left, right, FT_KERNING_UNSCALED, &vector) == 0
                      ? (double)vector.x
                      : 0;
    return true;
}
