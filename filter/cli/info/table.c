#include "filter/cli/info/table.h"

#include <inttypes.h>
#include <limits.h>
#include <stdio.h>

#include "raster/base/text.h"

#define HEADING "  %-9s "

enum { IMAGES_SHOWN = 5, UNNUMBERED_COLORS_SHOWN = 32 };

static void print_text(const char *text)
{
    char printable[PATH_MAX];
    text_copy_printable(printable, sizeof printable, text);
    fputs(printable, stdout);
}

static void print_size(const char *heading, struct box box)
{
    printf(HEADING "%.1f x %.1f mm", heading, box_width(box) / PLU_PER_MM,
           box_height(box) / PLU_PER_MM);
}

static void print_place(const char *heading, struct box box, const struct extent *extent)
{
    const struct point corner = point_scale(point_sub(box.min, extent->sheet.min), 1 / PLU_PER_MM);
    print_size(heading, box);
    printf(" at %.1f, %.1f", corner.x, corner.y);
}

static void print_pen(const struct pen_use *pen)
{
    char number[16] = "-";
    if (pen->pen != NO_PEN)
        snprintf(number, sizeof number, "%d", pen->pen);
    printf(HEADING "#%06x %10.3f m %7" PRIu64 "  ", number, pen->rgb,
           pen->length_plu / PLU_PER_MM / 1000, pen->fill_count);
    for (size_t i = 0; i < pen->width_count; i++)
        printf("%s%g", i > 0 ? ", " : "", round(pen->widths_plu[i] / PLU_PER_MM * 1000) / 1000);
    puts(pen->width_count > 0 ? " mm" : "-");
}

/* A document may have thousands of colours, and no numbers for them. */
static void print_pens(const struct page_inventory *page)
{
    if (page->pens.count > 0)
        printf(HEADING "%-7s %12s %7s  %s\n", "Pen", "Colour", "Length", "Fills", "Widths");
    for (size_t i = 0; i < page->pens.count; i++) {
        const struct pen_use *pen = &page->pens.items[i];
        const size_t rank = inventory_color_rank(page, pen->rgb);
        if (pen->pen != NO_PEN || rank < UNNUMBERED_COLORS_SHOWN)
            print_pen(pen);
    }
    if (page->color_count > UNNUMBERED_COLORS_SHOWN)
        printf(HEADING "%zu in all\n", "Colours", page->color_count);
}

static void print_page(const struct page_inventory *page)
{
    const struct extent *extent = &page->extent;
    print_size("Sheet", extent->sheet);
    puts(page->is_sheet_given ? ", given by the file" : ", following the ink");
    printf(HEADING "%s\n", "Fits", page->paper != NULL ? page->paper->name : "no standard sheet");
    if (!box_is_empty(extent->ink)) {
        print_place("Ink", extent->ink, extent);
        puts("");
    }
    if (extent->loses_ink) {
        print_place("All ink", extent->all_ink, extent);
        puts(", reaching outside the sheet");
    }
    for (size_t i = 0; i < page->images.count && i < IMAGES_SHOWN; i++) {
        const struct image_use *image = &page->images.items[i];
        print_place("Image", image->box, extent);
        if (image->width_px > 0)
            printf(", %u x %u pixels\n", image->width_px, image->height_px);
        else
            puts(", which becomes pixels at the output's resolution");
    }
    if (page->images.count > IMAGES_SHOWN)
        printf(HEADING "and %zu more\n", "", page->images.count - IMAGES_SHOWN);
    print_pens(page);
    for (size_t i = 0; i < page->layers.count; i++)
        printf(HEADING "%s\n", i == 0 ? "Layers" : "", page->layers.items[i].layer.name);
}

void inventory_print_table(const struct inventory *inventory, const char *label)
{
    print_text(label);
    printf("\n" HEADING "%s\n", "Dialect", inventory->language);
    if (inventory->title[0] != '\0')
        printf(HEADING "%s\n", "Title", inventory->title);
    printf(HEADING "%zu\n", "Pages", inventory->pages.count);
    for (size_t i = 0; i < inventory->repairs.count; i++)
        printf(HEADING "%s, from byte %" PRId64 "\n", i == 0 ? "Repairs" : "",
               inventory->repairs.items[i].name, inventory->repairs.items[i].first_offset);
    for (size_t i = 0; i < inventory->unknown.count; i++) {
        const struct unknown_instruction *unknown = &inventory->unknown.items[i];
        printf(HEADING, i == 0 ? "Unknown" : "");
        print_text(unknown->mnemonic);
        printf(", %" PRIu64 " time%s from byte %" PRId64 "\n", unknown->count,
               plural(unknown->count), unknown->first_offset);
    }
    for (size_t i = 0; i < inventory->pages.count; i++) {
        if (inventory->pages.count > 1)
            printf(" Page %zu\n", i + 1);
        print_page(&inventory->pages.items[i]);
    }
}

void inventory_print_labels(const struct inventory *inventory, const char *label)
{
    for (size_t i = 0; i < inventory->pages.count; i++) {
        const struct page_inventory *page = &inventory->pages.items[i];
        for (size_t k = 0; k < page->labels.count; k++) {
            const struct label_use *use = &page->labels.items[k];
            const struct point at = point_sub(use->origin, page->extent.sheet.min);
            print_text(label);
            printf("\t%zu\t%.1f\t%.1f\t%s\n", i + 1, at.x / PLU_PER_MM, at.y / PLU_PER_MM,
                   (const char *)page->label_text.items + use->text_start);
        }
    }
}
