/* The table of RTL commands. docs/rtl.md describes each. */
#include "raster/read/rtl/rtl.h"

#include <stdlib.h>
#include <string.h>

#include "raster/read/rtl/state.h"
#include "raster/read/rtl/transfer.h"

/* What a command does while raster mode is on. */
enum in_raster { OBEYED, IGNORED, ENDS_IT };

/* The commonest come first. */
static const struct command {
    char name[4];
    enum in_raster in_raster;
    rtl_handler *handler;
} commands[] = {
    {"*bW", OBEYED, transfer_data},
    {"*bV", OBEYED, transfer_data},
    {"*bM", OBEYED, transfer_set_method},
    {"*bY", OBEYED, transfer_skip_rows},
    {"*bL", OBEYED, raster_set_line_path},
    {"*rA", IGNORED, raster_start},
    {"*rB", OBEYED, raster_end},
    {"*rC", OBEYED, raster_end},
    {"*rS", IGNORED, raster_set_source_size},
    {"*rT", IGNORED, raster_set_source_size},
    {"*rF", IGNORED, raster_set_presentation},
    {"*tR", IGNORED, raster_set_resolution},
    {"*tH", IGNORED, raster_set_destination_size},
    {"*tV", IGNORED, raster_set_destination_size},
    {"*vA", IGNORED, color_set_component},
    {"*vB", IGNORED, color_set_component},
    {"*vC", IGNORED, color_set_component},
    {"*vI", IGNORED, color_assign},
    {"*vW", IGNORED, color_configure},
    {"*rU", IGNORED, color_set_simple},
    {"*pP", IGNORED, color_push_or_pop},
    {"*vS", IGNORED, texture_set_foreground},
    {"*vN", ENDS_IT, texture_set_transparency},
    {"*vO", ENDS_IT, texture_set_transparency},
    {"*lO", ENDS_IT, texture_set_rop},
    {"*vT", ENDS_IT, texture_select},
    {"*pR", ENDS_IT, texture_set_origin},
    {"*cA", OBEYED, texture_set_rule_size},
    {"*cB", OBEYED, texture_set_rule_size},
    {"*cH", OBEYED, texture_set_rule_size},
    {"*cV", OBEYED, texture_set_rule_size},
    {"*cP", ENDS_IT, texture_fill_rule},
    {"*cG", OBEYED, patterns_name},
    {"*cW", OBEYED, patterns_download},
    {"*cQ", OBEYED, patterns_control},
};

struct rtl *rtl_create(struct failure *failure)
{
    struct rtl *rtl = allocate(1, sizeof *rtl, failure);
    if (rtl != NULL)
        colors_reset(&rtl->colors);
    return rtl;
}

void rtl_free(struct rtl *rtl)
{
    if (rtl == NULL)
        return;
    free(rtl->mode.memory);
    colors_free(&rtl->colors);
    patterns_free(&rtl->patterns);
    plane_log_free(&rtl->plane_log);
    strips_free(&rtl->strips);
    buffer_free(&rtl->code);
    free(rtl);
}

void rtl_reset(struct plotter *plotter)
{
    struct rtl *rtl = plotter->rtl;
    rtl->settings = (struct raster_settings){0};
    rtl->texture = (struct texture){0};
    colors_reset(&rtl->colors);
    patterns_reset(&rtl->patterns);
}

void rtl_begin_page(struct plotter *plotter)
{
    plotter->rtl->strips.page_pixels = 0;
    patterns_begin_page(&plotter->rtl->patterns);
}

static const struct command *find_command(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        if (memcmp(name, commands[i].name, sizeof commands[i].name) == 0)
            return &commands[i];
    return NULL;
}

bool rtl_command(struct plotter *plotter, const struct escape *escape, struct failure *failure)
{
    if (plotter->prescan.laser == LASER_EPILOG && escape_is(escape, "*bA"))
        return transfer_set_laser_row(plotter, escape, failure);
    const struct command *command = find_command(escape->name);
    if (command == NULL) {
        if (strncmp(escape->name, "*b", 2) == 0 || strcmp(escape->name, "*gW") == 0)
            plotter_warn(plotter, "ignored ESC%.2s#%c, which is not RTL; images may be wrong",
                         escape->name, escape->name[2]);
        return true;
    }
    if (plotter->rtl->mode.is_on && command->in_raster == IGNORED)
        return true;
    return (command->in_raster != ENDS_IT || raster_leave(plotter, failure)) &&
           command->handler(plotter, escape, failure);
}

bool rtl_interrupt_raster(struct plotter *plotter, struct failure *failure)
{
    return raster_leave(plotter, failure);
}

bool rtl_end_raster(struct plotter *plotter, struct failure *failure)
{
    return raster_leave(plotter, failure) && strips_flush(plotter, &plotter->rtl->strips, failure);
}
