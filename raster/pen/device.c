#include "raster/pen/device.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* PPDs give sizes in whole points, and people in whole millimetres. */
#define SIZE_SLACK_PLU (1.5 * PLU_PER_MM)
#define ROUNDING_PLU (0.5 * PLU_PER_MM)
#define USUAL_FEED_PLU (10 * PLU_PER_MM)

/* So many pens can be asked for in one message. */
enum { SWAPPED_STALLS_MAX = 16 };

static bool check_setting(const struct profile *profile, const char *name, uint32_t value,
                          unsigned instruction, uint32_t most, struct failure *failure)
{
    if (value > 0 && (profile->instructions & instruction) == 0)
        return fail_usage(failure,
                          "the %s has no instruction that sets the %s; leave that setting out",
                          profile->title, name);
    return value <= most ||
           fail_usage(failure, "%s takes 1 to %u on the %s", name, most, profile->title);
}

static bool set_up_pens(struct profile *profile, const struct plotter_options *options,
                        struct failure *failure)
{
    const uint32_t stall_count = profile->carousel.count;
    if (options->carousel != NULL)
        carousel_parse(options->carousel, &profile->carousel);
    if (profile->carousel.count > stall_count)
        return fail_usage(failure, "the option carousel names %u pens, but the %s holds %u",
                          profile->carousel.count, profile->title, stall_count);
    for (uint32_t i = 0; i < profile->carousel.count; i++) {
        if (profile->carousel.stalls[i].width_plu == 0)
            profile->carousel.stalls[i].width_plu = profile->pen_width_plu;
        if (!check_setting(
                profile, "speed",
                (uint32_t)lesser(ceil(profile->carousel.stalls[i].speed_cm_s), UINT16_MAX), HAS_VS,
                profile->top_speed_cm_s, failure))
            return false;
    }
    return true;
}

static bool set_up_tool(struct profile *profile, const struct plotter_options *options,
                        struct failure *failure)
{
    if (!profile->has_blade && (options->blade_offset_plu > 0 || options->overcut_plu > 0))
        return fail_usage(failure, "the %s has no blade; leave out blade-offset and overcut",
                          profile->title);
    if (options->blade_offset_plu >= 0 || !profile->has_blade)
        profile->blade_offset_plu = greater(options->blade_offset_plu, 0);
    if (options->overcut_plu >= 0)
        profile->overcut_plu = options->overcut_plu;
    if (options->speed > 0)
        profile->speed_cm_s = options->speed;
    if (options->force > 0)
        profile->force = options->force;
    return check_setting(profile, "speed", profile->speed_cm_s, HAS_VS, profile->top_speed_cm_s,
                         failure) &&
           check_setting(profile, "force", profile->force, HAS_FS, profile->top_force, failure);
}

static bool map_pens(struct device *device, const char *text, struct failure *failure)
{
    const struct carousel *carousel = &device->profile.carousel;
    if (text != NULL)
        pen_map_parse(text, device->pen_map);
    for (size_t pen = 0; pen <= FILE_PENS_MAX; pen++) {
        const uint32_t stall = device->pen_map[pen];
        if (stall > carousel->count ||
            (stall > 0 && carousel_stall(carousel, stall)->rgb == RGB_WHITE))
            return fail_usage(failure, "the option pen-map names stall %u, which holds no pen",
                              stall);
    }
    return true;
}

static bool set_up_run(struct device *device, const struct plotter_options *options,
                       struct failure *failure)
{
    const struct carousel *carousel = &device->profile.carousel;
    for (uint32_t i = 0; i < carousel->count; i++)
        device->bed.pens[i] = carousel->stalls[i];
    for (uint32_t i = carousel->count; i < CAROUSEL_PENS_MAX; i++)
        device->bed.pens[i] = (struct stall){.rgb = RGB_WHITE};
    device->swaps_pens = options->swaps_pens && !device->profile.has_blade;
    device->has_given_speed = options->speed > 0;
    device->has_given_force = options->force > 0;
    device->pass_count = options->repeat > 0 ? options->repeat : 1;
    device->optimizes = options->optimize;
    device->weed_plu = options->weed_plu;
    return !device->swaps_pens || options->optimize ||
           fail_usage(failure, "the option swap-pens needs the strokes sorted by pen; leave the "
                               "option optimize on");
}

