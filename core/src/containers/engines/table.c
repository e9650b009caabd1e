/* The hash table's entries: finding, adding and erasing. */
#include "containers/engines/table.h"

#include "containers/equality.h"
#include "containers/rules.h"

/* A key that is being looked for. */
struct sought {
    const scal_value *key;
    const struct rules *rules; /* NULL unless they have an `equal` */
    bool is_immediate;
    struct slot immediate;
};

static void table_at(struct node *node, size_t position, struct entry *entry) {
    struct row *row = row_at(table_of(node), position);
    entry->key = &row->key;
    entry->value = node_is(node, IS_MAP) ? row_value(row) : NULL;
}

static NOINLINE scal_status matches_by_value(const struct sought *sought, const struct slot *slot,
                                             bool *matches) {
    scal_value stored;
    slot_read(slot, &stored);
    return sought->rules != NULL
               ? sought->rules->equal(rules_state(sought->rules), sought->key, &stored, matches)
               : values_equal(sought->key, &stored, matches);
}

static ALWAYS_INLINE scal_status row_matches(const struct sought *sought, const struct row *row,
                                             uint32_t hash, bool *matches) {
    if (sought->is_immediate) {
        *matches = slots_identical(&sought->immediate, &row->key);
        return SCAL_OK;
    }
    *matches = false;
    return row->hash == hash && !slot_is_nil(&row->key)
               ? matches_by_value(sought, &row->key, matches)
               : SCAL_OK;
}

static scal_status scan_rows(const struct table *table, const struct sought *sought,
                             struct place *place) {
    for (place->position = table->end; !place->found && place->position > table->first;) {
        TRY(row_matches(sought, row_at(table, --place->position), place->hash, &place->found));
    }
    return SCAL_OK;
}

/* Leaves `cell` at the key's cell, or at the first one free for it. */
static ALWAYS_INLINE scal_status probe_cells(const struct table *table, const struct sought *sought,
                                             struct place *place) {
    uint32_t hash = place->hash;
    uint32_t mask = table->mask;
    uint32_t *erased = NULL;
    for (uint32_t index = hash & mask;; index = (index + 1) & mask) {
        uint32_t cell = table->cells[index];
        if (cell == 0) {
            place->cell = erased != NULL ? erased : &table->cells[index];
            return SCAL_OK;
        }
        if (cell == mask) {
            erased = erased != NULL ? erased : &table->cells[index];
        } else if (((cell ^ hash) & ~mask) == 0) {
            place->position = (cell & mask) - 1;
            TRY(row_matches(sought, row_at(table, place->position), hash, &place->found));
            if (place->found) {
                place->cell = &table->cells[index];
                return SCAL_OK;
            }
        }
    }
}

static ALWAYS_INLINE scal_status hash_key(const struct node *node, const scal_value *key,
                                          uint32_t *hash) {
    uint64_t seed = node->body != NULL ? table_of(node)->seed : node->allocator->outer->seed;
    uint64_t wide = 0;
    if (UNLIKELY(node->rules != NULL)) {
        TRY(node->rules->hash(rules_state(node->rules), key, &wide));
        wide = hash_word(wide, seed);
    } else if (key->type == SCAL_VALUE_INTEGER) {
        wide = hash_word((uint64_t)key->as.integer, seed);
    } else {
        TRY(value_hash(key, seed, &wide));
    }
    *hash = (uint32_t)wide;
    return SCAL_OK;
}

