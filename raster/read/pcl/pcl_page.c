#include "raster/read/pcl/pcl_page.h"

#include "raster/read/pcl/macros.h"
#include "raster/read/rtl/rtl.h"

#define PLU_PER_DECIPOINT (PLU_PER_INCH / 720)
#define PLU_PER_DOT (PLU_PER_INCH / 300)
#define USUAL_MARGIN_PLU (PLU_PER_INCH / 2)

/* How much a frame may shrink or enlarge a plot. */
#define LEAST_FRAME_SCALE 1e-4
#define MOST_FRAME_SCALE 100

/* Until a laser job states its own. */
#define LARGEST_BED_PLU ((struct point){48 * PLU_PER_INCH, 36 * PLU_PER_INCH})

/* The first is the default. */
static const struct paper {
    int code;
    bool is_metric; /* the size is in millimetres; otherwise in inches */
    struct point size;
} papers[] = {
    {2, false, {8.5, 11}},     {1, false, {7.25, 10.5}}, {3, false, {8.5, 14}},
    {6, false, {11, 17}},      {24, true, {105, 148}},   {25, true, {148, 210}},
    {26, true, {210, 297}},    {27, true, {297, 420}},   {45, true, {182, 257}},
    {46, true, {257, 364}},    {71, true, {100, 148}},   {80, false, {3.875, 7.5}},
    {81, false, {4.125, 9.5}}, {90, true, {110, 220}},   {91, true, {162, 229}},
    {100, true, {176, 250}},
};

struct point pcl_paper_size(const struct pcl_page *page)
{
    if (page->bed.x > 0)
        return page->bed;
    const struct paper *paper = &papers[page->paper];
    const struct point size =
        point_scale(paper->size, paper->is_metric ? PLU_PER_MM : PLU_PER_INCH);
    return page->turns % 2 ? (struct point){size.y, size.x} : size;
}

static double side_inset(const struct pcl_page *page)
{
    static const double dots[2][2] = {{75, 60}, {71, 59}};
    return page->bed.x > 0 ? 0 : dots[papers[page->paper].is_metric][page->turns % 2] * PLU_PER_DOT;
}

struct point pcl_page_size(const struct pcl_page *page)
{
    return point_sub(pcl_paper_size(page), (struct point){2 * side_inset(page), 0});
}

struct point pcl_directed_size(const struct pcl_page *page)
{
    const struct point size = pcl_page_size(page);
    return page->direction_turns % 2 ? (struct point){size.y, size.x} : size;
}

struct transform pcl_direction(const struct pcl_page *page)
{
    const struct point size = pcl_page_size(page);
    struct transform turn = transform_rotation(-90 * page->direction_turns);
    turn.dx = page->direction_turns >= 2 ? size.x : 0;
    turn.dy = page->direction_turns == 1 || page->direction_turns == 2 ? size.y : 0;
    return turn;
}

struct transform pcl_page_to_paper(const struct pcl_page *page)
{
    /* Registration is along the paper's own edges, however the page is turned on it. */
    const struct transform turn = transform_rotation(90 * page->turns);
    const struct point shift = transform_vector(&turn, page->registration);
    return (struct transform){
        1, 0, 0, -1, side_inset(page) + shift.x, pcl_paper_size(page).y - shift.y};
}

struct box pcl_frame(const struct pcl_page *page)
{
    if (page->bed.x > 0)
        return (struct box){{0, 0}, page->bed};
    const struct point usual =
        point_sub(pcl_page_size(page), (struct point){0, 2 * USUAL_MARGIN_PLU});
    const struct point size = {page->frame_size.x >= 1 ? page->frame_size.x : usual.x,
                               page->frame_size.y >= 1 ? page->frame_size.y : usual.y};
    return (struct box){page->frame_corner, point_add(page->frame_corner, size)};
}

static double plot_side(double asked, double frame_side)
{
    return asked > 0 ? clamp(asked, frame_side / MOST_FRAME_SCALE, frame_side / LEAST_FRAME_SCALE)
                     : frame_side;
}

struct point pcl_plot_size(const struct pcl_page *page)
{
    const struct box frame = pcl_frame(page);
    return (struct point){plot_side(page->plot_size.x, box_width(frame)),
                          plot_side(page->plot_size.y, box_height(frame))};
}

