#include "raster/read/pcl/font_choice.h"

#include "raster/read/font/typeface.h"
#include "raster/read/hpgl/plotter.h"

/* In the order in which they count. */
enum trait { SYMBOL_SET, SPACING, PITCH, HEIGHT, STYLE, WEIGHT, TYPEFACE, RESOLUTION, TRAIT_COUNT };

enum { STYLE_ITALIC = 1, WEIGHT_BOLD = 3, FIRST_TYPEFACE_WITH_VENDOR = 4096 };

/* Sizes this near are the same. */
#define PITCH_SLACK 0.005
#define HEIGHT_SLACK_PT 0.25

/* How far a font is from the one that was asked for; 0 where it agrees. */
struct mismatch {
    double of[TRAIT_COUNT];
};

bool font_choose_by_id(struct plotter *plotter, struct font *font, const struct pcl_id *id)
{
    const struct soft_font *soft = soft_fonts_find(&plotter->soft_fonts, id);
    if (soft == NULL) {
        plotter_warn(plotter,
                     "PCL font %s is not in the file, so text stays in the previous font; if the "
                     "font is stored in the printer, put its definition before the job",
                     pcl_id_spelled(id).text);
        return false;
    }
    const struct font asked = *font;
    *font = soft->traits;
    if (soft->is_scalable || font->is_proportional)
        font->pitch_per_inch = asked.pitch_per_inch;
    if (soft->is_scalable)
        font->height_pt = asked.height_pt;
    if (soft->is_unbound)
        font_take_symbol_set(font, asked.symbol_set);
    return true;
}

static double weight_mismatch(double boldness, const struct font *asked)
{
    return fabs(boldness - asked->boldness);
}

static struct mismatch mismatch_of_soft(const struct soft_font *soft, const struct font *asked)
{
    const struct font *own = &soft->traits;
    struct mismatch mismatch = {{
        [SYMBOL_SET] = !soft->is_unbound && own->symbol_set != asked->symbol_set,
        [SPACING] = own->is_proportional != asked->is_proportional,
        [STYLE] = own->style != asked->style,
        [WEIGHT] = weight_mismatch(own->boldness, asked),
        [TYPEFACE] = own->typeface != asked->typeface,
        [RESOLUTION] = soft->dot_plu.x,
    }};
    if (soft->is_scalable)
        return mismatch;
    if (!own->is_proportional)
        mismatch.of[PITCH] =
            greater(fabs(own->pitch_per_inch / asked->pitch_per_inch - 1) - PITCH_SLACK, 0);
    mismatch.of[HEIGHT] = greater(fabs(own->height_pt - asked->height_pt) - HEIGHT_SLACK_PT, 0);
    return mismatch;
}

/* A printer's own fonts come in any size, upright and italic, medium and bold. They lose a tie. */
static struct mismatch mismatch_of_built_in(const struct font *asked)
{
    struct font bold = {0};
    font_set_weight(&bold, WEIGHT_BOLD);
    return (struct mismatch){{
        [SYMBOL_SET] = character_set_of_symbol_set(asked->symbol_set) == NULL,
        [STYLE] = asked->style > STYLE_ITALIC,
        [WEIGHT] = lesser(weight_mismatch(1, asked), weight_mismatch(bold.boldness, asked)),
        [TYPEFACE] = asked->typeface < FIRST_TYPEFACE_WITH_VENDOR &&
                     asked->typeface != TYPEFACE_COURIER &&
                     asked->typeface != TYPEFACE_LINE_PRINTER,
        [RESOLUTION] = INFINITY,
    }};
}

static bool fits_better(const struct mismatch *a, const struct mismatch *b)
{
    for (size_t trait = 0; trait < TRAIT_COUNT; trait++)
        if (a->of[trait] != b->of[trait])
            return a->of[trait] < b->of[trait];
    return false;
}

void font_choose_by_traits(const struct soft_fonts *fonts, struct font *font)
{
    font->soft_serial = 0;
    if (fonts->stored.count == 0)
        return;
    struct mismatch least = mismatch_of_built_in(font);
    for (size_t i = 0; i < fonts->stored.count; i++) {
        const struct soft_font *soft = &fonts->stored.items[i];
        const struct mismatch mismatch = mismatch_of_soft(soft, font);
        if (soft->kind != SOFT_FONT_BUILT_IN && mismatch.of[SYMBOL_SET] == 0 &&
            fits_better(&mismatch, &least)) {
            least = mismatch;
            font->soft_serial = soft->traits.soft_serial;
        }
    }
}
