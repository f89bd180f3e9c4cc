#include "raster/job/options/row.h"

#include <strings.h>

#include "raster/job/options/values.h"
#include "raster/layout/options.h"
#include "raster/pen/profile.h"

const struct option_row *option_find(const struct option_table *table, const char *name)
{
    for (size_t i = 0; i < table->count; i++)
        if (strcasecmp(table->rows[i].name, name) == 0)
            return &table->rows[i];
    return NULL;
}

const char *option_choice_name(const struct option_row *row, int value)
{
    const struct choice *choice = row->choices;
    while (choice->name && choice->value != value)
        choice++;
    return choice->name;
}

bool option_is_allowed(const struct option_row *row, enum option_place place)
{
    /* These two write a picture as a conversion does, but drive no pen plotter. */
    const unsigned own = place & (IN_COMPARE_ONLY | IN_LISTEN_ONLY);
    if (own != 0 && row->group == GROUP_PLOTTER)
        return (row->places & own) != 0;
    return (row->places & place) != 0 && (row->not_in & place) == 0;
}

static bool refuse_place(const struct option_row *row, enum option_place place,
                         struct failure *failure)
{
    const char *here = place == IN_INFO      ? "plotrip info"
                       : place == IN_COMPARE ? "plotrip compare"
                       : place == IN_LISTEN  ? "plotrip listen"
                       : place == IN_SEND    ? "plotrip send"
                       : place == IN_FILTER  ? "a print job"
                                             : "a conversion";
    return fail_usage(failure, "%s does not apply to %s; leave it out",
                      option_spelled(caller_in(place), row->name, NULL).text, here);
}

static bool refuse_value(const struct option_row *row, const char *value, enum option_place place,
                         struct failure *failure)
{
    char takes[MESSAGE_BYTES / 2];
    value_describe(row, takes, sizeof takes);
    const struct option_spelling option = option_spelled(caller_in(place), row->name, NULL);
    if (!value)
        return fail_usage(failure, "%s needs a value; it takes %s", option.text, takes);
    char reason[MESSAGE_BYTES / 8] = "";
    if (row->explain != NULL)
        row->explain(value, reason, sizeof reason);
    return fail_usage(failure, "%s cannot be '%.80s'%s%s; it takes %s", option.text, value,
                      *reason != '\0' ? ": " : "", reason, takes);
}

static bool set_field(void *field, const struct option_row *row, const char *value,
                      enum option_place place, struct failure *failure)
{
    if (!value && row->kind != OPTION_FLAG)
        return refuse_value(row, NULL, place, failure);
    if (row->kind == OPTION_PEN)
        return pen_table_add_option(field, value, failure);
    if (row->kind == OPTION_PEN_FILE)
        return pen_table_add_file(field, value, failure);
    struct profile profile;
    if (row->kind == OPTION_PLOTTER && !profile_load(value, &profile, failure))
        return false;
    return value_parse(row, value ? value : "on", field) ||
           refuse_value(row, value, place, failure);
}

/* A flag that is turned off asks for nothing. */
static void note_given(void *structure, struct given_option option, const void *field)
{
    if (option.row->kind == OPTION_FLAG && !*(const bool *)field)
        given_remove(structure, option.row);
    else
        given_add(structure, option);
}

bool option_set(void *structure, const struct option_row *row, const char *value,
                enum option_place place, struct failure *failure)
{
    void *field = (char *)structure + row->offset;
    if (!option_is_allowed(row, place))
        return refuse_place(row, place, failure);
    if (!set_field(field, row, value, place, failure))
        return false;
    if (row->given_offset != 0)
        *((bool *)structure + row->given_offset) = true;
    note_given(structure, (struct given_option){row, false}, field);
    return true;
}

bool option_pass_over(void *structure, const struct option_row *row, const char *value,
                      struct failure *failure)
{
    struct layout_options unused = {0}; /* the largest field of any kind */
    const bool names_file = row->kind == OPTION_PEN_FILE || row->kind == OPTION_PLOTTER;
    if (!names_file && !set_field(&unused, row, value, IN_FILTER, failure))
        return false;
    note_given(structure, (struct given_option){row, true}, &unused);
    return true;
}
