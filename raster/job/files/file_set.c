#include "raster/job/files/file_set.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "raster/base/file_name.h"
#include "raster/job/files/lock.h"
#include "raster/job/files/origin.h"
#include "raster/job/files/renames.h"

enum { BLOCK_BYTES = 16 * 1024 };

static bool refuse_long_name(struct failure *failure)
{
    return fail_write(failure, "the output's name is too long; choose a shorter one");
}

/* The first file of a stem does not know its name yet, so a stem's names are checked at the end. */
struct sink *file_set_open(const struct file_set *set, struct failure *failure)
{
    const struct destination *to = set->destination;
    const uint32_t number = (uint32_t)set->hidden_paths.count + 1;
    char path[PATH_MAX], folder[PATH_MAX];
    if (!destination_path_among(to, set->format, number, number, path))
        return refuse_long_name(failure), NULL;
    if (to->stem == NULL)
        return check_not_input(to, path, failure) ? sink_to_file(set->context, path, failure)
                                                  : NULL;
    snprintf(folder, sizeof folder, "%.*s", (int)(path_base_name(path) - path), path);
    return make_folders(folder, failure) ? sink_to_hidden_file(set->context, path, failure) : NULL;
}

bool file_set_keep(struct file_set *set, struct sink *file, struct failure *failure)
{
    return array_push(set->hidden_paths, NULL, failure) &&
           sink_detach(file, &set->hidden_paths.items[set->hidden_paths.count - 1], failure);
}

struct commit {
    const struct file_set *set;
    struct digest recipe;
    enum coverage coverage;
    uint32_t count;
    struct origin origin;
    uint32_t earlier_count;        /* the most that any earlier file has told of */
    struct digest replaced_recipe; /* of the last file of ours that is to be replaced */
    bool replaces_any;
    struct renames renames;
};

static struct origin origin_at(const struct destination *destination, struct digest contents,
                               const char *path)
{
    return origin_of(destination->input_path, contents, path, destination->stem != NULL);
}

static bool have_same_bytes(const char *path, const char *other_path)
{
    FILE *file = fopen(path, "rbe"), *other = fopen(other_path, "rbe");
    bool is_same = file != NULL && other != NULL;
    for (size_t size = BLOCK_BYTES; is_same && size == BLOCK_BYTES;) {
        uint8_t block[BLOCK_BYTES], other_block[BLOCK_BYTES];
        size = fread(block, 1, BLOCK_BYTES, file);
        is_same = fread(other_block, 1, BLOCK_BYTES, other) == size && !ferror(file) &&
                  !ferror(other) && memcmp(block, other_block, size) == 0;
    }
    if (file != NULL)
        fclose(file);
    if (other != NULL)
        fclose(other);
    return is_same;
}

static bool read_earlier(struct commit *commit, const char *path, struct provenance *earlier,
                         struct failure *failure)
{
    if (!provenance_read(path, commit->set->format, earlier, failure))
        return false;
    if (earlier->file_count > commit->earlier_count)
        commit->earlier_count = earlier->file_count;
    return true;
}

/* A name that the user gave is theirs to reuse. */
static bool is_guarded(const struct destination *destination)
{
    return destination->stem != NULL && !destination->overwrites;
}

/* A truncated input must not replace a complete output, unless -o names that file. */
static bool check_damaged_replacement(const struct commit *commit, const char *path,
                                      const struct provenance *earlier, struct failure *failure)
{
    if (commit->coverage != COVERAGE_DAMAGED || earlier->file_count == 0 ||
        earlier->coverage != COVERAGE_ALL || !is_guarded(commit->set->destination))
        return true;
    return fail_write(failure,
                      "%s is left as it was, since it was made from an undamaged input and the "
                      "input is now damaged; get the input again, or use --overwrite",
                      path);
}

static bool is_kept_for_another_input(const struct commit *commit, const char *path)
{
    return is_guarded(commit->set->destination) && origin_differs(&commit->origin, path);
}

/* Whoever wrote a file that has the very bytes of the new one, nothing is lost with it. */
static bool check_replacing(struct commit *commit, const char *path, const char *hidden,
                            struct failure *failure)
{
    const struct destination *to = commit->set->destination;
    struct provenance earlier;
    if (!check_not_input(to, path, failure) || !read_earlier(commit, path, &earlier, failure))
        return false;
    if (earlier.file_count > 0 && is_kept_for_another_input(commit, path))
        return fail_write(failure,
                          "%s already exists, and was made from another input of that name; choose "
                          "another folder with -d, or use --overwrite to replace it",
                          path);
    if (!check_damaged_replacement(commit, path, &earlier, failure))
        return false;
    if (access(path, W_OK) != 0)
        return errno == EACCES ? fail_write(failure, "%s is read-only, and is left as it was", path)
                               : fail_write_errno(failure, "cannot create %s", path);
    const bool is_ours = earlier.file_count > 0;
    const bool is_partial = commit->coverage == COVERAGE_PARTIAL;
    const bool was_partial = earlier.coverage == COVERAGE_PARTIAL;
    commit->replaces_any |= is_ours;
    if (is_ours)
        commit->replaced_recipe = earlier.recipe;
    if (to->overwrites || (is_partial ? was_partial : is_ours || to->stem == NULL) ||
        have_same_bytes(path, hidden))
        return true;
    if (is_partial && (is_ours || to->stem == NULL))
        return fail_write(failure,
                          "%s is left as it was, since an input failed; use --overwrite to replace "
                          "it with the pages of the other inputs",
                          path);
    return fail_write(failure,
                      "%s already exists, and may have been edited or written by another program; "
                      "choose another folder with -d, or use --overwrite to replace it",
                      path);
}

