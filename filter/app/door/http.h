/* The requests of one connection, with or without TLS. */
#ifndef FILTER_APP_DOOR_HTTP_H
#define FILTER_APP_DOOR_HTTP_H

#include "filter/app/door/door.h"

/* Answers a request that is no IPP. It may change the query. False ends the connection. */
typedef bool page_server(struct client *client, bool is_post, const char *path, char *query);

void http_serve(struct client *client, page_server *serve_page);

/* For a request that has a body. It gives 0 at the end, and then http_has_all() says if that was
 * early. */
size_t http_read(const struct client *client, void *bytes, size_t size);
bool http_has_all(const struct client *client);

/* Each first takes the rest of the request. False ends the connection. */
bool http_answer(const struct client *client, http_status_t status, const char *type,
                 const void *bytes, size_t size);
bool http_answer_file(const struct client *client, const char *type, int descriptor, uint64_t size);
bool http_refuse(const struct client *client, http_status_t status);
bool http_answer_ipp(const struct client *client, ipp_t *answer);
bool http_redirect(const struct client *client, const char *url);

struct own_url {
    char text[HTTP_MAX_URI];
};

/* On this server, under the name that the client has for it. */
struct own_url own_url(const struct client *client, const char *scheme, const char *format, ...)
    PRINTF_LIKE(3);

#endif
