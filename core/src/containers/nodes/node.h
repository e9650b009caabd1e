/* A node is the identity of a container: what its handles and its parent point at. It stays where
 * it is while its contents grow, move or are swapped. The contents lie in one of three ways:
 *
 *     with a body     | header | body, key_ops |  ->  | anchor, size | the engine's own ... |
 *     inline          | header | slot | slot | slot |
 *     extended        | header | extension | slot |   ->  | slot | slot | slot | ... |
 *
 * A body suits any engine and any size. Its elements name the body's anchor as their parent, and
 * the anchor names the node, so a move passes them all on in O(1).
 *
 * Most containers are small records and short lists, for which a body would cost more than the
 * data. Those are inline: their slots follow the header. When one outgrows that space it is
 * extended: its first inline slot then describes a block that has more.
 *
 * Most nodes lie in their own resource and simply go with it. That will not do for a node whose
 * allocator is a chain or can be replaced, or whose parent lives elsewhere. Such a node is
 * registered: it lies in the metadata, is told when a resource of its allocator ends, and then
 * stays behind as an ended node for whoever still points at it. A registered node is never inline,
 * and its parent is registered too. */
#ifndef SCAL_NODE_H
#define SCAL_NODE_H

#include "allocators/allocator.h"
#include "containers/nodes/form.h"
#include "containers/nodes/shape.h"
#include "values/object.h"
#include "values/string.h"

#include <stdatomic.h>

enum {
    INLINE_MAX = 30,
    EXTENDED = 31, /* in place of a node's `count` */
    EXTENSION_MAX = (1 << 13) - 1,
    HOLDS_MAX = (1 << 23) - 1,
    NODE_VERSION_BITS = 6
};

/* A link to a parent is 0, a node's address, or an anchor's address with ANCHOR_BIT set. */
enum { ANCHOR_BIT = 1, PARENT_PENDING = ANCHOR_BIT /* built, and about to be stored */ };

struct anchor {
    uintptr_t parent;
};

/* The start of every engine's own struct. */
struct body {
    struct anchor anchor;
    size_t size;
    uint32_t version;
    bool is_reserved;
    bool has_returned; /* to its pool, from an annex */
};

/* A container's order or hash, when it is not the default. Moves share it; copies copy it. */
struct key_ops {
    atomic_size_t references;
    scal_resource *resource;
    scal_predicate less;
    scal_hash_function hash;
    scal_predicate equal;
    struct slot state;
    bool descending;
};

struct node {
    union {
        scal_allocator *allocator; /* NULL once ended */
        struct shape *shape;       /* of a record; it names the allocator */
    };
    uintptr_t parent;                     /* of an orphan: the next orphan */
    unsigned holds : 23;                  /* the handles that keep it alive without a parent */
    unsigned is_lent : 1;                 /* scal_set_lent() */
    unsigned version : NODE_VERSION_BITS; /* counts the changes that no body has counted */
    unsigned began_empty : 1; /* a map that was FORM_UNDECIDED, and so may yet become a vector */
    unsigned is_inline : 1;   /* or extended */
    unsigned form : 6;
    unsigned height : 10;  /* at least the levels from here down, and more than any element's */
    unsigned count : 5;    /* of an inline node: its size, or EXTENDED */
    unsigned capacity : 5; /* the inline slots that its block has space for; at least 1 */
    unsigned is_registered : 1;
    unsigned is_fixed : 1;  /* made for a scoped parent: its allocator never changes */
    unsigned is_frozen : 1; /* a key, or part of one */
    unsigned is_busy : 1;   /* in an operation that calls back */
    unsigned is_leased : 1; /* a handle that a lease covers may point at it */
    unsigned is_orphan : 1; /* dropped, and waiting for the leases to end */
    union {
        struct {
            struct body *body; /* NULL while nothing is allocated */
            struct key_ops *key_ops;
        };
        struct {
            scal_resource *ended_by; /* whose reset ended it; NULL if it was closed */
            scal_resource *lies_in;  /* where an ended node lies, unless it is registered */
        };
        /* Every node has space for one inline slot, also where two pointers are smaller. */
        uint64_t first_slot[2];
    };
};

