/* Version 1 of the format, as docs/images.md describes it. No number here may ever change. */
#ifndef SCAL_IMAGE_FORMAT_H
#define SCAL_IMAGE_FORMAT_H

#include "containers/engines/array.h"
#include "scal/image.h"

#define IMAGE_MAGIC "\x89scal\r\n\x1a"

/* Offsets, lengths and counts have 40 bits. */
#define FIELD_MAX ((UINT64_C(1) << 40) - 1)

enum {
    GROUP_SLOTS = 16,      /* between two fences */
    GUIDE_STRIDE = 16,     /* a sorted kind repeats one key in this many */
    RECORD_FIELDS = 32,    /* at most */
    RECORD_KEY_BYTES = 64, /* at most: shared keys must not let a small file read as a huge one */
    PROBES_MAX = 256,
    HASHED_ENTRIES_MAX = 1 << 30
};

/* An image's slot has the layout of a live one, with tags of its own above the short strings. */
_Static_assert(sizeof(struct slot) == 12 && SHORT_STRING_MAX == 11, "the format fixes both");

enum stored {
    STORED_NULL = 16,
    STORED_FALSE,
    STORED_TRUE,
    STORED_INTEGER,
    STORED_FLOAT,
    STORED_STRING = 32, /* these two are links */
    STORED_CONTAINER
};

struct image_header {
    char magic[8];
    uint32_t version;
    uint32_t features; /* that a reader must know; there are none yet */
    uint64_t size;
    uint64_t body_checksum; /* of all that follows the header */
    struct slot root;
    uint32_t reserved[3];
    uint64_t checksum; /* of the fields above */
};

_Static_assert(sizeof(struct image_header) == 64, "the header has no padding");

/* Fills `slot` and returns true if `value` is one that an image keeps in a slot. */
static ALWAYS_INLINE bool slot_of_scalar(const scal_value *value, struct slot *slot) {
    if (value->type == SCAL_VALUE_INTEGER || value->type == SCAL_VALUE_FLOAT) {
        *slot = slot_make(value->type == SCAL_VALUE_INTEGER ? STORED_INTEGER : STORED_FLOAT,
                          (uint64_t)value->as.integer);
    } else if (value->type == SCAL_VALUE_STRING && value->as.string.length <= SHORT_STRING_MAX) {
        *slot = slot_of_short_string(value->as.string.bytes, value->as.string.length);
    } else if (value->type == SCAL_VALUE_BOOLEAN) {
        *slot = slot_make(value->as.boolean ? STORED_TRUE : STORED_FALSE, 0);
    } else if (value->type == SCAL_VALUE_POINTER && value->as.pointer == NULL) {
        *slot = slot_make(STORED_NULL, 0);
    } else {
        return false;
    }
    return true;
}

/* The bytes that a link names, counted from the start of the image. */
struct extent {
    uint64_t start;
    uint64_t end;
};

static inline bool slot_is_link(const struct slot *slot) { return slot_tag(slot) >= STORED_STRING; }

static inline struct slot link_make(enum stored tag, struct extent extent) {
    uint64_t length = extent.end - extent.start;
    struct slot link = slot_make(tag, extent.start | length << 40);
    link.tail |= (uint32_t)(length >> 24);
    return link;
}

static inline struct extent link_extent(const struct slot *link) {
    uint64_t start = slot_word(link) & FIELD_MAX;
    uint64_t ending_in_length = 0;
    memcpy(&ending_in_length, (const char *)link + 2, sizeof ending_in_length);
    return (struct extent){start, start + (ending_in_length >> 24)};
}

/* The first word of a container's block. */
struct head {
    uint64_t count;  /* of entries */
    uint64_t shape;  /* of a record: where its keys are */
    unsigned height; /* the levels from here down */
    unsigned layout; /* an index into `layouts` */
    bool descending;
};

/* The layouts come in runs, so that the hot paths can tell them apart without a table. */
enum {
    LAYOUT_RECORD = 0,
    LAYOUT_VECTOR = 1,
    LAYOUT_FIRST_PACKED = 18,
    LAYOUT_FIRST_MAP = 29,
    LAYOUT_UNORDERED_MAP = 31,
    LAYOUT_COUNT = 33
};

