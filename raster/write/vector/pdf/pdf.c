/* Writes pages as PDF, at their true size, with a bookmark for each of several inputs. */
#include <stdio.h>
#include <stdlib.h>

#include "raster/base/text.h"
#include "raster/write/target.h"
#include "raster/write/vector/pdf/archive.h"
#include "raster/write/vector/pdf/content.h"

/* Of a page's side, in its own units. Those are points, unless the page is too long for that. */
#define SIDE_UNITS_MIN 3.0
#define SIDE_UNITS_MAX 14400.0

struct outline_item {
    struct plot_origin origin;
    uint32_t page;
};

struct pdf_writer {
    struct document document;
    struct pdf_file file;
    struct pdf_content content;
    struct vector_export vector_export;
    bool has_warned_of_size;
    char title[256];
    uint32_t page_tree;
    ARRAY_OF(uint32_t) pages;
    ARRAY_OF(struct outline_item) bookmarks;
};

static void add_bookmarks(struct pdf_writer *pdf, const struct page *page, uint32_t object)
{
    for (size_t i = 0; i < page->placement_count; i++) {
        const struct plot_origin *origin = &page->placements[i].plot->origin;
        size_t later = pdf->bookmarks.count;
        while (later > 0 && origin->input_number != 0 &&
               pdf->bookmarks.items[later - 1].origin.input_number != origin->input_number)
            later--;
        if (later == 0 && origin->input_number != 0 &&
            !array_push(pdf->bookmarks, ((struct outline_item){*origin, object}),
                        pdf->file.out.failure))
            return;
    }
}

/* Returns the page's size in its own units. */
static struct point archival_size(struct pdf_writer *pdf, struct point size, double user_unit)
{
    const bool is_small = lesser(size.x, size.y) < SIDE_UNITS_MIN;
    if (!pdf->has_warned_of_size && user_unit > 1)
        report_warning(pdf->vector_export.context, NO_OFFSET,
                       "the page is %.0f mm long, and PDF/A has room for 5080 mm; it is written in "
                       "larger units, and a reader that knows no UserUnit shows it at 1:%.0f; use "
                       "%s or %s to avoid that",
                       greater(size.x, size.y) * user_unit * PLU_PER_POINT / PLU_PER_MM, user_unit,
                       option_spelled(pdf->vector_export.context->caller, "tile", NULL).text,
                       option_spelled(pdf->vector_export.context->caller, "scale", NULL).text);
    else if (!pdf->has_warned_of_size && is_small)
        report_warning(pdf->vector_export.context, NO_OFFSET,
                       "the page is too small for PDF/A, and is widened to 3 points");
    pdf->has_warned_of_size |= user_unit > 1 || is_small;
    return (struct point){greater(size.x, SIDE_UNITS_MIN), greater(size.y, SIDE_UNITS_MIN)};
}

static bool write_page(struct document *document, const struct output_page *output,
                       struct failure *failure)
{
    struct pdf_writer *pdf = (struct pdf_writer *)document;
    struct text_writer *out = &pdf->file.out;
    const struct page *page = &output->page;
    out->failure = failure;
    if (pdf->pages.count == 0) {
        pdf_begin_file(&pdf->file);
        pdf->page_tree = pdf_reserve(&pdf->file);
    }
    const double user_unit = ceil(greater(greater(page->width_plu, page->height_plu), 1) /
                                      PLU_PER_POINT / SIDE_UNITS_MAX -
                                  1e-9);
    const double units_per_plu = 1 / (PLU_PER_POINT * user_unit);
    struct point size = {page->width_plu * units_per_plu, page->height_plu * units_per_plu};
    if (pdf->content.is_archival)
        size = archival_size(pdf, size, user_unit);
    const struct coloring *coloring = &pdf->vector_export.coloring;
    pdf_begin_content(&pdf->content, page, units_per_plu,
                      coloring->paper == PAPER_CLEAR ? RGB_CLEAR
                                                     : coloring_apply(coloring, RGB_WHITE));
    if (!vector_draw_page(&pdf->vector_export, output, failure))
        return false;
    pdf_end_content(&pdf->content);

