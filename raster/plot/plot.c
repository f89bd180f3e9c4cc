#include "raster/plot/plot.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "raster/base/text.h"

enum { FIRST_STYLE_SLOTS = 64 };

struct plot *plot_create(const struct limits *limits, struct failure *failure)
{
    struct plot *plot = allocate(1, sizeof *plot, failure);
    if (plot != NULL) {
        plot->sheet = BOX_EVERYTHING;
        plot->limits = *limits;
    }
    return plot;
}

void plot_free(struct plot *plot)
{
    if (plot == NULL)
        return;
    plot_take_back(plot, 0, 0);
    if (plot->late_pixels != NULL)
        plot->late_pixels->free(plot->late_pixels);
    free(plot->clips.items);
    free(plot->layers.items);
    for (size_t i = 0; i < plot->patterns.count; i++)
        free(plot->patterns.items[i].rgb);
    free(plot->marks.items);
    free(plot->styles.items);
    free(plot->images.items);
    free(plot->patterns.items);
    free(plot->text_runs.items);
    free(plot->characters.items);
    free(plot->text.items);
    free(plot->style_slots);
    free(plot->dash_phases_plu.items);
    path_store_free(&plot->paths);
    free(plot);
}

static uint64_t hash_style(const struct style *style)
{
    uint64_t words[sizeof *style / sizeof(uint64_t)];
    memcpy(words, style, sizeof words);
    uint64_t hash = 0;
    for (size_t i = 0; i < COUNT_OF(words); i++)
        hash = (hash << 7 | hash >> 57) + words[i] * 0x9e3779b97f4a7c15U;
    hash = (hash ^ hash >> 32) * 0x9e3779b97f4a7c15U;
    return hash ^ hash >> 32;
}

/* The slot that holds this style's index plus one, or the empty slot where it belongs. */
static uint32_t *find_slot(const struct plot *plot, const struct style *style)
{
    for (uint64_t place = hash_style(style);; place++) {
        uint32_t *slot = &plot->style_slots[place & (plot->style_slot_count - 1)];
        if (*slot == 0)
            return slot;
        const void *known = &plot->styles.items[*slot - 1];
        if (memcmp(known, (const void *)style, sizeof *style) == 0)
            return slot;
    }
}

static bool grow_slots(struct plot *plot, struct failure *failure)
{
    const size_t count = plot->style_slot_count ? 2 * plot->style_slot_count : FIRST_STYLE_SLOTS;
    uint32_t *slots = allocate(count, sizeof *slots, failure);
    if (slots == NULL)
        return false;
    free(plot->style_slots);
    plot->style_slots = slots;
    plot->style_slot_count = count;
    for (uint32_t i = 0; i < plot->styles.count; i++)
        *find_slot(plot, &plot->styles.items[i]) = i + 1;
    return true;
}

bool plot_add_style(struct plot *plot, const struct style *style, uint32_t *index,
                    struct failure *failure)
{
    if (2 * plot->styles.count >= plot->style_slot_count && !grow_slots(plot, failure))
        return false;
    uint32_t *slot = find_slot(plot, style);
    if (*slot == 0) {
        if (!limit_allows(&plot->limits, LIMIT_STYLES, (double)plot->styles.count + 1, failure) ||
            !array_push(plot->styles, *style, failure))
            return false;
        *slot = (uint32_t)plot->styles.count;
    }
    *index = *slot - 1;
    return true;
}

bool plot_restyle_mark(struct plot *plot, struct mark *mark, const struct style *style,
                       struct failure *failure)
{
    uint32_t index;
    if (!plot_add_style(plot, style, &index, failure))
        return false;
    mark->style = index & ((UINT32_C(1) << MARK_INDEX_BITS) - 1);
    return true;
}

