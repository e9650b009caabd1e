#include "values/object.h"

static size_t box_size(const scal_type *type) {
    return round_up(sizeof(struct object), object_alignment(type)) + type->size;
}

static const char *type_name(const scal_type *type) {
    return type->name != NULL ? type->name : "object";
}

static void destroy(struct watcher *watcher, scal_resource *resource, bool closing) {
    (void)closing;
    struct object *object = CONTAINER_OF(watcher, struct object, watcher);
    resource_unlink(resource, &watcher->link);
    object->state = OBJECT_DESTROYED;
    object->type->destroy(object_address(object));
}

static bool can_move(const scal_type *type) {
    return type->move != NULL && (!type->uses_allocator || type->restore != NULL);
}

static scal_status construct(struct object *object, scal_instance source, scal_transfer transfer,
                             scal_allocator *allocator) {
    const scal_type *type = source.type;
    void *address = object_address(object);
    allocator = type->uses_allocator ? allocator : NULL;
    if (transfer == SCAL_CONSTRUCT) {
        memset(address, 0, type->size);
        return type->construct != NULL ? type->construct(address, source.address, allocator)
                                       : SCAL_OK;
    }
    if (transfer == SCAL_GIVE && can_move(type)) {
        object->state = OBJECT_MOVED_IN;
        return type->move(address, source.address, allocator);
    }
    if (type->copy != NULL) {
        return type->copy(address, source.address, allocator);
    }
    if (transfer == SCAL_GIVE && type->move != NULL) {
        return FAIL(SCAL_BAD_ARGUMENT,
                    "the type %s uses an allocator, so it can be moved only with a restore hook",
                    type_name(type));
    }
    if (type->move != NULL || type->destroy != NULL) {
        return FAIL(SCAL_BAD_ARGUMENT, "the type %s has no copy hook", type_name(type));
    }
    memcpy(address, source.address, type->size);
    return SCAL_OK;
}

scal_status object_create(scal_allocator *allocator, scal_instance source, scal_transfer transfer,
                          struct object **created) {
    const scal_type *type = source.type;
    if (type == NULL || (source.address == NULL && transfer != SCAL_CONSTRUCT)) {
        return FAIL(SCAL_BAD_ARGUMENT, "an object needs a type and an address");
    }
    if (type->size > MAX_REQUEST || type->alignment > MAX_REQUEST ||
        (type->alignment != 0 && !is_power_of_two(type->alignment))) {
        return FAIL(SCAL_BAD_ARGUMENT, "the type %s has an impossible size or alignment",
                    type_name(type));
    }
    scal_resource *resource = allocator->outer;
    struct object *object =
        resource_allocate_aligned(resource, box_size(type), object_alignment(type), NULL);
    if (object == NULL) {
        return SCAL_NO_MEMORY;
    }
    *object = (struct object){.watcher.run = destroy, .type = type};
    scal_status status = construct(object, source, transfer, allocator);
    if (status != SCAL_OK) {
        scal_deallocate(resource, object, box_size(type), object_alignment(type));
        return status;
    }
    if (type->destroy != NULL) {
        resource_link(resource, &resource->destructors, &object->watcher.link);
    }
    *created = object;
    return SCAL_OK;
}

void object_finish_move(struct object *object, scal_resource *resource, void *origin) {
    const scal_type *type = object->type;
    bool is_dropped = object->state == OBJECT_MOVED_IN_AND_DROPPED;
    object->state = OBJECT_LIVE;
    if (origin != NULL && type->restore != NULL) {
        type->restore(origin, object_address(object));
    } else if (origin != NULL) {
        if (type->destroy != NULL) {
            type->destroy(origin);
        }
        (void)type->move(origin, object_address(object), NULL);
    }
    if (is_dropped) {
        object_drop(object, resource);
    }
}

void object_drop(struct object *object, scal_resource *resource) {
    const scal_type *type = object->type;
    if (object->state == OBJECT_MOVED_IN) {
        object->state = OBJECT_MOVED_IN_AND_DROPPED;
        return;
    }
    if (object->state == OBJECT_LIVE && type->destroy != NULL) {
        destroy(&object->watcher, resource, false);
    }
    scal_deallocate(resource, object, box_size(type), object_alignment(type));
}
