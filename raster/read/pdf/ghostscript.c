#include "raster/read/pdf/ghostscript.h"

#include <stdio.h>
#include <string.h>
#include <sys/wait.h>

#include "raster/child/child.h"

enum { BLOCK_BYTES = 64 * 1024, ARGUMENTS_MAX = 32 };

struct ghostscript_messages {
    bool lacks_memory;
    char first_error[MESSAGE_BYTES / 4];
    char missing_font[64]; /* the first that nothing like it stands in for */
};

/* PostScript's error handlers spell the word in any way. */
static void take_message(void *listener, const char *line)
{
    struct ghostscript_messages *messages = listener;
    const char *error = strcasestr(line, "error:");
    messages->lacks_memory |= strstr(line, "VMerror") != NULL;
    if (error != NULL && messages->first_error[0] == '\0')
        snprintf(messages->first_error, sizeof messages->first_error, "%s", error);
    if (messages->missing_font[0] == '\0' && strcasestr(line, "for Courier") == NULL)
        sscanf(line, "Substituting font Courier for %63[^.]", messages->missing_font);
}

static bool check_exit(int status, const struct ghostscript_messages *messages,
                       const struct context *context, struct failure *failure)
{
    const char *error = messages->first_error;
    if (status != 0 && messages->lacks_memory)
        return limit_refuse(&context->limits, LIMIT_GHOSTSCRIPT_MIB, failure), false;
    if (WIFSIGNALED(status))
        return fail(failure, "Ghostscript was ended by signal %d", WTERMSIG(status));
    if (status != 0 && error[0] == '\0')
        return fail(failure, "Ghostscript failed with status %d, and gave no reason",
                    WEXITSTATUS(status));
    if (status != 0)
        return fail(failure, "the document is damaged; Ghostscript says: %s", error);
    if (error[0] != '\0')
        report_damage(
            context, NO_OFFSET,
            "the document is damaged or cut short, and may be drawn wrongly; Ghostscript says: %s",
            error);
    if (messages->missing_font[0] != '\0')
        report_warning(context, NO_OFFSET,
                       "the font %s is neither embedded nor installed, so Courier stands in",
                       messages->missing_font);
    return true;
}

struct ghostscript_command {
    const char *words[ARGUMENTS_MAX];
    char width[48], height[48], shift[128];
};

/* Images keep their pixels. The PDF is read once, so it is not packed. */
static void spell_command(struct ghostscript_command *command, const struct stated_size *size)
{
    static const char *const usual[] = {"gs",
                                        "-dSAFER",
                                        "-dBATCH",
                                        "-dNOPAUSE",
                                        "-sDEVICE=pdfwrite",
                                        "-sstdout=%stderr",
                                        "-sOutputFile=%stdout",
                                        "-dCompressPages=false",
                                        "-dCompressFonts=false",
                                        "-dAutoFilterColorImages=false",
                                        "-dAutoFilterGrayImages=false",
                                        "-dColorImageFilter=/FlateEncode",
                                        "-dGrayImageFilter=/FlateEncode",
                                        "-dTransferFunctionInfo=/Apply",
                                        "-dParseDSCCommentsForDocInfo=false"};
    size_t count = COUNT_OF(usual);
    memcpy((void *)command->words, (const void *)usual, sizeof usual);
    command->words[count++] =
        size->is_landscape ? "-dAutoRotatePages=/PageByPage" : "-dAutoRotatePages=/None";
    /* -q hides which fonts are missing, but without it Ghostscript 10.0 fails on (atend). */
    if (size->is_at_end)
        command->words[count++] = "-q";
    const struct box box = size->box_pt;
    if (size->is_eps && !size->is_at_end) {
        command->words[count++] = "-dEPSCrop";
    } else if (!box_is_empty(box)) {
        snprintf(command->width, sizeof command->width, "-dDEVICEWIDTHPOINTS=%.0f", box_width(box));
        snprintf(command->height, sizeof command->height, "-dDEVICEHEIGHTPOINTS=%.0f",
                 box_height(box));
        snprintf(command->shift, sizeof command->shift,
                 "<</Install {%.0f %.0f translate}>> setpagedevice", -box.min.x, -box.min.y);
        command->words[count++] = command->width;
        command->words[count++] = command->height;
        command->words[count++] = "-c";
        command->words[count++] = command->shift;
    }
    command->words[count++] = "-f";
    command->words[count++] = "/dev/fd/0";
    command->words[count] = NULL;
}

static struct child *start(const char *const *words, int postscript,
                           void (*take)(void *listener, const char *line), void *listener,
                           const struct context *context, struct failure *failure)
{
    const struct child_setup setup = {.title = "Ghostscript",
                                      .package = "ghostscript",
                                      .arguments = words,
                                      .folders = context->program_folders,
                                      .input = postscript,
                                      .take_message = take,
                                      .listener = listener};
    return child_start(&setup, context, failure);
}

static void take_bounds(void *listener, const char *line)
{
    struct box *bounds_pt = listener;
    const struct box page_pt = postscript_bounds_in(line);
    if (!box_is_empty(page_pt))
        *bounds_pt = box_union(*bounds_pt, page_pt);
}

bool ghostscript_measure(int postscript, struct box *bounds_pt, const struct context *context,
                         struct failure *failure)
{
    static const char *const words[] = {"gs",        "-q",
                                        "-dSAFER",   "-dBATCH",
                                        "-dNOPAUSE", "-sDEVICE=bbox",
                                        "-r72",      "-g500000x500000",
                                        "-f",        "/dev/fd/0",
                                        NULL};
    *bounds_pt = BOX_EMPTY;
    struct child *child = start(words, postscript, take_bounds, bounds_pt, context, failure);
    if (child == NULL)
        return false;
    for (uint8_t block[BLOCK_BYTES]; child_read(child, block, sizeof block, failure) > 0;)
        continue;
    child_free(child);
    return failure->kind == FAILURE_NONE;
}

bool ghostscript_make_pdf(int postscript, const struct stated_size *size, struct sink *pdf,
                          const struct context *context, struct failure *failure)
{
    struct ghostscript_command command;
    spell_command(&command, size);
    struct ghostscript_messages messages = {0};
    struct child *child =
        start(command.words, postscript, take_message, &messages, context, failure);
    if (child == NULL)
        return false;
    uint8_t block[BLOCK_BYTES];
    for (size_t count; (count = child_read(child, block, sizeof block, failure)) > 0;)
        if (!limit_allows(&context->limits, LIMIT_GHOSTSCRIPT_MIB,
                          (double)sink_size(pdf) / (1 << 20), failure) ||
            !sink_write(pdf, block, count, failure))
            break;
    const bool is_made = failure->kind == FAILURE_NONE &&
                         check_exit(child_status(child), &messages, context, failure);
    child_free(child);
    return is_made;
}
