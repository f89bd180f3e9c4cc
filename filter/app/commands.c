#include "filter/app/commands.h"

#include <limits.h>

#include "filter/app/door/devices.h"
#include "filter/app/door/drivers.h"
#include "filter/app/queue/attributes.h"
#include "filter/app/queue/settings.h"
#include "filter/app/server.h"
#include "raster/base/array.h"
#include "raster/base/text.h"
#include "raster/job/options.h"

enum { CONNECT_MS = 30 * 1000, BLOCK_BYTES = 64 * 1024 };

struct session {
    struct app_request *request;
    http_t *http;
    char printer_uri[HTTP_MAX_URI];
    ipp_t *answer; /* the last */
    struct failure *failure;
};

/* The service's folder is closed to other accounts, so they reach it by its port. */
static bool connect_server(struct session *self)
{
    const struct app_request *request = self->request;
    char scheme[32] = "", user[256], host[PATH_MAX], path[HTTP_MAX_URI];
    int port = request->port;
    snprintf(host, sizeof host, "%s/" APP_SOCKET, request->folder);
    if (request->uri != NULL &&
        httpSeparateURI(HTTP_URI_CODING_ALL, request->uri, scheme, sizeof scheme, user, sizeof user,
                        host, HTTP_MAX_HOST, &port, path, sizeof path) < HTTP_URI_STATUS_OK)
        return fail_usage(self->failure,
                          "-u takes a printer's address, as ipp://HOST:%d/ipp/print/NAME",
                          USUAL_PORT);
    const http_encryption_t encryption =
        strcmp(scheme, "ipps") == 0 ? HTTP_ENCRYPTION_ALWAYS : HTTP_ENCRYPTION_IF_REQUESTED;
    char whole[PATH_MAX];
    if (request->uri == NULL && request->is_folder_given && access(host, F_OK) != 0 &&
        errno == EACCES)
        return fail(self->failure,
                    "%s is closed to this account; use sudo, or name the printer with -u",
                    request->folder);
    if (request->uri != NULL || realpath(host, whole) != NULL)
        self->http = httpConnect2(request->uri != NULL ? host : whole, port, NULL, AF_UNSPEC,
                                  encryption, true, CONNECT_MS, NULL);
    if (self->http == NULL && request->uri == NULL && !request->is_folder_given)
        self->http =
            httpConnect2("localhost", port, NULL, AF_UNSPEC, encryption, true, CONNECT_MS, NULL);
    if (request->uri != NULL)
        snprintf(self->printer_uri, sizeof self->printer_uri, "%s", request->uri);
    else
        httpAssembleURIf(HTTP_URI_CODING_ALL, self->printer_uri, sizeof self->printer_uri, "ipp",
                         NULL, "localhost", port,
                         request->printer != NULL ? "/ipp/print/%s" : "/ipp/print",
                         url_name_of(request->printer != NULL ? request->printer : "").text);
    return self->http != NULL || fail(self->failure,
                                      "no server is running at %s; start one with `" APP_NAME
                                      " server`, or name its folder with -o state-directory=DIR",
                                      request->uri != NULL ? host : request->folder);
}

static ipp_t *begin(const struct session *self, ipp_op_t operation, bool is_of_printer)
{
    ipp_t *request = ippNewRequest(operation);
    ippAddString(request, IPP_TAG_OPERATION, IPP_TAG_URI,
                 is_of_printer ? "printer-uri" : "system-uri", NULL,
                 is_of_printer ? self->printer_uri : "ipp://localhost/ipp/system");
    ippAddString(request, IPP_TAG_OPERATION, IPP_TAG_NAME, "requesting-user-name", NULL,
                 cupsUser());
    return request;
}