/* The first inline slot of an extended node. */
struct extension {
    unsigned char block[sizeof(uint64_t)]; /* an address; as bytes, to keep a slot's alignment */
    unsigned size : 13;
    unsigned extent : 13;      /* of an array, its capacity; of a record, the positions in use */
    unsigned inline_count : 5; /* of a record: the values that stay in the node, after this */
};

_Static_assert(sizeof(struct extension) == sizeof(struct slot), "an extension takes one slot");

_Static_assert((int)SHAPE_KEYS_MAX <= EXTENSION_MAX, "an extension can count any record");

/* Stands just before a registered node. */
struct registration {
    struct watcher watcher;
    scal_resource *metadata_home;
};

/* Where a new node is going. */
enum placement { AS_ROOT, AS_SCOPED_ELEMENT, AS_UNSCOPED_ELEMENT };

static inline struct registration *node_registration(struct node *node) {
    return (struct registration *)node - 1;
}

static inline bool node_has_ended(const struct node *node) { return node->allocator == NULL; }

static inline scal_allocator *node_allocator(const struct node *node) {
    return node->form == FORM_RECORD ? node->shape->allocator : node->allocator;
}

static inline scal_resource *node_resource(const struct node *node) {
    return node_allocator(node)->outer;
}

static inline const struct engine *node_engine(const struct node *node) {
    return forms[node->form].engine;
}

static inline scal_kind node_kind(const struct node *node) { return forms[node->form].kind; }

static inline bool node_is(const struct node *node, unsigned traits) {
    return (forms[node->form].traits & traits) != 0;
}

static inline struct slot *node_inline_slots(struct node *node) {
    return (struct slot *)((char *)node + offsetof(struct node, body));
}

static inline bool node_is_extended(const struct node *node) {
    return node->is_inline && node->count == EXTENDED;
}

static inline struct extension *node_extension(const struct node *node) {
    ASSERT(node_is_extended(node));
    return (struct extension *)((char *)node + offsetof(struct node, body));
}

static inline void *extension_block(const struct extension *extension) {
    void *block = NULL;
    memcpy(&block, extension->block, sizeof block);
    return block;
}

static inline void extension_set_block(struct extension *extension, void *block) {
    memcpy(extension->block, &block, sizeof block);
}

static inline size_t node_size(const struct node *node) {
    if (node->is_inline) {
        return LIKELY(node->count != EXTENDED) ? node->count : node_extension(node)->size;
    }
    return node->body != NULL ? node->body->size : 0;
}

static inline void node_set_inline_size(struct node *node, size_t size) {
    ASSERT(node->is_inline);
    if (node->count == EXTENDED) {
        ASSERT(size <= node_extension(node)->extent);
        node_extension(node)->size = size & EXTENSION_MAX;
    } else {
        ASSERT(size <= node->capacity);
        node->count = size & 31U;
    }
}

static inline struct key_ops *node_key_ops(const struct node *node) {
    return node->is_inline ? NULL : node->key_ops;
}

static inline bool node_calls_back(const struct node *node) {
    const struct key_ops *key_ops = node_key_ops(node);
    return key_ops != NULL && (key_ops->less != NULL || key_ops->hash != NULL);
}

static inline bool node_is_element(const struct node *node) {
    return node->parent != 0 && !node->is_orphan;
}

/* Notes that positions have changed, for iterators. */
static inline void node_note_change(struct node *node) {
    if (!node->is_inline && node->body != NULL) {
        node->body->version++;
    } else {
        node->version++;
    }
}

static inline uint64_t node_revision(const struct node *node) {
    uint64_t of_body = !node->is_inline && node->body != NULL ? node->body->version : 0;
    return of_body << NODE_VERSION_BITS | node->version;
}

