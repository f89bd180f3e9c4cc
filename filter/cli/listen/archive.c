#include "filter/cli/listen/archive.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "filter/link/port.h"

#define RETRY_SECONDS 0.2

enum { WAITING_BYTES_MAX = 256 << 20, STEM_BYTES = 48 };

/* The file of a plot's bytes. */
struct kept_file {
    time_t began_at;       /* or 0 */
    char stem[STEM_BYTES]; /* empty until the file exists */
    size_t written_count;
    bool has_told_failure;
};

struct waiting_plot {
    struct waiting_plot *next;
    struct kept_file file;
    struct capture capture;
};

struct archive {
    const struct picture_setup *setup;
    struct kept_file in_hand;
    char last_time[STEM_BYTES]; /* with the number, so that a burst need not try every name */
    unsigned last_number;
    pthread_t thread;
    pthread_mutex_t lock;
    pthread_cond_t change;
    struct waiting_plot *first, *last;
    size_t waiting_bytes;
    atomic_bool is_closing, has_lost_bytes;
};

static void path_of(const struct archive *archive, const char *stem, char path[PATH_MAX])
{
    const char *folder = archive->setup->request->options.command.directory;
    const bool needs_slash = folder != NULL && *path_base_name(folder) != '\0';
    snprintf(path, PATH_MAX, "%s%s%s.plt", folder != NULL ? folder : "", needs_slash ? "/" : "",
             stem);
}

/* Making the file claims the name, also against another run. It leaves the cause in errno. */
static bool create_file(struct archive *archive, struct kept_file *file)
{
    char time_text[STEM_BYTES / 2], stem[STEM_BYTES], path[PATH_MAX];
    strftime(time_text, sizeof time_text, "%Y-%m-%d_%H%M%S",
             localtime_r(&file->began_at, &(struct tm){0}));
    pthread_mutex_lock(&archive->lock);
    if (strcmp(time_text, archive->last_time) != 0)
        archive->last_number = 0;
    snprintf(archive->last_time, sizeof archive->last_time, "%s", time_text);
    int descriptor = NO_DESCRIPTOR, error = EEXIST;
    while (descriptor < 0 && error == EEXIST) {
        if (++archive->last_number == 1)
            snprintf(stem, sizeof stem, "%s", time_text);
        else
            snprintf(stem, sizeof stem, "%s_%u", time_text, archive->last_number);
        path_of(archive, stem, path);
        if (!picture_exists(archive->setup, stem) &&
            (descriptor = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666)) < 0)
            error = errno;
    }
    archive->last_number -= descriptor < 0;
    pthread_mutex_unlock(&archive->lock);
    errno = error;
    if (descriptor < 0)
        return false;
    close(descriptor);
    memcpy(file->stem, stem, sizeof stem);
    return true;
}

/* Makes the file hold just these bytes. It leaves the cause in errno. */
static bool write_file(struct archive *archive, struct kept_file *file, const struct buffer *bytes)
{
    if (file->stem[0] == '\0' && !create_file(archive, file))
        return false;
    char path[PATH_MAX];
    path_of(archive, file->stem, path);
    const int descriptor = open(path, O_WRONLY | O_CLOEXEC | O_NOFOLLOW);
    if (descriptor < 0) {
        if (errno == ENOENT) /* it was moved away, so the next try begins anew */
            *file = (struct kept_file){file->began_at, .has_told_failure = file->has_told_failure};
        return false;
    }
    bool is_written = true;
    if (file->written_count > bytes->count &&
        (is_written = ftruncate(descriptor, (off_t)bytes->count) == 0))
        file->written_count = bytes->count;
    while (is_written && file->written_count < bytes->count) {
        const ssize_t count =
            pwrite(descriptor, bytes->items + file->written_count,
                   bytes->count - file->written_count, (off_t)file->written_count);
        is_written = count > 0;
        file->written_count += is_written ? (size_t)count : 0;
    }
    return close(descriptor) == 0 && is_written;
}

static bool save(struct archive *archive, struct kept_file *file, const struct buffer *bytes)
{
    const struct request *request = archive->setup->request;
    const char *folder = request->options.command.directory;
    if (file->began_at == 0)
        file->began_at = time(NULL);
    if (file->stem[0] == '\0' && folder != NULL)
        make_folders(folder, &(struct failure){0}); /* it may have been tidied away */
    if ((file->stem[0] != '\0' && file->written_count == bytes->count) ||
        write_file(archive, file, bytes))
        return true;
    struct failure failure = {0};
    fail_write_errno(&failure, "cannot write a plot into %s", folder != NULL ? folder : ".");
    if (!file->has_told_failure)
        console_say(request->console, PROGRAM_NAME,
                    "%s; it is held in memory, and written once that is put right",
                    failure.message);
    file->has_told_failure = true;
    return false;
}

static void tell_of_loss(struct archive *archive, const struct kept_file *file, size_t size)
{
    console_say(archive->setup->request->console, PROGRAM_NAME,
                "%zu of a plot's %zu bytes could not be written, and are lost",
                size - (size_t)lesser((double)file->written_count, (double)size), size);
    archive->has_lost_bytes = true;
}

