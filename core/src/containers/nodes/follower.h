/* An evacuator's lists (see scal/binding.h): its followers, and the elements that wait to be moved.
 * building/evacuate.c does the moving.
 *
 * A script makes a follower each time that it reads an element of a pool, and most are freed
 * without anything having been dropped. So a new one only joins a list. They are filed by the
 * address of their node when that is first needed. */
#ifndef SCAL_FOLLOWER_H
#define SCAL_FOLLOWER_H

#include "containers/nodes/handle.h"

struct scal_evacuator {
    scal_resource *home;
    size_t follower_count;
    struct ring unfiled;
    struct ring *buckets; /* `first_bucket`, or in the metadata */
    size_t bucket_count;  /* a power of two */
    struct ring first_bucket;

    scal_container *dropped; /* held; `first_dropped`, or in the metadata */
    size_t dropped_count;
    size_t dropped_capacity;
    scal_container first_dropped[8];
};

/* Notes that a parent has dropped `node`, which is still held. Without memory, it does not. */
void evacuator_note_drop(scal_evacuator *evacuator, struct node *node);

/* Takes the next noted element, as a held handle; or returns false. */
bool evacuator_take_dropped(scal_evacuator *evacuator, scal_container *held);

/* Those that count walks are left out unless `with_walks`. */
size_t followers_count(scal_evacuator *evacuator, struct node *node, bool with_walks);

/* Makes the followers of `from` hold `to` instead. Something else must keep `from` alive. */
void followers_redirect(scal_evacuator *evacuator, struct node *from, struct node *to);

#endif
