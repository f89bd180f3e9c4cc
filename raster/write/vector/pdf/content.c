/*
 * A page's content is in plotter units, and goes out as a series of streams, so that it is never
 * held whole. A layer is marked content, which lies inside any clip, and a clip's box lies inside
 * its paths.
 */
#include "raster/write/vector/pdf/content.h"

#include <stdlib.h>

#include "raster/base/text.h"
#include "raster/write/vector/pdf/original.h"
#include "raster/write/vector/pdf/path.h"

enum { PATTERN_SHIFT = 32 };

static const char *const blend_names[] = {[BLEND_NORMAL] = "Normal",
                                          [BLEND_DARKEN] = "Darken",
                                          [BLEND_LIGHTEN] = "Lighten",
                                          [BLEND_DIFFERENCE] = "Difference"};

static void use_resource(struct pdf_content *content, enum resource_kind kind, uint32_t object)
{
    struct failure *failure = content->out.failure;
    while (content->named_on.count <= object)
        if (!array_push(content->named_on, 0, failure))
            return;
    if (content->named_on.items[object] != content->page_number &&
        array_push(content->resources, ((struct resource){kind, object}), failure))
        content->named_on.items[object] = content->page_number;
}

/* A resource is named after its object. */
static void put_name(struct pdf_content *content, enum resource_kind kind, uint32_t object)
{
    use_resource(content, kind, object);
    text_put(&content->out, "/R");
    text_put_number(&content->out, object, 0);
}

static void send_stream(struct pdf_content *content)
{
    use_resource(content, RESOURCE_CONTENT, pdf_begin_object(content->file, 0));
    text_put(&content->file->out, "<<");
    pdf_end_stream(content->file, &content->out.text);
    content->out.text.count = 0;
}

static void put_path(struct pdf_content *content, struct path path)
{
    const struct point *point = path.points;
    for (size_t i = 0; i < path.verb_count && text_is_sound(&content->out); i++) {
        if (content->out.text.count >= 4 * (size_t)TEXT_FULL_BYTES)
            send_stream(content);
        point = pdf_put_verb(&content->out, path.verbs[i], point);
    }
}

static void put_box(struct text_writer *out, struct box box)
{
    text_put_numbers(out, (double[]){box.min.x, box.min.y, box_width(box), box_height(box)}, 4, 2);
    text_put(out, " re ");
}

static void put_rgb(struct text_writer *out, uint32_t rgb, const char *operator)
{
    const double levels[] = {(rgb >> 16) / 255.0, (rgb >> 8 & 0xff) / 255.0, (rgb & 0xff) / 255.0};
    text_put_numbers(out, levels, COUNT_OF(levels), 4);
    text_put(out, operator);
}

static void set_color(struct pdf_content *content, bool is_stroke, uint32_t rgb, uint32_t pattern)
{
    uint64_t *known = is_stroke ? &content->state.stroke_color : &content->state.fill_color;
    const uint64_t color = pattern != NO_PATTERN ? (uint64_t)pattern << PATTERN_SHIFT : rgb;
    if (color == *known)
        return;
    *known = color;
    if (pattern == NO_PATTERN) {
        put_rgb(&content->out, rgb, is_stroke ? " RG\n" : " rg\n");
        return;
    }
    text_put(&content->out, is_stroke ? "/Pattern CS" : "/Pattern cs");
    put_name(content, RESOURCE_PATTERN, pattern);
    text_put(&content->out, is_stroke ? " SCN\n" : " scn\n");
}

static void set_number(struct text_writer *out, double *known, double wanted, const char *operator)
{
    if (wanted == *known)
        return;
    *known = wanted;
    text_put_number(out, wanted, 3);
    text_put(out, operator);
}

static void set_line(struct pdf_content *content, const struct line_style *line)
{
    struct text_writer *out = &content->out;
    struct line_style *known = &content->state.line;
    const struct stroke *stroke = &line->stroke;
    set_number(out, &known->stroke.width_plu, stroke->width_plu, " w\n");
    if (stroke->join == JOIN_MITER)
        set_number(out, &known->stroke.miter_limit, stroke->miter_limit, " M\n");
    if (stroke->cap != known->stroke.cap)
        text_put(out, stroke->cap == CAP_BUTT    ? "0 J\n"
                      : stroke->cap == CAP_ROUND ? "1 J\n"
                                                 : "2 J\n");
    if (stroke->join != known->stroke.join)
        text_put(out, stroke->join == JOIN_MITER   ? "0 j\n"
                      : stroke->join == JOIN_ROUND ? "1 j\n"
                                                   : "2 j\n");
    if (line->dash.count > 0 || known->dash.count > 0) {
        text_put(out, "[");
        text_put_numbers(out, line->dash.lengths_plu, line->dash.count, 4);
        text_put(out, "]");
        text_put_number(out, line->phase_plu, 2);
        text_put(out, " d\n");
    }
    known->stroke.cap = stroke->cap;
    known->stroke.join = stroke->join;
    known->dash.count = line->dash.count;
}

