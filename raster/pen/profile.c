/*
 * A profile is a version line and then lines of "key = value". Every value is checked here, so the
 * rest of the pen path can trust it.
 */
#include "raster/pen/profile.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "raster/base/array.h"
#include "raster/base/text.h"

#define FORMAT_VERSION 1
#define LINE_BYTES 1024
#define COORDINATE_MAX (1 << 28)

#define MAGIC "plotrip-plotter"
#define BLANKS " \t"
#define NO_BREAK_SPACE "\xc2\xa0" /* from text that was copied off a page */
#define LONGEST_MM 1e5

static const struct profile defaults = {
    .title = "plotter",
    .unit_plu = 1,
    .move_back_plu = 500 * PLU_PER_MM,
    .carousel = {.count = 1},
    .pen_width_plu = 0.3 * PLU_PER_MM,
    .top_speed_cm_s = 40,
    .top_force = 8,
    .acceleration_g = 1,
    .lift_seconds = 0.1,
    .change_seconds = 3,
};

struct parser {
    const char *name;
    unsigned line_number, setting_count;
    bool has_version, has_own_papers;
    struct profile *profile;
    char reason[MESSAGE_BYTES / 8]; /* for refusing a value, if its key can tell */
};

struct key {
    const char *name;
    bool (*parse)(struct parser *parser, const struct key *key, char *value);
    size_t offset;
    double least, most; /* lengths in millimetres */
    const char *takes;  /* for a flag, its words for false and true */
};

static void *field_of(const struct parser *parser, const struct key *key)
{
    return (char *)parser->profile + key->offset;
}

static bool is_within(const struct key *key, double number)
{
    return number >= key->least && number <= key->most;
}

static bool parse_number(struct parser *parser, const struct key *key, char *value)
{
    char *end;
    double *number = field_of(parser, key);
    *number = strtod(value, &end);
    return end != value && *end == '\0' && is_within(key, *number);
}

static bool parse_count(struct parser *parser, const struct key *key, char *value)
{
    char *end;
    const long count = strtol(value, &end, 10);
    *(uint32_t *)field_of(parser, key) = (uint32_t)count;
    return end != value && *end == '\0' && is_within(key, (double)count);
}

static bool parse_length(struct parser *parser, const struct key *key, char *value)
{
    double *length_plu = field_of(parser, key);
    return length_parse(value, length_plu) && is_within(key, *length_plu / PLU_PER_MM);
}

/* The place of a word in a list such as "a or b or c"; -1 if it is not there. */
static int word_index(const char *words, const char *word)
{
    for (int index = 0; *words != '\0'; index++) {
        const size_t length = strcspn(words, " ");
        if (strlen(word) == length && strncasecmp(words, word, length) == 0)
            return index;
        words += length + (words[length] == ' ' ? strlen(" or ") : 0);
    }
    return -1;
}

static bool parse_flag(struct parser *parser, const struct key *key, char *value)
{
    const int index = word_index(key->takes, value);
    *(bool *)field_of(parser, key) = index == 1;
    return index >= 0;
}

static bool parse_flow(struct parser *parser, const struct key *key, char *value)
{
    parser->profile->flow = (enum flow)(FLOW_POLL + word_index(key->takes, value));
    return parser->profile->flow != FLOW_AUTO;
}

static bool parse_instructions(struct parser *parser, const struct key *key, char *value)
{
    (void)key;
    parser->profile->instructions = 0;
    for (const char *word; (word = strtok_r(value, BLANKS ",", &value)) != NULL;) {
        const int index = word_index("VS or FS or PG or OA or OH", word);
        if (index < 0)
            return false;
        parser->profile->instructions |= 1U << index;
    }
    return true;
}

static bool parse_title(struct parser *parser, const struct key *key, char *value)
{
    text_make_printable(value);
    return *value != '\0' &&
           snprintf(field_of(parser, key), PROFILE_TEXT_BYTES, "%s", value) < PROFILE_TEXT_BYTES;
}

