/* A scan is one query's walk over its source. For each strip of elements it narrows the selection
 * by the conditions, computes the expressions for what is left, and hands their lanes to the
 * operation. An operation goes:
 *
 *     scan_begin(), then scan_add_condition() and scan_add_term() as needed,
 *     then scan_run() or scan_select(), and scan_end() whatever happened.
 *
 * Lanes borrow from containers, which is safe only while no code of the host's runs. So a scan that
 * has a callback, or must look into a container that has one, turns careful: it guards the source
 * and the result, takes one element at a time, and keeps a copy or a hold of every value. */
#ifndef SCAL_QUERY_SCAN_H
#define SCAL_QUERY_SCAN_H

#include "containers/reading/view.h"
#include "query/evaluation/packed_lanes.h"
#include "query/evaluation/shapes.h"
#include "query/language/program.h"

/* A container that a scan holds: the source or one of its columns, or the result. */
struct part {
    scal_string name; /* of a column */
    scal_container handle;
    struct view view;
    struct guard guard;
};

/* What a step has in this scan. */
struct step_state {
    struct lane constant; /* or the parameter; for a field or a member, its name */
    struct part *column;  /* for a field of columns; NULL if there is no such column */
    struct field_places places;
};

/* One expression of the query. */
struct term {
    struct term *next;
    struct program *program; /* NULL for a callback */
    struct step_state *states;
    scal_query_callback callback;
    void *state;
    bool is_condition;
};

/* A place on the stack of values. */
struct level {
    struct lanes lanes;
    struct lane_buffer buffer;
};

/* An AND or an OR whose right side is being computed. */
struct branch {
    struct selection outer;
    uint16_t *picked; /* the lanes of the left side that the right side replaces */
    uint16_t *rows;
};

/* A list of positions in the source. */
struct position_list {
    size_t *positions;
    size_t count, capacity;
};

struct scan {
    scal_query_options options;
    struct scratch lasting; /* until the end */
    struct scratch passing; /* until the next strip */
    struct part *parts;
    size_t part_count;
    bool has_columns;
    size_t size; /* of the source */
    struct part result;
    struct term *terms; /* the conditions come first */
    struct shape_numbers shapes;
    bool is_careful;
    bool wants_care;                  /* why the latest evaluation failed */
    bool refuses_care;                /* for the sake of a container's own callbacks */
    const struct position_list *only; /* if not NULL, the elements that scan_select() found */

    /* The strip. */
    size_t width; /* the most elements that it can have */
    struct positions positions;
    struct records elements; /* `values` is NULL until they are needed */
    bool are_elements_classified;
    struct selection selection;

    /* Room, each for `width` things. */
    struct level *stack;
    size_t top; /* how many levels are in use */
    struct branch *branches;
    struct lane_buffer spare;
    struct lane_buffer converted[2];
    uint16_t *all_rows; /* 0, 1, 2 ... */
    uint16_t *passing_rows, *picked;
    size_t *strip_positions, *selected_positions;
    struct slot *element_copies, *other_copies;
    struct records others; /* for values other than the elements */
};

/* Takes the lanes on the stack, which has the results of each term in turn, for the selection. */
typedef scal_status (*scan_consumer)(struct scan *scan, void *context);

/* `options` may be NULL. */
scal_status scan_begin(struct scan *scan, const scal_query_source *source,
                       const scal_query_options *options);

scal_status scan_add_condition(struct scan *scan, const scal_query_expression *condition);

/* `added` may be NULL. */
scal_status scan_add_term(struct scan *scan, const scal_query_expression *expression,
                          enum grammar grammar, struct term **added);

/* Reads the values of the $names, if that has not been done yet. */
scal_status scan_prepare(struct scan *scan);

/* Creates an empty container for a result that comes from `part`. */
scal_status scan_create(const struct scan *scan, const struct part *part, enum form form,
                        scal_container *created);

/* The same for the one result, which callbacks then cannot end. scan_end() hands it over. */
scal_status scan_create_result(struct scan *scan, enum form form);

scal_status scan_run(struct scan *scan, scan_consumer consume, void *context);

/* Runs only the conditions, and lists the elements that pass. No callback is expected after it, and
 * a later scan_run() takes just those elements. */
scal_status scan_select(struct scan *scan, struct position_list *selected);

/* Guards the source and the result, before anything that can call back. */
scal_status scan_take_care(struct scan *scan);
void scan_end_care(struct scan *scan);

/* Returns `status`. If that is SCAL_OK and there is a result, `created` gets it. */
scal_status scan_end(struct scan *scan, scal_status status, scal_container *created);

/* Puts the name of the element at `position` before the latest message, and returns `status`. */
COLD scal_status scan_blame(const struct scan *scan, size_t position, scal_status status);

static inline size_t scan_position(const struct scan *scan, size_t lane) {
    return position_at(&scan->positions, scan->selection.rows[lane]);
}

/* The positions of the selection. A list is good until the next call. */
struct positions scan_selected_positions(struct scan *scan);

/* Reading the strip: strip.c. Each reads for the selection. */

scal_status strip_read_part(struct scan *scan, const struct part *part, struct lane_buffer buffer,
                            struct lanes *lanes);
scal_status strip_read_elements(struct scan *scan, struct lane_buffer buffer, struct lanes *lanes);
scal_status strip_read_keys(struct scan *scan, struct lane_buffer buffer, struct lanes *lanes);

/* Readies the reading of a field from `parents`, or from the elements if that is NULL. `selection`
 * says which of the records count. Both are good until the next call. */
scal_status strip_find_field(struct scan *scan, const struct lanes *parents,
                             const struct step *step, struct step_state *state,
                             const struct records **records, struct selection *selection);

/* Computing: evaluate.c. Pushes the results of a term. */
scal_status term_evaluate(struct scan *scan, const struct term *term);

#endif
