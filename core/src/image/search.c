#include "image/search.h"

#include "containers/reading/equality.h"
#include "containers/reading/order.h"
#include "image/digest.h"
#include "support/bits.h"
#include "support/hints.h"

enum { CACHE_LINE = 64 };

static NOINLINE scal_status search_record(const scal_container *handle, const scal_value *key,
                                          struct span *span) {
    size_t count = key->type == SCAL_VALUE_STRING ? (size_t)block_of(handle).head.count : 0;
    for (size_t position = 0; position < count && span->count == 0; position++) {
        scal_value name;
        TRY(block_record_key(handle, position, &name));
        *span = (struct span){position, strings_equal(name.as.string, key->as.string)};
    }
    return SCAL_OK;
}

static NOINLINE scal_status linked_key_matches(const scal_container *handle,
                                               const struct slot *slot, const scal_value *key,
                                               bool *matches) {
    scal_value stored;
    TRY(block_peek(handle, slot, &stored));
    return values_equal(key, &stored, matches);
}

static scal_status search_hashed(const scal_container *handle, const scal_value *key,
                                 struct span *span) {
    struct block block = block_of(handle);
    size_t entries = (size_t)block.head.count;
    const struct hash_index *index = block_at(&block, index_offset(&block.head));
    uint64_t hash = 0;
    TRY(digest_key(key, index->seed, &hash));
    size_t at = index_probe(index, entries, hash);
    if (at == SCAL_NO_INDEX || index->cells[at].entry == 0) {
        return SCAL_OK;
    }
    size_t position = index->cells[at].entry - 1;
    if (UNLIKELY(position >= entries)) {
        return image_refuse(block.image, &index->cells[at], "an index leads past the last entry");
    }
    const struct slot *stored =
        (const struct slot *)block_data(&block) + position * slots_per_entry(&block.head);
    struct slot wanted;
    bool matches = false;
    if (slot_of_scalar(key, &wanted)) {
        matches = slots_identical(stored, &wanted);
    } else {
        TRY(linked_key_matches(handle, stored, key, &matches));
    }
    if (matches) {
        size_t count = head_is(&block.head, IS_MULTI) ? key_counts(index, entries)[position] : 1;
        if (UNLIKELY(count == 0 || count > entries - position)) {
            return image_refuse(block.image, &index->cells[at], "a key has an impossible count");
        }
        *span = (struct span){position, count};
    }
    return SCAL_OK;
}

/* The keys that can be compared with their like in a few instructions. */
enum style { STYLE_INTEGER, STYLE_SHORT_STRING, STYLE_ANY };

/* A key that is about to be compared with those of a sorted block. */
struct seeker {
    const scal_container *handle;
    const scal_value *key;
    enum style style;
    struct slot slot; /* the key, unless the style is STYLE_ANY */
};

static NOINLINE scal_status compare_any(const scal_container *handle, const struct slot *slot,
                                        const scal_value *key, int *order) {
    scal_value stored;
    TRY(block_peek(handle, slot, &stored));
    if (stored.type == SCAL_VALUE_STRING && key->type == SCAL_VALUE_STRING) {
        *order = strings_compare(stored.as.string, key->as.string);
        return SCAL_OK;
    }
    scal_status status = order_compare(&stored, key, order);
    /* The key has been checked, so what has no order is in the image. */
    return status == SCAL_BAD_ARGUMENT
               ? image_refuse(image_of(handle), slot, "a sorted key has no order")
               : status;
}

/* Short strings are padded with zeros, and the longer has the lower tag. */
static ALWAYS_INLINE bool short_string_less(const struct slot *left, const struct slot *right) {
    uint64_t left_start = reverse_bytes_64(slot_word(left));
    uint64_t right_start = reverse_bytes_64(slot_word(right));
    bool has_lesser_rest =
        (reverse_bytes_32(left->tail) ^ 0xFF) < (reverse_bytes_32(right->tail) ^ 0xFF);
    return (left_start < right_start) | ((left_start == right_start) & has_lesser_rest);
}

