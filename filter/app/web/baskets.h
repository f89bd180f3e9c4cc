/*
 * What people have uploaded and not yet printed. A basket is that of one page in one browser: its
 * files, side by side in a file that has no name, and their latest preview.
 */
#ifndef FILTER_APP_WEB_BASKETS_H
#define FILTER_APP_WEB_BASKETS_H

#include "filter/app/door/door.h"
#include "filter/app/web/preview.h"

struct baskets *baskets_open(const struct queue *queue, struct failure *failure);

/* Takes NULL. No basket may be in use. */
void baskets_close(struct baskets *baskets);

/* Only a few of each kind of work go on at once, so that the printers keep their share. */
enum work_kind { WORK_OF_LAYOUT, WORK_OF_PICTURE, WORK_OF_SURVEY, WORK_KIND_COUNT };
void baskets_begin_work(struct baskets *baskets, enum work_kind kind);
void baskets_end_work(struct baskets *baskets, enum work_kind kind);

struct basket;

/* The id cannot be guessed, and counts only from the same origin. Release what these give. */
struct basket *basket_create(struct baskets *baskets, const char *origin, struct failure *failure);
struct basket *basket_find(struct baskets *baskets, const char *origin, const char *id,
                           struct failure *failure);
void basket_release(struct basket *basket);

/* It goes once it is released. */
void basket_discard(struct basket *basket);

const char *basket_id(const struct basket *basket);
int basket_descriptor(const struct basket *basket);

/* Makes room for a file before any of it is sent, so that a refusal is quick. */
bool basket_announce(struct basket *basket, const char *name, uint64_t size_bytes, size_t *number,
                     struct failure *failure);

/* Reads the announced file from the request. */
bool basket_receive(struct basket *basket, size_t number, const struct client *client,
                    struct failure *failure);
void basket_remove(struct basket *basket, size_t number);

/* `sheets` is as "3:1- 0:2,4": the number of each file, and its pages. */
bool basket_list_parts(struct basket *basket, const char *sheets, struct fields *parts,
                       struct failure *failure);

/* Cancels the layout that is going on. The flag must last until the end; it gives the new one's
 * number. */
uint32_t basket_begin_layout(struct basket *basket, atomic_bool *cancel);
/* Takes the preview, which may be NULL. */
void basket_end_layout(struct basket *basket, const atomic_bool *cancel, struct preview *preview);

/* To be released. NULL if it is held no longer. */
struct preview *basket_preview(struct basket *basket, uint32_t layout_number);

#endif
