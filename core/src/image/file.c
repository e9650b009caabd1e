/* Images in files: mapping one, and replacing one in a single step. */
#include "image/load.h"
#include "resources/resource.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

enum { NAMES_TRIED = 100, SHOWN_PATH = 200, SHOWN_NAME = 60 };

/* The end of a long path says more than its start. */
static const char *tail_of(const char *path, size_t length) {
    return path + (size_max(strlen(path), length) - length);
}

/* Words the failure as io.open does. An `error` of ENODEV stands for a pipe, socket or device. */
static scal_status refuse_file(const char *path, int error) {
    error_set("%s: %s", tail_of(path, SHOWN_PATH),
              error == ENODEV ? "Not a regular file" : strerror(error));
    errno = error;
    return SCAL_FILE_ERROR;
}

/* The functions below that return an int return 0, or an errno. */

static int check_regular(const struct stat *file) {
    if (S_ISREG(file->st_mode)) {
        return 0;
    }
    return S_ISDIR(file->st_mode) ? EISDIR : ENODEV;
}

static int map_file(int descriptor, void **bytes, size_t *size) {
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

static void unmap(void *context, const void *bytes, size_t size) {
    (void)context;
    if (size != 0) {
        (void)munmap((void *)(uintptr_t)bytes, size);
    }
}

scal_status scal_image_open(scal_resource *home, const char *path, scal_container *created) {
    /* Without O_NONBLOCK, a pipe would wait here for a writer. */
    int descriptor = open(path, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
    if (descriptor < 0) {
        return refuse_file(path, errno);
    }
    void *bytes = NULL;
    size_t size = 0;
    int error = map_file(descriptor, &bytes, &size);
    (void)close(descriptor);
    if (error == ENOMEM) {
        error_set("there is no room to map %s", tail_of(path, SHOWN_PATH));
        refusal_mark_shortage(NULL);
        return SCAL_NO_MEMORY;
    }
    if (error != 0) {
        return refuse_file(path, error);
    }
    scal_status status =
        image_load_named(home, tail_of(path, SHOWN_NAME), bytes, size, unmap, NULL, created);
    if (status != SCAL_OK) {
        unmap(NULL, bytes, size);
    }
    return status;
}

/* A file that is being replaced. */
struct replacement {
    int directory;
    const char *name;
    bool existed;
    struct stat old;
    char temporary[sizeof ".scal-0123456789abcdef.tmp"];
};

static int create_temporary(struct replacement *target, int *descriptor) {
    int error = EEXIST;
    for (size_t tries = 0; error == EEXIST && tries < NAMES_TRIED; tries++) {
        struct timespec now;
        (void)clock_gettime(CLOCK_REALTIME, &now);
        (void)snprintf(target->temporary, sizeof target->temporary,
                       ".scal-%08" PRIx32 "%08" PRIx32 ".tmp", (uint32_t)getpid(),
                       (uint32_t)now.tv_nsec + (uint32_t)tries);
        /* Private until it has the old file's permissions; a new file gets what the umask leaves.
         */
        *descriptor =
            openat(target->directory, target->temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC,
                   target->existed ? 0600 : 0666);
        error = *descriptor < 0 ? errno : 0;
    }
    return error;
}

/* Only root can keep the owner, and only a member the group; another group gets no rights. */
static int inherit_permissions(int descriptor, const struct stat *old) {
    bool keeps_group = fchown(descriptor, old->st_uid, old->st_gid) == 0 ||
                       fchown(descriptor, (uid_t)-1, old->st_gid) == 0;
    return fchmod(descriptor, old->st_mode & (keeps_group ? 0777U : 0707U));
}

static int fill(const struct replacement *target, int descriptor, const char *bytes, size_t size) {
    while (size != 0) {
        ssize_t written = write(descriptor, bytes, size);
        if (written >= 0) {
            bytes += written;
            size -= (size_t)written;
        } else if (errno != EINTR) {
            return errno;
        }
    }
    if (target->existed) {
        /* Some file systems have no permissions to set. */
        (void)inherit_permissions(descriptor, &target->old);
    }
    return fsync(descriptor) != 0 ? errno : 0;
}

static int replace(struct replacement *target, const char *bytes, size_t size) {
    target->existed = fstatat(target->directory, target->name, &target->old, 0) == 0;
    int descriptor = -1;
    int error = target->existed ? check_regular(&target->old) : 0;
    error = error != 0 ? error : create_temporary(target, &descriptor);
    if (error != 0) {
        return error;
    }
    error = fill(target, descriptor, bytes, size);
    if (close(descriptor) != 0 && error == 0) {
        error = errno;
    }
    if (error == 0 &&
        renameat(target->directory, target->temporary, target->directory, target->name) != 0) {
        error = errno;
    }
    if (error != 0) {
        (void)unlinkat(target->directory, target->temporary, 0);
        return error;
    }
    /* The new name is on the disk once the directory is; some file systems cannot sync one. */
    return fsync(target->directory) != 0 && errno != EINVAL ? errno : 0;
}

static int replace_path(const char *path, const char *bytes, size_t size) {
    char resolved[PATH_MAX];
    /* A symbolic link stays, and the file behind it is replaced. */
    if (realpath(path, resolved) == NULL) {
        if (errno != ENOENT) {
            return errno;
        }
        const char *start = path[0] == '/' ? "" : "./";
        if (snprintf(resolved, sizeof resolved, "%s%s", start, path) >= PATH_MAX) {
            return ENAMETOOLONG;
        }
    }
    char *slash = strrchr(resolved, '/');
    *slash = '\0';
    struct replacement target = {
        .directory = open(slash != resolved ? resolved : "/", O_RDONLY | O_DIRECTORY | O_CLOEXEC),
        .name = slash + 1,
    };
    if (target.directory < 0) {
        return errno;
    }
    int error = replace(&target, bytes, size);
    (void)close(target.directory);
    return error;
}

struct destination {
    const char *path;
    int error;
};

static scal_status write_file(void *context, const char *bytes, size_t size) {
    struct destination *destination = context;
    destination->error = replace_path(destination->path, bytes, size);
    return SCAL_OK;
}

scal_status scal_image_save(const scal_container *container, scal_resource *scratch,
                            const char *path) {
    struct destination destination = {path, 0};
    TRY(scal_image_write(container, scratch, &(scal_writer){write_file, &destination}));
    /* Only now, since freeing the scratch memory may change errno. */
    return destination.error != 0 ? refuse_file(path, destination.error) : SCAL_OK;
}
