/* Lua 5.4 makes its seed from the time and three addresses, and has no call that sets it. It lies
 * somewhere in the state's first block, and is first used after the second allocation. So this
 * finds the place, and has the allocator overwrite it. */
#include "seeded_state.h"

#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static unsigned chosen_seed(void) {
    const char *text = getenv("SCAL_SEED");
    return text != NULL ? (unsigned)strtoul(text, NULL, 10) : 1;
}

#if LUA_VERSION_NUM >= 505

lua_State *seeded_state(lua_Alloc allocate, void *context) {
    return lua_newstate(allocate, context, chosen_seed());
}

#else

enum { PROBE_WORDS = 1024 };

struct probe {
    _Alignas(max_align_t) unsigned words[PROBE_WORDS];
    int requests;
};

/* Serves a state's first block and no more, so lua_newstate() gives up once it has made its seed.
 */
static void *serve_once(void *context, void *block, size_t old_size, size_t new_size) {
    (void)block, (void)old_size;
    struct probe *probe = context;
    return probe->requests++ == 0 && new_size <= sizeof probe->words ? probe->words : NULL;
}

/* One of the three addresses is that of a local variable, which `depth` moves. */
static void start_state(struct probe *probe, size_t depth) {
    volatile char padding[depth];
    padding[0] = 0;
    *probe = (struct probe){0};
    (void)lua_newstate(serve_once, probe);
    (void)padding[0];
}

/* Two states that start in the same block differ in their seeds alone. */
static size_t find_seed(void) {
    struct probe probe;
    start_state(&probe, 64);
    struct probe first = probe;
    start_state(&probe, 1024);
    size_t differences = 0;
    size_t place = 0;
    for (size_t index = 0; index < PROBE_WORDS; index++) {
        if (probe.words[index] != first.words[index]) {
            differences++;
            place = index;
        }
    }
    if (differences != 1) {
        (void)fputs("cannot find the seed in this Lua's state\n", stderr);
        abort();
    }
    return place;
}

struct seeding {
    lua_Alloc allocate;
    void *context;
    size_t place;
    unsigned *first_block;
    size_t requests;
};

static void *seed_and_allocate(void *context, void *block, size_t old_size, size_t new_size) {
    struct seeding *seeding = context;
    if (seeding->requests++ == 1) {
        seeding->first_block[seeding->place] = chosen_seed();
    }
    void *result = seeding->allocate(seeding->context, block, old_size, new_size);
    if (seeding->first_block == NULL) {
        seeding->first_block = result;
    }
    return result;
}

lua_State *seeded_state(lua_Alloc allocate, void *context) {
    struct seeding seeding = {allocate, context, find_seed(), NULL, 0};
    lua_State *L = lua_newstate(seed_and_allocate, &seeding);
    if (L != NULL) {
        lua_setallocf(L, allocate, context);
    }
    return L;
}

#endif
