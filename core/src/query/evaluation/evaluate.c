/* Runs a program for the selected elements of a strip, one step at a time for all of them.
 *
 * Each step writes into the spare buffer, which then changes places with that of its first operand.
 * So no loop reads what it writes, and nothing is copied. */
#include "containers/nodes/array_layout.h"
#include "query/evaluation/lane_loops.h"
#include "query/evaluation/operators.h"
#include "query/evaluation/scan.h"
#include "scal/keyed.h"

/* Replaces the top `count` values by lanes that are in the spare buffer, or in none. */
static void replace_top(struct scan *scan, size_t count, struct lanes lanes) {
    scan->top -= count;
    struct level *level = &scan->stack[scan->top++];
    struct lane_buffer freed = level->buffer;
    *level = (struct level){lanes, scan->spare};
    scan->spare = freed;
}

static const struct lanes *operand(const struct scan *scan, size_t arity, size_t index) {
    return &scan->stack[scan->top - arity + index].lanes;
}

/* After a callback: a guard keeps a live container, but an image may have been closed. */
static scal_status check_source(const struct scan *scan) {
    for (size_t index = 0; index < scan->part_count; index++) {
        TRY(scal_check(&scan->parts[index].handle));
    }
    return SCAL_OK;
}

static NOINLINE scal_status look_up_anything(struct scan *scan, struct lane parent, struct lane key,
                                             struct lane *found) {
    scal_value values[3];
    lane_read(&parent, &values[0]);
    *found = lane_nil();
    if (values[0].type != SCAL_VALUE_CONTAINER) {
        return SCAL_OK;
    }
    const struct node *node = handle_node(&values[0].as.container);
    bool calls_back = node != NULL && node_is(node, IS_KEYED) && node_calls_back(node);
    if (UNLIKELY(calls_back && !scan->is_careful)) {
        scan->wants_care = true;
        return FAIL(SCAL_BAD_ARGUMENT,
                    "an assignment cannot look into %s that has a 'compare' or 'hash' of its own",
                    scal_kind_phrase(node_kind(node)));
    }
    lane_read(&key, &values[1]);
    TRY(scal_get(&values[0].as.container, values[1], &values[2]));
    TRY(calls_back ? check_source(scan) : SCAL_OK);
    return lane_borrow(&scan->passing, &values[2], found);
}

/* parent[key], where a missing step gives nil. A position in a vector, and a string or an integer
 * in a plain map, go from slot to lane, in half the time that scal_get() would take. */
static ALWAYS_INLINE scal_status look_up(struct scan *scan, struct lane parent, struct lane key,
                                         struct lane *found) {
    struct node *node = lane_node(parent);
    if (node != NULL && node_is(node, HAS_SLOT_ARRAY) && lane_tag(key) == TAG_INTEGER) {
        *found = key.word - 1 < node_size(node) ? lane_of_slot(&array_slots(node)[key.word - 1])
                                                : lane_nil();
        return SCAL_OK;
    }
    if (node == NULL || !node_is(node, IS_MAP) || node_calls_back(node) ||
        ((STRINGS | INTEGERS) >> lane_tag(key) & 1) == 0) {
        return look_up_anything(scan, parent, key, found);
    }
    scal_value wanted;
    struct place place;
    lane_read(&key, &wanted);
    TRY(node_engine(node)->search(node, &wanted, SEARCH_FIRST, &place));
    *found = place.found ? lane_of_slot(place.entry.value) : lane_nil();
    return SCAL_OK;
}

static scal_status index_each(struct scan *scan, const struct lanes *parents,
                              const struct lanes *keys, size_t count, struct lanes *result) {
    unsigned tags = 0;
    for (size_t lane = 0; lane < count; lane++) {
        struct lane found;
        TRY(look_up(scan, lane_at(parents, lane), lane_at(keys, lane), &found));
        tags |= lane_put(scan->spare, lane, found);
    }
    *result = lanes_in(scan->spare, tags);
    return SCAL_OK;
}

