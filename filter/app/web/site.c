#include "filter/app/web/site.h"

#include <stdio.h>
#include <stdlib.h>

#include "filter/app/door/access.h"
#include "filter/app/web/drawings.h"
#include "filter/app/web/handlers.h"

/*
 * A page of another site can send neither type unless we first allow it, and we never do. That
 * stands in for the Origin header, which libcups does not pass on.
 */
#define FORM_TYPE "application/x-plotrip-form"
#define FILE_TYPE "application/octet-stream"

#define JSON_TYPE "application/json"

enum { FORM_BYTES_MAX = 256 * 1024 };

static const struct built_in_file {
    const char *name, *text;
} built_in_files[] = {
#include "web/files.inc"
};

enum access { FOR_ALL, FOR_ADMIN };

static const struct route {
    const char *path;
    const char *posted_type; /* NULL for GET */
    const char *answer_type; /* NULL for a JSON object, of which the handler writes the members */
    enum access access;
    visit_handler *handle;
} routes[] = {
    {"/api/state", NULL, NULL, FOR_ALL, tell_state},
    {"/api/announce", FORM_TYPE, NULL, FOR_ALL, announce_file},
    {"/api/upload", FILE_TYPE, NULL, FOR_ALL, receive_file},
    {"/api/remove", FORM_TYPE, NULL, FOR_ALL, remove_file},
    {"/api/discard", FORM_TYPE, NULL, FOR_ALL, discard_files},
    {"/api/layout", FORM_TYPE, NULL, FOR_ALL, lay_out_set},
    {"/api/picture", NULL, "image/png", FOR_ALL, draw_set},
    {"/api/print", FORM_TYPE, NULL, FOR_ALL, print_set},
    {"/api/pdf", FORM_TYPE, "application/pdf", FOR_ALL, convert_set},
    {"/api/job-picture", NULL, "image/png", FOR_ALL, draw_job},
    {"/api/job", FORM_TYPE, NULL, FOR_ALL, act_on_job},
    {"/api/settings", NULL, NULL, FOR_ADMIN, tell_settings},
    {"/api/check-printer", FORM_TYPE, NULL, FOR_ADMIN, check_printer},
    {"/api/save-printer", FORM_TYPE, NULL, FOR_ADMIN, save_printer},
    {"/api/printer", FORM_TYPE, NULL, FOR_ADMIN, act_on_printer},
    {"/api/paper", NULL, NULL, FOR_ADMIN, tell_paper},
    {"/api/log", NULL, NULL, FOR_ADMIN, tell_log},
    {"/paper.csv", NULL, "text/csv; charset=utf-8", FOR_ADMIN, tell_paper_as_csv},
};

static bool read_posted_form(struct visit *visit)
{
    char *text = allocate(FORM_BYTES_MAX + 1, 1, &visit->failure);
    if (text == NULL)
        return false;
    size_t size = 0;
    for (size_t count; size < FORM_BYTES_MAX &&
                       (count = http_read(visit->client, text + size, FORM_BYTES_MAX - size)) > 0;)
        size += count;
    form_read(text, &visit->form);
    free(text);
    return http_has_all(visit->client) || fail_usage(&visit->failure, "the request is too long");
}

/* A browser may leave the Referer out, but a page cannot forge it. */
static bool is_from_own_page(const struct visit *visit, const struct route *route)
{
    http_t *http = visit->client->http;
    const char *referer = httpGetField(http, HTTP_FIELD_REFERER);
    char own[HTTP_MAX_URI];
    snprintf(own, sizeof own, "%s://%s/", httpIsEncrypted(http) ? "https" : "http",
             httpGetField(http, HTTP_FIELD_HOST));
    return strcmp(httpGetField(http, HTTP_FIELD_CONTENT_TYPE), route->posted_type) == 0 &&
           (referer[0] == '\0' || strncasecmp(referer, own, strlen(own)) == 0) &&
           is_same_secret(fields_text(&visit->form, "token"), visit->client->form_token);
}

