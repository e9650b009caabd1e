/* A program that uses the core and no Lua. It is also compiled as C++. */
#include <scal/scal.h>

#include <stdio.h>

/* Two names that scal uses inside: a static link must not see those. */
int error_set;
int resource_create;

int main(void) {
    scal_resource *heap = NULL;
    scal_container set;
    scal_entry least;
    scal_value words[] = {scal_text("pool"), scal_text("arena")};
    if (scal_heap_create(NULL, NULL, NULL, &heap) != SCAL_OK ||
        scal_create(scal_resource_allocator(heap), SCAL_SET, scal_list(words, 2), NULL, &set) !=
            SCAL_OK ||
        scal_first(&set, &least) != SCAL_OK) {
        return 1;
    }
    printf("%s %s\n", scal_version(), least.key.as.string.bytes);
    scal_release(&set);
    scal_resource_release(heap);
    return 0;
}
