/* A shape is a list of string keys that records share, so that each record stores only its values.
 *
 *     | allocator, references | "id" | "x" | "y" | spare | cells, if it is wide |
 *
 * A record uses the first so many keys of its shape, and keys are only ever appended. So one shape
 * serves {id}, {id, x} and {id, x, y}, and a record that is built field by field just walks along
 * it. When a record needs keys that its shape does not go on with, it asks the resource's index
 * (values/sharing.h) for a shape that starts with them, and makes one if there is none.
 *
 * A shape ends with its last record. That is why a map whose keys are data leaves no shapes behind.
 */
#ifndef SCAL_SHAPE_H
#define SCAL_SHAPE_H

#include "scal/container.h"
#include "values/string.h"

enum {
    SHAPE_KEYS_MAX = 8000,
    SHAPE_KEY_LENGTH_MAX = WHOLLY_HASHED_MAX,
    SHAPE_SCAN_MAX = 16 /* a wider shape has cells: a hash index from keys to positions */
};

struct shape {
    scal_allocator *allocator; /* plain, and that of all its records */
    size_t references;
    unsigned hash : SHORT_HASH_BITS; /* under which the index lists it */
    unsigned cell_bits : 8;          /* it has 2^cell_bits cells, or none for 0 */
    uint16_t count;
    uint16_t capacity;
    struct slot keys[]; /* all different; the long ones have their hash */
};

/* Keys that someone else owns: every `stride`th slot from `first`. Long ones have their hash. */
struct key_list {
    const struct slot *first;
    size_t stride;
    size_t count;
};

/* Whether a shape can have this key. If so, and it is long, gives it its hash. */
static inline bool shape_admit_key(const scal_allocator *allocator, struct slot *key) {
    if (slot_tag(key) != TAG_LONG_STRING) {
        return slot_tag(key) <= SHORT_STRING_MAX;
    }
    scal_string text = slot_string(key);
    if (text.length <= SHAPE_KEY_LENGTH_MAX && slot_hash(key) == 0) {
        slot_set_hash(key, string_hash(text, allocator->outer->seed));
    }
    return text.length <= SHAPE_KEY_LENGTH_MAX;
}

static ALWAYS_INLINE bool shape_keys_equal(const struct slot *left, const struct slot *right) {
    return left->tail == right->tail &&
           (slot_word(left) == slot_word(right) ||
            (slot_owns(left) && strings_equal(slot_string(left), slot_string(right))));
}

/* Finds or makes a shape that starts with `keys`, and takes a reference to it. A new one gets space
 * for `spare` more keys. If a key repeats there is no such shape, and `*shape` is NULL. */
scal_status shape_obtain(scal_allocator *allocator, struct key_list keys, size_t spare,
                         struct shape **shape);

static inline struct shape *shape_retain(struct shape *shape) {
    shape->references++;
    return shape;
}

void shape_release(struct shape *shape);

/* A shape that is full has to move in order to grow, which only its sole record can allow. */
static inline bool shape_can_append(const struct shape *shape) {
    return shape->count < shape->capacity || shape->references == 1;
}

/* Appends a copy of a key that the shape lacks. `*shape` may move, on a failure too. */
scal_status shape_append(struct shape **shape, const struct slot *key);

/* The space to leave for more keys in a shape that has grown to `count`. */
static inline size_t shape_spare_for(size_t count) { return count / 8 + 1; }

/* The bytes of the shape and its keys, divided by the records that share it. */
size_t shape_share(const struct shape *shape);

size_t shape_find_by_hash(const struct shape *shape, scal_string name);

/* The position of a key, or SCAL_NO_INDEX. */
static ALWAYS_INLINE size_t shape_find(const struct shape *shape, scal_string name) {
    if (UNLIKELY(name.length > SHORT_STRING_MAX || shape->cell_bits != 0)) {
        return shape_find_by_hash(shape, name);
    }
    struct slot key = slot_of_short_string(name.bytes, name.length);
    for (size_t position = 0; position < shape->count; position++) {
        if (slots_identical(&shape->keys[position], &key)) {
            return position;
        }
    }
    return SCAL_NO_INDEX;
}

#endif
