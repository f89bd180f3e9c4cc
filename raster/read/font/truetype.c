#include "raster/read/font/truetype.h"

#include <freetype/ftincrem.h>
#include <freetype/tttags.h>
#include <stdlib.h>

#include "raster/read/font/glyph_path.h"
#include "raster/read/font/opentype.h"

/* Places in the tables. */
enum { HEAD_UNITS_PER_EM = 18, HEAD_BYTES = 56, HHEA_ADVANCE_COUNT = 34, HHEA_BYTES = 36 };
enum { MAXP_GLYPH_COUNT = 4, MAXP_BYTES = 6 };
enum { METRIC_BYTES = 4, BEARING_BYTES = 2 };

/* FreeType follows parts of parts to any depth. */
enum { PARTS_MAX = 256 };
#define POINTS_PER_BYTE_MAX 128

/* The least that FreeType opens: three tables, nearly all zeros, that allow any glyph's ID. */
enum {
    HEAD_AT = OPENTYPE_DIRECTORY_BYTES + 3 * OPENTYPE_ENTRY_BYTES,
    HHEA_AT = HEAD_AT + HEAD_BYTES,
    MAXP_AT = HHEA_AT + HHEA_BYTES
};
#define ENTRY(a, b, c, d, offset, size) a, b, c, d, 0, 0, 0, 0, 0, 0, 0, offset, 0, 0, 0, size
static const uint8_t blank_font[MAXP_AT + MAXP_BYTES] = {
    [1] = 1,
    [OPENTYPE_DIRECTORY_COUNT + 1] = 3,
    [OPENTYPE_DIRECTORY_BYTES] = ENTRY('h', 'e', 'a', 'd', HEAD_AT, HEAD_BYTES),
    ENTRY('h', 'h', 'e', 'a', HHEA_AT, HHEA_BYTES),
    ENTRY('m', 'a', 'x', 'p', MAXP_AT, MAXP_BYTES),
    [HEAD_AT + HEAD_UNITS_PER_EM] = 8,
    [MAXP_AT + MAXP_GLYPH_COUNT] = UINT8_MAX,
    UINT8_MAX};

struct truetype_tracer {
    FT_Library freetype;
    FT_Face face;
    FT_Incremental_InterfaceRec source;

    /* Of the glyph that is being loaded. */
    const struct truetype_font *font;
    size_t part_count, byte_count;
};

/* A view of as much of it as there is. */
static struct buffer find_table(const struct buffer *tables, FT_ULong tag)
{
    for (size_t i = 0; i < opentype_word(tables, OPENTYPE_DIRECTORY_COUNT); i++) {
        const size_t entry = OPENTYPE_DIRECTORY_BYTES + i * OPENTYPE_ENTRY_BYTES;
        if (entry >= tables->count)
            break;
        const size_t offset = opentype_long(tables, entry + OPENTYPE_ENTRY_OFFSET);
        if (opentype_long(tables, entry) != tag || offset >= tables->count)
            continue;
        const size_t size = opentype_long(tables, entry + OPENTYPE_ENTRY_SIZE);
        return (struct buffer){.items = tables->items + offset,
                               .count =
                                   size < tables->count - offset ? size : tables->count - offset};
    }
    return (struct buffer){0};
}

bool truetype_read_tables(const struct buffer *tables, struct truetype_measures *measures,
                          struct buffer *metrics)
{
    if (tables->count < OPENTYPE_DIRECTORY_BYTES)
        return false;
    const struct buffer head = find_table(tables, TTAG_head), hhea = find_table(tables, TTAG_hhea);
    *metrics = find_table(tables, TTAG_hmtx);
    if (head.count == 0 || hhea.count == 0 || metrics->count == 0)
        return false;
    measures->units_per_em = (uint32_t)opentype_word(&head, HEAD_UNITS_PER_EM);
    measures->advance_count = (uint32_t)opentype_word(&hhea, HHEA_ADVANCE_COUNT);
    return measures->units_per_em > 0 && measures->advance_count > 0;
}

uint32_t truetype_advance(const struct truetype_font *font, uint32_t id)
{
    const size_t last = font->measures.advance_count - 1;
    return (uint32_t)opentype_word(font->metrics, METRIC_BYTES * (id < last ? id : last));
}

