/* Takes the marks of a placement into the scene: finds each one's gstate, and charges its work. */
#include <stdlib.h>

#include "raster/render/paint/warper.h"
#include "raster/render/scene.h"

/* A glyph that is further from the last, in sizes of a glyph, begins another label. */
#define PHRASE_GAP_SIZES 3.0

/* Letters of an outline font that are no taller have stems too fine for a halftone. */
#define FINE_LETTERING_PX 24.0

/* For the budget. They are also priced for the memory that they hold. */
#define MARK_NS 60.0
#define POINT_NS 10.0
#define CHORD_NS 2500.0
#define PATTERN_DOT_NS 4.0

/* Adds the marks of one placement. */
struct mark_adder {
    struct scene *scene;
    const struct plot_mapping *mapping;
    enum halftoning halftoning;
    uint32_t *gstates;                    /* for each use of each style: an index plus one, or 0 */
    uint32_t stencil_gstate, stencil_rgb; /* the latest stencil's: likewise, and its colour */
    double work_ns;                       /* not yet charged */
    struct path_room *room;
};

static enum gstate_use use_of_lettering(const struct mark_adder *adder, double height_plu)
{
    return height_plu * adder->mapping->scale.y <= FINE_LETTERING_PX ? USE_FINE_LETTERING
                                                                     : USE_AREAS;
}

static bool may_be_fine_lettering(const struct mark_adder *adder, const struct mark *mark)
{
    return adder->halftoning != HALFTONE_NONE && mark_style(adder->mapping->plot, mark)->is_label;
}

static enum gstate_use use_of(const struct mark_adder *adder, const struct mark *mark)
{
    if (mark->kind == MARK_STROKE)
        return USE_STROKES;
    if (!may_be_fine_lettering(adder, mark))
        return USE_AREAS;
    const struct box box = mark_box(adder->mapping->plot, mark);
    return use_of_lettering(adder, lesser(box_width(box), box_height(box)));
}

static bool find_gstate(struct mark_adder *adder, const struct mark *mark, enum gstate_use use,
                        uint32_t *index, struct failure *failure)
{
    struct scene *scene = adder->scene;
    uint32_t *known = &adder->gstates[(size_t)USE_COUNT * mark->style + use];
    if (*known == 0) {
        const struct plot *plot = adder->mapping->plot;
        const struct style *style = mark_style(plot, mark);
        if (!array_push(scene->gstates, gstate_of(adder->mapping, style, use, adder->halftoning),
                        failure))
            return false;
        *known = (uint32_t)scene->gstates.count;
        const struct pattern *pattern = ink_pattern(plot, &style->ink);
        adder->work_ns += pattern != NULL ? PATTERN_DOT_NS * pattern->width * pattern->height : 0;
    }
    *index = *known - 1;
    return true;
}

/* It is that of an area in the stencil's colour. */
static bool find_stencil_gstate(struct mark_adder *adder, const struct mark *mark, uint32_t *index,
                                struct failure *failure)
{
    struct scene *scene = adder->scene;
    const struct plot *plot = adder->mapping->plot;
    const struct style *style = mark_style(plot, mark);
    uint32_t rgb[IMAGE_BLOCK_AREA];
    if (!image_read_block(mark_image(plot, mark)->image, 0, 0, rgb, failure))
        return false;
    if (adder->stencil_gstate == 0 || adder->stencil_rgb != rgb[0] ||
        scene->gstates.items[adder->stencil_gstate - 1].style != style) {
        struct style colored = *style;
        colored.ink.rgb |= rgb[0];
        struct gstate gstate = gstate_of(adder->mapping, &colored, USE_AREAS, adder->halftoning);
        gstate.style = style;
        if (!array_push(scene->gstates, gstate, failure))
            return false;
        adder->stencil_gstate = (uint32_t)scene->gstates.count;
        adder->stencil_rgb = rgb[0];
    }
    *index = adder->stencil_gstate - 1;
    return true;
}

/* Glyphs that follow each other closely, and so are likely to be of one size. */
struct phrase {
    struct path_range glyphs;
    struct box box;
    double size_plu; /* of the largest */
};

static struct phrase first_phrase(const struct path_store *store, struct path_range glyphs)
{
    struct phrase phrase = {glyphs, BOX_EMPTY, 0};
    const struct stored_glyphs all = path_store_glyphs(store, glyphs);
    const struct stored_glyph *glyph = all.first;
    for (; glyph < all.end; glyph++) {
        const struct box own = store->shapes.items[glyph->shape].box;
        const double size_plu = greater(phrase.size_plu, box_longer_side(own));
        if (glyph > all.first &&
            point_distance(glyph->origin, glyph[-1].origin) > PHRASE_GAP_SIZES * size_plu)
            break;
        phrase.size_plu = size_plu;
        phrase.box = box_union(phrase.box, (struct box){point_add(own.min, glyph->origin),
                                                        point_add(own.max, glyph->origin)});
    }
    phrase.glyphs.first_point = (uint32_t)(glyph - store->glyphs.items);
    return phrase;
}

