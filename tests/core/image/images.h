/* What the tests of images share. */
#ifndef SCAL_TEST_IMAGES_H
#define SCAL_TEST_IMAGES_H

#include "scal/image.h"
#include "support/support.h"

#define NESTED(container) scal_nested(container)
#define TUPLE(...) NESTED(make(HEAP, SCAL_TUPLE, LIST(__VA_ARGS__)))

/* A block from malloc of exactly `size` bytes, so that the sanitizer sees a read past its end. */
struct blob {
    unsigned char *bytes;
    size_t size;
};

struct blob blob_of(const void *bytes, size_t size);
struct blob dump(const scal_container *container);
struct blob read_file(const char *path);

/* Frees the blob: with the image, or at once on a failure. */
scal_status load_blob(struct blob blob, scal_container *created);

/* The verified image of `container`, which the world owns. */
scal_container *image_of(const scal_container *container);

/* Frees both blobs. */
void assert_same_bytes(struct blob left, struct blob right);

/* Every reading operation gives the same on both, at every level. */
void assert_reads_alike(const scal_container *image, const scal_container *live);

/* Every kind, packing, order and type of value: what version-1.scal holds. Never change it. */
scal_container *make_gallery(void);

#endif
