/*
 * What an option needs in order to act. Each row of a table names its needs, a job works out which
 * it meets, and an option that was given without them earns a warning.
 */
#ifndef RASTER_JOB_OPTIONS_NEEDS_H
#define RASTER_JOB_OPTIONS_NEEDS_H

#include "raster/base/context.h"

/* The name, and what the warning says if it is not met. Of several, the first is told. */
#define PROGRAM_NEEDS(NEED)                                                                        \
    NEED(NATIVE, "no plot file goes to a pen plotter or cutter")                                   \
    NEED(LINK, "there is no link to a pen plotter or cutter")                                      \
    NEED(SERIAL_PORT, "the port is not a serial one")                                              \
    NEED(FOLDER, "no input is a folder")                                                           \
    NEED(ANY_FILE, "nothing is written to a file")                                                 \
    NEED(FILES, "no output goes to a file")                                                        \
    NEED(NO_UPDATE, "the option update overrules it")

/* Without the first of these none can be met, but for STROKES, so it is the one that is told. */
#define SETUP_NEEDS(NEED)                                                                          \
    NEED(LAYOUT, "Plotrip passes this job on, and does not lay it out")                            \
    NEED(PIXELS, "no output is made of pixels")                                                    \
    NEED(GRAYS, "black and white has no grays to smooth an edge with")                             \
    NEED(TONES, "no output has tones to change")                                                   \
    NEED(COLOR, "the format does not support that colour mode")                                    \
    NEED(BACKGROUND,                                                                               \
         "only PNG, SVG and PDF can be transparent, and black and white takes no colour")          \
    NEED(PDF, "the output is not PDF")                                                             \
    NEED(FREE_DPI, "a plotter has resolutions of its own")                                         \
    NEED(PAPER, "no paper is named")                                                               \
    NEED(TILING, "the job is not tiled")                                                           \
    NEED(CUTS, "the job is neither tiled nor nested")                                              \
    NEED(NEIGHBORS, "the job is neither nested nor cut from a roll")                               \
    NEED(COPIES, "there is one copy")                                                              \
    NEED(CELLS, "there is one plot on each page")                                                  \
    NEED(FREE_TURN, "the option rotate overrules it")                                              \
    NEED(FREE_SIZE, "another option sets the size")                                                \
    NEED(STROKES, "the output is not for a pen plotter or cutter")                                 \
    NEED(PENS, "a blade has no pens")                                                              \
    NEED(PREVIEW, "the output is not the preview of a pen plotter or cutter")

/* These are known only once the input has been read. */
#define INPUT_NEEDS(NEED)                                                                          \
    NEED(LINES, "the input has only pixels, and no lines")                                         \
    NEED(DEFAULT_WIDTH, "every line has a width of its own")                                       \
    NEED(HPGL, "the input is not HP-GL")                                                           \
    NEED(CLASSIC_PENS, "the input is neither classic HP-GL nor DM/PL")                             \
    NEED(LABELS, "the input has no labels")                                                        \
    NEED(TABLE_PEN, "the input has no pen, colour or layer that the table names")                  \
    NEED(NAMED_PEN, "the input lacks a pen, colour or layer that it names")                        \
    NEED(TILES, "no tiles were made")                                                              \
    NEED(RESOLUTION, "nothing in the output has a resolution")

enum need {
#define NEED_NUMBER(name, lack) NEED_##name,
    PROGRAM_NEEDS(NEED_NUMBER) SETUP_NEEDS(NEED_NUMBER) INPUT_NEEDS(NEED_NUMBER)
#undef NEED_NUMBER
        NEED_COUNT
};

/* A set of needs has a bit for each. */
typedef uint64_t need_set;

#define NEEDS(name) ((need_set)1 << NEED_##name)
#define NEEDS_NOTHING ((need_set)0)
#define NEEDS_OF_INPUT (~(NEEDS(LINES) - 1))

/*
 * The bits that are left over are for the rules of the option pen that name a colour or a layer, in
 * turn. Each may be met by another page.
 */
#define NEEDS_EACH_CHOICE (~(NEEDS(COUNT) - 1))

static inline need_set needs_if(bool is_met, need_set needs)
{
    return is_met ? needs : NEEDS_NOTHING;
}

struct option_row;

enum { GIVEN_OPTIONS_MAX = 96 };

/* The options that were asked for. It is the first member of each table's structure. */
struct given_options {
    struct given_option {
        const struct option_row *row;
        bool is_passed_over; /* the program does not offer it */
    } items[GIVEN_OPTIONS_MAX];
    size_t count;
};

void given_add(struct given_options *given, struct given_option option);
void given_remove(struct given_options *given, const struct option_row *row);
bool given_includes(const struct given_options *given, const char *name);

/* Why the option cannot act where these needs are met; NULL if it can. */
const char *given_idle_reason(struct given_option option, need_set met);

/* Warns of each that cannot act, and forgets it, so that none is warned of twice. */
void given_warn_of_idle(struct given_options *given, need_set met, const struct context *context);

#endif
