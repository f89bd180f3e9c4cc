#include "raster/read/font/outline.h"

#include <fontconfig/fontconfig.h>
#include <freetype/freetype.h>
#include <freetype/tttables.h>
#include <stdlib.h>

#include "raster/child/sandbox.h"
#include "raster/read/font/glyph_path.h"
#include "raster/read/font/kerning.h"
#include "raster/read/font/ligatures.h"

#define USUAL_CAPITAL_EM 0.72
#define OBLIQUE_SLANT 0.21

/* A ligature may have no code point, so the glyphs of a font's main face follow Unicode's last. */
enum { FIRST_INDEX_CODE = 0x110000, CODE_COUNT = FIRST_INDEX_CODE + 0x10000 };
enum { PAGE_GLYPHS = 256, PAGE_COUNT = CODE_COUNT / PAGE_GLYPHS, KEPT_POINTS_MAX = 1 << 20 };

/* A font file, which many of our fonts may draw on. */
struct source_font {
    const FcChar8 *file; /* belongs to a font set */
    int index;
    FT_Face face; /* NULL if it cannot be read */
    struct kerning kerning;
    struct ligatures ligatures;
};

struct font_libraries {
    FcConfig *config;
    FT_Library freetype;
    ARRAY_OF(struct source_font) sources;
};

struct kept_glyph {
    struct path_buffer outline;
    float advance;
    bool is_sought, is_found;
    FT_Face face; /* that it came from */
    uint32_t index;
};

struct outline_font {
    struct typeface typeface;
    FcFontSet *candidates; /* the best first; may be NULL */
    double capital_em;     /* 0 if none of them can be read */
    FT_Face main_face;     /* that its measures are from */
    struct interval line_em, scripts_em, underline_em, strikeout_em;
    struct kept_glyph *pages[PAGE_COUNT];
};

static bool start_libraries(struct outlines *outlines, struct failure *failure)
{
    struct font_libraries *libraries = outlines->libraries =
        allocate(1, sizeof *libraries, failure);
    if (libraries == NULL)
        return false;
    libraries->config = FcInitLoadConfigAndFonts();
    return FT_Init_FreeType(&libraries->freetype) == 0 || fail_memory(failure);
}

/* Leaves `*face` NULL for a font that has no outlines, or cannot be read. */
static bool open_face(struct font_libraries *libraries, const FcPattern *pattern, FT_Face *face,
                      struct failure *failure)
{
    FcChar8 *file;
    int index = 0;
    *face = NULL;
    if (FcPatternGetString(pattern, FC_FILE, 0, &file) != FcResultMatch)
        return true;
    FcPatternGetInteger(pattern, FC_INDEX, 0, &index);
    for (size_t i = 0; i < libraries->sources.count; i++) {
        const struct source_font *known = &libraries->sources.items[i];
        if (known->index == index && FcStrCmp(known->file, file) == 0) {
            *face = known->face;
            return true;
        }
    }
    if (!array_reserve(libraries->sources, 1, failure))
        return false;
    if (FT_New_Face(libraries->freetype, (const char *)file, index, face) != 0 ||
        !FT_IS_SCALABLE(*face) || (*face)->units_per_EM == 0)
        *face = NULL; /* the library frees any that it opened */
    libraries->sources.items[libraries->sources.count++] =
        (struct source_font){file, index, .face = *face};
    return true;
}

static bool load_glyph(FT_Face face, FT_UInt index)
{
    return index != 0 && FT_Load_Glyph(face, index, FT_LOAD_NO_SCALE) == 0 &&
           face->glyph->format == FT_GLYPH_FORMAT_OUTLINE;
}

/* Gives the first candidate that has the character, with its glyph loaded; or NULL. */
static bool find_face(struct font_libraries *libraries, const FcFontSet *candidates,
                      uint32_t code_point, FT_Face *face, struct failure *failure)
{
    for (int i = 0; candidates != NULL && i < candidates->nfont; i++) {
        FcCharSet *characters;
        if (FcPatternGetCharSet(candidates->fonts[i], FC_CHARSET, 0, &characters) !=
                FcResultMatch ||
            !FcCharSetHasChar(characters, code_point))
            continue;
        if (!open_face(libraries, candidates->fonts[i], face, failure))
            return false;
        if (*face != NULL && load_glyph(*face, FT_Get_Char_Index(*face, code_point)))
            return true;
    }
    *face = NULL;
    return true;
}

