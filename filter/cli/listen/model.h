/* The plotter that `plotrip listen` says that it is. */
#ifndef FILTER_CLI_LISTEN_MODEL_H
#define FILTER_CLI_LISTEN_MODEL_H

#include "raster/layout/options.h"
#include "raster/pen/profile.h"

/* In plotter units. */
struct loaded_paper {
    struct box limits;
    struct box corners; /* the default P1 and P2 */
};

struct model {
    char title[PROFILE_TEXT_BYTES];
    char identity[PROFILE_TEXT_BYTES]; /* for OI */
    const char *options;               /* for OO */
    uint32_t buffer_bytes;
    struct loaded_paper paper;
    bool obeys_ps; /* and then these are its papers */
    struct loaded_paper small_paper, large_paper;
};

/* The paper is that of `page` if the model takes it, and otherwise the profile's first. */
bool model_load(struct model *model, const char *name, const struct page_choice *page,
                struct failure *failure);

#endif
