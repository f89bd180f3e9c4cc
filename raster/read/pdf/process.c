#include "raster/read/pdf/process.h"

#include <dlfcn.h>
#include <limits.h>
#include <link.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>

#include "raster/base/file_name.h"
#include "raster/child/child.h"

enum { WORDS_MAX = 3 };

struct pdf_file *pdf_file_create(const char *program, struct failure *failure)
{
    struct pdf_file *file = allocate(1, sizeof *file, failure);
    if (file != NULL)
        *file = (struct pdf_file){program, .user_count = 1};
    return file;
}

void pdf_file_release(struct pdf_file *file)
{
    if (file == NULL || --file->user_count > 0)
        return;
    spool_close(&file->spool);
    free(file);
}

/*
 * Beside the file that this code is in, as in the build folder; in libexec/ of its prefix, from
 * bin/, lib/, lib/ARCH/ or lib/cups/filter/; and else under the system's prefixes.
 */
static bool list_folders(struct buffer *folders, struct failure *failure)
{
    static const char *const ways[] = {"", "../libexec/plotrip", "../../libexec/plotrip",
                                       "../../../libexec/plotrip"};
    Dl_info found;
    struct link_map *object = NULL;
    dladdr1((const void *)ways, &found, (void **)&object, RTLD_DL_LINKMAP);
    char path[PATH_MAX];
    const bool is_known =
        realpath(object != NULL && object->l_name[0] != '\0' ? object->l_name : "/proc/self/exe",
                 path) != NULL;
    for (size_t i = 0; is_known && i < COUNT_OF(ways); i++)
        if (!buffer_printf(folders, failure, "%.*s%s:", (int)(path_base_name(path) - path), path,
                           ways[i]))
            return false;
    return buffer_printf(folders, failure, "/usr/local/libexec/plotrip:/usr/libexec/plotrip");
}

static void take_message(void *listener, const char *line)
{
    struct pdf_process *process = listener;
    snprintf(process->last_message, sizeof process->last_message, "%s", line);
}

/* Its last record says that it has ended, so it is never read to its end unless it has failed. */
static size_t read_output(struct source *source, uint8_t *bytes, size_t size,
                          struct failure *failure)
{
    const struct pdf_process *process = (struct pdf_process *)source;
    const size_t count = child_read(process->child, bytes, size, failure);
    const int status = child_status(process->child);
    if (count == 0 && WIFSIGNALED(status))
        fail(failure,
             "the document is damaged, or too complex for %s, which was ended by signal %d",
             process->program, WTERMSIG(status));
    else if (count == 0 && status != 0)
        fail(failure, "%s failed with status %d: %s", process->program, WEXITSTATUS(status),
             process->last_message);
    return count;
}

bool pdf_process_start(struct pdf_process *process, const struct pdf_file *file,
                       const char *const *words, const struct context *context,
                       struct failure *failure)
{
    const char *arguments[2 + WORDS_MAX + 1] = {file->program, PDF_RECORDS_VERSION};
    for (size_t i = 0; i < WORDS_MAX && words[i] != NULL; i++)
        arguments[2 + i] = words[i];
    process->program = file->program;
    process->source.read = read_output;
    process->records = (struct record_stream){&process->source, .context = context};
    struct buffer folders = {0};
    if (list_folders(&folders, failure)) {
        const struct child_setup setup = {.title = file->program,
                                          .package = file->program,
                                          .arguments = arguments,
                                          .folders = (const char *)folders.items,
                                          .input = file->spool.descriptor,
                                          .take_message = take_message,
                                          .listener = process};
        process->child = child_start(&setup, context, failure);
    }
    buffer_free(&folders);
    return process->child != NULL;
}

void pdf_process_end(struct pdf_process *process)
{
    child_free(process->child);
    record_stream_free(&process->records);
    *process = (struct pdf_process){0};
}
