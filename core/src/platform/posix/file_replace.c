/* Replaces a file by writing a temporary one beside it, and renaming that. The functions here that
 * return an int return 0, or an errno. */
#include "platform/file.h"

#include "platform/posix/regular.h"
#include "platform/process.h"
#include "support/support.h"

#include <fcntl.h>
#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#ifdef __linux__
#include <sys/xattr.h>
#endif

/* Opens a directory that may be entered but not listed. */
#if defined(O_SEARCH)
#define OPEN_TO_ENTER O_SEARCH
#elif defined(O_PATH)
#define OPEN_TO_ENTER O_PATH
#else
#define OPEN_TO_ENTER O_RDONLY
#endif

/* macOS refuses a write of 2 GiB or more. */
enum { NAMES_TRIED = 100, LINKS_FOLLOWED = 40, LONGEST_WRITE = 1 << 30 };

struct replacement {
    char path[PATH_MAX]; /* of the file itself, never of a link to it; it has a slash */
    char *name;          /* the part after the last slash */
    int directory;
    bool existed;
    struct stat old;
    char temporary[sizeof ".scal-0123456789abcdef.tmp"];
};

/* Finds the file that `path` stands for, which need not exist. */
static int follow_links(const char *path, struct replacement *target) {
    if (snprintf(target->path, PATH_MAX, "%s%s", path[0] == '/' ? "" : "./", path) >= PATH_MAX) {
        return ENAMETOOLONG;
    }
    for (int links = 0; links <= LINKS_FOLLOWED; links++) {
        char *name = strrchr(target->path, '/') + 1;
        char link[PATH_MAX];
        ssize_t length = readlink(target->path, link, sizeof link);
        if (length <= 0) {
            target->name = name;
            return name[0] != '\0' ? 0 : ENOENT;
        }
        char *start = link[0] == '/' ? target->path : name;
        if (length >= target->path + PATH_MAX - start) {
            return ENAMETOOLONG;
        }
        memcpy(start, link, (size_t)length);
        start[length] = '\0';
    }
    return ELOOP;
}

/* A rename needs only the directory's consent, so the file's own is asked for here. */
static int inspect(const char *path, struct replacement *target) {
    target->existed = stat(path, &target->old) == 0;
    if (!target->existed) {
        return errno != ENOENT ? errno : 0;
    }
    int error = check_regular(&target->old);
    return error == 0 && faccessat(AT_FDCWD, path, W_OK, AT_EACCESS) != 0 ? errno : error;
}

static int open_directory(struct replacement *target) {
    char first = target->name[0];
    target->name[0] = '\0';
    target->directory = open(target->path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (target->directory < 0 && errno == EACCES) {
        target->directory = open(target->path, OPEN_TO_ENTER | O_DIRECTORY | O_CLOEXEC);
    }
    target->name[0] = first;
    return target->directory < 0 ? errno : 0;
}

static int create_temporary(struct replacement *target, int *descriptor) {
    int error = EEXIST;
    for (uint64_t tries = 0; error == EEXIST && tries < NAMES_TRIED; tries++) {
        (void)snprintf(target->temporary, sizeof target->temporary, ".scal-%016" PRIx64 ".tmp",
                       system_random(target) + tries);
        /* Private until it has the old file's rights; a new file gets what the umask leaves. */
        *descriptor =
            openat(target->directory, target->temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC,
                   target->existed ? 0600 : 0666);
        error = *descriptor < 0 ? errno : 0;
    }
    return error;
}

#ifdef __linux__
static const char acl_name[] = "system.posix_acl_access";

static bool means_no_acl(int error) { return error == ENODATA || error == ENOTSUP; }

static bool may_have_acl(const char *path) {
    return getxattr(path, acl_name, NULL, 0) >= 0 || !means_no_acl(errno);
}

/* Gives the new file the old one's access control list. If that had none, it removes the one that
 * the new file may have got from its directory. */
static int inherit_acl(const char *path, int descriptor) {
    ssize_t size = getxattr(path, acl_name, NULL, 0);
    if (size < 0) {
        bool is_done =
            means_no_acl(errno) && (fremovexattr(descriptor, acl_name) == 0 || means_no_acl(errno));
        return is_done ? 0 : errno;
    }
    void *acl = malloc((size_t)size + 1);
    if (acl == NULL) {
        return ENOMEM;
    }
    size = getxattr(path, acl_name, acl, (size_t)size + 1);
    int error = size < 0 || fsetxattr(descriptor, acl_name, acl, (size_t)size, 0) != 0 ? errno : 0;
    free(acl);
    return error;
}
#else
static bool may_have_acl(const char *path) {
    (void)path;
    return false;
}

static int inherit_acl(const char *path, int descriptor) {
    (void)path, (void)descriptor;
    return 0;
}
#endif

/* Only root can keep the owner, and only a member the group. */
static int inherit_access(const struct replacement *target, int descriptor) {
    const struct stat *old = &target->old;
    mode_t mode = old->st_mode & 0777U;
    int error = 0;
    if (fchown(descriptor, old->st_uid, old->st_gid) == 0 ||
        fchown(descriptor, (uid_t)-1, old->st_gid) == 0) {
        error = inherit_acl(target->path, descriptor);
    } else {
        /* The new group gets nothing. Members of the old one now count as others, and so does
         * anyone whom a list shut out; so others keep only what all of those had. */
        mode &= may_have_acl(target->path) ? 0700U : 0700U | ((mode >> 3) & 07U);
    }
    if (error == 0) {
        /* Some file systems have no permissions to set. */
        (void)fchmod(descriptor, mode);
    }
    return error;
}

static int flush_to_disk(int descriptor) {
#ifdef F_FULLFSYNC
    /* On macOS, fsync() leaves the bytes in the drive's cache. Not every file system has this. */
    if (fcntl(descriptor, F_FULLFSYNC) == 0) {
        return 0;
    }
#endif
    return fsync(descriptor) != 0 ? errno : 0;
}

static int fill(const struct replacement *target, int descriptor, const char *bytes, size_t size) {
    while (size != 0) {
        ssize_t written = write(descriptor, bytes, size_min(size, LONGEST_WRITE));
        if (written >= 0) {
            bytes += written;
            size -= (size_t)written;
        } else if (errno != EINTR) {
            return errno;
        }
    }
    int error = target->existed ? inherit_access(target, descriptor) : 0;
    return error != 0 ? error : flush_to_disk(descriptor);
}

static int replace(struct replacement *target, const char *bytes, size_t size) {
    int descriptor = -1;
    int error = create_temporary(target, &descriptor);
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
    /* This puts the new name on the disk. Not every directory can be synced, and the file has been
     * replaced either way, so a failure here must not be reported as a failure to replace it. */
    (void)fsync(target->directory);
    return 0;
}

int file_replace(const char *path, const char *bytes, size_t size) {
    struct replacement target = {.directory = -1};
    int error = inspect(path, &target);
    error = error != 0 ? error : follow_links(path, &target);
    error = error != 0 ? error : open_directory(&target);
    if (error == 0) {
        error = replace(&target, bytes, size);
        (void)close(target.directory);
    }
    return error;
}
