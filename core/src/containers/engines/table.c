/* The hash table's entries: adding, walking and erasing. */
#include "containers/engines/table.h"

enum { FIRST_CAPACITY = 2 };

static void table_at(struct node *node, size_t position, struct entry *entry) {
    struct row *row = row_at(table_of(node), position);
    ASSERT(position < table_of(node)->end && !slot_is_nil(&row->key));
    row_entry(node, row, entry);
}

/* The cell for a new row: the one that names its key's newest row `mate`, or else a free one. */
static uint32_t *cell_to_take(const struct table *table, uint32_t hash, uint32_t mate) {
    if (table->cells == NULL) {
        return NULL;
    }
    if (mate != NO_ROW) {
        return cell_holding(table, hash, cell_for(table, hash, mate));
    }
    uint32_t index = hash & table->mask;
    while (table->cells[index] != 0 && table->cells[index] != table->mask) {
        index = (index + 1) & table->mask;
    }
    return &table->cells[index];
}

static void join_mates(const struct table *table, uint32_t position, uint32_t mate) {
    if (mate == NO_ROW) {
        *mates_at(table, position) = (struct mates){position, position, 1};
        return;
    }
    struct mates *newest = mates_at(table, mate);
    ASSERT(newest->count != 0 && mate < position);
    *mates_at(table, position) = (struct mates){mate, newest->next, newest->count + 1};
    mates_at(table, newest->next)->previous = position;
    newest->next = position;
    newest->count = 0;
}

/* The row that the index names for `hash`; NO_ROW if different keys have that hash. */
static uint32_t only_row_with(const struct table *table, uint32_t hash) {
    uint32_t only = NO_ROW;
    size_t count = 0;
    for (uint32_t index = hash & table->mask; table->cells[index] != 0;
         index = (index + 1) & table->mask) {
        uint32_t cell = table->cells[index];
        if (cell != table->mask && (cell ^ hash) <= table->mask &&
            row_at(table, (cell & table->mask) - 1)->hash == hash) {
            only = (cell & table->mask) - 1;
            count++;
        }
    }
    return count == 1 ? only : NO_ROW;
}

uint32_t table_newest_mate(const struct table *table, uint32_t position) {
    if (mates_at(table, position)->count == 0 && table->cells != NULL) {
        uint32_t only = only_row_with(table, row_at(table, position)->hash);
        position = only != NO_ROW ? only : position;
    }
    uint32_t previous = mates_at(table, position)->previous;
    position = previous > position ? previous : position;
    while (mates_at(table, position)->count == 0) {
        position = mates_at(table, position)->next;
    }
    return position;
}

/* Takes a row out of its ring, and returns the newest that is left, or NO_ROW. */
static uint32_t leave_mates(const struct table *table, uint32_t position) {
    struct mates own = *mates_at(table, position);
    uint32_t newest = table_newest_mate(table, position);
    uint32_t count = mates_at(table, newest)->count - 1;
    mates_at(table, own.previous)->next = own.next;
    mates_at(table, own.next)->previous = own.previous;
    newest = newest != position ? newest : own.previous;
    mates_at(table, newest)->count = count;
    return count != 0 ? newest : NO_ROW;
}

static ALWAYS_INLINE void add_row(struct node *node, struct place *place, struct slot key,
                                  struct slot value) {
    struct table *table = table_of(node);
    struct row *row = table_append(table, place->cell, place->hash, key);
    if (node_is(node, IS_MAP)) {
        *row_value(row) = value;
    }
    if (node_is(node, IS_MULTI)) {
        join_mates(table, table->end - 1, place->mate);
    }
    row_entry(node, row, &place->entry);
}

static scal_status table_add(struct node *node, struct place *place, struct slot key,
                             struct slot value) {
    const struct table *table = table_of(node);
    if (UNLIKELY(table == NULL || !table_has_room(table))) {
        TRY(table_make_room(node, table != NULL ? table->body.size + 1 : FIRST_CAPACITY,
                            &place->mate));
        place->cell = cell_to_take(table_of(node), place->hash, place->mate);
    }
    add_row(node, place, key, value);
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

static size_t table_next_of_key(struct node *node, size_t position) {
    return node_is(node, IS_MULTI) ? mates_at(table_of(node), position)->next : position;
}

static void table_erase(struct node *node, size_t position) {
    struct table *table = table_of(node);
    struct row *row = row_at(table, position);
    ASSERT(position >= table->first && position < table->end && !slot_is_nil(&row->key));
    bool is_multi = node_is(node, IS_MULTI);
    bool is_in_index = table->cells != NULL && (!is_multi || mates_at(table, position)->count != 0);
    uint32_t mate = is_multi ? leave_mates(table, (uint32_t)position) : NO_ROW;
    if (is_in_index) {
        *cell_holding(table, row->hash, cell_for(table, row->hash, position)) =
            mate != NO_ROW ? cell_for(table, row->hash, mate) : table->mask;
    }
    row->key = slot_nil();
    table->body.size--;
    if (position == table->first) {
        table->first = (uint32_t)size_min(table_seek(node, position), table->end);
    }
}

/* Each row is erased before it is added again, so there is always a gap to close. */
static void table_renew(struct node *node, size_t position) {
    struct table *table = table_of(node);
    size_t count = node_is(node, IS_MULTI) ? mates_at(table, position)->count : 1;
    for (size_t moved = 0; moved < count; moved++) {
        size_t oldest = table_next_of_key(node, position);
        struct row *row = row_at(table, oldest);
        struct slot key = row->key;
        struct slot value = node_is(node, IS_MAP) ? *row_value(row) : slot_nil();
        struct place place;
        place.hash = row->hash;
        place.mate = count > 1 ? (uint32_t)position : NO_ROW;
        table_erase(node, oldest);
        if (table->end == table->capacity) {
            table_tidy(node, &place.mate);
        }
        place.cell = cell_to_take(table, place.hash, place.mate);
        position = table->end;
        add_row(node, &place, key, value);
    }
}

static scal_status table_reserve(struct node *node, size_t size) {
    uint32_t untracked = NO_ROW;
    return table_make_room(node, size, &untracked);
}

static size_t table_capacity(const struct node *node) {
    return node->body != NULL ? table_entries_max(table_of(node)) : 0;
}

const struct engine table_engine = {
    .at = table_at,
    .erase = table_erase,
    .release = table_release,
    .bytes = table_bytes,
    .search = table_search,
    .add = table_add,
    .seek = table_seek,
    .next_of_key = table_next_of_key,
    .reserve = table_reserve,
    .capacity = table_capacity,
    .shrink = table_shrink,
    .renew = table_renew,
    .empty = table_empty,
    .duplicate = table_duplicate,
};
