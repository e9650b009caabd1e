/* Replaces a file by writing a temporary one beside it, and renaming that. ReplaceFile() would keep
 * more of the old file, but takes several steps, and can fail with neither file in place.
 * The functions here that return an int return 0, or an errno. */
#include "platform/file.h"

#include "platform/process.h"
#include "platform/windows/files.h"
#include "support/support.h"

#include <errno.h>
#include <stdlib.h>
#include <wchar.h>

enum { NAMES_TRIED = 100, LONGEST_WRITE = 1 << 24, LONGEST_PATH = 32768 };

static const wchar_t name_pattern[] = L".scal-################.tmp";

struct replacement {
    wchar_t path[LONGEST_PATH]; /* in full; of the file itself, never of a link to it */
    wchar_t temporary[LONGEST_PATH + COUNT_OF(name_pattern)];
    PSECURITY_DESCRIPTOR rights; /* the old file's, or NULL */
};

/* Takes what Windows returns for a path: its length, the room that it needs, or 0. */
static int check_length(DWORD length) {
    if (length == 0) {
        return files_last_error();
    }
    return length < LONGEST_PATH ? 0 : ENAMETOOLONG;
}

static int locate_new(const char *path, struct replacement *target) {
    UINT code_page = AreFileApisANSI() ? CP_ACP : CP_OEMCP;
    if (MultiByteToWideChar(code_page, 0, path, -1, target->temporary, LONGEST_PATH) == 0) {
        return ENAMETOOLONG;
    }
    return path[0] == '\0' ? ENOENT
                           : check_length(GetFullPathNameW(target->temporary, LONGEST_PATH,
                                                           target->path, NULL));
}

static int read_rights(HANDLE file, struct replacement *target) {
    DWORD size = 0;
    (void)GetKernelObjectSecurity(file, DACL_SECURITY_INFORMATION, NULL, 0, &size);
    DWORD reason = GetLastError();
    if (reason != ERROR_INSUFFICIENT_BUFFER) {
        /* Some file systems have no rights to keep. */
        bool has_none = reason == ERROR_NOT_SUPPORTED || reason == ERROR_INVALID_FUNCTION;
        return has_none ? 0 : files_last_error();
    }
    target->rights = malloc(size);
    if (target->rights == NULL) {
        return ENOMEM;
    }
    return GetKernelObjectSecurity(file, DACL_SECURITY_INFORMATION, target->rights, size, &size)
               ? 0
               : files_last_error();
}

/* A rename needs only the directory's consent, so the file's own is asked for here. */
static int inspect(const char *path, struct replacement *target) {
    HANDLE file = NULL;
    int error = files_open_regular(path, FILE_WRITE_DATA | READ_CONTROL, &file);
    if (error != 0) {
        return error == ENOENT ? locate_new(path, target) : error;
    }
    /* Not every drive can tell where a file lies. */
    DWORD length = GetFinalPathNameByHandleW(file, target->path, LONGEST_PATH, 0);
    error = length != 0 ? check_length(length) : locate_new(path, target);
    error = error != 0 ? error : read_rights(file, target);
    (void)CloseHandle(file);
    return error;
}

static void name_temporary(struct replacement *target, uint64_t number) {
    const wchar_t *slash = wcsrchr(target->path, L'\\');
    size_t directory = slash != NULL ? (size_t)(slash + 1 - target->path) : 0;
    wmemcpy(target->temporary, target->path, directory);
    wmemcpy(target->temporary + directory, name_pattern, COUNT_OF(name_pattern));
    for (wchar_t *digit = wcschr(target->temporary + directory, L'#'); *digit == L'#'; digit++) {
        *digit = L"0123456789abcdef"[number & 15];
        number >>= 4;
    }
}

static int create_temporary(struct replacement *target, HANDLE *file) {
    SECURITY_ATTRIBUTES security = {sizeof security, target->rights, FALSE};
    int error = EEXIST;
    for (uint64_t tries = 0; error == EEXIST && tries < NAMES_TRIED; tries++) {
        name_temporary(target, system_random(target) + tries);
        *file = CreateFileW(target->temporary, GENERIC_WRITE, 0, &security, CREATE_NEW,
                            FILE_ATTRIBUTE_NORMAL, NULL);
        error = *file == INVALID_HANDLE_VALUE ? files_last_error() : 0;
    }
    return error;
}

static int fill(HANDLE file, const char *bytes, size_t size) {
    while (size != 0) {
        DWORD written = 0;
        if (!WriteFile(file, bytes, (DWORD)size_min(size, LONGEST_WRITE), &written, NULL)) {
            return files_last_error();
        }
        bytes += written;
        size -= written;
    }
    return FlushFileBuffers(file) ? 0 : files_last_error();
}

static int replace(struct replacement *target, const char *bytes, size_t size) {
    HANDLE file = NULL;
    int error = create_temporary(target, &file);
    if (error != 0) {
        return error;
    }
    error = fill(file, bytes, size);
    if (!CloseHandle(file) && error == 0) {
        error = files_last_error();
    }
    if (error == 0 && !MoveFileExW(target->temporary, target->path,
                                   MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH)) {
        error = files_last_error();
    }
    if (error != 0) {
        (void)DeleteFileW(target->temporary);
    }
    return error;
}

int file_replace(const char *path, const char *bytes, size_t size) {
    /* Too large for the stack. */
    struct replacement *target = malloc(sizeof *target);
    if (target == NULL) {
        return ENOMEM;
    }
    target->rights = NULL;
    int error = inspect(path, target);
    error = error != 0 ? error : replace(target, bytes, size);
    free(target->rights);
    free(target);
    return error;
}
