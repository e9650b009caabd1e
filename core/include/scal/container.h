/* What every kind of container can do: be made, held, copied, moved, compared and walked. */
#ifndef SCAL_CONTAINER_H
#define SCAL_CONTAINER_H

#include "scal/value.h"

SCAL_BEGIN_DECLARATIONS

typedef enum scal_kind {
    SCAL_VECTOR = 1,
    SCAL_DEQUE,
    SCAL_LIST,
    SCAL_BITVECTOR,
    SCAL_STRING,
    SCAL_PAIR,
    SCAL_TUPLE,
    SCAL_MAP,
    SCAL_MULTIMAP,
    SCAL_SET,
    SCAL_MULTISET,
    SCAL_UNORDERED_MAP,
    SCAL_UNORDERED_MULTIMAP,
    SCAL_UNORDERED_SET,
    SCAL_UNORDERED_MULTISET,
    SCAL_STACK,
    SCAL_QUEUE,
    SCAL_PRIORITY_QUEUE
} scal_kind;

/* How a vector packs its numbers. */
typedef enum scal_packing {
    SCAL_UNPACKED,
    SCAL_I8,
    SCAL_I16,
    SCAL_I32,
    SCAL_I64,
    SCAL_U8,
    SCAL_U16,
    SCAL_U32,
    SCAL_F32,
    SCAL_F64
} scal_packing;

/* While a callback runs, its container can be read, but not changed, closed or reset. Any status
 * but SCAL_OK fails the operation with that status. */
typedef scal_status (*scal_predicate)(void *state, const scal_value *left, const scal_value *right,
                                      bool *result);
typedef scal_status (*scal_hash_function)(void *state, const scal_value *key, uint64_t *hash);

/* Zero is the default of every field; NULL stands for all defaults. A field that does not apply to
 * the kind is a bad argument. */
typedef struct scal_options {
    scal_packing packing; /* vector */
    scal_kind over;       /* adaptors: the underlying kind */
    bool descending;      /* sorted kinds and priority_queue: reverse the order */
    scal_predicate less;  /* sorted kinds and priority_queue */
    scal_hash_function hash;
    scal_predicate equal; /* needs `hash` */
    /* What the callbacks get: nil, a pointer, or an object. An object lives in the container's
     * inner allocator and is copied with the container. */
    scal_value state;
    void *reserved[3]; /* must be zero */
} scal_options;

/* A key and its value; both nil when there is no entry. A set's value is true, and a sequence's
 * keys count from 1. */
typedef struct scal_entry {
    scal_value key;
    scal_value value;
} scal_entry;

/* A place in a walk. It owns nothing, and its fields are private. */
typedef struct scal_iterator {
    size_t private_next;
    size_t private_end;
    uint64_t private_version;
} scal_iterator;

/* One field that scal_next_row() reads. Set the key and zero the rest before the walk. */
typedef struct scal_field {
    scal_value key;
    scal_value value;
    size_t private_position;
    uint32_t private_name[3];
} scal_field;

/* For an index: nowhere. For the end of a range: the container's end. */
#define SCAL_NO_INDEX SIZE_MAX

/* The name of a kind, such as "unordered_map"; NULL for a number that is no kind. */
SCAL_API const char *scal_kind_name(scal_kind kind);

/* The name of a packing, such as "f64"; NULL for SCAL_UNPACKED and for a number that is none. */
SCAL_API const char *scal_packing_name(scal_packing packing);

/* Creates a container. `init` is nil, a table or a container: values for sequences and sets,
 * entries for maps, entries or pairs for multimaps. A string can also start from a string. */
SCAL_API scal_status scal_create(scal_allocator *allocator, scal_kind kind, scal_value init,
                                 const scal_options *options, scal_container *created);

/* Creates what storing `init`, a table or a container, would. */
SCAL_API scal_status scal_from(scal_allocator *allocator, scal_value init, scal_container *created);

/* Makes a held handle from any handle. A held element stays valid when its parent drops it. */
SCAL_API scal_status scal_hold(const scal_container *container, scal_container *held);

/* Gives up a held handle and ends it. A container with no handle and no parent is freed. Harmless
 * on a handle that was released or closed. */
SCAL_API void scal_release(scal_container *held);

/* Frees the container for all its handles, and releases this held one. Elements that are held stay.
 * Harmless on a container that has ended; a bad argument for one that is an element. */
SCAL_API scal_status scal_close(scal_container *held);

/* SCAL_OK while the container lives, else SCAL_RELEASED. */
SCAL_API scal_status scal_check(const scal_container *container);

/* Reads the kind. */
SCAL_API scal_status scal_kind_of(const scal_container *container, scal_kind *kind);

/* Reads the number of elements or entries. */
SCAL_API scal_status scal_size(const scal_container *container, size_t *size);

/* Reads the options that would create an empty container like this one. The state is borrowed. */
SCAL_API scal_status scal_options_of(const scal_container *container, scal_options *options);

/* Reads the allocator, borrowed. A container in an image has none: that is SCAL_READ_ONLY. */
SCAL_API scal_status scal_allocator_of(const scal_container *container, scal_allocator **borrowed);

/* Reads the outer resource, borrowed. */
SCAL_API scal_status scal_resource_of(const scal_container *container, scal_resource **borrowed);

/* Removes everything. The storage goes too, unless it was reserved or lies in an arena. */
SCAL_API scal_status scal_clear(const scal_container *container);

/* Compares by value. Kinds must match; order counts, except in hashed kinds and priority queues. */
SCAL_API scal_status scal_equal(const scal_container *left, const scal_container *right,
                                bool *equal);

/* Creates a deep copy in `target`, or where the policy says when that is NULL. */
SCAL_API scal_status scal_copy(const scal_container *container, scal_allocator *target,
                               scal_container *created);

/* As scal_copy(), leaving `container` empty. O(1) when the allocators are equal. */
SCAL_API scal_status scal_move(const scal_container *container, scal_allocator *target,
                               scal_container *created);

/* Replaces the contents by those of `source`: a table, or a container of the same kind, which
 * brings its callbacks along and is moved if it was given. A vector keeps its packing. */
SCAL_API scal_status scal_assign(const scal_container *container, scal_value source);

/* Exchanges the contents of two containers of one kind. O(1) when the allocators are equal or
 * propagate; otherwise linear, and each keeps its own. */
SCAL_API scal_status scal_swap(const scal_container *left, const scal_container *right);

/* Starts a walk over all of a container. */
SCAL_API scal_status scal_iterate(const scal_container *container, scal_iterator *iterator);

/* Reads the next entry; its key is nil at the end. Between two steps, values may be assigned and
 * the current key erased. After any other change the walk goes on correctly or is SCAL_MODIFIED. */
SCAL_API scal_status scal_next(const scal_container *container, scal_iterator *iterator,
                               scal_entry *entry);

/* Steps as scal_next() does, but reads `count` fields of the element (of a set, the key) in place
 * of the element itself. A field that it lacks is nil. `key` is nil at the end. */
SCAL_API scal_status scal_next_row(const scal_container *container, scal_iterator *iterator,
                                   scal_field *fields, size_t count, scal_value *key);

/* Writes a short, readable picture of a container; of a string, its bytes. */
SCAL_API scal_status scal_describe(const scal_container *container, const scal_writer *writer);

SCAL_END_DECLARATIONS

#endif
