/* One bit for each boolean. */
#include "containers/engines/array.h"

static uint64_t bit_at(size_t position) { return UINT64_C(1) << position % WORD_BITS; }

static scal_status bits_admit(const struct node *node, scal_value *value) {
    (void)node;
    return value->type == SCAL_VALUE_BOOLEAN
               ? SCAL_OK
               : FAIL(SCAL_BAD_ARGUMENT, "a bitvector holds booleans, not %s",
                      value_with_article(value));
}

static void bits_at(struct node *node, size_t position, struct entry *entry) {
    const uint64_t *words = array_data(node);
    entry->scratch = slot_make(TAG_BOOLEAN, (words[position / WORD_BITS] & bit_at(position)) != 0);
    entry->key = NULL;
    entry->value = &entry->scratch;
}

static void bits_store(struct node *node, size_t position, struct slot value) {
    uint64_t *word = (uint64_t *)array_data(node) + position / WORD_BITS;
    *word = slot_word(&value) != 0 ? *word | bit_at(position) : *word & ~bit_at(position);
}

static scal_status bits_insert(struct node *node, size_t position, struct slot value) {
    TRY(array_reserve_one(node));
    uint64_t *words = array_data(node);
    size_t size = node->body->size++;
    if (size % WORD_BITS == 0) {
        words[size / WORD_BITS] = 0;
    }
    size_t first = position / WORD_BITS;
    for (size_t index = size / WORD_BITS; index > first; index--) {
        words[index] = words[index] << 1 | words[index - 1] >> (WORD_BITS - 1);
    }
    uint64_t below = bit_at(position) - 1;
    words[first] = (words[first] & below) | (words[first] & ~below) << 1;
    bits_store(node, position, value);
    return SCAL_OK;
}

static void bits_erase(struct node *node, size_t position) {
    uint64_t *words = array_data(node);
    size_t first = position / WORD_BITS;
    size_t last = --node->body->size / WORD_BITS;
    uint64_t below = bit_at(position) - 1;
    words[first] = (words[first] & below) | (words[first] >> 1 & ~below);
    for (size_t index = first; index < last; index++) {
        words[index] |= words[index + 1] << (WORD_BITS - 1);
        words[index + 1] >>= 1;
    }
}

/* With 32 bits, memory has room for more bits than a size can count. */
static scal_status bits_reserve(struct node *node, size_t size) {
    return size <= MAX_REQUEST ? array_reserve(node, size)
                               : FAIL(SCAL_NO_MEMORY, "a bitvector cannot hold %zu booleans", size);
}

const struct engine bits_engine = {
    .is_packed = true,
    .at = bits_at,
    .erase = bits_erase,
    .release = array_release,
    .bytes = array_bytes,
    .insert = bits_insert,
    .admit = bits_admit,
    .store = bits_store,
    .reserve = bits_reserve,
    .capacity = array_capacity,
    .shrink = array_shrink,
    .empty = array_empty,
    .duplicate = array_duplicate,
};
