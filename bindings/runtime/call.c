#include "runtime/call.h"

#include "runtime/callback.h"
#include "runtime/error.h"
#include "runtime/handle.h"

enum { MOST_ARGUMENTS = 8 };

/* What the running function has on its stack, which no collection can free. */
struct arguments {
    scal_container containers[MOST_ARGUMENTS];
    scal_resource *resources[MOST_ARGUMENTS];
    size_t container_count;
    size_t resource_count;
};

static void note_container(struct arguments *arguments, const scal_container *container) {
    for (size_t index = 0; index < arguments->container_count; index++) {
        if (scal_same(&arguments->containers[index], container)) {
            return;
        }
    }
    arguments->containers[arguments->container_count++] = *container;
}

static void note_argument(lua_State *L, const struct runtime *runtime, int index,
                          struct arguments *arguments) {
    enum userdata_type type = userdata_type(L, runtime, index);
    if (is_handle_type(type) || type == USERDATA_GIVE) {
        note_container(arguments,
                       handle_container(type == USERDATA_GIVE ? given_handle(L, index)
                                                              : lua_touserdata(L, index)));
    } else if (type == USERDATA_RESOURCE) {
        const struct cleanup *cleanup = finalizable_cleanup(runtime, lua_touserdata(L, index));
        if (cleanup != NULL && cleanup->resource != NULL) {
            arguments->resources[arguments->resource_count++] = cleanup->resource;
        }
    }
}

/* Beside a large Lua heap a collection takes long, so it is spared where it can do no good. */
static bool collection_could_help(lua_State *L, const struct runtime *runtime,
                                  const scal_resource *at_its_limit) {
    struct arguments arguments = {.container_count = 0};
    for (int index = 1; index <= lua_gettop(L) && index <= MOST_ARGUMENTS; index++) {
        note_argument(L, runtime, index, &arguments);
    }
    return scal_could_free(at_its_limit, arguments.containers, arguments.container_count,
                           arguments.resources, arguments.resource_count);
}

void call_recover(lua_State *L, struct runtime *runtime, scal_status status, bool has_collected) {
    if (status == SCAL_CALLBACK_FAILED && callback_push_error(L, runtime)) {
        raise_again(L);
    }
    if (status != SCAL_NO_MEMORY || !scal_error_wants_collection() || has_collected) {
        raise_unless_ok(L, status);
    }
    scal_resource *at_its_limit = scal_error_limiting_resource();
    if (at_its_limit == NULL || collection_could_help(L, runtime, at_its_limit)) {
        collector_make_room(L, runtime);
        return;
    }
    /* The resources below it may still hold chunks that they do not use. */
    (void)scal_resource_trim(at_its_limit);
}
