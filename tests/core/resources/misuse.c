/* A host that makes one mistake, or none, inside an arena or a pool. check_checkers.sh runs it. */
#include "scal/scal.h"

#include <string.h>

static char *written_block(scal_resource *resource, size_t size) {
    return memset(scal_allocate(resource, size, 8), 1, size);
}

/* Goes through each path that hands bytes out or takes them back. */
static void use_correctly(scal_resource *resource) {
    for (size_t round = 0; round < 600; round++) {
        size_t size = 1 + round * round % (round % 50 == 0 ? 90000 : 2500);
        char *block = scal_reallocate(resource, written_block(resource, size), size, size + 9, 8);
        memset(block, 2, size + 9);
        if (round % 3 != 0) {
            scal_deallocate(resource, block, size + 9, 8);
        }
        if (round % 40 == 0) {
            scal_resource *child = NULL;
            (void)scal_pool_create(resource, NULL, &child);
            scal_container map = {0};
            (void)scal_create(scal_resource_allocator(child), SCAL_UNORDERED_MAP, scal_nil(), NULL,
                              &map);
            for (int64_t key = 0; key < 200; key++) {
                (void)scal_put(&map, scal_integer(key),
                               scal_text(scal_print(resource, "%030d", (int)key)));
            }
            scal_release(&map);
            scal_resource_release(child);
            (void)scal_resource_trim(resource);
        }
    }
}

int main(int count, char **words) {
    scal_resource *heap = NULL;
    scal_resource *resource = NULL;
    if (count != 3 || scal_heap_create(NULL, NULL, NULL, &heap) != SCAL_OK ||
        (strcmp(words[1], "arena") == 0 ? scal_arena_create
                                        : scal_pool_create)(heap, NULL, &resource) != SCAL_OK) {
        return 2;
    }
    volatile char *block = written_block(resource, 32);
    (void)written_block(resource, 32);
    if (strcmp(words[2], "overrun") == 0) {
        block[32] = 1;
    } else if (strcmp(words[2], "after-free") == 0) {
        scal_deallocate(resource, (char *)block, 32, 8);
        block[20] = 1;
    } else if (strcmp(words[2], "after-reset") == 0) {
        (void)scal_resource_reset(resource);
        block[0] = 1;
    } else {
        use_correctly(resource);
    }
    scal_resource_release(resource);
    scal_resource_release(heap);
    return 0;
}
