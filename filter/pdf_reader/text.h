/* Text as records: line by line, with each glyph's outline written once for a page. */
#ifndef FILTER_PDF_READER_TEXT_H
#define FILTER_PDF_READER_TEXT_H

#include "filter/pdf_reader/device.h"

struct text_look {
    enum { TEXT_FILLED, TEXT_STROKED, TEXT_HIDDEN } kind;
    fz_matrix ctm;
    uint32_t rgb;
    float alpha;
    const fz_stroke_state *stroke; /* TEXT_STROKED */
};

void text_draw(struct record_device *self, const fz_text *text, const struct text_look *look);
void text_clip(struct record_device *self, const fz_text *text, fz_matrix ctm);

/* For text that MuPDF will paint: gives its Type 3 glyphs the colours of their profiles. */
void text_see_glyphs(struct record_device *self, const fz_text *text);

/* Frees what the device keeps for text. */
void text_forget(struct record_device *self);

/* Writes the text of what has become pixels, so that it can still be found. */
void text_keep_unseen(struct record_device *self, fz_display_list *list);

#endif
