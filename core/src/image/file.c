/* Images in files. The platform layer maps and replaces the files; this words what goes wrong. */
#include "platform/file.h"
#include "image/load.h"
#include "resources/resource.h"

#include <errno.h>
#include <string.h>

enum { SHOWN_PATH = 200, SHOWN_NAME = 60, LEAST_WEIGHT = 32 << 10 };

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

/* What a mapping counts for in its home's footprint, so that a collector hurries to drop those that
 * are garbage. Even a small one counts for much, since a process may have only so many. */
static size_t weight_of(size_t size) { return size_max(size, LEAST_WEIGHT); }

static void unmap(void *home, const void *bytes, size_t size) {
    file_unmap(bytes, size);
    home_count_outside(home, 0, weight_of(size));
}

scal_status scal_image_open(scal_resource *home, const char *path, scal_container *created) {
    if (home == NULL) {
        return FAIL(SCAL_BAD_ARGUMENT, "this image needs an upstream resource");
    }
    const void *bytes = NULL;
    size_t size = 0;
    int error = file_map(path, &bytes, &size);
    if (error == ENOMEM) {
        error_set("there is no room to map %s", tail_of(path, SHOWN_PATH));
        refusal_mark_shortage(NULL);
        return SCAL_NO_MEMORY;
    }
    if (error != 0) {
        return refuse_file(path, error);
    }
    scal_status status =
        image_load_named(home, tail_of(path, SHOWN_NAME), bytes, size, unmap, home->home, created);
    if (status == SCAL_OK) {
        home_count_outside(home->home, weight_of(size), 0);
    } else {
        file_unmap(bytes, size);
    }
    return status;
}

struct destination {
    const char *path;
    int error;
};

static scal_status write_file(void *context, const char *bytes, size_t size) {
    struct destination *destination = context;
    destination->error = file_replace(destination->path, bytes, size);
    return SCAL_OK;
}

scal_status scal_image_save(const scal_container *container, scal_resource *scratch,
                            const char *path) {
    struct destination destination = {path, 0};
    TRY(scal_image_write(container, scratch, &(scal_writer){write_file, &destination}));
    /* Only now, since freeing the scratch memory may change errno. */
    return destination.error != 0 ? refuse_file(path, destination.error) : SCAL_OK;
}
