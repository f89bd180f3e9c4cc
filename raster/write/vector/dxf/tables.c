#include "raster/write/vector/dxf/tables.h"

#include "raster/plot/trace.h"
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    VIEWPORTS = 1,
    LINE_TYPES,
    LAYERS,
    STYLES,
    VIEWS,
    SYSTEMS,
    APPLICATIONS,
    DIMENSION_STYLES,
    BLOCK_RECORDS
};
enum { HANDLE_PAPER_SPACE = 0x1b };

void dxf_write_color(struct text_writer *out, uint32_t rgb)
{
    /* For programs that know only indexes: by which of red, green and blue are strong. */
    static const uint8_t indexes[] = {7, 5, 3, 4, 1, 6, 2, 255};
    text_printf(out, "62\n%d\n", indexes[(rgb >> 21 & 4) | (rgb >> 14 & 2) | (rgb >> 7 & 1)]);
    if (rgb != RGB_BLACK)
        text_printf(out, "420\n%u\n", rgb);
}

static bool is_taken(const struct dxf_tables *tables, const char *name)
{
    for (size_t i = 0; i < tables->entries.count; i++)
        if (strcasecmp(tables->entries.items[i].title.name, name) == 0)
            return true;
    return false;
}

bool dxf_add_layer(struct dxf_tables *tables, int32_t layer, uint32_t rgb, bool *is_renamed,
                   struct failure *failure)
{
    enum { SUFFIX_BYTES = 12 };
    const struct layer wanted = layer_title(&tables->names, layer);
    struct dxf_layer entry = {wanted, rgb};
    char *name = entry.title.name;
    for (char *at = name; (at = strpbrk(at, "<>/\\\":;?*|=,`^")) != NULL;)
        *at = '_';
    for (size_t number = tables->entries.count + 1; *name == '\0' || is_taken(tables, name);
         number++) {
        size_t size = strnlen(name, LAYER_NAME_BYTES - SUFFIX_BYTES);
        while (size > 0 && (name[size] & 0xc0) == 0x80)
            size--;
        snprintf(name + size, SUFFIX_BYTES, "~%u", (unsigned)number);
    }
    *is_renamed = strcmp(name, wanted.name) != 0;
    return array_push(tables->entries, entry, failure);
}

static void begin_table(struct text_writer *out, const char *name, unsigned handle, size_t count)
{
    text_printf(out, "%s0\nTABLE\n2\n%s\n5\n%X\n330\n0\n100\nAcDbSymbolTable\n70\n%zu\n",
                handle > VIEWPORTS ? "0\nENDTAB\n" : "", name, handle, count);
}

static void begin_entry(struct text_writer *out, const char *kind, const char *subclass,
                        unsigned table, uint32_t handle, const char *name)
{
    /* In a dimension style, code 5 once named a block. */
    text_printf(out,
                "0\n%s\n%d\n%X\n330\n%X\n100\nAcDbSymbolTableRecord\n100\nAcDb%sTableRecord\n"
                "2\n%s\n70\n0\n",
                kind, table == DIMENSION_STYLES ? 105 : 5, handle, table, subclass, name);
}

static void write_line_type(struct text_writer *out, const char *name, const struct dash *dash,
                            uint32_t handle)
{
    begin_entry(out, "LTYPE", "Linetype", LINE_TYPES, handle, name);
    text_printf(out, "3\n\n72\n65\n73\n%u\n40\n%.9g\n", dash->count, dash_period(dash));
    for (uint32_t i = 0; i < dash->count; i++)
        text_printf(out, "49\n%.9g\n74\n0\n",
                    i % 2 == 0 ? dash->lengths_plu[i] : -dash->lengths_plu[i]);
}

static void write_line_types(struct text_writer *out, const struct dxf_tables *tables,
                             uint32_t *next_handle)
{
    static const char *const standard[] = {"ByBlock", "ByLayer", "Continuous"};
    begin_table(out, "LTYPE", LINE_TYPES, COUNT_OF(standard) + tables->line_types.count);
    for (size_t i = 0; i < COUNT_OF(standard); i++)
        write_line_type(out, standard[i], &(struct dash){0}, (*next_handle)++);
    for (size_t i = 0; i < tables->line_types.count; i++) {
        char name[32];
        snprintf(name, sizeof name, "Dashes%zu", i + 1);
        write_line_type(out, name, &tables->line_types.items[i], (*next_handle)++);
    }
}

static void write_layer(struct text_writer *out, const char *name, uint32_t rgb, uint32_t handle)
{
    begin_entry(out, "LAYER", "Layer", LAYERS, handle, name);
    dxf_write_color(out, rgb);
    text_printf(out, "6\nContinuous\n370\n-3\n390\nF\n");
}

static void write_block(struct text_writer *out, const char *name, unsigned record)
{
    text_printf(
        out,
        "0\nBLOCK\n5\n%X\n330\n%X\n100\nAcDbEntity\n8\n0\n100\nAcDbBlockBegin\n2\n%s\n70\n0\n"
        "10\n0\n20\n0\n30\n0\n3\n%s\n1\n\n"
        "0\nENDBLK\n5\n%X\n330\n%X\n100\nAcDbEntity\n8\n0\n100\nAcDbBlockEnd\n",
        record + 1, record, name, name, record + 2, record);
}