/* The form that each layout is read as. */
extern const unsigned char layouts[LAYOUT_COUNT];

/* The layout for a container of `form` that is not stored as a record. */
/* LAYOUT_COUNT for a form that this version of the format cannot hold. */
unsigned layout_of(enum form form);

static inline uint64_t head_pack(const struct head *head) {
    bool is_record = head->layout == LAYOUT_RECORD;
    return (is_record ? head->shape : head->count) | (uint64_t)head->height << 40 |
           (is_record ? head->count : head->descending) << 50 | (uint64_t)head->layout << 56;
}

static inline struct head head_unpack(uint64_t word) {
    struct head head = {.height = word >> 40 & 1023, .layout = (unsigned)(word >> 56)};
    if (head.layout == LAYOUT_RECORD) {
        head.shape = word & FIELD_MAX;
        head.count = word >> 50 & 63;
    } else {
        head.count = word & FIELD_MAX;
        head.descending = (word >> 50 & 1) != 0;
    }
    return head;
}

static inline const struct form_info *head_form(const struct head *head) {
    return &forms[layouts[head->layout]];
}

static inline bool head_is(const struct head *head, unsigned traits) {
    return (head_form(head)->traits & traits) != 0;
}

/* A map has a key and a value for each entry; a record has only the value. */
static inline size_t slots_per_entry(const struct head *head) {
    return head->layout >= LAYOUT_FIRST_MAP ? 2 : 1;
}

static inline uint64_t slot_count(const struct head *head) {
    return head->count * slots_per_entry(head);
}

static inline bool layout_is_packed(unsigned layout) {
    return layout >= LAYOUT_FIRST_PACKED && layout < LAYOUT_FIRST_MAP;
}

static inline uint64_t whole_words(uint64_t bytes) { return (bytes + 7) & ~UINT64_C(7); }

/* The parts of a block that has slots, each as its distance from the head. */

static inline uint64_t fences_offset(uint64_t slots) {
    return sizeof(uint64_t) + whole_words(slots * sizeof(struct slot));
}

static inline uint64_t fence_count(uint64_t slots) {
    return slots != 0 ? (slots - 1) / GROUP_SLOTS : 0;
}

/* The guide of a sorted kind, or the seed and the cells of a hashed one. */
static inline uint64_t index_offset(const struct head *head) {
    uint64_t slots = slot_count(head);
    return fences_offset(slots) + fence_count(slots) * sizeof(uint64_t);
}

static inline uint64_t guide_count(uint64_t entries) {
    return entries != 0 ? (entries - 1) / GUIDE_STRIDE : 0;
}

/* A cell of a hash index. No two within one probe have the same fingerprint. */
struct cell {
    uint32_t fingerprint;
    uint32_t entry; /* counted from 1; 0 in an empty cell */
};

struct hash_index {
    uint64_t seed;
    struct cell cells[]; /* where keys repeat, then a uint32_t for each entry: see key_counts() */
};

static inline size_t cell_count(size_t entries) { return 2 * entries; }

/* How many entries have the key, at its first entry; 0 at the others. */
static inline uint32_t *key_counts(const struct hash_index *index, size_t entries) {
    return (uint32_t *)(uintptr_t)&index->cells[cell_count(entries)];
}

/* The first cell that is empty or has the fingerprint of `hash`; SCAL_NO_INDEX if none is near. */
static inline size_t index_probe(const struct hash_index *index, size_t entries, uint64_t hash) {
    size_t cells = cell_count(entries);
    size_t at = (size_t)((hash & UINT32_MAX) * cells >> 32);
    for (size_t probes = 0; probes < PROBES_MAX; probes++) {
        if (index->cells[at].fingerprint == hash >> 32 || index->cells[at].entry == 0) {
            return at;
        }
        at = at + 1 < cells ? at + 1 : 0;
    }
    return SCAL_NO_INDEX;
}

/* The bytes of a block, up to where its children start. */
uint64_t own_size(const struct head *head);

/* Numbers are read in place, so the machine must have the format's byte order. */
static inline scal_status require_little_endian(void) {
#if IS_LITTLE_ENDIAN
    return SCAL_OK;
#else
    return FAIL(SCAL_BAD_ARGUMENT, "images need a little-endian machine");
#endif
}

#endif
