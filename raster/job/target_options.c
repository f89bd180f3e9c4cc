#include "raster/job/target_options.h"

#include "raster/base/file_name.h"

const struct format *format_chosen(const struct write_options *options, const char *path,
                                   enum caller caller, struct failure *failure)
{
    const char *extension = path != NULL ? path_extension(path) : "";
    if (options->format != NULL)
        return options->format;
    if (extension[0] == '\0')
        return format_named(options->pdfa ? "pdf" : options->printer != NULL ? "rtl" : "png");
    const struct format *format = format_of_extension(extension);
    if (format == NULL)
        fail_usage(failure, "no format has the extension \"%s\"; choose one with %s: %s", extension,
                   option_spelled(caller, "format", NULL).text, format_names(" ").text);
    return format;
}

static bool set_up_printer(struct target *target, const struct options *options, enum caller caller,
                           struct failure *failure)
{
    const struct rtl_device printer = {.model = rtl_model_named(options->write.printer)};
    const double widest_plu = printer.model->widest_in * PLU_PER_INCH;
    const double roll_plu = options->layout.roll_width_plu;
    if (roll_plu > widest_plu + PLU_PER_POINT)
        return fail_usage(failure, "%s cannot be %.6gmm on the %s; it takes up to %.0fmm",
                          option_spelled(caller, "roll", NULL).text, roll_plu / PLU_PER_MM,
                          printer.model->title, widest_plu / PLU_PER_MM);
    target_set_printer(target, &printer, roll_plu > 0 ? roll_plu : widest_plu, 0);
    target->medium.widest_roll_plu = widest_plu;
    for (const struct rtl_paper *paper = rtl_papers; paper->name != NULL; paper++) {
        struct medium *medium = &target->medium;
        const double width_plu = paper->width_mm * PLU_PER_MM,
                     length_plu = paper->length_mm * PLU_PER_MM;
        if (rtl_model_takes(printer.model, paper) &&
            width_plu * length_plu > medium->largest_width_plu * medium->largest_height_plu) {
            medium->largest_width_plu = width_plu;
            medium->largest_height_plu = length_plu;
        }
    }
    return true;
}

static bool set_up_plotter(struct target *target, const struct options *options, enum caller caller,
                           struct failure *failure)
{
    if (options->plotter.model == NULL)
        return fail_usage(failure, "name the plotter's model, as in %s or %s",
                          option_spelled(caller, "plotter", "7475a").text,
                          option_spelled(caller, "plotter", "cutter").text);
    struct profile profile;
    return profile_load(options->plotter.model, &profile, failure) &&
           target_set_plotter(target, &profile, &options->plotter, &options->layout, failure);
}

bool target_for_sending(struct target *target, const struct options *options,
                        struct failure *failure)
{
    *target = target_of_file(format_named("hpgl"), options->write.color);
    return set_up_plotter(target, options, CALLER_COMMAND, failure);
}

bool target_from_options(struct target *target, const struct format *format,
                         const struct options *options, enum caller caller, struct failure *failure)
{
    *target = target_of_file(format, options->write.color);
    if (options->plotter.swaps_pens && format->output_kind == OUTPUT_STROKES)
        return fail_usage(failure, "output to a file cannot pause for pen changes; %s %s%s",
                          caller == CALLER_COMMAND ? "use" : "leave out",
                          option_spelled(caller, "swap-pens", NULL).text,
                          caller == CALLER_COMMAND ? " with plotrip send" : "");
    if (options->plotter.model != NULL || format->output_kind == OUTPUT_STROKES)
        return set_up_plotter(target, options, caller, failure);
    return options->write.printer == NULL || set_up_printer(target, options, caller, failure);
}
