#include "raster/read/pdf/scan.h"

#include "raster/plot/image_bits.h"

#define SCAN_SHARE_MIN 0.8 /* of its sheet */

/* The plot's one image, if no mark shows beside it or on it. `*hides` says if any lies beneath. */
static const struct mark *find_lone_image(const struct plot *plot, bool *hides)
{
    const struct mark *image = NULL;
    struct box beneath = BOX_EMPTY;
    for (const struct mark *mark = plot->marks.items; mark < plot->marks.items + plot->marks.count;
         mark++) {
        if (mark->kind == MARK_IMAGE)
            image = mark;
        else if (image != NULL && mark_leaves_ink(plot, mark))
            return NULL;
        else if (mark_leaves_ink(plot, mark))
            beneath = box_union(beneath, mark_ink_box(plot, mark, plot->sheet));
    }
    *hides = !box_is_empty(beneath);
    if (image == NULL || !*hides)
        return image;
    const struct style *style = mark_style(plot, image);
    const bool is_opaque = mark_image(plot, image)->mask == NULL && style->transparency == 0 &&
                           style->ink.rop == ROP_OVERWRITE && style->clip == NO_CLIP;
    const struct box box = box_intersection(mark_box(plot, image), style->window);
    return is_opaque && box_contains(box_grown(box, PLU_PER_POINT), beneath) ? image : NULL;
}

static bool paint_stencil(struct placed_image *placed, const struct context *context,
                          struct failure *failure)
{
    const uint32_t *palette;
    uint32_t pixels[IMAGE_BLOCK_AREA];
    if (!image_is_stencil(placed) || image_palette(placed->mask, &palette) != 2)
        return true;
    if (!image_read_block(placed->image, 0, 0, pixels, failure))
        return false;
    struct image *painted = image_of_stencil(placed->mask, pixels[0], context, failure);
    if (painted == NULL)
        return false;
    image_free(placed->image);
    image_free(placed->mask);
    *placed = (struct placed_image){.image = painted, .pixels_to_plu = placed->mask_to_plu};
    return true;
}

bool pdf_note_scan(struct plot *plot, const struct context *context, struct failure *failure)
{
    bool hides = false;
    const struct mark *image = plot->images.count == 1 ? find_lone_image(plot, &hides) : NULL;
    if (image == NULL)
        return true;
    struct placed_image *placed = plot->images.items;
    const struct box box = box_intersection(mark_box(plot, image), plot->sheet);
    const bool is_large =
        !box_is_empty(box) && box_width(box) * box_height(box) >=
                                  SCAN_SHARE_MIN * box_width(plot->sheet) * box_height(plot->sheet);
    if (is_large && !paint_stencil(placed, context, failure))
        return false;
    if (placed->mask != NULL)
        return true;
    /* Its white is the paper. */
    plot->styles.items[image->style].ink.image_white_is_clear = !hides;
    plot->is_scan = is_large;
    return !is_large || image_reduce_to_bits(&placed->image, context, failure);
}
