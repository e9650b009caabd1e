#include "containers/nodes/key_ops.h"

#include "containers/nodes/handle.h"

static scal_status store_state(scal_allocator *allocator, const scal_value *state,
                               struct slot *slot) {
    if (state->type == SCAL_VALUE_OBJECT) {
        struct object *object = NULL;
        scal_transfer transfer = state->transfer == SCAL_CONSTRUCT ? SCAL_CONSTRUCT : SCAL_COPY;
        TRY(object_create(allocator, state->as.object, transfer, &object));
        *slot = slot_of_address(TAG_OBJECT, object);
    } else if (state->type == SCAL_VALUE_POINTER) {
        *slot = slot_of_address(TAG_POINTER, state->as.pointer);
    } else if (state->type != SCAL_VALUE_NIL) {
        return FAIL(SCAL_BAD_ARGUMENT, "a callback's state is a pointer or an object, not %s",
                    value_with_article(state));
    }
    return SCAL_OK;
}

scal_status key_ops_install(struct node *node, const scal_options *options) {
    if (!options->descending && options->less == NULL && options->hash == NULL) {
        return SCAL_OK;
    }
    scal_allocator *inner = node->allocator->inner;
    struct key_ops *key_ops = resource_allocate(inner->outer, sizeof *key_ops);
    if (key_ops == NULL) {
        return SCAL_NO_MEMORY;
    }
    *key_ops = (struct key_ops){
        .references = 1,
        .resource = inner->outer,
        .less = options->less,
        .hash = options->hash,
        .equal = options->equal,
        .state = slot_nil(),
        .descending = options->descending,
    };
    /* The node frees the rules, on a failure too. */
    node->key_ops = key_ops;
    return store_state(inner, &options->state, &key_ops->state);
}

void key_ops_describe(const struct key_ops *key_ops, scal_options *options) {
    if (key_ops != NULL) {
        options->descending = key_ops->descending;
        options->less = key_ops->less;
        options->hash = key_ops->hash;
        options->equal = key_ops->equal;
        slot_read(&key_ops->state, &options->state);
    }
}
