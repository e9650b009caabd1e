/* Values: what goes into containers and what comes out.
 *
 * A scal_value owns nothing. Storing one stores a copy. One that was read points into its
 * container, and is good until that container next changes.
 */
#ifndef SCAL_VALUE_H
#define SCAL_VALUE_H

#include "scal/allocator.h"

#include <string.h>

SCAL_BEGIN_DECLARATIONS

/* A handle to a container. Its fields are private, and all zero is a handle that has ended.
 *
 * A handle that a function creates is held: pass it to scal_release() or scal_close() once. One
 * that was read from a parent is borrowed: it is good while the element is in that parent, and
 * scal_hold() keeps it longer. After a reset or a close of its resource, a held handle answers
 * SCAL_RELEASED. */
typedef struct scal_container {
    void *private_node;
    scal_resource *private_resource;
    uint64_t private_stamp;
} scal_container;

/* A host's element type; it must outlive its objects. Without `copy`, `move` and `destroy` objects
 * are copied as bytes. Hooks get the container's inner allocator, borrowed, if `uses_allocator`,
 * else NULL. They must not change or end a container or a resource that the running operation uses.
 * Objects never change address. */
typedef struct scal_type {
    const char *name;
    size_t size;
    size_t alignment; /* a power of two; 0 means 8 */
    bool uses_allocator;
    /* Makes an object from the argument of scal_construct(). Without it, objects start as zeros. */
    scal_status (*construct)(void *object, const void *argument, scal_allocator *allocator);
    scal_status (*copy)(void *object, const void *source, scal_allocator *allocator);
    /* Leaves `source` fit to be destroyed. Where a callback will see the object before the
     * operation ends, scal prefers `copy`. */
    scal_status (*move)(void *object, void *source, scal_allocator *allocator);
    /* Runs exactly once for each object, at a reset too. */
    void (*destroy)(void *object);
    /* Without these two, objects compare and hash as bytes. */
    bool (*equal)(const void *left, const void *right);
    uint64_t (*hash)(const void *object);
    /* Undoes a move when the operation fails later, leaving `object` fit to be destroyed. Without
     * it scal destroys `source` and moves back, which must not fail; or, for a type that uses an
     * allocator, never moves, since `source` would end up with the other side's memory. */
    void (*restore)(void *source, void *object);
    void *reserved[3]; /* must be zero */
} scal_type;

typedef enum scal_value_type {
    SCAL_VALUE_NIL, /* absent; cannot be stored */
    SCAL_VALUE_BOOLEAN,
    SCAL_VALUE_INTEGER,
    SCAL_VALUE_FLOAT,
    SCAL_VALUE_STRING, /* any bytes; one that was read has a zero byte after its end */
    SCAL_VALUE_POINTER,
    SCAL_VALUE_OBJECT,
    SCAL_VALUE_CONTAINER,
    SCAL_VALUE_TABLE /* the makings of a container: see scal_list() and scal_fields() */
} scal_value_type;

typedef enum scal_transfer { SCAL_COPY, SCAL_GIVE, SCAL_CONSTRUCT } scal_transfer;

typedef struct scal_table_reader scal_table_reader;

typedef struct scal_string {
    const char *bytes;
    size_t length;
} scal_string;

typedef struct scal_instance {
    const scal_type *type;
    void *address;
} scal_instance;

typedef struct scal_table {
    const scal_table_reader *reader;
    const void *data;
    size_t extent;
} scal_table;

typedef union scal_payload {
    bool boolean;
    int64_t integer;
    double number;
    scal_string string;
    void *pointer;
    scal_instance object;
    scal_container container;
    scal_table table;
} scal_payload;

typedef struct scal_value {
    scal_value_type type;
    scal_transfer transfer;
    scal_payload as;
} scal_value;

/* A value of `type` whose payload is yet to be set. */
static inline scal_value scal_value_of(scal_value_type type) {
    scal_value value;
    value.type = type;
    value.transfer = SCAL_COPY;
    value.as.integer = 0;
    return value;
}

#ifndef SWIG
/* Private: a value whose payload is `size` bytes, 16 at most. A call copies a value 16 bytes at a
 * time, and on x86 a read that spans narrower writes waits for every cache miss before it. Writing
 * the same halves lets the misses of one lookup overlap those of the next. */
static inline scal_value scal_private_value(scal_value_type type, const void *payload,
                                            size_t size) {
    scal_value value = scal_value_of(type);
#if defined(__GNUC__) && defined(__x86_64__) && defined(__LP64__) && !defined(SCAL_PORTABLE)
    typedef uint64_t half __attribute__((vector_size(16)));
    uint64_t words[2] = {0, 0};
    memcpy(words, payload, size);
    const half first = {(uint64_t)type, words[0]};
    const half second = {words[1], 0};
    memcpy(&value, &first, sizeof first);
    memcpy((char *)&value + sizeof first, &second, sizeof second);
#else
    memcpy(&value.as, payload, size);
#endif
    return value;
}
#endif

/* No value. */
static inline scal_value scal_nil(void) { return scal_value_of(SCAL_VALUE_NIL); }

/* A boolean. */
static inline scal_value scal_boolean(bool boolean) {
    scal_value value = scal_value_of(SCAL_VALUE_BOOLEAN);
    value.as.boolean = boolean;
    return value;
}

/* An integer. */
static inline scal_value scal_integer(int64_t integer) {
    return scal_private_value(SCAL_VALUE_INTEGER, &integer, sizeof integer);
}

/* A float. */
static inline scal_value scal_float(double number) {
    return scal_private_value(SCAL_VALUE_FLOAT, &number, sizeof number);
}

/* A string of any bytes. */
static inline scal_value scal_bytes(const char *bytes, size_t length) {
    const scal_string string = {bytes, length};
    return scal_private_value(SCAL_VALUE_STRING, &string, sizeof string);
}

/* A string that ends at its first zero byte. */
static inline scal_value scal_text(const char *text) { return scal_bytes(text, strlen(text)); }

/* An address that scal never follows. */
static inline scal_value scal_pointer(void *pointer) {
    scal_value value = scal_value_of(SCAL_VALUE_POINTER);
    value.as.pointer = pointer;
    return value;
}

/* A container, to be copied. */
static inline scal_value scal_nested(const scal_container *container) {
    scal_value value = scal_value_of(SCAL_VALUE_CONTAINER);
    value.as.container = *container;
    return value;
}

/* An object of a host's type, to be copied. It may be const unless it is passed to scal_give(). */
static inline scal_value scal_object(const scal_type *type, const void *address) {
    scal_value value = scal_value_of(SCAL_VALUE_OBJECT);
    value.as.object.type = type;
    value.as.object.address = (void *)(uintptr_t)address;
    return value;
}

/* An object to be made in place, by the type's `construct` from `argument`. */
static inline scal_value scal_construct(const scal_type *type, const void *argument) {
    scal_value value = scal_object(type, argument);
    value.transfer = SCAL_CONSTRUCT;
    return value;
}

/* Marks a container or an object to be moved where it is stored, not copied. */
static inline scal_value scal_give(scal_value value) {
    value.transfer = SCAL_GIVE;
    return value;
}

/* `count` values, stored as a vector. With none, the result reads as an empty unordered_map and
 * becomes a vector if a sequence function comes before any write. */
SCAL_API scal_value scal_list(const scal_value *values, size_t count);

/* `count` entries, each a key followed by its value, stored as an unordered_map. */
SCAL_API scal_value scal_fields(const scal_value *keys_and_values, size_t count);

SCAL_END_DECLARATIONS

#endif
