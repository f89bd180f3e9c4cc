#include "filter/cli/convert/contact_sheet.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "raster/base/text.h"
#include "raster/base/text_writer.h"

static const char opening[] =
    "<!DOCTYPE html>\n"
    "<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\"/>\n"
    "<meta name=\"viewport\" content=\"width=device-width\"/>\n"
    "<title>Contact sheet</title>\n<style>\n"
    "body { margin: 2em; font: 14px/1.4 sans-serif; background: #eee; color: #222 }\n"
    "main { display: flex; flex-wrap: wrap; gap: 1em }\n"
    "section { width: 320px; padding: 1em; background: #fff; overflow-wrap: anywhere }\n"
    "h2 { margin: 0; font-size: 1em }\n"
    "p, figure { margin: .5em 0 0 }\n"
    "img { max-width: 100%; max-height: 320px; outline: 1px solid #ccc }\n"
    "figcaption { color: #666 }\n"
    ".warning { color: #850 }\n"
    ".error { color: #b00; font-weight: bold }\n"
    "</style>\n</head>\n<body>\n";

struct html {
    struct text_writer out;
    char folder[PATH_MAX]; /* the real path of the one that it is in; empty if that is unknown */
};

#define put(html, ...) text_printf(&(html)->out, __VA_ARGS__)

static void put_text(struct html *html, const char *text)
{
    while (*text != '\0') {
        const size_t length = text_printable_length(text);
        const char *entity = length == 0     ? "?"
                             : *text == '<'  ? "&lt;"
                             : *text == '>'  ? "&gt;"
                             : *text == '&'  ? "&amp;"
                             : *text == '"'  ? "&quot;"
                             : *text == '\'' ? "&#39;"
                                             : NULL;
        text_write(&html->out, entity != NULL ? entity : text,
                   entity != NULL ? strlen(entity) : length);
        text += length > 0 ? length : 1;
    }
}

/* Relative, so that the sheet can be moved with the outputs. Both paths are real ones. */
static void put_address(struct html *html, const char *target)
{
    size_t shared = 0;
    for (size_t i = 0; html->folder[i] != '\0' && html->folder[i] == target[i]; i++)
        if (target[i] == '/')
            shared = i + 1;
    for (const char *rest = html->folder + shared; *rest != '\0'; rest++)
        if (*rest == '/')
            put(html, "../");
    for (const char *rest = target + shared; *rest != '\0'; rest++) {
        if (isalnum((unsigned char)*rest) || strchr("/-._~", *rest) != NULL)
            text_write(&html->out, rest, 1);
        else
            put(html, "%%%02X", (unsigned char)*rest);
    }
}

/* False, with nothing written, if there is no such file. */
static bool open_link(struct html *html, const char *path, size_t pdf_page_number)
{
    char target[PATH_MAX];
    if (path == NULL || html->folder[0] == '\0' || realpath(path, target) == NULL)
        return false;
    put(html, "<a href=\"");
    put_address(html, target);
    if (pdf_page_number > 0 && strcasecmp(path_extension(path), ".pdf") == 0)
        put(html, "#page=%zu", pdf_page_number);
    put(html, "\">");
    return true;
}

static void put_heading(struct html *html, const struct result *result)
{
    put(html, "<h2>");
    const bool links = open_link(html, result->output_path, 0);
    put_text(html, input_file_label(result->input));
    put(html, "%s</h2>\n", links ? "</a>" : "");
}

static void put_paragraph(struct html *html, const char *class, int64_t offset, const char *text)
{
    put(html, "<p class=\"%s\">", class);
    if (offset != NO_OFFSET)
        put(html, "byte %" PRId64 ": ", offset);
    put_text(html, text);
    put(html, "</p>\n");
}

static void put_thumbnails(struct html *html, const struct thumbnails *thumbnails)
{
    for (size_t i = 0; i < thumbnails->list.count; i++) {
        const struct thumbnail *thumbnail = &thumbnails->list.items[i];
        const struct paper *paper =
            paper_smallest_holding(thumbnail->width_plu, thumbnail->height_plu);
        put(html, "<figure>");
        const bool links = open_link(html, thumbnail->output_path, thumbnail->page_in_output);
        put(html, "<img alt=\"Page %zu\" src=\"data:image/png;base64,", i + 1);
        text_put_base64(&html->out, thumbnail->png.items, thumbnail->png.count);
        put(html, "\"/>%s\n<figcaption>", links ? "</a>" : "");
        if (thumbnails->page_count > 1)
            put(html, "Page %zu of %u: ", i + 1, thumbnails->page_count);
        put(html, "%.0f × %.0f mm%s%s</figcaption></figure>\n", thumbnail->width_plu / PLU_PER_MM,
            thumbnail->height_plu / PLU_PER_MM, paper != NULL ? ", fits " : "",
            paper != NULL ? paper->name : "");
    }
}

static void put_result(struct html *html, const struct result *result)
{
    put(html, "<section>\n");
    put_heading(html, result);
    if (result->thumbnails.title[0] != '\0')
        put_paragraph(html, "title", NO_OFFSET, result->thumbnails.title);
    put_thumbnails(html, &result->thumbnails);
    const struct notes *notes = &result->notes;
    for (size_t i = 0; i < notes->warnings.count; i++)
        put_paragraph(html, "warning", notes->warnings.items[i].offset,
                      notes->warnings.items[i].message);
    if (notes->failure.kind != FAILURE_NONE)
        put_paragraph(html, "error", NO_OFFSET, notes->failure.message);
    put(html, "</section>\n");
}

/* It ends in a slash. */
static void find_folder(const char *path, char folder[PATH_MAX])
{
    char given[PATH_MAX], real[PATH_MAX];
    snprintf(given, sizeof given, "%.*s.", (int)(path_base_name(path) - path), path);
    if (realpath(given, real) == NULL ||
        snprintf(folder, PATH_MAX, "%s/", strcmp(real, "/") == 0 ? "" : real) >= PATH_MAX)
        folder[0] = '\0';
}

bool contact_sheet_write(struct sink *sink, const char *path, const struct result *results,
                         size_t count, struct failure *failure)
{
    struct html html = {.out = {.sink = sink, .failure = failure}};
    find_folder(path, html.folder);
    size_t failed_count = 0;
    for (size_t i = 0; i < count; i++)
        failed_count += results[i].outcome == OUTCOME_FAILED;
    put(&html, "%s<h1>%zu plot file%s", opening, count, plural(count));
    if (failed_count > 0)
        put(&html, ", of which %zu failed", failed_count);
    put(&html, "</h1>\n<main>\n");
    for (size_t i = 0; i < count; i++)
        put_result(&html, &results[i]);
    put(&html, "</main>\n</body>\n</html>\n");
    return text_finish(&html.out) && sink_commit(sink, failure);
}

bool contact_sheet_check_replacing(const char *path, struct failure *failure)
{
    const char *extension = path_extension(path);
    if (strcasecmp(extension, ".html") == 0 || strcasecmp(extension, ".htm") == 0 ||
        !is_regular_file(path))
        return true;
    char start[sizeof opening] = "";
    FILE *file = fopen(path, "rbe");
    const bool is_empty = file != NULL && fread(start, 1, sizeof start - 1, file) == 0;
    if (file != NULL)
        fclose(file);
    return is_empty || strcmp(start, opening) == 0 ||
           fail(failure,
                "%s already exists, and is not a contact sheet; name an .html file after "
                "--contact-sheet, or use --overwrite to replace it",
                path);
}
