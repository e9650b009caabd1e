/* A vector of the values of an expression. */
#include "containers/building/item.h"
#include "containers/engines/array.h"
#include "query/evaluation/scan.h"

static scal_status append_packed(struct scan *scan, struct node *node, struct lanes lanes) {
    size_t count = scan->selection.count;
    size_t size = node_size(node);
    size_t refused = 0;
    scal_status status = packed_admit_lanes(node, &lanes, count, scan->spare, &refused);
    if (status != SCAL_OK) {
        return scan_blame(scan, scan_position(scan, refused), status);
    }
    array_set_size(node, size + count);
    packed_write_lanes(node, (struct positions){size, NULL, count}, &lanes);
    return SCAL_OK;
}

static scal_status append_one(struct builder *builder, struct node *node, const struct lanes *lanes,
                              size_t index) {
    struct lane lane = lane_at(lanes, index);
    if (lane_is_nil(lane)) {
        return FAIL(SCAL_BAD_ARGUMENT, "%.*s is nil, which a vector cannot hold",
                    quoted_length(lanes->text), lanes->text.bytes);
    }
    scal_value value;
    struct slot built;
    lane_read(&lane, &value);
    TRY(build_value(builder, node, &value, &built));
    return populate_append(node, built);
}

static scal_status append_values(struct scan *scan, void *context) {
    (void)context;
    struct node *node = scan->result.view.node;
    const struct lanes lanes = scan->stack->lanes;
    size_t count = scan->selection.count;
    /* Without a condition, the size is known. */
    TRY(node_reserve_more(node, scan->terms->is_condition ? count : scan->size - node_size(node)));
    if (forms[node->form].packing != SCAL_UNPACKED) {
        return append_packed(scan, node, lanes);
    }
    if (lanes_are(&lanes, IMMEDIATES) && !node->is_inline) {
        struct slot *slots = (struct slot *)array_of(node)->data + node->body->size;
        for (size_t index = 0; index < count; index++) {
            slot_set_to_lane(&slots[index], lane_at(&lanes, index));
        }
        array_set_size(node, node_size(node) + count);
        return SCAL_OK;
    }
    struct builder builder;
    builder_begin_in(&builder, node);
    for (size_t index = 0; index < count; index++) {
        scal_status status = append_one(&builder, node, &lanes, index);
        if (status != SCAL_OK) {
            return builder_end(&builder, scan_blame(scan, scan_position(scan, index), status));
        }
    }
    return builder_end(&builder, SCAL_OK);
}

static scal_status map(struct scan *scan, const scal_query_expression *expression) {
    enum form form = FORM_VECTOR;
    TRY(form_choose(SCAL_VECTOR, &(scal_options){.packing = scan->options.packing}, &form));
    TRY(scan_add_term(scan, expression, GRAMMAR_EXPRESSION, NULL));
    TRY(scan_create_result(scan, form));
    return scan_run(scan, append_values, NULL);
}

scal_status scal_query_map(scal_query_source source, scal_query_expression expression,
                           const scal_query_options *options, scal_container *created) {
    struct scan scan;
    scal_status status = scan_begin(&scan, &source, options);
    return scan_end(&scan, status == SCAL_OK ? map(&scan, &expression) : status, created);
}
