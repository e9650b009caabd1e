/* Comparing an image with the live container that it was made from. */
#include "images.h"

#include <math.h>
#include <stdlib.h>

/* Each side of a comparison is `self` in turn, and its results go to index `side`. */
#define ON_BOTH(call)                                                                              \
    (side = 0, self = both[0], statuses[0] = (call), side = 1, self = both[1],                     \
     statuses[1] = (call), agree(statuses))

static size_t side;
static const scal_container *self;
static scal_status statuses[2];

static bool agree(const scal_status results[2]) {
    assert_int_equal(results[0], results[1]);
    return results[0] == SCAL_OK;
}

static void assert_same_container(const scal_container *left, const scal_container *right);

/* Stricter than equality: kinds, order, number subtypes and the bits of floats count. */
static void assert_same(const scal_value *left, const scal_value *right) {
    assert_int_equal(left->type, right->type);
    if (left->type == SCAL_VALUE_CONTAINER) {
        assert_same_container(&left->as.container, &right->as.container);
    } else if (left->type == SCAL_VALUE_STRING) {
        assert_int_equal(left->as.string.length, right->as.string.length);
        assert_memory_equal(left->as.string.bytes, right->as.string.bytes,
                            left->as.string.length + 1);
    } else if (left->type == SCAL_VALUE_BOOLEAN) {
        assert_int_equal(left->as.boolean, right->as.boolean);
    } else if (left->type != SCAL_VALUE_NIL) {
        assert_int_equal(left->as.integer, right->as.integer);
    }
}

static void assert_same_entry(const scal_entry entries[2]) {
    assert_same(&entries[0].key, &entries[1].key);
    assert_same(&entries[0].value, &entries[1].value);
}

/* Takes a step in each walk, and returns whether there was an entry. */
static bool step(const scal_container *both[2], scal_iterator walks[2], scal_entry entries[2]) {
    assert_true(ON_BOTH(scal_next(self, &walks[side], &entries[side])));
    assert_same_entry(entries);
    return entries[0].key.type != SCAL_VALUE_NIL;
}

static void assert_same_container(const scal_container *left, const scal_container *right) {
    const scal_container *both[] = {left, right};
    scal_options options[2];
    scal_iterator walks[2];
    scal_entry entries[2];
    assert_int_equal(kind_of(left), kind_of(right));
    assert_int_equal(size_of(left), size_of(right));
    assert_true(ON_BOTH(scal_options_of(self, &options[side])));
    assert_int_equal(options[0].packing, options[1].packing);
    assert_int_equal(options[0].over, options[1].over);
    assert_int_equal(options[0].descending, options[1].descending);
    assert_true(ON_BOTH(scal_iterate(self, &walks[side])));
    while (step(both, walks, entries)) {
    }
}

static void compare_lookups(const scal_container *both[2], scal_value key) {
    scal_value values[2];
    scal_entry entries[2];
    scal_iterator walks[2];
    size_t numbers[2];
    bool found[2];
    if (ON_BOTH(scal_get(self, key, &values[side]))) {
        assert_same(&values[0], &values[1]);
    }
    if (ON_BOTH(scal_has(self, key, &found[side]))) {
        assert_int_equal(found[0], found[1]);
    }
    if (ON_BOTH(scal_count(self, key, &numbers[side]))) {
        assert_int_equal(numbers[0], numbers[1]);
    }
    if (ON_BOTH(scal_rank(self, key, &numbers[side]))) {
        assert_int_equal(numbers[0], numbers[1]);
    }
    if (ON_BOTH(scal_lower_bound(self, key, &entries[side]))) {
        assert_same_entry(entries);
    }
    if (ON_BOTH(scal_upper_bound(self, key, &entries[side]))) {
        assert_same_entry(entries);
    }
    if (ON_BOTH(scal_range(self, key, key, &walks[side]))) {
        while (step(both, walks, entries)) {
        }
    }
}

