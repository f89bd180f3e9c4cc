#include "raster/read/font/outline.h"

#include <fontconfig/fontconfig.h>
#include <freetype/freetype.h>
#include <freetype/ftoutln.h>
#include <freetype/tttables.h>
#include <stdlib.h>
#include <string.h>

#include "raster/child/sandbox.h"
#include "raster/read/font/embedded.h"
#include "raster/read/font/glyph_path.h"
#include "raster/read/font/kerning.h"
#include "raster/read/font/ligatures.h"

#define USUAL_CAPITAL_EM 0.72
#define OBLIQUE_SLANT 0.21
#define BOLDER_EM (1.0 / 32)
#define POINTS_PER_FONT 2000.0
#define STEPS_PER_POINT 64.0
enum { WEIGHT_SEMIBOLD = 600 };

/* A ligature may have no code point, so the glyphs of a font's main face follow Unicode's last. */
enum { FIRST_INDEX_CODE = 0x110000, CODE_COUNT = FIRST_INDEX_CODE + 0x10000 };
enum { PAGE_GLYPHS = 256, PAGE_COUNT = CODE_COUNT / PAGE_GLYPHS, KEPT_POINTS_MAX = 1 << 20 };

/* A font file, which many of our fonts may draw on. */
struct source_font {
    const FcChar8 *file; /* belongs to a font set; NULL for one that is embedded */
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
    FcFontSet *candidates;         /* the best first; may be NULL */
    FT_Face main_face;             /* that its measures are from */
    struct font_measures measures; /* its capitals are 0 high if no font can be read */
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
        if (known->file != NULL && known->index == index && FcStrCmp(known->file, file) == 0) {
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
        typeface->weight > 0 ? FcWeightFromOpenType(typeface->weight)
        : typeface->is_bold  ? FC_WEIGHT_BOLD
                             : FC_WEIGHT_REGULAR,
        FC_WIDTH, FcTypeInteger,
        typeface->width_percent > 0 ? typeface->width_percent : FC_WIDTH_NORMAL, FC_SLANT,
        FcTypeInteger, typeface->is_italic ? FC_SLANT_ITALIC : FC_SLANT_ROMAN, FC_LANG,
        FcTypeString, typeface->language != NULL ? typeface->language : "en", FC_OUTLINE,
        FcTypeBool, FcTrue, (char *)NULL);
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
                   a->is_italic == b->is_italic && a->weight == b->weight &&
                   a->width_percent == b->width_percent && a->file == b->file;
    for (size_t i = 0; i < CLASS_COUNT; i++)
        is_same &= a->widths[i] == b->widths[i];
    return is_same;
}

static struct font_measures measures_of(FT_Face face, double capital_em)
{
    struct font_measures measures = {.capital_em = capital_em};
    const TT_OS2 *table = FT_Get_Sfnt_Table(face, FT_SFNT_OS2);
    if (table != NULL && table->ySubscriptYOffset > 0 && table->ySuperscriptYOffset > 0)
        measures.scripts_em =
            (struct interval){-(double)table->ySubscriptYOffset / face->units_per_EM,
                              (double)table->ySuperscriptYOffset / face->units_per_EM};
    if (table != NULL && table->yStrikeoutPosition > 0)
        measures.strikeout_em = (struct interval){
            (double)(table->yStrikeoutPosition - table->yStrikeoutSize) / face->units_per_EM,
            (double)table->yStrikeoutPosition / face->units_per_EM};
    measures.underline_em = (struct interval){
        (face->underline_position - face->underline_thickness / 2.0) / face->units_per_EM,
        (face->underline_position + face->underline_thickness / 2.0) / face->units_per_EM};
    measures.line_em = (struct interval){(double)face->descender / face->units_per_EM,
                                         (double)face->ascender / face->units_per_EM};
    return measures;
}

