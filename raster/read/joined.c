#include "raster/read/joined.h"

#include <string.h>

#include "raster/base/array.h"
#include "raster/read/hpgl/input/escape.h"

static const char *const starts[] = {
    "%PDF-",   "%!PS",          "\x89PNG",       "\xff\xd8\xff", "II*",   "II+",   "<?xml",
    "<svg",    "<!DOCTYPE svg", "\xef\xbb\xbf<", "RaS2",         "RaS3",  "2SaR",  "3SaR",
    "UNIRAST", "srcdocid:",     "version: MIL-", "specversion:", "\033%", "\033E", "\033.",
    "IN;",     "IN\n",          "IN\r",          ";IN;",         "DF;",   "SP1;",  "PU;",
    "BP;",     "BP1,",          "BP5,",          "BPIN",         "INPS"};

/* Some drivers select the plotter in the middle of HP-GL, so the units must follow too. */
static bool dmpl_is_next(struct input *input)
{
    enum { UNITS_WITHIN_BYTES = 24 };
    const size_t held = input_fill(input, UNITS_WITHIN_BYTES);
    return memmem(input->next, held < UNITS_WITHIN_BYTES ? held : UNITS_WITHIN_BYTES, "EC", 2) !=
           NULL;
}

bool joined_file_is_next(struct input *input)
{
    const int byte = input_peek(input, 0);
    for (size_t i = 0; i < COUNT_OF(starts); i++)
        if (byte == (uint8_t)starts[i][0] && input_is_at(input, starts[i]))
            return true;
    if (input_is_at(input, ";:"))
        return dmpl_is_next(input);
    return input_is_at(input, "MM") && input_peek(input, 2) == 0 && input_peek(input, 3) == '*';
}

bool joined_file_find(struct input *input)
{
    /* Our own TIFF files end with the line that says who wrote them. */
    if (input_is_at(input, PROVENANCE_OPENING))
        while (input_peek(input, 0) >= ' ')
            input->next++;
    for (int byte; (byte = input_peek(input, 0)) == '\0' || byte == '\4' || byte == '\32' ||
                   byte == ' ' || (byte >= '\t' && byte <= '\r');)
        input->next++;
    return joined_file_is_next(input);
}

/* These are too long to come about by chance. */
static bool is_at_sure_start(struct input *input)
{
    const int byte = *input->next;
    return (byte == '%' && (input_is_at(input, "%PDF-1.") || input_is_at(input, "%!PS-Adobe"))) ||
           (byte == 0x89 && input_is_at(input, "\x89PNG\r\n")) ||
           (byte == 'J' && input_is_at(input, "JFIF") && input_peek(input, 4) == 0) ||
           (byte == 'I' && input_is_at(input, "II*") && input_peek(input, 3) == 0) ||
           (byte == '<' && input_is_at(input, "<svg ")) ||
           (byte == '\033' && input_is_at(input, UEL "@PJL")) ||
           (byte == ';' && (input_is_at(input, ";SP1;") || input_is_at(input, ";PU;P")));
}

void joined_file_skip_trailing_bytes(struct input *input, const struct context *context)
{
    const int64_t start = input_offset(input);
    for (; input_peek(input, 0) != INPUT_END; input->next++)
        if (is_at_sure_start(input)) {
            report_damage(context, start,
                          "the data after the end of the file seems to hold another file, and is "
                          "left out; send that file separately");
            return;
        }
}
