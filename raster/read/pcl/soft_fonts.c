#include "raster/read/pcl/soft_fonts.h"

#include <stdlib.h>

#include "raster/read/hpgl/plotter.h"

/* The values of ESC*c#F. */
enum control {
    DELETE_ALL,
    DELETE_TEMPORARY,
    DELETE,
    DELETE_CHARACTER,
    MAKE_TEMPORARY,
    MAKE_PERMANENT,
    COPY_SELECTED
};

enum { FONTS_MAX = 1024, STORED_MIB_MAX = 128, BYTES_PER_REPEAT = 8 };
enum { BLOCK_BYTES_MAX = 1 << 20, HEADER_BYTES_MAX = 16 << 20 };

static void delete_character(struct soft_fonts *fonts, struct soft_character *character)
{
    fonts->byte_count -= soft_character_bytes(character);
    soft_character_free(character);
}

#define ROW_BYTES (SOFT_ROW_SLOTS * sizeof(struct soft_character))

static void delete_characters(struct soft_fonts *fonts, struct soft_font *font)
{
    for (size_t row = 0; font->rows != NULL && row < SOFT_FONT_ROWS; row++) {
        if (font->rows[row] == NULL)
            continue;
        for (size_t place = 0; place < SOFT_ROW_SLOTS; place++)
            delete_character(fonts, &font->rows[row][place]);
        free(font->rows[row]);
        fonts->byte_count -= ROW_BYTES;
    }
    free((void *)font->rows);
    font->rows = NULL;
}

/* Each gives NULL if the font lacks it. */
static struct soft_character *find_slot(const struct soft_font *font, uint32_t slot)
{
    struct soft_character *row = font->rows != NULL ? font->rows[slot / SOFT_ROW_SLOTS] : NULL;
    return row != NULL && row[slot % SOFT_ROW_SLOTS].definition.count > 0
               ? &row[slot % SOFT_ROW_SLOTS]
               : NULL;
}

static struct soft_character *find_character(const struct soft_font *font, uint32_t code)
{
    return code <= UINT16_MAX ? find_slot(font, code) : NULL;
}

static struct soft_character *find_shape(const struct soft_font *font, uint32_t code)
{
    struct soft_character *character = find_character(font, code);
    return character != NULL && font->kind == SOFT_FONT_TRUETYPE
               ? find_slot(font, SLOT_OF_GLYPHS + soft_character_glyph_id(&character->definition))
               : character;
}

/* `key` is for DELETE. */
static void delete_fonts(struct soft_fonts *fonts, enum control which, uint64_t key)
{
    if (which == DELETE)
        aliases_remove(&fonts->aliases, key);
    size_t kept = 0;
    for (size_t i = 0; i < fonts->stored.count; i++) {
        struct soft_font *font = &fonts->stored.items[i];
        if (which == DELETE ? font->key != key : which == DELETE_TEMPORARY && font->is_permanent)
            fonts->stored.items[kept++] = *font;
        else
            delete_characters(fonts, font);
    }
    fonts->stored.count = kept;
}

void soft_fonts_free(struct soft_fonts *fonts)
{
    delete_fonts(fonts, DELETE_ALL, 0);
    free(fonts->stored.items);
    free(fonts->aliases.items);
    buffer_free(&fonts->block);
    truetype_tracer_free(fonts->tracer);
}

void soft_fonts_reset(struct soft_fonts *fonts)
{
    delete_fonts(fonts, DELETE_TEMPORARY, 0);
    fonts->aliases.count = 0;
}

struct soft_font *soft_fonts_find(const struct soft_fonts *fonts, const struct pcl_id *id)
{
    const uint64_t key = aliases_resolve(&fonts->aliases, id->key);
    for (size_t i = 0; i < fonts->stored.count; i++)
        if (fonts->stored.items[i].key == key)
            return &fonts->stored.items[i];
    return NULL;
}

static int compare_serials(const void *wanted, const void *stored)
{
    const uint64_t a = ((const struct font *)wanted)->soft_serial,
                   b = ((const struct soft_font *)stored)->traits.soft_serial;
    return (a > b) - (a < b);
}

