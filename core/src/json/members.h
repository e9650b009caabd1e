/* Putting the members of an object in order. A table can only be read in its own order, so members
 * are written as they come, and their text is rearranged when the object ends.
 *
 *     text      {"b":1,"a":2      the objects that are open are nested, so one stack serves all
 *     members    ^b    ^a
 */
#ifndef SCAL_JSON_MEMBERS_H
#define SCAL_JSON_MEMBERS_H

#include "json/buffer.h"

enum { MEMBERS_ROOM = 32, MEMBER_KEYS_ROOM = 512 };

/* Offsets, since the buffers move. */
struct member {
    size_t text_start;
    size_t text_length; /* set when the object ends */
    size_t key_start;
    size_t key_length;
};

struct members {
    struct buffer list;
    struct buffer keys;
    struct member list_room[MEMBERS_ROOM];
    char keys_room[MEMBER_KEYS_ROOM];
};

static inline void members_start(struct members *members, scal_resource *scratch) {
    members->list = buffer_in(members->list_room, sizeof members->list_room, scratch);
    members->keys = buffer_in(members->keys_room, sizeof members->keys_room, scratch);
}

static inline void members_end(struct members *members) {
    buffer_free(&members->keys);
    buffer_free(&members->list);
}

/* Notes that a member starts at the end of `text`. One byte, `separator`, lies between two. */
NOINLINE scal_status members_add(struct members *members, const struct buffer *text,
                                 scal_string key);

/* Sorts the text of the last `count` members by the bytes of their keys, and forgets them. */
NOINLINE scal_status members_sort(struct members *members, size_t count, struct buffer *text,
                                  char separator);

#endif
