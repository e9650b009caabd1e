/* A query works on a strip of up to 256 elements at a time. The values that one expression has for
 * them are its lanes: slots, split into two arrays, so that a loop over numbers reads only those.
 *
 *     words   [  7  |  2.5  | "ab" |  0  ]
 *     tails   [ int | float | "ab" | nil ]      tags = INTEGERS | FLOATS | ...
 *
 * A lane owns nothing. What no slot can borrow, such as a part of an image or a string that was
 * computed, is boxed: the word is the address of a scal_value. Whatever fits a slot is never boxed,
 * so two short strings are equal exactly when their lanes are. */
#ifndef SCAL_QUERY_LANES_H
#define SCAL_QUERY_LANES_H

#include "containers/nodes/handle.h"

enum { STRIP_MAX = 256, TAG_BOXED = TAG_NODE + 1 };

/* Sets of tags. */
enum {
    NILS = 1 << TAG_NIL,
    BOOLEANS = 1 << TAG_BOOLEAN,
    INTEGERS = 1 << TAG_INTEGER,
    FLOATS = 1 << TAG_FLOAT,
    POINTERS = 1 << TAG_POINTER,
    NODES = 1 << TAG_NODE,
    BOXES = 1 << TAG_BOXED,
    NUMBERS = INTEGERS | FLOATS,
    IMMEDIATES = ((1 << TAG_LONG_STRING) - 1) & ~NILS /* storing these takes no memory */
};

struct lanes {
    const uint64_t *words;
    const uint32_t *tails;
    /* Each is 0 if the first word, or tail, stands for all lanes; and otherwise all ones. */
    size_t word_mask, tail_mask;
    unsigned tags;    /* a bit for each tag that occurs */
    scal_string text; /* the part of the expression that has these values, for messages */
};

/* Room for the lanes of one strip. */
struct lane_buffer {
    uint64_t *words;
    uint32_t *tails;
};

static inline double word_as_float(uint64_t word) {
    double number = 0;
    memcpy(&number, &word, sizeof number);
    return number;
}

static inline uint64_t float_as_word(double number) {
    uint64_t word = 0;
    memcpy(&word, &number, sizeof word);
    return word;
}

static inline uint32_t tail_of(unsigned tag) { return (uint32_t)tag << TAG_SHIFT; }

static ALWAYS_INLINE struct slot lane_of_parts(uint64_t word, uint32_t tail) {
    struct slot lane = slot_make(0, word);
    lane.tail = tail;
    return lane;
}

static ALWAYS_INLINE struct slot lane_at(const struct lanes *lanes, size_t index) {
    return lane_of_parts(lanes->words[index & lanes->word_mask],
                         lanes->tails[index & lanes->tail_mask]);
}

/* Returns the bit of its tag. */
static ALWAYS_INLINE unsigned lane_put(struct lane_buffer buffer, size_t index,
                                       const struct slot *lane) {
    buffer.words[index] = slot_word(lane);
    buffer.tails[index] = lane->tail;
    return 1U << slot_tag(lane);
}

static inline bool lanes_are(const struct lanes *lanes, unsigned tags) {
    return (lanes->tags & ~tags) == 0;
}

static inline bool lanes_are_constant(const struct lanes *lanes) { return lanes->word_mask == 0; }

/* Lanes that lane_put() has filled. */
static inline struct lanes lanes_in(struct lane_buffer buffer, unsigned tags) {
    return (struct lanes){buffer.words, buffer.tails, SIZE_MAX, SIZE_MAX, tags, {NULL, 0}};
}

/* Lanes that all have one tag, which goes into `buffer`. The words may lie anywhere. */
static inline struct lanes lanes_of_one_tag(const uint64_t *words, struct lane_buffer buffer,
                                            unsigned tag) {
    buffer.tails[0] = tail_of(tag);
    return (struct lanes){words, buffer.tails, SIZE_MAX, 0, 1U << tag, {NULL, 0}};
}

static inline struct lanes lanes_of_one_value(struct lane_buffer buffer, const struct slot *lane) {
    return (struct lanes){buffer.words, buffer.tails, 0, 0, lane_put(buffer, 0, lane), {NULL, 0}};
}

/* Copies lanes into `buffer`, each in a place of its own. */
static inline struct lanes lanes_copy(const struct lanes *lanes, size_t count,
                                      struct lane_buffer buffer) {
    for (size_t index = 0; index < count; index++) {
        buffer.words[index] = lanes->words[index & lanes->word_mask];
        buffer.tails[index] = lanes->tails[index & lanes->tail_mask];
    }
    return lanes_in(buffer, lanes->tags);
}

static inline struct slot lane_of_boolean(bool boolean) { return slot_make(TAG_BOOLEAN, boolean); }

static ALWAYS_INLINE bool lane_is_true(const struct slot *lane) {
    return (lane->tail != tail_of(TAG_NIL)) &
           ((lane->tail != tail_of(TAG_BOOLEAN)) | (slot_word(lane) != 0));
}

/* Whether it is nil or null. */
static ALWAYS_INLINE bool lane_is_absent(const struct slot *lane) {
    return (lane->tail == tail_of(TAG_NIL)) |
           ((lane->tail == tail_of(TAG_POINTER)) & (slot_word(lane) == 0));
}

/* A short string that is read points into `lane`. */
static ALWAYS_INLINE void lane_read(const struct slot *lane, scal_value *value) {
    if (slot_tag(lane) == TAG_BOXED) {
        *value = *(const scal_value *)slot_address(lane);
    } else {
        slot_read(lane, value);
    }
}

/* The live container in a lane, or NULL. */
static inline struct node *lane_node(const struct slot *lane) {
    if (slot_tag(lane) == TAG_NODE) {
        return !node_has_ended(slot_address(lane)) ? slot_address(lane) : NULL;
    }
    const scal_value *boxed = slot_tag(lane) == TAG_BOXED ? slot_address(lane) : NULL;
    return boxed != NULL && boxed->type == SCAL_VALUE_CONTAINER ? handle_node(&boxed->as.container)
                                                                : NULL;
}

/* Some of the elements of a strip. Lane i of what is computed for them belongs to the element with
 * the index `rows[i]` in the strip. */
struct selection {
    const uint16_t *rows;
    size_t count;
};

#endif
