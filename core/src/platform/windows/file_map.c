#include "platform/file.h"

#include "platform/windows/files.h"
#include "support/support.h"

#include <errno.h>

static int map_handle(HANDLE file, const void **bytes, size_t *size) {
    LARGE_INTEGER length;
    if (!GetFileSizeEx(file, &length)) {
        return files_last_error();
    }
    if (length.QuadPart == 0) {
        return 0;
    }
    if ((uint64_t)length.QuadPart > MAX_REQUEST) {
        return ENOMEM;
    }
    HANDLE mapping = CreateFileMappingW(file, NULL, PAGE_READONLY, 0, 0, NULL);
    if (mapping == NULL) {
        return files_last_error();
    }
    *size = (size_t)length.QuadPart;
    *bytes = MapViewOfFile(mapping, FILE_MAP_READ, 0, 0, *size);
    int error = *bytes == NULL ? files_last_error() : 0;
    /* The view keeps the mapping and the file. */
    (void)CloseHandle(mapping);
    return error;
}

int file_map(const char *path, const void **bytes, size_t *size) {
    *bytes = NULL;
    *size = 0;
    HANDLE file = NULL;
    int error = files_open_regular(path, GENERIC_READ, &file);
    if (error == 0) {
        error = map_handle(file, bytes, size);
        (void)CloseHandle(file);
    }
    return error;
}

void file_unmap(const void *bytes, size_t size) {
    if (size != 0) {
        (void)UnmapViewOfFile(bytes);
    }
}
