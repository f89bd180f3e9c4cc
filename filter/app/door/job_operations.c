/* The operations of IPP that take jobs, change them and tell of them. */
#include <string.h>

#include "filter/app/door/access.h"
#include "filter/app/door/describe.h"
#include "filter/app/door/drivers.h"
#include "filter/app/door/http.h"
#include "filter/app/door/ipp.h"
#include "filter/app/queue/attributes.h"
#include "filter/app/queue/hold.h"
#include "filter/app/queue/ticket.h"

enum { BLOCK_BYTES = 64 * 1024 };

static bool is_true(ipp_t *request, const char *name)
{
    return ippGetBoolean(ippFindAttribute(request, name, IPP_TAG_BOOLEAN), 0);
}

/* The readers undo gzip by themselves. */
static bool takes_document(struct call *call)
{
    const char *type = attribute_string(call->request, "document-format");
    const char *compression = attribute_string(call->request, "compression");
    if (type[0] != '\0' && !drivers_take_type(type))
        call_refuse(call, IPP_STATUS_ERROR_DOCUMENT_FORMAT_NOT_SUPPORTED,
                    "%s cannot be printed here", type);
    else if (compression[0] != '\0' && strcmp(compression, "none") != 0 &&
             strcmp(compression, "gzip") != 0)
        call_refuse(call, IPP_STATUS_ERROR_COMPRESSION_NOT_SUPPORTED,
                    "only gzip compression is supported");
    return ippGetStatusCode(call->answer) == IPP_STATUS_OK;
}

/* A queue of CUPS would send a refused job again and again, so a wrong option is refused only to a
 * client that asks for that. Other jobs are taken, and aborted with the reason. */
static bool takes_job(struct call *call, struct fields *options)
{
    struct failure failure = {0};
    struct ticket ticket;
    attributes_to_options(call->request, options);
    if (printer_has_flag(call->printer, FLAG_DISABLED))
        call_refuse(call, IPP_STATUS_ERROR_NOT_ACCEPTING_JOBS,
                    "the printer is disabled, and takes no jobs");
    else if (is_true(call->request, "ipp-attribute-fidelity") &&
             !ticket_read(&ticket, &call->printer->settings, options, &failure))
        call_fail(call, &failure);
    return ippGetStatusCode(call->answer) == IPP_STATUS_OK && takes_document(call);
}

/* The lock is let go meanwhile, so the printer and the job are found again, if they are still
 * there. */
static bool receive(struct call *call, struct upload *upload, struct failure *failure)
{
    const uint32_t printer_id = call->printer->id,
                   job_number = call->job != NULL ? call->job->number : 0;
    queue_unlock(call->queue);
    uint8_t block[BLOCK_BYTES];
    for (size_t count; (count = http_read(call->client, block, sizeof block)) > 0;)
        if (!upload_write(upload, call->queue, block, count, failure))
            break;
    const bool is_whole =
        failure->kind == FAILURE_NONE &&
        (http_has_all(call->client) || fail(failure, "the file arrived only in part")) &&
        upload_finish(upload, failure);
    queue_lock(call->queue);
    call->printer = queue_printer(call->queue, printer_id);
    call->job = call->printer != NULL ? printer_job(call->printer, job_number) : NULL;
    return call->printer != NULL ? is_whole : fail(failure, "the printer has been deleted");
}

static void tell_of_new_job(struct call *call)
{
    cupsArrayDelete(call->wanted);
    call->wanted = NULL;
    describe_job(call, call->job);
}

static void add_job(struct call *call, bool has_file)
{
    struct fields options = {0};
    struct upload upload = {0};
    struct failure failure = {0};
    const char *name = attribute_string(call->request, "job-name");
    name = name[0] != '\0' ? name : attribute_string(call->request, "document-name");
    const struct job_request request = {name[0] != '\0' ? name : "Untitled", call->user,
                                        call->client->origin, .options = &options};
    if (takes_job(call, &options) && (!has_file || receive(call, &upload, &failure)) &&
        (call->job =
             printer_add_job(call->printer, &request, has_file ? &upload : NULL, &failure)) != NULL)
        tell_of_new_job(call);
    if (failure.kind != FAILURE_NONE) {
        queue_log(call->queue, "'%s' from %s was refused: %s", request.name, call->user,
                  failure.message);
        call_fail(call, &failure);
    }
    upload_close(&upload);
    fields_free(&options);
}

void print_file(struct call *call)
{
    add_job(call, true);
}

void create_job(struct call *call)
{
    add_job(call, false);
}

void validate_job(struct call *call)
{
    struct fields options = {0};
    takes_job(call, &options);
    fields_free(&options);
}

/* A client may end a job that has its file with a request that brings nothing. */
static void refuse_further_file(struct call *call)
{
    struct upload upload = {0};
    const bool has_ended = job_has_ended(call->job) && call->job->state != JOB_COMPLETED;
    receive(call, &upload, &(struct failure){0});
    if (has_ended || call->job == NULL)
        call_refuse(call, IPP_STATUS_ERROR_NOT_POSSIBLE, "the job has ended");
    else if (upload.size_bytes > 0)
        call_refuse(call, IPP_STATUS_ERROR_MULTIPLE_JOBS_NOT_SUPPORTED, "a job can have one file");
    else
        tell_of_new_job(call);
    upload_close(&upload);
}

