/* What may be a key, and how a value becomes one that can be searched for. */
#ifndef SCAL_KEY_H
#define SCAL_KEY_H

#include "containers/reading/view.h"

struct key {
    scal_value value;
    bool is_temporary; /* a table was turned into a container, which `value` holds */
};

/* Fails with SCAL_BAD_ARGUMENT if a container like `view` can have no such key; else normalizes it.
 */
scal_status key_check(const struct view *view, scal_value *key);

/* Turns a table into a temporary container, so that it can be compared. */
scal_status key_materialize(const struct view *view, struct key *key);

/* Both. Call key_close() after a success. */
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
