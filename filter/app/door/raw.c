#include "filter/app/door/raw.h"

#include <poll.h>
#include <stdio.h>
#include <string.h>

#include "raster/read/pcl/pjl.h"

enum { BLOCK_BYTES = 64 * 1024, SILENCE_MAX_MS = 90 * 1000 };

static void set_reset_on_close(int socket, bool resets)
{
    setsockopt(socket, SOL_SOCKET, SO_LINGER, &(struct linger){resets, 0}, sizeof(struct linger));
}

/* Windows' drivers give the document's name in PJL. */
static void note_name(char name[NAME_BYTES], uint8_t *bytes, size_t size)
{
    bytes[size] = '\0';
    const struct pjl pjl = pjl_read(&(struct input){.next = bytes, .end = bytes + size});
    if (pjl.job_name[0] != '\0')
        snprintf(name, NAME_BYTES, "%s", pjl.job_name);
}

static bool receive(const struct door *door, int socket, struct upload *upload,
                    char name[NAME_BYTES], struct failure *failure)
{
    for (uint8_t block[BLOCK_BYTES + INPUT_PADDING_BYTES];;) {
        if (poll(&(struct pollfd){socket, POLLIN, 0}, 1, SILENCE_MAX_MS) == 0)
            return fail(failure, "the sender fell silent, and did not close the connection");
        const ssize_t count = recv(socket, block, BLOCK_BYTES, 0);
        if (count < 0)
            return fail_errno(failure, "it arrived only in part");
        if (count == 0)
            return !atomic_load(&door->is_stopping) || fail(failure, "the server is stopping");
        if (upload->size_bytes == 0)
            note_name(name, block, (size_t)count);
        if (!upload_write(upload, door->queue, block, (size_t)count, failure))
            return false;
    }
}

void raw_take_job(const struct client *client, int socket, uint32_t printer_id)
{
    struct queue *queue = client->door->queue;
    struct upload upload = {0};
    struct failure failure = {0};
    char name[NAME_BYTES] = "Untitled";
    set_reset_on_close(socket, true);
    if (receive(client->door, socket, &upload, name, &failure) && upload.size_bytes > 0 &&
        upload_finish(&upload, &failure)) {
        const struct job_request request = {
            name, client->account_name[0] != '\0' ? client->account_name : client->origin,
            client->origin, .options = &(struct fields){0}};
        queue_lock(queue);
        struct printer *printer = queue_printer(queue, printer_id);
        if (printer != NULL)
            printer_add_job(printer, &request, &upload, &failure);
        else
            failure_set(&failure, FAILURE_JOB, "the printer has been deleted");
        queue_unlock(queue);
    }
    set_reset_on_close(socket, failure.kind != FAILURE_NONE);
    if (failure.kind != FAILURE_NONE && upload.size_bytes > 0)
        queue_log(queue, "A job from %s on port %u was refused: %s", client->origin,
                  RAW_PORT_BEFORE_FIRST + printer_id, failure.message);
    upload_close(&upload);
}
