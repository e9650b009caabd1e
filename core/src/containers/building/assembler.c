#include "containers/building/assembler.h"

#include "containers/building/build.h"

enum { SLOTS_PER_ASSEMBLY = 3 };

_Static_assert(sizeof(struct assembly) <= SLOTS_PER_ASSEMBLY * sizeof(struct slot), "no space");

scal_status assembler_start(struct assembler *assembler, scal_allocator *allocator) {
    TRY(allocator_check(allocator));
    scal_resource *resource = allocator->outer;
    bool can_give_back_upstream =
        resource->is_monotonic && resource->upstream != NULL && !resource->upstream->is_monotonic;
    assembler->open = (struct assembly){.allocator = allocator};
    assembler->depth = 0;
    assembler->root = NULL;
    memset(assembler->guesses, 0, sizeof assembler->guesses);
    pile_start(&assembler->pile, resource,
               can_give_back_upstream ? PILE_FROM_UPSTREAM : PILE_FROM_RESOURCE);
    return SCAL_OK;
}

/* The elements of a list are in the list's own context. */
static ALWAYS_INLINE unsigned next_context(const struct assembler *assembler) {
    if (!assembler->open.is_map) {
        return assembler->open.context;
    }
    const struct slot *key = assembler->open.guess != NULL
                                 ? assembler_expected_key(assembler)
                                 : &assembler->pile.slots[assembler->pile.count - 1];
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
    bool suits =
        guess != NULL && guess->allocator == site.allocator && site.placement == AS_SCOPED_ELEMENT;
    assembler->open = (struct assembly){
        .allocator = site.allocator,
        .guess = suits ? shape_retain(guess) : NULL,
        .base = pile->count,
        .context = (uint8_t)context,
        .placement = (uint8_t)site.placement,
        .is_map = is_map,
    };
    assembler->depth++;
    return SCAL_OK;
}

scal_status assembler_open_list(struct assembler *assembler) {
    return open_container(assembler, false);
}

scal_status assembler_open_map(struct assembler *assembler) {
    return open_container(assembler, true);
}

static void forget(struct shape **guess) {
    if (*guess != NULL) {
        shape_release(*guess);
        *guess = NULL;
    }
}

/* Puts the keys so far on the pile, each before its value. */
static scal_status stop_guessing(struct assembler *assembler) {
    struct pile *pile = &assembler->pile;
    const size_t count = pile->count - assembler->open.base;
    while (pile->capacity - pile->count < count) {
        TRY(pile_grow(pile));
    }
    struct slot *slots = &pile->slots[assembler->open.base];
    scal_status status = SCAL_OK;
    pile->count += count;
    for (size_t index = count; index-- > 0;) {
        slots[2 * index + 1] = slots[index];
        slots[2 * index] = slot_nil();
        if (status == SCAL_OK) {
            status = slot_share_string(assembler_strings(assembler),
                                       &assembler->open.guess->keys[index], &slots[2 * index]);
        }
    }
    forget(&assembler->open.guess);
    return status;
}

scal_status assembler_key(struct assembler *assembler, scal_string name) {
    ASSERT(assembler->open.is_map);
    if (assembler->open.guess != NULL) {
        const struct slot *expected = assembler_expected_key(assembler);
        if (expected != NULL && strings_equal(slot_string(expected), name)) {
            return SCAL_OK;
        }
        TRY(stop_guessing(assembler));
    }
    ASSERT((assembler->pile.count - assembler->open.base) % 2 == 0);
    if (name.length <= SHORT_STRING_MAX) {
        return assembler_string(assembler, name);
    }
    struct pile *pile = &assembler->pile;
    TRY(pile_reserve(pile, 1));
    TRY(slot_of_long_key(assembler_strings(assembler), name, &pile->slots[pile->count]));
    pile->count++;
    return SCAL_OK;
}

/* Goes back to the container around the open one, whose slots have left the pile. */
static ALWAYS_INLINE void resume_outer(struct assembler *assembler) {
    struct pile *pile = &assembler->pile;
    pile->count -= SLOTS_PER_ASSEMBLY;
    memcpy(&assembler->open, &pile->slots[pile->count], sizeof assembler->open);
    assembler->depth--;
}

/* Closes a map whose keys are on the pile, and makes its shape the guess for the next. */
static NOINLINE scal_status close_map(struct assembler *assembler, struct site site,
                                      struct node **made) {
    struct assembly *map = &assembler->open;
    ASSERT((assembler->pile.count - map->base) % 2 == 0);
    forget(&map->guess);
    TRY(pile_make_map(&assembler->pile, map->base, site, NULL, made));
    if (node_is(*made, SHARES_KEYS)) {
        struct shape **guess = &assembler->guesses[map->context % ASSEMBLER_GUESSES];
        forget(guess);
        *guess = shape_retain((*made)->shape);
    }
    return SCAL_OK;
}

FLATTEN scal_status assembler_close(struct assembler *assembler) {
    ASSERT(assembler->depth != 0);
    struct assembly *open = &assembler->open;
    struct pile *pile = &assembler->pile;
    struct site site = {open->allocator, (enum placement)open->placement};
    struct node *made = NULL;
    if (!open->is_map) {
        TRY(pile_make_vector(pile, open->base, site, &made));
    } else if (open->guess != NULL && pile->count != open->base) {
        TRY(pile_make_map(pile, open->base, site, open->guess, &made));
        forget(&open->guess);
    } else {
        TRY(close_map(assembler, site, &made));
    }
    resume_outer(assembler);
    if (LIKELY(assembler->depth != 0)) {
        pile->slots[pile->count++] = slot_of_address(TAG_NODE, made);
    } else {
        assembler->root = made;
    }
    return SCAL_OK;
}

static void free_scratch(struct assembler *assembler) {
    for (size_t index = 0; index < ASSEMBLER_GUESSES; index++) {
        forget(&assembler->guesses[index]);
    }
    pile_trim(&assembler->pile);
}

scal_container assembler_finish(struct assembler *assembler) {
    ASSERT(assembler->root != NULL);
    free_scratch(assembler);
    return handle_adopt(assembler->root);
}

void assembler_abandon(struct assembler *assembler) {
    while (assembler->depth != 0) {
        pile_drop(&assembler->pile, assembler->open.base, assembler->open.allocator);
        forget(&assembler->open.guess);
        resume_outer(assembler);
    }
    if (assembler->root != NULL) {
        node_drop_pending(assembler->root);
        assembler->root = NULL;
    }
    free_scratch(assembler);
}