struct soft_font *soft_fonts_selected(const struct soft_fonts *fonts, const struct font *font)
{
    if (font->soft_serial == 0 || fonts->stored.count == 0)
        return NULL;
    return bsearch(font, fonts->stored.items, fonts->stored.count, sizeof *fonts->stored.items,
                   compare_serials);
}

static size_t free_bytes(const struct soft_fonts *fonts)
{
    const size_t most = (size_t)STORED_MIB_MAX << 20;
    return fonts->byte_count < most ? most - fonts->byte_count : 0;
}

static bool refuse_size(struct failure *failure)
{
    return fail(failure, "the job's PCL fonts hold over %d MiB; check the program that made it",
                STORED_MIB_MAX);
}

static bool extend_character(struct soft_fonts *fonts, struct soft_character *character,
                             const uint8_t *bytes, size_t size, struct failure *failure)
{
    if (size > free_bytes(fonts))
        return refuse_size(failure);
    if (size > 0 && !buffer_append(&character->definition, bytes, size, failure))
        return false;
    fonts->byte_count += size;
    character->is_traced = false;
    return true;
}

static bool fill_slot(struct soft_fonts *fonts, struct soft_font *font, uint32_t slot,
                      const struct buffer *definition, struct failure *failure)
{
    if (font->rows == NULL)
        font->rows = (struct soft_character **)allocate(SOFT_FONT_ROWS,
                                                        sizeof(struct soft_character *), failure);
    if (font->rows == NULL)
        return false;
    struct soft_character **row = &font->rows[slot / SOFT_ROW_SLOTS];
    if (*row == NULL) {
        if ((*row = allocate(1, ROW_BYTES, failure)) == NULL)
            return false;
        fonts->byte_count += ROW_BYTES;
    }
    struct soft_character *character = &(*row)[slot % SOFT_ROW_SLOTS];
    delete_character(fonts, character);
    return extend_character(fonts, character, definition->items, definition->count, failure);
}

static bool define_character(struct soft_fonts *fonts, struct soft_font *font, uint32_t code,
                             const struct buffer *block, struct failure *failure)
{
    if (font->kind != SOFT_FONT_TRUETYPE)
        return fill_slot(fonts, font, code, block, failure);
    const struct buffer heading = soft_character_heading(block);
    return fill_slot(fonts, font, SLOT_OF_GLYPHS + soft_character_glyph_id(block), block,
                     failure) &&
           fill_slot(fonts, font, code, &heading, failure);
}

/* Under the ID that was last named. It owns the characters, even if it fails. */
static bool add_font(struct plotter *plotter, struct soft_font font, struct failure *failure)
{
    struct soft_fonts *fonts = &plotter->soft_fonts;
    font.key = plotter->pcl.text.named_font.key;
    font.traits.soft_serial = ++fonts->last_serial;
    delete_fonts(fonts, DELETE, font.key);
    if (fonts->stored.count == FONTS_MAX)
        fail(failure, "the job holds over %d PCL fonts at once; check the program that made it",
             FONTS_MAX);
    else if (array_push(fonts->stored, font, failure))
        return true;
    delete_characters(fonts, &font);
    return false;
}

static bool read_block(struct plotter *plotter, size_t size, size_t size_max,
                       struct failure *failure)
{
    struct buffer *block = &plotter->soft_fonts.block;
    size = size < size_max ? size : size_max;
    block->count = 0;
    if (!array_reserve(*block, size, failure))
        return false;
    block->count = input_read(&plotter->reader.input, block->items, size);
    return true;
}

static bool download_header(struct plotter *plotter, const struct escape *escape,
                            struct failure *failure)
{
    struct soft_font font = {0};
    struct soft_fonts *fonts = &plotter->soft_fonts;
    struct buffer metrics = {0};
    if (!read_block(plotter, escape->data_bytes, HEADER_BYTES_MAX, failure))
        return false;
    if (soft_font_read_header(&font, &fonts->block, &metrics))
        return add_font(plotter, font, failure) &&
               (font.kind != SOFT_FONT_TRUETYPE ||
                fill_slot(fonts, &fonts->stored.items[fonts->stored.count - 1], SLOT_OF_METRICS,
                          &metrics, failure));
    plotter_warn(plotter,
                 "the header of PCL font %s is damaged or of no known format, and was "
                 "ignored",
                 pcl_id_spelled(&plotter->pcl.text.named_font).text);
    return true;
}

