#include "raster/read/svg/values.h"

#include <string.h>

#include "raster/base/array.h"

/* Products of a few such numbers stay finite. */
#define NUMBER_MAX 1e38

static bool is_digit(char letter)
{
    return letter >= '0' && letter <= '9';
}

static int lowered(char letter)
{
    return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter;
}

/* NULL if the text starts otherwise. */
static const char *after_start(const char *text, const char *start)
{
    for (; *start != '\0'; text++, start++)
        if (lowered(*text) != *start)
            return NULL;
    return text;
}

bool svg_take_start(const char **text, const char *start)
{
    const char *rest = after_start(*text, start);
    if (rest != NULL)
        *text = svg_after_space(rest);
    return rest != NULL;
}

bool svg_take_word(const char **text, const char *word)
{
    const char *rest = after_start(*text, word);
    if (rest == NULL || *rest == '-' || (lowered(*rest) >= 'a' && lowered(*rest) <= 'z'))
        return false;
    *text = svg_after_space(rest);
    return true;
}

bool svg_is_word(const char *text, const char *word)
{
    return text != NULL && svg_take_word(&text, word) && *text == '\0';
}

bool svg_is_listed(const char *text, const char *list)
{
    const size_t length = text != NULL && strchr(text, ' ') == NULL ? strlen(text) : 0;
    for (const char *found = list; length > 0 && (found = strstr(found + 1, text)) != NULL;)
        if (found[-1] == ' ' && found[length] == ' ')
            return true;
    return false;
}

const char *svg_find_sign(const char *text, const char *signs)
{
    size_t depth = 0;
    for (char quote = '\0'; *text != '\0'; text++) {
        const char letter = *text;
        if (letter == '\\')
            text += text[1] != '\0';
        else if (quote != '\0')
            quote = (char)(letter == quote ? '\0' : quote);
        else if (depth == 0 && strchr(signs, letter) != NULL)
            break;
        else if (letter == '"' || letter == '\'')
            quote = letter;
        else if (letter == '(' || letter == '{' || letter == '[')
            depth++;
        else if ((letter == ')' || letter == '}' || letter == ']') && depth > 0)
            depth--;
    }
    return text;
}

/* An "e" with no digits after it begins a unit. */
static const char *after_exponent(const char *text, int64_t *exponent)
{
    enum { EXPONENT_MAX = 9999 };
    if (lowered(*text) != 'e')
        return text;
    const char *at = text + 1 + (text[1] == '-' || text[1] == '+');
    if (!is_digit(*at))
        return text;
    int64_t size = 0;
    for (; is_digit(*at); at++)
        size = size < EXPONENT_MAX ? 10 * size + (*at - '0') : size;
    *exponent += text[1] == '-' ? -size : size;
    return at;
}

/* NULL if there is none. Unlike strtod(), it knows no locale, and is quick. */
static inline const char *after_number(const char *text, double *number)
{
    static const double powers[] = {1,   1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,
                                    1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17};
    const int64_t full = INT64_MAX / 100;
    const char *at = text + (*text == '-' || *text == '+');
    if (!is_digit(*at) && !(*at == '.' && is_digit(at[1])))
        return NULL;
    int64_t digits = 0, exponent = 0;
    for (; is_digit(*at); at++) {
        exponent += digits >= full;
        digits = digits < full ? 10 * digits + (*at - '0') : digits;
    }
    if (*at == '.')
        for (at++; is_digit(*at); at++) {
            exponent -= digits < full;
            digits = digits < full ? 10 * digits + (*at - '0') : digits;
        }
    at = after_exponent(at, &exponent);
    double size = (double)digits;
    if (exponent < 0 && -exponent < (int64_t)COUNT_OF(powers))
        size /= powers[-exponent];
    else if (exponent != 0)
        size = clamp(size * pow(10, (double)exponent), 0, NUMBER_MAX);
    *number = *text == '-' ? -size : size;
    return at;
}

static bool take_up_to(const char **text, const char *end)
{
    if (end == NULL)
        return false;
    *text = svg_after_space(end);
    svg_take_sign(text, ',');
    return true;
}

bool svg_take_number(const char **text, double *number)
{
    return take_up_to(text, after_number(*text, number));
}

bool svg_take_share(const char **text, double whole, double *number)
{
    const char *end = after_number(*text, number);
    if (end != NULL && svg_take_sign(&end, '%'))
        *number = *number * whole / 100;
    return take_up_to(text, end);
}

bool svg_take_angle(const char **text, double *angle_deg)
{
    const char *end = after_number(*text, angle_deg);
    if (end != NULL && !svg_take_word(&end, "deg"))
        *angle_deg *= svg_take_word(&end, "rad")    ? 1 / RADIANS_PER_DEGREE
                      : svg_take_word(&end, "grad") ? 0.9
                      : svg_take_word(&end, "turn") ? 360
                                                    : 1;
    return take_up_to(text, end);
}

