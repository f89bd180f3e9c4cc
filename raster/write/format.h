/* The output formats, behind one interface. Nothing outside raster/write/ asks which it has. */
#ifndef RASTER_WRITE_FORMAT_H
#define RASTER_WRITE_FORMAT_H

#include "core/conic/curve.h"
#include "raster/base/sink.h"
#include "raster/layout/output_page.h"
#include "raster/pen/options.h"
#include "raster/plot/tone.h"
#include "raster/render/render.h"

struct target;

struct write_options {
    const struct format *format; /* NULL until it is chosen */
    const char *printer;         /* the name of an RTL model, or NULL */
    enum color_mode color;
    enum toggle antialias;
    enum line_algorithm line_algorithm;
    enum curve_algorithm curve_algorithm;
    struct tone tone;       /* but for the paper: see write_tone() */
    const char *background; /* or NULL */
    bool pdfa;
};

/* One file being written. A kind of document has this as its first member. */
struct document {
    bool (*write_page)(struct document *document, const struct output_page *page,
                       struct failure *failure);
    /* After the last page. The caller then commits the sink. */
    bool (*finish)(struct document *document, struct failure *failure);
    void (*free)(struct document *document);
    bool is_blank; /* its pages gave a pen nothing to do */
};

/* What it points to outlasts the document, apart from the title. */
struct document_setup {
    const struct target *target; /* settled */
    const struct write_options *options;
    const struct layout_options *layout;
    const struct plotter_options *plotter;
    const struct context *context;
    struct sink *sink; /* NULL for a target that needs none */
    const char *title;
};

enum output_kind { OUTPUT_PIXELS, OUTPUT_VECTORS, OUTPUT_STROKES };

enum paging {
    PAGING_ONE,    /* a file holds one page */
    PAGING_STREAM, /* pages can follow each other, but viewers show only the first */
    PAGING_MANY
};

/* Where a format has room for a line of our own, near the end of a file. */
struct comment_place {
    /* The line is plain ASCII, with no markup. NULL if the format has no room. */
    bool (*append)(struct buffer *bytes, const char *line, struct failure *failure);
    /* It goes before the last of these in the file; with none, at the very end. */
    const char *ending;
    size_t ending_size;
};

#define COMMENT_BEFORE(append, ending)                                                             \
    {                                                                                              \
        append, ending, sizeof(ending) - 1                                                         \
    }

struct format {
    const char *name;
    const char *extensions[3]; /* the first is the one that outputs are given */
    enum output_kind output_kind;
    enum paging paging;
    enum color_mode richest_color;
    bool is_text;             /* and so may go to a terminal */
    bool is_for_printer;      /* so edges are not smoothed unless that is asked for */
    bool keeps_paper_upright; /* see struct medium */
    bool keeps_scans;         /* likewise */
    bool takes_originals;     /* of scans: see plot/original.h */
    bool has_archival_form;   /* and so takes --pdfa */
    bool holds_no_images;
    bool can_be_clear;
    struct comment_place comment;

    /* For a format that has only some resolutions: gives the medium one of them. */
    void (*settle)(struct target *target, const struct layout_options *layout,
                   const struct context *context);
    struct document *(*open)(const struct document_setup *setup, struct failure *failure);
};

/* Case does not matter. NULL if there is none. */
const struct format *format_named(const char *name);

/* With its dot. Likewise. */
const struct format *format_of_extension(const char *extension);

/* A colour, or "none". It sets the tone's paper. */
bool background_parse(const char *text, struct tone *tone);

/* With the background, if the output can have it. */
struct tone write_tone(const struct write_options *options, const struct format *format,
                       enum color_mode color);

struct format_names {
    char text[128];
};

struct format_names format_names(const char *separator);

#endif
