/* The base of the resources that pass each request on: a table of the live blocks, so that a reset
 * can free them. It is kept apart from the blocks, so requests reach the backend as they came, and
 * a bad free is caught without touching its memory. */
#ifndef SCAL_LEDGER_H
#define SCAL_LEDGER_H

#include "resources/resource.h"

struct ledger_entry {
    void *block; /* NULL in an unused entry */
    size_t size;
    size_t alignment;
};

struct ledger_backend {
    void *(*take)(scal_resource *, size_t size, size_t alignment, const void *hint);
    void (*give_back)(scal_resource *, void *block, size_t size, size_t alignment);
};

struct ledger {
    scal_resource base;
    const struct ledger_backend *backend;
    struct ledger_entry *entries;
    size_t capacity; /* a power of two, or 0 */
    size_t count;
    size_t unknown_frees;
    size_t mismatched_frees;
};

scal_status ledger_create(const struct resource_class *class, const struct ledger_backend *backend,
                          scal_resource *upstream, const scal_resource_options *options,
                          scal_resource **created);

/* For a resource_class. */
void *ledger_allocate(scal_resource *resource, size_t size, size_t alignment, const void *hint);
void ledger_deallocate(scal_resource *resource, void *block, size_t size, size_t alignment);
void ledger_wipe(scal_resource *resource, bool closing);

/* For a backend that goes past the home to the system. */
void ledger_count_outside(scal_resource *resource, size_t taken, size_t given_back);

#endif
