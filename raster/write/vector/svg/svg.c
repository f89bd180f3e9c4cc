/*
 * Writes a page as SVG, sized in millimetres. Its own units are plotter units, with Y down. Each
 * layer is a group at the top level, labelled as Inkscape and vpype expect.
 */
#include <stdlib.h>

#include "raster/write/vector/svg/data.h"
#include "raster/write/vector/vector_device.h"

/* The font's size before a text's matrix. Browsers keep sizes within limits of their own. */
#define FONT_SIZE 100

/* Pixels from this size on are meant to be seen as squares. */
#define SHARP_PIXEL_PLU (PLU_PER_INCH / 100)

/* Parsers refuse groups that nest much deeper. A clip past this depth names its parent itself. */
enum { CLIP_GROUPS_MAX = 32, CLIP_GROUP_BYTES = 32 };

/* Not every viewer lets a clip path be clipped, so a shape is in a group for each. */
struct svg_clip {
    uint32_t id;
    uint32_t outer; /* the next that needs a group, or NO_CLIP */
    uint32_t depth;
};

struct svg_writer {
    struct document document;
    struct vector_device device;
    struct vector_export vector_export;
    struct text_writer out;
    struct packer packer;
    bool has_page;

    struct transform flip; /* from the page */
    int32_t layer;
    struct layer_set layers;
    uint32_t last_id, clip_id;
    struct box clip;                      /* that clip_id stands for */
    ARRAY_OF(struct svg_clip) clip_paths; /* they count from 1 */
};

static struct svg_writer *writer_of(struct vector_device *device)
{
    return (struct svg_writer *)(void *)((char *)device - offsetof(struct svg_writer, device));
}

static void put_color(struct text_writer *out, uint32_t rgb)
{
    char text[7] = "#";
    for (int i = 1; i < 7; i++)
        text[i] = "0123456789abcdef"[rgb >> (24 - 4 * i) & 0xf];
    text_write(out, text, sizeof text);
}

/* `name` has its space before it, and its equals sign and quote after it. */
static void put_number(struct text_writer *out, const char *name, double number)
{
    text_put(out, name);
    text_put_number(out, number, 3);
    text_put(out, "\"");
}

static void put_matrix(struct svg_writer *svg, const char *name, struct transform to_page)
{
    const struct transform transform = transform_then(to_page, svg->flip);
    text_printf(&svg->out, " %s=\"matrix(", name);
    text_put_matrix(&svg->out, &transform, 7);
    text_put(&svg->out, ")\"");
}

static void enter_layer(struct svg_writer *svg, int32_t layer)
{
    if (layer == svg->layer)
        return;
    if (svg->layer != LAYER_NONE)
        text_put(&svg->out, "</g>\n");
    svg->layer = layer;
    const size_t known_count = svg->layers.list.count;
    uint32_t number;
    if (layer == LAYER_NONE || !layer_set_number(&svg->layers, layer, &number, svg->out.failure))
        return;
    /* Where the label has no number, vpype takes that of the id, which must not be a pen's. */
    const struct layer title = layer_title(&svg->device.layer_names, layer);
    text_put(&svg->out, "<g inkscape:groupmode=\"layer\" inkscape:label=\"");
    text_put_xml(&svg->out, title.name, strlen(title.name));
    if (layer >= LAYER_FIRST_NAMED)
        text_printf(&svg->out, "\" id=\"named%d", layer - LAYER_FIRST_NAMED + 1);
    else
        text_printf(&svg->out, "\" id=\"layer%d", layer >= 0 ? layer : 100000 - layer);
    if (number < known_count)
        text_printf(&svg->out, "-%u", ++svg->last_id);
    text_put(&svg->out, "\">\n");
}

static void define_box(struct svg_writer *svg, struct box clip)
{
    if (svg->clip_id != 0 && box_contains(clip, svg->clip) && box_contains(svg->clip, clip))
        return;
    svg->clip = clip;
    svg->clip_id = ++svg->last_id;
    clip = transform_box(&svg->flip, clip);
    text_printf(&svg->out, "<defs><clipPath id=\"c%u\"><rect", svg->clip_id);
    put_number(&svg->out, " x=\"", clip.min.x);
    put_number(&svg->out, " y=\"", clip.min.y);
    put_number(&svg->out, " width=\"", box_width(clip));
    put_number(&svg->out, " height=\"", box_height(clip));
    text_put(&svg->out, "/></clipPath></defs>\n");
}

