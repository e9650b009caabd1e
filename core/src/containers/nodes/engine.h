/* An engine is one data structure, such as a ring buffer or a B+ tree, behind a table of functions.
 * It is all the storage code that a new kind needs: its callers check arguments, build values,
 * apply policies and tell iterators of changes.
 *
 * Entries are addressed by position, counted from 0. Positions are plain numbers, so no iterator
 * can dangle. They run from 0 to the size, unless the engine has `seek`: then some are gaps.
 *
 * The contract of the functions in `struct engine`:
 * - Slots come in ready built. The engine stores them, and makes itself the parent of the nodes in
 *   them with node_adopt(). It never frees what an element owns: node_erase() shows who does.
 * - After a failure the entries are as they were, and the slots are still the caller's.
 * - Only `search` runs a callback of the host's.
 * - An engine that renumbers its entries of its own accord, as a hash table does when it closes its
 *   gaps, calls node_note_change() itself.
 *
 * An engine's own header may offer more, such as table_put_string(), and says what that does. */
#ifndef SCAL_ENGINE_H
#define SCAL_ENGINE_H

#include "containers/nodes/handle.h"

enum { TREE_MAX_HEIGHT = 20 };

struct entry {
    struct slot *key;    /* NULL in a sequence */
    struct slot *value;  /* NULL in a set */
    struct slot scratch; /* what `value` points at when the engine stores no slots */
};

enum search {
    SEARCH_FIRST, /* sets `found`, and `entry` to the first entry of the key */
    SEARCH_ADD, /* readies an insert after any equal keys; for unique keys, also as SEARCH_FIRST */
    SEARCH_ADD_AND_POSITION, /* the same, and sets `position` to the entry's, found or to come */
    SEARCH_SPAN,             /* sets `count`, and `position` to the last entry of the key */
    SEARCH_LOWER,            /* sorted: sets `position` to the first entry not before the key */
    SEARCH_UPPER             /* sorted: sets `position` to the first entry after the key */
};

/* What a search found. It is good until the container changes. */
struct place {
    bool found;
    struct entry entry;
    size_t position;
    size_t count;
    /* What `add` needs, in a hash table and in a tree. */
    union {
        struct {
            uint32_t hash;
            uint32_t mate; /* in a multi kind, the newest row of the key */
            uint32_t *cell;
        };
        struct {
            struct page *pages[TREE_MAX_HEIGHT]; /* from the leaf up */
            unsigned char indices[TREE_MAX_HEIGHT];
        };
    };
};

struct engine {
    bool is_packed; /* stores no slots, so its elements own nothing */

    /* Every engine has these four, unless its nodes are always empty. */
    /* Points at an entry, which is there. The pointers are good until the container changes. */
    void (*at)(struct node *, size_t position, struct entry *);
    /* Takes an entry out. It cannot fail. */
    void (*erase)(struct node *, size_t position);
    /* Frees the storage, and the body. */
    void (*release)(struct node *);
    /* The bytes that `release` would free. It is asked only of a node that has storage. */
    size_t (*bytes)(const struct node *);

    /* Sequences. */
    /* Inserts before `position`, which may be the size. */
    scal_status (*insert)(struct node *, size_t position, struct slot value);

    /* Maps and sets. */
    scal_status (*search)(struct node *, const scal_value *key, enum search, struct place *);
    /* Adds an entry where a SEARCH_ADD of its key ended, and sets the place's `entry`. With a NULL
     * place, a sorted engine adds it after all others. A record may become a hash table here. */
    scal_status (*add)(struct node *, struct place *, struct slot key, struct slot value);