static bool take_answer(struct session *self, ipp_t *answer)
{
    ippDelete(self->answer);
    self->answer = answer;
    if (cupsLastError() == IPP_STATUS_ERROR_NOT_AUTHENTICATED ||
        cupsLastError() == IPP_STATUS_ERROR_CUPS_AUTHENTICATION_CANCELED)
        return fail(self->failure, "only an administrator may do that; use sudo, join the group "
                                   "lpadmin, or give the password");
    if (answer == NULL && httpGetStatus(self->http) < HTTP_STATUS_BAD_REQUEST)
        return fail(self->failure,
                    "the server gave no answer; `jobs` and `options` show whether it acted");
    return (answer != NULL && cupsLastError() <= IPP_STATUS_OK_EVENTS_COMPLETE) ||
           fail(self->failure, "%s", cupsLastErrorString());
}

static bool ask(struct session *self, ipp_t *request)
{
    return take_answer(self, cupsDoRequest(self->http, request, "/ipp/print"));
}

/* Each goes as it was typed, and the server judges it. */
static void add_options(ipp_t *request, ipp_tag_t group, const struct fields *options)
{
    for (int i = 0; i < options->count; i++)
        ippAddString(request, group, IPP_TAG_TEXT, options->items[i].name, NULL,
                     options->items[i].value);
}

static bool names_printer(const struct session *self)
{
    return self->request->printer != NULL || self->request->uri != NULL ||
           fail_usage(self->failure, "%s needs a printer's name after -d", self->request->command);
}

/* ---- Printers ---- */

static bool send_settings(struct session *self, ipp_t *request)
{
    struct app_request *given = self->request;
    if (given->driver != NULL)
        fields_set(&given->options, SETTING_DRIVER, given->driver);
    if (given->address != NULL)
        fields_set(&given->options, SETTING_ADDRESS, given->address);
    add_options(request, IPP_TAG_PRINTER, &given->options);
    return ask(self, request);
}

static bool add(struct session *self)
{
    struct app_request *given = self->request;
    if (given->printer == NULL || given->driver == NULL || given->address == NULL)
        return fail_usage(self->failure, "add needs -d NAME, -m DRIVER and -v ADDRESS");
    fields_set(&given->options, SETTING_NAME, given->printer);
    return send_settings(self, begin(self, IPP_OP_CREATE_PRINTER, false));
}

static bool modify(struct session *self)
{
    return names_printer(self) &&
           send_settings(self, begin(self, IPP_OP_SET_PRINTER_ATTRIBUTES, true));
}

static bool add_if_new(const char *title, const char *uri, const char *device_id, void *session)
{
    struct session *self = session;
    if (!ask(self, begin(self, IPP_OP_GET_PRINTERS, false)))
        return true;
    for (ipp_attribute_t *each = ippFindAttribute(self->answer, "smi55357-device-uri", IPP_TAG_URI);
         each != NULL;
         each = ippFindNextAttribute(self->answer, "smi55357-device-uri", IPP_TAG_URI))
        if (ippContainsString(each, uri))
            return false;
    self->request->printer = title;
    self->request->address = uri;
    self->request->driver = driver_for_device(device_id);
    return self->request->driver != NULL && !add(self);
}

static bool add_usb_plotters(struct session *self)
{
    devices_list(PAPPL_DEVTYPE_USB, add_if_new, self);
    return self->failure->kind == FAILURE_NONE;
}

static bool choose_default(struct session *self)
{
    const bool is_question = self->request->printer == NULL && self->request->uri == NULL;
    if (!ask(self,
             begin(self, is_question ? IPP_OP_CUPS_GET_DEFAULT : IPP_OP_GET_PRINTER_ATTRIBUTES,
                   !is_question)))
        return false;
    if (is_question)
        return puts(attribute_string(self->answer, "printer-name")), true;
    ipp_t *request = begin(self, IPP_OP_SET_SYSTEM_ATTRIBUTES, false);
    ippAddInteger(request, IPP_TAG_SYSTEM, IPP_TAG_INTEGER, "system-default-printer-id",
                  ippGetInteger(ippFindAttribute(self->answer, "printer-id", IPP_TAG_INTEGER), 0));
    return ask(self, request);
}

struct printable {
    char text[IPP_MAX_TEXT];
};

