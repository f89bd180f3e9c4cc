/* PDF, and PostScript by way of it. Children interpret them, and this reader makes plots. */
#include <stdlib.h>
#include <string.h>

#include "raster/read/hpgl/input/escape.h"
#include "raster/read/joined.h"
#include "raster/read/language.h"
#include "raster/read/pdf/ghostscript.h"
#include "raster/read/pdf/page.h"

#define END_MARK "%%EOF"

enum { STRAY_BYTES_MAX = 1024 };

struct pdf_reader {
    struct reader reader;
    struct pdf_file *file;
    struct pdf_process process;
    bool has_ended;
};

static bool holds(const uint8_t *bytes, size_t size, const char *text)
{
    return memmem(bytes, size, text, strlen(text)) != NULL;
}

/* A document may follow a few stray bytes, such as a mail header, but not the start of a plot. */
static const uint8_t *find_start(struct input *input)
{
    static const char *const starts[] = {"%PDF-", "%!PS"};
    static const char *const plot_signs[] = {"IN;", "LB",   "PA0",  "SP1",
                                             "PU;", "\033", "<svg", ";:"};
    const size_t held = input_fill(input, STRAY_BYTES_MAX),
                 size = held < STRAY_BYTES_MAX ? held : STRAY_BYTES_MAX;
    if (input_is_at(input, "%!") || input_is_at(input, "\xc5\xd0\xd3\xc6"))
        return input->next;
    if (input_is_at(input, "\4%!"))
        return input->next + 1;
    const uint8_t *start = NULL;
    for (size_t i = 0; start == NULL && i < COUNT_OF(starts); i++)
        start = memmem(input->next, size, starts[i], strlen(starts[i]));
    for (size_t i = 0; start != NULL && i < COUNT_OF(plot_signs); i++)
        if (holds(input->next, (size_t)(start - input->next), plot_signs[i]))
            return NULL;
    return start;
}

static bool is_document(struct input *input, const struct read_options *options)
{
    return options->dialect == DIALECT_AUTO ? find_start(input) != NULL
                                            : find_start(input) == input->next;
}

static bool is_postscript(const struct reader *reader)
{
    return strcmp(reader->summary.language, "postscript") == 0;
}

/* A bare PDF may hold a UEL, in a plot file that is attached to it. */
static bool ends_at_uel(const struct reader *reader)
{
    return reader->is_in_pjl || is_postscript(reader);
}

/* PostScript may hold whole PostScript files, and Ghostscript reads on through joined ones. */
static bool ends_after_mark(const struct reader *reader, struct input *input)
{
    input_fill(input, STRAY_BYTES_MAX);
    struct input ahead = {.next = input->next, .end = input->end};
    return joined_file_find(&ahead) && (!is_postscript(reader) || !input_is_at(&ahead, "%!"));
}

/* How many of the bytes at hand, and at least one, come before any that could end the document. */
static size_t plain_count(const struct reader *reader, size_t held)
{
    const uint8_t *next = reader->input.next;
    const size_t mark_bytes = strlen(END_MARK);
    const uint8_t *mark = memmem(next + 1, held - 1, END_MARK, mark_bytes);
    const size_t count =
        mark != NULL ? (size_t)(mark - next) : held - (held > mark_bytes ? mark_bytes : held - 1);
    const uint8_t *uel = ends_at_uel(reader) ? memchr(next + 1, UEL[0], count - 1) : NULL;
    return uel != NULL ? (size_t)(uel - next) : count;
}

static bool spool_document(struct reader *reader, struct spool *spool, struct failure *failure)
{
    struct input *input = &reader->input;
    if (!spool_open(spool, reader->context, "reading PDF or PostScript", failure))
        return false;
    bool has_ended = false;
    for (size_t held; !has_ended && (held = input_fill(input, STRAY_BYTES_MAX)) > 0;) {
        const bool is_at_mark = input_is_at(input, END_MARK);
        const size_t count = is_at_mark ? strlen(END_MARK) : plain_count(reader, held);
        if (!sink_write(spool->sink, input->next, count, failure))
            return false;
        input->next += count;
        has_ended = (ends_at_uel(reader) && input_is_at(input, UEL)) ||
                    (is_at_mark && ends_after_mark(reader, input));
    }
    if (!input_check(input, failure))
        return false;
    if (input->is_damaged)
        report_damage(reader->context, NO_OFFSET, GZIP_DAMAGE_WARNING);
    if (reader->is_in_pjl && !has_ended)
        report_damage(reader->context, NO_OFFSET,
                      "the PJL job has no end; it may have been cut short");
    reader->is_in_pjl = false;
    return spool_rewind(spool, failure);
}

