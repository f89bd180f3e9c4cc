#include "raster/read/pcl/soft_font.h"

#include <string.h>

#include "raster/read/font/bitmap_outline.h"

/* Places in a font's header. Pitch and height are in quarter dots, with a byte of fraction. */
enum {
    HEADER_SIZE = 0,
    HEADER_FORMAT = 2,
    HEADER_FONT_TYPE,
    HEADER_STYLE_HIGH,
    HEADER_ORIENTATION = 12,
    HEADER_SPACING,
    HEADER_SYMBOL_SET,
    HEADER_PITCH = 16,
    HEADER_HEIGHT = 18,
    HEADER_STYLE_LOW = 23,
    HEADER_WEIGHT,
    HEADER_TYPEFACE_LOW,
    HEADER_TYPEFACE_HIGH,
    HEADER_PITCH_FRACTION = 40,
    HEADER_HEIGHT_FRACTION,
    HEADER_CAPITAL,
    HEADER_RESOLUTION = 64,
    HEADER_UNITS_PER_EM = 64,
    HEADER_TECHNOLOGY = 70,
    HEADER_BYTES = 72
};

enum header_format {
    FORMAT_BITMAP = 0,
    FORMAT_INTELLIFONT = 10,
    FORMAT_UNBOUND_INTELLIFONT,
    FORMAT_TRUETYPE = 15,
    FORMAT_UNIVERSAL,
    FORMAT_BITMAP_WITH_RESOLUTION = 20
};

enum {
    FONT_TYPE_PC_8 = 2,
    FONT_TYPE_UNBOUND = 10,
    TECHNOLOGY_TRUETYPE = 1,
    TECHNOLOGY_BITMAP = 254
};
#define USUAL_DPI 300
#define LEAST_DPI 50

/* Places in a character's descriptor. */
enum {
    CHARACTER_FORMAT,
    CHARACTER_CONTINUATION,
    CHARACTER_SIZE,
    CHARACTER_CLASS,
    CHARACTER_LEFT = 6,
    CHARACTER_TOP = 8,
    CHARACTER_WIDTH = 10,
    CHARACTER_HEIGHT = 12,
    CHARACTER_ADVANCE = 14,
    CHARACTER_BYTES = 16
};

enum { CHARACTER_FORMAT_BITMAP = 4, CLASS_PLAIN = 1, CLASS_COMPRESSED };

/* A TrueType descriptor is followed by a size, which counts itself, and the glyph's ID. */
enum { CHARACTER_FORMAT_TRUETYPE = 15, SIZE_AND_ID_BYTES = 4 };

/* Of an em, where the header does not say. They only scale glyph units, and place labels. */
#define CAPITAL_SHARE 0.7
#define FIXED_PITCH_SHARE 0.6

static uint32_t unsigned_at(const uint8_t *bytes)
{
    return (uint32_t)(bytes[0] << 8 | bytes[1]);
}

static int32_t signed_at(const uint8_t *bytes)
{
    return (int16_t)unsigned_at(bytes);
}

static struct point pair_at(const uint8_t *bytes)
{
    return (struct point){unsigned_at(bytes), unsigned_at(bytes + 2)};
}

/*
 * Segments follow the descriptor: a tag, a size, and data. The size has 32 bits in the universal
 * format, and else 16. Gives a view of as much data as there is.
 */
static struct buffer find_segment(const struct buffer *header, const char tag[2])
{
    const bool is_long = header->items[HEADER_FORMAT] == FORMAT_UNIVERSAL;
    const size_t heading_bytes = is_long ? 6 : 4;
    for (size_t at = unsigned_at(header->items); at + heading_bytes <= header->count;) {
        const uint8_t *segment = header->items + at;
        at += heading_bytes;
        size_t size = unsigned_at(segment + 2);
        size = is_long ? size << 16 | unsigned_at(segment + 4) : size;
        size = size < header->count - at ? size : header->count - at;
        if (memcmp(segment, tag, 2) == 0)
            return (struct buffer){.items = header->items + at, .count = size};
        at += size;
    }
    return (struct buffer){0};
}