    /* The rest may be NULL. */
    /* The first position from this one on that has an entry, where erasing leaves gaps. */
    size_t (*seek)(struct node *, size_t position);
    /* The position of the key's next entry, where a key's entries are not adjacent. After the last
     * comes the first. */
    size_t (*next_of_key)(struct node *, size_t position);
    /* Converts a value to what the engine can store, or refuses it. */
    scal_status (*admit)(const struct node *, scal_value *);
    /* Overwrites a value, where writing through `at` will not do. */
    void (*store)(struct node *, size_t position, struct slot value);
    /* After it, entries can be added up to this size without a failure or a change of positions. */
    scal_status (*reserve)(struct node *, size_t size);
    /* How many entries fit without growing. */
    size_t (*capacity)(const struct node *);
    /* Gives back the storage that the entries, of which there is at least one, do not need. */
    scal_status (*shrink)(struct node *);
    /* Hashed kinds: moves the entries of a key, whose last is at `position`, behind all others.
     * It needs no memory. A record lacks it, and must be spilled first. */
    void (*renew)(struct node *, size_t position);
    /* Reverses the order, where going by position from both ends would be slow. */
    void (*reverse)(struct node *);
    /* Forgets every entry and keeps the storage. */
    void (*empty)(struct node *);
    /* Copies the storage into an empty node bit for bit: both then point at what the slots own,
     * until the caller has replaced those of the copy. */
    scal_status (*duplicate)(struct node *to, struct node *from);
    /* Moves inline elements out into a body, with room for `spare` more. */
    scal_status (*spill)(struct node *, size_t spare);
};

extern const struct engine array_engine;
extern const struct engine packed_engine;
extern const struct engine bits_engine;
extern const struct engine deque_engine;
extern const struct engine list_engine;
extern const struct engine tree_engine;
extern const struct engine table_engine;
extern const struct engine record_engine;
extern const struct engine small_map_engine;
extern const struct engine blank_engine;

/* The first entry from `position` on, or SCAL_NO_INDEX. */
static inline size_t node_seek(struct node *node, size_t position) {
    const struct engine *engine = node_engine(node);
    if (engine->seek != NULL) {
        return engine->seek(node, position);
    }
    return position < node_size(node) ? position : SCAL_NO_INDEX;
}

static inline scal_status node_spill(struct node *node, size_t spare) {
    return node->is_inline ? node_engine(node)->spill(node, spare) : SCAL_OK;
}

/* Makes room for `more` entries, if the engine has such a thing as room. */
static inline scal_status node_reserve_more(struct node *node, size_t more) {
    const struct engine *engine = node_engine(node);
    return engine->reserve != NULL && more != 0
               ? engine->reserve(node, node_size(node) + size_min(more, MAX_REQUEST))
               : SCAL_OK;
}

/* Overwrites the value at `position`, and returns the old one for the caller to drop. */
static inline struct slot node_exchange(struct node *node, size_t position, struct slot value) {
    const struct engine *engine = node_engine(node);
    struct entry entry;
    engine->at(node, position, &entry);
    struct slot old = *entry.value;
    if (engine->store != NULL) {
        engine->store(node, position, value);
    } else {
        *entry.value = value;
        node_adopt(node, &value);
    }
    return old;
}

/* Removes the entry at `position` and drops what it owned. */
static inline void node_erase(struct node *node, size_t position) {
    struct entry entry;
    node_engine(node)->at(node, position, &entry);
    struct slot key = entry.key != NULL && !node_is(node, SHARES_KEYS) ? *entry.key : slot_nil();
    struct slot value = entry.value != NULL ? *entry.value : slot_nil();
    node_engine(node)->erase(node, position);
    slot_drop(key, node_allocator(node));
    slot_drop(value, node_allocator(node));
}

static inline void node_truncate(struct node *node, size_t size) {
    for (size_t left = node_size(node); left > size; left--) {
        node_erase(node, left - 1);
    }
}

/* Doubles, so that repeated growth stays linear; the first request is met exactly. `width` is the
 * bytes of an element. */
static inline size_t grown_capacity(size_t capacity, size_t wanted, size_t width) {
    size_t doubled = fit_huge_pages(size_product(capacity * 2, width)) / width;
    return size_max(wanted, doubled);
}

/* What to reserve when a single insert finds no room. */
static inline size_t room_for_one_more(size_t size) { return size_max(size + 1, 4); }

#endif
