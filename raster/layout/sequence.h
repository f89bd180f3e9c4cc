/*
 * The last stage of layout: chooses among the laid-out pages, makes copies, reverses, pads
 * two-sided sets, and calls the consumer. It also owns the plots that pages refer to.
 *
 * Blank pages at the start wait for one that shows some of the input, so that a job which has none
 * can fail before it has sent anything.
 */
#ifndef RASTER_LAYOUT_SEQUENCE_H
#define RASTER_LAYOUT_SEQUENCE_H

#include "raster/layout/output_page.h"
#include "raster/read/reader.h"

struct held_page;

struct held_pages {
    ARRAY_OF(struct held_page) pages;
    ARRAY_OF(struct placement) placements;
};

/* Start with only `setup` filled in. */
struct sequence {
    const struct layout_setup *setup;

    bool takes_copies; /* the pages now offered repeat earlier ones, as their file asked */
    uint32_t offered_count, chosen_count, sent_count;
    double paper_length_plu, paper_plu2; /* of the pages offered */
    double longest_sent_plu;
    struct paper_use sent_paper;
    bool has_shown_input;
    struct held_pages held, first_blanks;
    struct plot_list plots;
    double kept_marks, kept_points;
    uint64_t held_image_bytes, filed_image_bytes; /* of the plots before the latest */
    struct image_store *image_store;              /* or NULL */
};

/* Owns the plot from here on, even if it fails. */
bool sequence_keep(struct sequence *sequence, struct plot *plot, struct failure *failure);

/* Frees the plots, unless pages are held or the setup keeps them. No earlier stage may still need
 * one. */
void sequence_release(struct sequence *sequence);

/* Refuses at once if this many more pages would pass the limit. */
bool sequence_expect(const struct sequence *sequence, double page_count, struct failure *failure);

/* Whether any page still to come could be chosen. */
bool sequence_wants_more(const struct sequence *sequence);

/* The page's number and side are filled in here. */
bool sequence_add(struct sequence *sequence, const struct output_page *page,
                  struct failure *failure);

bool sequence_finish(struct sequence *sequence, struct failure *failure);
void sequence_free(struct sequence *sequence);

#endif
