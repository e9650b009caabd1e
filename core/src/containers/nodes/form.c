/* The table of forms. It names the engines, which lie a layer higher: the one such exception. */
#include "containers/nodes/engine.h"

enum {
    SORTED_MAP = IS_SORTED | IS_MAP,
    SORTED_SET = IS_SORTED | IS_SET,
    HASHED_MAP = IS_HASHED | IS_MAP,
    HASHED_SET = IS_HASHED | IS_SET,
    ARRAY = IS_SEQUENCE | HAS_SLOT_ARRAY,
    QUEUE = IS_ADAPTOR | POPS_FIRST,
    PRIORITY_QUEUE = QUEUE | IS_PRIORITIZED
};

const struct form_info forms[FORM_COUNT] = {
    [FORM_VECTOR] = {&array_engine, SCAL_VECTOR, .traits = ARRAY},
    [FORM_I8] = {&packed_engine, SCAL_VECTOR, IS_SEQUENCE, .packing = SCAL_I8},
    [FORM_I16] = {&packed_engine, SCAL_VECTOR, IS_SEQUENCE, .packing = SCAL_I16},
    [FORM_I32] = {&packed_engine, SCAL_VECTOR, IS_SEQUENCE, .packing = SCAL_I32},
    [FORM_I64] = {&packed_engine, SCAL_VECTOR, IS_SEQUENCE, .packing = SCAL_I64},
    [FORM_U8] = {&packed_engine, SCAL_VECTOR, IS_SEQUENCE, .packing = SCAL_U8},
    [FORM_U16] = {&packed_engine, SCAL_VECTOR, IS_SEQUENCE, .packing = SCAL_U16},
    [FORM_U32] = {&packed_engine, SCAL_VECTOR, IS_SEQUENCE, .packing = SCAL_U32},
    [FORM_F32] = {&packed_engine, SCAL_VECTOR, IS_SEQUENCE, .packing = SCAL_F32},
    [FORM_F64] = {&packed_engine, SCAL_VECTOR, IS_SEQUENCE, .packing = SCAL_F64},
    [FORM_DEQUE] = {&deque_engine, SCAL_DEQUE, .traits = IS_SEQUENCE | IS_DOUBLE_ENDED},
    [FORM_LIST] = {&list_engine, SCAL_LIST, .traits = IS_SEQUENCE | IS_DOUBLE_ENDED},
    [FORM_BITVECTOR] = {&bits_engine, SCAL_BITVECTOR, .traits = IS_SEQUENCE},
    [FORM_STRING] = {&packed_engine, SCAL_STRING, IS_SEQUENCE, .packing = SCAL_U8},
    [FORM_PAIR] = {&array_engine, SCAL_PAIR, .traits = ARRAY | IS_FIXED_LENGTH},
    [FORM_TUPLE] = {&array_engine, SCAL_TUPLE, .traits = ARRAY | IS_FIXED_LENGTH},
    [FORM_MAP] = {&tree_engine, SCAL_MAP, .traits = SORTED_MAP},
    [FORM_MULTIMAP] = {&tree_engine, SCAL_MULTIMAP, .traits = SORTED_MAP | IS_MULTI},
    [FORM_SET] = {&tree_engine, SCAL_SET, .traits = SORTED_SET},
    [FORM_MULTISET] = {&tree_engine, SCAL_MULTISET, .traits = SORTED_SET | IS_MULTI},
    [FORM_UNORDERED_MAP] = {&table_engine, SCAL_UNORDERED_MAP, .traits = HASHED_MAP},
    [FORM_UNORDERED_MULTIMAP] = {&table_engine, SCAL_UNORDERED_MULTIMAP,
                                 .traits = HASHED_MAP | IS_MULTI},
    [FORM_UNORDERED_SET] = {&table_engine, SCAL_UNORDERED_SET, .traits = HASHED_SET},
    [FORM_UNORDERED_MULTISET] = {&table_engine, SCAL_UNORDERED_MULTISET,
                                 .traits = HASHED_SET | IS_MULTI},
    [FORM_STACK] = {&array_engine, SCAL_STACK, IS_ADAPTOR | HAS_SLOT_ARRAY, .over = SCAL_VECTOR},
    [FORM_STACK_ON_DEQUE] = {&deque_engine, SCAL_STACK, IS_ADAPTOR, .over = SCAL_DEQUE},
    [FORM_STACK_ON_LIST] = {&list_engine, SCAL_STACK, IS_ADAPTOR, .over = SCAL_LIST},
    [FORM_QUEUE] = {&deque_engine, SCAL_QUEUE, QUEUE, .over = SCAL_DEQUE},
    [FORM_QUEUE_ON_LIST] = {&list_engine, SCAL_QUEUE, QUEUE, .over = SCAL_LIST},
    [FORM_PRIORITY_QUEUE] = {&array_engine, SCAL_PRIORITY_QUEUE, PRIORITY_QUEUE | HAS_SLOT_ARRAY,
                             .over = SCAL_VECTOR},
    [FORM_PRIORITY_QUEUE_ON_DEQUE] = {&deque_engine, SCAL_PRIORITY_QUEUE, PRIORITY_QUEUE,
                                      .over = SCAL_DEQUE},
    [FORM_RECORD] = {&record_engine, SCAL_UNORDERED_MAP, .traits = HASHED_MAP | SHARES_KEYS},
    [FORM_SMALL_MAP] = {&small_map_engine, SCAL_UNORDERED_MAP, .traits = HASHED_MAP},
    [FORM_EMPTY_RECORD] = {&blank_engine, SCAL_UNORDERED_MAP, .traits = HASHED_MAP | IS_BLANK},
    [FORM_UNDECIDED] = {&blank_engine, SCAL_UNORDERED_MAP, .traits = HASHED_MAP | IS_BLANK},
};

