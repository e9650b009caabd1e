#include "exercise.h"

#include "scal/binding.h"
#include "scal/scal.h"

#include <stdio.h>
#include <stdlib.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

enum { KEYED = SCAL_IS_MAP | SCAL_IS_SET };

struct trial {
    scal_resource *heap;
    size_t entries_left;
    bool is_sound;
};

static void put_word(void *bytes, size_t offset, uint64_t word) {
    memcpy((char *)bytes + offset, &word, sizeof word);
}

void reseal(void *bytes, size_t size) {
    if (size >= HEADER_SIZE) {
        put_word(bytes, AT_SIZE, size);
        put_word(bytes, AT_BODY_CHECKSUM,
                 XXH3_64bits((char *)bytes + HEADER_SIZE, size - HEADER_SIZE));
        put_word(bytes, AT_CHECKSUM, XXH3_64bits(bytes, AT_CHECKSUM));
    }
}

static void require(bool holds, const char *promise) {
    if (!holds) {
        (void)fprintf(stderr, "broken: %s (latest error: %s)\n", promise, scal_error_message());
        abort();
    }
}

/* For a call that has no reason to fail but damage. */
static bool passes(const struct trial *trial, scal_status status) {
    /* Damage can also make a key NaN, which is then refused like any key that has no order. */
    bool is_damage = status == SCAL_CORRUPT ||
                     (status == SCAL_BAD_ARGUMENT && strstr(scal_error_message(), "order") != NULL);
    require(status == SCAL_OK || (is_damage && !trial->is_sound),
            "only a damaged image fails, and as corrupt");
    return status == SCAL_OK;
}

/* For an operation that only some kinds have. The others must refuse it. */
static bool passes_if(const struct trial *trial, bool is_offered, scal_status status) {
    if (is_offered || status == SCAL_CORRUPT) {
        return passes(trial, status);
    }
    require(status == SCAL_BAD_ARGUMENT, "a kind refuses an operation that it does not have");
    return false;
}

/* For an operation that takes only some values, and says so in a message that has `words`. */
static void passes_or_says(const struct trial *trial, scal_status status, const char *words) {
    if (status != SCAL_BAD_ARGUMENT || strstr(scal_error_message(), words) == NULL) {
        (void)passes(trial, status);
    }
}

/* An empty table counts as a map, but is also taken as an empty sequence. */
static bool may_be_sequence(const scal_container *container) {
    size_t size = 1;
    return scal_last_kind(container) == SCAL_UNORDERED_MAP &&
           scal_size(container, &size) == SCAL_OK && size == 0;
}

static bool has_trait(const scal_container *container, unsigned traits) {
    return (scal_kind_traits(scal_last_kind(container)) & traits) != 0;
}

/* Reads every byte, so that the sanitizer sees one that is out of bounds. */
static scal_status swallow(void *context, const char *bytes, size_t length) {
    (void)context;
    volatile uint64_t hash = XXH3_64bits(bytes, length);
    (void)hash;
    return SCAL_OK;
}

static const scal_writer sink = {swallow, NULL};

static void look_up(const struct trial *trial, const scal_container *container, scal_value key) {
    scal_entry entry;
    scal_iterator iterator;
    size_t number = 0;
    (void)passes(trial, scal_get(container, key, &entry.value));
    (void)passes(trial, scal_count(container, key, &number));
    bool is_sorted = has_trait(container, SCAL_IS_SORTED);
    (void)passes_if(trial, is_sorted, scal_rank(container, key, &number));
    (void)passes_if(trial, is_sorted, scal_upper_bound(container, key, &entry));
    if (passes_if(trial, is_sorted, scal_range(container, key, key, &iterator))) {
        (void)passes(trial, scal_next(container, &iterator, &entry));
    }
}

/* A copy of a crafted container may be out of order; changing it must still be safe. */
static void dismantle(const struct trial *trial, const scal_container *copy) {
    scal_entry entry;
    /* Not from 1: an empty table that gets the keys 1 to n would let itself be popped. */
    for (int64_t step = 2; step < 6; step++) {
        (void)passes_if(trial, has_trait(copy, SCAL_IS_MAP),
                        scal_put(copy, scal_integer(step), scal_integer(step)));
        (void)passes_if(trial, has_trait(copy, SCAL_IS_SET),
                        scal_add(copy, scal_integer(step), NULL));
        (void)passes_if(trial, !has_trait(copy, KEYED | SCAL_IS_FIXED_LENGTH), scal_pop(copy));
        if (passes_if(trial, has_trait(copy, KEYED), scal_first(copy, &entry)) &&
            entry.key.type != SCAL_VALUE_NIL) {
            (void)passes(trial, scal_erase(copy, entry.key, NULL));
        }
    }
}

