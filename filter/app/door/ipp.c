/* Checks a request, finds what it is about, and hands it to its operation. */
#include "filter/app/door/ipp.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "filter/app/door/access.h"
#include "filter/app/door/http.h"
#include "filter/app/queue/attributes.h"
#include "raster/base/text.h"

#define PRINTERS_PATH "/ipp/print"

enum { ATTRIBUTES_BYTES_MAX = 1024 * 1024 };

enum subject { OF_SYSTEM, OF_A_PRINTER, OF_A_JOB };
enum rights { FOR_ALL, FOR_OWNER, FOR_ADMIN };

static const struct operation {
    ipp_op_t code;
    enum subject subject;
    enum rights rights;
    ipp_operation *run;
} operations[] = {
    {IPP_OP_PRINT_JOB, OF_A_PRINTER, FOR_ALL, print_file},
    {IPP_OP_VALIDATE_JOB, OF_A_PRINTER, FOR_ALL, validate_job},
    {IPP_OP_CREATE_JOB, OF_A_PRINTER, FOR_ALL, create_job},
    {IPP_OP_SEND_DOCUMENT, OF_A_JOB, FOR_OWNER, send_document},
    {IPP_OP_CLOSE_JOB, OF_A_JOB, FOR_OWNER, close_job},
    {IPP_OP_CANCEL_JOB, OF_A_JOB, FOR_OWNER, cancel_job},
    {IPP_OP_HOLD_JOB, OF_A_JOB, FOR_OWNER, hold_job},
    {IPP_OP_RELEASE_JOB, OF_A_JOB, FOR_OWNER, release_job},
    {IPP_OP_GET_JOB_ATTRIBUTES, OF_A_JOB, FOR_ALL, get_job_attributes},
    {IPP_OP_GET_JOBS, OF_A_PRINTER, FOR_ALL, get_jobs},
    {IPP_OP_CANCEL_CURRENT_JOB, OF_A_PRINTER, FOR_ALL, cancel_current_job},
    {IPP_OP_CANCEL_MY_JOBS, OF_A_PRINTER, FOR_ALL, cancel_jobs},
    {IPP_OP_CANCEL_JOBS, OF_A_PRINTER, FOR_ADMIN, cancel_jobs},
    {IPP_OP_GET_PRINTER_ATTRIBUTES, OF_A_PRINTER, FOR_ALL, get_printer_attributes},
    {IPP_OP_GET_PRINTER_SUPPORTED_VALUES, OF_A_PRINTER, FOR_ALL, get_printer_attributes},
    {IPP_OP_IDENTIFY_PRINTER, OF_A_PRINTER, FOR_ALL, identify_printer},
    {IPP_OP_SET_PRINTER_ATTRIBUTES, OF_A_PRINTER, FOR_ADMIN, set_printer_attributes},
    {IPP_OP_PAUSE_PRINTER, OF_A_PRINTER, FOR_ADMIN, switch_printer},
    {IPP_OP_PAUSE_PRINTER_AFTER_CURRENT_JOB, OF_A_PRINTER, FOR_ADMIN, switch_printer},
    {IPP_OP_RESUME_PRINTER, OF_A_PRINTER, FOR_ADMIN, switch_printer},
    {IPP_OP_DISABLE_PRINTER, OF_A_PRINTER, FOR_ADMIN, switch_printer},
    {IPP_OP_ENABLE_PRINTER, OF_A_PRINTER, FOR_ADMIN, switch_printer},
    {IPP_OP_HOLD_NEW_JOBS, OF_A_PRINTER, FOR_ADMIN, switch_printer},
    {IPP_OP_RELEASE_HELD_NEW_JOBS, OF_A_PRINTER, FOR_ADMIN, switch_printer},
    {IPP_OP_DELETE_PRINTER, OF_A_PRINTER, FOR_ADMIN, delete_printer},
    {IPP_OP_CREATE_PRINTER, OF_SYSTEM, FOR_ADMIN, create_printer},
    {IPP_OP_GET_PRINTERS, OF_SYSTEM, FOR_ALL, get_printers},
    {IPP_OP_CUPS_GET_PRINTERS, OF_SYSTEM, FOR_ALL, get_printers},
    {IPP_OP_CUPS_GET_DEFAULT, OF_SYSTEM, FOR_ALL, get_default_printer},
    {IPP_OP_GET_SYSTEM_ATTRIBUTES, OF_SYSTEM, FOR_ALL, get_system_attributes},
    {IPP_OP_SET_SYSTEM_ATTRIBUTES, OF_SYSTEM, FOR_ADMIN, set_system_attributes},
    {IPP_OP_SHUTDOWN_ALL_PRINTERS, OF_SYSTEM, FOR_ADMIN, shut_down},
};

