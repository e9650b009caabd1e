/* Every check that comes before a link is followed. */
#ifndef SCAL_IMAGE_FOLLOW_H
#define SCAL_IMAGE_FOLLOW_H

#include "image/block.h"

/* What is wrong with the block behind `link`, whatever its layout; or NULL. */
const char *layout_fault(struct image *image, const struct slot *link);

/* What is wrong with a record, or NULL. */
static ALWAYS_INLINE const char *record_fault(const struct block *block) {
    const struct head *head = &block->head;
    if (head->count > RECORD_FIELDS) {
        return "a record has too many fields";
    }
    bool has_keys = head->shape % SCAL_IMAGE_ALIGNMENT == 0 &&
                    head->shape + head->count * sizeof(struct slot) <= block->image->size;
    return has_keys ? NULL : "the keys of a record lie outside the image";
}

/* Most blocks are small records and vectors, whose size is quick to check. */
static ALWAYS_INLINE const char *block_fault(const struct block *block, const struct slot *link) {
    const struct head *head = &block->head;
    if (head->count <= GROUP_SLOTS &&
        fences_offset(head->count) <= block->extent.end - block->extent.start) {
        if (head->layout == LAYOUT_RECORD) {
            return record_fault(block);
        }
        if (head->layout == LAYOUT_VECTOR && !head->descending) {
            return NULL;
        }
    }
    return layout_fault(block->image, link);
}

/* `link` is known to lie within the image. */
static ALWAYS_INLINE scal_status admit(struct image *image, const struct slot *link,
                                       unsigned parent_height, uint64_t epoch,
                                       scal_container *handle) {
    struct extent extent = link_extent(link);
    if (UNLIKELY(extent.start % SCAL_IMAGE_ALIGNMENT != 0 ||
                 extent.end - extent.start < sizeof(uint64_t))) {
        return image_refuse(image, link, "a link does not lead to the start of a container");
    }
    struct block block = block_behind(image, link);
    const char *fault = block.head.height == 0 || block.head.height >= parent_height
                            ? "a container nests deeper than its parent allows"
                            : block_fault(&block, link);
    if (UNLIKELY(fault != NULL)) {
        return image_refuse(image, block_at(&block, 0), fault);
    }
    *handle = (scal_container){(void *)(uintptr_t)link, &image->resource,
                               epoch << STAMP_KIND_BITS | head_form(&block.head)->kind};
    return SCAL_OK;
}

static inline bool lies_within(struct extent inner, struct extent outer) {
    return inner.start >= outer.start && inner.end <= outer.end;
}

static ALWAYS_INLINE scal_status follow(struct image *image, const struct slot *link,
                                        struct extent room, unsigned height, scal_value *value) {
    struct extent extent = link_extent(link);
    if (UNLIKELY(!lies_within(extent, room))) {
        return image_refuse(image, link, "a link leads outside its room: a cycle or an overlap");
    }
    value->transfer = SCAL_COPY;
    if (slot_tag(link) == STORED_CONTAINER) {
        value->type = SCAL_VALUE_CONTAINER;
        return admit(image, link, height, EPOCH_OF_ELEMENTS, &value->as.container);
    }
    if (UNLIKELY(slot_tag(link) != STORED_STRING || extent.start == extent.end)) {
        return image_refuse(image, link, "a link leads to neither a string nor a container");
    }
    scal_string string = {image->bytes + extent.start, (size_t)(extent.end - extent.start) - 1};
    return read_string(image, link, string, value);
}

/* What the fences leave to the links in the group of slot `index`. */
static ALWAYS_INLINE struct extent group_room(const struct block *block, size_t index) {
    uint64_t slots = slot_count(&block->head);
    const uint64_t *fences = block_at(block, fences_offset(slots));
    struct extent room = {block->extent.start + fences_offset(slots), block->extent.end};
    size_t group = index / GROUP_SLOTS;
    if (group != 0 && fences[group - 1] > room.start) {
        room.start = fences[group - 1];
    }
    if ((index | (GROUP_SLOTS - 1)) + 1 < slots && fences[group] < room.end) {
        room.end = fences[group];
    }
    return room;
}

/* Follows the link in slot `index`. */
static ALWAYS_INLINE scal_status follow_slot(const struct block *block, size_t index,
                                             scal_value *value) {
    const struct slot *link = (const struct slot *)block_data(block) + index;
    struct extent room = group_room(block, index);
    /* It must also start after the link before it has ended. */
    for (const struct slot *earlier = link; earlier != link - index % GROUP_SLOTS;) {
        if (slot_is_link(--earlier)) {
            uint64_t end = link_extent(earlier).end;
            room.start = end > room.start ? end : room.start;
            break;
        }
    }
    return follow(block->image, link, room, block->head.height, value);
}

#endif
