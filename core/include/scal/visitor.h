/* A walk over a container and all that is nested in it, depth first and without recursion. */
#ifndef SCAL_VISITOR_H
#define SCAL_VISITOR_H

#include "scal/container.h"

SCAL_BEGIN_DECLARATIONS

typedef struct scal_visitor scal_visitor;

/* What a value is to the container that it is in. */
typedef enum scal_role {
    SCAL_ROLE_END,     /* nothing: there is no such container, or it has no more values */
    SCAL_ROLE_ELEMENT, /* of a sequence, an adaptor or a set */
    SCAL_ROLE_KEY,     /* of a map; its value comes next */
    SCAL_ROLE_VALUE
} scal_role;

typedef enum scal_visit_event {
    SCAL_VISIT_LEAF,  /* `value` is no container. A string container comes as its bytes. */
    SCAL_VISIT_BEGIN, /* `value` is a container, whose contents come next */
    SCAL_VISIT_END    /* the container that began last has no more; `value` is nil */
} scal_visit_event;

/* One step. A leaf or an end with SCAL_ROLE_END is the root's, and the last of the walk. */
typedef struct scal_visit {
    scal_visit_event event;
    scal_role role;
    scal_kind parent; /* the kind of the container that it is in; 0 for the root */
    size_t index;     /* of its element or entry there */
    scal_value value;
} scal_visit;

/* Starts a walk, whose memory comes from `scratch`. That must stay as it is until the walk ends. */
SCAL_API scal_status scal_visitor_create(const scal_container *container, scal_resource *scratch,
                                         scal_visitor **created);

/* Takes a step. Any code may run between two: the walk holds the containers that it is inside, and
 * goes on correctly or is SCAL_MODIFIED or SCAL_RELEASED. The value of an entry that was erased
 * after its key came is nil. After a failure or the last step, a further step is a bad argument. */
SCAL_API scal_status scal_visitor_next(scal_visitor *visitor, scal_visit *visit);

/* Ends a walk, at any step. Harmless on NULL. */
SCAL_API void scal_visitor_destroy(scal_visitor *visitor);

SCAL_END_DECLARATIONS

#endif