void send_document(struct call *call)
{
    if (ippFindAttribute(call->request, "last-document", IPP_TAG_BOOLEAN) == NULL) {
        call_refuse(call, IPP_STATUS_ERROR_BAD_REQUEST, "the request lacks last-document");
        return;
    }
    if (call->job->state != JOB_INCOMING || call->job->is_arriving) {
        refuse_further_file(call);
        return;
    }
    if (!takes_document(call))
        return;
    struct upload upload = {0};
    struct failure failure = {0};
    call->job->is_arriving = true;
    const bool is_whole = receive(call, &upload, &failure);
    if (call->job == NULL || job_has_ended(call->job)) {
        call_refuse(call, IPP_STATUS_ERROR_JOB_CANCELED, "the job has been cancelled");
    } else if (is_whole && job_take_file(call->printer, call->job, &upload, &failure)) {
        tell_of_new_job(call);
    } else {
        job_end(call->printer, call->job, JOB_ABORTED, failure.message);
        call_fail(call, &failure);
    }
    upload_close(&upload);
}

void close_job(struct call *call)
{
    if (call->job->state == JOB_INCOMING && !call->job->is_arriving)
        job_end(call->printer, call->job, JOB_ABORTED, "the job was closed with no file");
    tell_of_new_job(call);
}

void cancel_job(struct call *call)
{
    if (job_has_ended(call->job))
        call_refuse(call, IPP_STATUS_ERROR_NOT_POSSIBLE, "job %u has ended already",
                    call->job->number);
    else
        job_end(call->printer, call->job, JOB_CANCELLED, NULL);
}

void cancel_current_job(struct call *call)
{
    const struct printer *printer = call->printer;
    call->job = printer->in_hand;
    for (size_t i = 0; call->job == NULL && i < printer->jobs.count; i++)
        if (printer->jobs.items[i]->state == JOB_WAITING && !job_is_held(printer->jobs.items[i]))
            call->job = printer->jobs.items[i];
    if (call->job == NULL)
        call_refuse(call, IPP_STATUS_ERROR_NOT_FOUND, "no job is being printed");
    else if (call_may_change(call, call->job))
        cancel_job(call);
}

static bool is_listed(ipp_t *request, const struct queued_job *job)
{
    ipp_attribute_t *numbers = ippFindAttribute(request, "job-ids", IPP_TAG_INTEGER);
    return numbers == NULL || ippContainsInteger(numbers, (int)job->number);
}

void cancel_jobs(struct call *call)
{
    for (size_t i = 0; i < call->printer->jobs.count; i++) {
        struct queued_job *job = call->printer->jobs.items[i];
        if (!job_has_ended(job) && is_listed(call->request, job) &&
            (ippGetOperation(call->request) == IPP_OP_CANCEL_JOBS ||
             (access_owns(call->client, call->user, job) && strcmp(call->user, job->user) == 0)))
            job_end(call->printer, job, JOB_CANCELLED, NULL);
    }
}

void hold_job(struct call *call)
{
    struct fields options = {0};
    struct failure failure = {0};
    int64_t until_s;
    fields_set(&options, OPTION_HOLD, "indefinite");
    attributes_to_options(call->request, &options);
    if (!hold_end(fields_get(&options, OPTION_HOLD), time(NULL), &until_s, &failure) ||
        !job_hold(call->printer, call->job, until_s, call->job->is_held_as_new, &failure))
        call_fail(call, &failure);
    fields_free(&options);
}

/* What the printer holds is for the administrator to let through. */
void release_job(struct call *call)
{
    struct failure failure = {0};
    const http_status_t status = access_as_admin(call->client);
    if (call->job->is_held_as_new && status != HTTP_STATUS_OK)
        call->refusal = status;
    else if (!job_is_held(call->job))
        call_refuse(call, IPP_STATUS_ERROR_NOT_POSSIBLE, "job %u is not held", call->job->number);
    else if (!job_hold(call->printer, call->job, 0, false, &failure))
        call_fail(call, &failure);
}

void get_job_attributes(struct call *call)
{
    describe_job(call, call->job);
}

/* Those that wait come in their order, and those that have ended from the newest. */
void get_jobs(struct call *call)
{
    const char *which = attribute_string(call->request, "which-jobs");
    const bool wants_all = strcmp(which, "all") == 0, wants_ended = strcmp(which, "completed") == 0;
    if (!wants_all && !wants_ended && which[0] != '\0' && strcmp(which, "not-completed") != 0) {
        call_refuse(call, IPP_STATUS_ERROR_ATTRIBUTES_OR_VALUES, "which-jobs cannot be '%s'",
                    which);
        return;
    }
    const int limit = ippGetInteger(ippFindAttribute(call->request, "limit", IPP_TAG_INTEGER), 0);
    const size_t count = call->printer->jobs.count;
    int listed_count = 0;
    for (size_t i = 0; i < count && (limit <= 0 || listed_count < limit); i++) {
        const struct queued_job *job = call->printer->jobs.items[wants_ended ? count - 1 - i : i];
        if ((!wants_all && job_has_ended(job) != wants_ended) || !is_listed(call->request, job) ||
            (is_true(call->request, "my-jobs") && strcmp(job->user, call->user) != 0))
            continue;
        if (listed_count++ > 0)
            ippAddSeparator(call->answer);
        describe_job(call, job);
    }
}
