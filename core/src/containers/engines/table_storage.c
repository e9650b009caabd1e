/* The hash table's block: growing and shrinking it, closing gaps and rebuilding the index. */
#include "containers/engines/growth.h"
#include "containers/engines/table.h"
#include "support/hints.h"

enum { ENTRIES_MAX = 1 << 30, PREFETCH_DISTANCE = 16 };

static size_t rows_for(size_t entries) { return entries + entries / ENTRIES_FOR_A_SPARE_ROW; }

static size_t cell_count(const struct table *table) {
    return table->cells != NULL ? (size_t)table->mask + 1 : 0;
}

static size_t block_bytes(const struct table *table, size_t capacity, size_t cells) {
    size_t rows = size_min(size_product(capacity, table->row_size), MAX_REQUEST);
    return rows + size_min(size_product(cells, sizeof *table->cells), MAX_REQUEST);
}

/* As a rule at most two thirds of the cells are ever taken. But a table that grows by a small step
 * is near a limit, where a second index as large as the first may not fit: it goes to seven
 * eighths.
 */
static size_t cells_for(const struct table *table, size_t capacity) {
    if (capacity <= UNINDEXED_MAX) {
        return 0;
    }
    size_t count = (size_t)2 * UNINDEXED_MAX;
    while (count < capacity + capacity / 2) {
        count *= 2;
    }
    size_t present = cell_count(table);
    bool is_small_step = capacity < (size_t)table->capacity + table->capacity / 2;
    return is_small_step && capacity <= present / 8 * 7 ? size_min(count, present) : count;
}

/* The rows stay as they are, and the index is left to be rebuilt. */
static scal_status set_capacity(struct node *node, size_t capacity) {
    struct table *table = table_of(node);
    ASSERT(capacity >= table->end);
    capacity = size_min(capacity, rows_for(ENTRIES_MAX));
    size_t cells = cells_for(table, capacity);
    char *rows = growable_resize(node->allocator->outer, table->rows,
                                 block_bytes(table, table->capacity, cell_count(table)),
                                 block_bytes(table, capacity, cells));
    if (rows == NULL) {
        return SCAL_NO_MEMORY;
    }
    table->rows = rows;
    table->capacity = (uint32_t)capacity;
    table->cells = cells != 0 ? (uint32_t *)(void *)(rows + capacity * table->row_size) : NULL;
    table->mask = (uint32_t)(cells - 1);
    return SCAL_OK;
}

/* Copies the rows of `from` without its gaps to `to`, which may be the same table. A multi kind
 * needs `moved_to`, which gets the new position for each old one; it is NULL for the others. */
static void pack_rows(struct table *to, const struct table *from, uint32_t *moved_to) {
    uint32_t end = 0;
    for (uint32_t position = from->first; position < from->end; position++) {
        uint32_t start = position;
        for (; position < from->end && !slot_is_nil(&row_at(from, position)->key); position++) {
            if (moved_to != NULL) {
                moved_to[position] = end + (position - start);
            }
        }
        if (position != start) {
            memmove(row_at(to, end), row_at(from, start),
                    (size_t)(position - start) * from->row_size);
            end += position - start;
        }
    }
    ASSERT(end == from->body.size);
    for (uint32_t position = 0; moved_to != NULL && position < end; position++) {
        struct mates *mates = mates_at(to, position);
        mates->previous = moved_to[mates->previous];
        mates->next = moved_to[mates->next];
    }
    to->first = 0;
    to->end = end;
}

/* Spoils the index, whose cells serve to note where each row went. */
static void close_gaps(struct node *node, uint32_t *tracked) {
    struct table *table = table_of(node);
    if (table->end == table->body.size) {
        return;
    }
    uint32_t few[UNINDEXED_MAX] = {0};
    uint32_t *moved_to = table->cells != NULL ? table->cells : few;
    ASSERT(*tracked == NO_ROW || node_is(node, IS_MULTI));
    pack_rows(table, table, node_is(node, IS_MULTI) ? moved_to : NULL);
    *tracked = *tracked != NO_ROW ? moved_to[*tracked] : NO_ROW;
    node_note_change(node);
}

