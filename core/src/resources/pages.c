/* The page resource: one anonymous mapping for each block. */
#include "resources/ledger.h"

#include <sys/mman.h>
#include <unistd.h>

static size_t page_size(void) { return (size_t)sysconf(_SC_PAGESIZE); }

static void *pages_take(scal_resource *resource, size_t size, size_t alignment, const void *hint) {
    (void)hint;
    size_t length = round_up(size, page_size());
    size_t slack = alignment > page_size() ? alignment : 0;
    if (!resource_has_room(resource, length)) {
        return NULL;
    }
    char *mapping =
        mmap(NULL, length + slack, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (mapping == MAP_FAILED) {
        return resource_refuse_exhausted(resource, size);
    }
    size_t lead = padding_for(mapping, alignment);
    if (lead != 0) {
        (void)munmap(mapping, lead);
    }
    if (slack != 0) {
        (void)munmap(mapping + lead + length, slack - lead);
    }
    ledger_count_outside(resource, length, 0);
    return mapping + lead;
}

static void pages_give_back(scal_resource *resource, void *block, size_t size, size_t alignment) {
    (void)alignment;
    size_t length = round_up(size, page_size());
    (void)munmap(block, length);
    ledger_count_outside(resource, 0, length);
}

/* The home's limit does not apply. */
static size_t pages_max_size(const scal_resource *resource) {
    (void)resource;
    return MAX_REQUEST;
}

static const struct ledger_backend pages_backend = {pages_take, pages_give_back};

static const struct resource_class pages_class = {
    .type = "pages",
    .noun = "page resource",
    .size = sizeof(struct ledger),
    .allocate = ledger_allocate,
    .deallocate = ledger_deallocate,
    .wipe = ledger_wipe,
    .max_size = pages_max_size,
};

scal_status scal_pages_create(scal_resource *home, const scal_resource_options *options,
                              scal_resource **created) {
    return ledger_create(&pages_class, &pages_backend, home, options, created);
}
