/*
 * A pen cannot mix colours but can leave paper showing, so hue decides which pen is taken, and
 * lightness how much it covers. All grays have the hue of black.
 */
#include "raster/pen/carousel.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "raster/layout/colors.h"
#include "raster/layout/paper.h"

#define PEN_SPEED_LEAST_CM_S 0.1
/* A colour is a gray unless its inks differ by this share of the strongest. */
#define LEAST_CHROMA 0.3

struct carousel_fault {
    char text[96];
};

static bool note_fault(struct carousel_fault *fault, const char *word, const char *what)
{
    snprintf(fault->text, sizeof fault->text, "'%.40s' is not %s", word, what);
    return false;
}

static bool parse_pen(char *text, struct stall *pen, struct carousel_fault *fault)
{
    *pen = (struct stall){.rgb = RGB_WHITE};
    char *speed = strchr(text, '@');
    if (speed != NULL) {
        *speed++ = '\0';
        const char *rest = speed;
        if (!number_scan(&rest, &pen->speed_cm_s) || *rest != '\0' ||
            pen->speed_cm_s < PEN_SPEED_LEAST_CM_S)
            return note_fault(fault, speed, "a speed of at least 0.1, in cm/s");
    }
    char *width = strchr(text, '/');
    if (width != NULL) {
        *width++ = '\0';
        if (!length_parse(width, &pen->width_plu) || pen->width_plu < PEN_WIDTH_LEAST_PLU ||
            pen->width_plu > PEN_WIDTH_MOST_PLU)
            return note_fault(fault, width, "a width from 0.05mm to 20mm");
    }
    return strcasecmp(text, "none") == 0 || color_parse(text, &pen->rgb) ||
           note_fault(fault, text, "a colour's name in CSS, #rrggbb or none");
}

static bool parse_pens(const char *text, struct carousel *carousel, struct carousel_fault *fault)
{
    bool has_pen = false;
    carousel->count = 0;
    do {
        char item[64];
        text += strspn(text, " \t");
        const size_t length = strcspn(text, ", \t");
        if (carousel->count == CAROUSEL_PENS_MAX)
            return false;
        snprintf(item, sizeof item, "%.*s", (int)length, text);
        if (length >= sizeof item)
            return note_fault(fault, item, "a pen");
        struct stall *pen = &carousel->stalls[carousel->count++];
        if (!parse_pen(item, pen, fault))
            return false;
        has_pen |= pen->rgb != RGB_WHITE;
        text += length + strspn(text + length, " \t");
    } while (*text++ == ',');
    return text[-1] == '\0' ? has_pen : note_fault(fault, text - 1, "after a comma");
}

bool carousel_parse(const char *text, struct carousel *carousel)
{
    return parse_pens(text, carousel, &(struct carousel_fault){""});
}

void carousel_explain(const char *text, char *reason, size_t size)
{
    struct carousel_fault fault = {""};
    parse_pens(text, &(struct carousel){0}, &fault);
    snprintf(reason, size, "%s", fault.text);
}

/* How much of red, green and blue a colour takes away from white, each from 0 to 1. */
struct inks {
    double amounts[3];
};

static struct inks inks_of(uint32_t rgb)
{
    return (struct inks){
        {(~rgb >> 16 & 0xff) / 255.0, (~rgb >> 8 & 0xff) / 255.0, (~rgb & 0xff) / 255.0}};
}

static struct inks hue_of(uint32_t rgb)
{
    struct inks inks = inks_of(rgb);
    const double least = lesser(inks.amounts[0], lesser(inks.amounts[1], inks.amounts[2]));
    const double most = greater(inks.amounts[0], greater(inks.amounts[1], inks.amounts[2]));
    const bool is_gray = most - least <= LEAST_CHROMA * most;
    for (size_t i = 0; i < 3; i++)
        inks.amounts[i] = is_gray ? 1 : (inks.amounts[i] - least) / (most - least);
    return inks;
}

static double inks_dot(struct inks a, struct inks b)
{
    return a.amounts[0] * b.amounts[0] + a.amounts[1] * b.amounts[1] + a.amounts[2] * b.amounts[2];
}

static double inks_distance(struct inks a, struct inks b)
{
    for (size_t i = 0; i < 3; i++)
        a.amounts[i] -= b.amounts[i];
    return sqrt(inks_dot(a, a));
}

static double color_distance(struct inks hue, struct inks inks, uint32_t rgb)
{
    return 2 * inks_distance(hue, hue_of(rgb)) + inks_distance(inks, inks_of(rgb));
}

double pen_distance(const struct stall *pen, uint32_t rgb)
{
    return color_distance(hue_of(rgb), inks_of(rgb), pen->rgb);
}

/* A pen that is too wide is worse than any that is too narrow. */
static double width_misfit(const struct stall *pen, double width_plu)
{
    const double excess = pen->width_plu - width_plu;
    return excess > 0.1 * width_plu ? PLU_MAX + excess : fabs(excess);
}

uint32_t carousel_choose(const struct carousel *carousel, uint32_t rgb, double width_plu,
                         int32_t own_number)
{
    const struct inks hue = hue_of(rgb);
    const struct inks inks = inks_of(rgb);
    uint32_t best = 0;
    double best_distance = INFINITY;
    double best_misfit = INFINITY;
    for (uint32_t number = 1; number <= carousel->count; number++) {
        const struct stall *pen = carousel_stall(carousel, number);
        if (pen->rgb == RGB_WHITE)
            continue;
        const double distance = color_distance(hue, inks, pen->rgb);
        const double misfit = width_misfit(pen, width_plu);
        const bool fits_better =
            misfit < best_misfit || (misfit == best_misfit && (int32_t)number == own_number);
        if (distance < best_distance || (distance == best_distance && fits_better)) {
            best = number;
            best_distance = distance;
            best_misfit = misfit;
        }
    }
    return best;
}

bool pen_resembles(const struct stall *pen, uint32_t rgb)
{
    return inks_distance(hue_of(rgb), hue_of(pen->rgb)) < 0.75;
}

bool pen_matches(const struct stall *pen, uint32_t rgb)
{
    return inks_distance(hue_of(rgb), hue_of(pen->rgb)) < 0.25 &&
           inks_distance(inks_of(rgb), inks_of(pen->rgb)) < 0.5;
}

double pen_coverage(const struct stall *pen, uint32_t rgb)
{
    const struct inks own = inks_of(pen->rgb);
    return clamp(inks_dot(inks_of(rgb), own) / inks_dot(own, own), 0, 1);
}
