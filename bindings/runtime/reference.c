#include "runtime/reference.h"

#include "runtime/protect.h"
#include "runtime/userdata.h"

#include <limits.h>

/* The side thread always has room on its stack, and the registry is the same for every thread. */
struct runtime *reference_runtime(const struct reference *reference) {
    struct runtime *runtime = runtime_find(reference->thread);
    lua_pop(reference->thread, 1);
    return runtime;
}

/* Pushes the value on the reference's own thread. */
static void fetch(const struct reference *reference) {
    lua_State *thread = reference->thread;
    if (reference_is_kept(reference)) {
        lua_rawgeti(thread, SIDE_REFERENCES, -reference->index);
    } else if (userdata_type(thread, reference_runtime(reference), reference->index) ==
               USERDATA_REF) {
        lua_getiuservalue(thread, reference->index, 1);
    } else {
        lua_pushvalue(thread, reference->index);
    }
}

static const void *identity_of(const struct reference *reference) {
    if (reference_is_kept(reference)) {
        return ((const struct kept_reference *)reference)->identity;
    }
    fetch(reference);
    const void *identity = lua_topointer(reference->thread, -1);
    lua_pop(reference->thread, 1);
    return identity;
}

static int append(lua_State *side_thread) {
    const struct runtime *runtime = lua_touserdata(side_thread, 1);
    lua_rawseti(side_thread, 2, runtime->reference_slots + 1);
    return 0;
}

/* Moves the value on top of the side thread's stack into the table. Returns its slot, or 0. */
static int store(struct runtime *runtime) {
    lua_State *side_thread = runtime->side_thread;
    int slot = runtime->free_reference_slot;
    if (slot != 0) {
        lua_rawgeti(side_thread, SIDE_REFERENCES, slot);
        ASSERT(lua_isinteger(side_thread, -1));
        runtime->free_reference_slot = (int)lua_tointeger(side_thread, -1);
        lua_pop(side_thread, 1);
        lua_rawseti(side_thread, SIDE_REFERENCES, slot);
        return slot;
    }
    lua_pushvalue(side_thread, SIDE_REFERENCES);
    lua_insert(side_thread, -2);
    if (runtime->reference_slots == INT_MAX ||
        !call_protected(side_thread, append, runtime, 2, 0)) {
        lua_settop(side_thread, SIDE_ERROR);
        return 0;
    }
    return ++runtime->reference_slots;
}

scal_status reference_keep(struct kept_reference *kept, const struct reference *source) {
    *kept = (struct kept_reference){0};
    if (source->thread == NULL) {
        return SCAL_OK;
    }
    struct runtime *runtime = reference_runtime(source);
    kept->identity = identity_of(source);
    fetch(source);
    lua_xmove(source->thread, runtime->side_thread, 1);
    int slot = store(runtime);
    if (slot == 0) {
        return scal_fail(SCAL_NO_MEMORY, "Lua has no room to keep one more value alive");
    }
    kept->reference = (struct reference){runtime->side_thread, -slot};
    ring_insert(&runtime->references, &kept->link);
    runtime->reference_count++;
    return SCAL_OK;
}

void reference_drop(struct kept_reference *kept) {
    if (kept->reference.thread == NULL) {
        return;
    }
    struct runtime *runtime = reference_runtime(&kept->reference);
    int slot = -kept->reference.index;
    ASSERT(slot >= 1 && slot <= runtime->reference_slots && runtime->reference_count != 0);
    lua_pushinteger(runtime->side_thread, runtime->free_reference_slot);
    lua_rawseti(runtime->side_thread, SIDE_REFERENCES, slot);
    runtime->free_reference_slot = slot;
    runtime->reference_count--;
    ring_remove(&kept->link);
    kept->reference.thread = NULL;
}

void references_detach_all(struct runtime *runtime) {
    while (!ring_is_empty(&runtime->references)) {
        reference_drop(CONTAINER_OF(runtime->references.next, struct kept_reference, link));
    }
}

scal_status reference_push(lua_State *L, const struct runtime *runtime,
                           const struct reference *reference) {
    if (reference->thread == NULL) {
        return scal_fail(SCAL_RELEASED, "this value belonged to a Lua state that has been closed");
    }
    if (reference_is_kept(reference) && reference->thread != runtime->side_thread) {
        return scal_fail(SCAL_BAD_ARGUMENT, "this value belongs to another Lua state");
    }
    fetch(reference);
    lua_xmove(reference->thread, L, 1);
    return SCAL_OK;
}

static scal_status copy(void *object, const void *source, scal_allocator *allocator) {
    (void)allocator;
    return reference_keep(object, source);
}

static void destroy(void *object) { reference_drop(object); }

static bool equal(const void *left, const void *right) {
    return identity_of(left) == identity_of(right);
}

static uint64_t hash(const void *object) { return (uintptr_t)identity_of(object); }

#define REFERENCE_TYPE(description)                                                                \
    {                                                                                              \
        .name = (description), .size = sizeof(struct kept_reference), .copy = copy,                \
        .destroy = destroy, .equal = equal, .hash = hash                                           \
    }

/* They differ only in what messages call them. */
static const scal_type function_type = REFERENCE_TYPE("a function");
static const scal_type coroutine_type = REFERENCE_TYPE("a coroutine");
static const scal_type userdata_reference_type = REFERENCE_TYPE("a userdata");
static const scal_type table_type = REFERENCE_TYPE("a table reference");

scal_value reference_value(lua_State *L, int index, bool is_ref, struct reference *storage) {
    ASSERT(index > 0);
    *storage = (struct reference){L, index};
    switch (lua_type(L, index)) {
    case LUA_TFUNCTION: return scal_object(&function_type, storage);
    case LUA_TTHREAD: return scal_object(&coroutine_type, storage);
    default: return scal_object(is_ref ? &table_type : &userdata_reference_type, storage);
    }
}

const struct reference *reference_in(const scal_value *value) {
    bool is_reference = value->type == SCAL_VALUE_OBJECT && value->as.object.type->copy == copy;
    return is_reference ? value->as.object.address : NULL;
}