    const uint32_t object = pdf_begin_object(&pdf->file, 0);
    text_printf(out, "<</Type/Page/Parent %u 0 R/MediaBox[", pdf->page_tree);
    text_put_numbers(out, (double[]){0, 0, size.x, size.y}, 4, 6);
    text_put(out, "]");
    if (user_unit > 1)
        text_printf(out, "/UserUnit %ld", lround(user_unit));
    pdf_put_content_entries(&pdf->content);
    text_put(out, ">>");
    pdf_end_object(&pdf->file);
    add_bookmarks(pdf, page, object);
    return array_push(pdf->pages, object, failure) && text_is_sound(out);
}

static void write_page_tree(struct pdf_writer *pdf)
{
    struct text_writer *out = &pdf->file.out;
    pdf_begin_object(&pdf->file, pdf->page_tree);
    text_printf(out, "<</Type/Pages/Count %zu/Kids[", pdf->pages.count);
    for (size_t i = 0; i < pdf->pages.count; i++)
        text_printf(out, "%u 0 R ", pdf->pages.items[i]);
    text_put(out, "]>>");
    pdf_end_object(&pdf->file);
}

static const char *name_of(const struct outline_item *bookmark)
{
    return bookmark->origin.input_name[0] != '\0' ? bookmark->origin.input_name : "untitled";
}

/* The items are the objects that follow the root. */
static uint32_t write_outline(struct pdf_writer *pdf)
{
    struct text_writer *out = &pdf->file.out;
    const uint32_t root = pdf_begin_object(&pdf->file, 0), count = (uint32_t)pdf->bookmarks.count;
    text_printf(out, "<</Type/Outlines/Count %u/First %u 0 R/Last %u 0 R>>", count, root + 1,
                root + count);
    pdf_end_object(&pdf->file);
    for (uint32_t i = 0; i < count; i++) {
        const struct outline_item *bookmark = &pdf->bookmarks.items[i];
        const uint32_t object = pdf_begin_object(&pdf->file, 0);
        text_printf(out, "<</Parent %u 0 R/Dest[%u 0 R/Fit]", root, bookmark->page);
        if (i > 0)
            text_printf(out, "/Prev %u 0 R", object - 1);
        if (i + 1 < count)
            text_printf(out, "/Next %u 0 R", object + 1);
        text_put(out, "/Title");
        pdf_put_string(out, name_of(bookmark), strlen(name_of(bookmark)));
        text_put(out, ">>");
        pdf_end_object(&pdf->file);
    }
    return root;
}

static void put_fact(struct text_writer *out, const char *key, const char *text)
{
    if (text[0] == '\0')
        return;
    text_put(out, key);
    pdf_put_string(out, text, strlen(text));
}

/* A file of one scan says what that does, as far as a string has room. */
static const char *fact_of_scan(const struct pdf_writer *pdf, enum note_kind kind,
                                struct buffer *text)
{
    enum { FACT_BYTES_MAX = 16000 };
    const char *line = pdf_note_line(&pdf->file.first_notes, kind, text, pdf->file.out.failure);
    return pdf->bookmarks.count <= 1 && text->count <= FACT_BYTES_MAX ? line : "";
}

static uint32_t write_information(struct pdf_writer *pdf, struct pdf_facts facts)
{
    struct text_writer *out = &pdf->file.out;
    const uint32_t object = pdf_begin_object(&pdf->file, 0);
    text_put(out, "<</Creator(" PDF_PRODUCER ")/Producer(" PDF_PRODUCER ")");
    put_fact(out, "/Title", facts.title);
    put_fact(out, "/Subject", facts.subject);
    put_fact(out, "/Author", facts.author);
    text_put(out, ">>");
    pdf_end_object(&pdf->file);
    return object;
}

static void put_layers(struct pdf_writer *pdf, const char *opening)
{
    const struct pdf_content *content = &pdf->content;
    text_put(&pdf->file.out, opening);
    for (size_t i = 0; i < content->layers.list.count; i++)
        text_printf(&pdf->file.out, "%u 0 R ",
                    content->layer_objects.items[content->layers.list.items[i].number]);
}

