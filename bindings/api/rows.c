/* scal.rows: a loop over some fields of each element, which makes no handle for the element. */
#include "api/functions.h"
#include "runtime/push.h"
#include "runtime/read.h"

/* Lua has no room for more variables in a loop. */
enum { FIELDS_MAX = 190 };

/* A userdata. Its user values keep the handle and the names of the fields alive. */
struct rows {
    struct walk walk;
    size_t count;
    scal_field fields[];
};

static NOINLINE void read_row(lua_State *L, struct walk *walk, scal_field *fields, size_t count,
                              scal_value *key) {
    struct call call = call_begin_in(L, walk->handle->runtime, "rows");
    scal_iterator stepped;
    do {
        stepped = *walk_iterator(walk);
        call_enter(&call);
    } while (call_retries(
        &call, scal_next_row(handle_container(walk->handle), &stepped, fields, count, key)));
    walk->iterator = stepped;
}

/* Pushing a string or a handle can run a finalizer, which may free what the other values of the row
 * point at. So each of those is read anew, by taking the same step again. */
static NOINLINE void push_afresh(lua_State *L, const struct rows *rows, struct walk before,
                                 scal_field field) {
    scal_value key;
    read_row(L, &before, &field, 1, &key);
    if (key.type == SCAL_VALUE_NIL ||
        before.iterator.private_next != rows->walk.iterator.private_next) {
        raise_error(L, SCAL_MODIFIED, "a finalizer changed the container during the loop");
    }
    push_value(L, rows->walk.handle->runtime, &field.value);
}

static int step(lua_State *L) {
    struct rows *rows = lua_touserdata(L, lua_upvalueindex(1));
    struct runtime *runtime = rows->walk.handle->runtime;
    if (UNLIKELY(rows->count >= LUA_MINSTACK / 2)) {
        make_stack_room(L, rows->count);
    }
    struct walk before = rows->walk;
    scal_value key;
    read_row(L, &rows->walk, rows->fields, rows->count, &key);
    push_value(L, runtime, &key);
    if (key.type == SCAL_VALUE_NIL) {
        walk_end(&rows->walk);
        return 1;
    }
    bool has_allocated = !is_scalar(&key);
    for (size_t index = 0; index < rows->count; index++) {
        const scal_field *field = &rows->fields[index];
        if (is_scalar(&field->value)) {
            push_value(L, runtime, &field->value);
        } else if (has_allocated) {
            push_afresh(L, rows, before, *field);
        } else {
            has_allocated = true;
            push_value(L, runtime, &field->value);
        }
    }
    return 1 + (int)rows->count;
}

int container_rows(lua_State *L) {
    struct call call = call_begin(L, "rows");
    const struct handle *handle = argument_handle(&call, 1);
    int last = argument_count(L);
    if (last < 2 || last - 1 > FIELDS_MAX) {
        raise_error(L, SCAL_BAD_ARGUMENT, "rows needs from 1 to %d fields", FIELDS_MAX);
    }
    size_t count = (size_t)last - 1;
    struct rows *rows = lua_newuserdatauv(L, sizeof *rows + count * sizeof *rows->fields, last);
    rows->count = count;
    for (int index = 1; index <= last; index++) {
        lua_pushvalue(L, index);
        lua_setiuservalue(L, -2, index);
    }
    for (size_t index = 0; index < count; index++) {
        rows->fields[index] = (scal_field){.key = argument_field(&call, 2 + (int)index)};
    }
    scal_iterator iterator;
    raise_unless_ok(L, scal_iterate(handle_container(handle), &iterator));
    rows->walk = walk_begin(handle, iterator);
    lua_pushcclosure(L, step, 1);
    return 1;
}
