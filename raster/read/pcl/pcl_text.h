/* PCL's own text, in built-in and downloaded fonts. */
#ifndef RASTER_READ_PCL_PCL_TEXT_H
#define RASTER_READ_PCL_PCL_TEXT_H

#include "raster/plot/geometry.h"
#include "raster/read/hpgl/input/escape.h"
#include "raster/read/hpgl/text/font.h"
#include "raster/read/pcl/ids.h"

struct plotter;

enum { PCL_PRIMARY, PCL_SECONDARY, PCL_FONTS };

/* What a macro's call keeps. */
struct pcl_text {
    struct font fonts[PCL_FONTS];
    struct pcl_id named_font; /* with the code, for the commands of soft_fonts.h */
    uint32_t named_code;
    int selected;
    int parsing_method;  /* of ESC&t#P: how bytes make codes */
    double column_width; /* a character of a fixed font, or the space of a proportional one */
    bool has_own_column; /* the job set it, and has chosen no font since */
    bool is_underlined, wraps;
    bool return_feeds, feed_returns;
};

/* What the next text needs to know of the last. */
struct pcl_line {
    bool is_on_page;     /* this page has had text */
    size_t last_run_end; /* how many text runs the plot had after it */
    struct point end;    /* of the last text */
    double last_step;    /* what a backspace undoes */
    bool is_backspaced;  /* so the next character is centred on the last, if the cursor stays */
    double backspaced_x;
};

void pcl_text_reset(struct pcl_text *text);

/* Carries out a command about fonts or text, and tells if it was one. */
bool pcl_text_command(struct plotter *plotter, const struct escape *escape, bool *is_known,
                      struct failure *failure);

/* Whether the font in use has this byte as a character, and not as a control. */
bool pcl_text_prints(const struct plotter *plotter, int byte);

/* Prints the bytes up to the next control character, of which there is at least one. */
bool pcl_text_print(struct plotter *plotter, struct failure *failure);

/* Obeys any control character but the form feed and ESC. */
bool pcl_text_control(struct plotter *plotter, int byte, struct failure *failure);

#endif
