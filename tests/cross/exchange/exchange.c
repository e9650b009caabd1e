/* `exchange save FILE` saves a catalogue as an image. `exchange open FILE` checks that the image
 * there, which another platform may have saved, is whole and holds the same catalogue. */
#include "scal/image.h"
#include "scal/scal.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { ITEMS = 2000, NAME_SIZE = 40 };

static void require(scal_status status) {
    if (status != SCAL_OK) {
        (void)fprintf(stderr, "%s: %s\n", scal_status_name(status), scal_error_message());
        exit(EXIT_FAILURE);
    }
}

/* Names short and long, so that some lie in their slots and some do not. */
static scal_value name_of(int64_t item, char name[NAME_SIZE]) {
    (void)snprintf(name, NAME_SIZE, "%s %d", item % 2 == 0 ? "item" : "a longer item", (int)item);
    return scal_text(name);
}

/* A hashed map of records, which makes a reader repeat the writer's hashes. */
static void make_catalogue(scal_resource *heap, scal_container *catalogue) {
    require(scal_from(scal_resource_allocator(heap), scal_fields(NULL, 0), catalogue));
    for (int64_t item = 0; item < ITEMS; item++) {
        char name[NAME_SIZE];
        const scal_value sizes[] = {scal_integer(item << 40), scal_integer(-item)};
        const scal_value fields[] = {scal_text("price"), scal_float((double)item / 7),
                                     scal_text("sizes"), scal_list(sizes, 2)};
        require(scal_set(catalogue, name_of(item, name), scal_fields(fields, 2)));
    }
}

static bool holds_the_same(scal_resource *heap, const char *path, const scal_container *catalogue) {
    scal_container image;
    bool is_equal = false;
    require(scal_image_open(heap, path, &image));
    require(scal_image_verify(&image));
    require(scal_equal(catalogue, &image, &is_equal));
    scal_release(&image);
    return is_equal;
}

int main(int count, char **arguments) {
    if (count != 3) {
        return EXIT_FAILURE;
    }
    scal_resource *heap = NULL;
    scal_container catalogue;
    require(scal_heap_create(NULL, NULL, NULL, &heap));
    make_catalogue(heap, &catalogue);
    if (strcmp(arguments[1], "save") == 0) {
        require(scal_image_save(&catalogue, NULL, arguments[2]));
    }
    bool is_same = holds_the_same(heap, arguments[2], &catalogue);
    scal_release(&catalogue);
    scal_resource_release(heap);
    return is_same ? EXIT_SUCCESS : EXIT_FAILURE;
}
