#include "ffi/function.h"

#include "ffi/calling.h"
#include "ffi/roles.h"
#include "runtime/argument.h"

#include <stdio.h>

static enum c_type read_type(const struct call *call, int index, const char *wanted) {
    const char *name = argument_text(call, index, wanted);
    enum c_type type = type_named(name);
    if (type == TYPE_COUNT) {
        raise_error(call->L, SCAL_BAD_ARGUMENT,
                    "a type is void, int, i8 to i64, u8 to u64, f32, f64, size, string, pointer, "
                    "align or context, not \"%.60s\"",
                    name);
    }
    return type;
}

static unsigned count_parameters(const struct call *call, int index) {
    lua_State *L = call->L;
    if (lua_isnoneornil(L, index)) {
        return 0;
    }
    if (!lua_istable(L, index)) {
        raise_type(L, index, call->name, "a list of the parameters' types");
    }
    /* Counting every key makes a hole, or a key of another kind, show as a missing type. */
    unsigned count = 0;
    for (lua_pushnil(L); lua_next(L, index); lua_pop(L, 1)) {
        if (++count > MAX_PARAMETERS) {
            raise_error(L, SCAL_BAD_ARGUMENT, "a native function has at most %d parameters",
                        MAX_PARAMETERS);
        }
    }
    return count;
}

static void read_signature(const struct call *call, int index, struct signature *signature) {
    lua_State *L = call->L;
    signature->result = read_type(call, index, "the name of a type as the result");
    if (signature->result == TYPE_ALIGN || signature->result == TYPE_CONTEXT) {
        raise_error(L, SCAL_BAD_ARGUMENT, "%s is for an allocator's parameter, not for a result",
                    type_name(signature->result));
    }
    signature->count = count_parameters(call, index + 1);
    for (unsigned place = 0; place < signature->count; place++) {
        lua_rawgeti(L, index + 1, place + 1);
        signature->parameters[place] =
            read_type(call, lua_gettop(L), "the name of a type for each parameter");
        lua_pop(L, 1);
        if (signature->parameters[place] == TYPE_VOID) {
            raise_error(L, SCAL_BAD_ARGUMENT, "a parameter cannot be void; for none, write {}");
        }
    }
}

void function_push(const struct call *call, const char *name, void *address, int index) {
    struct signature signature = {0};
    read_signature(call, index, &signature);
    struct function *function =
        userdata_push(call->L, call->runtime, USERDATA_NATIVE, sizeof *function, 0);
    function->native = (struct native_function){role_check, role_call};
    function->routine.address = address;
    function->routine.signature = signature;
    (void)snprintf(function->routine.name, NAME_SIZE, "%s", name);
    raise_unless_ok(call->L, routine_prepare(&function->routine));
}

static const struct routine *receiver(const struct call *call) {
    const struct function *function = userdata_test(call->L, call->runtime, 1, USERDATA_NATIVE);
    if (function == NULL) {
        raise_type(call->L, 1, call->name, "a native function");
    }
    return &function->routine;
}

static int function_call(lua_State *L) {
    struct call call = call_begin(L, "__call");
    return calling_run(&call, receiver(&call), 2);
}

static int function_describe(lua_State *L) {
    struct call call = call_begin(L, "__tostring");
    char text[DECLARATION_SIZE];
    lua_pushstring(L, routine_declaration(receiver(&call), text));
    return 1;
}

void function_define(lua_State *L, struct runtime *runtime) {
    static const luaL_Reg functions[] = {
        {"__call", function_call}, {"__tostring", function_describe}, {NULL, NULL}};
    if (runtime->metatable_addresses[USERDATA_NATIVE] == NULL) {
        userdata_define(L, runtime, USERDATA_NATIVE, "scal.ffi.function");
    } else {
        /* An earlier attempt may have run out of memory half way. */
        push_from_registry(L, runtime->metatables[USERDATA_NATIVE]);
    }
    runtime_set_functions(L, functions);
    lua_pop(L, 1);
}
