#include "raster/read/pdf/page.h"

#include <stdlib.h>
#include <string.h>

#include "raster/plot/notes.h"
#include "raster/read/drawing/builder.h"
#include "raster/read/pdf/images.h"
#include "raster/read/pdf/scan.h"

#define CAPITAL_EM 0.7
/* For text that goes on where other text ended. */
#define SAME_DIRECTION_COSINE 0.999
#define SLACK_CAPITALS 0.2
/* The most that deflate can hold. Past that, points come from forms that are drawn again. */
#define POINTS_IN_A_BYTE 250.0
/* Only `info` sees it. Any other job replaces it before a page is written. */

struct page_reader {
    struct record_stream *stream;
    const struct pdf_page_setup *setup;
    struct regions *regions;
    struct builder builder;
    struct image_receiver images;
    struct transform page_to_plot, to_plot;
    struct paint paint;
    struct line_paint line;
    double dashes[PDF_DASHES_MAX];
    ARRAY_OF(struct clipping) outer_clippings;
    struct path_buffer path, glyph_paths;
    ARRAY_OF(struct path_range) glyphs;
    struct text_run run;
    size_t text_depth; /* a Type 3 glyph may have text of its own */
    struct image *mask;
    bool has_left_out_region;
};

static double bounded(float number)
{
    return clamp(number, -PLU_MAX, PLU_MAX);
}

static struct transform transform_of(const struct pdf_matrix *m)
{
    return (struct transform){bounded(m->a), bounded(m->c), bounded(m->b),
                              bounded(m->d), bounded(m->e), bounded(m->f)};
}

/* ---- State ---- */

static bool take_matrix(struct page_reader *self, const struct record *record,
                        struct failure *failure)
{
    struct pdf_matrix matrix;
    if (!record_copy(record, &matrix, sizeof matrix, failure))
        return false;
    self->to_plot = transform_then(transform_of(&matrix), self->page_to_plot);
    return true;
}

static bool take_paint(struct page_reader *self, const struct record *record,
                       struct failure *failure)
{
    struct pdf_paint paint;
    if (!record_copy(record, &paint, sizeof paint, failure))
        return false;
    self->paint.rgb = paint.rgb & RGB_WHITE;
    self->paint.alpha = paint.alpha;
    self->paint.merges = paint.merges != 0;
    self->paint.is_text = paint.is_text != 0;
    return true;
}

static bool take_line(struct page_reader *self, const struct record *record,
                      struct failure *failure)
{
    static const enum line_cap caps[] = {CAP_BUTT, CAP_ROUND, CAP_SQUARE};
    static const enum line_join joins[] = {JOIN_MITER_BEVEL, JOIN_ROUND, JOIN_BEVEL};
    struct pdf_line line;
    if (!record_copy(record, &line, sizeof line, failure))
        return false;
    self->line =
        (struct line_paint){fabs(bounded(line.width)),
                            caps[line.cap % COUNT_OF(caps)],
                            joins[line.join % COUNT_OF(joins)],
                            line.miter_limit,
                            self->dashes,
                            line.dash_count < PDF_DASHES_MAX ? line.dash_count : PDF_DASHES_MAX,
                            bounded(line.dash_phase)};
    for (size_t i = 0; i < PDF_DASHES_MAX; i++)
        self->dashes[i] = bounded(line.dashes[i]);
    return true;
}

static bool take_layer(struct page_reader *self, const struct record *record,
                       struct failure *failure)
{
    self->paint.layer = NO_LAYER;
    for (size_t at = 0, length; at < record->size; at += length + 1) {
        char name[LAYER_NAME_BYTES];
        length = strnlen((const char *)record->bytes + at, record->size - at);
        record_text(&(struct record){record->kind, record->bytes + at, length}, name, sizeof name);
        if (length > 0 && !plot_add_layer(self->builder.plot, name, self->paint.layer,
                                          &self->paint.layer, failure))
            return false;
    }
    return true;
}

/* ---- Paths ---- */

static struct point point_at(const uint8_t *points, size_t index)
{
    float pair[2];
    memcpy(pair, points + index * sizeof pair, sizeof pair);
    return (struct point){bounded(pair[0]), bounded(pair[1])};
}

