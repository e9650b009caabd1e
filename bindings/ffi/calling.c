#include "ffi/calling.h"

#include "ffi/function.h"
#include "runtime/error.h"
#include "runtime/push.h"
#include "runtime/read.h"
#include "runtime/userdata.h"

scal_status calling_convert(const struct call *call, int index, enum c_type type,
                            union cell *cell) {
    struct reference storage;
    scal_value value = read_value(call->L, index, &storage);
    if (value.type == SCAL_VALUE_OBJECT && is_pointer(type)) {
        const struct function *function =
            userdata_test(call->L, call->runtime, index, USERDATA_NATIVE);
        value = function != NULL ? scal_pointer(function->routine.address) : value;
    } else if (value.type == SCAL_VALUE_POINTER && type == TYPE_STRING) {
        /* scal.null, or a string that C made. */
        type = TYPE_POINTER;
    }
    return cell_from_value(type, &value, cell);
}

int calling_run(struct call *call, const struct routine *routine, int first) {
    lua_State *L = call->L;
    const struct signature *signature = &routine->signature;
    /* Past this point the state's hooks are gone, and a library may still have them. */
    runtime_check(L, call->runtime);
    int count = lua_gettop(L) - first + 1;
    if (count != (int)signature->count) {
        raise_error(L, SCAL_BAD_ARGUMENT, "%s takes %u argument%s, got %d", routine->name,
                    signature->count, signature->count == 1 ? "" : "s", count);
    }
    union cell arguments[MAX_PARAMETERS];
    for (int place = 0; place < count; place++) {
        scal_status status =
            calling_convert(call, first + place, signature->parameters[place], &arguments[place]);
        if (status != SCAL_OK) {
            raise_error(L, status, "argument %d of %s: %s", place + 1, routine->name,
                        scal_error_message());
        }
    }
    call_enter(call);
    union cell result = routine_call(routine, arguments);
    (void)call_retries(call, SCAL_OK);
    scal_value value = value_of_result(signature->result, &result);
    push_value(L, call->runtime, &value);
    return call_end(call, signature->result != TYPE_VOID);
}
