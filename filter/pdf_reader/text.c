#include "filter/pdf_reader/text.h"

#include <math.h>
#include <mupdf/ucdn.h>
#include <string.h>

#include "filter/pdf_reader/capture.h"

/* Past a glyph's advance: a gap that is a space, and one that ends the line. */
#define SPACE_EM 0.2F
#define LINE_GAP_EM 2.0F
#define BASELINE_SLACK_EM 0.3F

enum { LINE_GLYPHS_MAX = 1024, GLYPH_SLOTS = 512, DECOMPOSED_MAX = 18, LIGATURE_LETTERS_MAX = 3 };

/* It is compared as bytes, so it has no padding. */
struct glyph_key {
    fz_font *font;
    intptr_t id;
};

struct known_glyph {
    fz_font *font; /* kept, so that no other takes its address */
    uint32_t number;
};

static void drop_known_glyph(fz_context *context, void *value)
{
    fz_drop_font(context, ((struct known_glyph *)value)->font);
    fz_free(context, value);
}

static fz_matrix glyph_matrix(const fz_text_span *span, const fz_text_item *item)
{
    return (fz_matrix){span->trm.a, span->trm.b, span->trm.c, span->trm.d, item->x, item->y};
}

static void gather_glyph(struct record_output *output, fz_font *font, int id, fz_matrix matrix)
{
    fz_path *outline = id >= 0 ? fz_outline_glyph(output->context, font, id, matrix) : NULL;
    if (outline != NULL)
        gather_path(output, outline, false);
    fz_drop_path(output->context, outline);
}

static uint32_t glyph_number(struct record_device *self, fz_font *font, int id)
{
    fz_context *context = self->output->context;
    const struct glyph_key key = {font, id};
    if (self->glyphs == NULL)
        self->glyphs = fz_new_hash_table(context, GLYPH_SLOTS, sizeof key, -1, drop_known_glyph);
    struct known_glyph *known = fz_hash_find(context, self->glyphs, &key);
    if (known != NULL)
        return known->number;
    gather_glyph(self->output, font, id, fz_identity);
    put_path(self->output, RECORD_GLYPH, false);
    known = fz_malloc_struct(context, struct known_glyph);
    *known = (struct known_glyph){fz_keep_font(context, font), ++self->glyph_count};
    fz_hash_insert(context, self->glyphs, &key, known);
    return known->number;
}

/* How far an item lies from where the one before it ended: along the line, and off it, in ems. */
static fz_point gap_before(fz_context *context, const fz_text_span *span, int index)
{
    int before = index - 1;
    while (before > 0 && span->items[before].gid < 0)
        before--;
    const fz_text_item *last = &span->items[before], *item = &span->items[index];
    const fz_point step = fz_transform_vector((fz_point){item->x - last->x, item->y - last->y},
                                              fz_invert_matrix(span->trm));
    const float advance =
        last->gid >= 0 ? fz_advance_glyph(context, span->font, last->gid, span->wmode) : 0;
    if (item->gid < 0)
        return (fz_point){0, 0};
    return span->wmode ? (fz_point){-step.y - advance, step.x}
                       : (fz_point){step.x - advance, step.y};
}

static int end_of_line(fz_context *context, const fz_text_span *span, int first)
{
    int end = first + 1;
    for (; end < span->len && end - first < LINE_GLYPHS_MAX; end++) {
        const fz_point gap = gap_before(context, span, end);
        if (fabsf(gap.x) > LINE_GAP_EM || fabsf(gap.y) > BASELINE_SLACK_EM)
            break;
    }
    return end;
}

/*
 * The letters that a ligature or a joining form stands for, as a search spells them. Arabic is set
 * from its last letter. Gives their count.
 */
