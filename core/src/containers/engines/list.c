#include "containers/engines/list.h"

static void make_top(struct list *list, struct group *group) {
    list->top = group;
    group->anchor.parent = anchor_as_parent(&list->body.anchor);
    group->is_top = true;
}

static void leave_group(scal_resource *resource, struct group *group) {
    while (group != NULL && --group->members == 0) {
        struct group *above =
            group->is_top ? NULL : (struct group *)(group->anchor.parent - ANCHOR_BIT);
        resource_free(resource, group, sizeof *group);
        group = above;
    }
}

scal_status list_prepare(struct node *node) {
    if (node->body != NULL) {
        return SCAL_OK;
    }
    struct group *group = resource_allocate(node->allocator->outer, sizeof *group);
    if (group == NULL || node_ensure_body(node, sizeof(struct list)) != SCAL_OK) {
        resource_free(node->allocator->outer, group, sizeof *group);
        return SCAL_NO_MEMORY;
    }
    *group = (struct group){.members = 1};
    ring_init(&list_of(node)->items);
    make_top(list_of(node), group);
    return SCAL_OK;
}

struct item *list_item_at(struct node *node, size_t position) {
    struct list *list = list_of(node);
    size_t from_end = list->body.size - 1 - position;
    struct ring *link = position <= from_end ? list->items.next : list->items.previous;
    size_t reached = position <= from_end ? 0 : list->body.size - 1;
    size_t from_finger =
        size_max(position, list->finger_position) - size_min(position, list->finger_position);
    if (list->finger != NULL && from_finger < size_min(position, from_end)) {
        link = list->finger;
        reached = list->finger_position;
    }
    for (; reached < position; reached++) {
        link = link->next;
    }
    for (; reached > position; reached--) {
        link = link->previous;
    }
    /* The ends are always near, so a visit to one leaves the finger where it is of use. */
    if (position != 0 && from_end != 0) {
        list->finger = link;
        list->finger_position = position;
    }
    return item_of(link);
}

void list_store_item(struct item *item, struct slot value) {
    item->value = value;
    slot_set_parent(&value, anchor_as_parent(&item->group->anchor));
}

static void link_item(struct list *list, struct item *place, struct item *item) {
    ring_insert(place != NULL ? &place->link : &list->items, &item->link);
    item->group = list->top;
    item->group->members++;
    list_store_item(item, item->value);
    list->body.size++;
    list->finger = place != NULL ? NULL : list->finger;
}

static void unlink_item(struct node *node, struct item *item) {
    ring_remove(&item->link);
    leave_group(node->allocator->outer, item->group);
    item->group = NULL;
    node->body->size--;
    list_of(node)->finger = NULL;
}

scal_status list_insert_before(struct node *node, struct item *place, struct slot value) {
    struct item *item =
        resource_allocate_aligned(node->allocator->outer, sizeof *item, WORD_ALIGNMENT, place);
    if (item == NULL || list_prepare(node) != SCAL_OK) {
        resource_free(node->allocator->outer, item, sizeof *item);
        return SCAL_NO_MEMORY;
    }
    *item = (struct item){.value = value};
    link_item(list_of(node), place, item);
    return SCAL_OK;
}

void list_erase_item(struct node *node, struct item *item) {
    unlink_item(node, item);
    if (item->cursors == 0) {
        resource_free(node->allocator->outer, item, sizeof *item);
    }
}

void list_move_item(struct node *to, struct item *place, struct node *from, struct item *item) {
    unlink_item(from, item);
    link_item(list_of(to), place, item);
}

void list_move_all(struct node *to, struct item *place, struct node *from) {
    struct list *target = list_of(to);
    struct list *source = list_of(from);
    ring_splice(place != NULL ? &place->link : &target->items, &source->items);
    target->body.size += source->body.size;
    target->finger = NULL;

    bool source_is_taller = source->top->rank > target->top->rank;
    struct group *upper = source_is_taller ? source->top : target->top;
    struct group *lower = source_is_taller ? target->top : source->top;
    upper->rank += upper->rank == lower->rank;
    upper->members++;
    lower->anchor.parent = anchor_as_parent(&upper->anchor);
    lower->is_top = false;
    make_top(target, upper);
    leave_group(to->allocator->outer, lower);

    resource_free(from->allocator->outer, source, sizeof *source);
    from->body = NULL;
    from->version++;
}

static void list_at(struct node *node, size_t position, struct entry *entry) {
    entry->key = NULL;
    entry->value = &list_item_at(node, position)->value;
}

static void list_store(struct node *node, size_t position, struct slot value) {
    list_store_item(list_item_at(node, position), value);
}

static scal_status list_insert(struct node *node, size_t position, struct slot value) {
    struct item *place = position < node_size(node) ? list_item_at(node, position) : NULL;
    TRY(list_insert_before(node, place, value));
    if (place != NULL) {
        list_of(node)->finger = &place->link;
        list_of(node)->finger_position = position + 1;
    }
    return SCAL_OK;
}

static void list_erase(struct node *node, size_t position) {
    struct item *item = list_item_at(node, position);
    struct ring *next = item->link.next;
    list_erase_item(node, item);
    if (position < node->body->size) {
        list_of(node)->finger = next;
        list_of(node)->finger_position = position;
    }
}

static void list_reverse(struct node *node) {
    struct ring *head = &list_of(node)->items;
    struct ring *link = head;
    do {
        *link = (struct ring){.previous = link->next, .next = link->previous};
        link = link->next;
    } while (link != head);
    list_of(node)->finger = NULL;
}

static void list_release(struct node *node) {
    struct list *list = list_of(node);
    scal_resource *resource = node->allocator->outer;
    if (resource->is_wiping) {
        return;
    }
    while (!ring_is_empty(&list->items)) {
        list_erase_item(node, item_of(list->items.next));
    }
    leave_group(resource, list->top);
    resource_free(resource, list, sizeof *list);
}

const struct engine list_engine = {
    .at = list_at,
    .erase = list_erase,
    .release = list_release,
    .insert = list_insert,
    .store = list_store,
    .reverse = list_reverse,
};
