/*
 * Lays hidden text over the lettering, so that it can be found and selected. Its characters all
 * have one width, so text of varying pitch is stretched word by word.
 */
#include <string.h>

#include "raster/base/text.h"
#include "raster/write/vector/exporter.h"

#define CAPITAL_PER_EM 0.7
/* On the page. Readers cannot work with less. */
#define SIZE_MIN_PLU 0.5

static struct point place_of(const struct text_run *run, const struct text_character *character)
{
    return point_add(run->origin, (struct point){character->x_plu, character->y_plu});
}

/* `text` is in the plot's units. Mirrored text stands on its top, and so still reads forwards. */
static void draw_piece(struct exporter *exporter, const struct text_run *run,
                       struct hidden_text text, struct point up)
{
    const struct view *view = exporter->view;
    const struct style *style = text_run_style(view->plot, run);
    const struct box box = box_union(
        box_between(text.start, point_add(text.start, text.along)),
        box_between(point_add(text.start, up), point_add(text.start, point_add(text.along, up))));
    if (!box_overlaps(box, box_intersection(view->visible, style->window)) ||
        !box_contains(view->safe, box))
        return;
    text.start = transform_point(&view->to_page, text.start);
    text.along = transform_vector(&view->to_page, text.along);
    const double length_plu = point_length(text.along);
    if (length_plu < SIZE_MIN_PLU)
        return;
    const struct point left = {-text.along.y / length_plu, text.along.x / length_plu};
    const double height_plu = point_dot(left, transform_vector(&view->to_page, up));
    text.start = point_add(text.start, point_scale(left, lesser(height_plu, 0)));
    text.em_plu = greater(fabs(height_plu) / CAPITAL_PER_EM, SIZE_MIN_PLU);
    const struct composite_state composite =
        exporter_composite(exporter, &view->plot->marks.items[run->first_mark], BOX_EMPTY);
    if (exporter->bundle.composite.layer != composite.layer)
        draw_bundle(exporter);
    if (exporter_charge(exporter, 2 * MARK_NS + (double)text.size * POINT_NS / 4))
        exporter->device->draw_text(exporter->device, &composite, &text);
}

/* The line runs through the middles of the characters. */
static void draw_stack(struct exporter *exporter, const struct text_run *run, const char *text)
{
    const struct text_character *first = text_run_characters(exporter->view->plot, run);
    const uint32_t count = run->character_count;
    const struct point way = point_sub(place_of(run, first + count - 1), place_of(run, first));
    const struct point pitch = point_scale(way, 1.0 / (count - 1));
    const struct point up =
        point_scale((struct point){-way.y, way.x}, point_length(run->up) / point_length(way));
    const struct point diagonal = point_add(point_scale(run->across, first->advance_plu), run->up);
    const struct point start = point_add(
        place_of(run, first), point_scale(point_sub(diagonal, point_add(pitch, up)), 0.5));
    draw_piece(exporter, run,
               (struct hidden_text){text, strlen(text), count, start, point_add(way, pitch), 0},
               up);
}

static bool has_one_pitch(const struct text_character *characters, uint32_t count)
{
    for (uint32_t i = 1; i < count; i++)
        if (characters[i].advance_plu != characters->advance_plu)
            return false;
    return true;
}

/* A label is cut where it strays so far from the page that its numbers could not be written. */
static bool is_near_page(const struct exporter *exporter, const struct text_run *run,
                         const struct text_character *character)
{
    const struct point place = place_of(run, character);
    return box_contains(exporter->view->safe,
                        box_grown(box_between(place, place),
                                  2 * fabsf(character->advance_plu) + point_length(run->up)));
}

static bool is_right_to_left(uint32_t code_point)
{
    return (code_point >= 0x590 && code_point <= 0x8ff) ||
           (code_point >= 0xfb1d && code_point <= 0xfefc);
}

/* Into the same place of `turned`. */
static void turn_round(const char *text, const char *first, const char *end, char *turned)
{
    char *to = turned + (end - text);
    while (first < end) {
        const char *start = first;
        text_take_character(&first);
        to -= first - start;
        memcpy(to, start, (size_t)(first - start));
    }
}

/* As one piece, with each right-to-left phrase in the order in which it is seen. */
static void draw_as_seen(struct exporter *exporter, const struct text_run *run, const char *text)
{
    struct buffer seen = {0};
    if (!buffer_append(&seen, text, strlen(text) + 1, exporter->failure))
        return;
    const char *first = NULL, *end = NULL;
    for (const char *next = text; *next != '\0';) {
        const char *start = next;
        const uint32_t code_point = text_take_character(&next);
        if (is_right_to_left(code_point)) {
            first = first != NULL ? first : start;
            end = next;
        }
        if (first != NULL && (*next == '\0' || (end != next && code_point != ' '))) {
            turn_round(text, first, end, (char *)seen.items);
            first = NULL;
        }
    }
    const struct text_character *characters = text_run_characters(exporter->view->plot, run),
                                *last = characters + run->character_count - 1;
    const struct point from = place_of(run, characters),
                       to = point_add(place_of(run, last),
                                      point_scale(run->across, last->advance_plu));
    draw_piece(exporter, run,
               (struct hidden_text){(const char *)seen.items, seen.count - 1, run->character_count,
                                    from, point_sub(to, from), 0},
               run->up);
    buffer_free(&seen);
}

void draw_text_run(struct exporter *exporter, const struct text_run *run)
{
    const struct plot *plot = exporter->view->plot;
    const struct text_character *characters = text_run_characters(plot, run);
    const char *text = text_run_text(plot, run);
    const uint32_t count = run->character_count;
    if (count > 1 && text_run_is_stacked(plot, run)) {
        draw_stack(exporter, run, text);
        return;
    }
    if (run->is_in_reading_order && exporter->device->places_words) {
        draw_as_seen(exporter, run, text);
        return;
    }
    const bool parts_words = exporter->device->places_words && !has_one_pitch(characters, count);
    for (uint32_t first = 0, end = 0; first < count; first = end) {
        const char *start = text;
        for (bool ends_piece = false; end < count && !ends_piece; end++)
            ends_piece = (text_take_character(&text) == ' ' && *text != ' ' && parts_words) ||
                         (end + 1 < count && is_near_page(exporter, run, &characters[end]) !=
                                                 is_near_page(exporter, run, &characters[end + 1]));
        const struct text_character *last = &characters[end - 1];
        const struct point from = place_of(run, &characters[first]);
        const struct point to =
            end < count
                ? place_of(run, last + 1)
                : point_add(place_of(run, last), point_scale(run->across, last->advance_plu));
        draw_piece(exporter, run,
                   (struct hidden_text){start, (size_t)(text - start), end - first, from,
                                        point_sub(to, from), 0},
                   run->up);
    }
}
