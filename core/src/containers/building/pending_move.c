/* The moves that an operation has put off: carried out at its end, or called off if it failed. */
#include "containers/building/build.h"
#include "containers/building/evacuate.h"
#include "containers/building/steal.h"

static void free_moves(struct builder *builder) {
    if (builder->moves != &builder->first_move) {
        metadata_free(builder->home, builder->moves,
                      builder->move_capacity * sizeof(struct pending_move));
    }
}

/* The place for one more gift, which the caller counts once it is filled. */
static struct pending_move *next_move(struct builder *builder) {
    if (builder->move_count == 0) {
        builder->moves = &builder->first_move;
        builder->move_capacity = 1;
    } else if (builder->move_count == builder->move_capacity) {
        size_t capacity = builder->move_capacity * 4;
        struct pending_move *moves =
            metadata_allocate(builder->home, size_product(capacity, sizeof *moves));
        if (moves == NULL) {
            return NULL;
        }
        memcpy(moves, builder->moves, builder->move_count * sizeof *moves);
        free_moves(builder);
        builder->moves = moves;
        builder->move_capacity = capacity;
    }
    return &builder->moves[builder->move_count];
}

scal_status move_check(const struct builder *builder, const scal_container *source) {
    struct node *node = NULL;
    TRY(handle_writable(source, &node));
    return node_contains(node, builder->destination)
               ? FAIL(SCAL_BAD_ARGUMENT, "%s cannot be moved into itself or one of its elements",
                      scal_kind_phrase(node_kind(node)))
               : SCAL_OK;
}

scal_status move_container_later(struct builder *builder, const scal_container *source,
                                 struct node *destination) {
    struct pending_move *move = next_move(builder);
    if (move == NULL) {
        return SCAL_NO_MEMORY;
    }
    *move = (struct pending_move){.way = MOVE_BY_CLEARING, .destination = destination};
    if (destination != NULL) {
        move->way = node_size(destination) != 0 ? MOVE_ACROSS_ANNEX : MOVE_OF_STORAGE;
    }
    TRY(scal_hold(source, &move->source));
    if (destination != NULL) {
        destination->holds++;
    }
    builder->move_count++;
    return SCAL_OK;
}

scal_status move_object_later(struct builder *builder, struct object *object,
                              scal_resource *resource, void *origin) {
    struct pending_move *move = next_move(builder);
    if (move == NULL) {
        object_finish_move(object, resource, origin);
        object_drop(object, resource);
        return SCAL_NO_MEMORY;
    }
    *move = (struct pending_move){
        .way = MOVE_OF_OBJECT, .object = object, .resource = resource, .origin = origin};
    builder->move_count++;
    return SCAL_OK;
}

static void carry_out(struct pending_move *move) {
    struct node *source = NULL;
    /* A callback or a destroy hook may have ended it meanwhile. */
    if (handle_writable(&move->source, &source) != SCAL_OK) {
        return;
    }
    if (move->way == MOVE_ACROSS_ANNEX) {
        hand_over_elements(source, move->destination);
    }
    if (move->way != MOVE_OF_STORAGE) {
        node_clear(source);
    } else if (node_can_steal(move->destination, source)) {
        node_steal(move->destination, source);
    }
}

void moves_finish(struct builder *builder, bool succeeded) {
    /* Objects first, and back in reverse: emptying a source destroys the ones moved from. */
    for (size_t index = builder->move_count; index-- > 0;) {
        struct pending_move *move = &builder->moves[index];
        if (move->way == MOVE_OF_OBJECT) {
            object_finish_move(move->object, move->resource, succeeded ? NULL : move->origin);
        }
    }
    for (size_t index = 0; index < builder->move_count; index++) {
        struct pending_move *move = &builder->moves[index];
        if (move->way != MOVE_OF_OBJECT && succeeded) {
            carry_out(move);
        }
        if (move->destination != NULL) {
            node_let_go(move->destination);
        }
        scal_release(&move->source);
    }
    free_moves(builder);
    builder->move_count = 0;
}
