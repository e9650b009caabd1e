/* Finding a key in the hash table, and the quick ways to read and write a plain map. */
#include "containers/engines/table.h"
#include "containers/nodes/key_ops.h"
#include "containers/reading/equality.h"

#define XXH_INLINE_ALL
#include <xxhash.h>

/* A key that is being looked for. */
struct sought {
    enum { BY_SLOT, BY_BYTES, BY_VALUE } method;
    const scal_value *key;
    const struct key_ops *key_ops; /* NULL unless the container has an `equal` of its own */
    struct slot slot;
    uint32_t hash;
};

/* Where a search ended. */
struct hit {
    struct row *row; /* NULL when the key is absent */
    size_t position;
    uint32_t *cell; /* the key's, or the first one free for it */
};

/* A fixed length takes the branches out of the hash. */
static ALWAYS_INLINE struct sought seek_slot(struct slot slot, uint64_t seed) {
    const uint64_t words[] = {slot_word(&slot), slot.tail};
    return (struct sought){BY_SLOT, .slot = slot,
                           .hash = (uint32_t)XXH3_64bits_withSeed(words, sizeof words, seed)};
}

static ALWAYS_INLINE struct sought seek_long_string(const scal_value *key, uint64_t seed) {
    scal_string string = key->as.string;
    return (struct sought){
        BY_BYTES, key, .hash = (uint32_t)XXH3_64bits_withSeed(string.bytes, string.length, seed)};
}

static ALWAYS_INLINE scal_status seek_any(const struct node *node, const scal_value *key,
                                          struct sought *sought) {
    uint32_t seed =
        node->body != NULL ? table_of(node)->seed : (uint32_t)node->allocator->outer->seed;
    const struct key_ops *key_ops = node->key_ops;
    struct slot slot;
    uint64_t wide = 0;
    if (UNLIKELY(key_ops != NULL)) {
        TRY(key_ops->hash(key_ops_state(key_ops), key, &wide));
        *sought = (struct sought){BY_VALUE, key, key_ops->equal != NULL ? key_ops : NULL,
                                  .hash = (uint32_t)hash_word(wide, seed)};
    } else if (slot_of_immediate(key, &slot)) {
        *sought = seek_slot(slot, seed);
    } else if (key->type == SCAL_VALUE_STRING) {
        *sought = seek_long_string(key, seed);
    } else {
        TRY(value_hash(key, seed, &wide));
        *sought = (struct sought){BY_VALUE, key, .hash = (uint32_t)wide};
    }
    return SCAL_OK;
}

static NOINLINE scal_status matches_by_value(const struct key_ops *key_ops, const scal_value *key,
                                             const struct slot *slot, bool *matches) {
    scal_value stored;
    slot_read(slot, &stored);
    return key_ops != NULL ? key_ops->equal(key_ops_state(key_ops), key, &stored, matches)
                           : values_equal(key, &stored, matches);
}

/* Sets the hit if the row at `position` has the key. */
static ALWAYS_INLINE scal_status try_row(const struct table *table, const struct sought *sought,
                                         size_t position, struct hit *hit) {
    struct row *row = row_at(table, position);
    bool matches = false;
    if (sought->method == BY_SLOT) {
        matches = slots_identical(&sought->slot, &row->key);
    } else if (sought->method == BY_BYTES) {
        matches = row->hash == sought->hash && slot_tag(&row->key) == TAG_LONG_STRING &&
                  strings_equal(slot_string(&row->key), sought->key->as.string);
    } else if (row->hash == sought->hash && !slot_is_nil(&row->key)) {
        bool answer = false;
        TRY(matches_by_value(sought->key_ops, sought->key, &row->key, &answer));
        matches = answer;
    }
    hit->row = matches ? row : NULL;
    hit->position = position;
    return SCAL_OK;
}

