/* List cursors. A cursor holds its list, and counts itself in its link, which it names as a handle
 * names a node; so it can tell that the link, or the link's memory, has gone. */
#include "scal/cursor.h"

#include "allocators/policy.h"
#include "containers/building/batch.h"
#include "containers/building/evacuate.h"
#include "containers/engines/list.h"
#include "containers/operations/sequence.h"

/* Where a cursor stands now. */
struct spot {
    struct node *node;
    struct list_link *link; /* NULL past the end */
};

static scal_status find_spot(const scal_cursor *cursor, struct spot *spot) {
    const scal_container *place = &cursor->private_place;
    spot->link = place->private_node;
    if (spot->link == NULL) {
        spot->node = handle_node(&cursor->private_list);
        return spot->node != NULL ? SCAL_OK : handle_refusal(&cursor->private_list);
    }
    if (!handle_is_current(place)) {
        return handle_refusal(place);
    }
    if (spot->link->group == NULL) {
        return FAIL(SCAL_RELEASED, "this cursor's element has been removed");
    }
    spot->node = parent_link_follow(anchor_as_parent(&spot->link->group->anchor));
    return SCAL_OK;
}

static scal_status find_writable_spot(const scal_cursor *cursor, struct spot *spot) {
    TRY(find_spot(cursor, spot));
    scal_container list = handle_of(spot->node);
    return handle_writable(&list, &spot->node);
}

static scal_status require_element(const struct spot *spot) {
    return spot->link != NULL ? SCAL_OK : FAIL(SCAL_OUT_OF_RANGE, "this cursor is past the end");
}

static scal_status stand_at(const struct spot *spot, scal_cursor *created) {
    scal_container list = handle_of(spot->node);
    scal_cursor cursor = {0};
    if (spot->link != NULL && spot->link->cursors == UINT32_MAX) {
        return FAIL(SCAL_NO_MEMORY, "this element has too many cursors");
    }
    TRY(scal_hold(&list, &cursor.private_list));
    if (spot->link != NULL) {
        scal_resource *resource = scal_resource_retain(spot->node->allocator->outer);
        cursor.private_place = handle_make(spot->link, resource, SCAL_LIST);
        spot->link->cursors++;
        /* Counts as a hold, so that no list is abandoned while its links are pointed at. */
        if (resource->is_monotonic) {
            locals_of(resource)->holds++;
        }
    }
    *created = cursor;
    return SCAL_OK;
}

void scal_cursor_release(scal_cursor *cursor) {
    scal_container place = cursor->private_place;
    cursor->private_place = (scal_container){0};
    if (handle_is_current(&place)) {
        struct list_link *link = place.private_node;
        if (place.private_resource->is_monotonic) {
            locals_of(place.private_resource)->holds--;
        }
        if (--link->cursors == 0 && link->group == NULL) {
            resource_free(place.private_resource, link, sizeof *link);
        }
    }
    scal_release(&cursor->private_list);
    scal_resource_release(place.private_resource);
}

scal_status scal_cursor_create(const scal_container *container, size_t index,
                               scal_cursor *created) {
    struct view view;
    TRY(view_open(container, &view));
    if (view.form != FORM_LIST) {
        return kind_refuses(view_kind(&view), "cursors");
    }
    if (view.node == NULL) {
        return handle_refuse_write(container);
    }
    if (index > view.size) {
        return FAIL(SCAL_OUT_OF_RANGE, "a cursor of this list stands at 1..%zu", view.size + 1);
    }
    struct spot spot = {view.node, index < view.size ? list_link_at(view.node, index) : NULL};
    return stand_at(&spot, created);
}

scal_status scal_cursor_clone(const scal_cursor *cursor, scal_cursor *created) {
    struct spot spot;
    TRY(find_spot(cursor, &spot));
    return stand_at(&spot, created);
}

scal_status scal_cursor_list(const scal_cursor *cursor, scal_container *borrowed) {
    struct spot spot;
    TRY(find_spot(cursor, &spot));
    *borrowed = handle_of(spot.node);
    return SCAL_OK;
}