bool plot_add_pattern(struct plot *plot, const struct pattern *pattern, uint32_t *number,
                      struct failure *failure)
{
    const size_t dot_count = (size_t)pattern->width * pattern->height;
    plot->pattern_dot_count += dot_count;
    if (!limit_allows(&plot->limits, LIMIT_PATTERN_DOTS, (double)plot->pattern_dot_count,
                      failure) ||
        !array_reserve(plot->patterns, 1, failure))
        return false;
    struct pattern copy = *pattern;
    copy.rgb = allocate(dot_count, sizeof *copy.rgb, failure);
    if (copy.rgb == NULL)
        return false;
    memcpy(copy.rgb, pattern->rgb, dot_count * sizeof *copy.rgb);
    plot->patterns.items[plot->patterns.count++] = copy;
    *number = (uint32_t)plot->patterns.count;
    return true;
}

bool plot_add_clip(struct plot *plot, struct path path, enum fill_rule rule, uint32_t parent,
                   uint32_t *number, struct failure *failure)
{
    struct clip clip = {.rule = rule, .parent = parent};
    if (!limit_allows(&plot->limits, LIMIT_STYLES, (double)plot->clips.count + 1, failure) ||
        !limit_allows(&plot->limits, LIMIT_POINTS,
                      (double)(plot->paths.point_count + path.point_count), failure) ||
        !path_store_add_plain(&plot->paths, path, &clip.range, failure) ||
        !array_push(plot->clips, clip, failure))
        return false;
    *number = (uint32_t)plot->clips.count;
    return true;
}

bool plot_add_layer(struct plot *plot, const char *name, uint32_t parent, uint32_t *number,
                    struct failure *failure)
{
    struct layer layer = {.parent = parent};
    text_copy_printable(layer.name, sizeof layer.name, name);
    for (*number = (uint32_t)plot->layers.count; *number > 0; --*number)
        if (plot->layers.items[*number - 1].parent == parent &&
            strcmp(plot_layer_name(plot, *number), layer.name) == 0)
            return true;
    *number = (uint32_t)plot->layers.count + 1;
    return *number <= LAYERS_MAX
               ? array_push(plot->layers, layer, failure)
               : fail(failure, "a page has over %d layers; merge some", LAYERS_MAX);
}

#define INDEX_MASK ((UINT32_C(1) << MARK_INDEX_BITS) - 1)

static struct mark mark_of(enum mark_kind kind, uint32_t style, size_t detail)
{
    return (struct mark){
        .kind = kind & 3U, .style = style & INDEX_MASK, .detail = detail & INDEX_MASK};
}

static bool allows_mark(const struct plot *plot, size_t point_count, struct failure *failure)
{
    return limit_allows(&plot->limits, LIMIT_MARKS, (double)plot->marks.count + 1, failure) &&
           limit_allows(&plot->limits, LIMIT_POINTS,
                        (double)(plot->paths.point_count + point_count), failure);
}

static bool store_path(struct path_store *store, struct mark *mark, struct path path,
                       struct failure *failure)
{
    enum path_packing packing = PATH_PLAIN;
    const bool is_stored = path_store_add(store, path, &mark->range, &packing, failure);
    mark->packing = packing & 3U;
    return is_stored;
}

static bool add_mark(struct plot *plot, struct mark mark, struct path path, struct failure *failure)
{
    return path.verb_count == 0 || (allows_mark(plot, path.point_count, failure) &&
                                    store_path(&plot->paths, &mark, path, failure) &&
                                    array_push(plot->marks, mark, failure));
}

bool plot_add_stroke(struct plot *plot, uint32_t style, struct path path, double dash_phase_plu,
                     struct failure *failure)
{
    const bool has_phase = dash_phase_plu != 0 && path.verb_count > 0;
    return (!has_phase || array_push(plot->dash_phases_plu, dash_phase_plu, failure)) &&
           add_mark(plot, mark_of(MARK_STROKE, style, has_phase ? plot->dash_phases_plu.count : 0),
                    path, failure);
}

bool plot_add_fill(struct plot *plot, uint32_t style, struct path path, struct failure *failure)
{
    return add_mark(plot, mark_of(MARK_FILL, style, 0), path, failure);
}

