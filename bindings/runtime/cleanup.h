/* A cleanup is what must be let go in the core when a userdata dies: a hold on a container, a
 * reference to a resource or an allocator, a lease or a cursor.
 *
 *     userdata (Lua's memory)      cleanup (the runtime's memory)
 *     | struct finalizable --------> | release(), and what it releases | <-- runtime->cleanups
 *
 * Lua sometimes frees a userdata without calling its finalizer. So the cleanup lies outside the
 * userdata, on a list, and the runtime runs all that are left when the state closes. Each cleanup
 * runs exactly once. */
#ifndef SCAL_CLEANUP_H
#define SCAL_CLEANUP_H

#include "runtime/userdata.h"

struct cleanup {
    struct ring link;
    /* Must be harmless on a cleanup that is still all zero. */
    void (*release)(struct cleanup *);
    union {
        scal_container container; /* the hold of a handle; the same as `follower.container` */
        struct {
            scal_follower follower;
            size_t pins;
        };
        scal_resource *resource;
        scal_allocator *allocator;
        scal_cursor cursor;
        void *pointer;
    };
};

/* Gives a userdata an empty cleanup, for the core to fill. May run finalizers. */
struct cleanup *finalizable_add_cleanup(lua_State *L, struct runtime *runtime,
                                        struct finalizable *finalizable,
                                        void (*release)(struct cleanup *));

/* Pushes a userdata that is nothing but a struct finalizable, and gives it an empty cleanup. */
struct cleanup *finalizable_push(lua_State *L, struct runtime *runtime, enum userdata_type type,
                                 void (*release)(struct cleanup *));

/* The cleanup, or NULL if it has run. */
static inline struct cleanup *finalizable_cleanup(const struct runtime *runtime,
                                                  const struct finalizable *finalizable) {
    return runtime->is_open ? finalizable->cleanup : NULL;
}

/* The cleanup of the argument at `index`. Raises an error that names `subject` and `wanted` if that
 * is not of `type`, and `released` if the cleanup has run. */
struct cleanup *finalizable_check(lua_State *L, const struct runtime *runtime, int index,
                                  enum userdata_type type, const char *subject, const char *wanted);

/* Runs the cleanup, unless it has run already. */
void finalizable_end(struct runtime *runtime, struct finalizable *finalizable);

/* The same from a finalizer, which also tells the collector what that has freed. */
void finalizable_collect(struct runtime *runtime, struct finalizable *finalizable);

/* Pushes the __gc of `type`, which runs the cleanup. The runtime is at `runtime_index`. */
void finalizable_push_gc(lua_State *L, int runtime_index, enum userdata_type type);

/* Runs every cleanup that is left, newest first, once the runtime has closed. */
void cleanups_run_all(struct runtime *runtime);

#endif
