#include "raster/write/format.h"

#include <stdio.h>
#include <string.h>

#include "raster/layout/colors.h"

/* Each is defined as <name>_format beside its writer. */
#define FORMAT_TABLE(ROW)                                                                          \
    ROW(png)                                                                                       \
    ROW(tiff)                                                                                      \
    ROW(pdf) ROW(svg) ROW(dxf) ROW(pbm) ROW(pgm) ROW(ppm) ROW(cups) ROW(pwg) ROW(rtl) ROW(hpgl)

#define DECLARATION(name) extern const struct format name##_format;
FORMAT_TABLE(DECLARATION)
#define ADDRESS(name) &name##_format,
static const struct format *const formats[] = {FORMAT_TABLE(ADDRESS)};

const struct format *format_named(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(formats); i++)
        if (strcasecmp(formats[i]->name, name) == 0)
            return formats[i];
    return NULL;
}

static bool has_extension(const struct format *format, const char *extension)
{
    for (size_t i = 0; i < COUNT_OF(format->extensions); i++)
        if (format->extensions[i] != NULL && strcasecmp(format->extensions[i], extension) == 0)
            return true;
    return false;
}

const struct format *format_of_extension(const char *extension)
{
    for (size_t i = 0; i < COUNT_OF(formats); i++)
        if (has_extension(formats[i], extension))
            return formats[i];
    return NULL;
}

struct format_names format_names(const char *separator)
{
    struct format_names names = {""};
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        const size_t used = strlen(names.text);
        snprintf(names.text + used, sizeof names.text - used, "%s%s", i > 0 ? separator : "",
                 formats[i]->name);
    }
    return names;
}

bool background_parse(const char *text, struct tone *tone)
{
    tone->paper = strcasecmp(text, "none") == 0 ? PAPER_CLEAR : PAPER_COLORED;
    return tone->paper == PAPER_CLEAR || color_parse(text, &tone->paper_rgb);
}

struct tone write_tone(const struct write_options *options, const struct format *format,
                       enum color_mode color)
{
    struct tone tone = options->tone;
    if (options->background == NULL || !background_parse(options->background, &tone))
        return options->tone;
    const bool has_colors = color != COLOR_MONO && !format->holds_no_images;
    return (tone.paper == PAPER_CLEAR ? format->can_be_clear : has_colors) ? tone : options->tone;
}
