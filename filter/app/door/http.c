#include "filter/app/door/http.h"

#include <arpa/inet.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "filter/app/door/ipp.h"

#define SILENCE_MAX_S 300.0
#define IPP_TYPE "application/ipp"

enum { IDLE_MAX_MS = 30 * 1000, TLS_FIRST_BYTE = 0x16, BLOCK_BYTES = 64 * 1024 };

struct own_url own_url(const struct client *client, const char *scheme, const char *format, ...)
{
    struct own_url url;
    char path[HTTP_MAX_URI];
    va_list values;
    va_start(values, format);
    vsnprintf(path, sizeof path, format, values);
    va_end(values);
    httpAssembleURI(HTTP_URI_CODING_ALL, url.text, sizeof url.text, scheme, NULL, client->host,
                    client->port, path);
    return url;
}

size_t http_read(const struct client *client, void *bytes, size_t size)
{
    if (httpGetState(client->http) != HTTP_STATE_POST_RECV || httpError(client->http) != 0)
        return 0;
    const ssize_t count = httpRead2(client->http, bytes, size);
    return count > 0 ? (size_t)count : 0;
}

/* Between two chunks libcups takes a lost connection for the end, but notes the error. */
bool http_has_all(const struct client *client)
{
    return httpGetState(client->http) != HTTP_STATE_POST_RECV && httpError(client->http) == 0;
}

static bool begin_answer(const struct client *client)
{
    for (uint8_t rest[16 * 1024]; http_read(client, rest, sizeof rest) > 0;)
        continue;
    httpClearFields(client->http);
    httpSetField(client->http, HTTP_FIELD_SERVER, "Plotrip/" PLOTRIP_VERSION " IPP/2.0");
    return http_has_all(client);
}

static bool send_answer(const struct client *client, http_status_t status, const char *type,
                        const void *bytes, size_t size)
{
    const bool is_head = httpGetState(client->http) == HTTP_STATE_HEAD;
    httpSetField(client->http, HTTP_FIELD_CONTENT_TYPE, type);
    httpSetLength(client->http, size);
    if (httpWriteResponse(client->http, status) != 0)
        return false;
    return !is_head && httpWrite2(client->http, bytes, size) == (ssize_t)size &&
           httpFlushWrite(client->http) >= 0;
}

bool http_answer(const struct client *client, http_status_t status, const char *type,
                 const void *bytes, size_t size)
{
    return begin_answer(client) && send_answer(client, status, type, bytes, size);
}

bool http_answer_file(const struct client *client, const char *type, int descriptor, uint64_t size)
{
    if (!begin_answer(client))
        return false;
    httpSetField(client->http, HTTP_FIELD_CONTENT_TYPE, type);
    httpSetLength(client->http, (size_t)size);
    bool is_sent = httpWriteResponse(client->http, HTTP_STATUS_OK) == 0;
    char block[BLOCK_BYTES];
    for (ssize_t count; is_sent && (count = read(descriptor, block, sizeof block)) > 0;)
        is_sent = httpWrite2(client->http, block, (size_t)count) == count;
    return is_sent && httpFlushWrite(client->http) >= 0;
}

static bool send_status(const struct client *client, http_status_t status)
{
    char text[128];
    snprintf(text, sizeof text, "%s\n", httpStatus(status));
    return send_answer(client, status, "text/plain", text, strlen(text));
}

/* libcups tells the client that the connection ends with any such answer. */
bool http_refuse(const struct client *client, http_status_t status)
{
    if (!begin_answer(client))
        return false;
    if (status == HTTP_STATUS_UNAUTHORIZED)
        httpSetField(client->http, HTTP_FIELD_WWW_AUTHENTICATE, "Basic realm=\"Plotrip\"");
    send_status(client, status);
    return false;
}

bool http_redirect(const struct client *client, const char *url)
{
    if (!begin_answer(client))
        return false;
    httpSetField(client->http, HTTP_FIELD_LOCATION, url);
    return send_status(client, HTTP_STATUS_SEE_OTHER);
}

bool http_answer_ipp(const struct client *client, ipp_t *answer)
{
    if (!begin_answer(client))
        return false;
    httpSetField(client->http, HTTP_FIELD_CONTENT_TYPE, IPP_TYPE);
    httpSetLength(client->http, ippLength(answer));
    ippSetState(answer, IPP_STATE_IDLE);
    return httpWriteResponse(client->http, HTTP_STATUS_OK) == 0 &&
           ippWrite(client->http, answer) == IPP_STATE_DATA && httpFlushWrite(client->http) >= 0;
}

