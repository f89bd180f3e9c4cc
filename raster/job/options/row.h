/*
 * Options by name. Each is a row of a table, and has the same name and values on the command line,
 * in `lp -o` and in the library. A table fills in one structure.
 */
#ifndef RASTER_JOB_OPTIONS_ROW_H
#define RASTER_JOB_OPTIONS_ROW_H

#include <stddef.h>

#include "raster/base/array.h"
#include "raster/job/options/needs.h"

/* Where an option is allowed. None that names a file is allowed in a filter. */
enum option_place {
    IN_CONVERT = 1,
    IN_INFO = 2,
    IN_SEND = 4,
    IN_FILTER = 8,
    IN_LIBRARY = IN_CONVERT | 16, /* a conversion, with messages in the library's terms */
    IN_COMPARE_ONLY = 32,
    IN_COMPARE = IN_CONVERT | IN_COMPARE_ONLY, /* its picture is written as a conversion is */
    IN_LISTEN_ONLY = 64,
    IN_LISTEN = IN_CONVERT | IN_LISTEN_ONLY, /* likewise */
    IN_COMMANDS = IN_CONVERT | IN_INFO | IN_SEND,
    IN_DRAWING = IN_CONVERT | IN_SEND | IN_FILTER,
    IN_ALL = IN_COMMANDS | IN_FILTER,
};

static inline enum caller caller_in(enum option_place place)
{
    return place == IN_FILTER    ? CALLER_PRINT_JOB
           : place == IN_LIBRARY ? CALLER_LIBRARY
                                 : CALLER_COMMAND;
}

/* The headings of --help and of the manual. */
enum option_group {
    GROUP_OUTPUT,
    GROUP_LAYOUT,
    GROUP_PENS,
    GROUP_PLOTTER,
    GROUP_GENERAL,
    GROUP_LP
};

/* Beside each, the type of its field. */
enum option_kind {
    OPTION_FLAG,       /* bool; needs no value, but takes on, off, true, false, yes or no */
    OPTION_SWITCH,     /* bool; needs one of those values */
    OPTION_CHOICE,     /* an enum or uint32_t, from `choices` */
    OPTION_COUNT,      /* uint32_t, from `least` to `most` */
    OPTION_NUMBER,     /* double, likewise */
    OPTION_LENGTH,     /* double, in plotter units; `least` and `most` are in millimetres */
    OPTION_TEXT,       /* const char *; of the row's `syntax`, if it has one */
    OPTION_PLOTTER,    /* const char *: a model, or the file of a profile */
    OPTION_FORMAT,     /* const struct format * */
    OPTION_RESOLUTION, /* double[2] */
    OPTION_SCALE,      /* struct layout_options, for its scale and stretch */
    OPTION_PAGE,       /* struct page_choice */
    OPTION_TILE,       /* struct tile_choice */
    OPTION_WINDOW,     /* struct window_choice */
    OPTION_CORNERS,    /* double[4] */
    OPTION_ENCODING,   /* char[ENCODING_NAME_BYTES] */
    OPTION_RANGES,     /* struct page_ranges */
    OPTION_PEN,        /* struct pen_table, which is added to */
    OPTION_PEN_FILE    /* struct pen_table, which is added to from the named file */
};

/* A list of these ends with a null name. */
struct choice {
    const char *name;
    int value;
};

struct text_syntax {
    bool (*is_valid)(const char *text);
    const char *takes; /* for a message */
};

struct option_row {
    const char *name;
    char short_flag; /* or 0 */
    enum option_group group;
    unsigned places; /* of enum option_place */
    unsigned not_in; /* IN_COMPARE_ONLY or IN_LISTEN_ONLY, for one that is IN_CONVERT */
    need_set needs;  /* in order to act */
    enum option_kind kind;
    size_t offset;          /* of its field in the table's structure */
    size_t given_offset;    /* of a bool that notes that it was given; or 0 */
    const char *value_name; /* for --help, as "DPI" or "on|off"; NULL for OPTION_FLAG */
    const char *help;       /* one short line; NULL for OPTION_FORMAT */
    const char *details;    /* sentences that the manual adds to that, or NULL */
    const struct choice *choices;
    const struct text_syntax *syntax;
    void (*explain)(const char *text, char *reason, size_t size); /* a value that is refused */
    double least, most;
    bool is_common;    /* --help lists it first */
    bool keeps_output; /* it changes only how the output is made */
    bool is_standard;  /* of CUPS: dialogs add it to every job, and other filters carry it out */
};

/* For a table over `struct OPTION_STRUCTURE`. Designated fields, such as .choices, may follow the
 * help. */
#define OPTION_ROW(row_name, flag, heading, where, needed, type, field, value, ...)                \
    {                                                                                              \
        .name = (row_name), .short_flag = (flag), .group = GROUP_##heading, .places = (where),     \
        .needs = (needed), .kind = OPTION_##type,                                                  \
        .offset = offsetof(struct OPTION_STRUCTURE, field), .value_name = (value),                 \
        .help = __VA_ARGS__                                                                        \
    }
#define COMMON .is_common = true
#define NOTED_IN(field) .given_offset = offsetof(struct OPTION_STRUCTURE, field)

struct option_table {
    const struct option_row *rows;
    size_t count;
};

/* Case does not matter. NULL if there is none. */
const struct option_row *option_find(const struct option_table *table, const char *name);

bool option_is_allowed(const struct option_row *row, enum option_place place);

/* The name that stands for this value of an OPTION_CHOICE. */
const char *option_choice_name(const struct option_row *row, int value);

/*
 * Sets an option in its table's structure; `value` is NULL for a bare flag. A bad value, or an
 * option that is not allowed in this place, is a FAILURE_USAGE that names it and what it takes.
 */
bool option_set(void *structure, const struct option_row *row, const char *value,
                enum option_place place, struct failure *failure);

/*
 * For an option that a printer does not offer: checks its value, though not a file that it names,
 * and notes that it was given.
 */
bool option_pass_over(void *structure, const struct option_row *row, const char *value,
                      struct failure *failure);

#endif
