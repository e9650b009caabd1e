#include "containers/engines/priority.h"

#include "containers/engines/array.h"
#include "containers/reading/order.h"
#include "support/hints.h"
#include "values/number.h"

struct heap {
    struct node *node;
    const struct key_ops *key_ops;
    struct slot *slots; /* NULL over a deque */
};

static struct heap heap_of(struct node *node) {
    return (struct heap){node, node_key_ops(node),
                         node_is(node, HAS_SLOT_ARRAY) ? array_slots(node) : NULL};
}

static ALWAYS_INLINE struct slot *slot_at(const struct heap *heap, size_t position) {
    if (LIKELY(heap->slots != NULL)) {
        return &heap->slots[position];
    }
    struct entry entry;
    node_engine(heap->node)->at(heap->node, position, &entry);
    return entry.value;
}

/* The members of a pair or a tuple, and how many it has; none for any other value. */
static ALWAYS_INLINE size_t members_of(const struct slot *slot, const struct slot **members) {
    struct node *node = slot_tag(slot) == TAG_NODE ? slot_address(slot) : NULL;
    if (node == NULL || node_has_ended(node) || !node_is(node, IS_FIXED_LENGTH)) {
        return 0;
    }
    *members = array_slots(node);
    return node_size(node);
}

/* As slots_less(), with a quick try for pairs that numbers decide, such as (distance, town). The
 * benchmark's row for shortest paths shows the gain. */
static ALWAYS_INLINE scal_status comes_first(const struct heap *heap, const struct slot *left,
                                             const struct slot *right, bool *is_less) {
    if (slot_tag(left) == TAG_NODE && (heap->key_ops == NULL || heap->key_ops->less == NULL)) {
        const struct slot *low = NULL;
        const struct slot *high = NULL;
        bool descending = heap->key_ops != NULL;
        size_t count = size_min(members_of(descending ? right : left, &low),
                                members_of(descending ? left : right, &high));
        for (; count != 0 && low->tail == high->tail && slot_is_number(low); count--) {
            /* Asking only whether they differ leaves the processor nothing to guess. */
            *is_less = numbers_less(low, high, slot_tag(low));
            if (*is_less != numbers_less(high, low, slot_tag(low))) {
                return SCAL_OK;
            }
            if (!slots_identical(low++, high++)) {
                break;
            }
        }
    }
    return slots_less(heap->key_ops, left, right, is_less);
}

static size_t parent_of(size_t position) { return (position - 1) / 2; }

/* Puts `value` at `bottom` and moves the path above it up by one, over what `top` held. */
static ALWAYS_INLINE void rotate_up(const struct heap *heap, size_t top, size_t bottom,
                                    struct slot value) {
    for (size_t position = bottom;; position = parent_of(position)) {
        struct slot *slot = slot_at(heap, position);
        struct slot displaced = *slot;
        *slot = value;
        value = displaced;
        if (position == top) {
            return;
        }
    }
}

/* Puts `value` at `top` and moves the path below it down by one, over what `bottom` held. */
static ALWAYS_INLINE void rotate_down(const struct heap *heap, size_t top, size_t bottom,
                                      struct slot value) {
    for (; bottom != top; bottom = parent_of(bottom)) {
        *slot_at(heap, bottom) = *slot_at(heap, parent_of(bottom));
    }
    *slot_at(heap, top) = value;
}

/* 1 if the second of two numbers with `tag` comes out before the first; else 0. */
static ALWAYS_INLINE size_t lesser_of(const struct slot *pair, enum tag tag, bool descending) {
    return numbers_less(&pair[!descending], &pair[descending], tag);
}

static ALWAYS_INLINE void prefetch_level(const struct slot *slots, size_t size, size_t position,
                                         unsigned levels_down) {
    enum { CACHED_SLOTS = 4096 };
    size_t first = ((position + 1) << levels_down) - 1;
    if (first >= CACHED_SLOTS && first < size) {
        prefetch_bytes(&slots[first], sizeof *slots << levels_down);
    }
}

/* Moves the lesser children up into `hole`, two levels at a step, while all are numbers with `tag`,
 * and returns where the hole is then. No branch depends on which wins, so only prefetching keeps
 * the cache misses from coming one by one. The benchmark's priority queue shows the gain. */
static ALWAYS_INLINE size_t raise_numbers_as(struct slot *slots, size_t hole, size_t size,
                                             enum tag tag, bool descending) {
    uint32_t tail = slot_make(tag, 0).tail;
    for (size_t first = 4 * hole + 3; first + 4 <= size; first = 4 * hole + 3) {
        struct slot *children = &slots[2 * hole + 1];
        const struct slot *below = &slots[first];
        prefetch_level(slots, size, hole, 5);
        prefetch_level(slots, size, hole, 6);
        if (children[0].tail != tail || children[1].tail != tail || below[0].tail != tail ||
            below[1].tail != tail || below[2].tail != tail || below[3].tail != tail) {
            break;
        }
        size_t right = lesser_of(children, tag, descending);
        size_t winners = lesser_of(below, tag, descending) | lesser_of(below + 2, tag, descending)
                                                                 << 1;
        size_t next = first + 2 * right + (winners >> right & 1);
        memcpy(slots[hole].word, children[right].word, sizeof slots->word);
        memcpy(children[right].word, slots[next].word, sizeof slots->word);
        hole = next;
    }
    return hole;
}