static uint32_t layer_object(struct pdf_content *content, int32_t layer)
{
    struct failure *failure = content->out.failure;
    uint32_t number;
    if (!layer_set_number(&content->layers, layer, &number, failure))
        return 0;
    if (number < content->layer_objects.count)
        return content->layer_objects.items[number];
    const uint32_t object = pdf_begin_object(content->file, 0);
    const struct layer title = layer_title(&content->device.layer_names, layer);
    text_put(&content->file->out, "<</Type/OCG/Name");
    if (layer >= LAYER_FIRST_NAMED)
        pdf_put_string(&content->file->out, title.name, strlen(title.name));
    else
        text_printf(&content->file->out, "(%s)", title.name);
    text_put(&content->file->out, ">>");
    pdf_end_object(content->file);
    return array_push(content->layer_objects, object, failure) ? object : 0;
}

static void set_layer(struct pdf_content *content, int32_t layer)
{
    if (layer == content->composite.layer)
        return;
    if (content->composite.layer != LAYER_NONE)
        text_put(&content->out, "EMC\n");
    content->composite.layer = layer;
    if (layer == LAYER_NONE)
        return;
    text_put(&content->out, "/OC");
    put_name(content, RESOURCE_LAYER, layer_object(content, layer));
    text_put(&content->out, " BDC\n");
}

static void set_clip(struct pdf_content *content, bool is_clipped, struct box clip)
{
    struct composite_state *known = &content->composite;
    if (is_clipped == known->is_clipped &&
        (!is_clipped || (box_contains(clip, known->clip) && box_contains(known->clip, clip))))
        return;
    set_layer(content, LAYER_NONE);
    if (known->is_clipped) {
        text_put(&content->out, "Q\n");
        content->state = content->unclipped_state;
    }
    known->is_clipped = is_clipped;
    known->clip = clip;
    if (!is_clipped)
        return;
    content->unclipped_state = content->state;
    text_put(&content->out, "q ");
    put_box(&content->out, clip);
    text_put(&content->out, "W n\n");
}

static uint32_t define_clip(struct vector_device *device, struct path path, enum fill_rule rule,
                            uint32_t parent)
{
    struct pdf_clips *clips = &((struct pdf_content *)device)->clips;
    pdf_put_path(&clips->text, path, rule == FILL_EVEN_ODD ? "W* n\n" : "W n\n");
    return pdf_clips_add(clips, parent);
}

/* The levels that two clips share stay in force. */
static void set_clip_path(struct pdf_content *content, uint32_t clip)
{
    if (clip == content->composite.clip_path)
        return;
    content->composite.clip_path = clip;
    set_clip(content, false, BOX_EVERYTHING);
    set_layer(content, LAYER_NONE);
    const struct pdf_clip_stack wanted = pdf_clip_stack_of(&content->clips, clip);
    struct pdf_clip_stack *known = &content->clip_stack;
    while (known->count > 0 && known->levels[known->count - 1] != wanted.levels[known->count - 1]) {
        text_put(&content->out, "Q\n");
        content->state = content->outer_states[--known->count];
    }
    const size_t size = content->out.text.count;
    for (uint32_t level = known->count; level < wanted.count; level++) {
        content->outer_states[level] = content->state;
        text_put(&content->out, "q\n");
        pdf_put_clip_level(&content->out, &content->clips, wanted.levels[level]);
    }
    content->device.repeated_bytes += content->out.text.count - size;
    *known = wanted;
}

static void set_transparency(struct pdf_content *content, uint16_t transparency)
{
    if (transparency == content->state.transparency)
        return;
    content->state.transparency = transparency;
    content->has_alpha = content->has_transparency[transparency] = true;
    text_printf(&content->out, "/T%u gs\n", (unsigned)transparency);
}

