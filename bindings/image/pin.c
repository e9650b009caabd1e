#include "image/pin.h"

#include "runtime/reference.h"

struct pin {
    struct owner owner;
    struct runtime *runtime;
    struct kept_reference string;
    scal_resource *image; /* NULL once it has closed */
};

static void release_pin(struct claim *claim) {
    struct pin *pin = claim->pointer;
    if (pin == NULL) {
        return;
    }
    if (pin->image != NULL) {
        (void)scal_resource_close(pin->image);
    }
    reference_drop(&pin->string);
    scal_deallocate(pin->runtime->books, pin, sizeof *pin, _Alignof(struct pin));
}

static void unpin(void *context, const void *bytes, size_t size) {
    (void)bytes, (void)size;
    struct pin *pin = context;
    pin->image = NULL;
    owner_drop(pin->runtime, &pin->owner);
}

void pin_prepare(lua_State *L, struct runtime *runtime, struct owner *owner) {
    (void)owner_claim(L, runtime, owner, release_pin);
}

static scal_status load_pinned(lua_State *L, struct runtime *runtime, const struct owner *owner,
                               int index, scal_container *created) {
    struct pin *pin = scal_allocate(runtime->books, sizeof *pin, _Alignof(struct pin));
    if (pin == NULL) {
        return SCAL_NO_MEMORY;
    }
    *pin = (struct pin){.owner = *owner, .runtime = runtime};
    owner->claim->pointer = pin;
    size_t size = 0;
    const char *bytes = lua_tolstring(L, index, &size);
    TRY(reference_keep(&pin->string, &(struct reference){L, index}));
    TRY(scal_image_load(runtime->heap, bytes, size, unpin, pin, created));
    return scal_resource_of(created, &pin->image);
}

scal_status pin_load(lua_State *L, struct runtime *runtime, struct owner *owner, int index,
                     scal_container *created) {
    scal_status status = load_pinned(L, runtime, owner, index, created);
    if (status != SCAL_OK) {
        owner_drop(runtime, owner);
    }
    return status;
}
