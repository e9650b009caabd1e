/* A resource as plain malloc, calloc, realloc and free, for a library whose allocation hooks carry
 * no context. This is part of scal-lua, though it needs no Lua state; it loads libffi on use. */
#ifndef SCAL_HOOKS_H
#define SCAL_HOOKS_H

#include "scal/resource.h"

SCAL_BEGIN_DECLARATIONS

/* They behave as the C library's do. A refusal is NULL, with errno and the error message set;
 * otherwise errno stays as it was. A size of 0 gets a block of its own, but resizing a block to 0
 * frees it and returns NULL.
 *
 * A reset of the resource ends the blocks, and the hooks go on serving; after a close they refuse.
 * `free` ignores an address that is not a live block of these hooks, and `realloc` refuses it.
 *
 * Several threads may call them at once if the resource is a locked one, or if nothing else uses it
 * or what it draws on. A process may fork meanwhile, and go on using them in the child. */
typedef struct scal_hooks {
    void *(*malloc)(size_t size);
    void *(*calloc)(size_t count, size_t size);
    void *(*realloc)(void *block, size_t size);
    void (*free)(void *block);
} scal_hooks;

/* Creates hooks, which keep a reference to `resource`. Fails with SCAL_BAD_ARGUMENT where libffi is
 * missing, and with SCAL_NO_MEMORY where the system forbids its closures. */
SCAL_API scal_status scal_hooks_create(scal_resource *resource, scal_hooks **created);

/* Frees the hooks and the blocks still live. Nothing may call them afterwards. NULL is ignored. */
SCAL_API void scal_hooks_destroy(scal_hooks *hooks);

SCAL_END_DECLARATIONS

#endif
