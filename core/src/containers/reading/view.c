#include "containers/reading/view.h"

#include "containers/nodes/array_layout.h"
#include "containers/nodes/key_ops.h"

scal_status view_open_slowly(const scal_container *container, struct view *view) {
    *view = (struct view){.handle = container};
    TRY(handle_is_in_image(container) ? SCAL_OK : scal_check(container));
    return view_image(view)->open(view);
}

scal_status view_open_for(const scal_container *container, unsigned traits, const char *operation,
                          struct view *view) {
    TRY(view_open(container, view));
    if (view->form == FORM_UNDECIDED && (traits & IS_SEQUENCE) != 0) {
        view->form = FORM_VECTOR;
        if (view->node != NULL && !view->node->is_frozen) {
            node_set_form(view->node, FORM_VECTOR);
        }
    }
    return view_is(view, traits) ? SCAL_OK : kind_refuses(view_kind(view), operation);
}

scal_options view_options(const struct view *view) {
    const struct form_info *info = &forms[view->form];
    scal_options options = {
        .packing = info->kind == SCAL_VECTOR ? info->packing : SCAL_UNPACKED,
        .over = info->over,
        .descending = view->descending,
    };
    key_ops_describe(view->node != NULL ? node_key_ops(view->node) : NULL, &options);
    return options;
}

const void *view_data(const struct view *view) {
    return view->node != NULL ? array_data(view->node) : view_image(view)->data(view);
}

scal_status view_read(const struct view *view, size_t position, scal_entry *entry) {
    scal_value *key = view_is(view, IS_KEYED) ? &entry->key : NULL;
    scal_value *value = view_is(view, IS_SET) ? NULL : &entry->value;
    if (!view_is(view, IS_KEYED)) {
        entry->key = scal_integer((int64_t)position + 1);
    } else if (view_is(view, IS_SET)) {
        entry->value = scal_boolean(true);
    }
    if (view->node == NULL) {
        return view_image(view)->read(view, position, key, value);
    }
    struct entry stored;
    node_engine(view->node)->at(view->node, position, &stored);
    if (key != NULL) {
        slot_read(stored.key, key);
    }
    if (value != NULL) {
        slot_read(stored.value, value);
    }
    return SCAL_OK;
}

scal_status view_element(const struct view *view, size_t position, scal_value *element) {
    if (view->node == NULL) {
        bool is_key = view_is(view, IS_SET);
        return view_image(view)->read(view, position, is_key ? element : NULL,
                                      is_key ? NULL : element);
    }
    struct entry stored;
    node_engine(view->node)->at(view->node, position, &stored);
    slot_read(stored.value != NULL ? stored.value : stored.key, element);
    return SCAL_OK;
}

static ALWAYS_INLINE scal_status search_node(struct node *node, const scal_value *key,
                                             enum search search, struct place *place) {
    struct guard guard;
    TRY(guard_key_ops(&guard, node, key, NULL));
    return guard_end(&guard, node_engine(node)->search(node, key, search, place));
}

scal_status view_search(const struct view *view, const scal_value *key, enum search search,
                        struct span *span) {
    if (view->node == NULL) {
        return view_image(view)->search(view, key, search, span);
    }
    struct place place;
    TRY(search_node(view->node, key, search, &place));
    *span = (struct span){place.position, place.count};
    return SCAL_OK;
}

static NOINLINE scal_status find_in_image(const struct view *view, const scal_value *key,
                                          scal_value *value) {
    struct span span;
    TRY(view_search(view, key, SEARCH_FIRST, &span));
    if (span.count != 0 && view_is(view, IS_MAP)) {
        return view_image(view)->read(view, span.position, NULL, value);
    }
    *value = span.count != 0 ? scal_boolean(true) : scal_nil();
    return SCAL_OK;
}

scal_status view_find(const struct view *view, const scal_value *key, scal_value *value) {
    if (view->node == NULL) {
        return find_in_image(view, key, value);
    }
    struct place place;
    TRY(search_node(view->node, key, SEARCH_FIRST, &place));
    if (place.found && place.entry.value != NULL) {
        slot_read(place.entry.value, value);
    } else {
        *value = place.found ? scal_boolean(true) : scal_nil();
    }
    return SCAL_OK;
}
