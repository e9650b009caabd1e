#include "platform/memory.h"

#include "support/support.h"

#include <sys/mman.h>
#include <unistd.h>

size_t system_page_size(void) { return (size_t)sysconf(_SC_PAGESIZE); }

void *system_map(size_t length, size_t alignment) {
    size_t slack = alignment > system_page_size() ? alignment : 0;
    char *mapping =
        mmap(NULL, length + slack, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (mapping == MAP_FAILED) {
        return NULL;
    }
    size_t lead = padding_for(mapping, alignment);
    if (lead != 0) {
        (void)munmap(mapping, lead);
    }
    if (slack != 0) {
        (void)munmap(mapping + lead + length, slack - lead);
    }
    return mapping + lead;
}

void *system_remap(void *mapping, size_t old_length, size_t new_length) {
#ifdef MREMAP_MAYMOVE
    void *moved = mremap(mapping, old_length, new_length, MREMAP_MAYMOVE);
    return moved != MAP_FAILED ? moved : NULL;
#else
    return old_length == new_length ? mapping : NULL;
#endif
}

bool system_unmap(void *mapping, size_t length) {
    if (munmap(mapping, length) == 0) {
        return true;
    }
    (void)madvise(mapping, length, MADV_DONTNEED);
    return false;
}

/* The advice covers whole pages, since splitting the block's mapping would stop realloc from
 * remapping it. */
void system_advise_huge_pages(void *block, size_t size) {
#ifdef MADV_HUGEPAGE
    size_t page = system_page_size();
    size_t lead = (uintptr_t)block & (page - 1);
    (void)madvise((void *)((uintptr_t)block - lead), round_up(size + lead, page), MADV_HUGEPAGE);
#else
    (void)block, (void)size;
#endif
}
