/* Assigning to the elements, or to their fields. journal.h tells how a failure is taken back. */
#include "containers/engines/array.h"
#include "containers/nodes/nesting.h"
#include "query/evaluation/operators.h"
#include "query/operations/journal.h"

struct update {
    struct journal journal;
    const struct term *term;
    bool must_defer;  /* a $name could see what is written */
    bool cannot_fail; /* so it needs no journal */
    size_t count;
};

/* One left side of the assignment, in one strip. */
struct target {
    const struct step *step;
    struct step_state *state;
    const struct part *part;     /* if it is an element of the source or of a column */
    const struct lanes *parents; /* if it lies deeper than a field of the element */
    const struct lanes *keys;    /* if its key is computed */
    struct lanes values;
};

static const struct part *part_of(const struct scan *scan, const struct step *step,
                                  const struct step_state *state) {
    return step->opcode == OP_ELEMENT ? scan->parts : state->column;
}

static scal_status overwrite_packed(struct update *update, struct target *target) {
    struct scan *scan = update->journal.scan;
    struct node *node = target->part->view.node;
    size_t refused = 0;
    scal_status status =
        packed_admit_lanes(node, &target->values, scan->selection.count, scan->spare, &refused);
    if (status != SCAL_OK) {
        return scan_blame(scan, scan_position(scan, refused), status);
    }
    if (!update->cannot_fail) {
        struct lane_buffer room;
        struct lanes old;
        TRY(journal_prepare(&update->journal, node, NULL, NULL, &room));
        TRY(strip_read_part(scan, target->part, room, &old));
        journal_note(&update->journal, &old);
    }
    packed_write_lanes(node, scan_selected_positions(scan), &target->values);
    return SCAL_OK;
}

static scal_status try_overwriting_elements(struct update *update, const struct target *target,
                                            bool *is_done) {
    struct scan *scan = update->journal.scan;
    struct node *node = target->part->view.node;
    struct lane_buffer room;
    struct lanes old;
    TRY(journal_prepare(&update->journal, node, NULL, NULL, &room));
    TRY(strip_read_part(scan, target->part, room, &old));
    *is_done = lanes_are(&old, IMMEDIATES) && node_engine(node)->admit == NULL;
    if (!*is_done) {
        return SCAL_OK;
    }
    journal_note(&update->journal, &old);
    const struct positions positions = scan_selected_positions(scan);
    const struct lanes values = target->values;
    struct slot *slots = node_is(node, HAS_SLOT_ARRAY) ? array_slots(node) : NULL;
    for (size_t lane = 0; lane < positions.count; lane++) {
        if (slots != NULL) {
            slot_set_to_lane(&slots[position_at(&positions, lane)], lane_at(&values, lane));
        } else {
            (void)node_exchange(node, position_at(&positions, lane),
                                slot_of_lane(lane_at(&values, lane)));
        }
    }
    return SCAL_OK;
}

static scal_status try_overwriting_fields(struct update *update, const struct target *target,
                                          bool *is_done) {
    struct scan *scan = update->journal.scan;
    struct lane_buffer room;
    struct lanes old;
    const struct records *records = NULL;
    struct selection selection;
    TRY(strip_find_field(scan, target->parents, target->step, target->state, &records, &selection));
    TRY(journal_prepare(&update->journal, scan->parts->view.node, &target->step->constant,
                        target->parents, &room));
    *is_done =
        records_exchange(records, &target->state->places, selection, &target->values, room, &old);
    if (*is_done) {
        journal_note(&update->journal, &old);
    }
    return SCAL_OK;
}

static scal_status try_overwriting(struct update *update, struct target *target, bool *is_done) {
    const struct part *part = target->part;
    if (part != NULL && forms[part->view.form].packing != SCAL_UNPACKED) {
        *is_done = true;
        return overwrite_packed(update, target);
    }
    if (!lanes_are(&target->values, IMMEDIATES) || target->keys != NULL) {
        return SCAL_OK;
    }
    return part != NULL ? try_overwriting_elements(update, target, is_done)
                        : try_overwriting_fields(update, target, is_done);
}

