/*
 * Each sign also occurs within one screen: firmware writes its trace otherwise than its graticule,
 * gives it a scale of its own, puts the pen away, waits for a sweep, and runs off the paper. Only
 * certain signs together tell of another screen.
 */
#include "filter/cli/listen/seams.h"

enum { TRIAL_MOVES = 8, TRIAL_MARKS = 256, OFF_PAPER_MARKS_MIN = 4 };

/* A seam is sure if it has all the signs on the left of a row, and any of those on the right. */
static const struct {
    sign_set all, any;
} proofs[] = {
    {SIGN_NEW_SCALE, SIGN_IN},
    {SIGN_NEW_SCALE | SIGN_DF, SIGN_PARKED | SIGN_QUESTION | SIGN_SPELLING},
    {SIGN_NEW_SCALE | SIGN_OVER, SIGN_DF | SIGN_IP | SIGN_QUESTION | SIGN_FRAME},
    {SIGN_CASE, ANY_STOP | SIGN_FRAME},
    {SIGN_OFF_PAPER, SIGN_OVER | SIGN_FRAME},
    {SIGN_FRAME | SIGN_SPELLING, ANY_STOP},
    {SIGN_NEW_SCALE | SIGN_QUESTION, SIGN_GAP | SIGN_FRAME},
    {SIGN_FRAME | SIGN_NEW_SCALE | SIGN_SPELLING, SIGN_IP},
    {SIGN_GRATICULE, ANY_STOP | SIGN_SPELLING | SIGN_OFF_PAPER},
    {SIGN_GRATICULE | SIGN_NEW_SCALE, SIGN_DF | SIGN_IP | SIGN_QUESTION},
};

static bool is_proof(sign_set signs)
{
    for (size_t i = 0; signs != 0 && i < COUNT_OF(proofs); i++)
        if ((signs & proofs[i].all) == proofs[i].all && (signs & proofs[i].any) != 0)
            return true;
    return false;
}

/*
 * A set-up in the middle of the first screen also has the second's graticule after it.
 * A silence shows the place best.
 */
static int rank_of(sign_set signs)
{
    const int is_silent = (signs & (SIGN_GAP | SIGN_PAUSE)) != 0;
    return (__builtin_popcount(signs & ~(sign_set)ANY_SET_UP) + is_silent) << 8 |
           __builtin_popcount(signs);
}

static bool is_less_likely(const struct screen_seam *a, const struct screen_seam *b)
{
    const int first = rank_of(a->signs), second = rank_of(b->signs);
    return first != second ? first < second : a->start < b->start;
}

/* One that is still on trial has yet to show its signs. */
static bool gives_way_before(const struct screen_seam *a, const struct screen_seam *b)
{
    const bool is_tried = a->start == 0 || a->mark_count >= TRIAL_MOVES;
    return is_tried != (b->start == 0 || b->mark_count >= TRIAL_MOVES) ? is_tried
                                                                       : is_less_likely(a, b);
}

/* Within one screen an instrument may wait for a sweep, but it holds on to its pen meanwhile. */
static bool is_break(sign_set signs)
{
    return (signs & SIGN_PAUSE) != 0 || ((signs & SIGN_GAP) != 0 && (signs & SIGN_OVER) != 0);
}

void seams_add(struct seams *seams, size_t start, sign_set signs, move_styles earlier_styles)
{
    struct screen_seam *place = seams->list;
    for (struct screen_seam *each = seams->list; each < seams->list + SEAMS_MAX; each++)
        place = gives_way_before(each, place) ? each : place;
    *place = (struct screen_seam){start,          signs,
                                  earlier_styles, !seams->has_left_paper,
                                  seams->frame,   .graticule = seams->graticule};
    /* So that the same lines count again. */
    if (is_break(signs) && box_width(seams->graticule) > 0)
        seams->finder = (struct graticule_finder){0};
}

