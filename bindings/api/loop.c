/* The function that `pairs` and `range` give to a generic `for`. */
#include "api/functions.h"
#include "runtime/error.h"
#include "runtime/handle.h"
#include "runtime/push.h"

struct loop {
    struct loop_pin pin;
    scal_iterator iterator;
};

/* Its upvalues are the loop, and the handle that the loop points at. */
static int step(lua_State *L) {
    struct loop *loop = lua_touserdata(L, lua_upvalueindex(1));
    scal_entry entry;
    raise_unless_ok(L, scal_next(handle_container(loop->pin.handle), &loop->iterator, &entry));
    if (entry.key.type == SCAL_VALUE_NIL) {
        loop_pin_end(&loop->pin);
    }
    return push_entry(L, loop->pin.handle->runtime, &entry);
}

int push_loop(lua_State *L, const scal_iterator *iterator) {
    struct loop_pin pin = loop_pin_begin(lua_touserdata(L, 1));
    struct loop *loop = lua_newuserdatauv(L, sizeof *loop, 0);
    *loop = (struct loop){pin, *iterator};
    lua_pushvalue(L, 1);
    lua_pushcclosure(L, step, 2);
    lua_pushvalue(L, 1);
    lua_pushnil(L);
    return 3;
}
