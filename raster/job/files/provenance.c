#include "raster/job/files/provenance.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

#include "raster/read/joined.h"

#define LINE_FORM(hex, count, word)                                                                \
    PROVENANCE_OPENING "recipe=%016" hex "%016" hex " pages=%" word " file=%" count "/%" count     \
                       " check=%016" hex "%016" hex
#define ATTRIBUTE "user.plotrip"
/* Short enough for ext4 to keep in the inode, which saves a block for each file. */
#define ATTRIBUTE_FORM(hex, count) "1 %016" hex "%016" hex " %c %" count "/%" count " %016" hex

enum { LINE_BYTES = 160, TAIL_BYTES = 256, BLOCK_BYTES = 32 * 1024 };
enum { OPEN_FLAGS = O_NONBLOCK | O_NOCTTY | O_CLOEXEC };

/* Their first letters tell them apart. */
static const char *const coverage_words[] = {"all", "chosen", "damaged", "partial"};

static enum coverage coverage_of(char letter)
{
    enum coverage coverage = COVERAGE_ALL;
    while (coverage < COVERAGE_PARTIAL && coverage_words[coverage][0] != letter)
        coverage++;
    return coverage;
}

struct provenance_line {
    char text[LINE_BYTES];
};

static struct provenance_line line_of(const struct provenance *provenance, struct digest check)
{
    struct provenance_line line;
    snprintf(line.text, sizeof line.text, LINE_FORM(PRIx64, PRIu32, "s"), provenance->recipe.high,
             provenance->recipe.low, coverage_words[provenance->coverage], provenance->file_number,
             provenance->file_count, check.high, check.low);
    return line;
}

static bool parse_line(const char *text, struct provenance *provenance, struct digest *check)
{
    char word[8] = "";
    /* NOLINTNEXTLINE(cert-err34-c): a number that overflows does not spell the same line again. */
    const int count = sscanf(text, LINE_FORM(SCNx64, SCNu32, "7s"), &provenance->recipe.high,
                             &provenance->recipe.low, word, &provenance->file_number,
                             &provenance->file_count, &check->high, &check->low);
    provenance->coverage = coverage_of(word[0]);
    return count == 7;
}

/* ---- In a file's own bytes ---- */

struct open_file {
    int descriptor;
    const char *name;
    off_t size;
    uint8_t tail[TAIL_BYTES + 1]; /* its last bytes, and a NUL */
    size_t tail_count;
};

static bool read_at(const struct open_file *file, uint8_t *bytes, size_t size, off_t offset,
                    struct failure *failure)
{
    errno = ENODATA; /* if it has shrunk meanwhile */
    return pread(file->descriptor, bytes, size, offset) == (ssize_t)size ||
           fail_write_errno(failure, "cannot read %s", file->name);
}

/* Tells why, if the file could not be opened. */
static bool read_tail(struct open_file *file, struct failure *failure)
{
    struct stat status;
    if (file->descriptor < 0 || fstat(file->descriptor, &status) != 0)
        return fail_write_errno(failure, "cannot read %s", file->name);
    file->size = status.st_size;
    file->tail_count = file->size < TAIL_BYTES ? (size_t)file->size : TAIL_BYTES;
    return read_at(file, file->tail, file->tail_count, file->size - (off_t)file->tail_count,
                   failure);
}

/* Of all but the `gap_size` bytes at `gap` in its tail. */
static bool digest_file(const struct open_file *file, size_t gap, size_t gap_size,
                        struct digest *digest, struct failure *failure)
{
    struct hasher *hasher = hasher_create(failure);
    bool is_read = hasher != NULL;
    const off_t end = file->size - (off_t)(file->tail_count - gap);
    for (off_t at = 0; is_read && at < end; at += BLOCK_BYTES) {
        uint8_t block[BLOCK_BYTES];
        const size_t size = end - at < BLOCK_BYTES ? (size_t)(end - at) : BLOCK_BYTES;
        is_read = read_at(file, block, size, at, failure);
        hasher_add(hasher, block, is_read ? size : 0);
    }
    if (is_read) {
        hasher_add(hasher, file->tail + gap + gap_size, file->tail_count - gap - gap_size);
        *digest = hasher_digest(hasher);
    }
    hasher_free(hasher);
    return is_read;
}

/* How many of a document's last bytes must stay behind the comment. */
static size_t ending_size(const struct format *format, const uint8_t *last, size_t count)
{
    const struct comment_place *place = &format->comment;
    for (size_t size = place->ending_size; size > 0 && size <= count; size++)
        if (memcmp(last + count - size, place->ending, place->ending_size) == 0)
            return size;
    return 0;
}

static bool add_comment(const struct open_file *file, const struct format *format,
                        const struct provenance *provenance, struct failure *failure)
{
    const size_t ending = ending_size(format, file->tail, file->tail_count);
    struct digest check;
    struct buffer end = {0};
    const bool is_added =
        digest_file(file, 0, 0, &check, failure) &&
        format->comment.append(&end, line_of(provenance, check).text, failure) &&
        buffer_append(&end, file->tail + file->tail_count - ending, ending, failure) &&
        (errno = ENOSPC, pwrite(file->descriptor, end.items, end.count,
                                file->size - (off_t)ending) == (ssize_t)end.count ||
                             fail_write_errno(failure, "cannot write %s", file->name));
    buffer_free(&end);
    return is_added;
}

