#include "filter/pdf_reader/pages.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "filter/pdf_reader/capture.h"
#include "filter/pdf_reader/function_shading.h"
#include "filter/pdf_reader/layers.h"
#include "filter/pdf_reader/resources.h"

/* For fonts and decoded images that later pages may use again. */
enum { STORE_BYTES = 16 << 20, OUTPUT_BYTES = 256 << 10, TAIL_BYTES = 2048, TITLE_BYTES = 512 };
enum { STATUS_USAGE = 2 };

struct pdf_run {
    struct record_output output;
    pdf_document *document;
    struct resource_walk resources;
    enum page_purpose purpose;
    int page_number; /* FOR_PIXELS, from 1 */
    float dpi;
    bool is_open; /* faults before that lead to a repair, which may lose nothing */
    bool lacks_memory;
    char fault[256];       /* the first that MuPDF has told of, and we have not */
    char missing_font[64]; /* likewise */
};

static void on_error(void *user, const char *message)
{
    struct pdf_run *run = user;
    run->lacks_memory |= strstr(message, "alloc") != NULL && strstr(message, "failed") != NULL;
    if (run->is_open && run->fault[0] == '\0')
        snprintf(run->fault, sizeof run->fault, "%s", message);
}

/* Most of its warnings are of slips that cost nothing. These are of something lost. */
static void on_warning(void *user, const char *message)
{
    static const char *const signs[] = {
        "premature",  "truncated",     "zlib error",  "jpeg error",
        "read error", "cannot render", "cannot load", "page may not be correct"};
    struct pdf_run *run = user;
    if (strstr(message, "non-embedded font using identity") != NULL &&
        strchr(message, ':') != NULL && run->missing_font[0] == '\0')
        sscanf(strchr(message, ':'), ": %63[^ (]", run->missing_font);
    for (size_t i = 0; i < sizeof signs / sizeof *signs; i++)
        if (strstr(message, signs[i]) != NULL && strstr(message, "incorrect data check") == NULL)
            on_error(run, message);
}

static void tell_faults(struct pdf_run *run)
{
    fz_flush_warnings(run->output.context);
    if (run->lacks_memory)
        put_record(RECORD_NO_MEMORY, NULL, 0);
    else if (run->fault[0] != '\0')
        put_damage(&run->output, run->fault);
    if (run->missing_font[0] != '\0')
        put_words(RECORD_MISSING_FONT, run->missing_font);
}

static bool has_its_end(fz_context *context, fz_stream *file)
{
    uint8_t tail[TAIL_BYTES];
    fz_seek(context, file, 0, SEEK_END);
    const int64_t size = fz_tell(context, file);
    fz_seek(context, file, size > TAIL_BYTES ? size - TAIL_BYTES : 0, SEEK_SET);
    const size_t count = fz_read(context, file, tail, sizeof tail);
    return memmem(tail, count, "startxref", strlen("startxref")) != NULL;
}

static void run_for_printing(fz_context *context, pdf_page *page, fz_device *device)
{
    fz_cookie cookie = {0}; /* with one, MuPDF goes on after an error */
    pdf_run_page_with_usage(context, page, device, fz_identity, "Print", &cookie);
    fz_close_device(context, device);
}

/* Marks that blend with what is under them are covered by a picture of the finished page. */
static void put_blended_region(struct record_device *device, pdf_page *page)
{
    fz_context *context = device->output->context;
    fz_display_list *list = NULL;
    if (!writes_marks(device)) {
        struct record_device *lister = capture_all_begin(device);
        run_for_printing(context, page, &lister->device);
        list = capture_all_end(lister);
    }
    put_region(device, list, device->blend_box, true);
    fz_drop_display_list(context, list);
}

/* MuPDF would take a stream of no bytes for one that was cut short. */
static void mend_empty_stream(fz_context *context, pdf_obj *object)
{
    pdf_obj *length = pdf_dict_get(context, object, PDF_NAME(Length));
    if (!pdf_is_int(context, length) || pdf_to_int(context, length) != 0 ||
        !pdf_is_stream(context, object))
        return;
    /* The length may be wrong, and MuPDF then goes by the stream's end. */
    fz_buffer *bytes = pdf_load_raw_stream(context, object);
    if (bytes->len == 0)
        pdf_dict_del(context, object, PDF_NAME(Filter));
    fz_drop_buffer(context, bytes);
}

