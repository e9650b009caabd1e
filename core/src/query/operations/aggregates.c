#include "query/operations/aggregates.h"

#include "query/evaluation/operators.h"
#include "query/operations/ranking.h"

static scal_status add_aggregate(struct aggregates *aggregates, struct scan *scan,
                                 const scal_query_aggregate *wanted) {
    scal_string name = wanted->name;
    for (size_t index = 0; index < aggregates->count; index++) {
        if (strings_equal(aggregates->names[index], name)) {
            return FAIL(SCAL_BAD_ARGUMENT, "two aggregates are named '%.*s'", quoted_length(name),
                        name.bytes);
        }
    }
    struct term *term = NULL;
    TRY(scan_add_term(scan, &(scal_query_expression){.text = wanted->text}, GRAMMAR_AGGREGATE,
                      &term));
    TRY(scratch_copy_string(&scan->lasting, name, &aggregates->names[aggregates->count]));
    aggregates->kinds[aggregates->count++] = term->program->aggregate;
    return SCAL_OK;
}

scal_status aggregates_begin(struct aggregates *aggregates, struct scan *scan,
                             const scal_query_aggregate *wanted, size_t count) {
    scal_value *fields =
        scratch_take(&scan->lasting, count,
                     2 * sizeof(scal_value) + sizeof(scal_string) + sizeof(enum aggregate));
    if (fields == NULL) {
        return SCAL_NO_MEMORY;
    }
    scal_string *names = (scal_string *)(fields + 2 * count);
    *aggregates = (struct aggregates){
        .kinds = (enum aggregate *)(names + count), .names = names, .fields = fields};
    for (size_t index = 0; index < count; index++) {
        TRY(add_aggregate(aggregates, scan, &wanted[index]));
    }
    return SCAL_OK;
}

scal_status aggregates_add_group(struct aggregates *aggregates, struct scratch *scratch) {
    size_t count = aggregates->count;
    if (aggregates->group_count == aggregates->group_capacity) {
        size_t capacity = 2 * aggregates->group_capacity + 1;
        struct tally *grown = scratch_grow(scratch, aggregates->tallies, aggregates->group_count,
                                           capacity, count * sizeof *grown);
        if (grown == NULL) {
            return SCAL_NO_MEMORY;
        }
        aggregates->tallies = grown;
        aggregates->group_capacity = capacity;
    }
    struct tally *tallies = &aggregates->tallies[aggregates->group_count++ * count];
    for (size_t index = 0; index < count; index++) {
        /* A mean adds up floats, which do not wrap around. */
        static const unsigned first_tags[] = {[AGGREGATE_COUNT] = TAG_NIL,
                                              [AGGREGATE_SUM] = TAG_INTEGER,
                                              [AGGREGATE_MIN] = TAG_NIL,
                                              [AGGREGATE_MAX] = TAG_NIL,
                                              [AGGREGATE_MEAN] = TAG_FLOAT};
        tallies[index] = (struct tally){lane_make(first_tags[aggregates->kinds[index]], 0), 0};
    }
    return SCAL_OK;
}

/* The values of one aggregate in one strip, none of which is absent. */
struct intake {
    struct scan *scan;
    enum aggregate kind;
    struct lanes lanes;
    struct selection present;
    struct tally *tallies; /* that of group 0; those of the others follow at `stride` */
    size_t stride;
    const uint32_t *groups; /* of these lanes */
};

static COLD scal_status refuse_summand(const struct intake *intake, struct lane lane) {
    scal_value value;
    lane_read(&lane, &value);
    return FAIL(SCAL_BAD_ARGUMENT, "'%s' needs a number, but %.*s is %s",
                intake->kind == AGGREGATE_SUM ? "sum" : "mean", quoted_length(intake->lanes.text),
                intake->lanes.text.bytes, operand_phrase(&value));
}

static ALWAYS_INLINE scal_status take_summand(const struct intake *intake, struct tally *tally,
                                              struct lane lane) {
    if (UNLIKELY((NUMBERS >> lane_tag(lane) & 1) == 0)) {
        return refuse_summand(intake, lane);
    }
    if (tally->value.tail == tail_of(TAG_FLOAT)) {
        tally->value = lane_of_float(lane_float(tally->value) + number_as_float(lane));
    } else if (lane.tail == tail_of(TAG_INTEGER)) {
        tally->value = lane_make(TAG_INTEGER, tally->value.word + lane.word);
    } else {
        tally->value = lane_of_float((double)lane_integer(tally->value) + lane_float(lane));
    }
    return SCAL_OK;
}

