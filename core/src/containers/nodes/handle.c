/* Checking, holding, releasing and closing containers. */
#include "containers/nodes/handle.h"

#include "containers/nodes/annex.h"
#include "containers/nodes/image_reader.h"
#include "scal/binding.h"

scal_status scal_check(const scal_container *container) {
    const scal_resource *ended_by = container->private_resource;
    if (handle_is_current(container)) {
        const struct node *node = container->private_node;
        if (ended_by->is_read_only || !node_has_ended(node)) {
            return SCAL_OK;
        }
        ended_by = node->ended_by;
    }
    const char *kind = strchr(scal_kind_phrase(handle_kind(container)), ' ') + 1;
    /* An image is never reset: while it is open, only its root can have ended. */
    if (ended_by == NULL || (ended_by->is_read_only && !ended_by->is_closed)) {
        return FAIL(SCAL_RELEASED, "this %s has been closed", kind);
    }
    if (annex_of(ended_by) != NULL) {
        ended_by = annex_of(ended_by)->stands_for->outer;
    }
    char label[RESOURCE_LABEL_SIZE];
    return FAIL(SCAL_RELEASED, "this %s was in %s, which has been %s", kind,
                resource_label(ended_by, label), ended_by->is_closed ? "closed" : "reset");
}

scal_status handle_refuse_write(const scal_container *handle) {
    TRY(scal_check(handle));
    const struct node *node = handle_node(handle);
    if (node == NULL) {
        return FAIL(SCAL_READ_ONLY, "this %s is in an image; change a copy of it",
                    scal_kind_name(handle_kind(handle)));
    }
    const char *kind = scal_kind_name(node_kind(node));
    return node->is_frozen
               ? FAIL(SCAL_READ_ONLY, "this %s is a key, or part of one; change a copy of it", kind)
               : FAIL(SCAL_MODIFIED, "this %s cannot change while its own callback runs", kind);
}

static bool is_counted(const scal_container *handle) {
    return handle_is_current(handle) && !handle->private_resource->is_read_only;
}

static void count_hold(const scal_container *handle) {
    scal_resource *resource = scal_resource_retain(handle->private_resource);
    if (is_counted(handle)) {
        struct node *node = handle->private_node;
        node->holds++;
        if (resource->is_monotonic && !node->is_registered) {
            locals_of(resource)->holds++;
        }
    }
}

scal_container handle_adopt(struct node *node) {
    ASSERT(node->parent == PARENT_PENDING);
    scal_container handle = handle_of(node);
    node->parent = 0;
    count_hold(&handle);
    node_count_loose(node, true);
    return handle;
}

scal_status scal_hold(const scal_container *container, scal_container *held) {
    /* The last few counts are kept for the library's own brief holds. */
    if (is_counted(container) && ((struct node *)container->private_node)->holds >= HOLDS_MAX - 8) {
        error_set("one container cannot have more than %d handles", HOLDS_MAX - 8);
        refusal_mark_shortage(NULL);
        return SCAL_NO_MEMORY;
    }
    if (container->private_resource != NULL) {
        count_hold(container);
    }
    *held = *container;
    handle_mark_held(held);
    return SCAL_OK;
}

/* Ends the handle, and the container too if `closing`. */
static void let_go(scal_container *held, bool closing) {
    scal_container handle = *held;
    ASSERT((handle.private_stamp & STAMP_BORROWED) == 0 &&
           "this handle is borrowed from a parent: release only one that scal_hold() gave");
    *held = (scal_container){.private_stamp = handle_kind(held)};
    if (is_counted(&handle)) {
        struct node *node = handle.private_node;
        ASSERT(node->holds != 0 && "a handle was released twice, or was never held");
        if (handle.private_resource->is_monotonic && !node->is_registered) {
            locals_of(handle.private_resource)->holds--;
        }
        if (closing) {
            node_end(node, NULL);
        }
        node_let_go(node);
    }
    scal_resource_release(handle.private_resource);
}

void scal_release(scal_container *held) { let_go(held, false); }

scal_status scal_close(scal_container *held) {
    struct node *node = handle_node(held);
    if (node != NULL && node_is_element(node)) {
        return FAIL(SCAL_BAD_ARGUMENT, "this %s is still an element of another container",
                    scal_kind_name(node_kind(node)));
    }
    if (node != NULL && node->is_busy) {
        return handle_refuse_write(held);
    }
    if (node == NULL && handle_is_current(held) && held->private_resource->is_read_only) {
        TRY(lasting_locals_of(held->private_resource)->image->close(held));
    }
    let_go(held, node != NULL);
    return SCAL_OK;
}

void scal_set_lent(const scal_container *container, bool is_lent) {
    struct node *node = handle_node(container);
    if (node != NULL) {
        node->is_lent = is_lent;
    } else if (scal_check(container) == SCAL_OK) {
        lasting_locals_of(container->private_resource)->is_lent = is_lent;
    }
}

bool scal_is_lent(const scal_container *container) {
    const struct node *node = handle_node(container);
    return node != NULL ? node->is_lent
                        : scal_check(container) == SCAL_OK &&
                              lasting_locals_of(container->private_resource)->is_lent;
}

scal_kind scal_last_kind(const scal_container *container) { return handle_kind(container); }

bool scal_same(const scal_container *left, const scal_container *right) {
    return left->private_node != NULL && left->private_node == right->private_node &&
           left->private_resource == right->private_resource &&
           left->private_stamp >> STAMP_KIND_BITS == right->private_stamp >> STAMP_KIND_BITS;
}

void slot_read_rare(const struct slot *slot, scal_value *value) {
    if (slot_tag(slot) == TAG_OBJECT) {
        struct object *object = slot_address(slot);
        *value = scal_object(object->type, object_address(object));
    } else if (slot_tag(slot) == TAG_POINTER) {
        *value = scal_pointer(slot_address(slot));
    } else {
        *value = slot_is_nil(slot) ? scal_nil() : scal_boolean(slot_word(slot) != 0);
    }
}