static scal_status defer_one(struct update *update, const struct target *target,
                             const struct lanes *parents, size_t lane) {
    size_t position = scan_position(update->journal.scan, lane);
    struct lane value = lane_at(&target->values, lane);
    if (target->part != NULL) {
        return journal_defer(&update->journal, target->part->view.node, NULL, &value, position);
    }
    struct lane parent = lane_at(parents, lane);
    struct lane key = target->keys != NULL ? lane_at(target->keys, lane) : target->state->constant;
    struct node *node = lane_node(parent);
    if (node != NULL) {
        return journal_defer(&update->journal, node, &key, &value, position);
    }
    scal_value found;
    lane_read(&parent, &found);
    if (found.type == SCAL_VALUE_CONTAINER) {
        return handle_refusal(&found.as.container);
    }
    return FAIL(SCAL_BAD_ARGUMENT, "cannot assign to a field of %.*s, which is %s",
                quoted_length(parents->text), parents->text.bytes, operand_phrase(&found));
}

static scal_status assign_target(struct update *update, struct target *target, bool must_defer) {
    struct scan *scan = update->journal.scan;
    bool is_done = false;
    TRY(must_defer ? SCAL_OK : try_overwriting(update, target, &is_done));
    if (is_done) {
        return SCAL_OK;
    }
    struct lanes elements = {0};
    if (target->part == NULL && target->parents == NULL) {
        TRY(strip_read_elements(scan, scan->spare, &elements));
        elements.text = (scal_string){"@", 1};
    }
    for (size_t lane = 0; lane < scan->selection.count; lane++) {
        scal_status status =
            defer_one(update, target, target->parents != NULL ? target->parents : &elements, lane);
        if (status != SCAL_OK) {
            return scan_blame(scan, scan_position(scan, lane), status);
        }
    }
    return SCAL_OK;
}

/* Copies the numbers that were read in place, which a write to their column would change. */
static void detach_from_columns(struct scan *scan) {
    for (struct level *level = scan->stack; level != scan->stack + scan->top; level++) {
        if (level->lanes.words != level->buffer.words) {
            level->lanes.words = memcpy(level->buffer.words, level->lanes.words,
                                        scan->selection.count * sizeof(uint64_t));
        }
    }
}

static scal_status assign_strip(struct scan *scan, void *context) {
    struct update *update = context;
    const struct program *program = update->term->program;
    bool must_defer = update->must_defer;
    detach_from_columns(scan);
    /* A container on the right must be copied before any part of it changes. */
    for (size_t index = 1; index <= program->target_count; index++) {
        must_defer |= (scan->stack[scan->top - index].lanes.tags & (NODES | BOXES)) != 0;
    }
    /* From right to left, as Lua assigns. */
    size_t level = scan->top;
    for (size_t index = program->step_count; index-- > 0;) {
        const struct step *step = &program->steps[index];
        if (!step->is_target) {
            continue;
        }
        size_t arity = opcode_arity(step->opcode);
        struct target target = {step,
                                &update->term->states[index],
                                part_of(scan, step, &update->term->states[index]),
                                arity >= 1 ? &scan->stack[step->link].lanes : NULL,
                                arity == 2 ? &scan->stack[step->link + 1].lanes : NULL,
                                scan->stack[--level].lanes};
        TRY(assign_target(update, &target, must_defer));
    }
    update->count += scan->selection.count;
    return SCAL_OK;
}

/* `first` is the step that the left side starts with. */
static scal_status check_target(const struct scan *scan, const struct term *term, size_t first,
                                size_t index) {
    const struct step *step = &term->program->steps[index];
    const struct part *root = scan->has_columns ? term->states[first].column : scan->parts;
    struct node *node = NULL;
    if (root == NULL) {
        scal_string text = step_text(term->program, &term->program->steps[first]);
        return FAIL(SCAL_BAD_ARGUMENT, "cannot assign to %.*s, which is not one of the columns",
                    quoted_length(text), text.bytes);
    }
    TRY(handle_writable(&root->handle, &node));
    if (node_is(node, IS_SET) || (step->opcode == OP_ELEMENT && node_is(node, IS_PRIORITIZED))) {
        return FAIL(SCAL_READ_ONLY,
                    "the elements of %s decide its order, and cannot be assigned to",
                    scal_kind_phrase(node_kind(node)));
    }
    return SCAL_OK;
}

