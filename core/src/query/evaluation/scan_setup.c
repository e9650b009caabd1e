/* How a scan begins and ends: its source, its terms, the values of their $names, and its room. */
#include "query/evaluation/scan.h"

#include "containers/building/input.h"
#include "containers/operations/transfer.h"

/* The records of a strip must stay in the first cache from step to step. Columns take less of it,
 * and have so little work to do that a longer strip saves them a quarter of their time. */
enum { RECORD_STRIP = 256, COLUMN_STRIP = 1024, FEW_LEVELS = 16 };

static scal_status open_part(struct scan *scan, const scal_container *container, scal_string name) {
    struct part *part = &scan->parts[scan->part_count];
    *part = (struct part){0};
    /* A callback could free the caller's text. */
    TRY(scratch_copy_string(&scan->lasting, name, &part->name));
    TRY(scal_hold(container, &part->handle));
    scan->part_count++;
    return view_open(&part->handle, &part->view);
}

static struct part *find_column(const struct scan *scan, scal_string name) {
    for (size_t index = 0; scan->has_columns && index < scan->part_count; index++) {
        if (strings_equal(scan->parts[index].name, name)) {
            return &scan->parts[index];
        }
    }
    return NULL;
}

static scal_status open_column(struct scan *scan, const scal_query_column *column) {
    scal_string name = column->name;
    if (find_column(scan, name) != NULL) {
        return FAIL(SCAL_BAD_ARGUMENT, "two columns are named '%.*s'", quoted_length(name),
                    name.bytes);
    }
    TRY(open_part(scan, &column->sequence, name));
    struct view *view = &scan->parts[scan->part_count - 1].view;
    view->form = view->form == FORM_UNDECIDED ? FORM_VECTOR : view->form;
    if (!view_is(view, IS_SEQUENCE)) {
        return FAIL(SCAL_BAD_ARGUMENT, "the column '%.*s' must be a sequence, not %s",
                    quoted_length(name), name.bytes, scal_kind_phrase(view_kind(view)));
    }
    const struct part *first = scan->parts;
    if (view->size != first->view.size) {
        return FAIL(SCAL_BAD_ARGUMENT,
                    "columns must have one length, but '%.*s' has %zu and '%.*s' has %zu",
                    quoted_length(first->name), first->name.bytes, first->view.size,
                    quoted_length(name), name.bytes, view->size);
    }
    return SCAL_OK;
}

static scal_status open_source(struct scan *scan, const scal_query_source *source) {
    scan->has_columns = source->container == NULL;
    size_t count = scan->has_columns ? source->column_count : 1;
    if (count == 0) {
        return FAIL(SCAL_BAD_ARGUMENT, "a query needs a container, or at least one column");
    }
    struct view first;
    TRY(view_open(scan->has_columns ? &source->columns->sequence : source->container, &first));
    scal_resource *lender = scan->options.scratch;
    scal_resource *home = lender != NULL ? lender->home : view_home(&first);
    TRY(scal_resource_check(home));
    scan->lasting = scan->passing = scratch_at(scal_resource_retain(home));
    scan->size = first.size;
    scan->parts = scratch_take(&scan->lasting, count, sizeof *scan->parts);
    if (scan->parts == NULL) {
        return SCAL_NO_MEMORY;
    }
    for (size_t index = 0; index < count; index++) {
        TRY(scan->has_columns ? open_column(scan, &source->columns[index])
                              : open_part(scan, source->container, (scal_string){"", 0}));
    }
    return SCAL_OK;
}

scal_status scan_begin(struct scan *scan, const scal_query_source *source,
                       const scal_query_options *options) {
    *scan = (struct scan){0};
    if (options != NULL) {
        scan->options = *options;
    }
    if (scan->options.into != NULL) {
        scal_allocator_retain(scan->options.into);
    }
    TRY(open_source(scan, source));
    const scal_query_expression *where = &scan->options.where;
    return where->callback != NULL || where->text.bytes != NULL ? scan_add_condition(scan, where)
                                                                : SCAL_OK;
}

static scal_status start_steps(struct scan *scan, struct term *term) {
    const struct program *program = term->program;
    term->states = scratch_take(&scan->lasting, program->step_count, sizeof *term->states);
    if (term->states == NULL) {
        return SCAL_NO_MEMORY;
    }
    for (size_t index = 0; index < program->step_count; index++) {
        const struct step *step = &program->steps[index];
        struct step_state *state = &term->states[index];
        *state = (struct step_state){.constant = lane_nil()};
        if (step->opcode != OP_PARAMETER) {
            TRY(lane_borrow(&scan->lasting, &step->constant, &state->constant));
        }
        if (step->opcode == OP_FIELD) {
            state->column = find_column(scan, step->constant.as.string);
        }
    }
    return SCAL_OK;
}