/* The server may be a stranger's, and a terminal obeys what it is sent. */
static struct printable text_of(ipp_attribute_t *attribute)
{
    struct printable result = {""};
    if (ippGetString(attribute, 0, NULL) != NULL)
        snprintf(result.text, sizeof result.text, "%s", ippGetString(attribute, 0, NULL));
    else if (attribute != NULL)
        ippAttributeString(attribute, result.text, sizeof result.text);
    text_make_printable(result.text);
    return result;
}

/* Prints these attributes of each printer or job of the answer, each after its separator. */
static void print_groups(ipp_t *answer, const char *const (*columns)[2], size_t count)
{
    struct printable values[8] = {{""}};
    for (ipp_attribute_t *each = ippFirstAttribute(answer);; each = ippNextAttribute(answer)) {
        for (size_t i = 0; ippGetName(each) != NULL && i < count; i++)
            if (strcmp(ippGetName(each), columns[i][1]) == 0)
                values[i] = text_of(each);
        if (ippGetName(each) == NULL && values[0].text[0] != '\0') {
            for (size_t i = 0; i < count; i++)
                printf("%s%s", values[i].text[0] != '\0' ? columns[i][0] : "", values[i].text);
            putchar('\n');
            memset(values, 0, sizeof values);
        }
        if (each == NULL)
            return;
    }
}

static bool list_printers(struct session *self)
{
    static const char *const columns[][2] = {{"", "printer-name"}};
    return ask(self, begin(self, IPP_OP_GET_PRINTERS, false)) &&
           (print_groups(self->answer, columns, COUNT_OF(columns)), true);
}

static bool show_status(struct session *self)
{
    static const char *const columns[][2] = {{"", "printer-name"},
                                             {": ", "printer-state"},
                                             {", jobs waiting: ", "queued-job-count"},
                                             {", raw port: ", "raw-port"},
                                             {"; ", "printer-state-message"}};
    const bool is_of_one = self->request->printer != NULL || self->request->uri != NULL;
    if (!ask(self, begin(self, is_of_one ? IPP_OP_GET_PRINTER_ATTRIBUTES : IPP_OP_GET_PRINTERS,
                         is_of_one)))
        return false;
    if (!is_of_one)
        puts("The server is running.");
    print_groups(self->answer, columns, COUNT_OF(columns));
    return true;
}

static bool show_options(struct session *self)
{
    static const char *const others[][2] = {{SETTING_DRIVER, "smi55357-driver"},
                                            {SETTING_ADDRESS, "smi55357-device-uri"},
                                            {SETTING_MEDIA_TYPE, "media-col-ready/media-type"}};
    if (!ask(self, begin(self, IPP_OP_GET_PRINTER_ATTRIBUTES, true)))
        return false;
    for (const struct setting *setting = known_settings; setting->name != NULL; setting++) {
        char name[IPP_MAX_NAME];
        snprintf(name, sizeof name, "%s%s", setting->name,
                 setting->kind == OF_PRINTER ? "" : "-default");
        for (size_t i = 0; i < COUNT_OF(others); i++)
            if (strcmp(setting->name, others[i][0]) == 0)
                snprintf(name, sizeof name, "%s", others[i][1]);
        ipp_attribute_t *value = ippFindAttribute(self->answer, name, IPP_TAG_ZERO);
        printf("%s=%s", setting->name,
               ippGetValueTag(value) >= IPP_TAG_INTEGER ? text_of(value).text : "");
        for (size_t i = 0; setting->choices[i] != NULL; i++)
            printf("%s%s%s", i == 0 ? "  (" : ", ", setting->choices[i],
                   setting->choices[i + 1] == NULL ? ")" : "");
        putchar('\n');
    }
    for (size_t i = 0; i < library_options.count; i++) {
        const char *option = library_options.rows[i].name;
        char name[IPP_MAX_NAME];
        snprintf(name, sizeof name, "%s-default", option);
        ipp_attribute_t *value = ippFindAttribute(self->answer, name, IPP_TAG_TEXT);
        if (value != NULL && setting_named(option) == NULL)
            printf("%s=%s\n", option, text_of(value).text);
    }
    ipp_attribute_t *sizes = ippFindAttribute(self->answer, "media-supported", IPP_TAG_ZERO);
    puts("\nPaper:");
    for (int i = 0; i < ippGetCount(sizes); i++)
        printf("  %s\n", ippGetString(sizes, i, NULL));
    return true;
}

