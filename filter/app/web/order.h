/* What is to be drawn and how, copied so that the work needs no lock on the queue. */
#ifndef FILTER_APP_WEB_ORDER_H
#define FILTER_APP_WEB_ORDER_H

#include "filter/app/queue/parts.h"
#include "filter/app/queue/queue.h"
#include "filter/app/queue/store.h"
#include "filter/app/queue/ticket.h"

/* Start from {0}. It must not be moved once it is ready. */
struct order {
    struct fields settings; /* of its printer; none if it is for a PDF alone */
    struct fields options, parts;
    /* order_prepare() makes these. */
    struct ticket ticket;
    struct state_path temporary_folder;
    struct context context;
    struct part_sources sources;
};

/* The parts lie in `descriptor`. */
bool order_prepare(struct order *order, const struct queue *queue, int descriptor,
                   const atomic_bool *cancel, struct failure *failure);

/* As a print job would have it, but for the destination and the watcher. */
struct job_setup order_setup(struct order *order);

void order_free(struct order *order);

/* How a printer would make pages look. */
struct look {
    enum color_mode color;
    struct tone tone;
    struct margins margins;
    double input_bytes; /* which its work may follow */
};

struct look order_look(const struct order *order);

/* A part of a page, as a PNG of this width. */
bool draw_picture(const struct page *page, const struct look *look, struct box part,
                  uint32_t width_px, const struct context *context, struct buffer *png,
                  struct failure *failure);

#endif
