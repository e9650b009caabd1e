#include "image/draft.h"

#include "scal/keyed.h"

enum { FIRST_CAPACITY = 1024 };

static scal_status grow(struct draft *draft, size_t size) {
    size_t capacity = size_max(size_max(size, FIRST_CAPACITY), draft->capacity / 2 * 3);
    char *bytes = resource_reallocate(draft->scratch, draft->bytes, draft->capacity, capacity);
    if (bytes == NULL) {
        return SCAL_NO_MEMORY;
    }
    draft->bytes = bytes;
    draft->capacity = capacity;
    return SCAL_OK;
}

scal_status draft_append(struct draft *draft, uint64_t length, size_t alignment, size_t *offset) {
    *offset = round_up(draft->size, alignment);
    uint64_t end = *offset + length;
    if (end > (FIELD_MAX & MAX_REQUEST)) {
        return FAIL(SCAL_OUT_OF_RANGE, "an image must be smaller than 1 TiB");
    }
    if (end > draft->capacity) {
        TRY(grow(draft, (size_t)end));
    }
    memset(draft->bytes + draft->size, 0, (size_t)end - draft->size);
    draft->size = (size_t)end;
    return SCAL_OK;
}

scal_status draft_string(struct draft *draft, scal_string string, struct slot *slot) {
    if (string.length <= SHORT_STRING_MAX) {
        *slot = slot_of_short_string(string.bytes, string.length);
        return SCAL_OK;
    }
    size_t offset = 0;
    TRY(draft_append(draft, string.length + 1, 1, &offset));
    memcpy(draft_at(draft, offset), string.bytes, string.length);
    *slot = link_make(STORED_STRING, (struct extent){offset, draft->size});
    return SCAL_OK;
}

/* The keys of a record in one string, each after a byte with its length. */
struct signature {
    size_t length;
    char bytes[RECORD_FIELDS * (RECORD_KEY_BYTES + 1)];
};

/* Leaves the signature empty if a key is not fit for a record. */
static scal_status sign(const struct view *source, struct signature *signature) {
    for (size_t position = view_seek(source, 0); position != SCAL_NO_INDEX;
         position = view_seek(source, position + 1)) {
        scal_entry entry;
        TRY(view_read(source, position, &entry));
        if (entry.key.type != SCAL_VALUE_STRING || entry.key.as.string.length > RECORD_KEY_BYTES) {
            signature->length = 0;
            break;
        }
        scal_string key = entry.key.as.string;
        signature->bytes[signature->length] = (char)key.length;
        memcpy(&signature->bytes[signature->length + 1], key.bytes, key.length);
        signature->length += key.length + 1;
    }
    return SCAL_OK;
}

static scal_status append_keys(struct draft *draft, const struct signature *signature, size_t count,
                               size_t *offset) {
    TRY(draft_append(draft, count * sizeof(struct slot), SCAL_IMAGE_ALIGNMENT, offset));
    const char *next = signature->bytes;
    for (size_t index = 0; index < count; index++) {
        scal_string key = {next + 1, (unsigned char)*next};
        struct slot slot;
        TRY(draft_string(draft, key, &slot));
        ((struct slot *)draft_at(draft, *offset))[index] = slot;
        next += key.length + 1;
    }
    return SCAL_OK;
}

scal_status draft_shape(struct draft *draft, const struct view *source, struct head *head) {
    struct signature signature;
    signature.length = 0;
    TRY(source->size <= RECORD_FIELDS ? sign(source, &signature) : SCAL_OK);
    if (signature.length == 0) {
        return SCAL_OK;
    }
    scal_value name = scal_bytes(signature.bytes, signature.length);
    scal_value known;
    TRY(scal_get(&draft->shapes, name, &known));
    if (known.type == SCAL_VALUE_NIL) {
        size_t offset = 0;
        TRY(append_keys(draft, &signature, source->size, &offset));
        known = scal_integer((int64_t)offset);
        TRY(scal_put(&draft->shapes, name, known));
    }
    head->layout = LAYOUT_RECORD;
    head->shape = (uint64_t)known.as.integer;
    return SCAL_OK;
}
