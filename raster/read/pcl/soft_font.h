/* One font that a PCL job has downloaded, which HP calls a soft font: its header and characters. */
#ifndef RASTER_READ_PCL_SOFT_FONT_H
#define RASTER_READ_PCL_SOFT_FONT_H

#include "raster/read/font/font.h"
#include "raster/read/font/truetype.h"
#include "raster/read/hpgl/text/font.h"

/*
 * What a font holds is in numbered slots, which are made a row at a time. First come the codes. In
 * TrueType these only name glyphs, which follow by their IDs, and then comes the table of metrics.
 */
enum { SLOT_OF_GLYPHS = 0x10000, SLOT_OF_METRICS = 2 * SLOT_OF_GLYPHS };
enum { SOFT_ROW_SLOTS = 256, SOFT_FONT_ROWS = SLOT_OF_METRICS / SOFT_ROW_SLOTS + 1 };

enum soft_font_kind {
    SOFT_FONT_BITMAP,
    SOFT_FONT_TRUETYPE,
    SOFT_FONT_UNREAD,  /* scalable, as Intellifont is: only its header is known */
    SOFT_FONT_BUILT_IN /* an ID that the job gave to a font of the printer */
};

struct soft_character {
    struct buffer definition;   /* its descriptor and shape, as they came */
    struct path_buffer outline; /* in glyph units, once it has been drawn */
    bool is_traced;
    bool has_parts; /* and so it was traced for one revision of the font */
    uint64_t revision;
};

struct soft_font {
    uint64_t key; /* of its ID */
    bool is_permanent;
    enum soft_font_kind kind;
    struct font traits;   /* with its serial number */
    bool is_scalable;     /* and so the job gives its size */
    bool is_unbound;      /* and so the job gives its symbol set */
    bool is_pc_8;         /* and so most control codes are characters too */
    int turns;            /* of its bitmaps, as of a page's orientation */
    struct point dot_plu; /* along and down their rows */
    double pitch_plu;     /* a column, and the space of a proportional font */
    struct truetype_measures measures;
    double pitch_em, capital_em;  /* of TrueType */
    uint64_t revision;            /* grows with each download */
    struct soft_character **rows; /* made as they are needed; NULL before the first */
};

/*
 * Sets all that the header tells, and for TrueType makes `*metrics` a view of a part of it. False
 * if it is of no known format, or makes no sense.
 */
bool soft_font_read_header(struct soft_font *font, const struct buffer *header,
                           struct buffer *metrics);

/* Takes NULL. */
static inline bool soft_font_has_shapes(const struct soft_font *font)
{
    return font != NULL && (font->kind == SOFT_FONT_BITMAP || font->kind == SOFT_FONT_TRUETYPE);
}

/* Whether this block of ESC(s#W goes on with the character before. */
bool soft_character_continues(const struct buffer *block);
/* Whether it is the first block of a character of this font's kind. */
bool soft_character_begins(const struct buffer *block, const struct soft_font *font);

/* Views of a TrueType character's definition: up to its glyph's ID, and the glyph. */
struct buffer soft_character_heading(const struct buffer *definition);
struct buffer soft_character_glyph(const struct buffer *definition);
uint32_t soft_character_glyph_id(const struct buffer *definition);

enum { CONTINUATION_BYTES = 2 };

size_t soft_character_bytes(const struct soft_character *character);
void soft_character_free(struct soft_character *character);

bool soft_font_prints(const struct soft_font *font, uint32_t code);

/* The space or the column of a TrueType font, at the size that was asked for. */
double soft_font_column_plu(const struct soft_font *font, const struct font *asked);

/* From the units of a TrueType font to the grid of font.h. */
struct transform soft_font_to_grid(const struct soft_font *font);

/* The rest is for bitmaps. This is the length of GLYPH_CAPITAL units, each way. */
double soft_font_capital_plu(const struct soft_font *font);

/* Makes the outline of a character that has a definition, of at most about `points_max` points. */
bool soft_character_trace(struct soft_character *character, const struct soft_font *font,
                          size_t points_max, bool *is_too_large, struct failure *failure);

/* How far it moves the cursor in a proportional font. */
double soft_character_advance_plu(const struct soft_character *character,
                                  const struct soft_font *font);

#endif