/* Follows the attributes of a clipPath. */
static void put_clip_path(struct svg_writer *svg, struct path path, enum fill_rule rule)
{
    text_printf(&svg->out, "><path%s d=\"", rule == FILL_EVEN_ODD ? " clip-rule=\"evenodd\"" : "");
    svg_put_path(&svg->out, path, svg->flip.dy);
    text_put(&svg->out, "\"/></clipPath></defs>");
}

static uint32_t define_clip(struct vector_device *device, struct path path, enum fill_rule rule,
                            uint32_t parent)
{
    struct svg_writer *svg = writer_of(device);
    const struct svg_clip above =
        parent != NO_CLIP ? svg->clip_paths.items[parent - 1] : (struct svg_clip){0};
    const bool is_deep = above.depth == CLIP_GROUPS_MAX;
    const struct svg_clip clip = {++svg->last_id, is_deep ? above.outer : parent,
                                  above.depth + !is_deep};
    text_printf(&svg->out, "<defs><clipPath id=\"c%u\"", clip.id);
    if (is_deep)
        text_printf(&svg->out, " clip-path=\"url(#c%u)\"", above.id);
    put_clip_path(svg, path, rule);
    text_put(&svg->out, "\n");
    return array_push(svg->clip_paths, clip, svg->out.failure) ? (uint32_t)svg->clip_paths.count
                                                               : NO_CLIP;
}

/*
 * A clip would keep what is inside it from blending with the page, so the outermost group has the
 * blend. Returns how many groups it has opened.
 */
static uint32_t begin_composite(struct svg_writer *svg, const struct composite_state *composite)
{
    static const char *const modes[] = {
        [BLEND_DARKEN] = "darken", [BLEND_LIGHTEN] = "lighten", [BLEND_DIFFERENCE] = "difference"};
    enter_layer(svg, composite->layer);
    uint32_t group_count = composite->is_clipped || composite->blend != BLEND_NORMAL;
    if (composite->is_clipped)
        define_box(svg, composite->clip);
    text_put(&svg->out, group_count > 0 ? "<g" : "");
    if (composite->is_clipped)
        text_printf(&svg->out, " clip-path=\"url(#c%u)\"", svg->clip_id);
    if (composite->blend != BLEND_NORMAL)
        text_printf(&svg->out, " style=\"mix-blend-mode:%s\"", modes[composite->blend]);
    text_put(&svg->out, group_count > 0 ? ">" : "");
    for (uint32_t number = composite->clip_path; number != NO_CLIP; group_count++) {
        const struct svg_clip *clip = &svg->clip_paths.items[number - 1];
        text_printf(&svg->out, "<g clip-path=\"url(#c%u)\">", clip->id);
        svg->device.repeated_bytes += CLIP_GROUP_BYTES;
        number = clip->outer;
    }
    return group_count;
}

static void end_composite(struct svg_writer *svg, uint32_t group_count)
{
    for (uint32_t i = 0; i < group_count; i++)
        text_put(&svg->out, "</g>");
    text_put(&svg->out, "\n");
}

static void put_opacity(struct text_writer *out, const char *name,
                        const struct composite_state *composite)
{
    if (composite->transparency > 0)
        put_number(out, name, opacity_of(composite->transparency));
}

static void put_line(struct text_writer *out, const struct line_style *line)
{
    put_number(out, " stroke-width=\"", line->stroke.width_plu);
    if (line->stroke.cap != CAP_BUTT)
        text_put(out, line->stroke.cap == CAP_ROUND ? " stroke-linecap=\"round\""
                                                    : " stroke-linecap=\"square\"");
    if (line->stroke.join != JOIN_MITER)
        text_put(out, line->stroke.join == JOIN_ROUND ? " stroke-linejoin=\"round\""
                                                      : " stroke-linejoin=\"bevel\"");
    else if (line->stroke.miter_limit != 5)
        put_number(out, " stroke-miterlimit=\"", line->stroke.miter_limit);
    if (line->dash.count == 0)
        return;
    text_put(out, " stroke-dasharray=\"");
    text_put_numbers(out, line->dash.lengths_plu, line->dash.count, 4);
    put_number(out, "\" stroke-dashoffset=\"", line->phase_plu);
}