static bool download_character(struct plotter *plotter, const struct escape *escape,
                               struct failure *failure)
{
    struct soft_fonts *fonts = &plotter->soft_fonts;
    const struct pcl_text *text = &plotter->pcl.text;
    struct soft_font *font = soft_fonts_find(fonts, &text->named_font);
    if (!soft_font_has_shapes(font) || text->named_code > UINT16_MAX)
        return true;
    struct soft_character *character = find_shape(font, text->named_code);
    const struct buffer *block = &fonts->block;
    if (!read_block(plotter, escape->data_bytes, BLOCK_BYTES_MAX, failure))
        return false;
    const bool continues = soft_character_continues(block);
    if (escape->data_bytes > BLOCK_BYTES_MAX ||
        (continues ? character == NULL : !soft_character_begins(block, font))) {
        plotter_warn(plotter, "a character of PCL font %s is damaged, and was ignored",
                     pcl_id_spelled(&text->named_font).text);
        return true;
    }
    font->revision++;
    if (!continues)
        return define_character(fonts, font, text->named_code, block, failure);
    return extend_character(fonts, character, block->items + CONTINUATION_BYTES,
                            block->count - CONTINUATION_BYTES, failure);
}

static bool copy_characters(struct plotter *plotter, const struct soft_font *from,
                            struct soft_font *to, struct failure *failure)
{
    for (uint32_t row = 0; from->rows != NULL && row < SOFT_FONT_ROWS; row++) {
        for (uint32_t place = 0; from->rows[row] != NULL && place < SOFT_ROW_SLOTS; place++) {
            const struct buffer *definition = &from->rows[row][place].definition;
            const uint32_t slot = row * SOFT_ROW_SLOTS + place;
            if (!plotter_allow_repeats(plotter, 1 + definition->count / BYTES_PER_REPEAT,
                                       failure) ||
                (definition->count > 0 &&
                 !fill_slot(&plotter->soft_fonts, to, slot, definition, failure)))
                return false;
        }
    }
    return true;
}

static bool copy_selected(struct plotter *plotter, struct failure *failure)
{
    const struct pcl_text *text = &plotter->pcl.text;
    const struct font *selected = &text->fonts[text->selected];
    const struct soft_font *original = soft_fonts_selected(&plotter->soft_fonts, selected);
    if (original == NULL)
        return add_font(
            plotter, (struct soft_font){.kind = SOFT_FONT_BUILT_IN, .traits = *selected}, failure);
    if (original->key == text->named_font.key)
        return true;
    struct soft_font copy = *original;
    copy.is_permanent = false;
    copy.rows = NULL;
    if (copy_characters(plotter, original, &copy, failure))
        return add_font(plotter, copy, failure);
    delete_characters(&plotter->soft_fonts, &copy);
    return false;
}

static bool control_fonts(struct plotter *plotter, int32_t value, struct failure *failure)
{
    struct soft_fonts *fonts = &plotter->soft_fonts;
    const struct pcl_text *text = &plotter->pcl.text;
    struct soft_font *named = soft_fonts_find(fonts, &text->named_font);
    struct soft_character *character =
        named != NULL ? find_character(named, text->named_code) : NULL;
    if (value == COPY_SELECTED)
        return copy_selected(plotter, failure);
    if (value == DELETE_ALL || value == DELETE_TEMPORARY || value == DELETE)
        delete_fonts(fonts, (enum control)value, text->named_font.key);
    else if (named != NULL && (value == MAKE_TEMPORARY || value == MAKE_PERMANENT))
        named->is_permanent = value == MAKE_PERMANENT;
    else if (character != NULL && value == DELETE_CHARACTER)
        delete_character(fonts, character);
    return true;
}

bool soft_fonts_command(struct plotter *plotter, const struct escape *escape, bool *is_known,
                        struct failure *failure)
{
    struct pcl_text *text = &plotter->pcl.text;
    *is_known = true;
    if (escape_is(escape, ")sW"))
        return download_header(plotter, escape, failure);
    if (escape_is(escape, "(sW"))
        return download_character(plotter, escape, failure);
    if (escape_is(escape, "*cF"))
        return control_fonts(plotter, escape_code(escape), failure);
    if (escape_is(escape, "*cD"))
        text->named_font = pcl_id_of_number(escape->value);
    else if (escape_is(escape, "*cE"))
        text->named_code = (uint32_t)fabs(escape->value);
    else
        *is_known = false;
    return true;
}

