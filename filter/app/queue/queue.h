/*
 * The printers and their jobs. Each change is on disk before it is reported, and each printer has a
 * thread that sends its jobs one at a time, oldest first.
 *
 * One lock guards it all. Hold it to read these structures and to call these functions, but for
 * queue_open(), queue_close() and those of an upload.
 */
#ifndef FILTER_APP_QUEUE_QUEUE_H
#define FILTER_APP_QUEUE_QUEUE_H

#include <limits.h>
#include <pthread.h>
#include <time.h>

#include "filter/app/queue/fields.h"
#include "raster/base/array.h"
#include "raster/base/context.h"
#include "raster/layout/paper_use.h"

enum { NAME_BYTES = 256, HISTORY_JOBS_MAX = 100, WAITING_JOBS_MAX = 10000 };

/* A job that was announced is given up if its file does not begin to come within this time. */
enum { INCOMING_SECONDS_MAX = 300 };

/* A job's file stays so long after its end, to be printed again, while the disk has room to spare.
 */
enum { KEPT_SECONDS_MAX = 24 * 60 * 60 };
#define KEPT_WHILE_FREE_MIB 2048

#define HELD_FOR_EVER INT64_MAX

enum job_state {
    JOB_INCOMING,
    JOB_WAITING,
    JOB_SENDING,
    JOB_COMPLETED,
    JOB_CANCELLED,
    JOB_ABORTED
};

/* What laying a job out has shown, before it is sent. It is not stored. */
struct survey {
    uint32_t stamp; /* its printer's page_change_count plus one; 0 if there has been none */
    struct paper_use paper;
    char warning[MESSAGE_BYTES / 4]; /* the first; or empty */
    struct buffer png;               /* of its first page; may be empty */
};

struct queued_job {
    uint32_t number;
    enum job_state state;
    char name[NAME_BYTES], user[NAME_BYTES]; /* printable, and the client's word */
    char origin[NAME_BYTES];                 /* the account or the address that it came from */
    struct fields options;
    struct fields parts; /* of parts.h; none if its file is just one */
    int64_t created_us, started_s, ended_s, held_until_s;
    uint64_t size_bytes;
    uint32_t sent_page_count;
    uint32_t safe_page_count; /* that the plotter is known to have, and that are not sent again */
    struct paper_use paper;   /* that its plotter has been sent, each page once */
    struct survey survey;
    bool has_kept_file;  /* though it has ended */
    bool is_arriving;    /* while it is incoming */
    bool is_held_as_new; /* by its printer, whatever its own hold */
    char message[MESSAGE_BYTES];
};

/* These are kept among a printer's settings. */
#define FLAG_PAUSED "paused"
#define FLAG_DISABLED "disabled"
#define FLAG_HOLDS_NEW_JOBS "holds-new-jobs"

enum printer_trouble {
    TROUBLE_NONE,
    TROUBLE_OFF,     /* no connection can be made; it is tried again and again */
    TROUBLE_STALLED, /* the plotter takes nothing */
    TROUBLE_NO_ROOM, /* on the server's disk or in its memory */
    TROUBLE_GAVE_UP  /* until the printer is resumed */
};

struct printer {
    struct queue *queue;
    uint32_t id, last_job_number;
    struct fields settings;
    ARRAY_OF(struct queued_job *) jobs; /* by number */
    struct queued_job *in_hand;         /* the sender's, even before it has a connection; or NULL */
    enum printer_trouble trouble;
    char trouble_message[MESSAGE_BYTES];
    int64_t changed_s, configured_s;

    pthread_t sender;
    bool has_sender;
    atomic_bool is_interrupted, is_closing;
    atomic_uint page_percent;   /* of the page in hand, that has been sent */
    uint32_t break_count;       /* of connections since a job or a page last got through */
    uint32_t page_change_count; /* of changes to the settings that make other pages */
    double next_try_s;
};

struct queue_setup {
    const char *folder;
    struct context context; /* that each job starts from */
    /* For an address that is no socket://: a connected stream socket, or -1. */
    int (*open_device)(const char *uri, struct failure *failure);
    void (*log)(void *listener, const char *line);
    void *listener;
    double retry_s; /* before a plotter is tried again */
};

