/* Set algebra, for every kind of set. */
#include "algorithms/derive.h"
#include "containers/building/key.h"
#include "containers/nodes/key_ops.h"
#include "scal/algorithm.h"

enum operation { UNION, INTERSECTION, DIFFERENCE };

static scal_status count_in(const struct view *view, const scal_value *key, size_t *count) {
    struct span span;
    TRY(key_search(view, key, SEARCH_SPAN, &span));
    *count = span.count;
    return SCAL_OK;
}

static scal_status wanted_count(enum operation operation, const struct view operands[2],
                                const scal_value *key, size_t *wanted) {
    size_t counts[2];
    TRY(count_in(&operands[0], key, &counts[0]));
    TRY(count_in(&operands[1], key, &counts[1]));
    if (operation == UNION) {
        *wanted = size_max(counts[0], counts[1]);
    } else {
        size_t shared = size_min(counts[0], counts[1]);
        *wanted = operation == INTERSECTION ? shared : counts[0] - shared;
    }
    return SCAL_OK;
}

/* Adds each key of `source` of which the result does not yet have enough. */
static scal_status add_wanted(struct derived *derived, enum operation operation,
                              const struct view operands[2], const struct view *source) {
    for (size_t position = view_seek(source, 0); position != SCAL_NO_INDEX;
         position = view_seek(source, position + 1)) {
        scal_entry entry;
        struct view result;
        size_t wanted = 0;
        size_t present = 0;
        TRY(view_read(source, position, &entry));
        TRY(wanted_count(operation, operands, &entry.key, &wanted));
        view_of_node(derived->node, NULL, &result);
        if (wanted != 0 && view_is(&result, IS_MULTI)) {
            TRY(count_in(&result, &entry.key, &present));
        }
        if (present < wanted) {
            struct item_slots item;
            TRY(build_entry(&derived->builder, derived->node, &entry, &item));
            TRY(populate_add(derived->node, item));
        }
    }
    return SCAL_OK;
}

/* Gives the new set the order or hash of `source`. After a success, call guard_end(). */
static scal_status take_key_ops_of(struct derived *derived, const struct view *source,
                                   struct guard *guard) {
    scal_options options = view_options(source);
    TRY(key_ops_install(derived->node, &options));
    return guard_key_ops(guard, derived->node, NULL, NULL);
}

static scal_status fill_result(struct derived *derived, enum operation operation,
                               const struct view operands[2]) {
    struct guard guard;
    TRY(take_key_ops_of(derived, &operands[0], &guard));
    scal_status status = add_wanted(derived, operation, operands, &operands[0]);
    if (status == SCAL_OK && operation == UNION) {
        status = add_wanted(derived, operation, operands, &operands[1]);
    }
    return guard_end(&guard, status);
}

static scal_status combine_sets(enum operation operation, const struct view operands[2],
                                scal_allocator *target, scal_container *created) {
    struct derived derived;
    TRY(derive_begin(&derived, &operands[0], operands[0].form, target));
    scal_allocator *allocator = scal_allocator_retain(derived.node->allocator);
    scal_status status = derive_end(&derived, fill_result(&derived, operation, operands), created);
    scal_allocator_release(allocator);
    return status;
}

/* Whether `other` finds keys as `view` does. One that does not is first copied into one that does.
 */
static bool searches_alike(const struct view *view, const scal_value *other) {
    struct view second;
    return other->type == SCAL_VALUE_CONTAINER && !view_calls_back(view) &&
           view_open(&other->as.container, &second) == SCAL_OK && view_is(&second, IS_SET) &&
           !view_calls_back(&second);
}

static scal_status fill_copy(struct derived *derived, const struct view *view,
                             const scal_value *other) {
    struct guard guard;
    TRY(take_key_ops_of(derived, view, &guard));
    return guard_end(&guard, populate(&derived->builder, derived->node, other, true));
}

static scal_status copy_alike(const struct view *view, scal_value other, scal_container *copy) {
    struct derived derived;
    TRY(derive_begin(&derived, view, view->form, &view_home(view)->own));
    derived.builder.copies_given = true;
    other.transfer = SCAL_COPY;
    scal_status status = fill_copy(&derived, view, &other);
    builder_cancel_moves(&derived.builder);
    return derive_end(&derived, status, copy);
}

static scal_status combine_with_any(enum operation operation, struct view operands[2],
                                    scal_value other, scal_allocator *target,
                                    scal_container *created) {
    if (searches_alike(&operands[0], &other)) {
        TRY(view_open(&other.as.container, &operands[1]));
        return combine_sets(operation, operands, target, created);
    }
    scal_container copy;
    TRY(copy_alike(&operands[0], other, &copy));
    scal_status status = view_open(&copy, &operands[1]);
    if (status == SCAL_OK) {
        status = combine_sets(operation, operands, target, created);
    }
    scal_release(&copy);
    return status;
}

static scal_status combine(enum operation operation, const scal_container *container,
                           scal_value other, scal_allocator *target, scal_container *created) {
    static const char *const names[] = {"union", "intersection", "difference"};
    struct view operands[2];
    struct guard guard = {0};
    scal_container result = {0};
    TRY(view_open_for(container, IS_SET, names[operation], &operands[0]));
    TRY(operands[0].node != NULL ? guard_key_ops(&guard, operands[0].node, NULL, NULL) : SCAL_OK);
    /* A callback may drop the caller's last reference to it. */
    target = target != NULL ? scal_allocator_retain(target) : NULL;
    scal_status status =
        guard_end(&guard, combine_with_any(operation, operands, other, target, &result));
    if (status == SCAL_OK) {
        *created = result;
    } else {
        scal_release(&result);
    }
    scal_allocator_release(target);
    return status;
}

scal_status scal_union(const scal_container *container, scal_value other, scal_allocator *target,
                       scal_container *created) {
    return combine(UNION, container, other, target, created);
}

scal_status scal_intersection(const scal_container *container, scal_value other,
                              scal_allocator *target, scal_container *created) {
    return combine(INTERSECTION, container, other, target, created);
}

scal_status scal_difference(const scal_container *container, scal_value other,
                            scal_allocator *target, scal_container *created) {
    return combine(DIFFERENCE, container, other, target, created);
}
