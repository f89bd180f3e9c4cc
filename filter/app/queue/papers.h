/* A model's papers under the names of IPP, and the paper that such a name stands for. */
#ifndef FILTER_APP_QUEUE_PAPERS_H
#define FILTER_APP_QUEUE_PAPERS_H

#include "raster/base/failure.h"
#include "raster/layout/paper.h"
#include "raster/write/printer/rtl/model.h"

/* IPP counts in hundredths of a millimetre. */
#define UNITS_PER_MM 100
#define LONGEST_CUSTOM_MM 100000
enum { MEDIA_NAMES_MAX = 48, MEDIA_NAME_BYTES = 64 };

/* The first two are the ends of the range of custom sizes, and the last is the widest roll. */
struct media_list {
    size_t count;
    char names[MEDIA_NAMES_MAX][MEDIA_NAME_BYTES];
    const char *titles[MEDIA_NAMES_MAX];
};

enum { FIRST_NAMED_MEDIA = 2 };

void media_list_of(const struct rtl_model *model, struct media_list *list);

struct media_size {
    char name[MEDIA_NAME_BYTES]; /* IPP's */
    int width_units, length_units;
    bool is_roll; /* then the length is only what dialogs are told */
};

/* By the name that IPP, CUPS or our PPDs have for it. */
bool media_size_named(const char *name, struct media_size *size);

/* What the model has loaded under that name; with NULL, its widest roll. */
bool media_loaded(const struct rtl_model *model, const char *name, struct media_size *size,
                  struct failure *failure);

/* A roll has no height. */
struct paper media_paper(const struct media_size *size);

/* Dialogs are offered each roll as a size that is ROLL_LENGTH_IN_WIDTHS times as long as wide. */
bool size_stands_for_roll(double width_plu, double length_plu);

/* The page that a job names; {0} if it names a roll. */
struct paper media_page(const struct media_size *named);

/* They end with one that has no keyword. */
extern const struct media_type {
    const char *keyword, *choice; /* IPP's, and that of RTL_MEDIA_TYPE */
} media_types[];

#endif
