/* What PDF/A-2b adds to a file. Each function writes an object and returns its number. */
#ifndef RASTER_WRITE_VECTOR_PDF_ARCHIVE_H
#define RASTER_WRITE_VECTOR_PDF_ARCHIVE_H

#include "raster/plot/notes.h"
#include "raster/write/vector/pdf/file.h"

#define PDF_PRODUCER "Plotrip " PLOTRIP_VERSION

/* Each may be empty. They must be those of the file's information. */
struct pdf_facts {
    const char *title, *subject, *author;
};

uint32_t pdf_write_metadata(struct pdf_file *file, struct pdf_facts facts);

/* A scan's notes, in the same form, which any PDF file may have. */
uint32_t pdf_write_notes(struct pdf_file *file, const struct buffer *notes);

/* Its notes of one kind, as one line in `text`; "" if there are none. */
const char *pdf_note_line(const struct buffer *notes, enum note_kind kind, struct buffer *text,
                          struct failure *failure);

/* Says that the colours are sRGB. */
uint32_t pdf_write_output_intent(struct pdf_file *file);

#endif
