/* A cleanup is what a userdata owns in the core: a hold, a reference, a lease or a cursor. It lies
 * outside the userdata, which Lua may free unfinalized, so the runtime can always let it go. */
#ifndef SCAL_CLEANUP_H
#define SCAL_CLEANUP_H

#include "runtime/userdata.h"

struct cleanup {
    struct ring link;
    /* Must be harmless on a cleanup that is still all zero. */
    void (*release)(struct cleanup *);
    union {
        scal_container container;
        scal_resource *resource;
        scal_allocator *allocator;
        scal_cursor cursor;
        void *pointer;
    };
};

/* The start of every userdata that has a cleanup. */
struct finalizable {
    struct cleanup *cleanup; /* NULL once dropped */
};

/* Gives a userdata an empty cleanup, for the core to fill. May run finalizers. */
struct cleanup *finalizable_add_cleanup(lua_State *L, struct runtime *runtime,
                                        struct finalizable *finalizable,
                                        void (*release)(struct cleanup *));

/* Both in one, for a userdata that is nothing but an owner. */
struct cleanup *finalizable_push(lua_State *L, struct runtime *runtime, enum userdata_type type,
                                 void (*release)(struct cleanup *));

/* The cleanup, or NULL if it has been dropped. */
static inline struct cleanup *finalizable_cleanup(const struct runtime *runtime,
                                                  const struct finalizable *finalizable) {
    return runtime->is_open ? finalizable->cleanup : NULL;
}

/* The cleanup of the argument at `index`. Raises an error that names `subject` and `wanted` if that
 * is not of `type`, and `released` if the cleanup has been dropped. */
struct cleanup *finalizable_check(lua_State *L, const struct runtime *runtime, int index,
                                  enum userdata_type type, const char *subject, const char *wanted);

/* Harmless on an owner that has no cleanup. */
void finalizable_end(struct runtime *runtime, struct finalizable *finalizable);

/* Pushes the __gc of `type`, which drops the cleanup. The runtime is at `runtime_index`. */
void finalizable_push_gc(lua_State *L, int runtime_index, enum userdata_type type);

void cleanups_run_all(struct runtime *runtime);

#endif
