#include "raster/read/hpgl/state/line_type.h"

#include <stdlib.h>
#include <string.h>

#include "raster/read/hpgl/plotter.h"

#define USUAL_LENGTH_PERCENT 4
#define LINE_RESTORED 99

static const struct gaps fixed_patterns[LINE_TYPE_COUNT] = {
    {2, {0, 1}},
    {2, {0.5, 0.5}},
    {2, {0.7, 0.3}},
    {4, {0.8, 0.1, 0, 0.1}},
    {4, {0.7, 0.1, 0.1, 0.1}},
    {6, {0.5, 0.1, 0.1, 0.1, 0.1, 0.1}},
    {6, {0.7, 0.1, 0, 0.1, 0, 0.1}},
    {8, {0.5, 0.1, 0, 0.1, 0.1, 0.1, 0, 0.1}},
};

void line_type_reset(struct line_type *type)
{
    type->number = type->saved.number = LINE_SOLID;
    type->length = USUAL_LENGTH_PERCENT;
    type->length_is_mm = false;
    memset(type->is_user, 0, sizeof type->is_user);
}

/* An adaptive pattern begins and ends with like dashes, so that both ends of a line show. */
static void make_adaptive(struct dash *dash)
{
    double *lengths = dash->lengths_plu;
    if (dash->count % 2 == 0)
        lengths[dash->count++] = 0;
    lengths[0] = lengths[dash->count - 1] = (lengths[0] + lengths[dash->count - 1]) / 2;
    dash->is_adaptive = true;
}

struct dash line_type_dash(const struct plotter *plotter)
{
    const struct line_type *type = &plotter->line_type;
    struct dash dash = {0};
    if (type->number == LINE_SOLID || type->number == LINE_DOTTED)
        return dash;
    const size_t index = (size_t)abs(type->number) - 1;
    const struct gaps *gaps = type->is_user[index] ? &type->user[index] : &fixed_patterns[index];
    if (gaps->count < 2)
        return dash;
    const double length = type->length_is_mm
                              ? type->length * PLU_PER_MM
                              : scaling_relative_plu(&plotter->scaling, type->length);
    for (; dash.count < gaps->count; dash.count++)
        dash.lengths_plu[dash.count] = gaps->shares[dash.count] * length;
    if (type->number < 0)
        make_adaptive(&dash);
    /* A last dash runs on into the first. */
    dash.count += dash.count % 2;
    return dash;
}

static void restore(struct plotter *plotter)
{
    struct line_type *type = &plotter->line_type;
    if (type->number != LINE_SOLID || !point_equal(type->saved.pen_at, plotter->pen.at))
        return;
    type->number = type->saved.number;
    plotter->line.phase_plu = type->saved.phase_plu;
}

bool run_lt(struct plotter *plotter, const struct parameters *parameters, struct failure *failure)
{
    (void)failure;
    struct line_type *type = &plotter->line_type;
    const int32_t number = integer_or(parameters, 0, LINE_SOLID);
    const int32_t mode = integer_or(parameters, 2, type->length_is_mm);
    if (number == LINE_RESTORED) {
        restore(plotter);
        return true;
    }
    if (parameters->count == 0) {
        if (type->number != LINE_SOLID) {
            type->saved.number = type->number;
            type->saved.phase_plu = plotter->line.phase_plu;
            type->saved.pen_at = plotter->pen.at;
        }
    } else if (abs(number) > LINE_TYPE_COUNT || parameter_or(parameters, 1, 1) <= 0 || mode < 0 ||
               mode > 1) {
        return plotter_reject(plotter);
    } else {
        const bool is_classic = plotter->dialect == DIALECT_HPGL;
        const double last_length = is_classic ? USUAL_LENGTH_PERCENT : type->length;
        type->length = lesser(parameter_or(parameters, 1, last_length), INT16_MAX);
        type->length_is_mm = mode == 1;
    }
    type->number = number;
    plotter->line.phase_plu = 0;
    return true;
}

bool gaps_from_parameters(struct gaps *gaps, const struct parameters *parameters, size_t first)
{
    struct gaps given = {0};
    double sum = 0;
    for (size_t i = first; i < parameters->count && given.count < GAPS_MAX; i++) {
        if (parameters->values[i] < 0)
            return false;
        sum += given.shares[given.count++] = parameters->values[i];
    }
    if (sum == 0)
        return false;
    for (size_t i = 0; i < given.count; i++)
        given.shares[i] /= sum;
    *gaps = given;
    return true;
}

bool run_ul(struct plotter *plotter, const struct parameters *parameters, struct failure *failure)
{
    (void)failure;
    struct line_type *type = &plotter->line_type;
    if (parameters->count == 0) {
        memset(type->is_user, 0, sizeof type->is_user);
        return true;
    }
    const int32_t index = abs(integer_or(parameters, 0, 0)) - 1;
    if (index < 0 || index >= LINE_TYPE_COUNT ||
        (parameters->count > 1 && !gaps_from_parameters(&type->user[index], parameters, 1)))
        return plotter_reject(plotter);
    type->is_user[index] = parameters->count > 1;
    return true;
}
