/*
 * Linked ahead of the archive and the C library, in place of all by which an input could reach out
 * of the process, and of what would make a run slow or unlike the last.
 */
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "filter/app/door/catalog.h"
#include "filter/app/door/door.h"
#include "filter/app/queue/sender.h"
#include "raster/base/source.h"
#include "raster/child/child.h"
#include "raster/read/pdf/records.h"

/* ---- No child is started. Every document is a page with a triangle. ---- */

struct child {
    struct source output;
};

struct child *child_start(const struct child_setup *setup, const struct context *context,
                          struct failure *failure)
{
    static const struct {
        struct pdf_record_head page;
        struct pdf_box box;
        struct pdf_record_head fill;
        struct pdf_path path;
        float points[8];
        uint8_t verbs[4];
        struct pdf_record_head page_end, end;
    } records = {{RECORD_PAGE, sizeof records.box},
                 {0, 0, 99, 99},
                 {RECORD_FILL, sizeof records.path + sizeof records.points + sizeof records.verbs},
                 {false, 4},
                 {9, 9, 90, 9, 50, 90, 9, 9},
                 {VERB_MOVE, VERB_LINE, VERB_LINE, VERB_LINE},
                 {RECORD_PAGE_END, 0},
                 {RECORD_END, 0}};
    (void)setup, (void)context;
    struct child *child = allocate(1, sizeof *child, failure);
    if (child != NULL)
        child->output = source_of_memory(&records, sizeof records);
    return child;
}

size_t child_read(struct child *child, uint8_t *bytes, size_t size, struct failure *failure)
{
    return child->output.read(&child->output, bytes, size, failure);
}

int child_status(const struct child *child)
{
    (void)child;
    return 0;
}

void child_free(struct child *child)
{
    free(child);
}

/* ---- A printer has no sender, so the address that an input gives it is never used. ---- */

bool sender_start(struct printer *printer, struct failure *failure)
{
    (void)printer, (void)failure;
    return true;
}

void sender_resume(struct printer *printer)
{
    (void)printer;
}

void sender_stop(struct printer *printer)
{
    (void)printer;
}

void sender_join(struct printer *printer)
{
    (void)printer;
}

/* ---- There is no listener, no PAPPL and no TLS. ---- */

void door_follow_printers(struct door *door)
{
    (void)door;
}

void door_stop(struct door *door)
{
    atomic_store(&door->is_stopping, true);
}

ipp_t *catalog_abilities(struct catalog *self, uint32_t printer_id)
{
    (void)self, (void)printer_id;
    return ippNew();
}

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name,readability-identifier-naming) */
#pragma GCC visibility push(default)

int httpEncryption(http_t *http, http_encryption_t encryption)
{
    (void)http, (void)encryption;
    return -1;
}

/* libcups makes a server's end of a connection only by this call. It is given one of a pair. */
int accept(int connected, __SOCKADDR_ARG address, socklen_t *size)
{
    return getsockname(connected, address, size) == 0 ? connected : -1;
}

int fsync(int descriptor)
{
    (void)descriptor;
    return 0;
}

/* With little room, the server would take no upload and keep no file. */
int fstatvfs(int descriptor, struct statvfs *disk)
{
    (void)descriptor;
    *disk = (struct statvfs){.f_frsize = 1 << 20, .f_bavail = 1 << 20};
    return 0;
}

#pragma GCC visibility pop
/* NOLINTEND(readability-inconsistent-declaration-parameter-name,readability-identifier-naming) */

/* So the seeds can name a basket. The rest of its file is wanted, so `ld --wrap` puts it in. */
/* NOLINTNEXTLINE(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
bool __wrap_make_secret(char text[SECRET_BYTES], struct failure *failure)
{
    (void)failure;
    memcpy(text, "b", sizeof "b");
    return true;
}
