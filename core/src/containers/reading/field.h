/* Reading one field of many elements, as a sort by a field or a query does.
 *
 * Records with the same keys share a shape, and keep a field at the same position. The reader
 * remembers where it found the field in the last few shapes, so most elements cost one comparison.
 * Anything else, such as a hash table, a vector or a container in an image, is asked by key.
 *
 * A shape can be freed and its address used again. So after anything that may have changed a
 * container (a callback, Lua code, an added or erased key), call field_reader_forget(). */
#ifndef SCAL_FIELD_H
#define SCAL_FIELD_H

#include "containers/nodes/record_layout.h"
#include "containers/reading/view.h"

enum { FIELD_READER_WAYS = 4 };

struct field_reader {
    scal_value key; /* borrowed */
    struct {
        const struct shape *shape;
        size_t position; /* SCAL_NO_INDEX if the shape lacks the key */
    } known[FIELD_READER_WAYS];
};

static inline void field_reader_forget(struct field_reader *reader) {
    memset(reader->known, 0, sizeof reader->known);
}

static inline void field_reader_start(struct field_reader *reader, const scal_value *key) {
    reader->key = *key;
    field_reader_forget(reader);
}

/* Finds the field in a shape that the reader does not have first, and puts it first. */
void field_reader_learn(struct field_reader *reader, struct node *record);

/* Whether field_of_record() serves `node`, which may have ended. */
static inline bool node_is_record(const struct node *node) { return node->form == FORM_RECORD; }

/* The slot of the field in a record, or NULL if it has no such field. */
static ALWAYS_INLINE struct slot *field_of_record(struct field_reader *reader,
                                                  struct node *record) {
    if (UNLIKELY(reader->known[0].shape != record->shape)) {
        field_reader_learn(reader, record);
    }
    return record_field(record, reader->known[0].position);
}

/* For a caller that cannot keep a reader: the field at `position`, which may be any number, if the
 * key there is the short string `key`; else NULL. */
static ALWAYS_INLINE struct slot *field_at_hint(struct node *record, const struct slot *key,
                                                size_t position) {
    const struct shape *shape = record->shape;
    return position < shape->count && slots_identical(&shape->keys[position], key)
               ? record_field(record, position)
               : NULL;
}

/* Reads the field of any value, as scal_get() would; nil for a value that is no container. It falls
 * back on scal_get(), so it stands beside that, and is for the layers from there up. */
scal_status field_read(struct field_reader *reader, const scal_value *element, scal_value *result);

#endif
