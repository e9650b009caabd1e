/* A resource on a library's own allocator. The types of its parameters say what goes where. */
#ifndef SCAL_FFI_LEGACY_H
#define SCAL_FFI_LEGACY_H

#include "ffi/signature.h"
#include "scal/resource.h"

struct legacy_options {
    const struct routine *allocate;
    const struct routine *free;  /* may be NULL */
    const struct routine *close; /* may be NULL */
    bool has_context;
    void *context;
    size_t alignment; /* what `allocate` gives unasked; 0 for no promise */
    scal_resource_options resource;
};

struct legacy;

/* The resource has its own copy of the routines, kept in `metadata`: a host may hold it for longer
 * than the Lua state lives. */
scal_status legacy_create(scal_resource *metadata, const struct legacy_options *options,
                          scal_resource **created, struct legacy **adapter);

/* Makes the resource call `close` when it closes. Until then the context is the caller's, who can
 * still drop the resource and fail. */
void legacy_adopt_context(struct legacy *legacy);

#endif
