/*
 * The structure of a PDF file: numbered objects, written once each and in any order, and the table
 * that finds them. Nothing is ever gone back to, so the file can be a pipe.
 */
#ifndef RASTER_WRITE_VECTOR_PDF_FILE_H
#define RASTER_WRITE_VECTOR_PDF_FILE_H

#include "raster/plot/image.h"
#include "raster/write/vector/bitmap.h"
#include "raster/write/vector/numbers.h"

/* Start with the sink set. The failure in `out` is that of the call in hand. */
struct pdf_file {
    struct sink *sink;
    const char *comments;   /* see struct target */
    struct text_writer out; /* the object in hand */
    struct packer packer;
    uint64_t size;
    uint32_t checksum;
    ARRAY_OF(uint64_t) offsets; /* of object 1 and on */
    /* Of the scans in it. */
    struct buffer last_profile, first_notes;
    uint32_t last_profile_object;
};

void pdf_begin_file(struct pdf_file *file);
/* A number for an object that must be written before the end. */
uint32_t pdf_reserve(struct pdf_file *file);

/* Between these, `out` takes the object. Returns the number; 0 asks for a new one. */
uint32_t pdf_begin_object(struct pdf_file *file, uint32_t number);
void pdf_end_object(struct pdf_file *file);

/* After the text so far. */
void pdf_put_bytes(struct pdf_file *file, const struct buffer *bytes);
/* These end an object whose dictionary is still open. The last two compress. */
void pdf_end_plain_stream(struct pdf_file *file, const struct buffer *bytes);
void pdf_end_stream(struct pdf_file *file, const struct buffer *bytes);
/* Ends a stream whose bytes have been put. Its dictionary has named `length` for its size. */
void pdf_end_long_stream(struct pdf_file *file, uint32_t length, uint64_t size);
/* Writes a whole image object, which is a stencil if pdf_is_stencil(). Spoils the bitmap. */
uint32_t pdf_write_image(struct pdf_file *file, struct bitmap *bitmap);

/* One colour and clear. */
static inline bool pdf_is_stencil(const struct bitmap *bitmap)
{
    return bitmap->depth == 1 && bitmap->has_clear;
}

/* Text from a user, as a string in UTF-16. */
void pdf_put_string(struct text_writer *out, const char *text, size_t size);
/* One character in hexadecimal UTF-16. */
void pdf_put_utf16(struct text_writer *out, uint32_t character);

void pdf_end_file(struct pdf_file *file, uint32_t catalog, uint32_t information);
void pdf_file_free(struct pdf_file *file);

#endif