static int16_t left_bearing(const struct truetype_font *font, size_t id)
{
    const size_t count = font->measures.advance_count;
    return (int16_t)opentype_word(font->metrics,
                                  id < count ? METRIC_BYTES * (id + 1) - BEARING_BYTES
                                             : METRIC_BYTES * count + BEARING_BYTES * (id - count));
}

static FT_Error give_glyph(FT_Incremental source, FT_UInt id, FT_Data *data)
{
    struct truetype_tracer *tracer = (struct truetype_tracer *)source;
    struct buffer glyph;
    if (++tracer->part_count > PARTS_MAX ||
        !tracer->font->find_glyph(tracer->font->owner, id, &glyph))
        return FT_Err_Invalid_Composite;
    tracer->byte_count += glyph.count;
    *data = (FT_Data){glyph.items, (uint16_t)glyph.count};
    return FT_Err_Ok;
}

static void take_glyph_back(FT_Incremental source, FT_Data *data)
{
    (void)source, (void)data;
}

static FT_Error give_metrics(FT_Incremental source, FT_UInt id, FT_Bool is_vertical,
                             FT_Incremental_MetricsRec *metrics)
{
    (void)is_vertical;
    const struct truetype_font *font = ((const struct truetype_tracer *)source)->font;
    *metrics = (FT_Incremental_MetricsRec){.bearing_x = left_bearing(font, id),
                                           .advance = (FT_Long)truetype_advance(font, id)};
    return FT_Err_Ok;
}

static struct truetype_tracer *create_tracer(struct failure *failure)
{
    static const FT_Incremental_FuncsRec steps = {give_glyph, take_glyph_back, give_metrics};
    struct truetype_tracer *tracer = allocate(1, sizeof *tracer, failure);
    if (tracer == NULL)
        return NULL;
    tracer->source = (FT_Incremental_InterfaceRec){&steps, (FT_Incremental)tracer};
    FT_Parameter parameter = {FT_PARAM_TAG_INCREMENTAL, &tracer->source};
    const FT_Open_Args arguments = {.flags = FT_OPEN_MEMORY | FT_OPEN_PARAMS,
                                    .memory_base = blank_font,
                                    .memory_size = sizeof blank_font,
                                    .num_params = 1,
                                    .params = &parameter};
    FT_Error error = FT_Init_FreeType(&tracer->freetype);
    if (error == FT_Err_Ok)
        error = FT_Open_Face(tracer->freetype, &arguments, 0, &tracer->face);
    if (error == FT_Err_Ok)
        return tracer;
    truetype_tracer_free(tracer);
    if (error == FT_Err_Out_Of_Memory)
        fail_memory(failure);
    else
        fail(failure, "FreeType cannot read downloaded fonts; its error is %d", error);
    return NULL;
}

bool truetype_trace(struct truetype_tracer **tracer, const struct truetype_font *font, uint32_t id,
                    const struct transform *to_grid, struct path_buffer *path,
                    struct truetype_result *result, struct failure *failure)
{
    if (*tracer == NULL && (*tracer = create_tracer(failure)) == NULL)
        return false;
    struct truetype_tracer *own = *tracer;
    own->font = font;
    own->part_count = own->byte_count = 0;
    const FT_Error error = FT_Load_Glyph(own->face, id, FT_LOAD_NO_SCALE);
    if (error == FT_Err_Out_Of_Memory)
        return fail_memory(failure);
    FT_Outline *outline = &own->face->glyph->outline;
    result->is_damaged = error != FT_Err_Ok || !glyph_path_trace(outline, to_grid, path, failure);
    result->has_parts = own->part_count > 1;
    const double most_points = lesser(POINTS_PER_BYTE_MAX * (double)own->byte_count, INT16_MAX);
    result->work =
        own->byte_count + (result->is_damaged ? (size_t)most_points : path->points.count);
    if (result->is_damaged)
        path_free(path);
    return failure->kind == FAILURE_NONE;
}

void truetype_tracer_free(struct truetype_tracer *tracer)
{
    if (tracer != NULL)
        FT_Done_FreeType(tracer->freetype);
    free(tracer);
}
