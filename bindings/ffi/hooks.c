/* Four libffi closures, which supply the context that malloc and its like have no room for. */
#include "scal/hooks.h"

#include "ffi/blocks.h"
#include "ffi/signature.h"
#include "scal/mutex.h"
#include "support/support.h"

#include <errno.h>
#include <stdlib.h>

enum { HOOK_MALLOC, HOOK_CALLOC, HOOK_REALLOC, HOOK_FREE, HOOK_COUNT };

struct closure {
    ffi_closure *writable;
    void *code;
    ffi_cif interface;
    ffi_type *layouts[2];
};

struct hooks {
    scal_hooks functions;
    scal_mutex mutex;
    struct blocks blocks;
    struct libffi libffi;
    struct closure closures[HOOK_COUNT];
};

/* As the C library's functions, these two change errno only to report a refusal, whatever a host's
 * allocator does to it. */
static void *serve(struct hooks *hooks, void *block, size_t size) {
    int error = errno;
    scal_mutex_lock(&hooks->mutex);
    void *served = block == NULL ? blocks_allocate(&hooks->blocks, size)
                                 : blocks_resize(&hooks->blocks, block, size);
    scal_mutex_unlock(&hooks->mutex);
    errno = served != NULL ? error : ENOMEM;
    return served;
}

static void take_back(struct hooks *hooks, void *block) {
    if (block != NULL) {
        int error = errno;
        scal_mutex_lock(&hooks->mutex);
        blocks_free(&hooks->blocks, block);
        scal_mutex_unlock(&hooks->mutex);
        errno = error;
    }
}

static void run_malloc(ffi_cif *interface, void *result, void **arguments, void *hooks) {
    (void)interface;
    *(void **)result = serve(hooks, NULL, *(size_t *)arguments[0]);
}

static void run_calloc(ffi_cif *interface, void *result, void **arguments, void *hooks) {
    (void)interface;
    size_t size = size_product(*(size_t *)arguments[0], *(size_t *)arguments[1]);
    void *block = serve(hooks, NULL, size);
    *(void **)result = block != NULL ? memset(block, 0, size) : NULL;
}

static void run_realloc(ffi_cif *interface, void *result, void **arguments, void *hooks) {
    (void)interface;
    void *block = *(void **)arguments[0];
    size_t size = *(size_t *)arguments[1];
    if (block != NULL && size == 0) {
        take_back(hooks, block);
        *(void **)result = NULL;
    } else {
        *(void **)result = serve(hooks, block, size);
    }
}

static void run_free(ffi_cif *interface, void *result, void **arguments, void *hooks) {
    (void)interface, (void)result;
    take_back(hooks, *(void **)arguments[0]);
}

static const struct {
    void (*run)(ffi_cif *, void *result, void **arguments, void *hooks);
    struct signature signature;
} kinds[HOOK_COUNT] = {
    [HOOK_MALLOC] = {run_malloc, {TYPE_POINTER, 1, {TYPE_SIZE}}},
    [HOOK_CALLOC] = {run_calloc, {TYPE_POINTER, 2, {TYPE_SIZE, TYPE_SIZE}}},
    [HOOK_REALLOC] = {run_realloc, {TYPE_POINTER, 2, {TYPE_POINTER, TYPE_SIZE}}},
    [HOOK_FREE] = {run_free, {TYPE_VOID, 1, {TYPE_POINTER}}},
};

static scal_status make_closure(struct hooks *hooks, size_t kind) {
    const struct libffi *libffi = &hooks->libffi;
    struct closure *closure = &hooks->closures[kind];
    TRY(signature_prepare(&kinds[kind].signature, libffi, closure->layouts, &closure->interface));
    closure->writable = libffi->closure_alloc(sizeof *closure->writable, &closure->code);
    if (closure->writable == NULL ||
        libffi->prep_closure_loc(closure->writable, &closure->interface, kinds[kind].run, hooks,
                                 closure->code) != FFI_OK) {
        return scal_fail(SCAL_NO_MEMORY, "hooks need libffi's closures, and the system forbids "
                                         "them or has no executable memory left");
    }
    return SCAL_OK;
}

static scal_status make_functions(struct hooks *hooks) {
    TRY(libffi_load(&hooks->libffi));
    for (size_t kind = 0; kind < HOOK_COUNT; kind++) {
        TRY(make_closure(hooks, kind));
    }
    const struct closure *closures = hooks->closures;
    hooks->functions = (scal_hooks){
        .malloc = AS_FUNCTION(void *(*)(size_t), closures[HOOK_MALLOC].code),
        .calloc = AS_FUNCTION(void *(*)(size_t, size_t), closures[HOOK_CALLOC].code),
        .realloc = AS_FUNCTION(void *(*)(void *, size_t), closures[HOOK_REALLOC].code),
        .free = AS_FUNCTION(void (*)(void *), closures[HOOK_FREE].code),
    };
    return SCAL_OK;
}

static void discard(struct hooks *hooks) {
    for (size_t kind = 0; kind < HOOK_COUNT && hooks->closures[kind].writable != NULL; kind++) {
        hooks->libffi.closure_free(hooks->closures[kind].writable);
    }
    free(hooks);
}

scal_status scal_hooks_create(scal_resource *resource, scal_hooks **created) {
    if (resource == NULL) {
        return scal_fail(SCAL_BAD_ARGUMENT, "hooks need a resource");
    }
    TRY(scal_resource_check(resource));
    /* Not from the resource or its home: the hooks must outlive a reset of either. */
    struct hooks *hooks = malloc(sizeof *hooks);
    if (hooks == NULL) {
        return scal_fail(SCAL_NO_MEMORY, "could not get %zu bytes for hooks", sizeof *hooks);
    }
    *hooks = (struct hooks){0};
    scal_status status = make_functions(hooks);
    status = status != SCAL_OK ? status : scal_mutex_init(&hooks->mutex);
    if (status != SCAL_OK) {
        discard(hooks);
        return status;
    }
    hooks->blocks.resource = scal_resource_retain(resource);
    *created = &hooks->functions;
    return SCAL_OK;
}

void scal_hooks_destroy(scal_hooks *hooks) {
    if (hooks == NULL) {
        return;
    }
    struct hooks *whole = CONTAINER_OF(hooks, struct hooks, functions);
    blocks_free_all(&whole->blocks);
    scal_resource_release(whole->blocks.resource);
    scal_mutex_destroy(&whole->mutex);
    discard(whole);
}
