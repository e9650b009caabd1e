#include "sys/mman.h"

#include <windows.h>

static DWORD rights_for(int protection) {
    if (protection == PROT_NONE) {
        return PAGE_NOACCESS;
    }
    return protection == PROT_READ ? PAGE_READONLY : PAGE_READWRITE;
}

void *mmap(void *hint, size_t length, int protection, int flags, int descriptor, long offset) {
    (void)flags, (void)descriptor, (void)offset;
    return VirtualAlloc(hint, length, MEM_RESERVE | MEM_COMMIT, rights_for(protection));
}

int mprotect(void *address, size_t length, int protection) {
    DWORD before = 0;
    return VirtualProtect(address, length, rights_for(protection), &before) ? 0 : -1;
}

int munmap(void *address, size_t length) {
    (void)length;
    return VirtualFree(address, 0, MEM_RELEASE) ? 0 : -1;
}
