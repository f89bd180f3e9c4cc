/* A part is the text START SIZE PAGES NAME, under its number. */
#include "filter/app/queue/parts.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

void parts_add(struct fields *parts, const struct part *part)
{
    char number[16], text[2 * sizeof part->pages];
    snprintf(number, sizeof number, "%05d", parts->count);
    snprintf(text, sizeof text, "%" PRIu64 " %" PRIu64 " %s %s", part->start_bytes,
             part->size_bytes, part->pages, part->name);
    fields_set(parts, number, text);
}

struct part part_at(const struct fields *parts, size_t index)
{
    struct part part;
    char *rest = parts->items[index].value;
    part.start_bytes = strtoull(rest, &rest, 10);
    part.size_bytes = strtoull(rest, &rest, 10);
    rest += *rest == ' ';
    const size_t length = strcspn(rest, " ");
    snprintf(part.pages, sizeof part.pages, "%.*s", (int)length, rest);
    part.name = rest + length + (rest[length] == ' ');
    return part;
}

struct part_source {
    struct source source;
    uint64_t place_bytes, left_bytes;
};

static size_t read_part(struct source *source, uint8_t *bytes, size_t size, struct failure *failure)
{
    struct part_source *self = (struct part_source *)source;
    const ssize_t count =
        pread(source->descriptor, bytes, size < self->left_bytes ? size : (size_t)self->left_bytes,
              (off_t)self->place_bytes);
    if (count < 0)
        return failure_set_errno(failure, FAILURE_JOB, "cannot read the job's file"), 0;
    self->place_bytes += (uint64_t)count;
    self->left_bytes -= (uint64_t)count;
    return (size_t)count;
}

static enum source_outcome read_source(void *user, size_t index, struct job *job,
                                       struct failure *failure)
{
    struct part_sources *self = user;
    const struct part part = part_at(self->parts, self->index = index);
    struct part_source source = {
        {read_part, part.name, .is_stored = true, .descriptor = self->descriptor},
        part.start_bytes,
        part.size_bytes};
    struct page_ranges pages;
    struct failure own = {0};
    const bool is_read = strcmp(part.pages, PAGES_OF_OPTIONS) == 0
                             ? job_read(job, &source.source, &own)
                             : (page_ranges_parse(part.pages, &pages) ||
                                fail_usage(&own, "'%s' is no list of pages", part.pages)) &&
                                   job_read_pages(job, &source.source, &pages, &own);
    const bool goes_on = is_read || (self->leave_out != NULL && own.kind != FAILURE_CANCELLED &&
                                     !job_output_has_failed(job));
    const char *name = part_name_in_hand(self);
    if (!goes_on)
        failure_set(failure, own.kind, "%s%s%s", name != NULL ? name : "", name != NULL ? ": " : "",
                    own.message);
    else if (!is_read)
        self->leave_out(self->listener, &own);
    self->index = (size_t)self->parts->count;
    return is_read ? SOURCE_READ : goes_on ? SOURCE_LEFT_OUT : SOURCE_FAILED;
}

struct job_sources parts_as_sources(struct part_sources *sources)
{
    sources->index = (size_t)sources->parts->count;
    return (struct job_sources){(size_t)sources->parts->count, read_source, sources};
}

const char *part_name_in_hand(const struct part_sources *sources)
{
    const size_t count = (size_t)sources->parts->count;
    return count > 1 && sources->index < count ? part_at(sources->parts, sources->index).name
                                               : NULL;
}
