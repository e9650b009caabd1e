#include "platform/file.h"

#include "platform/posix/regular.h"
#include "support/support.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

static int map_descriptor(int descriptor, const void **bytes, size_t *size) {
    struct stat file;
    int error = fstat(descriptor, &file) != 0 ? errno : check_regular(&file);
    if (error != 0 || file.st_size == 0) {
        return error;
    }
    /* A file too large for the address space asks for a size that cannot be mapped. */
    *size = (uintmax_t)file.st_size <= MAX_REQUEST ? (size_t)file.st_size : SIZE_MAX;
    *bytes = mmap(NULL, *size, PROT_READ, MAP_SHARED, descriptor, 0);
    return *bytes == MAP_FAILED ? errno : 0;
}

int file_map(const char *path, const void **bytes, size_t *size) {
    *bytes = NULL;
    *size = 0;
    /* Without O_NONBLOCK, a pipe would wait here for a writer. */
    int descriptor = open(path, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
    if (descriptor < 0) {
        return errno;
    }
    int error = map_descriptor(descriptor, bytes, size);
    (void)close(descriptor);
    return error;
}

void file_unmap(const void *bytes, size_t size) {
    if (size != 0) {
        (void)munmap((void *)(uintptr_t)bytes, size);
    }
}
