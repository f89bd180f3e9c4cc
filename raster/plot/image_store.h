/*
 * Where images keep their codes once those are too many for memory: a nameless temporary file,
 * which they share. It is closed with the last of them.
 */
#ifndef RASTER_PLOT_IMAGE_STORE_H
#define RASTER_PLOT_IMAGE_STORE_H

#include "raster/plot/image.h"

/* So much of a file's images stays in memory, and as much again of the pages that a job holds. */
enum { IMAGES_IN_MEMORY_BYTES = 64 << 20 };

struct image_store;

/* It has no file until it needs one. */
struct image_store *image_store_create(struct failure *failure);
/* Takes NULL. */
void image_store_release(struct image_store *store);

/* Whether any image uses it. */
bool image_store_is_shared(const struct image_store *store);

/* Makes it the image's store. The image has nothing in a file yet. */
void image_use_store(struct image *image, struct image_store *store);

/* What is in memory, and what is in a file. */
uint64_t image_held_bytes(const struct image *image);
uint64_t image_filed_bytes(const struct image *image);

/*
 * Moves what the image holds in memory to the end of its store's file. If it has some there
 * already, no other image may have followed that. No thread may be reading it.
 */
bool image_file_codes(struct image *image, const struct context *context, struct failure *failure);

/* Frees the memory that those have left empty. */
void image_free_room(struct image *image);

#endif