static struct point segment_dpi(const struct buffer *header)
{
    const struct buffer segment = find_segment(header, "BR");
    return segment.count >= 4 ? pair_at(segment.items) : (struct point){USUAL_DPI, USUAL_DPI};
}

static void read_traits(struct soft_font *font, const uint8_t *fields)
{
    const uint8_t type = fields[HEADER_FONT_TYPE];
    font->traits = font_default();
    font_take_symbol_set(&font->traits, (int32_t)unsigned_at(fields + HEADER_SYMBOL_SET));
    font_set_weight(&font->traits, (int8_t)fields[HEADER_WEIGHT]);
    font->traits.is_proportional = fields[HEADER_SPACING] != 0;
    font->traits.style = fields[HEADER_STYLE_HIGH] << 8 | fields[HEADER_STYLE_LOW];
    font->traits.typeface = fields[HEADER_TYPEFACE_HIGH] << 8 | fields[HEADER_TYPEFACE_LOW];
    font->is_unbound = type >= FONT_TYPE_UNBOUND;
    font->is_pc_8 = type >= FONT_TYPE_PC_8;
}

/* The size of a dot along the baseline, and across it. */
static struct point upright_dot_plu(const struct soft_font *font)
{
    return font->turns % 2 ? (struct point){font->dot_plu.y, font->dot_plu.x} : font->dot_plu;
}

static void read_size(struct soft_font *font, const uint8_t *fields, struct point dpi)
{
    font->turns = fields[HEADER_ORIENTATION] % 4;
    font->dot_plu = (struct point){PLU_PER_INCH / dpi.x, PLU_PER_INCH / dpi.y};
    const struct point quarter_plu = point_scale(upright_dot_plu(font), 0.25);
    const double height =
        unsigned_at(fields + HEADER_HEIGHT) + fields[HEADER_HEIGHT_FRACTION] / 256.0;
    font->pitch_plu = quarter_plu.x *
                      (unsigned_at(fields + HEADER_PITCH) + fields[HEADER_PITCH_FRACTION] / 256.0);
    font->traits.pitch_per_inch = clamp(PLU_PER_INCH / greater(font->pitch_plu, 1), 0.1, 576);
    font->traits.height_pt = clamp(quarter_plu.y * height / PLU_PER_POINT, 0.25, 999.75);
}

static bool read_truetype(struct soft_font *font, const uint8_t *fields,
                          const struct buffer *header, struct buffer *metrics)
{
    const struct buffer tables = find_segment(header, "GT");
    if (fields[HEADER_TECHNOLOGY] != TECHNOLOGY_TRUETYPE ||
        !truetype_read_tables(&tables, &font->measures, metrics))
        return false;
    const uint32_t stated_em = unsigned_at(fields + HEADER_UNITS_PER_EM);
    const double em = stated_em > 0 ? stated_em : font->measures.units_per_em;
    const double capital_em = unsigned_at(fields + HEADER_CAPITAL) / em;
    font->capital_em = capital_em > 0.4 && capital_em <= 1 ? capital_em : CAPITAL_SHARE;
    font->pitch_em = unsigned_at(fields + HEADER_PITCH) / em;
    if (font->pitch_em == 0 && !font->traits.is_proportional)
        font->pitch_em = FIXED_PITCH_SHARE;
    return true;
}

