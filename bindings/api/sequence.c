/* Taking elements out of sequences and adaptors, and `insert`, which has two forms. */
#include "api/functions.h"
#include "runtime/argument.h"
#include "runtime/push.h"
#include "runtime/read.h"

enum { MOST_ATTEMPTS = 100 };

enum place { PLACE_NEXT, PLACE_FRONT, PLACE_INDEX };

static ALWAYS_INLINE scal_status look(const scal_container *container, enum place place,
                                      size_t index, scal_value *value) {
    scal_kind kind = 0;
    if (place == PLACE_NEXT) {
        return scal_peek(container, value);
    }
    /* For a kind with keys, the removal has the error to give. */
    *value = scal_nil();
    TRY(scal_kind_of(container, &kind));
    return kind <= SCAL_TUPLE ? scal_at(container, index, value) : SCAL_OK;
}

static ALWAYS_INLINE scal_status discard(const scal_container *container, enum place place,
                                         size_t index) {
    if (place == PLACE_NEXT) {
        return scal_pop(container);
    }
    return place == PLACE_FRONT ? scal_pop_front(container) : scal_remove(container, index);
}

static uint64_t revision_of(lua_State *L, const struct handle *handle) {
    uint64_t revision = 0;
    raise_unless_ok(L, scal_revision(handle_container(handle), &revision));
    return revision;
}

/* Pushes the element that is to go. That can run a finalizer, which may move the elements. */
static ALWAYS_INLINE void push_element(const struct call *call, const struct handle *handle,
                                       enum place place, size_t index) {
    lua_State *L = call->L;
    for (int attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
        scal_value value;
        raise_unless_ok(L, look(handle_container(handle), place, index, &value));
        if (is_scalar(&value)) {
            push_value(L, call->runtime, &value);
            return;
        }
        uint64_t revision = revision_of(L, handle);
        push_value(L, call->runtime, &value);
        if (revision_of(L, handle) == revision) {
            return;
        }
        lua_pop(L, 1);
    }
    raise_error(L, SCAL_MODIFIED, "finalizers keep changing the container during %s", call->name);
}

/* The element is pushed before it is removed, so that no failure can lose it. */
static ALWAYS_INLINE int take(struct call *call, const struct handle *handle, enum place place,
                              size_t index) {
    do {
        push_element(call, handle, place, index);
        call_enter(call);
    } while (call_retries(call, discard(handle_container(handle), place, index)));
    return 1;
}

int sequence_pop(lua_State *L) {
    struct call call = call_begin(L, "pop");
    return take(&call, argument_handle(&call, 1), PLACE_NEXT, 0);
}

int sequence_pop_front(lua_State *L) {
    struct call call = call_begin(L, "pop_front");
    return take(&call, argument_handle(&call, 1), PLACE_FRONT, 0);
}

static size_t size_of(lua_State *L, const struct handle *handle) {
    size_t size = 0;
    raise_unless_ok(L, scal_size(handle_container(handle), &size));
    return size;
}

/* Without an index it takes the last, as table.remove does. */
int sequence_remove(lua_State *L) {
    struct call call = call_begin(L, "remove");
    const struct handle *handle = argument_handle(&call, 1);
    if (!lua_isnoneornil(L, 2)) {
        return take(&call, handle, PLACE_INDEX, argument_index(&call, 2));
    }
    size_t size = size_of(L, handle);
    bool is_adaptor = scal_last_kind(handle_container(handle)) >= SCAL_STACK;
    return take(&call, handle, size == 0 && !is_adaptor ? PLACE_NEXT : PLACE_INDEX, size - 1);
}

/* Without an index it appends, as table.insert does. */
int sequence_insert(lua_State *L) {
    struct call call = call_begin(L, "insert");
    const struct handle *handle = argument_handle(&call, 1);
    bool appends = lua_gettop(L) <= 2;
    struct reference storage;
    scal_value value;
    size_t index = 0;
    do {
        index = appends ? size_of(L, handle) : argument_index(&call, 2);
        value = read_value(L, appends ? 2 : 3, &storage);
        call_enter(&call);
    } while (call_retries(&call, scal_insert(handle_container(handle), index, value)));
    return call_end(&call, 0);
}
