/* An intrusive, circular, doubly linked list. A link that is in no list points at itself. */
#ifndef SCAL_RING_H
#define SCAL_RING_H

#include <stdbool.h>

struct ring {
    struct ring *previous;
    struct ring *next;
};

static inline void ring_init(struct ring *ring) {
    ring->previous = ring;
    ring->next = ring;
}

static inline bool ring_is_empty(const struct ring *ring) { return ring->next == ring; }

/* Links `link` in before `place`; before the head is the end of the list. */
static inline void ring_insert(struct ring *place, struct ring *link) {
    link->previous = place->previous;
    link->next = place;
    place->previous->next = link;
    place->previous = link;
}

static inline void ring_remove(struct ring *link) {
    link->previous->next = link->next;
    link->next->previous = link->previous;
    ring_init(link);
}

/* Moves every link of the list `from`, which has some, to before `place`. */
static inline void ring_splice(struct ring *place, struct ring *from) {
    from->next->previous = place->previous;
    place->previous->next = from->next;
    from->previous->next = place;
    place->previous = from->previous;
    ring_init(from);
}

#endif
