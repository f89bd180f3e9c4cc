/*
 * What plotrip-pdf-reader writes, and the library reads: records, in the machine's own byte order.
 * That program has run a stranger's document, so the library trusts none of it.
 *
 *     plotrip-pdf-reader VERSION marks|strokes      every page; `strokes` is for a pen or blade
 *     plotrip-pdf-reader VERSION pixels PAGE DPI    an image for each region of that page
 *
 * A page is in points from its top left corner, with Y down.
 */
#ifndef RASTER_READ_PDF_RECORDS_H
#define RASTER_READ_PDF_RECORDS_H

#include <stdint.h>

#define PDF_READER_NAME "plotrip-pdf-reader"
#define PDF_RECORDS_VERSION "1"

/* Beside each, what follows its head. */
enum pdf_record_kind {
    RECORD_TITLE,        /* UTF-8 */
    RECORD_PAGE,         /* struct pdf_box */
    RECORD_PAGE_END,     /* nothing */
    RECORD_END,          /* nothing: there are no more pages */
    RECORD_DAMAGE,       /* UTF-8: what was wrong, though the page goes on */
    RECORD_REFUSAL,      /* UTF-8: why the document cannot be read */
    RECORD_PASSWORD,     /* nothing: it needs one */
    RECORD_NO_MEMORY,    /* nothing */
    RECORD_MATRIX,       /* struct pdf_matrix; it and the next three hold until they come again */
    RECORD_PAINT,        /* struct pdf_paint */
    RECORD_LINE,         /* struct pdf_line */
    RECORD_LAYER,        /* names in UTF-8, from the outermost, each with a NUL; or none */
    RECORD_FILL,         /* a path */
    RECORD_STROKE,       /* a path */
    RECORD_CLIP,         /* a path */
    RECORD_POP_CLIP,     /* nothing */
    RECORD_GLYPH,        /* a path in ems; those of a page are numbered from 1 */
    RECORD_TEXT,         /* struct pdf_text, and a struct pdf_character for each of a line */
    RECORD_TEXT_END,     /* nothing: the marks between the two draw that text too */
    RECORD_NOTE,         /* an enum note_kind in 32 bits, and UTF-8, for the next image */
    RECORD_MASK,         /* struct pdf_image, for the next image */
    RECORD_IMAGE,        /* struct pdf_image */
    RECORD_STENCIL,      /* struct pdf_image: a mask, through which the paint goes */
    RECORD_REGION,       /* struct pdf_box: it must be rasterized, which is done later */
    RECORD_MISSING_FONT, /* UTF-8: one whose glyphs no other font can stand in for */
    RECORD_KIND_COUNT
};

struct pdf_record_head {
    uint32_t kind, size;
};

struct pdf_box {
    float left, top, right, bottom;
};

struct pdf_matrix {
    float a, b, c, d, e, f;
};

struct pdf_paint {
    uint32_t rgb;
    float alpha;
    uint32_t merges, is_text;
};

enum { PDF_DASHES_MAX = 32 };

/* Caps and joins are numbered as in PDF. */
struct pdf_line {
    float width, miter_limit, dash_phase;
    uint32_t cap, join, dash_count;
    float dashes[PDF_DASHES_MAX];
};

enum pdf_verb { VERB_MOVE, VERB_LINE, VERB_CLOSE, VERB_CURVE };

/* A path is this, then X and Y of each point as floats, then a byte for each verb. */
struct pdf_path {
    uint32_t is_even_odd, point_count;
};

struct pdf_text {
    struct pdf_matrix glyph_to_user; /* without a shift */
    uint32_t is_hidden;              /* as that of a scan is, which is there to be searched */
};

struct pdf_character {
    float x, y, advance_em;
    uint32_t glyph;      /* to fill; or 0 */
    uint32_t code_point; /* or 0, for a further glyph of the one before */
};

/* Gray runs from black, and in a mask white is opaque. Alpha comes last, and is not multiplied. */
enum pdf_samples { PDF_GRAY = 1, PDF_RGB, PDF_RGB_ALPHA, PDF_CMYK };

/*
 * It fills the matrix's unit square. Its profile follows the record, and then its rows, each of
 * whole bytes.
 */
struct pdf_image {
    uint32_t width_px, height_px, samples;
    uint32_t sample_bits; /* 8; or 16 with no alpha, or 1 of gray */
    uint32_t jpeg_bytes;  /* which follow the rows, if those are just what that JPEG file gives */
    uint32_t profile_bytes;
};

enum { PDF_PROFILE_BYTES_MAX = 16 << 20 };

#endif
