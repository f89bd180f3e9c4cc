/* The comments are those of Adobe's Document Structuring Conventions. */
#include "raster/read/pdf/postscript.h"

#include <stdlib.h>
#include <string.h>

/* What A4 and Letter both cover. */
#define SMALL_PAPER_PT ((struct box){{0, 0}, {595, 792}})
#define SIDE_MAX_PT 1e6

enum { LINE_BYTES = 256, BLOCK_BYTES = 16 * 1024 };

struct outline {
    uint32_t depth; /* of included documents, whose comments are their own */
    unsigned long declared_count, page_count;
    bool has_parts, promises_trailer, has_trailer, ends_with_showpage;
    bool has_first_line, is_eps, has_box_at_end, is_landscape, asks_for_paper;
    struct box bounds_pt, media_pt; /* empty until they are stated */
};

static bool begins_with(const char *line, const char *word)
{
    return strncmp(line, word, strlen(word)) == 0;
}

/* Whole points are exact enough for paper, and need no locale. */
static void take_box(struct box *box, const char *text, size_t count)
{
    double numbers[4] = {0};
    for (size_t i = 4 - count; i < 4; i++) {
        char *end;
        numbers[i] = clamp((double)strtol(text, &end, 10), -SIDE_MAX_PT, SIDE_MAX_PT);
        if (end == text)
            return;
        numbers[i] += end[0] == '.' && end[1] >= '5' && end[1] <= '9';
        text = end + strspn(end, ".0123456789");
    }
    if (box_is_empty(*box) && numbers[2] > numbers[0] && numbers[3] > numbers[1])
        *box = (struct box){{numbers[0], numbers[1]}, {numbers[2], numbers[3]}};
}

struct box postscript_bounds_in(const char *line)
{
    struct box bounds_pt = BOX_EMPTY;
    if (begins_with(line, "%%BoundingBox:"))
        take_box(&bounds_pt, line + strlen("%%BoundingBox:"), 4);
    return bounds_pt;
}

static void take_size(struct outline *outline, const char *line)
{
    const char *value = line + strcspn(line, ":");
    value += strspn(value, ": \t");
    if (begins_with(line, "%%BoundingBox:")) {
        outline->has_box_at_end |= begins_with(value, "(atend)");
        take_box(&outline->bounds_pt, value, 4);
    } else if (begins_with(line, "%%DocumentMedia:")) {
        const char *name_end = value + strcspn(value, *value == '(' ? ")" : " \t");
        take_box(&outline->media_pt, name_end + (*name_end == ')'), 2);
    }
}

struct box postscript_paper_round(struct box bounds_pt)
{
    if (box_is_empty(bounds_pt) ||
        (box_contains(SMALL_PAPER_PT, bounds_pt) && !box_contains(bounds_pt, SMALL_PAPER_PT)))
        return BOX_EMPTY;
    const struct point margins = {greater(bounds_pt.min.x, 0), greater(bounds_pt.min.y, 0)};
    return (struct box){point_sub(bounds_pt.min, margins), point_add(bounds_pt.max, margins)};
}

/* Outside EPS a box may be round the ink alone. It then tells only of paper that is large. */
static struct stated_size size_of(const struct outline *outline)
{
    const struct box stated = outline->is_eps ? outline->bounds_pt : outline->media_pt;
    return (struct stated_size){
        box_is_empty(stated) ? postscript_paper_round(outline->bounds_pt) : stated, outline->is_eps,
        outline->has_box_at_end, outline->is_landscape,
        box_is_empty(stated) && box_is_empty(outline->bounds_pt) && !outline->asks_for_paper};
}

static void take_comment(struct outline *outline, const char *line)
{
    if (begins_with(line, "%%BeginDocument"))
        outline->depth++;
    else if (begins_with(line, "%%EndDocument") && outline->depth > 0)
        outline->depth--;
    /* Writers forget %%EndDocument, so any trailer counts until more of the drawing follows it. */
    outline->has_trailer |= begins_with(line, "%%Trailer") || begins_with(line, "%%EOF");
    outline->has_trailer &= !begins_with(line, "%%EndDocument") && !begins_with(line, "%%Page:");
    if (outline->depth > 0)
        return;
    take_size(outline, line);
    outline->is_landscape |=
        (begins_with(line, "%%Orientation:") || begins_with(line, "%%PageOrientation:")) &&
        strstr(line, "Landscape") != NULL;
    outline->page_count += begins_with(line, "%%Page:");
    outline->has_parts |= begins_with(line, "%%Page:") || begins_with(line, "%%BeginProlog") ||
                          begins_with(line, "%%EndProlog");
    outline->promises_trailer |= strstr(line, "(atend)") != NULL;
    if (begins_with(line, "%%Pages:") && outline->declared_count == 0)
        outline->declared_count = strtoul(line + strlen("%%Pages:"), NULL, 10);
}

/* A line that is too long to hold counts as several. */
static void take_line(struct outline *outline, const char *line)
{
    outline->is_eps |= !outline->has_first_line && strstr(line, "EPSF-") != NULL;
    outline->has_first_line |= strstr(line, "%!") != NULL;
    outline->asks_for_paper |=
        strstr(line, "pagedevice") != NULL || strstr(line, "clippath") != NULL;
    if (begins_with(line, "%%"))
        take_comment(outline, line);
    else if (line[0] != '%' && line[strspn(line, " \t\4\32")] != '\0')
        outline->ends_with_showpage = strstr(line, "showpage") != NULL;
}

static void judge(const struct outline *outline, const struct context *context)
{
    if (outline->has_trailer)
        return;
    if (outline->page_count > 0 && outline->page_count < outline->declared_count)
        report_damage(context, NO_OFFSET,
                      "the document declares %lu pages, and ends in page %lu; it may have been "
                      "cut short",
                      outline->declared_count, outline->page_count);
    else if (outline->promises_trailer || (outline->has_parts && !outline->ends_with_showpage))
        report_damage(context, NO_OFFSET,
                      "the document ends before its trailer; it may have been cut short");
}

bool postscript_read_comments(struct source *source, struct stated_size *size,
                              const struct context *context, struct failure *failure)
{
    struct outline outline = {.bounds_pt = BOX_EMPTY, .media_pt = BOX_EMPTY};
    uint8_t block[BLOCK_BYTES];
    char line[LINE_BYTES];
    size_t length = 0;
    for (size_t count; (count = source->read(source, block, sizeof block, failure)) > 0;) {
        for (size_t i = 0; i < count; i++) {
            const bool is_break = block[i] == '\n' || block[i] == '\r';
            if (!is_break)
                line[length++] = (char)block[i];
            if (!is_break && length + 1 < sizeof line)
                continue;
            line[length] = '\0';
            take_line(&outline, line);
            length = 0;
        }
    }
    if (failure->kind != FAILURE_NONE)
        return false;
    line[length] = '\0';
    take_line(&outline, line);
    judge(&outline, context);
    *size = size_of(&outline);
    return true;
}
