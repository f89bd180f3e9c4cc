/* An inventory as JSON. docs/outputs.md promises these fields: add to them, but change none. */
#include <inttypes.h>

#include "raster/base/text_writer.h"
#include "raster/job/inventory.h"

/* Fields may be added under one version. It changes only if one goes or changes its meaning. */
enum { JSON_VERSION = 1 };

static void print_string_field(struct text_writer *out, const char *before, const char *name,
                               const char *text_or_null)
{
    text_printf(out, "%s\"%s\": ", before, name);
    if (text_or_null != NULL)
        text_put_json(out, text_or_null);
    else
        text_printf(out, "null");
}

/* To a micrometre. Adding zero takes the sign off a negative one. */
static double millimetres(double length_plu)
{
    return round(length_plu / PLU_PER_MM * 1000) / 1000 + 0.0;
}

static void print_size(struct text_writer *out, struct box box)
{
    text_printf(out, "\"width_mm\": %.15g, \"height_mm\": %.15g", millimetres(box_width(box)),
                millimetres(box_height(box)));
}

static void print_place(struct text_writer *out, struct box box, const struct extent *extent)
{
    const struct point corner = point_sub(box.min, extent->sheet.min);
    text_printf(out, "\"x_mm\": %.15g, \"y_mm\": %.15g, ", millimetres(corner.x),
                millimetres(corner.y));
    print_size(out, box);
}

static void print_box_field(struct text_writer *out, const char *name, struct box box,
                            const struct extent *extent)
{
    text_printf(out, ",\n      \"%s\": %s", name, box_is_empty(box) ? "null" : "{");
    if (!box_is_empty(box)) {
        print_place(out, box, extent);
        text_printf(out, "}");
    }
}

/* Each item of a list has a line of its own. */
static void begin_item(struct text_writer *out, size_t index, int indent)
{
    text_printf(out, "%s\n%*s{", index > 0 ? "," : "", indent, "");
}

static void print_pen(struct text_writer *out, const struct pen_use *pen)
{
    if (pen->pen == NO_PEN)
        text_printf(out, "\"number\": null");
    else
        text_printf(out, "\"number\": %d", pen->pen);
    text_printf(out, ", \"color\": \"#%06x\", \"widths_mm\": [", pen->rgb);
    for (size_t i = 0; i < pen->width_count; i++)
        text_printf(out, "%s%.15g", i > 0 ? ", " : "", millimetres(pen->widths_plu[i]));
    text_printf(out, "], \"length_mm\": %.15g, \"fills\": %" PRIu64 "}",
                millimetres(pen->length_plu), pen->fill_count);
}

static void print_colors_and_layers(struct text_writer *out, const struct page_inventory *page)
{
    text_printf(out, ",\n      \"color_count\": %zu,\n      \"colors\": [", page->color_count);
    for (size_t i = 0; i < page->colors.count; i++) {
        begin_item(out, i, 8);
        text_printf(out, "\"color\": \"#%06x\", \"marks\": %" PRIu64 "}", page->colors.items[i].rgb,
                    page->colors.items[i].mark_count);
    }
    text_printf(out, "],\n      \"layers\": [");
    for (size_t i = 0; i < page->layers.count; i++) {
        begin_item(out, i, 8);
        print_string_field(out, "", "name", page->layers.items[i].layer.name);
        text_printf(out, ", \"marks\": %" PRIu64 "}", page->layers.items[i].mark_count);
    }
    text_printf(out, "]");
}

static void print_page(struct text_writer *out, const struct page_inventory *page, size_t number)
{
    const struct extent *extent = &page->extent;
    text_printf(out, " \"number\": %zu,\n      \"sheet\": {", number);
    print_size(out, extent->sheet);
    text_printf(out, ", \"from_file\": %s}", page->is_sheet_given ? "true" : "false");
    print_string_field(out, ",\n      ", "smallest_paper",
                       page->paper != NULL ? page->paper->name : NULL);
    print_box_field(out, "ink", extent->ink, extent);
    print_box_field(out, "all_ink", extent->all_ink, extent);
    text_printf(out, ",\n      \"ink_outside_sheet\": %s,\n      \"pens\": [",
                extent->loses_ink ? "true" : "false");
    for (size_t i = 0; i < page->pens.count; i++) {
        begin_item(out, i, 8);
        print_pen(out, &page->pens.items[i]);
    }
    text_printf(out, "],\n      \"images\": [");
    for (size_t i = 0; i < page->images.count; i++) {
        const struct image_use *image = &page->images.items[i];
        begin_item(out, i, 8);
        print_place(out, image->box, extent);
        text_printf(out, ", \"width_px\": %u, \"height_px\": %u}", image->width_px,
                    image->height_px);
    }
    text_printf(out, "]");
    print_colors_and_layers(out, page);
}