static bool read_comment(const struct open_file *file, const struct format *format,
                         struct provenance *provenance, struct failure *failure)
{
    const char *text =
        memmem(file->tail, file->tail_count, PROVENANCE_OPENING, strlen(PROVENANCE_OPENING));
    struct provenance stated;
    struct digest check, actual;
    if (text == NULL || !parse_line(text, &stated, &check))
        return true;
    struct buffer comment = {0};
    if (!format->comment.append(&comment, line_of(&stated, check).text, failure))
        return buffer_free(&comment), false;
    const uint8_t *start = memmem(file->tail, file->tail_count, comment.items, comment.count);
    const bool is_read = start == NULL || digest_file(file, (size_t)(start - file->tail),
                                                      comment.count, &actual, failure);
    if (is_read && start != NULL && digests_equal(actual, check))
        *provenance = stated;
    buffer_free(&comment);
    return is_read;
}

/* ---- In an extended attribute ---- */

static uint64_t check_of_status(const struct stat *status)
{
    const int64_t facts[] = {status->st_size, status->st_mtim.tv_sec, status->st_mtim.tv_nsec};
    return digest_of(facts, sizeof facts).low;
}

static bool add_attribute(const char *path, const char *name, const struct provenance *provenance,
                          struct failure *failure)
{
    struct stat status;
    if (stat(path, &status) != 0)
        return fail_write_errno(failure, "cannot write %s", name);
    char text[LINE_BYTES];
    snprintf(text, sizeof text, ATTRIBUTE_FORM(PRIx64, PRIu32), provenance->recipe.high,
             provenance->recipe.low, coverage_words[provenance->coverage][0],
             provenance->file_number, provenance->file_count, check_of_status(&status));
    return setxattr(path, ATTRIBUTE, text, strlen(text), 0) == 0 || errno != ENOSPC ||
           fail_write_errno(failure, "cannot write %s", name);
}

static void read_attribute(const char *path, struct provenance *provenance)
{
    char text[LINE_BYTES] = "";
    struct provenance stated;
    uint64_t check;
    char letter;
    struct stat status;
    if (getxattr(path, ATTRIBUTE, text, sizeof text - 1) > 0 &&
        /* NOLINTNEXTLINE(cert-err34-c): as in parse_line(). */
        sscanf(text, ATTRIBUTE_FORM(SCNx64, SCNu32), &stated.recipe.high, &stated.recipe.low,
               &letter, &stated.file_number, &stated.file_count, &check) == 6 &&
        stat(path, &status) == 0 && check == check_of_status(&status)) {
        stated.coverage = coverage_of(letter);
        *provenance = stated;
    }
}

bool provenance_add(const char *path, const char *name, const struct format *format,
                    const struct provenance *provenance, struct failure *failure)
{
    if (format->comment.append == NULL)
        return add_attribute(path, name, provenance, failure);
    struct open_file file = {open(path, O_RDWR | OPEN_FLAGS), .name = name};
    const bool is_added =
        read_tail(&file, failure) && add_comment(&file, format, provenance, failure);
    return (file.descriptor < 0 || close(file.descriptor) == 0 ||
            fail_write_errno(failure, "cannot write %s", name)) &&
           is_added;
}

bool provenance_read(const char *path, const struct format *format, struct provenance *provenance,
                     struct failure *failure)
{
    *provenance = (struct provenance){0};
    if (format->comment.append == NULL) {
        read_attribute(path, provenance);
        return true;
    }
    struct open_file file = {open(path, O_RDONLY | OPEN_FLAGS), .name = path};
    if (file.descriptor < 0 && (errno == EACCES || errno == ENOENT))
        return true;
    const bool is_read =
        read_tail(&file, failure) && read_comment(&file, format, provenance, failure);
    if (file.descriptor >= 0)
        close(file.descriptor);
    return is_read;
}

/* ---- On a stream ---- */

static bool pass_on(void *receiver, const uint8_t *bytes, size_t size, struct failure *failure)
{
    struct provenance_stream *stream = receiver;
    hasher_add(stream->hasher, bytes, size);
    const size_t fresh = size < sizeof stream->held ? size : sizeof stream->held;
    const size_t room = sizeof stream->held - fresh;
    const size_t kept = stream->held_count < room ? stream->held_count : room;
    if (!sink_write(stream->to, stream->held, stream->held_count - kept, failure) ||
        !sink_write(stream->to, bytes, size - fresh, failure))
        return false;
    memmove(stream->held, stream->held + stream->held_count - kept, kept);
    memcpy(stream->held + kept, bytes + size - fresh, fresh);
    stream->held_count = kept + fresh;
    return true;
}

bool provenance_stream_open(struct provenance_stream *stream, struct sink *to,
                            struct failure *failure)
{
    stream->to = to;
    return (stream->hasher = hasher_create(failure)) != NULL &&
           (stream->sink = sink_to_function(pass_on, stream, failure)) != NULL;
}

bool provenance_stream_end(struct provenance_stream *stream, const struct format *format,
                           const struct provenance *provenance, struct failure *failure)
{
    if (!sink_flush(stream->sink, failure))
        return false;
    const size_t body = stream->held_count - ending_size(format, stream->held, stream->held_count);
    struct buffer comment = {0};
    const bool is_ended =
        format->comment.append(&comment, line_of(provenance, hasher_digest(stream->hasher)).text,
                               failure) &&
        sink_write(stream->to, stream->held, body, failure) &&
        sink_write(stream->to, comment.items, comment.count, failure) &&
        sink_write(stream->to, stream->held + body, stream->held_count - body, failure);
    buffer_free(&comment);
    return is_ended;
}

void provenance_stream_close(struct provenance_stream *stream)
{
    sink_free(stream->sink);
    hasher_free(stream->hasher);
}
