/* A hash table that keeps insertion order: an array of rows, and an open-addressed index into it.
 *
 * An erase leaves a gap, so it moves nothing; gaps are closed when the array is full. A small table
 * has no index. Rows of one key are chained, newest first, and the index names the newest. */
#ifndef SCAL_TABLE_H
#define SCAL_TABLE_H

#include "containers/nodes/engine.h"

enum { UNINDEXED_MAX = 8 };

/* A map's value follows, then the chain of a multi kind. */
struct row {
    uint32_t hash;
    struct slot key; /* nil in a gap */
};

struct chain_link {
    uint32_t previous; /* meaningless in the first */
    uint32_t first;
    uint32_t ordinal;
};

/* A cell of the index is 0 when empty and `mask` when erased. Otherwise its bits under the mask are
 * a position plus 1, and the rest are those of the hash, which spares most visits to wrong rows. */
struct table {
    struct body body;
    char *rows;
    uint32_t *cells;
    uint64_t seed;
    uint32_t mask;
    uint32_t capacity;
    uint32_t first; /* no entry lies before it */
    uint32_t end;
    uint16_t row_size;
};

static inline struct table *table_of(const struct node *node) { return (struct table *)node->body; }

static inline struct row *row_at(const struct table *table, size_t position) {
    return (struct row *)(void *)(table->rows + position * table->row_size);
}

static inline struct slot *row_value(struct row *row) { return (struct slot *)(row + 1); }

static inline struct chain_link *link_at(const struct table *table, size_t position) {
    return (struct chain_link *)(void *)row_at(table, position + 1) - 1;
}

static inline uint32_t cell_for(const struct table *table, uint32_t hash, size_t position) {
    return (hash & ~table->mask) | (uint32_t)(position + 1);
}

/* The cell on the probe path of `hash` that holds `wanted`, which must be there. */
static inline uint32_t *cell_holding(const struct table *table, uint32_t hash, uint32_t wanted) {
    uint32_t index = hash & table->mask;
    while (table->cells[index] != wanted) {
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

scal_status table_search(struct node *node, const scal_value *key, enum search search,
                         struct place *place);

/* The table of an unordered_map that has no callbacks; NULL for any other node. */
static inline struct table *plain_map_table(const struct node *node) {
    return node->form == FORM_UNORDERED_MAP && node->key_ops == NULL ? table_of(node) : NULL;
}

/* Short ways for such a table. A put needs room for a row, and a value that owns nothing. */
scal_status table_get_integer(const struct table *table, int64_t key, scal_value *result);
scal_status table_get_string(const struct table *table, const scal_value *key, scal_value *result);
scal_status table_put_integer(struct node *node, int64_t key, struct slot value);
scal_status table_put_string(struct node *node, const scal_value *key, struct slot value);

/* Makes room for `size` entries. `tracked`, if not NULL, is a position that follows its row. */
scal_status table_make_room(struct node *node, size_t size, size_t *tracked);

scal_status table_duplicate(struct node *to, struct node *from);
void table_empty(struct node *node);
void table_release(struct node *node);

#endif