static void draw_shape(struct vector_device *device, const struct composite_state *composite,
                       const struct shape *shape)
{
    struct svg_writer *svg = writer_of(device);
    struct text_writer *out = &svg->out;
    const uint32_t group_count = begin_composite(svg, composite);
    const bool is_even_odd = shape->fill_rule == FILL_EVEN_ODD;
    if (shape->within.verb_count > 0) {
        text_printf(out, "<defs><clipPath id=\"c%u\"", ++svg->last_id);
        put_clip_path(svg, shape->within, shape->fill_rule);
        text_printf(out, "<path clip-path=\"url(#c%u)\"", svg->last_id);
    } else {
        text_put(out, "<path");
    }
    if (shape->line != NULL)
        put_line(out, shape->line);
    put_opacity(out, shape->line != NULL ? " stroke-opacity=\"" : " fill-opacity=\"", composite);
    text_put(out, shape->line != NULL ? " stroke=\""
                  : is_even_odd       ? " fill-rule=\"evenodd\" fill=\""
                                      : " fill=\"");
    if (shape->pattern != NO_PATTERN)
        text_printf(out, "url(#p%u)", shape->pattern);
    else
        put_color(out, shape->rgb);
    text_put(out, "\" d=\"");
    svg_put_path(out, shape->path, svg->flip.dy);
    text_put(out, "\"/>");
    end_composite(svg, group_count);
}

static uint32_t define_glyph(struct vector_device *device, struct path outline)
{
    struct svg_writer *svg = writer_of(device);
    text_printf(&svg->out, "<defs><path id=\"g%u\" d=\"", ++svg->last_id);
    svg_put_path(&svg->out, outline, 0);
    text_put(&svg->out, "\"/></defs>\n");
    return svg->last_id;
}

static void draw_glyphs(struct vector_device *device, const struct composite_state *composite,
                        uint32_t rgb, const struct placed_glyph *glyphs, size_t count)
{
    struct svg_writer *svg = writer_of(device);
    struct text_writer *out = &svg->out;
    const uint32_t group_count = begin_composite(svg, composite);
    text_put(out, "<g fill=\"");
    put_color(out, rgb);
    text_put(out, "\">");
    for (const struct placed_glyph *glyph = glyphs; glyph < glyphs + count; glyph++) {
        text_printf(out, "<use xlink:href=\"#g%u\" x=\"", glyph->id);
        text_put_number(out, glyph->origin.x, 1);
        text_put(out, "\" y=\"");
        text_put_number(out, svg->flip.dy - glyph->origin.y, 1);
        text_put(out, "\"/>");
    }
    end_composite(svg, group_count + 1);
}

/* Leaves the last attribute open. */
static void put_image(struct svg_writer *svg, struct bitmap *bitmap, bool is_sharp)
{
    text_printf(&svg->out, " width=\"%u\" height=\"%u\"%s xlink:href=\"", bitmap->width_px,
                bitmap->height_px + bitmap->rows_to_come,
                is_sharp ? " image-rendering=\"optimizeSpeed\" style=\"image-rendering:pixelated\""
                         : "");
    if (!svg_put_png(&svg->out, bitmap, &svg->packer))
        report_warning(svg->vector_export.context, NO_OFFSET,
                       "a translucent image takes over 10 MB of the SVG, so librsvg opens the "
                       "file only with --unlimited; PDF has no such limit");
}

static void draw_bitmap(struct vector_device *device, const struct composite_state *composite,
                        struct bitmap *bitmap, const struct transform *pixels_to_page)
{
    struct svg_writer *svg = writer_of(device);
    const uint32_t group_count = begin_composite(svg, composite);
    text_put(&svg->out, "<image");
    put_opacity(&svg->out, " opacity=\"", composite);
    put_matrix(svg, "transform", *pixels_to_page);
    put_image(svg, bitmap, transform_scale(pixels_to_page) >= SHARP_PIXEL_PLU);
    text_put(&svg->out, "\"/>");
    end_composite(svg, group_count);
}

static uint32_t define_pattern(struct vector_device *device, struct bitmap *bitmap,
                               const struct transform *pixels_to_page)
{
    struct svg_writer *svg = writer_of(device);
    text_printf(&svg->out,
                "<defs><pattern id=\"p%u\" patternUnits=\"userSpaceOnUse\" width=\"%u\" "
                "height=\"%u\"",
                ++svg->last_id, bitmap->width_px, bitmap->height_px);
    put_matrix(svg, "patternTransform", *pixels_to_page);
    text_put(&svg->out, "><image");
    put_image(svg, bitmap, true);
    text_put(&svg->out, "\"/></pattern></defs>\n");
    return svg->last_id;
}

