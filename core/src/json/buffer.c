#include "json/buffer.h"

scal_status buffer_grow(struct buffer *buffer, size_t more) {
    size_t needed = buffer->length + size_min(more, MAX_REQUEST);
    size_t capacity = size_max(needed, buffer->capacity + buffer->capacity / 2);
    char *bytes = buffer->is_allocated ? resource_reallocate(buffer->resource, buffer->bytes,
                                                             buffer->capacity, capacity)
                                       : resource_allocate(buffer->resource, capacity);
    if (bytes == NULL) {
        return SCAL_NO_MEMORY;
    }
    if (!buffer->is_allocated) {
        memcpy(bytes, buffer->bytes, buffer->length);
    }
    buffer->bytes = bytes;
    buffer->capacity = capacity;
    buffer->is_allocated = true;
    return SCAL_OK;
}

void buffer_free(struct buffer *buffer) {
    if (buffer->is_allocated) {
        resource_free_scratch(buffer->resource, buffer->bytes, buffer->capacity);
    }
}
