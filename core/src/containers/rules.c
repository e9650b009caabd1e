#include "containers/rules.h"

#include "containers/handle.h"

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

scal_status rules_install(struct node *node, const scal_options *options) {
    if (!options->descending && options->less == NULL && options->hash == NULL) {
        return SCAL_OK;
    }
    scal_allocator *inner = node->allocator->inner;
    struct rules *rules = resource_allocate(inner->outer, sizeof *rules);
    if (rules == NULL) {
        return SCAL_NO_MEMORY;
    }
    *rules = (struct rules){
        .references = 1,
        .resource = inner->outer,
        .less = options->less,
        .hash = options->hash,
        .equal = options->equal,
        .state = slot_nil(),
        .descending = options->descending,
    };
    /* The node frees the rules, on a failure too. */
    node->rules = rules;
    return store_state(inner, &options->state, &rules->state);
}

void rules_describe(const struct rules *rules, scal_options *options) {
    if (rules != NULL) {
        options->descending = rules->descending;
        options->less = rules->less;
        options->hash = rules->hash;
        options->equal = rules->equal;
        slot_read(&rules->state, &options->state);
    }
}

void rules_release(struct rules *rules) {
    if (rules == NULL || __atomic_sub_fetch(&rules->references, 1, __ATOMIC_ACQ_REL) != 0) {
        return;
    }
    if (slot_owns(&rules->state)) {
        slot_drop_owned(rules->state, rules->resource);
    }
    resource_free(rules->resource, rules, sizeof *rules);
}
