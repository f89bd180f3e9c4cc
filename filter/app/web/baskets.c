#include "filter/app/web/baskets.h"

#include <errno.h>
#include <fcntl.h>
#include <semaphore.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "filter/app/door/access.h"
#include "filter/app/door/http.h"
#include "raster/base/clock.h"
#include "raster/base/text.h"

/* docs/server.md states these. */
enum { FILES_MAX = 1000, BASKETS_MAX = 200, FROM_ONE_ORIGIN_MAX = 20, PREVIEWS_MAX = 8 };
#define BASKET_MIB_MAX 4096
#define ALL_MIB_MAX 32768
#define SPARE_MIB 64
#define BASKET_SECONDS_MAX (8 * 60 * 60.0)
#define ANNOUNCED_SECONDS_MAX 60.0
#define PREVIEW_SECONDS_MAX (10 * 60.0)
/* Beside the newest, previews are held for so much input. */
#define PREVIEWED_MIB_MAX 512.0

#define MIB (1024 * 1024.0)

enum {
    WORKS_AT_ONCE = 2,
    SWEEP_SECONDS = 30,
    BLOCK_BYTES = 64 * 1024,
    ANNOUNCED_MAX = 20 * FILES_MAX
};

enum file_state { FILE_ANNOUNCED, FILE_ARRIVING, FILE_WHOLE, FILE_REMOVED, FILE_GONE };

struct basket_file {
    enum file_state state;
    uint64_t start_bytes, size_bytes;
    char name[NAME_BYTES];
};

struct basket {
    struct baskets *all;
    char id[SECRET_BYTES], origin[NAME_BYTES];
    int descriptor;
    ARRAY_OF(struct basket_file) files;
    uint64_t end_bytes, held_bytes;
    size_t held_count, user_count;
    double used_s;
    bool is_discarded;
    uint32_t layout_count;
    struct preview *preview;
    atomic_bool *layout_cancel;
};

struct baskets {
    const struct queue *queue;
    pthread_mutex_t lock;           /* of all that follows, and of the baskets */
    ARRAY_OF(struct basket *) list; /* the one that was used last comes last */
    sem_t turns[WORK_KIND_COUNT];
    sem_t closing;
    pthread_t sweeper;
};

static void free_basket(struct basket *basket)
{
    preview_drop(basket->preview);
    if (basket->descriptor >= 0)
        close(basket->descriptor);
    free(basket->files.items);
    free(basket);
}

/* A removed file's bytes stay while someone may be reading them. */
static void free_removed_files(struct basket *basket)
{
    const bool is_idle = clock_seconds() - basket->used_s > ANNOUNCED_SECONDS_MAX;
    for (size_t i = 0; basket->user_count == 0 && i < basket->files.count; i++) {
        struct basket_file *file = &basket->files.items[i];
        if (file->state != FILE_REMOVED && !(file->state == FILE_ANNOUNCED && is_idle))
            continue;
        fallocate(basket->descriptor, FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE,
                  (off_t)file->start_bytes, (off_t)file->size_bytes);
        file->state = FILE_GONE;
        basket->held_bytes -= file->size_bytes;
        basket->held_count--;
    }
}

static void sweep(struct baskets *self)
{
    size_t preview_count = 0, kept = 0;
    double previewed_mib = 0;
    for (size_t i = self->list.count; i-- > 0;) {
        struct basket *basket = self->list.items[i];
        if (basket->preview == NULL)
            continue;
        previewed_mib += preview_count++ > 0 ? (double)basket->held_bytes / MIB : 0;
        if (preview_count > PREVIEWS_MAX || previewed_mib > PREVIEWED_MIB_MAX ||
            clock_seconds() - basket->used_s > PREVIEW_SECONDS_MAX) {
            preview_drop(basket->preview);
            basket->preview = NULL;
        }
    }
    for (size_t i = 0; i < self->list.count; i++) {
        struct basket *basket = self->list.items[i];
        if (basket->user_count == 0 &&
            (basket->is_discarded || clock_seconds() - basket->used_s > BASKET_SECONDS_MAX))
            free_basket(basket);
        else
            self->list.items[kept++] = basket;
    }
    self->list.count = kept;
}

static void *sweep_now_and_then(void *argument)
{
    struct baskets *self = argument;
    while (sem_timedwait(&self->closing, &(struct timespec){time(NULL) + SWEEP_SECONDS, 0}) != 0) {
        pthread_mutex_lock(&self->lock);
        for (size_t i = 0; i < self->list.count; i++)
            free_removed_files(self->list.items[i]);
        sweep(self);
        pthread_mutex_unlock(&self->lock);
    }
    return NULL;
}

