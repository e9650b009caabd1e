#include "containers/reading/equality.h"

#include "containers/reading/view.h"
#include "scal/binding.h"
#include "values/number.h"

#include <stdlib.h>

/* An entry, filed under its hash. */
struct filed {
    uint64_t hash;
    size_t position;
};

static scal_status entries_equal(const struct view *left, size_t left_position,
                                 const struct view *right, size_t right_position, bool *equal) {
    scal_entry entries[2];
    TRY(view_read(left, left_position, &entries[0]));
    TRY(view_read(right, right_position, &entries[1]));
    *equal = true;
    if (view_is(left, IS_KEYED)) {
        TRY(values_equal(&entries[0].key, &entries[1].key, equal));
    }
    return *equal ? values_equal(&entries[0].value, &entries[1].value, equal) : SCAL_OK;
}

static scal_status equal_in_order(const struct view *left, const struct view *right, bool *equal) {
    for (size_t position = 0; *equal && position < left->size; position++) {
        TRY(entries_equal(left, position, right, position, equal));
    }
    return SCAL_OK;
}

static scal_status equal_by_lookup(const struct view *left, const struct view *right, bool *equal) {
    for (size_t position = view_seek(left, 0); *equal && position != SCAL_NO_INDEX;
         position = view_seek(left, position + 1)) {
        scal_entry entry;
        scal_value other;
        TRY(view_read(left, position, &entry));
        TRY(view_find(right, &entry.key, &other));
        TRY(values_equal(&entry.value, &other, equal));
    }
    return SCAL_OK;
}

static int by_hash(const void *left, const void *right) {
    const struct filed *first = left;
    const struct filed *second = right;
    return (first->hash > second->hash) - (first->hash < second->hash);
}

static NOINLINE scal_status file_entries(const struct view *view, uint64_t seed,
                                         struct filed *filed) {
    size_t position = view_seek(view, 0);
    for (size_t index = 0; index < view->size; index++, position = view_seek(view, position + 1)) {
        scal_entry entry;
        uint64_t key_hash = seed;
        TRY(view_read(view, position, &entry));
        if (view_is(view, IS_KEYED)) {
            TRY(value_hash(&entry.key, seed, &key_hash));
        }
        TRY(value_hash(&entry.value, key_hash, &filed[index].hash));
        filed[index].position = position;
    }
    qsort(filed, view->size, sizeof *filed, by_hash);
    return SCAL_OK;
}

static scal_status match_filed(const struct view *left, const struct view *right,
                               struct filed *filed, bool *equal) {
    struct filed *others = filed + left->size;
    for (size_t index = 0; *equal && index < left->size; index++) {
        *equal = false;
        for (size_t other = index;
             !*equal && other < left->size && others[other].hash == filed[index].hash; other++) {
            TRY(entries_equal(left, filed[index].position, right, others[other].position, equal));
            if (*equal) {
                others[other] = others[index];
            }
        }
    }
    return SCAL_OK;
}

/* Whether the two hold the same entries in any order. */
static scal_status equal_as_bags(const struct view *left, const struct view *right, bool *equal) {
    scal_resource *home = view_home(left);
    size_t bytes = size_product(left->size, 2 * sizeof(struct filed));
    struct filed *filed = metadata_allocate(home, bytes);
    if (filed == NULL) {
        return SCAL_NO_MEMORY;
    }
    scal_status status = file_entries(left, home->seed, filed);
    if (status == SCAL_OK) {
        status = file_entries(right, home->seed, filed + left->size);
    }
    if (status == SCAL_OK) {
        status = match_filed(left, right, filed, equal);
    }
    metadata_free(home, filed, bytes);
    return status;
}

static bool kinds_match(const struct view *left, const struct view *right) {
    return view_kind(left) == view_kind(right) ||
           (view_is(left, IS_FIXED_LENGTH) && view_is(right, IS_FIXED_LENGTH));
}

scal_status scal_equal(const scal_container *left, const scal_container *right, bool *equal) {
    struct view views[2];
    TRY(view_open(left, &views[0]));
    TRY(view_open(right, &views[1]));
    *equal = kinds_match(&views[0], &views[1]) && views[0].size == views[1].size;
    if (!*equal || views[0].size == 0 || scal_same(left, right)) {
        return SCAL_OK;
    }
    TRY(view_check_stack(&views[0]));
    if (!view_is(&views[0], IS_HASHED | IS_PRIORITIZED)) {
        return equal_in_order(&views[0], &views[1], equal);
    }
    bool can_look_up = !view_is(&views[0], IS_MULTI | IS_PRIORITIZED) &&
                       !view_calls_back(&views[0]) && !view_calls_back(&views[1]);
    return can_look_up ? equal_by_lookup(&views[0], &views[1], equal)
                       : equal_as_bags(&views[0], &views[1], equal);
}

static bool objects_equal(scal_instance left, scal_instance right) {
    if (left.type != right.type) {
        return false;
    }
    return left.type->equal != NULL ? left.type->equal(left.address, right.address)
                                    : memcmp(left.address, right.address, left.type->size) == 0;
}

scal_status values_equal(const scal_value *left, const scal_value *right, bool *equal) {
    if (value_is_number(left) && value_is_number(right)) {
        *equal = !value_is_nan(left) && number_compare(left, right) == 0;
        return SCAL_OK;
    }
    switch (left->type == right->type ? left->type : SCAL_VALUE_NIL) {
    case SCAL_VALUE_BOOLEAN: *equal = left->as.boolean == right->as.boolean; break;
    case SCAL_VALUE_STRING: *equal = strings_equal(left->as.string, right->as.string); break;
    case SCAL_VALUE_POINTER: *equal = left->as.pointer == right->as.pointer; break;
    case SCAL_VALUE_OBJECT: *equal = objects_equal(left->as.object, right->as.object); break;
    case SCAL_VALUE_CONTAINER: return scal_equal(&left->as.container, &right->as.container, equal);
    default: *equal = false; break;
    }
    return SCAL_OK;
}
