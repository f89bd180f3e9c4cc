#include "filter/app/queue/ticket.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "filter/app/queue/papers.h"
#include "filter/app/queue/settings.h"

struct wishes {
    const struct fields *settings, *own;
};

static bool is_among(const char *word, const char *words)
{
    const size_t length = strlen(word);
    for (const char *next = words; *next != '\0'; next += strcspn(next, " "), next += *next == ' ')
        if (strcspn(next, " ") == length && strncasecmp(next, word, length) == 0)
            return true;
    return false;
}

static bool sets_default_aside(const struct fields *own, const char *name)
{
    if (fields_get(own, OPTION_IS_TEST_PAGE) != NULL)
        return option_find(&library_options, name) != NULL || strcmp(name, "media") == 0;
    return fields_get(own, OPTION_WAS_PREVIEWED) != NULL &&
           is_among(name,
                    "fit fitplot fit-to-page scaling natural-scaling clip page pages page-ranges");
}

/* NULL if neither has one. */
static const char *wish_for(struct wishes wishes, const char *name)
{
    const char *own = fields_get(wishes.own, name);
    return own != NULL || sets_default_aside(wishes.own, name) ? own
                                                               : fields_get(wishes.settings, name);
}

static bool refuse_wish(const char *name, const char *value, struct failure *failure)
{
    const struct setting *setting = setting_named(name);
    struct buffer choices = {0};
    for (size_t i = 0; setting->choices[i] != NULL; i++)
        buffer_printf(&choices, failure, "%s%s", i > 0 ? ", " : "", setting->choices[i]);
    failure_set(failure, FAILURE_USAGE, "%s cannot be '%s'; it takes %s", name, value,
                choices.items != NULL ? (const char *)choices.items : "");
    buffer_free(&choices);
    return false;
}

int enum_value_of(const char *attribute, const char *value)
{
    return isdigit((uint8_t)value[0]) && value[1] == '\0' ? value[0] - '0'
                                                          : ippEnumValue(attribute, value);
}

/* ---- The library's options ---- */

bool ticket_follows(const char *name)
{
    const struct option_row *row = option_find(&library_options, name);
    return row != NULL && (row->places & IN_FILTER) != 0 && !is_among(name, "roll color sides");
}

/* Dialogs send portrait with every job, and it must not keep a drawing from the turn that saves
 * paper. */
static bool set_orientation(struct options *options, const struct option_row *row,
                            const char *value, struct failure *failure)
{
    const int orientation = enum_value_of(row->name, value);
    if (orientation < IPP_ORIENT_PORTRAIT || orientation > IPP_ORIENT_NONE)
        return refuse_wish(row->name, value, failure);
    return orientation == IPP_ORIENT_PORTRAIT || orientation == IPP_ORIENT_NONE ||
           option_set(options, row, (const char[]){(char)('0' + orientation), '\0'}, IN_FILTER,
                      failure);
}

static bool set_wish(struct options *options, const struct option_row *row, const char *value,
                     struct failure *failure)
{
    if (strcmp(row->name, "orientation-requested") == 0)
        return set_orientation(options, row, value, failure);
    const struct setting *setting = setting_named(row->name);
    const bool is_default =
        setting != NULL && strcmp(value, setting_value(&(struct fields){0}, setting)) == 0;
    return is_default || !ticket_follows(row->name) ||
           option_set(options, row, value, IN_FILTER, failure);
}

/* Only what the job itself asks for is warned of: no default, and nothing that dialogs always send.
 */
static bool note_own_wish(struct options *options, const struct option_row *row,
                          struct wishes wishes, struct failure *failure)
{
    const char *value = row->is_standard ? NULL : fields_get(wishes.own, row->name);
    if (value != NULL && strcmp(value, fields_text(wishes.settings, row->name)) != 0)
        return ticket_follows(row->name) || option_pass_over(options, row, value, failure);
    given_remove(&options->given, row);
    return true;
}

static bool read_options(struct options *options, struct wishes wishes, struct failure *failure)
{
    *options = options_default();
    options->layout.copies = 1;
    options->layout.document_collation = TOGGLE_ON;
    const struct option_row *rows = library_options.rows, *end = rows + library_options.count;
    for (const struct option_row *row = rows; row < end; row++) {
        const char *value = wish_for(wishes, row->name);
        if (value != NULL && !set_wish(options, row, value, failure))
            return false;
    }
    if (!options_check(options, IN_FILTER, failure))
        return false;
    for (const struct option_row *row = rows; row < end; row++)
        if (!note_own_wish(options, row, wishes, failure))
            return false;
    return true;
}

/* ---- The target ---- */

