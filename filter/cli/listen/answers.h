/* What a plotter says to HP-GL's output instructions. */
#ifndef FILTER_CLI_LISTEN_ANSWERS_H
#define FILTER_CLI_LISTEN_ANSWERS_H

#include "filter/cli/listen/model.h"
#include "raster/read/hpgl/live.h"

enum { ANSWER_BYTES = 96 };

/* What the interpreter has no need to know. Start with the first two fields set. */
struct responder {
    const struct model *model;
    struct loaded_paper paper;
    bool has_told_status; /* since IN */
    bool has_new_corners; /* since OP */
};

/* Follows each instruction once it has been carried out. True if it has an answer. */
bool responder_follow(struct responder *responder, struct live *live, const char *mnemonic,
                      char answer[ANSWER_BYTES]);

#endif
