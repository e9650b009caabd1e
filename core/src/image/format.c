#include "image/format.h"

const unsigned char layouts[LAYOUT_COUNT] = {
    [LAYOUT_RECORD] = FORM_UNORDERED_MAP,
    [LAYOUT_VECTOR] = FORM_VECTOR,
    [2] = FORM_UNDECIDED,
    [3] = FORM_DEQUE,
    [4] = FORM_LIST,
    [5] = FORM_PAIR,
    [6] = FORM_TUPLE,
    [7] = FORM_STACK,
    [8] = FORM_STACK_ON_DEQUE,
    [9] = FORM_STACK_ON_LIST,
    [10] = FORM_QUEUE,
    [11] = FORM_QUEUE_ON_LIST,
    [12] = FORM_PRIORITY_QUEUE,
    [13] = FORM_PRIORITY_QUEUE_ON_DEQUE,
    [14] = FORM_SET,
    [15] = FORM_MULTISET,
    [16] = FORM_UNORDERED_SET,
    [17] = FORM_UNORDERED_MULTISET,
    [LAYOUT_FIRST_PACKED] = FORM_I8,
    [19] = FORM_I16,
    [20] = FORM_I32,
    [21] = FORM_I64,
    [22] = FORM_U8,
    [23] = FORM_U16,
    [24] = FORM_U32,
    [25] = FORM_F32,
    [26] = FORM_F64,
    [27] = FORM_STRING,
    [28] = FORM_BITVECTOR,
    [LAYOUT_FIRST_MAP] = FORM_MAP,
    [30] = FORM_MULTIMAP,
    [LAYOUT_UNORDERED_MAP] = FORM_UNORDERED_MAP,
    [32] = FORM_UNORDERED_MULTIMAP,
};

static bool read_alike(const struct form_info *left, const struct form_info *right) {
    return left->kind == right->kind && left->packing == right->packing &&
           left->over == right->over;
}

/* Forms that differ only in how memory holds them share a layout, so a new one of those needs no
 * new version of the format. */
unsigned layout_of(enum form form) {
    unsigned alike = LAYOUT_COUNT;
    for (unsigned layout = LAYOUT_RECORD + 1; layout < LAYOUT_COUNT; layout++) {
        if (layouts[layout] == form) {
            return layout;
        }
        if (layouts[layout] != FORM_UNDECIDED &&
            read_alike(&forms[layouts[layout]], &forms[form])) {
            alike = layout;
        }
    }
    return alike;
}

uint64_t own_size(const struct head *head) {
    const struct form_info *form = head_form(head);
    uint64_t count = head->count;
    if (form->kind == SCAL_BITVECTOR) {
        return sizeof(uint64_t) + whole_words((count + 7) / 8);
    }
    if (form->packing != SCAL_UNPACKED) {
        return sizeof(uint64_t) +
               whole_words(count * packing_width(form->packing) + (form->kind == SCAL_STRING));
    }
    uint64_t index = 0;
    if (head_is(head, IS_SORTED)) {
        index = guide_count(count) * sizeof(struct slot);
    } else if (head_is(head, IS_HASHED) && head->layout != LAYOUT_RECORD && count != 0) {
        index = sizeof(struct hash_index) + count * cell_count(1) * sizeof(struct cell) +
                (head_is(head, IS_MULTI) ? count * sizeof(uint32_t) : 0);
    }
    return index_offset(head) + whole_words(index);
}
