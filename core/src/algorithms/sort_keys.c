/* Sorting by radix: each element is read once for a 64-bit key that rises with it. Where such keys
 * tie and the elements may not, strings get keys from further on, and the rest are compared. */
#include "algorithms/radix.h"
#include "algorithms/sort.h"
#include "support/hints.h"
#include "values/number.h"

enum {
    KEY_BYTES = 7,   /* of a string; the lowest byte of its key says how many it has */
    ROUNDS_MAX = 16, /* of new keys for the same strings, which bounds the recursion */
    FEW_TIES = 3,
    AHEAD = 16
};

#define SIGN_BIT (UINT64_C(1) << 63)

enum keys { KEYS_INTEGERS, KEYS_NUMBERS, KEYS_STRINGS, KEYS_OTHER };

struct ranking {
    const struct sorting *sorting;
    struct ranked *spare;
    uint64_t flipped; /* all ones for a descending sort */
    enum keys keys;
    bool is_rounded; /* an integer's key is that of a float which may stand for others too */
};

/* Ranked elements whose strings agree in their first `offset` bytes. */
struct run {
    struct ranked *items;
    size_t count;
    size_t offset;
    unsigned round;
};

static enum keys keys_for(const scal_value *key) {
    switch (key->type) {
    case SCAL_VALUE_INTEGER: return KEYS_INTEGERS;
    case SCAL_VALUE_FLOAT: return KEYS_NUMBERS;
    case SCAL_VALUE_STRING: return KEYS_STRINGS;
    default: return KEYS_OTHER;
    }
}

static uint64_t float_key(double number) {
    struct slot slot = slot_of_float(number == 0 ? 0 : number);
    return isnan(number) ? UINT64_MAX : radix_straighten(slot_word(&slot), SIGN_BIT) ^ SIGN_BIT;
}

static uint64_t string_key(scal_string string, size_t offset) {
    const unsigned char *bytes = (const unsigned char *)string.bytes + offset;
    size_t length = size_min(string.length - offset, KEY_BYTES);
    uint64_t key = length;
    for (size_t index = 0; index < length; index++) {
        key |= (uint64_t)bytes[index] << (8 * (KEY_BYTES - index));
    }
    return key;
}

/* Ends early, with `keys` changed, at an element that they do not cover. */
static scal_status rank_numbers(struct ranking *ranking, struct run run) {
    const int64_t exact_max = INT64_C(1) << 53;
    for (size_t position = 0; position < run.count; position++) {
        scal_value key;
        TRY(sort_key(ranking->sorting, position, &key));
        if (keys_for(&key) > ranking->keys) {
            ranking->keys = key.type == SCAL_VALUE_FLOAT ? KEYS_NUMBERS : KEYS_OTHER;
            return ranking->keys == KEYS_NUMBERS ? rank_numbers(ranking, run) : SCAL_OK;
        }
        if (ranking->keys == KEYS_INTEGERS) {
            run.items[position].key = ((uint64_t)key.as.integer ^ SIGN_BIT) ^ ranking->flipped;
            continue;
        }
        run.items[position].key = float_key(value_as_float(&key)) ^ ranking->flipped;
        ranking->is_rounded |= key.type == SCAL_VALUE_INTEGER &&
                               (key.as.integer > exact_max || key.as.integer < -exact_max);
    }
    return SCAL_OK;
}

/* Reads a string of the run, and asks the cache for those to come. Anything else changes `keys`. */
static scal_status read_string(struct ranking *ranking, struct run run, size_t index,
                               scal_string *string) {
    const struct slot *slots = ranking->sorting->slots;
    if (index + AHEAD < run.count) {
        const struct slot *sooner = &slots[run.items[index + AHEAD / 2].position];
        PREFETCH(&slots[run.items[index + AHEAD].position]);
        PREFETCH(slot_owns(sooner) ? slot_address(sooner) : sooner);
    }
    scal_value key;
    TRY(sort_key(ranking->sorting, run.items[index].position, &key));
    if (key.type != SCAL_VALUE_STRING) {
        ranking->keys = KEYS_OTHER;
        key = scal_text("");
    }
    *string = key.as.string;
    return SCAL_OK;
}

