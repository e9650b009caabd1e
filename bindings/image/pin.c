#include "image/pin.h"

#include "runtime/reference.h"

struct pin {
    struct finalizable finalizable;
    struct runtime *runtime;
    struct kept_reference string;
    scal_resource *image; /* NULL once it has closed */
};

static void release_pin(struct cleanup *cleanup) {
    struct pin *pin = cleanup->pointer;
    if (pin == NULL) {
        return;
    }
    if (pin->image != NULL) {
        (void)scal_resource_close(pin->image);
    }
    reference_drop(&pin->string);
    scal_deallocate(pin->runtime->metadata, pin, sizeof *pin, _Alignof(struct pin));
}

static void unpin(void *context, const void *bytes, size_t size) {
    (void)bytes, (void)size;
    struct pin *pin = context;
    pin->image = NULL;
    finalizable_end(pin->runtime, &pin->finalizable);
}

void pin_prepare(lua_State *L, struct runtime *runtime, struct finalizable *finalizable) {
    (void)finalizable_add_cleanup(L, runtime, finalizable, release_pin);
}

static scal_status load_pinned(lua_State *L, struct runtime *runtime,
                               const struct finalizable *finalizable, int index,
                               scal_container *created) {
    struct pin *pin = scal_allocate(runtime->metadata, sizeof *pin, _Alignof(struct pin));
    if (pin == NULL) {
        return SCAL_NO_MEMORY;
    }
    *pin = (struct pin){.finalizable = *finalizable, .runtime = runtime};
    finalizable->cleanup->pointer = pin;
    size_t size = 0;
    const char *bytes = lua_tolstring(L, index, &size);
    TRY(reference_keep(&pin->string, &(struct reference){L, index}));
    TRY(scal_image_load(runtime->heap, bytes, size, unpin, pin, created));
    return scal_resource_of(created, &pin->image);
}

scal_status pin_load(lua_State *L, struct runtime *runtime, struct finalizable *finalizable,
                     int index, scal_container *created) {
    scal_status status = load_pinned(L, runtime, finalizable, index, created);
    if (status != SCAL_OK) {
        finalizable_end(runtime, finalizable);
    }
    return status;
}