static FcFontSet *sort_candidates(FcConfig *config, const struct typeface *typeface)
{
    FcPattern *pattern = FcPatternBuild(
        NULL, FC_FAMILY, FcTypeString, typeface->family, FC_FAMILY, FcTypeString,
        typeface->generic_family, FC_WEIGHT, FcTypeInteger,
        typeface->is_bold ? FC_WEIGHT_BOLD : FC_WEIGHT_REGULAR, FC_SLANT, FcTypeInteger,
        typeface->is_italic ? FC_SLANT_ITALIC : FC_SLANT_ROMAN, FC_LANG, FcTypeString,
        typeface->language != NULL ? typeface->language : "en", FC_OUTLINE, FcTypeBool, FcTrue,
        (char *)NULL);
    if (pattern == NULL)
        return NULL;
    FcConfigSubstitute(config, pattern, FcMatchPattern);
    FcDefaultSubstitute(pattern);
    FcResult result;
    FcFontSet *candidates = FcFontSort(config, pattern, FcTrue, NULL, &result);
    FcPatternDestroy(pattern);
    return candidates;
}

static bool is_same_typeface(const struct typeface *a, const struct typeface *b)
{
    bool is_same = a->family == b->family && a->generic_family == b->generic_family &&
                   a->language == b->language && a->cell_em == b->cell_em &&
                   a->is_stroke_font == b->is_stroke_font && a->is_bold == b->is_bold &&
                   a->is_italic == b->is_italic;
    for (size_t i = 0; i < CLASS_COUNT; i++)
        is_same &= a->widths[i] == b->widths[i];
    return is_same;
}

static bool add_font(struct outlines *outlines, const struct typeface *typeface,
                     struct failure *failure)
{
    if ((outlines->libraries == NULL && !start_libraries(outlines, failure)) ||
        !array_reserve(outlines->fonts, 1, failure))
        return false;
    struct outline_font *font = allocate(1, sizeof *font, failure);
    if (font == NULL)
        return false;
    outlines->fonts.items[outlines->fonts.count++] = font;
    font->typeface = *typeface;
    if (outlines->libraries->config != NULL)
        font->candidates = sort_candidates(outlines->libraries->config, typeface);
    FT_Face face;
    if (!find_face(outlines->libraries, font->candidates, 'H', &face, failure))
        return false;
    if (face != NULL) {
        const TT_OS2 *measures = FT_Get_Sfnt_Table(face, FT_SFNT_OS2);
        if (measures != NULL && measures->ySubscriptYOffset > 0 &&
            measures->ySuperscriptYOffset > 0)
            font->scripts_em =
                (struct interval){-(double)measures->ySubscriptYOffset / face->units_per_EM,
                                  (double)measures->ySuperscriptYOffset / face->units_per_EM};
        if (measures != NULL && measures->yStrikeoutPosition > 0)
            font->strikeout_em = (struct interval){
                (double)(measures->yStrikeoutPosition - measures->yStrikeoutSize) /
                    face->units_per_EM,
                (double)measures->yStrikeoutPosition / face->units_per_EM};
        font->main_face = face;
        font->underline_em = (struct interval){
            (face->underline_position - face->underline_thickness / 2.0) / face->units_per_EM,
            (face->underline_position + face->underline_thickness / 2.0) / face->units_per_EM};
        font->line_em = (struct interval){(double)face->descender / face->units_per_EM,
                                          (double)face->ascender / face->units_per_EM};
        font->capital_em =
            clamp((double)face->glyph->metrics.horiBearingY / face->units_per_EM, 0.4, 1);
    }
    if (typeface->is_stroke_font)
        font->capital_em = USUAL_CAPITAL_EM;
    return true;
}

bool outline_font_find(struct outlines *outlines, const struct typeface *typeface,
                       struct outline_font **font, struct failure *failure)
{
    size_t i = 0;
    while (i < outlines->fonts.count &&
           !is_same_typeface(&outlines->fonts.items[i]->typeface, typeface))
        i++;
    if (i == outlines->fonts.count && !add_font(outlines, typeface, failure))
        return false;
    *font = outlines->fonts.items[i]->capital_em > 0 ? outlines->fonts.items[i] : NULL;
    return true;
}