void list_operations(ipp_t *attributes)
{
    int codes[COUNT_OF(operations)], count = 0;
    for (size_t i = 0; i < COUNT_OF(operations); i++)
        if (operations[i].subject != OF_SYSTEM)
            codes[count++] = (int)operations[i].code;
    ippAddIntegers(attributes, IPP_TAG_PRINTER, IPP_TAG_ENUM, "operations-supported", count, codes);
}

void call_refuse(struct call *call, ipp_status_t status, const char *format, ...)
{
    char message[MESSAGE_BYTES];
    va_list values;
    va_start(values, format);
    vsnprintf(message, sizeof message, format, values);
    va_end(values);
    text_make_printable(message);
    ippSetStatusCode(call->answer, status);
    ippAddString(call->answer, IPP_TAG_OPERATION, IPP_TAG_TEXT, "status-message", NULL, message);
}

void call_fail(struct call *call, const struct failure *failure)
{
    call_refuse(call,
                failure->kind == FAILURE_USAGE   ? IPP_STATUS_ERROR_ATTRIBUTES_OR_VALUES
                : failure->kind == FAILURE_LIMIT ? IPP_STATUS_ERROR_REQUEST_ENTITY
                : failure->kind == FAILURE_JOB   ? IPP_STATUS_ERROR_NOT_POSSIBLE
                                                 : IPP_STATUS_ERROR_BUSY,
                "%s", failure->message);
}

static bool is_admin(struct call *call)
{
    const http_status_t status = access_as_admin(call->client);
    call->refusal = status == HTTP_STATUS_OK ? 0 : status;
    return status == HTTP_STATUS_OK;
}

bool call_may_change(struct call *call, const struct queued_job *job)
{
    return access_owns(call->client, call->user, job) || is_admin(call);
}

bool call_wants(const struct call *call, const char *name)
{
    return call->wanted == NULL || cupsArrayFind(call->wanted, (void *)name) != NULL;
}

static bool is_well_formed(ipp_t *request)
{
    static const char *const first_names[] = {"attributes-charset", "attributes-natural-language"};
    ipp_attribute_t *attribute = ippFirstAttribute(request);
    for (size_t i = 0; i < COUNT_OF(first_names); i++, attribute = ippNextAttribute(request))
        if (ippGetName(attribute) == NULL || strcmp(ippGetName(attribute), first_names[i]) != 0)
            return false;
    return ippGetRequestId(request) > 0;
}

static uint32_t number_in(ipp_t *request, const char *name)
{
    return (uint32_t)ippGetInteger(ippFindAttribute(request, name, IPP_TAG_INTEGER), 0);
}

/* The path is /ipp/print/NAME, with /NUMBER for a job. With no name it is the default printer's. */
static struct printer *printer_at(const struct queue *queue, const char *uri, bool is_of_job,
                                  uint32_t *job_number)
{
    char scheme[32], user[256], host[HTTP_MAX_HOST], path[HTTP_MAX_URI] = "";
    if (httpSeparateURI(HTTP_URI_CODING_ALL, uri, scheme, sizeof scheme, user, sizeof user, host,
                        sizeof host, &(int){0}, path, sizeof path) < HTTP_URI_STATUS_OK)
        return NULL;
    char *last_slash = strrchr(path, '/');
    if (is_of_job && last_slash != NULL) {
        *job_number = (uint32_t)strtoul(last_slash + 1, NULL, 10);
        *last_slash = '\0';
    }
    if (strcmp(path, "/") == 0 || strcmp(path, PRINTERS_PATH) == 0)
        return queue_printer(queue, queue->default_printer_id);
    return strncmp(path, PRINTERS_PATH "/", sizeof PRINTERS_PATH) == 0
               ? queue_printer_named(queue, path + sizeof PRINTERS_PATH)
               : NULL;
}

