#include "tests/raster/render/drawing.h"

enum { IMAGE_WIDTH_MAX_PX = 2048 };

void draft_clip(struct draft *draft, enum fill_rule rule)
{
    struct failure failure = {0};
    const struct path path = path_view(&draft->path);
    draft->style.window = box_intersection(draft->style.window, path_box(path));
    assert_ok(
        plot_add_clip(draft->plot, path, rule, draft->style.clip, &draft->style.clip, &failure));
    path_clear(&draft->path);
}

static uint32_t style_index(struct draft *draft)
{
    struct failure failure = {0};
    uint32_t style;
    assert_ok(plot_add_style(draft->plot, &draft->style, &style, &failure));
    return style;
}

void draft_glyph(struct draft *draft, struct point origin)
{
    struct failure failure = {0};
    assert_ok(plot_add_filled_glyph(draft->plot, style_index(draft), origin,
                                    path_view(&draft->path), &failure));
}

struct image *image_from(sample_source *source, uint32_t bits, uint32_t width_px,
                         uint32_t height_px)
{
    struct failure failure = {0};
    struct image_layout layout = {.plane_count = 1, .bits_per_pixel = bits};
    for (uint32_t i = 0; i < 256; i++)
        layout.palette[i] = bits == 1 && i > 0 ? RGB_WHITE : i * 0x010101;
    struct image_builder *builder = image_builder_create(plain_context(), &failure);
    assert_ok(builder != NULL && image_begin(builder, &layout, &failure));
    for (uint32_t y = 0; y < height_px; y++) {
        uint8_t row[3 * IMAGE_WIDTH_MAX_PX] = {0};
        for (uint32_t x = 0; x < width_px; x++)
            if (bits == 1)
                row[x / 8] |= (uint8_t)((source(x, y) & 1) << (7 - x % 8));
            else
                for (uint32_t byte = 0; byte < bits / 8; byte++)
                    row[x * bits / 8 + byte] = (uint8_t)(source(x, y) >> (bits - 8 - 8 * byte));
        assert_ok(image_add_rows(builder, (const uint8_t *[]){row}, 0, width_px, 1, &failure));
    }
    struct image *image = image_finish(builder, width_px, &failure);
    assert_non_null(image);
    image_builder_free(builder);
    return image;
}

static struct transform from_pixels(const struct image *image, struct transform pose)
{
    return transform_then(
        transform_scaling(1.0 / image_width_px(image), 1.0 / image_height_px(image)), pose);
}

void draft_image(struct draft *draft, struct image *image, struct image *mask,
                 struct transform pose)
{
    struct failure failure = {0};
    const struct placed_image placed = {image, from_pixels(image, pose), mask,
                                        .mask_to_plu =
                                            from_pixels(mask != NULL ? mask : image, pose)};
    assert_ok(plot_add_image(draft->plot, style_index(draft), placed, &failure));
}

static double some(uint64_t *seed, int64_t low, int64_t high)
{
    return (double)random_between(seed, low * 1009, high * 1009) / 1009;
}

static struct point some_point(const struct draft *draft, uint64_t *seed)
{
    const double x = some(seed, -20, (int64_t)draft->page.width_plu + 20);
    return (struct point){x, some(seed, -20, (int64_t)draft->page.height_plu + 20)};
}

static void add_some_curves(struct draft *draft, double scale, uint64_t *seed)
{
    struct failure failure = {0};
    for (int64_t i = 0, count = random_between(seed, 4, 7); i < count; i++) {
        struct point at[3];
        for (size_t k = 0; k < COUNT_OF(at); k++)
            at[k] = point_scale(some_point(draft, seed), scale);
        assert_ok(i == 0       ? path_move(&draft->path, at[0], &failure)
                  : i % 2 == 0 ? path_line(&draft->path, at[0], &failure)
                               : path_curve(&draft->path, at[0], at[1], at[2], &failure));
    }
}

static uint32_t blotches(uint32_t x, uint32_t y)
{
    return x > 190 ? 0 : (x / 9 * 0x3b1d55 + y / 5 * 0x1177a3 + 0x2080e1) & RGB_WHITE;
}

static void add_some_image(struct draft *draft, uint64_t *seed)
{
    static const uint32_t sides_px[] = {1, 1, 30, 420}, depths[] = {1, 8, 24};
    const uint32_t side_px = sides_px[random_next(seed) % 4],
                   mask_px = sides_px[2 + random_next(seed) % 2];
    const uint64_t mask_kind = random_next(seed) % 3;
    struct transform pose = transform_scaling(some(seed, 60, 200), -130.7);
    pose = transform_then(pose, transform_rotation(random_next(seed) % 2
                                                       ? some(seed, 0, 360)
                                                       : 90 * (double)(random_next(seed) % 4)));
    const struct point at = some_point(draft, seed);
    draft->style.ink.rgb = RGB_BLACK;
    draft_image(draft, image_from(blotches, depths[random_next(seed) % 3], side_px, side_px),
                mask_kind < 2 ? image_from(blotches, depths[mask_kind], mask_px, mask_px) : NULL,
                transform_then(pose, transform_translation(at.x, at.y)));
}

static void add_some_mark(struct draft *draft, enum draft_inks inks, uint64_t *seed)
{
    const uint64_t kind = random_next(seed) % 6;
    if (kind == 0 && inks == INKS_ANY) {
        add_some_image(draft, seed);
    } else if (kind <= 1) {
        add_some_curves(draft, some(seed, 1, 20) / 100, seed);
        draft->style.is_label = true;
        for (int i = 0; i < 5; i++)
            draft_glyph(draft, some_point(draft, seed));
        path_clear(&draft->path);
        draft->style.is_label = false;
    } else if (kind == 2) {
        const struct point from = some_point(draft, seed), to = some_point(draft, seed);
        draft_move(draft, from.x, from.y);
        draft_line(draft, to.x, to.y);
        draft_line(draft, to.x + 0.3, to.y + 0.7);
        draft_fill(draft);
    } else {
        add_some_curves(draft, 1, seed);
        draft->style.hatch = (struct hatch){kind == 3 ? some(seed, 0, 1) * 30 : 0, 30};
        (kind == 3 ? draft_fill : draft_stroke)(draft);
        draft->style.hatch = (struct hatch){0, 0};
    }
}

void draft_drawing_at_random(struct draft *draft, enum draft_inks inks, int count, uint64_t seed)
{
    static const uint32_t colors[] = {RGB_BLACK, 0xff0000, 0x2060c0, 0x808080, RGB_WHITE};
    struct style *style = &draft->style;
    draft->plot->is_document = true;
    *style = style_default();
    for (int i = 0; i < count; i++) {
        if (random_next(&seed) % 3 == 0)
            *style = style_default();
        if (random_next(&seed) % 3 == 0) {
            add_some_curves(draft, 1, &seed);
            draft_clip(draft, (enum fill_rule)(random_next(&seed) % 2));
        }
        style->ink.rgb = colors[inks >= INKS_PENS ? random_next(&seed) % COUNT_OF(colors) : inks];
        style->stroke.width_plu = some(&seed, 0, 8);
        style->fill_rule = (enum fill_rule)(random_next(&seed) % 2);
        if (inks == INKS_ANY) {
            style->ink.rop = random_next(&seed) % 4 == 0 ? ROP_MERGE : ROP_OVERWRITE;
            style->transparency = (uint16_t)(random_next(&seed) % 2 * 150);
        }
        add_some_mark(draft, inks, &seed);
    }
}