static void set_composite(struct pdf_content *content, const struct composite_state *composite)
{
    if (content->out.text.count >= TEXT_FULL_BYTES)
        send_stream(content);
    set_clip_path(content, composite->clip_path);
    set_clip(content, composite->is_clipped, composite->clip);
    set_layer(content, composite->layer);
    set_transparency(content, composite->transparency);
    if (composite->blend == content->state.blend)
        return;
    content->state.blend = composite->blend;
    content->has_blends = true;
    text_printf(&content->out, "/%s gs\n", blend_names[composite->blend]);
}

static void draw_shape(struct vector_device *device, const struct composite_state *composite,
                       const struct shape *shape)
{
    struct pdf_content *content = (struct pdf_content *)device;
    const bool is_even_odd = shape->fill_rule == FILL_EVEN_ODD;
    const bool is_hatch = shape->within.verb_count > 0;
    set_composite(content, composite);
    set_color(content, shape->line != NULL, shape->rgb, shape->pattern);
    if (shape->line != NULL)
        set_line(content, shape->line);
    if (is_hatch) {
        text_put(&content->out, "q\n");
        put_path(content, shape->within);
        text_put(&content->out, is_even_odd ? "W* n\n" : "W n\n");
    }
    put_path(content, shape->path);
    text_put(&content->out, is_hatch              ? "S Q\n"
                            : shape->line != NULL ? "S\n"
                            : is_even_odd         ? "f*\n"
                                                  : "f\n");
}

static uint32_t define_glyph(struct vector_device *device, struct path outline)
{
    return pdf_write_glyph(((struct pdf_content *)device)->file, outline);
}

/* Each is moved to from the last, in whole steps, which repeat and so pack well. */
static void draw_glyphs(struct vector_device *device, const struct composite_state *composite,
                        uint32_t rgb, const struct placed_glyph *glyphs, size_t count)
{
    struct pdf_content *content = (struct pdf_content *)device;
    set_composite(content, composite);
    set_color(content, false, rgb, NO_PATTERN);
    text_put(&content->out, "q\n");
    int64_t x = 0, y = 0;
    for (const struct placed_glyph *glyph = glyphs; glyph < glyphs + count; glyph++) {
        const int64_t to_x = steps_of(glyph->origin.x), to_y = steps_of(glyph->origin.y);
        const double move[] = {
            1, 0, 0, 1, (double)(to_x - x) / STEPS_PER_PLU, (double)(to_y - y) / STEPS_PER_PLU};
        text_put_numbers(&content->out, move, COUNT_OF(move), 1);
        text_put(&content->out, " cm");
        put_name(content, RESOURCE_XOBJECT, glyph->id);
        text_put(&content->out, " Do\n");
        x = to_x;
        y = to_y;
    }
    text_put(&content->out, "Q\n");
}

/* An image is the unit square, with its first row on top. */
static void put_image_matrix(struct text_writer *out, struct point size_px,
                             const struct transform *from_pixels)
{
    const struct transform to_pixels = {.xx = size_px.x, .yy = -size_px.y, .dy = size_px.y};
    const struct transform transform = transform_then(to_pixels, *from_pixels);
    text_put_matrix(out, &transform, 3);
    text_put(out, " cm");
}

/* Up to the image's name. */
static void begin_image(struct text_writer *out, const struct bitmap *bitmap,
                        const struct transform *from_pixels)
{
    text_put(out, "q ");
    if (pdf_is_stencil(bitmap))
        put_rgb(out, bitmap->palette[bitmap->palette_count - 1 - bitmap->clear_value], " rg ");
    put_image_matrix(out,
                     (struct point){bitmap->width_px, bitmap->height_px + bitmap->rows_to_come},
                     from_pixels);
}

/* PDF/A, being sRGB, takes inks only with their profile. */
static bool draw_loaded(struct pdf_content *content, const struct composite_state *composite,
                        const struct original *original, const struct transform *pixels_to_page)
{
    const struct image *image = original->image;
    const uint32_t own_count = original->facts.format.color_count;
    const bool loses_inks =
        content->is_archival && own_count == CMYK_COLORS && original->profile.count == 0;
    const bool is_jpeg = image_jpeg(image).size > 0 && !loses_inks;
    if (!is_jpeg && !original->facts.has_samples)
        return false;
    set_composite(content, composite);
    text_put(&content->out, "q ");
    put_image_matrix(&content->out, (struct point){image_width_px(image), image_height_px(image)},
                     pixels_to_page);
    put_name(content, RESOURCE_XOBJECT,
             is_jpeg ? pdf_write_jpeg(content->file, original)
                     : pdf_write_samples(content->file, original,
                                         loses_inks ? RGB_COLORS : own_count, content->context));
    text_put(&content->out, " Do Q\n");
    return true;
}

