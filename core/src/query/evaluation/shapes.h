/* Finding a field once for each shape.
 *
 * A scan numbers the shapes that it meets, and each field of its programs has a list of where that
 * field lies in shape 1, 2, 3 and so on. So however the shapes are mixed, reading a field of a
 * record takes two loads from small tables and no guess for the processor to get wrong.
 *
 * The numbers are good only while no container gains or loses a key, and no callback runs. */
#ifndef SCAL_QUERY_SHAPES_H
#define SCAL_QUERY_SHAPES_H

#include "query/evaluation/scratch.h"

/* The number of what is no record, and of the shapes that come after the table is full. */
enum { NO_SHAPE = 0 };

struct shape_numbers {
    struct numbered_shape *table; /* open addressing, by the shape's address */
    size_t mask;
    struct node **examples; /* a record of each shape, by number */
    size_t count;           /* of numbers, NO_SHAPE included */
};

/* Where one field lies, by the number of the shape. All zero at first. */
struct field_places {
    uint32_t *positions;
    size_t count, capacity;
};

/* Values whose fields are about to be read. The first four fields are the caller's to set. */
struct records {
    const struct slot *values;
    size_t count;
    
    uint16_t *shapes;    /* room for the number of each one's shape */
    struct slot *blocks; /* room for the address of each one's block, if they are extended */
    bool has_others;     /* some have NO_SHAPE */
    bool has_locked;     /* some record may not be changed */
    /* All have one shape and one layout, so a field is at one offset from each node, or from each
     * block. Only the first of `shapes` is set. This halves the time of a query. */
    bool is_uniform;
};

/* Fills in the rest of `records`. */
scal_status records_classify(struct shape_numbers *numbers, struct scratch *scratch, struct records *records);

/* Finds `key` in the shapes that have been numbered since the last call. */
scal_status field_places_update(struct field_places *places, const struct shape_numbers *numbers,
                                struct scratch *scratch, const scal_value *key);

/* Reads a field of the selected records. A value with NO_SHAPE gets nil. */
struct lanes records_read(const struct records *records, const struct field_places *places,
                          struct selection selection, struct lane_buffer buffer);

/* Overwrites a field of the selected records with `lanes`, which own nothing, and gives the old
 * values in `old`, whose room is `buffer`. Returns false, with nothing changed, unless each has the
 * field, with a value that owns nothing either. */
bool records_exchange(const struct records *records, const struct field_places *places,
                      struct selection selection, const struct lanes *lanes,
                      struct lane_buffer buffer, struct lanes *old);

#endif
