/*
 * The targets for the print server, which runs in a temporary folder and is asked through a pair of
 * sockets. An input is a list of pieces, with SEPARATOR between them.
 */
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "filter/app/door/http.h"
#include "filter/app/queue/store.h"
#include "filter/app/web/baskets.h"
#include "filter/app/web/site.h"
#include "raster/child/folder.h"
#include "raster/job/files/destination.h"
#include "tests/fuzz/targets.h"

#define SEPARATOR "\n~~\n"
/* On a disk, most of a run goes to waiting. */
#define MEMORY_FOLDER "/dev/shm"
#define FORM_HEAD "?token=t HTTP/1.1\r\nContent-Type: application/x-plotrip-form\r\n\r\n"
#define IPP_HEAD(operation)                                                                        \
    "POST / HTTP/1.1\r\nContent-Type: application/ipp\r\n\r\n\2\0\0" operation "\0\0\0\1\1"        \
    "\x47\0\22attributes-charset\0\5utf-8\x48\0\33attributes-natural-language\0\2en"               \
    "\x45\0\13printer-uri\0\10ipp://h/"

enum { PIECES_MAX = 16, REQUEST_BYTES_MAX = 64 * 1024 };

enum visitor { ADMINISTRATOR, OTHER_ACCOUNT, OTHER_COMPUTER, VISITOR_COUNT };

struct piece {
    const char *bytes;
    size_t size;
};

#define PIECE(text) ((struct piece){text, sizeof(text) - 1})

/* Takes it from `rest`, with the mark after it. With no mark it is all that is left. */
static struct piece take_piece(struct piece *rest, const char *mark)
{
    const char *start = rest->bytes, *end = memmem(start, rest->size, mark, strlen(mark));
    const struct piece piece = {start, end != NULL ? (size_t)(end - start) : rest->size};
    const size_t taken = piece.size + (end != NULL ? strlen(mark) : 0);
    *rest = (struct piece){start + taken, rest->size - taken};
    return piece;
}

/* Its first line is its name. One with a name that the server never uses is passed over. */
static void put_file(const char *folder, struct piece file)
{
    const struct piece line = take_piece(&file, "\n");
    char *name = fuzz_string(line.bytes, line.size), path[2 * PATH_MAX];
    if (line.size < NAME_MAX && strstr(name, "..") == NULL &&
        name[strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789_-./")] == '\0') {
        snprintf(path, sizeof path, "%s/%s", folder, name);
        char *slash = strrchr(path, '/');
        *slash = '\0';
        make_folders(path, &(struct failure){0});
        *slash = '/';
        const int descriptor = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0600);
        if (descriptor >= 0) {
            fuzz_require(write_whole(descriptor, file.bytes, file.size), "a file can be written");
            close(descriptor);
        }
    }
    free(name);
}

static void put_files(const char *folder, struct piece rest)
{
    for (size_t i = 0; i < PIECES_MAX && rest.size > 0; i++)
        put_file(folder, take_piece(&rest, SEPARATOR));
}

static void *discard_answers(void *socket)
{
    for (char block[16 * 1024]; read(*(const int *)socket, block, sizeof block) > 0;)
        continue;
    return NULL;
}

/* The right length is stated first, so a mutation of the body need not mend it, but may overrule
 * it. */
static void send_request(int socket, struct piece request)
{
    struct piece rest = request, body = request;
    const struct piece line = take_piece(&rest, "\n");
    take_piece(&body, "\r\n\r\n");
    fuzz_require(write_whole(socket, line.bytes, line.size) &&
                     dprintf(socket, "\nContent-Length: %zu\r\n", body.size) > 0 &&
                     write_whole(socket, rest.bytes, rest.size) && shutdown(socket, SHUT_WR) == 0,
                 "a request can be sent");
}