struct point plotter_cursor(const struct plotter *plotter)
{
    return plotter->pcl.cursor;
}

void plotter_set_cursor(struct plotter *plotter, struct point cursor)
{
    plotter->pcl.cursor = point_in_range(cursor);
}

double plotter_native_dpi(const struct plotter *plotter)
{
    return plotter->pcl.units_per_inch;
}

int plotter_page_turns(const struct plotter *plotter)
{
    return (plotter->pcl.turns + plotter->pcl.direction_turns) % 4;
}

static double top_margin(const struct plotter *plotter)
{
    return plotter->dialect == DIALECT_PCL5 ? plotter->pcl.margins.top : 0;
}

/* The baseline of the first row of text. */
static double first_row(const struct plotter *plotter)
{
    return plotter->dialect == DIALECT_PCL5 ? top_margin(plotter) + 0.75 * plotter->pcl.line_height
                                            : 0;
}

void pcl_page_home(struct plotter *plotter)
{
    plotter->pcl.cursor = (struct point){plotter->pcl.margins.left, first_row(plotter)};
}

void pcl_page_reset_layout(struct plotter *plotter)
{
    struct pcl_page *page = &plotter->pcl;
    const double margin = page->bed.x > 0 ? 0 : USUAL_MARGIN_PLU;
    page->direction_turns = 0;
    page->margins = (struct pcl_margins){0, margin, 0, margin};
    page->skips_perforation = true;
    page->line_height = PLU_PER_INCH / 6;
    page->frame_corner = (struct point){0, margin};
    page->frame_size = page->plot_size = (struct point){0, 0};
    pcl_page_home(plotter);
}

void pcl_page_reset(struct plotter *plotter)
{
    const bool is_pcl = plotter->dialect == DIALECT_PCL5;
    plotter->pcl = (struct pcl_page){.units_per_inch = is_pcl ? 300 : plotter->device_dpi};
    if (plotter->prescan.laser != LASER_NONE)
        plotter->pcl.bed = LARGEST_BED_PLU;
    pcl_text_reset(&plotter->pcl.text);
    pcl_page_reset_layout(plotter);
}

/* A move with a sign is from the cursor; any other is from `origin`. */
static bool move_cursor(struct plotter *plotter, const struct escape *escape, bool is_vertical,
                        double origin, double unit_plu, struct failure *failure)
{
    if (!rtl_interrupt_raster(plotter, failure))
        return false;
    struct point cursor = plotter->pcl.cursor;
    double *place = is_vertical ? &cursor.y : &cursor.x;
    *place = (escape->has_sign ? *place : origin) + escape->value * unit_plu;
    if (plotter->dialect == DIALECT_PCL5 && plotter->prescan.laser == LASER_NONE)
        *place = greater(*place, 0);
    plotter_set_cursor(plotter, cursor);
    return true;
}

bool pcl_page_feed(struct plotter *plotter, double lines, struct failure *failure)
{
    struct pcl_page *page = &plotter->pcl;
    const struct escape move = {.value = lines, .has_sign = true};
    if (!move_cursor(plotter, &move, true, 0, page->line_height, failure))
        return false;
    /* A job that names no paper may have been meant for a longer one, so only its text is paged. */
    const double last_row =
        pcl_directed_size(page).y - (page->skips_perforation ? page->margins.bottom : 0);
    if (page->cursor.y <= last_row + 1e-6 ||
        !(page->has_named_paper || plotter->pcl_line.is_on_page))
        return true;
    const double column = page->cursor.x;
    if (!sheet_end_page(plotter, failure))
        return false;
    page->cursor.x = column;
    return true;
}

static struct point undirected(const struct pcl_page *page, struct point place)
{
    const struct transform direction = pcl_direction(page);
    return transform_point(&direction, place);
}

static struct point directed(const struct pcl_page *page, struct point place)
{
    const struct transform back = transform_inverse(pcl_direction(page));
    return transform_point(&back, place);
}