/* Millimetres, with line weights shown. */
static void write_header(struct text_writer *out, struct point size_mm)
{
    text_printf(out,
                "0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1021\n9\n$DWGCODEPAGE\n3\nANSI_1252\n"
                "9\n$HANDSEED\n5\nFFFFFFFF\n9\n$INSUNITS\n70\n4\n9\n$MEASUREMENT\n70\n1\n"
                "9\n$LWDISPLAY\n290\n1\n9\n$EXTMIN\n10\n0\n20\n0\n30\n0\n"
                "9\n$EXTMAX\n10\n%.9g\n20\n%.9g\n30\n0\n9\n$LIMMIN\n10\n0\n20\n0\n"
                "9\n$LIMMAX\n10\n%.9g\n20\n%.9g\n0\nENDSEC\n",
                size_mm.x, size_mm.y, size_mm.x, size_mm.y);
}

/* Of those objects of dxf_write_end() that are not built into AutoCAD. */
static void write_classes(struct text_writer *out)
{
    static const char *const names[][2] = {{"ACDBDICTIONARYWDFLT", "AcDbDictionaryWithDefault"},
                                           {"ACDBPLACEHOLDER", "AcDbPlaceHolder"}};
    text_printf(out, "0\nSECTION\n2\nCLASSES\n");
    for (size_t i = 0; i < COUNT_OF(names); i++)
        text_printf(out,
                    "0\nCLASS\n1\n%s\n2\n%s\n3\nObjectDBX Classes\n90\n0\n91\n1\n280\n0\n281\n0\n",
                    names[i][0], names[i][1]);
    text_printf(out, "0\nENDSEC\n");
}

void dxf_write_start(struct text_writer *out, const struct dxf_tables *tables, struct point size_mm,
                     uint32_t *next_handle)
{
    write_header(out, size_mm);
    write_classes(out);
    text_printf(out, "0\nSECTION\n2\nTABLES\n");
    begin_table(out, "VPORT", VIEWPORTS, 1);
    begin_entry(out, "VPORT", "Viewport", VIEWPORTS, (*next_handle)++, "*Active");
    text_printf(out, "10\n0\n20\n0\n11\n1\n21\n1\n12\n%.9g\n22\n%.9g\n40\n%.9g\n41\n%.9g\n",
                size_mm.x / 2, size_mm.y / 2, size_mm.y, size_mm.x / size_mm.y);
    write_line_types(out, tables, next_handle);
    /* Every file has layer 0, and a drawing that came from CAD may use it. */
    const bool has_zero = is_taken(tables, "0");
    begin_table(out, "LAYER", LAYERS, !has_zero + tables->layers.list.count);
    if (!has_zero)
        write_layer(out, "0", RGB_BLACK, (*next_handle)++);
    for (size_t i = 0; i < tables->layers.list.count; i++) {
        const struct dxf_layer *entry = &tables->entries.items[tables->layers.list.items[i].number];
        write_layer(out, entry->title.name, entry->rgb, (*next_handle)++);
    }
    begin_table(out, "STYLE", STYLES, 1);
    begin_entry(out, "STYLE", "TextStyle", STYLES, (*next_handle)++, "Standard");
    text_printf(out, "40\n0\n41\n1\n50\n0\n71\n0\n42\n2.5\n3\narial.ttf\n4\n\n");
    begin_table(out, "VIEW", VIEWS, 0);
    begin_table(out, "UCS", SYSTEMS, 0);
    begin_table(out, "APPID", APPLICATIONS, 1);
    begin_entry(out, "APPID", "RegApp", APPLICATIONS, (*next_handle)++, "ACAD");
    begin_table(out, "DIMSTYLE", DIMENSION_STYLES, 1);
    text_printf(out, "100\nAcDbDimStyleTable\n");
    begin_entry(out, "DIMSTYLE", "DimStyle", DIMENSION_STYLES, (*next_handle)++, "Standard");
    begin_table(out, "BLOCK_RECORD", BLOCK_RECORDS, 2);
    begin_entry(out, "BLOCK_RECORD", "Block", BLOCK_RECORDS, HANDLE_MODEL_SPACE, "*Model_Space");
    begin_entry(out, "BLOCK_RECORD", "Block", BLOCK_RECORDS, HANDLE_PAPER_SPACE, "*Paper_Space");
    text_printf(out, "0\nENDTAB\n0\nENDSEC\n0\nSECTION\n2\nBLOCKS\n");
    write_block(out, "*Model_Space", HANDLE_MODEL_SPACE);
    write_block(out, "*Paper_Space", HANDLE_PAPER_SPACE);
    text_printf(out, "0\nENDSEC\n0\nSECTION\n2\nENTITIES\n");
}

/* The dictionaries of groups and of plot styles, with the one style that layers must name. */
void dxf_write_end(struct text_writer *out)
{
    text_printf(out, "0\nENDSEC\n0\nSECTION\n2\nOBJECTS\n"
                     "0\nDICTIONARY\n5\nC\n330\n0\n100\nAcDbDictionary\n281\n1\n"
                     "3\nACAD_GROUP\n350\nD\n3\nACAD_PLOTSTYLENAME\n350\nE\n"
                     "0\nDICTIONARY\n5\nD\n330\nC\n100\nAcDbDictionary\n281\n1\n"
                     "0\nACDBDICTIONARYWDFLT\n5\nE\n330\nC\n100\nAcDbDictionary\n281\n1\n"
                     "3\nNormal\n350\nF\n100\nAcDbDictionaryWithDefault\n340\nF\n"
                     "0\nACDBPLACEHOLDER\n5\nF\n330\nE\n0\nENDSEC\n0\nEOF\n");
}

void dxf_tables_free(struct dxf_tables *tables)
{
    free(tables->layers.list.items);
    free(tables->entries.items);
    layer_names_free(&tables->names);
    free(tables->line_types.items);
}