static void rebuild_index(struct node *node) {
    struct table *table = table_of(node);
    ASSERT(table->end == table->body.size);
    if (table->cells == NULL) {
        return;
    }
    bool is_multi = node_is(node, IS_MULTI);
    memset(table->cells, 0, cell_count(table) * sizeof *table->cells);
    for (size_t position = 0; position < table->end; position++) {
        if (position + PREFETCH_DISTANCE < table->end) {
            uint32_t ahead = row_at(table, position + PREFETCH_DISTANCE)->hash;
            PREFETCH(&table->cells[ahead & table->mask]);
        }
        if (!is_multi || mates_at(table, position)->count != 0) {
            uint32_t hash = row_at(table, position)->hash;
            *cell_holding(table, hash, 0) = cell_for(table, hash, position);
        }
    }
}

void table_tidy(struct node *node, uint32_t *tracked) {
    close_gaps(node, tracked);
    rebuild_index(node);
}

static scal_status start(struct node *node, size_t entries) {
    TRY(node_ensure_body(node, sizeof(struct table)));
    struct table *table = table_of(node);
    table->seed = (uint32_t)node->allocator->outer->seed;
    table->row_size = (uint16_t)(sizeof(struct row) + node_is(node, IS_MAP) * sizeof(struct slot) +
                                 node_is(node, IS_MULTI) * sizeof(struct mates));
    if (set_capacity(node, rows_for(entries)) != SCAL_OK) {
        table_release(node);
        node->body = NULL;
        return SCAL_NO_MEMORY;
    }
    return SCAL_OK;
}

scal_status table_make_room(struct node *node, size_t size, uint32_t *tracked) {
    const struct table *table = table_of(node);
    if (size > ENTRIES_MAX) {
        return FAIL(SCAL_NO_MEMORY, "%s holds at most %d entries",
                    scal_kind_phrase(node_kind(node)), ENTRIES_MAX);
    }
    if (size <= node_size(node)) {
        return SCAL_OK;
    }
    if (table == NULL) {
        TRY(start(node, size));
    } else if (size > table_entries_max(table)) {
        TRY(grow_storage(node, table->capacity, rows_for(size), table->row_size, set_capacity));
    } else if (size - table->body.size <= table->capacity - table->end) {
        return SCAL_OK;
    } else if (size > table->capacity - table->capacity / 4) {
        /* Closing the gaps will do. With more rows, if they can be had, it is needed less often. */
        (void)set_capacity(node, grown_capacity(table->capacity, size, table->row_size));
    }
    table_tidy(node, tracked);
    return SCAL_OK;
}

scal_status table_shrink(struct node *node) {
    const struct table *table = table_of(node);
    size_t capacity = rows_for(table->body.size);
    uint32_t untracked = NO_ROW;
    if (capacity >= table->capacity) {
        return SCAL_OK;
    }
    close_gaps(node, &untracked);
    scal_status status = set_capacity(node, capacity);
    rebuild_index(node);
    return status;
}

scal_status table_duplicate(struct node *to, struct node *from) {
    const struct table *source = table_of(from);
    scal_resource *home = to->allocator->outer->home;
    bool renumbers_mates = node_is(from, IS_MULTI) && source->end != source->body.size;
    size_t map_bytes = (size_t)source->end * sizeof(uint32_t);
    TRY(start(to, source->body.size));
    uint32_t *moved_to = renumbers_mates ? metadata_allocate(home, map_bytes) : NULL;
    if (renumbers_mates && moved_to == NULL) {
        node_release_storage(to);
        return SCAL_NO_MEMORY;
    }
    struct table *copy = table_of(to);
    pack_rows(copy, source, moved_to);
    metadata_free(home, moved_to, map_bytes);
    copy->seed = source->seed;
    copy->body.size = source->body.size;
    rebuild_index(to);
    return SCAL_OK;
}

void table_empty(struct node *node) {
    struct table *table = table_of(node);
    if (table->cells != NULL && table->end != 0) {
        memset(table->cells, 0, cell_count(table) * sizeof *table->cells);
    }
    table->first = 0;
    table->end = 0;
    table->body.size = 0;
}

size_t table_bytes(const struct node *node) {
    const struct table *table = table_of(node);
    return sizeof *table + block_bytes(table, table->capacity, cell_count(table));
}

void table_release(struct node *node) {
    struct table *table = table_of(node);
    scal_resource *resource = node->allocator->outer;
    growable_free(resource, table->rows, block_bytes(table, table->capacity, cell_count(table)));
    resource_free(resource, table, sizeof *table);
}
