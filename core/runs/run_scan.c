#include "core/runs/run_scan.h"

#include <string.h>

void run_scan_start(struct run_scan *scan, const struct run_list *list)
{
    const int32_t row_count = list->rows.bottom - list->rows.top;
    uint32_t stop_count = 0, visit_count = 0;
    for (int32_t row = 0, shape_count = 0; row < row_count; row++) {
        const uint32_t changes = (list->first_changes[row] != 0) | (row == 0);
        shape_count += list->growths[row];
        visit_count += (uint32_t)shape_count & -changes;
        scan->stops[stop_count] = (uint16_t)row;
        stop_count += changes;
    }
    scan->stops[stop_count] = (uint16_t)row_count;
    scan->list = list;
    scan->stop_count = stop_count;
    scan->visit_count = visit_count;
    scan->move_count = scan->next_stop = scan->active_count = 0;
    scan->active[0].run.left = INT32_MIN;
    scan->active[1].run.left = INT32_MAX;
    memset(scan->places, 0, list->shape_count * sizeof *scan->places);
}

static inline void put_active(struct run_scan *scan, uint32_t place, struct active_shape shape)
{
    scan->active[place] = shape;
    scan->places[shape.shape] = (uint16_t)place;
}

/* Moves a shape from a place to where its left end belongs. Shapes seldom pass each other. */
static inline uint32_t move_into_order(struct run_scan *scan, uint32_t from,
                                       struct active_shape shape)
{
    uint32_t place = from;
    for (; scan->active[place - 1].run.left > shape.run.left; place--)
        put_active(scan, place, scan->active[place - 1]);
    for (; scan->active[place + 1].run.left < shape.run.left; place++)
        put_active(scan, place, scan->active[place + 1]);
    put_active(scan, place, shape);
    return place > from ? place - from : from - place;
}

static void remove_active(struct run_scan *scan, uint32_t place)
{
    scan->places[scan->active[place].shape] = 0;
    scan->move_count += scan->active_count - place;
    for (; place < scan->active_count; place++)
        put_active(scan, place, scan->active[place + 1]);
    scan->active[scan->active_count--].run.left = INT32_MAX;
}

static void apply_changes(struct run_scan *scan, uint32_t row)
{
    const struct run_list *list = scan->list;
    for (uint32_t number = list->first_changes[row]; number != 0;) {
        const struct run_change change = list->changes[number];
        uint32_t place = scan->places[change.shape];
        number = change.next;
        if (change.run.left == change.run.right) {
            remove_active(scan, place);
            continue;
        }
        if (place == 0) {
            place = ++scan->active_count;
            scan->active[place + 1].run.left = INT32_MAX;
        }
        scan->move_count += move_into_order(
            scan, place, (struct active_shape){change.run, change.shape, list->inks[change.shape]});
    }
}

/*
 * Joins shapes that touch, with no branch to predict. With `checks_inks` it gives up, and returns
 * NULL, where that is not enough.
 */
static inline struct ink_run *join_shapes(struct run_scan *scan, bool checks_inks)
{
    struct ink_run *out = scan->runs;
    int32_t left = 0, right = INT32_MIN;
    uint32_t ink = 0, clashes = 0;
    const struct active_shape *const end = scan->active + 1 + scan->active_count;
    for (const struct active_shape *active = scan->active + 1; active < end; active++) {
        const uint32_t is_apart = active->run.left > right;
        if (checks_inks)
            clashes |= (~is_apart & (active->ink != ink)) | (active->ink == 0);
        ink = active->ink;
        out += is_apart;
        left ^= (left ^ active->run.left) & -(int32_t)is_apart;
        right = max32(right, active->run.right);
        *out = (struct ink_run){left, right, ink};
    }
    return clashes != 0 ? NULL : out;
}

/* Keeps those of the covering shapes that reach past x, and gives the one painted last. */
static const struct active_shape *top_shape(struct run_scan *scan, uint32_t *count, int32_t x)
{
    const struct active_shape *top = NULL;
    uint32_t kept = 0;
    for (uint32_t i = 0; i < *count; i++) {
        const struct active_shape *active = &scan->active[scan->covering[i]];
        if (active->run.right <= x)
            continue;
        scan->covering[kept++] = scan->covering[i];
        top = top == NULL || active->shape > top->shape ? active : top;
    }
    scan->move_count += 1 + *count;
    *count = kept;
    return top;
}

/* Where inks overlap, the last one painted shows. It can change only where a shape begins or ends.
 */
static struct ink_run *layer_shapes(struct run_scan *scan)
{
    struct ink_run *out = scan->runs;
    out->ink = 0;
    uint32_t next = 1, count = 0;
    for (int32_t x = scan->active[next].run.left; x != INT32_MAX;) {
        while (scan->active[next].run.left == x)
            scan->covering[count++] = (uint16_t)next++;
        const struct active_shape *top = top_shape(scan, &count, x);
        const int32_t end = min32(scan->active[next].run.left, top ? top->run.right : INT32_MAX);
        if (top != NULL && top->ink != 0) {
            if (out->ink != top->ink || out->right != x)
                *++out = (struct ink_run){x, end, top->ink};
            out->right = end;
        }
        x = end;
    }
    return out;
}

bool run_scan_next(struct run_scan *scan, struct run_row *row)
{
    if (scan->next_stop == scan->stop_count)
        return false;
    const uint32_t top = scan->stops[scan->next_stop++];
    apply_changes(scan, top);
    const struct ink_run *last =
        scan->list->has_one_ink ? join_shapes(scan, false) : join_shapes(scan, true);
    if (last == NULL)
        last = layer_shapes(scan);
    *row = (struct run_row){scan->runs + 1, (size_t)(last - scan->runs), top,
                            scan->stops[scan->next_stop] - top};
    return true;
}

size_t run_row_changes(const struct run_row *from, const struct run_row *to,
                       struct ink_run *changes)
{
    static const struct ink_run beyond = {INT32_MAX, INT32_MAX, 0};
    const struct ink_run *a = from->runs, *const a_end = a + from->run_count;
    const struct ink_run *b = to->runs, *const b_end = b + to->run_count;
    struct ink_run *out = changes;
    for (int32_t x = 0;;) {
        while (a < a_end && b < b_end && memcmp(a, b, sizeof *a) == 0)
            a++, b++;
        if (a == a_end && b == b_end)
            return (size_t)(out - changes);
        /* Up to where the first of the two ends: one may begin before the other. */
        const struct ink_run old = a < a_end ? *a : beyond, new = b < b_end ? *b : beyond;
        const int32_t old_left = max32(old.left, x), new_left = max32(new.left, x);
        x = min32(old.right, new.right);
        const int32_t both = min32(max32(old_left, new_left), x);
        *out = (struct ink_run){min32(old_left, new_left), both, new_left < old_left ? new.ink : 0};
        out += out->left < both;
        *out = (struct ink_run){both, x, new.ink};
        out += (both < x) & (old.ink != new.ink);
        a += old.right == x;
        b += new.right == x;
    }
}
