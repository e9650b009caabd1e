/* How any value becomes a key that can be searched for. */
#ifndef SCAL_KEY_H
#define SCAL_KEY_H

#include "containers/reading/key_check.h"

struct key {
    scal_value value;
    bool is_temporary; /* a table was turned into a container, which `value` holds */
};

/* Turns a table into a temporary container, so that it can be compared. */
scal_status key_materialize(const struct view *view, struct key *key);

/* Checks the key, and does that if it is a table. Call key_close() after a success. */
static inline scal_status key_open(const struct view *view, const scal_value *value,
                                   struct key *key) {
    key->value = *value;
    key->is_temporary = false;
    if (LIKELY(value->type == SCAL_VALUE_INTEGER || value->type == SCAL_VALUE_STRING)) {
        return SCAL_OK;
    }
    TRY(key_check(view, &key->value));
    return key_materialize(view, key);
}

static inline scal_status key_close(struct key *key, scal_status status) {
    if (UNLIKELY(key->is_temporary)) {
        scal_release(&key->value.as.container);
    }
    return status;
}

/* Searches for any value. One that cannot be a key has no entries, unless a bound is wanted. */
scal_status key_search(const struct view *view, const scal_value *value, enum search search,
                       struct span *span);

#endif
