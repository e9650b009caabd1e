#include "resources/ledger.h"

#include "support/bits.h"

#include <stdlib.h>
#include <string.h>

enum { ALIGNMENT_SHIFT = 1, SIZE_SHIFT = 5, ADDRESS_SHIFT = 16, ADDRESS_BITS = 48 };
enum {
    PACKED_SIZES = 1 << (ADDRESS_SHIFT - SIZE_SHIFT),
    PACKED_ALIGNMENTS = 1 << (SIZE_SHIFT - ALIGNMENT_SHIFT)
};

static bool can_pack(struct ledger_entry entry) {
    return (uint64_t)(uintptr_t)entry.block >> ADDRESS_BITS == 0 && entry.size < PACKED_SIZES &&
           lowest_bit(entry.alignment) < PACKED_ALIGNMENTS;
}

static uint64_t pack(struct ledger_entry entry) {
    return (uint64_t)(uintptr_t)entry.block << ADDRESS_SHIFT | entry.size << SIZE_SHIFT |
           lowest_bit(entry.alignment) << ALIGNMENT_SHIFT | 1;
}

/* The entry that a slot points at; NULL for one that is packed or unused. */
static struct ledger_entry *entry_behind(uint64_t slot) {
    return (slot & 1) == 0 ? (struct ledger_entry *)(uintptr_t)slot : NULL;
}

static struct ledger_entry read_slot(uint64_t slot) {
    if (entry_behind(slot) != NULL) {
        return *entry_behind(slot);
    }
    return (struct ledger_entry){(void *)(uintptr_t)(slot >> ADDRESS_SHIFT),
                                 (size_t)(slot >> SIZE_SHIFT) % PACKED_SIZES,
                                 (size_t)1 << (slot >> ALIGNMENT_SHIFT) % PACKED_ALIGNMENTS};
}

struct ledger_entry ledger_entry_at(const struct ledger *ledger, size_t index) {
    return read_slot(ledger->slots[index]);
}

static size_t ideal_index(const struct ledger *ledger, const void *block) {
    uint64_t mixed = (uint64_t)(uintptr_t)block * UINT64_C(0x9E3779B97F4A7C15);
    /* Blocks at regular distances would otherwise fall into long clusters. */
    mixed = (mixed ^ mixed >> 32) * UINT64_C(0x9E3779B97F4A7C15);
    return (size_t)(mixed >> (64 - lowest_bit(ledger->capacity)));
}

/* The slot of `block`, or the unused one where it belongs. */
static uint64_t *probe(const struct ledger *ledger, const void *block) {
    ASSERT(is_power_of_two(ledger->capacity) && ledger->count < ledger->capacity);
    size_t index = ideal_index(ledger, block);
    while (ledger->slots[index] != 0 && read_slot(ledger->slots[index]).block != block) {
        index = (index + 1) & (ledger->capacity - 1);
    }
    return &ledger->slots[index];
}

/* Empties a slot, and pulls back each later one that this would cut off from its ideal index. */
static void clear_slot(struct ledger *ledger, const uint64_t *slot) {
    size_t mask = ledger->capacity - 1;
    size_t hole = (size_t)(slot - ledger->slots);
    for (size_t index = (hole + 1) & mask; ledger->slots[index] != 0; index = (index + 1) & mask) {
        size_t distance =
            (index - ideal_index(ledger, ledger_entry_at(ledger, index).block)) & mask;
        if (distance >= ((index - hole) & mask)) {
            ledger->slots[hole] = ledger->slots[index];
            hole = index;
        }
    }
    ledger->slots[hole] = 0;
}

/* What a table counts for in `reserved`. The smallest is free, so that one block can be as large as
 * the limit. */
static size_t charge_for(const struct ledger *ledger, size_t capacity, size_t entries) {
    return ledger->backend->hides_table || capacity == LEDGER_OWN_SLOTS
               ? 0
               : capacity * sizeof *ledger->slots + entries * sizeof(struct ledger_entry);
}