static bool draw_original(struct vector_device *device, const struct composite_state *composite,
                          const struct image *image, const struct transform *pixels_to_page)
{
    struct pdf_content *content = (struct pdf_content *)device;
    struct original original;
    const bool is_drawn = !original_load(&original, image, content->out.failure) ||
                          draw_loaded(content, composite, &original, pixels_to_page);
    original_free(&original);
    return is_drawn;
}

static void draw_bitmap(struct vector_device *device, const struct composite_state *composite,
                        struct bitmap *bitmap, const struct transform *pixels_to_page)
{
    struct pdf_content *content = (struct pdf_content *)device;
    set_composite(content, composite);
    begin_image(&content->out, bitmap, pixels_to_page);
    put_name(content, RESOURCE_XOBJECT, pdf_write_image(content->file, bitmap));
    text_put(&content->out, " Do Q\n");
}

static uint32_t define_pattern(struct vector_device *device, struct bitmap *bitmap,
                               const struct transform *pixels_to_page)
{
    struct pdf_content *content = (struct pdf_content *)device;
    struct pdf_file *file = content->file;
    const uint32_t image = pdf_write_image(file, bitmap), object = pdf_begin_object(file, 0);
    const uint32_t width = bitmap->width_px, height = bitmap->height_px;
    const struct transform matrix = transform_then(
        *pixels_to_page, transform_scaling(content->units_per_plu, content->units_per_plu));
    text_printf(&file->out,
                "<</PatternType 1/PaintType 1/TilingType 1/BBox[0 0 %u %u]/XStep %u/YStep %u"
                "/Resources<</XObject<</I %u 0 R>>>>/Matrix[",
                width, height, width, height, image);
    text_put_matrix(&file->out, &matrix, 8);
    text_put(&file->out, "]");
    struct text_writer cell = {.failure = file->out.failure};
    begin_image(&cell, bitmap, &TRANSFORM_IDENTITY);
    text_put(&cell, "/I Do Q");
    pdf_end_plain_stream(file, &cell.text);
    buffer_free(&cell.text);
    return object;
}

static void put_characters(struct pdf_content *content, const struct hidden_text *text)
{
    struct text_writer *out = &content->out;
    size_t length = 0; /* of the string in hand */
    for (const char *at = text->text; at < text->text + text->size; length++) {
        const uint32_t character = text_take_character(&at);
        const uint32_t font = pdf_font_with(&content->fonts, content->file, character);
        if (length > 0 && (font != content->state.font || length == PDF_STRING_MAX)) {
            text_put(out, ")Tj");
            length = 0;
        }
        if (font != content->state.font) {
            put_name(content, RESOURCE_FONT, content->state.font = font);
            text_put(out, " 1 Tf");
        }
        const char code = (char)(character & 0xff);
        text_write(out, "(", length == 0);
        text_write(out, "\\", code == '(' || code == ')' || code == '\\' || code == '\r');
        text_write(out, code == '\r' ? "r" : &code, 1);
    }
    text_put(out, ")Tj ");
}

/* Readers take text that is neither level nor upright letter by letter, unless it is spelled out.
 */
static void draw_text(struct vector_device *device, const struct composite_state *composite,
                      const struct hidden_text *text)
{
    struct pdf_content *content = (struct pdf_content *)device;
    struct text_writer *out = &content->out;
    set_composite(content, &(struct composite_state){.layer = composite->layer,
                                                     .blend = content->state.blend,
                                                     .clip_path = composite->clip_path,
                                                     .transparency = content->state.transparency});
    const struct point across =
        point_scale(text->along, 1 / (PDF_FONT_PITCH * text->character_count));
    const struct point up = point_scale((struct point){-text->along.y, text->along.x},
                                        text->em_plu / point_length(text->along));
    const bool is_slanted = lesser(fabs(text->along.x), fabs(text->along.y)) > text->em_plu / 50 &&
                            text->character_count < PDF_STRING_MAX / 4;
    text_put(out, "BT ");
    text_put_matrix(
        out, &(struct transform){across.x, up.x, across.y, up.y, text->start.x, text->start.y}, 1);
    text_put(out, " Tm");
    if (is_slanted) {
        text_put(out, "/Span<</ActualText");
        pdf_put_string(out, text->text, text->size);
        text_put(out, ">>BDC");
    }
    put_characters(content, text);
    text_put(out, is_slanted ? "EMC ET\n" : "ET\n");
}

