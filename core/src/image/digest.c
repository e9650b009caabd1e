#include "image/digest.h"

#include "containers/reading/view.h"
#include "values/number.h"

uint64_t digest_header(const struct image_header *header) {
    return XXH3_64bits(header, offsetof(struct image_header, checksum));
}

uint64_t digest_body(const struct image_header *header) {
    return XXH3_64bits(header + 1, (size_t)header->size - sizeof *header);
}

uint64_t digest_string(scal_string text, uint64_t seed) {
    return XXH3_64bits_withSeed(text.length != 0 ? text.bytes : "", text.length,
                                seed_for(DOMAIN_STRING, seed));
}

static NOINLINE scal_status digest_container(const scal_container *container, uint64_t seed,
                                             uint64_t *hash) {
    struct view view;
    TRY(view_open(container, &view));
    scal_kind kind = view_is(&view, IS_FIXED_LENGTH) ? SCAL_TUPLE : view_kind(&view);
    uint64_t total = digest_word(kind, seed_for(DOMAIN_CONTAINER, seed));
    for (size_t position = view_seek(&view, 0); position != SCAL_NO_INDEX;
         position = view_seek(&view, position + 1)) {
        scal_entry entry;
        uint64_t part = seed;
        TRY(view_read(&view, position, &entry));
        if (view_is(&view, IS_KEYED)) {
            TRY(digest_key(&entry.key, seed, &part));
        }
        TRY(digest_key(&entry.value, part, &part));
        total =
            view_is(&view, IS_HASHED | IS_PRIORITIZED) ? total + part : digest_word(part, total);
    }
    *hash = digest_word(total, seed);
    return SCAL_OK;
}

scal_status digest_rare_key(const scal_value *key, uint64_t seed, uint64_t *hash) {
    int64_t integer = 0;
    if (key->type == SCAL_VALUE_CONTAINER) {
        return digest_container(&key->as.container, seed, hash);
    }
    if (key->type == SCAL_VALUE_FLOAT && float_to_integer(key->as.number, &integer)) {
        *hash = digest_integer(integer, seed);
    } else if (key->type == SCAL_VALUE_FLOAT) {
        struct slot bits = slot_of_float(key->as.number);
        *hash = digest_word(slot_word(&bits), seed_for(DOMAIN_FLOAT, seed));
    } else {
        /* What no image can hold hashes as null, and then fails to equal it. */
        uint64_t constant = key->type == SCAL_VALUE_BOOLEAN ? 1U + key->as.boolean : 0;
        *hash = digest_word(constant, seed_for(DOMAIN_CONSTANT, seed));
    }
    return SCAL_OK;
}