static int plain_letters(uint32_t code, uint32_t letters[DECOMPOSED_MAX])
{
    const bool is_arabic = (code >= 0xfb50 && code <= 0xfdff) || (code >= 0xfe70 && code <= 0xfeff);
    const int count =
        is_arabic || (code >= 0xfb00 && code <= 0xfb06) ? ucdn_compat_decompose(code, letters) : 0;
    if (count < 1 || count > LIGATURE_LETTERS_MAX) {
        letters[0] = code;
        return 1;
    }
    if (is_arabic) {
        const uint32_t first = letters[0];
        letters[0] = letters[count - 1];
        letters[count - 1] = first;
    }
    return count;
}

/* Writers often move on in place of setting a space. */
static void put_characters(struct record_device *self, const fz_text_span *span, int first, int end,
                           const struct text_look *look)
{
    fz_context *context = self->output->context;
    const bool has_outlines =
        look->kind == TEXT_FILLED && fz_font_t3_procs(context, span->font) == NULL;
    struct pdf_character characters[(1 + LIGATURE_LETTERS_MAX) * LINE_GLYPHS_MAX];
    size_t count = 0;
    for (int i = first; i < end; i++) {
        const fz_text_item *item = &span->items[i];
        const float gap_em = i > first ? gap_before(context, span, i).x : 0;
        if (gap_em > SPACE_EM && item->ucs != ' ' && item[-1].ucs != ' ')
            characters[count++] = (struct pdf_character){
                item->x - gap_em * span->trm.a, item->y - gap_em * span->trm.b, gap_em, 0, ' '};
        const bool has_glyph = item->gid >= 0;
        uint32_t letters[DECOMPOSED_MAX];
        const int letter_count = plain_letters((uint32_t)fz_maxi(item->ucs, 0), letters);
        const float step_em =
            has_glyph ? fz_advance_glyph(context, span->font, item->gid, 0) / (float)letter_count
                      : 0;
        for (int k = 0; k < letter_count; k++)
            characters[count++] = (struct pdf_character){
                item->x + (float)k * step_em * span->trm.a,
                item->y + (float)k * step_em * span->trm.b, step_em,
                k == 0 && has_glyph && has_outlines ? glyph_number(self, span->font, item->gid) : 0,
                letters[k]};
    }
    const struct pdf_text text = {{span->trm.a, span->trm.b, span->trm.c, span->trm.d, 0, 0},
                                  look->kind == TEXT_HIDDEN};
    put_record(RECORD_TEXT, NULL, sizeof text + count * sizeof *characters);
    put_bytes(&text, sizeof text);
    put_bytes(characters, count * sizeof *characters);
}

/* A Type 3 glyph is a little page of its own. */
static void run_glyph(struct record_device *self, const fz_text_span *span,
                      const fz_text_item *item, const struct text_look *look)
{
    if (item->gid < 0 || item->gid > UINT8_MAX)
        return;
    const uint32_t *outer = self->text_rgb;
    if (outer == NULL && (span->font->t3flags[item->gid] & FZ_DEVFLAG_COLOR) == 0)
        self->text_rgb = &look->rgb;
    fz_run_t3_glyph(self->output->context, span->font, item->gid,
                    fz_concat(glyph_matrix(span, item), look->ctm), &self->device);
    self->text_rgb = outer;
}

static void see_glyph(struct record_device *self, fz_font *font, int id)
{
    fz_context *context = self->output->context;
    if (id < 0 || id > UINT8_MAX || (font->t3flags[id] & FZ_DEVFLAG_COLOR) == 0 ||
        font->t3lists[id] == NULL)
        return;
    fz_display_list *own = font->t3lists[id];
    font->t3lists[id] = NULL; /* in case it draws itself */
    struct record_device *lister = capture_all_begin(self);
    fz_run_display_list(context, own, &lister->device, fz_identity, fz_infinite_rect, NULL);
    fz_close_device(context, &lister->device);
    font->t3lists[id] = capture_all_end(lister);
    fz_drop_display_list(context, own);
}

