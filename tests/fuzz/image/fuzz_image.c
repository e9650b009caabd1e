/* Feeds the reader arbitrary bytes: as they are, then with the checksums made right. */
#include "exercise.h"

#include "scal/scal.h"

#include <stdlib.h>

struct input {
    uint8_t *bytes;
    size_t size;
    size_t capacity;
};

size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t capacity);

static scal_status overwrite(void *context, const char *bytes, size_t size) {
    struct input *input = context;
    if (size > input->capacity) {
        return SCAL_OUT_OF_RANGE;
    }
    memcpy(input->bytes, bytes, size);
    input->size = size;
    return SCAL_OK;
}

/* Replaces an image by that of one of its elements. Small inputs run far faster, and no change of
 * bytes would find its way from the fixture to them. */
static void narrow(struct input *input, unsigned choice) {
    scal_resource *heap = NULL;
    scal_container image = {0};
    scal_value element;
    size_t size = 0;
    if (scal_heap_create(NULL, NULL, NULL, &heap) == SCAL_OK &&
        scal_image_load(heap, input->bytes, input->size, NULL, NULL, &image) == SCAL_OK &&
        scal_size(&image, &size) == SCAL_OK &&
        scal_at(&image, choice % (size + 1), &element) == SCAL_OK &&
        element.type == SCAL_VALUE_CONTAINER) {
        (void)scal_image_write(&element.as.container, NULL, &(scal_writer){overwrite, input});
    }
    scal_release(&image);
    scal_resource_release(heap);
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t capacity, unsigned seed) {
    struct input input = {data, size, capacity};
    reseal(data, size);
    if (seed % 4 != 0) {
        narrow(&input, seed / 4);
    }
    return LLVMFuzzerMutate(data, input.size, capacity);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    void *bytes = malloc(size != 0 ? size : 1);
    if (bytes != NULL && exercise(memcpy(bytes, data, size), size) == REFUSED_AT_LOAD) {
        reseal(bytes, size);
        (void)exercise(bytes, size);
    }
    free(bytes);
    return 0;
}
