/* Sorting by comparison: a merge sort of positions, so that no slot moves until the last comparison
 * has succeeded. An inconsistent comparator gives a wrong order, never a wrong position. */
#include "algorithms/sort.h"
#include "containers/reading/order.h"
#include "support/hints.h"

static COLD scal_status refuse_missing(const scal_value *field, size_t position) {
    if (field->type != SCAL_VALUE_STRING) {
        return FAIL(SCAL_BAD_ARGUMENT, "element %zu lacks the field that 'by' names", position + 1);
    }
    return FAIL(SCAL_BAD_ARGUMENT, "element %zu lacks the field that 'by' names, \"%.*s\"",
                position + 1, quoted_length(field->as.string), field->as.string.bytes);
}

scal_status sort_key(const struct sorting *sorting, size_t position, scal_value *key) {
    const scal_sort_options *options = sorting->options;
    slot_read(&sorting->slots[position], key);
    if (options->by.type == SCAL_VALUE_NIL) {
        return SCAL_OK;
    }
    if (key->type != SCAL_VALUE_CONTAINER) {
        return FAIL(SCAL_BAD_ARGUMENT, "sorting by a field needs containers, not %s",
                    value_with_article(key));
    }
    scal_value element = *key;
    struct node *node = handle_node(&element.as.container);
    if (node != NULL && node_calls_back(node)) {
        return FAIL(SCAL_BAD_ARGUMENT, "cannot sort by a field of %s that has callbacks",
                    scal_kind_phrase(node_kind(node)));
    }
    TRY(field_read(sorting->by, &element, key));
    return key->type != SCAL_VALUE_NIL ? SCAL_OK : refuse_missing(&options->by, position);
}

static scal_status comes_before(const scal_sort_options *options, const scal_value *left,
                                const scal_value *right, bool *is_before) {
    const scal_value *low = options->descending ? right : left;
    const scal_value *high = options->descending ? left : right;
    return options->less != NULL ? options->less(options->state, low, high, is_before)
                                 : order_less(NULL, low, high, is_before);
}

/* Reads both keys afresh: the callback may have changed the elements that they lie in. */
static scal_status is_misplaced(const struct sorting *sorting, size_t earlier, size_t later,
                                bool *result) {
    scal_value keys[2];
    TRY(sort_key(sorting, earlier, &keys[0]));
    TRY(sort_key(sorting, later, &keys[1]));
    scal_status status = comes_before(sorting->options, &keys[1], &keys[0], result);
    if (sorting->options->less != NULL && sorting->options->by.type != SCAL_VALUE_NIL) {
        field_reader_forget(sorting->by);
    }
    return status;
}

static scal_status merge(const struct sorting *sorting, uint32_t *positions, uint32_t *spare,
                         size_t half, size_t count) {
    enum { AHEAD = 4 };
    size_t left = 0;
    size_t right = half;
    memcpy(spare, positions, half * sizeof *positions);
    while (left < half && right < count) {
        PREFETCH(&sorting->slots[spare[size_min(left + AHEAD, half - 1)]]);
        PREFETCH(&sorting->slots[positions[size_min(right + AHEAD, count - 1)]]);
        bool takes_right = false;
        TRY(is_misplaced(sorting, spare[left], positions[right], &takes_right));
        positions[left + right - half] = takes_right ? positions[right] : spare[left];
        right += takes_right;
        left += !takes_right;
    }
    memcpy(positions + left + right - half, spare + left, (half - left) * sizeof *positions);
    return SCAL_OK;
}

scal_status sort_positions(const struct sorting *sorting, uint32_t *positions, uint32_t *spare,
                           size_t count) {
    enum { WORTH_A_LOOK = 16 };
    if (count < 2) {
        return SCAL_OK;
    }
    size_t half = count / 2;
    TRY(sort_positions(sorting, positions, spare, half));
    TRY(sort_positions(sorting, positions + half, spare, count - half));
    bool needs_merge = true;
    if (count >= WORTH_A_LOOK) {
        TRY(is_misplaced(sorting, positions[half - 1], positions[half], &needs_merge));
    }
    return needs_merge ? merge(sorting, positions, spare, half, count) : SCAL_OK;
}

/* Brings the slot at `sources[i]` to `i`, one cycle at a time. */
static void permute(struct slot *slots, uint32_t *sources, size_t count) {
    for (size_t start = 0; start < count; start++) {
        struct slot first = slots[start];
        size_t hole = start;
        while (sources[hole] != start) {
            size_t source = sources[hole];
            slots[hole] = slots[source];
            sources[hole] = (uint32_t)hole;
            hole = source;
        }
        slots[hole] = first;
        sources[hole] = (uint32_t)hole;
    }
}

scal_status sort_by_comparison(const struct sorting *sorting) {
    size_t count = sorting->count;
    size_t bytes = size_product(count + count / 2, sizeof(uint32_t));
    uint32_t *positions = resource_allocate(sorting->resource, bytes);
    if (positions == NULL) {
        return SCAL_NO_MEMORY;
    }
    for (size_t position = 0; position < count; position++) {
        positions[position] = (uint32_t)position;
    }
    scal_status status = sort_positions(sorting, positions, positions + count, count);
    if (status == SCAL_OK && sorting->order != NULL) {
        memcpy(sorting->order, positions, count * sizeof *positions);
    } else if (status == SCAL_OK) {
        permute(sorting->slots, positions, count);
    }
    resource_free_scratch(sorting->resource, positions, bytes);
    return status;
}
