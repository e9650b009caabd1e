/* A slot: one stored value in 12 bytes.
 *
 *     |       8 bytes        | 3 bytes | tag |
 *     | a number             |    0    |     |
 *     | a string of up to 11 bytes     |     |
 *     | a long string's address | hash |     |
 *     | a node's or an object's address      |
 *
 * The slot owns what the last two point at. Equal scalars of one type have equal bytes, so they
 * compare as two words. */
#ifndef SCAL_SLOT_H
#define SCAL_SLOT_H

#include "resources/resource.h"
#include "scal/value.h"

enum { SHORT_STRING_MAX = 11 };

/* The last byte. Up to SHORT_STRING_MAX it counts the unused bytes of a short string, so the tag of
 * the longest doubles as its terminating zero. */
enum tag {
    TAG_NIL = SHORT_STRING_MAX + 1,
    TAG_BOOLEAN,
    TAG_INTEGER,
    TAG_FLOAT,
    TAG_POINTER,
    TAG_LONG_STRING, /* from here on, the slot owns memory */
    TAG_OBJECT,
    TAG_NODE
};

struct slot {
    uint32_t word[2];
    uint32_t tail;
};

enum { STRING_LENGTH_BITS = 40, STRING_REFERENCE_BITS = 24 };

/* A string that does not fit in a slot. Many slots of one resource may share it: see string.h. */
struct long_string {
    uint64_t length_and_references; /* the references are the low bits */
    char bytes[];                   /* with a zero after the end */
};

/* A short hash fits in the three bytes before the tag. It is never 0, which means "not known". */
enum { SHORT_HASH_BITS = 24, SHORT_HASH_MASK = (1 << SHORT_HASH_BITS) - 1 };

#if IS_LITTLE_ENDIAN
enum { TAG_SHIFT = 24, SHORT_HASH_SHIFT = 0 };
#else
enum { TAG_SHIFT = 0, SHORT_HASH_SHIFT = 8 };
#endif

static inline unsigned slot_tag(const struct slot *slot) {
    return (slot->tail >> TAG_SHIFT) & 0xFF;
}

static inline uint64_t slot_word(const struct slot *slot) {
    uint64_t word = 0;
    memcpy(&word, slot->word, sizeof word);
    return word;
}

static inline struct slot slot_make(unsigned tag, uint64_t word) {
    struct slot slot;
    memcpy(slot.word, &word, sizeof word);
    slot.tail = (uint32_t)tag << TAG_SHIFT;
    return slot;
}

static inline struct slot slot_nil(void) { return slot_make(TAG_NIL, 0); }

static inline struct slot slot_of_integer(int64_t integer) {
    return slot_make(TAG_INTEGER, (uint64_t)integer);
}

static inline struct slot slot_of_float(double number) {
    uint64_t word = 0;
    memcpy(&word, &number, sizeof word);
    return slot_make(TAG_FLOAT, word);
}

static inline struct slot slot_of_address(enum tag tag, const void *address) {
    return slot_make(tag, (uintptr_t)address);
}

static inline int64_t slot_integer(const struct slot *slot) { return (int64_t)slot_word(slot); }

static inline double slot_float(const struct slot *slot) {
    double number = 0;
    memcpy(&number, slot->word, sizeof number);
    return number;
}

static inline void *slot_address(const struct slot *slot) {
    return (void *)(uintptr_t)slot_word(slot);
}

static inline bool slot_is_nil(const struct slot *slot) { return slot_tag(slot) == TAG_NIL; }

static inline bool slot_owns(const struct slot *slot) { return slot_tag(slot) >= TAG_LONG_STRING; }

static inline bool slot_is_string(const struct slot *slot) {
    return slot_tag(slot) <= SHORT_STRING_MAX || slot_tag(slot) == TAG_LONG_STRING;
}

static inline bool slots_identical(const struct slot *left, const struct slot *right) {
    return slot_word(left) == slot_word(right) && left->tail == right->tail;
}

static inline scal_string slot_string(const struct slot *slot) {
    if (slot_tag(slot) <= SHORT_STRING_MAX) {
        return (scal_string){(const char *)slot, SHORT_STRING_MAX - slot_tag(slot)};
    }
    const struct long_string *string = slot_address(slot);
    return (scal_string){string->bytes,
                         (size_t)(string->length_and_references >> STRING_REFERENCE_BITS)};
}

/* The right one is usually the key in hand. Its length is known sooner, so memcmp() gets that. */
static inline bool strings_equal(scal_string left, scal_string right) {
    return left.length == right.length &&
           (right.length == 0 || memcmp(left.bytes, right.bytes, right.length) == 0);
}

static inline uint32_t load_32(const char *bytes) {
    uint32_t loaded = 0;
    memcpy(&loaded, bytes, sizeof loaded);
    return loaded;
}

static ALWAYS_INLINE struct slot slot_of_short_string(const char *bytes, size_t length) {
    struct slot slot = slot_make((unsigned)(SHORT_STRING_MAX - length), 0);
#if IS_LITTLE_ENDIAN
    /* Overlapping loads: a memcpy of unknown length costs a call, and stalls the next read. */
    uint64_t word = 0;
    if (length >= 8) {
        memcpy(&word, bytes, sizeof word);
        slot.tail |= (uint32_t)((uint64_t)load_32(bytes + length - 4) >> (8 * (12 - length)));
    } else if (length >= 4) {
        word = load_32(bytes) | (uint64_t)load_32(bytes + length - 4) << (8 * (length - 4));
    } else if (length != 0) {
        const unsigned char *few = (const unsigned char *)bytes;
        word = few[0] | (uint64_t)few[length / 2] << (8 * (length / 2)) |
               (uint64_t)few[length - 1] << (8 * (length - 1));
    }
    memcpy(slot.word, &word, sizeof word);
#else
    if (length != 0) {
        memcpy(&slot, bytes, length);
    }
#endif
    return slot;
}

/* Fills `slot` and returns true if `value` needs no memory. */
static ALWAYS_INLINE bool slot_of_immediate(const scal_value *value, struct slot *slot) {
    if (value->type == SCAL_VALUE_INTEGER) {
        *slot = slot_of_integer(value->as.integer);
    } else if (value->type == SCAL_VALUE_STRING && value->as.string.length <= SHORT_STRING_MAX) {
        *slot = slot_of_short_string(value->as.string.bytes, value->as.string.length);
    } else if (value->type == SCAL_VALUE_FLOAT) {
        *slot = slot_of_float(value->as.number);
    } else if (value->type == SCAL_VALUE_BOOLEAN) {
        *slot = slot_make(TAG_BOOLEAN, value->as.boolean);
    } else if (value->type == SCAL_VALUE_POINTER) {
        *slot = slot_of_address(TAG_POINTER, value->as.pointer);
    } else {
        return false;
    }
    return true;
}

#endif