/* Moves the offset past all that the strings share, and takes their keys from there. */
static scal_status rank_strings(struct ranking *ranking, struct run *run) {
    scal_string first;
    scal_string string;
    TRY(read_string(ranking, *run, 0, &first));
    for (size_t index = 1; index < run->count && first.length > run->offset; index++) {
        TRY(read_string(ranking, *run, index, &string));
        first.length = size_min(first.length, string.length);
        if (memcmp(first.bytes + run->offset, string.bytes + run->offset,
                   first.length - run->offset) != 0) {
            first.length = run->offset;
            while (first.bytes[first.length] == string.bytes[first.length]) {
                first.length++;
            }
        }
    }
    run->offset = first.length;
    for (size_t index = 0; index < run->count && ranking->keys == KEYS_STRINGS; index++) {
        TRY(read_string(ranking, *run, index, &string));
        run->items[index].key = string_key(string, run->offset) ^ ranking->flipped;
    }
    return SCAL_OK;
}

static scal_status compare_ties(const struct ranking *ranking, struct run ties) {
    uint32_t *positions = (void *)ranking->spare;
    for (size_t index = 0; index < ties.count; index++) {
        positions[index] = ties.items[index].position;
    }
    TRY(sort_positions(ranking->sorting, positions, positions + ties.count, ties.count));
    for (size_t index = 0; index < ties.count; index++) {
        ties.items[index].position = positions[index];
    }
    return SCAL_OK;
}

static scal_status sort_run(struct ranking *ranking, struct run run);

static scal_status break_ties(struct ranking *ranking, struct run ties) {
    bool is_string = ranking->keys == KEYS_STRINGS;
    if (is_string && ((ties.items[0].key ^ ranking->flipped) & 0xFF) < KEY_BYTES) {
        return SCAL_OK;
    }
    if (!is_string || ties.count <= FEW_TIES || ties.round == ROUNDS_MAX) {
        return compare_ties(ranking, ties);
    }
    TRY(rank_strings(ranking, &ties));
    return sort_run(ranking, ties);
}

static scal_status sort_run(struct ranking *ranking, struct run run) {
    radix_sort(run.items, run.count, sizeof *run.items, ranking->spare, run.count);
    if (ranking->keys != KEYS_STRINGS && !ranking->is_rounded) {
        return SCAL_OK;
    }
    for (size_t start = 0, end = 1; start < run.count; start = end++) {
        while (end < run.count && run.items[end].key == run.items[start].key) {
            end++;
        }
        if (end - start > 1) {
            TRY(break_ties(ranking, (struct run){run.items + start, end - start,
                                                 run.offset + KEY_BYTES, run.round + 1}));
        }
    }
    return SCAL_OK;
}

static void arrange_slots(const struct ranking *ranking, struct run all) {
    struct slot *slots = ranking->sorting->slots;
    struct slot *arranged = (void *)all.items;
    _Static_assert(sizeof *arranged == sizeof *all.items, "a slot takes the place of its item");
    for (size_t index = 0; index < all.count; index++) {
        arranged[index] = slots[all.items[index].position];
    }
    memcpy(slots, arranged, all.count * sizeof *slots);
}

static void report_order(const struct ranking *ranking, struct run all) {
    for (size_t index = 0; index < all.count; index++) {
        ranking->sorting->order[index] = all.items[index].position;
    }
}

static scal_status rank_and_sort(struct ranking *ranking, struct run all) {
    for (size_t position = 0; position < all.count; position++) {
        all.items[position].position = (uint32_t)position;
    }
    TRY(ranking->keys == KEYS_STRINGS ? rank_strings(ranking, &all) : rank_numbers(ranking, all));
    if (ranking->keys == KEYS_OTHER) {
        return SCAL_OK;
    }
    TRY(sort_run(ranking, all));
    if (ranking->sorting->order != NULL) {
        report_order(ranking, all);
    } else {
        arrange_slots(ranking, all);
    }
    return SCAL_OK;
}

scal_status sort_by_radix(const struct sorting *sorting, bool *is_done) {
    scal_value first;
    TRY(sort_key(sorting, 0, &first));
    size_t bytes = size_product(sorting->count, 2 * sizeof(struct ranked));
    struct ranked *items =
        keys_for(&first) != KEYS_OTHER ? resource_allocate(sorting->resource, bytes) : NULL;
    if (items == NULL) {
        return SCAL_OK;
    }
    struct ranking ranking = {
        .sorting = sorting,
        .spare = items + sorting->count,
        .flipped = sorting->options->descending ? UINT64_MAX : 0,
        .keys = keys_for(&first),
    };
    scal_status status =
        rank_and_sort(&ranking, (struct run){.items = items, .count = sorting->count});
    resource_free_scratch(sorting->resource, items, bytes);
    *is_done = ranking.keys != KEYS_OTHER;
    return status;
}
