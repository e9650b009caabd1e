#include "algorithms/derive.h"

#include "containers/operations/sequence.h"
#include "containers/operations/transfer.h"
#include "scal/algorithm.h"

enum part { PART_KEYS, PART_ELEMENTS };

scal_status derive_begin(struct derived *derived, const struct view *source, enum form form,
                         scal_allocator *target) {
    TRY(transfer_allocator(source, SCAL_ON_COPY_CONSTRUCT, target, &target));
    builder_begin(&derived->builder, NULL, target->outer->home);
    return node_create(target, form, AS_ROOT, 0, &derived->node);
}

/* Appends a part of each of `count` entries, from `position` on. */
static scal_status append_parts(struct derived *derived, const struct view *source, enum part part,
                                size_t position, size_t count) {
    struct node *node = derived->node;
    TRY(node_reserve_more(node, count));
    for (size_t index = 0; index < count; index++, position++) {
        scal_entry entry;
        struct slot slot;
        position = view_seek(source, position);
        TRY(view_read(source, position, &entry));
        bool takes_key = part == PART_KEYS || view_is(source, IS_SET);
        TRY(build_value(&derived->builder, node, takes_key ? &entry.key : &entry.value, &slot));
        TRY(populate_append(node, slot));
    }
    return SCAL_OK;
}

static scal_status slice(const struct view *view, size_t from, size_t to, scal_allocator *target,
                         scal_container *created) {
    struct derived derived;
    to = size_min(to, view->size);
    from = size_min(from, to);
    TRY(derive_begin(&derived, view, view->form == FORM_PAIR ? FORM_TUPLE : view->form, target));
    return derive_end(&derived, append_parts(&derived, view, PART_ELEMENTS, from, to - from),
                      created);
}

scal_status scal_slice(const scal_container *container, size_t from, size_t to,
                       scal_allocator *target, scal_container *created) {
    struct edit edit;
    struct view view;
    TRY(edit_begin_reading(container, IS_SEQUENCE, "slice", &edit, &view));
    return edit_end_in_place(&edit, slice(&view, from, to, target, created));
}

static scal_status collect(const scal_container *container, enum part part, scal_allocator *target,
                           scal_container *created) {
    struct view view;
    struct derived derived;
    TRY(view_open(container, &view));
    TRY(derive_begin(&derived, &view, FORM_VECTOR, target));
    return derive_end(&derived, append_parts(&derived, &view, part, 0, view.size), created);
}

scal_status scal_keys(const scal_container *container, scal_allocator *target,
                      scal_container *created) {
    return collect(container, PART_KEYS, target, created);
}

scal_status scal_values(const scal_container *container, scal_allocator *target,
                        scal_container *created) {
    return collect(container, PART_ELEMENTS, target, created);
}