static inline void slot_set_parent(const struct slot *slot, uintptr_t parent) {
    if (slot_tag(slot) == TAG_NODE) {
        ((struct node *)slot_address(slot))->parent = parent;
    }
}

static inline uintptr_t anchor_as_parent(struct anchor *anchor) {
    return (uintptr_t)anchor | ANCHOR_BIT;
}

static inline void node_adopt(struct node *node, const struct slot *slot) {
    ASSERT(node->is_inline || node->body != NULL);
    slot_set_parent(slot,
                    node->is_inline ? (uintptr_t)node : anchor_as_parent(&node->body->anchor));
}

/* A node for the stack, to build contents in before they replace those of a real one. */
static inline struct node node_temporary(scal_allocator *allocator, enum form form) {
    return (struct node){.allocator = allocator,
                         .parent = PARENT_PENDING,
                         .form = form & 63U,
                         .height = 1,
                         .capacity = 1};
}

static inline void node_set_form(struct node *node, enum form form) { node->form = form & 63U; }

static inline bool node_can_be_inline(const scal_allocator *allocator, enum placement placement) {
    return placement == AS_SCOPED_ELEMENT && allocator_is_plain(allocator);
}

/* Creates an empty, pending node with space for `capacity` inline slots. More than 1 needs
 * node_can_be_inline(). */
scal_status node_create(scal_allocator *allocator, enum form form, enum placement placement,
                        size_t capacity, struct node **created);

/* The bytes that the node's own block takes from its resource. */
size_t node_own_bytes(const struct node *node);

/* After inline contents have moved out: in an arena, lets other containers have their space. */
void node_give_up_inline_space(struct node *node);

/* Gives the node a zeroed body of `size` bytes if it has none. */
scal_status node_ensure_body(struct node *node, size_t size);

/* Frees a node that nothing owns or holds any more. */
void node_collect(struct node *node);

/* Counts a node that has no parent, and has got its first hold or lost its last. */
static inline void node_count_loose(const struct node *node, bool is_loose) {
    if (node->is_registered) {
        return;
    }
    scal_resource *resource = node_has_ended(node) ? node->lies_in : node_resource(node);
    /* An arena would get nothing back from it, and threads could not share the count. */
    if (!resource->is_monotonic && resource->lock == NULL) {
        ASSERT(is_loose || locals_of(resource)->loose_nodes != 0);
        locals_of(resource)->loose_nodes += is_loose ? 1 : SIZE_MAX;
    }
}

/* Gives up one hold, and frees the node if nothing else keeps it. */
static inline void node_let_go(struct node *node) {
    ASSERT(node->holds != 0);
    node->holds--;
    if (node->holds == 0 && node->parent == 0) {
        node_count_loose(node, false);
        node_collect(node);
    }
}

/* Drops the elements, the storage and the rules, and leaves an empty node that is not inline. */
void node_discard_contents(struct node *node);

/* Drops the elements, and keeps the storage only if it was reserved or cannot be reused. */
void node_clear(struct node *node);

/* Frees the storage of a node whose elements have gone. */
void node_release_storage(struct node *node);

/* After an erase: gives back large storage once nothing is left in it. */
void node_release_if_empty(struct node *node);

/* Discards the contents and leaves an ended node. */
void node_end(struct node *node, scal_resource *ended_by);

/* Replaces the allocator of a registered node. */
void node_reregister(struct node *node, scal_allocator *allocator);

void key_ops_release(struct key_ops *key_ops);

/* As slot_drop(), for a slot that owns something in `resource`. */
void slot_drop_owned(struct slot slot, scal_resource *resource);

/* Frees a node that was built but will not be stored. */
static inline void node_drop_pending(struct node *node) {
    slot_drop_owned(slot_of_address(TAG_NODE, node), NULL);
}

/* Frees what a slot of a container in `allocator` owns. */
static inline void slot_drop(struct slot slot, const scal_allocator *allocator) {
    if (slot_owns(&slot)) {
        slot_drop_owned(slot, allocator->inner->outer);
    }
}

#endif
