/* Finding keys: by a scan in a record, by the guide in a sorted kind, by the cells in a hashed one.
 * A damaged index gives a wrong answer or an error, never a position outside the container. */
#include "containers/equality.h"
#include "containers/order.h"
#include "image/block.h"
#include "image/digest.h"

enum { CACHE_LINE = 64 };

static NOINLINE scal_status find_long_field(const struct view *view, scal_string name,
                                            struct span *span) {
    struct block block = block_of(view);
    for (size_t position = 0; position < view->size; position++) {
        scal_value key;
        TRY(block_record_key(&block, position, &key));
        if (strings_equal(key.as.string, name)) {
            *span = (struct span){position, 1};
            break;
        }
    }
    return SCAL_OK;
}

static ALWAYS_INLINE scal_status find_field(const struct view *view, const struct block *block,
                                            scal_string name, struct span *span) {
    if (UNLIKELY(name.length > SHORT_STRING_MAX)) {
        return find_long_field(view, name, span);
    }
    const struct slot *keys = (const struct slot *)(block->image->bytes + block->head.shape);
    struct slot wanted = slot_of_short_string(name.bytes, name.length);
    for (size_t position = 0; position < view->size; position++) {
        if (slots_identical(&keys[position], &wanted)) {
            *span = (struct span){position, 1};
            break;
        }
    }
    return SCAL_OK;
}

static ALWAYS_INLINE scal_status key_matches(const struct block *block, const struct slot *slot,
                                             const scal_value *key, bool *matches) {
    struct slot wanted;
    if (slot_of_scalar(key, &wanted)) {
        *matches = slots_identical(slot, &wanted);
        return SCAL_OK;
    }
    scal_value stored;
    TRY(block_peek(block, slot, &stored));
    return values_equal(key, &stored, matches);
}

static NOINLINE scal_status find_hashed(const struct view *view, const scal_value *key,
                                        struct span *span) {
    struct block block = block_of(view);
    const struct hash_index *index = block_at(&block, index_offset(&block.head));
    uint64_t hash = 0;
    TRY(digest_key(key, index->seed, &hash));
    size_t at = index_probe(index, view->size, hash);
    if (at == SCAL_NO_INDEX || index->cells[at].entry == 0) {
        return SCAL_OK;
    }
    size_t position = index->cells[at].entry - 1;
    if (UNLIKELY(position >= view->size)) {
        return image_refuse(block.image, &index->cells[at], "an index leads past the last entry");
    }
    const struct slot *slots = block_data(&block);
    bool matches = false;
    TRY(key_matches(&block, &slots[position * slots_per_entry(&block.head)], key, &matches));
    if (matches) {
        size_t count = view_is(view, IS_MULTI) ? key_counts(index, view->size)[position] : 1;
        if (UNLIKELY(count == 0 || count > view->size - position)) {
            return image_refuse(block.image, &index->cells[at], "a key has an impossible count");
        }
        *span = (struct span){position, count};
    }
    return SCAL_OK;
}

/* A key that is about to be compared with the keys of a sorted block. */
struct seeker {
    struct block block;
    const scal_value *key;
    bool upper; /* whether equal keys count as coming before it */
};

static NOINLINE scal_status compare_slowly(const struct seeker *seeker, const struct slot *slot,
                                           int *order) {
    scal_value stored;
    TRY(block_peek(&seeker->block, slot, &stored));
    if (stored.type == SCAL_VALUE_STRING && seeker->key->type == SCAL_VALUE_STRING) {
        *order = strings_compare(stored.as.string, seeker->key->as.string);
        return SCAL_OK;
    }
    scal_status status = order_compare(&stored, seeker->key, order);
    /* The key has been checked, so what has no order is in the image. */
    return status == SCAL_BAD_ARGUMENT
               ? image_refuse(seeker->block.image, slot, "a sorted key has no order")
               : status;
}

/* Sets `order` to how the stored key compares with the sought one, in the default order. */
static ALWAYS_INLINE scal_status compare(const struct seeker *seeker, const struct slot *slot,
                                         int *order) {
    if (seeker->key->type == SCAL_VALUE_INTEGER && slot_tag(slot) == STORED_INTEGER) {
        int64_t key = seeker->key->as.integer;
        *order = (slot_integer(slot) > key) - (slot_integer(slot) < key);
        return SCAL_OK;
    }
    int answer = 0;
    scal_status status = compare_slowly(seeker, slot, &answer);
    *order = answer;
    return status;
}

/* Of `count` keys that lie `stride` slots apart, counts those that come before the sought one. */
static ALWAYS_INLINE scal_status count_before(const struct seeker *seeker, const struct slot *keys,
                                              size_t stride, size_t count, size_t *before) {
    int direction = seeker->block.head.descending ? -1 : 1;
    size_t low = 0;
    for (size_t left = count; left != 0; left /= 2) {
        int order = 0;
        TRY(compare(seeker, &keys[(low + left / 2) * stride], &order));
        low += (left - left / 2) & (0 - (size_t)(order * direction < (int)seeker->upper));
    }
    *before = low;
    return SCAL_OK;
}

static scal_status bound(const struct seeker *seeker, size_t *position) {
    const struct head *head = &seeker->block.head;
    size_t passed = 0;
    TRY(count_before(seeker, block_at(&seeker->block, index_offset(head)), 1,
                     (size_t)guide_count(head->count), &passed));
    size_t first = passed * GUIDE_STRIDE;
    size_t count = size_min(GUIDE_STRIDE, (size_t)head->count - first);
    size_t stride = slots_per_entry(head);
    const struct slot *keys = (const struct slot *)block_data(&seeker->block) + first * stride;
    /* One wait for the whole run, in place of one for each step of the search. */
    for (size_t offset = 0; offset < count * stride * sizeof *keys; offset += CACHE_LINE) {
        __builtin_prefetch((const char *)keys + offset);
    }
    TRY(count_before(seeker, keys, stride, count, &passed));
    *position = first + passed;
    return SCAL_OK;
}

static NOINLINE scal_status find_sorted(const struct view *view, const scal_value *key,
                                        enum search search, struct span *span) {
    struct seeker seeker = {block_of(view), key, search == SEARCH_UPPER};
    TRY(bound(&seeker, &span->position));
    if (search == SEARCH_LOWER || search == SEARCH_UPPER || span->position == view->size) {
        return SCAL_OK;
    }
    const struct slot *slots = block_data(&seeker.block);
    int order = 0;
    TRY(compare(&seeker, &slots[span->position * slots_per_entry(&seeker.block.head)], &order));
    span->count = order == 0;
    if (order == 0 && search == SEARCH_SPAN && view_is(view, IS_MULTI)) {
        size_t end = 0;
        seeker.upper = true;
        TRY(bound(&seeker, &end));
        span->count = size_max(end, span->position + 1) - span->position;
        span->position += span->count - 1;
    }
    return SCAL_OK;
}

scal_status block_search(const struct view *view, const scal_value *key, enum search search,
                         struct span *span) {
    struct block block = block_of(view);
    *span = (struct span){0, 0};
    if (block.head.layout == LAYOUT_RECORD) {
        return key->type == SCAL_VALUE_STRING ? find_field(view, &block, key->as.string, span)
                                              : SCAL_OK;
    }
    if (view->size == 0) {
        return SCAL_OK;
    }
    return view_is(view, IS_SORTED) ? find_sorted(view, key, search, span)
                                    : find_hashed(view, key, span);
}
