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

/* Values whose fields are about to be read. */
struct records {
    const struct slot *values;
    uint16_t *shapes; /* the number for each */
    bool has_others;  /* some have NO_SHAPE */
    bool has_locked;  /* some record may not be changed */
    bool is_uniform;  /* all have one shape, and the same room for it in their nodes */
};

/* Fills in the rest of `records` for its first `count` values. */
scal_status records_classify(struct shape_numbers *numbers, struct scratch *scratch, size_t count,
                             struct records *records);

/* Finds `key` in the shapes that have been numbered since the last call. */
scal_status field_places_update(struct field_places *places, const struct shape_numbers *numbers,
                                struct scratch *scratch, const scal_value *key);

/* Reads a field of the selected records. A value with NO_SHAPE gets nil. */
struct lanes records_read(const struct records *records, const struct field_places *places,
                          struct selection selection, struct lane_buffer buffer);

/* Overwrites a field that each of them has. Neither the old values nor the new own anything. */
void records_write(const struct records *records, const struct field_places *places,
                   struct selection selection, const struct lanes *lanes);

#endif
