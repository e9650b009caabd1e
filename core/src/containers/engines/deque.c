/* A ring buffer. Nested elements have addresses of their own, so the slots are free to move. */
#include "containers/nodes/engine.h"

struct deque {
    struct body body;
    struct slot *slots;
    size_t capacity;
    size_t head;
};

static struct deque *deque_of(const struct node *node) { return (struct deque *)node->body; }

static struct slot *slot_at(const struct deque *deque, size_t position) {
    size_t index = deque->head + position;
    return &deque->slots[index < deque->capacity ? index : index - deque->capacity];
}

static size_t deque_capacity(const struct node *node) {
    return node->body != NULL ? deque_of(node)->capacity : 0;
}

static scal_status set_capacity(struct node *node, size_t capacity) {
    scal_resource *resource = node->allocator->outer;
    size_t bytes = size_product(capacity, sizeof(struct slot));
    struct slot *slots = resource_allocate(resource, bytes);
    if (slots == NULL || node_ensure_body(node, sizeof(struct deque)) != SCAL_OK) {
        resource_free(resource, slots, bytes);
        return SCAL_NO_MEMORY;
    }
    struct deque *deque = deque_of(node);
    for (size_t position = 0; position < deque->body.size; position++) {
        slots[position] = *slot_at(deque, position);
    }
    resource_free(resource, deque->slots, deque->capacity * sizeof *slots);
    deque->slots = slots;
    deque->capacity = capacity;
    deque->head = 0;
    return SCAL_OK;
}

static scal_status deque_reserve(struct node *node, size_t size) {
    size_t capacity = deque_capacity(node);
    return size <= capacity
               ? SCAL_OK
               : set_capacity(node, grown_capacity(capacity, size, sizeof(struct slot)));
}

static scal_status deque_shrink(struct node *node) {
    size_t size = node_size(node);
    return size == deque_capacity(node) ? SCAL_OK : set_capacity(node, size);
}

static void deque_at(struct node *node, size_t position, struct entry *entry) {
    entry->key = NULL;
    entry->value = slot_at(deque_of(node), position);
}

/* Moves the gap at `from` to `to`, shifting the slots between. */
static void move_gap(const struct deque *deque, size_t from, size_t to) {
    for (; from < to; from++) {
        *slot_at(deque, from) = *slot_at(deque, from + 1);
    }
    for (; from > to; from--) {
        *slot_at(deque, from) = *slot_at(deque, from - 1);
    }
}

static scal_status deque_insert(struct node *node, size_t position, struct slot value) {
    size_t size = node_size(node);
    if (size == deque_capacity(node)) {
        TRY(deque_reserve(node, room_for_one_more(size)));
    }
    struct deque *deque = deque_of(node);
    bool grows_in_front = position < size - position;
    if (grows_in_front) {
        deque->head = (deque->head != 0 ? deque->head : deque->capacity) - 1;
    }
    move_gap(deque, grows_in_front ? 0 : size, position);
    *slot_at(deque, position) = value;
    deque->body.size++;
    node_adopt(node, &value);
    return SCAL_OK;
}

static void deque_erase(struct node *node, size_t position) {
    struct deque *deque = deque_of(node);
    size_t size = --deque->body.size;
    bool shrinks_in_front = position < size - position;
    move_gap(deque, position, shrinks_in_front ? 0 : size);
    if (shrinks_in_front) {
        deque->head = deque->head + 1 != deque->capacity ? deque->head + 1 : 0;
    }
}

static void deque_empty(struct node *node) { node->body->size = 0; }

static void deque_release(struct node *node) {
    struct deque *deque = deque_of(node);
    resource_free(node->allocator->outer, deque->slots, deque->capacity * sizeof(struct slot));
    resource_free(node->allocator->outer, deque, sizeof *deque);
}

const struct engine deque_engine = {
    .at = deque_at,
    .erase = deque_erase,
    .release = deque_release,
    .insert = deque_insert,
    .reserve = deque_reserve,
    .capacity = deque_capacity,
    .shrink = deque_shrink,
    .empty = deque_empty,
};
