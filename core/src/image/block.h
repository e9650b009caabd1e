/* A container in an image is a block: a head, its own data, then the blocks of its children.
 *
 * A handle points at the link to a block, and is made only once the block has been admitted: its
 * own data fits in it, it lies within its parent, and it is less high. Children must also come in
 * the order of their links without overlapping, which a walk checks link by link. So no file can
 * make a walk longer than its size allows, and no read has to look at more than its neighbours. */
#ifndef SCAL_IMAGE_BLOCK_H
#define SCAL_IMAGE_BLOCK_H

#include "containers/view.h"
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

static ALWAYS_INLINE struct block block_behind(struct image *image, const struct slot *link) {
    struct block block = {.image = image, .extent = link_extent(link)};
    block.head = head_unpack(*(const uint64_t *)block_at(&block, 0));
    return block;
}

static ALWAYS_INLINE struct block block_of(const struct view *view) {
    return block_behind((struct image *)view->handle->private_resource, view->handle->private_node);
}

/* Fails with SCAL_CORRUPT, naming the image and the byte at `address`. */
COLD scal_status image_refuse(const struct image *image, const void *address, const char *cause);

/* Admits the root, and makes a borrowed handle to it that lasts as long as `epoch`. */
scal_status image_root(struct image *image, unsigned epoch, scal_container *root);

/* Compares the body with its checksum, in O(n). */
scal_status image_check_body(const struct image *image);

/* Reads a key of `block` for a search: a link need only lie within the block. */
scal_status block_peek(const struct block *block, const struct slot *slot, scal_value *key);

/* Reads one of the keys that a record shares. */
scal_status block_record_key(const struct block *block, size_t position, scal_value *key);

/* The functions of the image_reader. */
scal_status block_read(const struct view *view, size_t position, scal_value *key,
                       scal_value *value);
scal_status block_search(const struct view *view, const scal_value *key, enum search search,
                         struct span *span);

#endif
