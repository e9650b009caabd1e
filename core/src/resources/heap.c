/* The heap: the root of a tree, on malloc, on a function like lua_Alloc, or on a resource. */
#include "platform/memory.h"
#include "platform/process.h"
#include "resources/padding.h"
#include "resources/resource.h"

#include <stdlib.h>

struct heap {
    scal_resource base;
    scal_realloc_function function;
    void *context;
    scal_resource *source; /* the resource that it draws on, or NULL */
    bool wants_huge_pages;
};

static void *system_realloc(void *context, void *block, size_t old_size, size_t new_size) {
    (void)context;
    (void)old_size;
    if (new_size == 0) {
        free(block);
        return NULL;
    }
    return block == NULL ? malloc(new_size) : realloc(block, new_size);
}

static void *draw(scal_resource *resource, void *block, size_t old_size, size_t new_size) {
    struct heap *heap = (struct heap *)resource;
    if (new_size > old_size && !resource_has_room(resource, new_size - old_size)) {
        return NULL;
    }
    void *drawn = heap->function(heap->context, block, old_size, new_size);
    if (drawn == NULL) {
        /* A resource has said why. */
        return heap->source != NULL ? NULL : resource_refuse_exhausted(resource, new_size);
    }
    resource->reserved += new_size - old_size;
    /* Huge pages save most of the faults and TLB misses of a large block. */
    if (UNLIKELY(new_size > HUGE_PAGE) && heap->wants_huge_pages) {
        system_advise_huge_pages(drawn, new_size);
    }
    return drawn;
}

static void *heap_allocate_metadata(scal_resource *resource, size_t size) {
    return draw(resource, NULL, 0, size);
}

static void heap_free_metadata(scal_resource *resource, void *block, size_t size) {
    struct heap *heap = (struct heap *)resource;
    resource->reserved -= size;
    heap->function(heap->context, block, size, 0);
}

static void *heap_allocate(scal_resource *resource, size_t size, size_t alignment,
                           const void *hint) {
    (void)hint;
    void *raw = draw(resource, NULL, 0, padded_size(size, alignment, WORD_ALIGNMENT));
    if (raw == NULL) {
        return NULL;
    }
    count_allocation(resource, size);
    return padded_block(raw, alignment, WORD_ALIGNMENT);
}

static void heap_deallocate(scal_resource *resource, void *block, size_t size, size_t alignment) {
    count_deallocation(resource, size);
    heap_free_metadata(resource, padded_origin(block, alignment, WORD_ALIGNMENT),
                       padded_size(size, alignment, WORD_ALIGNMENT));
}

static void *heap_resize(scal_resource *resource, void *block, size_t old_size, size_t new_size) {
    void *resized = draw(resource, block, old_size, new_size);
    if (resized != NULL) {
        count_deallocation(resource, old_size);
        count_allocation(resource, new_size);
    }
    return resized;
}

static size_t heap_max_size(const scal_resource *resource) {
    const scal_resource *source = ((const struct heap *)resource)->source;
    return source != NULL ? scal_resource_max_size(source) : MAX_REQUEST;
}

static void heap_dispose(scal_resource *resource) {
    struct heap *heap = (struct heap *)resource;
    scal_resource *source = heap->source;
    heap->function(heap->context, heap, resource_struct_size(resource->class, resource->name), 0);
    if (source != NULL) {
        atomic_fetch_sub_explicit(&source->heaps, 1, memory_order_relaxed);
        scal_resource_release(source);
    }
}

static const struct resource_class heap_class = {
    .type = "heap",
    .size = sizeof(struct heap),
    .allocate = heap_allocate,
    .deallocate = heap_deallocate,
    .resize = heap_resize,
    .max_size = heap_max_size,
    .dispose = heap_dispose,
    .allocate_metadata = heap_allocate_metadata,
    .free_metadata = heap_free_metadata,
};

scal_status scal_heap_create(scal_realloc_function function, void *context,
                             const scal_resource_options *options, scal_resource **created) {
    if (function == NULL) {
        function = system_realloc;
    }
    size_t size = resource_struct_size(&heap_class, options != NULL ? options->name : NULL);
    struct heap *heap = function(context, NULL, 0, size);
    if (heap == NULL) {
        return FAIL(SCAL_NO_MEMORY, "could not get %zu bytes to start a heap", size);
    }
    *created = resource_init_root(heap, &heap_class, options);
    heap->function = function;
    heap->context = context;
    const char *setting = system_variable("SCAL_HUGE_PAGES");
    heap->wants_huge_pages = setting == NULL || strcmp(setting, "0") != 0;
    return SCAL_OK;
}

scal_status scal_heap_create_on(scal_resource *source, const scal_resource_options *options,
                                scal_resource **created) {
    if (source == NULL) {
        return FAIL(SCAL_BAD_ARGUMENT, "this heap needs a resource to draw on");
    }
    TRY(scal_resource_check(source));
    TRY(scal_heap_create(scal_resource_realloc, source, options, created));
    struct heap *heap = (struct heap *)*created;
    heap->source = scal_resource_retain(source);
    atomic_fetch_add_explicit(&source->heaps, 1, memory_order_relaxed);
    /* That is for the heap under `source` to decide. The memory may also be a host's own. */
    heap->wants_huge_pages = false;
    return SCAL_OK;
}

scal_status scal_heap_set_huge_pages(scal_resource *heap, bool wanted) {
    if (heap->class != &heap_class) {
        char label[RESOURCE_LABEL_SIZE];
        return FAIL(SCAL_BAD_ARGUMENT, "%s is not a heap", resource_label(heap, label));
    }
    ((struct heap *)heap)->wants_huge_pages = wanted;
    return SCAL_OK;
}