/* Tracing counts as repeats, since a job can have it done again with each few bytes. */
static bool trace(struct plotter *plotter, const struct soft_font *font,
                  struct soft_character *character, struct failure *failure)
{
    struct soft_fonts *fonts = &plotter->soft_fonts;
    const size_t points_max = free_bytes(fonts) / (2 * sizeof(struct point));
    bool is_too_large = false;
    fonts->byte_count -= soft_character_bytes(character);
    const bool is_sound = soft_character_trace(character, font, points_max, &is_too_large, failure);
    fonts->byte_count += soft_character_bytes(character);
    if (is_sound && is_too_large)
        return refuse_size(failure);
    return is_sound && keep_going(plotter->reader.context, failure) &&
           plotter_allow_repeats(plotter, character->definition.count, failure);
}

static bool find_truetype_glyph(const void *font, uint32_t id, struct buffer *glyph)
{
    const struct soft_character *shape =
        id <= UINT16_MAX ? find_slot(font, SLOT_OF_GLYPHS + id) : NULL;
    if (shape != NULL)
        *glyph = soft_character_glyph(&shape->definition);
    return shape != NULL;
}

static bool trace_truetype(struct plotter *plotter, const struct truetype_font *source,
                           struct soft_character *shape, struct failure *failure)
{
    struct soft_fonts *fonts = &plotter->soft_fonts;
    const struct soft_font *font = source->owner;
    const struct transform to_grid = soft_font_to_grid(font);
    struct truetype_result result = {0};
    fonts->byte_count -= soft_character_bytes(shape);
    path_clear(&shape->outline);
    shape->is_traced =
        truetype_trace(&fonts->tracer, source, soft_character_glyph_id(&shape->definition),
                       &to_grid, &shape->outline, &result, failure);
    fonts->byte_count += soft_character_bytes(shape);
    shape->has_parts = result.has_parts;
    shape->revision = font->revision;
    if (!shape->is_traced)
        return false;
    if (result.is_damaged)
        plotter_warn(plotter, "a character of a downloaded TrueType font is damaged or lacks a "
                              "part, and is left blank");
    return (free_bytes(fonts) > 0 || refuse_size(failure)) &&
           keep_going(plotter->reader.context, failure) &&
           plotter_allow_repeats(plotter, result.work, failure);
}

static bool truetype_glyph(struct plotter *plotter, const struct soft_font *font, uint32_t code,
                           struct glyph *glyph, struct failure *failure)
{
    const struct truetype_font source = {
        font->measures, &find_slot(font, SLOT_OF_METRICS)->definition, find_truetype_glyph, font};
    struct soft_character *shape = find_shape(font, code);
    const double advance =
        shape != NULL && font->traits.is_proportional
            ? truetype_advance(&source, soft_character_glyph_id(&shape->definition))
            : font->pitch_em * font->measures.units_per_em;
    *glyph = (struct glyph){.advance = (float)(advance * soft_font_to_grid(font).xx),
                            .outline = shape != NULL ? &shape->outline : NULL};
    return shape == NULL ||
           (shape->is_traced && (!shape->has_parts || shape->revision == font->revision)) ||
           trace_truetype(plotter, &source, shape, failure);
}

bool soft_fonts_glyph(struct plotter *plotter, struct soft_font *font, uint32_t code,
                      struct glyph *glyph, struct failure *failure)
{
    if (font->kind == SOFT_FONT_TRUETYPE)
        return truetype_glyph(plotter, font, code, glyph, failure);
    double advance_plu = font->pitch_plu;
    *glyph = (struct glyph){0};
    struct soft_character *character = find_character(font, code);
    if (character != NULL) {
        if (!character->is_traced && !trace(plotter, font, character, failure))
            return false;
        glyph->outline = &character->outline;
        if (font->traits.is_proportional)
            advance_plu = soft_character_advance_plu(character, font);
    }
    glyph->advance = (float)(advance_plu * GLYPH_CAPITAL / soft_font_capital_plu(font));
    return true;
}
