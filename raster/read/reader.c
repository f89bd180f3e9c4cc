#include "raster/read/reader.h"

#include <stdio.h>
#include <stdlib.h>

#include "raster/base/text.h"
#include "raster/read/hpgl/input/escape.h"
#include "raster/read/joined.h"
#include "raster/read/language.h"
#include "raster/read/pcl/pjl.h"

enum { PJL_BYTES_MAX = 64 * 1024 };

extern const struct language tiff_language, cals_language, raster_language, png_language,
    jpeg_language, pdf_language, svg_language, dmpl_language, hpgl_language;

/* HP-GL has no signature, so it comes last, takes whatever is left, and explains what is no plot.
 */
static const struct language *const languages[] = {&tiff_language, &cals_language, &raster_language,
                                                   &png_language,  &jpeg_language, &pdf_language,
                                                   &svg_language,  &dmpl_language, &hpgl_language};

static const struct language *find_language(struct input *input, const struct read_options *options)
{
    const struct language *const *row = languages;
    while ((*row)->probe != NULL && !(*row)->probe(input, options))
        row++;
    return *row;
}

/*
 * Takes the PJL before a file in any language but HP-GL, whose reader follows a printer from job to
 * job, and needs what the PJL says.
 */
static void unwrap_pjl(struct reader *reader)
{
    struct input *input = &reader->input;
    if (input_peek(input, 0) != '\0' && input_peek(input, 0) != UEL[0] &&
        input_peek(input, 0) != '@')
        return;
    input_fill(input, PJL_BYTES_MAX);
    struct input ahead = {.next = input->next, .end = input->end, .failure = input->failure};
    while (input_peek(&ahead, 0) == '\0' || input_is_at(&ahead, "\033E"))
        ahead.next += *ahead.next == '\0' ? 1 : 2;
    if (!input_is_at(&ahead, UEL) && !input_is_at(&ahead, "@PJL"))
        return;
    const struct pjl pjl = pjl_read(&ahead);
    if (pjl.language == LANGUAGE_PLOTTER || pjl.language == LANGUAGE_PCL ||
        find_language(&ahead, &reader->options) == &hpgl_language)
        return;
    input->next = ahead.next;
    reader->is_in_pjl = pjl.opens_job;
    text_copy_printable(reader->summary.title, sizeof reader->summary.title, pjl.job_name);
}

bool input_is_picture(struct input *input)
{
    const struct language *language = find_language(input, &(struct read_options){0});
    return language != &dmpl_language && language != &hpgl_language;
}

bool other_language_follows(struct reader *reader)
{
    if (!joined_file_is_next(&reader->input))
        return false;
    const struct language *language = find_language(&reader->input, &reader->options);
    return language != reader->language && language != &hpgl_language &&
           (language != &pdf_language || reader->context->program_folders != NULL);
}

/* The result owns the input, if there is a result. Close it even if `failure` is set. */
static struct reader *open_part(struct reader *common, struct failure *failure)
{
    unwrap_pjl(common);
    common->language = find_language(&common->input, &common->options);
    struct reader *reader = allocate(1, common->language->state_bytes, failure);
    if (reader != NULL) {
        *reader = *common;
        common->input = (struct input){0};
        reader->language->open(reader, failure);
    }
    return reader;
}

struct reader *reader_open(struct source *source, const struct read_options *options,
                           const struct context *context, struct failure *failure)
{
    struct reader common = {.context = context, .options = *options, .summary = {.copies = 1}};
    struct reader *reader =
        input_open(&common.input, source, context, failure) ? open_part(&common, failure) : NULL;
    input_close(&common.input);
    if (failure->kind == FAILURE_NONE)
        return reader;
    reader_close(reader);
    return NULL;
}

/* The first reader stays, as it is the caller's handle. */
static bool open_next_part(struct reader *first, struct reader *ended, struct failure *failure)
{
    const struct input input = ended->input;
    struct reader common = {.context = first->context,
                            .options = first->options,
                            .input = {input.next, input.end, input.end_offset, input.last_byte,
                                      .is_damaged = input.is_damaged, .failure = input.failure,
                                      .feed = input.feed},
                            .summary = {.copies = 1},
                            .is_in_pjl = ended->is_in_pjl,
                            .earlier_plot_count = ended->earlier_plot_count + ended->plot_count};
    ended->input.feed = NULL;
    reader_close(first->later_part);
    first->later_part = open_part(&common, failure);
    input_close(&common.input);
    return failure->kind == FAILURE_NONE;
}

static bool next_plot_of_part(struct reader *part, struct plot **plot, struct failure *failure)
{
    const bool is_read = part->language->next_plot(part, plot, failure);
    part->summary.stored_bytes = input_stored_bytes(&part->input);
    part->plot_count += *plot != NULL;
    return is_read && limit_allows(&part->context->limits, LIMIT_PAGES,
                                   (double)(part->earlier_plot_count + part->plot_count), failure);
}

bool reader_next_plot(struct reader *reader, struct plot **plot, struct failure *failure)
{
    for (*plot = NULL;;) {
        struct reader *part = reader->later_part != NULL ? reader->later_part : reader;
        if (!next_plot_of_part(part, plot, failure))
            break;
        if (*plot != NULL)
            return true;
        if (!joined_file_find(&part->input)) {
            joined_file_skip_trailing_bytes(&part->input, part->context);
            return true;
        }
        if (!open_next_part(reader, part, failure))
            break;
    }
    plot_free(*plot);
    *plot = NULL;
    return false;
}

const struct file_summary *reader_summary(const struct reader *reader)
{
    const struct reader *later = reader->later_part;
    return later != NULL && later->plot_count > 0 ? &later->summary : &reader->summary;
}

void reader_close(struct reader *reader)
{
    if (reader == NULL)
        return;
    reader_close(reader->later_part);
    reader->language->close(reader);
    input_close(&reader->input);
    free(reader);
}
