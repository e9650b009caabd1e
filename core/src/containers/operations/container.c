/* Creating containers, and the questions that every kind answers. */
#include "allocators/policy.h"
#include "containers/building/evacuate.h"
#include "containers/building/populate.h"
#include "containers/building/steal.h"
#include "containers/engines/array.h"
#include "containers/nodes/annex.h"
#include "containers/nodes/key_ops.h"

static bool is_one_block(const struct engine *engine) {
    return engine == &array_engine || engine == &deque_engine;
}

/* Whether a new node can take over the storage of `given`, as a stack takes that of a vector. */
static bool can_take_storage(const struct node *node, const struct node *given) {
    if (node_key_ops(given) != NULL || node->key_ops != NULL ||
        !policy_shares_storage(node->allocator, node_public_allocator(given))) {
        return false;
    }
    if (given->form == node->form || node_is(given, IS_KEYED)) {
        return node_kind(given) == node_kind(node);
    }
    /* These two would have to check or arrange the elements. */
    if (!node_is(node, IS_INDEXED) || node_is(node, IS_PRIORITIZED) || node->form == FORM_PAIR) {
        return false;
    }
    const struct engine *engine = node_engine(node);
    return is_one_block(engine) ? is_one_block(node_engine(given))
                                : engine == node_engine(given) && !engine->is_packed;
}

/* Nothing can fail after this, so the move need not wait for the end of the builder. */
static scal_status take_storage(struct node *node, const scal_container *source) {
    struct node *given = NULL;
    enum form form = (enum form)node->form;
    TRY(handle_writable(source, &given));
    /* A new unordered_map is a hash table, which never needs memory to change its order. */
    TRY(given->form != form ? node_spill(given, 0) : node_prepare_steal(node, given));
    node_steal(node, given);
    if (!node->is_inline) {
        node_set_form(node, form);
    }
    if (node_is(node, HAS_SLOT_ARRAY) && !node->is_inline && node->body != NULL) {
        array_straighten(node);
    }
    return SCAL_OK;
}

static scal_status initialize(struct builder *builder, struct node *node, const scal_value *init,
                              const scal_options *options) {
    TRY(key_ops_install(node, options));
    if (init->type == SCAL_VALUE_NIL) {
        return SCAL_OK;
    }
    bool is_given = init->type == SCAL_VALUE_CONTAINER && init->transfer == SCAL_GIVE;
    const struct node *given = is_given ? handle_node(&init->as.container) : NULL;
    bool passes_storage = given != NULL && can_take_storage(node, given);
    if (passes_storage && !annex_forces_copy(node, given)) {
        return take_storage(node, &init->as.container);
    }
    struct guard guard;
    TRY(guard_key_ops(&guard, node, NULL, NULL));
    TRY(guard_end(&guard, populate(builder, node, init, true)));
    /* An object's move hook may have ended it. */
    if (passes_storage && handle_node(&init->as.container) != NULL) {
        hand_over_elements(handle_node(&init->as.container), node);
    }
    return SCAL_OK;
}

scal_status scal_create(scal_allocator *allocator, scal_kind kind, scal_value init,
                        const scal_options *options, scal_container *created) {
    static const scal_options defaults;
    options = options != NULL ? options : &defaults;
    enum form form = FORM_VECTOR;
    struct node *node = NULL;
    TRY(allocator_check(allocator));
    TRY(form_choose(kind, options, &form));
    TRY(node_create(allocator, form, AS_ROOT, 0, &node));
    /* A callback may drop the caller's last reference to the resource. */
    scal_allocator_retain(allocator);
    struct builder builder;
    builder_begin(&builder, NULL, allocator->outer->home);
    scal_status status =
        builder_end_root(&builder, node, initialize(&builder, node, &init, options), created);
    scal_allocator_release(allocator);
    return status;
}

scal_status scal_from(scal_allocator *allocator, scal_value init, scal_container *created) {
    TRY(allocator_check(allocator));
    struct builder builder;
    struct node *node = NULL;
    builder_begin(&builder, NULL, allocator->outer->home);
    scal_status status = build_node(&builder, (struct site){allocator, AS_ROOT}, &init, &node);
    return builder_end_root(&builder, node, status, created);
}

scal_status scal_kind_of(const scal_container *container, scal_kind *kind) {
    struct view view;
    TRY(view_open(container, &view));
    *kind = view_kind(&view);
    return SCAL_OK;
}

scal_status scal_size(const scal_container *container, size_t *size) {
    struct view view;
    TRY(view_open(container, &view));
    *size = view.size;
    return SCAL_OK;
}

scal_status scal_options_of(const scal_container *container, scal_options *options) {
    struct view view;
    TRY(view_open(container, &view));
    *options = view_options(&view);
    return SCAL_OK;
}

scal_status scal_allocator_of(const scal_container *container, scal_allocator **borrowed) {
    struct node *node = handle_node(container);
    if (node == NULL) {
        TRY(scal_check(container));
        return FAIL(SCAL_READ_ONLY, "a container in an image has no allocator");
    }
    *borrowed = node_public_allocator(node);
    return SCAL_OK;
}

scal_status scal_resource_of(const scal_container *container, scal_resource **borrowed) {
    TRY(scal_check(container));
    struct node *node = handle_node(container);
    *borrowed = node != NULL ? node_public_allocator(node)->outer : container->private_resource;
    return SCAL_OK;
}

scal_status scal_clear(const scal_container *container) {
    struct node *node = NULL;
    TRY(handle_writable(container, &node));
    node_clear(node);
    return SCAL_OK;
}