static bool parse_carousel(struct parser *parser, const struct key *key, char *value)
{
    carousel_explain(value, parser->reason, sizeof parser->reason);
    return carousel_parse(value, field_of(parser, key));
}

static bool parse_bytes(struct parser *parser, const struct key *key, char *value)
{
    return job_bytes_parse(value, field_of(parser, key));
}

static bool parse_size(const char *text, struct paper *size)
{
    if (text == NULL || !paper_parse(text, size))
        return false;
    *size = (struct paper){size->name, greater(size->width_plu, size->height_plu),
                           lesser(size->width_plu, size->height_plu)};
    return size->width_plu <= LONGEST_MM * PLU_PER_MM;
}

static bool parse_largest(struct parser *parser, const struct key *key, char *value)
{
    return parse_size(value, field_of(parser, key));
}

static bool parse_distances(const char *text, size_t count, double *lengths_plu)
{
    if (!lengths_parse(text, ",", count, lengths_plu))
        return false;
    for (size_t i = 0; i < count; i++) {
        if (lengths_plu[i] < 0 || lengths_plu[i] > LONGEST_MM * PLU_PER_MM)
            return false;
    }
    return true;
}

static bool parse_margins(struct parser *parser, const struct key *key, char *value)
{
    return parse_distances(value, 4, field_of(parser, key));
}

static bool parse_limits(const char *text, struct box *limits)
{
    double numbers[4];
    for (size_t i = 0; i < 4; i++) {
        char *end;
        numbers[i] = (double)strtol(text, &end, 10);
        if (end == text || *end != (i < 3 ? ',' : '\0') || fabs(numbers[i]) > COORDINATE_MAX)
            return false;
        text = end + 1;
    }
    *limits = (struct box){{numbers[0], numbers[1]}, {numbers[2], numbers[3]}};
    return box_width(*limits) > 0 && box_height(*limits) > 0;
}

static bool parse_paper_detail(struct profile_paper *paper, const char *word, const char *value)
{
    if (strcasecmp(word, "limits") == 0)
        return parse_limits(value, &paper->limits);
    if (strcasecmp(word, "at") == 0) {
        double corner[2] = {0};
        const bool is_valid = parse_distances(value, 2, corner);
        paper->corner_plu = (struct point){corner[0], corner[1]};
        return is_valid;
    }
    if (strcasecmp(word, "select") != 0 || strlen(value) >= sizeof paper->select ||
        !isalpha((unsigned char)value[0]) || !isalpha((unsigned char)value[1]))
        return false;
    for (size_t i = 0; value[i] != '\0'; i++)
        paper->select[i] = (char)toupper((unsigned char)value[i]);
    return value[2 + strspn(value + 2, "0123456789,")] == '\0';
}

static bool parse_paper(struct parser *parser, const struct key *key, char *value)
{
    (void)key;
    struct profile *profile = parser->profile;
    if (!parser->has_own_papers) {
        profile->paper_count = 0;
        parser->has_own_papers = true;
    }
    if (profile->paper_count == PROFILE_PAPERS_MAX)
        return false;
    struct profile_paper *paper = &profile->papers[profile->paper_count++];
    *paper = (struct profile_paper){.limits = BOX_EMPTY, .corner_plu = {-1, -1}};
    if (!parse_size(strtok_r(value, BLANKS, &value), &paper->size))
        return false;
    for (const char *word; (word = strtok_r(value, BLANKS, &value)) != NULL;) {
        const char *detail = strtok_r(value, BLANKS, &value);
        if (detail == NULL || !parse_paper_detail(paper, word, detail))
            return false;
    }
    return paper->corner_plu.x < 0 || !box_is_empty(paper->limits);
}

static bool parse_like(struct parser *parser, const struct key *key, char *value)
{
    (void)key;
    struct failure failure = {0};
    const char *base = profile_builtin_text(value);
    return base != NULL && parser->setting_count == 0 &&
           profile_parse(value, base, strlen(base), parser->profile, &failure);
}

