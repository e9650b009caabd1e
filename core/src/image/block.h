/* A container in an image is a block: a head, its own data, then the blocks of its children.
 *
 * A handle points at the link to a block, and is made only once the block has been admitted: its
 * own data fits in it, it lies within its parent, and it is less high. Children must also come in
 * the order of their links without overlapping, which a walk checks link by link. So no file can
 * make a walk longer than its size allows, and no read has to look at more than its neighbours. */
#ifndef SCAL_IMAGE_BLOCK_H
#define SCAL_IMAGE_BLOCK_H

#include "containers/reading/view.h"
#include "image/format.h"

struct image {
    scal_resource resource;
    const char *bytes;
    size_t size;
    scal_image_release release;
    void *context;
};

/* The root's handles carry an earlier epoch than the others, so that it can end before them. */
enum { EPOCH_OF_ROOT, EPOCH_OF_ELEMENTS, EPOCH_CLOSED };

struct block {
    struct image *image;
    struct extent extent;
    struct head head;
};

static inline struct image *image_of(const scal_container *handle) {
    return (struct image *)handle->private_resource;
}

static inline const struct image_header *image_header(const struct image *image) {
    return (const struct image_header *)image->bytes;
}

static inline const void *block_at(const struct block *block, uint64_t offset) {
    return block->image->bytes + block->extent.start + offset;
}

/* Its slots, or its packed numbers. */
static inline const void *block_data(const struct block *block) {
    return block_at(block, sizeof(uint64_t));
}

static inline const struct slot *block_record_keys(const struct block *block) {
    return (const struct slot *)(block->image->bytes + block->head.shape);
}

static ALWAYS_INLINE struct block block_behind(struct image *image, const struct slot *link) {
    struct block block = {.image = image, .extent = link_extent(link)};
    block.head = head_unpack(*(const uint64_t *)block_at(&block, 0));
    return block;
}

static ALWAYS_INLINE struct block block_of(const scal_container *handle) {
    return block_behind(image_of(handle), handle->private_node);
}

/* Fails with SCAL_CORRUPT, naming the image and the byte at `address`. */
COLD scal_status image_refuse(const struct image *image, const void *address, const char *cause);

/* Admits the root, and makes a borrowed handle to it that lasts as long as `epoch`. */
scal_status image_root(struct image *image, unsigned epoch, scal_container *root);

/* Compares the body with its checksum, in O(n). */
scal_status image_check_body(const struct image *image);

/* Reads a key for a search, which is no walk: a link need only lie within the block. */
scal_status block_peek(const scal_container *handle, const struct slot *slot, scal_value *key);

/* Reads one of the keys that a record shares. */
scal_status block_record_key(const scal_container *handle, size_t position, scal_value *key);

/* Follows the link in slot `index`. */
scal_status block_follow(const scal_container *handle, size_t index, scal_value *value);

/* Checks that the fences around the group of slot `index` are in order. */
scal_status block_check_fences(const scal_container *handle, size_t index);

static ALWAYS_INLINE scal_status read_string(const struct image *image, const struct slot *slot,
                                             scal_string string, scal_value *value) {
    value->type = SCAL_VALUE_STRING;
    value->as.string = string;
    return LIKELY(string.bytes[string.length] == '\0')
               ? SCAL_OK
               : image_refuse(image, slot, "a string has no end");
}

/* Reads a slot that is not a link. */
static ALWAYS_INLINE scal_status read_scalar(const struct image *image, const struct slot *slot,
                                             scal_value *value) {
    unsigned tag = slot_tag(slot);
    value->transfer = SCAL_COPY;
    if (tag == STORED_INTEGER || tag == STORED_FLOAT) {
        value->type = tag == STORED_INTEGER ? SCAL_VALUE_INTEGER : SCAL_VALUE_FLOAT;
        value->as.integer = slot_integer(slot);
    } else if (tag <= SHORT_STRING_MAX) {
        return read_string(image, slot, (scal_string){(const char *)slot, SHORT_STRING_MAX - tag},
                           value);
    } else if (tag == STORED_FALSE || tag == STORED_TRUE) {
        *value = scal_boolean(tag == STORED_TRUE);
    } else if (tag == STORED_NULL) {
        *value = scal_pointer(NULL);
    } else {
        return image_refuse(image, slot, "a value is of no known type");
    }
    return SCAL_OK;
}

/* Reads slot `index` of `block`, which is that of `handle`. */
static ALWAYS_INLINE scal_status block_slot(const scal_container *handle, const struct block *block,
                                            size_t index, scal_value *value) {
    const struct slot *slot = (const struct slot *)block_data(block) + index;
    return slot_is_link(slot) ? block_follow(handle, index, value)
                              : read_scalar(block->image, slot, value);
}

/* As block_slot(), for a step of a walk. A group without links could hide a fence that turns back,
 * so entering one checks its fences. */
static ALWAYS_INLINE scal_status block_step(const scal_container *handle, const struct block *block,
                                            size_t index, scal_value *value) {
    if (UNLIKELY(index % GROUP_SLOTS == 0 && index != 0)) {
        TRY(block_check_fences(handle, index));
    }
    return block_slot(handle, block, index, value);
}

scal_status read_packed(enum form form, const void *data, size_t position, scal_value *value);

/* Reads an element of a sequence or an adaptor. */
static ALWAYS_INLINE scal_status block_element(const scal_container *handle,
                                               const struct block *block, size_t position,
                                               scal_value *value) {
    return layout_is_packed(block->head.layout)
               ? read_packed(layouts[block->head.layout], block_data(block), position, value)
               : block_step(handle, block, position, value);
}

#endif