static void print_labels(struct text_writer *out, const struct page_inventory *page)
{
    text_printf(out, ",\n      \"labels\": [");
    for (size_t i = 0; i < page->labels.count; i++) {
        const struct label_use *label = &page->labels.items[i];
        const struct point at = point_sub(label->origin, page->extent.sheet.min);
        begin_item(out, i, 8);
        print_string_field(out, "", "text",
                           (const char *)page->label_text.items + label->text_start);
        text_printf(
            out, ", \"x_mm\": %.15g, \"y_mm\": %.15g, \"height_mm\": %.15g, \"angle_deg\": %.15g",
            millimetres(at.x), millimetres(at.y), millimetres(label->height_plu),
            round(100 * label->angle_deg) / 100 + 0.0);
        if (label->pen == NO_PEN)
            text_printf(out, ", \"pen\": null}");
        else
            text_printf(out, ", \"pen\": %d}", label->pen);
    }
    text_printf(out, "]");
}

static void print_problems(struct text_writer *out, const struct file_report *file)
{
    const struct inventory *inventory = file->inventory;
    text_printf(out, ",\n  \"unknown_instructions\": [");
    for (size_t i = 0; i < inventory->unknown.count; i++) {
        const struct unknown_instruction *unknown = &inventory->unknown.items[i];
        begin_item(out, i, 4);
        print_string_field(out, "", "mnemonic", unknown->mnemonic);
        text_printf(out, ", \"count\": %" PRIu64 ", \"first_byte\": %" PRId64 "}", unknown->count,
                    unknown->first_offset);
    }

    text_printf(out, "],\n  \"repairs\": [");
    for (size_t i = 0; i < inventory->repairs.count; i++) {
        begin_item(out, i, 4);
        print_string_field(out, "", "name", inventory->repairs.items[i].name);
        text_printf(out, ", \"first_byte\": %" PRId64 "}",
                    inventory->repairs.items[i].first_offset);
    }

    text_printf(out, "],\n  \"warnings\": [");
    for (size_t i = 0; i < file->warnings->count; i++) {
        const struct warning *warning = &file->warnings->items[i];
        begin_item(out, i, 4);
        if (warning->offset == NO_OFFSET)
            text_printf(out, "\"byte\": null");
        else
            text_printf(out, "\"byte\": %" PRId64, warning->offset);
        print_string_field(out, ", ", "message", warning->message);
        text_printf(out, "}");
    }
    print_string_field(out, "],\n  ", "error", file->error);
}

bool report_json_begin(struct sink *sink, struct failure *failure)
{
    return sink_printf(sink, failure, "{\"version\": %d, \"files\": [", JSON_VERSION);
}

bool report_json_file(struct sink *sink, size_t index, const struct file_report *file,
                      struct failure *failure)
{
    struct text_writer writer = {.sink = sink, .failure = failure}, *out = &writer;
    const struct inventory *inventory = file->inventory;
    text_printf(out, "%s\n", index > 0 ? "," : "");
    print_string_field(out, "{ ", "file", file->path);
    print_string_field(out, ",\n  ", "dialect", inventory->language);
    print_string_field(out, ",\n  ", "title",
                       inventory->title[0] != '\0' ? inventory->title : NULL);
    text_printf(out, ",\n  \"pages\": [");
    for (size_t i = 0; i < inventory->pages.count; i++) {
        begin_item(out, i, 4);
        print_page(out, &inventory->pages.items[i], i + 1);
        if (inventory->has_labels)
            print_labels(out, &inventory->pages.items[i]);
        text_printf(out, "}");
    }
    text_printf(out, "]");
    print_problems(out, file);
    text_printf(out, "}");
    return text_finish(out);
}

bool report_json_end(struct sink *sink, const struct paper_use *paper, struct failure *failure)
{
    if (paper == NULL)
        return sink_printf(sink, failure, "\n]}\n");
    return sink_printf(sink, failure,
                       "\n],\n\"paper\": {\"pages\": %" PRIu32
                       ", \"length_mm\": %.1f, \"area_m2\": %.6f}}\n",
                       paper->page_count, paper->length_mm, paper->area_m2);
}
