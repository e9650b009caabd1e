#include "runtime/text.h"

enum { SMALLEST_CAPACITY = 256, LARGEST_KEPT = 4096 };

static scal_status write_text(void *context, const char *bytes, size_t length) {
    struct runtime *runtime = context;
    struct text *text = &runtime->text;
    if (length > text->capacity - text->length) {
        size_t needed = text->length + size_min(length, MAX_REQUEST);
        size_t capacity = size_max(size_max(needed, text->capacity * 2), SMALLEST_CAPACITY);
        char *grown = scal_reallocate(runtime->metadata, text->bytes, text->capacity, capacity,
                                      sizeof(void *));
        if (grown == NULL) {
            text_free(runtime);
            return SCAL_NO_MEMORY;
        }
        text->bytes = grown;
        text->capacity = capacity;
    }
    if (length != 0) {
        memcpy(text->bytes + text->length, bytes, length);
    }
    text->length += length;
    return SCAL_OK;
}

scal_writer text_begin(struct runtime *runtime) {
    runtime->text.length = 0;
    return (scal_writer){write_text, runtime};
}

void text_push(lua_State *L, struct runtime *runtime) {
    lua_pushlstring(L, runtime->text.bytes, runtime->text.length);
    if (runtime->text.capacity > LARGEST_KEPT) {
        text_free(runtime);
    }
}

void text_free(struct runtime *runtime) {
    struct text *text = &runtime->text;
    if (text->bytes != NULL) {
        scal_deallocate(runtime->metadata, text->bytes, text->capacity, sizeof(void *));
    }
    *text = (struct text){0};
}