/* The cursor and the margins stay where they are on the paper. */
static bool set_direction(struct plotter *plotter, double angle_deg, struct failure *failure)
{
    struct pcl_page *page = &plotter->pcl;
    if (angle_deg < 0 || angle_deg > 270 || fmod(angle_deg, 90) != 0)
        return true;
    if (!rtl_end_raster(plotter, failure))
        return false;
    const struct point cursor = undirected(page, page->cursor);
    for (; page->direction_turns != (int)angle_deg / 90;
         page->direction_turns = (page->direction_turns + 1) % 4) {
        const struct pcl_margins old = page->margins;
        page->margins = (struct pcl_margins){old.bottom, old.left, old.top, old.right};
    }
    page->cursor = directed(page, cursor);
    return true;
}

static bool push_or_pop_cursor(struct plotter *plotter, double value, struct failure *failure)
{
    struct pcl_page *page = &plotter->pcl;
    if (!rtl_interrupt_raster(plotter, failure))
        return false;
    if (value == 0 && page->cursor_stack_count < CURSOR_STACK_MAX)
        page->cursor_stack[page->cursor_stack_count++] = undirected(page, page->cursor);
    else if (value == 1 && page->cursor_stack_count > 0)
        page->cursor = directed(page, page->cursor_stack[--page->cursor_stack_count]);
    return true;
}

/* An Epilog job gives its bed as the size of the raster. */
static void set_bed(struct plotter *plotter, const struct escape *escape)
{
    struct pcl_page *page = &plotter->pcl;
    const double side = escape->value * PLU_PER_INCH / page->units_per_inch;
    if (side < PLU_PER_INCH || plotter->plot->marks.count > 0)
        return;
    *(escape_is(escape, "*rS") ? &page->bed.x : &page->bed.y) = lesser(side, NUMBER_MAX);
    sheet_resize(plotter);
}

/* Registration says which point of the drawing lies under the head, and moves no part of it. */
static bool epilog_command(struct plotter *plotter, const struct escape *escape)
{
    const bool is_bed = escape_is(escape, "*rS") || escape_is(escape, "*rT");
    if (is_bed)
        set_bed(plotter, escape);
    return is_bed || escape_is(escape, "&lU") || escape_is(escape, "&lZ");
}

static bool cursor_command(struct plotter *plotter, const struct escape *escape, bool *is_known,
                           struct failure *failure)
{
    const struct pcl_page *page = &plotter->pcl;
    const double unit_plu = PLU_PER_INCH / page->units_per_inch;
    const struct {
        const char *name;
        bool is_vertical;
        double origin, unit_plu;
    } moves[] = {
        {"*pX", false, 0, unit_plu},
        {"*pY", true, top_margin(plotter), unit_plu},
        {"&aH", false, 0, PLU_PER_DECIPOINT},
        {"&aV", true, top_margin(plotter), PLU_PER_DECIPOINT},
        {"&aC", false, 0, page->text.column_width},
        {"&aR", true, first_row(plotter), page->line_height},
    };
    for (size_t i = 0; i < COUNT_OF(moves); i++) {
        if (escape_is(escape, moves[i].name)) {
            *is_known = true;
            return move_cursor(plotter, escape, moves[i].is_vertical, moves[i].origin,
                               moves[i].unit_plu, failure);
        }
    }
    return true;
}

/* PCL values have five digits at most. */
static double bounded(const struct escape *escape)
{
    return clamp(escape->value, -32767, 32767);
}

static bool set_margin(struct pcl_page *page, const struct escape *escape)
{
    struct pcl_margins *margins = &page->margins;
    const struct point size = pcl_directed_size(page);
    const double columns = bounded(escape) * page->text.column_width,
                 lines = bounded(escape) * page->line_height;
    if (escape_is(escape, "&lE")) {
        margins->top = clamp(lines, 0, size.y);
        margins->bottom = USUAL_MARGIN_PLU;
    } else if (escape_is(escape, "&lF")) {
        margins->bottom = lines > 0 ? greater(size.y - margins->top - lines, 0) : USUAL_MARGIN_PLU;
    } else if (escape_is(escape, "&aL")) {
        margins->left = clamp(columns, 0, size.x);
        page->cursor.x = greater(page->cursor.x, margins->left);
    } else if (escape_is(escape, "&aM")) {
        if (columns >= margins->left)
            margins->right = greater(size.x - columns - page->text.column_width, 0);
    } else if (escape_is(escape, "9")) {
        margins->left = margins->right = 0;
    } else {
        return false;
    }
    return true;
}

