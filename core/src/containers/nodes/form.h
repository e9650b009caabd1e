/* Users see kinds, such as unordered_map. A form is a kind together with the way it is stored: an
 * unordered_map may be a hash table, a record, a small map, or still blank. A container keeps its
 * kind, but can change its form. Code asks for a form's traits, so that a new form needs no change
 * there. */
#ifndef SCAL_FORM_H
#define SCAL_FORM_H

#include "scal/binding.h"

enum trait {
    /* Of the kind: scal/binding.h explains them. */
    IS_SEQUENCE = SCAL_IS_SEQUENCE,
    IS_ADAPTOR = SCAL_IS_ADAPTOR,
    IS_SORTED = SCAL_IS_SORTED,
    IS_HASHED = SCAL_IS_HASHED,
    IS_MAP = SCAL_IS_MAP,
    IS_SET = SCAL_IS_SET,
    IS_MULTI = SCAL_IS_MULTI,
    IS_FIXED_LENGTH = SCAL_IS_FIXED_LENGTH,
    IS_DOUBLE_ENDED = SCAL_IS_DOUBLE_ENDED,
    IS_PRIORITIZED = SCAL_IS_PRIORITIZED,
    POPS_FIRST = SCAL_POPS_FIRST,
    KIND_TRAITS = (1 << 16) - 1,

    /* Of the storage. */
    HAS_SLOT_ARRAY = 1 << 16, /* array_slots() gives all its elements */
    SHARES_KEYS = 1 << 17,    /* its keys belong to a shape, not to it */
    IS_BLANK = 1 << 18,       /* an empty unordered_map whose first key decides how it is stored */

    IS_KEYED = IS_SORTED | IS_HASHED,
    IS_INDEXED = IS_SEQUENCE | IS_ADAPTOR
};

enum form {
    FORM_VECTOR,
    FORM_I8, /* in the order of scal_packing */
    FORM_I16,
    FORM_I32,
    FORM_I64,
    FORM_U8,
    FORM_U16,
    FORM_U32,
    FORM_F32,
    FORM_F64,
    FORM_DEQUE,
    FORM_LIST,
    FORM_BITVECTOR,
    FORM_STRING,
    FORM_PAIR,
    FORM_TUPLE,
    FORM_MAP,
    FORM_MULTIMAP,
    FORM_SET,
    FORM_MULTISET,
    FORM_UNORDERED_MAP,
    FORM_UNORDERED_MULTIMAP,
    FORM_UNORDERED_SET,
    FORM_UNORDERED_MULTISET,
    FORM_STACK, /* a kind's first form is its default */
    FORM_STACK_ON_DEQUE,
    FORM_STACK_ON_LIST,
    FORM_QUEUE,
    FORM_QUEUE_ON_LIST,
    FORM_PRIORITY_QUEUE,
    FORM_PRIORITY_QUEUE_ON_DEQUE,
    FORM_RECORD,       /* an unordered_map that shares its keys with others */
    FORM_SMALL_MAP,    /* an unordered_map of a few scalar keys, such as ids */
    FORM_EMPTY_RECORD, /* blank */
    FORM_UNDECIDED,    /* an empty table: blank, but a sequence function makes it a vector */
    FORM_COUNT
};

_Static_assert(FORM_COUNT <= 64, "a node has six bits for its form");

struct form_info {
    const struct engine *engine;
    scal_kind kind;
    unsigned traits;
    scal_kind over;
    scal_packing packing;
};

extern const struct form_info forms[FORM_COUNT];

/* The form of an empty container that is like one in `form`. */
static inline enum form form_when_empty(enum form form) {
    return form == FORM_RECORD || form == FORM_SMALL_MAP ? FORM_EMPTY_RECORD : form;
}

/* Checks `options` against `kind`. */
scal_status form_choose(scal_kind kind, const scal_options *options, enum form *form);

/* "a number", "a vector": what any value is, for messages. */
const char *value_with_article(const scal_value *value);

/* The error for an operation that this kind does not have. */
scal_status kind_refuses(scal_kind kind, const char *operation);

#endif
