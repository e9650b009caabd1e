/* Adding up the memory that a container takes, at every level. */
#include "containers/reading/view.h"
#include "scal/algorithm.h"

static size_t node_total(struct node *node);

static size_t slot_total(const struct slot *slot) {
    if (slot == NULL || !slot_owns(slot)) {
        return 0;
    }
    if (slot_tag(slot) == TAG_LONG_STRING) {
        return long_string_share(slot);
    }
    if (slot_tag(slot) == TAG_NODE) {
        return node_total(slot_address(slot));
    }
    struct object *object = slot_address(slot);
    return (size_t)((char *)object_address(object) - (char *)object) + object->type->size;
}

static size_t node_total(struct node *node) {
    size_t bytes = node_own_bytes(node);
    if (node_has_ended(node)) {
        return bytes;
    }
    const struct engine *engine = node_engine(node);
    if (node_key_ops(node) != NULL) {
        bytes += sizeof *node->key_ops + slot_total(&node->key_ops->state);
    }
    if (node->is_inline || node->body != NULL) {
        bytes += engine->bytes(node);
    }
    size_t position = engine->is_packed ? SCAL_NO_INDEX : node_seek(node, 0);
    for (; position != SCAL_NO_INDEX; position = node_seek(node, position + 1)) {
        struct entry entry;
        engine->at(node, position, &entry);
        bytes += node_is(node, SHARES_KEYS) ? 0 : slot_total(entry.key);
        bytes += slot_total(entry.value);
    }
    return bytes;
}

scal_status scal_sizeof(const scal_container *container, size_t *size) {
    struct view view;
    TRY(view_open(container, &view));
    *size = view.node != NULL ? node_total(view.node) : view_image(&view)->bytes(container);
    return SCAL_OK;
}