static scal_status check_targets(const struct scan *scan, const struct term *term) {
    for (size_t index = 0, first = 0; index < term->program->step_count; index++) {
        if (term->program->steps[index].is_target) {
            TRY(check_target(scan, term, first, index));
            first = index + 1;
        }
    }
    return SCAL_OK;
}

/* Whether one element could read another, through a $name or through a column. */
static bool overlaps_source(const struct scan *scan, const struct node *node, bool may_be_part) {
    for (size_t index = 0; node != NULL && index < scan->part_count; index++) {
        const struct node *part = scan->parts[index].view.node;
        if (part != NULL && (part != node || !may_be_part) &&
            (node_contains(part, node) || node_contains(node, part))) {
            return true;
        }
    }
    return false;
}

static bool could_see_writes(const struct scan *scan) {
    bool could = false;
    for (const struct term *term = scan->terms; term != NULL; term = term->next) {
        for (size_t index = 0; term->program != NULL && index < term->program->step_count;
             index++) {
            could |= overlaps_source(scan, lane_node(term->states[index].constant), false);
        }
    }
    for (size_t index = 1; index < scan->part_count; index++) {
        could |= overlaps_source(scan, scan->parts[index].view.node, true);
    }
    return could;
}

/* Whether the assignment only does arithmetic that no number can fail, on packed numbers, and
 * stores the results as f64. Without a journal, that takes a seventh less time. */
static bool cannot_fail(const struct scan *scan, const struct term *term) {
    const uint64_t total = UINT64_C(1) << OP_KEY | UINT64_C(1) << OP_NEGATE |
                           UINT64_C(1) << OP_ABS | UINT64_C(1) << OP_SQRT | UINT64_C(1) << OP_ADD |
                           UINT64_C(1) << OP_SUBTRACT | UINT64_C(1) << OP_MULTIPLY |
                           UINT64_C(1) << OP_DIVIDE | UINT64_C(1) << OP_POWER |
                           UINT64_C(1) << OP_MIN | UINT64_C(1) << OP_MAX;
    bool is_safe = scan->terms == term;
    for (size_t index = 0; is_safe && index < term->program->step_count; index++) {
        const struct step *step = &term->program->steps[index];
        const struct part *part = part_of(scan, step, &term->states[index]);
        if (step->opcode == OP_CONSTANT || step->opcode == OP_PARAMETER) {
            is_safe = (NUMBERS >> lane_tag(term->states[index].constant) & 1) != 0;
        } else if (part != NULL && (step->opcode == OP_FIELD) == scan->has_columns) {
            scal_packing packing = forms[part->view.form].packing;
            is_safe = step->is_target ? packing == SCAL_F64 : packing != SCAL_UNPACKED;
        } else {
            is_safe = (total >> step->opcode & 1) != 0;
        }
    }
    return is_safe;
}

static scal_status update_all(struct scan *scan, const scal_query_expression *assignment,
                              size_t *count) {
    struct term *term = NULL;
    struct position_list selected;
    TRY(scan_add_term(scan, assignment, GRAMMAR_ASSIGNMENT, &term));
    TRY(check_targets(scan, term));
    /* The journal points at nodes, so every callback must be over before it starts. */
    TRY(scan->options.where.callback != NULL ? scan_select(scan, &selected) : scan_prepare(scan));
    scan->refuses_care = true;
    struct update update = {
        {.scan = scan}, term, could_see_writes(scan), cannot_fail(scan, term), 0};
    if (scan->terms == term && !update.cannot_fail) {
        /* One block, where many would have the system allocator map and unmap in each frame. */
        size_t each = term->program->target_count * (sizeof(uint64_t) + 1);
        TRY(scratch_reserve(&scan->lasting, size_product(scan->size, each)));
    }

    TRY(journal_end(&update.journal, scan_run(scan, assign_strip, &update)));
    if (count != NULL) {
        *count = update.count;
    }
    return SCAL_OK;
}

scal_status scal_query_update(scal_query_source source, scal_query_expression assignment,
                              const scal_query_options *options, size_t *count) {
    struct scan scan;
    scal_status status = scan_begin(&scan, &source, options);
    return scan_end(&scan, status == SCAL_OK ? update_all(&scan, &assignment, count) : status,
                    NULL);
}