static void update_charge(struct ledger *ledger) {
    size_t charge = charge_for(ledger, ledger->capacity, ledger->entries);
    ledger->base.reserved += charge - ledger->charged;
    ledger->charged = charge;
    ASSERT(ledger->base.reserved <= ledger->base.limit);
}

static void free_slots(struct ledger *ledger, uint64_t *slots, size_t capacity) {
    if (slots != ledger->own_slots) {
        metadata_free(ledger->base.metadata_home, slots, capacity * sizeof *slots);
    }
}

static bool set_capacity(struct ledger *ledger, size_t capacity) {
    uint64_t *old = ledger->slots;
    size_t old_capacity = ledger->capacity;
    ASSERT(capacity != old_capacity);
    uint64_t *slots = capacity == LEDGER_OWN_SLOTS
                          ? ledger->own_slots
                          : metadata_allocate(ledger->base.metadata_home, capacity * sizeof *slots);
    if (slots == NULL) {
        return false;
    }
    ledger->slots = memset(slots, 0, capacity * sizeof *slots);
    ledger->capacity = capacity;
    for (size_t index = 0; index < old_capacity; index++) {
        if (old[index] != 0) {
            *probe(ledger, read_slot(old[index]).block) = old[index];
        }
    }
    free_slots(ledger, old, old_capacity);
    update_charge(ledger);
    return true;
}

/* Lists a block, in a table that is at most four fifths full. */
static bool add_entry(struct ledger *ledger, struct ledger_entry entry) {
    bool is_packed = can_pack(entry);
    bool grows = ledger->count >= ledger->capacity - ledger->capacity / 5;
    size_t capacity = grows ? ledger->capacity * 2 : ledger->capacity;
    size_t charge = charge_for(ledger, capacity, ledger->entries + !is_packed);
    if (!resource_has_room(&ledger->base, charge - ledger->charged) ||
        (grows && !set_capacity(ledger, capacity))) {
        return false;
    }
    uint64_t *slot = probe(ledger, entry.block);
    ASSERT(*slot == 0); /* or the backend has handed out a live block again */
    if (is_packed) {
        *slot = pack(entry);
    } else {
        struct ledger_entry *copy = metadata_allocate(ledger->base.metadata_home, sizeof *copy);
        if (copy == NULL) {
            return false;
        }
        *copy = entry;
        *slot = (uintptr_t)copy;
        ledger->entries++;
        update_charge(ledger);
    }
    ledger->count++;
    return true;
}

static void free_entry(struct ledger *ledger, uint64_t slot) {
    if (entry_behind(slot) != NULL) {
        metadata_free(ledger->base.metadata_home, entry_behind(slot), sizeof(struct ledger_entry));
        ledger->entries--;
    }
    ledger->count--;
}

/* Leaves the table a quarter full. It tries only when the count has just fallen to a power of two,
 * so that a home without memory is not asked at every free. */
static NOINLINE void shrink(struct ledger *ledger) {
    struct refusal earlier;
    refusal_save(&earlier);
    if (!set_capacity(ledger, size_max(ledger->count * 4, LEDGER_OWN_SLOTS))) {
        /* A free cannot fail, and may be part of undoing a call that has. */
        refusal_restore(&earlier);
    }
}

void *ledger_allocate(scal_resource *resource, size_t size, size_t alignment, const void *hint) {
    struct ledger *ledger = (struct ledger *)resource;
    resource_lock(resource);
    void *block = ledger->backend->take(resource, size, alignment, hint);
    if (block != NULL && !add_entry(ledger, (struct ledger_entry){block, size, alignment})) {
        ledger->backend->give_back(resource, block, size, alignment);
        block = NULL;
    }
    if (block != NULL) {
        count_allocation(resource, size);
    }
    resource_unlock(resource);
    return block;
}