/* Reads a field of `parents`, or of the elements if that is NULL. */
static scal_status read_field(struct scan *scan, const struct lanes *parents,
                              const struct step *step, struct step_state *state,
                              struct lanes *result) {
    if (scan->is_careful || (parents == NULL && scan->parts->view.node == NULL)) {
        struct lanes elements;
        struct lanes name = lanes_of_one_value(scan->converted[0], state->constant);
        TRY(parents == NULL ? strip_read_elements(scan, scan->converted[1], &elements) : SCAL_OK);
        return index_each(scan, parents != NULL ? parents : &elements, &name, scan->selection.count,
                          result);
    }
    const struct records *records = NULL;
    struct selection selection;
    TRY(strip_find_field(scan, parents, step, state, &records, &selection));
    *result = records_read(records, &state->places, selection, scan->spare);
    if (!records->has_others) {
        return SCAL_OK;
    }
    result->tags = 0;
    for (size_t lane = 0; lane < selection.count; lane++) {
        size_t row = selection.rows[lane];
        struct lane found = lane_at(result, lane);
        struct lane parent = lane_of_slot(&records->values[row]);
        if (records->shapes[row] == NO_SHAPE && lane_refers(parent)) {
            TRY(look_up(scan, parent, state->constant, &found));
        }
        result->tags |= lane_put(scan->spare, lane, found);
    }
    return SCAL_OK;
}

static NOINLINE scal_status apply_to_each(struct scan *scan, enum opcode opcode, size_t count,
                                          struct lanes *result) {
    struct application application = {.opcode = opcode, .scratch = &scan->passing};
    struct lane lanes[OPERANDS_MAX];
    size_t arity = opcode_arity(opcode);
    unsigned tags = 0;
    for (size_t lane = 0; lane < count; lane++) {
        for (size_t index = 0; index < arity; index++) {
            const struct lanes *values = operand(scan, arity, index);
            if (lane == 0 || !lanes_are_constant(values)) {
                lanes[index] = lane_at(values, lane);
                lane_read(&lanes[index], &application.operands[index]);
                application.texts[index] = values->text;
            }
        }
        struct lane value;
        TRY(operator_apply(&application, &value));
        tags |= lane_put(scan->spare, lane, value);
    }
    *result = lanes_in(scan->spare, tags);
    return SCAL_OK;
}

static scal_status apply(struct scan *scan, enum opcode opcode, struct lanes *result) {
    size_t arity = opcode_arity(opcode);
    bool is_constant = true;
    for (size_t index = 0; index < arity; index++) {
        is_constant &= lanes_are_constant(operand(scan, arity, index));
    }
    struct lane_loop loop = {opcode,
                             is_constant ? 1 : scan->selection.count,
                             operand(scan, arity, 0),
                             operand(scan, arity, arity - 1),
                             scan->spare,
                             {scan->converted[0].words, scan->converted[1].words}};
    if (opcode == OP_INDEX) {
        TRY(index_each(scan, loop.left, loop.right, loop.count, result));
    } else if (!lane_loop_run(&loop, result)) {
        TRY(apply_to_each(scan, opcode, loop.count, result));
    }
    if (is_constant) {
        result->word_mask = result->tail_mask = 0;
    }
    return SCAL_OK;
}

static scal_status compute(struct scan *scan, const struct step *step, struct step_state *state,
                           struct lanes *result) {
    switch (step->opcode) {
    case OP_CONSTANT:
    case OP_PARAMETER: *result = lanes_of_one_value(scan->spare, state->constant); return SCAL_OK;
    case OP_ELEMENT: return strip_read_elements(scan, scan->spare, result);
    case OP_KEY: return strip_read_keys(scan, scan->spare, result);
    case OP_MEMBER: return read_field(scan, operand(scan, 1, 0), step, state, result);
    case OP_FIELD: break;
    default: return apply(scan, step->opcode, result);
    }
    if (!scan->has_columns) {
        return read_field(scan, NULL, step, state, result);
    }
    *result = lanes_of_one_value(scan->spare, lane_nil());
    return state->column != NULL ? strip_read_part(scan, state->column, scan->spare, result)
                                 : SCAL_OK;
}

/* In a careful scan, makes the one value of a step safe from the callbacks to come. */
static scal_status secure(struct scan *scan, struct lanes *lanes) {
    struct lane lane = lane_at(lanes, 0);
    TRY(lane_secure(&scan->passing, &lane));
    *lanes = lanes_of_one_value(scan->spare, lane);
    return SCAL_OK;
}

