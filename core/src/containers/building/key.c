#include "containers/building/key.h"

#include "containers/building/build.h"
#include "containers/reading/order.h"
#include "values/number.h"

scal_status key_check(const struct view *view, scal_value *key) {
    if (key->type == SCAL_VALUE_NIL || value_is_nan(key)) {
        return FAIL(SCAL_BAD_ARGUMENT, "a key cannot be %s", value_is_nan(key) ? "NaN" : "nil");
    }
    if (key->type == SCAL_VALUE_OBJECT &&
        (key->transfer == SCAL_CONSTRUCT || key->as.object.type == NULL ||
         key->as.object.address == NULL)) {
        return FAIL(SCAL_BAD_ARGUMENT, "a key must be an object that exists");
    }
    number_normalize(key);
    if (key->type == SCAL_VALUE_CONTAINER) {
        TRY(scal_check(&key->as.container));
    }
    return view_is(view, IS_SORTED) && !view_calls_back(view) ? order_check(key, ORDER_FOR_KEY)
                                                              : SCAL_OK;
}

scal_status key_materialize(const struct view *view, struct key *key) {
    if (key->value.type != SCAL_VALUE_TABLE) {
        return SCAL_OK;
    }
    scal_resource *home = view_home(view);
    struct builder builder;
    struct node *node = NULL;
    builder_begin(&builder, NULL, home);
    builder.copies_given = true;
    scal_status status = build_node(&builder, &home->own, AS_ROOT, &key->value, &node);
    builder_cancel_moves(&builder);
    TRY(status);
    scal_container temporary = handle_adopt(node);
    key->value = scal_nested(&temporary);
    key->is_temporary = true;
    return SCAL_OK;
}

scal_status key_search(const struct view *view, const scal_value *value, enum search search,
                       struct span *span) {
    struct key key;
    *span = (struct span){0, 0};
    scal_status status = key_open(view, value, &key);
    if (status != SCAL_OK) {
        return status == SCAL_BAD_ARGUMENT && search == SEARCH_SPAN ? SCAL_OK : status;
    }
    return key_close(&key, view_search(view, &key.value, search, span));
}
