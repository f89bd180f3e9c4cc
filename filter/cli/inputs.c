#include "filter/cli/inputs.h"

#include <errno.h>
#include <fcntl.h>
#include <fts.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Plots come with any extension or none, so only what is surely something else is passed over. */
static const char *const other_extensions[] = {
    ".bmp", ".c",    ".csv", ".db",   ".doc", ".docx", ".dwg", ".dxf",  ".gif",
    ".htm", ".html", ".ini", ".json", ".md",  ".mk",   ".pbm", ".pens", ".pgm",
    ".ppm", ".py",   ".sh",  ".tsv",  ".xls", ".xlsx", ".xml", ".zip",  NULL};

/* These can be read, but are often the outputs of an earlier batch. */
static const char *const scan_extensions[] = {
    ".cal", ".cals", ".cg4", ".ct1", ".cups", ".eps", ".jpeg", ".jpg", ".pdf", ".png",
    ".ps",  ".pwg",  ".ras", ".svg", ".svgz", ".tif", ".tiff", ".urf", NULL};

static bool has_extension_among(const char *name, const char *const *extensions)
{
    while (*extensions != NULL && strcasecmp(path_extension(name), *extensions) != 0)
        extensions++;
    return *extensions != NULL;
}

static bool is_passed_over(const struct inputs *inputs, const char *name)
{
    return has_extension_among(name, other_extensions) ||
           (!inputs->takes_scans && has_extension_among(name, scan_extensions));
}

/* Some plots are saved under such names too, so each is tried. */
static bool is_note(const char *path, const struct context *context)
{
    const char *name = path_base_name(path);
    if (!has_extension_among(name, (const char *const[]){".txt", ".log", NULL}) &&
        strcasecmp(name, "README") != 0)
        return false;
    const int descriptor = open(path, O_RDONLY | O_NOCTTY | O_CLOEXEC);
    if (descriptor < 0)
        return false;
    struct context quiet = *context;
    quiet.reporter = (struct reporter){0};
    struct source source = source_of_descriptor(&quiet, descriptor, "the file");
    struct failure failure = {0};
    struct plot *plot = NULL;
    struct reader *reader = reader_open(&source, &(struct read_options){0}, &quiet, &failure);
    const bool is_text =
        reader != NULL && !reader_next_plot(reader, &plot, &failure) && failure.kind == FAILURE_JOB;
    plot_free(plot);
    reader_close(reader);
    close(descriptor);
    return is_text;
}

/* All zeros if there is no such file. */
static struct stat status_of(const char *path)
{
    struct stat status;
    const int result = strcmp(path, "-") == 0 ? fstat(STDIN_FILENO, &status) : stat(path, &status);
    return result == 0 ? status : (struct stat){0};
}

static struct file_id id_of(const struct stat *status)
{
    return (struct file_id){status->st_dev, status->st_ino};
}

static int compare_ids(const void *a, const void *b)
{
    const struct file_id *first = a, *second = b;
    if (first->device != second->device)
        return first->device < second->device ? -1 : 1;
    return (first->inode > second->inode) - (first->inode < second->inode);
}

/* The room for them is reserved. */
static void sort_ids(struct inputs *inputs)
{
    inputs->sorted_ids.count = 0;
    for (size_t i = 0; i < inputs->list.count; i++)
        if (inputs->list.items[i].is_file)
            inputs->sorted_ids.items[inputs->sorted_ids.count++] = inputs->list.items[i].id;
    qsort(inputs->sorted_ids.items, inputs->sorted_ids.count, sizeof(struct file_id), compare_ids);
}

static bool add_input(struct inputs *inputs, const char *path, size_t name_offset,
                      const struct stat *status, struct failure *failure)
{
    if (!array_reserve(inputs->list, 1, failure))
        return false;
    char *copy = strdup(path);
    if (copy == NULL)
        return fail_memory(failure);
    struct input_file *input = &inputs->list.items[inputs->list.count++];
    *input = (struct input_file){.is_file = S_ISREG(status->st_mode),
                                 .size = (uint64_t)status->st_size,
                                 .id = id_of(status)};
    input->path = copy;
    input->name = copy + name_offset;
    return true;
}

static int compare_entries(const FTSENT **a, const FTSENT **b)
{
    return strverscmp((*a)->fts_name, (*b)->fts_name);
}

bool is_same_file(struct file_id id, const char *path)
{
    struct stat other;
    return path != NULL && stat(path, &other) == 0 && other.st_dev == id.device &&
           other.st_ino == id.inode;
}

/* Links to folders are not followed, and reading a pipe or a device could wait for ever. */
static bool visit(struct inputs *inputs, FTS *walk, FTSENT *entry, size_t folder_length,
                  const char *output_folder, const struct context *context, struct failure *failure)
{
    if (entry->fts_level == FTS_ROOTLEVEL || entry->fts_info == FTS_DP)
        return true;
    const bool is_output_folder =
        entry->fts_info == FTS_D && is_same_file(id_of(entry->fts_statp), output_folder);
    inputs->holds_output_folder |= is_output_folder;
    if (entry->fts_name[0] == '.' || is_output_folder)
        return fts_set(walk, entry, FTS_SKIP) == 0;
    if (entry->fts_info == FTS_D)
        return true;

    const struct stat status =
        entry->fts_info == FTS_F ? *entry->fts_statp : status_of(entry->fts_path);
    if (entry->fts_info != FTS_DNR &&
        (is_passed_over(inputs, entry->fts_name) ||
         (status.st_mode != 0 && !S_ISREG(status.st_mode)) || is_note(entry->fts_path, context))) {
        inputs->passed_over_count++;
        inputs->passed_over_scan_count +=
            !inputs->takes_scans && has_extension_among(entry->fts_name, scan_extensions);
        return true;
    }
    const size_t name_offset = folder_length + strspn(entry->fts_path + folder_length, "/");
    if (!add_input(inputs, entry->fts_path, name_offset, &status, failure))
        return false;
    inputs->list.items[inputs->list.count - 1].is_from_folder = true;
    return true;
}