/* Whether the key in `slot` is less than the sought one; with `reversed`, whether it is greater. */
static ALWAYS_INLINE scal_status is_less(struct seeker seeker, const struct slot *slot,
                                         bool reversed, bool *answer) {
    const struct slot *left = reversed ? &seeker.slot : slot;
    const struct slot *right = reversed ? slot : &seeker.slot;
    if (seeker.style == STYLE_INTEGER && LIKELY(slot_tag(slot) == STORED_INTEGER)) {
        *answer = slot_integer(left) < slot_integer(right);
    } else if (seeker.style == STYLE_SHORT_STRING && LIKELY(slot_tag(slot) <= SHORT_STRING_MAX)) {
        *answer = short_string_less(left, right);
    } else {
        int order = 0;
        scal_string text;
        if (seeker.key->type == SCAL_VALUE_STRING &&
            peek_long_string(image_of(seeker.handle), slot, &text)) {
            order = strings_compare(text, seeker.key->as.string);
        } else {
            TRY(compare_any(seeker.handle, slot, seeker.key, &order));
        }
        *answer = reversed ? order > 0 : order < 0;
    }
    return SCAL_OK;
}

/* Of `count` keys that lie `stride` slots apart, counts those that come before the sought one; with
 * `upper`, also those equal to it. */
static ALWAYS_INLINE scal_status count_before(struct seeker seeker, bool descending, bool upper,
                                              const struct slot *keys, size_t stride,
                                              size_t *count) {
    size_t low = 0;
    for (size_t left = *count; left != 0; left /= 2) {
        bool answer = false;
        TRY(is_less(seeker, &keys[(low + left / 2) * stride], descending != upper, &answer));
        /* Both outcomes keep half of the keys, so that the loop needs no branch on the answer. */
        low += (left - left / 2) & (0 - (size_t)(answer != upper));
    }
    *count = low;
    return SCAL_OK;
}

static ALWAYS_INLINE scal_status bound_in(struct seeker seeker, bool descending, bool upper,
                                          size_t *position) {
    struct block block = block_of(seeker.handle);
    size_t runs = (size_t)guide_count(block.head.count);
    TRY(count_before(seeker, descending, upper, block_at(&block, index_offset(&block.head)), 1,
                     &runs));
    size_t first = runs * GUIDE_STRIDE;
    size_t count = size_min(GUIDE_STRIDE, (size_t)block.head.count - first);
    size_t stride = slots_per_entry(&block.head);
    const struct slot *keys = (const struct slot *)block_data(&block) + first * stride;
    /* One wait for the whole run, in place of one for each step of the search. */
    for (size_t offset = 0; offset < count * stride * sizeof *keys; offset += CACHE_LINE) {
        PREFETCH((const char *)keys + offset);
    }
    TRY(count_before(seeker, descending, upper, keys, stride, &count));
    *position = first + count;
    return SCAL_OK;
}

/* The two commonest searches get loops of their own, with every choice made in advance. */
static scal_status bound(struct seeker seeker, bool descending, bool upper, size_t *position) {
    if (!descending && !upper && seeker.style == STYLE_INTEGER) {
        return bound_in(seeker, false, false, position);
    }
    if (!descending && !upper && seeker.style == STYLE_SHORT_STRING) {
        return bound_in(seeker, false, false, position);
    }
    return bound_in(seeker, descending, upper, position);
}

static NOINLINE scal_status search_sorted(const scal_container *handle, const scal_value *key,
                                          enum search search, struct span *span) {
    struct block block = block_of(handle);
    bool descending = block.head.descending;
    struct seeker seeker = {handle, key, STYLE_ANY, slot_nil()};
    if (key->type == SCAL_VALUE_INTEGER || is_short_string(key)) {
        seeker.style = key->type == SCAL_VALUE_INTEGER ? STYLE_INTEGER : STYLE_SHORT_STRING;
        (void)slot_of_scalar(key, &seeker.slot);
    }
    TRY(bound(seeker, descending, search == SEARCH_UPPER, &span->position));
    if (search == SEARCH_LOWER || search == SEARCH_UPPER || span->position == block.head.count) {
        return SCAL_OK;
    }
    const struct slot *slots = block_data(&block);
    bool is_past = false;
    TRY(is_less(seeker, &slots[span->position * slots_per_entry(&block.head)], !descending,
                &is_past));
    span->count = !is_past;
    if (!is_past && search == SEARCH_SPAN && head_is(&block.head, IS_MULTI)) {
        size_t end = 0;
        TRY(bound(seeker, descending, true, &end));
        span->count = size_max(end, span->position + 1) - span->position;
        span->position += span->count - 1;
    }
    return SCAL_OK;
}

scal_status block_search(const scal_container *handle, const scal_value *key, enum search search,
                         struct span *span) {
    struct head head = block_of(handle).head;
    *span = (struct span){0, 0};
    if (head.count == 0) {
        return SCAL_OK;
    }
    if (head.layout == LAYOUT_RECORD) {
        return search_record(handle, key, span);
    }
    return head_is(&head, IS_SORTED) ? search_sorted(handle, key, search, span)
                                     : search_hashed(handle, key, span);
}