/* ---- Jobs ---- */

static bool list_jobs(struct session *self)
{
    static const char *const columns[][2] = {{"", "job-id"},
                                             {" ", "job-state"},
                                             {" ", "job-originating-user-name"},
                                             {" ", "job-name"},
                                             {": ", "job-state-message"}};
    ipp_t *request = begin(self, IPP_OP_GET_JOBS, true);
    ippAddString(request, IPP_TAG_OPERATION, IPP_TAG_KEYWORD, "which-jobs", NULL, "all");
    ippAddString(request, IPP_TAG_OPERATION, IPP_TAG_KEYWORD, "requested-attributes", NULL, "all");
    return ask(self, request) && (print_groups(self->answer, columns, COUNT_OF(columns)), true);
}

static bool ask_of_job(struct session *self, ipp_op_t operation)
{
    const char *job = self->request->job != NULL ? self->request->job : "";
    /* `submit` prints it as NAME-NUMBER. */
    const char *digits = strrchr(job, '-') != NULL ? strrchr(job, '-') + 1 : job;
    if (digits[0] == '\0' || digits[strspn(digits, "0123456789")] != '\0' || strlen(digits) > 9)
        return fail_usage(self->failure, "%s needs a job's number after -j",
                          self->request->command);
    char name[PRINTER_NAME_BYTES];
    snprintf(name, sizeof name, "%.*s", (int)(digits - job), job);
    if (digits != job)
        name[strlen(name) - 1] = '\0';
    if (digits != job &&
        (self->request->printer == NULL ||
         strcasecmp(url_name_of(name).text, url_name_of(self->request->printer).text) != 0))
        return fail_usage(self->failure, "for the job %s, give -d %s -j %s", job, name, digits);
    ipp_t *request = begin(self, operation, true);
    ippAddInteger(request, IPP_TAG_OPERATION, IPP_TAG_INTEGER, "job-id",
                  (int)strtol(digits, NULL, 10));
    add_options(request, IPP_TAG_OPERATION, &self->request->options);
    return ask(self, request);
}

static bool cancel(struct session *self)
{
    /* Only an administrator is told the plotter's address. */
    if (self->request->is_for_all)
        return ask(self, begin(self, IPP_OP_GET_PRINTER_ATTRIBUTES, true)) &&
               ask(self, begin(self,
                               attribute_string(self->answer, "smi55357-device-uri")[0] != '\0'
                                   ? IPP_OP_CANCEL_JOBS
                                   : IPP_OP_CANCEL_MY_JOBS,
                               true));
    return self->request->job != NULL ? ask_of_job(self, IPP_OP_CANCEL_JOB)
                                      : ask(self, begin(self, IPP_OP_CANCEL_CURRENT_JOB, true));
}

static bool hold(struct session *self)
{
    return ask_of_job(self, IPP_OP_HOLD_JOB);
}

static bool release(struct session *self)
{
    return ask_of_job(self, IPP_OP_RELEASE_JOB);
}

/* If the file cannot be read to its end, the request is left unfinished, and so is never printed.
 */