/* A device that has PG feeds its own paper. */
static bool set_up_feed(struct device *device, const char *feed, struct failure *failure)
{
    const bool can_feed =
        device->medium.kind == MEDIUM_ROLL_X && (device->profile.instructions & HAS_PG) == 0;
    device->feed_plu = can_feed ? USUAL_FEED_PLU : LENGTH_UNSET;
    if (feed != NULL)
        feed_parse(feed, &device->feed_plu);
    return can_feed || device->feed_plu < 0 ||
           fail_usage(failure, "the option feed applies only to a cutter or marker plotter with a "
                               "roll; leave it out");
}

static bool refuse_paper(const struct profile *profile, struct paper size, struct failure *failure)
{
    char sizes[MESSAGE_BYTES / 2] = "";
    if (profile->largest.width_plu > 0)
        snprintf(sizes, sizeof sizes, " up to %.0f x %.0f mm",
                 profile->largest.width_plu / PLU_PER_MM, profile->largest.height_plu / PLU_PER_MM);
    for (size_t i = 0; i < profile->paper_count && profile->largest.width_plu == 0; i++) {
        const struct paper *known = &profile->papers[i].size;
        char figures[32];
        snprintf(figures, sizeof figures, "%.0fx%.0fmm", known->width_plu / PLU_PER_MM,
                 known->height_plu / PLU_PER_MM);
        const size_t length = strlen(sizes);
        snprintf(sizes + length, sizeof sizes - length, "%s %s", i > 0 ? "," : "",
                 known->name != NULL ? known->name : figures);
    }
    return fail_usage(failure, "the %s takes no paper of %.0f x %.0f mm; it takes%s%s",
                      profile->title, size.width_plu / PLU_PER_MM, size.height_plu / PLU_PER_MM,
                      sizes, profile->largest.width_plu > 0 ? "" : ", or a smaller sheet");
}

/* Fills in whichever of its limits and its corner the profile left out. */
static void complete_paper(const struct profile *profile, struct profile_paper *paper)
{
    const struct point size = {paper->size.width_plu, paper->size.height_plu};
    if (box_is_empty(paper->limits)) {
        const double *margins = profile->margins_plu;
        const struct point span = {floor((size.x - margins[0] - margins[2]) / profile->unit_plu),
                                   floor((size.y - margins[1] - margins[3]) / profile->unit_plu)};
        const struct point half = {floor(span.x / 2), floor(span.y / 2)};
        paper->limits = profile->is_centered ? (struct box){point_scale(half, -1), half}
                                             : (struct box){{0, 0}, span};
        paper->corner_plu = (struct point){margins[0], margins[1]};
    } else if (paper->corner_plu.x < 0) {
        const struct point span = point_sub(paper->limits.max, paper->limits.min);
        const struct point spare = point_sub(size, point_scale(span, profile->unit_plu));
        paper->corner_plu = (struct point){greater(spare.x / 2, 0), greater(spare.y / 2, 0)};
    }
}

static bool paper_holds(struct paper paper, struct paper size)
{
    return size.width_plu <= paper.width_plu + SIZE_SLACK_PLU &&
           size.height_plu <= paper.height_plu + SIZE_SLACK_PLU;
}

/*
 * A smaller sheet keeps the paper's margins. It shares the corner at the origin with the paper, or
 * the middle if the origin is there.
 */