#define FIELD(name) offsetof(struct profile, name)

static const struct key keys[] = {
    {"like", parse_like, 0, 0, 0, "the name of a built-in profile, and comes first"},
    {"title", parse_title, FIELD(title), 0, 0, "up to 63 characters"},
    {"unit", parse_length, FIELD(unit_plu), 0.001, 1, "a length from 0.001mm to 1mm"},
    {"paper", parse_paper, 0, 0, 0,
     "a size and its details, such as A4 limits 0,0,11040,7721 at 10,4mm select PS4"},
    {"roll", parse_length, FIELD(roll_width_plu), 0, LONGEST_MM, "a width such as 600mm"},
    {"largest", parse_largest, FIELD(largest), 0, 0, "a size such as A0 or 1230x927mm"},
    {"margins", parse_margins, FIELD(margins_plu), 0, 0, "four lengths, such as 15,15,39,15mm"},
    {"origin", parse_flag, FIELD(is_centered), 0, 0, "corner or center"},
    {"carousel", parse_carousel, FIELD(carousel), 0, 0, "pens, such as black,red/0.5mm,none,blue"},
    {"pen-width", parse_length, FIELD(pen_width_plu), 0.05, 20, "a length from 0.05mm to 20mm"},
    {"tool", parse_flag, FIELD(has_blade), 0, 0, "pen or blade"},
    {"blade-offset", parse_length, FIELD(blade_offset_plu), 0, 5, "a length up to 5mm"},
    {"move-back", parse_length, FIELD(move_back_plu), 10, 1000000, "a length from 10mm to 1000m"},
    {"overcut", parse_length, FIELD(overcut_plu), 0, 20, "a length up to 20mm"},
    {"speed", parse_count, FIELD(speed_cm_s), 0, 1000, "a whole number of cm/s up to 1000"},
    {"top-speed", parse_count, FIELD(top_speed_cm_s), 1, 1000, "a whole number of cm/s up to 1000"},
    {"force", parse_count, FIELD(force), 0, 10000, "a whole number up to 10000"},
    {"top-force", parse_count, FIELD(top_force), 1, 10000, "a whole number up to 10000"},
    {"instructions", parse_instructions, 0, 0, 0, "any of VS FS PG OA OH"},
    {"one-per-line", parse_flag, FIELD(is_one_per_line), 0, 0, "no or yes"},
    {"buffer", parse_count, FIELD(buffer_bytes), 0, 1e8, "a number of bytes, or 0"},
    {"flow", parse_flow, 0, 0, 0, "poll or xonxoff or hardware or none"},
    {"job-start", parse_bytes, FIELD(job_start), 0, 0, JOB_BYTES_TAKE},
    {"job-end", parse_bytes, FIELD(job_end), 0, 0, JOB_BYTES_TAKE},
    {"acceleration", parse_number, FIELD(acceleration_g), 0.01, 100, "from 0.01 to 100, in g"},
    {"lift-time", parse_number, FIELD(lift_seconds), 0, 100, "a number of seconds up to 100"},
    {"change-time", parse_number, FIELD(change_seconds), 0, 100, "a number of seconds up to 100"},
};

static char *trimmed(char *text)
{
    size_t length = strlen(text);
    while (length > 0 && strchr(BLANKS, text[length - 1]) != NULL)
        text[--length] = '\0';
    return text + strspn(text, BLANKS);
}

static bool parse_version(struct parser *parser, const char *line, struct failure *failure)
{
    char *end = NULL;
    const long version =
        strncasecmp(line, MAGIC, strlen(MAGIC)) == 0 ? strtol(line + strlen(MAGIC), &end, 10) : 0;
    if (version < 1 || *end != '\0')
        return fail_usage(failure,
                          "%s: line %u: not a profile; a profile begins with '" MAGIC " 1'",
                          parser->name, parser->line_number);
    if (version > FORMAT_VERSION)
        return fail_usage(failure, "%s: the profile has version %ld; it needs a newer Plotrip",
                          parser->name, version);
    parser->has_version = true;
    return true;
}