static bool add_folder(struct inputs *inputs, char *folder, const char *output_folder,
                       const struct context *context, struct failure *failure)
{
    inputs->has_folder = true;
    FTS *walk = fts_open((char *[]){folder, NULL}, FTS_PHYSICAL | FTS_COMFOLLOW | FTS_NOCHDIR,
                         compare_entries);
    if (walk == NULL)
        return fail_errno(failure, "cannot search %s", folder);
    bool ok = true;
    for (FTSENT *entry; ok && (errno = 0, entry = fts_read(walk)) != NULL;)
        ok = keep_going(context, failure) &&
             visit(inputs, walk, entry, strlen(folder), output_folder, context, failure);
    ok = ok && (errno == 0 || fail_errno(failure, "cannot search %s", folder));
    fts_close(walk);
    return ok;
}

bool inputs_gather(struct inputs *inputs, char *const *words, const char *output_folder,
                   const struct context *context, struct failure *failure)
{
    for (; *words != NULL; words++) {
        const size_t count = inputs->list.count;
        const struct stat status = status_of(*words);
        if (strcmp(*words, "-") != 0 && S_ISDIR(status.st_mode) &&
            !add_folder(inputs, *words, output_folder, context, failure))
            return false;
        if (inputs->list.count == count &&
            !add_input(inputs, *words, (size_t)(path_base_name(*words) - *words), &status, failure))
            return false;
    }
    if (!array_reserve(inputs->sorted_ids, inputs->list.count + 1, failure))
        return false;
    sort_ids(inputs);
    return true;
}

void inputs_remove(struct inputs *inputs, const bool *goes)
{
    size_t kept = 0;
    for (size_t i = 0; i < inputs->list.count; i++) {
        if (goes[i])
            free(inputs->list.items[i].path);
        else
            inputs->list.items[kept++] = inputs->list.items[i];
    }
    inputs->list.count = kept;
    sort_ids(inputs);
}

bool inputs_include(const void *inputs, const char *path)
{
    const struct inputs *all = inputs;
    struct stat status;
    if (stat(path, &status) != 0)
        return false;
    const struct file_id id = id_of(&status);
    return bsearch(&id, all->sorted_ids.items, all->sorted_ids.count, sizeof id, compare_ids) !=
           NULL;
}

void inputs_free(struct inputs *inputs)
{
    for (size_t i = 0; i < inputs->list.count; i++)
        free(inputs->list.items[i].path);
    free(inputs->list.items);
    free(inputs->sorted_ids.items);
}

bool input_file_is_standard(const struct input_file *input)
{
    return strcmp(input->path, "-") == 0;
}

const char *input_file_label(const struct input_file *input)
{
    return input_file_is_standard(input) ? "standard input" : input->path;
}

int input_file_open(const struct input_file *input, const struct context *context,
                    struct failure *failure)
{
    const int descriptor = input_file_is_standard(input)
                               ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                               : open(input->path, O_RDONLY | O_NOCTTY | O_CLOEXEC);
    if (descriptor < 0) {
        if (keep_going(context, failure))
            fail_errno(failure, "cannot open it");
        return -1;
    }
    struct stat status;
    if (fstat(descriptor, &status) == 0 && S_ISDIR(status.st_mode)) {
        close(descriptor);
        fail(
            failure,
            "this folder holds no plot files; for scans, PDF, PostScript and SVG add --with-scans");
        return -1;
    }
    return descriptor;
}

struct source input_file_source(const struct input_file *input, int descriptor,
                                const struct context *context)
{
    struct source source = source_of_descriptor(context, descriptor, "the file");
    source.file_name = input_file_is_standard(input) ? NULL : path_base_name(input->path);
    return source;
}

bool input_file_read(const struct input_file *input, struct job *job, const struct context *context,
                     struct failure *failure)
{
    const int descriptor = input_file_open(input, context, failure);
    if (descriptor < 0)
        return false;
    struct source source = input_file_source(input, descriptor, context);
    const bool is_read = job_read(job, &source, failure);
    close(descriptor);
    return is_read;
}

/* Standard input is put back where it was, for the job that may follow. */
bool input_file_add_to_recipe(const struct input_file *input, struct recipe *recipe,
                              const struct context *context, struct failure *failure)
{
    const int descriptor = input_file_open(input, context, failure);
    if (descriptor < 0)
        return false;
    const off_t start = input_file_is_standard(input) ? lseek(descriptor, 0, SEEK_CUR) : -1;
    struct source source = input_file_source(input, descriptor, context);
    const bool is_read = recipe_add_input(recipe, &source, NULL, NULL, failure);
    if (start >= 0)
        lseek(descriptor, start, SEEK_SET);
    close(descriptor);
    return is_read;
}