static bool set_measure(struct plotter *plotter, const struct escape *escape)
{
    struct pcl_page *page = &plotter->pcl;
    const double value = bounded(escape);
    const bool is_home = page->cursor.y == first_row(plotter) && plotter->plot->marks.count == 0;
    if (escape_is(escape, "&lU"))
        page->registration.x = value * PLU_PER_DECIPOINT;
    else if (escape_is(escape, "&lZ"))
        page->registration.y = value * PLU_PER_DECIPOINT;
    else if (escape_is(escape, "&lC") && value >= 0)
        page->line_height = value * PLU_PER_INCH / 48;
    else if (escape_is(escape, "&lD") && value >= 1)
        page->line_height = PLU_PER_INCH / value;
    else if (escape_is(escape, "&lL"))
        page->skips_perforation = value != 0;
    else if (!set_margin(page, escape))
        return false;
    if (is_home)
        page->cursor.y = first_row(plotter);
    sheet_update(plotter);
    return true;
}

static bool set_frame(struct pcl_page *page, const struct escape *escape)
{
    const double value = bounded(escape);
    if (escape_is(escape, "*cX"))
        page->frame_size.x = value * PLU_PER_DECIPOINT;
    else if (escape_is(escape, "*cY"))
        page->frame_size.y = value * PLU_PER_DECIPOINT;
    else if (escape_is(escape, "*cK"))
        page->plot_size.x = value * PLU_PER_INCH;
    else if (escape_is(escape, "*cL"))
        page->plot_size.y = value * PLU_PER_INCH;
    else if (escape_is(escape, "*cT"))
        page->frame_corner = undirected(page, page->cursor);
    else
        return false;
    return true;
}

static bool set_paper(struct plotter *plotter, const struct escape *escape, struct failure *failure)
{
    struct pcl_page *page = &plotter->pcl;
    size_t paper = page->paper;
    int turns = page->turns;
    if (escape_is(escape, "&lO")) {
        turns = (int)bounded(escape);
        if (turns < 0 || turns > 3 || turns == page->turns)
            return true;
    } else {
        for (paper = 0; paper < COUNT_OF(papers) && papers[paper].code != escape->value;)
            paper++;
        if (paper == COUNT_OF(papers)) {
            plotter_warn(plotter, "PCL page size %.0f is unknown, and was ignored", escape->value);
            return true;
        }
    }
    if (!sheet_end_page(plotter, failure))
        return false;
    page->paper = paper;
    page->has_named_paper |= escape_is(escape, "&lA");
    page->turns = turns;
    macros_disable_overlay(plotter);
    pcl_page_reset_layout(plotter);
    sheet_resize(plotter);
    return true;
}

bool pcl_page_command(struct plotter *plotter, const struct escape *escape, bool *is_known,
                      struct failure *failure)
{
    *is_known = true;
    if (escape_is(escape, "&uD")) {
        const double least = plotter->prescan.laser != LASER_NONE ? 1 : 96;
        plotter->pcl.units_per_inch = clamp(escape->value, least, 7200);
        return true;
    }
    if (escape_is(escape, "&fS"))
        return push_or_pop_cursor(plotter, escape->value, failure);
    if (plotter->prescan.laser == LASER_EPILOG && epilog_command(plotter, escape))
        return true;
    if (plotter->dialect == DIALECT_PCL5) {
        if (escape_is(escape, "&aP"))
            return set_direction(plotter, escape->value, failure);
        if (escape_is(escape, "="))
            return pcl_page_feed(plotter, 0.5, failure);
        if (escape_is(escape, "&lA") || escape_is(escape, "&lO"))
            return set_paper(plotter, escape, failure);
        if (escape_is(escape, "&lH")) /* a change of tray */
            return sheet_end_page(plotter, failure);
        if (set_frame(&plotter->pcl, escape)) {
            sheet_resize(plotter);
            return true;
        }
        if (set_measure(plotter, escape))
            return true;
    }
    *is_known = false;
    return cursor_command(plotter, escape, is_known, failure);
}
