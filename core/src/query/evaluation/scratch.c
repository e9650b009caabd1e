#include "query/evaluation/scratch.h"

#include "containers/building/build.h"

enum { FIRST_CHUNK = 4 << 10, LARGEST_ROUNDED_CHUNK = 1 << 20 };

struct scratch_chunk {
    _Alignas(WORD_ALIGNMENT) struct scratch_chunk *older;
    size_t size;
};

/* What lane_keep() must let go of at the end. */
struct kept_value {
    struct kept_value *older;
    scal_value value; /* a held container, unless there is a copy */
    struct slot copy;
};

static void start_chunk(struct scratch *scratch, struct scratch_chunk *chunk) {
    scratch->chunks = chunk;
    scratch->cursor = (char *)(chunk + 1);
    scratch->room = chunk->size - sizeof *chunk;
    POISON(scratch->cursor, scratch->room);
}

NOINLINE scal_status scratch_reserve(struct scratch *scratch, size_t size) {
    if (size <= scratch->room && scratch->chunks != NULL) {
        return SCAL_OK;
    }
    /* Few sizes, because a home in a buffer reuses only blocks of the same size. */
    size_t needed = round_up(size_min(size, MAX_REQUEST), WORD_ALIGNMENT) + sizeof *scratch->chunks;
    size_t chunk_size =
        scratch->chunks != NULL ? size_min(2 * scratch->chunks->size, MAX_REQUEST) : FIRST_CHUNK;
    while (chunk_size < needed) {
        chunk_size = chunk_size < LARGEST_ROUNDED_CHUNK ? 2 * chunk_size : needed;
    }
    if (chunk_size > scratch->budget) {
        return FAIL(SCAL_NO_MEMORY, "these values take too much room to compute side by side");
    }
    struct scratch_chunk *chunk = metadata_allocate(scratch->home, chunk_size);
    if (chunk == NULL) {
        return SCAL_NO_MEMORY;
    }
    *chunk = (struct scratch_chunk){scratch->chunks, chunk_size};
    start_chunk(scratch, chunk);
    return SCAL_OK;
}

void *scratch_take(struct scratch *scratch, size_t count, size_t width) {
    size_t size = size_product(count, width);
    if (UNLIKELY(size >= scratch->room) && scratch_reserve(scratch, size) != SCAL_OK) {
        return NULL;
    }
    void *block = scratch->cursor;
    UNPOISON(block, size);
    scratch->cursor += round_up(size, WORD_ALIGNMENT);
    scratch->room -= round_up(size, WORD_ALIGNMENT);
    return block;
}

void *scratch_grow(struct scratch *scratch, const void *old, size_t used, size_t count,
                   size_t width) {
    void *block = scratch_take(scratch, count, width);
    return block != NULL && used != 0 ? memcpy(block, old, used * width) : block;
}

scal_status scratch_copy_string(struct scratch *scratch, scal_string string, scal_string *copy) {
    const char *bytes = scratch_grow(scratch, string.bytes, string.length, string.length, 1);
    *copy = (scal_string){bytes, string.length};
    return bytes != NULL ? SCAL_OK : SCAL_NO_MEMORY;
}

scal_status lane_borrow(struct scratch *scratch, const scal_value *value, struct lane *lane) {
    struct slot immediate;
    struct node *node =
        value->type == SCAL_VALUE_CONTAINER ? handle_node(&value->as.container) : NULL;
    if (node != NULL || value->type == SCAL_VALUE_NIL) {
        *lane = node != NULL ? lane_make(TAG_NODE, (uintptr_t)node) : lane_nil();
    } else if (slot_of_immediate(value, &immediate)) {
        *lane = lane_of_slot(&immediate);
    } else {
        scal_value *box = scratch_take(scratch, 1, sizeof *box);
        if (box == NULL) {
            return SCAL_NO_MEMORY;
        }
        *box = *value;
        *lane = lane_make(TAG_BOXED, (uintptr_t)box);
    }
    return SCAL_OK;
}

/* Looking is not taking: what was given is copied too, and stays where it is. */
static NOINLINE scal_status copy_value(scal_resource *home, const scal_value *value,
                                       struct slot *copy) {
    struct builder builder;
    builder_begin(&builder, NULL, home);
    builder.copies_given = true;
    scal_status status = build_slot(&builder, &home->own, value, copy);
    builder_cancel_moves(&builder);
    return status;
}

scal_status lane_keep(struct scratch *scratch, const scal_value *value, struct lane *lane) {
    if (value->type == SCAL_VALUE_STRING && value->as.string.length > SHORT_STRING_MAX) {
        scal_value copy = scal_value_of(SCAL_VALUE_STRING);
        TRY(scratch_copy_string(scratch, value->as.string, &copy.as.string));
        return lane_borrow(scratch, &copy, lane);
    }
    if (value->type < SCAL_VALUE_OBJECT) {
        return lane_borrow(scratch, value, lane);
    }
    struct kept_value *kept = scratch_take(scratch, 1, sizeof *kept);
    if (kept == NULL) {
        return SCAL_NO_MEMORY;
    }
    *kept = (struct kept_value){scratch->kept, scal_value_of(SCAL_VALUE_CONTAINER), slot_nil()};
    if (value->type == SCAL_VALUE_CONTAINER) {
        TRY(scal_check(&value->as.container));
        TRY(scal_hold(&value->as.container, &kept->value.as.container));
        *lane = lane_make(TAG_BOXED, (uintptr_t)&kept->value);
    } else {
        TRY(copy_value(scratch->home, value, &kept->copy));
        *lane = lane_of_slot(&kept->copy);
    }
    scratch->kept = kept;
    return SCAL_OK;
}

static void free_chunks(scal_resource *home, struct scratch_chunk *chunk) {
    while (chunk != NULL) {
        struct scratch_chunk *older = chunk->older;
        UNPOISON(chunk, chunk->size);
        metadata_free(home, chunk, chunk->size);
        chunk = older;
    }
}

void scratch_rewind(struct scratch *scratch) {
    for (; scratch->kept != NULL; scratch->kept = scratch->kept->older) {
        if (slot_is_nil(&scratch->kept->copy)) {
            scal_release(&scratch->kept->value.as.container);
        } else {
            slot_drop(scratch->kept->copy, &scratch->home->own);
        }
    }
    if (scratch->chunks != NULL) {
        free_chunks(scratch->home, scratch->chunks->older);
        scratch->chunks->older = NULL;
        start_chunk(scratch, scratch->chunks);
    }
}

void scratch_end(struct scratch *scratch) {
    scratch_rewind(scratch);
    free_chunks(scratch->home, scratch->chunks);
}