/* One mark may have labels of several sizes, from all over the page. */
static bool add_phrases(struct mark_adder *adder, uint32_t mark_index, struct failure *failure)
{
    const struct plot *plot = adder->mapping->plot;
    const struct mark *mark = &plot->marks.items[mark_index];
    for (struct path_range rest = mark->range; rest.first_verb < rest.first_point;) {
        const struct phrase phrase = first_phrase(&plot->paths, rest);
        const enum gstate_use use = may_be_fine_lettering(adder, mark)
                                        ? use_of_lettering(adder, phrase.size_plu)
                                        : USE_AREAS;
        struct item item = {.mark = mark_index};
        if (!find_gstate(adder, mark, use, &item.gstate, failure) ||
            !scene_add_glyphs(adder->scene, item, phrase.glyphs, phrase.box, failure))
            return false;
        rest.first_verb = phrase.glyphs.first_point;
    }
    return true;
}

static bool add_mark(struct mark_adder *adder, uint32_t mark_index, struct failure *failure)
{
    struct scene *scene = adder->scene;
    const struct mark *mark = &adder->mapping->plot->marks.items[mark_index];
    uint32_t gstate;
    const bool is_stencil =
        mark->kind == MARK_IMAGE && image_is_stencil(mark_image(adder->mapping->plot, mark));
    if (!(is_stencil ? find_stencil_gstate(adder, mark, &gstate, failure)
                     : find_gstate(adder, mark, use_of(adder, mark), &gstate, failure)))
        return false;
    /* Even for a mark that is out of sight, so that all tiles run out of sprites at the same one.
     */
    bool has_sprites = false;
    if (mark->kind == MARK_FILL && mark->packing == PATH_AS_GLYPHS &&
        !glyph_sprites_add_filled(&scene->sprites, &scene->gstates.items[gstate], mark,
                                  &has_sprites, failure))
        return false;
    return has_sprites ? add_phrases(adder, mark_index, failure)
                       : scene_add_mark(scene, gstate, mark_index, adder->room, failure);
}

/* With its parents. */
static bool trace_clip(struct mark_adder *adder, uint32_t number, struct failure *failure)
{
    struct scene *scene = adder->scene;
    struct scene_clips *clips = &scene->clips;
    const struct plot_mapping *mapping = adder->mapping;
    for (; number != NO_CLIP && !clips->clips.items[clip_index(mapping, number)].is_traced;
         number = plot_clip(mapping->plot, number)->parent) {
        const size_t count_before = clips->outlines.points.count;
        if (!keep_going(scene->context, failure) ||
            !scene_clips_trace(clips, mapping, number, failure) ||
            !limit_allows(&scene->context->limits, LIMIT_POINTS,
                          (double)clips->outlines.points.count, failure) ||
            !budget_charge(scene->budget,
                           CHORD_NS * (double)(clips->outlines.points.count - count_before),
                           failure))
            return false;
    }
    return true;
}

static bool add_marks(struct mark_adder *adder, struct failure *failure)
{
    struct scene *scene = adder->scene;
    const struct plot *plot = adder->mapping->plot;
    for (uint32_t i = 0; i < plot->marks.count; i++) {
        const struct mark *mark = &plot->marks.items[i];
        if (!mark_is_visible(plot, mark))
            continue;
        const size_t chord_count = scene->traced.points.count;
        const size_t item_count = scene->items.count;
        if (!keep_going(scene->context, failure) || !add_mark(adder, i, failure) ||
            (plot->clips.count > 0 && scene->items.count > item_count &&
             !trace_clip(adder, mark_style(plot, mark)->clip, failure)))
            return false;
        adder->work_ns += MARK_NS + POINT_NS * mark->range.point_count +
                          CHORD_NS * (double)(scene->traced.points.count - chord_count) +
                          (double)scene->sprites.canvas.work / (double)WORK_PER_NS;
        scene->sprites.canvas.work = 0;
        if (adder->work_ns > (double)CHARGED_AT_ONCE_NS) {
            if (!budget_charge(scene->budget, adder->work_ns, failure))
                return false;
            adder->work_ns = 0;
        }
    }
    return budget_charge(scene->budget, adder->work_ns, failure);
}

bool scene_add_placement(struct scene *scene, const struct plot_mapping *mapping,
                         enum halftoning halftoning, struct failure *failure)
{
    struct path_room room;
    struct mark_adder adder = {
        .scene = scene,
        .mapping = mapping,
        .halftoning = halftoning,
        .gstates = allocate(USE_COUNT * mapping->plot->styles.count, sizeof(uint32_t), failure),
        .room = &room,
    };
    const bool is_added = adder.gstates != NULL && add_marks(&adder, failure);
    free(adder.gstates);
    return is_added;
}
