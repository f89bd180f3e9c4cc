#include "filter/pdf_reader/function_shading.h"

#include <math.h>
#include <stdbool.h>

/* Along each side of the grid. */
enum { COARSE_STEPS = 64, FINE_STEPS = 1024 };

/* After so many on a page, each grid stays coarse. */
#define SAMPLES_MAX 2e7

#define SMOOTH_ERROR_MAX 0.02F

/* There is one function for all components, or one for each. */
static void sample(fz_context *context, fz_shade *shade, pdf_obj *functions, int steps)
{
    const int count = fz_colorspace_n(context, shade->colorspace), side = steps + 1;
    const int outputs = pdf_array_len(context, functions) > 1 ? 1 : count;
    const float *low = shade->u.f.domain[0], *high = shade->u.f.domain[1];
    shade->u.f.fn_vals =
        fz_realloc(context, shade->u.f.fn_vals, (size_t)(side * side * count) * sizeof(float));
    shade->u.f.xdivs = shade->u.f.ydivs = steps;
    for (int first = 0; first < count; first += outputs) {
        pdf_obj *source =
            pdf_is_array(context, functions) ? pdf_array_get(context, functions, first) : functions;
        pdf_function *function = pdf_load_function(context, source, 2, outputs);
        for (int i = 0; i < side * side; i++) {
            const int row = i / side, column = i % side;
            const float at[] = {low[0] + (high[0] - low[0]) * (float)column / (float)steps,
                                low[1] + (high[1] - low[1]) * (float)row / (float)steps};
            pdf_eval_function(context, function, at, 2, &shade->u.f.fn_vals[i * count + first],
                              outputs);
        }
        pdf_drop_function(context, function);
    }
}

/* Whether each sample lies between its neighbours, both ways. */
static bool is_smooth(fz_context *context, const fz_shade *shade)
{
    const int across = fz_colorspace_n(context, shade->colorspace), steps = shade->u.f.xdivs;
    const int down = (steps + 1) * across;
    for (int row = 1; row < steps; row++)
        for (int i = across; i < down - across; i++) {
            const float *at = &shade->u.f.fn_vals[row * down + i];
            if (fabsf(at[-across] + at[across] - 2 * *at) > SMOOTH_ERROR_MAX ||
                fabsf(at[-down] + at[down] - 2 * *at) > SMOOTH_ERROR_MAX)
                return false;
        }
    return true;
}

/* The shading is never dropped, and so the store keeps it for the page's run. */
static void refine(fz_context *context, fz_shade *shade, pdf_obj *functions, double *sample_count)
{
    sample(context, shade, functions, COARSE_STEPS);
    if (*sample_count < SAMPLES_MAX && !is_smooth(context, shade)) {
        sample(context, shade, functions, FINE_STEPS);
        *sample_count += FINE_STEPS * FINE_STEPS;
    }
}

void function_shading_refine(fz_context *context, pdf_document *document, pdf_obj *object,
                             double *sample_count)
{
    pdf_obj *in_pattern = pdf_dict_get(context, object, PDF_NAME(Shading));
    pdf_obj *shading = in_pattern != NULL ? in_pattern : object;
    if (pdf_dict_get_int(context, shading, PDF_NAME(ShadingType)) != FZ_FUNCTION_BASED)
        return;
    fz_try (context)
        refine(context, pdf_load_shading(context, document, object),
               pdf_dict_get(context, shading, PDF_NAME(Function)), sample_count);
    fz_catch (context)
        fz_warn(context, "cannot load a shading");
}
