#include "filter/app/queue/settings.h"

#include <ctype.h>
#include <string.h>

#include "filter/app/queue/hold.h"
#include "filter/app/queue/link.h"
#include "filter/app/queue/ticket.h"
#include "raster/base/text.h"

enum { VALUE_BYTES_MAX = 1000 };

const struct setting known_settings[] = {
    {OF_PRINTER, SETTING_NAME, "Name", {NULL}},
    {OF_PRINTER, SETTING_DRIVER, "Model", {NULL}},
    {OF_PRINTER, SETTING_ADDRESS, "Address", {NULL}},
    {OF_PRINTER, SETTING_MEDIA, "Loaded paper", {NULL}},
    {OF_PRINTER,
     SETTING_MEDIA_TYPE,
     "Kind of paper",
     {"auto", "stationery", "stationery-coated", "photographic-glossy", "stationery-lightweight",
      "stationery-fine", "back-print-film", "transparency"}},
    {OF_PRINTER, "printer-location", "Location", {NULL}},
    {OF_PRINTER, "printer-organization", "Organization", {NULL}},
    {OF_PRINTER, "printer-organizational-unit", "Department", {NULL}},
    {OF_PRINTER, "printer-geo-location", "Position, as geo:48.2,16.4", {NULL}},
    {OF_IPP, "copies", "Copies", {NULL}},
    {OF_IPP, "media", "Page on the roll, as A3", {NULL}},
    {OF_IPP, "print-color-mode", "Colour", {"auto", "color", "monochrome"}},
    {OF_IPP, "print-quality", "Quality", {"normal", "draft", "high"}},
    {OF_IPP, "printer-resolution", "Resolution", {"300dpi", "600dpi"}},
    {OF_IPP, "print-scaling", "Size", {"auto", "auto-fit", "fit", "fill", "none"}},
    {OF_IPP,
     "orientation-requested",
     "Orientation",
     {"portrait", "landscape", "reverse-landscape", "reverse-portrait", "none"}},
    {OF_IPP,
     OPTION_HOLD,
     "Hold jobs until",
     {"no-hold", "indefinite", "day-time", "evening", "night", "second-shift", "third-shift",
      "weekend"}},
    {OF_OURS, "rotate", "Turn", {"auto", "0", "90", "180", "270"}},
    {OF_OURS, "scale", "Scale, as 50% or 1:2", {NULL}},
    {OF_OURS, "shrink", "Shrink what is too large", {"on", "off"}},
    {OF_OURS, "tile", "Tile over several sheets", {"off", "auto"}},
    {OF_OURS, "nest", "Nest, to save paper", {"off", "on"}},
    {OF_OURS, "mirror", "Mirror", {"off", "on"}},
    {OF_OURS, "margin", "Border, as 10mm", {NULL}},
    {OF_OURS, "stamp", "Stamp, as {file} {date}", {NULL}},
    {OF_OURS, "all-black", "All pens black", {"off", "on"}},
    {OF_OURS, "min-width", "Thinnest line, as 0.18mm", {NULL}},
    {OF_OURS, "pen", "Pens, as 2=red,0.5mm", {NULL}},
    {OF_OURS, "encoding", "Encoding of labels", {NULL}},
    {OF_OURS, "cut", "Cut the roll", {"auto", "on", "off"}},
    {OF_PRINTER, NULL, NULL, {NULL}},
};

const struct setting *setting_named(const char *name)
{
    for (const struct setting *setting = known_settings; setting->name != NULL; setting++)
        if (strcasecmp(setting->name, name) == 0)
            return setting;
    return NULL;
}

const char *setting_value(const struct fields *settings, const struct setting *setting)
{
    const char *value = fields_get(settings, setting->name);
    return value != NULL ? value : setting->choices[0] != NULL ? setting->choices[0] : "";
}

bool is_option_of_jobs(const char *name)
{
    const struct setting *setting = setting_named(name);
    return setting != NULL ? setting->kind != OF_PRINTER
                           : option_find(&library_options, name) != NULL;
}