/* A NaN counts only until there is another value. */
static NOINLINE scal_status take_extreme(const struct intake *intake, struct lane lane,
                                         struct lane *best) {
    bool is_first = lane_is_nil(*best) || lane_is_nan(*best);
    int order = 0;
    if (!lane_is_nan(lane)) {
        TRY(lane_order(lane, is_first ? lane : *best, &intake->lanes.text, &order));
    }
    if (is_first || (intake->kind == AGGREGATE_MAX ? order > 0 : order < 0)) {
        TRY(lane_secure(&intake->scan->lasting, &lane));
        *best = lane;
    }
    return SCAL_OK;
}

/* Each caller passes constants, and so gets a loop with only what it needs. `tag` is that of every
 * lane, or TAG_NIL if they differ. */
static ALWAYS_INLINE scal_status take_lanes(const struct intake *intake, enum aggregate kind,
                                            unsigned tag, bool has_groups) {
    const struct intake own = *intake;
    struct tally only = *own.tallies;
    for (size_t index = 0; index < own.present.count; index++) {
        struct tally *tally = has_groups ? &own.tallies[own.groups[index] * own.stride] : &only;
        struct lane lane = lane_at(&own.lanes, index);
        lane.tail = tag != TAG_NIL ? tail_of(tag) : lane.tail;
        scal_status status = SCAL_OK;
        if (kind == AGGREGATE_COUNT || kind == AGGREGATE_SUM) {
            tally->count++;
            status = kind == AGGREGATE_SUM ? take_summand(intake, tally, lane) : SCAL_OK;
        } else if (UNLIKELY(kind == AGGREGATE_MAX ? !is_clearly_at_most(lane, tally->value)
                                                  : !is_clearly_at_most(tally->value, lane))) {
            struct lane best = tally->value;
            status = take_extreme(intake, lane, &best);
            tally->value = best;
        }
        if (UNLIKELY(status != SCAL_OK)) {
            return scan_blame(own.scan, scan_position(own.scan, own.present.rows[index]), status);
        }
    }
    if (!has_groups) {
        *own.tallies = only;
    }
    return SCAL_OK;
}

static ALWAYS_INLINE scal_status take_by_tag(const struct intake *intake, enum aggregate kind,
                                             bool has_groups) {
    if (intake->lanes.tags == INTEGERS) {
        return take_lanes(intake, kind, TAG_INTEGER, has_groups);
    }
    return intake->lanes.tags == FLOATS ? take_lanes(intake, kind, TAG_FLOAT, has_groups)
                                        : take_lanes(intake, kind, TAG_NIL, has_groups);
}

static ALWAYS_INLINE scal_status take_by_kind(const struct intake *intake, bool has_groups) {
    switch (intake->kind) {
    case AGGREGATE_COUNT: return take_lanes(intake, AGGREGATE_COUNT, TAG_NIL, has_groups);
    case AGGREGATE_MIN: return take_by_tag(intake, AGGREGATE_MIN, has_groups);
    case AGGREGATE_MAX: return take_by_tag(intake, AGGREGATE_MAX, has_groups);
    default: return take_by_tag(intake, AGGREGATE_SUM, has_groups);
    }
}

scal_status aggregates_take(struct aggregates *aggregates, struct scan *scan,
                            const uint32_t *groups) {
    const struct level *levels = &scan->stack[scan->top - aggregates->count];
    for (size_t index = 0; index < aggregates->count; index++) {
        struct intake intake = {scan, aggregates->kinds[index],
                                .tallies = &aggregates->tallies[index], .stride = aggregates->count,
                                .groups = groups};
        intake.lanes = lanes_without_absent(scan, &levels[index].lanes, &intake.present);
        if (groups != NULL && intake.present.count != scan->selection.count) {
            uint32_t *of_present = scan->converted[0].tails;
            for (size_t lane = 0; lane < intake.present.count; lane++) {
                of_present[lane] = groups[intake.present.rows[lane]];
            }
            intake.groups = of_present;
        }
        TRY(groups != NULL ? take_by_kind(&intake, true) : take_by_kind(&intake, false));
    }
    return SCAL_OK;
}

scal_value aggregates_of_group(const struct aggregates *aggregates, size_t group) {
    scal_value *next = aggregates->fields;
    for (size_t index = 0; index < aggregates->count; index++) {
        const struct tally *tally = &aggregates->tallies[group * aggregates->count + index];
        enum aggregate kind = aggregates->kinds[index];
        if (kind == AGGREGATE_MEAN ? tally->count == 0
                                   : kind != AGGREGATE_COUNT && lane_is_nil(tally->value)) {
            continue;
        }
        next[0] = scal_bytes(aggregates->names[index].bytes, aggregates->names[index].length);
        lane_read(&tally->value, &next[1]);
        if (kind == AGGREGATE_COUNT) {
            next[1] = scal_integer((int64_t)tally->count);
        } else if (kind == AGGREGATE_MEAN) {
            next[1].as.number /= (double)tally->count;
        }
        next += 2;
    }
    return scal_fields(aggregates->fields, (size_t)(next - aggregates->fields) / 2);
}
