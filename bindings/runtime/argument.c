#include "runtime/argument.h"

#include "runtime/resource.h"
#include "support/position.h"

static struct cleanup *cleanup_argument(const struct call *call, int index, enum userdata_type type,
                                        const char *wanted) {
    return finalizable_check(call->L, call->runtime, index, type, call->name, wanted);
}

scal_resource *argument_resource(const struct call *call, int index) {
    return cleanup_argument(call, index, USERDATA_RESOURCE, "a resource")->resource;
}

scal_resource *argument_owned_resource(const struct call *call, int index) {
    scal_resource *resource = argument_resource(call, index);
    /* The core has its own answer for the heap, and for a resource that has ended. */
    if (!resource_is_owned(call->runtime, resource) && resource != call->runtime->heap &&
        scal_resource_check(resource) == SCAL_OK) {
        raise_error(call->L, SCAL_BAD_ARGUMENT,
                    "%s needs a resource of the script's own, and this one is only lent",
                    call->name);
    }
    return resource;
}

scal_allocator *argument_allocator(const struct call *call, int index) {
    if (userdata_type(call->L, call->runtime, index) == USERDATA_RESOURCE) {
        return scal_resource_allocator(argument_resource(call, index));
    }
    return cleanup_argument(call, index, USERDATA_ALLOCATOR, "an allocator or a resource")
        ->allocator;
}

scal_allocator *argument_target(const struct call *call, int index, const scal_container *source,
                                unsigned occasion) {
    if (!lua_isnoneornil(call->L, index)) {
        return argument_allocator(call, index);
    }
    /* The core's default is the source's home. For what a host lent, that is the host's heap, which
     * the script's budget does not cover. */
    runtime_check(call->L, call->runtime);
    scal_allocator *own = NULL;
    scal_allocator *selected =
        scal_allocator_of(source, &own) == SCAL_OK ? scal_allocator_select(own, occasion) : NULL;
    return selected != NULL ? selected : scal_resource_allocator(call->runtime->heap);
}

scal_cursor *argument_cursor(const struct call *call, int index) {
    return &cleanup_argument(call, index, USERDATA_CURSOR, "a cursor")->cursor;
}

lua_Integer argument_integer(const struct call *call, int index, const char *wanted) {
    int is_whole = 0;
    lua_Integer integer = lua_tointegerx(call->L, index, &is_whole);
    if (!is_whole || lua_type(call->L, index) != LUA_TNUMBER) {
        raise_type(call->L, index, call->name, wanted);
    }
    return integer;
}

/* Where size_t is narrower than a Lua integer, a number past it must not wrap into range. */
static size_t clip_to_size(lua_Unsigned number) {
    return number == (size_t)number ? (size_t)number : SIZE_MAX;
}

size_t argument_index(const struct call *call, int index) {
    return index_of_position(argument_integer(call, index, "an integer as the index"));
}

size_t argument_size(const struct call *call, int index) {
    lua_Integer size = argument_integer(call, index, "an integer as the size");
    if (size < 0) {
        raise_error(call->L, SCAL_BAD_ARGUMENT, "%s needs a size of 0 or more, got %lld",
                    call->name, (long long)size);
    }
    return clip_to_size((lua_Unsigned)size);
}

/* A position from 1, where -1 is the last; 0 for one before the first. */
static size_t read_position(const struct call *call, int index, const scal_container *container) {
    lua_Integer position = argument_integer(call, index, "an integer as the index");
    if (position >= 0) {
        return clip_to_size((lua_Unsigned)position);
    }
    size_t size = 0;
    raise_unless_ok(call->L, scal_size(container, &size));
    return size - size_min(size, clip_to_size((lua_Unsigned)(-1 - position)));
}

size_t argument_from(const struct call *call, int index, const scal_container *container) {
    return lua_isnoneornil(call->L, index) ? 0
                                           : size_max(read_position(call, index, container), 1) - 1;
}

size_t argument_to(const struct call *call, int index, const scal_container *container) {
    return lua_isnoneornil(call->L, index) ? SCAL_NO_INDEX : read_position(call, index, container);
}

const char *argument_text(const struct call *call, int index, const char *wanted) {
    if (lua_type(call->L, index) != LUA_TSTRING) {
        raise_type(call->L, index, call->name, wanted);
    }
    size_t length = 0;
    const char *text = lua_tolstring(call->L, index, &length);
    if (strlen(text) != length) {
        raise_error(call->L, SCAL_BAD_ARGUMENT, "%s needs %s, got one with a zero byte", call->name,
                    wanted);
    }
    return text;
}
