#include "json/members.h"

scal_status members_add(struct members *members, const struct buffer *text, scal_string key) {
    const struct member member = {text->length, 0, members->keys.length, key.length};
    TRY(key.length != 0 ? buffer_append(&members->keys, key.bytes, key.length) : SCAL_OK);
    return buffer_append(&members->list, &member, sizeof member);
}

static bool comes_before(const char *keys, const struct member *left, const struct member *right) {
    int order = memcmp(keys + left->key_start, keys + right->key_start,
                       size_min(left->key_length, right->key_length));
    return order != 0 ? order < 0 : left->key_length < right->key_length;
}

/* A merge sort between `list` and `spare`. Returns the one that has the result. */
static const struct member *sort(const char *keys, struct member *list, struct member *spare,
                                 size_t count) {
    for (size_t width = 1; width < count; width *= 2) {
        for (size_t start = 0; start < count; start += 2 * width) {
            const size_t middle = size_min(start + width, count);
            const size_t end = size_min(middle + width, count);
            for (size_t left = start, right = middle, to = start; to < end; to++) {
                bool takes_right = left == middle ||
                                   (right < end && comes_before(keys, &list[right], &list[left]));
                spare[to] = list[takes_right ? right++ : left++];
            }
        }
        struct member *merged = spare;
        spare = list;
        list = merged;
    }
    return list;
}

static struct member *last_members(const struct members *members, size_t count) {
    return (struct member *)(void *)buffer_end(&members->list) - count;
}

/* The room past the end of each buffer serves as its spare. */
static scal_status rearrange(struct members *members, size_t count, struct buffer *text,
                             char separator) {
    const size_t start = last_members(members, count)->text_start;
    const size_t length = text->length - start;
    TRY(buffer_reserve(&members->list, count * sizeof(struct member)));
    TRY(buffer_reserve(text, length + 1));
    struct member *list = last_members(members, count);
    const struct member *sorted = sort(members->keys.bytes, list, list + count, count);
    char *out = buffer_end(text);
    for (size_t index = 0; index < count; index++) {
        memcpy(out, text->bytes + sorted[index].text_start, sorted[index].text_length);
        out += sorted[index].text_length;
        *out++ = separator;
    }
    memcpy(text->bytes + start, buffer_end(text), length);
    return SCAL_OK;
}

scal_status members_sort(struct members *members, size_t count, struct buffer *text,
                         char separator) {
    ASSERT(count != 0 && members->list.length != 0);
    struct member *list = last_members(members, count);
    const size_t keys_start = list->key_start;
    bool is_sorted = true;
    for (size_t index = 0; index + 1 < count; index++) {
        list[index].text_length = list[index + 1].text_start - 1 - list[index].text_start;
        is_sorted = is_sorted && !comes_before(members->keys.bytes, &list[index + 1], &list[index]);
    }
    list[count - 1].text_length = text->length - list[count - 1].text_start;
    TRY(is_sorted ? SCAL_OK : rearrange(members, count, text, separator));
    members->list.length -= count * sizeof(struct member);
    members->keys.length = keys_start;
    return SCAL_OK;
}