scal_status scal_cursor_get(const scal_cursor *cursor, scal_value *result) {
    struct spot spot;
    TRY(find_spot(cursor, &spot));
    *result = scal_nil();
    if (spot.link != NULL) {
        slot_read(&spot.link->value, result);
    }
    return SCAL_OK;
}

static struct list_link *neighbour(const struct spot *spot, bool forward) {
    if (spot->node->body == NULL) {
        return NULL;
    }
    struct ring *head = &list_of(spot->node)->links;
    struct ring *ring = spot->link != NULL ? &spot->link->ring : head;
    ring = forward ? ring->next : ring->previous;
    return ring != head ? list_link_of(ring) : NULL;
}

/* Moves the cursor on from `spot`, and hands back its old self for the caller to release. */
static scal_status step_from(scal_cursor *cursor, struct spot spot, bool forward,
                             scal_cursor *old) {
    *old = *cursor;
    spot.link = neighbour(&spot, forward);
    return stand_at(&spot, cursor);
}

static scal_status step(scal_cursor *cursor, bool forward, bool *found) {
    struct spot spot;
    scal_cursor old;
    TRY(find_spot(cursor, &spot));
    TRY(step_from(cursor, spot, forward, &old));
    scal_cursor_release(&old);
    *found = cursor->private_place.private_node != NULL;
    return SCAL_OK;
}

scal_status scal_cursor_next(scal_cursor *cursor, bool *found) { return step(cursor, true, found); }

scal_status scal_cursor_previous(scal_cursor *cursor, bool *found) {
    return step(cursor, false, found);
}

scal_status scal_cursor_set(const scal_cursor *cursor, scal_value value) {
    struct spot spot;
    TRY(find_writable_spot(cursor, &spot));
    TRY(require_element(&spot));
    struct slot replaced = spot.link->value;
    if (slot_is_value(&replaced, &value)) {
        return SCAL_OK;
    }
    struct builder builder;
    struct slot slot;
    builder_begin_in(&builder, spot.node);
    scal_status status = build_value(&builder, spot.node, &value, &slot);
    if (status == SCAL_OK) {
        list_store_link(spot.link, slot);
        slot_drop(replaced, spot.node->allocator);
    }
    return builder_end(&builder, status);
}

/* Inserts the staged values before `spot`: all, or none. */
static scal_status insert_batch(const struct spot *spot, struct batch *batch) {
    for (size_t index = 0; index < batch->count; index++) {
        if (list_insert_before(spot->node, spot->link, batch->items[index].item.value) != SCAL_OK) {
            while (index-- > 0) {
                list_erase_link(spot->node, neighbour(spot, false));
            }
            return SCAL_NO_MEMORY;
        }
    }
    batch->count = 0;
    node_note_change(spot->node);
    return SCAL_OK;
}

static scal_status insert_value(const struct spot *spot, const scal_value *value, bool is_moving) {
    struct builder builder;
    struct slot slot;
    builder_begin_in(&builder, spot->node);
    builder.is_moving = is_moving;
    scal_status status = build_value(&builder, spot->node, value, &slot);
    if (status == SCAL_OK) {
        status = list_insert_before(spot->node, spot->link, slot);
        if (status != SCAL_OK) {
            slot_drop(slot, spot->node->allocator);
        }
    }
    node_note_change(spot->node);
    return builder_end(&builder, status);
}

scal_status scal_cursor_insert(const scal_cursor *cursor, scal_value value) {
    struct spot spot;
    TRY(find_writable_spot(cursor, &spot));
    return insert_value(&spot, &value, false);
}

static void erase_at(const struct spot *spot) {
    struct slot value = spot->link->value;
    list_erase_link(spot->node, spot->link);
    slot_drop(value, spot->node->allocator);
    node_note_change(spot->node);
    node_release_if_empty(spot->node);
}

