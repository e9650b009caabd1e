/* One call into the core. Every function that makes one has this shape:
 *
 *     struct call call = call_begin(L, "name");
 *     do {
 *         read the arguments;
 *         call_enter(&call);
 *     } while (call_retries(&call, scal_operation(...)));
 *     push the results;
 *     return call_end(&call, count);
 */
#ifndef SCAL_CALL_H
#define SCAL_CALL_H

#include "runtime/collector.h"
#include "runtime/protect.h"

struct call {
    lua_State *L;
    struct runtime *runtime;
    const char *name; /* for messages */
    lua_State *outer;
    bool has_collected;
};

static inline struct call call_begin_in(lua_State *L, struct runtime *runtime, const char *name) {
    return (struct call){.L = L, .runtime = runtime, .name = name};
}

static inline struct call call_begin(lua_State *L, const char *name) {
    return call_begin_in(L, runtime_of(L), name);
}

/* Nothing may raise an error between this and call_retries(). */
static inline void call_enter(struct call *call) {
    call->outer = call->runtime->running;
    call->runtime->running = call->L;
}

/* Frees what memory it can if that could cure the failure, and otherwise raises it. */
COLD void call_recover(lua_State *L, struct runtime *runtime, scal_status status,
                       bool has_collected);

/* Whether to try again. Finalizers have run by then, so the arguments must be read anew. */
static inline bool call_retries(struct call *call, scal_status status) {
    call->runtime->running = call->outer;
    if (LIKELY(status == SCAL_OK)) {
        return false;
    }
    call_recover(call->L, call->runtime, status, call->has_collected);
    call->has_collected = true;
    return true;
}

static inline int call_end(const struct call *call, int results) {
    runtime_evacuate(call->runtime);
    collector_charge(call->L, call->runtime);
    return results;
}

#endif
