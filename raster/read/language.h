/* What a language gives to be a row in the table of reader.c. Only raster/read/ sees this. */
#ifndef RASTER_READ_LANGUAGE_H
#define RASTER_READ_LANGUAGE_H

#include "raster/read/input.h"
#include "raster/read/reader.h"

/* A language's own state has this as its first member. reader_open() fills it in. */
struct reader {
    const struct language *language;
    const struct context *context;
    struct read_options options;
    struct input input;
    struct file_summary summary;
    bool is_in_pjl;      /* which has been taken, and whose end is still to come */
    uint64_t plot_count; /* that have been given */
    /* Files may be joined end to end. Each is a part, with a reader of its own. */
    uint64_t earlier_plot_count; /* that the parts before this one gave */
    struct reader *later_part;   /* in the first reader: the one at work, or NULL */
};

/* Whether a file in neither HP-GL nor the reader's own language begins at the next byte. It takes
 * nothing. */
bool other_language_follows(struct reader *reader);

struct language {
    /* Whether the file is in this language. It takes nothing. NULL in the last row. */
    bool (*probe)(struct input *input, const struct read_options *options);
    size_t state_bytes; /* allocated and zeroed for it */
    bool (*open)(struct reader *reader, struct failure *failure);
    /* Leaves `*plot` NULL after the last. */
    bool (*next_plot)(struct reader *reader, struct plot **plot, struct failure *failure);
    /* Frees what the state points to, also after open() has failed. */
    void (*close)(struct reader *reader);
};

#endif
