#include "containers/reading/equality.h"
#include "containers/reading/view.h"
#include "values/number.h"

#define XXH_INLINE_ALL
#include <xxhash.h>

uint64_t hash_word(uint64_t word, uint64_t seed) {
    return XXH3_64bits_withSeed(&word, sizeof word, seed);
}

static uint64_t hash_bytes(const void *bytes, size_t length, uint64_t seed) {
    return XXH3_64bits_withSeed(length != 0 ? bytes : "", length, seed);
}

static NOINLINE scal_status hash_container(const scal_container *container, uint64_t seed,
                                           uint64_t *hash) {
    struct view view;
    TRY(view_open(container, &view));
    TRY(view_check_stack(&view));
    bool ignores_order = view_is(&view, IS_HASHED | IS_PRIORITIZED);
    *hash = hash_word(view.size, ~seed);
    for (size_t position = view_seek(&view, 0); position != SCAL_NO_INDEX;
         position = view_seek(&view, position + 1)) {
        scal_entry entry;
        uint64_t key_hash = 0;
        uint64_t entry_hash = 0;
        TRY(view_read(&view, position, &entry));
        if (view_is(&view, IS_KEYED)) {
            TRY(value_hash(&entry.key, seed, &key_hash));
        }
        TRY(value_hash(&entry.value, seed, &entry_hash));
        entry_hash = hash_word(entry_hash, key_hash);
        *hash = ignores_order ? *hash + entry_hash : hash_word(entry_hash, *hash);
    }
    return SCAL_OK;
}

scal_status value_hash(const scal_value *value, uint64_t seed, uint64_t *hash) {
    int64_t integer = 0;
    switch (value->type) {
    case SCAL_VALUE_STRING:
        *hash = hash_bytes(value->as.string.bytes, value->as.string.length, seed);
        break;
    case SCAL_VALUE_INTEGER: *hash = hash_word((uint64_t)value->as.integer, seed); break;
    case SCAL_VALUE_FLOAT:
        *hash = float_to_integer(value->as.number, &integer)
                    ? hash_word((uint64_t)integer, seed)
                    : hash_bytes(&value->as.number, sizeof value->as.number, seed);
        break;
    case SCAL_VALUE_BOOLEAN: *hash = hash_word(value->as.boolean, ~seed); break;
    case SCAL_VALUE_POINTER: *hash = hash_word((uintptr_t)value->as.pointer, ~seed); break;
    case SCAL_VALUE_OBJECT: {
        const scal_type *type = value->as.object.type;
        if (type->hash != NULL) {
            *hash = hash_word(type->hash(value->as.object.address), seed);
        } else {
            /* Objects that are equal by a hook may differ in any byte. */
            *hash =
                hash_bytes(value->as.object.address, type->equal == NULL ? type->size : 0, seed);
        }
        break;
    }
    case SCAL_VALUE_CONTAINER: return hash_container(&value->as.container, seed, hash);
    default: *hash = seed; break;
    }
    return SCAL_OK;
}
