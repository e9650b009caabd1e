/* The checks and reads of a block that are not worth inlining. */
#include "image/follow.h"

scal_status image_refuse(const struct image *image, const void *address, const char *cause) {
    char label[RESOURCE_LABEL_SIZE];
    return FAIL(SCAL_CORRUPT, "%s is damaged at byte %td: %s",
                resource_label(&image->resource, label), (const char *)address - image->bytes,
                cause);
}

NOINLINE const char *layout_fault(struct image *image, const struct slot *link) {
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
    if (head->descending && !head_is(head, IS_SORTED | IS_PRIORITIZED)) {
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

scal_status block_check_fences(const scal_container *handle, size_t index) {
    struct block block = block_of(handle);
    struct extent room = group_room(&block, index);
    return room.start <= room.end
               ? SCAL_OK
               : image_refuse(block.image, block_at(&block, 0), "its fences are out of order");
}

NOINLINE scal_status block_follow(const scal_container *handle, size_t index, scal_value *value) {
    struct block block = block_of(handle);
    return follow_slot(&block, index, value);
}

NOINLINE scal_status read_packed(enum form form, const void *data, size_t position,
                                 scal_value *value) {
    if (form == FORM_BITVECTOR) {
        const uint64_t *words = data;
        *value = scal_boolean((words[position / WORD_BITS] >> position % WORD_BITS & 1) != 0);
    } else {
        struct slot number = packed_load(data, forms[form].packing, position);
        slot_read(&number, value);
    }
    return SCAL_OK;
}