static void draw_text(struct vector_device *device, const struct composite_state *composite,
                      const struct hidden_text *text)
{
    struct svg_writer *svg = writer_of(device);
    struct text_writer *out = &svg->out;
    enter_layer(svg, composite->layer);
    const double length_plu = point_length(text->along), scale = text->em_plu / FONT_SIZE;
    const struct point way = point_scale(text->along, scale / length_plu);
    text_put(out, "<text fill=\"#000\" fill-opacity=\"0\" transform=\"matrix(");
    text_put_numbers(out, (double[]){way.x, -way.y, way.y, way.x}, 4, 4);
    text_put(out, " ");
    text_put_numbers(out, (double[]){text->start.x, svg->flip.dy - text->start.y}, 2, 1);
    put_number(out, ")\" textLength=\"", ceil(length_plu / scale));
    text_put(out, ">");
    text_put_xml(out, text->text, text->size);
    text_put(out, "</text>\n");
}

/* Viewers apply the style sheet and show the paper. Programs that plot or cut do not. */
static void begin_page(struct svg_writer *svg, const struct output_page *output)
{
    struct text_writer *out = &svg->out;
    const struct page *page = &output->page;
    text_put(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                  "<svg xmlns=\"http://www.w3.org/2000/svg\" "
                  "xmlns:xlink=\"http://www.w3.org/1999/xlink\" "
                  "xmlns:inkscape=\"http://www.inkscape.org/namespaces/inkscape\"\n width=\"");
    text_put_number(out, page->width_plu / PLU_PER_MM, 4);
    text_put(out, "mm\" height=\"");
    text_put_number(out, page->height_plu / PLU_PER_MM, 4);
    text_put(out, "mm\" viewBox=\"");
    text_put_numbers(out, (double[]){0, 0, page->width_plu, page->height_plu}, 4, 3);
    text_printf(out,
                "\" fill=\"none\" stroke-miterlimit=\"5\" font-family=\"monospace\" "
                "font-size=\"%d\" xml:space=\"preserve\">\n",
                FONT_SIZE);
    if (output->title[0] != '\0') {
        text_put(out, "<title>");
        text_put_xml(out, output->title, strlen(output->title));
        text_put(out, "</title>\n");
    }
    if (svg->vector_export.coloring.paper == PAPER_CLEAR)
        return;
    text_put(out, "<style>svg > rect { display: inline }</style>\n"
                  "<rect id=\"paper\" display=\"none\" width=\"100%\" height=\"100%\" fill=\"");
    put_color(out, coloring_apply(&svg->vector_export.coloring, RGB_WHITE));
    text_put(out, "\"/>\n");
}

static bool write_page(struct document *document, const struct output_page *output,
                       struct failure *failure)
{
    struct svg_writer *svg = (struct svg_writer *)document;
    if (svg->has_page)
        return fail(failure, "an SVG file holds only one page; use PDF");
    svg->has_page = true;
    svg->out.failure = failure;
    svg->flip = (struct transform){1, 0, 0, -1, 0, output->page.height_plu};
    begin_page(svg, output);
    if (!vector_draw_page(&svg->vector_export, output, failure))
        return false;
    enter_layer(svg, LAYER_NONE);
    text_put(&svg->out, "</svg>\n");
    return text_flush(&svg->out);
}

static bool finish(struct document *document, struct failure *failure)
{
    return ((struct svg_writer *)document)->has_page || fail(failure, "there is no page to write");
}

static void free_document(struct document *document)
{
    struct svg_writer *svg = (struct svg_writer *)document;
    buffer_free(&svg->out.text);
    packer_free(&svg->packer);
    free(svg->layers.list.items);
    free(svg->clip_paths.items);
    vector_export_free(&svg->vector_export);
    free(svg);
}

static struct document *open_document(const struct document_setup *setup, struct failure *failure)
{
    struct svg_writer *svg = allocate(1, sizeof *svg, failure);
    if (svg == NULL)
        return NULL;
    svg->document = (struct document){write_page, finish, .free = free_document};
    svg->device =
        (struct vector_device){draw_shape,          draw_bitmap,    define_pattern,
                               draw_text,           define_clip,    define_glyph,
                               draw_glyphs,         .title = "SVG", .gathers_layers = true,
                               .cuts_hatches = true};
    svg->vector_export =
        (struct vector_export){&svg->device, setup->context, .coloring = coloring_of(setup)};
    svg->out.sink = setup->sink;
    svg->layer = LAYER_NONE;
    return &svg->document;
}

static bool append_comment(struct buffer *bytes, const char *line, struct failure *failure)
{
    return buffer_printf(bytes, failure, "<!-- %s -->\n", line);
}

const struct format svg_format = {
    .name = "svg",
    .extensions = {".svg"},
    .paging = PAGING_ONE,
    .richest_color = COLOR_RGB,
    .can_be_clear = true,
    .output_kind = OUTPUT_VECTORS,
    .is_text = true,
    .comment = COMMENT_BEFORE(append_comment, "</svg>"),
    .open = open_document,
};
