#include "runtime/claim.h"

#include "runtime/collector.h"
#include "runtime/error.h"

static struct claim *allocate_claim(const struct runtime *runtime) {
    return scal_allocate(runtime->books, sizeof(struct claim), _Alignof(struct claim));
}

struct claim *owner_claim(lua_State *L, struct runtime *runtime, struct owner *owner,
                          void (*release)(struct claim *)) {
    runtime_check(L, runtime);
    collector_charge_claim(L, runtime);
    struct claim *claim = allocate_claim(runtime);
    if (claim == NULL) {
        collector_make_room(L, runtime);
        claim = allocate_claim(runtime);
    }
    if (claim == NULL) {
        raise_error(L, SCAL_NO_MEMORY, "%s", scal_error_message());
    }
    memset(claim, 0, sizeof *claim);
    claim->release = release;
    ring_insert(&runtime->claims, &claim->link);
    owner->claim = claim;
    return claim;
}

struct claim *owner_push(lua_State *L, struct runtime *runtime, enum userdata_type type,
                         void (*release)(struct claim *)) {
    return owner_claim(L, runtime, userdata_push(L, runtime, type, sizeof(struct owner), 0),
                       release);
}

struct claim *owner_check(lua_State *L, const struct runtime *runtime, int index,
                          enum userdata_type type, const char *subject, const char *wanted) {
    const struct owner *owner = userdata_test(L, runtime, index, type);
    if (owner == NULL) {
        raise_type(L, index, subject, wanted);
    }
    runtime_check(L, runtime);
    if (owner->claim == NULL) {
        raise_error(L, SCAL_RELEASED, "%s got %s that has been closed or collected", subject,
                    wanted);
    }
    return owner->claim;
}

static void claim_drop(struct runtime *runtime, struct claim *claim) {
    ring_remove(&claim->link);
    claim->release(claim);
    scal_deallocate(runtime->books, claim, sizeof *claim, _Alignof(struct claim));
}

void owner_drop(struct runtime *runtime, struct owner *owner) {
    struct claim *claim = owner_get(runtime, owner);
    owner->claim = NULL;
    if (claim != NULL) {
        claim_drop(runtime, claim);
    }
}

static int finalize(lua_State *L) {
    struct runtime *runtime = runtime_of(L);
    enum userdata_type type = (enum userdata_type)lua_tointeger(L, lua_upvalueindex(2));
    struct owner *owner = userdata_test(L, runtime, 1, type);
    if (owner == NULL) {
        raise_type(L, 1, "__gc", "a userdata of its own");
    }
    owner_drop(runtime, owner);
    return 0;
}

void owner_push_finalizer(lua_State *L, int runtime_index, enum userdata_type type) {
    lua_pushvalue(L, runtime_index);
    lua_pushinteger(L, type);
    lua_pushcclosure(L, finalize, 2);
}

void claims_drop_all(struct runtime *runtime) {
    while (!ring_is_empty(&runtime->claims)) {
        claim_drop(runtime, CONTAINER_OF(runtime->claims.previous, struct claim, link));
    }
}
