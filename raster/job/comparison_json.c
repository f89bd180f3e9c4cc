/* A comparison as JSON. docs/comparing.md promises these fields: add to them, but change none. */
#include "raster/base/text_writer.h"
#include "raster/job/comparison.h"

enum { JSON_VERSION = 1 };

static const char *const revision_names[] = {[REVISION_OLD] = "old", [REVISION_NEW] = "new"};

/* Adding zero takes the sign off a negative one. */
static double hundredths(double value)
{
    return round(value * 100) / 100 + 0.0;
}

static double millimetres(double length_plu)
{
    return hundredths(length_plu / PLU_PER_MM);
}

static const char *truth(bool value)
{
    return value ? "true" : "false";
}

static void print_size(struct text_writer *out, struct point size_plu)
{
    text_printf(out, "\"width_mm\": %.15g, \"height_mm\": %.15g}", millimetres(size_plu.x),
                millimetres(size_plu.y));
}

static void print_page(struct text_writer *out, const struct compared_page *page)
{
    const struct page_changes *changes = &page->changes;
    text_printf(out, "{\n    \"page\": %u, \"same\": %s", page->number, truth(page_is_same(page)));
    for (size_t i = 0; i < REVISION_COUNT; i++) {
        text_printf(out, ",\n    \"%s\": %s", revision_names[i], changes->is_in[i] ? "{" : "null");
        if (changes->is_in[i])
            print_size(out, changes->sizes_plu[i]);
    }
    text_printf(out,
                ",\n    \"sizes_differ\": %s, \"tolerance_mm\": %.15g,\n"
                "    \"alignment\": {\"moved\": \"%s\", \"turn_deg\": %u, \"by_ink\": %s, "
                "\"x_mm\": %.15g, \"y_mm\": %.15g, \"skew_deg\": %.15g},\n    \"places\": [",
                truth(changes->sizes_differ), millimetres(changes->tolerance_plu),
                revision_names[changes->moved], changes->turn_deg, truth(changes->is_by_ink),
                millimetres(changes->shift_plu.x), millimetres(changes->shift_plu.y),
                hundredths(changes->skew_deg));
    for (size_t i = 0; i < changes->places.count; i++) {
        const struct place *place = &changes->places.items[i];
        text_printf(out, "%s\n      {\"kind\": \"%s\", \"x_mm\": %.15g, \"y_mm\": %.15g, ",
                    i > 0 ? "," : "", place_kind_name(place), millimetres(place->box.min.x),
                    millimetres(place->box.min.y));
        print_size(out, point_sub(place->box.max, place->box.min));
    }
    text_put(out, "]}");
}

bool comparison_write_json(const struct comparison_setup *setup,
                           const struct comparison *comparison, struct sink *sink,
                           struct failure *failure)
{
    struct text_writer out = {.sink = sink, .failure = failure};
    text_printf(&out, "{\"version\": %d", JSON_VERSION);
    for (size_t i = 0; i < REVISION_COUNT; i++) {
        text_printf(&out, ", \"%s\": ", revision_names[i]);
        text_put_json(&out, setup->inputs[i].label);
    }
    text_printf(&out, ", \"same\": %s,\n  \"pages\": [", truth(comparison_is_same(comparison)));
    for (size_t i = 0; i < comparison->pages.count; i++) {
        text_put(&out, i > 0 ? ", " : "");
        print_page(&out, &comparison->pages.items[i]);
    }
    text_put(&out, "]}\n");
    return text_finish(&out);
}
