#include "filter/pdf_reader/output.h"

#include <string.h>

void put_words(enum pdf_record_kind kind, const char *words)
{
    put_record(kind, words, strlen(words));
}

void put_damage(struct record_output *output, const char *words)
{
    if (!output->has_told_damage)
        put_words(RECORD_DAMAGE, words);
    output->has_told_damage = true;
}

void put_page(struct record_output *output, fz_rect box)
{
    output->matrix = (struct pdf_matrix){0};
    output->paint = (struct pdf_paint){0};
    output->line = (struct pdf_line){0};
    put_record(RECORD_PAGE, &(struct pdf_box){box.x0, box.y0, box.x1, box.y1},
               sizeof(struct pdf_box));
}

static void put_if_changed(enum pdf_record_kind kind, void *known, const void *wanted, size_t size)
{
    if (memcmp(known, wanted, size) == 0)
        return;
    memcpy(known, wanted, size);
    put_record(kind, wanted, size);
}

void put_matrix(struct record_output *output, fz_matrix m)
{
    const struct pdf_matrix matrix = {m.a, m.b, m.c, m.d, m.e, m.f};
    put_if_changed(RECORD_MATRIX, &output->matrix, &matrix, sizeof matrix);
}

void put_paint(struct record_output *output, struct pdf_paint paint)
{
    put_if_changed(RECORD_PAINT, &output->paint, &paint, sizeof paint);
}

void put_line(struct record_output *output, const fz_stroke_state *stroke)
{
    struct pdf_line line = {
        stroke->linewidth,  stroke->miterlimit,
        stroke->dash_phase, stroke->start_cap,
        stroke->linejoin,   .dash_count = (uint32_t)fz_clampi(stroke->dash_len, 0, PDF_DASHES_MAX)};
    memcpy(line.dashes, stroke->dash_list, line.dash_count * sizeof *line.dashes);
    put_if_changed(RECORD_LINE, &output->line, &line, sizeof line);
}

static void add_step(struct record_output *output, enum pdf_verb verb, const fz_point *points,
                     size_t count)
{
    fz_append_byte(output->context, output->verbs, (int)verb);
    fz_append_data(output->context, output->points, points, count * sizeof *points);
}

/* A move is written with the step that follows it, since one that stands alone draws nothing. */
static void on_move(fz_context *context, void *user, float x, float y)
{
    (void)context;
    struct record_output *output = user;
    output->subpath_start = (fz_point){x, y};
    output->is_subpath_open = false;
}

static struct record_output *opened(struct record_output *output)
{
    if (!output->is_subpath_open)
        add_step(output, VERB_MOVE, &output->subpath_start, 1);
    output->is_subpath_open = true;
    return output;
}

static void on_line(fz_context *context, void *output, float x, float y)
{
    (void)context;
    add_step(opened(output), VERB_LINE, &(fz_point){x, y}, 1);
}

static void on_curve(fz_context *context, void *output, float x1, float y1, float x2, float y2,
                     float x3, float y3)
{
    (void)context;
    add_step(opened(output), VERB_CURVE, (fz_point[]){{x1, y1}, {x2, y2}, {x3, y3}}, 3);
}

static void on_close(fz_context *context, void *user)
{
    (void)context;
    struct record_output *output = user;
    if (output->is_subpath_open || output->keeps_dots)
        add_step(opened(output), VERB_CLOSE, &output->subpath_start, 1);
    output->is_subpath_open = false;
}

void gather_path(struct record_output *output, const fz_path *path, bool keeps_dots)
{
    output->keeps_dots = keeps_dots;
    static const fz_path_walker walker = {on_move, on_line, on_curve, .closepath = on_close};
    output->is_subpath_open = false;
    fz_walk_path(output->context, path, &walker, output);
}

void put_path(struct record_output *output, enum pdf_record_kind kind, bool is_even_odd)
{
    fz_buffer *points = output->points, *verbs = output->verbs;
    const struct pdf_path path = {is_even_odd, (uint32_t)(points->len / sizeof(fz_point))};
    put_record(kind, NULL, sizeof path + points->len + verbs->len);
    put_bytes(&path, sizeof path);
    put_bytes(points->data, points->len);
    put_bytes(verbs->data, verbs->len);
    points->len = verbs->len = 0;
}
