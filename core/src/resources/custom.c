/* A resource on a host's own functions. */
#include "resources/ledger.h"
#include "resources/padding.h"

/* The `close` of a later, equal resource, which became a reference to this one. */
struct closer {
    struct closer *next;
    void (*close)(void *context);
    void *context;
};

struct custom {
    struct ledger ledger;
    scal_resource_functions functions;
    void *context;
    struct closer *closers; /* newest first */
    bool never_frees;
};

static size_t offered_alignment(const struct custom *custom) {
    return custom->functions.max_alignment != 0 ? custom->functions.max_alignment : SIZE_MAX;
}

static size_t custom_max_size(const scal_resource *resource) {
    const struct custom *custom = (const struct custom *)resource;
    return custom->functions.max_size != NULL ? custom->functions.max_size(custom->context)
                                              : MAX_REQUEST;
}

static void *custom_take(scal_resource *resource, size_t size, size_t alignment, const void *hint) {
    struct custom *custom = (struct custom *)resource;
    size_t offered = offered_alignment(custom);
    size_t total = padded_size(size, alignment, offered);
    if (total > custom_max_size(resource)) {
        return resource_refuse_size(resource, size);
    }
    if (!resource_has_room(resource, total)) {
        return NULL;
    }
    void *raw =
        custom->functions.allocate(custom->context, total, size_min(alignment, offered), hint);
    if (raw == NULL) {
        return resource_refuse_exhausted(resource, size);
    }
    ledger_count_outside(resource, total, 0);
    return padded_block(raw, alignment, offered);
}

static void custom_give_back(scal_resource *resource, void *block, size_t size, size_t alignment) {
    struct custom *custom = (struct custom *)resource;
    size_t offered = offered_alignment(custom);
    size_t total = padded_size(size, alignment, offered);
    custom->functions.deallocate(custom->context, padded_origin(block, alignment, offered), total,
                                 size_min(alignment, offered));
    ledger_count_outside(resource, 0, custom->never_frees ? 0 : total);
}

static void custom_wipe(scal_resource *resource, bool closing) {
    struct custom *custom = (struct custom *)resource;
    ledger_wipe(resource, closing);
    if (!closing) {
        return;
    }
    ASSERT(custom->never_frees || resource->reserved == 0);
    ledger_count_outside(resource, 0, resource->reserved);
    while (custom->closers != NULL) {
        struct closer closer = *custom->closers;
        metadata_free(resource->metadata_home, custom->closers, sizeof closer);
        custom->closers = closer.next;
        closer.close(closer.context);
    }
    if (custom->functions.close != NULL) {
        custom->functions.close(custom->context);
    }
}

static const struct ledger_backend custom_backend = {.take = custom_take,
                                                     .give_back = custom_give_back};

static const struct resource_class custom_class = {
    .type = "custom",
    .noun = "custom resource",
    .size = sizeof(struct custom),
    .allocate = ledger_allocate,
    .deallocate = ledger_deallocate,
    .wipe = custom_wipe,
    .max_size = custom_max_size,
};

/* Equal resources may free each other's blocks. But each would list only its own, and free those at
 * a reset. So equal ones must be one resource, and this finds the open one. */
static scal_resource *retain_equal(scal_resource *home, const scal_resource_functions *functions,
                                   void *context) {
    scal_resource *found = NULL;
    resource_lock(home);
    for (struct ring *link = home->children.next; found == NULL && link != &home->children;
         link = link->next) {
        scal_resource *child = CONTAINER_OF(link, scal_resource, sibling);
        const struct custom *other = (struct custom *)child;
        if (child->class == &custom_class && other->functions.allocate == functions->allocate &&
            other->functions.deallocate == functions->deallocate &&
            functions->equal(context, other->context)) {
            found = scal_resource_retain(child);
        }
    }
    resource_unlock(home);
    return found;
}

static bool will_close(const struct custom *custom, void (*close)(void *), const void *context) {
    const struct closer *closer = custom->closers;
    while (closer != NULL && (closer->close != close || closer->context != context)) {
        closer = closer->next;
    }
    return closer != NULL || (custom->functions.close == close && custom->context == context);
}

/* Makes an open resource stand for an equal one that is being created, so that what was asked of
 * the new one holds too. Its users count on its limit and flags, so those cannot change. */
static scal_status join(struct custom *custom, void (*close)(void *), void *context,
                        const scal_resource_options *options) {
    scal_resource *resource = &custom->ledger.base;
    bool lowers_limit = limit_in(options) < resource->limit;
    if (lowers_limit || (has_flag(options, SCAL_NO_COLLECTION) && !resource->forbids_collection) ||
        (has_flag(options, SCAL_NEVER_FREES) && !custom->never_frees)) {
        char label[RESOURCE_LABEL_SIZE];
        return FAIL(
            SCAL_BAD_ARGUMENT, "this resource is equal to %s, which is open, so it cannot have %s",
            resource_label(resource, label), lowers_limit ? "a lower limit" : "other flags");
    }
    if (close == NULL) {
        return SCAL_OK;
    }
    struct closer *closer = metadata_allocate(resource->metadata_home, sizeof *closer);
    if (closer == NULL) {
        return SCAL_NO_MEMORY;
    }
    resource_lock(resource->upstream);
    bool is_known = will_close(custom, close, context);
    if (!is_known) {
        *closer = (struct closer){custom->closers, close, context};
        custom->closers = closer;
    }
    resource_unlock(resource->upstream);
    if (is_known) {
        metadata_free(resource->metadata_home, closer, sizeof *closer);
    }
    return SCAL_OK;
}

scal_status scal_custom_create(scal_resource *home, const scal_resource_functions *functions,
                               void *context, const scal_resource_options *options,
                               scal_resource **created) {
    if (functions->allocate == NULL || functions->deallocate == NULL) {
        return FAIL(SCAL_BAD_ARGUMENT, "a resource needs both allocate and deallocate");
    }
    if (functions->max_alignment != 0 && !is_power_of_two(functions->max_alignment)) {
        return FAIL(SCAL_BAD_ARGUMENT, "max_alignment %zu is not a power of two",
                    functions->max_alignment);
    }
    bool compares = home != NULL && functions->equal != NULL;
    scal_resource *equal = compares ? retain_equal(home, functions, context) : NULL;
    if (equal != NULL) {
        scal_status status = join((struct custom *)equal, functions->close, context, options);
        if (status == SCAL_OK) {
            *created = equal;
        } else {
            scal_resource_release(equal);
        }
        return status;
    }
    TRY(ledger_create(&custom_class, &custom_backend, home, options, created));
    ((struct custom *)*created)->functions = *functions;
    ((struct custom *)*created)->context = context;
    ((struct custom *)*created)->never_frees = has_flag(options, SCAL_NEVER_FREES);
    return SCAL_OK;
}