bool outlines_open_file(struct outlines *outlines, const struct buffer *bytes,
                        struct embedded_font **file, struct failure *failure)
{
    return (outlines->libraries != NULL || start_libraries(outlines, failure)) &&
           embedded_open(&outlines->files, bytes, file, &outlines->work, failure) &&
           (*file == NULL ||
            array_push(outlines->libraries->sources,
                       (struct source_font){.face = embedded_face(*file)}, failure));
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
    outlines->work += POINTS_PER_FONT;
    if (typeface->file != NULL) {
        font->main_face = embedded_face(typeface->file);
        font->measures = measures_of(font->main_face, USUAL_CAPITAL_EM);
        return true;
    }
    if (outlines->libraries->config != NULL)
        font->candidates = sort_candidates(outlines->libraries->config, typeface);
    FT_Face face;
    if (!find_face(outlines->libraries, font->candidates, 'H', &face, failure))
        return false;
    if (face != NULL) {
        font->main_face = face;
        font->measures = measures_of(
            face, clamp((double)face->glyph->metrics.horiBearingY / face->units_per_EM, 0.4, 1));
    }
    if (typeface->is_stroke_font)
        font->measures.capital_em = USUAL_CAPITAL_EM;
    return true;
}

bool outline_font_find(struct outlines *outlines, const struct typeface *typeface,
                       struct outline_font **font, struct failure *failure)
{
    size_t i = 0;
    while (i < outlines->fonts.count &&
           !is_same_typeface(&outlines->fonts.items[i]->typeface, typeface))
        i++;
    outlines->work += (double)i / STEPS_PER_POINT;
    if (i == outlines->fonts.count && !add_font(outlines, typeface, failure))
        return false;
    *font = outlines->fonts.items[i]->measures.capital_em > 0 ? outlines->fonts.items[i] : NULL;
    return true;
}

static bool has_family(const FcPattern *font, const char *name)
{
    FcChar8 *own;
    for (int i = 0; FcPatternGetString(font, FC_FAMILY, i, &own) == FcResultMatch; i++)
        if (FcStrCmpIgnoreCase(own, (const FcChar8 *)name) == 0)
            return true;
    return false;
}

/* Leaves `*fonts` NULL if there are none. */
static bool list_fonts(struct outlines *outlines, const FcFontSet **fonts, struct failure *failure)
{
    if (outlines->libraries == NULL && !start_libraries(outlines, failure))
        return false;
    FcConfig *config = outlines->libraries->config;
    *fonts = config != NULL ? FcConfigGetFonts(config, FcSetSystem) : NULL;
    return true;
}

bool outline_family_is_installed(struct outlines *outlines, const char *family, bool *is_installed,
                                 struct failure *failure)
{
    const FcFontSet *fonts;
    *is_installed = false;
    if (!list_fonts(outlines, &fonts, failure))
        return false;
    for (int i = 0; fonts != NULL && i < fonts->nfont && !*is_installed; i++)
        *is_installed = has_family(fonts->fonts[i], family);
    return true;
}

bool outline_font_of_name(struct outlines *outlines, const char *name, struct named_font *font,
                          bool *is_installed, struct failure *failure)
{
    const FcFontSet *fonts;
    *is_installed = false;
    if (!list_fonts(outlines, &fonts, failure))
        return false;
    for (int i = 0; fonts != NULL && i < fonts->nfont && !*is_installed; i++) {
        const FcPattern *pattern = fonts->fonts[i];
        FcChar8 *own, *family;
        if (FcPatternGetString(pattern, FC_POSTSCRIPT_NAME, 0, &own) != FcResultMatch ||
            FcStrCmpIgnoreCase(own, (const FcChar8 *)name) != 0 ||
            FcPatternGetString(pattern, FC_FAMILY, 0, &family) != FcResultMatch)
            continue;
        int weight = FC_WEIGHT_REGULAR, width = FC_WIDTH_NORMAL, slant = FC_SLANT_ROMAN;
        FcPatternGetInteger(pattern, FC_WEIGHT, 0, &weight);
        FcPatternGetInteger(pattern, FC_WIDTH, 0, &width);
        FcPatternGetInteger(pattern, FC_SLANT, 0, &slant);
        *font = (struct named_font){(const char *)family, strlen((const char *)family),
                                    FcWeightToOpenType(weight), width, slant != FC_SLANT_ROMAN};
        *is_installed = true;
    }
    return true;
}

const struct font_measures *outline_font_measures(const struct outline_font *font)
{
    return &font->measures;
}

static uint32_t own_index(const struct outline_font *font, uint32_t code_point)
{
    if (code_point >= FIRST_INDEX_CODE)
        return code_point - FIRST_INDEX_CODE;
    return font->typeface.file != NULL ? embedded_glyph_index(font->typeface.file, code_point)
                                       : FT_Get_Char_Index(font->main_face, code_point);
}

