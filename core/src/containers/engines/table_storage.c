/* The hash table's memory: growing, closing gaps and rebuilding the index. */
#include "containers/engines/table.h"

enum { CAPACITY_MAX = 1 << 30, PREFETCH_DISTANCE = 16 };

static size_t cell_bytes(const struct table *table) {
    return table->cells != NULL ? ((size_t)table->mask + 1) * sizeof *table->cells : 0;
}

/* At most two thirds of the cells are ever taken. */
static size_t cell_count_for(size_t capacity) {
    size_t count = (size_t)2 * UNINDEXED_MAX;
    while (count < capacity + capacity / 2) {
        count *= 2;
    }
    return capacity <= UNINDEXED_MAX ? 0 : count;
}

/* Copies the rows of `from` without its gaps to `to`, which may be the same table. Chains need
 * `moved_to`, which gets the new position for each old one; it is NULL without them. */
static void pack_rows(struct table *to, const struct table *from, uint32_t *moved_to) {
    uint32_t end = 0;
    for (uint32_t position = from->first; position < from->end; position++) {
        if (slot_is_nil(&row_at(from, position)->key)) {
            continue;
        }
        memmove(row_at(to, end), row_at(from, position), from->row_size);
        if (moved_to != NULL) {
            struct chain_link *link = link_at(to, end);
            moved_to[position] = end;
            link->first = moved_to[link->first];
            link->previous = link->ordinal != 0 ? moved_to[link->previous] : 0;
        }
        end++;
    }
    to->first = 0;
    to->end = end;
}

static void close_gaps(struct node *node, size_t *tracked) {
    struct table *table = table_of(node);
    /* The index is about to be rebuilt, so it can note where each row went. */
    uint32_t few[UNINDEXED_MAX] = {0};
    uint32_t *moved_to = table->cells != NULL ? table->cells : few;
    pack_rows(table, table, node_is(node, IS_MULTI) ? moved_to : NULL);
    if (tracked != NULL) {
        *tracked = moved_to[*tracked];
    }
}

static void rebuild_index(struct node *node) {
    struct table *table = table_of(node);
    bool is_multi = node_is(node, IS_MULTI);
    memset(table->cells, 0, cell_bytes(table));
    for (size_t position = 0; position < table->end; position++) {
        if (position + PREFETCH_DISTANCE < table->end) {
            uint32_t ahead = row_at(table, position + PREFETCH_DISTANCE)->hash;
            __builtin_prefetch(&table->cells[ahead & table->mask]);
        }
        uint32_t hash = row_at(table, position)->hash;
        bool has_mate = is_multi && link_at(table, position)->ordinal != 0;
        uint32_t replaced =
            has_mate ? cell_for(table, hash, link_at(table, position)->previous) : 0;
        *cell_holding(table, hash, replaced) = cell_for(table, hash, position);
    }
}

/* Enlarges both arrays. The rows stay as they are; the index is left to be rebuilt. */
static scal_status grow(struct node *node, size_t capacity) {
    struct table *table = table_of(node);
    scal_resource *resource = node->allocator->outer;
    size_t cell_count = cell_count_for(capacity);
    bool needs_cells = cell_count * sizeof(uint32_t) != cell_bytes(table);
    uint32_t *cells = needs_cells ? resource_allocate(resource, cell_count * sizeof *cells) : NULL;
    if (needs_cells && cells == NULL) {
        return SCAL_NO_MEMORY;
    }
    char *rows =
        resource_reallocate(resource, table->rows, (size_t)table->capacity * table->row_size,
                            size_product(capacity, table->row_size));
    if (rows == NULL) {
        resource_free(resource, cells, cell_count * sizeof *cells);
        return SCAL_NO_MEMORY;
    }
    if (needs_cells) {
        resource_free(resource, table->cells, cell_bytes(table));
        table->cells = cells;
        table->mask = (uint32_t)(cell_count - 1);
    }
    table->rows = rows;
    table->capacity = (uint32_t)capacity;
    return SCAL_OK;
}

static scal_status start(struct node *node, size_t capacity) {
    TRY(node_ensure_body(node, sizeof(struct table)));
    struct table *table = table_of(node);
    table->seed = node->allocator->outer->seed;
    table->row_size = (uint16_t)(sizeof(struct row) + node_is(node, IS_MAP) * sizeof(struct slot) +
                                 node_is(node, IS_MULTI) * sizeof(struct chain_link));
    if (grow(node, capacity) != SCAL_OK) {
        table_release(node);
        node->body = NULL;
        return SCAL_NO_MEMORY;
    }
    return SCAL_OK;
}

scal_status table_make_room(struct node *node, size_t size, size_t *tracked) {
    struct table *table = table_of(node);
    if (size > CAPACITY_MAX) {
        return FAIL(SCAL_NO_MEMORY, "%s holds at most %d entries",
                    scal_kind_phrase(node_kind(node)), CAPACITY_MAX);
    }
    if (size <= node_size(node) + (table != NULL ? table->capacity - table->end : 0)) {
        return SCAL_OK;
    }
    if (table == NULL) {
        TRY(start(node, size));
        table = table_of(node);
    } else if (size > table->capacity - table->capacity / 4) {
        /* Closing gaps pays only when it frees a good share; but it beats a refusal. */
        size_t capacity =
            size_min(grown_capacity(table->capacity, size, table->row_size), CAPACITY_MAX);
        if (grow(node, capacity) != SCAL_OK && size > table->capacity) {
            return SCAL_NO_MEMORY;
        }
    }
    if (table->end != table->body.size) {
        close_gaps(node, tracked);
        node_note_change(node);
    }
    if (table->cells != NULL) {
        rebuild_index(node);
    }
    if (node->form == FORM_UNDECIDED) {
        node_set_form(node, FORM_UNORDERED_MAP);
    }
    return SCAL_OK;
}

scal_status table_duplicate(struct node *to, struct node *from) {
    const struct table *source = table_of(from);
    scal_resource *home = to->allocator->outer->home;
    bool moves_chains = node_is(from, IS_MULTI) && source->end != source->body.size;
    size_t map_bytes = (size_t)source->end * sizeof(uint32_t);
    TRY(start(to, source->body.size));
    uint32_t *moved_to = moves_chains ? metadata_allocate(home, map_bytes) : NULL;
    if (moves_chains && moved_to == NULL) {
        node_release_storage(to);
        return SCAL_NO_MEMORY;
    }
    struct table *copy = table_of(to);
    pack_rows(copy, source, moved_to);
    metadata_free(home, moved_to, map_bytes);
    copy->seed = source->seed;
    copy->body.size = source->body.size;
    if (copy->cells != NULL) {
        rebuild_index(to);
    }
    return SCAL_OK;
}

void table_empty(struct node *node) {
    struct table *table = table_of(node);
    if (table->cells != NULL && table->end != 0) {
        memset(table->cells, 0, cell_bytes(table));
    }
    table->first = 0;
    table->end = 0;
    table->body.size = 0;
}

void table_release(struct node *node) {
    struct table *table = table_of(node);
    scal_resource *resource = node->allocator->outer;
    resource_free(resource, table->cells, cell_bytes(table));
    resource_free(resource, table->rows, (size_t)table->capacity * table->row_size);
    resource_free(resource, table, sizeof *table);
}
