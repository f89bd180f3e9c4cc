#include "tests/raster/render/draft.h"

void draft_open(struct draft *draft, double width, double height)
{
    const struct limits limits = limits_default();
    struct failure failure = {0};
    *draft = (struct draft){.plot = plot_create(&limits, &failure), .style = style_default()};
    assert_non_null(draft->plot);
    draft->placement = (struct placement){draft->plot, TRANSFORM_IDENTITY, .clip = BOX_EVERYTHING};
    draft->page = (struct page){width, height, &draft->placement, 1, 0, NULL};
}

void draft_close(struct draft *draft)
{
    plot_free(draft->plot);
    path_free(&draft->path);
}

void draft_move(struct draft *draft, double x, double y)
{
    struct failure failure = {0};
    assert_ok(path_move(&draft->path, (struct point){x, y}, &failure));
}

void draft_line(struct draft *draft, double x, double y)
{
    struct failure failure = {0};
    assert_ok(path_line(&draft->path, (struct point){x, y}, &failure));
}

void draft_close_path(struct draft *draft)
{
    struct failure failure = {0};
    assert_ok(path_close(&draft->path, &failure));
}

void draft_box(struct draft *draft, struct box box)
{
    struct failure failure = {0};
    assert_ok(path_rectangle(&draft->path, box, &failure));
}

void draft_arc(struct draft *draft, struct arc arc)
{
    struct failure failure = {0};
    const struct point start = arc_point(&arc, arc.start_deg);
    (draft->path.verbs.count == 0 ? draft_move : draft_line)(draft, start.x, start.y);
    assert_ok(
        path_arc(&draft->path, &arc, arc_point(&arc, arc.start_deg + arc.sweep_deg), &failure));
}

static void add_mark(struct draft *draft, bool is_fill)
{
    struct failure failure = {0};
    uint32_t style;
    const struct path path = path_view(&draft->path);
    assert_ok(plot_add_style(draft->plot, &draft->style, &style, &failure));
    assert_ok(is_fill ? plot_add_fill(draft->plot, style, path, &failure)
                      : plot_add_stroke(draft->plot, style, path, 0, &failure));
    path_clear(&draft->path);
}

void draft_stroke(struct draft *draft)
{
    add_mark(draft, false);
}

void draft_fill(struct draft *draft)
{
    add_mark(draft, true);
}

static double some(uint64_t *seed, double low, double high)
{
    return low + (high - low) * (double)random_between(seed, 0, 100003) / 100003;
}

static bool one_in(uint64_t *seed, int64_t count)
{
    return random_between(seed, 1, count) == 1;
}

static void choose_ink(struct draft *draft, enum draft_inks inks, uint64_t *seed)
{
    static const uint32_t pens[] = {0, 0xff0000, 0x00ff00, 0x2060c0, 0xffff00, 0x808080, 0xffffff};
    struct ink *ink = &draft->style.ink;
    ink->rgb = pens[inks >= INKS_PENS ? random_between(seed, 0, COUNT_OF(pens) - 1) : inks];
    if (inks != INKS_RED && one_in(seed, 6)) {
        uint32_t dots[] = {PATTERN_INK, RGB_WHITE, RGB_WHITE, RGB_BLACK, PATTERN_INK, RGB_WHITE};
        struct failure failure = {0};
        assert_ok(plot_add_pattern(draft->plot, &(struct pattern){3, 2, 3, dots}, &ink->pattern,
                                   &failure));
        ink->white_is_clear = one_in(seed, 2);
    }
    if (inks == INKS_ANY && one_in(seed, 3))
        ink->rop = (uint8_t)random_next(seed);
    if (inks == INKS_ANY && one_in(seed, 4))
        ink->tint_percent = 40;
}

static void choose_style(struct draft *draft, enum draft_inks inks, uint64_t *seed)
{
    struct style *style = &draft->style;
    *style = style_default();
    choose_ink(draft, inks, seed);
    style->stroke.width_plu = one_in(seed, 3) ? 0 : some(seed, 1, one_in(seed, 8) ? 40 : 7);
    style->stroke.cap = (enum line_cap)random_between(seed, CAP_BUTT, CAP_ROUND);
    style->stroke.join = (enum line_join)random_between(seed, JOIN_MITER, JOIN_NONE);
    style->fill_rule = one_in(seed, 2) ? FILL_EVEN_ODD : FILL_NON_ZERO;
    if (one_in(seed, 4))
        style->dash = (struct dash){4, one_in(seed, 3), {some(seed, 3, 30), 7.3, 0, 6.1}};
    if (one_in(seed, 2))
        style->hatch = (struct hatch){some(seed, 3, 40), one_in(seed, 2) ? 45 : some(seed, 0, 180)};
    if (one_in(seed, 6))
        style->window = (struct box){{30.3, 40.2}, {some(seed, 50, 400), some(seed, 50, 400)}};
}

static void choose_path(struct draft *draft, uint64_t *seed)
{
    struct point at = {some(seed, 0, draft->page.width_plu), some(seed, 0, draft->page.height_plu)};
    const bool is_long = one_in(seed, 6);
    const double reach = one_in(seed, 5) && !is_long ? 600 : 45;
    const bool has_arcs = one_in(seed, 3);
    if (!has_arcs || one_in(seed, 2))
        draft_move(draft, at.x, at.y);
    for (int64_t i = is_long ? 150 : random_between(seed, 1, 3); i > 0; i--) {
        const double radius = some(seed, 1, reach);
        if (has_arcs) {
            draft_arc(draft, (struct arc){at,
                                          {radius, one_in(seed, 4) ? radius / 3 : radius},
                                          some(seed, 0, 360),
                                          one_in(seed, 3) ? 360 : some(seed, -300, 300),
                                          0});
            i -= 1;
        }
        at = point_add(at, (struct point){some(seed, -reach, reach), some(seed, -reach, reach)});
        if (!has_arcs)
            draft_line(draft, at.x, at.y);
    }
    if (one_in(seed, 3))
        draft_close_path(draft);
}

void draft_at_random(struct draft *draft, enum draft_inks inks, int count, uint64_t seed)
{
    for (int i = 0; i < count; i++) {
        choose_style(draft, inks, &seed);
        choose_path(draft, &seed);
        add_mark(draft, one_in(&seed, 4));
    }
}

struct render_settings draft_settings(const struct draft *draft, enum color_mode color)
{
    return (struct render_settings){
        .dpi_x = PLU_PER_INCH,
        .dpi_y = PLU_PER_INCH,
        .width_px = (uint32_t)draft->page.width_plu,
        .height_px = (uint32_t)draft->page.height_plu,
        .color = color,
        .context = plain_context(),
    };
}

struct picture draft_picture(const struct draft *draft, enum color_mode color)
{
    return picture_of_page(&draft->page, draft_settings(draft, color));
}
