/* The hash table's entries: adding, walking and erasing. */
#include "containers/engines/table.h"

static void table_at(struct node *node, size_t position, struct entry *entry) {
    row_entry(node, row_at(table_of(node), position), entry);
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
    uint32_t position = table->end;
    struct row *row = table_append(table, place->cell, place->hash, key);
    if (node_is(node, IS_MAP)) {
        *row_value(row) = value;
    }
    if (node_is(node, IS_MULTI)) {
        const struct chain_link *mate = is_chained ? link_at(table, previous) : NULL;
        *link_at(table, position) =
            mate != NULL ? (struct chain_link){(uint32_t)previous, mate->first, mate->ordinal + 1}
                         : (struct chain_link){.first = position};
    }
    row_entry(node, row, &place->entry);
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
