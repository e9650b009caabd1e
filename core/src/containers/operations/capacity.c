/* The length and the room of a container. */
#include "containers/building/batch.h"
#include "containers/engines/array.h"
#include "containers/operations/sequence.h"
#include "scal/sequence.h"

static scal_status require(const struct node *node, bool has_it, const char *operation) {
    return has_it ? SCAL_OK : kind_refuses(node_kind(node), operation);
}

static scal_status grow_with_copies(struct node *node, size_t count, const scal_value *filler) {
    struct builder builder;
    struct batch batch = {.node = node};
    builder_begin_in(&builder, node);
    scal_status status = batch_repeat(&batch, &builder, filler, count);
    return builder_end(&builder,
                       batch_end(&batch, status == SCAL_OK ? batch_store(&batch) : status));
}

static scal_status grow(struct node *node, size_t size, scal_value filler) {
    const struct engine *engine = node_engine(node);
    if (filler.type == SCAL_VALUE_NIL) {
        filler = engine == &packed_engine ? scal_integer(0) : scal_boolean(false);
    }
    TRY(engine->admit != NULL ? engine->admit(node, &filler) : SCAL_OK);
    /* A short filler may lie in the storage that is about to move. */
    struct slot slot;
    bool is_immediate = slot_of_immediate(&filler, &slot);
    /* Before any copy is made, so that an absurd size fails at once. */
    TRY(node_reserve_more(node, size - node_size(node)));
    if (!is_immediate) {
        return grow_with_copies(node, size - node_size(node), &filler);
    }
    for (size_t position = node_size(node); position < size; position++) {
        TRY(engine->insert(node, position, slot));
    }
    return SCAL_OK;
}

scal_status scal_resize(const scal_container *container, size_t size, scal_value filler) {
    struct edit edit;
    TRY(edit_begin_resizing(container, IS_SEQUENCE, "resize", &edit));
    TRY(require(edit.node, node_engine(edit.node)->reserve != NULL, "resize"));
    if (size > node_size(edit.node)) {
        return edit_end(&edit, grow(edit.node, size, filler));
    }
    node_truncate(edit.node, size);
    return edit_end_removal(&edit);
}

scal_status scal_reserve(const scal_container *container, size_t size) {
    struct edit edit;
    TRY(edit_begin_resizing(container, IS_INDEXED | IS_HASHED, "reserve", &edit));
    struct node *node = edit.node;
    TRY(require(node, node_engine(node)->reserve != NULL, "reserve"));
    scal_status status = node_reserve_more(node, size - size_min(size, node_size(node)));
    if (status == SCAL_OK && !node->is_inline && node->body != NULL) {
        node->body->is_reserved = true;
    }
    return edit_end_in_place(&edit, status);
}

scal_status scal_capacity(const scal_container *container, size_t *size) {
    struct view view;
    TRY(view_open_for(container, IS_INDEXED | IS_HASHED, "capacity", &view));
    const struct engine *engine = forms[view.form].engine;
    if (engine->capacity == NULL) {
        return kind_refuses(view_kind(&view), "capacity");
    }
    *size = view.node != NULL ? engine->capacity(view.node) : view.size;
    return SCAL_OK;
}

scal_status scal_shrink(const scal_container *container) {
    struct node *node = NULL;
    TRY(handle_writable(container, &node));
    if (node_size(node) == 0) {
        node_release_storage(node);
        return SCAL_OK;
    }
    TRY(node_engine(node)->shrink != NULL ? node_engine(node)->shrink(node) : SCAL_OK);
    if (!node->is_inline) {
        node->body->is_reserved = false;
    }
    return SCAL_OK;
}

scal_status scal_buffer_of(const scal_container *container, scal_buffer *buffer) {
    struct view view;
    TRY(view_open(container, &view));
    if (forms[view.form].packing == SCAL_UNPACKED) {
        return FAIL(SCAL_BAD_ARGUMENT, "expected a packed vector or a string, got %s",
                    scal_kind_phrase(view_kind(&view)));
    }
    *buffer = (scal_buffer){
        .data = (void *)(uintptr_t)view_data(&view),
        .count = view.size,
        .packing = forms[view.form].packing,
        .writable = view.node != NULL && !view.node->is_frozen,
    };
    return SCAL_OK;
}
