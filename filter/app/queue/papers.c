#include "filter/app/queue/papers.h"

#include <cups/cups.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "raster/layout/medium.h"

const struct media_type media_types[] = {
    {"auto", "Auto"},
    {"stationery", "Plain"},
    {"stationery-coated", "Special"},
    {"photographic-glossy", "Glossy"},
    {"stationery-lightweight", "Translucent"},
    {"stationery-fine", "Vellum"},
    {"back-print-film", "Polyester"},
    {"transparency", "Transparency"},
    {NULL, NULL},
};

static int units_of(double length_mm)
{
    return (int)lround(length_mm * UNITS_PER_MM);
}

static void name_paper(const struct rtl_paper *paper, char name[MEDIA_NAME_BYTES])
{
    const int width = units_of(paper->width_mm);
    char label[MEDIA_NAME_BYTES / 2];
    snprintf(label, sizeof label, "roll-%s",
             paper->length_mm == 0 ? paper->name + strlen("Roll") : "");
    if (paper->length_mm == 0)
        pwgFormatSizeName(name, MEDIA_NAME_BYTES, strstr(label, "in") != NULL ? "oe" : "om", label,
                          width, ROLL_LENGTH_IN_WIDTHS * width, NULL);
    else
        snprintf(name, MEDIA_NAME_BYTES, "%s",
                 pwgMediaForSize(width, units_of(paper->length_mm))->pwg);
}

/* IPP has no names for sheets that are fed long edge first; a custom size serves for those. */
void media_list_of(const struct rtl_model *model, struct media_list *list)
{
    const int shortest = units_of(RTL_SHORTEST_PAGE_MM);
    *list = (struct media_list){.count = FIRST_NAMED_MEDIA};
    pwgFormatSizeName(list->names[0], MEDIA_NAME_BYTES, "roll", "min", shortest, shortest, NULL);
    pwgFormatSizeName(list->names[1], MEDIA_NAME_BYTES, "roll", "max",
                      units_of(model->widest_in * 25.4),
                      units_of(lesser(model->longest_page_mm, LONGEST_CUSTOM_MM)), "mm");
    for (const struct rtl_paper *paper = rtl_papers; paper->name != NULL; paper++) {
        if (rtl_model_takes(model, paper) && list->count < MEDIA_NAMES_MAX &&
            (paper->length_mm == 0 || paper->length_mm > paper->width_mm)) {
            list->titles[list->count] = paper->title;
            name_paper(paper, list->names[list->count++]);
        }
    }
}

bool media_size_named(const char *name, struct media_size *size)
{
    char own[MEDIA_NAME_BYTES];
    for (const struct rtl_paper *paper = rtl_papers; paper->name != NULL; paper++) {
        if (strcasecmp(paper->name, name) == 0) {
            name_paper(paper, own);
            name = own;
            break;
        }
    }
    const pwg_media_t *media = pwgMediaForPWG(name);
    media = media != NULL ? media : pwgMediaForPPD(name);
    media = media != NULL ? media : pwgMediaForLegacy(name);
    if (media == NULL || media->width <= 0 || media->width > INT_MAX / ROLL_LENGTH_IN_WIDTHS ||
        media->length < 0)
        return false;
    *size = (struct media_size){
        .width_units = media->width,
        .length_units = media->length > 0 ? media->length : ROLL_LENGTH_IN_WIDTHS * media->width,
        .is_roll = media->length == 0 || strstr(name, "_roll-") != NULL ||
                   strncmp(name, "roll_", strlen("roll_")) == 0};
    snprintf(size->name, sizeof size->name, "%s", media->pwg);
    return true;
}

bool media_loaded(const struct rtl_model *model, const char *name, struct media_size *size,
                  struct failure *failure)
{
    struct media_list list;
    media_list_of(model, &list);
    name = name != NULL ? name : list.names[list.count - 1];
    if (!media_size_named(name, size))
        return fail_usage(failure,
                          "media-ready cannot be '%s'; give a name such as %s or iso_a1_594x841mm",
                          name, list.names[list.count - 1]);
    const struct rtl_paper paper = {.width_mm = (double)size->width_units / UNITS_PER_MM};
    return (paper.width_mm >= RTL_SHORTEST_PAGE_MM && rtl_model_takes(model, &paper)) ||
           fail_usage(failure,
                      "media-ready cannot be '%s'; the %s takes paper from %.0f to %.0f mm wide",
                      name, model->title, RTL_SHORTEST_PAGE_MM, model->widest_in * 25.4);
}

struct paper media_paper(const struct media_size *size)
{
    const double plu_per_unit = PLU_PER_MM / UNITS_PER_MM;
    return (struct paper){NULL, size->width_units * plu_per_unit,
                          size->is_roll ? 0 : size->length_units * plu_per_unit};
}

bool size_stands_for_roll(double width_plu, double length_plu)
{
    for (const struct rtl_paper *roll = rtl_papers; roll->name != NULL; roll++)
        if (roll->length_mm == 0 && fabs(width_plu / PLU_PER_MM - roll->width_mm) < 1 &&
            fabs(length_plu / PLU_PER_MM - ROLL_LENGTH_IN_WIDTHS * roll->width_mm) < 1)
            return true;
    return false;
}

/* Clients send a size by its figures, and may remember those of a roll that was loaded earlier. */
struct paper media_page(const struct media_size *named)
{
    const struct paper paper = media_paper(named), none = {0};
    return named->is_roll || size_stands_for_roll(paper.width_plu, paper.height_plu) ? none : paper;
}