/* Terms are listed in reverse until scan_prepare(). */
scal_status scan_add_term(struct scan *scan, const scal_query_expression *expression,
                          enum grammar grammar, struct term **added) {
    struct term *term = scratch_take(&scan->lasting, 1, sizeof *term);
    if (term == NULL) {
        return SCAL_NO_MEMORY;
    }
    *term =
        (struct term){scan->terms, .callback = expression->callback, .state = expression->state};
    scan->terms = term;
    if (added != NULL) {
        *added = term;
    }
    if (term->callback != NULL) {
        return grammar == GRAMMAR_EXPRESSION
                   ? SCAL_OK
                   : FAIL(SCAL_BAD_ARGUMENT, "an assignment must be a text, not a callback");
    }
    TRY(program_obtain(scan->options.cache, scan->lasting.home, expression->text, grammar,
                       &term->program));
    return start_steps(scan, term);
}

scal_status scan_add_condition(struct scan *scan, const scal_query_expression *condition) {
    ASSERT(scan->terms == NULL || scan->terms->is_condition);
    TRY(scan_add_term(scan, condition, GRAMMAR_EXPRESSION, NULL));
    scan->terms->is_condition = true;
    return SCAL_OK;
}

/* Gives the value of `entry` to each $name that is its key; or, for NULL, fails if any $name has
 * none yet. */
static scal_status bind_parameter(struct scan *scan, const scal_entry *entry) {
    struct lane kept = lane_nil();
    for (const struct term *term = scan->terms; term != NULL; term = term->next) {
        for (size_t index = 0; term->program != NULL && index < term->program->step_count;
             index++) {
            const struct step *step = &term->program->steps[index];
            scal_string name = step->constant.as.string;
            if (step->opcode != OP_PARAMETER || !lane_is_nil(term->states[index].constant)) {
                continue;
            }
            if (entry == NULL) {
                return program_refuse_parameter(term->program, step);
            }
            if (strings_equal(name, entry->key.as.string)) {
                TRY(lane_is_nil(kept) ? lane_keep(&scan->lasting, &entry->value, &kept) : SCAL_OK);
                term->states[index].constant = kept;
            }
        }
    }
    return SCAL_OK;
}

static scal_status bind_entries(struct scan *scan, struct input *input) {
    for (;;) {
        scal_entry entry;
        TRY(input_next(input, &entry));
        if (entry.key.type == SCAL_VALUE_NIL) {
            return SCAL_OK;
        }
        TRY(entry.key.type == SCAL_VALUE_STRING ? bind_parameter(scan, &entry) : SCAL_OK);
    }
}

static scal_status bind_parameters(struct scan *scan) {
    const scal_value *with = &scan->options.with;
    if (with->type == SCAL_VALUE_TABLE || with->type == SCAL_VALUE_CONTAINER) {
        struct input input;
        TRY(input_open(&input, with));
        TRY(input_close(&input, bind_entries(scan, &input)));
    } else if (with->type != SCAL_VALUE_NIL) {
        return FAIL(SCAL_BAD_ARGUMENT, "'with' must be a table, not %s", value_with_article(with));
    }
    return bind_parameter(scan, NULL);
}

/* Cuts the next `count` things of `width` bytes from a block that is known to have them. */
static void *cut(char **block, size_t count, size_t width) {
    void *start = *block;
    *block += round_up(count * width, WORD_ALIGNMENT);
    return start;
}

static struct lane_buffer cut_lanes(char **block, size_t count) {
    uint64_t *words = cut(block, count, sizeof *words);
    return (struct lane_buffer){words, cut(block, count, sizeof(uint32_t))};
}

