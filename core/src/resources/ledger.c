#include "resources/ledger.h"

#include <string.h>

enum { FIRST_CAPACITY = 16 };

static size_t ideal_index(const struct ledger *ledger, const void *block) {
    uint64_t mixed = (uint64_t)(uintptr_t)block * UINT64_C(0x9E3779B97F4A7C15);
    return (size_t)(mixed >> (64 - __builtin_ctzll(ledger->capacity)));
}

/* The entry of `block`, or the unused one where it belongs. */
static struct ledger_entry *probe(const struct ledger *ledger, const void *block) {
    size_t index = ideal_index(ledger, block);
    while (ledger->entries[index].block != NULL && ledger->entries[index].block != block) {
        index = (index + 1) & (ledger->capacity - 1);
    }
    return &ledger->entries[index];
}

static bool make_room(struct ledger *ledger) {
    if (ledger->count < ledger->capacity / 2) {
        return true;
    }
    struct ledger_entry *old = ledger->entries;
    size_t old_capacity = ledger->capacity;
    size_t capacity = size_max(old_capacity * 2, FIRST_CAPACITY);
    struct ledger_entry *entries =
        metadata_allocate(ledger->base.metadata_home, capacity * sizeof *entries);
    if (entries == NULL) {
        return false;
    }
    ledger->entries = memset(entries, 0, capacity * sizeof *entries);
    ledger->capacity = capacity;
    for (size_t index = 0; index < old_capacity; index++) {
        if (old[index].block != NULL) {
            *probe(ledger, old[index].block) = old[index];
        }
    }
    metadata_free(ledger->base.metadata_home, old, old_capacity * sizeof *old);
    return true;
}

/* Closes the gap by pulling back each later entry that it would cut off from its ideal index. */
static void remove_entry(struct ledger *ledger, size_t gap) {
    size_t mask = ledger->capacity - 1;
    for (size_t index = (gap + 1) & mask; ledger->entries[index].block != NULL;
         index = (index + 1) & mask) {
        size_t distance = (index - ideal_index(ledger, ledger->entries[index].block)) & mask;
        if (distance >= ((index - gap) & mask)) {
            ledger->entries[gap] = ledger->entries[index];
            gap = index;
        }
    }
    ledger->entries[gap].block = NULL;
    ledger->count--;
}

void *ledger_allocate(scal_resource *resource, size_t size, size_t alignment, const void *hint) {
    struct ledger *ledger = (struct ledger *)resource;
    resource_lock(resource);
    void *block = make_room(ledger) ? ledger->backend->take(resource, size, alignment, hint) : NULL;
    if (block != NULL) {
        *probe(ledger, block) = (struct ledger_entry){block, size, alignment};
        ledger->count++;
        count_allocation(resource, size);
    }
    resource_unlock(resource);
    return block;
}

void ledger_deallocate(scal_resource *resource, void *block, size_t size, size_t alignment) {
    struct ledger *ledger = (struct ledger *)resource;
    resource_lock(resource);
    struct ledger_entry *found = ledger->count != 0 ? probe(ledger, block) : NULL;
    if (found == NULL || found->block == NULL) {
        ledger->unknown_frees++;
    } else {
        struct ledger_entry entry = *found;
        ledger->mismatched_frees += entry.size != size || entry.alignment != alignment;
        remove_entry(ledger, (size_t)(found - ledger->entries));
        count_deallocation(resource, entry.size);
        ledger->backend->give_back(resource, block, entry.size, entry.alignment);
    }
    resource_unlock(resource);
}

void ledger_wipe(scal_resource *resource, bool closing) {
    (void)closing;
    struct ledger *ledger = (struct ledger *)resource;
    for (size_t index = 0; index < ledger->capacity; index++) {
        const struct ledger_entry *entry = &ledger->entries[index];
        if (entry->block != NULL) {
            ledger->backend->give_back(resource, entry->block, entry->size, entry->alignment);
        }
    }
    metadata_free(resource->metadata_home, ledger->entries,
                  ledger->capacity * sizeof *ledger->entries);
    ledger->entries = NULL;
    ledger->capacity = 0;
    ledger->count = 0;
}

void ledger_count_outside(scal_resource *resource, size_t taken, size_t given_back) {
    resource->reserved += taken - given_back;
    resource_lock(resource->home);
    resource->home->outside += taken - given_back;
    resource_unlock(resource->home);
}

scal_status ledger_create(const struct resource_class *class, const struct ledger_backend *backend,
                          scal_resource *upstream, const scal_resource_options *options,
                          scal_resource **created) {
    TRY(resource_create(class, upstream, options, created));
    ((struct ledger *)*created)->backend = backend;
    return SCAL_OK;
}
