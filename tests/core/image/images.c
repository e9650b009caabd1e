#include "images.h"

#include <stdio.h>
#include <stdlib.h>

struct blob blob_of(const void *bytes, size_t size) {
    struct blob blob = {malloc(size != 0 ? size : 1), size};
    if (blob.bytes == NULL) {
        abort();
    }
    memcpy(blob.bytes, bytes, size);
    return blob;
}

static scal_status keep(void *context, const char *bytes, size_t size) {
    *(struct blob *)context = blob_of(bytes, size);
    return SCAL_OK;
}

struct blob dump(const scal_container *container) {
    struct blob blob = {NULL, 0};
    assert_ok(scal_image_write(container, NULL, &(scal_writer){keep, &blob}));
    return blob;
}

struct blob read_file(const char *path) {
    static char bytes[1 << 16];
    FILE *file = fopen(path, "rb");
    assert_non_null(file);
    size_t size = fread(bytes, 1, sizeof bytes, file);
    assert_true(feof(file));
    assert_int_equal(fclose(file), 0);
    return blob_of(bytes, size);
}

static void free_blob(void *context, const void *bytes, size_t size) {
    (void)bytes, (void)size;
    free(context);
}

scal_status load_blob(struct blob blob, scal_container *created) {
    scal_status status =
        scal_image_load(world.heap, blob.bytes, blob.size, free_blob, blob.bytes, created);
    if (status != SCAL_OK) {
        free(blob.bytes);
    }
    return status;
}

scal_container *image_of(const scal_container *container) {
    scal_container *image = new_handle();
    assert_ok(load_blob(dump(container), image));
    assert_ok(scal_image_verify(image));
    return image;
}

void assert_same_bytes(struct blob left, struct blob right) {
    assert_int_equal(left.size, right.size);
    assert_memory_equal(left.bytes, right.bytes, left.size);
    free(left.bytes);
    free(right.bytes);
}
