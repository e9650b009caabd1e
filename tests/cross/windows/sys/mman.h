/* The part of POSIX's header with which tests make memory unreadable, on Windows. */
#ifndef SCAL_TEST_MMAN_H
#define SCAL_TEST_MMAN_H

#include <stddef.h>

enum { PROT_NONE = 0, PROT_READ = 1, PROT_WRITE = 2, MAP_PRIVATE = 1, MAP_ANONYMOUS = 2 };

#define MAP_FAILED NULL

/* Only for anonymous memory, which is then unmapped whole. */
void *mmap(void *hint, size_t length, int protection, int flags, int descriptor, long offset);
int mprotect(void *address, size_t length, int protection);
int munmap(void *address, size_t length);

#endif