/* A link stays, and the file that it points to is replaced. That file's permissions stay too. */
static bool plan_file(struct commit *commit, uint32_t number, struct failure *failure)
{
    const struct file_set *set = commit->set;
    const char *hidden = set->hidden_paths.items[number - 1];
    const struct provenance provenance = {commit->recipe, commit->coverage, number, commit->count};
    char path[PATH_MAX], real[PATH_MAX];
    struct stat status;
    if (hidden == NULL)
        return true;
    if (!destination_path_among(set->destination, set->format, number, commit->count, path))
        return refuse_long_name(failure);
    const bool is_taken = lstat(path, &status) == 0;
    const bool exists = is_taken && (!S_ISLNK(status.st_mode) || stat(path, &status) == 0);
    if (exists ? !S_ISREG(status.st_mode) : is_taken && is_guarded(set->destination))
        return fail_write(failure, "%s already exists, and is not a regular file; move it, or %s",
                          path,
                          set->destination->stem != NULL ? "use -d or -o" : "choose another name");
    if ((exists && !check_replacing(commit, path, hidden, failure)) ||
        !provenance_add(hidden, path, set->format, &provenance, failure))
        return false;
    origin_add(&commit->origin, hidden);
    if (exists && !path_followed(path, real))
        return fail_write_errno(failure, "cannot create %s", path);
    if (exists)
        chmod(hidden, status.st_mode & ACCESSPERMS);
    return renames_add(&commit->renames, hidden, exists ? real : path, failure);
}

/*
 * A file goes only if its provenance gives it this very place in a set. So plan-page2.png stays if
 * it is the one page of plan-page2.plt. A choice of pages is no new version of the whole, nor the
 * other way round, so between those only the rest of a set that is being replaced goes.
 */
static bool plan_left_over(struct commit *commit, uint32_t page, bool *is_left_over,
                           struct failure *failure)
{
    const struct file_set *set = commit->set;
    char path[PATH_MAX];
    struct stat status;
    struct provenance earlier;
    *is_left_over = false;
    if (!destination_path(set->destination, set->format, page, path) || lstat(path, &status) != 0 ||
        !S_ISREG(status.st_mode) || destination_has_input(set->destination, path))
        return true;
    if (!read_earlier(commit, path, &earlier, failure))
        return false;
    if (earlier.file_count == 0 && page != UNNUMBERED && page <= commit->count + 1)
        report_news(set->context,
                    "%s is not a page of this output, but was kept, as it may have been edited or "
                    "written by another program",
                    path);
    const bool has_place = page == UNNUMBERED
                               ? earlier.file_count == 1
                               : earlier.file_count > 1 && earlier.file_number == page;
    const bool is_superseded =
        (commit->coverage != COVERAGE_CHOSEN && earlier.coverage != COVERAGE_CHOSEN) ||
        (commit->replaces_any && digests_equal(earlier.recipe, commit->replaced_recipe));
    *is_left_over = has_place && is_superseded && !is_kept_for_another_input(commit, path);
    if (*is_left_over && !check_damaged_replacement(commit, path, &earlier, failure))
        return false;
    if (*is_left_over && access(path, W_OK) != 0) {
        report_news(set->context,
                    "%s is left over from an earlier run, but is read-only and was kept", path);
        return true;
    }
    return !*is_left_over || renames_add(&commit->renames, NULL, path, failure);
}

/* A stem's single file has no number, so either form may be left over from the other. */
static bool plan_left_overs(struct commit *commit, struct failure *failure)
{
    const struct file_set *set = commit->set;
    const bool has_stem = set->destination->stem != NULL;
    bool goes_on = true;
    if (!destination_splits_pages(set->destination, set->format) ||
        commit->coverage == COVERAGE_PARTIAL)
        return true;
    if (has_stem && !plan_left_over(commit, commit->count > 1 ? UNNUMBERED : 1, &goes_on, failure))
        return false;
    const uint64_t last = set->context->limits.most[LIMIT_PAGES];
    goes_on = true;
    for (uint32_t page = commit->count + 1;
         goes_on || (page <= commit->earlier_count && page <= last); page++)
        if (!plan_left_over(commit, page, &goes_on, failure))
            return false;
    return true;
}

