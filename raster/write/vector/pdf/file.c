#include "raster/write/vector/pdf/file.h"

#include <inttypes.h>
#include <libdeflate.h>
#include <stdlib.h>

#include "raster/base/text.h"

/* A stream of up to this size is packed tightly, as that takes no time. */
enum { SMALL_STREAM_BYTES = 64 * 1024 };

/* The table gives an offset ten digits. */
#define FILE_BYTES_MAX 9999999999U

static void send(struct pdf_file *file, const struct buffer *bytes)
{
    if (!text_is_sound(&file->out) || bytes->count == 0)
        return;
    file->size += bytes->count;
    file->checksum = libdeflate_crc32(file->checksum, bytes->items, bytes->count);
    sink_write(file->sink, bytes->items, bytes->count, file->out.failure);
}

static void send_text(struct pdf_file *file)
{
    send(file, &file->out.text);
    file->out.text.count = 0;
}

void pdf_begin_file(struct pdf_file *file)
{
    text_put(&file->out, "%PDF-1.6\n%\xd0\xec\xef\xf4\n");
    if (file->comments != NULL)
        text_put(&file->out, file->comments);
    send_text(file);
}

uint32_t pdf_reserve(struct pdf_file *file)
{
    return array_push(file->offsets, 0, file->out.failure) ? (uint32_t)file->offsets.count : 0;
}

uint32_t pdf_begin_object(struct pdf_file *file, uint32_t number)
{
    number = number != 0 ? number : pdf_reserve(file);
    if (number != 0)
        file->offsets.items[number - 1] = file->size;
    if (file->size > FILE_BYTES_MAX)
        fail(file->out.failure, "a PDF file holds at most 10 GB; give each page a file with %%d");
    text_printf(&file->out, "%u 0 obj\n", number);
    return number;
}

void pdf_end_object(struct pdf_file *file)
{
    text_put(&file->out, "\nendobj\n");
    send_text(file);
}

void pdf_put_bytes(struct pdf_file *file, const struct buffer *bytes)
{
    send_text(file);
    send(file, bytes);
}

void pdf_end_plain_stream(struct pdf_file *file, const struct buffer *bytes)
{
    text_printf(&file->out, "/Length %zu>>\nstream\n", bytes->count);
    pdf_put_bytes(file, bytes);
    text_put(&file->out, "\nendstream");
    pdf_end_object(file);
}

void pdf_end_stream(struct pdf_file *file, const struct buffer *bytes)
{
    text_put(&file->out, "/Filter/FlateDecode");
    if (text_is_sound(&file->out) &&
        packer_pack(&file->packer, bytes,
                    bytes->count <= SMALL_STREAM_BYTES ? PACK_TIGHT : PACK_FAST, file->out.failure))
        pdf_end_plain_stream(file, &file->packer.packed);
}

void pdf_end_long_stream(struct pdf_file *file, uint32_t length, uint64_t size)
{
    text_put(&file->out, "\nendstream");
    pdf_end_object(file);
    pdf_begin_object(file, length);
    text_printf(&file->out, "%" PRIu64, size);
    pdf_end_object(file);
}

void pdf_put_utf16(struct text_writer *out, uint32_t character)
{
    if (character > 0xffff)
        text_printf(out, "%04x%04x", 0xd800 + ((character - 0x10000) >> 10),
                    0xdc00 + (character & 0x3ff));
    else
        text_printf(out, "%04x", character);
}

void pdf_put_string(struct text_writer *out, const char *text, size_t size)
{
    text_put(out, "<feff");
    for (const char *end = text + size; text < end;)
        pdf_put_utf16(out, text_take_character(&text));
    text_put(out, ">");
}

/* The identifier follows from the content, so the same input always makes the same file. */
void pdf_end_file(struct pdf_file *file, uint32_t catalog, uint32_t information)
{
    struct text_writer *out = &file->out;
    const uint64_t start = file->size;
    const uint32_t checksum = file->checksum;
    text_printf(out, "xref\n0 %zu\n0000000000 65535 f \n", file->offsets.count + 1);
    for (size_t i = 0; i < file->offsets.count; i++)
        text_printf(out, "%010" PRIu64 " 00000 n \n", file->offsets.items[i]);
    text_printf(out, "trailer\n<</Size %zu/Root %u 0 R/Info %u 0 R/ID[", file->offsets.count + 1,
                catalog, information);
    for (int i = 0; i < 2; i++)
        text_printf(out, "<%08x%08zx%016" PRIx64 ">", checksum, file->offsets.count, start);
    text_printf(out, "]>>\nstartxref\n%" PRIu64 "\n%%%%EOF\n", start);
    send_text(file);
}

void pdf_file_free(struct pdf_file *file)
{
    buffer_free(&file->out.text);
    packer_free(&file->packer);
    buffer_free(&file->last_profile);
    buffer_free(&file->first_notes);
    free(file->offsets.items);
}
