/* Containers between a host and its scripts. */
#include "scal/lua.h"

#include "embedding/crossing.h"
#include "runtime/handle.h"

/* The new handle takes the hold over. */
static void push_holding(lua_State *L, struct runtime *runtime, void *subject) {
    scal_container *held = subject;
    *handle_prepare(L, runtime) = *held;
    *held = ended_container;
    handle_complete(L, -1);
    /* The host may go on using a handle that it has borrowed from a parent. */
    handle_pin(lua_touserdata(L, -1));
}

static scal_status push_container(lua_State *L, const scal_container *container, bool is_lent) {
    TRY(scal_check(container));
    /* Before any finalizer can run, and drop a borrowed container from its parent. */
    scal_container held;
    TRY(scal_hold(container, &held));
    scal_status status = crossing_push(L, push_holding, &held);
    scal_release(&held);
    if (status == SCAL_OK) {
        scal_set_lent(handle_container(lua_touserdata(L, -1)), is_lent);
    }
    return status;
}

scal_status scal_lua_lend(lua_State *L, const scal_container *container) {
    return push_container(L, container, true);
}

scal_status scal_lua_give(lua_State *L, scal_container *held) {
    TRY(push_container(L, held, false));
    scal_release(held);
    return SCAL_OK;
}

scal_status scal_lua_borrow(lua_State *L, int index, scal_container *borrowed) {
    struct runtime *runtime = NULL;
    void *handle = NULL;
    TRY(crossing_read(L, index, USERDATA_HANDLE, "a container", &runtime, &handle));
    TRY(scal_check(handle_container(handle)));
    handle_pin(handle);
    *borrowed = *handle_container(handle);
    return SCAL_OK;
}

scal_status scal_lua_take(lua_State *L, int index, scal_container *held) {
    scal_container borrowed;
    TRY(scal_lua_borrow(L, index, &borrowed));
    TRY(scal_hold(&borrowed, held));
    scal_set_lent(held, true);
    return SCAL_OK;
}