bool outline_font_has_own(const struct outline_font *font, uint32_t code_point)
{
    return own_index(font, code_point) != 0;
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
    struct transform fit = {.yy = GLYPH_CAPITAL / font->measures.capital_em / face->units_per_EM};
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

/* As in browsers, the advance stays. */
static void embolden(const struct typeface *typeface, FT_Face face)
{
    const TT_OS2 *table = FT_Get_Sfnt_Table(face, FT_SFNT_OS2);
    if (typeface->weight == 0 || !typeface->is_bold || (face->style_flags & FT_STYLE_FLAG_BOLD) ||
        FT_HAS_MULTIPLE_MASTERS(face) || (table != NULL && table->usWeightClass >= WEIGHT_SEMIBOLD))
        return;
    const FT_Pos half = lround(BOLDER_EM / 2 * face->units_per_EM);
    FT_Outline_Embolden(&face->glyph->outline, 2 * half);
    FT_Outline_Translate(&face->glyph->outline, -half, -half);
}

static bool seek_glyph(struct outlines *outlines, const struct outline_font *font,
                       uint32_t code_point, struct kept_glyph *kept, struct failure *failure)
{
    const struct typeface *typeface = &font->typeface;
    FT_Face face = font->main_face;
    kept->is_sought = true;
    if (typeface->file != NULL || code_point >= FIRST_INDEX_CODE) {
        kept->index = own_index(font, code_point);
        if (typeface->file != NULL ? !embedded_load_glyph(typeface->file, kept->index,
                                                          typeface->weight, &outlines->work)
                                   : face == NULL || !load_glyph(face, kept->index))
            return true;
    } else {
        if (!find_face(outlines->libraries, font->candidates, code_point, &face, failure))
            return false;
        if (face == NULL)
            return true;
        kept->index = FT_Get_Char_Index(face, code_point);
    }
    kept->face = face;
    embolden(typeface, face);
    const struct transform to_grid = fit_glyph(font, face, code_point, &kept->advance);
    kept->is_found = glyph_path_trace(&face->glyph->outline, &to_grid, &kept->outline, failure);
    outlines->point_count += kept->outline.points.count;
    outlines->work += typeface->file != NULL ? (double)kept->outline.points.count : 0;
    return failure->kind == FAILURE_NONE;
}

bool outline_font_glyph(struct outlines *outlines, struct outline_font *font, uint32_t code_point,
                        struct glyph *glyph, struct failure *failure)
{
    *glyph = (struct glyph){0};
    if (code_point / PAGE_GLYPHS >= PAGE_COUNT ||
        (font->typeface.file != NULL && !outline_font_has_own(font, code_point)))
        return true;
    struct kept_glyph **page = &font->pages[code_point / PAGE_GLYPHS];
    if (*page == NULL) {
        *page = allocate(PAGE_GLYPHS, sizeof **page, failure);
        if (*page == NULL)
            return false;
        outlines->point_count += PAGE_GLYPHS * sizeof **page / sizeof(struct point);
        outlines->work += font->typeface.file != NULL ? PAGE_GLYPHS : 0;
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

static void count_steps(struct outlines *outlines, const struct outline_font *font, size_t count)
{
    if (font->typeface.file != NULL)
        outlines->work += (double)(count + outlines->libraries->sources.count) / STEPS_PER_POINT;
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
    count_steps(outlines, font, source->kerning.step_count);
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
    if (index_count > 1) {
        struct ligatures *ligatures = &source_of(outlines, font->main_face)->ligatures;
        if (!ligatures_find(ligatures, font->main_face, indexes, index_count, &ligature, failure))
            return false;
        count_steps(outlines, font, ligatures->step_count);
    }
    *code = FIRST_INDEX_CODE + ligature.glyph;
    *joined_count = ligature.count;
    return true;
}

bool outline_font_small_capital(struct outlines *outlines, const struct outline_font *font,
                                uint32_t code_point, uint32_t *code, struct failure *failure)
{
    struct ligatures *ligatures = &source_of(outlines, font->main_face)->ligatures;
    const uint32_t index = own_index(font, code_point);
    *code = 0;
    if (index != 0 &&
        !ligatures_find_small_capital(ligatures, font->main_face, index, code, failure))
        return false;
    count_steps(outlines, font, ligatures->step_count);
    *code += *code != 0 ? FIRST_INDEX_CODE : 0;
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
        if (outlines->libraries->sources.items[i].file != NULL &&
            !sandbox_lets_read((const char *)outlines->libraries->sources.items[i].file))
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
    embedded_fonts_free(outlines->files);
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
