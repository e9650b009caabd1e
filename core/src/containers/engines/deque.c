/* A ring buffer: the elements start at `head`, and wrap around at the end of the block.
 *
 *     +---+---+------+---+---+---+
 *     | 4 | 5 | free | 1 | 2 | 3 |
 *     +---+---+------+---+---+---+
 *                     head
 *
 * Nested elements have addresses of their own, so the slots are free to move. The body is that
 * of an array, so that a queue can take over the storage of a vector, and a vector that of a queue.
 */
#include "containers/engines/growth.h"
#include "containers/nodes/array_layout.h"

static struct slot *slots_of(const struct array *deque) { return deque->data; }

static struct slot *slot_at(const struct array *deque, size_t position) {
    ASSERT(deque->head < deque->capacity && position < deque->capacity);
    size_t index = deque->head + position;
    return &slots_of(deque)[index < deque->capacity ? index : index - deque->capacity];
}

static size_t deque_capacity(const struct node *node) {
    return node->body != NULL ? array_of(node)->capacity : 0;
}

static void deque_release(struct node *node) {
    struct array *deque = array_of(node);
    growable_free(node->allocator->outer, slots_of(deque), deque->capacity * sizeof(struct slot));
    resource_free(node->allocator->outer, deque, sizeof *deque);
}

/* Makes the elements wrap around at another `capacity`. The block must have room for both. */
static void wrap_at(struct array *deque, size_t capacity) {
    size_t size = deque->body.size;
    size_t before_wrap = size_min(size, deque->capacity - deque->head);
    bool stays = before_wrap == size && deque->head + size < capacity;
    if (!stays && capacity != deque->capacity) {
        size_t head = before_wrap != size ? capacity - before_wrap : 0;
        memmove(slots_of(deque) + head, slots_of(deque) + deque->head,
                before_wrap * sizeof(struct slot));
        deque->head = head;
    }
    deque->capacity = capacity;
}

static scal_status set_capacity(struct node *node, size_t capacity) {
    bool had_body = node->body != NULL;
    TRY(node_ensure_body(node, sizeof(struct array)));
    struct array *deque = array_of(node);
    size_t old_capacity = deque->capacity;
    ASSERT(capacity >= deque->body.size && capacity != 0);
    if (capacity < old_capacity) {
        wrap_at(deque, capacity);
    }
    struct slot *slots =
        growable_resize(node->allocator->outer, slots_of(deque), old_capacity * sizeof *slots,
                        size_product(capacity, sizeof *slots));
    if (slots == NULL && !had_body) {
        deque_release(node);
        node->body = NULL;
        return SCAL_NO_MEMORY;
    }
    deque->data = slots != NULL ? slots : deque->data;
    wrap_at(deque, slots != NULL ? capacity : old_capacity);
    return slots != NULL ? SCAL_OK : SCAL_NO_MEMORY;
}

static scal_status deque_reserve(struct node *node, size_t size) {
    size_t capacity = deque_capacity(node);
    return size <= capacity ? SCAL_OK
                            : grow_storage(node, capacity, size, sizeof(struct slot), set_capacity);
}

static scal_status deque_shrink(struct node *node) {
    size_t size = node_size(node);
    return size == deque_capacity(node) ? SCAL_OK : set_capacity(node, size);
}

static void deque_at(struct node *node, size_t position, struct entry *entry) {
    ASSERT(position < node_size(node));
    entry->key = NULL;
    entry->value = slot_at(array_of(node), position);
}

/* Moves the gap at `from` to `to`, shifting the slots between. */
static void move_gap(const struct array *deque, size_t from, size_t to) {
    for (; from < to; from++) {
        *slot_at(deque, from) = *slot_at(deque, from + 1);
    }
    for (; from > to; from--) {
        *slot_at(deque, from) = *slot_at(deque, from - 1);
    }
}

static scal_status deque_insert(struct node *node, size_t position, struct slot value) {
    size_t size = node_size(node);
    ASSERT(position <= size && size <= deque_capacity(node));
    if (size == deque_capacity(node)) {
        TRY(deque_reserve(node, room_for_one_more(size)));
    }
    struct array *deque = array_of(node);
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
    struct array *deque = array_of(node);
    ASSERT(position < deque->body.size);
    size_t size = --deque->body.size;
    bool shrinks_in_front = position < size - position;
    move_gap(deque, position, shrinks_in_front ? 0 : size);
    if (shrinks_in_front) {
        deque->head = deque->head + 1 != deque->capacity ? deque->head + 1 : 0;
    }
}

static void deque_empty(struct node *node) { node->body->size = 0; }

static size_t deque_bytes(const struct node *node) {
    return sizeof(struct array) + deque_capacity(node) * sizeof(struct slot);
}

const struct engine deque_engine = {
    .at = deque_at,
    .erase = deque_erase,
    .release = deque_release,
    .bytes = deque_bytes,
    .insert = deque_insert,
    .reserve = deque_reserve,
    .capacity = deque_capacity,
    .shrink = deque_shrink,
    .empty = deque_empty,
};
