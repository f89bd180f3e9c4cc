#include "raster/job/files/recipe.h"

#include <string.h>

#include "raster/job/options/record.h"

enum { BLOCK_BYTES = 32 * 1024 };

static void add_word(struct recipe *recipe, const char *word)
{
    recipe->settings = digest_joined(recipe->settings, digest_of(word, strlen(word)));
}

bool recipe_begin(struct recipe *recipe, const struct options *options, const struct format *format,
                  struct failure *failure)
{
    const struct layout_options *layout = &options->layout;
    struct buffer values = {0};
    const bool is_recorded = options_record(&library_options, options, &values, failure);
    *recipe = (struct recipe){
        .settings = digest_of(values.items, values.count),
        .shows_names = layout->stamp != NULL,
        .chooses_pages = layout->pages.count > 0 || layout->page_ranges.count > 0 ||
                         layout->page_set != PAGE_SET_ALL,
    };
    buffer_free(&values);
    add_word(recipe, format->name);
    add_word(recipe, PLOTRIP_VERSION);
    return is_recorded;
}

struct hashed_source {
    struct source source;
    struct source *from;
    struct hasher *hasher;
    bool has_ended; /* a terminal would wait for a second end */
};

static size_t read_hashed(struct source *source, uint8_t *bytes, size_t size,
                          struct failure *failure)
{
    struct hashed_source *self = (struct hashed_source *)source;
    const size_t count = self->has_ended ? 0 : self->from->read(self->from, bytes, size, failure);
    hasher_add(self->hasher, bytes, count);
    self->has_ended = count == 0;
    return count;
}

static bool read_rest(struct source *source, struct failure *failure)
{
    uint8_t block[BLOCK_BYTES];
    while (source->read(source, block, sizeof block, failure) > 0) {
    }
    return failure->kind == FAILURE_NONE;
}

/* The first pages of a stream are not kept waiting for an end that may never come. */
bool recipe_add_input(struct recipe *recipe, struct source *source, recipe_reader *read, void *user,
                      struct failure *failure)
{
    struct hashed_source hashed = {{.read = read_hashed, .file_name = source->file_name},
                                   source,
                                   .hasher = hasher_create(failure)};
    recipe->is_unknown |= recipe->chooses_pages && !source->is_stored;
    const bool is_read = hashed.hasher != NULL &&
                         (read == NULL || read(user, &hashed.source, failure)) &&
                         (recipe->is_unknown || read_rest(&hashed.source, failure));
    const char *name = source->file_name != NULL ? source->file_name : "";
    if (is_read)
        recipe->inputs = digest_joined(recipe->inputs, hasher_digest(hashed.hasher));
    recipe->names = digest_joined(recipe->names, digest_of(name, strlen(name)));
    recipe->input_count++;
    recipe->is_unknown |= !is_read;
    hasher_free(hashed.hasher);
    return is_read;
}

/* Several inputs have their names in a PDF's bookmarks. */
struct digest recipe_digest(const struct recipe *recipe)
{
    if (recipe->is_unknown)
        return (struct digest){0};
    const struct digest contents = digest_joined(recipe->settings, recipe->inputs);
    const struct digest digest = recipe->shows_names || recipe->input_count > 1
                                     ? digest_joined(contents, recipe->names)
                                     : contents;
    return recipe->warnings.of_any_kind ? digest_joined(digest, digest) : digest;
}