static bool is_same_or_idle(const struct fields *a, const struct fields *b, const char *name)
{
    const struct setting *setting = setting_named(name);
    if (setting == NULL)
        return !is_option_of_jobs(name) || strcmp(fields_text(a, name), fields_text(b, name)) == 0;
    const bool is_label =
        setting->kind == OF_PRINTER && strncmp(setting->name, "printer-", strlen("printer-")) == 0;
    return is_label || strcmp(setting_value(a, setting), setting_value(b, setting)) == 0;
}

bool settings_give_same_pages(const struct fields *a, const struct fields *b)
{
    for (int i = 0; i < a->count + b->count; i++)
        if (!is_same_or_idle(a, b, i < a->count ? a->items[i].name : b->items[i - a->count].name))
            return false;
    return true;
}

/* The rules are PAPPL's, which gives these names to DNS-SD. */
struct url_name url_name_of(const char *name)
{
    struct url_name url = {{0}};
    size_t length = 0;
    if (isdigit((uint8_t)name[0]))
        url.text[length++] = '_';
    for (; *name != '\0' && length + 1 < sizeof url.text; name++) {
        const bool is_gap = (uint8_t)*name <= ' ' || strchr("_\177/\\'\"?#", *name) != NULL;
        if (!is_gap || length == 0 || url.text[length - 1] != '_')
            url.text[length++] = (char)(is_gap ? '_' : *name);
    }
    if (length > 0 && url.text[length - 1] == '_')
        url.text[length - 1] = '\0';
    return url;
}

static bool check_change(const char *name, const char *value, struct failure *failure)
{
    if (setting_named(name) == NULL && !(is_option_of_jobs(name) && ticket_follows(name)))
        return fail_usage(failure, "a printer has no setting '%s'", name);
    if (strlen(value) > VALUE_BYTES_MAX)
        return fail_usage(failure, "%s is too long; it can have %d bytes", name, VALUE_BYTES_MAX);
    for (size_t length; *value != '\0'; value += length)
        if ((length = text_printable_length(value)) == 0)
            return fail_usage(failure, "%s holds a character that cannot be printed", name);
    return true;
}

static bool check_name(const char *name, struct failure *failure)
{
    const struct url_name url = url_name_of(name);
    return (url.text[strspn(url.text, "._")] != '\0' && strlen(name) < PRINTER_NAME_BYTES) ||
           fail_usage(failure,
                      "a printer needs a name with a letter or a digit, of less than %d bytes",
                      PRINTER_NAME_BYTES);
}

static bool check_address(const char *uri, struct failure *failure)
{
    static const char *const starts[] = {"usb://", "dnssd://", "snmp://", "file:///"};
    for (size_t i = 0; i < COUNT_OF(starts); i++)
        if (strncmp(uri, starts[i], strlen(starts[i])) == 0 && uri[strlen(starts[i])] != '\0')
            return true;
    return link_takes(uri) || fail_usage(failure,
                                         "the address cannot be '%s'; give socket://HOST, "
                                         "socket://HOST:PORT, or one that `devices` lists",
                                         uri);
}

bool settings_change(struct fields *settings, const struct fields *changes, struct failure *failure)
{
    for (int i = 0; i < changes->count; i++) {
        const cups_option_t *change = &changes->items[i];
        if (!check_change(change->name, change->value, failure))
            return false;
        fields_set(settings, change->name, change->value[0] != '\0' ? change->value : NULL);
    }
    const char *position = fields_get(settings, "printer-geo-location");
    if (position != NULL && strncmp(position, "geo:", strlen("geo:")) != 0)
        return fail_usage(failure, "printer-geo-location cannot be '%s'; write it as geo:48.2,16.4",
                          position);
    struct ticket ticket;
    int64_t until_s;
    return check_name(fields_text(settings, SETTING_NAME), failure) &&
           check_address(fields_text(settings, SETTING_ADDRESS), failure) &&
           hold_end(fields_get(settings, OPTION_HOLD), 0, &until_s, failure) &&
           ticket_read(&ticket, settings, &(struct fields){0}, failure);
}
