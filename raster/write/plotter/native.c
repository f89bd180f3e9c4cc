#include "raster/write/plotter/native.h"

#include <ctype.h>
#include <string.h>

#include "raster/read/input.h"
#include "raster/read/reader.h"

enum { ETX = 3, ENQ = 5, XON = 0x11, XOFF = 0x13, ESC = 0x1b };

/* A guess, which the sender corrects by the pace that it sees. */
#define SECONDS_PER_BYTE 0.01

struct copier {
    struct input input;
    struct program *program;
    struct failure *failure;
    const struct job_bytes *job_end;
    int label_terminator;
    size_t removed_count;
};

static bool comes_next(struct input *input, const struct job_bytes *bytes)
{
    for (size_t i = 0; i < bytes->count; i++)
        if (input_peek(input, i) != bytes->items[i])
            return false;
    return bytes->count > 0;
}

/* The same bytes inside an instruction are part of it. */
static bool is_at_job_end(struct copier *copier)
{
    const struct buffer *text = &copier->program->text;
    return text->count > 0 && !isalnum(text->items[text->count - 1]) &&
           comes_next(&copier->input, copier->job_end) &&
           input_peek(&copier->input, copier->job_end->count) == INPUT_END;
}

/* The next byte that is not for the plotter's interface: those would undo our flow control. */
static int peek(struct copier *copier)
{
    struct input *input = &copier->input;
    for (;;) {
        if (is_at_job_end(copier))
            input_read(input, NULL, copier->job_end->count);
        const int byte = input_peek(input, 0);
        if (byte == ESC && input_peek(input, 1) == '.') {
            input_read(input, NULL, 2);
            const int letter = input_take(input);
            size_t length = 0;
            while (length < 64 && input_peek(input, length) > 0 &&
                   strchr("0123456789; ", input_peek(input, length)) != NULL)
                length++;
            if (letter > 0 && strchr("@HIMNPQST", letter) != NULL &&
                input_peek(input, length) == ':')
                input_read(input, NULL, length + 1);
            copier->removed_count++;
        } else if ((byte == ENQ || byte == XON || byte == XOFF) &&
                   byte != copier->label_terminator) {
            input_take(input);
        } else {
            return byte;
        }
    }
}

static bool copy(struct copier *copier)
{
    return peek(copier) != INPUT_END &&
           array_push(copier->program->text, (uint8_t)input_take(&copier->input), copier->failure);
}

static void copy_through(struct copier *copier, int last)
{
    for (int byte = INPUT_END;
         byte != last && (byte = peek(copier)) != INPUT_END && copy(copier);) {
    }
}

/* Up to the next instruction. */
static void copy_parameters(struct copier *copier)
{
    for (int byte; (byte = peek(copier)) != INPUT_END && !isalpha(byte) && copy(copier);)
        if (byte == '"')
            copy_through(copier, '"');
}

static bool is_among(const char *mnemonic, const char *list)
{
    return strstr(list, mnemonic) != NULL;
}

static void copy_instruction(struct copier *copier)
{
    struct buffer *text = &copier->program->text;
    const size_t start = text->count;
    char mnemonic[3] = {0};
    for (size_t i = 0; i < 2 && isalpha(peek(copier)); i++) {
        mnemonic[i] = (char)toupper(peek(copier));
        copy(copier);
    }
    if (mnemonic[1] == '\0')
        mnemonic[0] = '?';
    if (is_among(mnemonic, "LB BL WD"))
        copy_through(copier, copier->label_terminator);
    else if (is_among(mnemonic, "PE"))
        copy_through(copier, ';');
    else if (is_among(mnemonic, "IN DF"))
        copier->label_terminator = ETX;
    if (is_among(mnemonic, "DT"))
        copier->label_terminator =
            input_peek(&copier->input, 0) == ';' ? ETX : input_peek(&copier->input, 0);
    if (is_among(mnemonic, "DT SM"))
        copy(copier);
    copy_parameters(copier);
    /* Their answers would be taken for those to our own questions. */
    if (is_among(mnemonic, "OA OB OC OD OE OF OG OH OI OK OL OO OP OS OT OW")) {
        text->count = start;
        copier->removed_count++;
    }
}

static bool add_milestone(struct program *program, struct failure *failure)
{
    if (program->text.count > UINT32_MAX)
        return fail(failure, "the file has more than 4 GiB of HP-GL; plot it in parts");
    const struct milestone milestone = {(uint32_t)program->text.count, 0,
                                        (float)((double)program->text.count * SECONDS_PER_BYTE)};
    return array_push(program->milestones, milestone, failure);
}

bool native_program(struct program *program, struct source *source, const struct profile *profile,
                    const struct context *context, struct failure *failure)
{
    struct copier copier = {.program = program,
                            .failure = failure,
                            .job_end = &profile->job_end,
                            .label_terminator = ETX};
    program->extent = BOX_EMPTY;
    program->has_labels = true;
    const bool is_open = input_open(&copier.input, source, context, failure);
    if (is_open && comes_next(&copier.input, &profile->job_start))
        input_read(&copier.input, NULL, profile->job_start.count);
    if (is_open && input_is_picture(&copier.input))
        fail(
            failure,
            "this is an image or a document, which a plotter cannot take unconverted; leave out %s",
            option_spelled(context->caller, "native", NULL).text);
    while (is_open && add_milestone(program, failure) && failure->kind == FAILURE_NONE &&
           peek(&copier) != INPUT_END)
        copy_instruction(&copier);
    if (is_open && failure->kind == FAILURE_NONE)
        *failure = *copier.input.failure;
    if (failure->kind == FAILURE_NONE && copier.input.is_damaged)
        fail(failure, "the gzip data is damaged");
    input_close(&copier.input);
    if (failure->kind != FAILURE_NONE)
        return false;
    if (program->text.count == 0)
        return fail(failure, "the file is empty");
    if (copier.removed_count > 0)
        report_news(context,
                    "left out the file's own handshake and output instructions, %zu in all",
                    copier.removed_count);
    /* A last instruction that lacks its end would swallow our question. */
    return buffer_append(&program->text, ";", program->text.items[program->text.count - 1] != ';',
                         failure);
}
