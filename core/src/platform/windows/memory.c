#include "platform/memory.h"

#include "platform/windows/system.h"
#include "support/support.h"

/* Windows starts every reservation at a multiple of this. */
enum { RESERVATION_ALIGNMENT = 64 << 10 };

size_t system_page_size(void) {
    SYSTEM_INFO system;
    GetSystemInfo(&system);
    return system.dwPageSize;
}

/* A reservation cannot be trimmed, so the slack for an alignment stays as addresses without pages.
 */
void *system_map(size_t length, size_t alignment) {
    size_t slack = alignment > RESERVATION_ALIGNMENT ? alignment : 0;
    char *reservation = VirtualAlloc(NULL, length + slack, MEM_RESERVE, PAGE_NOACCESS);
    if (reservation == NULL) {
        return NULL;
    }
    void *mapping = VirtualAlloc(reservation + padding_for(reservation, alignment), length,
                                 MEM_COMMIT, PAGE_READWRITE);
    if (mapping == NULL) {
        (void)VirtualFree(reservation, 0, MEM_RELEASE);
    }
    return mapping;
}

void *system_remap(void *mapping, size_t old_length, size_t new_length) {
    return old_length == new_length ? mapping : NULL;
}

bool system_unmap(void *mapping, size_t length) {
    (void)length;
    MEMORY_BASIC_INFORMATION region;
    return VirtualQuery(mapping, &region, sizeof region) != 0 &&
           VirtualFree(region.AllocationBase, 0, MEM_RELEASE);
}

/* Windows gives large pages only with a privilege, and only to a new mapping. */
void system_advise_huge_pages(void *block, size_t size) { (void)block, (void)size; }
