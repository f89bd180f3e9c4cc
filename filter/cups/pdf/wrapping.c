#include "filter/cups/pdf/wrapping.h"

#include <stdlib.h>
#include <string.h>

#include "filter/cups/pdf/finisher.h"
#include "raster/base/spool.h"

#define PDF_END "%%EOF\n"
#define COPIES_COMMENT "%%PDFTOPDFNumCopies : "

static const char blank_page[] = "%PDF-1.4\n"
                                 "1 0 obj<</Type/Catalog/Pages 2 0 R>>endobj\n"
                                 "2 0 obj<</Type/Pages/Kids[3 0 R]/Count 1>>endobj\n"
                                 "3 0 obj<</Type/Page/Parent 2 0 R/MediaBox[0 0 9 9]>>endobj\n"
                                 "xref\n0 4\n0000000000 65535 f \n0000000009 00000 n \n"
                                 "0000000052 00000 n \n0000000101 00000 n \n"
                                 "trailer<</Size 4/Root 1 0 R>>\nstartxref\n160\n" PDF_END;

static bool finish_blank_page(const struct filter *filter, const char *copies,
                              struct buffer *finished, struct failure *failure)
{
    struct spool input = {0}, output = {0};
    struct sink *memory = sink_to_memory(finished, failure);
    const bool is_done = memory != NULL &&
                         spool_open(&input, &filter->context, "printing a PDF", failure) &&
                         spool_open(&output, &filter->context, "printing a PDF", failure) &&
                         sink_write(input.sink, blank_page, strlen(blank_page), failure) &&
                         spool_rewind(&input, failure) &&
                         finisher_run(filter,
                                      &(struct finishing){"pdftopdf", copies, input.descriptor,
                                                          output.descriptor, .names_size = true},
                                      failure) &&
                         spool_copy_all(&output, memory, failure) && sink_flush(memory, failure);
    sink_free(memory);
    spool_close(&input);
    spool_close(&output);
    return is_done;
}

/* The job's title, which may say anything, comes before the PDF. */
static const uint8_t *find_last(const struct buffer *bytes, const char *word)
{
    const size_t length = strlen(word);
    for (size_t end = bytes->count; end >= length; end--)
        if (memcmp(bytes->items + end - length, word, length) == 0)
            return bytes->items + end - length;
    return NULL;
}

static bool take_apart(struct wrapping *wrapping, const struct buffer *finished,
                       struct failure *failure)
{
    const uint8_t *start = find_last(finished, "%PDF-"), *end = find_last(finished, PDF_END);
    if (start == NULL || end == NULL || end < start)
        return fail(failure, "pdftopdf wrote no PDF; see the lines before this in the log");
    const uint8_t *comments = memchr(start, '\n', (size_t)(end - start) + strlen(PDF_END));
    const uint8_t *body = ++comments;
    while (body < end && (*body == '%' || *body == '\n'))
        body = (const uint8_t *)rawmemchr(body, '\n') + 1;
    end += strlen(PDF_END);
    if (!buffer_append(&wrapping->head, finished->items, (size_t)(start - finished->items),
                       failure) ||
        !buffer_append(&wrapping->tail, end, (size_t)(finished->items + finished->count - end),
                       failure) ||
        !buffer_printf(&wrapping->comments, failure, "%.*s", (int)(body - comments), comments))
        return false;
    const char *copies = strstr((const char *)wrapping->comments.items, COPIES_COMMENT);
    wrapping->device_copies =
        copies != NULL ? (uint32_t)strtoul(copies + strlen(COPIES_COMMENT), NULL, 10) : 1;
    return true;
}

bool wrapping_find(struct wrapping *wrapping, const struct filter *filter, const char *copies,
                   struct failure *failure)
{
    struct buffer finished = {0};
    const bool is_found = finish_blank_page(filter, copies, &finished, failure) &&
                          take_apart(wrapping, &finished, failure);
    buffer_free(&finished);
    return is_found;
}

void wrapping_free(struct wrapping *wrapping)
{
    buffer_free(&wrapping->head);
    buffer_free(&wrapping->tail);
    buffer_free(&wrapping->comments);
}