scal_status scal_cursor_erase(scal_cursor *cursor) {
    struct spot spot;
    scal_cursor old;
    TRY(find_writable_spot(cursor, &spot));
    TRY(require_element(&spot));
    TRY(step_from(cursor, spot, true, &old));
    erase_at(&spot);
    scal_cursor_release(&old);
    return SCAL_OK;
}

static scal_status refuse_cycle(void) {
    return FAIL(SCAL_BAD_ARGUMENT, "a list cannot be spliced into one of its own elements");
}

/* The `count` elements before `spot` are copies of those before `end`. */
static void hand_over_spliced(struct spot spot, struct spot end, size_t count) {
    if (!annex_forces_copy(spot.node, end.node)) {
        return;
    }
    for (; count != 0; count--) {
        spot.link = neighbour(&spot, false);
        end.link = neighbour(&end, false);
        if (spot.link == NULL || end.link == NULL) {
            return; /* an object's hook has changed one of the lists */
        }
        hand_over_element(&end.link->value, &spot.link->value);
    }
}

static scal_status splice_by_copy(const struct spot *spot, struct node *source) {
    struct builder builder;
    struct batch batch = {.node = spot->node};
    builder_begin_in(&builder, spot->node);
    builder.is_moving = true;
    scal_status status = SCAL_OK;
    for (size_t position = 0; status == SCAL_OK && position < node_size(source); position++) {
        scal_value value;
        slot_read(&list_link_at(source, position)->value, &value);
        status = batch_repeat(&batch, &builder, &value, 1);
    }
    TRY(builder_end(&builder,
                    batch_end(&batch, status == SCAL_OK ? insert_batch(spot, &batch) : status)));
    hand_over_spliced(*spot, (struct spot){source, NULL}, node_size(source));
    node_clear(source);
    return SCAL_OK;
}

scal_status scal_splice(const scal_cursor *cursor, const scal_container *source) {
    struct spot spot;
    struct node *from = NULL;
    TRY(find_writable_spot(cursor, &spot));
    TRY(handle_writable(source, &from));
    if (from->form != FORM_LIST) {
        return kind_refuses(node_kind(from), "splice");
    }
    if (from == spot.node || node_size(from) == 0) {
        return SCAL_OK;
    }
    if (node_contains(from, spot.node)) {
        return refuse_cycle();
    }
    if (!policy_shares_storage(spot.node->allocator, from->allocator)) {
        return splice_by_copy(&spot, from);
    }
    TRY(node_check_fits(from, node_room_below(spot.node) + 1));
    TRY(list_prepare(spot.node));
    list_move_all(spot.node, spot.link, from);
    node_raise(spot.node, from->height);
    node_note_change(spot.node);
    return SCAL_OK;
}

scal_status scal_splice_one(const scal_cursor *cursor, const scal_cursor *element) {
    struct spot to;
    struct spot from;
    TRY(find_writable_spot(cursor, &to));
    TRY(find_writable_spot(element, &from));
    TRY(require_element(&from));
    if (from.link == to.link) {
        return SCAL_OK;
    }
    const struct slot *slot = &from.link->value;
    struct node *nested = slot_tag(slot) == TAG_NODE ? slot_address(slot) : NULL;
    if (nested != NULL && node_contains(nested, to.node)) {
        return refuse_cycle();
    }
    if (!policy_shares_storage(to.node->allocator, from.node->allocator)) {
        scal_value value;
        slot_read(slot, &value);
        TRY(insert_value(&to, &value, true));
        hand_over_spliced(to, (struct spot){from.node, neighbour(&from, true)}, 1);
        erase_at(&from);
        return SCAL_OK;
    }
    TRY(nested != NULL ? node_check_fits(nested, node_room_below(to.node)) : SCAL_OK);
    TRY(list_prepare(to.node));
    list_move_link(to.node, to.link, from.node, from.link);
    node_raise_over(to.node, slot);
    node_note_change(to.node);
    node_note_change(from.node);
    node_release_if_empty(from.node);
    return SCAL_OK;
}
