/* Reads a file in any of the known languages, one plot at a time. Its content says which. */
#ifndef RASTER_READ_READER_H
#define RASTER_READ_READER_H

#include "raster/base/source.h"
#include "raster/plot/plot.h"

enum dialect { DIALECT_AUTO, DIALECT_HPGL, DIALECT_HPGL2, DIALECT_PCL5, DIALECT_COUNT };

/* The default pens of classic HP-GL, which defines no colours. */
enum default_palette { PALETTE_READABLE, PALETTE_PURE };

enum repair_choice { REPAIRS_ON, REPAIRS_OFF };

enum { ENCODING_NAME_BYTES = 64 };

/* {0} leaves everything to the file. */
struct read_options {
    enum dialect dialect;
    bool has_pen_width;
    double pen_width_um; /* if so, of every pen that the file gives no width */
    enum default_palette palette;
    enum repair_choice repairs;
    bool has_p1_p2;
    double p1_p2_plu[4]; /* if so, X and Y of each, until the file gives its own */
    bool has_model_corners;
    struct box model_corners; /* if so, the default P1 and P2 of the plotter that it was sent to */
    char encoding[ENCODING_NAME_BYTES]; /* of labels, as iconv names it; or empty */
    bool is_for_pen;                    /* so all lettering is strokes */
    bool is_for_blade;                  /* and then lettering that has outlines keeps them */
    bool takes_no_pixels;               /* so what would become pixels stays marks, if it has any */
    bool keeps_originals; /* of scans, for an output that can hold more than is painted */
    bool is_embedded;     /* an image in a drawing, which keeps its alpha and needs no resolution */
};

/* A guess about a damaged file. */
struct repair_made {
    const char *name; /* a constant */
    int64_t first_offset;
};

struct unknown_instruction {
    char mnemonic[4];
    uint64_t count;
    int64_t first_offset;
};

enum { TITLE_BYTES = 128 };

/* What is known of the file so far; all of it once the last plot has been read. */
struct file_summary {
    const char *language;    /* as `info` shows it, such as "hpgl2"; a constant */
    char title[TITLE_BYTES]; /* printable UTF-8, and empty if there is none */
    uint32_t copies;         /* that the file asks for of the plot just read; at least 1 */
    uint64_t stored_bytes;   /* of the file, before gunzip */
    const struct unknown_instruction *unknown;
    size_t unknown_count;
    const struct repair_made *repairs; /* each kind once */
    size_t repair_count;
};

struct reader;

struct input;

/* Whether the file is a scan, an image or a document, and no plot. It takes nothing. */
bool input_is_picture(struct input *input);

/* The source may be gzip. It and the context must outlast the reader. */
struct reader *reader_open(struct source *source, const struct read_options *options,
                           const struct context *context, struct failure *failure);

/*
 * Gives the next plot that has marks, for the caller to free, or NULL after the last. A file with
 * no such plot fails, saying what it seems to be. Messages begin "byte N: " where that helps.
 */
bool reader_next_plot(struct reader *reader, struct plot **plot, struct failure *failure);

const struct file_summary *reader_summary(const struct reader *reader);

/* Takes NULL. */
void reader_close(struct reader *reader);

#endif
