/* A hash table that keeps insertion order. One block holds an array of rows, in the order in which
 * they came, and after it an open-addressed index that leads from a hash to a row:
 *
 *              first               end      capacity
 *     +-------+-------+-----+-----+--------+---------------------+
 *     |  gap  | "ada" | gap | 42  |  free  | 0 4 0 0 2 0 0 0 ... |
 *     +-------+-------+-----+-----+--------+---------------------+
 *      rows                                 cells
 *
 * An erase leaves a gap, so it moves nothing. The gaps are closed when `end` reaches the capacity.
 * One row in 17 is never filled, so that closing them always frees enough rows to pay for itself,
 * even in a table that cannot grow. A table of a few rows has no index, and is searched row by row.
 *
 * In a multi kind the rows of one key form a ring, and the index names the newest. */
#ifndef SCAL_TABLE_H
#define SCAL_TABLE_H

#include "containers/nodes/engine.h"

enum { UNINDEXED_MAX = 8, ENTRIES_FOR_A_SPARE_ROW = 16 };

#define NO_ROW UINT32_MAX

/* A map's value follows, and then in a multi kind a struct mates. */
struct row {
    uint32_t hash;
    struct slot key; /* nil in a gap */
};

/* A row's place in the ring of its key: after the newest comes the oldest. */
struct mates {
    uint32_t previous;
    uint32_t next;
    uint32_t count; /* of the whole ring, in the newest row; 0 in the others */
};

/* A cell of the index is 0 when empty and `mask` when erased. Otherwise its bits under the mask are
 * a position plus 1, and the rest are those of the hash, which spares most visits to wrong rows. */
struct table {
    struct body body;
    char *rows;
    uint32_t *cells; /* NULL without an index */
    uint32_t seed;
    uint32_t mask;
    uint32_t capacity; /* in rows */
    uint32_t first;    /* no entry lies before it */
    uint32_t end;
    uint16_t row_size;
};

static inline struct table *table_of(const struct node *node) { return (struct table *)node->body; }

/* The most entries that the table takes without growing. */
static inline size_t table_entries_max(const struct table *table) {
    return table->capacity - table->capacity / (ENTRIES_FOR_A_SPARE_ROW + 1);
}

/* Whether an entry can be added as things are. */
static inline bool table_has_room(const struct table *table) {
    return table->end != table->capacity && table->body.size < table_entries_max(table);
}

static inline struct row *row_at(const struct table *table, size_t position) {
    ASSERT(position < table->capacity);
    return (struct row *)(void *)(table->rows + position * table->row_size);
}

static inline struct slot *row_value(struct row *row) { return (struct slot *)(row + 1); }

static inline struct mates *mates_at(const struct table *table, size_t position) {
    return (struct mates *)(void *)((char *)row_at(table, position) + table->row_size) - 1;
}

static inline uint32_t cell_for(const struct table *table, uint32_t hash, size_t position) {
    ASSERT(position + 1 < table->mask);
    return (hash & ~table->mask) | (uint32_t)(position + 1);
}

/* The cell on the probe path of `hash` that holds `wanted`, which must be there. */
static inline uint32_t *cell_holding(const struct table *table, uint32_t hash, uint32_t wanted) {
    uint32_t index = hash & table->mask;
    while (table->cells[index] != wanted) {
        ASSERT(table->cells[index] != 0);
        index = (index + 1) & table->mask;
    }
    return &table->cells[index];
}

static inline void row_entry(const struct node *node, struct row *row, struct entry *entry) {
    entry->key = &row->key;
    entry->value = node_is(node, IS_MAP) ? row_value(row) : NULL;
}

/* Starts a row, for which there must be room. `cell` is NULL in a table without an index. */
static inline struct row *table_append(struct table *table, uint32_t *cell, uint32_t hash,
                                       struct slot key) {
    ASSERT((cell == NULL) == (table->cells == NULL) && !slot_is_nil(&key));
    struct row *row = row_at(table, table->end);
    row->hash = hash;
    row->key = key;
    if (cell != NULL) {
        *cell = cell_for(table, hash, table->end);
    }
    table->end++;
    table->body.size++;
    return row;
}

/* In a multi kind: the newest row with the key of the one at `position`. */
uint32_t table_newest_mate(const struct table *table, uint32_t position);

scal_status table_search(struct node *node, const scal_value *key, enum search search,
                         struct place *place);

/* The table of an unordered_map that has no callbacks; NULL for any other node. */
static inline struct table *plain_map_table(const struct node *node) {
    return node->form == FORM_UNORDERED_MAP && node->key_ops == NULL ? table_of(node) : NULL;
}

/* Quick reads and writes for such a table. A put needs table_has_room(), and a value that owns
 * nothing. It does the whole job: it copies a new key, and drops the value that it replaces. */
scal_status table_get_integer(const struct table *table, int64_t key, scal_value *result);
scal_status table_get_string(const struct table *table, const scal_value *key, scal_value *result);
scal_status table_put_integer(struct node *node, int64_t key, struct slot value);
scal_status table_put_string(struct node *node, const scal_value *key, struct slot value);

/* Makes room for `size` entries. Rows may move: `*tracked` is NO_ROW, or a position that is changed
 * to follow its row. */
scal_status table_make_room(struct node *node, size_t size, uint32_t *tracked);

/* Closes the gaps and rebuilds the index, with no new memory. `tracked` is as above. */
void table_tidy(struct node *node, uint32_t *tracked);

/* The engine's functions that deal with the block. */
size_t table_bytes(const struct node *node);
scal_status table_shrink(struct node *node);
scal_status table_duplicate(struct node *to, struct node *from);
void table_empty(struct node *node);
void table_release(struct node *node);

#endif