bool outline_family_is_installed(struct outlines *outlines, const char *family, bool *is_installed,
                                 struct failure *failure)
{
    *is_installed = false;
    if (outlines->libraries == NULL && !start_libraries(outlines, failure))
        return false;
    FcConfig *config = outlines->libraries->config;
    const FcFontSet *fonts = config != NULL ? FcConfigGetFonts(config, FcSetSystem) : NULL;
    for (int i = 0; fonts != NULL && i < fonts->nfont && !*is_installed; i++) {
        FcChar8 *name;
        *is_installed = FcPatternGetString(fonts->fonts[i], FC_FAMILY, 0, &name) == FcResultMatch &&
                        FcStrCmpIgnoreCase(name, (const FcChar8 *)family) == 0;
    }
    return true;
}

double outline_font_capital_em(const struct outline_font *font)
{
    return font->capital_em;
}

struct interval outline_font_line_em(const struct outline_font *font)
{
    return font->line_em;
}

struct interval outline_font_scripts_em(const struct outline_font *font)
{
    return font->scripts_em;
}

struct interval outline_font_underline_em(const struct outline_font *font)
{
    return font->underline_em;
}

struct interval outline_font_strikeout_em(const struct outline_font *font)
{
    return font->strikeout_em;
}

static enum character_class class_of(uint32_t code_point)
{
    if (code_point == ' ')
        return CLASS_SPACE;
    if (code_point >= '0' && code_point <= '9')
        return CLASS_DIGIT;
    const bool is_capital =
        (code_point >= 'A' && code_point <= 'Z') || (code_point >= 0xc0 && code_point <= 0xde);
    return is_capital ? CLASS_CAPITAL : CLASS_OTHER;
}

/* From the loaded glyph to the grid. In a fixed font it is centred in its cell, or squeezed. */
static struct transform fit_glyph(const struct outline_font *font, FT_Face face,
                                  uint32_t code_point, float *advance)
{
    const struct typeface *typeface = &font->typeface;
    const double own_advance = (double)face->glyph->metrics.horiAdvance;
    struct transform fit = {.yy = GLYPH_CAPITAL / font->capital_em / face->units_per_EM};
    if (typeface->cell_em > 0) {
        fit.xx = GLYPH_CELL / greater(own_advance, typeface->cell_em * face->units_per_EM);
        /* A stroke face has the gap of each cell at its end. */
        const double body = typeface->is_stroke_font ? GLYPH_CAPITAL : GLYPH_CELL;
        fit.dx = (body - own_advance * fit.xx) / 2;
        *advance = GLYPH_CELL;
    } else {
        fit.xx = 2 * GLYPH_CAPITAL * typeface->widths[class_of(code_point)] / face->units_per_EM;
        *advance = (float)(own_advance * fit.xx);
    }
    /* A stroke face is slanted as a whole. */
    if (typeface->is_italic && !typeface->is_stroke_font &&
        !(face->style_flags & FT_STYLE_FLAG_ITALIC))
        fit.xy = OBLIQUE_SLANT * fit.xx;
    return fit;
}

static bool seek_glyph(struct outlines *outlines, const struct outline_font *font,
                       uint32_t code_point, struct kept_glyph *kept, struct failure *failure)
{
    FT_Face face = font->main_face;
    const bool is_index = code_point >= FIRST_INDEX_CODE;
    if (is_index && face != NULL && !load_glyph(face, code_point - FIRST_INDEX_CODE))
        face = NULL;
    if (!is_index && !find_face(outlines->libraries, font->candidates, code_point, &face, failure))
        return false;
    kept->is_sought = true;
    if (face == NULL)
        return true;
    kept->face = face;
    kept->index = is_index ? code_point - FIRST_INDEX_CODE : FT_Get_Char_Index(face, code_point);
    const struct transform to_grid = fit_glyph(font, face, code_point, &kept->advance);
    kept->is_found = glyph_path_trace(&face->glyph->outline, &to_grid, &kept->outline, failure);
    outlines->point_count += kept->outline.points.count;
    return failure->kind == FAILURE_NONE;
}

bool outline_font_glyph(struct outlines *outlines, struct outline_font *font, uint32_t code_point,
                        struct glyph *glyph, struct failure *failure)
{
    *glyph = (struct glyph){0};
    if (code_point / PAGE_GLYPHS >= PAGE_COUNT)
        return true;
    struct kept_glyph **page = &font->pages[code_point / PAGE_GLYPHS];
    if (*page == NULL) {
        *page = allocate(PAGE_GLYPHS, sizeof **page, failure);
        if (*page == NULL)
            return false;
        outlines->point_count += PAGE_GLYPHS * sizeof **page / sizeof(struct point);
    }
    struct kept_glyph *kept = &(*page)[code_point % PAGE_GLYPHS];
    if (!kept->is_sought && !seek_glyph(outlines, font, code_point, kept, failure))
        return false;
    if (kept->is_found)
        *glyph = (struct glyph){.advance = kept->advance, .outline = &kept->outline};
    return true;
}