static const char *const kind_names[] = {
    [0] = "a container",
    [SCAL_VECTOR] = "a vector",
    [SCAL_DEQUE] = "a deque",
    [SCAL_LIST] = "a list",
    [SCAL_BITVECTOR] = "a bitvector",
    [SCAL_STRING] = "a string",
    [SCAL_PAIR] = "a pair",
    [SCAL_TUPLE] = "a tuple",
    [SCAL_MAP] = "a map",
    [SCAL_MULTIMAP] = "a multimap",
    [SCAL_SET] = "a set",
    [SCAL_MULTISET] = "a multiset",
    [SCAL_UNORDERED_MAP] = "an unordered_map",
    [SCAL_UNORDERED_MULTIMAP] = "an unordered_multimap",
    [SCAL_UNORDERED_SET] = "an unordered_set",
    [SCAL_UNORDERED_MULTISET] = "an unordered_multiset",
    [SCAL_STACK] = "a stack",
    [SCAL_QUEUE] = "a queue",
    [SCAL_PRIORITY_QUEUE] = "a priority_queue",
};

const char *scal_kind_phrase(scal_kind kind) {
    return kind_names[(size_t)kind < COUNT_OF(kind_names) ? kind : 0];
}

const char *scal_kind_name(scal_kind kind) {
    const char *name = scal_kind_phrase(kind);
    return name != kind_names[0] ? strchr(name, ' ') + 1 : NULL;
}

unsigned scal_kind_traits(scal_kind kind) {
    for (enum form form = 0; form < FORM_COUNT; form++) {
        if (forms[form].kind == kind) {
            return forms[form].traits & KIND_TRAITS;
        }
    }
    return 0;
}

const char *scal_packing_name(scal_packing packing) {
    static const char *const names[] = {NULL, "i8",  "i16", "i32", "i64",
                                        "u8", "u16", "u32", "f32", "f64"};
    return (size_t)packing < COUNT_OF(names) ? names[packing] : NULL;
}

const char *value_with_article(const scal_value *value) {
    static const char *const names[] = {
        [SCAL_VALUE_NIL] = "nil",          [SCAL_VALUE_BOOLEAN] = "a boolean",
        [SCAL_VALUE_INTEGER] = "a number", [SCAL_VALUE_FLOAT] = "a number",
        [SCAL_VALUE_STRING] = "a string",  [SCAL_VALUE_POINTER] = "a pointer",
        [SCAL_VALUE_OBJECT] = "an object", [SCAL_VALUE_TABLE] = "a table",
    };
    if (value->type == SCAL_VALUE_CONTAINER) {
        scal_kind kind = handle_kind(&value->as.container);
        return kind == SCAL_STRING ? "a string container" : scal_kind_phrase(kind);
    }
    if (value->type == SCAL_VALUE_OBJECT && value->as.object.type != NULL &&
        value->as.object.type->name != NULL) {
        return value->as.object.type->name;
    }
    return (size_t)value->type < COUNT_OF(names) ? names[value->type] : "an unknown value";
}

scal_status kind_refuses(scal_kind kind, const char *operation) {
    return FAIL(SCAL_BAD_ARGUMENT, "%s has no %s", scal_kind_phrase(kind), operation);
}

static scal_status check_options(const struct form_info *info, const scal_options *options) {
    bool is_ordered = (info->traits & (IS_SORTED | IS_PRIORITIZED)) != 0;
    if ((options->less != NULL || options->descending) && !is_ordered) {
        return kind_refuses(info->kind, "option 'compare'");
    }
    if ((options->hash != NULL || options->equal != NULL) && (info->traits & IS_HASHED) == 0) {
        return kind_refuses(info->kind, options->hash != NULL ? "option 'hash'" : "option 'equal'");
    }
    if (options->equal != NULL && options->hash == NULL) {
        return FAIL(SCAL_BAD_ARGUMENT, "the option 'equal' needs a 'hash' that agrees with it");
    }
    if (options->packing != SCAL_UNPACKED && info->kind != SCAL_VECTOR) {
        return kind_refuses(info->kind, "option 'type'");
    }
    if (options->over != 0 && (info->traits & IS_ADAPTOR) == 0) {
        return kind_refuses(info->kind, "option 'over'");
    }
    return SCAL_OK;
}

scal_status form_choose(scal_kind kind, const scal_options *options, enum form *form) {
    if (scal_kind_name(kind) == NULL) {
        return FAIL(SCAL_BAD_ARGUMENT, "%d is not a kind of container", (int)kind);
    }
    for (*form = 0; *form < FORM_COUNT; (*form)++) {
        const struct form_info *info = &forms[*form];
        if (info->kind != kind) {
            continue;
        }
        TRY(check_options(info, options));
        if ((options->over == 0 || options->over == info->over) &&
            (options->packing == SCAL_UNPACKED || options->packing == info->packing)) {
            return SCAL_OK;
        }
    }
    return options->over != 0 ? FAIL(SCAL_BAD_ARGUMENT, "%s cannot be over %s",
                                     scal_kind_phrase(kind), scal_kind_phrase(options->over))
                              : FAIL(SCAL_BAD_ARGUMENT, "%d is no packing", (int)options->packing);
}
