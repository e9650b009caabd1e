/* A radix sort from the most significant digit. Each pass starts at the highest bit in which its
 * keys differ, so shared leading bits and unused widths cost nothing. */
#include "algorithms/radix.h"

#include "support/bits.h"
#include "support/support.h"

enum { DIGIT_BITS = 11, FEW = 16 };

struct digit {
    unsigned shift;
    size_t mask;
};

static size_t digit_of(struct digit digit, uint64_t key) {
    return (size_t)(key >> digit.shift) & digit.mask;
}

static unsigned bit_length(uint64_t word) { return highest_bit(word) + 1; }

/* About as many digits as items, so that a pass leaves little to do, and clears little. */
static struct digit choose_digit(unsigned unsorted_bits, size_t count) {
    unsigned bits = (unsigned)size_min(size_min(bit_length(count) + 1, DIGIT_BITS), unsorted_bits);
    return (struct digit){unsorted_bits - bits, ((size_t)1 << bits) - 1};
}

/* The functions that take a `width` are inlined where it is a constant. */

static ALWAYS_INLINE bool is_sorted(const char *items, size_t count, size_t width) {
    size_t next = 1;
    while (next < count && radix_key(items, next - 1, width) <= radix_key(items, next, width)) {
        next++;
    }
    return next >= count;
}

/* Equal keys do not count: reversing them would not be stable. */
static ALWAYS_INLINE bool is_reversed(const char *items, size_t count, size_t width) {
    size_t next = 1;
    while (next < count && radix_key(items, next - 1, width) > radix_key(items, next, width)) {
        next++;
    }
    return next >= count;
}

static ALWAYS_INLINE void reverse(char *items, size_t count, size_t width) {
    for (char *low = items, *high = items + (count - 1) * width; low < high;
         low += width, high -= width) {
        struct ranked item;
        memcpy(&item, low, width);
        memcpy(low, high, width);
        memcpy(high, &item, width);
    }
}

static ALWAYS_INLINE uint64_t differing_bits(const char *items, size_t count, size_t width) {
    uint64_t bits = 0;
    for (size_t index = 1; index < count; index++) {
        bits |= radix_key(items, index, width) ^ radix_key(items, 0, width);
    }
    return bits;
}

static ALWAYS_INLINE void insertion_sort(char *items, size_t count, size_t width) {
    for (size_t next = 1; next < count; next++) {
        uint64_t key = radix_key(items, next, width);
        if (key >= radix_key(items, next - 1, width)) {
            continue;
        }
        struct ranked item;
        memcpy(&item, items + next * width, width);
        size_t index = next;
        do {
            memcpy(items + index * width, items + (index - 1) * width, width);
        } while (--index != 0 && key < radix_key(items, index - 1, width));
        memcpy(items + index * width, &item, width);
    }
}

/* Orders the items by their digit, stably. */
static ALWAYS_INLINE void distribute(char *items, size_t count, size_t width, struct digit digit,
                                     char *spare, uint32_t *starts) {
    memset(starts, 0, (digit.mask + 1) * sizeof *starts);
    for (size_t index = 0; index < count; index++) {
        starts[digit_of(digit, radix_key(items, index, width))]++;
    }
    uint32_t total = 0;
    for (size_t index = 0; index <= digit.mask; index++) {
        uint32_t size = starts[index];
        starts[index] = total;
        total += size;
    }
    for (size_t index = 0; index < count; index++) {
        size_t place = starts[digit_of(digit, radix_key(items, index, width))]++;
        memcpy(spare + place * width, items + index * width, width);
    }
    memcpy(items, spare, count * width);
}

/* Moves the keys without `bit` to the front, in place and without a branch; returns their count. */
static ALWAYS_INLINE size_t partition(char *items, size_t count, size_t width, uint64_t bit) {
    size_t low = 0;
    for (size_t index = 0; index < count; index++) {
        uint64_t key = radix_key(items, index, width);
        radix_set_key(items, index, width, radix_key(items, low, width));
        radix_set_key(items, low, width, key);
        low += (key & bit) == 0;
    }
    return low;
}

struct workspace {
    size_t width;
    char *spare;
    size_t room;
    uint32_t starts[1 << DIGIT_BITS];
};

/* Each level of the recursion takes at least one bit off the keys. */
static void sort_part(char *items, size_t count, struct workspace *workspace);

/* Sorts within each digit. Stretches of small groups take one insertion sort together. */
static ALWAYS_INLINE void sort_groups(char *items, size_t count, size_t width, struct digit digit,
                                      struct workspace *workspace) {
    size_t done = 0;
    for (size_t start = 0, end = FEW; end < count; start = end, end += FEW) {
        size_t group = digit_of(digit, radix_key(items, start, width));
        if (group != digit_of(digit, radix_key(items, end, width))) {
            continue;
        }
        while (start > done && group == digit_of(digit, radix_key(items, start - 1, width))) {
            start--;
        }
        while (end + FEW < count && group == digit_of(digit, radix_key(items, end + FEW, width))) {
            end += FEW;
        }
        while (end < count && group == digit_of(digit, radix_key(items, end, width))) {
            end++;
        }
        insertion_sort(items + done * width, start - done, width);
        sort_part(items + start * width, end - start, workspace);
        done = end;
    }
    insertion_sort(items + done * width, count - done, width);
}

static ALWAYS_INLINE void sort_width(char *items, size_t count, size_t width,
                                     struct workspace *workspace) {
    if (count <= FEW) {
        insertion_sort(items, count, width);
        return;
    }
    if (is_sorted(items, count, width)) {
        return;
    }
    if (is_reversed(items, count, width)) {
        reverse(items, count, width);
        return;
    }
    unsigned unsorted_bits = bit_length(differing_bits(items, count, width));
    if (width != sizeof(struct ranked) && count > workspace->room) {
        size_t low = partition(items, count, width, UINT64_C(1) << (unsorted_bits - 1));
        sort_part(items, low, workspace);
        sort_part(items + low * width, count - low, workspace);
        return;
    }
    struct digit digit = choose_digit(unsorted_bits, count);
    distribute(items, count, width, digit, workspace->spare, workspace->starts);
    if (digit.shift != 0) {
        sort_groups(items, count, width, digit, workspace);
    }
}

static void sort_part(char *items, size_t count, struct workspace *workspace) {
    switch (workspace->width) {
    case 1: sort_width(items, count, 1, workspace); break;
    case 2: sort_width(items, count, 2, workspace); break;
    case 4: sort_width(items, count, 4, workspace); break;
    case 8: sort_width(items, count, 8, workspace); break;
    default: sort_width(items, count, sizeof(struct ranked), workspace); break;
    }
}

void radix_sort(void *items, size_t count, size_t width, void *spare, size_t room) {
    struct workspace workspace; /* `starts` is cleared as far as each pass needs */
    workspace.width = width;
    workspace.spare = spare;
    workspace.room = room;
    sort_part(items, count, &workspace);
}
