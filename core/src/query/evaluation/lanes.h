/* A query works on a strip of a few hundred elements at a time. The values that one expression has
 * for them are its lanes: slots, split into two arrays, so that a loop over numbers reads only
 * those.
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

enum { TAG_BOXED = TAG_NODE + 1 };

/* For the loops of a few instructions that cannot use vectors: counting would be a third of each.
 */
#ifdef __GNUC__
#define UNROLLED _Pragma("GCC unroll 4")
#else
#define UNROLLED
#endif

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
    STRINGS = ((1 << TAG_NIL) - 1) | 1 << TAG_LONG_STRING, /* but for those in boxes */
    IMMEDIATES = ((1 << TAG_LONG_STRING) - 1) & ~NILS      /* storing these takes no memory */
};

/* The bytes of a slot, in a form that a compiler keeps in registers. A slot's word is two halves,
 * which it would write one by one and read together, at a cost of several times that of a loop. */
struct lane {
    uint64_t word;
    uint32_t tail;
};

_Static_assert(offsetof(struct lane, tail) == offsetof(struct slot, tail),
               "a lane reads as a slot");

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

static inline struct lane lane_make(unsigned tag, uint64_t word) {
    return (struct lane){word, tail_of(tag)};
}

static inline struct lane lane_nil(void) { return lane_make(TAG_NIL, 0); }
static inline struct lane lane_of_boolean(bool boolean) { return lane_make(TAG_BOOLEAN, boolean); }

static inline struct lane lane_of_integer(int64_t integer) {
    return lane_make(TAG_INTEGER, (uint64_t)integer);
}

static inline struct lane lane_of_float(double number) {
    return lane_make(TAG_FLOAT, float_as_word(number));
}

static ALWAYS_INLINE struct lane lane_of_slot(const struct slot *slot) {
    return (struct lane){slot_word(slot), slot->tail};
}

static ALWAYS_INLINE void slot_set_to_lane(struct slot *slot, struct lane lane) {
    memcpy(slot->word, &lane.word, sizeof lane.word);
    slot->tail = lane.tail;
}

static inline struct slot slot_of_lane(struct lane lane) {
    struct slot slot;
    slot_set_to_lane(&slot, lane);
    return slot;
}

static inline unsigned lane_tag(struct lane lane) { return lane.tail >> TAG_SHIFT & 0xFF; }
static inline int64_t lane_integer(struct lane lane) { return (int64_t)lane.word; }
static inline double lane_float(struct lane lane) { return word_as_float(lane.word); }
static inline void *lane_address(struct lane lane) { return (void *)(uintptr_t)lane.word; }
static inline bool lane_is_nil(struct lane lane) { return lane.tail == tail_of(TAG_NIL); }

/* Whether its value lies elsewhere. */
static inline bool lane_refers(struct lane lane) { return lane_tag(lane) >= TAG_LONG_STRING; }

static ALWAYS_INLINE bool same_bits(struct lane left, struct lane right) {
    return ((left.word ^ right.word) | (left.tail ^ right.tail)) == 0;
}

/* This and the next take no branch. The word of a nil is 0. */
static ALWAYS_INLINE bool lane_is_true(struct lane lane) {
    bool is_nil = same_bits(lane, lane_nil());
    bool is_false = same_bits(lane, lane_of_boolean(false));
    return (is_nil | is_false) == 0;
}

/* Whether it is nil or null. */
static ALWAYS_INLINE bool lane_is_absent(struct lane lane) {
    bool is_nil = same_bits(lane, lane_nil());
    bool is_null = same_bits(lane, lane_make(TAG_POINTER, 0));
    return (is_nil | is_null) != 0;
}

/* A short string that is read points into `lane`. */
static ALWAYS_INLINE void lane_read(const struct lane *lane, scal_value *value) {
    if (lane_tag(*lane) == TAG_BOXED) {
        *value = *(const scal_value *)lane_address(*lane);
    } else {
        slot_read((const struct slot *)(const void *)lane, value);
    }
}

/* The live container in a lane, or NULL. */
static inline struct node *lane_node(struct lane lane) {
    if (lane_tag(lane) == TAG_NODE) {
        return !node_has_ended(lane_address(lane)) ? lane_address(lane) : NULL;
    }
    const scal_value *boxed = lane_tag(lane) == TAG_BOXED ? lane_address(lane) : NULL;
    return boxed != NULL && boxed->type == SCAL_VALUE_CONTAINER ? handle_node(&boxed->as.container)
                                                                : NULL;
}

static ALWAYS_INLINE struct lane lane_at(const struct lanes *lanes, size_t index) {
    return (struct lane){lanes->words[index & lanes->word_mask],
                         lanes->tails[index & lanes->tail_mask]};
}

/* Returns the bit of its tag. */
static ALWAYS_INLINE unsigned lane_put(struct lane_buffer buffer, size_t index, struct lane lane) {
    buffer.words[index] = lane.word;
    buffer.tails[index] = lane.tail;
    return 1U << lane_tag(lane);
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

static inline struct lanes lanes_of_one_value(struct lane_buffer buffer, struct lane lane) {
    return (struct lanes){buffer.words, buffer.tails, 0, 0, lane_put(buffer, 0, lane), {NULL, 0}};
}

/* For lanes that were put without a look at their tags. Mostly all are the same, which vector
 * instructions find out in a fraction of the time. */
static inline unsigned tags_of_tails(const uint32_t *tails, size_t count) {
    uint32_t differences = 0;
    for (size_t index = 0; index < count; index++) {
        differences |= tails[index] ^ tails[0];
    }
    unsigned tags = 0;
    for (size_t index = (differences & tail_of(0xFF)) != 0 ? count : 1; index-- > 0;) {
        tags |= 1U << lane_tag((struct lane){0, tails[index]});
    }
    return tags;
}

/* Some of the elements of a strip. Lane i of what is computed for them belongs to the element with
 * the index `rows[i]` in the strip. */
struct selection {
    const uint16_t *rows;
    size_t count;
};

#endif