static void cut_paper_down(const struct profile *profile, struct profile_paper *paper,
                           struct paper size)
{
    complete_paper(profile, paper);
    const struct point cut = {
        ceil(greater(paper->size.width_plu - size.width_plu, 0) / profile->unit_plu),
        ceil(greater(paper->size.height_plu - size.height_plu, 0) / profile->unit_plu)};
    struct box *limits = &paper->limits;
    const struct point shift = limits->min.x < 0 && limits->min.y < 0
                                   ? (struct point){floor(cut.x / 2), floor(cut.y / 2)}
                                   : (struct point){0, 0};
    limits->min = point_add(limits->min, shift);
    limits->max = point_add(point_sub(limits->max, cut), shift);
    /* What is left may be nothing, but must not pass for limits that were never given. */
    limits->max = (struct point){greater(limits->max.x, limits->min.x + 1),
                                 greater(limits->max.y, limits->min.y + 1)};
    paper->size = size;
}

static bool find_paper(struct device *device, struct paper size, struct profile_paper *paper,
                       struct failure *failure)
{
    const struct profile *profile = &device->profile;
    device->stands_in_for = (struct paper){0};
    for (size_t i = 0; i < profile->paper_count; i++) {
        *paper = profile->papers[i];
        if (!paper_holds(paper->size, size) || !paper_holds(size, paper->size))
            continue;
        if (greater(paper->size.width_plu - size.width_plu,
                    paper->size.height_plu - size.height_plu) > ROUNDING_PLU)
            cut_paper_down(profile, paper, size);
        return true;
    }
    *paper = (struct profile_paper){.size = size, .limits = BOX_EMPTY};
    if (paper_holds(profile->largest, size))
        return true;
    for (size_t i = 0; i < profile->paper_count; i++) {
        if (paper_holds(profile->papers[i].size, size)) {
            *paper = profile->papers[i];
            device->stands_in_for = paper->size;
            cut_paper_down(profile, paper, size);
            return true;
        }
    }
    return refuse_paper(profile, size, failure);
}

static bool choose_paper(struct device *device, const struct layout_options *options,
                         struct profile_paper *paper, enum medium_kind *kind,
                         struct failure *failure)
{
    const struct profile *profile = &device->profile;
    const struct paper *named = options->tile.kind == TILE_PAPER   ? &options->tile.paper
                                : options->page.kind == PAGE_PAPER ? &options->page.paper
                                                                   : NULL;
    if (options->roll_width_plu > 0 && profile->roll_width_plu == 0)
        return fail_usage(failure, "the %s takes no roll; name a paper size with the option page",
                          profile->title);
    struct paper size = profile->papers[0].size;
    *kind = MEDIUM_SHEET;
    if (named != NULL) {
        size = (struct paper){named->name, greater(named->width_plu, named->height_plu),
                              lesser(named->width_plu, named->height_plu)};
    } else if (profile->roll_width_plu > 0) {
        *kind = MEDIUM_ROLL_X;
        size = (struct paper){NULL, profile->largest.width_plu,
                              options->roll_width_plu > 0 ? options->roll_width_plu
                                                          : profile->roll_width_plu};
        if (!paper_holds(profile->largest, size))
            return fail_usage(failure, "the %s takes no roll of %.0f mm; it takes up to %.0f mm",
                              profile->title, size.height_plu / PLU_PER_MM,
                              profile->largest.height_plu / PLU_PER_MM);
    }
    return find_paper(device, size, paper, failure);
}

static bool load_paper(struct device *device, const struct layout_options *options,
                       struct failure *failure)
{
    const struct profile *profile = &device->profile;
    struct profile_paper paper;
    enum medium_kind kind;
    if (!choose_paper(device, options, &paper, &kind, failure))
        return false;
    complete_paper(profile, &paper);
    memcpy(device->paper_select, paper.select, sizeof paper.select);
    const double scale = 1 / profile->unit_plu;
    const struct point shift = point_sub(paper.limits.min, point_scale(paper.corner_plu, scale));
    device->page_to_device = (struct transform){scale, 0, 0, scale, shift.x, shift.y};

