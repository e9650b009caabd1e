/* The walk itself: from strip to strip, and one element at a time where that is needed. */
#include "query/evaluation/scan.h"

#include "query/evaluation/lane_loops.h"
#include "query/evaluation/operators.h"
#include "values/number.h"

#include <stdio.h>

/* A strip whose strings take more than this is done one element at a time. */
enum { STRIP_BUDGET = 1 << 20 };

struct walk {
    scan_consumer consume;
    void *context;
    const struct term *first, *end; /* the terms to run */
    size_t next;                    /* a position, or an index into `only` */
    size_t left;
    bool has_gaps;
};

scal_status scan_blame(const struct scan *scan, size_t position, scal_status status) {
    if (status != SCAL_BAD_ARGUMENT && status != SCAL_OUT_OF_RANGE && status != SCAL_READ_ONLY &&
        status != SCAL_TOO_DEEP) {
        return status;
    }
    char cause[256];
    char number[NUMBER_TEXT_SIZE];
    scal_entry entry;
    (void)snprintf(cause, sizeof cause, "%s", scal_error_message());
    const struct view *view = &scan->parts->view;
    TRY(scal_check(view->handle));
    TRY(view_read(view, position, &entry));
    if (entry.key.type == SCAL_VALUE_STRING) {
        scal_string key = entry.key.as.string;
        return FAIL(status, "element \"%.*s\": %s", quoted_length(key), key.bytes, cause);
    }
    if (value_is_number(&entry.key)) {
        return FAIL(status, "element %s: %s", number_text(&entry.key, number).bytes, cause);
    }
    size_t ordinal = 1;
    for (size_t earlier = view_seek(view, 0); earlier < position; ordinal++) {
        earlier = view_seek(view, earlier + 1);
    }
    return FAIL(status, "element %zu, whose key is %s: %s", ordinal, operand_phrase(&entry.key),
                cause);
}

struct positions scan_selected_positions(struct scan *scan) {
    size_t count = scan->selection.count;
    if (count == scan->positions.count) {
        return scan->positions;
    }
    const struct positions all = scan->positions;
    const uint16_t *rows = scan->selection.rows;
    size_t *list = scan->selected_positions;
    for (size_t index = 0; index < count; index++) {
        list[index] = position_at(&all, rows[index]);
    }
    return (struct positions){0, list, count};
}

/* Takes the top of the stack, and keeps the rows for which that is true. */
static void narrow_selection(struct scan *scan) {
    struct selection *selection = &scan->selection;
    bool is_first = selection->rows == scan->all_rows;
    size_t count = lanes_pick(&scan->stack[--scan->top].lanes, selection->count, true,
                              is_first ? scan->passing_rows : scan->picked);
    for (size_t index = 0; !is_first && index < count; index++) {
        scan->passing_rows[index] = selection->rows[scan->picked[index]];
    }
    *selection = (struct selection){scan->passing_rows, count};
}

static scal_status evaluate_strip(struct scan *scan, const struct walk *walk,
                                  struct positions positions) {
    scratch_rewind(&scan->passing);
    scan->passing.budget = positions.count > 1 ? STRIP_BUDGET : SIZE_MAX;
    scan->positions = positions;
    scan->selection = (struct selection){scan->all_rows, positions.count};
    scan->elements.values = NULL;
    scan->are_elements_classified = false;
    scan->wants_care = false;
    scan->top = 0;
    for (const struct term *term = walk->first; term != walk->end && scan->selection.count != 0;
         term = term->next) {
        TRY(term_evaluate(scan, term));
        if (term->is_condition) {
            narrow_selection(scan);
        }
    }
    return SCAL_OK;
}

static scal_status consume_strip(struct scan *scan, const struct walk *walk) {
    scan->passing.budget = SIZE_MAX;
    return scan->selection.count != 0 ? walk->consume(scan, walk->context) : SCAL_OK;
}

static scal_status run_one(struct scan *scan, const struct walk *walk, size_t position) {
    struct positions positions = {position, NULL, 1};
    scal_status status = evaluate_strip(scan, walk, positions);
    if (status != SCAL_OK && scan->wants_care && !scan->refuses_care) {
        TRY(scan_take_care(scan));
        status = evaluate_strip(scan, walk, positions);
    }
    return status == SCAL_OK ? consume_strip(scan, walk) : scan_blame(scan, position, status);
}

/* Steps fail for a whole strip, and not in the order of its elements. Going over it again one by
 * one finds the element at which a loop would have stopped. */
static scal_status run_strip(struct scan *scan, const struct walk *walk,
                             struct positions positions) {
    if (!scan->is_careful && evaluate_strip(scan, walk, positions) == SCAL_OK) {
        return consume_strip(scan, walk);
    }
    for (size_t index = 0; index < positions.count; index++) {
        TRY(run_one(scan, walk, position_at(&positions, index)));
    }
    return SCAL_OK;
}

static struct positions next_strip(struct scan *scan, struct walk *walk) {
    struct positions positions = {walk->next, NULL, size_min(walk->left, scan->width)};
    walk->left -= positions.count;
    if (scan->only != NULL || !walk->has_gaps) {
        positions.list = scan->only != NULL ? scan->only->positions + walk->next : NULL;
        walk->next += positions.count;
        return positions;
    }
    for (size_t index = 0; index < positions.count; index++) {
        scan->strip_positions[index] = view_seek(&scan->parts->view, walk->next);
        walk->next = scan->strip_positions[index] + 1;
    }
    positions.list = scan->strip_positions;
    return positions;
}

static scal_status run(struct scan *scan, struct walk *walk) {
    for (const struct term *term = walk->first; term != walk->end; term = term->next) {
        TRY(term->callback != NULL ? scan_take_care(scan) : SCAL_OK);
    }
    walk->left = scan->only != NULL ? scan->only->count : scan->size;
    walk->has_gaps = view_seek(&scan->parts->view, scan->size) != SCAL_NO_INDEX;
    while (walk->left != 0) {
        TRY(run_strip(scan, walk, next_strip(scan, walk)));
    }
    return SCAL_OK;
}

static const struct term *after_conditions(const struct scan *scan) {
    const struct term *term = scan->terms;
    while (term != NULL && term->is_condition) {
        term = term->next;
    }
    return term;
}

scal_status scan_run(struct scan *scan, scan_consumer consume, void *context) {
    TRY(scan_prepare(scan));
    struct walk walk = {consume, context,
                        .first = scan->only != NULL ? after_conditions(scan) : scan->terms};
    return run(scan, &walk);
}

static scal_status list_positions(struct scan *scan, void *context) {
    struct position_list *list = context;
    size_t count = scan->selection.count;
    if (count > list->capacity - list->count) {
        size_t capacity = size_min(4 * (list->count + count), scan->size);
        size_t *grown =
            scratch_grow(&scan->lasting, list->positions, list->count, capacity, sizeof *grown);
        if (grown == NULL) {
            return SCAL_NO_MEMORY;
        }
        list->positions = grown;
        list->capacity = capacity;
    }
    size_t *next = list->positions + list->count;
    for (size_t lane = 0; lane < count; lane++) {
        next[lane] = scan_position(scan, lane);
    }
    list->count += count;
    return SCAL_OK;
}

scal_status scan_select(struct scan *scan, struct position_list *selected) {
    TRY(scan_prepare(scan));
    *selected = (struct position_list){0};
    struct walk walk = {list_positions, selected, scan->terms, .end = after_conditions(scan)};
    TRY(run(scan, &walk));
    scan_end_care(scan);
    scan->only = selected;
    return SCAL_OK;
}
