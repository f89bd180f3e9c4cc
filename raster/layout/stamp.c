#include "raster/layout/stamp.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "raster/base/text.h"
#include "raster/plot/reach.h"

/* The line is a label like any other, so the reader letters it. Capitals are 2 mm high. */
#define LABEL_START "BP;IN;SP1;SD1,590,2,1;SI0.14,0.2;PU0,0;LB"
#define CLEARANCE_PLU (0.75 * PLU_PER_MM)

/* A file may be printed later, by a printer that cannot reach the edge. */
#define PRINTABLE_INSET_MM 5.0

struct stamp_field {
    const char *name;
    char value[sizeof(struct plot_origin)];
};

enum { FIELD_FILE, FIELD_PAGE, FIELD_DATE, FIELD_SCALE, FIELD_COUNT };

static void fill_in(struct stamp_field fields[FIELD_COUNT], const struct layout *layout,
                    const struct placement *drawing)
{
    const size_t size = sizeof fields->value;
    snprintf(fields[FIELD_FILE].value, size, "%s", drawing->plot->origin.input_name);
    snprintf(fields[FIELD_PAGE].value, size, "%u", layout->out->offered_count + 1);
    const struct transform *pose = &drawing->plot_to_page;
    const struct point percent = {100 * fabs(pose->xx + pose->xy), 100 * fabs(pose->yx + pose->yy)};
    if (layout->setup->options->stretch.x == 1)
        snprintf(fields[FIELD_SCALE].value, size, "%.4g%%", percent.x);
    else
        snprintf(fields[FIELD_SCALE].value, size, "%.5g%% by %.5g%%", percent.x, percent.y);
    const time_t now = time(NULL);
    struct tm today;
    if (localtime_r(&now, &today) != NULL)
        strftime(fields[FIELD_DATE].value, size, "%Y-%m-%d", &today);
}

/* No control character is left in it, so nothing can end the label. */
static bool spell_label(const struct layout *layout, const struct placement *drawing,
                        struct buffer *label, struct failure *failure)
{
    struct stamp_field fields[FIELD_COUNT] = {
        {"{file}", ""}, {"{page}", ""}, {"{date}", ""}, {"{scale}", ""}};
    fill_in(fields, layout, drawing);
    bool is_spelled = buffer_printf(label, failure, LABEL_START);
    for (const char *rest = layout->setup->options->stamp; is_spelled && *rest != '\0';) {
        const struct stamp_field *field = fields;
        while (field < fields + FIELD_COUNT && strncmp(rest, field->name, strlen(field->name)) != 0)
            field++;
        const bool is_field = field < fields + FIELD_COUNT;
        is_spelled = is_field ? buffer_printf(label, failure, "%s", field->value)
                              : buffer_append(label, rest, 1, failure);
        rest += is_field ? strlen(field->name) : 1;
    }
    if (!is_spelled || !buffer_append(label, "", 1, failure))
        return false;
    text_make_printable((char *)label->items);
    label->items[label->count - 1] = '\3';
    return true;
}

/* Leaves `*plot` NULL if the text is all spaces. */
static bool letter(const struct layout *layout, const struct buffer *label, struct plot **plot,
                   struct failure *failure)
{
    size_t end = label->count - 1;
    while (label->items[end - 1] == ' ')
        end--;
    if (end == strlen(LABEL_START))
        return true;
    const struct read_options options = {.dialect = DIALECT_HPGL2,
                                         .is_for_pen = layout->medium.is_pen_plotter};
    struct source source = source_of_memory(label->items, label->count);
    struct reader *reader = reader_open(&source, &options, layout->setup->context, failure);
    const bool is_read = reader != NULL && reader_next_plot(reader, plot, failure);
    reader_close(reader);
    if (!is_read || *plot == NULL)
        return is_read;
    for (size_t i = 0; i < (*plot)->styles.count; i++)
        (*plot)->styles.items[i].ink.pen = NO_PEN;
    (*plot)->keeps_widths = true;
    return sequence_keep(layout->out, *plot, failure);
}

static bool is_clear(const struct page *page, struct box box)
{
    for (size_t i = 0; i < page->placement_count; i++) {
        const struct placement *placement = &page->placements[i];
        const struct plot *plot = placement->plot;
        const struct transform to_plot = transform_inverse(placement->plot_to_page);
        const struct box part = box_intersection(box, placement->clip);
        const struct box within = transform_box(&to_plot, part);
        for (size_t k = 0; !box_is_empty(part) && k < plot->marks.count; k++)
            if (mark_leaves_ink(plot, &plot->marks.items[k]) &&
                mark_reaches(plot, &plot->marks.items[k], within))
                return false;
    }
    return true;
}

