/* The resource that stands for an open image, and the checks that opening makes. */
#include "image/load.h"

#include "image/digest.h"
#include "image/reader.h"

#include <inttypes.h>

/* Up to this size the whole checksum costs less than mapping a file, so opening checks it too. */
enum { CHECKED_WHOLE_BYTES = 64 << 10 };

static void *refuse_block(scal_resource *resource, size_t size, size_t alignment,
                          const void *hint) {
    (void)alignment, (void)hint;
    return resource_refuse_size(resource, size);
}

static void ignore_block(scal_resource *resource, void *block, size_t size, size_t alignment) {
    (void)resource, (void)block, (void)size, (void)alignment;
}

static size_t no_size(const scal_resource *resource) {
    (void)resource;
    return 0;
}

static void give_up_bytes(scal_resource *resource, bool closing) {
    (void)closing;
    struct image *image = (struct image *)resource;
    resource->epoch = EPOCH_CLOSED;
    if (image->release != NULL) {
        image->release(image->context, image->bytes, image->size);
    }
}

static const struct resource_class image_class = {
    .type = "image",
    .size = sizeof(struct image),
    .allocate = refuse_block,
    .deallocate = ignore_block,
    .wipe = give_up_bytes,
    .max_size = no_size,
};

scal_status image_check_body(const struct image *image) {
    char label[RESOURCE_LABEL_SIZE];
    return digest_body(image_header(image)) == image_header(image)->body_checksum
               ? SCAL_OK
               : FAIL(SCAL_CORRUPT, "%s is damaged: its contents do not match their checksum",
                      resource_label(&image->resource, label));
}

static scal_status check_header(const struct image *image) {
    char buffer[RESOURCE_LABEL_SIZE];
    const char *label = resource_label(&image->resource, buffer);
    const struct image_header *header = image_header(image);
    if (image->size == 0) {
        return FAIL(SCAL_CORRUPT, "%s is empty", label);
    }
    if (memcmp(image->bytes, IMAGE_MAGIC, size_min(image->size, sizeof header->magic)) != 0) {
        return FAIL(SCAL_CORRUPT, "%s is not in scal's format: it lacks the magic number", label);
    }
    if (image->size < sizeof *header) {
        return FAIL(SCAL_CORRUPT, "%s is truncated: it ends within its header", label);
    }
    /* Before the checksum, which another version may keep elsewhere. */
    if (header->version != SCAL_IMAGE_VERSION) {
        return FAIL(SCAL_CORRUPT, "%s has format version %" PRIu32 ", and this scal reads only %d",
                    label, header->version, SCAL_IMAGE_VERSION);
    }
    if (header->checksum != digest_header(header)) {
        return FAIL(SCAL_CORRUPT, "%s is damaged: its header does not match its checksum", label);
    }
    if (header->features != 0) {
        return FAIL(SCAL_CORRUPT, "%s needs features of a newer version of scal", label);
    }
    if (header->size != image->size) {
        return FAIL(SCAL_CORRUPT, "%s is %s: it has %zu bytes, and should have %" PRIu64, label,
                    image->size < header->size ? "truncated" : "too long", image->size,
                    header->size);
    }
    return image->size <= CHECKED_WHOLE_BYTES ? image_check_body(image) : SCAL_OK;
}

scal_status image_load_named(scal_resource *home, const char *name, const void *bytes, size_t size,
                             scal_image_release release, void *context, scal_container *created) {
    scal_resource *resource = NULL;
    TRY(require_little_endian());
    TRY(resource_create(&image_class, home, &(scal_resource_options){.name = name}, &resource));
    struct image *image = (struct image *)resource;
    resource->is_read_only = true;
    lasting_locals_of(resource)->image = &block_reader;
    resource->used = size;
    image->bytes = bytes;
    image->size = size;
    scal_status status = check_header(image);
    if (status == SCAL_OK) {
        /* The handle takes over the resource's one reference. */
        status = image_root(image, EPOCH_OF_ROOT, created);
    }
    if (status != SCAL_OK) {
        scal_resource_release(resource);
        return status;
    }
    image->release = release;
    image->context = context;
    return SCAL_OK;
}

scal_status scal_image_load(scal_resource *home, const void *bytes, size_t size,
                            scal_image_release release, void *context, scal_container *created) {
    if (padding_for(bytes, SCAL_IMAGE_ALIGNMENT) != 0) {
        return FAIL(SCAL_BAD_ARGUMENT, "an image must start at a multiple of %d bytes",
                    SCAL_IMAGE_ALIGNMENT);
    }
    return image_load_named(home, NULL, bytes, size, release, context, created);
}