bool soft_font_read_header(struct soft_font *font, const struct buffer *header,
                           struct buffer *metrics)
{
    if (header->count <= HEADER_HEIGHT + 1)
        return false;
    /* The first LaserJets had a shorter descriptor. What it lacks is zero. */
    uint8_t fields[HEADER_BYTES] = {0};
    const double size = greater(unsigned_at(header->items + HEADER_SIZE), HEADER_TYPEFACE_HIGH);
    memcpy(fields, header->items,
           (size_t)lesser(size, lesser((double)header->count, HEADER_BYTES)));
    read_traits(font, fields);
    const uint8_t format = fields[HEADER_FORMAT];
    struct point dpi = {USUAL_DPI, USUAL_DPI};
    if (format == FORMAT_BITMAP_WITH_RESOLUTION) {
        dpi = pair_at(fields + HEADER_RESOLUTION);
    } else if (format == FORMAT_UNIVERSAL && fields[HEADER_TECHNOLOGY] == TECHNOLOGY_BITMAP) {
        dpi = segment_dpi(header);
    } else if (format != FORMAT_BITMAP) {
        const bool has_segments = format == FORMAT_TRUETYPE || format == FORMAT_UNIVERSAL;
        font->kind = has_segments && read_truetype(font, fields, header, metrics)
                         ? SOFT_FONT_TRUETYPE
                         : SOFT_FONT_UNREAD;
        font->is_scalable = true;
        return has_segments || format == FORMAT_INTELLIFONT || format == FORMAT_UNBOUND_INTELLIFONT;
    }
    if (lesser(dpi.x, dpi.y) < LEAST_DPI)
        return false;
    font->kind = SOFT_FONT_BITMAP;
    read_size(font, fields, dpi);
    return true;
}

bool soft_character_continues(const struct buffer *block)
{
    return block->count >= CONTINUATION_BYTES && block->items[CHARACTER_CONTINUATION] != 0;
}

struct buffer soft_character_heading(const struct buffer *definition)
{
    const size_t descriptor_bytes = definition->items[CHARACTER_SIZE];
    return (struct buffer){.items = definition->items,
                           .count = CONTINUATION_BYTES + descriptor_bytes + SIZE_AND_ID_BYTES};
}

uint32_t soft_character_glyph_id(const struct buffer *definition)
{
    return unsigned_at(definition->items + soft_character_heading(definition).count - 2);
}

struct buffer soft_character_glyph(const struct buffer *definition)
{
    const size_t first = soft_character_heading(definition).count;
    const double size = unsigned_at(definition->items + first - SIZE_AND_ID_BYTES);
    return (struct buffer){
        .items = definition->items + first,
        .count = (size_t)clamp(size - SIZE_AND_ID_BYTES, 0, (double)(definition->count - first))};
}

bool soft_character_begins(const struct buffer *block, const struct soft_font *font)
{
    const uint8_t *fields = block->items;
    if (font->kind == SOFT_FONT_TRUETYPE)
        return block->count > CHARACTER_SIZE &&
               fields[CHARACTER_FORMAT] == CHARACTER_FORMAT_TRUETYPE &&
               block->count >= soft_character_heading(block).count;
    return block->count >= CHARACTER_BYTES && fields[CHARACTER_FORMAT] == CHARACTER_FORMAT_BITMAP &&
           (fields[CHARACTER_CLASS] == CLASS_PLAIN || fields[CHARACTER_CLASS] == CLASS_COMPRESSED);
}

bool soft_font_prints(const struct soft_font *font, uint32_t code)
{
    if (code > UINT8_MAX)
        return true;
    if (!font->is_pc_8)
        return (code & 0x7f) >= ' ';
    return code != '\0' && (code < '\a' || code > '\017') && code != '\033';
}

double soft_font_column_plu(const struct soft_font *font, const struct font *asked)
{
    return font->traits.is_proportional ? font->pitch_em * asked->height_pt * PLU_PER_POINT
                                        : PLU_PER_INCH / asked->pitch_per_inch;
}

struct transform soft_font_to_grid(const struct soft_font *font)
{
    const double across =
        font->traits.is_proportional ? 2 * GLYPH_CAPITAL : GLYPH_CELL / font->pitch_em;
    return transform_scaling(across / font->measures.units_per_em,
                             GLYPH_CAPITAL / font->capital_em / font->measures.units_per_em);
}

double soft_font_capital_plu(const struct soft_font *font)
{
    return CAPITAL_SHARE * font->traits.height_pt * PLU_PER_POINT;
}

