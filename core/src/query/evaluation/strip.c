/* Reading the elements of a strip, their keys and their columns into lanes. */
#include "query/evaluation/scan.h"

#include "containers/engines/array.h"

/* Points `slots` at the elements, or the keys, at some positions: in place if they lie side by
 * side, and otherwise in `copies`. */
static scal_status read_slots(struct scan *scan, const struct view *view, bool reads_keys,
                              struct positions positions, struct slot *copies,
                              const struct slot **slots) {
    struct node *node = view->node;
    *slots = copies;
    if (node != NULL && node_is(node, HAS_SLOT_ARRAY) && positions.list == NULL) {
        *slots = array_slots(node) + positions.first;
    } else if (node != NULL) {
        void (*at)(struct node *, size_t, struct entry *) = node_engine(node)->at;
        reads_keys |= view_is(view, IS_SET);
        for (size_t index = 0; index < positions.count; index++) {
            struct entry entry;
            at(node, position_at(&positions, index), &entry);
            copies[index] = reads_keys ? *entry.key : *entry.value;
        }
    }
    for (size_t index = 0; node == NULL && index < positions.count; index++) {
        scal_entry entry;
        size_t position = position_at(&positions, index);
        TRY(reads_keys ? view_read(view, position, &entry)
                       : view_element(view, position, &entry.key));
        struct lane lane;
        TRY(lane_borrow(&scan->passing, &entry.key, &lane));
        slot_set_to_lane(&copies[index], lane);
    }
    return SCAL_OK;
}

static struct lanes split_slots(const struct slot *slots, struct selection selection,
                                struct lane_buffer buffer) {
    unsigned tags = 0;
    for (size_t index = 0; index < selection.count; index++) {
        tags |= lane_put(buffer, index, lane_of_slot(&slots[selection.rows[index]]));
    }
    return lanes_in(buffer, tags);
}

static scal_status read_selected(struct scan *scan, const struct view *view, bool reads_keys,
                                 struct lane_buffer buffer, struct lanes *lanes) {
    const struct slot *slots = NULL;
    TRY(read_slots(scan, view, reads_keys, scan_selected_positions(scan), scan->other_copies,
                   &slots));
    *lanes = split_slots(slots, (struct selection){scan->all_rows, scan->selection.count}, buffer);
    return SCAL_OK;
}

scal_status strip_read_part(struct scan *scan, const struct part *part, struct lane_buffer buffer,
                            struct lanes *lanes) {
    scal_packing packing = forms[part->view.form].packing;
    if (packing == SCAL_UNPACKED) {
        return read_selected(scan, &part->view, false, buffer, lanes);
    }
    *lanes =
        packed_read_lanes(view_data(&part->view), packing, scan_selected_positions(scan), buffer);
    return SCAL_OK;
}

static scal_status load_elements(struct scan *scan) {
    struct records *elements = &scan->elements;
    if (elements->values != NULL) {
        return SCAL_OK;
    }
    TRY(read_slots(scan, &scan->parts->view, false, scan->positions, scan->element_copies,
                   &elements->values));
    bool is_in_place = elements->values != scan->element_copies;
    elements->count = scan->positions.count;
    elements->following = is_in_place ? scan->size - scan->positions.first - elements->count : 0;
    return SCAL_OK;
}

/* A row exists nowhere as a whole, so a record is made of it. */
static NOINLINE scal_status make_row(struct scan *scan, size_t position, struct lane *row) {
    scal_value *fields = scratch_take(&scan->passing, scan->part_count, 2 * sizeof *fields);
    if (fields == NULL) {
        return SCAL_NO_MEMORY;
    }
    for (size_t index = 0; index < scan->part_count; index++) {
        const struct part *column = &scan->parts[index];
        fields[2 * index] = scal_bytes(column->name.bytes, column->name.length);
        TRY(view_element(&column->view, position, &fields[2 * index + 1]));
    }
    scal_value table = scal_fields(fields, scan->part_count);
    return lane_keep(&scan->passing, &table, row);
}

scal_status strip_read_elements(struct scan *scan, struct lane_buffer buffer, struct lanes *lanes) {
    if (scan->has_columns) {
        unsigned tags = 0;
        for (size_t lane = 0; lane < scan->selection.count; lane++) {
            struct lane row;
            TRY(make_row(scan, scan_position(scan, lane), &row));
            tags |= lane_put(buffer, lane, row);
        }
        *lanes = lanes_in(buffer, tags);
        return SCAL_OK;
    }
    if (forms[scan->parts->view.form].packing != SCAL_UNPACKED) {
        return strip_read_part(scan, scan->parts, buffer, lanes);
    }
    TRY(load_elements(scan));
    *lanes = split_slots(scan->elements.values, scan->selection, buffer);
    return SCAL_OK;
}

scal_status strip_read_keys(struct scan *scan, struct lane_buffer buffer, struct lanes *lanes) {
    if (view_is(&scan->parts->view, IS_KEYED)) {
        return read_selected(scan, &scan->parts->view, true, buffer, lanes);
    }
    for (size_t lane = 0; lane < scan->selection.count; lane++) {
        buffer.words[lane] = (uint64_t)scan_position(scan, lane) + 1;
    }
    *lanes = lanes_of_one_tag(buffer.words, buffer, TAG_INTEGER);
    return SCAL_OK;
}

static scal_status classify(struct scan *scan, struct records *records) {
    TRY(records->bases == NULL ? records_start(records, &scan->lasting, scan->width) : SCAL_OK);
    return records_classify(&scan->shapes, &scan->lasting, records);
}

scal_status strip_find_field(struct scan *scan, const struct lanes *parents,
                             const struct step *step, struct step_state *state,
                             const struct records **records, struct selection *selection) {
    ASSERT(!scan->is_careful);
    *records = parents != NULL ? &scan->others : &scan->elements;
    *selection = scan->selection;
    if (parents != NULL) {
        const struct lanes values = *parents;
        struct slot *copies = scan->other_copies;
        selection->rows = scan->all_rows;
        scan->others.values = copies;
        scan->others.count = selection->count;
        for (size_t lane = 0, count = selection->count; lane < count; lane++) {
            slot_set_to_lane(&copies[lane], lane_at(&values, lane));
        }
        TRY(classify(scan, &scan->others));
    } else if (!scan->are_elements_classified) {
        TRY(load_elements(scan));
        TRY(classify(scan, &scan->elements));
        scan->are_elements_classified = true;
    }
    return field_places_update(&state->places, &scan->shapes, &scan->lasting, scan->width,
                               &step->constant);
}