static bool read_device(struct rtl_device *device, struct wishes wishes, int *quality,
                        struct failure *failure)
{
    static const char *const qualities[] = {"Draft", "Normal", "High"};
    const char *driver = fields_text(wishes.settings, SETTING_DRIVER);
    if ((device->model = rtl_model_named(driver)) == NULL)
        return fail_usage(failure, "there is no driver '%s'; `drivers` lists them", driver);
    const char *value = wish_for(wishes, "print-quality");
    *quality = value != NULL ? enum_value_of("print-quality", value) : IPP_QUALITY_NORMAL;
    if (*quality < IPP_QUALITY_DRAFT || *quality > IPP_QUALITY_HIGH)
        return refuse_wish("print-quality", value, failure);
    device->choices[RTL_QUALITY] =
        rtl_choice_named(RTL_QUALITY, qualities[*quality - IPP_QUALITY_DRAFT]);
    value = wish_for(wishes, "cut");
    if (value != NULL && !is_among(value, "auto on off true false"))
        return refuse_wish("cut", value, failure);
    device->choices[RTL_CUT] =
        rtl_choice_named(RTL_CUT, value == NULL || is_among(value, "auto") ? "Auto"
                                  : is_among(value, "on true")             ? "True"
                                                                           : "False");
    value = setting_value(wishes.settings, setting_named(SETTING_MEDIA_TYPE));
    const struct media_type *type = media_types;
    while (type->keyword != NULL && strcmp(type->keyword, value) != 0)
        type++;
    if (type->keyword == NULL)
        return refuse_wish(SETTING_MEDIA_TYPE, value, failure);
    device->choices[RTL_MEDIA_TYPE] = rtl_choice_named(RTL_MEDIA_TYPE, type->choice);
    return true;
}

/* `lp` lists a size, a kind of paper and a tray under one name. */
static bool read_page(struct target *target, const char *media, struct failure *failure)
{
    for (const char *next = media; *next != '\0'; next += *next == ',') {
        char name[MEDIA_NAME_BYTES];
        struct media_size size;
        snprintf(name, sizeof name, "%.*s", (int)strcspn(next, ","), next);
        if (media_size_named(name, &size)) {
            target->medium.page = media_page(&size);
            return true;
        }
        next += strcspn(next, ",");
    }
    return fail_usage(failure, "media cannot be '%s'; give a size such as A3 or Custom.914x3000mm",
                      media);
}

static bool read_resolution(struct target *target, struct wishes wishes, int quality,
                            struct failure *failure)
{
    const char *value = wish_for(wishes, "printer-resolution");
    target->is_dpi_a_wish = fields_get(wishes.own, "printer-resolution") == NULL;
    if (value != NULL && !is_among(value, "300 600 300dpi 600dpi 300x300dpi 600x600dpi"))
        return refuse_wish("printer-resolution", value, failure);
    const bool is_fine = (value != NULL && value[0] == '6') ||
                         (target->is_dpi_a_wish && quality == IPP_QUALITY_HIGH);
    target->medium.dpi_x = target->medium.dpi_y = is_fine ? RTL_FINE_DPI : RTL_BASE_DPI;
    return true;
}

static bool read_target(struct target *target, struct wishes wishes, struct failure *failure)
{
    struct rtl_device device = {0};
    struct media_size loaded;
    int quality;
    if (!read_device(&device, wishes, &quality, failure) ||
        !media_loaded(device.model, fields_get(wishes.settings, SETTING_MEDIA), &loaded, failure))
        return false;
    const char *mode = wish_for(wishes, "print-color-mode"), *media = wish_for(wishes, "media");
    const bool wants_color = mode == NULL || is_among(mode, "auto color");
    if (!wants_color && !is_among(mode, "monochrome auto-monochrome process-monochrome bi-level"))
        return refuse_wish("print-color-mode", mode, failure);
    *target =
        target_of_file(format_named("rtl"),
                       wants_color && device.model->finest_color_dpi > 0 ? COLOR_RGB : COLOR_MONO);
    const struct paper paper = media_paper(&loaded);
    target_set_printer(target, &device, paper.width_plu, paper.height_plu);
    target->medium.stands_for_roll = size_stands_for_roll;
    return (media == NULL || media[0] == '\0' || read_page(target, media, failure)) &&
           read_resolution(target, wishes, quality, failure);
}

bool ticket_read(struct ticket *ticket, const struct fields *settings, const struct fields *own,
                 struct failure *failure)
{
    const struct wishes wishes = {settings, own};
    return read_target(&ticket->target, wishes, failure) &&
           read_options(&ticket->options, wishes, failure);
}

bool ticket_read_for_file(struct ticket *ticket, const struct fields *own, struct failure *failure)
{
    const char *media = fields_text(own, "media");
    const bool is_mono = strcmp(fields_text(own, "print-color-mode"), "monochrome") == 0;
    ticket->target = target_of_file(format_named("pdf"), is_mono ? COLOR_MONO : COLOR_RGB);
    return read_options(&ticket->options, (struct wishes){&(struct fields){0}, own}, failure) &&
           (media[0] == '\0' || option_set(&ticket->options, option_find(&library_options, "page"),
                                           media, IN_FILTER, failure));
}
