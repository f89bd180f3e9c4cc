/* Writes records to standard output. State is written only when it changes. */
#ifndef FILTER_PDF_READER_OUTPUT_H
#define FILTER_PDF_READER_OUTPUT_H

#include <mupdf/pdf.h>
#include <stdbool.h>

#include "filter/pdf_reader/record_writing.h"
#include "filter/pdf_reader/spaces.h"

struct record_output {
    fz_context *context;
    fz_buffer *points, *verbs; /* of the path in hand */
    struct spaces spaces;
    pdf_page *page;                  /* in hand */
    bool is_looked_at, is_one_image; /* that page, once an image needs to know */
    struct pdf_matrix matrix;
    struct pdf_paint paint;
    struct pdf_line line;
    bool is_subpath_open, keeps_dots;
    fz_point subpath_start;
    bool has_told_damage;
};

void put_words(enum pdf_record_kind kind, const char *words);

/* Only the first of a document is passed on. It must not come inside an image's rows. */
void put_damage(struct record_output *output, const char *words);

/* Forgets the state, as the library does at each page. */
void put_page(struct record_output *output, fz_rect box);

void put_matrix(struct record_output *output, fz_matrix matrix);
void put_paint(struct record_output *output, struct pdf_paint paint);
void put_line(struct record_output *output, const fz_stroke_state *stroke);

/* Adds to the path in hand. A subpath that is closed as it begins is a dot, or else nothing. */
void gather_path(struct record_output *output, const fz_path *path, bool keeps_dots);
/* Writes that path, and empties it. */
void put_path(struct record_output *output, enum pdf_record_kind kind, bool is_even_odd);

#endif
