#include "filter/cli/listen/answers.h"

#include <stdio.h>
#include <string.h>

enum {
    STATUS_PEN_DOWN = 1,
    STATUS_NEW_CORNERS = 2,
    STATUS_INITIALIZED = 8,
    STATUS_READY = 16,
    STATUS_ERROR = 32
};

static void spell_corners(char answer[ANSWER_BYTES], struct point first, struct point second)
{
    snprintf(answer, ANSWER_BYTES, "%ld,%ld,%ld,%ld", lround(first.x), lround(first.y),
             lround(second.x), lround(second.y));
}

/* A plotter counts in 16 bits, with four decimals. */
static double as_commanded(double value)
{
    return round(clamp(value, INT16_MIN, INT16_MAX) * 1e4) / 1e4 + 0.0;
}

static struct point within(struct box box, struct point point)
{
    return (struct point){clamp(point.x, box.min.x, box.max.x),
                          clamp(point.y, box.min.y, box.max.y)};
}

static int take_status(struct responder *responder, const struct live *live)
{
    const int status = (live_state(live).is_pen_down ? STATUS_PEN_DOWN : 0) |
                       (responder->has_new_corners ? STATUS_NEW_CORNERS : 0) |
                       (responder->has_told_status ? 0 : STATUS_INITIALIZED) | STATUS_READY |
                       (live_error(live) != 0 ? STATUS_ERROR : 0);
    responder->has_told_status = true;
    return status;
}

static bool answer_question(struct responder *responder, struct live *live, char letter,
                            char answer[ANSWER_BYTES])
{
    const struct live_state state = live_state(live);
    struct box limits = responder->paper.limits;
    if (state.is_turned)
        limits = (struct box){{limits.min.y, limits.min.x}, {limits.max.y, limits.max.x}};
    const struct point pen = within(limits, state.pen);
    switch (letter) {
    case 'A':
    case 'D': /* no one is there to move the pen to a point */
        snprintf(answer, ANSWER_BYTES, "%ld,%ld,%d", lround(pen.x), lround(pen.y),
                 state.is_pen_down);
        return true;
    case 'C':
        snprintf(answer, ANSWER_BYTES, "%.9g,%.9g,%d", as_commanded(state.pen_in_user_units.x),
                 as_commanded(state.pen_in_user_units.y), state.is_pen_down);
        return true;
    case 'E':
        snprintf(answer, ANSWER_BYTES, "%d", live_error(live));
        live_clear_error(live);
        return true;
    case 'F':
        snprintf(answer, ANSWER_BYTES, "40,40");
        return true;
    case 'H':
        spell_corners(answer, limits.min, limits.max);
        return true;
    case 'I':
        snprintf(answer, ANSWER_BYTES, "%s", responder->model->identity);
        return true;
    case 'O':
        snprintf(answer, ANSWER_BYTES, "%s", responder->model->options);
        return true;
    case 'P':
        spell_corners(answer, state.p1, state.p2);
        responder->has_new_corners = false;
        return true;
    case 'S':
        snprintf(answer, ANSWER_BYTES, "%d", take_status(responder, live));
        return true;
    case 'W':
        spell_corners(answer, within(limits, state.window.min), within(limits, state.window.max));
        return true;
    default:
        return false;
    }
}

static void select_paper(struct responder *responder, struct live *live)
{
    const struct model *model = responder->model;
    const enum named_paper named = live_state(live).named_paper;
    const struct loaded_paper *paper =
        named == NAMED_PAPER_A3 ? &model->large_paper : &model->small_paper;
    if (!model->obeys_ps || named == NAMED_PAPER_NONE ||
        box_width(paper->limits) == box_width(responder->paper.limits))
        return;
    responder->paper = *paper;
    live_load_paper(live, paper->corners);
}

bool responder_follow(struct responder *responder, struct live *live, const char *mnemonic,
                      char answer[ANSWER_BYTES])
{
    if (strcmp(mnemonic, "IN") == 0) {
        responder->has_told_status = responder->has_new_corners = false;
        live_clear_error(live);
    }
    if (strcmp(mnemonic, "PS") == 0)
        select_paper(responder, live);
    responder->has_new_corners |= strcmp(mnemonic, "IP") == 0;
    return mnemonic[0] == 'O' && answer_question(responder, live, mnemonic[1], answer);
}
