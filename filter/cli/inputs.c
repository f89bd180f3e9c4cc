#include "filter/cli/inputs.h"

#include <errno.h>
#include <fcntl.h>
#include <fts.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "raster/job/files/provenance.h"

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

static int look_at(const char *path, struct stat *status)
{
    return strcmp(path, "-") == 0 ? fstat(STDIN_FILENO, status) : stat(path, status);
}

static bool add_input(struct inputs *inputs, const char *path, size_t name_offset,
                      struct failure *failure)
{
    if (!array_reserve(inputs->list, 1, failure))
        return false;
    struct stat status = {0};
    const bool is_file = look_at(path, &status) == 0 && S_ISREG(status.st_mode);
    char *copy = strdup(path);
    if (copy == NULL)
        return fail_memory(failure);
    struct input_file *input = &inputs->list.items[inputs->list.count++];
    *input = (struct input_file){.is_file = is_file,
                                 .size = (uint64_t)status.st_size,
                                 .device = status.st_dev,
                                 .inode = status.st_ino};
    input->path = copy;
    input->name = copy + name_offset;
    return true;
}

static int compare_entries(const FTSENT **a, const FTSENT **b)
{
    return strverscmp((*a)->fts_name, (*b)->fts_name);
}

static bool is_same_file(const struct stat *status, const char *path)
{
    struct stat other;
    return path != NULL && stat(path, &other) == 0 && other.st_dev == status->st_dev &&
           other.st_ino == status->st_ino;
}

/* Links to folders are not followed, and reading a pipe or a device could wait for ever. */
static bool visit(struct inputs *inputs, FTS *walk, FTSENT *entry, size_t folder_length,
                  const char *output_folder, const struct context *context, struct failure *failure)
{
    if (entry->fts_level == FTS_ROOTLEVEL || entry->fts_info == FTS_DP)
        return true;
    if (entry->fts_name[0] == '.' ||
        (entry->fts_info == FTS_D && is_same_file(entry->fts_statp, output_folder)))
        return fts_set(walk, entry, FTS_SKIP) == 0;
    if (entry->fts_info == FTS_D)
        return true;

    struct stat status;
    if (entry->fts_info != FTS_DNR &&
        (is_passed_over(inputs, entry->fts_name) ||
         (stat(entry->fts_path, &status) == 0 && !S_ISREG(status.st_mode)) ||
         is_note(entry->fts_path, context))) {
        inputs->passed_over_count++;
        return true;
    }
    const size_t name_offset = folder_length + strspn(entry->fts_path + folder_length, "/");
    if (!add_input(inputs, entry->fts_path, name_offset, failure))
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
        struct stat status;
        if (strcmp(*words, "-") != 0 && stat(*words, &status) == 0 && S_ISDIR(status.st_mode) &&
            !add_folder(inputs, *words, output_folder, context, failure))
            return false;
        if (inputs->list.count == count &&
            !add_input(inputs, *words, (size_t)(path_base_name(*words) - *words), failure))
            return false;
    }
    return true;
}

/* In any format, since a folder is often converted to several. */
static bool is_earlier_output(const struct input_file *input, const char *output_folder)
{
    const struct stat status = {.st_dev = input->device, .st_ino = input->inode};
    const struct format *format = format_of_extension(path_extension(input->name));
    char path[PATH_MAX];
    struct provenance provenance;
    struct failure unreadable = {0};
    return input->is_from_folder && input->is_file && format != NULL &&
           snprintf(path, sizeof path, "%s/%s", output_folder, input->name) < PATH_MAX &&
           is_same_file(&status, path) && provenance_read(path, format, &provenance, &unreadable) &&
           provenance.file_count > 0;
}

/* If there is nothing else, the last stays, so that the run fails and says why. */
void inputs_pass_over_outputs(struct inputs *inputs, const char *output_folder)
{
    size_t kept = 0;
    for (size_t i = 0; i < inputs->list.count; i++) {
        const struct input_file input = inputs->list.items[i];
        if ((kept > 0 || i + 1 < inputs->list.count) &&
            is_earlier_output(&input, output_folder != NULL ? output_folder : "."))
            free(input.path);
        else
            inputs->list.items[kept++] = input;
    }
    inputs->list.count = kept;
}

bool inputs_include(const void *inputs, const char *path)
{
    const struct inputs *all = inputs;
    struct stat status;
    if (stat(path, &status) != 0)
        return false;
    for (size_t i = 0; i < all->list.count; i++) {
        const struct input_file *input = &all->list.items[i];
        if (input->is_file && input->device == status.st_dev && input->inode == status.st_ino)
            return true;
    }
    return false;
}

void inputs_free(struct inputs *inputs)
{
    for (size_t i = 0; i < inputs->list.count; i++)
        free(inputs->list.items[i].path);
    free(inputs->list.items);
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
    const off_t start = lseek(descriptor, 0, SEEK_CUR);
    struct source source = input_file_source(input, descriptor, context);
    const bool is_read = recipe_add_input(recipe, &source, NULL, NULL, failure);
    lseek(descriptor, start, SEEK_SET);
    close(descriptor);
    return is_read;
}