static bool find_subject(struct call *call, enum subject subject)
{
    const char *printer_uri = attribute_string(call->request, "printer-uri");
    const char *uri =
        printer_uri[0] != '\0' ? printer_uri : attribute_string(call->request, "job-uri");
    const uint32_t printer_id = number_in(call->request, "printer-id");
    uint32_t job_number = number_in(call->request, "job-id");
    if (subject == OF_SYSTEM)
        return true;
    if (uri[0] == '\0' && printer_id == 0)
        return call_refuse(call, IPP_STATUS_ERROR_BAD_REQUEST, "the request names no printer"),
               false;
    call->printer = uri[0] != '\0' ? printer_at(call->queue, uri, uri != printer_uri, &job_number)
                                   : queue_printer(call->queue, printer_id);
    if (call->printer == NULL)
        return call_refuse(call, IPP_STATUS_ERROR_NOT_FOUND,
                           "there is no such printer; `printers` lists them"),
               false;
    call->job = printer_job(call->printer, job_number);
    if (subject == OF_A_JOB && call->job == NULL)
        return call_refuse(call, IPP_STATUS_ERROR_NOT_FOUND, "%s has no job %u",
                           printer_name(call->printer), job_number),
               false;
    return true;
}

static void dispatch(struct call *call)
{
    const struct operation *operation = operations, *end = operations + COUNT_OF(operations);
    while (operation < end && operation->code != ippGetOperation(call->request))
        operation++;
    const int version = ippGetVersion(call->request, NULL);
    if (version < 1 || version > 2)
        call_refuse(call, IPP_STATUS_ERROR_VERSION_NOT_SUPPORTED, "IPP version %d is not supported",
                    version);
    else if (!is_well_formed(call->request))
        call_refuse(call, IPP_STATUS_ERROR_BAD_REQUEST,
                    "the request lacks its number, character set or language");
    else if (operation == end)
        call_refuse(call, IPP_STATUS_ERROR_OPERATION_NOT_SUPPORTED, "%s is not offered",
                    ippOpString(ippGetOperation(call->request)));
    else if ((operation->rights != FOR_ADMIN || is_admin(call)) &&
             find_subject(call, operation->subject) &&
             (operation->rights != FOR_OWNER || call_may_change(call, call->job)))
        operation->run(call);
}

struct attribute_input {
    const struct client *client;
    size_t size;
};

static ssize_t read_attributes(void *argument, ipp_uchar_t *bytes, size_t size)
{
    struct attribute_input *input = argument;
    size_t done = 0;
    for (size_t count;
         done < size && (count = http_read(input->client, bytes + done, size - done)) > 0;)
        done += count;
    input->size += done;
    return input->size <= ATTRIBUTES_BYTES_MAX ? (ssize_t)done : -1;
}

bool ipp_serve(struct client *client)
{
    struct call call = {client, client->door->queue, .request = ippNew(),
                        .refusal = HTTP_STATUS_BAD_REQUEST};
    if (ippReadIO(&(struct attribute_input){client, 0}, read_attributes, true, NULL,
                  call.request) == IPP_STATE_DATA) {
        call.refusal = 0;
        call.answer = ippNewResponse(call.request);
        call.wanted = ippCreateRequestedArray(call.request);
        call.user = attribute_string(call.request, "requesting-user-name");
        call.user = call.user[0] != '\0' ? call.user : "anonymous";
        queue_lock(call.queue);
        dispatch(&call);
        queue_unlock(call.queue);
    }
    if (call.has_changed_printers)
        door_follow_printers(client->door);
    const bool goes_on = call.refusal != 0 ? http_refuse(client, call.refusal)
                                           : http_answer_ipp(client, call.answer);
    cupsArrayDelete(call.wanted);
    ippDelete(call.request);
    ippDelete(call.answer);
    return goes_on;
}
