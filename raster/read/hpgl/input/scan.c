#include "raster/read/hpgl/input/scan.h"

#include <math.h>
#include <string.h>

#include "raster/plot/geometry.h"

/* Digits past these change nothing. Smaller numbers are zero, so that none overflows a quotient. */
#define DIGITS_LIMIT 1e15
#define NUMBER_MIN 1e-12

enum { LONGEST_PADDING = 16 };

static bool is_separator(int byte)
{
    return byte == ',' || byte == ' ' || byte == '\t' || is_line_break(byte);
}

enum { SECTOR_BYTES = 512 };

/* Gives the first two, each of which is 0 if it is left out or is no character. */
static void read_control_values(struct input *input, int values[2])
{
    size_t count = 0;
    int byte;
    for (; byte = input_peek(input, 0), is_digit(byte) || byte == ';' || byte == ' ';
         input->next++) {
        count += byte == ';';
        if (is_digit(byte) && count < 2 && values[count] <= INT8_MAX)
            values[count] = values[count] * 10 + (byte - '0');
    }
    input->next += byte == ':';
    for (size_t i = 0; i < 2; i++)
        values[i] = values[i] <= INT8_MAX ? values[i] : 0;
}

static void skip_device_control(struct input *input)
{
    enum { PRESET_ENQUIRY = 2 };
    input->next += 2;
    const int letter = input_take(input);
    int values[2] = {0};
    if (letter > 0 && strchr("@HIMNPQST", letter) != NULL)
        read_control_values(input, values);
    if (letter == 'H' || letter == 'I')
        input->enquiry = (uint8_t)values[1];
    else if (letter == 'P' || letter == 'R')
        input->enquiry = values[0] == PRESET_ENQUIRY ? ASCII_ENQ : 0;
    input_drop_enquiries(input);
}

int scan_peek(struct input *input)
{
    int byte;
    while ((byte = input_peek(input, 0)) == ASCII_ESC && input_peek(input, 1) == '.')
        skip_device_control(input);
    return byte;
}

void scan_note_zeros(struct input *input, int64_t count, bool is_abrupt)
{
    if (count == SECTOR_BYTES) {
        input->zeros_offset = input_offset(input) - SECTOR_BYTES;
        input->zeros_break_line = is_abrupt;
    }
}

void scan_past_zeros(struct input *input, bool is_abrupt)
{
    for (int64_t count = 1; scan_peek(input) == '\0'; count++) {
        input->next++;
        scan_note_zeros(input, count, is_abrupt);
    }
}

int scan_past_separators(struct input *input)
{
    for (bool is_abrupt = true;;) {
        const int byte = scan_peek(input);
        if (byte == '\0')
            scan_past_zeros(input, is_abrupt);
        else if (is_separator(byte))
            input->next++;
        else
            return byte;
        is_abrupt = is_abrupt && !is_line_break(byte);
    }
}

/* Spoolers and mail break long lines anywhere, and a plotter reads across the breaks. */
static int peek_across_break(struct input *input)
{
    const int byte = scan_peek(input);
    if (!is_line_break(byte) || input->newline_separates_numbers)
        return byte;
    size_t ahead = 1;
    while (ahead < LONGEST_BREAK && is_line_break(input_peek(input, ahead)))
        ahead++;
    const int after = input_peek(input, ahead);
    if (!is_digit(after) && after != '.')
        return byte;
    input->next += ahead;
    return after;
}

static inline int peek_in_number(struct input *input)
{
    return *input->next >= ' ' ? *input->next : peek_across_break(input);
}

/* HP-GL has no exponents, but what C writes for one, with a sign, can mean nothing else. */
static double scan_exponent(struct input *input)
{
    const int sign = input_peek(input, 1);
    if ((sign != '-' && sign != '+') || !is_digit(input_peek(input, 2)))
        return 1;
    double exponent = 0;
    for (input->next += 2; is_digit(input_peek(input, 0)); input->next++)
        exponent = lesser(exponent * 10 + (*input->next - '0'), 99);
    return pow(10, sign == '-' ? -exponent : exponent);
}

static double scan_magnitude(struct input *input)
{
    double digits = 0;
    double divisor = 1;
    int byte;
    for (; is_digit(byte = peek_in_number(input)); input->next++)
        digits = lesser(digits * 10 + (byte - '0'), DIGITS_LIMIT);
    if (byte == '.') {
        if (input->mends_points && input_peek(input, 1) == '.' && is_digit(input_peek(input, 2))) {
            input->next++;
            if (input->mended_offset == 0)
                input->mended_offset = input_offset(input);
        }
        for (input->next++; is_digit(byte = peek_in_number(input)); input->next++) {
            if (divisor < DIGITS_LIMIT) {
                digits = digits * 10 + (byte - '0');
                divisor *= 10;
            }
        }
    }
    const double value = digits / divisor * (byte == 'e' || byte == 'E' ? scan_exponent(input) : 1);
    return value < NUMBER_MIN ? 0 : lesser(value, NUMBER_MAX);
}

bool scan_any_number(struct input *input, double *value)
{
    const int first = scan_past_separators(input);
    if (first > '9')
        return false;
    /* Instruments that print in columns put spaces after the sign. */
    size_t ahead = 0;
    if (first == '-' && input_peek(input, 1) == ASCII_ESC && input_peek(input, 2) == '.') {
        input->next++;
        scan_peek(input);
    } else if (first == '-' || first == '+') {
        do
            ahead++;
        while (ahead < LONGEST_PADDING && input_peek(input, ahead) != ',' &&
               is_separator(input_peek(input, ahead)));
    }
    const int byte = input_peek(input, ahead);
    if (!is_digit(byte) && (byte != '.' || input_peek(input, ahead + 1) > '9'))
        return false;
    input->next += ahead;
    const double magnitude = scan_magnitude(input);
    *value = first == '-' ? 0 - magnitude : magnitude;
    return true;
}

void scan_past_numbers(struct input *input)
{
    for (double unused; scan_number(input, &unused);)
        continue;
}

static bool is_at_exit(struct input *input)
{
    if (input_peek(input, 1) != '%')
        return input_peek(input, 1) == 'E';
    const int byte = input_peek(input, 2);
    return is_digit(byte) || byte == '-' || byte == 'A';
}

int scan_text_byte(struct input *input)
{
    const int byte = scan_peek(input);
    if (byte == INPUT_END || (byte == ASCII_ESC && is_at_exit(input)))
        return INPUT_END;
    input->next++;
    return byte;
}

bool scan_quoted(struct input *input, char *text, size_t size)
{
    if (scan_past_separators(input) != '"')
        return false;
    input->next++;
    size_t length = 0;
    for (int byte; (byte = scan_text_byte(input)) != INPUT_END;) {
        if (byte == '"' && scan_peek(input) != '"')
            break;
        input->next += byte == '"';
        if (length + 1 < size)
            text[length++] = (char)byte;
    }
    if (size > 0)
        text[length] = '\0';
    return true;
}

void scan_past_comment(struct input *input)
{
    while (scan_peek(input) == ' ')
        input->next++;
    if (scan_peek(input) == '"') {
        scan_quoted(input, NULL, 0);
        return;
    }
    for (int byte = 0; byte != INPUT_END && byte != ';' && !is_line_break(byte);)
        byte = scan_text_byte(input);
}
