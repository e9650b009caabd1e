/* The life of a list's cursors, and `splice`, which takes them in two places. */
#include "api/functions.h"
#include "runtime/argument.h"

static void release_cursor(struct cleanup *cleanup) { scal_cursor_release(&cleanup->cursor); }

scal_cursor *cursor_prepare(lua_State *L, struct runtime *runtime) {
    return &finalizable_push(L, runtime, USERDATA_CURSOR, release_cursor)->cursor;
}

int cursor_close(lua_State *L) {
    struct runtime *runtime = runtime_of(L);
    struct finalizable *finalizable = userdata_test(L, runtime, 1, USERDATA_CURSOR);
    if (finalizable == NULL) {
        raise_type(L, 1, "close", "a cursor");
    }
    finalizable_end(runtime, finalizable);
    return 0;
}

/* One end of a splice: a cursor, or else a list, with an index for the destination. */
struct splice_end {
    const scal_cursor *cursor;
    const scal_container *list;
    size_t index;
};

static const scal_cursor *optional_cursor(const struct call *call, int index) {
    bool is_cursor = userdata_type(call->L, call->runtime, index) == USERDATA_CURSOR;
    return is_cursor ? argument_cursor(call, index) : NULL;
}

static struct splice_end read_destination(const struct call *call, bool has_place) {
    struct splice_end to = {.list = argument_container(call, 1)};
    scal_kind kind = 0;
    raise_unless_ok(call->L, scal_kind_of(to.list, &kind));
    if (kind != SCAL_LIST) {
        raise_error(call->L, SCAL_BAD_ARGUMENT, "splice needs a list, not this %s",
                    scal_kind_name(kind));
    }
    to.cursor = has_place ? optional_cursor(call, 2) : NULL;
    if (to.cursor != NULL) {
        scal_container list;
        raise_unless_ok(call->L, scal_cursor_list(to.cursor, &list));
        if (!scal_same(&list, to.list)) {
            raise_error(call->L, SCAL_BAD_ARGUMENT, "this cursor is in another list");
        }
    } else if (has_place) {
        to.index = argument_index(call, 2);
    } else {
        raise_unless_ok(call->L, scal_size(to.list, &to.index));
    }
    return to;
}

static scal_status splice(struct splice_end to, struct splice_end from) {
    scal_cursor at_index = {0};
    if (to.cursor == NULL) {
        TRY(scal_cursor_create(to.list, to.index, &at_index));
        to.cursor = &at_index;
    }
    scal_status status = from.cursor != NULL ? scal_splice_one(to.cursor, from.cursor)
                                             : scal_splice(to.cursor, from.list);
    scal_cursor_release(&at_index);
    return status;
}

int list_splice(lua_State *L) {
    struct call call = call_begin(L, "splice");
    bool has_place = lua_gettop(L) > 2;
    int source = has_place ? 3 : 2;
    struct splice_end to;
    struct splice_end from = {0};
    do {
        to = read_destination(&call, has_place);
        from.cursor = optional_cursor(&call, source);
        from.list = from.cursor == NULL ? argument_container(&call, source) : NULL;
        call_enter(&call);
    } while (call_retries(&call, splice(to, from)));
    return call_end(&call, 0);
}
