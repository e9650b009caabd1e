/* The function that `pairs` and `range` give to a generic `for`. */
#include "api/functions.h"
#include "runtime/error.h"
#include "runtime/handle.h"
#include "runtime/push.h"

/* Its upvalues are the walk, and the handle that the walk points at. */
static int step(lua_State *L) {
    struct walk *walk = lua_touserdata(L, lua_upvalueindex(1));
    scal_entry entry;
    raise_unless_ok(L, scal_next(handle_container(walk->handle), walk_iterator(walk), &entry));
    if (entry.key.type == SCAL_VALUE_NIL) {
        walk_end(walk);
    }
    return push_entry(L, walk->handle->runtime, &entry);
}

int push_loop(lua_State *L, const scal_iterator *iterator) {
    /* Begun first, since making a userdata can run a finalizer that erases the container. */
    struct walk walk = walk_begin(lua_touserdata(L, 1), *iterator);
    *(struct walk *)lua_newuserdatauv(L, sizeof walk, 0) = walk;
    lua_pushvalue(L, 1);
    lua_pushcclosure(L, step, 2);
    lua_pushvalue(L, 1);
    lua_pushnil(L);
    return 3;
}
