#include "raster/pen/strokes/tools.h"

uint32_t stall_by_number(const struct device *device, const struct style *style)
{
    const uint32_t stall = device_stall_by_number(device, style);
    return stall == 0 && device->swaps_pens ? swaps_pen(&device->swaps, style) : stall;
}

static void report_missing_pens(const struct sketcher *sketcher, uint32_t rgb, uint32_t pen)
{
    const struct device *device = sketcher->device;
    if (device->swaps.lacks_pens)
        report_warning(
            sketcher->context, NO_OFFSET,
            "the sheet needs more than %d pens besides those that are loaded, so the other colours "
            "are drawn with the nearest pen; plot the sheet in parts with the option pen",
            SPARE_PENS_MAX);
    else if (device->stall_count == 1 && !device->swaps_pens)
        report_news(sketcher->context,
                    "the %s has one pen, which draws every colour; to pause for pen changes, send "
                    "it with the option swap-pens",
                    device->profile.title);
    else
        report_warning(sketcher->context, NO_OFFSET,
                       "no pen has the colour #%06x, so pen %u draws it; say which pens are loaded "
                       "with the option carousel%s",
                       rgb, pen,
                       device->swaps_pens ? "" : ", or pause for pen changes with swap-pens");
}

uint32_t pen_by_color(struct sketcher *sketcher, uint32_t rgb, double width_plu, int32_t own_number)
{
    const struct device *device = sketcher->device;
    const struct carousel *carousel = &device->profile.carousel, *spares = &device->swaps.spares;
    const uint32_t pen = carousel_choose(carousel, rgb, width_plu, own_number);
    if (device->profile.has_blade || rgb == RGB_WHITE)
        return pen;
    const struct stall *loaded = carousel_stall(carousel, pen);
    if (!sketcher->has_lacked_color && (device->swaps.lacks_pens || !pen_resembles(loaded, rgb))) {
        sketcher->has_lacked_color = true;
        report_missing_pens(sketcher, rgb, pen);
    }
    const uint32_t spare =
        device->swaps.lacks_pens ? carousel_choose(spares, rgb, width_plu, NO_PEN) : 0;
    return spare != 0 &&
                   pen_distance(carousel_stall(spares, spare), rgb) < pen_distance(loaded, rgb)
               ? CAROUSEL_PENS_MAX + spare
               : pen;
}

void sketcher_take(struct sketcher *sketcher, uint32_t pen, struct pen_drive file_drive)
{
    const struct device *device = sketcher->device;
    const struct profile *profile = &device->profile;
    const double own_cm_s = sketch_pen(sketcher->sketch, &profile->carousel, pen)->speed_cm_s;
    const double speed_cm_s = device->has_given_speed ? 0
                              : own_cm_s > 0          ? own_cm_s
                                                      : file_drive.speed_cm_s;
    const double force = device->has_given_force ? 0 : roundf(file_drive.force);
    const bool takes_speed = (profile->instructions & HAS_VS) != 0;
    /* A force beyond the device's range is in the units of another. */
    const bool takes_force = (profile->instructions & HAS_FS) != 0 &&
                             force <= lesser(profile->top_force, TOOL_FORCE_MAX);
    if (!sketcher->has_lacked_drive &&
        ((speed_cm_s > 0 && !takes_speed) || (force > 0 && !takes_force))) {
        sketcher->has_lacked_drive = true;
        report_news(sketcher->context, "the %s cannot take the file's %s, and keeps its own",
                    profile->title, speed_cm_s > 0 && !takes_speed ? "speed" : "force");
    }
    const double speed_mm_s = clamp(round(10 * speed_cm_s), speed_cm_s > 0,
                                    lesser(10.0 * profile->top_speed_cm_s, TOOL_SPEED_MAX_MM_S));
    sketcher->pen =
        tool_of(pen, takes_speed ? (uint32_t)speed_mm_s : 0, takes_force ? (uint32_t)force : 0);
}