/* For a glyph of the file's own that is too large to be packed. */
static bool add_plain_glyph(struct plot *plot, struct mark mark, struct point origin,
                            struct path strokes, struct failure *failure)
{
    struct path_buffer placed = {0};
    const struct transform placing = transform_translation(origin.x, origin.y);
    const bool is_copied = path_append(&placed, strokes, failure);
    path_transform(&placed, &placing);
    const bool is_added = is_copied && add_mark(plot, mark, path_view(&placed), failure);
    path_free(&placed);
    return is_added;
}

bool plot_add_glyphs(struct plot *plot, uint32_t style, const struct glyph_strokes *glyphs,
                     struct failure *failure)
{
    const struct glyph_end *glyph = glyphs->ends.items;
    for (size_t left = glyphs->ends.count, start = 0; left > 0;) {
        const struct path_buffer *path = &glyphs->path;
        struct mark mark = mark_of(MARK_STROKE, style, 0);
        mark.packing = PATH_AS_GLYPHS;
        do {
            const size_t count = glyph->point_count - start;
            const struct path strokes = {path->verbs.items + start, path->points.items + start,
                                         count, count};
            if (!(count > PATH_ROOM_POINTS ? add_plain_glyph(plot, mark_of(MARK_STROKE, style, 0),
                                                             glyph->origin, strokes, failure)
                                           : path_store_add_glyph(&plot->paths, glyph->origin,
                                                                  strokes, &mark.range, failure)))
                return false;
            start = glyph++->point_count;
        } while (--left > 0 &&
                 mark.range.point_count + glyph->point_count - start <= PATH_ROOM_POINTS);
        if (mark.range.point_count > 0 &&
            !(allows_mark(plot, 0, failure) && array_push(plot->marks, mark, failure)))
            return false;
    }
    return true;
}

bool plot_add_filled_glyph(struct plot *plot, uint32_t style, struct point origin,
                           struct path outline, struct failure *failure)
{
    struct mark mark = mark_of(MARK_FILL, style, 0);
    if (outline.point_count > PATH_ROOM_POINTS)
        return add_plain_glyph(plot, mark, origin, outline, failure);
    if (!allows_mark(plot, outline.point_count, failure))
        return false;
    struct mark *last = plot->marks.count > plot->first_open_mark
                            ? &plot->marks.items[plot->marks.count - 1]
                            : NULL;
    if (last != NULL && last->kind == MARK_FILL && last->packing == PATH_AS_GLYPHS &&
        last->style == style && last->range.point_count + outline.point_count <= PATH_ROOM_POINTS)
        return path_store_add_glyph(&plot->paths, origin, outline, &last->range, failure);
    mark.packing = PATH_AS_GLYPHS;
    return path_store_add_glyph(&plot->paths, origin, outline, &mark.range, failure) &&
           array_push(plot->marks, mark, failure);
}

bool plot_transform_paths(struct plot *plot, const struct transform *transform,
                          struct failure *failure)
{
    struct path_store moved = {0};
    struct path_buffer path = {0};
    struct path_room room;
    bool is_moved = true;
    for (size_t i = 0; is_moved && i < plot->marks.count; i++) {
        struct mark *mark = &plot->marks.items[i];
        path_clear(&path);
        is_moved = path_append(&path, mark_path(plot, mark, &room), failure);
        path_transform(&path, transform);
        is_moved = is_moved && store_path(&moved, mark, path_view(&path), failure);
    }
    path_free(&path);
    path_store_free(&plot->paths);
    plot->paths = moved;
    return is_moved;
}

static bool store_image_outline(struct plot *plot, struct mark *mark, struct failure *failure)
{
    const struct placed_image *placed = mark_image(plot, mark);
    const struct transform *to_plu = &placed->pixels_to_plu;
    const struct box pixels = {{0, 0},
                               {image_width_px(placed->image), image_height_px(placed->image)}};
    struct path_buffer outline = {0};
    const bool is_upright = transform_keeps_boxes(to_plu);
    bool is_stored =
        path_rectangle(&outline, is_upright ? transform_box(to_plu, pixels) : pixels, failure);
    for (size_t i = 0; is_stored && !is_upright && i < outline.points.count; i++)
        outline.points.items[i] = transform_point(to_plu, outline.points.items[i]);
    is_stored = is_stored && allows_mark(plot, outline.points.count, failure) &&
                store_path(&plot->paths, mark, path_view(&outline), failure);
    path_free(&outline);
    return is_stored;
}