static bool plan_outdated(struct commit *commit, const struct destination *other, uint32_t page,
                          bool *is_outdated, struct failure *failure)
{
    const struct format *format = commit->set->format;
    char path[PATH_MAX];
    struct provenance earlier = {0};
    if (destination_path(other, format, page, path) && origin_is_outdated(&commit->origin, path) &&
        !destination_has_input(other, path) && access(path, W_OK) == 0 &&
        !provenance_read(path, format, &earlier, failure))
        return false;
    *is_outdated = earlier.file_count > 0;
    return !*is_outdated || renames_add(&commit->renames, NULL, path, failure);
}

/*
 * plan.plt's output is plan.pdf, until plan.hpg joins it and it becomes plan.plt.pdf. What stands
 * under the other name must not go on showing an earlier revision.
 */
static bool plan_other_stems(struct commit *commit, struct failure *failure)
{
    const struct destination *to = commit->set->destination;
    struct destination other = *to;
    for (size_t i = 0; commit->coverage == COVERAGE_ALL && i < OTHER_STEMS_MAX &&
                       (other.stem = to->other_stems[i]) != NULL;
         i++) {
        bool goes_on = false;
        if (strcasecmp(other.stem, to->stem) == 0)
            continue;
        if (!plan_outdated(commit, &other, UNNUMBERED, &goes_on, failure))
            return false;
        goes_on = destination_splits_pages(to, commit->set->format);
        for (uint32_t page = 1; goes_on; page++)
            if (!plan_outdated(commit, &other, page, &goes_on, failure))
                return false;
    }
    return true;
}

bool file_set_commit(struct file_set *set, const struct provenance *provenance,
                     struct digest input_contents, struct failure *failure)
{
    const struct destination *to = set->destination;
    char name[PATH_MAX];
    if (!destination_path(to, set->format, UNNUMBERED, name))
        return refuse_long_name(failure);
    struct commit commit = {set, provenance->recipe, provenance->coverage,
                            (uint32_t)set->hidden_paths.count,
                            .origin = origin_at(to, input_contents, name)};
    const int lock = to->stem != NULL || destination_splits_pages(to, set->format)
                         ? lock_name(name, set->context)
                         : -1;
    bool is_done = true;
    for (uint32_t number = 1; is_done && number <= commit.count; number++)
        is_done = keep_going(set->context, failure) && plan_file(&commit, number, failure);
    is_done = is_done && plan_left_overs(&commit, failure) && plan_other_stems(&commit, failure) &&
              keep_going(set->context, failure) && renames_run(&commit.renames, failure);
    if (lock >= 0)
        close(lock);
    if (is_done)
        renames_report_removals(&commit.renames, set->context);
    renames_free(&commit.renames);
    for (size_t i = 0; is_done && i < set->hidden_paths.count; i++) {
        free(set->hidden_paths.items[i]);
        set->hidden_paths.items[i] = NULL;
    }
    return is_done;
}

void file_set_free(struct file_set *set)
{
    for (size_t i = 0; i < set->hidden_paths.count; i++) {
        if (set->hidden_paths.items[i] != NULL)
            unlink(set->hidden_paths.items[i]);
        free(set->hidden_paths.items[i]);
    }
    free(set->hidden_paths.items);
}

static bool has_output_at(const struct file_set *set, uint32_t page, char path[PATH_MAX])
{
    return destination_path(set->destination, set->format, page, path) && is_regular_file(path) &&
           !destination_has_input(set->destination, path);
}

bool file_set_exists(const struct file_set *set, char path[PATH_MAX])
{
    return has_output_at(set, UNNUMBERED, path) ||
           (destination_splits_pages(set->destination, set->format) && has_output_at(set, 1, path));
}

bool file_set_is_of_another(const struct file_set *set, struct digest input_contents,
                            const char *path)
{
    const struct origin origin = origin_at(set->destination, input_contents, path);
    return set->destination->stem != NULL && origin_differs(&origin, path);
}

/* How many files the set of this page has; 0 if it is of another recipe, or cannot be read. */
static uint32_t count_by_page(const struct file_set *set, const struct recipe *recipe,
                              uint32_t page, char path[PATH_MAX])
{
    struct provenance found;
    struct failure unreadable = {0};
    if (!destination_path(set->destination, set->format, page, path) || !is_regular_file(path) ||
        !provenance_read(path, set->format, &found, &unreadable) ||
        !digests_equal(found.recipe, recipe_digest(recipe)) ||
        found.file_number != (page == UNNUMBERED ? 1 : page))
        return 0;
    const struct origin origin = origin_at(set->destination, recipe->inputs, path);
    origin_renew(&origin, path);
    return found.file_count;
}

bool file_set_claim_current(const struct file_set *set, const struct recipe *recipe,
                            char path[PATH_MAX])
{
    if (recipe->is_unknown)
        return false;
    if (count_by_page(set, recipe, UNNUMBERED, path) == 1)
        return true;
    const uint32_t count = destination_splits_pages(set->destination, set->format)
                               ? count_by_page(set, recipe, 1, path)
                               : 0;
    char later[PATH_MAX];
    for (uint32_t page = 2; page <= count; page++)
        if (count_by_page(set, recipe, page, later) != count)
            return false;
    return count > 1;
}