void ledger_deallocate(scal_resource *resource, void *block, size_t size, size_t alignment) {
    struct ledger *ledger = (struct ledger *)resource;
    resource_lock(resource);
    uint64_t *slot = probe(ledger, block);
    if (*slot == 0) {
        ledger->unknown_frees++;
    } else {
        struct ledger_entry entry = read_slot(*slot);
        ledger->mismatched_frees += entry.size != size || entry.alignment != alignment;
        free_entry(ledger, *slot);
        clear_slot(ledger, slot);
        update_charge(ledger);
        count_deallocation(resource, entry.size);
        ledger->backend->give_back(resource, block, entry.size, entry.alignment);
        if (ledger->capacity > LEDGER_OWN_SLOTS && ledger->count <= ledger->capacity / 8 &&
            is_power_of_two(ledger->count)) {
            shrink(ledger);
        }
    }
    resource_unlock(resource);
}

/* Only a block with an entry of its own grows in place. A packed one is small, and listing it anew
 * could fail after it has moved. */
void *ledger_resize(scal_resource *resource, void *block, size_t old_size, size_t new_size) {
    struct ledger *ledger = (struct ledger *)resource;
    resource_lock(resource);
    uint64_t *slot = probe(ledger, block);
    struct ledger_entry *entry = entry_behind(*slot);
    bool may_grow = entry != NULL && entry->size == old_size &&
                    entry->alignment == WORD_ALIGNMENT && new_size > old_size;
    void *grown = may_grow ? ledger->backend->grow(resource, block, old_size, new_size) : NULL;
    if (grown != NULL) {
        clear_slot(ledger, slot);
        *entry = (struct ledger_entry){grown, new_size, WORD_ALIGNMENT};
        *probe(ledger, grown) = (uintptr_t)entry;
        count_allocation(resource, new_size - old_size);
    }
    resource_unlock(resource);
    return grown;
}

static int by_address(const void *left, const void *right) {
    uintptr_t first = (uintptr_t)read_slot(*(const uint64_t *)left).block;
    uintptr_t second = (uintptr_t)read_slot(*(const uint64_t *)right).block;
    return (first > second) - (first < second);
}

/* Blocks go back in order of address. In the table's order, unmapping pages would cut the process's
 * mappings into more pieces than the system allows. */
void ledger_wipe(scal_resource *resource, bool closing) {
    (void)closing;
    struct ledger *ledger = (struct ledger *)resource;
    size_t live = 0;
    for (size_t index = 0; index < ledger->capacity; index++) {
        if (ledger->slots[index] != 0) {
            ledger->slots[live++] = ledger->slots[index];
        }
    }
    ASSERT(live == ledger->count);
    qsort(ledger->slots, live, sizeof *ledger->slots, by_address);
    while (live-- != 0) {
        struct ledger_entry entry = ledger_entry_at(ledger, live);
        free_entry(ledger, ledger->slots[live]);
        ledger->backend->give_back(resource, entry.block, entry.size, entry.alignment);
    }
    ASSERT(ledger->entries == 0);
    free_slots(ledger, ledger->slots, ledger->capacity);
    ledger->slots = memset(ledger->own_slots, 0, sizeof ledger->own_slots);
    ledger->capacity = LEDGER_OWN_SLOTS;
    update_charge(ledger);
}

void ledger_count_outside(scal_resource *resource, size_t taken, size_t given_back) {
    ASSERT(given_back <= resource->reserved);
    resource->reserved += taken - given_back;
    home_count_outside(resource->home, taken, given_back);
}

scal_status ledger_create(const struct resource_class *class, const struct ledger_backend *backend,
                          scal_resource *upstream, const scal_resource_options *options,
                          scal_resource **created) {
    ASSERT((class->resize != NULL) == (backend->grow != NULL));
    TRY(resource_create(class, upstream, options, created));
    struct ledger *ledger = (struct ledger *)*created;
    ledger->backend = backend;
    ledger->slots = ledger->own_slots;
    ledger->capacity = LEDGER_OWN_SLOTS;
    return SCAL_OK;
}
