#include "raster/read/hpgl/input/mnemonic.h"

#include "raster/read/hpgl/input/scan.h"

enum { LONGEST_RUN = 32 };

static char upper(int letter)
{
    return (char)(letter & ~0x20);
}

static const struct instruction *known_at(struct input *input, size_t ahead)
{
    const int first = input_peek(input, ahead);
    return instruction_find(first, input_peek(input, ahead + 1));
}

static bool letters_pair_up(struct input *input)
{
    size_t count = 0;
    while (count < LONGEST_RUN && is_letter(input_peek(input, count)))
        count++;
    return count % 2 == 0;
}

/* Where the second letter is, if a line break parts it from the one at `first`; otherwise 0. */
static size_t find_broken_pair(struct input *input, size_t first)
{
    size_t ahead = first + 1;
    while (ahead <= first + LONGEST_BREAK && is_line_break(input_peek(input, ahead)))
        ahead++;
    const int letter = input_peek(input, first);
    if (instruction_find(letter, input_peek(input, ahead)) == NULL)
        return 0;
    const bool begins_its_own =
        known_at(input, ahead) != NULL && known_at(input, ahead + 1) == NULL;
    return begins_its_own ? 0 : ahead;
}

/* As in "TSP1", where a bus address or noise has left a letter before an instruction. */
static bool first_is_stray(struct input *input, const struct instruction *instruction)
{
    if (instruction != NULL && instruction->syntax >= ENCODED)
        return false;
    if (known_at(input, 1) == NULL)
        return false;
    if (instruction != NULL)
        return !is_letter(input_peek(input, 3)) && find_broken_pair(input, 2) == 0;
    return known_at(input, 2) == NULL || !letters_pair_up(input);
}

/*
 * The length of a word of prose, from a heading or a signature round the plot; otherwise 0. It is
 * in lower case, has no parameters, and is no chain of mnemonics.
 */
static size_t word_length(struct input *input)
{
    size_t length = 1;
    while (length < LONGEST_RUN && input_peek(input, length) >= 'a' &&
           is_letter(input_peek(input, length)))
        length++;
    const int after = input_peek(input, length + (input_peek(input, length) == ' '));
    if (length < 3 || is_letter(input_peek(input, length)) || is_digit(after) || after == '-' ||
        after == '+' || after == ';')
        return 0;
    for (size_t i = 0; i < length; i += 2) {
        const struct instruction *instruction = known_at(input, i);
        if (instruction == NULL || (instruction->syntax == ENCODED && i + 2 < length))
            return length;
        if (instruction->syntax > ENCODED)
            break;
    }
    return 0;
}

static struct mnemonic take_pair(struct input *input, size_t second_ahead)
{
    const int first = input->next[0];
    const int second = input->next[second_ahead];
    input->next += second_ahead + 1;
    return (struct mnemonic){{upper(first), upper(second)}, instruction_find(first, second)};
}

/* Roland and Gravograph begin theirs with '!'. Only the page feed has a bearing on the picture. */
static struct mnemonic take_vendor_mnemonic(struct input *input)
{
    input->next++;
    const struct mnemonic plain = take_pair(input, 1);
    if (plain.instruction == instruction_find('P', 'G'))
        return plain;
    return (struct mnemonic){{'!', plain.name[0], plain.name[1]}, NULL};
}

/* A sender that polls the plotter's buffer does so after any byte. */
static struct mnemonic take_pair_round_device_control(struct input *input)
{
    const int first = input_take(input);
    const int second = scan_peek(input);
    const struct instruction *instruction = instruction_find(first, second);
    if (instruction == NULL)
        return (struct mnemonic){0};
    input->next++;
    return (struct mnemonic){{upper(first), upper(second)}, instruction};
}

struct mnemonic mnemonic_read_live(struct input *input)
{
    const bool is_question = upper(*input->next) == 'O' && known_at(input, 0) != NULL;
    return is_question ? take_pair(input, 1) : mnemonic_read(input);
}

struct mnemonic mnemonic_read(struct input *input)
{
    const int first = *input->next;
    const bool has_second = is_letter(input_peek(input, 1));
    if (first == '!' && has_second && is_letter(input_peek(input, 2)))
        return take_vendor_mnemonic(input);
    if (input_peek(input, 1) == ASCII_ESC && input_peek(input, 2) == '.')
        return take_pair_round_device_control(input);
    const size_t word = is_letter(first) ? word_length(input) : 0;
    if (word > 0) {
        input->next += word;
        return (struct mnemonic){0};
    }
    if (is_letter(first) && has_second) {
        if (!is_letter(input_peek(input, 2)) || !first_is_stray(input, known_at(input, 0)))
            return take_pair(input, 1);
    } else if (is_letter(first)) {
        const size_t ahead = find_broken_pair(input, 0);
        if (ahead > 0)
            return take_pair(input, ahead);
    }
    input->next++;
    return (struct mnemonic){0};
}
