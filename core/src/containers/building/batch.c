#include "containers/building/batch.h"

#include "containers/engines/priority.h"

static scal_resource *home_of(const struct batch *batch) {
    return node_resource(batch->node)->home;
}

scal_status batch_reserve(struct batch *batch, size_t capacity) {
    if (capacity <= batch->capacity) {
        return SCAL_OK;
    }
    capacity = grown_capacity(batch->capacity, capacity, sizeof *batch->items);
    struct staged *items = metadata_allocate(home_of(batch), size_product(capacity, sizeof *items));
    if (items == NULL) {
        return SCAL_NO_MEMORY;
    }
    if (batch->count != 0) {
        memcpy(items, batch->items, batch->count * sizeof *items);
    }
    metadata_free(home_of(batch), batch->items, batch->capacity * sizeof *items);
    batch->items = items;
    batch->capacity = capacity;
    return SCAL_OK;
}

scal_status batch_push(struct batch *batch, struct item_slots item) {
    if (batch_reserve(batch, room_for_one_more(batch->count)) != SCAL_OK) {
        item_drop(item, batch->node);
        return SCAL_NO_MEMORY;
    }
    batch->items[batch->count++] = (struct staged){item, SCAL_NO_INDEX, false};
    return SCAL_OK;
}

scal_status batch_repeat(struct batch *batch, struct builder *builder, const scal_value *value,
                         size_t count) {
    scal_value copied = *value;
    copied.transfer = value->transfer == SCAL_GIVE ? SCAL_COPY : value->transfer;
    TRY(batch_reserve(batch, count));
    for (size_t left = count; left != 0; left--) {
        struct item_slots item = {.key = slot_nil()};
        TRY(build_value(builder, batch->node, left == 1 ? value : &copied, &item.value));
        TRY(batch_push(batch, item));
    }
    return SCAL_OK;
}

static scal_status store_keyed(struct node *node, struct staged *staged) {
    scal_value key;
    struct place place;
    slot_read(&staged->item.key, &key);
    TRY(node_engine(node)->search(node, &key, SEARCH_ADD_AND_POSITION, &place));
    if (!place.found) {
        TRY(node_engine(node)->add(node, &place, staged->item.key, staged->item.value));
        staged->item = (struct item_slots){slot_nil(), slot_nil()};
    } else if (node_is(node, IS_MAP)) {
        staged->item.value = node_exchange(node, place.position, staged->item.value);
        slot_set_parent(&staged->item.value, PARENT_PENDING);
        staged->replaced = true;
    } else {
        return SCAL_OK;
    }
    staged->position = place.position;
    return SCAL_OK;
}

static scal_status store_one(struct node *node, struct staged *staged) {
    if (node_is(node, IS_KEYED)) {
        return store_keyed(node, staged);
    }
    size_t position = node_size(node);
    TRY(node_is(node, IS_PRIORITIZED)
            ? priority_add(node, staged->item.value, &position)
            : node_engine(node)->insert(node, position, staged->item.value));
    staged->item.value = slot_nil();
    staged->position = position;
    return SCAL_OK;
}

static void undo_one(struct node *node, struct staged *staged) {
    if (staged->replaced) {
        staged->item.value = node_exchange(node, staged->position, staged->item.value);
    } else if (staged->position != SCAL_NO_INDEX && node_is(node, IS_PRIORITIZED)) {
        priority_undo_add(node, staged->position);
    } else if (staged->position != SCAL_NO_INDEX) {
        node_erase(node, staged->position);
    }
}

scal_status batch_store(struct batch *batch) {
    struct node *node = batch->node;
    TRY(node_expect(node, batch->count));
    for (size_t index = 0; index < batch->count; index++) {
        scal_status status = store_one(node, &batch->items[index]);
        if (status != SCAL_OK) {
            while (index-- > 0) {
                undo_one(node, &batch->items[index]);
            }
            node_release_if_empty(node);
            return status;
        }
    }
    return SCAL_OK;
}

scal_status batch_end(struct batch *batch, scal_status status) {
    for (size_t index = 0; index < batch->count; index++) {
        item_drop(batch->items[index].item, batch->node);
    }
    metadata_free(home_of(batch), batch->items, batch->capacity * sizeof *batch->items);
    return status;
}