/* Fails only for BY_VALUE. */
static ALWAYS_INLINE scal_status find(const struct table *table, const struct sought *sought,
                                      struct hit *hit) {
    *hit = (struct hit){0};
    if (table->cells == NULL) {
        for (size_t end = table->end; hit->row == NULL && end > table->first; end--) {
            TRY(try_row(table, sought, end - 1, hit));
        }
        return SCAL_OK;
    }
    uint32_t mask = table->mask;
    for (uint32_t index = sought->hash & mask;; index = (index + 1) & mask) {
        uint32_t cell = table->cells[index];
        if (cell == 0 || cell == mask) {
            hit->cell = hit->cell != NULL ? hit->cell : &table->cells[index];
            if (cell == 0) {
                return SCAL_OK;
            }
        } else if ((cell ^ sought->hash) <= mask) {
            TRY(try_row(table, sought, (cell & mask) - 1, hit));
            if (hit->row != NULL) {
                hit->cell = &table->cells[index];
                return SCAL_OK;
            }
        }
    }
}

scal_status table_search(struct node *node, const scal_value *key, enum search search,
                         struct place *place) {
    const struct table *table = table_of(node);
    struct sought sought;
    struct hit hit = {0};
    TRY(seek_any(node, key, &sought));
    TRY(table != NULL ? find(table, &sought, &hit) : SCAL_OK);
    place->hash = sought.hash;
    place->cell = hit.cell;
    place->mate = NO_ROW;
    place->found = hit.row != NULL;
    place->count = place->found;
    place->position = hit.position;
    if (hit.row == NULL) {
        place->position = table != NULL ? table->end : 0;
    } else if (!node_is(node, IS_MULTI)) {
        row_entry(node, hit.row, &place->entry);
    } else {
        /* Without an index every row is tried, so an `equal` that lies can match any of a ring. */
        place->mate = table_newest_mate(table, (uint32_t)hit.position);
        const struct mates *newest = mates_at(table, place->mate);
        place->position = place->mate;
        place->count = newest->count;
        row_entry(node, row_at(table, newest->next), &place->entry);
        if (search == SEARCH_ADD || search == SEARCH_ADD_AND_POSITION) {
            place->position = table->end;
            place->found = false;
        }
    }
    return SCAL_OK;
}

/* The fewer instructions lie between two cache misses, the more the processor overlaps them. So
 * each kind of key gets a copy of the search, with nothing in it that the key does not need. The
 * benchmark's unordered_map rows show the gain. */

static ALWAYS_INLINE scal_status get(const struct table *table, struct sought sought,
                                     scal_value *result) {
    struct hit hit;
    TRY(find(table, &sought, &hit));
    if (hit.row != NULL) {
        slot_read(row_value(hit.row), result);
    } else {
        *result = scal_nil();
    }
    return SCAL_OK;
}

scal_status table_get_integer(const struct table *table, int64_t key, scal_value *result) {
    return get(table, seek_slot(slot_of_integer(key), table->seed), result);
}

scal_status table_get_string(const struct table *table, const scal_value *key, scal_value *result) {
    scal_string string = key->as.string;
    return string.length <= SHORT_STRING_MAX
               ? get(table,
                     seek_slot(slot_of_short_string(string.bytes, string.length), table->seed),
                     result)
               : get(table, seek_long_string(key, table->seed), result);
}

static ALWAYS_INLINE scal_status put(struct node *node, struct sought sought, struct slot value) {
    struct table *table = table_of(node);
    ASSERT(table_has_room(table) && !slot_owns(&value));
    struct hit hit;
    TRY(find(table, &sought, &hit));
    if (hit.row != NULL) {
        struct slot replaced = *row_value(hit.row);
        *row_value(hit.row) = value;
        slot_drop(replaced, node->allocator);
        return SCAL_OK;
    }
    if (sought.method == BY_BYTES) {
        /* Passing the address of sought.slot would keep all of `sought` out of registers, and the
         * row would then be written from loads that stall. */
        struct slot copy;
        TRY(slot_of_string(node->allocator->inner->outer, sought.key->as.string, &copy));
        sought.slot = copy;
    }
    *row_value(table_append(table, hit.cell, sought.hash, sought.slot)) = value;
    node_note_change(node);
    return SCAL_OK;
}

scal_status table_put_integer(struct node *node, int64_t key, struct slot value) {
    return put(node, seek_slot(slot_of_integer(key), table_of(node)->seed), value);
}

scal_status table_put_string(struct node *node, const scal_value *key, struct slot value) {
    scal_string string = key->as.string;
    uint64_t seed = table_of(node)->seed;
    return string.length <= SHORT_STRING_MAX
               ? put(node, seek_slot(slot_of_short_string(string.bytes, string.length), seed),
                     value)
               : put(node, seek_long_string(key, seed), value);
}