bool svg_take_length(const char **text, struct svg_length *length)
{
    static const struct {
        char name[4];
        struct svg_length size;
    } units[] = {
        {"px", {1, SVG_UNIT_PX}},
        {"mm", {SVG_PX_PER_INCH / 25.4, SVG_UNIT_PX}},
        {"cm", {SVG_PX_PER_INCH / 2.54, SVG_UNIT_PX}},
        {"q", {SVG_PX_PER_INCH / 101.6, SVG_UNIT_PX}},
        {"in", {SVG_PX_PER_INCH, SVG_UNIT_PX}},
        {"pt", {SVG_PX_PER_INCH / 72, SVG_UNIT_PX}},
        {"pc", {SVG_PX_PER_INCH / 6, SVG_UNIT_PX}},
        {"%", {1, SVG_UNIT_PERCENT}},
        {"em", {1, SVG_UNIT_EM}},
        {"ex", {0.5, SVG_UNIT_EM}},
        {"rem", {1, SVG_UNIT_ROOT_EM}},
    };
    double number;
    const char *end = after_number(*text, &number);
    if (end == NULL)
        return false;
    *length = (struct svg_length){number, SVG_UNIT_PX};
    for (size_t i = 0; *end != '\0' && i < COUNT_OF(units); i++)
        if (svg_take_word(&end, units[i].name)) {
            *length = (struct svg_length){number * units[i].size.number, units[i].size.unit};
            break;
        }
    return take_up_to(text, end);
}

enum step {
    STEP_MATRIX,
    STEP_TRANSLATE,
    STEP_TRANSLATE_X,
    STEP_TRANSLATE_Y,
    STEP_SCALE,
    STEP_SCALE_X,
    STEP_SCALE_Y,
    STEP_ROTATE,
    STEP_SKEW_X,
    STEP_SKEW_Y,
    STEP_COUNT
};

enum { ARGUMENTS_MAX = 6 };

static struct transform transform_of(enum step step, const double *given, size_t count)
{
    switch (step) {
    case STEP_MATRIX:
        return (struct transform){given[0], given[2], given[1], given[3], given[4], given[5]};
    case STEP_TRANSLATE:
    case STEP_TRANSLATE_X:
        return transform_translation(given[0], given[1]);
    case STEP_TRANSLATE_Y:
        return transform_translation(0, given[0]);
    case STEP_SCALE:
        return transform_scaling(given[0], given[count - 1]);
    case STEP_SCALE_X:
        return transform_scaling(given[0], 1);
    case STEP_SCALE_Y:
        return transform_scaling(1, given[0]);
    case STEP_ROTATE:
        return transform_then(transform_then(transform_translation(-given[1], -given[2]),
                                             transform_rotation(given[0])),
                              transform_translation(given[1], given[2]));
    case STEP_SKEW_X:
        return (struct transform){1, tan(given[0] * RADIANS_PER_DEGREE), 0, 1, 0, 0};
    default:
        return (struct transform){1, 0, tan(given[0] * RADIANS_PER_DEGREE), 1, 0, 0};
    }
}

static bool take_step(const char **text, struct transform *transform)
{
    static const struct {
        char name[12];
        uint8_t least_count, most_count;
    } steps[STEP_COUNT] = {{"matrix", 6, 6},     {"translate", 1, 2}, {"translatex", 1, 1},
                           {"translatey", 1, 1}, {"scale", 1, 2},     {"scalex", 1, 1},
                           {"scaley", 1, 1},     {"rotate", 1, 3},    {"skewx", 1, 1},
                           {"skewy", 1, 1}};
    size_t step = 0, count = 0;
    while (step < STEP_COUNT && !svg_take_word(text, steps[step].name))
        step++;
    if (step == STEP_COUNT || !svg_take_sign(text, '('))
        return false;
    double given[ARGUMENTS_MAX] = {0};
    for (; count < ARGUMENTS_MAX && **text != ')'; count++) {
        struct svg_length length = {0};
        const bool is_angle = step >= STEP_ROTATE && count == 0;
        if (!(is_angle ? svg_take_angle(text, &length.number) : svg_take_length(text, &length)) ||
            length.unit != SVG_UNIT_PX)
            return false;
        given[count] = length.number;
    }
    if (!svg_take_sign(text, ')') || count == 0 ||
        (count != steps[step].least_count && count != steps[step].most_count))
        return false;
    svg_take_sign(text, ',');
    *transform = transform_then(transform_of((enum step)step, given, count), *transform);
    return true;
}

bool svg_parse_transform(const char *text, struct transform *transform)
{
    struct transform whole = TRANSFORM_IDENTITY;
    svg_take_word(&text, "none");
    while (*text != '\0')
        if (!take_step(&text, &whole))
            return false;
    *transform = whole;
    return true;
}

static double alignment(const char *aspect, const char *least, const char *most)
{
    return strstr(aspect, least) != NULL ? 0 : strstr(aspect, most) != NULL ? 1 : 0.5;
}

struct transform svg_fit(struct box view, struct box port, const char *aspect)
{
    aspect = aspect != NULL ? aspect : "";
    struct point scale = {box_width(port) / box_width(view), box_height(port) / box_height(view)};
    if (strstr(aspect, "none") == NULL)
        scale.x = scale.y =
            strstr(aspect, "slice") != NULL ? greater(scale.x, scale.y) : lesser(scale.x, scale.y);
    const struct point shift = {
        alignment(aspect, "xMin", "xMax") * (box_width(port) - box_width(view) * scale.x),
        alignment(aspect, "YMin", "YMax") * (box_height(port) - box_height(view) * scale.y)};
    return (struct transform){.xx = scale.x,
                              .yy = scale.y,
                              .dx = port.min.x + shift.x - view.min.x * scale.x,
                              .dy = port.min.y + shift.y - view.min.y * scale.y};
}