void seams_follow_move(struct seams *seams, move_styles style)
{
    for (struct screen_seam *each = seams->list; each < seams->list + SEAMS_MAX; each++) {
        if (!styles_differ(style, each->earlier_styles))
            each->earlier_styles = 0;
        else if (++each->move_count == TRIAL_MOVES)
            each->signs |= SIGN_SPELLING |
                           (styles_differ_in_case(style, each->earlier_styles) ? SIGN_CASE : 0);
    }
}

void seams_note_other_terminator(struct seams *seams)
{
    for (struct screen_seam *each = seams->list; each < seams->list + SEAMS_MAX; each++)
        each->signs |= each->earlier_styles != 0 ? SIGN_SPELLING | SIGN_CASE : 0;
}

static bool is_after(const struct ruled_box *ruled, const struct screen_seam *seam)
{
    return ruled->is_there && seam->start > 0 && ruled->start >= seam->start;
}

static void keep_larger(struct box *kept, const struct ruled_box *ruled)
{
    if (ruled->is_there &&
        box_width(ruled->box) * box_height(ruled->box) > box_width(*kept) * box_height(*kept))
        *kept = ruled->box;
}

static void follow_lines(struct seams *seams, const struct live_step *step, bool is_off_paper)
{
    const struct ruled_box *frame = &seams->finder.frame, *graticule = &seams->finder.graticule;
    graticule_follow_step(&seams->finder, step);
    for (struct screen_seam *each = seams->list; each < seams->list + SEAMS_MAX; each++) {
        if (is_after(frame, each) && (frames_clash(each->frame, frame->box) ||
                                      (is_off_paper && (each->signs & SIGN_OFF_PAPER) != 0)))
            each->signs |= SIGN_FRAME;
        if (!is_after(graticule, each))
            continue;
        if (box_width(each->graticule) > 0 &&
            (graticules_clash(each->graticule, graticule->box) ||
             (is_break(each->signs) && lie_in_one_place(each->graticule, graticule->box))))
            each->signs |= SIGN_GRATICULE;
        if (dwarfs(each->frame, graticule->box))
            each->signs |= SIGN_FRAME;
    }
    keep_larger(&seams->frame, frame);
    keep_larger(&seams->graticule, graticule);
}

/* An instrument that sends no SC takes the plotter to be in its own units. */
void seams_follow_mark(struct seams *seams, const struct live_step *step,
                       const struct live_state *state, bool has_own_scale)
{
    const bool is_off_paper = state->is_off_paper && !state->has_window;
    for (struct screen_seam *each = seams->list; each < seams->list + SEAMS_MAX; each++) {
        each->keeps_units &= ++each->mark_count <= TRIAL_MARKS && !has_own_scale;
        each->off_paper_count += is_off_paper;
        if (each->keeps_units && each->mark_count == 1 && is_off_paper)
            each->signs |= SIGN_FIRST_OFF_PAPER;
        if (each->keeps_units && each->off_paper_count >= OFF_PAPER_MARKS_MIN &&
            2 * each->off_paper_count > each->mark_count)
            each->signs |= SIGN_OFF_PAPER;
    }
    seams->has_left_paper |= state->is_off_paper;
    follow_lines(seams, step, is_off_paper);
}

/* A second frame shows that another screen has begun, but not at which of the seams before it. */
const struct screen_seam *seams_find_sure(const struct seams *seams)
{
    const struct screen_seam *const end = seams->list + SEAMS_MAX, *likeliest = NULL;
    sign_set ruled = 0;
    for (const struct screen_seam *each = seams->list; each < end; each++)
        ruled |= is_proof(each->signs) ? each->signs & (SIGN_FRAME | SIGN_GRATICULE) : 0;
    for (const struct screen_seam *each = seams->list; each < end; each++)
        if ((is_proof(each->signs) || (each->signs & ruled) != 0) &&
            (likeliest == NULL || is_less_likely(likeliest, each)))
            likeliest = each;
    return likeliest;
}
