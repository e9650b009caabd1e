/* The table that `require "scal.image"` returns. An image is read through the usual handles. */
#include "scal/lua.h"

#include "api/metatables.h"
#include "image/pin.h"
#include "runtime/argument.h"
#include "runtime/resource.h"
#include "runtime/text.h"

#include <errno.h>

static const char *argument_path(const struct call *call, int index) {
    return argument_text(call, index, "a file name");
}

/* As call_retries(), but leaves a file error for the caller to return. */
static bool file_call_retries(struct call *call, scal_status status) {
    return call_retries(call, status == SCAL_FILE_ERROR ? SCAL_OK : status);
}

/* Returns what io.open does on a failure. */
static int push_file_error(lua_State *L) {
    int error = errno;
    lua_pushnil(L);
    lua_pushstring(L, scal_error_message());
    lua_pushinteger(L, error);
    return 3;
}

static int push_outcome(const struct call *call, scal_status status) {
    if (status == SCAL_FILE_ERROR) {
        return push_file_error(call->L);
    }
    lua_pushboolean(call->L, true);
    return call_end(call, 1);
}

/* Completes the handle on top of the stack. The script may close the image's resource. */
static int push_image(const struct call *call, const scal_container *image) {
    scal_resource *resource = NULL;
    handle_complete(call->L, -1);
    raise_unless_ok(call->L, scal_resource_of(image, &resource));
    resource_own(call->runtime, resource);
    return call_end(call, 1);
}

static int image_save(lua_State *L) {
    struct call call = call_begin(L, "save");
    scal_status status = SCAL_OK;
    runtime_check(L, call.runtime);
    do {
        const scal_container *container = argument_container(&call, 1);
        const char *path = argument_path(&call, 2);
        call_enter(&call);
        status = scal_image_save(container, call.runtime->heap, path);
    } while (file_call_retries(&call, status));
    return push_outcome(&call, status);
}

static int image_dump(lua_State *L) {
    struct call call = call_begin(L, "dump");
    const scal_container *container = NULL;
    scal_writer writer;
    runtime_check(L, call.runtime);
    do {
        container = argument_container(&call, 1);
        writer = text_begin(call.runtime);
        call_enter(&call);
    } while (call_retries(&call, scal_image_write(container, call.runtime->heap, &writer)));
    text_push(L, call.runtime);
    return call_end(&call, 1);
}

static int image_open(lua_State *L) {
    struct call call = call_begin(L, "open");
    const char *path = argument_path(&call, 1);
    scal_container *image = handle_prepare(L, call.runtime);
    scal_status status = SCAL_OK;
    do {
        call_enter(&call);
        status = scal_image_open(call.runtime->heap, path, image);
    } while (file_call_retries(&call, status));
    return status == SCAL_OK ? push_image(&call, image) : push_file_error(L);
}

static int image_load(lua_State *L) {
    struct call call = call_begin(L, "load");
    if (lua_type(L, 1) != LUA_TSTRING) {
        raise_type(L, 1, call.name, "a string");
    }
    scal_container *image = handle_prepare(L, call.runtime);
    struct finalizable pin;
    do {
        pin_prepare(L, call.runtime, &pin);
        call_enter(&call);
    } while (call_retries(&call, pin_load(L, call.runtime, &pin, 1, image)));
    return push_image(&call, image);
}

static scal_status verify_file(scal_resource *heap, const char *path) {
    scal_container image;
    TRY(scal_image_open(heap, path, &image));
    scal_status status = scal_image_verify(&image);
    scal_release(&image);
    return status;
}

static int image_verify(lua_State *L) {
    struct call call = call_begin(L, "verify");
    const struct handle *image = handle_test(L, call.runtime, 1);
    const char *path = image == NULL ? argument_text(&call, 1, "a file name or an image") : NULL;
    scal_status status = SCAL_OK;
    runtime_check(L, call.runtime);
    do {
        call_enter(&call);
        status = image != NULL ? scal_image_verify(handle_container(image))
                               : verify_file(call.runtime->heap, path);
    } while (file_call_retries(&call, status));
    return push_outcome(&call, status);
}

int luaopen_scal_image(lua_State *L) {
    static const luaL_Reg functions[] = {{"save", image_save},     {"open", image_open},
                                         {"dump", image_dump},     {"load", image_load},
                                         {"verify", image_verify}, {NULL, NULL}};
    (void)runtime_require(L);
    lua_newtable(L);
    runtime_set_functions(L, functions);
    return 1;
}
