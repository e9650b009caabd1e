/* The engine of an unordered_map that has no storage yet. A first key that suits a shape makes it a
 * record, any other scalar a small map, and the rest a hash table. It has no entries, so it needs
 * no `at`, `erase` or `release`.
 */
#include "containers/engines/record.h"
#include "containers/engines/small_map.h"

static scal_status blank_search(struct node *node, const scal_value *key, enum search search,
                                struct place *place) {
    (void)node;
    (void)key;
    (void)search;
    place->found = false;
    place->position = place->count = 0;
    return SCAL_OK;
}

/* Ends a change from `blank_form` to a form that has storage. */
static scal_status decide(struct node *node, enum form blank_form, scal_status status) {
    if (status != SCAL_OK) {
        node_set_form(node, blank_form);
    } else if (blank_form == FORM_UNDECIDED) {
        node->began_empty = true;
    }
    return status;
}

static scal_status start_record(struct node *node, struct place *place, struct slot key,
                                struct slot value) {
    struct shape *shape = NULL;
    TRY(shape_obtain(node->allocator, (struct key_list){&key, 1, 1}, shape_spare_for(1), &shape));
    /* Every node has space for one value, and the shape starts with the key: neither can fail. */
    (void)record_start(node, shape, 1);
    return record_engine.add(node, place, key, value);
}

static scal_status blank_add(struct node *node, struct place *place, struct slot key,
                             struct slot value) {
    enum form form = (enum form)node->form;
    if (record_is_allowed(node) && shape_admit_key(node->allocator, &key)) {
        return decide(node, form, start_record(node, place, key, value));
    }
    if (record_is_allowed(node) && small_map_admits(&key)) {
        scal_status status = small_map_start(node, 1);
        return decide(node, form,
                      status == SCAL_OK ? small_map_engine.add(node, place, key, value) : status);
    }
    node_set_form(node, FORM_UNORDERED_MAP);
    return decide(node, form, table_add_afresh(node, place, key, value));
}

static scal_status blank_reserve(struct node *node, size_t size) {
    enum form form = (enum form)node->form;
    node_set_form(node, FORM_UNORDERED_MAP);
    return decide(node, form, table_engine.reserve(node, size));
}

static size_t blank_capacity(const struct node *node) {
    (void)node;
    return 0;
}

const struct engine blank_engine = {
    .search = blank_search,
    .add = blank_add,
    .reserve = blank_reserve,
    .capacity = blank_capacity,
};