/* Appends it. Every subpath must begin with a move, and have a step. */
static bool parse_path(const struct record *record, struct path_buffer *out, enum fill_rule *rule,
                       struct failure *failure)
{
    struct pdf_path head;
    if (!record_copy(record, &head, sizeof head, failure))
        return false;
    if (head.point_count > (record->size - sizeof head) / (2 * sizeof(float)))
        return refuse_record(failure);
    *rule = head.is_even_odd ? FILL_EVEN_ODD : FILL_NON_ZERO;
    const uint8_t *points = record->bytes + sizeof head, *end = record->bytes + record->size;
    size_t used = 0;
    uint8_t before = VERB_CLOSE;
    for (const uint8_t *verb = points + 2 * sizeof(float) * head.point_count; verb < end;
         before = *verb++) {
        const size_t at = used;
        used += *verb == VERB_CURVE ? 3 : 1;
        if (used > head.point_count || *verb > VERB_CURVE ||
            (before == VERB_CLOSE && *verb != VERB_MOVE) ||
            (before == VERB_MOVE && *verb == VERB_MOVE))
            return refuse_record(failure);
        const struct point to = point_at(points, used - 1);
        if (!(*verb == VERB_LINE   ? path_line(out, to, failure)
              : *verb == VERB_MOVE ? path_move(out, to, failure)
              : *verb == VERB_CLOSE
                  ? path_close(out, failure)
                  : path_curve(out, point_at(points, at), point_at(points, at + 1), to, failure)))
            return false;
    }
    return before != VERB_MOVE || refuse_record(failure);
}

static bool take_path(struct page_reader *self, const struct record *record,
                      struct failure *failure)
{
    enum fill_rule rule = FILL_NON_ZERO;
    path_clear(&self->path);
    if (!parse_path(record, &self->path, &rule, failure))
        return false;
    const struct path path = path_view(&self->path);
    if (record->kind == RECORD_FILL)
        return builder_fill(&self->builder, &self->paint, path, &self->to_plot, rule, failure);
    if (record->kind == RECORD_STROKE)
        return builder_stroke(&self->builder, &self->paint, &self->line, path, &self->to_plot,
                              failure);
    return limit_allows(&self->builder.context->limits, LIMIT_STYLES,
                        (double)self->outer_clippings.count, failure) &&
           array_push(self->outer_clippings, self->paint.clipping, failure) &&
           builder_clip(&self->builder, &self->paint.clipping, path, &self->to_plot, rule, failure);
}

static bool pop_clip(struct page_reader *self, const struct record *record, struct failure *failure)
{
    (void)record;
    (void)failure;
    if (self->outer_clippings.count > 0)
        self->paint.clipping = self->outer_clippings.items[--self->outer_clippings.count];
    return true;
}

/* ---- Text ---- */

static bool take_glyph(struct page_reader *self, const struct record *record,
                       struct failure *failure)
{
    const struct path before = path_view(&self->glyph_paths);
    enum fill_rule rule;
    if (!parse_path(record, &self->glyph_paths, &rule, failure))
        return false;
    const struct path after = path_view(&self->glyph_paths);
    const struct path_range range = {
        (uint32_t)before.verb_count, (uint32_t)(after.verb_count - before.verb_count),
        (uint32_t)before.point_count, (uint32_t)(after.point_count - before.point_count)};
    return limit_allows(&self->builder.context->limits, LIMIT_POLYGON_POINTS,
                        (double)(after.point_count + self->glyphs.count), failure) &&
           array_push(self->glyphs, range, failure);
}

static struct point within_bounds(struct point point)
{
    return (struct point){clamp(point.x, -PLU_MAX, PLU_MAX), clamp(point.y, -PLU_MAX, PLU_MAX)};
}

static bool take_character(struct page_reader *self, const struct pdf_character *character,
                           struct transform glyph_to_plot, struct failure *failure)
{
    const struct point at = within_bounds(transform_point(
        &self->to_plot, (struct point){bounded(character->x), bounded(character->y)}));
    const double em_plu = lesser(hypot(glyph_to_plot.xx, glyph_to_plot.yx), PLU_MAX);
    glyph_to_plot.dx = at.x;
    glyph_to_plot.dy = at.y;
    if (character->glyph > self->glyphs.count)
        return refuse_record(failure);
    if (self->text_depth == 1 && self->run.character_count == 0)
        self->run.origin = at;
    if (self->text_depth == 1 && character->code_point != 0 &&
        !text_run_add(self->builder.plot, &self->run, character->code_point, at,
                      clamp(character->advance_em * em_plu, 0, PLU_MAX), failure))
        return false;
    if (character->glyph == 0 || self->glyphs.items[character->glyph - 1].point_count == 0)
        return true;
    const struct path outline =
        path_part(path_view(&self->glyph_paths), self->glyphs.items[character->glyph - 1]);
    return builder_glyph(&self->builder, &self->paint, outline, &glyph_to_plot, failure);
}

