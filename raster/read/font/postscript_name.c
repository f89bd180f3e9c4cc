#include "raster/read/font/postscript_name.h"

#include <string.h>
#include <strings.h>

#include "raster/base/array.h"

/* A word comes before those that it starts with. */
static const struct word {
    const char *text;
    int weight, width_percent; /* or 0 */
    bool is_italic;
} words[] = {{"Thin", .weight = 100},
             {"ExtraLight", .weight = 200},
             {"UltraLight", .weight = 200},
             {"Light", .weight = 300},
             {"Regular", .weight = 400},
             {"Roman", .weight = 400},
             {"Book", .weight = 400},
             {"Medium", .weight = 500},
             {"SemiBold", .weight = 600},
             {"DemiBold", .weight = 600},
             {"Demi", .weight = 600},
             {"Bold", .weight = 700},
             {"ExtraBold", .weight = 800},
             {"UltraBold", .weight = 800},
             {"Heavy", .weight = 900},
             {"Black", .weight = 900},
             {"Italic", .is_italic = true},
             {"It", .is_italic = true},
             {"Oblique", .is_italic = true},
             {"Condensed", .width_percent = 75},
             {"Cond", .width_percent = 75},
             {"Narrow", .width_percent = 75},
             {.text = "MT"}};

static bool read_style(const char *text, struct named_font *font)
{
    while (*text != '\0') {
        size_t i = 0;
        while (i < COUNT_OF(words) && strncasecmp(text, words[i].text, strlen(words[i].text)) != 0)
            i++;
        if (i == COUNT_OF(words))
            return false;
        const struct word *word = &words[i];
        font->weight = word->weight > 0 ? word->weight : font->weight;
        font->width_percent = word->width_percent > 0 ? word->width_percent : font->width_percent;
        font->is_italic |= word->is_italic;
        text += strlen(word->text);
        text += *text == '-';
    }
    return true;
}

static void drop_ending(struct named_font *font, const char *ending)
{
    const size_t size = strlen(ending);
    if (font->family_bytes > size &&
        memcmp(font->family + font->family_bytes - size, ending, size) == 0)
        font->family_bytes -= size;
}

bool postscript_name_read(const char *name, struct named_font *font)
{
    const size_t size = strcspn(name, "-");
    *font = (struct named_font){name, size, WEIGHT_REGULAR, WIDTH_NORMAL_PERCENT, false};
    drop_ending(font, "MT");
    drop_ending(font, "PS");
    return size > 0 && strchr(name, ' ') == NULL &&
           read_style(name + size + (name[size] == '-'), font);
}
