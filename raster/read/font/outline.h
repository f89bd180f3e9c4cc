/*
 * Glyphs from the installed fonts or a drawing's own, by fontconfig and FreeType, on the grid of
 * font.h. Neither library is started until a font is asked for.
 */
#ifndef RASTER_READ_FONT_OUTLINE_H
#define RASTER_READ_FONT_OUTLINE_H

#include "raster/read/font/postscript_name.h"
#include "raster/read/font/typeface.h"

/* The fonts that one reader has used. Start from {0}. */
struct outlines {
    struct font_libraries *libraries;
    ARRAY_OF(struct outline_font *) fonts;
    size_t point_count; /* of the glyphs that are kept */
    struct embedded_fonts *files;
    double work; /* in points, that a drawing may have asked for. The reader takes it away */
};

/* As shares of the em, upwards from the baseline. */
struct font_measures {
    double capital_em;
    struct interval line_em; /* how far its lines reach */
    struct interval
        scripts_em; /* the baselines of subscripts and superscripts; 0 if it is silent */
    struct interval underline_em,
        strikeout_em; /* their edges, which are the same if it is silent */
};

/* As embedded_open(). The font lasts as long as `outlines`, and serves in a typeface. */
bool outlines_open_file(struct outlines *outlines, const struct buffer *bytes,
                        struct embedded_font **file, struct failure *failure);

/* Leaves `*font` NULL if no font is installed. A font lasts as long as `outlines`. */
bool outline_font_find(struct outlines *outlines, const struct typeface *typeface,
                       struct outline_font **font, struct failure *failure);

/* Whether a font has this very family, and does not only stand in for it. */
bool outline_family_is_installed(struct outlines *outlines, const char *family, bool *is_installed,
                                 struct failure *failure);

/* The installed font of this PostScript name, if there is one. */
bool outline_font_of_name(struct outlines *outlines, const char *name, struct named_font *font,
                          bool *is_installed, struct failure *failure);

const struct font_measures *outline_font_measures(const struct outline_font *font);

/* Whether it has the character with no help from other fonts. */
bool outline_font_has_own(const struct outline_font *font, uint32_t code_point);

/*
 * From the best of the installed fonts that has the character; if none has, `glyph->outline` is
 * NULL. The glyph lasts until outlines_trim().
 */
bool outline_font_glyph(struct outlines *outlines, struct outline_font *font, uint32_t code_point,
                        struct glyph *glyph, struct failure *failure);

/* What to add between two characters whose glyphs have just been asked for. */
bool outline_font_kerning_em(struct outlines *outlines, const struct outline_font *font,
                             uint32_t left, uint32_t right, double *kerning_em,
                             struct failure *failure);

enum { LIGATURE_CHARACTERS_MAX = 48 };

/*
 * Of characters whose glyphs have just been asked for, `*joined_count` from the first make one
 * glyph, or else it is 0. `*code` then serves as that glyph's code point, in this font alone.
 */
bool outline_font_ligature(struct outlines *outlines, const struct outline_font *font,
                           const uint32_t *code_points, size_t count, uint32_t *code,
                           size_t *joined_count, struct failure *failure);

/* Likewise the font's own small capital for a letter. The code is 0 if it has none. */
bool outline_font_small_capital(struct outlines *outlines, const struct outline_font *font,
                                uint32_t code_point, uint32_t *code, struct failure *failure);

/* Whether a font has been opened that a confined child cannot read, such as one in a home folder.
 */
bool outlines_has_private_font(const struct outlines *outlines);

/* Forgets the glyphs if they have grown many. */
void outlines_trim(struct outlines *outlines);
void outlines_free(struct outlines *outlines);

#endif