/* Selects the elements that need the right side of an AND or an OR, if there are any. */
static bool open_branch(struct scan *scan, enum opcode opcode, struct branch *branch) {
    struct selection outer = scan->selection;
    size_t count = lanes_pick(operand(scan, 1, 0), outer.count, opcode == OP_AND, branch->picked);
    if (count == 0) {
        return false;
    }
    branch->outer = outer;
    scan->selection = (struct selection){branch->picked, count};
    if (outer.rows != scan->all_rows) {
        for (size_t index = 0; index < count; index++) {
            branch->rows[index] = outer.rows[branch->picked[index]];
        }
        scan->selection.rows = branch->rows;
    }
    return true;
}

/* Puts the values of the right side in their places among those of the left. */
static void close_branch(struct scan *scan, const struct branch *branch) {
    struct level *left = &scan->stack[scan->top - 2];
    struct level *right = left + 1;
    const struct lanes from = right->lanes;
    const uint16_t *picked = branch->picked;
    size_t picked_count = scan->selection.count;
    size_t count = branch->outer.count;
    scan->selection = branch->outer;
    if (picked_count == count) {
        struct lane_buffer freed = left->buffer;
        *left = *right;
        right->buffer = freed;
        scan->top--;
        return;
    }
    if (left->lanes.tags == BOOLEANS && from.tags == BOOLEANS) {
        /* The commonest case needs no tails. Booleans are never read in place. */
        uint64_t *words = left->buffer.words;
        ASSERT(left->lanes.words == words && !lanes_are_constant(&left->lanes));
        UNROLLED for (size_t index = 0; index < picked_count; index++) {
            words[picked[index]] = from.words[index & from.word_mask];
        }
        scan->top--;
        return;
    }
    const struct lane_buffer out = scan->spare;
    const struct lanes others = left->lanes;
    for (size_t index = 0; index < count; index++) {
        (void)lane_put(out, index, lane_at(&others, index));
    }
    for (size_t index = 0; index < picked_count; index++) {
        (void)lane_put(out, picked[index], lane_at(&from, index));
    }
    replace_top(scan, 2, lanes_in(out, tags_of_tails(out.tails, count)));
}

static scal_status call_back(struct scan *scan, const struct term *term) {
    ASSERT(scan->is_careful && scan->selection.count == 1);
    struct lanes lanes;
    scal_value element;
    scal_value result = scal_nil();
    TRY(strip_read_elements(scan, scan->spare, &lanes));
    struct lane lane = lane_at(&lanes, 0);
    lane_read(&lane, &element);
    TRY(term->callback(term->state, &element, &result));
    TRY(check_source(scan));
    if (term->is_condition && result.type > SCAL_VALUE_BOOLEAN) {
        result = scal_boolean(true);
    }
    struct lane kept;
    TRY(lane_keep(&scan->passing, &result, &kept));
    lanes = lanes_of_one_value(scan->spare, kept);
    lanes.text = (scal_string){"the function's result", strlen("the function's result")};
    replace_top(scan, 0, lanes);
    return SCAL_OK;
}

scal_status term_evaluate(struct scan *scan, const struct term *term) {
    const struct program *program = term->program;
    if (program == NULL) {
        return call_back(scan, term);
    }
    struct branch *branch = scan->branches;
    for (size_t index = 0; index < program->step_count; index++) {
        const struct step *step = &program->steps[index];
        if (step->is_target) {
            continue;
        }
        if (step->opcode == OP_AND || step->opcode == OP_OR) {
            if (open_branch(scan, step->opcode, branch)) {
                branch++;
                continue;
            }
            index = step->link;
        } else if (step->opcode == OP_JOIN) {
            close_branch(scan, --branch);
        } else {
            struct lanes result;
            TRY(compute(scan, step, &term->states[index], &result));
            TRY(scan->is_careful ? secure(scan, &result) : SCAL_OK);
            replace_top(scan, opcode_arity(step->opcode), result);
        }
        scan->stack[scan->top - 1].lanes.text = step_text(program, &program->steps[index]);
    }
    return SCAL_OK;
}
