/* The test that reading and replacing a file share. */
#ifndef SCAL_POSIX_REGULAR_H
#define SCAL_POSIX_REGULAR_H

#include <errno.h>
#include <sys/stat.h>

/* 0 for a regular file, else the error that platform/file.h names. */
static inline int check_regular(const struct stat *file) {
    if (S_ISREG(file->st_mode)) {
        return 0;
    }
    return S_ISDIR(file->st_mode) ? EISDIR : ENODEV;
}

#endif
