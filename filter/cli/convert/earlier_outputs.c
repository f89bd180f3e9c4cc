#include "filter/cli/convert/earlier_outputs.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "raster/job/files/origin.h"
#include "raster/job/files/provenance.h"

struct keyed_input {
    uint64_t key;
    const struct input_file *input;
};

struct search {
    const struct inputs *inputs;
    const char *output_folder;
    struct keyed_input *by_key; /* with room for all; filled and sorted when first needed */
    bool is_sorted;
};

static int compare_keys(const void *a, const void *b)
{
    const struct keyed_input *first = a, *second = b;
    return (first->key > second->key) - (first->key < second->key);
}

/* The input that this file was made from, or NULL. */
static const struct input_file *source_of(struct search *search, const struct input_file *output)
{
    const struct keyed_input wanted = {origin_key_in_output(output->path), NULL};
    const size_t count = search->inputs->list.count;
    if (wanted.key == 0)
        return NULL;
    if (!search->is_sorted) {
        for (size_t i = 0; i < count; i++) {
            const struct input_file *input = &search->inputs->list.items[i];
            search->by_key[i] = (struct keyed_input){origin_key_of_input(input->path), input};
        }
        qsort(search->by_key, count, sizeof wanted, compare_keys);
        search->is_sorted = true;
    }
    const struct keyed_input *found =
        bsearch(&wanted, search->by_key, count, sizeof wanted, compare_keys);
    return found != NULL ? found->input : NULL;
}

static bool are_in_one_folder(const char *path, const char *other)
{
    const ptrdiff_t length = path_base_name(path) - path;
    return length == path_base_name(other) - other && strncmp(path, other, (size_t)length) == 0;
}

/* Without the second rule, two output folders inside one archive would feed each other. */
static bool lies_where_outputs_do(struct search *search, const struct input_file *input)
{
    char path[PATH_MAX];
    if (snprintf(path, sizeof path, "%s/%s", search->output_folder, input->name) < PATH_MAX &&
        is_same_file(input->id, path))
        return true;
    const struct input_file *source = source_of(search, input);
    return source != NULL && !are_in_one_folder(source->path, input->path);
}

/* In any format, since a folder is often converted to several. */
static bool is_earlier_output(struct search *search, const struct input_file *input)
{
    const struct format *format = format_of_extension(path_extension(input->name));
    struct provenance provenance;
    struct failure unreadable = {0};
    return input->is_from_folder && input->is_file && format != NULL &&
           lies_where_outputs_do(search, input) &&
           provenance_read(input->path, format, &provenance, &unreadable) &&
           provenance.file_count > 0;
}

/* If there is nothing else, the last stays, so that the run fails and says why. */
bool pass_over_earlier_outputs(struct inputs *inputs, const char *output_folder,
                               struct failure *failure)
{
    const size_t count = inputs->list.count;
    struct search search = {inputs, output_folder != NULL ? output_folder : ".",
                            .by_key = allocate(count, sizeof *search.by_key, failure)};
    bool *goes = search.by_key != NULL ? allocate(count, sizeof *goes, failure) : NULL;
    const bool has_room = goes != NULL;
    for (size_t i = 0; has_room && i < count && inputs->earlier_output_count + 1 < count; i++) {
        goes[i] = is_earlier_output(&search, &inputs->list.items[i]);
        inputs->earlier_output_count += goes[i];
    }
    if (has_room)
        inputs_remove(inputs, goes);
    free(goes);
    free(search.by_key);
    return has_room;
}
