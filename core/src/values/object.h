/* Objects of a host's types, each in a box of its own. A box whose type has a destroy hook watches
 * its resource, so a reset finds it without visiting any container. */
#ifndef SCAL_OBJECT_H
#define SCAL_OBJECT_H

#include "values/slot.h"

enum object_state {
    OBJECT_LIVE,
    OBJECT_DESTROYED, /* by a reset that is under way */
    OBJECT_MOVED_IN,  /* moved in by an operation that may yet fail */
    OBJECT_MOVED_IN_AND_DROPPED
};

struct object {
    struct watcher watcher;
    const scal_type *type;
    enum object_state state;
};

static inline size_t object_alignment(const scal_type *type) {
    return size_max(type->alignment, WORD_ALIGNMENT);
}

static inline void *object_address(struct object *object) {
    return (char *)object + round_up(sizeof *object, object_alignment(object->type));
}

/* Makes a box in the outer resource of `allocator`. If the source was moved into it, the box is
 * OBJECT_MOVED_IN, and the caller must call object_finish_move() when its operation ends. */
scal_status object_create(scal_allocator *allocator, scal_instance source, scal_transfer transfer,
                          struct object **created);

/* Makes a move final; or, if `origin` is not NULL, undoes it by moving the object back there. */
void object_finish_move(struct object *object, scal_resource *resource, void *origin);

void object_drop(struct object *object, scal_resource *resource);

#endif
