/* Memory straight from the system, in whole pages. */
#ifndef SCAL_PLATFORM_MEMORY_H
#define SCAL_PLATFORM_MEMORY_H

#include <stdbool.h>
#include <stddef.h>

size_t system_page_size(void);

/* Maps `length` bytes, a multiple of the page size, or returns NULL. */
void *system_map(size_t length, size_t alignment);

/* Grows a mapping without copying it; it may move. Where the system cannot, this returns NULL and
 * changes nothing. */
void *system_remap(void *mapping, size_t old_length, size_t new_length);

/* Ends a mapping. That can fail: Linux joins neighbouring mappings, and refuses to cut one in two
 * when the process has too many. The pages are then emptied, but stay usable. */
bool system_unmap(void *mapping, size_t length);

/* Asks for huge pages behind a block from any allocator. It is only advice. */
void system_advise_huge_pages(void *block, size_t size);

#endif
