#include "filter/app/queue/delivery.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "filter/app/queue/link.h"
#include "filter/app/queue/parts.h"
#include "filter/app/queue/settings.h"
#include "filter/app/queue/store.h"
#include "filter/app/queue/ticket.h"
#include "raster/base/text.h"
#include "raster/job/job.h"

#define STALL_S 10.0
#define FULL_DISK_MIB 1.0

struct delivery {
    struct printer *printer;
    struct queued_job *job; /* whose name and options never change */
    struct fields settings, parts;
    struct part_sources sources;
    struct state_path temporary_folder;
    struct link link;
    struct sink *sink;
    uint32_t skipped_page_count, page_change_count;
    ARRAY_OF(uint64_t) page_ends_bytes; /* of those that this link has been given */
    size_t safe_count;                  /* of them */
    bool is_stalled;
};

void printer_note_trouble(struct printer *printer, enum printer_trouble trouble,
                          const char *message)
{
    if (trouble == printer->trouble &&
        strncmp(message, printer->trouble_message, MESSAGE_BYTES - 1) == 0)
        return;
    printer->trouble = trouble;
    printer->changed_s = time(NULL);
    text_copy_printable(printer->trouble_message, sizeof printer->trouble_message, message);
    if (trouble != TROUBLE_NONE)
        queue_log(printer->queue, "%s: %s", printer_name(printer), message);
}

static void take_warning(void *listener, int64_t offset, const char *message)
{
    const struct delivery *self = listener;
    (void)offset;
    char *all = self->job->message;
    queue_lock(self->printer->queue);
    const size_t length = strlen(all);
    const char *name = part_name_in_hand(&self->sources);
    snprintf(all + length, MESSAGE_BYTES - length, "%s%s%s%s", length > 0 ? ". " : "",
             name != NULL ? name : "", name != NULL ? ": " : "", message);
    text_make_printable(all);
    queue_unlock(self->printer->queue);
}

/* A page that is sent again counts once. */
static bool count_paper(void *listener, const struct output_page *page, struct failure *failure)
{
    const struct delivery *self = listener;
    (void)failure;
    queue_lock(self->printer->queue);
    if (page->paper.page_count >= self->job->paper.page_count)
        self->job->paper = page->paper;
    queue_unlock(self->printer->queue);
    return true;
}

static void note_rows(void *listener, uint32_t rows_done, uint32_t row_count)
{
    const struct delivery *self = listener;
    atomic_store(&self->printer->page_percent, (unsigned)(100.0 * rows_done / row_count));
}

/* A page whose end cannot be noted is only sent again. */
static void note_page(void *listener, const struct output_page *page)
{
    struct delivery *self = listener;
    struct failure ignored = {0};
    queue_lock(self->printer->queue);
    if (self->skipped_page_count + self->page_ends_bytes.count + 1 == page->number &&
        array_reserve(self->page_ends_bytes, 1, &ignored))
        self->page_ends_bytes.items[self->page_ends_bytes.count++] = sink_size(self->sink);
    self->job->sent_page_count = page->number;
    atomic_store(&self->printer->page_percent, 0);
    queue_unlock(self->printer->queue);
}

static void follow_link(void *listener, double stalled_s)
{
    struct delivery *self = listener;
    const size_t count_before = self->safe_count;
    while (self->safe_count < self->page_ends_bytes.count &&
           self->page_ends_bytes.items[self->safe_count] <= link_safe_bytes(&self->link))
        self->safe_count++;
    if (self->safe_count == count_before && self->is_stalled == (stalled_s > STALL_S))
        return;
    queue_lock(self->printer->queue);
    if (self->safe_count > count_before && !job_has_ended(self->job) &&
        self->page_change_count == self->printer->page_change_count) {
        self->job->safe_page_count = self->skipped_page_count + (uint32_t)self->safe_count;
        store_save_job(self->printer, self->job, &(struct failure){0});
    }
    if (self->is_stalled != (stalled_s > STALL_S)) {
        self->is_stalled = !self->is_stalled;
        printer_note_trouble(
            self->printer, self->is_stalled ? TROUBLE_STALLED : TROUBLE_NONE,
            self->is_stalled ? "the plotter takes no data; it may be busy, or need paper" : "");
    }
    queue_unlock(self->printer->queue);
}

static bool connect_plotter(struct delivery *self, struct failure *failure)
{
    const struct queue_setup *setup = &self->printer->queue->setup;
    const char *uri = fields_text(&self->settings, SETTING_ADDRESS);
    if (link_takes(uri) ? !link_connect(&self->link, uri, failure)
                        : (self->link.socket = setup->open_device(uri, failure)) < 0)
        return false;
    link_watch_for_silence(&self->link);
    return true;
}