struct pdf_content pdf_content_of(struct pdf_file *file)
{
    return (struct pdf_content){.device = {draw_shape, draw_bitmap, define_pattern, draw_text,
                                           define_clip, define_glyph, draw_glyphs, draw_original,
                                           "PDF", .keeps_scans = true, .places_words = true},
                                .file = file};
}

/* Unless it is clear, the paper is painted, as blends need something to blend with. Text is never
 * seen. */
void pdf_begin_content(struct pdf_content *content, const struct page *page, double units_per_plu,
                       uint32_t paper_rgb)
{
    struct text_writer *out = &content->out;
    out->failure = content->file->out.failure;
    content->units_per_plu = units_per_plu;
    content->resources.count = 0;
    content->page_number++;
    content->state = (struct graphics_state){.line.stroke = {1, 10, CAP_BUTT, JOIN_MITER}};
    content->composite = (struct composite_state){.layer = LAYER_NONE};
    content->has_blends = content->has_alpha = false;
    memset(content->has_transparency, 0, sizeof content->has_transparency);
    content->clips.text.failure = out->failure;
    content->clips.text.text.count = content->clips.list.count = 0;
    text_put(out, "q ");
    text_put_numbers(out, (double[]){units_per_plu, 0, 0, units_per_plu, 0, 0}, 6, 9);
    text_put(out, " cm 3 Tr\n");
    if (paper_rgb == RGB_CLEAR)
        return;
    set_color(content, false, paper_rgb, NO_PATTERN);
    put_box(out, (struct box){{0, 0}, {page->width_plu, page->height_plu}});
    text_put(out, "f\n");
}

void pdf_end_content(struct pdf_content *content)
{
    set_clip_path(content, NO_CLIP);
    set_clip(content, false, BOX_EVERYTHING);
    set_layer(content, LAYER_NONE);
    text_put(&content->out, "Q\n");
    send_stream(content);
}

void pdf_put_content_entries(const struct pdf_content *content)
{
    static const char *const openings[] = {[RESOURCE_CONTENT] = "/Contents[",
                                           [RESOURCE_XOBJECT] = "]/Resources<</XObject<<",
                                           [RESOURCE_PATTERN] = ">>/Pattern<<",
                                           [RESOURCE_FONT] = ">>/Font<<",
                                           [RESOURCE_LAYER] = ">>/Properties<<"};
    struct text_writer *out = &content->file->out;
    for (size_t kind = 0; kind < COUNT_OF(openings); kind++) {
        text_put(out, openings[kind]);
        for (size_t i = 0; i < content->resources.count; i++) {
            const struct resource resource = content->resources.items[i];
            if (resource.kind == kind && kind != RESOURCE_CONTENT)
                text_printf(out, "/R%u", resource.object);
            if (resource.kind == kind)
                text_printf(out, " %u 0 R", resource.object);
        }
    }
    text_put(out, ">>/ExtGState<<");
    for (size_t i = 0; content->has_blends && i < COUNT_OF(blend_names); i++)
        text_printf(out, "/%s<</BM/%s>>", blend_names[i], blend_names[i]);
    for (uint32_t level = 0; level < COUNT_OF(content->has_transparency); level++) {
        if (!content->has_transparency[level])
            continue;
        text_printf(out, "/T%u<</CA ", level);
        text_put_number(out, opacity_of(level), 4);
        text_put(out, "/ca ");
        text_put_number(out, opacity_of(level), 4);
        text_put(out, ">>");
    }
    text_put(out, content->has_blends || content->has_alpha
                      ? ">>>>/Group<</S/Transparency/CS/DeviceRGB>>"
                      : ">>>>");
}

void pdf_content_free(struct pdf_content *content)
{
    buffer_free(&content->out.text);
    free(content->layers.list.items);
    free(content->layer_objects.items);
    free(content->resources.items);
    free(content->named_on.items);
    buffer_free(&content->clips.text.text);
    free(content->clips.list.items);
}