/* Along the bottom and then the top: left, right, and in the middle. */
static bool find_clear_place(const struct page *page, struct box room, struct point size,
                             struct point *corner)
{
    static const struct point shares[] = {{0, 0}, {1, 0}, {0.5, 0}, {0, 1}, {1, 1}, {0.5, 1}};
    const struct point spare = {box_width(room) - size.x, box_height(room) - size.y};
    for (size_t i = 0; i < COUNT_OF(shares) && lesser(spare.x, spare.y) > -1; i++) {
        const struct point at = {room.min.x + shares[i].x * spare.x,
                                 room.min.y + shares[i].y * spare.y};
        if (is_clear(page, (struct box){at, point_add(at, size)})) {
            *corner = at;
            return true;
        }
    }
    return false;
}

/* In the sheet's border, or else inside its frame. */
static bool find_place_on_sheet(const struct page *page, struct box sheet, struct point size,
                                struct point *corner)
{
    static const double insets_mm[] = {PRINTABLE_INSET_MM, 0.5, 11, 21};
    for (size_t i = 0; i < COUNT_OF(insets_mm); i++)
        if (find_clear_place(page, box_grown(sheet, -insets_mm[i] * PLU_PER_MM), size, corner))
            return true;
    return false;
}

/* A page that only follows the drawing can be longer. One of a given size must stay so. */
static bool can_grow(const struct layout *layout, const struct page *page, double strip_plu)
{
    if (layout->medium.kind == MEDIUM_ROLL)
        return page->height_plu + strip_plu <= layout->medium.height_plu;
    return layout->medium.kind == MEDIUM_FILE;
}

/* `placements` are the page's, and have room for one more. */
static void add_stamp(const struct layout *layout, struct page *page, struct placement *placements,
                      const struct placement *drawing, const struct plot *stamp)
{
    const struct box text = box_grown(plot_ink_box(stamp, BOX_EVERYTHING), CLEARANCE_PLU);
    const struct margins margins =
        layout->medium.is_pen_plotter ? layout->medium.margins : layout->setup->medium.margins;
    const struct box room = margins_inside(margins, page->width_plu, page->height_plu);
    struct box sheet = box_intersection(box_intersection(room, drawing->clip),
                                        transform_box(&drawing->plot_to_page, drawing->sheet));
    if (box_is_empty(sheet) || layout->setup->options->number_up > 1 ||
        layout->setup->options->tile.kind != TILE_OFF)
        sheet = room;
    /* A drawing with no sheet of its own is trimmed by eye, and so its stamp may lie below it. */
    const bool has_edges =
        isfinite(box_width(drawing->clip)) && isfinite(box_height(drawing->clip));
    const double scale = clamp(box_width(has_edges ? sheet : room) / box_width(text), 1e-3, 1);
    const struct point size = point_scale(point_sub(text.max, text.min), scale);
    struct point corner = {clamp(sheet.min.x, room.min.x, room.max.x - size.x), sheet.min.y};
    if (has_edges) {
        find_place_on_sheet(page, sheet, size, &corner);
    } else if (sheet.min.y - size.y >= room.min.y) {
        corner.y -= size.y;
    } else if (can_grow(layout, page, size.y)) {
        for (size_t i = 0; i < page->placement_count; i++) {
            placements[i].plot_to_page.dy += size.y;
            placements[i].clip.min.y += size.y;
            placements[i].clip.max.y += size.y;
        }
        page->height_plu += size.y;
    } else {
        find_place_on_sheet(page, room, size, &corner);
    }
    const struct point shift = point_sub(corner, point_scale(text.min, scale));
    placements[page->placement_count++] =
        (struct placement){stamp, {scale, 0, 0, scale, shift.x, shift.y}, .clip = BOX_EVERYTHING};
}

struct placement *stamp_page(const struct layout *layout, struct page *page,
                             struct failure *failure)
{
    const size_t count = page->placement_count;
    struct placement *placements = allocate(2 * count, sizeof *placements, failure);
    if (placements == NULL)
        return NULL;
    page->placements = memcpy(placements, page->placements, count * sizeof *placements);
    for (size_t i = 0; i < (layout->setup->options->nest ? count : 1); i++) {
        struct buffer label = {0};
        struct plot *stamp = NULL;
        const bool is_lettered = (i > 0 && placements[i].plot->origin.page_number == 0) ||
                                 (spell_label(layout, &placements[i], &label, failure) &&
                                  letter(layout, &label, &stamp, failure));
        buffer_free(&label);
        if (!is_lettered)
            return free(placements), NULL;
        if (stamp != NULL)
            add_stamp(layout, page, placements, &placements[i], stamp);
    }
    return placements;
}
