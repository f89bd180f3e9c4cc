#include "filter/cli/listen/model.h"

#include <stdio.h>
#include <string.h>

#include "raster/job/options.h"
#include "raster/pen/device.h"

enum { USUAL_BUFFER_BYTES = 1024 };

/* The second flag is for selecting pens, the fifth for arcs, the sixth for polygons, and the last
 * for memory that can be shared out. */
#define PENS "0,1,0,0,0,0,0,0"
#define PENS_AND_ARCS "0,1,0,0,1,0,0,0"
#define ALL_OPTIONS "0,1,0,0,1,1,0,1"

/* By the title of the profile. A paper without corners has them `inset_plu` inside its limits. */
static const struct answers {
    const char *title, *identity, *options;
    double inset_plu;
    struct {
        const char *paper;
        struct box corners;
    } papers[4];
} table[] = {
    /* clang-format off */
    {"HP 7470A", "7470A", PENS_AND_ARCS, 0,
     {{"A4", {{250, 279}, {10250, 7479}}}, {"Letter", {{250, 279}, {10250, 7479}}}}},
    {"HP 7440A ColorPro", "7440A", PENS, 0,
     {{"A4", {{250, 279}, {10250, 7479}}}, {"Letter", {{250, 279}, {10250, 7479}}}}},
    {"HP 7475A", "7475A", PENS_AND_ARCS, 0,
     {{"A4", {{603, 521}, {10603, 7721}}}, {"Letter", {{250, 596}, {10250, 7796}}},
      {"A3", {{170, 602}, {15370, 10602}}}, {"Tabloid", {{522, 259}, {15722, 10259}}}}},
    {"HP 7550A", "7550A", ALL_OPTIONS, 0,
     {{"A4", {{430, 200}, {10430, 7400}}}, {"Letter", {{80, 320}, {10080, 7520}}},
      {"A3", {{380, 430}, {15580, 10430}}}, {"Tabloid", {{620, 80}, {15820, 10080}}}}},
    {"HP 7585", "7585B", PENS_AND_ARCS, .inset_plu = 600},
    {"HP DraftMaster", "7595A", ALL_OPTIONS, .inset_plu = 600},
    {"Roland DXY", "DXY-1300", PENS_AND_ARCS, .inset_plu = 0},
    /* clang-format on */
};

static struct answers answers_of(const struct profile *profile)
{
    for (size_t i = 0; i < COUNT_OF(table); i++)
        if (strcmp(table[i].title, profile->title) == 0)
            return table[i];
    return (struct answers){profile->title, profile->title, .options = PENS_AND_ARCS};
}

/* `size` is NULL for the model's own choice. */
static bool load_paper(const struct profile *profile, const struct paper *size,
                       struct loaded_paper *paper, struct failure *failure)
{
    struct options options = options_default();
    if (size != NULL)
        options.layout.page = (struct page_choice){.kind = PAGE_PAPER, .paper = *size};
    struct device device;
    if (!device_set_up(&device, profile, &options.plotter, &options.layout, failure))
        return false;
    const struct answers answers = answers_of(profile);
    const char *name = size != NULL ? size->name : profile->papers[0].size.name;
    *paper = (struct loaded_paper){device.limits, box_grown(device.limits, -answers.inset_plu)};
    for (size_t i = 0; name != NULL && i < COUNT_OF(answers.papers); i++)
        if (answers.papers[i].paper != NULL && strcmp(answers.papers[i].paper, name) == 0)
            paper->corners = answers.papers[i].corners;
    return true;
}

/* The one that an instruction selects. */
static bool load_selected(const struct profile *profile, const char *instruction,
                          struct loaded_paper *paper)
{
    for (size_t i = 0; i < profile->paper_count; i++)
        if (strncmp(profile->papers[i].select, instruction, strlen(instruction)) == 0)
            return load_paper(profile, &profile->papers[i].size, paper, &(struct failure){0});
    return false;
}

bool model_load(struct model *model, const char *name, const struct page_choice *page,
                struct failure *failure)
{
    struct profile profile;
    if (!profile_load(name, &profile, failure))
        return false;
    const struct answers answers = answers_of(&profile);
    *model = (struct model){.options = answers.options,
                            .buffer_bytes = profile.buffer_bytes > 0 ? profile.buffer_bytes
                                                                     : USUAL_BUFFER_BYTES};
    snprintf(model->title, sizeof model->title, "%s", profile.title);
    snprintf(model->identity, sizeof model->identity, "%s", answers.identity);
    model->obeys_ps = load_selected(&profile, "PS4", &model->small_paper) &&
                      load_selected(&profile, "PS0", &model->large_paper);
    if (page->kind != PAGE_PAPER ||
        !load_paper(&profile, &page->paper, &model->paper, &(struct failure){0}))
        return load_paper(&profile, NULL, &model->paper, failure);
    const double width = box_width(model->paper.limits);
    const bool is_large = fabs(width - box_width(model->large_paper.limits)) <
                          fabs(width - box_width(model->small_paper.limits));
    *(is_large ? &model->large_paper : &model->small_paper) = model->paper;
    return true;
}