/* A connection can take seconds, in which the job may be held or the printer paused. */
static bool begin_sending(struct delivery *self)
{
    struct printer *printer = self->printer;
    struct queued_job *job = self->job;
    queue_lock(printer->queue);
    const bool is_wanted = job->state == JOB_WAITING && !job_is_held(job) &&
                           fields_are_equal(&self->settings, &printer->settings);
    if (is_wanted) {
        job->state = JOB_SENDING;
        atomic_store(&printer->page_percent, 0);
        job->message[0] = '\0';
        self->page_change_count = printer->page_change_count;
        printer->changed_s = job->started_s = time(NULL);
        self->skipped_page_count = job->sent_page_count = job->safe_page_count;
        printer_note_trouble(printer, TROUBLE_NONE, "");
    }
    queue_unlock(printer->queue);
    return is_wanted;
}

static bool draw(struct delivery *self, const struct ticket *ticket, int descriptor,
                 struct failure *failure)
{
    struct context context = queue_job_context(self->printer->queue, &self->temporary_folder,
                                               &self->printer->is_interrupted);
    context.reporter =
        (struct reporter){.warn = take_warning, .progress = note_rows, .listener = self};
    self->sources = (struct part_sources){&self->parts, .descriptor = descriptor};
    if ((self->sink = sink_to_function(link_write, &self->link, failure)) == NULL)
        return false;
    const struct job_setup setup = {&ticket->options,
                                    &context,
                                    &ticket->target,
                                    parts_as_sources(&self->sources),
                                    {.sink = self->sink},
                                    .title = self->job->name,
                                    .watcher = {count_paper, note_page, .listener = self},
                                    .skipped_page_count = self->skipped_page_count};
    return job_write(&setup, NULL, failure);
}

/* A child that finds the disk full takes it for a fault of the document. */
static bool lacks_room(const struct delivery *self, const struct failure *failure)
{
    return failure->kind == FAILURE_WRITE || failure->kind == FAILURE_MEMORY ||
           store_free_mib(self->printer->queue) < FULL_DISK_MIB;
}

static enum delivery_outcome send_file(struct delivery *self, const struct ticket *ticket,
                                       int descriptor, struct failure *failure)
{
    if (!connect_plotter(self, failure))
        return DELIVERY_NO_PLOTTER;
    if (!begin_sending(self))
        return DELIVERY_PUT_BACK;
    const bool is_drawn = draw(self, ticket, descriptor, failure);
    /* What a job drew before it failed or was cancelled is ended as any other. */
    if ((self->link.sent_bytes > 0 || self->link.is_broken) && !link_finish(&self->link, failure))
        return DELIVERY_BROKEN;
    if (is_drawn)
        return DELIVERY_DONE;
    if (!lacks_room(self, failure))
        return DELIVERY_BAD_JOB;
    follow_link(self, 0);
    /* A disk gets room again, but a job may never fit into memory. */
    return self->link.sent_bytes == 0 && failure->kind != FAILURE_MEMORY ? DELIVERY_NO_ROOM
                                                                         : DELIVERY_BROKEN;
}

static enum delivery_outcome send_unlocked(struct delivery *self, struct failure *failure)
{
    const int descriptor = open(job_file_path(self->printer, self->job).text, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) {
        const bool is_gone = errno == ENOENT;
        failure_set_errno(failure, FAILURE_JOB, "cannot open the job's file");
        return is_gone ? DELIVERY_BAD_JOB : DELIVERY_NO_ROOM;
    }
    struct ticket ticket;
    const enum delivery_outcome outcome =
        ticket_read(&ticket, &self->settings, &self->job->options, failure)
            ? send_file(self, &ticket, descriptor, failure)
            : DELIVERY_BAD_JOB;
    sink_free(self->sink);
    link_close(&self->link);
    close(descriptor);
    return outcome;
}

enum delivery_outcome deliver(struct printer *printer, struct queued_job *job,
                              struct failure *failure)
{
    struct delivery self = {printer, job,
                            .temporary_folder = state_path(printer->queue, "temporary")};
    self.link = (struct link){-1, &printer->is_interrupted, &printer->is_closing, follow_link,
                              .listener = &self};
    fields_add(&self.settings, &printer->settings);
    job_list_parts(job, &self.parts);
    queue_unlock(printer->queue);
    const enum delivery_outcome outcome = send_unlocked(&self, failure);
    queue_lock(printer->queue);
    if (outcome == DELIVERY_DONE)
        job->safe_page_count = job->sent_page_count;
    if (outcome == DELIVERY_BROKEN && !job_has_ended(job))
        store_save_job(printer, job, &(struct failure){0});
    if (self.is_stalled)
        printer_note_trouble(printer, TROUBLE_NONE, "");
    fields_free(&self.settings);
    fields_free(&self.parts);
    free(self.page_ends_bytes.items);
    return outcome;
}
