#include "filter/app/door/access.h"

#include <errno.h>
#include <grp.h>
#include <linux/inet_diag.h>
#include <linux/netlink.h>
#include <linux/sock_diag.h>
#include <pwd.h>
#include <stdio.h>
#include <string.h>
#include <sys/random.h>
#include <unistd.h>

#include "raster/base/sink.h"

#define BASIC "Basic "
#define ADMIN_GROUP "lpadmin"
#define NO_ACCOUNT ((uid_t)-1)

enum { RANDOM_BYTES = 12, HASH_BYTES = 32, ENTRY_BYTES = 64 * 1024, GROUPS_MAX = 1024 };

bool make_secret(char text[SECRET_BYTES], struct failure *failure)
{
    uint8_t secret[RANDOM_BYTES];
    if (getentropy(secret, sizeof secret) != 0)
        return fail_errno(failure, "cannot make a password");
    cupsHashString(secret, sizeof secret, text, SECRET_BYTES);
    return true;
}

static bool make_password(struct door *door, const char *path, struct failure *failure)
{
    struct sink *sink = sink_to_file(&door->queue->setup.context, path, failure);
    const bool is_made = sink != NULL && make_secret(door->password, failure) &&
                         sink_printf(sink, failure, "%s\n", door->password) &&
                         sink_commit(sink, failure);
    sink_free(sink);
    return is_made;
}

bool access_prepare(struct door *door, const char *password_path, struct failure *failure)
{
    if (!make_secret(door->form_secret, failure))
        return false;
    FILE *file = fopen(password_path, "re");
    if (file == NULL)
        return errno == ENOENT ? make_password(door, password_path, failure)
                               : fail_errno(failure, "cannot read %s", password_path);
    if (fgets(door->password, sizeof door->password, file) == NULL)
        door->password[0] = '\0';
    fclose(file);
    door->password[strcspn(door->password, "\r\n")] = '\0';
    return door->password[0] != '\0' ||
           fail(failure, "%s is empty; put a password in it, or remove it to get a new one",
                password_path);
}

/* Hashes are compared, so that the time taken tells nothing of the secret. */
bool is_same_secret(const char *a, const char *b)
{
    uint8_t hashes[2][HASH_BYTES];
    return cupsHashData("sha2-256", a, strlen(a), hashes[0], HASH_BYTES) == HASH_BYTES &&
           cupsHashData("sha2-256", b, strlen(b), hashes[1], HASH_BYTES) == HASH_BYTES &&
           memcmp(hashes[0], hashes[1], HASH_BYTES) == 0;
}

static void put_end(const http_addr_t *address, __be32 *host, __be16 *port)
{
    if (address->addr.sa_family == AF_INET)
        memcpy(host, &address->ipv4.sin_addr, sizeof address->ipv4.sin_addr);
    else
        memcpy(host, &address->ipv6.sin6_addr, sizeof address->ipv6.sin6_addr);
    *port = htons((uint16_t)httpAddrPort((http_addr_t *)address));
}

/* The kernel knows whose the other end is. One that has been closed is no one's, though it says 0.
 */
static uid_t account_at(const http_addr_t *peer, const http_addr_t *own)
{
    struct {
        struct nlmsghdr header;
        struct inet_diag_req_v2 body;
    } question = {{sizeof question, SOCK_DIAG_BY_FAMILY, .nlmsg_flags = NLM_F_REQUEST},
                  {(uint8_t)peer->addr.sa_family, IPPROTO_TCP, .idiag_states = UINT32_MAX,
                   .id = {.idiag_cookie = {INET_DIAG_NOCOOKIE, INET_DIAG_NOCOOKIE}}}};
    struct {
        struct nlmsghdr header;
        struct inet_diag_msg body;
    } answer = {0};
    put_end(peer, question.body.id.idiag_src, &question.body.id.idiag_sport);
    put_end(own, question.body.id.idiag_dst, &question.body.id.idiag_dport);
    const int kernel = socket(AF_NETLINK, SOCK_DGRAM | SOCK_CLOEXEC, NETLINK_SOCK_DIAG);
    if (kernel < 0)
        return NO_ACCOUNT;
    const bool is_known = send(kernel, &question, sizeof question, 0) == sizeof question &&
                          recv(kernel, &answer, sizeof answer, MSG_DONTWAIT) == sizeof answer &&
                          answer.header.nlmsg_type == SOCK_DIAG_BY_FAMILY &&
                          answer.body.idiag_inode != 0 &&
                          answer.body.id.idiag_dport == question.body.id.idiag_dport;
    close(kernel);
    return is_known ? answer.body.idiag_uid : NO_ACCOUNT;
}

