#include "raster/job/output.h"

#include "raster/pen/plan.h"

void output_open(struct output *output, struct destination destination,
                 const struct document_setup *setup, const struct recipe *recipe)
{
    *output = (struct output){
        .destination = destination,
        .setup = *setup,
        .recipe = recipe,
        .files = {.destination = &output->destination,
                  .format = setup->target->format,
                  .context = setup->context},
    };
}

static bool needs_sink(const struct output *output)
{
    const struct destination *to = &output->destination;
    return to->sink != NULL || to->path != NULL || to->stem != NULL;
}

static struct sink *open_sink(struct output *output, struct failure *failure)
{
    struct sink *given = output->destination.sink;
    if (given == NULL)
        return output->file = file_set_open(&output->files, failure);
    if (output->recipe == NULL || output->setup.target->format->comment.append == NULL)
        return given;
    return provenance_stream_open(&output->stream, given, failure) ? output->stream.sink : NULL;
}

static bool begin_document(struct output *output, const char *title, struct failure *failure)
{
    struct document_setup setup = output->setup;
    setup.title = setup.title != NULL ? setup.title : title;
    return (!needs_sink(output) || (setup.sink = open_sink(output, failure)) != NULL) &&
           (output->document = setup.target->format->open(&setup, failure)) != NULL;
}

static bool end_document(struct output *output, struct failure *failure)
{
    output->has_ink |= !output->document->is_blank;
    if (!output->document->finish(output->document, failure))
        return false;
    output->document->free(output->document);
    output->document = NULL;
    const bool is_kept =
        output->file == NULL || file_set_keep(&output->files, output->file, failure);
    sink_free(output->file);
    output->file = NULL;
    return is_kept;
}

static bool turn_to_page(struct output *output, const char *title, struct failure *failure)
{
    const struct format *format = output->setup.target->format;
    const enum caller caller = output->setup.context->caller;
    if (++output->page_count == 1)
        return begin_document(output, title, failure);
    if (destination_splits_pages(&output->destination, format))
        return end_document(output, failure) && begin_document(output, title, failure);
    return format->paging != PAGING_ONE ||
           fail(failure,
                "there is a second page, and a %s file holds only one; write a file for each page "
                "with %s, choose one page with %s, or use PDF or TIFF",
                format->extensions[0],
                numbered_path_spelled(caller, "page", format->extensions[0]).text,
                option_spelled(caller, "page-ranges", NULL).text);
}

bool output_write_page(struct output *output, const struct output_page *page,
                       struct failure *failure)
{
    return turn_to_page(output, page->title, failure) &&
           output->document->write_page(output->document, page, failure);
}

static struct provenance provenance_of(const struct output *output)
{
    struct provenance provenance = {.file_number = 1, .file_count = 1};
    if (output->lacks_input) {
        provenance.coverage = COVERAGE_PARTIAL;
    } else if (output->recipe != NULL) {
        provenance.recipe = recipe_digest(output->recipe);
        provenance.coverage = output->recipe->chooses_pages        ? COVERAGE_CHOSEN
                              : output->recipe->warnings.of_damage ? COVERAGE_DAMAGED
                                                                   : COVERAGE_ALL;
    }
    return provenance;
}

bool output_commit(struct output *output, char *path, struct failure *failure)
{
    const struct format *format = output->setup.target->format;
    const struct provenance provenance = provenance_of(output);
    if (path != NULL)
        path[0] = '\0';
    if (!output->has_ink && output->document->is_blank)
        return plan_refuse_empty(failure);
    if (!end_document(output, failure))
        return false;
    if (!needs_sink(output))
        return true;
    if (output->destination.sink != NULL)
        return (output->stream.sink == NULL ||
                provenance_stream_end(&output->stream, format, &provenance, failure)) &&
               sink_commit(output->destination.sink, failure);
    if (path != NULL)
        destination_path_among(&output->destination, format, 1,
                               (uint32_t)output->files.hidden_paths.count, path);
    const struct digest inputs =
        output->recipe != NULL ? output->recipe->inputs : (struct digest){0};
    return file_set_commit(&output->files, &provenance, inputs, failure);
}

void output_free(struct output *output)
{
    if (output->document != NULL)
        output->document->free(output->document);
    sink_free(output->file);
    provenance_stream_close(&output->stream);
    file_set_free(&output->files);
}
