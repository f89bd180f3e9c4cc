/* What all of the server's connections share, and one of them. */
#ifndef FILTER_APP_DOOR_DOOR_H
#define FILTER_APP_DOOR_DOOR_H

#include "filter/app/queue/queue.h"

enum { SECRET_BYTES = 128, RAW_PORT_BEFORE_FIRST = 9099 };

struct door {
    struct queue *queue;
    struct catalog *catalog;
    struct baskets *baskets;        /* of the web pages */
    const char *host;               /* that it listens on: "localhost", "*" or an address */
    char whole_name[HTTP_MAX_HOST]; /* of the machine, with its domain */
    const char *alias;              /* a further name that clients may use; may be empty */
    int port;
    bool is_shared;
    int64_t started_s;
    char password[SECRET_BYTES];
    char form_secret[SECRET_BYTES];
    int wake_event; /* makes the listener look at the printers again */
    atomic_bool is_stopping;
};

struct client {
    struct door *door;
    http_t *http;
    char origin[NAME_BYTES];       /* "account N" on this machine, or else its address */
    char form_token[SECRET_BYTES]; /* shows that a form is from a page that this origin was given */
    char account_name[NAME_BYTES]; /* or empty */
    bool is_local;
    bool has_admin_account;
    char host[HTTP_MAX_HOST]; /* and port, as the client calls us */
    int port;
};

/* After a printer has come, gone or changed. The queue must not be locked. */
void door_follow_printers(struct door *door);

void door_stop(struct door *door);

#endif
