#include "containers/building/assembler.h"

#include "containers/building/build.h"

enum { SLOTS_PER_ASSEMBLY = 2 };

_Static_assert(sizeof(struct assembly) <= SLOTS_PER_ASSEMBLY * sizeof(struct slot), "no space");

scal_status assembler_start(struct assembler *assembler, scal_allocator *allocator) {
    TRY(allocator_check(allocator));
    scal_resource *resource = allocator->outer;
    bool can_give_back_upstream =
        resource->is_monotonic && resource->upstream != NULL && !resource->upstream->is_monotonic;
    assembler->open = (struct assembly){.allocator = allocator};
    assembler->depth = 0;
    assembler->root = NULL;
    assembler->is_guessing = true;
    memset(assembler->guesses, 0, sizeof assembler->guesses);
    pile_start(&assembler->pile, resource,
               can_give_back_upstream ? PILE_FROM_UPSTREAM : PILE_FROM_RESOURCE);
    return SCAL_OK;
}

/* The elements of a list are in the list's own context. */
static ALWAYS_INLINE unsigned next_context(const struct assembler *assembler) {
    if (!assembler->open.is_map) {
        return (unsigned)assembler->open.context;
    }
    const struct slot *key = &assembler->pile.slots[assembler->pile.count - 1];
    uint64_t word = (slot_owns(key) ? 0 : slot_word(key)) + key->tail + assembler->open.context;
    return (unsigned)(word * UINT64_C(0x9E3779B97F4A7C15) >> 56);
}

static ALWAYS_INLINE scal_status open_container(struct assembler *assembler, bool is_map) {
    struct pile *pile = &assembler->pile;
    struct site site = {assembler->open.allocator, AS_ROOT};
    ASSERT(assembler->root == NULL);
    if (UNLIKELY(assembler->depth == SCAL_MAX_DEPTH)) {
        return refuse_depth();
    }
    TRY(assembler->depth != 0 ? element_site(site.allocator, NULL, false, &site) : SCAL_OK);
    TRY(pile_reserve(pile, SLOTS_PER_ASSEMBLY));
    unsigned context = next_context(assembler);
    memcpy(&pile->slots[pile->count], &assembler->open, sizeof assembler->open);
    pile->count += SLOTS_PER_ASSEMBLY;
    struct shape *guess = is_map ? assembler->guesses[context % ASSEMBLER_GUESSES] : NULL;
    assembler->open = (struct assembly){
        .allocator = site.allocator,
        .guess = guess != NULL && guess->allocator == site.allocator ? guess : NULL,
        .base = pile->count & ((UINT64_C(1) << 48) - 1),
        .context = context & 0xFFU,
        .placement = site.placement & 3U,
        .is_map = is_map,
    };
    assembler->strings = site.allocator->inner->outer;
    assembler->depth++;
    return SCAL_OK;
}

scal_status assembler_open_list(struct assembler *assembler) {
    return open_container(assembler, false);
}

scal_status assembler_open_map(struct assembler *assembler) {
    return open_container(assembler, true);
}

scal_status assembler_key(struct assembler *assembler, scal_string name) {
    ASSERT(assembler->open.is_map && (assembler->pile.count - assembler->open.base) % 2 == 0);
    const struct slot *expected = assembler_expected_key(assembler);
    if (expected != NULL && strings_equal(slot_string(expected), name)) {
        return assembler_take_expected_key(assembler, expected);
    }
    assembler->open.guess = NULL;
    if (name.length <= SHORT_STRING_MAX) {
        return assembler_string(assembler, name);
    }
    struct pile *pile = &assembler->pile;
    TRY(pile_reserve(pile, 1));
    TRY(slot_of_long_key(assembler->strings, name, &pile->slots[pile->count]));
    pile->count++;
    return SCAL_OK;
}

/* Goes back to the container around the open one, whose slots have left the pile. */
static ALWAYS_INLINE void resume_outer(struct assembler *assembler) {
    struct pile *pile = &assembler->pile;
    pile->count -= SLOTS_PER_ASSEMBLY;
    memcpy(&assembler->open, &pile->slots[pile->count], sizeof assembler->open);
    if (UNLIKELY(!assembler->is_guessing)) {
        assembler->open.guess = NULL;
    }
    assembler->strings = assembler->open.allocator->inner->outer;
    assembler->depth--;
}

static scal_status close_map(struct assembler *assembler, struct site site, struct node **made) {
    const struct assembly *map = &assembler->open;
    size_t keys = (assembler->pile.count - (size_t)map->base) / 2;
    ASSERT((assembler->pile.count - map->base) % 2 == 0);
    TRY(pile_make_map(&assembler->pile, (size_t)map->base, site, map->guess, made));
    if (UNLIKELY(node_size(*made) != keys)) {
        /* A guess is kept alive by a record that was built. One has been dropped for a later value.
         */
        assembler->is_guessing = false;
        memset(assembler->guesses, 0, sizeof assembler->guesses);
    } else if (assembler->is_guessing && node_is(*made, SHARES_KEYS)) {
        assembler->guesses[map->context % ASSEMBLER_GUESSES] = (*made)->shape;
    }
    return SCAL_OK;
}

scal_status assembler_close(struct assembler *assembler) {
    ASSERT(assembler->depth != 0);
    struct pile *pile = &assembler->pile;
    struct site site = {assembler->open.allocator, (enum placement)assembler->open.placement};
    struct node *made = NULL;
    TRY(assembler->open.is_map ? close_map(assembler, site, &made)
                               : pile_make_vector(pile, (size_t)assembler->open.base, site, &made));
    resume_outer(assembler);
    if (LIKELY(assembler->depth != 0)) {
        pile->slots[pile->count++] = slot_of_address(TAG_NODE, made);
    } else {
        assembler->root = made;
    }
    return SCAL_OK;
}

scal_container assembler_finish(struct assembler *assembler) {
    ASSERT(assembler->root != NULL);
    pile_trim(&assembler->pile);
    return handle_adopt(assembler->root);
}

void assembler_abandon(struct assembler *assembler) {
    while (assembler->depth != 0) {
        pile_drop(&assembler->pile, (size_t)assembler->open.base, assembler->open.allocator);
        resume_outer(assembler);
    }
    if (assembler->root != NULL) {
        node_drop_pending(assembler->root);
        assembler->root = NULL;
    }
    pile_trim(&assembler->pile);
}
