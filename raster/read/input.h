/* The bytes of a plot file, with gzip, UTF-16 and counted records undone. */
#ifndef RASTER_READ_INPUT_H
#define RASTER_READ_INPUT_H

#include <stddef.h>

#include "raster/base/source.h"

enum { INPUT_END = -1, INPUT_WINDOW_BYTES = 256 * 1024, INPUT_PADDING_BYTES = 8 };

struct feed;

/*
 * A window on the file. A failure to read, a limit or a cancel looks like the end of the file, and
 * is kept in `failure` for the reader to report, so those who take bytes need not check for it.
 */
struct input {
    const uint8_t *next, *end;      /* the unread bytes; padding follows, and begins with a NUL */
    int64_t end_offset;             /* of `end` in the file */
    int last_byte;                  /* that has been read into the window */
    bool newline_separates_numbers; /* a line break between digits is a separator */
    bool mends_points;              /* two decimal points before a digit are read as one */
    int64_t mended_offset;          /* of the first that were; or 0 */
    int64_t zeros_offset;           /* where a disk sector or more of NULs began; or 0 */
    bool zeros_break_line;          /* they follow no line break */
    uint8_t enquiry;                /* the character of a plotter's ENQ/ACK handshake; or 0 */
    bool is_damaged;                /* the gzip stream stopped early */
    struct failure *failure;
    struct feed *feed;         /* NULL if there is no more than the window */
    const struct input *outer; /* the one that these bytes stand in for, as a macro's do; or NULL */
};

/* The source and the context must outlast the input. Close it even after a failure. */
bool input_open(struct input *input, struct source *source, const struct context *context,
                struct failure *failure);
void input_close(struct input *input);

/* False, with the input's own failure, if it has one. */
bool input_check(const struct input *input, struct failure *failure);

/* The warning for `is_damaged`. */
#define GZIP_DAMAGE_WARNING "the gzip data is damaged or cut short; what came before is drawn"

/* If counted records come next, makes plain instructions of them for as far as they go. */
bool input_open_records(struct input *input);

/*
 * Takes the enquiry character out of what comes before the next ESC, after which there may be
 * binary data. Offsets before that place run ahead by the count of those taken from the window.
 */
void input_drop_enquiries(struct input *input);

/* Reads on until `wanted` bytes, at most a window, are at hand; returns how many there are. */
size_t input_fill(struct input *input, size_t wanted);

static inline int64_t input_offset(const struct input *input)
{
    return input->end_offset - (input->end - input->next);
}

/* How much of the file has been read, before gunzip. Allowances of work go by this. */
uint64_t input_stored_bytes(const struct input *input);

/* The byte `ahead` places after the next one, or INPUT_END. */
static inline int input_peek(struct input *input, size_t ahead)
{
    if ((size_t)(input->end - input->next) <= ahead && input_fill(input, ahead + 1) <= ahead)
        return INPUT_END;
    return input->next[ahead];
}

static inline int input_take(struct input *input)
{
    const int byte = input_peek(input, 0);
    input->next += byte != INPUT_END;
    return byte;
}

/* Copies bytes, or skips them if `bytes` is NULL. Fewer than `size` means the end of the file. */
size_t input_read(struct input *input, void *bytes, size_t size);

/* Whether the file has ended, with its last counted record shorter than its count. */
bool input_ends_in_record(const struct input *input);

/* The unread bytes, in a temporary file that the input owns. */
struct stored_rest {
    int descriptor;
    uint64_t start, size;
};

/* For a format that is read out of order. It takes nothing. `purpose` is as for spool_open(). */
bool input_store_rest(struct input *input, const char *purpose, struct stored_rest *rest,
                      struct failure *failure);

/* Takes so many bytes from the start of `rest`, which is then no longer true. */
void input_skip_stored(struct input *input, const struct stored_rest *rest, uint64_t size);

/* Whether these characters come next. It takes nothing. */
bool input_is_at(struct input *input, const char *text);

#endif
