/* The base of the resources that pass each request on: trackers, locked, page and custom resources.
 *
 * The ledger is a hash table of their live blocks, so that a reset can free them. It lies in the
 * metadata, apart from the blocks: requests reach the backend as they came, and a bad free is
 * caught without touching the memory that it names.
 *
 * A slot is 8 bytes. It is 0, or has one of two forms:
 *
 *     | address: 48 bits | size: 11 | log2 of the alignment: 4 | 1 |     for most small blocks
 *     | the address of a struct ledger_entry in the metadata   | 0 |     for any other
 *
 * The table grows and shrinks with the number of blocks. The smallest one is part of the struct. */
#ifndef SCAL_LEDGER_H
#define SCAL_LEDGER_H

#include "resources/resource.h"

enum { LEDGER_OWN_SLOTS = 16 };

struct ledger_entry {
    void *block;
    size_t size;
    size_t alignment;
};

/* Where the blocks come from. Each function keeps `reserved`. */
struct ledger_backend {
    void *(*take)(scal_resource *, size_t size, size_t alignment, const void *hint);
    void (*give_back)(scal_resource *, void *block, size_t size, size_t alignment);
    /* As the `resize` of a resource_class, but only to grow. May be NULL. */
    void *(*grow)(scal_resource *, void *block, size_t old_size, size_t new_size);
    /* Leaves the table out of `reserved` and the limit, which then count the requests alone. */
    bool hides_table;
};

struct ledger {
    scal_resource base;
    const struct ledger_backend *backend;
    uint64_t *slots;
    size_t capacity; /* a power of two */
    size_t count;
    size_t entries; /* how many slots point at a ledger_entry */
    size_t charged; /* the part of `reserved` that stands for the table */
    size_t unknown_frees;
    size_t mismatched_frees;
    uint64_t own_slots[LEDGER_OWN_SLOTS];
};

scal_status ledger_create(const struct resource_class *class, const struct ledger_backend *backend,
                          scal_resource *upstream, const scal_resource_options *options,
                          scal_resource **created);

/* For a resource_class. */
void *ledger_allocate(scal_resource *resource, size_t size, size_t alignment, const void *hint);
void ledger_deallocate(scal_resource *resource, void *block, size_t size, size_t alignment);
void *ledger_resize(scal_resource *resource, void *block, size_t old_size, size_t new_size);
void ledger_wipe(scal_resource *resource, bool closing);

/* What the slot at `index` says. Its `block` is NULL if the slot is unused. */
struct ledger_entry ledger_entry_at(const struct ledger *ledger, size_t index);

/* Keeps the figures for a backend that goes past the home, to the system or to a host. */
void ledger_count_outside(scal_resource *resource, size_t taken, size_t given_back);

#endif
