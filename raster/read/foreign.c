#include "raster/read/foreign.h"

#include <string.h>

#include "raster/base/array.h"
#include "raster/read/hpgl/input/escape.h"

enum { SAMPLE_BYTES = 1024 };

#define IMAGE " image"
#define DXF "a DXF drawing"
#define DWG "a DWG drawing"

struct sign {
    const char *bytes;
    const char *kind;
};

/* At the start of the file, after any white space. */
static const struct sign signatures[] = {
    {"%PDF-", "a PDF document"},
    {"%!", "PostScript"},
    {"\xc5\xd0\xd3\xc6", "PostScript"},
    {") HP-PCL XL", "PCL XL"},
    {"%FS", "a Gerber file"},
    {"%TF.", "a Gerber file"},
    {"%MO", "a Gerber file"},
    {"G04 ", "a Gerber file"},
    {"M48", "an Excellon drill file"},
    {"AutoCAD Binary DXF", DXF},
    {"AC10", DWG},
    {"(DWF V", "a DWF drawing"},
    {"GIF8", "a GIF" IMAGE},
    {"\377O\377Q", "a JPEG 2000" IMAGE},
    {"8BPS", "a Photoshop" IMAGE},
    {"AT&TFORM", "a DjVu" IMAGE},
    {"PK\3\4", "a ZIP archive"},
    {"BZh", "compressed with bzip2"},
    {"\3757zXZ", "compressed with xz"},
    {"RaSt", "CUPS raster of version 1"},
    {"tSaR", "CUPS raster of version 1"},
};

/* In the first bytes, after a length. */
static const struct sign containers[] = {
    {"jP  \r\n\207", "a JPEG 2000" IMAGE}, {"JXL \r\n\207", "a JPEG XL" IMAGE},
    {"WEBPVP8", "a WebP" IMAGE},           {"ftyphei", "a HEIF" IMAGE},
    {"ftypmif1", "a HEIF" IMAGE},          {"ftypavif", "an AVIF" IMAGE},
};

/* Anywhere near the start. */
static const struct sign contents[] = {
    {"\nSECTION", DXF},
    {"\rSECTION", DXF},
    {"%FS", "a Gerber file"},
    {"%AD", "a Gerber file"},
    {"D02*", "a Gerber file"},
    {"<html", "a web page"},
    {"<?xml", "XML"},
    {"%PDF-", "a PDF document"},
    {" U0,0 D", "DM/PL that has lost the ;: at its start"},
    {"\3M0,0", "GP-GL"},
    {"\nG21", "G-code"},
    {"\nG90", "G-code"},
};

const char *foreign_advice(const char *kind)
{
    if (strstr(kind, IMAGE) != NULL)
        return "save it as TIFF, PNG or JPEG";
    return strcmp(kind, DXF) == 0 || strcmp(kind, DWG) == 0
               ? "plot it to PDF from the CAD program"
               : "export the drawing as HP-GL/2, PDF or SVG";
}

static const char *image_kind(const uint8_t *bytes, size_t size)
{
    enum { SHORTEST_BYTES = 16 };
    if (size < SHORTEST_BYTES)
        return NULL;
    for (size_t i = 0; i < COUNT_OF(containers); i++)
        if (memmem(bytes, SHORTEST_BYTES, containers[i].bytes, strlen(containers[i].bytes)) != NULL)
            return containers[i].kind;
    if (memcmp(bytes, "BM", 2) == 0 && memcmp(bytes + 6, "\0\0\0\0", 4) == 0)
        return "a BMP" IMAGE;
    const bool is_pnm = bytes[0] == 'P' && bytes[1] >= '1' && bytes[1] <= '6' &&
                        (bytes[2] == ' ' || bytes[2] == '\n') &&
                        (bytes[3] == '#' || (bytes[3] >= '1' && bytes[3] <= '9'));
    return is_pnm ? "a PNM" IMAGE : NULL;
}

const char *foreign_by_signature(struct input *input)
{
    const size_t size = input_fill(input, SAMPLE_BYTES);
    const char *image = image_kind(input->next, size);
    if (image != NULL)
        return image;
    struct input ahead = {.next = input->next, .end = input->end};
    for (int i = 0; i < SAMPLE_BYTES && ahead.next < ahead.end && *ahead.next <= ' '; i++)
        ahead.next++;
    for (size_t i = 0; i < COUNT_OF(signatures); i++)
        if (input_is_at(&ahead, signatures[i].bytes))
            return signatures[i].kind;
    return NULL;
}

const char *foreign_by_content(struct input *input)
{
    size_t size = input_fill(input, SAMPLE_BYTES);
    size = size < SAMPLE_BYTES ? size : SAMPLE_BYTES;
    const uint8_t *end = memmem(input->next, size, UEL, strlen(UEL));
    size = end != NULL ? (size_t)(end - input->next) : size;
    for (size_t i = 0; i < COUNT_OF(contents); i++)
        if (memmem(input->next, size, contents[i].bytes, strlen(contents[i].bytes)) != NULL)
            return contents[i].kind;
    size_t control_count = 0;
    for (size_t i = 0; i < size; i++)
        control_count += input->next[i] < '\t' || (input->next[i] > '\r' && input->next[i] < ' ');
    return control_count * 50 > size ? "binary data" : "plain text";
}
