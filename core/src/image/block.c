/* Every check that comes before a link is followed. */
#include "image/block.h"

scal_status image_refuse(const struct image *image, const void *address, const char *cause) {
    char label[RESOURCE_LABEL_SIZE];
    return FAIL(SCAL_CORRUPT, "%s is damaged at byte %td: %s",
                resource_label(&image->resource, label), (const char *)address - image->bytes,
                cause);
}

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

/* What is wrong with a block of any layout, or NULL. */
static NOINLINE const char *layout_fault(struct image *image, const struct slot *link) {
    struct block block = block_behind(image, link);
    const struct head *head = &block.head;
    if (head->layout >= LAYOUT_COUNT) {
        return "a container is of no known kind";
    }
    enum form form = layouts[head->layout];
    if ((form == FORM_UNDECIDED && head->count != 0) ||
        (form == FORM_PAIR && head->count != 0 && head->count != 2) ||
        head->count > (head_is(head, IS_HASHED) ? HASHED_ENTRIES_MAX : MAX_REQUEST)) {
        return "a container has a size that its kind cannot have";
    }
    if (own_size(head) > block.extent.end - block.extent.start) {
        return "a container has more entries than room";
    }
    if (head->descending && !head_is(head, IS_SORTED | IS_HEAP)) {
        return "a container without an order is marked as descending";
    }
    if (form == FORM_STRING && ((const char *)block_data(&block))[head->count] != '\0') {
        return "a string has no end";
    }
    size_t used_bits = head->count % WORD_BITS;
    if (form == FORM_BITVECTOR && used_bits != 0 &&
        ((const uint64_t *)block_data(&block))[head->count / WORD_BITS] >> used_bits != 0) {
        return "a bitvector has bits past its end";
    }
    return head->layout == LAYOUT_RECORD ? record_fault(&block) : NULL;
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

static bool lies_within(struct extent inner, struct extent outer) {
    return inner.start >= outer.start && inner.end <= outer.end;
}

static struct extent body_of(const struct image *image) {
    return (struct extent){sizeof(struct image_header), image->size};
}

scal_status image_root(struct image *image, unsigned epoch, scal_container *root) {
    const struct slot *link = &image_header(image)->root;
    if (slot_tag(link) != STORED_CONTAINER || !lies_within(link_extent(link), body_of(image))) {
        return image_refuse(image, link, "the root is not a container within the image");
    }
    return admit(image, link, SCAL_MAX_DEPTH + 1, epoch, root);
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

scal_status block_peek(const scal_container *handle, const struct slot *slot, scal_value *key) {
    struct block block = block_of(handle);
    return slot_is_link(slot) ? follow(block.image, slot, block.extent, block.head.height, key)
                              : read_scalar(block.image, slot, key);
}

scal_status block_record_key(const scal_container *handle, size_t position, scal_value *key) {
    struct block block = block_of(handle);
    const struct slot *slot = block_record_keys(&block) + position;
    if (slot_tag(slot) <= SHORT_STRING_MAX) {
        return read_scalar(block.image, slot, key);
    }
    struct extent extent = link_extent(slot);
    if (slot_tag(slot) != STORED_STRING || extent.end - extent.start > RECORD_KEY_BYTES + 1) {
        return image_refuse(block.image, slot, "the key of a record is not a short string");
    }
    return follow(block.image, slot, body_of(block.image), 0, key);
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

scal_status block_check_fences(const scal_container *handle, size_t index) {
    struct block block = block_of(handle);
    struct extent room = group_room(&block, index);
    return room.start <= room.end
               ? SCAL_OK
               : image_refuse(block.image, block_at(&block, 0), "its fences are out of order");
}

NOINLINE scal_status block_follow(const scal_container *handle, size_t index, scal_value *value) {
    struct block block = block_of(handle);
    const struct slot *link = (const struct slot *)block_data(&block) + index;
    struct extent room = group_room(&block, index);
    /* It must also start after the link before it has ended. */
    for (const struct slot *earlier = link; earlier != link - index % GROUP_SLOTS;) {
        if (slot_is_link(--earlier)) {
            uint64_t end = link_extent(earlier).end;
            room.start = end > room.start ? end : room.start;
            break;
        }
    }
    return follow(block.image, link, room, block.head.height, value);
}