/* The plot's own file holds only what came, so this goes beside it. */
static void save_preface(const struct archive *archive, const struct capture *capture,
                         const char *plot_path)
{
    const struct request *request = archive->setup->request;
    struct context context = request->context;
    context.cancel = NULL; /* Ctrl-C keeps what has arrived */
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%.*s.setup", (int)(path_extension(plot_path) - plot_path),
             plot_path);
    struct failure failure = {0};
    char handshake[16] = "";
    if (capture->enquiry != 0)
        snprintf(handshake, sizeof handshake, "\33.I;%d;6:", capture->enquiry);
    struct sink *file = sink_to_file(&context, path, &failure);
    if (file == NULL ||
        !sink_write(file, capture->graphics.items, capture->preface_size, &failure) ||
        !sink_write(file, handshake, strlen(handshake), &failure) || !sink_commit(file, &failure))
        console_say(request->console, PROGRAM_NAME, "%s", failure.message);
    sink_free(file);
}

static void work_on(struct archive *archive, struct waiting_plot *plot)
{
    for (bool is_last_try = archive->is_closing; !save(archive, &plot->file, &plot->capture.raw);
         is_last_try = archive->is_closing) {
        if (is_last_try) {
            tell_of_loss(archive, &plot->file, plot->capture.raw.count);
            return;
        }
        wait_for(NO_DESCRIPTOR, 0, RETRY_SECONDS);
    }
    char path[PATH_MAX];
    path_of(archive, plot->file.stem, path);
    if (plot->capture.preface_size > 0 || plot->capture.enquiry != 0)
        save_preface(archive, &plot->capture, path);
    picture_write(archive->setup, &plot->capture, path, plot->file.stem);
}

static size_t memory_of(const struct capture *capture)
{
    return sizeof(struct waiting_plot) + capture->raw.capacity + capture->graphics.capacity +
           capture->places.capacity * sizeof *capture->places.items;
}

static void *work(void *user)
{
    struct archive *archive = user;
    pthread_mutex_lock(&archive->lock);
    while (archive->first != NULL || !archive->is_closing) {
        struct waiting_plot *plot = archive->first;
        if (plot == NULL) {
            pthread_cond_wait(&archive->change, &archive->lock);
            continue;
        }
        archive->first = plot->next;
        archive->waiting_bytes -= memory_of(&plot->capture);
        pthread_mutex_unlock(&archive->lock);
        work_on(archive, plot);
        capture_free(&plot->capture);
        free(plot);
        pthread_mutex_lock(&archive->lock);
    }
    pthread_mutex_unlock(&archive->lock);
    return NULL;
}

struct archive *archive_open(const struct picture_setup *setup, struct failure *failure)
{
    const char *folder = setup->request->options.command.directory;
    if (folder != NULL && !make_folders(folder, failure))
        return NULL;
    folder = folder != NULL ? folder : ".";
    if (access(folder, W_OK | X_OK) != 0) {
        fail_write_errno(failure, "cannot write into %s", folder);
        return NULL;
    }
    struct archive *archive = allocate(1, sizeof *archive, failure);
    if (archive == NULL)
        return NULL;
    *archive = (struct archive){
        .setup = setup, .lock = PTHREAD_MUTEX_INITIALIZER, .change = PTHREAD_COND_INITIALIZER};
    if (pthread_create(&archive->thread, NULL, work, archive) == 0)
        return archive;
    free(archive);
    fail_memory(failure);
    return NULL;
}

void archive_keep(struct archive *archive, const struct capture *capture)
{
    save(archive, &archive->in_hand, &capture->raw);
}

static bool queue(struct archive *archive, struct capture *capture, struct failure *failure)
{
    pthread_mutex_lock(&archive->lock);
    struct waiting_plot *plot = NULL;
    if (archive->waiting_bytes < WAITING_BYTES_MAX)
        plot = allocate(1, sizeof *plot, failure);
    else
        fail(failure, "too many pictures are waiting");
    const bool has_room = plot != NULL;
    if (has_room) {
        *plot = (struct waiting_plot){NULL, archive->in_hand, *capture};
        archive->waiting_bytes += memory_of(capture);
        *capture = (struct capture){0};
        *(archive->first != NULL ? &archive->last->next : &archive->first) = plot;
        archive->last = plot;
        pthread_cond_signal(&archive->change);
    }
    pthread_mutex_unlock(&archive->lock);
    return has_room;
}

void archive_finish(struct archive *archive, struct capture *capture)
{
    const bool is_saved = save(archive, &archive->in_hand, &capture->raw);
    struct failure failure = {0};
    if (!queue(archive, capture, &failure)) {
        char path[PATH_MAX];
        path_of(archive, archive->in_hand.stem, path);
        if (is_saved)
            console_say(archive->setup->request->console, path,
                        "%s, so it gets no picture; convert it later", failure.message);
        else
            tell_of_loss(archive, &archive->in_hand, capture->raw.count);
    }
    archive->in_hand = (struct kept_file){0};
}

bool archive_close(struct archive *archive)
{
    pthread_mutex_lock(&archive->lock);
    archive->is_closing = true;
    pthread_cond_signal(&archive->change);
    pthread_mutex_unlock(&archive->lock);
    pthread_join(archive->thread, NULL);
    const bool is_whole = !archive->has_lost_bytes;
    free(archive);
    return is_whole;
}