static void ask(struct door *door, enum visitor visitor, struct piece request)
{
    int ends[2];
    pthread_t reader;
    fuzz_require(socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) == 0,
                 "a pair of sockets can be made");
    fuzz_require(pthread_create(&reader, NULL, discard_answers, &ends[0]) == 0,
                 "a thread can start");
    send_request(ends[0], request);
    struct client client = {door, httpAcceptConnection(ends[1], true), .form_token = "t",
                            .is_local = visitor != OTHER_COMPUTER,
                            .has_admin_account = visitor == ADMINISTRATOR};
    fuzz_require(client.http != NULL, "libcups takes the connection");
    snprintf(client.origin, sizeof client.origin, client.is_local ? "account %d" : "computer %d",
             visitor);
    http_serve(&client, site_serve);
    httpClose(client.http);
    pthread_join(reader, NULL);
    close(ends[0]);
}

static void discard_line(void *listener, const char *line)
{
    (void)listener;
    fuzz_require(strpbrk(line, "\r\n\33") == NULL, "a line of the log is one line");
}

/* Whatever was accepted and done, the server must start again on the folder that it leaves. */
static bool serve(const struct fuzz_input *input, struct piece files, enum visitor visitor,
                  struct piece requests, struct failure *failure)
{
    struct child_folder folder = {0};
    struct context place = input->context;
    if (access(MEMORY_FOLDER, W_OK) == 0)
        place.temporary_folder = MEMORY_FOLDER;
    fuzz_require(input->size <= REQUEST_BYTES_MAX &&
                     child_folder_make(&folder, "the server", &place, failure),
                 "the input fits into a socket, and a folder can be made");
    put_files(folder.path, files);
    const struct queue_setup setup = {folder.path, input->context, .log = discard_line};
    struct door door = {queue_open(&setup, failure),
                        .host = "localhost",
                        .alias = "",
                        .port = 8000,
                        .started_s = time(NULL),
                        .is_shared = visitor == OTHER_COMPUTER,
                        .password = "p"};
    const bool is_open =
        door.queue != NULL && (door.baskets = baskets_open(door.queue, failure)) != NULL;
    for (size_t i = 0; is_open && i < PIECES_MAX && requests.size > 0; i++)
        ask(&door, visitor, take_piece(&requests, SEPARATOR));
    for (size_t i = 0; is_open && i < door.queue->printers.count; i++)
        printer_forget_old_jobs(door.queue->printers.items[i]);
    baskets_close(door.baskets);
    queue_close(door.queue);
    if (is_open) {
        struct queue *again = queue_open(&setup, failure);
        fuzz_require(again != NULL, "the server can read what it has written");
        queue_close(again);
    }
    child_folder_remove(&folder);
    return is_open;
}

/* clang-format off */
bool fuzz_server_state(const struct fuzz_input *input, struct failure *failure)
{
    static const char uses[] =
        "GET /api/state HTTP/1.1\r\n\r\n"
        "GET /api/paper HTTP/1.1\r\n\r\n"
        "GET /paper.csv HTTP/1.1\r\n\r\n"
        "GET /api/job-picture?printer=2&job=1 HTTP/1.1\r\n\r\n" SEPARATOR
        IPP_HEAD("\x0a") "\x44\0\12which-jobs\0\3all\x44\0\24requested-attributes\0\3all\3" SEPARATOR
        IPP_HEAD("\x0b") "\3" SEPARATOR
        "POST /api/job" FORM_HEAD "printer=2&job=1&action=again" SEPARATOR
        "POST /api/job" FORM_HEAD "printer=2&job=1&action=cancel" SEPARATOR
        "POST /api/save-printer" FORM_HEAD "printer=2&setting:media-ready=A4";
    return serve(input, (struct piece){input->text, input->size}, ADMINISTRATOR, PIECE(uses),
                 failure);
}

bool fuzz_server_requests(const struct fuzz_input *input, struct failure *failure)
{
    static const char files[] =
        "server\nversion=2\nlast-printer=1\ndefault-printer=1\n" SEPARATOR
        "printers/1/printer\nprinter-name=dj\ndriver=designjet-750c\ndevice-uri=file:///dev/null\n" SEPARATOR
        "printers/1/1.waiting\nname=a\nuser=someone\norigin=account 1\nbytes=17\n" SEPARATOR
        "printers/1/1.file\nIN;SP1;PD400,400;";
    const size_t skipped = input->size > 0;
    return serve(input, PIECE(files), skipped ? (uint8_t)input->text[0] % VISITOR_COUNT : 0,
                 (struct piece){input->text + skipped, input->size - skipped}, failure);
}
/* clang-format on */
