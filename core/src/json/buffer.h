/* Bytes that grow. They start in room that the owner has to hand, and move to a resource only when
 * they outgrow it, so that a small job asks for no memory. */
#ifndef SCAL_JSON_BUFFER_H
#define SCAL_JSON_BUFFER_H

#include "resources/resource.h"
#include "scal/value.h"

struct buffer {
    char *bytes;
    size_t length;
    size_t capacity;
    scal_resource *resource;
    bool is_allocated;
};

static inline struct buffer buffer_in(void *room, size_t size, scal_resource *resource) {
    return (struct buffer){room, 0, size, resource, false};
}

NOINLINE scal_status buffer_grow(struct buffer *buffer, size_t more);
void buffer_free(struct buffer *buffer);

static inline scal_status buffer_reserve(struct buffer *buffer, size_t more) {
    return LIKELY(more <= buffer->capacity - buffer->length) ? SCAL_OK : buffer_grow(buffer, more);
}

/* Where to write next; buffer_commit() then takes the end of what was written. */
static inline char *buffer_end(const struct buffer *buffer) {
    return buffer->bytes + buffer->length;
}

static inline void buffer_commit(struct buffer *buffer, const char *end) {
    buffer->length = (size_t)(end - buffer->bytes);
    ASSERT(buffer->length <= buffer->capacity);
}

static inline scal_status buffer_append(struct buffer *buffer, const void *bytes, size_t length) {
    TRY(buffer_reserve(buffer, length));
    memcpy(buffer_end(buffer), bytes, length);
    buffer->length += length;
    return SCAL_OK;
}

static inline scal_string buffer_text(const struct buffer *buffer) {
    return (scal_string){buffer->bytes, buffer->length};
}

#endif