static scal_status take_room(struct scan *scan, size_t levels, size_t branches) {
    /* A multiple of 4, so that no array needs padding. */
    size_t widest =
        scan->has_columns && levels + branches <= FEW_LEVELS ? COLUMN_STRIP : RECORD_STRIP;
    size_t width = round_up(size_min(size_max(scan->size, 1), widest), 4);
    size_t row_lists = 3 + 2 * branches;
    size_t lane_bytes =
        (levels + 5) * sizeof(struct slot) + row_lists * sizeof(uint16_t) + 2 * sizeof(size_t);
    scan->stack = scratch_take(&scan->lasting, levels, sizeof *scan->stack);
    scan->branches =
        scan->stack != NULL ? scratch_take(&scan->lasting, branches, sizeof *scan->branches) : NULL;
    char *block = scan->branches != NULL ? scratch_take(&scan->lasting, width, lane_bytes) : NULL;
    if (block == NULL) {
        return SCAL_NO_MEMORY;
    }
    scan->width = width;
    for (size_t index = 0; index < levels; index++) {
        scan->stack[index].buffer = cut_lanes(&block, width);
    }
    for (size_t index = 0; index < branches; index++) {
        scan->branches[index].picked = cut(&block, width, sizeof(uint16_t));
        scan->branches[index].rows = cut(&block, width, sizeof(uint16_t));
    }
    scan->spare = cut_lanes(&block, width);
    scan->converted[0] = cut_lanes(&block, width);
    scan->converted[1] = cut_lanes(&block, width);
    scan->element_copies = cut(&block, width, sizeof(struct slot));
    scan->other_copies = cut(&block, width, sizeof(struct slot));
    scan->strip_positions = cut(&block, width, sizeof(size_t));
    scan->selected_positions = cut(&block, width, sizeof(size_t));
    scan->passing_rows = cut(&block, width, sizeof(uint16_t));
    scan->picked = cut(&block, width, sizeof(uint16_t));
    scan->all_rows = cut(&block, width, sizeof(uint16_t));
    for (size_t row = 0; row < width; row++) {
        scan->all_rows[row] = (uint16_t)row;
    }
    return SCAL_OK;
}

scal_status scan_prepare(struct scan *scan) {
    if (scan->width != 0) {
        return SCAL_OK;
    }
    struct term *reversed = scan->terms;
    for (scan->terms = NULL; reversed != NULL;) {
        struct term *term = reversed;
        reversed = term->next;
        term->next = scan->terms;
        scan->terms = term;
    }
    size_t results = 0;
    size_t levels = 0;
    size_t branches = 0;
    for (const struct term *term = scan->terms; term != NULL; term = term->next) {
        const struct program *program = term->program;
        levels = size_max(levels, results + (program != NULL ? program->stack_depth : 1));
        branches = size_max(branches, program != NULL ? program->branch_depth : 0);
        results += term->is_condition ? 0 : (program != NULL ? program->result_count : 1);
    }
    TRY(bind_parameters(scan));
    return take_room(scan, levels, branches);
}

scal_status scan_create(const struct scan *scan, const struct part *part, enum form form,
                        scal_container *created) {
    scal_allocator *allocator = NULL;
    struct node *node = NULL;
    TRY(transfer_allocator(&part->view, SCAL_ON_COPY_CONSTRUCT, scan->options.into, &allocator));
    TRY(node_create(allocator, form, AS_ROOT, 0, &node));
    *created = handle_adopt(node);
    return SCAL_OK;
}

scal_status scan_create_result(struct scan *scan, enum form form) {
    ASSERT(!scan->is_careful);
    TRY(scan_create(scan, scan->parts, form, &scan->result.handle));
    return view_open(&scan->result.handle, &scan->result.view);
}

/* An image needs no guard: nothing changes it, and the scan notices if it is closed. */
static scal_status guard_part(struct part *part) {
    return part->view.node != NULL ? guard_enter(&part->guard, part->view.node, NULL, NULL)
                                   : SCAL_OK;
}

scal_status scan_take_care(struct scan *scan) {
    if (scan->is_careful) {
        return SCAL_OK;
    }
    scan->is_careful = true;
    scan->shapes = (struct shape_numbers){0};
    for (size_t index = 0; index < scan->part_count; index++) {
        TRY(guard_part(&scan->parts[index]));
    }
    return guard_part(&scan->result);
}

/* The scan holds each part itself, so none can have been dropped. */
static void unguard_part(struct part *part) {
    (void)guard_end(&part->guard, SCAL_OK);
    part->guard.node = NULL;
}

void scan_end_care(struct scan *scan) {
    unguard_part(&scan->result);
    for (size_t index = scan->part_count; index-- > 0;) {
        unguard_part(&scan->parts[index]);
    }
    scan->is_careful = false;
}

scal_status scan_end(struct scan *scan, scal_status status, scal_container *created) {
    scan_end_care(scan);
    if (status == SCAL_OK && scan->result.view.node != NULL) {
        *created = scan->result.handle;
    } else {
        scal_release(&scan->result.handle);
    }
    for (const struct term *term = scan->terms; term != NULL; term = term->next) {
        if (term->program != NULL) {
            program_release(term->program);
        }
    }
    for (size_t index = 0; index < scan->part_count; index++) {
        scal_release(&scan->parts[index].handle);
    }
    scratch_end(&scan->passing);
    scratch_end(&scan->lasting);
    scal_resource_release(scan->lasting.home);
    scal_allocator_release(scan->options.into);
    return status;
}