static bool take_text(struct page_reader *self, const struct record *record,
                      struct failure *failure)
{
    struct pdf_text text;
    if (!record_copy(record, &text, sizeof text, failure))
        return false;
    const struct transform pose = transform_then(transform_of(&text.glyph_to_user), self->to_plot);
    const struct point across = {pose.xx, pose.yx};
    const double em_plu = point_length(across);
    if (++self->text_depth == 1)
        self->run = text_run_begin(
            self->builder.plot, (struct point){0, 0},
            em_plu > 1e-9 ? point_scale(across, 1 / em_plu) : (struct point){1, 0},
            within_bounds(point_scale((struct point){pose.xy, pose.yy}, CAPITAL_EM)));
    for (size_t at = sizeof text; at + sizeof(struct pdf_character) <= record->size;
         at += sizeof(struct pdf_character)) {
        struct pdf_character character;
        memcpy(&character, record->bytes + at, sizeof character);
        if (!take_character(self, &character, pose, failure))
            return false;
    }
    return (!text.is_hidden && self->paint.alpha > 0) ||
           builder_unseen_mark(&self->builder, &self->paint, self->run.origin, failure);
}

/* Many writers, ours among them, set a line word by word. */
static bool continues_line(const struct plot *plot, const struct text_run *run)
{
    if (plot->text_runs.count == 0)
        return false;
    const struct text_run *before = &plot->text_runs.items[plot->text_runs.count - 1];
    const struct text_character *last =
        &text_run_characters(plot, before)[before->character_count - 1];
    const char *text = text_run_text(plot, before);
    const struct point step =
        point_sub(run->origin, point_add(before->origin, (struct point){last->x_plu, last->y_plu}));
    const double height_plu = point_length(run->up);
    const double gap_plu = fabs(point_dot(step, run->across) - last->advance_plu);
    return point_dot(before->across, run->across) > SAME_DIRECTION_COSINE &&
           fabs(point_cross(step, run->across)) < SLACK_CAPITALS * height_plu &&
           gap_plu < (text[strlen(text) - 1] == ' ' ? 1 : SLACK_CAPITALS) * height_plu;
}

static bool end_text(struct page_reader *self, const struct record *record, struct failure *failure)
{
    (void)record;
    if (self->text_depth == 0 || --self->text_depth > 0)
        return true;
    self->run.continues_line = continues_line(self->builder.plot, &self->run);
    return text_run_end(self->builder.plot, &self->run, failure);
}

/* ---- Images ---- */

static bool take_note(struct page_reader *self, const struct record *record,
                      struct failure *failure)
{
    uint32_t kind;
    return record_copy(record, &kind, sizeof kind, failure) &&
           (kind < NOTE_KIND_COUNT || refuse_record(failure)) &&
           scan_colors_add_note(&self->images.scan, self->builder.context, note_names[kind].name,
                                record->bytes + sizeof kind, record->size - sizeof kind, failure);
}

static bool take_image(struct page_reader *self, const struct record *record,
                       struct failure *failure)
{
    const enum pdf_record_kind kind = record->kind;
    struct masked_image taken;
    bool is_taken = image_receiver_read(&self->images, self->stream, record, &taken, failure);
    if (kind != RECORD_IMAGE) {
        image_free(self->mask);
        self->mask = taken.image;
        if (kind == RECORD_MASK || !is_taken)
            return is_taken;
        taken.image =
            image_receiver_plain(&self->images, self->paint.rgb, self->builder.context, failure);
        is_taken = taken.image != NULL;
    }
    if (taken.mask == NULL)
        taken.mask = self->mask;
    else
        image_free(self->mask);
    self->mask = NULL;
    if (is_taken)
        return builder_image(&self->builder, &self->paint, taken.image, taken.mask, &self->to_plot,
                             failure);
    image_free(taken.image);
    image_free(taken.mask);
    return false;
}

static bool take_region(struct page_reader *self, const struct record *record,
                        struct failure *failure)
{
    struct pdf_box box;
    if (!record_copy(record, &box, sizeof box, failure))
        return false;
    self->has_left_out_region = self->setup->is_for_pen;
    if (self->setup->is_for_pen)
        return true;
    const struct pdf_matrix square = {box.right - box.left, 0,        0,
                                      box.bottom - box.top, box.left, box.top};
    const struct transform to_plot = transform_then(transform_of(&square), self->page_to_plot);
    uint32_t index;
    return regions_add_stand_in(&self->builder, &self->paint, &to_plot, &self->images, &index,
                                failure) &&
           limit_allows(&self->builder.plot->limits, LIMIT_MARKS,
                        (double)self->regions->images.count, failure) &&
           array_push(self->regions->images, index, failure);
}

