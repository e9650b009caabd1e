/* Taking elements out of sequences and adaptors, and `insert`, which has two forms. */
#include "api/functions.h"
#include "runtime/argument.h"
#include "runtime/push.h"
#include "runtime/read.h"

enum { MOST_ATTEMPTS = 100 };

/* PLACE_NEXT is what pop takes. PLACE_NEXT_PAIR is the same element, as its two members. */
enum place { PLACE_NEXT, PLACE_NEXT_PAIR, PLACE_FRONT, PLACE_INDEX };

static bool is_kind_with(scal_kind kind, unsigned trait) {
    return (scal_kind_traits(kind) & trait) != 0;
}

/* The removal may turn a map with the keys 1 to n into a vector, but only if it succeeds. So until
 * then the element is read by its key. For any other map, the removal has the error to give. */
static NOINLINE scal_status look_in_map(const scal_container *map, enum place place, size_t index,
                                        scal_value *value) {
    size_t size = 0;
    scal_options options;
    TRY(scal_size(map, &size));
    TRY(scal_options_of(map, &options));
    scal_value key = scal_integer((int64_t)(place == PLACE_NEXT ? size : index + 1));
    return options.hash == NULL ? scal_get(map, key, value) : SCAL_OK;
}

static ALWAYS_INLINE scal_status look(const scal_container *container, enum place place,
                                      size_t index, scal_entry *entry) {
    scal_kind kind = 0;
    if (place == PLACE_NEXT_PAIR) {
        return scal_peek_priority(container, entry);
    }
    entry->key = entry->value = scal_nil();
    TRY(scal_kind_of(container, &kind));
    if (UNLIKELY(kind == SCAL_UNORDERED_MAP)) {
        return look_in_map(container, place, index, &entry->value);
    }
    if (place == PLACE_NEXT) {
        return scal_peek(container, &entry->value);
    }
    /* For a kind that is no sequence, the removal has the error to give. */
    return is_kind_with(kind, SCAL_IS_SEQUENCE) ? scal_at(container, index, &entry->value)
                                                : SCAL_OK;
}

static ALWAYS_INLINE scal_status discard(const scal_container *container, enum place place,
                                         size_t index) {
    if (place == PLACE_NEXT || place == PLACE_NEXT_PAIR) {
        return scal_pop(container);
    }
    return place == PLACE_FRONT ? scal_pop_front(container) : scal_remove(container, index);
}

static uint64_t revision_of(lua_State *L, const struct handle *handle) {
    uint64_t revision = 0;
    raise_unless_ok(L, scal_revision(handle_container(handle), &revision));
    return revision;
}

/* Pushes the element that is to go, and returns how many values that is. It can run a finalizer,
 * which may move the elements. */
static ALWAYS_INLINE int push_element(const struct call *call, const struct handle *handle,
                                      enum place place, size_t index) {
    lua_State *L = call->L;
    for (int attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
        scal_entry entry;
        raise_unless_ok(L, look(handle_container(handle), place, index, &entry));
        bool allocates = !is_scalar(&entry.key) || !is_scalar(&entry.value);
        uint64_t revision = allocates ? revision_of(L, handle) : 0;
        int count = 1;
        if (place == PLACE_NEXT_PAIR) {
            count = push_entry(L, call->runtime, &entry);
        } else {
            push_value(L, call->runtime, &entry.value);
        }
        if (!allocates || revision_of(L, handle) == revision) {
            return count;
        }
        lua_pop(L, count);
    }
    raise_error(L, SCAL_MODIFIED, "finalizers keep changing the container during %s", call->name);
}

/* The element is pushed before it is removed, so that no failure can lose it. */
static ALWAYS_INLINE int take(struct call *call, const struct handle *handle, enum place place,
                              size_t index) {
    int count = 0;
    do {
        count = push_element(call, handle, place, index);
        call_enter(call);
    } while (call_retries(call, discard(handle_container(handle), place, index)));
    return call_end(call, count);
}

int sequence_pop(lua_State *L) {
    struct call call = call_begin(L, "pop");
    return take(&call, argument_handle(&call, 1), PLACE_NEXT, 0);
}

int sequence_pop_front(lua_State *L) {
    struct call call = call_begin(L, "pop_front");
    return take(&call, argument_handle(&call, 1), PLACE_FRONT, 0);
}

int sequence_pop_priority(lua_State *L) {
    struct call call = call_begin(L, "pop_priority");
    const struct handle *handle = argument_handle(&call, 1);
    argument_refuse_surplus(&call, 1);
    return take(&call, handle, PLACE_NEXT_PAIR, 0);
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
    bool is_adaptor = is_kind_with(scal_last_kind(handle_container(handle)), SCAL_IS_ADAPTOR);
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
