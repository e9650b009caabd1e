/* Aggregates over all elements, and over each group of them.
 *
 * The result of `group` gets each key as it first appears, so a key's position there is the number
 * of its group. A memo in front of it knows that number for the lanes that came lately, by their
 * bits alone. Equal long strings mostly share one address, so their bytes are seldom read. */
#include "containers/building/item.h"
#include "containers/building/populate.h"
#include "containers/reading/key_check.h"
#include "query/operations/aggregates.h"
#include "values/number.h"

enum { SMALLEST_MEMO = 64, LARGEST_MEMO = 1 << 16, MEMO_SPARSENESS = 8, MEMO_WAYS = 2 };

struct memo_entry {
    uint64_t word;
    uint32_t tail;
    uint32_t group;
};

struct grouping {
    struct aggregates aggregates;
    struct memo_entry *memo;
    size_t memo_size;
    uint32_t *groups; /* of the lanes of a strip */
};

static scal_status add_to_total(struct scan *scan, void *aggregates) {
    return aggregates_take(aggregates, scan, NULL);
}

static scal_status total(struct scan *scan, const scal_query_aggregate *wanted, size_t count) {
    struct aggregates aggregates;
    TRY(aggregates_begin(&aggregates, scan, wanted, count));
    TRY(aggregates_add_group(&aggregates, &scan->lasting));
    TRY(scan_create_result(scan, FORM_EMPTY_RECORD));
    TRY(scan_run(scan, add_to_total, &aggregates));
    struct builder builder;
    scal_value table = aggregates_of_group(&aggregates, 0);
    builder_begin_in(&builder, scan->result.view.node);
    return builder_end(&builder, populate(&builder, scan->result.view.node, &table, true));
}

scal_status scal_query_total(scal_query_source source, const scal_query_aggregate *aggregates,
                             size_t count, const scal_query_options *options,
                             scal_container *created) {
    struct scan scan;
    scal_status status = scan_begin(&scan, &source, options);
    return scan_end(&scan, status == SCAL_OK ? total(&scan, aggregates, count) : status, created);
}

/* Starts the memo afresh once the groups have outgrown it. */
static scal_status fit_memo(struct grouping *grouping, struct scratch *scratch) {
    size_t size = size_max(grouping->memo_size, SMALLEST_MEMO);
    while (size < LARGEST_MEMO && size / MEMO_SPARSENESS < grouping->aggregates.group_count) {
        size *= 4;
    }
    if (size == grouping->memo_size) {
        return SCAL_OK;
    }
    struct memo_entry *memo = scratch_take(scratch, size + MEMO_WAYS, sizeof *memo);
    if (memo == NULL) {
        return SCAL_NO_MEMORY;
    }
    /* No lane has these bits. */
    grouping->memo = memset(memo, 0xFF, (size + MEMO_WAYS) * sizeof *memo);
    grouping->memo_size = size;
    return SCAL_OK;
}

static scal_status add_group(struct scan *scan, struct grouping *grouping, const scal_value *key,
                             struct place *place) {
    struct node *node = scan->result.view.node;
    struct builder builder;
    struct slot built;
    TRY(aggregates_add_group(&grouping->aggregates, &scan->lasting));
    builder_begin_in(&builder, node);
    TRY(builder_end(&builder, build_key(&builder, node, key, &built)));
    scal_status status = node_engine(node)->add(node, place, built, slot_of_integer(0));
    if (status != SCAL_OK) {
        slot_drop(built, node_allocator(node));
    }
    return status;
}

static NOINLINE scal_status find_group(struct scan *scan, struct grouping *grouping,
                                       struct lane lane, uint32_t *group) {
    struct node *node = scan->result.view.node;
    scal_value key = scal_pointer(NULL);
    struct place place;
    if (!lane_is_nil(lane)) {
        lane_read(&lane, &key);
    }
    TRY(key_check(&scan->result.view, &key));
    TRY(node_engine(node)->search(node, &key, SEARCH_ADD_AND_POSITION, &place));
    *group = (uint32_t)place.position;
    ASSERT(place.found || *group == grouping->aggregates.group_count);
    return place.found ? SCAL_OK : add_group(scan, grouping, &key, &place);
}

static ALWAYS_INLINE bool memo_has(const struct memo_entry *entry, struct lane lane) {
    return same_bits((struct lane){entry->word, entry->tail}, lane);
}

static scal_status add_to_groups(struct scan *scan, void *context) {
    const uint64_t odd = UINT64_C(0x9E3779B97F4A7C15);
    struct grouping *grouping = context;
    TRY(fit_memo(grouping, &scan->lasting));
    const struct lanes keys = scan->stack->lanes;
    struct memo_entry *memo = grouping->memo;
    size_t mask = grouping->memo_size - 1;
    uint32_t *groups = grouping->groups;
    for (size_t index = 0, count = scan->selection.count; index < count; index++) {
        struct lane lane = lane_at(&keys, index);
        uint64_t hash = (lane.word + lane.tail) * odd;
        struct memo_entry *ways = &memo[(size_t)((hash ^ hash >> 32) * odd >> 48) & mask];
        const struct memo_entry *entry = ways + !memo_has(ways, lane);
        if (LIKELY(memo_has(entry, lane))) {
            groups[index] = entry->group;
            continue;
        }
        scal_status status = find_group(scan, grouping, lane, &groups[index]);
        if (status != SCAL_OK) {
            return scan_blame(scan, scan_position(scan, index), status);
        }
        /* The address of anything else may be used again, for another value. */
        if (lane_tag(lane) <= TAG_LONG_STRING) {
            ways[1] = ways[0].tail != UINT32_MAX ? ways[0] : ways[1];
            ways[0] = (struct memo_entry){lane.word, lane.tail, groups[index]};
        }
    }
    return aggregates_take(&grouping->aggregates, scan, groups);
}

static scal_status store_records(const struct aggregates *aggregates, struct node *node) {
    struct builder builder;
    scal_status status = SCAL_OK;
    builder_begin_in(&builder, node);
    for (size_t group = 0; status == SCAL_OK && group < aggregates->group_count; group++) {
        scal_value table = aggregates_of_group(aggregates, group);
        struct slot record;
        status = build_value(&builder, node, &table, &record);
        if (status == SCAL_OK) {
            (void)node_exchange(node, group, record);
        }
    }
    return builder_end(&builder, status);
}

static scal_status group(struct scan *scan, const scal_query_expression *expression,
                         const scal_query_aggregate *wanted, size_t count) {
    struct grouping grouping = {0};
    TRY(scan_add_term(scan, expression, GRAMMAR_EXPRESSION, NULL));
    TRY(aggregates_begin(&grouping.aggregates, scan, wanted, count));
    TRY(scan_prepare(scan));
    grouping.groups = scratch_take(&scan->lasting, scan->width, sizeof *grouping.groups);
    if (grouping.groups == NULL) {
        return SCAL_NO_MEMORY;
    }
    TRY(scan_create_result(scan, FORM_UNORDERED_MAP));
    TRY(scan_run(scan, add_to_groups, &grouping));
    return store_records(&grouping.aggregates, scan->result.view.node);
}

scal_status scal_query_group(scal_query_source source, scal_query_expression expression,
                             const scal_query_aggregate *aggregates, size_t count,
                             const scal_query_options *options, scal_container *created) {
    struct scan scan;
    scal_status status = scan_begin(&scan, &source, options);
    return scan_end(
        &scan, status == SCAL_OK ? group(&scan, &expression, aggregates, count) : status, created);
}