/* The dots of a character that are yet to be traced. Any that did not come are white. */
struct dots {
    const uint8_t *next, *end;
    uint32_t width, height;
};

static bool trace_plain_row(struct bitmap_tracer *tracer, struct dots *dots,
                            struct failure *failure)
{
    for (uint32_t x = 0; x < dots->width && dots->next < dots->end; dots->next++)
        for (unsigned bit = 0x80; bit != 0 && x < dots->width; bit >>= 1, x++)
            if ((*dots->next & bit) && !bitmap_tracer_add_run(tracer, x, x + 1, failure))
                return false;
    return bitmap_tracer_end_row(tracer, 1, failure);
}

/* A count of repeats, and then runs of white and black by turns. */
static bool trace_compressed_row(struct bitmap_tracer *tracer, struct dots *dots,
                                 struct failure *failure)
{
    const uint32_t count = 1U + *dots->next++, rows_left = dots->height - tracer->y;
    bool is_black = false;
    for (uint32_t x = 0; x < dots->width && dots->next < dots->end; is_black = !is_black) {
        const uint32_t left = x;
        x += *dots->next++;
        if (is_black &&
            !bitmap_tracer_add_run(tracer, left, x < dots->width ? x : dots->width, failure))
            return false;
    }
    return bitmap_tracer_end_row(tracer, count < rows_left ? count : rows_left, failure);
}

/* A bitmap and its offsets are as they lie on the paper, on a page of the font's orientation. */
static struct transform dots_to_glyph(const uint8_t *fields, const struct soft_font *font)
{
    const struct point dot =
        point_scale(font->dot_plu, GLYPH_CAPITAL / soft_font_capital_plu(font));
    const struct transform on_paper = {dot.x,
                                       0,
                                       0,
                                       -dot.y,
                                       dot.x * signed_at(fields + CHARACTER_LEFT),
                                       dot.y * signed_at(fields + CHARACTER_TOP)};
    return transform_then(on_paper, transform_rotation(-90 * font->turns));
}

bool soft_character_trace(struct soft_character *character, const struct soft_font *font,
                          size_t points_max, bool *is_too_large, struct failure *failure)
{
    const uint8_t *fields = character->definition.items;
    const size_t size = character->definition.count;
    const double first =
        clamp(CONTINUATION_BYTES + fields[CHARACTER_SIZE], CHARACTER_BYTES, (double)size);
    struct dots dots = {fields + (size_t)first, fields + size,
                        unsigned_at(fields + CHARACTER_WIDTH),
                        unsigned_at(fields + CHARACTER_HEIGHT)};
    struct bitmap_tracer tracer = {0};
    bool is_sound = true;
    while (is_sound && tracer.y < dots.height && dots.next < dots.end && dots.width > 0 &&
           tracer.corners.count <= points_max)
        is_sound = fields[CHARACTER_CLASS] == CLASS_PLAIN
                       ? trace_plain_row(&tracer, &dots, failure)
                       : trace_compressed_row(&tracer, &dots, failure);
    *is_too_large = tracer.corners.count > points_max;
    const struct transform placing = dots_to_glyph(fields, font);
    path_clear(&character->outline);
    character->is_traced = is_sound && !*is_too_large &&
                           bitmap_tracer_finish(&tracer, &placing, &character->outline, failure);
    bitmap_tracer_free(&tracer);
    return character->is_traced || (is_sound && *is_too_large);
}

double soft_character_advance_plu(const struct soft_character *character,
                                  const struct soft_font *font)
{
    return upright_dot_plu(font).x * signed_at(character->definition.items + CHARACTER_ADVANCE) / 4;
}

size_t soft_character_bytes(const struct soft_character *character)
{
    return character->definition.count + character->outline.points.count * sizeof(struct point);
}

void soft_character_free(struct soft_character *character)
{
    buffer_free(&character->definition);
    path_free(&character->outline);
    *character = (struct soft_character){0};
}
