/* Pen tables: changes to the pens, colours and layers of a plot. See docs/layout.md. */
#ifndef RASTER_LAYOUT_PEN_TABLE_H
#define RASTER_LAYOUT_PEN_TABLE_H

#include "raster/layout/colors.h"
#include "raster/plot/plot.h"

#define PEN_RULES_MAX 512
#define PEN_NUMBER_MAX 65535
#define PEN_NAMES_BYTES 16384

/* What a rule goes by. */
enum pen_choice { CHOOSES_PENS, CHOOSES_ALL, CHOOSES_RGB, CHOOSES_COLOR_NAME, CHOOSES_LAYER };

/* What a rule sets. */
enum { PEN_SETS_COLOR = 1, PEN_SETS_WIDTH = 2, PEN_SETS_SCREEN = 4, PEN_SETS_STATE = 8 };

struct pen_rule {
    double width_plu;
    uint32_t rgb;
    uint32_t chosen; /* a colour, or where a layer's name begins in the table's names */
    uint16_t first_pen, last_pen;
    uint8_t choice; /* enum pen_choice */
    uint8_t sets;
    uint8_t screen_percent;
    bool is_off;
};

/* Start from {0}. A later rule overrides what an earlier one sets. */
struct pen_table {
    struct pen_rule rules[PEN_RULES_MAX];
    size_t count;
    char names[PEN_NAMES_BYTES]; /* of layers, each with its NUL */
    uint32_t names_size;
};

/* These add rules. A mistake is a FAILURE_USAGE; in a table, it gives the name and the line. */
bool pen_table_add_option(struct pen_table *table, const char *text, struct failure *failure);
bool pen_table_add_text(struct pen_table *table, const char *name, const char *text, size_t size,
                        struct failure *failure);
bool pen_table_add_file(struct pen_table *table, const char *path, struct failure *failure);

#endif