void text_see_glyphs(struct record_device *self, const fz_text *text)
{
    if (writes_marks(self) || !self->output->spaces.has_profiles)
        return;
    for (const fz_text_span *span = text->head; span != NULL; span = span->next)
        for (int i = 0; span->font->t3procs != NULL && i < span->len; i++)
            see_glyph(self, span->font, span->items[i].gid);
}

static void draw_line(struct record_device *self, const fz_text_span *span, int first, int end,
                      const struct text_look *look, bool is_new_text)
{
    struct record_output *output = self->output;
    const bool is_type_3 = fz_font_t3_procs(output->context, span->font) != NULL;
    const bool has_record = writes_marks(self) && (is_new_text || look->kind == TEXT_FILLED);
    if (writes_marks(self)) {
        put_mark_paint(self, look->rgb, look->alpha);
        put_matrix(output, look->ctm);
    }
    if (has_record)
        put_characters(self, span, first, end, look);
    for (int i = first; i < end && look->kind != TEXT_HIDDEN; i++) {
        if (is_type_3)
            run_glyph(self, span, &span->items[i], look);
        else if (look->kind == TEXT_STROKED && writes_marks(self))
            gather_glyph(output, span->font, span->items[i].gid,
                         glyph_matrix(span, &span->items[i]));
    }
    if (look->kind == TEXT_STROKED && !is_type_3 && writes_marks(self)) {
        put_line(output, look->stroke);
        put_path(output, RECORD_STROKE, false);
    }
    if (has_record)
        put_record(RECORD_TEXT_END, NULL, 0);
}

void text_draw(struct record_device *self, const fz_text *text, const struct text_look *look)
{
    fz_context *context = self->output->context;
    const bool is_new_text = text != self->filled_text, was_in_text = self->is_in_text;
    self->is_in_text = true;
    for (const fz_text_span *span = text->head; span != NULL; span = span->next)
        for (int first = 0, end; first < span->len; first = end) {
            end = end_of_line(context, span, first);
            draw_line(self, span, first, end, look, is_new_text);
        }
    self->is_in_text = was_in_text;
    if (look->kind == TEXT_FILLED && is_new_text) {
        fz_drop_text(context, self->filled_text);
        self->filled_text = fz_keep_text(context, text);
    }
}

struct text_finder {
    fz_device device;
    struct record_device *recorder;
};

static void find_text(fz_context *context, fz_device *device, const fz_text *text, fz_matrix ctm,
                      fz_colorspace *space, const float *color, float alpha, fz_color_params params)
{
    (void)context, (void)space, (void)color, (void)alpha, (void)params;
    text_draw(((struct text_finder *)device)->recorder, text,
              &(struct text_look){TEXT_HIDDEN, ctm, .alpha = 1});
}

void text_keep_unseen(struct record_device *self, fz_display_list *list)
{
    fz_context *context = self->output->context;
    struct text_finder *finder =
        (struct text_finder *)fz_new_device_of_size(context, sizeof *finder);
    finder->recorder = self;
    finder->device.fill_text = find_text;
    fz_run_display_list(context, list, &finder->device, fz_identity, fz_infinite_rect, NULL);
    fz_close_device(context, &finder->device);
    fz_drop_device(context, &finder->device);
}

void text_clip(struct record_device *self, const fz_text *text, fz_matrix ctm)
{
    if (text != self->filled_text && self->purpose == FOR_MARKS)
        text_draw(self, text, &(struct text_look){TEXT_HIDDEN, ctm, .alpha = 1});
    put_matrix(self->output, ctm);
    for (const fz_text_span *span = text->head; span != NULL; span = span->next)
        for (const fz_text_item *item = span->items; item < span->items + span->len; item++)
            gather_glyph(self->output, span->font, item->gid, glyph_matrix(span, item));
    put_path(self->output, RECORD_CLIP, false);
}

void text_forget(struct record_device *self)
{
    fz_drop_hash_table(self->output->context, self->glyphs);
    fz_drop_text(self->output->context, self->filled_text);
}
