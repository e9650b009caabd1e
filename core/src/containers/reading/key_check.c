#include "containers/reading/key_check.h"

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