static void prepare_page(struct pdf_run *run, pdf_page *page)
{
    fz_context *context = run->output.context;
    pdf_obj *objects = resources_new_on_page(&run->resources, page);
    const int count = pdf_array_len(context, objects);
    for (int i = 0; i < count; i++) {
        pdf_obj *object = pdf_array_get(context, objects, i);
        mend_empty_stream(context, object);
        layers_settle_membership(context, run->document, object);
        spaces_prepare(&run->output.spaces, run->document, object);
    }
    double sample_count = 0;
    for (int i = 0; run->purpose == FOR_PIXELS && i < count; i++)
        function_shading_refine(context, run->document, pdf_array_get(context, objects, i),
                                &sample_count);
    pdf_drop_obj(context, objects);
    layers_mark_objects(context, page);
    run->output.spaces.mask_depth = 0;
}

static void put_one_page(struct pdf_run *run, int index)
{
    fz_context *context = run->output.context;
    pdf_page *page = pdf_load_page(context, run->document, index);
    prepare_page(run, page);
    const fz_rect box = fz_bound_page(context, &page->super);
    put_page(&run->output, box);
    run->output.page = page;
    run->output.is_looked_at = false;
    struct record_device *device =
        record_device_new(&run->output, run->document, box, run->purpose, run->dpi);
    run_for_printing(context, page, &device->device);
    if (!fz_is_empty_rect(device->blend_box))
        put_blended_region(device, page);
    fz_drop_device(context, &device->device);
    fz_drop_page(context, &page->super);
    tell_faults(run);
    put_record(RECORD_PAGE_END, NULL, 0);
    fflush(stdout);
}

static void put_document(struct pdf_run *run)
{
    fz_context *context = run->output.context;
    run->output.points = fz_new_buffer(context, 0);
    run->output.verbs = fz_new_buffer(context, 0);
    run->resources = resource_walk_begin(context);
    spaces_begin(&run->output.spaces, context);
    fz_stream *file = fz_open_file(context, "/dev/fd/0");
    run->document = pdf_open_document_with_stream(context, file);
    if (pdf_needs_password(context, run->document)) {
        put_record(RECORD_PASSWORD, NULL, 0);
        return;
    }
    const int count = pdf_count_pages(context, run->document);
    if (pdf_was_repaired(context, run->document) && !has_its_end(context, file))
        put_damage(&run->output, "its table of contents is missing");
    layers_set_for_printing(context, run->document);
    char title[TITLE_BYTES];
    if (fz_lookup_metadata(context, &run->document->super, FZ_META_INFO_TITLE, title,
                           sizeof title) > 0)
        put_words(RECORD_TITLE, title);
    run->is_open = true;
    for (int index = 0; index < count; index++)
        if (run->purpose != FOR_PIXELS || index + 1 == run->page_number)
            put_one_page(run, index);
    put_record(RECORD_END, NULL, 0);
}

static bool parse_arguments(struct pdf_run *run, int argc, char **argv)
{
    if (argc < 3 || strcmp(argv[1], PDF_RECORDS_VERSION) != 0)
        return false;
    run->purpose = strcmp(argv[2], "pixels") == 0    ? FOR_PIXELS
                   : strcmp(argv[2], "strokes") == 0 ? FOR_STROKES
                                                     : FOR_MARKS;
    if (run->purpose != FOR_PIXELS || argc != 5)
        return argc == 3 && run->purpose != FOR_PIXELS;
    run->page_number = (int)strtol(argv[3], NULL, 10);
    run->dpi = strtof(argv[4], NULL);
    return true;
}

/* The process ends here, so what belongs to the whole document is not freed. */
static void run_document(struct pdf_run *run)
{
    fz_context *context = run->output.context;
    fz_set_error_callback(context, on_error, run);
    fz_set_warning_callback(context, on_warning, run);
    fz_try (context)
        put_document(run);
    fz_catch (context)
        put_words(run->lacks_memory ? RECORD_NO_MEMORY : RECORD_REFUSAL,
                  fz_caught_message(context));
}

int pdf_reader_run(int argc, char **argv)
{
    struct pdf_run run = {0};
    if (!parse_arguments(&run, argc, argv)) {
        fputs(PDF_READER_NAME " " PLOTRIP_VERSION " is started by Plotrip of the same release\n",
              stderr);
        return STATUS_USAGE;
    }
    char *buffer = malloc(OUTPUT_BYTES);
    setvbuf(stdout, buffer, _IOFBF, OUTPUT_BYTES);
    run.output.context = fz_new_context(NULL, NULL, STORE_BYTES);
    if (run.output.context != NULL)
        run_document(&run);
    else
        put_record(RECORD_NO_MEMORY, NULL, 0);
    const bool is_written = fclose(stdout) == 0;
    free(buffer);
    return is_written ? EXIT_SUCCESS : EXIT_FAILURE;
}