static bool size_by_ink(struct spool *postscript, struct stated_size *size,
                        const struct context *context, struct failure *failure)
{
    struct box bounds_pt;
    if (!spool_rewind(postscript, failure) ||
        !ghostscript_measure(postscript->descriptor, &bounds_pt, context, failure))
        return false;
    size->box_pt = postscript_paper_round(bounds_pt);
    return true;
}

static bool convert_postscript(struct pdf_reader *self, struct failure *failure)
{
    const struct context *context = self->reader.context;
    struct spool postscript = {0}, *pdf = &self->file->spool;
    struct stated_size size;
    bool is_made = spool_document(&self->reader, &postscript, failure);
    if (is_made) {
        struct source copy =
            source_of_descriptor(context, postscript.descriptor, "a temporary file");
        is_made = postscript_read_comments(&copy, &size, context, failure) &&
                  (!size.is_unknown || size_by_ink(&postscript, &size, context, failure)) &&
                  spool_open(pdf, context, "reading PostScript", failure) &&
                  ghostscript_make_pdf(postscript.descriptor, &size, pdf->sink, context, failure) &&
                  spool_rewind(pdf, failure);
    }
    spool_close(&postscript);
    return is_made;
}

static bool open_reader(struct reader *reader, struct failure *failure)
{
    struct pdf_reader *self = (struct pdf_reader *)reader;
    reader->input.next = find_start(&reader->input);
    const bool is_pdf = input_is_at(&reader->input, "%PDF-");
    reader->summary.language = is_pdf ? "pdf" : "postscript";
    if (reader->context->program_folders == NULL)
        return fail(failure,
                    "this is %s, which is read in a child process; allow that with "
                    "plotrip_allow_processes()",
                    is_pdf ? "a PDF document" : "PostScript");
    return (self->file = pdf_file_create(PDF_READER_NAME, failure)) != NULL &&
           (is_pdf ? spool_document(reader, &self->file->spool, failure)
                   : convert_postscript(self, failure)) &&
           pdf_process_start(
               &self->process, self->file,
               (const char *const[]){reader->options.takes_no_pixels ? "strokes" : "marks", NULL},
               reader->context, failure);
}

static bool read_page(struct pdf_reader *self, const struct record *start, struct plot **plot,
                      struct failure *failure)
{
    const struct pdf_page_setup setup = {
        self->reader.options.is_for_pen, (uint32_t)self->reader.plot_count + 1,
        sink_size(self->file->spool.sink), self->reader.options.keeps_originals};
    struct regions regions = {0};
    const bool is_read =
        pdf_page_read(&self->process.records, start, &setup, plot, &regions, failure) &&
        (regions.images.count == 0 || self->reader.options.takes_no_pixels ||
         ((*plot)->late_pixels = regions_draw_later(self->file, setup.number, &regions, failure)) !=
             NULL);
    free(regions.images.items);
    self->file->has_damage |= self->process.records.has_damage;
    return is_read;
}

static bool next_plot(struct reader *reader, struct plot **plot, struct failure *failure)
{
    struct pdf_reader *self = (struct pdf_reader *)reader;
    for (struct record record; !self->has_ended;) {
        if (!record_stream_next(&self->process.records, &record, failure))
            return false;
        if (record.kind == RECORD_PAGE)
            return read_page(self, &record, plot, failure);
        self->has_ended = record.kind == RECORD_END;
        if (record.kind == RECORD_TITLE)
            record_text(&record, reader->summary.title, sizeof reader->summary.title);
        else if (!self->has_ended)
            return refuse_record(failure);
    }
    return reader->plot_count > 0 || fail(failure, "the document has no pages");
}

static void close_reader(struct reader *reader)
{
    struct pdf_reader *self = (struct pdf_reader *)reader;
    pdf_process_end(&self->process);
    pdf_file_release(self->file);
}

const struct language pdf_language = {is_document, sizeof(struct pdf_reader), open_reader,
                                      next_plot, close_reader};
