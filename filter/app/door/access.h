/* Who a client is, and what it may do. */
#ifndef FILTER_APP_DOOR_ACCESS_H
#define FILTER_APP_DOOR_ACCESS_H

#include "filter/app/door/door.h"

/* Reads the password from its file, which is made with a random one if it is missing. */
bool access_prepare(struct door *door, const char *password_path, struct failure *failure);

/* Fills in the origin, the account and the token, from the socket. */
void access_identify(struct client *client, int socket);

/* HTTP_STATUS_OK for root, the server's account, lpadmin and the password; or the answer to give.
 */
http_status_t access_as_admin(const struct client *client);

bool access_owns(const struct client *client, const char *user, const struct queued_job *job);

bool make_secret(char text[SECRET_BYTES], struct failure *failure);
bool is_same_secret(const char *a, const char *b);

#endif