static scal_status table_search(struct node *node, const scal_value *key, enum search search,
                                struct place *place) {
    const struct table *table = table_of(node);
    place->found = false;
    place->count = 0;
    place->cell = NULL;
    TRY(hash_key(node, key, &place->hash));
    if (table == NULL) {
        place->position = 0;
        return SCAL_OK;
    }
    struct sought sought = {.key = key};
    if (UNLIKELY(node->rules != NULL && node->rules->equal != NULL)) {
        sought.rules = node->rules;
    } else {
        sought.is_immediate = slot_of_immediate(key, &sought.immediate);
    }
    TRY(table->cells != NULL ? probe_cells(table, &sought, place)
                             : scan_rows(table, &sought, place));
    if (!place->found) {
        place->position = table->end;
    } else if (!node_is(node, IS_MULTI)) {
        place->count = 1;
        table_at(node, place->position, &place->entry);
    } else {
        const struct chain_link *last = link_at(table, place->position);
        place->count = last->ordinal + 1U;
        table_at(node, last->first, &place->entry);
        if (search == SEARCH_ADD || search == SEARCH_ADD_AND_POSITION) {
            /* The row to chain the new one to waits in `count`. */
            place->count = place->position + 1;
            place->position = table->end;
            place->found = false;
        }
    }
    return SCAL_OK;
}

static scal_status table_add(struct node *node, struct place *place, struct slot key,
                             struct slot value) {
    bool is_chained = place->count != 0;
    size_t previous = place->count - 1;
    struct table *table = table_of(node);
    if (UNLIKELY(table == NULL || table->end == table->capacity)) {
        TRY(table_make_room(node, room_for_one_more(node_size(node)),
                            is_chained ? &previous : NULL));
        table = table_of(node);
        if (table->cells != NULL) {
            place->cell = cell_holding(table, place->hash,
                                       is_chained ? cell_for(table, place->hash, previous) : 0);
        }
    }
    uint32_t position = table->end++;
    struct row *row = row_at(table, position);
    row->hash = place->hash;
    row->key = key;
    if (node_is(node, IS_MAP)) {
        *row_value(row) = value;
    }
    if (node_is(node, IS_MULTI)) {
        const struct chain_link *mate = is_chained ? link_at(table, previous) : NULL;
        *link_at(table, position) =
            mate != NULL ? (struct chain_link){(uint32_t)previous, mate->first, mate->ordinal + 1}
                         : (struct chain_link){.first = position};
    }
    if (table->cells != NULL) {
        *place->cell = cell_for(table, place->hash, position);
    }
    table->body.size++;
    table_at(node, position, &place->entry);
    node_adopt(node, &key);
    node_adopt(node, &value);
    return SCAL_OK;
}

static size_t table_seek(struct node *node, size_t position) {
    const struct table *table = table_of(node);
    if (table == NULL) {
        return SCAL_NO_INDEX;
    }
    for (position = size_max(position, table->first); position < table->end; position++) {
        if (!slot_is_nil(&row_at(table, position)->key)) {
            return position;
        }
    }
    return SCAL_NO_INDEX;
}

static size_t table_previous(struct node *node, size_t position) {
    return node_is(node, IS_MULTI) ? link_at(table_of(node), position)->previous : SCAL_NO_INDEX;
}

/* Of the rows of one key, only the newest can be erased. */
static void table_erase(struct node *node, size_t position) {
    struct table *table = table_of(node);
    struct row *row = row_at(table, position);
    if (table->cells != NULL) {
        bool has_mate = node_is(node, IS_MULTI) && link_at(table, position)->ordinal != 0;
        *cell_holding(table, row->hash, cell_for(table, row->hash, position)) =
            has_mate ? cell_for(table, row->hash, table_previous(node, position)) : table->mask;
    }
    row->key = slot_nil();
    table->body.size--;
    if (position == table->first) {
        table->first = (uint32_t)size_min(table_seek(node, position), table->end);
    }
}

static scal_status table_reserve(struct node *node, size_t size) {
    return table_make_room(node, size, NULL);
}

static size_t table_capacity(const struct node *node) {
    return node->body != NULL ? table_of(node)->capacity : 0;
}

const struct engine table_engine = {
    .at = table_at,
    .erase = table_erase,
    .release = table_release,
    .search = table_search,
    .add = table_add,
    .seek = table_seek,
    .previous = table_previous,
    .reserve = table_reserve,
    .capacity = table_capacity,
    .empty = table_empty,
    .duplicate = table_duplicate,
};
