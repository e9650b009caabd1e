#include "ffi/blocks.h"

#include "scal/binding.h"
#include "scal/keyed.h"
#include "support/support.h"

enum { ALIGNMENT = _Alignof(max_align_t), WORTH_SPARE_ROOM = 1 << 10 };

static bool find(const struct blocks *blocks, void *block, size_t *size) {
    scal_value found;
    if (scal_get(&blocks->sizes, scal_pointer(block), &found) != SCAL_OK ||
        found.type == SCAL_VALUE_NIL) {
        return false;
    }
    *size = (size_t)found.as.integer;
    return true;
}

static scal_status note(struct blocks *blocks, void *block, size_t size) {
    const scal_value entry[] = {scal_pointer(block), scal_integer((int64_t)size)};
    if (scal_check(&blocks->sizes) == SCAL_OK) {
        return scal_put(&blocks->sizes, entry[0], entry[1]);
    }
    scal_release(&blocks->sizes);
    return scal_create(scal_resource_allocator(blocks->resource), SCAL_UNORDERED_MAP,
                       scal_fields(entry, 1), NULL, &blocks->sizes);
}

void *blocks_allocate(struct blocks *blocks, size_t size) {
    void *block = scal_allocate(blocks->resource, size, ALIGNMENT);
    if (block != NULL && note(blocks, block, size) != SCAL_OK) {
        scal_deallocate(blocks->resource, block, size, ALIGNMENT);
        return NULL;
    }
    return block;
}

void blocks_free(struct blocks *blocks, void *block) {
    size_t size = 0;
    size_t count = 0;
    if (!find(blocks, block, &size) ||
        scal_erase(&blocks->sizes, scal_pointer(block), &count) != SCAL_OK) {
        return;
    }
    scal_deallocate(blocks->resource, block, size, ALIGNMENT);
    if (scal_size(&blocks->sizes, &count) == SCAL_OK && count == 0) {
        scal_release(&blocks->sizes);
    }
}

/* A large block that grows by a little is likely to do so again. It gets half as much again, so
 * that all the copies together take linear time; near a limit, less. */
static void *allocate_to_grow(struct blocks *blocks, size_t old_size, size_t size) {
    size_t step = old_size >= WORTH_SPARE_ROOM ? old_size / 2 : 0;
    for (; old_size + step > size && step >= old_size / 32; step /= 4) {
        void *block = blocks_allocate(blocks, old_size + step);
        if (block != NULL) {
            return block;
        }
        if (!scal_error_is_shortage() &&
            old_size + step <= scal_resource_max_size(blocks->resource)) {
            return NULL; /* a tracker was told to refuse */
        }
    }
    return blocks_allocate(blocks, size);
}

void *blocks_resize(struct blocks *blocks, void *block, size_t size) {
    size_t old_size = 0;
    if (!find(blocks, block, &old_size)) {
        (void)scal_fail(SCAL_RELEASED, "realloc got an address that is not a live block");
        return NULL;
    }
    /* Moving is worth a copy only to grow, or to give back most of the block. */
    bool fits = size <= old_size;
    if (fits && size > old_size / 2) {
        return block;
    }
    void *moved = fits ? blocks_allocate(blocks, size) : allocate_to_grow(blocks, old_size, size);
    if (moved == NULL) {
        return fits ? block : NULL;
    }
    memcpy(moved, block, size_min(size, old_size));
    blocks_free(blocks, block);
    return moved;
}

void blocks_free_all(struct blocks *blocks) {
    scal_iterator iterator;
    scal_entry entry;
    if (scal_iterate(&blocks->sizes, &iterator) == SCAL_OK) {
        while (scal_next(&blocks->sizes, &iterator, &entry) == SCAL_OK &&
               entry.key.type != SCAL_VALUE_NIL) {
            scal_deallocate(blocks->resource, entry.key.as.pointer, (size_t)entry.value.as.integer,
                            ALIGNMENT);
        }
    }
    scal_release(&blocks->sizes);
}