    /* The holder of a blade swings outside the line that it cuts. */
    device->limits = box_grown(paper.limits, -ceil(profile->blade_offset_plu * scale));
    const struct transform device_to_page = transform_inverse(device->page_to_device);
    const struct box sheet = {{0, 0}, {paper.size.width_plu, paper.size.height_plu}};
    const struct box reach = box_grown(
        box_intersection(transform_box(&device_to_page, device->limits), sheet), -device->weed_plu);
    if (!(box_width(reach) >= PLU_PER_MM && box_height(reach) >= PLU_PER_MM))
        return fail_usage(failure, "the margins of the %s leave no room to draw on this paper",
                          profile->title);
    device->medium = (struct medium){
        .kind = kind,
        .width_plu = sheet.max.x,
        .height_plu = sheet.max.y,
        .margins = {reach.min.x, reach.min.y, sheet.max.x - reach.max.x, sheet.max.y - reach.max.y},
        .is_pen_plotter = true,
        .has_blade = profile->has_blade,
        .weed_plu = device->weed_plu,
        .device_to_page = device_to_page,
        .is_origin_central = paper.limits.min.x < 0 && paper.limits.min.y < 0,
        .is_paper_selected = paper.select[0] != '\0',
    };
    return true;
}

bool device_set_up(struct device *device, const struct profile *profile,
                   const struct plotter_options *options, const struct layout_options *layout,
                   struct failure *failure)
{
    *device = (struct device){.profile = *profile, .stall_count = profile->carousel.count};
    return set_up_pens(&device->profile, options, failure) &&
           set_up_tool(&device->profile, options, failure) &&
           map_pens(device, options->pen_map, failure) && set_up_run(device, options, failure) &&
           load_paper(device, layout, failure) && set_up_feed(device, options->feed, failure);
}

bool device_take_page(struct device *device, const struct page *page, struct failure *failure)
{
    if (device->swaps_pens)
        swaps_plan(device, page);
    if (!device->medium.is_paper_selected || page->width_plu == device->medium.width_plu)
        return true;
    const struct layout_options options = {
        .page = {PAGE_PAPER, {NULL, page->width_plu, page->height_plu}}};
    return load_paper(device, &options, failure);
}

static uint32_t swapped_stall_count(const struct device *device)
{
    return device->stall_count < SWAPPED_STALLS_MAX ? device->stall_count : SWAPPED_STALLS_MAX;
}

void device_forget_swapped_pens(struct device *device)
{
    for (uint32_t i = 0; device->swaps_pens && i < swapped_stall_count(device); i++)
        device->bed.pens[i] = (struct stall){.rgb = RGB_WHITE};
}

uint32_t device_stall_by_number(const struct device *device, const struct style *style)
{
    const int32_t number = style->ink.pen;
    const struct carousel *carousel = &device->profile.carousel;
    if (number >= 0 && number <= FILE_PENS_MAX && device->pen_map[number] != 0)
        return device->pen_map[number];
    const bool is_loaded = number >= 1 && (uint32_t)number <= carousel->count &&
                           carousel_stall(carousel, (uint32_t)number)->rgb != RGB_WHITE;
    return is_loaded && !style->has_stated_color ? (uint32_t)number : 0;
}

uint32_t device_stall(const struct device *device, uint32_t tool)
{
    const uint32_t pen = tool_pen(tool);
    return pen > CAROUSEL_PENS_MAX ? (pen - CAROUSEL_PENS_MAX - 1) % swapped_stall_count(device) + 1
                                   : pen;
}

uint32_t device_load(const struct device *device, uint32_t tool)
{
    const uint32_t pen = tool_pen(tool);
    return pen > CAROUSEL_PENS_MAX ? (pen - CAROUSEL_PENS_MAX - 1) / swapped_stall_count(device) + 1
                                   : 0;
}
