/* Building: the one way by which any value gets into any container.
 *
 * An operation first builds its slots, then stores them, and ends the builder last. Nothing that
 * was given is touched until that end, so a failure at any point leaves the sources whole. */
#ifndef SCAL_BUILD_H
#define SCAL_BUILD_H

#include "containers/building/input.h"
#include "containers/nodes/nesting.h"

/* What is still owed to something that was given. */
struct pending_move {
    enum { MOVE_OF_STORAGE, MOVE_BY_CLEARING, MOVE_OF_OBJECT } way;
    scal_container source;    /* held */
    struct node *destination; /* held: the empty node that gets the storage */
    struct object *object;
    scal_resource *resource;
    void *origin;
};

/* The tables being read, innermost first. */
struct ancestry {
    const void *identity;
    const struct ancestry *outer;
};

struct builder {
    struct node *destination; /* the container being changed; NULL for a new one */
    scal_resource *home;
    size_t room; /* the levels that an element may take; SIZE_MAX until first needed */
    /* The new elements are looked at before the end, so they cannot wait empty. */
    bool copies_given;
    bool is_moving; /* copying only because the allocators differ */
    bool is_key;
    const struct ancestry *tables;
    size_t move_count;
    size_t move_capacity;
    struct pending_move *moves; /* in the metadata, or `first_move` */
    struct pending_move first_move;
};

static inline void builder_begin(struct builder *builder, struct node *destination,
                                 scal_resource *home) {
    builder->destination = destination;
    builder->home = home;
    builder->room = SIZE_MAX;
    builder->copies_given = builder->is_moving = builder->is_key = false;
    builder->tables = NULL;
    builder->move_count = 0;
}

static inline void builder_begin_in(struct builder *builder, struct node *destination) {
    builder_begin(builder, destination, node_resource(destination)->home);
}

static inline size_t builder_room(struct builder *builder) {
    if (builder->room == SIZE_MAX) {
        builder->room = builder->destination != NULL ? node_room_below(builder->destination)
                                                     : SCAL_MAX_DEPTH - 1;
    }
    return builder->room;
}

void moves_finish(struct builder *builder, bool succeeded);

/* Completes the moves if `status` is SCAL_OK, else calls them off. Returns `status`. */
static inline scal_status builder_end(struct builder *builder, scal_status status) {
    if (UNLIKELY(builder->move_count != 0)) {
        moves_finish(builder, status == SCAL_OK);
    }
    return status;
}

/* Looking is not taking: after a build with `copies_given`, leaves all that was given in place. */
static inline void builder_cancel_moves(struct builder *builder) {
    (void)builder_end(builder, SCAL_MODIFIED);
}

/* Fails unless `source` may be moved from. */
scal_status move_check(const struct builder *builder, const scal_container *source);

/* Owes the storage of `source` to `destination`; or with a NULL heir, owes it only its emptying. */
scal_status move_container_later(struct builder *builder, const scal_container *source,
                                 struct node *destination);

/* Owes a lent object its settling. On a failure it is settled and dropped at once. */
scal_status move_object_later(struct builder *builder, struct object *object,
                              scal_resource *resource, void *origin);

/* Passes the contents of `from` to `to`, which has none. Neither is inline. */
void node_steal(struct node *to, struct node *from);

scal_status build_owned(struct builder *builder, scal_allocator *parent, const scal_value *value,
                        struct slot *slot);

/* Builds an element for a container that uses `parent`. */
static ALWAYS_INLINE scal_status build_slot(struct builder *builder, scal_allocator *parent,
                                            const scal_value *value, struct slot *slot) {
    return slot_of_immediate(value, slot) && LIKELY(!builder->is_key || slot_tag(slot) != TAG_FLOAT)
               ? SCAL_OK
               : build_owned(builder, parent, value, slot);
}

/* Builds a value that is fit for `node`, and raises the node's height to hold it. */
static inline scal_status build_value(struct builder *builder, struct node *node,
                                      const scal_value *value, struct slot *slot) {
    scal_value admitted;
    if (node_engine(node)->admit != NULL) {
        admitted = *value;
        TRY(node_engine(node)->admit(node, &admitted));
        value = &admitted;
    }
    TRY(build_slot(builder, node_allocator(node), value, slot));
    node_raise_over(node, slot);
    return SCAL_OK;
}

/* The same for a key, which is frozen. */
scal_status build_key(struct builder *builder, struct node *node, const scal_value *key,
                      struct slot *slot);

/* Builds a pending node from a table or a container. */
scal_status build_node(struct builder *builder, scal_allocator *allocator, enum placement placement,
                       const scal_value *value, struct node **built);

/* Makes an empty node without rules like the container `source`: its form, rules and contents. */
scal_status build_like(struct builder *builder, struct node *node, const scal_value *source);

/* Ends a builder that made a root, and hands the root over. `node` may be NULL on a failure. */
scal_status builder_end_root(struct builder *builder, struct node *node, scal_status status,
                             scal_container *created);

static inline void node_drop_pending(struct node *node) {
    slot_drop_owned(slot_of_address(TAG_NODE, node), NULL);
}

#endif