static uint32_t write_catalog(struct pdf_writer *pdf, struct pdf_facts facts)
{
    struct text_writer *out = &pdf->file.out;
    const uint32_t outline = pdf->bookmarks.count > 1 ? write_outline(pdf) : 0;
    const uint32_t metadata = pdf->content.is_archival ? pdf_write_metadata(&pdf->file, facts) : 0;
    const uint32_t intent = pdf->content.is_archival ? pdf_write_output_intent(&pdf->file) : 0;
    const uint32_t object = pdf_begin_object(&pdf->file, 0);
    text_printf(out, "<</Type/Catalog/Pages %u 0 R/ViewerPreferences<</PrintScaling/None>>",
                pdf->page_tree);
    if (outline != 0)
        text_printf(out, "/Outlines %u 0 R/PageMode/UseOutlines", outline);
    if (pdf->content.is_archival)
        text_printf(out, "/Metadata %u 0 R/OutputIntents[%u 0 R]", metadata, intent);
    if (pdf->content.layers.list.count > 0) {
        put_layers(pdf, "/OCProperties<</OCGs[");
        put_layers(pdf, "]/D<</Name(Pens)/Order[");
        text_put(out, "]>>>>");
    }
    text_put(out, ">>");
    pdf_end_object(&pdf->file);
    return object;
}

static bool finish(struct document *document, struct failure *failure)
{
    struct pdf_writer *pdf = (struct pdf_writer *)document;
    pdf->file.out.failure = failure;
    if (pdf->pages.count == 0)
        return fail(failure, "there is no page to write");
    /* The first input's own title would not do for the others. */
    if (pdf->bookmarks.count > 1)
        snprintf(pdf->title, sizeof pdf->title, "%.200s and %zu more",
                 name_of(pdf->bookmarks.items), pdf->bookmarks.count - 1);
    write_page_tree(pdf);
    struct buffer subject = {0}, author = {0};
    const struct pdf_facts facts = {pdf->title, fact_of_scan(pdf, NOTE_DESCRIPTION, &subject),
                                    fact_of_scan(pdf, NOTE_AUTHOR, &author)};
    const uint32_t catalog = write_catalog(pdf, facts);
    pdf_end_file(&pdf->file, catalog, write_information(pdf, facts));
    buffer_free(&subject);
    buffer_free(&author);
    return text_is_sound(&pdf->file.out);
}

static void free_document(struct document *document)
{
    struct pdf_writer *pdf = (struct pdf_writer *)document;
    vector_export_free(&pdf->vector_export);
    pdf_content_free(&pdf->content);
    pdf_file_free(&pdf->file);
    free(pdf->pages.items);
    free(pdf->bookmarks.items);
    free(pdf);
}

static struct document *open_document(const struct document_setup *setup, struct failure *failure)
{
    struct pdf_writer *pdf = allocate(1, sizeof *pdf, failure);
    if (pdf == NULL)
        return NULL;
    pdf->document = (struct document){write_page, finish, .free = free_document};
    pdf->file.sink = setup->sink;
    pdf->file.comments = setup->target->pdf_comments;
    pdf->content = pdf_content_of(&pdf->file);
    pdf->vector_export = (struct vector_export){&pdf->content.device, setup->context,
                                                .coloring = coloring_of(setup)};
    pdf->content.context = setup->context;
    pdf->content.is_archival = setup->options->pdfa;
    text_copy_printable(pdf->title, sizeof pdf->title, setup->title);
    return &pdf->document;
}

static bool append_comment(struct buffer *bytes, const char *line, struct failure *failure)
{
    return buffer_printf(bytes, failure, "%% %s\n", line);
}

const struct format pdf_format = {
    .name = "pdf",
    .extensions = {".pdf"},
    .paging = PAGING_MANY,
    .richest_color = COLOR_RGB,
    .can_be_clear = true,
    .output_kind = OUTPUT_VECTORS,
    .takes_originals = true,
    .has_archival_form = true,
    .comment = COMMENT_BEFORE(append_comment, "startxref"),
    .open = open_document,
};
