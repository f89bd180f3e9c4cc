/*
 * The tokens of HP-GL. Device control (ESC . x) is dropped wherever it stands, as a plotter's
 * interface drops it, and so is the enquiry character that it names.
 */
#ifndef RASTER_READ_HPGL_INPUT_SCAN_H
#define RASTER_READ_HPGL_INPUT_SCAN_H

#include <endian.h>
#include <string.h>

#include "raster/read/input.h"

enum { ASCII_ETX = 3, ASCII_ENQ = 5, ASCII_ESC = 27 };

/* Captures from instruments have CR CR LF. */
enum { LONGEST_BREAK = 3 };

/* No number that is scanned is larger than this. */
#define NUMBER_MAX 1073741824.0

static inline bool is_digit(int byte)
{
    return (unsigned)(byte - '0') < 10;
}

static inline bool is_line_break(int byte)
{
    return byte == '\n' || byte == '\r';
}

/* scan_number() for every case. */
bool scan_any_number(struct input *input, double *value);

/*
 * The value of the digits that begin these 8 bytes, and their count, which is 7 at most. It has no
 * branch, as the length of a coordinate cannot be predicted.
 */
static inline int32_t leading_digits(const uint8_t *bytes, unsigned *count)
{
    uint64_t word;
    memcpy(&word, bytes, sizeof word);
    word = le64toh(word) ^ 0x3030303030303030U;
    const uint64_t others = (word | (word + 0x7676767676767676U)) & 0x8080808080808080U;
    *count = (unsigned)__builtin_ctzll(others | UINT64_C(1) << 63) / 8;
    word = word << (56 - 8 * *count) << 8;
    word = (word * 10 + (word >> 8)) & 0x00ff00ff00ff00ffU;
    word = (word * 100 + (word >> 16)) & 0x0000ffff0000ffffU;
    return (int32_t)((word * 10000 + (word >> 32)) & INT32_MAX);
}

/* The next parameter. False, with nothing but separators taken, when there are no more. */
static inline bool scan_number(struct input *input, double *value)
{
    const uint8_t *next = input->next;
    if (*next >= ';')
        return false;
    next += (*next == ',') | (*next == ' ');
    const int32_t is_negative = *next == '-';
    unsigned count;
    const int32_t whole = leading_digits(next + is_negative, &count);
    next += (unsigned)is_negative + count;
    if (count == 0 || !((*next == ',') | (*next == ';') | (*next == ' '))) {
        /* A variable of its own lets the caller's stay in a register. */
        double other = 0;
        const bool is_there = scan_any_number(input, &other);
        *value = other;
        return is_there;
    }
    input->next = next;
    *value = (whole ^ -is_negative) + is_negative;
    return true;
}

/* Skips the parameters that are left. */
void scan_past_numbers(struct input *input);

/* The next byte, not taken, after any device control. */
int scan_peek(struct input *input);

/*
 * Serial lines are padded with NUL, but a disk sector of it may be damage. The first takes note of
 * that when the `count`th in a row has been taken, and the second also skips them.
 */
void scan_note_zeros(struct input *input, int64_t count, bool is_abrupt);
void scan_past_zeros(struct input *input, bool is_abrupt);

/* Skips commas and white space, and gives the next byte, not taken. */
int scan_past_separators(struct input *input);

/*
 * Takes a string in double quotes, if one comes next, and keeps as much of it as fits in `size`
 * bytes. `text` may be NULL.
 */
bool scan_quoted(struct input *input, char *text, size_t size);

/* Skips the text of a comment, with or without quotes. */
void scan_past_comment(struct input *input);

/*
 * The next byte of a label or the like. INPUT_END at the end of the file, and before a sequence
 * that resets the device or leaves HP-GL/2. For transparent data, use input_take().
 */
int scan_text_byte(struct input *input);

#endif
