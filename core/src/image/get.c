/* Reading by key, with short cuts for vectors, records and unordered maps. */
#include "image/digest.h"
#include "image/reader.h"
#include "image/search.h"

static NOINLINE scal_status get_from_any(const scal_container *handle, const scal_value *key,
                                         scal_value *value) {
    struct block block = block_of(handle);
    struct span span = {0, 0};
    if (head_is(&block.head, IS_KEYED)) {
        TRY(block_search(handle, key, SEARCH_FIRST, &span));
    } else if (key->type == SCAL_VALUE_INTEGER &&
               (uint64_t)key->as.integer - 1 < block.head.count) {
        return block_element(handle, &block, (size_t)key->as.integer - 1, value);
    }
    if (span.count != 0 && head_is(&block.head, IS_MAP)) {
        return block_slot(handle, &block, (span.position + 1) * slots_per_entry(&block.head) - 1,
                          value);
    }
    *value = span.count != 0 ? scal_boolean(true) : scal_nil();
    return SCAL_OK;
}

/* Leaves whatever is unusual, damage included, to the full search. */
static ALWAYS_INLINE scal_status get_from_map(const scal_container *handle, const scal_value *key,
                                              scal_value_type type, scal_value *value) {
    struct block block = block_of(handle);
    block.head.layout = LAYOUT_UNORDERED_MAP;
    size_t entries = (size_t)block.head.count;
    const struct hash_index *index = block_at(&block, index_offset(&block.head));
    size_t at =
        index_probe(index, entries,
                    type == SCAL_VALUE_INTEGER ? digest_integer(key->as.integer, index->seed)
                                               : digest_string(key->as.string, index->seed));
    if (at == SCAL_NO_INDEX || index->cells[at].entry == 0) {
        *value = scal_nil();
        return SCAL_OK;
    }
    size_t position = index->cells[at].entry - 1;
    if (LIKELY(position < entries)) {
        const struct slot *stored = (const struct slot *)block_data(&block) + 2 * position;
        struct slot wanted;
        scal_string text;
        bool matches = type == SCAL_VALUE_INTEGER || is_short_string(key)
                           ? slot_of_scalar(key, &wanted) && slots_identical(stored, &wanted)
                           : peek_long_string(block.image, stored, &text) &&
                                 strings_equal(text, key->as.string);
        if (LIKELY(matches)) {
            return block_slot(handle, &block, 2 * position + 1, value);
        }
    }
    return get_from_any(handle, key, value);
}

static NOINLINE scal_status get_by_integer(const scal_container *handle, const scal_value *key,
                                           scal_value *value) {
    return get_from_map(handle, key, SCAL_VALUE_INTEGER, value);
}

static NOINLINE scal_status get_by_string(const scal_container *handle, const scal_value *key,
                                          scal_value *value) {
    return get_from_map(handle, key, SCAL_VALUE_STRING, value);
}

/* The slot of a vector's element or a record's field, if finding it takes no call. Any number from
 * the count on means that it does, or that there is none. */
static ALWAYS_INLINE uint64_t nearby_slot(const struct block *block, const scal_value *key) {
    if (block->head.layout == LAYOUT_VECTOR && key->type == SCAL_VALUE_INTEGER) {
        return (uint64_t)key->as.integer - 1;
    }
    if (block->head.layout != LAYOUT_RECORD || !is_short_string(key)) {
        return UINT64_MAX;
    }
    struct slot wanted = slot_of_short_string(key->as.string.bytes, key->as.string.length);
    const struct slot *keys = block_record_keys(block);
    size_t position = 0;
    while (position < block->head.count && !slots_identical(&keys[position], &wanted)) {
        position++;
    }
    return position;
}

scal_status block_get(const scal_container *handle, const scal_value *key, scal_value *value) {
    struct block block = block_of(handle);
    uint64_t index = nearby_slot(&block, key);
    if (index < block.head.count) {
        return block_step(handle, &block, (size_t)index, value);
    }
    if (block.head.layout == LAYOUT_UNORDERED_MAP && block.head.count != 0) {
        return key->type == SCAL_VALUE_INTEGER ? get_by_integer(handle, key, value)
                                               : get_by_string(handle, key, value);
    }
    if (block.head.layout == LAYOUT_RECORD && is_short_string(key)) {
        *value = scal_nil();
        return SCAL_OK;
    }
    return get_from_any(handle, key, value);
}
