/* The comments are those of Adobe's Document Structuring Conventions (DSC). */
#include "raster/read/pdf/postscript.h"

#include <stdlib.h>
#include <string.h>

/* What A4 and Letter both cover. */
#define SMALL_PAPER_PT ((struct box){{0, 0}, {595, 792}})
#define SIDE_MAX_PT 1e6

enum { LINE_BYTES = 256, BLOCK_BYTES = 16 * 1024 };

struct dsc_comments {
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

static void take_size(struct dsc_comments *dsc, const char *line)
{
    const char *value = line + strcspn(line, ":");
    value += strspn(value, ": \t");
    if (begins_with(line, "%%BoundingBox:")) {
        dsc->has_box_at_end |= begins_with(value, "(atend)");
        take_box(&dsc->bounds_pt, value, 4);
    } else if (begins_with(line, "%%DocumentMedia:")) {
        const char *name_end = value + strcspn(value, *value == '(' ? ")" : " \t");
        take_box(&dsc->media_pt, name_end + (*name_end == ')'), 2);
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
static struct stated_size size_of(const struct dsc_comments *dsc)
{
    const struct box stated = dsc->is_eps ? dsc->bounds_pt : dsc->media_pt;
    return (struct stated_size){
        box_is_empty(stated) ? postscript_paper_round(dsc->bounds_pt) : stated, dsc->is_eps,
        dsc->has_box_at_end, dsc->is_landscape,
        box_is_empty(stated) && box_is_empty(dsc->bounds_pt) && !dsc->asks_for_paper};
}

static void take_comment(struct dsc_comments *dsc, const char *line)
{
    if (begins_with(line, "%%BeginDocument"))
        dsc->depth++;
    else if (begins_with(line, "%%EndDocument") && dsc->depth > 0)
        dsc->depth--;
    /* Writers forget %%EndDocument, so any trailer counts until more of the drawing follows it. */
    dsc->has_trailer |= begins_with(line, "%%Trailer") || begins_with(line, "%%EOF");
    dsc->has_trailer &= !begins_with(line, "%%EndDocument") && !begins_with(line, "%%Page:");
    if (dsc->depth > 0)
        return;
    take_size(dsc, line);
    dsc->is_landscape |=
        (begins_with(line, "%%Orientation:") || begins_with(line, "%%PageOrientation:")) &&
        strstr(line, "Landscape") != NULL;
    dsc->page_count += begins_with(line, "%%Page:");
    dsc->ends_with_showpage &= !begins_with(line, "%%Page:");
    dsc->has_parts |= begins_with(line, "%%Page:") || begins_with(line, "%%BeginProlog") ||
                      begins_with(line, "%%EndProlog");
    dsc->promises_trailer |= strstr(line, "(atend)") != NULL;
    if (begins_with(line, "%%Pages:") && dsc->declared_count == 0)
        dsc->declared_count = strtoul(line + strlen("%%Pages:"), NULL, 10);
}

/* A line that is too long to hold counts as several. */
static void take_line(struct dsc_comments *dsc, const char *line)
{
    dsc->is_eps |= !dsc->has_first_line && strstr(line, "EPSF-") != NULL;
    dsc->has_first_line |= strstr(line, "%!") != NULL;
    dsc->asks_for_paper |= strstr(line, "pagedevice") != NULL || strstr(line, "clippath") != NULL;
    if (begins_with(line, "%%"))
        take_comment(dsc, line);
    else if (line[0] != '%' && line[strspn(line, " \t\4\32")] != '\0')
        dsc->ends_with_showpage = strstr(line, "showpage") != NULL;
}

static void warn_if_cut_short(const struct dsc_comments *dsc, const struct context *context)
{
    if (dsc->has_trailer)
        return;
    if (dsc->page_count > 0 && dsc->page_count < dsc->declared_count)
        report_damage(context, NO_OFFSET,
                      "the document declares %lu pages, and ends in page %lu; it may have been "
                      "cut short",
                      dsc->declared_count, dsc->page_count);
    else if (dsc->promises_trailer || (dsc->has_parts && !dsc->ends_with_showpage))
        report_damage(context, NO_OFFSET,
                      "the document ends before its trailer; it may have been cut short");
}

bool postscript_read_comments(struct source *source, struct stated_size *size,
                              const struct context *context, struct failure *failure)
{
    struct dsc_comments dsc = {.bounds_pt = BOX_EMPTY, .media_pt = BOX_EMPTY};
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
            take_line(&dsc, line);
            length = 0;
        }
    }
    if (failure->kind != FAILURE_NONE)
        return false;
    line[length] = '\0';
    take_line(&dsc, line);
    warn_if_cut_short(&dsc, context);
    *size = size_of(&dsc);
    return true;
}
