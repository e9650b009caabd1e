/* The elements with the greatest values. A binary heap has the best so far, with the worst of them
 * at its root, so most elements cost one comparison with that. */
#include "query/operations/copies.h"
#include "query/operations/ranking.h"

struct candidate {
    struct lane value;
    size_t position;
};

struct contest {
    struct candidate *heap;
    size_t count, capacity;
    int direction; /* -1 if the least is best; else 1 */
};

/* All in the heap are numbers, or all strings, so they can be compared. */
static ALWAYS_INLINE bool is_worse(const struct contest *contest, const struct candidate *left,
                                   const struct candidate *right) {
    static const scal_string unused = {"", 0};
    int order = 0;
    (void)lane_order(left->value, right->value, &unused, &order);
    return order != 0 ? (order < 0) == (contest->direction > 0) : left->position > right->position;
}

static void heap_add(struct contest *contest, struct candidate added) {
    struct candidate *heap = contest->heap;
    size_t hole = contest->count++;
    for (; hole != 0 && is_worse(contest, &added, &heap[(hole - 1) / 2]); hole = (hole - 1) / 2) {
        heap[hole] = heap[(hole - 1) / 2];
    }
    heap[hole] = added;
}

static void heap_replace_worst(struct contest *contest, struct candidate added) {
    struct candidate *heap = contest->heap;
    size_t hole = 0;
    for (size_t child = 1; child < contest->count; hole = child, child = 2 * child + 1) {
        child += child + 1 < contest->count && is_worse(contest, &heap[child + 1], &heap[child]);
        if (!is_worse(contest, &heap[child], &added)) {
            break;
        }
        heap[hole] = heap[child];
    }
    heap[hole] = added;
}

static NOINLINE scal_status admit(struct scan *scan, struct contest *contest,
                                  struct candidate candidate) {
    TRY(lane_secure(&scan->lasting, &candidate.value));
    if (contest->count < contest->capacity) {
        heap_add(contest, candidate);
    } else {
        heap_replace_worst(contest, candidate);
    }
    return SCAL_OK;
}

/* Once the heap is full, passes over the numbers from `index` on that clearly lose. */
static ALWAYS_INLINE size_t skip_losers(const struct contest *contest, const struct lanes *lanes,
                                        size_t index, size_t count) {
    const uint64_t *words = lanes->words;
    if (contest->count != contest->capacity || lanes_are_constant(lanes)) {
        return index;
    }
    struct lane worst = contest->heap->value;
    if (lanes->tags == INTEGERS && lane_tag(worst) == TAG_INTEGER) {
        /* Flipping these bits turns the order round. */
        uint64_t flip = contest->direction > 0 ? 0 : UINT64_MAX;
        UNROLLED for (; index < count; index++) {
            if ((int64_t)(words[index] ^ flip) > (int64_t)(worst.word ^ flip)) {
                break;
            }
        }
    } else if (lanes->tags == FLOATS && lane_tag(worst) == TAG_FLOAT) {
        double sign = contest->direction;
        double least = lane_float(worst) * sign;
        UNROLLED for (; index < count; index++) {
            if (word_as_float(words[index]) * sign > least) {
                break;
            }
        }
    } else if (lanes_are(lanes, NUMBERS) && (NUMBERS >> lane_tag(worst) & 1) != 0) {
        double least = number_as_float(worst) * contest->direction;
        while (index < count &&
               number_as_float(lane_at(lanes, index)) * contest->direction < least) {
            index++;
        }
    }
    return index;
}

static scal_status compete(struct scan *scan, void *context) {
    struct contest *contest = context;
    struct selection present;
    const struct lanes lanes = lanes_without_absent(scan, &scan->stack->lanes, &present);
    const scal_string text = lanes.text;
    for (size_t index = 0;
         (index = skip_losers(contest, &lanes, index, present.count)) < present.count; index++) {
        struct lane lane = lane_at(&lanes, index);
        int order = 0;
        if (lane_is_nan(lane)) {
            continue;
        }
        scal_status status =
            lane_order(lane, contest->count != 0 ? contest->heap->value : lane, &text, &order);
        if (UNLIKELY(status != SCAL_OK)) {
            return scan_blame(scan, scan_position(scan, present.rows[index]), status);
        }
        /* A tie loses, since it comes later. */
        bool is_better = order != 0 && (order > 0) == (contest->direction > 0);
        if (UNLIKELY(is_better || contest->count < contest->capacity)) {
            TRY(admit(scan, contest,
                      (struct candidate){lane, scan_position(scan, present.rows[index])}));
        }
    }
    return SCAL_OK;
}

static enum form ranked_form(const struct view *source, size_t count) {
    (void)count;
    if (view_is(source, IS_MAP)) {
        return view_is(source, IS_MULTI) ? FORM_UNORDERED_MULTIMAP : FORM_UNORDERED_MAP;
    }
    return view_kind(source) == SCAL_VECTOR ? source->form : FORM_VECTOR;
}

static scal_status top(struct scan *scan, size_t count, const scal_query_expression *expression,
                       scal_container *created) {
    struct contest contest = {.capacity = size_min(count, scan->size),
                              .direction = scan->options.ascending ? -1 : 1};
    TRY(scan_add_term(scan, expression, GRAMMAR_EXPRESSION, NULL));
    TRY(scan_prepare(scan));
    contest.heap =
        scratch_take(&scan->lasting, contest.capacity, sizeof *contest.heap + sizeof(size_t));
    if (contest.heap == NULL) {
        return SCAL_NO_MEMORY;
    }
    TRY(contest.capacity != 0 ? scan_run(scan, compete, &contest) : SCAL_OK);
    scan_end_care(scan);
    struct position_list ranked = {(size_t *)(void *)(contest.heap + contest.capacity),
                                   contest.count, contest.capacity};
    while (contest.count != 0) {
        ranked.positions[--contest.count] = contest.heap->position;
        heap_replace_worst(&contest, contest.heap[contest.count]);
    }
    return scan_copy_elements(scan, &ranked, ranked_form, false, created);
}

scal_status scal_query_top(scal_query_source source, size_t count, scal_query_expression expression,
                           const scal_query_options *options, scal_container *created) {
    struct scan scan;
    scal_status status = scan_begin(&scan, &source, options);
    return scan_end(&scan, status == SCAL_OK ? top(&scan, count, &expression, created) : status,
                    created);
}