static bool carry_out(struct visit *visit, const struct route *route)
{
    if (route->posted_type != NULL && !is_from_own_page(visit, route)) {
        visit->refusal = HTTP_STATUS_FORBIDDEN;
        return fail(&visit->failure, "the request is not from this server's page; load that again");
    }
    if (route->posted_type != NULL && strcmp(route->posted_type, FORM_TYPE) == 0 &&
        !read_posted_form(visit))
        return false;
    text_put(&visit->out, route->answer_type == NULL ? "{" : "");
    const bool is_done = route->handle(visit);
    text_put(&visit->out, route->answer_type == NULL ? "}" : "");
    return is_done && visit->failure.kind == FAILURE_NONE;
}

/* libcups tells the client that the connection ends with any such answer. */
static bool answer_failure(const struct visit *visit)
{
    struct text_writer out = {.failure = &(struct failure){0}};
    json_open(&out, NULL, '{');
    json_text(&out, "error", visit->failure.message);
    json_close(&out, '}');
    http_answer(visit->client, visit->refusal, JSON_TYPE, out.text.items, out.text.count);
    buffer_free(&out.text);
    return false;
}

static bool serve_route(struct client *client, const struct route *route, char *query)
{
    struct visit visit = {client, client->door->queue, .refusal = HTTP_STATUS_BAD_REQUEST};
    visit.out.failure = &visit.failure;
    form_read(query, &visit.form);
    const char *type = route->answer_type != NULL ? route->answer_type : JSON_TYPE;
    const bool goes_on =
        !carry_out(&visit, route) ? answer_failure(&visit)
        : visit.file.sink != NULL
            ? http_answer_file(client, type, visit.file.descriptor, sink_size(visit.file.sink))
            : http_answer(client, HTTP_STATUS_OK, type, visit.out.text.items, visit.out.text.count);
    spool_close(&visit.file);
    buffer_free(&visit.out.text);
    fields_free(&visit.form);
    return goes_on;
}

static bool serve_icon(const struct client *client, uint32_t side_px)
{
    struct buffer png = {0};
    const bool goes_on =
        draw_icon(side_px, &png, &(struct failure){0})
            ? http_answer(client, HTTP_STATUS_OK, "image/png", png.items, png.count)
            : http_refuse(client, HTTP_STATUS_SERVER_ERROR);
    buffer_free(&png);
    return goes_on;
}

/* "/NAME/" is a printer's own address, and opens the front page with that printer chosen. */
static bool serve_file(const struct client *client, const char *path)
{
    static const struct {
        const char *path;
        uint32_t side_px;
    } icons[] = {{"/icon-48.png", 48}, {"/icon-128.png", 128}, {"/icon-512.png", 512}};
    for (size_t i = 0; i < COUNT_OF(icons); i++)
        if (strcmp(path, icons[i].path) == 0)
            return serve_icon(client, icons[i].side_px);
    const char *name = strcmp(path, "/admin") == 0     ? "admin.html"
                       : path[strlen(path) - 1] == '/' ? "index.html"
                                                       : path + 1;
    for (size_t i = 0; i < COUNT_OF(built_in_files); i++) {
        const struct built_in_file *file = &built_in_files[i];
        if (strcmp(file->name, name) == 0)
            return http_answer(client, HTTP_STATUS_OK,
                               strstr(name, ".js") != NULL    ? "text/javascript; charset=utf-8"
                               : strstr(name, ".css") != NULL ? "text/css; charset=utf-8"
                                                              : "text/html; charset=utf-8",
                               file->text, strlen(file->text));
    }
    return http_refuse(client, HTTP_STATUS_NOT_FOUND);
}

bool site_serve(struct client *client, bool is_post, const char *path, char *query)
{
    const struct route *route = NULL;
    for (size_t i = 0; i < COUNT_OF(routes); i++)
        if (strcmp(path, routes[i].path) == 0 && is_post == (routes[i].posted_type != NULL))
            route = &routes[i];
    if (path[0] != '/' || (is_post && route == NULL))
        return http_refuse(client, HTTP_STATUS_NOT_FOUND);
    const bool needs_admin =
        route != NULL ? route->access == FOR_ADMIN : strcmp(path, "/admin") == 0;
    const http_status_t access = needs_admin ? access_as_admin(client) : HTTP_STATUS_OK;
    if (access == HTTP_STATUS_UPGRADE_REQUIRED)
        return http_redirect(client, own_url(client, "https", "%s", path).text);
    if (access != HTTP_STATUS_OK)
        return http_refuse(client, access);
    return route != NULL ? serve_route(client, route, query) : serve_file(client, path);
}
