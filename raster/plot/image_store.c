#include "raster/plot/image_store.h"

#include <stdlib.h>
#include <unistd.h>

#include "raster/base/spool.h"
#include "raster/plot/image_blocks.h"

struct image_store {
    atomic_uint user_count;
    struct spool spool;
    uint64_t size;
};

struct image_store *image_store_create(struct failure *failure)
{
    struct image_store *store = allocate(1, sizeof *store, failure);
    if (store != NULL)
        atomic_init(&store->user_count, 1);
    return store;
}

void image_store_release(struct image_store *store)
{
    if (store == NULL || atomic_fetch_sub(&store->user_count, 1) > 1)
        return;
    spool_close(&store->spool);
    free(store);
}

bool image_store_is_shared(const struct image_store *store)
{
    return atomic_load(&store->user_count) > 1;
}

void image_use_store(struct image *image, struct image_store *store)
{
    atomic_fetch_add(&store->user_count, 1);
    image_store_release(image->store);
    image->store = store;
}

uint64_t image_held_bytes(const struct image *image)
{
    return image->codes.count;
}

uint64_t image_filed_bytes(const struct image *image)
{
    return image->filed_bytes;
}

bool image_file_codes(struct image *image, const struct context *context, struct failure *failure)
{
    struct image_store *store = image->store;
    struct buffer *codes = &image->codes;
    if (codes->count == 0)
        return true;
    if (!limit_allows(&context->limits, LIMIT_IMAGE_FILE_MIB,
                      (double)(store->size + codes->count) / (1 << 20), failure) ||
        (store->spool.sink == NULL &&
         !spool_open(&store->spool, context, "keeping large images", failure)) ||
        !sink_write(store->spool.sink, codes->items, codes->count, failure) ||
        !sink_flush(store->spool.sink, failure))
        return false;
    image->file_start = store->size - image->filed_bytes;
    image->filed_bytes += codes->count;
    store->size += codes->count;
    codes->count = 0;
    return true;
}

void image_free_room(struct image *image)
{
    if (image->codes.count == 0)
        buffer_free(&image->codes);
}

const uint8_t *image_code(const struct image *image, uint64_t entry, uint8_t room[CODE_BYTES_MAX],
                          struct failure *failure)
{
    const uint64_t offset = entry_offset(entry);
    if (offset >= image->filed_bytes)
        return image->codes.items + (offset - image->filed_bytes);
    const ssize_t size = (ssize_t)entry_size(entry);
    if (pread(image->store->spool.descriptor, room, (size_t)size,
              (off_t)(image->file_start + offset)) == size)
        return room;
    fail_write_errno(failure, "cannot read an image from its temporary file");
    return NULL;
}