struct baskets *baskets_open(const struct queue *queue, struct failure *failure)
{
    struct baskets *self = allocate(1, sizeof *self, failure);
    if (self == NULL)
        return NULL;
    *self = (struct baskets){queue, .lock = PTHREAD_MUTEX_INITIALIZER};
    sem_init(&self->closing, false, 0);
    for (size_t i = 0; i < COUNT_OF(self->turns); i++)
        sem_init(&self->turns[i], false, WORKS_AT_ONCE);
    if (pthread_create(&self->sweeper, NULL, sweep_now_and_then, self) == 0)
        return self;
    free(self);
    return fail_memory(failure), NULL;
}

void baskets_close(struct baskets *baskets)
{
    if (baskets == NULL)
        return;
    sem_post(&baskets->closing);
    pthread_join(baskets->sweeper, NULL);
    for (size_t i = 0; i < baskets->list.count; i++)
        free_basket(baskets->list.items[i]);
    free((void *)baskets->list.items);
    free(baskets);
}

void baskets_begin_work(struct baskets *baskets, enum work_kind kind)
{
    while (sem_wait(&baskets->turns[kind]) != 0 && errno == EINTR)
        continue;
}

void baskets_end_work(struct baskets *baskets, enum work_kind kind)
{
    sem_post(&baskets->turns[kind]);
}

/* Pages that were closed leave their baskets behind, so an origin's oldest gives way to its newest.
 */
static bool make_place(struct baskets *self, const char *origin, struct failure *failure)
{
    size_t count = 0;
    for (size_t i = self->list.count; i-- > 0;)
        if (strcmp(self->list.items[i]->origin, origin) == 0 && ++count >= FROM_ONE_ORIGIN_MAX)
            self->list.items[i]->is_discarded = true;
    sweep(self);
    return (self->list.count < BASKETS_MAX ||
            fail(failure, "the server holds the uploads of %d pages already; try again later",
                 BASKETS_MAX)) &&
           array_reserve(self->list, 1, failure);
}

struct basket *basket_create(struct baskets *baskets, const char *origin, struct failure *failure)
{
    struct basket *basket = allocate(1, sizeof *basket, failure);
    if (basket == NULL)
        return NULL;
    *basket = (struct basket){baskets, .user_count = 1, .used_s = clock_seconds()};
    snprintf(basket->origin, sizeof basket->origin, "%s", origin);
    struct state_path path = state_path(baskets->queue, "temporary/basket-XXXXXX");
    if ((basket->descriptor = mkostemp(path.text, O_CLOEXEC)) >= 0)
        unlink(path.text);
    pthread_mutex_lock(&baskets->lock);
    const bool is_made =
        (basket->descriptor >= 0 || fail_write_errno(failure, "the server cannot keep the file")) &&
        make_place(baskets, origin, failure) && make_secret(basket->id, failure);
    if (is_made)
        baskets->list.items[baskets->list.count++] = basket;
    pthread_mutex_unlock(&baskets->lock);
    return is_made ? basket : (free_basket(basket), NULL);
}

struct basket *basket_find(struct baskets *baskets, const char *origin, const char *id,
                           struct failure *failure)
{
    struct basket *found = NULL;
    pthread_mutex_lock(&baskets->lock);
    for (size_t i = 0; i < baskets->list.count; i++) {
        struct basket **place = &baskets->list.items[i];
        if (found != NULL) {
            place[-1] = *place;
            *place = found;
        } else if (!(*place)->is_discarded && strcmp((*place)->origin, origin) == 0 &&
                   is_same_secret((*place)->id, id)) {
            found = *place;
            found->user_count++;
        }
    }
    pthread_mutex_unlock(&baskets->lock);
    if (found == NULL)
        failure_set(failure, FAILURE_JOB, "the server no longer has these files; add them again");
    return found;
}

void basket_release(struct basket *basket)
{
    struct baskets *all = basket->all;
    pthread_mutex_lock(&all->lock);
    basket->used_s = clock_seconds();
    basket->user_count--;
    free_removed_files(basket);
    sweep(all);
    pthread_mutex_unlock(&all->lock);
}

void basket_discard(struct basket *basket)
{
    pthread_mutex_lock(&basket->all->lock);
    basket->is_discarded = true;
    pthread_mutex_unlock(&basket->all->lock);
}

const char *basket_id(const struct basket *basket)
{
    return basket->id;
}

int basket_descriptor(const struct basket *basket)
{
    return basket->descriptor;
}

/* To print a file takes a copy of it. */
static bool has_room(const struct basket *basket, double size_mib, struct failure *failure)
{
    double all_mib = size_mib;
    for (size_t i = 0; i < basket->all->list.count; i++)
        all_mib += (double)basket->all->list.items[i]->held_bytes / MIB;
    if (size_mib == 0)
        return fail(failure, "the file is empty; check the program that made it");
    if (basket->held_count >= FILES_MAX || basket->files.count >= ANNOUNCED_MAX)
        return fail(failure, "a set can have %d files; print these first", FILES_MAX);
    if ((double)basket->held_bytes / MIB + size_mib > BASKET_MIB_MAX)
        return fail(failure, "a set can have %d MiB, and this file does not fit", BASKET_MIB_MAX);
    return (all_mib <= ALL_MIB_MAX &&
            store_free_mib(basket->all->queue) >= 2 * size_mib + SPARE_MIB) ||
           fail(failure, "the server has no room for the file now; try again later");
}

