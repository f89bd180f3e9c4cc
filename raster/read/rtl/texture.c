#include "raster/read/rtl/texture.h"

#include "raster/read/rtl/rtl.h"
#include "raster/read/rtl/state.h"

/* `*exists` is false for a pattern that is not there; the style is then solid. */
static bool style_of(struct plotter *plotter, enum texture_kind kind, int32_t id,
                     struct style *style, bool *exists, struct failure *failure)
{
    const struct texture *texture = &plotter->rtl->texture;
    *style = style_default();
    style->anchor = texture->origin;
    struct ink *ink = &style->ink;
    ink->rgb = kind == TEXTURE_WHITE ? RGB_WHITE : texture->foreground_rgb;
    ink->rop = plotter->palette.rop;
    ink->white_is_clear = !texture->pattern_is_opaque && kind > TEXTURE_WHITE;
    ink->image_white_is_clear = !texture->source_is_opaque;
    if (kind == TEXTURE_SHADED)
        ink->tint_percent = (uint8_t)(id < 100 ? id : 100);
    if ((kind == TEXTURE_HATCHED && !patterns_use_hatch(plotter, id, &ink->pattern, failure)) ||
        (kind == TEXTURE_DOWNLOADED && !patterns_use_stored(plotter, id, &ink->pattern, failure)))
        return false;
    *exists = kind < TEXTURE_HATCHED || ink->pattern != NO_PATTERN;
    return true;
}

bool texture_style(struct plotter *plotter, struct style *style, struct failure *failure)
{
    const struct texture *texture = &plotter->rtl->texture;
    bool exists;
    return style_of(plotter, texture->kind, texture->id, style, &exists, failure);
}

bool texture_set_foreground(struct plotter *plotter, const struct escape *escape,
                            struct failure *failure)
{
    (void)failure;
    const struct palette *palette = &plotter->palette;
    plotter->rtl->texture.foreground_rgb =
        palette->rgb[(uint32_t)clamp(escape->value, 0, INT32_MAX) % palette->count];
    return true;
}

bool texture_set_transparency(struct plotter *plotter, const struct escape *escape,
                              struct failure *failure)
{
    (void)failure;
    struct texture *texture = &plotter->rtl->texture;
    if (escape->value == 0 || escape->value == 1)
        *(escape->name[2] == 'N' ? &texture->source_is_opaque : &texture->pattern_is_opaque) =
            escape->value == 1;
    return true;
}

bool texture_set_rop(struct plotter *plotter, const struct escape *escape, struct failure *failure)
{
    (void)failure;
    if (escape->value >= 0 && escape->value <= UINT8_MAX)
        plotter->palette.rop = (uint8_t)escape->value;
    return true;
}

bool texture_select(struct plotter *plotter, const struct escape *escape, struct failure *failure)
{
    (void)failure;
    struct texture *texture = &plotter->rtl->texture;
    if (escape_code(escape) >= TEXTURE_SOLID && escape_code(escape) < TEXTURE_CURRENT) {
        texture->kind = (enum texture_kind)escape->value;
        texture->id = plotter->rtl->patterns.named_id;
    }
    return true;
}

bool texture_set_origin(struct plotter *plotter, const struct escape *escape,
                        struct failure *failure)
{
    (void)escape, (void)failure;
    plotter->rtl->texture.origin = plotter_cursor(plotter);
    return true;
}

/* ESC*c#A and #B are in cursor units, and #H and #V in decipoints. */
bool texture_set_rule_size(struct plotter *plotter, const struct escape *escape,
                           struct failure *failure)
{
    (void)failure;
    const char letter = escape->name[2];
    const double per_inch = letter <= 'B' ? plotter_native_dpi(plotter) : DECIPOINTS_PER_INCH;
    struct point *size = &plotter->rtl->texture.rule_size;
    *(letter == 'A' || letter == 'H' ? &size->x : &size->y) =
        clamp(escape->value, 0, RASTER_SIDE_MAX) * PLU_PER_INCH / per_inch;
    return true;
}

bool texture_fill_rule(struct plotter *plotter, const struct escape *escape,
                       struct failure *failure)
{
    const struct texture *texture = &plotter->rtl->texture;
    if (escape_code(escape) < TEXTURE_SOLID || escape_code(escape) > TEXTURE_CURRENT ||
        texture->rule_size.x == 0 || texture->rule_size.y == 0)
        return true;
    const bool is_current = escape_code(escape) == TEXTURE_CURRENT;
    struct style style;
    bool exists;
    if (!rtl_end_raster(plotter, failure) ||
        !style_of(plotter, is_current ? texture->kind : (enum texture_kind)escape->value,
                  is_current ? texture->id : plotter->rtl->patterns.named_id, &style, &exists,
                  failure))
        return false;
    if (!exists && !is_current) {
        plotter_warn(plotter, "left out a rectangle whose pattern was never defined");
        return true;
    }
    const struct point corner = plotter_cursor(plotter);
    return plotter_add_rule(plotter, &style,
                            box_between(corner, point_add(corner, texture->rule_size)), failure);
}
