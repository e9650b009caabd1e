#include "query/operations/copies.h"

#include "containers/building/item.h"
#include "containers/engines/array.h"
#include "containers/engines/priority.h"
#include "containers/nodes/key_ops.h"

static void copy_packed(struct scan *scan, struct node *node, const struct view *source,
                        const struct position_list *list) {
    array_set_size(node, list->count);
    for (size_t done = 0; done < list->count; done += scan->width) {
        size_t count = size_min(scan->width, list->count - done);
        struct lanes lanes =
            packed_read_lanes(view_data(source), forms[node->form].packing,
                              (struct positions){0, list->positions + done, count}, scan->spare);
        packed_write_lanes(node, (struct positions){done, NULL, count}, &lanes);
    }
}

static scal_status copy_element(struct builder *builder, struct node *node,
                                const struct view *source, size_t position) {
    scal_entry entry;
    struct item_slots item;
    if (!node_is(node, IS_KEYED)) {
        TRY(view_element(source, position, &entry.value));
        TRY(build_value(builder, node, &entry.value, &item.value));
        return populate_append(node, item.value);
    }
    TRY(view_read(source, position, &entry));
    TRY(build_entry(builder, node, &entry, &item));
    return node_is(node, IS_SORTED) ? populate_append_sorted(node, item) : populate_add(node, item);
}

static scal_status copy_elements(struct scan *scan, struct node *node, const struct view *source,
                                 const struct position_list *list) {
    if (list->count == 0) {
        return SCAL_OK;
    }
    TRY(node_is(node, IS_KEYED) ? node_expect(node, list->count)
                                : node_reserve_more(node, list->count));
    if (forms[node->form].packing != SCAL_UNPACKED) {
        copy_packed(scan, node, source, list);
        return SCAL_OK;
    }
    struct builder builder;
    scal_status status = SCAL_OK;
    builder_begin_in(&builder, node);
    for (size_t index = 0; status == SCAL_OK && index < list->count; index++) {
        status = copy_element(&builder, node, source, list->positions[index]);
    }
    TRY(builder_end(&builder, status));
    return node_is(node, IS_PRIORITIZED) ? priority_arrange(node) : SCAL_OK;
}

static scal_status copy_columns(struct scan *scan, const struct position_list *list,
                                form_chooser choose, scal_container *created) {
    scal_container *copies = scratch_take(&scan->lasting, scan->part_count, sizeof *copies);
    if (copies == NULL) {
        return SCAL_NO_MEMORY;
    }
    memset(copies, 0, scan->part_count * sizeof *copies);
    scal_status status = SCAL_OK;
    for (size_t index = 0; status == SCAL_OK && index < scan->part_count; index++) {
        const struct part *column = &scan->parts[index];
        status = scan_create(scan, column, choose(&column->view, list->count), &copies[index]);
        if (status == SCAL_OK) {
            status = copy_elements(scan, copies[index].private_node, &column->view, list);
        }
    }
    for (size_t index = 0; index < scan->part_count; index++) {
        if (status == SCAL_OK) {
            created[index] = copies[index];
        } else {
            scal_release(&copies[index]);
        }
    }
    return status;
}

scal_status scan_copy_elements(struct scan *scan, const struct position_list *list,
                               form_chooser choose, bool keeps_key_ops, scal_container *created) {
    if (scan->has_columns) {
        return copy_columns(scan, list, choose, created);
    }
    const struct view *source = &scan->parts->view;
    TRY(scan_create_result(scan, choose(source, list->count)));
    struct node *node = scan->result.view.node;
    if (keeps_key_ops) {
        scal_options options = view_options(source);
        TRY(key_ops_install(node, &options));
        TRY(node_calls_back(node) ? scan_take_care(scan) : SCAL_OK);
    }
    return copy_elements(scan, node, source, list);
}
