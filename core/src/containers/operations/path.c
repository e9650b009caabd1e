/* Writing at the end of a path of keys. */
#include "containers/reading/view.h"
#include "scal/keyed.h"
#include "values/number.h"

static COLD scal_status refuse_step(size_t step, const scal_value *key, const scal_value *found) {
    enum { SHOWN_MAX = 60 };
    char scratch[NUMBER_TEXT_SIZE];
    const char *quote = key->type == SCAL_VALUE_STRING ? "\"" : "";
    scal_string name;
    if (key->type == SCAL_VALUE_STRING) {
        name = key->as.string;
    } else if (value_is_number(key)) {
        name = number_text(key, scratch);
    } else {
        name = scal_text(value_with_article(key)).as.string;
    }
    bool is_missing = found->type == SCAL_VALUE_NIL;
    return FAIL(SCAL_BAD_ARGUMENT, "step %zu of the path, %s%.*s%s, is %s%s", step + 1, quote,
                (int)size_min(name.length, SHOWN_MAX), name.length != 0 ? name.bytes : "", quote,
                is_missing ? "missing" : value_with_article(found),
                is_missing ? "" : ", not a container");
}

static scal_status follow_and_set(scal_container reached, const scal_value *path, size_t length,
                                  const scal_value *value) {
    for (size_t step = 0; step + 1 < length; step++) {
        scal_value found;
        TRY(scal_get(&reached, path[step], &found));
        if (found.type != SCAL_VALUE_CONTAINER) {
            (void)refuse_step(step, &path[step], &found);
            return SCAL_BAD_ARGUMENT;
        }
        reached = found.as.container;
    }
    return scal_set(&reached, path[length - 1], *value);
}

/* The keys, and after them the value. */
static const scal_value *operand(const scal_value *path, size_t length, const scal_value *value,
                                 size_t index) {
    return index < length ? &path[index] : value;
}

/* A callback at one step could free a container that a later one needs, so each is held. */
static NOINLINE scal_status hold_and_set(const scal_container *container, const scal_value *path,
                                         size_t length, const scal_value *value) {
    scal_status status = SCAL_OK;
    scal_container held;
    size_t visited = 0;
    while (status == SCAL_OK && visited <= length) {
        const scal_value *next = operand(path, length, value, visited);
        if (next->type == SCAL_VALUE_CONTAINER) {
            status = scal_hold(&next->as.container, &held);
        }
        visited += status == SCAL_OK;
    }
    if (status == SCAL_OK) {
        status = follow_and_set(*container, path, length, value);
    }
    while (visited-- > 0) {
        const scal_value *next = operand(path, length, value, visited);
        if (next->type == SCAL_VALUE_CONTAINER) {
            held = next->as.container;
            handle_mark_held(&held);
            scal_release(&held);
        }
    }
    return status;
}

scal_status scal_set_path(const scal_container *container, const scal_value *path, size_t length,
                          scal_value value) {
    if (length == 0) {
        return FAIL(SCAL_BAD_ARGUMENT, "a path to store at needs at least one key");
    }
    for (size_t index = 0; index <= length; index++) {
        if (operand(path, length, &value, index)->type == SCAL_VALUE_CONTAINER) {
            return hold_and_set(container, path, length, &value);
        }
    }
    return follow_and_set(*container, path, length, &value);
}