/* A comment is a line that begins with '#', or follows " # ": a colour begins with '#' too. */
static bool parse_line(struct parser *parser, char *line, struct failure *failure)
{
    for (char *space = line; (space = strstr(space, NO_BREAK_SPACE)) != NULL;)
        space[0] = space[1] = ' ';
    for (char *mark = line; (mark = strchr(mark, '#')) != NULL; mark++) {
        if (mark == line + strspn(line, BLANKS) ||
            (strchr(BLANKS, mark[-1]) != NULL && strchr(BLANKS, mark[1]) != NULL)) {
            *mark = '\0';
            break;
        }
    }
    line = trimmed(line);
    if (*line == '\0')
        return true;
    if (!parser->has_version)
        return parse_version(parser, line, failure);

    char *value = line;
    const char *name = trimmed(strsep(&value, "="));
    if (value == NULL)
        return fail_usage(failure, "%s: line %u: '%.40s' is not 'key = value'", parser->name,
                          parser->line_number, name);
    for (const struct key *key = keys; key < keys + COUNT_OF(keys); key++) {
        if (strcasecmp(key->name, name) != 0)
            continue;
        if (!key->parse(parser, key, trimmed(value)))
            return fail_usage(failure, "%s: line %u: %s%s%s takes %s", parser->name,
                              parser->line_number, parser->reason,
                              parser->reason[0] != '\0' ? "; " : "", key->name, key->takes);
        parser->setting_count++;
        return true;
    }
    return fail_usage(failure, "%s: line %u: there is no key '%.40s'", parser->name,
                      parser->line_number, name);
}

static bool check_whole(const struct parser *parser, struct failure *failure)
{
    const struct profile *profile = parser->profile;
    if (!parser->has_version)
        return fail_usage(failure, "%s: the profile is empty", parser->name);
    if (profile->paper_count == 0 && profile->roll_width_plu == 0)
        return fail_usage(failure, "%s: the profile needs a 'paper' or a 'roll' line",
                          parser->name);
    if (profile->roll_width_plu > profile->largest.height_plu)
        return fail_usage(failure, "%s: 'largest' must be at least as wide as 'roll'",
                          parser->name);
    if (profile->buffer_bytes > 0 && profile->buffer_bytes < 32)
        return fail_usage(failure, "%s: 'buffer' must be 0, or at least 32 bytes", parser->name);
    return true;
}

bool profile_parse(const char *name, const char *text, size_t size, struct profile *profile,
                   struct failure *failure)
{
    struct parser parser = {.name = name, .profile = profile};
    *profile = defaults;
    if (size > 0 && memchr(text, '\0', size) != NULL)
        return fail_usage(failure, "%s: not plain text; save the profile as UTF-8", name);
    for (size_t start = size >= 3 && memcmp(text, "\xef\xbb\xbf", 3) == 0 ? 3 : 0; start < size;) {
        size_t end = start;
        while (end < size && text[end] != '\n' && text[end] != '\r')
            end++;
        char line[LINE_BYTES];
        parser.line_number++;
        if (end - start >= sizeof line)
            return fail_usage(failure, "%s: line %u is too long", name, parser.line_number);
        memcpy(line, text + start, end - start);
        line[end - start] = '\0';
        if (!parse_line(&parser, line, failure))
            return false;
        start = end + (end + 1 < size && text[end] == '\r' && text[end + 1] == '\n' ? 2 : 1);
    }
    return check_whole(&parser, failure);
}

bool profile_load(const char *name, struct profile *profile, struct failure *failure)
{
    struct buffer text = {0};
    const bool is_loaded =
        profile_read_text(name, &text, failure) &&
        profile_parse(name, (const char *)text.items, text.count, profile, failure);
    buffer_free(&text);
    return is_loaded;
}