static void use_whole(const struct trial *trial, const scal_container *container) {
    scal_value result;
    scal_container made[4] = {0};
    bool equal = false;
    passes_or_says(trial, scal_sum(container, &result), "cannot sum");
    passes_or_says(trial, scal_max(container, &result), "order");
    (void)passes(trial, scal_find(container, scal_text("absent"), 0, &result));
    passes_or_says(trial, scal_concat(container, scal_nil(), 0, SCAL_NO_INDEX, &sink),
                   "a string or a number");
    (void)passes(trial, scal_describe(container, &sink));
    look_up(trial, container, scal_integer(7));
    look_up(trial, container, scal_text("a key that lies outside its slot"));
    if (!may_be_sequence(container)) {
        (void)passes_if(trial, !has_trait(container, KEYED), scal_peek(container, &result));
        (void)passes_if(trial, has_trait(container, SCAL_IS_SEQUENCE),
                        scal_slice(container, 1, SCAL_NO_INDEX, NULL, &made[0]));
    }
    (void)passes_if(trial, scal_last_kind(container) == SCAL_BITVECTOR,
                    scal_bits_not(container, NULL, &made[1]));
    (void)passes_if(trial, has_trait(container, SCAL_IS_SET),
                    scal_union(container, scal_nested(container), NULL, &made[2]));
    if (passes(trial, scal_copy(container, NULL, &made[3]))) {
        (void)passes(trial, scal_equal(container, &made[3], &equal));
        (void)passes(trial, scal_equal(&made[3], container, &equal));
        dismantle(trial, &made[3]);
    } else {
        require(!trial->is_sound, "a sound image can be copied");
    }
    for (size_t index = 0; index < sizeof made / sizeof *made; index++) {
        scal_release(&made[index]);
    }
}

static bool walk(struct trial *trial, const scal_value *value);

static bool walk_entries(struct trial *trial, const scal_container *container) {
    scal_iterator iterator;
    scal_entry entry;
    scal_kind kind = SCAL_VECTOR;
    require(scal_kind_of(container, &kind) == SCAL_OK, "a handle can be opened");
    require(scal_iterate(container, &iterator) == SCAL_OK, "a walk can start");
    while (passes(trial, scal_next(container, &iterator, &entry))) {
        if (entry.key.type == SCAL_VALUE_NIL) {
            return true;
        }
        require(trial->entries_left-- != 0, "a walk is no longer than the image has bits");
        if (!walk(trial, &entry.key) || !walk(trial, &entry.value)) {
            break;
        }
        if ((scal_kind_traits(kind) & KEYED) != 0) {
            look_up(trial, container, entry.key);
        }
    }
    return false;
}

/* Returns whether all of `value` could be read. */
static bool walk(struct trial *trial, const scal_value *value) {
    if (value->type == SCAL_VALUE_STRING) {
        require(value->as.string.bytes[value->as.string.length] == '\0', "a string ends in a zero");
    }
    if (value->type != SCAL_VALUE_CONTAINER) {
        return true;
    }
    use_whole(trial, &value->as.container);
    return walk_entries(trial, &value->as.container);
}

static scal_status verify_rewritten(void *context, const char *bytes, size_t size) {
    const struct trial *trial = context;
    scal_container image;
    require(scal_image_load(trial->heap, bytes, size, NULL, NULL, &image) == SCAL_OK,
            "what was written can be loaded");
    (void)passes(trial, scal_image_verify(&image));
    scal_release(&image);
    return SCAL_OK;
}

enum verdict exercise(const void *bytes, size_t size) {
    struct trial trial = {.entries_left = size * 8};
    scal_container image;
    enum verdict verdict = REFUSED_AT_LOAD;
    require(scal_heap_create(NULL, NULL, NULL, &trial.heap) == SCAL_OK, "there is a heap");
    if (passes(&trial, scal_image_load(trial.heap, bytes, size, NULL, NULL, &image))) {
        scal_value root = scal_nested(&image);
        trial.is_sound = passes(&trial, scal_image_verify(&image));
        verdict = trial.is_sound ? SOUND : REFUSED_LATER;
        bool is_read = walk(&trial, &root);
        bool is_written = passes(
            &trial, scal_image_write(&image, NULL, &(scal_writer){verify_rewritten, &trial}));
        require(!trial.is_sound || (is_read && is_written), "a sound image can be read and saved");
        scal_release(&image);
    }
    scal_resource_release(trial.heap);
    return verdict;
}