struct queue {
    struct queue_setup setup;
    pthread_mutex_t lock;
    pthread_cond_t change;
    int folder_lock;
    ARRAY_OF(struct printer *) printers; /* by id */
    uint32_t last_printer_id, default_printer_id;
};

/* Reads the folder, which may be empty or of release 1.1.0, and starts to send. */
struct queue *queue_open(const struct queue_setup *setup, struct failure *failure);

/* A job in hand is broken off, and stays waiting. Takes NULL. */
void queue_close(struct queue *queue);

void queue_lock(struct queue *queue);
void queue_unlock(struct queue *queue);
void queue_log(const struct queue *queue, const char *format, ...) PRINTF_LIKE(2);

/* ---- Printers. Their settings are those of settings.h. ---- */

/* NULL if there is none. */
struct printer *queue_printer(const struct queue *queue, uint32_t id);
struct printer *queue_printer_named(const struct queue *queue, const char *name);

struct printer *queue_add_printer(struct queue *queue, const struct fields *settings,
                                  struct failure *failure);
bool queue_set_default(struct queue *queue, const struct printer *printer, struct failure *failure);

/* Makes all the changes or none. An empty value brings back the default. */
bool printer_configure(struct printer *printer, const struct fields *changes,
                       struct failure *failure);

/* The same, but it only tells whether they would be taken. */
bool printer_check_changes(const struct printer *printer, const struct fields *changes,
                           struct failure *failure);

bool printer_has_flag(const struct printer *printer, const char *flag);
bool printer_set_flag(struct printer *printer, const char *flag, bool is_set,
                      struct failure *failure);

/* With its jobs. The lock is let go for a while. */
bool printer_delete(struct printer *printer, struct failure *failure);

const char *printer_name(const struct printer *printer);

/* ---- Jobs ---- */

/* A file on its way in. Start from {0}. */
struct upload {
    char path[PATH_MAX];
    int descriptor;
    uint64_t size_bytes;
};

bool upload_write(struct upload *upload, const struct queue *queue, const void *bytes, size_t size,
                  struct failure *failure);
bool upload_finish(struct upload *upload, struct failure *failure);

/* Removes the file, unless a job has taken it. */
void upload_close(struct upload *upload);

struct job_request {
    const char *name, *user, *origin;
    const struct fields *options;
    const struct fields *parts; /* or NULL */
};

/* With no upload the job is incoming, until job_take_file(). */
struct queued_job *printer_add_job(struct printer *printer, const struct job_request *request,
                                   struct upload *upload, struct failure *failure);
bool job_take_file(struct printer *printer, struct queued_job *job, struct upload *upload,
                   struct failure *failure);

/* A new job of the same file, options and parts. */
struct queued_job *job_print_again(struct printer *printer, const struct queued_job *job,
                                   const char *user, const char *origin, struct failure *failure);

/* Adds its parts, or one for the whole of its file. */
void job_list_parts(const struct queued_job *job, struct fields *parts);

/* NULL if there is none. */
struct queued_job *printer_job(const struct printer *printer, uint32_t number);

/* Sets both kinds of hold; 0 and false release it. */
bool job_hold(struct printer *printer, struct queued_job *job, int64_t until_s, bool as_new,
              struct failure *failure);

/* It works on a full disk too. `message` may be NULL. The job stays, among the history. */
void job_end(struct printer *printer, struct queued_job *job, enum job_state state,
             const char *message);

/* Frees the oldest jobs that have ended, past HISTORY_JOBS_MAX, and the files that are kept no
 * longer. */
void printer_forget_old_jobs(struct printer *printer);

static inline bool job_has_ended(const struct queued_job *job)
{
    return job->state >= JOB_COMPLETED;
}

static inline bool job_is_held(const struct queued_job *job)
{
    return job->state <= JOB_WAITING && (job->is_held_as_new || job->held_until_s > time(NULL));
}

#endif
