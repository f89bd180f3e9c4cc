/* Prints the option table for options.py and the tests: a line for each row, with tabs. */
#include <stdio.h>

#include "filter/cli/options.h"
#include "raster/pen/profile.h"
#include "raster/write/printer/rtl/model.h"

static const struct {
    const char *name;
    enum option_place place;
} programs[] = {{"convert", IN_CONVERT}, {"info", IN_INFO},     {"send", IN_SEND},
                {"compare", IN_COMPARE}, {"listen", IN_LISTEN}, {"lp", IN_FILTER}};

static const char *or_empty(const char *text)
{
    return text != NULL ? text : "";
}

static void print_choices(const struct option_row *row)
{
    for (const struct choice *choice = row->choices; choice != NULL && choice->name != NULL;
         choice++)
        printf("%s ", choice->name);
    if (row->kind == OPTION_SWITCH)
        printf("on off");
    if (row->kind == OPTION_FORMAT)
        printf("%s", format_names(" ").text);
}

/* For completion, where these are not the only values. */
static void print_suggestions(const struct option_row *row)
{
    if (row->kind == OPTION_PAGE || row->kind == OPTION_TILE)
        printf("auto %sA4 A3 A2 A1 A0 Letter Legal Tabloid ANSI-C ANSI-D ANSI-E ARCH-C ARCH-D "
               "ARCH-E",
               row->kind == OPTION_PAGE ? "crop " : "");
    for (size_t i = 0; row->kind == OPTION_PLOTTER && profile_builtin_name(i) != NULL; i++)
        printf("%s ", profile_builtin_name(i));
    if (row == option_find(&library_options, "printer"))
        for (const struct rtl_model *model = rtl_models; model->name != NULL; model++)
            printf("%s ", model->name);
}

int main(void)
{
    const struct option_row *row;
    for (size_t i = 0; (row = command_line_row(i, NULL)) != NULL; i++) {
        printf("%s\t%.1s\t%s\t%s\t%s\t%s\t", row->name, &row->short_flag,
               option_group_title(row->group), or_empty(row->value_name), or_empty(row->help),
               or_empty(row->details));
        for (size_t j = 0; j < COUNT_OF(programs); j++)
            if (option_is_allowed(row, programs[j].place))
                printf("%s ", programs[j].name);
        putchar('\t');
        print_choices(row);
        putchar('\t');
        print_suggestions(row);
        putchar('\n');
    }
    return fflush(stdout) != 0;
}
