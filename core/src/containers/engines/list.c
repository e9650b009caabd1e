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
    ring_init(&list_of(node)->links);
    make_top(list_of(node), group);
    return SCAL_OK;
}

struct list_link *list_link_at(struct node *node, size_t position) {
    struct list *list = list_of(node);
    ASSERT(position < list->body.size);
    size_t from_end = list->body.size - 1 - position;
    struct ring *ring = position <= from_end ? list->links.next : list->links.previous;
    size_t reached = position <= from_end ? 0 : list->body.size - 1;
    size_t from_finger =
        size_max(position, list->finger_position) - size_min(position, list->finger_position);
    if (list->finger != NULL && from_finger < size_min(position, from_end)) {
        ring = list->finger;
        reached = list->finger_position;
    }
    for (; reached < position; reached++) {
        ring = ring->next;
    }
    for (; reached > position; reached--) {
        ring = ring->previous;
    }
    ASSERT(ring != &list->links);
    /* The ends are always near, so a visit to one leaves the finger where it is of use. */
    if (position != 0 && from_end != 0) {
        list->finger = ring;
        list->finger_position = position;
    }
    return list_link_of(ring);
}

void list_store_link(struct list_link *link, struct slot value) {
    link->value = value;
    slot_set_parent(&value, anchor_as_parent(&link->group->anchor));
}

static void attach(struct list *list, struct list_link *place, struct list_link *link) {
    ring_insert(place != NULL ? &place->ring : &list->links, &link->ring);
    link->group = list->top;
    link->group->members++;
    list_store_link(link, link->value);
    list->body.size++;
    list->finger = place != NULL ? NULL : list->finger;
}

static void detach(struct node *node, struct list_link *link) {
    ASSERT(link->group != NULL && link->group->members != 0 && node->body->size != 0);
    ring_remove(&link->ring);
    leave_group(node->allocator->outer, link->group);
    link->group = NULL;
    node->body->size--;
    list_of(node)->finger = NULL;
}

scal_status list_insert_before(struct node *node, struct list_link *place, struct slot value) {
    struct list_link *link =
        resource_allocate_aligned(node->allocator->outer, sizeof *link, WORD_ALIGNMENT, place);
    if (link == NULL || list_prepare(node) != SCAL_OK) {
        resource_free(node->allocator->outer, link, sizeof *link);
        return SCAL_NO_MEMORY;
    }
    *link = (struct list_link){.value = value};
    attach(list_of(node), place, link);
    return SCAL_OK;
}

void list_erase_link(struct node *node, struct list_link *link) {
    detach(node, link);
    if (link->cursors == 0) {
        resource_free(node->allocator->outer, link, sizeof *link);
    }
}

void list_move_link(struct node *to, struct list_link *place, struct node *from,
                    struct list_link *link) {
    detach(from, link);
    attach(list_of(to), place, link);
}

void list_move_all(struct node *to, struct list_link *place, struct node *from) {
    struct list *target = list_of(to);
    struct list *source = list_of(from);
    ASSERT(to != from && target->top->is_top && source->top->is_top);
    ring_splice(place != NULL ? &place->ring : &target->links, &source->links);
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
    entry->value = &list_link_at(node, position)->value;
}

static void list_store(struct node *node, size_t position, struct slot value) {
    list_store_link(list_link_at(node, position), value);
}

static scal_status list_insert(struct node *node, size_t position, struct slot value) {
    struct list_link *place = position < node_size(node) ? list_link_at(node, position) : NULL;
    TRY(list_insert_before(node, place, value));
    if (place != NULL) {
        list_of(node)->finger = &place->ring;
        list_of(node)->finger_position = position + 1;
    }
    return SCAL_OK;
}

static void list_erase(struct node *node, size_t position) {
    struct list_link *link = list_link_at(node, position);
    struct ring *next = link->ring.next;
    list_erase_link(node, link);
    if (position < node->body->size) {
        list_of(node)->finger = next;
        list_of(node)->finger_position = position;
    }
}

static void list_reverse(struct node *node) {
    struct ring *head = &list_of(node)->links;
    struct ring *ring = head;
    do {
        *ring = (struct ring){.previous = ring->next, .next = ring->previous};
        ring = ring->next;
    } while (ring != head);
    list_of(node)->finger = NULL;
}

/* Leaves out the groups that splices have added, which it would take a walk to find. */
static size_t list_bytes(const struct node *node) {
    return sizeof(struct list) + sizeof(struct group) + node_size(node) * sizeof(struct list_link);
}

static void list_release(struct node *node) {
    struct list *list = list_of(node);
    scal_resource *resource = node->allocator->outer;
    if (resource->is_wiping) {
        return;
    }
    while (!ring_is_empty(&list->links)) {
        list_erase_link(node, list_link_of(list->links.next));
    }
    ASSERT(list->body.size == 0 && list->top->members == 1);
    leave_group(resource, list->top);
    resource_free(resource, list, sizeof *list);
}

const struct engine list_engine = {
    .at = list_at,
    .erase = list_erase,
    .release = list_release,
    .bytes = list_bytes,
    .insert = list_insert,
    .store = list_store,
    .reverse = list_reverse,
};