bool basket_announce(struct basket *basket, const char *name, uint64_t size_bytes, size_t *number,
                     struct failure *failure)
{
    pthread_mutex_lock(&basket->all->lock);
    struct basket_file file = {FILE_ANNOUNCED, basket->end_bytes, .size_bytes = size_bytes};
    text_copy_printable(file.name, sizeof file.name, name);
    *number = basket->files.count;
    const bool is_added = has_room(basket, (double)size_bytes / MIB, failure) &&
                          array_push(basket->files, file, failure);
    if (is_added) {
        basket->end_bytes += size_bytes;
        basket->held_bytes += size_bytes;
        basket->held_count++;
    }
    pthread_mutex_unlock(&basket->all->lock);
    return is_added;
}

/* False unless the file was in the first state. */
static bool change_state(struct basket *basket, size_t number, enum file_state from,
                         enum file_state to, struct basket_file *copy)
{
    pthread_mutex_lock(&basket->all->lock);
    const bool is_changed =
        number < basket->files.count && basket->files.items[number].state == from;
    if (is_changed) {
        basket->files.items[number].state = to;
        *copy = basket->files.items[number];
    }
    pthread_mutex_unlock(&basket->all->lock);
    return is_changed;
}

bool basket_receive(struct basket *basket, size_t number, const struct client *client,
                    struct failure *failure)
{
    struct basket_file file;
    if (!change_state(basket, number, FILE_ANNOUNCED, FILE_ARRIVING, &file))
        return fail_usage(failure, "the file was not announced");
    uint8_t block[BLOCK_BYTES];
    uint64_t done_bytes = 0;
    for (size_t count; (count = http_read(client, block, sizeof block)) > 0 &&
                       (done_bytes += count) <= file.size_bytes;)
        if (pwrite(basket->descriptor, block, count,
                   (off_t)(file.start_bytes + done_bytes - count)) != (ssize_t)count) {
            failure_set(failure, FAILURE_WRITE, "the server's disk is full");
            break;
        }
    const bool is_whole =
        failure->kind == FAILURE_NONE && done_bytes == file.size_bytes && http_has_all(client);
    return (change_state(basket, number, FILE_ARRIVING, is_whole ? FILE_WHOLE : FILE_REMOVED,
                         &file) &&
            is_whole) ||
           fail(failure, "the file arrived only in part");
}

void basket_remove(struct basket *basket, size_t number)
{
    struct basket_file file;
    for (enum file_state state = FILE_ANNOUNCED; state <= FILE_WHOLE; state++)
        change_state(basket, number, state, FILE_REMOVED, &file);
}

bool basket_list_parts(struct basket *basket, const char *sheets, struct fields *parts,
                       struct failure *failure)
{
    for (const char *next = sheets; *next != '\0'; next += *next == ' ') {
        char *colon;
        struct basket_file file;
        if (!change_state(basket, strtoul(next, &colon, 10), FILE_WHOLE, FILE_WHOLE, &file) ||
            *colon != ':')
            return fail_usage(failure, "the server does not have one of the files; add it again");
        struct part part = {file.start_bytes, file.size_bytes, .name = file.name};
        const size_t length = strspn(colon + 1, "0123456789,-");
        if (length == 0 || length >= sizeof part.pages || parts->count == PARTS_MAX)
            return fail_usage(failure, "the list of sheets is wrong, or has over %d parts",
                              PARTS_MAX);
        memcpy(part.pages, colon + 1, length);
        parts_add(parts, &part);
        next = colon + 1 + length;
    }
    return parts->count > 0 || fail_usage(failure, "no sheet is chosen");
}

uint32_t basket_begin_layout(struct basket *basket, atomic_bool *cancel)
{
    pthread_mutex_lock(&basket->all->lock);
    if (basket->layout_cancel != NULL)
        atomic_store(basket->layout_cancel, true);
    basket->layout_cancel = cancel;
    preview_drop(basket->preview);
    basket->preview = NULL;
    const uint32_t number = ++basket->layout_count;
    pthread_mutex_unlock(&basket->all->lock);
    return number;
}

void basket_end_layout(struct basket *basket, const atomic_bool *cancel, struct preview *preview)
{
    pthread_mutex_lock(&basket->all->lock);
    if (basket->layout_cancel == cancel) {
        basket->layout_cancel = NULL;
        basket->preview = preview_keep(preview);
        basket->used_s = clock_seconds();
    }
    pthread_mutex_unlock(&basket->all->lock);
    preview_release(preview);
}

struct preview *basket_preview(struct basket *basket, uint32_t layout_number)
{
    pthread_mutex_lock(&basket->all->lock);
    struct preview *preview =
        layout_number == basket->layout_count ? preview_keep(basket->preview) : NULL;
    pthread_mutex_unlock(&basket->all->lock);
    return preview;
}