static const struct kept_glyph *found_glyph(const struct outline_font *font, uint32_t code_point)
{
    const struct kept_glyph *page =
        code_point / PAGE_GLYPHS < PAGE_COUNT ? font->pages[code_point / PAGE_GLYPHS] : NULL;
    return page != NULL && page[code_point % PAGE_GLYPHS].is_found ? &page[code_point % PAGE_GLYPHS]
                                                                   : NULL;
}

static struct source_font *source_of(const struct outlines *outlines, FT_Face face)
{
    struct source_font *source = outlines->libraries->sources.items;
    while (source->face != face)
        source++;
    return source;
}

bool outline_font_kerning_em(struct outlines *outlines, const struct outline_font *font,
                             uint32_t left, uint32_t right, double *kerning_em,
                             struct failure *failure)
{
    const struct kept_glyph *first = found_glyph(font, left), *second = found_glyph(font, right);
    *kerning_em = 0;
    if (first == NULL || second == NULL || first->face != second->face)
        return true;
    struct source_font *source = source_of(outlines, first->face);
    if (!kerning_of_pair(&source->kerning, source->face, first->index, second->index, kerning_em,
                         failure))
        return false;
    *kerning_em /= source->face->units_per_EM;
    return true;
}

bool outline_font_ligature(struct outlines *outlines, const struct outline_font *font,
                           const uint32_t *code_points, size_t count, uint32_t *code,
                           size_t *joined_count, struct failure *failure)
{
    uint32_t indexes[LIGATURE_CHARACTERS_MAX];
    size_t index_count = 0;
    while (index_count < count && index_count < COUNT_OF(indexes)) {
        const struct kept_glyph *kept = found_glyph(font, code_points[index_count]);
        if (kept == NULL || kept->face != font->main_face)
            break;
        indexes[index_count++] = kept->index;
    }
    struct ligature ligature = {0};
    if (index_count > 1 &&
        !ligatures_find(&source_of(outlines, font->main_face)->ligatures, font->main_face, indexes,
                        index_count, &ligature, failure))
        return false;
    *code = FIRST_INDEX_CODE + ligature.glyph;
    *joined_count = ligature.count;
    return true;
}

static void forget_glyphs(struct outlines *outlines)
{
    for (size_t i = 0; i < outlines->fonts.count; i++) {
        struct kept_glyph **pages = outlines->fonts.items[i]->pages;
        for (size_t page = 0; page < PAGE_COUNT; page++) {
            for (size_t glyph = 0; pages[page] != NULL && glyph < PAGE_GLYPHS; glyph++)
                path_free(&pages[page][glyph].outline);
            free(pages[page]);
            pages[page] = NULL;
        }
    }
    outlines->point_count = 0;
}

bool outlines_has_private_font(const struct outlines *outlines)
{
    for (size_t i = 0; outlines->libraries != NULL && i < outlines->libraries->sources.count; i++)
        if (!sandbox_lets_read((const char *)outlines->libraries->sources.items[i].file))
            return true;
    return false;
}

void outlines_trim(struct outlines *outlines)
{
    if (outlines->point_count > KEPT_POINTS_MAX)
        forget_glyphs(outlines);
}

void outlines_free(struct outlines *outlines)
{
    struct font_libraries *libraries = outlines->libraries;
    if (libraries == NULL)
        return;
    forget_glyphs(outlines);
    for (size_t i = 0; i < outlines->fonts.count; i++) {
        if (outlines->fonts.items[i]->candidates != NULL)
            FcFontSetDestroy(outlines->fonts.items[i]->candidates);
        free(outlines->fonts.items[i]);
    }
    free((void *)outlines->fonts.items);
    FT_Done_FreeType(libraries->freetype);
    if (libraries->config != NULL)
        FcConfigDestroy(libraries->config);
    for (size_t i = 0; i < libraries->sources.count; i++) {
        buffer_free(&libraries->sources.items[i].kerning.table);
        ligatures_free(&libraries->sources.items[i].ligatures);
    }
    free(libraries->sources.items);
    free(libraries);
}
