/* Bitvectors, a word at a time. */
#include "algorithms/derive.h"
#include "containers/engines/array.h"
#include "scal/algorithm.h"

enum operation { AND, OR, XOR, NOT };

static scal_status open_bits(const scal_container *container, struct view *view) {
    TRY(view_open(container, view));
    return view->form == FORM_BITVECTOR ? SCAL_OK
                                        : kind_refuses(view_kind(view), "bitwise operators");
}

static scal_status fill_words(struct node *node, enum operation operation,
                              const struct view operands[2]) {
    size_t size = operands[0].size;
    if (size == 0) {
        return SCAL_OK;
    }
    TRY(array_reserve(node, size));
    const uint64_t *left = view_data(&operands[0]);
    const uint64_t *right = view_data(&operands[1]);
    uint64_t *words = array_data(node);
    for (size_t index = 0; index < words_for_bits(size); index++) {
        uint64_t results[] = {left[index] & right[index], left[index] | right[index],
                              left[index] ^ right[index], ~left[index]};
        words[index] = results[operation];
    }
    words[(size - 1) / WORD_BITS] &= UINT64_MAX >> (WORD_BITS - 1 - (size - 1) % WORD_BITS);
    array_set_size(node, size);
    return SCAL_OK;
}

static scal_status combine(enum operation operation, const scal_container *left,
                           const scal_container *right, scal_allocator *target,
                           scal_container *created) {
    struct view operands[2];
    struct derived derived;
    TRY(open_bits(left, &operands[0]));
    TRY(open_bits(right, &operands[1]));
    if (operands[0].size != operands[1].size) {
        return FAIL(SCAL_BAD_ARGUMENT, "the bitvectors differ in length: %zu and %zu",
                    operands[0].size, operands[1].size);
    }
    TRY(derive_begin(&derived, &operands[0], FORM_BITVECTOR, target));
    return derive_end(&derived, fill_words(derived.node, operation, operands), created);
}

scal_status scal_bits_and(const scal_container *left, const scal_container *right,
                          scal_allocator *target, scal_container *created) {
    return combine(AND, left, right, target, created);
}

scal_status scal_bits_or(const scal_container *left, const scal_container *right,
                         scal_allocator *target, scal_container *created) {
    return combine(OR, left, right, target, created);
}

scal_status scal_bits_xor(const scal_container *left, const scal_container *right,
                          scal_allocator *target, scal_container *created) {
    return combine(XOR, left, right, target, created);
}

scal_status scal_bits_not(const scal_container *container, scal_allocator *target,
                          scal_container *created) {
    return combine(NOT, container, container, target, created);
}
