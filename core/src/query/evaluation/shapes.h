/* Finding a field once for each shape.
 *
 * Records that have one shape, and keep as many values in their nodes and blocks, have each field
 * at one offset. A scan numbers the sorts of record that it meets. Each field of its programs then
 * has a table, by that number, of an offset and of what that counts from:
 *
 *     bases   | the node of each record | its block, if it is extended | a nil, for each |
 *
 * So however shapes are mixed, and whichever fields are missing, a read is a few loads, with no
 * branch for the processor to guess wrong.
 *
 * The numbers are good only while no container gains or loses a key, and no callback runs. */
#ifndef SCAL_QUERY_SHAPES_H
#define SCAL_QUERY_SHAPES_H

#include "query/evaluation/scratch.h"

/* The number of what is no record, and of the sorts that come after the table is full. */
enum { NO_SHAPE = 0, BASES_FOR_EACH = 3 };

struct shape_numbers {
    struct numbered_shape *table; /* open addressing */
    size_t mask;
    struct node **examples; /* a record of each sort, by number */
    size_t count;           /* of numbers, NO_SHAPE included */
};

/* Where one field lies, by number. All zero at first. */
struct field_places {
    struct field_place *places;
    size_t count, capacity;
};

/* Values whose fields are about to be read. */
struct records {
    const struct slot *values;
    size_t count;
    size_t following; /* how many more lie right after them, for later strips */
    size_t width;     /* the most that there can be */
    uint16_t *shapes; /* the number of each */
    char **bases;
    bool has_others; /* some have NO_SHAPE */
    bool has_locked; /* some record may not be changed */
    /* All are of one sort, and only the first of `shapes` is set. That saves a third of the time.
     */
    bool is_uniform;
};

/* Takes the room for up to `width` records. */
scal_status records_start(struct records *records, struct scratch *scratch, size_t width);

/* Fills in the rest of `records`, for their `values` and `count`. */
scal_status records_classify(struct shape_numbers *numbers, struct scratch *scratch,
                             struct records *records);

/* Finds `key` in the sorts that have been numbered since the last call. */
scal_status field_places_update(struct field_places *places, const struct shape_numbers *numbers,
                                struct scratch *scratch, size_t width, const scal_value *key);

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
