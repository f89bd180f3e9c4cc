/* PE: polylines as numbers in base 64 or 32, least significant digit first, with flags between. */
#include "raster/read/hpgl/draw/draw.h"

enum { FIRST_DIGIT = 63, LONGEST_NUMBER_BYTES = 64, MOST_FRACTION_BITS = 26, VALUE_BITS = 48 };

enum token { TOKEN_END = -2, TOKEN_NUMBER = -1 }; /* any other is a flag */

struct polyline_decoder {
    struct input *input;
    bool is_base_32;
    bool is_reencoded;
    double unit; /* of a coordinate, from the fraction bits */
};

/* Some drivers leave out the semicolon, so that the next instruction reads as half a number. */
static bool return_to_instruction(struct input *input, int64_t number_offset, const uint8_t *number)
{
    const bool is_at_hand = input->next - number == input_offset(input) - number_offset;
    if (!is_at_hand || instruction_find(number[0], number[1]) == NULL)
        return false;
    input->next = number;
    return true;
}

static int take_byte(struct polyline_decoder *decoder)
{
    struct input *input = decoder->input;
    int byte = scan_peek(input);
    if (byte == '\0') {
        scan_past_zeros(input, true);
        return byte;
    }
    if (byte == INPUT_END || byte == ASCII_ESC)
        return INPUT_END;
    input->next++;
    if (decoder->is_reencoded && (byte == 0xc2 || byte == 0xc3) &&
        (input_peek(input, 0) & 0xc0) == 0x80)
        byte = (byte & 3) << 6 | (input_take(input) & 0x3f);
    return byte;
}

static double signed_value(uint64_t bits)
{
    const int64_t magnitude = (int64_t)(bits >> 1);
    return (double)(bits & 1 ? -magnitude : magnitude);
}

static int read_any_token(struct polyline_decoder *decoder, double *value)
{
    struct input *input = decoder->input;
    const int digit_bits = decoder->is_base_32 ? 5 : 6;
    const int first_final = decoder->is_base_32 ? 95 : 191;
    const uint8_t *start = NULL;
    int64_t start_offset = 0;
    uint64_t bits = 0;
    for (int shift = 0;;) {
        if (shift == 0) {
            input_fill(input, LONGEST_NUMBER_BYTES);
            start = input->next;
            start_offset = input_offset(input);
        }
        const int taken = take_byte(decoder);
        const int plain = taken & 0x7f;
        if (taken == INPUT_END || (plain > ' ' && plain < FIRST_DIGIT)) {
            const bool has_left = shift > 0 && return_to_instruction(input, start_offset, start);
            return has_left || taken == INPUT_END || plain == ';' ? TOKEN_END : plain;
        }
        if (plain <= ' ' || plain == 0x7f)
            continue;
        const int byte = decoder->is_base_32 ? plain : taken;
        const uint64_t digit = (uint64_t)(byte - (byte >= first_final ? first_final : FIRST_DIGIT));
        /* Digits too high to count make a value that is out of range. */
        bits |= shift < VALUE_BITS ? digit << shift : (uint64_t)(digit != 0) << 62;
        shift += shift < VALUE_BITS ? digit_bits : 0;
        if (byte >= first_final) {
            *value = signed_value(bits);
            return TOKEN_NUMBER;
        }
    }
}

/* The quick way, for a short number that nothing interrupts. */
static inline int read_token(struct polyline_decoder *decoder, double *value)
{
    const unsigned digit_bits = decoder->is_base_32 ? 5 : 6;
    const unsigned first_final = decoder->is_base_32 ? 95 : 191;
    const uint8_t *next = decoder->input->next;
    uint64_t bits = 0;
    unsigned shift = 0;
    for (; (unsigned)(*next - FIRST_DIGIT) >> digit_bits == 0 && shift < 32; shift += digit_bits)
        bits |= (uint64_t)(*next++ - FIRST_DIGIT) << shift;
    if ((*next - first_final) >> digit_bits != 0 || decoder->is_reencoded)
        return read_any_token(decoder, value);
    decoder->input->next = next + 1;
    *value = signed_value(bits | (uint64_t)(*next - first_final) << shift);
    return TOKEN_NUMBER;
}

static bool select_pen(struct plotter *plotter, double number, struct failure *failure)
{
    if (plotter->polygon.is_open)
        return true;
    if (!line_finish(plotter, failure))
        return false;
    line_forget_style(&plotter->line);
    plotter->line.phase_plu = 0;
    return pens_select(plotter, number) || plotter_reject(plotter);
}

/* What the flags have said of the numbers to come. */
struct pending {
    int flag; /* ':' or '>', which take the next number; otherwise 0 */
    bool is_up, is_absolute, has_x;
    double x;
};

static void note_flag(struct polyline_decoder *decoder, struct pending *pending, int flag)
{
    if (flag == ':' || flag == '>')
        pending->flag = flag;
    pending->is_up |= flag == '<';
    pending->is_absolute |= flag == '=';
    decoder->is_base_32 |= flag == '7';
}

static bool use_number(struct plotter *plotter, struct polyline_decoder *decoder,
                       struct pending *pending, double value, struct failure *failure)
{
    const int flag = pending->flag;
    pending->flag = 0;
    if (flag == ':')
        return select_pen(plotter, value, failure);
    if (flag == '>') {
        decoder->unit = ldexp(1, -(int)clamp(value, -MOST_FRACTION_BITS, MOST_FRACTION_BITS));
        return true;
    }
    if (!pending->has_x) {
        pending->x = value;
        pending->has_x = true;
        return true;
    }
    const bool is_absolute = pending->is_absolute;
    const struct point user = point_scale((struct point){pending->x, value}, decoder->unit);
    const struct point to = point_add(scaling_vector(&plotter->scaling, user),
                                      is_absolute ? plotter->scaling.origin : plotter->pen.at);
    plotter->pen.is_down = !pending->is_up;
    *pending = (struct pending){0};
    return line_to_vertex(plotter, to, is_absolute, failure);
}

bool run_pe(struct plotter *plotter, const struct parameters *parameters, struct failure *failure)
{
    (void)parameters;
    struct polyline_decoder decoder = {&plotter->reader.input, false,
                                       repair_is_made(plotter, REPAIR_RECODED_POLYLINE), 1};
    struct pending pending = {0};
    double value = 0;
    for (int token; (token = read_token(&decoder, &value)) != TOKEN_END;) {
        if (token != TOKEN_NUMBER)
            note_flag(&decoder, &pending, token);
        else if (!use_number(plotter, &decoder, &pending, value, failure))
            return false;
    }
    return true;
}
