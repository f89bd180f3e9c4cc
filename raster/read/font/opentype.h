/* What a font's tables of positions (GPOS) and of substitutions (GSUB) share. `at` is a byte. */
#ifndef RASTER_READ_FONT_OPENTYPE_H
#define RASTER_READ_FONT_OPENTYPE_H

#include <freetype/freetype.h>

#include "raster/base/array.h"

/* Both a range of glyphs and a feature have records of this size. */
enum { OPENTYPE_RECORD_BYTES = 6, OPENTYPE_NOT_LISTED = -1 };

/* Places in a font's directory of tables, and in one of its entries. */
enum { OPENTYPE_DIRECTORY_COUNT = 4, OPENTYPE_DIRECTORY_BYTES = 12 };
enum { OPENTYPE_ENTRY_OFFSET = 8, OPENTYPE_ENTRY_SIZE = 12, OPENTYPE_ENTRY_BYTES = 16 };

/* A table's lists may name one another many times over, so a search ends after so many steps. */
enum { OPENTYPE_STEPS_MAX = 1 << 20 };

/* Leaves the table empty if the face has none. An empty one must not be read. */
bool opentype_load(FT_Face face, FT_ULong tag, struct buffer *table, struct failure *failure);

/* 0 past the end of the table. */
size_t opentype_word(const struct buffer *table, size_t at);
size_t opentype_long(const struct buffer *table, size_t at);

/* The last of the records whose first word is no greater than the glyph; 0 if there is none. */
size_t opentype_record(const struct buffer *table, size_t count_at, size_t record_bytes,
                       size_t glyph);

/* The glyph's place among those that a subtable covers, or OPENTYPE_NOT_LISTED. */
int64_t opentype_coverage(const struct buffer *table, size_t at, size_t glyph);

#endif