/* ---- The page ---- */

static bool take_records(struct page_reader *self, struct failure *failure)
{
    static bool (*const takers[RECORD_KIND_COUNT])(struct page_reader *, const struct record *,
                                                   struct failure *) = {
        [RECORD_MATRIX] = take_matrix, [RECORD_PAINT] = take_paint,   [RECORD_LINE] = take_line,
        [RECORD_LAYER] = take_layer,   [RECORD_FILL] = take_path,     [RECORD_STROKE] = take_path,
        [RECORD_CLIP] = take_path,     [RECORD_POP_CLIP] = pop_clip,  [RECORD_GLYPH] = take_glyph,
        [RECORD_TEXT] = take_text,     [RECORD_TEXT_END] = end_text,  [RECORD_MASK] = take_image,
        [RECORD_IMAGE] = take_image,   [RECORD_STENCIL] = take_image, [RECORD_REGION] = take_region,
        [RECORD_NOTE] = take_note};
    const struct plot *plot = self->builder.plot;
    const double own_points = POINTS_IN_A_BYTE * (double)self->setup->file_bytes;
    for (struct record record; record_stream_next(self->stream, &record, failure);) {
        if (record.kind == RECORD_PAGE_END)
            return self->text_depth == 0 || refuse_record(failure);
        if (takers[record.kind] == NULL)
            return refuse_record(failure);
        if (!takers[record.kind](self, &record, failure) ||
            !limit_allows(&plot->limits, LIMIT_REPEATED_POINTS,
                          (double)plot->paths.point_count - own_points, failure))
            return false;
    }
    return false;
}

static bool read_page(struct page_reader *self, const struct pdf_box *box, struct failure *failure)
{
    struct plot *plot = self->builder.plot;
    const struct point size = {bounded(box->right - box->left) * PLU_PER_POINT,
                               bounded(box->bottom - box->top) * PLU_PER_POINT};
    if (!(size.x >= 1 && size.y >= 1 && size.x < PLU_MAX && size.y < PLU_MAX))
        return fail(failure, "the document is damaged: page %u has no size", self->setup->number);
    plot->sheet = (struct box){{0, 0}, size};
    plot->is_document = true;
    self->page_to_plot = (struct transform){PLU_PER_POINT,
                                            0,
                                            0,
                                            -PLU_PER_POINT,
                                            -bounded(box->left) * PLU_PER_POINT,
                                            bounded(box->bottom) * PLU_PER_POINT};
    self->paint = (struct paint){.pen = NO_PEN, .clipping = {plot->sheet, NO_CLIP}};
    self->line.join = JOIN_MITER_BEVEL;
    if (!take_records(self, failure))
        return false;
    if (self->has_left_out_region)
        report_warning(self->builder.context, NO_OFFSET,
                       "page %u has shadings, soft masks or patterns of pixels, which a pen or "
                       "blade cannot follow; they are left out",
                       self->setup->number);
    if (self->regions->images.count == 0 && !pdf_note_scan(plot, self->builder.context, failure))
        return false;
    /* A blank page is still a page. */
    return plot->marks.count > 0 ||
           builder_unseen_mark(&self->builder, &self->paint, point_scale(size, 0.5), failure);
}

bool pdf_page_read(struct record_stream *stream, const struct record *start,
                   const struct pdf_page_setup *setup, struct plot **plot, struct regions *regions,
                   struct failure *failure)
{
    struct pdf_box box;
    if (!record_copy(start, &box, sizeof box, failure) ||
        (*plot = plot_create(&stream->context->limits, failure)) == NULL)
        return false;
    struct page_reader self = {
        stream, setup, regions,
        .builder = {*plot, stream->context, .is_for_pen = setup->is_for_pen}};
    self.images.scan.keeps_samples = setup->keeps_originals;
    const bool is_read = read_page(&self, &box, failure);
    builder_free(&self.builder);
    image_receiver_free(&self.images);
    image_free(self.mask);
    free(self.outer_clippings.items);
    free(self.glyphs.items);
    path_free(&self.path);
    path_free(&self.glyph_paths);
    return is_read;
}