static void compare_strangers(const scal_container *both[2]) {
    const scal_value strangers[] = {
        scal_nil(),      scal_boolean(false),    scal_boolean(true), INT(-1),
        INT(0),          INT(INT64_MAX),         scal_float(2),      scal_float(2.5),
        scal_float(NAN), TEXT("absent"),         TEXT(""),           TEXT(LONG_TEXT " too"),
        LIST(INT(1)),    scal_pointer(statuses), scal_pointer(NULL), scal_bytes(NULL, 0),
    };
    for (size_t index = 0; index < LENGTH(strangers); index++) {
        compare_lookups(both, strangers[index]);
    }
}

static scal_status picture(const scal_container *container, bool joins, char **text) {
    scal_status status = joins ? scal_concat(container, TEXT(","), 1, 9, capture())
                               : scal_describe(container, capture());
    *text = strdup(written());
    return status;
}

static void compare_summaries(const scal_container *both[2]) {
    scal_status (*const summaries[])(const scal_container *, scal_value *) = {scal_sum, scal_min,
                                                                              scal_max, scal_peek};
    scal_value values[2];
    scal_entry entries[2];
    scal_buffer buffers[2];
    char *texts[2];
    for (size_t index = 0; index < LENGTH(summaries); index++) {
        if (ON_BOTH(summaries[index](self, &values[side]))) {
            assert_same(&values[0], &values[1]);
        }
    }
    for (int joins = 0; joins < 2; joins++) {
        (void)ON_BOTH(picture(self, joins, &texts[side]));
        assert_string_equal(texts[0], texts[1]);
        free(texts[0]);
        free(texts[1]);
    }
    if (ON_BOTH(scal_first(self, &entries[side]))) {
        assert_same_entry(entries);
    }
    if (ON_BOTH(scal_last(self, &entries[side]))) {
        assert_same_entry(entries);
    }
    if (ON_BOTH(scal_buffer_of(self, &buffers[side]))) {
        assert_int_equal(buffers[0].count, buffers[1].count);
        assert_int_equal((uintptr_t)buffers[0].data % SCAL_IMAGE_ALIGNMENT, 0);
        assert_false(buffers[0].writable);
    }
}

static scal_status derive(const scal_container *from, int how, scal_container *made) {
    switch (how) {
    case 0: return scal_copy(from, NULL, made);
    case 1: return scal_keys(from, NULL, made);
    case 2: return scal_values(from, NULL, made);
    case 3: return scal_slice(from, 1, 20, NULL, made);
    case 4: return scal_union(from, LIST(INT(1), TEXT("more")), NULL, made);
    case 5: return scal_intersection(from, NESTED(from), NULL, made);
    case 6: return scal_difference(from, LIST(INT(1)), NULL, made);
    default: return scal_bits_not(from, NULL, made);
    }
}

static void compare_derived(const scal_container *both[2]) {
    for (int how = 0; how < 8; how++) {
        scal_container made[2];
        if (ON_BOTH(derive(self, how, &made[side]))) {
            assert_same_container(&made[0], &made[1]);
            scal_release(&made[0]);
            scal_release(&made[1]);
        }
    }
}

static void compare_nested(const scal_value *image, const scal_value *live) {
    if (image->type == SCAL_VALUE_CONTAINER) {
        assert_reads_alike(&image->as.container, &live->as.container);
    }
}

void assert_reads_alike(const scal_container *image, const scal_container *live) {
    const scal_container *both[] = {image, live};
    scal_iterator walks[2];
    scal_entry entries[2];
    assert_same_container(image, live);
    assert_true(ON_BOTH(scal_iterate(self, &walks[side])));
    for (size_t index = 0; step(both, walks, entries); index++) {
        scal_entry others[2];
        compare_lookups(both, entries[1].key);
        if (ON_BOTH(scal_nth(self, index, &others[side]))) {
            assert_same_entry(others);
        }
        if (index % 7 == 0 && ON_BOTH(scal_find(self, entries[1].value, 0, &others[side].key))) {
            assert_same(&others[0].key, &others[1].key);
        }
        compare_nested(&entries[0].key, &entries[1].key);
        compare_nested(&entries[0].value, &entries[1].value);
    }
    compare_strangers(both);
    /* A slice or a peek would make a live empty table into a vector. */
    if (size_of(live) != 0 || kind_of(live) != SCAL_UNORDERED_MAP) {
        compare_derived(both);
        compare_summaries(both);
    }
}