bool plot_add_image(struct plot *plot, uint32_t style, struct placed_image image,
                    struct failure *failure)
{
    struct mark mark = mark_of(MARK_IMAGE, style, plot->images.count);
    if (!array_push(plot->images, image, failure)) {
        image_free(image.image);
        image_free(image.mask);
        return false;
    }
    return store_image_outline(plot, &mark, failure) && array_push(plot->marks, mark, failure);
}

bool plot_move_image(struct plot *plot, size_t mark_index, struct transform pixels_to_plu,
                     struct failure *failure)
{
    struct mark *mark = &plot->marks.items[mark_index];
    plot->images.items[mark->detail].pixels_to_plu = pixels_to_plu;
    return store_image_outline(plot, mark, failure);
}

void plot_take_back(struct plot *plot, size_t mark_count, size_t image_count)
{
    for (; plot->images.count > image_count; plot->images.count--) {
        image_free(plot->images.items[plot->images.count - 1].image);
        image_free(plot->images.items[plot->images.count - 1].mask);
    }
    plot->marks.count = plot->first_open_mark = mark_count;
}

/* Moves those of the marks first <= i < end that stay down to `kept`; returns how many now have. */
static uint32_t keep_marks(struct plot *plot, const bool *is_removed, uint32_t first, uint32_t end,
                           uint32_t kept)
{
    for (uint32_t i = first; i < end; i++) {
        const struct mark mark = plot->marks.items[i];
        if (!is_removed[mark.style])
            plot->marks.items[kept++] = mark;
    }
    return kept;
}

bool plot_has_stand_in(const struct plot *plot, const bool *is_removed)
{
    for (size_t i = 0; plot->late_pixels != NULL && i < plot->marks.count; i++) {
        const struct mark *mark = &plot->marks.items[i];
        if (mark->kind == MARK_IMAGE && mark_image(plot, mark)->is_stand_in &&
            (is_removed == NULL || !is_removed[mark->style]))
            return true;
    }
    return false;
}

bool plot_move_last_marks(struct plot *plot, const uint32_t *behind, size_t count,
                          struct failure *failure)
{
    struct mark *marks = plot->marks.items, *last = allocate(count, sizeof *last, failure);
    if (last == NULL)
        return false;
    size_t end = plot->marks.count - count;
    for (size_t i = 0; i < count; i++)
        last[i] = marks[end + i];
    for (size_t i = count; i-- > 0; end = behind[i] + 1) {
        memmove(&marks[behind[i] + i + 2], &marks[behind[i] + 1],
                (end - behind[i] - 1) * sizeof *marks);
        marks[behind[i] + i + 1] = last[i];
    }
    free(last);
    for (uint32_t i = 0, moved_count = 0; i < plot->text_runs.count; i++) {
        while (moved_count < count && behind[moved_count] < plot->text_runs.items[i].first_mark)
            moved_count++;
        plot->text_runs.items[i].first_mark += moved_count;
    }
    return true;
}

void plot_remove_styles(struct plot *plot, const bool *is_removed)
{
    uint32_t next = 0, kept = 0;
    size_t kept_runs = 0;
    bool has_line = false; /* some of the current line has been kept */
    for (size_t i = 0; i < plot->text_runs.count; i++) {
        struct text_run run = plot->text_runs.items[i];
        const uint32_t first = keep_marks(plot, is_removed, next, run.first_mark, kept);
        next = run.first_mark + run.mark_count;
        kept = keep_marks(plot, is_removed, run.first_mark, next, first);
        run.first_mark = first;
        run.mark_count = kept - first;
        run.continues_line &= has_line;
        has_line = run.continues_line || run.mark_count > 0;
        if (run.mark_count > 0)
            plot->text_runs.items[kept_runs++] = run;
    }
    plot->text_runs.count = kept_runs;
    plot->marks.count = keep_marks(plot, is_removed, next, (uint32_t)plot->marks.count, kept);
}
