/* One font that a PCL job has downloaded, which HP calls a soft font: its header and characters. */
#ifndef RASTER_READ_PCL_SOFT_FONT_H
#define RASTER_READ_PCL_SOFT_FONT_H

#include "raster/read/font/font.h"
#include "raster/read/hpgl/text/font.h"

/* A code has two bytes: one for its row, and one for its place there. */
enum { SOFT_ROW_CODES = 256, SOFT_FONT_ROWS = 256 };

enum soft_font_kind {
    SOFT_FONT_BITMAP,
    SOFT_FONT_UNREAD,  /* scalable: only its header is known */
    SOFT_FONT_BUILT_IN /* an ID that the job gave to a font of the printer */
};

struct soft_character {
    struct buffer definition;   /* its descriptor and dots, as they came */
    struct path_buffer outline; /* in glyph units, once it has been drawn */
    bool is_traced;
};

struct soft_font {
    uint64_t key; /* of its ID */
    bool is_permanent;
    enum soft_font_kind kind;
    struct font traits;           /* with its serial number */
    bool is_scalable;             /* and so the job gives its size */
    bool is_unbound;              /* and so the job gives its symbol set */
    bool is_pc_8;                 /* and so most control codes are characters too */
    int turns;                    /* of its bitmaps, as of a page's orientation */
    struct point dot_plu;         /* along and down their rows */
    double pitch_plu;             /* a column, and the space of a proportional font */
    struct soft_character **rows; /* made as they are needed; NULL before the first */
};

/* Sets all that the header tells. False if it is of no known format, or makes no sense. */
bool soft_font_read_header(struct soft_font *font, const struct buffer *header);

/* Whether this block of ESC(s#W goes on with the character before. */
bool soft_character_continues(const struct buffer *block);
/* Whether it is the first block of a bitmap. */
bool soft_character_begins(const struct buffer *block);

enum { CONTINUATION_BYTES = 2 };

bool soft_font_prints(const struct soft_font *font, uint32_t code);

/* The length of GLYPH_CAPITAL units, each way. */
double soft_font_capital_plu(const struct soft_font *font);

/* Makes the outline of a character that has a definition, of at most about `points_max` points. */
bool soft_character_trace(struct soft_character *character, const struct soft_font *font,
                          size_t points_max, bool *is_too_large, struct failure *failure);

/* How far it moves the cursor in a proportional font. */
double soft_character_advance_plu(const struct soft_character *character,
                                  const struct soft_font *font);

size_t soft_character_bytes(const struct soft_character *character);
void soft_character_free(struct soft_character *character);

#endif
