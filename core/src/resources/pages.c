/* The page resource: one mapping from the system for each block. */
#include "platform/memory.h"
#include "resources/ledger.h"
#include "support/address_tree.h"

/* Lies in a freed block that the system would not unmap. It still counts as reserved. */
struct stranded {
    struct address_node node;
    size_t length;
};

struct pages {
    struct ledger ledger;
    struct address_node *stranded;
};

static size_t mapped_length(size_t size) { return round_up(size, system_page_size()); }

static void *pages_take(scal_resource *resource, size_t size, size_t alignment, const void *hint) {
    (void)hint;
    size_t length = mapped_length(size);
    if (!resource_has_room(resource, length)) {
        return NULL;
    }
    void *mapping = system_map(length, alignment);
    if (mapping == NULL) {
        return resource_refuse_exhausted(resource, size);
    }
    ledger_count_outside(resource, length, 0);
    return mapping;
}

static void *pages_grow(scal_resource *resource, void *block, size_t old_size, size_t new_size) {
    size_t added = mapped_length(new_size) - mapped_length(old_size);
    void *moved = resource_has_room(resource, added)
                      ? system_remap(block, mapped_length(old_size), mapped_length(new_size))
                      : NULL;
    if (moved != NULL) {
        ledger_count_outside(resource, added, 0);
    }
    return moved;
}

static void pages_give_back(scal_resource *resource, void *block, size_t size, size_t alignment) {
    (void)alignment;
    size_t length = mapped_length(size);
    if (system_unmap(block, length)) {
        ledger_count_outside(resource, 0, length);
    } else {
        struct stranded *stranded = block;
        stranded->length = length;
        address_tree_insert(&((struct pages *)resource)->stranded, &stranded->node);
    }
}

/* Tries the stranded blocks again. In order of address each lies at the end of a mapping by then,
 * unless a live block is next to it. */
static void pages_trim(scal_resource *resource) {
    struct pages *pages = (struct pages *)resource;
    struct address_node *waiting = pages->stranded;
    pages->stranded = NULL;
    while (waiting != NULL) {
        struct stranded *stranded = (struct stranded *)address_tree_pop(&waiting);
        pages_give_back(resource, stranded, stranded->length, WORD_ALIGNMENT);
    }
}

static void pages_wipe(scal_resource *resource, bool closing) {
    struct pages *pages = (struct pages *)resource;
    ledger_wipe(resource, closing);
    pages_trim(resource);
    /* What is left lies between the mappings of others. It is emptied, and nobody can do more. */
    while (closing && pages->stranded != NULL) {
        struct stranded *stranded = (struct stranded *)address_tree_pop(&pages->stranded);
        ledger_count_outside(resource, 0, stranded->length);
        (void)system_unmap(stranded, stranded->length);
    }
}

/* The home's limit does not apply. */
static size_t pages_max_size(const scal_resource *resource) {
    (void)resource;
    return MAX_REQUEST;
}

static const struct ledger_backend pages_backend = {
    .take = pages_take, .give_back = pages_give_back, .grow = pages_grow};

static const struct resource_class pages_class = {
    .type = "pages",
    .noun = "page resource",
    .size = sizeof(struct pages),
    .allocate = ledger_allocate,
    .deallocate = ledger_deallocate,
    .wipe = pages_wipe,
    .resize = ledger_resize,
    .trim = pages_trim,
    .max_size = pages_max_size,
};

scal_status scal_pages_create(scal_resource *home, const scal_resource_options *options,
                              scal_resource **created) {
    return ledger_create(&pages_class, &pages_backend, home, options, created);
}
