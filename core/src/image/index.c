/* Writing what lets a reader find keys. */
#include "image/digest.h"
#include "image/draft.h"

enum { SEEDS_TRIED = 32 };

static void fill_guide(const struct draft *draft, const struct head *head, size_t start) {
    const struct slot *slots = draft_at(draft, start + sizeof(uint64_t));
    struct slot *guide = draft_at(draft, start + index_offset(head));
    for (size_t index = 0; index < guide_count(head->count); index++) {
        guide[index] = slots[(index + 1) * GUIDE_STRIDE * slots_per_entry(head)];
    }
}

/* Gives a cell to each key that finds a free one, and counts the entries that those keys have. A
 * key that meets its own fingerprint either repeats, and has been counted, or is left out. */
static scal_status place_keys(struct hash_index *index, const struct view *source, size_t *placed,
                              uint64_t *next_seed) {
    size_t position = view_seek(source, 0);
    for (size_t entry = 0; entry < source->size; entry++) {
        scal_entry read;
        uint64_t hash = 0;
        TRY(view_read(source, position, &read));
        TRY(digest_key(&read.key, index->seed, &hash));
        *next_seed = digest_word(hash, *next_seed);
        position = view_seek(source, position + 1);
        size_t at = index_probe(index, source->size, hash);
        if (at == SCAL_NO_INDEX || index->cells[at].entry != 0) {
            continue;
        }
        index->cells[at] = (struct cell){(uint32_t)(hash >> 32), (uint32_t)entry + 1};
        struct span span = {.count = 1};
        if (view_is(source, IS_MULTI)) {
            TRY(view_search(source, &read.key, SEARCH_SPAN, &span));
            key_counts(index, source->size)[entry] = (uint32_t)span.count;
        }
        *placed += span.count;
    }
    return SCAL_OK;
}

/* Keys can be chosen to collide under a known seed. So each further seed is drawn from all of the
 * keys: the same for the same data, and different as soon as a key is added to defeat it. */
static scal_status fill_cells(struct hash_index *index, size_t bytes, const struct view *source) {
    uint64_t seed = 0;
    for (size_t tries = 0; tries < SEEDS_TRIED; tries++) {
        size_t placed = 0;
        memset(index, 0, bytes);
        index->seed = seed;
        TRY(place_keys(index, source, &placed, &seed));
        if (placed == source->size) {
            return SCAL_OK;
        }
    }
    const char *kind = scal_kind_phrase(view_kind(source));
    return source->node == NULL
               ? FAIL(SCAL_CORRUPT, "%s in an image has keys that do not match its index", kind)
               : FAIL(SCAL_BAD_ARGUMENT, "cannot save %s whose keys collide under every seed",
                      kind);
}

scal_status draft_index(struct draft *draft, const struct view *source, const struct head *head,
                        size_t start) {
    if (view_is(source, IS_SORTED)) {
        fill_guide(draft, head, start);
    } else if (view_is(source, IS_HASHED) && head->layout != LAYOUT_RECORD && source->size != 0) {
        return fill_cells(draft_at(draft, start + index_offset(head)),
                          (size_t)(own_size(head) - index_offset(head)), source);
    }
    return SCAL_OK;
}
