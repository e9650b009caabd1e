#include "containers/engines/tree_page.h"

static char *payload_at(struct page *page, size_t width, size_t index) {
    return (char *)(page + 1) + page->capacity * sizeof(struct slot) + index * width;
}

void page_settle(struct page *page, size_t count) {
    ASSERT(count <= page->capacity);
    uint16_t key_types = page->capacity == PAGE_CAPACITY ? ALL_INTEGERS | ALL_FLOATS : 0;
    for (size_t index = 0; index < count; index++) {
        key_types &= key_types_of(slot_tag(&page->keys[index]));
    }
    for (size_t index = count; index < page->capacity; index++) {
        page->keys[index] = slot_of_integer(UNUSED_KEY);
    }
    page->count = (uint32_t)count;
    page->key_types = key_types;
}

struct page *page_create(struct node *node, size_t level, size_t capacity) {
    struct page *page =
        resource_allocate(node->allocator->outer, page_bytes(capacity, payload_width(node, level)));
    if (page != NULL) {
        page->capacity = (uint16_t)capacity;
        page->count = 0;
    }
    return page;
}

void page_free(struct node *node, struct page *page, size_t level) {
    resource_free(node->allocator->outer, page,
                  page_bytes(page->capacity, payload_width(node, level)));
}

static void copy_entries(struct page *to, size_t index, struct page *from, size_t start,
                         size_t count, size_t width) {
    memmove(to->keys + index, from->keys + start, count * sizeof(struct slot));
    memmove(payload_at(to, width, index), payload_at(from, width, start), count * width);
}

void page_insert(struct page *page, size_t index, struct slot key, const void *payload,
                 size_t width) {
    ASSERT(index <= page->count && page->count < page->capacity);
    copy_entries(page, index + 1, page, index, page->count++ - index, width);
    page_set_key(page, index, key);
    memcpy(payload_at(page, width, index), payload, width);
}

void page_remove(struct page *page, size_t index, size_t width) {
    ASSERT(index < page->count);
    copy_entries(page, index, page, index + 1, --page->count - index, width);
    page->keys[page->count] = slot_of_integer(UNUSED_KEY);
}

void pages_divide(struct page *left, struct page *right, size_t left_count, size_t width) {
    ASSERT(left_count <= left->count + right->count);
    size_t right_count = left->count + right->count - left_count;
    if (left_count < left->count) {
        size_t moved = left->count - left_count;
        copy_entries(right, moved, right, 0, right->count, width);
        copy_entries(right, 0, left, left_count, moved, width);
    } else {
        size_t moved = left_count - left->count;
        copy_entries(left, left->count, right, 0, moved, width);
        copy_entries(right, 0, right, moved, right_count, width);
    }
    page_settle(left, left_count);
    page_settle(right, right_count);
}
