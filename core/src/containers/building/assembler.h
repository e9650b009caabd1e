/* The assembler builds containers from events that are pushed to it, as a parser produces them:
 *
 *     {"id": 7, "tags": ["a"]}     open_map, key "id", push 7, key "tags",
 *                                  open_list, string "a", close, close, finish
 *
 * It needs no length in advance, copies each string at once, and does not recurse. Yet each vector
 * gets its exact size and each map a shared shape, since elements wait on a pile until their
 * container closes. The pile counts against the limit of the allocator's outer resource.
 *
 * Maps in like places tend to have like keys. So the assembler guesses that a map will have the
 * shape of the last one under the same key, and while that holds, only its values go on the pile.
 * At the first other key, those before it are put in between the values.
 *
 * After any failure, or to give up, call assembler_abandon(). Until it has ended one way or the
 * other, the allocator's resources must not be reset, and the struct must not move. */
#ifndef SCAL_ASSEMBLER_H
#define SCAL_ASSEMBLER_H

#include "containers/building/pile.h"

enum { ASSEMBLER_GUESSES = 64 };

/* A container that is open. Those further out wait on the pile, each below the next one's slots. */
struct assembly {
    scal_allocator *allocator;
    /* Of a map: a reference to a shape that starts with all its keys so far; or NULL. */
    struct shape *guess;
    size_t base;     /* where its slots start on the pile */
    uint8_t context; /* a hash of the keys above it; chooses among the guesses */
    uint8_t placement;
    bool is_map;
};

struct assembler {
    struct assembly open;
    size_t depth;
    struct node *root; /* once the outermost container has closed */
    /* A reference to the shape of the last map in each context, or NULL. */
    struct shape *guesses[ASSEMBLER_GUESSES];
    struct pile pile;
};

scal_status assembler_start(struct assembler *assembler, scal_allocator *allocator);

/* Opens a container: the root, or the next value of the one that is open. */
scal_status assembler_open_list(struct assembler *assembler);
scal_status assembler_open_map(struct assembler *assembler);

/* Ends the open container. A map must have a value for each key. */
scal_status assembler_close(struct assembler *assembler);

static inline bool assembler_is_in_map(const struct assembler *assembler) {
    return assembler->open.is_map;
}

/* Where the strings of the open container go. */
static inline scal_resource *assembler_strings(const struct assembler *assembler) {
    return assembler->open.allocator->inner->outer;
}

/* Adds a value that owns nothing to the open container. */
static ALWAYS_INLINE scal_status assembler_push(struct assembler *assembler, struct slot value) {
    ASSERT(assembler->depth != 0 && !slot_owns(&value) && !slot_is_nil(&value));
    TRY(pile_reserve(&assembler->pile, 1));
    assembler->pile.slots[assembler->pile.count++] = value;
    return SCAL_OK;
}

static ALWAYS_INLINE scal_status assembler_string(struct assembler *assembler, scal_string text) {
    struct pile *pile = &assembler->pile;
    TRY(pile_reserve(pile, 1));
    TRY(slot_of_string(assembler_strings(assembler), text, &pile->slots[pile->count]));
    pile->count++;
    return SCAL_OK;
}

/* The key that the open map is guessed to get next, or NULL. A parser that finds just that in its
 * input need not call assembler_key(), and can go straight on to the value. */
static ALWAYS_INLINE const struct slot *assembler_expected_key(const struct assembler *assembler) {
    const struct shape *guess = assembler->open.guess;
    size_t position = assembler->pile.count - assembler->open.base;
    return guess != NULL && position < guess->count ? &guess->keys[position] : NULL;
}

/* Adds any key to the open map. If it has that key already, the later value counts. */
scal_status assembler_key(struct assembler *assembler, scal_string name);

/* Hands over the root, which has been closed, as a held handle. */
scal_container assembler_finish(struct assembler *assembler);

/* Frees all that was built. */
void assembler_abandon(struct assembler *assembler);

#endif
