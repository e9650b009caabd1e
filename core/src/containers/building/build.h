/* Building turns any value into a slot for a given container: it copies strings and objects, makes
 * containers of tables, and gives each the allocator that the policy names. Only a number or a
 * string, which needs none of that, may go straight into a slot (slot_of_immediate(),
 * slot_of_string()).
 *
 * An operation has three steps, so that a failure in the first two changes nothing:
 * 1. build the new slots, aside;
 * 2. store them in the container;
 * 3. end the builder. Only now is anything taken from what the caller gave with scal_give(). */
#ifndef SCAL_BUILD_H
#define SCAL_BUILD_H

#include "containers/building/input.h"
#include "containers/building/pile.h"

/* A move that waits for the end of the builder. */
struct pending_move {
    enum {
        MOVE_OF_STORAGE,   /* an empty node was stored, and will get the source's contents */
        MOVE_BY_CLEARING,  /* the allocators differ: a copy was stored, and the source will be
                              emptied */
        MOVE_ACROSS_ANNEX, /* the same, and the handles of its elements go over to the copy */
        MOVE_OF_OBJECT     /* an object was moved already, and goes back after a failure */
    } way;
    scal_container source;    /* held */
    struct node *destination; /* held; NULL for MOVE_BY_CLEARING */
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
    size_t open_maps; /* being built, one inside the other */
    struct pile pile; /* their entries */
};

static inline void builder_begin(struct builder *builder, struct node *destination,
                                 scal_resource *home) {
    builder->destination = destination;
    builder->home = home;
    builder->room = SIZE_MAX;
    builder->copies_given = builder->is_moving = builder->is_key = false;
    builder->tables = NULL;
    builder->move_count = builder->open_maps = 0;
    pile_start(&builder->pile, home, PILE_FROM_METADATA);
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

/* Ends a builder with `copies_given` whose result was only looked at: what was given stays. */
static inline void builder_cancel_moves(struct builder *builder) {
    (void)builder_end(builder, SCAL_MODIFIED);
}

/* Fails unless `source` may be moved from. */
scal_status move_check(const struct builder *builder, const scal_container *source);

/* At the end, passes the contents of `source` to the empty node `destination`; or if that is NULL,
 * only empties `source`. Where annex_forces_copy(), `destination` has the copy instead. */
scal_status move_container_later(struct builder *builder, const scal_container *source,
                                 struct node *destination);

/* At the end, calls object_finish_move(). If this fails, the object is moved back and dropped. */
scal_status move_object_later(struct builder *builder, struct object *object,
                              scal_resource *resource, void *origin);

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

/* Where an element of a container in `parent` goes. `source` is the allocator that it had, or NULL.
 */
scal_status element_site_slowly(scal_allocator *parent, scal_allocator *source, bool is_moved,
                                struct site *site);

static inline scal_status element_site(scal_allocator *parent, scal_allocator *source,
                                       bool is_moved, struct site *site) {
    *site = (struct site){parent->inner, AS_SCOPED_ELEMENT};
    return LIKELY(allocator_is_scoped(parent))
               ? SCAL_OK
               : element_site_slowly(parent, source, is_moved, site);
}

/* Builds a pending node from a table or a container. */
scal_status build_node(struct builder *builder, struct site site, const scal_value *value,
                       struct node **built);

/* Adds the entries of an input to a blank node. */
scal_status build_entries(struct builder *builder, struct node *node, struct input *input);

/* Gives an empty node without key_ops the form, key_ops and contents of the container `source`. */
scal_status build_like(struct builder *builder, struct node *node, const scal_value *source);

/* Ends a builder that made a root, and hands the root over. `node` may be NULL on a failure. */
scal_status builder_end_root(struct builder *builder, struct node *node, scal_status status,
                             scal_container *created);

#endif
