/* A claim is what a userdata owns in the core: a hold, a reference, a lease or a cursor. It lies
 * outside the userdata, which Lua may free unfinalized, so the runtime can always let it go. */
#ifndef SCAL_CLAIM_H
#define SCAL_CLAIM_H

#include "runtime/userdata.h"

struct claim {
    struct ring link;
    /* Must be harmless on a claim that is still all zero. */
    void (*release)(struct claim *);
    union {
        scal_container container;
        scal_resource *resource;
        scal_allocator *allocator;
        scal_cursor cursor;
        void *pointer;
    };
};

/* The start of every userdata that has a claim. */
struct owner {
    struct claim *claim; /* NULL once dropped */
};

/* Gives a userdata an empty claim, for the core to fill. May run finalizers. */
struct claim *owner_claim(lua_State *L, struct runtime *runtime, struct owner *owner,
                          void (*release)(struct claim *));

/* Both in one, for a userdata that is nothing but an owner. */
struct claim *owner_push(lua_State *L, struct runtime *runtime, enum userdata_type type,
                         void (*release)(struct claim *));

/* The claim, or NULL if it has been dropped. */
static inline struct claim *owner_get(const struct runtime *runtime, const struct owner *owner) {
    return runtime->is_open ? owner->claim : NULL;
}

/* The claim of the argument at `index`. Raises an error that names `subject` and `wanted` if that
 * is not of `type`, and `released` if the claim has been dropped. */
struct claim *owner_check(lua_State *L, const struct runtime *runtime, int index,
                          enum userdata_type type, const char *subject, const char *wanted);

/* Harmless on an owner that has no claim. */
void owner_drop(struct runtime *runtime, struct owner *owner);

/* Pushes the __gc of `type`, which drops the claim. The runtime is at `runtime_index`. */
void owner_push_finalizer(lua_State *L, int runtime_index, enum userdata_type type);

void claims_drop_all(struct runtime *runtime);

#endif
