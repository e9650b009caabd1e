/* The moves that an operation owes, carried out or called off at its end. */
#include "containers/build.h"
#include "containers/rules.h"

static void free_gifts(struct builder *builder) {
    if (builder->gifts != &builder->first_gift) {
        books_discard(builder->home, builder->gifts, builder->gift_capacity * sizeof(struct gift));
    }
}

/* The place for one more gift, which the caller counts once it is filled. */
static struct gift *next_gift(struct builder *builder) {
    if (builder->gift_count == 0) {
        builder->gifts = &builder->first_gift;
        builder->gift_capacity = 1;
    } else if (builder->gift_count == builder->gift_capacity) {
        size_t capacity = builder->gift_capacity * 4;
        struct gift *gifts = books_keep(builder->home, size_product(capacity, sizeof *gifts));
        if (gifts == NULL) {
            return NULL;
        }
        memcpy(gifts, builder->gifts, builder->gift_count * sizeof *gifts);
        free_gifts(builder);
        builder->gifts = gifts;
        builder->gift_capacity = capacity;
    }
    return &builder->gifts[builder->gift_count];
}

scal_status gift_check(const struct builder *builder, const scal_container *source) {
    struct node *node = NULL;
    TRY(handle_writable(source, &node));
    return node_contains(node, builder->destination)
               ? FAIL(SCAL_BAD_ARGUMENT, "%s cannot be moved into itself or one of its elements",
                      kind_with_article(node_kind(node)))
               : SCAL_OK;
}

scal_status gift_container(struct builder *builder, const scal_container *source,
                           struct node *heir) {
    struct gift *gift = next_gift(builder);
    if (gift == NULL) {
        return SCAL_NO_MEMORY;
    }
    *gift = (struct gift){.debt = heir != NULL ? GIFT_STEAL : GIFT_CLEAR, .heir = heir};
    TRY(scal_hold(source, &gift->source));
    if (heir != NULL) {
        heir->holds++;
    }
    builder->gift_count++;
    return SCAL_OK;
}

scal_status gift_object(struct builder *builder, struct object *object, scal_resource *resource,
                        void *origin) {
    struct gift *gift = next_gift(builder);
    if (gift == NULL) {
        object_settle(object, resource, origin);
        object_drop(object, resource);
        return SCAL_NO_MEMORY;
    }
    *gift = (struct gift){
        .debt = GIFT_OBJECT, .object = object, .resource = resource, .origin = origin};
    builder->gift_count++;
    return SCAL_OK;
}

void node_steal(struct node *to, struct node *from) {
    to->form = from->form;
    to->body = from->body;
    to->rules = rules_retain(from->rules);
    to->version++;
    if (to->body != NULL) {
        to->body->anchor.owner = (uintptr_t)to;
    }
    node_raise(to, from->height);
    from->body = NULL;
    from->version++;
}

static void carry_out(struct gift *gift) {
    struct node *source = NULL;
    /* A callback or a destroy hook may have ended it meanwhile. */
    if (handle_writable(&gift->source, &source) != SCAL_OK) {
        return;
    }
    if (gift->debt == GIFT_STEAL) {
        node_steal(gift->heir, source);
    } else {
        node_clear(source);
    }
}

void gifts_settle(struct builder *builder, bool succeeded) {
    /* Objects first, and back in reverse: emptying a source destroys the ones moved from. */
    for (size_t index = builder->gift_count; index-- > 0;) {
        struct gift *gift = &builder->gifts[index];
        if (gift->debt == GIFT_OBJECT) {
            object_settle(gift->object, gift->resource, succeeded ? NULL : gift->origin);
        }
    }
    for (size_t index = 0; index < builder->gift_count; index++) {
        struct gift *gift = &builder->gifts[index];
        if (gift->debt != GIFT_OBJECT && succeeded) {
            carry_out(gift);
        }
        if (gift->heir != NULL) {
            gift->heir->holds--;
            node_collect(gift->heir);
        }
        scal_release(&gift->source);
    }
    free_gifts(builder);
    builder->gift_count = 0;
}