/* A page of another site could reach us under a name of its own, and act as the browser's user. */
static bool is_own_host(const struct client *client)
{
    const char *host = client->host, *last_dot = strrchr(host, '.');
    char short_name[HTTP_MAX_HOST] = "";
    gethostname(short_name, sizeof short_name - 1);
    return strchr(host, ':') != NULL || inet_pton(AF_INET, host, &(struct in_addr){0}) == 1 ||
           strcasecmp(host, "localhost") == 0 || strcasecmp(host, short_name) == 0 ||
           strcasecmp(host, client->door->host) == 0 ||
           strcasecmp(host, client->door->alias) == 0 ||
           (last_dot != NULL && strcasecmp(last_dot, ".local") == 0) ||
           strcasecmp(host, client->door->whole_name) == 0;
}

static bool take_host(struct client *client)
{
    const char *field = httpGetField(client->http, HTTP_FIELD_HOST);
    field = field[0] != '\0' ? field : "localhost";
    const bool is_in_brackets = field[0] == '[';
    field += is_in_brackets;
    size_t length = strcspn(field, is_in_brackets ? "]" : ":");
    const char *colon = strchr(field + length, ':');
    const long port = colon != NULL ? strtol(colon + 1, NULL, 10) : 0;
    length -= length > 0 && field[length - 1] == '.';
    snprintf(client->host, sizeof client->host, "%.*s", (int)length, field);
    client->port = port > 0 && port <= UINT16_MAX ? (int)port : client->door->port;
    return is_own_host(client);
}

static bool upgrade_to_tls(const struct client *client)
{
    httpClearFields(client->http);
    httpSetLength(client->http, 0);
    return httpWriteResponse(client->http, HTTP_STATUS_SWITCHING_PROTOCOLS) == 0 &&
           httpEncryption(client->http, HTTP_ENCRYPTION_REQUIRED) == 0;
}

static bool serve_request(struct client *client, page_server *serve_page)
{
    http_t *http = client->http;
    char url[HTTP_MAX_URI], scheme[32], user[32], host[HTTP_MAX_HOST], path[HTTP_MAX_URI];
    const http_state_t method = httpReadRequest(http, url, sizeof url);
    if (method <= HTTP_STATE_WAITING || method >= HTTP_STATE_UNKNOWN_METHOD)
        return method == HTTP_STATE_WAITING;
    http_status_t status;
    while ((status = httpUpdate(http)) == HTTP_STATUS_CONTINUE)
        continue;
    if (status != HTTP_STATUS_OK)
        return false;
    if (httpGetExpect(http) == HTTP_STATUS_CONTINUE &&
        httpWriteResponse(http, HTTP_STATUS_CONTINUE) != 0)
        return false;
    static const char unknown_name[] = "The server does not know itself by this name. Use its "
                                       "address, or start it with -o server-hostname=NAME.\n";
    if (!take_host(client))
        return http_answer(client, HTTP_STATUS_BAD_REQUEST, "text/plain", unknown_name,
                           strlen(unknown_name)),
               false;
    if (method == HTTP_STATE_OPTIONS)
        return (httpIsEncrypted(http) ||
                strstr(httpGetField(http, HTTP_FIELD_UPGRADE), "TLS/") == NULL ||
                upgrade_to_tls(client)) &&
               begin_answer(client) &&
               (httpSetField(http, HTTP_FIELD_CONTENT_LENGTH, "0"),
                httpWriteResponse(http, HTTP_STATUS_OK) == 0);
    if (method == HTTP_STATE_POST &&
        strcasecmp(httpGetField(http, HTTP_FIELD_CONTENT_TYPE), IPP_TYPE) == 0)
        return ipp_serve(client);
    if (method != HTTP_STATE_POST && method != HTTP_STATE_GET && method != HTTP_STATE_HEAD)
        return http_refuse(client, HTTP_STATUS_NOT_IMPLEMENTED);
    char *query = url + strcspn(url, "?");
    if (*query != '\0')
        *query++ = '\0';
    if (httpSeparateURI(HTTP_URI_CODING_ALL, url, scheme, sizeof scheme, user, sizeof user, host,
                        sizeof host, &(int){0}, path, sizeof path) < HTTP_URI_STATUS_OK)
        return http_refuse(client, HTTP_STATUS_BAD_REQUEST);
    return serve_page(client, method == HTTP_STATE_POST, path, query);
}

void http_serve(struct client *client, page_server *serve_page)
{
    http_t *http = client->http;
    uint8_t first = 0;
    httpSetTimeout(http, SILENCE_MAX_S, NULL, NULL);
    if (!httpWait(http, IDLE_MAX_MS) || recv(httpGetFd(http), &first, 1, MSG_PEEK) != 1 ||
        (first == TLS_FIRST_BYTE && httpEncryption(http, HTTP_ENCRYPTION_ALWAYS) != 0))
        return;
    while (httpWait(http, IDLE_MAX_MS) && !atomic_load(&client->door->is_stopping) &&
           serve_request(client, serve_page))
        continue;
}
