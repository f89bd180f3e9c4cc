#include "raster/read/hpgl/input/escape.h"

#include <string.h>

#include "raster/plot/geometry.h"
#include "raster/read/hpgl/input/scan.h"

static bool is_between(int byte, int first, int last)
{
    return byte >= first && byte <= last;
}

static void read_value(struct input *input, struct escape *escape)
{
    while (input_peek(input, 0) == ' ')
        input->next++;
    const int sign = input_peek(input, 0);
    escape->has_sign = sign == '+' || sign == '-';
    input->next += escape->has_sign;
    double value = 0;
    while (is_digit(input_peek(input, 0)))
        value = lesser(value * 10 + (input_take(input) - '0'), NUMBER_MAX);
    if (input_peek(input, 0) == '.') {
        input->next++;
        double weight = 1;
        for (; is_digit(input_peek(input, 0)); input->next++) {
            weight = weight > 1e-6 ? weight / 10 : 0;
            value += weight * (*input->next - '0');
        }
    }
    value = lesser(value, NUMBER_MAX);
    escape->value = sign == '-' ? 0 - value : value;
}

bool escape_is(const struct escape *escape, const char *name)
{
    return strcmp(escape->name, name) == 0;
}

static bool has_data(const struct escape *escape, int final)
{
    /* GCC's lasers count the bytes of the job's name, and of each table of settings. */
    if (escape->name[0] == '!')
        return escape->name[1] == 'v' || escape_is(escape, "!mN");
    /* No printer has ESC&l#W, which tells an Epilog laser a place. */
    if (final == 'W')
        return !escape_is(escape, "&kW") && !escape_is(escape, "&lW");
    return escape_is(escape, "*bV") || escape_is(escape, "&pX");
}

static bool read_command(struct input *input, struct escape *escape, size_t prefix_length)
{
    read_value(input, escape);
    const int byte = input_peek(input, 0);
    escape->is_chained = is_between(byte, '`', '~');
    escape->data_bytes = 0;
    if (!escape->is_chained && !is_between(byte, '@', '^'))
        return false;
    input->next++;
    const int final = byte & ~0x20;
    escape->name[prefix_length] = (char) final;
    if (escape->value > 0 && has_data(escape, final))
        escape->data_bytes = (size_t)escape->value;
    return true;
}

bool escape_read(struct input *input, struct escape *escape)
{
    if (escape->is_chained)
        return read_command(input, escape, strlen(escape->name) - 1);
    *escape = (struct escape){0};
    input->next++;
    const int byte = input_peek(input, 0);
    if (!is_between(byte, '!', '~'))
        return false;
    escape->name[0] = (char)input_take(input);
    if (byte >= '0')
        return true;
    if (!is_between(input_peek(input, 0), '`', '~'))
        return read_command(input, escape, 1);
    escape->name[1] = (char)input_take(input);
    return read_command(input, escape, 2);
}

void escape_skip_job(struct input *input)
{
    for (size_t count; !input_is_at(input, UEL) && (count = input_fill(input, 1)) > 0;) {
        const uint8_t *next = memchr(input->next + 1, ASCII_ESC, count - 1);
        input->next = next != NULL ? next : input->end;
    }
}