static size_t raise_numbers(const struct heap *heap, size_t hole, size_t size, enum tag tag) {
    if (heap->key_ops != NULL) {
        return tag == TAG_INTEGER ? raise_numbers_as(heap->slots, hole, size, TAG_INTEGER, true)
                                  : raise_numbers_as(heap->slots, hole, size, TAG_FLOAT, true);
    }
    return tag == TAG_INTEGER ? raise_numbers_as(heap->slots, hole, size, TAG_INTEGER, false)
                              : raise_numbers_as(heap->slots, hole, size, TAG_FLOAT, false);
}

/* Starts loading the nested elements some levels below `position`, which lie all over memory. */
static ALWAYS_INLINE void prefetch_elements(const struct heap *heap, size_t size, size_t position) {
    enum { LEVELS_DOWN = 3, COUNT = 1 << LEVELS_DOWN };
    size_t first = ((position + 1) << LEVELS_DOWN) - 1;
    if (heap->slots != NULL && first + COUNT <= size && slot_owns(&heap->slots[first])) {
        prefetch_level(heap->slots, size, position, LEVELS_DOWN + 2);
        for (size_t index = first; index < first + COUNT; index++) {
            PREFETCH((const char *)slot_address(&heap->slots[index]) + offsetof(struct node, body));
        }
    }
}

/* Finds where `value` belongs if it replaces `top`. It nearly always belongs low, so going all the
 * way down and then back up takes half the comparisons of stopping on the way. */
static ALWAYS_INLINE scal_status find_below(const struct heap *heap, size_t top, size_t size,
                                            const struct slot *value, size_t *found) {
    size_t position = top;
    for (size_t child = 2 * position + 1; child < size; child = 2 * position + 1) {
        bool takes_right = false;
        prefetch_elements(heap, size, position);
        if (child + 1 < size) {
            TRY(comes_first(heap, slot_at(heap, child + 1), slot_at(heap, child), &takes_right));
        }
        position = child + takes_right;
    }
    for (bool is_less = true; position != top; position = parent_of(position)) {
        TRY(comes_first(heap, value, slot_at(heap, position), &is_less));
        if (!is_less) {
            break;
        }
    }
    *found = position;
    return SCAL_OK;
}

/* Finds how far `value` rises from the hole at `bottom`; at most to `top`. */
static ALWAYS_INLINE scal_status find_above(const struct heap *heap, size_t top, size_t bottom,
                                            const struct slot *value, size_t *found) {
    for (bool is_less = true; bottom != top; bottom = parent_of(bottom)) {
        TRY(comes_first(heap, value, slot_at(heap, parent_of(bottom)), &is_less));
        if (!is_less) {
            break;
        }
    }
    *found = bottom;
    return SCAL_OK;
}

/* Overwrites `top` with `value`, and restores the order below it. */
static NOINLINE scal_status replace_top(const struct heap *heap, size_t top, size_t size,
                                        struct slot value) {
    struct slot replaced = *slot_at(heap, top);
    size_t hole = top;
    if (heap->slots != NULL && slot_is_number(&value) && replaced.tail == value.tail &&
        !node_calls_back(heap->node)) {
        hole = raise_numbers(heap, top, size, slot_tag(&value));
    }
    size_t position = hole;
    scal_status status = find_below(heap, hole, size, &value, &position);
    bool sinks = position != hole;
    if (status == SCAL_OK && !sinks) {
        status = find_above(heap, top, hole, &value, &position);
    }
    if (status != SCAL_OK) {
        rotate_down(heap, top, hole, replaced);
    } else if (sinks) {
        rotate_up(heap, hole, position, value);
    } else {
        rotate_down(heap, position, hole, value);
    }
    return status;
}

scal_status priority_check(const struct node *node, const scal_value *value) {
    bool needs_no_check =
        value->type == SCAL_VALUE_NIL || (value_is_number(value) && !value_is_nan(value));
    return needs_no_check || node_calls_back(node) ? SCAL_OK
                                                   : order_check(value, ORDER_WITH_UNORDERED);
}

scal_status priority_add(struct node *node, struct slot value, size_t *position) {
    struct heap heap = heap_of(node);
    size_t end = node_size(node);
    TRY(find_above(&heap, 0, end, &value, position));
    TRY(node_engine(node)->insert(node, end, value));
    heap = heap_of(node);
    rotate_down(&heap, *position, end, value);
    return SCAL_OK;
}

void priority_undo_add(struct node *node, size_t position) {
    struct heap heap = heap_of(node);
    size_t last = node_size(node) - 1;
    rotate_up(&heap, position, last, *slot_at(&heap, position));
    node_erase(node, last);
}

scal_status priority_remove_least(struct node *node) {
    struct heap heap = heap_of(node);
    size_t last = node_size(node) - 1;
    struct slot least = *slot_at(&heap, 0);
    TRY(replace_top(&heap, 0, last, *slot_at(&heap, last)));
    node_engine(node)->erase(node, last);
    slot_drop(least, node->allocator);
    return SCAL_OK;
}

scal_status priority_arrange(struct node *node) {
    struct heap heap = heap_of(node);
    size_t size = node_size(node);
    for (size_t top = size / 2; top-- > 0;) {
        TRY(replace_top(&heap, top, size, *slot_at(&heap, top)));
    }
    return SCAL_OK;
}