static bool is_in_admin_group(const struct passwd *user)
{
    char group_text[ENTRY_BYTES];
    struct group group_entry, *group = NULL;
    gid_t groups[GROUPS_MAX];
    int count = GROUPS_MAX;
    getgrnam_r(ADMIN_GROUP, &group_entry, group_text, sizeof group_text, &group);
    if (group == NULL || user == NULL ||
        getgrouplist(user->pw_name, user->pw_gid, groups, &count) < 0)
        return false;
    for (int i = 0; i < count; i++)
        if (groups[i] == group->gr_gid)
            return true;
    return false;
}

static void find_origin(struct client *client, int socket)
{
    http_addr_t peer = {0}, own = {0};
    struct ucred credentials = {.uid = NO_ACCOUNT};
    getpeername(socket, &peer.addr, &(socklen_t){sizeof peer});
    getsockname(socket, &own.addr, &(socklen_t){sizeof own});
    client->is_local = httpAddrLocalhost(&peer);
    if (peer.addr.sa_family == AF_UNIX)
        getsockopt(socket, SOL_SOCKET, SO_PEERCRED, &credentials, &(socklen_t){sizeof credentials});
    else if (client->is_local)
        credentials.uid = account_at(&peer, &own);
    if (credentials.uid == NO_ACCOUNT) {
        httpAddrString(&peer, client->origin, sizeof client->origin);
        return;
    }
    snprintf(client->origin, sizeof client->origin, "account %u", credentials.uid);
    char user_text[ENTRY_BYTES];
    struct passwd user_entry, *user = NULL;
    getpwuid_r(credentials.uid, &user_entry, user_text, sizeof user_text, &user);
    snprintf(client->account_name, sizeof client->account_name, "%s",
             user != NULL ? user->pw_name : "");
    client->has_admin_account =
        credentials.uid == 0 || credentials.uid == geteuid() || is_in_admin_group(user);
}

void access_identify(struct client *client, int socket)
{
    find_origin(client, socket);
    char text[NAME_BYTES + SECRET_BYTES];
    uint8_t hash[HASH_BYTES] = {0};
    snprintf(text, sizeof text, "%s%s", client->origin, client->door->form_secret);
    cupsHashData("sha2-256", text, strlen(text), hash, sizeof hash);
    cupsHashString(hash, sizeof hash, client->form_token, sizeof client->form_token);
}

/* Any user's name will do. */
http_status_t access_as_admin(const struct client *client)
{
    if (client->has_admin_account)
        return HTTP_STATUS_OK;
    if (!client->is_local && !httpIsEncrypted(client->http))
        return HTTP_STATUS_UPGRADE_REQUIRED;
    const char *field = httpGetField(client->http, HTTP_FIELD_AUTHORIZATION);
    char login[4 * SECRET_BYTES] = "";
    if (field != NULL && strncmp(field, BASIC, strlen(BASIC)) == 0)
        httpDecode64_2(login, &(int){sizeof login}, field + strlen(BASIC));
    const char *colon = strchr(login, ':');
    return colon != NULL && is_same_secret(colon + 1, client->door->password)
               ? HTTP_STATUS_OK
               : HTTP_STATUS_UNAUTHORIZED;
}

/* A user's name is only the client's word, so it counts together with where the job came from. */
bool access_owns(const struct client *client, const char *user, const struct queued_job *job)
{
    /* Release 1.1.0 did not note the origin. */
    if (job->origin[0] == '\0')
        return strcmp(user, job->user) == 0;
    return strcmp(client->origin, job->origin) == 0 &&
           (strncmp(job->origin, "account ", strlen("account ")) == 0 ||
            strcmp(user, job->user) == 0);
}
