#include "runtime/heap.h"

#include "scal/lua.h"

void *scal_lua_alloc(void *resource, void *block, size_t old_size, size_t new_size) {
    return scal_resource_realloc(resource, block, old_size, new_size);
}

lua_State *scal_lua_new_state(scal_resource *resource) {
#if LUA_VERSION_NUM >= 505
    return lua_newstate(scal_lua_alloc, resource, luaL_makeseed(NULL));
#else
    return lua_newstate(scal_lua_alloc, resource);
#endif
}

/* Passes each request to the lua_Alloc that the state has at that moment, so that a limit which the
 * host sets later with lua_setallocf() covers scal too. That is safe for the reason that it is safe
 * for Lua: a new lua_Alloc must take back the blocks of the old one. */
struct state_allocator {
    lua_State *state; /* NULL once it has closed; its last lua_Alloc then serves on */
    lua_Alloc allocate;
    void *context;
    size_t users; /* the runtime, and each live block; the last one frees this struct */
};

static void follow_state(struct state_allocator *allocator) {
    if (allocator->state != NULL) {
        allocator->allocate = lua_getallocf(allocator->state, &allocator->context);
    }
}

static void drop_user(struct state_allocator *allocator) {
    ASSERT(allocator->users != 0);
    if (--allocator->users == 0) {
        allocator->allocate(allocator->context, allocator, sizeof *allocator, 0);
    }
}

static void *pass_to_state(void *context, void *block, size_t old_size, size_t new_size) {
    struct state_allocator *allocator = context;
    follow_state(allocator);
    void *result = allocator->allocate(allocator->context, block, old_size, new_size);
    if (block == NULL) {
        allocator->users += result != NULL;
    } else if (new_size == 0) {
        drop_user(allocator);
    }
    return result;
}

scal_status heaps_open(struct runtime *runtime) {
    struct state_allocator current = {.state = runtime->main_thread, .users = 1};
    current.allocate = lua_getallocf(current.state, &current.context);
    if (current.allocate == scal_lua_alloc) {
        /* Drawing on the resource directly keeps it alive and open, and passes on its errors. */
        TRY(scal_heap_create_on(current.context, NULL, &runtime->heap));
        return scal_heap_create_on(current.context, NULL, &runtime->metadata);
    }
    runtime->allocator = current.allocate(current.context, NULL, 0, sizeof current);
    if (runtime->allocator == NULL) {
        return scal_fail(SCAL_NO_MEMORY, "could not get %zu bytes to start with", sizeof current);
    }
    *runtime->allocator = current;
    TRY(scal_heap_create(pass_to_state, runtime->allocator, NULL, &runtime->heap));
    return scal_heap_create(pass_to_state, runtime->allocator, NULL, &runtime->metadata);
}

void heaps_close(struct runtime *runtime) {
    scal_resource_release(runtime->heap);
    scal_resource_release(runtime->metadata);
    if (runtime->allocator != NULL) {
        follow_state(runtime->allocator);
        runtime->allocator->state = NULL;
        drop_user(runtime->allocator);
    }
}
