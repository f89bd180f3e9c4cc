#include "filter/pdf_reader/capture.h"

#include <math.h>

#include "filter/pdf_reader/images.h"
#include "filter/pdf_reader/text.h"

/* Patterns that would add more marks to a page become pixels. */
#define REPEATED_MARKS_MAX 300000.0

bool capture_open(struct record_device *self, enum capture_kind kind)
{
    if (capture_goes_deeper(self))
        return false;
    fz_context *context = self->output->context;
    self->capture =
        (struct capture){fz_new_display_list(context, fz_infinite_rect), .kind = kind, .depth = 1};
    self->capture.device = fz_new_list_device(context, self->capture.list);
    return true;
}

bool capture_goes_deeper(struct record_device *self)
{
    self->capture.has_depth = true;
    self->capture.depth += self->capture.device != NULL;
    return self->capture.device != NULL;
}

bool capture_takes_mark(struct record_device *self)
{
    self->capture.mark_count += self->capture.device != NULL;
    return self->capture.device != NULL;
}

void capture_place_mark(struct record_device *self, fz_rect box)
{
    struct capture *capture = &self->capture;
    if (capture->apart_count + 1 != capture->mark_count || capture->apart_count == APART_MARKS_MAX)
        return;
    for (uint32_t i = 0; i < capture->apart_count; i++)
        if (!fz_is_empty_rect(fz_intersect_rect(self->apart_boxes[i], box)))
            return;
    self->apart_boxes[capture->apart_count++] = box;
}

bool capture_is_replayed(struct record_device *self)
{
    const bool is_start = self->is_replay_start;
    self->is_replay_start = false;
    return is_start;
}

struct record_device *capture_all_begin(const struct record_device *self)
{
    struct record_device *lister =
        record_device_new(self->output, self->document, self->page_box, FOR_PIXELS, self->dpi);
    capture_open(lister, CAPTURE_PIXELS);
    return lister;
}

fz_display_list *capture_all_end(struct record_device *lister)
{
    fz_context *context = lister->output->context;
    fz_display_list *list = fz_keep_display_list(context, lister->capture.list);
    fz_close_device(context, lister->capture.device);
    fz_drop_device(context, &lister->device);
    return list;
}

void put_region(struct record_device *self, fz_display_list *list, fz_rect box, bool has_paper)
{
    if (!writes_marks(self)) {
        put_rendering(self->output, list, box, self->dpi, has_paper);
        return;
    }
    put_mark_paint(self, 0, 1);
    put_record(RECORD_REGION, &(struct pdf_box){box.x0, box.y0, box.x1, box.y1},
               sizeof(struct pdf_box));
}

static void replay(struct record_device *self, fz_display_list *list, fz_point shift)
{
    self->is_replay_start = true;
    fz_run_display_list(self->output->context, list, &self->device, fz_translate(shift.x, shift.y),
                        fz_infinite_rect, NULL);
    self->is_replay_start = false;
}

/* False if there would be too many. A pattern of images is no quicker as marks. */
static bool repeat_tile(struct record_device *self, const struct capture *tile, fz_rect visible)
{
    const fz_rect area =
        fz_intersect_rect(tile->area, fz_transform_rect(visible, fz_invert_matrix(tile->to_page)));
    const float left = ceilf((area.x0 - tile->view.x1) / tile->step.x);
    const float top = ceilf((area.y0 - tile->view.y1) / tile->step.y);
    const float columns = floorf((area.x1 - tile->view.x0) / tile->step.x) - left + 1;
    const float rows = floorf((area.y1 - tile->view.y0) / tile->step.y) - top + 1;
    const double count = self->repeated_count + (double)columns * rows * tile->mark_count;
    if (tile->has_image || !(columns >= 0 && rows >= 0 && count <= REPEATED_MARKS_MAX))
        return false;
    self->repeated_count = count;
    fz_context *context = self->output->context;
    fz_path *cell = fz_new_path(context);
    fz_rectto(context, cell, tile->view.x0, tile->view.y0, tile->view.x1, tile->view.y1);
    for (int i = 0; i < (int)(columns * rows); i++) {
        const int row = i / (int)columns, column = i % (int)columns;
        const fz_point shift = fz_transform_vector(
            (fz_point){(left + (float)column) * tile->step.x, (top + (float)row) * tile->step.y},
            tile->to_page);
        fz_clip_path(context, &self->device, cell, false,
                     fz_concat(tile->to_page, fz_translate(shift.x, shift.y)), fz_infinite_rect);
        replay(self, tile->list, shift);
        fz_pop_clip(context, &self->device);
    }
    fz_drop_path(context, cell);
    return true;
}

static bool pass_on_as_marks(struct record_device *self, const struct capture *capture,
                             fz_rect visible)
{
    if (capture->kind == CAPTURE_TILE)
        return repeat_tile(self, capture, visible);
    const bool is_simple =
        capture->kind == CAPTURE_GROUP
            ? capture->mark_count <= capture->marks_that_stay ||
                  (capture->apart_count == capture->mark_count && !capture->has_tile)
            : capture->kind == CAPTURE_IMAGE_MASK && capture->mark_count == 1 &&
                  capture->image_count == 1 && !capture->has_depth;
    if (is_simple)
        replay(self, capture->list, (fz_point){0, 0});
    return is_simple;
}

static fz_rect box_of_list(fz_context *context, fz_display_list *list)
{
    fz_rect box = fz_empty_rect;
    fz_device *measurer = fz_new_bbox_device(context, &box);
    fz_run_display_list(context, list, measurer, fz_identity, fz_infinite_rect, NULL);
    fz_close_device(context, measurer);
    fz_drop_device(context, measurer);
    return box;
}

void capture_close(struct record_device *self)
{
    if (--self->capture.depth > 0)
        return;
    fz_context *context = self->output->context;
    const struct capture capture = self->capture;
    self->capture = (struct capture){0};
    fz_close_device(context, capture.device);
    fz_drop_device(context, capture.device);
    const fz_rect visible =
        fz_intersect_rect(fz_device_current_scissor(context, &self->device), self->page_box);
    if (capture.mark_count > 0 && !fz_is_empty_rect(visible) &&
        !pass_on_as_marks(self, &capture, visible)) {
        /* A tile is measured as one cell. */
        const fz_rect box = capture.has_tile
                                ? visible
                                : fz_intersect_rect(box_of_list(context, capture.list), visible);
        if (capture.has_blend && self->purpose != FOR_STROKES)
            self->blend_box = fz_union_rect(self->blend_box, box);
        else if (!fz_is_empty_rect(box))
            put_region(self, capture.list, box, false);
        if ((capture.kind == CAPTURE_GROUP || capture.kind == CAPTURE_BLEND) &&
            self->purpose == FOR_MARKS)
            text_keep_unseen(self, capture.list);
    }
    fz_drop_display_list(context, capture.list);
}