static bool send_file(struct session *self, int descriptor, const char *path, const char *name)
{
    ipp_t *request = begin(self, IPP_OP_PRINT_JOB, true);
    ippAddString(request, IPP_TAG_OPERATION, IPP_TAG_NAME, "job-name", NULL,
                 self->request->title != NULL ? self->request->title : name);
    ippAddBoolean(request, IPP_TAG_OPERATION, "ipp-attribute-fidelity", true);
    add_options(request, IPP_TAG_JOB, &self->request->options);
    http_status_t status = cupsSendRequest(self->http, request, "/ipp/print", CUPS_LENGTH_VARIABLE);
    ippDelete(request);
    char block[BLOCK_BYTES];
    for (ssize_t count;
         status == HTTP_STATUS_CONTINUE && (count = read(descriptor, block, sizeof block)) != 0;) {
        if (count < 0)
            return fail_errno(self->failure, "cannot read %s", path);
        status = cupsWriteRequestData(self->http, block, (size_t)count);
    }
    return take_answer(self, cupsGetResponse(self->http, "/ipp/print"));
}

static bool submit_file(struct session *self, const char *path)
{
    const bool is_standard = strcmp(path, "-") == 0;
    const int descriptor = is_standard ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return fail_errno(self->failure, "cannot read %s", path);
    const bool is_sent =
        send_file(self, descriptor, path, is_standard ? "(stdin)" : basename(path));
    close(descriptor);
    if (!is_sent)
        return false;
    if (self->request->uri == NULL)
        printf("%s-", self->request->printer != NULL
                          ? self->request->printer
                          : basename(attribute_string(self->answer, "job-printer-uri")));
    printf("%d\n", ippGetInteger(ippFindAttribute(self->answer, "job-id", IPP_TAG_INTEGER), 0));
    return true;
}

static bool submit(struct session *self)
{
    struct app_request *given = self->request;
    fields_set(&given->options, "document-format", NULL);
    for (int i = 0; i < given->options.count; i++)
        if (!is_option_of_jobs(given->options.items[i].name))
            return fail_usage(self->failure, "a job has no option '%s'",
                              given->options.items[i].name);
    if (given->file_count == 0)
        return !isatty(STDIN_FILENO) ? submit_file(self, "-")
                                     : fail_usage(self->failure, "name a file to print");
    for (size_t i = 0; i < given->file_count; i++)
        if (strcmp(given->files[i], "-") != 0 && access(given->files[i], R_OK) != 0)
            return fail_errno(self->failure, "cannot read %s", given->files[i]);
    for (size_t i = 0; i < given->file_count; i++)
        if (!submit_file(self, given->files[i]))
            return false;
    return true;
}

static bool shut_server_down(struct session *self)
{
    return ask(self, begin(self, IPP_OP_SHUTDOWN_ALL_PRINTERS, false));
}

/* One with no function is just its operation, on the printer that -d names. */
static const struct client_command {
    const char *word;
    bool (*run)(struct session *self);
    ipp_op_t operation;
} commands[] = {{"add", add, 0},
                {"autoadd", add_usb_plotters, 0},
                {"modify", modify, 0},
                {"default", choose_default, 0},
                {"delete", NULL, IPP_OP_DELETE_PRINTER},
                {"pause", NULL, IPP_OP_PAUSE_PRINTER},
                {"resume", NULL, IPP_OP_RESUME_PRINTER},
                {"disable", NULL, IPP_OP_DISABLE_PRINTER},
                {"enable", NULL, IPP_OP_ENABLE_PRINTER},
                {"printers", list_printers, 0},
                {"status", show_status, 0},
                {"options", show_options, 0},
                {"jobs", list_jobs, 0},
                {"submit", submit, 0},
                {"cancel", cancel, 0},
                {"hold", hold, 0},
                {"release", release, 0},
                {"shutdown", shut_server_down, 0}};

static const struct client_command *command_named(const char *word)
{
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        if (strcmp(commands[i].word, word) == 0)
            return &commands[i];
    return NULL;
}

bool is_client_command(const char *word)
{
    return command_named(word) != NULL;
}

bool run_client_command(struct app_request *request, struct failure *failure)
{
    const struct client_command *command = command_named(request->command);
    struct session self = {request, .failure = failure};
    const bool is_done =
        connect_server(&self) &&
        (command->run != NULL
             ? command->run(&self)
             : names_printer(&self) && ask(&self, begin(&self, command->operation, true)));
    ippDelete(self.answer);
    httpClose(self.http);
    return is_done;
}
