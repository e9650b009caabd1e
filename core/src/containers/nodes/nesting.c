#include "containers/nodes/nesting.h"

#include "containers/nodes/engine.h"
#include "platform/stack.h"

/* Bytes of stack: for LEVELS_PER_STACK_CHECK levels of any operation with a callback below them,
 * and for one level of remeasure(). Frames are several times larger in a checking build. */
#ifdef SCAL_CHECKING
enum { STACK_MARGIN = 96 << 10, REMEASURE_FRAME = 384 };
#else
enum { STACK_MARGIN = 32 << 10, REMEASURE_FRAME = 160 };
#endif

size_t node_room_below(const struct node *node) {
    size_t room = SCAL_MAX_DEPTH;
    for (; node != NULL && room != 0; node = node_parent(node)) {
        room = node->parent != PARENT_PENDING ? room - 1 : 0;
    }
    return room;
}

bool node_contains(const struct node *outer, const struct node *inner) {
    while (inner != NULL && inner != outer) {
        inner = node_parent(inner);
    }
    return inner != NULL;
}

void node_raise(struct node *node, size_t height) {
    for (; node != NULL && node->height < height; node = node_parent(node), height++) {
        node->height = height & 1023U;
    }
}

static size_t remeasure(struct node *node);

static size_t remeasure_slot(const struct slot *slot) {
    return slot != NULL && slot_tag(slot) == TAG_NODE ? remeasure(slot_address(slot)) : 0;
}

/* Heights only rise as elements come and go; this brings them back down to the truth. A busy node
 * keeps its own, which counts elements that it is about to get. */
static size_t remeasure(struct node *node) {
    if (node->is_busy || node->height == 1) {
        return node->height;
    }
    size_t below = 0;
    size_t position = node_has_ended(node) ? SCAL_NO_INDEX : node_seek(node, 0);
    for (; position != SCAL_NO_INDEX; position = node_seek(node, position + 1)) {
        struct entry entry;
        node_engine(node)->at(node, position, &entry);
        below = size_max(below, size_max(remeasure_slot(entry.key), remeasure_slot(entry.value)));
    }
    node->height = (below + 1) & 1023U;
    return node->height;
}

scal_status refuse_depth(void) {
    return FAIL(SCAL_TOO_DEEP, "containers nest at most %d levels", SCAL_MAX_DEPTH);
}

NOINLINE scal_status stack_check(size_t extra) {
    return system_stack_left() >= STACK_MARGIN + extra
               ? SCAL_OK
               : FAIL(SCAL_TOO_DEEP, "this thread's stack is too small for so many levels");
}

scal_status node_check_fits(struct node *node, size_t levels) {
    if (node->height <= levels) {
        return SCAL_OK;
    }
    TRY(stack_check((size_t)node->height * REMEASURE_FRAME));
    return remeasure(node) <= levels ? SCAL_OK : refuse_depth();
}
