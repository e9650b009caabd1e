/* Resources: where memory comes from.
 *
 * Resources form a tree. A heap is at the root, and each other resource draws on its `upstream`:
 *
 *     heap <-- pool "world"
 *          <-- arena "frame" <-- arena "scratch"
 *
 * A reset frees all that is in a resource at once, and closes the resources below it.
 *
 * A resource is counted: each scal_*_create() gives the caller one reference, and its children,
 * allocators and held containers keep their own. It closes when the last one goes, or earlier by
 * scal_resource_close(); a closed resource answers SCAL_RELEASED until it is released.
 *
 * Every resource has a home: the heap at the root of its tree. The home is where a copy goes by
 * default. It also holds the metadata: the few small blocks that must outlive a reset, such as the
 * struct of each resource.
 *
 * Fields named `reserved` in the structs that you fill in must be zero: later releases use them.
 */
#ifndef SCAL_RESOURCE_H
#define SCAL_RESOURCE_H

#include "scal/status.h"

#include <stdarg.h>

SCAL_BEGIN_DECLARATIONS

typedef struct scal_resource scal_resource;

/* No limit; and for the counts of scal_tracker_fail_after(), no end. */
#define SCAL_UNLIMITED SIZE_MAX

/* The `flags` of scal_resource_options. */
enum {
    /* A binding must not collect garbage when this resource's limit refuses a request. */
    SCAL_NO_COLLECTION = 1 << 0,
    /* A `limit` of 0 means no bytes at all, where it would otherwise mean no limit. */
    SCAL_ZERO_IS_A_LIMIT = 1 << 1,
    /* For a custom resource whose `deallocate` gives nothing back: a freed block stays in
     * `reserved`, and counts against the limit, until the resource closes. */
    SCAL_NEVER_FREES = 1 << 2
};

/* Zero is the default of every field; NULL stands for all defaults. */
typedef struct scal_resource_options {
    const char *name;    /* copied */
    size_t limit;        /* the most bytes held from upstream; 0 is no limit */
    size_t size;         /* arena: the bytes of the first chunk, of which 24 are its header */
    bool guard;          /* tracker: put overrun checks around each block */
    scal_resource *home; /* a heap to use as the home, in place of the upstream's */
    void *reserved[2];   /* must be zero */
    uintptr_t flags;     /* SCAL_NO_COLLECTION and the others above, joined by | */
} scal_resource_options;

typedef struct scal_stats {
    const char *name;     /* the type when it was given none; lives as long as the resource */
    const char *type;     /* "heap", "arena", "pool", ... */
    size_t used;          /* bytes handed out */
    size_t peak;          /* the maximum of `used` */
    size_t reserved;      /* bytes held from upstream */
    size_t limit;         /* 0 is no limit */
    uint64_t allocations; /* requests served */
} scal_stats;

/* What a tracker has seen go wrong. */
typedef struct scal_faults {
    size_t leaked_blocks; /* live now; once closed, live at the close */
    size_t leaked_bytes;
    size_t double_frees; /* frees of a block that is not live; they are not passed on */
    size_t wrong_sizes;  /* frees with another size or alignment than the request's */
    size_t overruns;     /* blocks whose guard bytes changed */
} scal_faults;

/* An allocation function with the contract of lua_Alloc: a new size of 0 frees, and blocks are
 * aligned to 8 bytes at least. */
typedef void *(*scal_realloc_function)(void *context, void *block, size_t old_size,
                                       size_t new_size);

/* A host's own resource. Only `allocate` and `deallocate` are required. */
typedef struct scal_resource_functions {
    /* Returns NULL to refuse. `size` is never 0; `hint` is NULL or a block to be near. */
    void *(*allocate)(void *context, size_t size, size_t alignment, const void *hint);
    void (*deallocate)(void *context, void *block, size_t size, size_t alignment);
    /* The largest request worth passing on. */
    size_t (*max_size)(void *context);
    /* Whether each context can free the other's blocks. */
    bool (*equal)(void *context, void *other_context);
    /* Runs once, when the resource closes, after the last deallocate. */
    void (*close)(void *context);
    /* The strictest alignment that `allocate` honours; scal pads for more. 0 means any. */
    size_t max_alignment;
    void *reserved[3]; /* must be zero */
} scal_resource_functions;

/* Creates a heap on `function`, or on malloc when that is NULL. A heap starts a tree, and cannot be
 * reset or closed. */
SCAL_API scal_status scal_heap_create(scal_realloc_function function, void *context,
                                      const scal_resource_options *options,
                                      scal_resource **created);

/* Creates a heap that draws on `source`, and starts a tree of its own. Its metadata lies in
 * `source` too, so while it lives neither that nor an ancestor of that can be reset or closed. */
SCAL_API scal_status scal_heap_create_on(scal_resource *source,
                                         const scal_resource_options *options,
                                         scal_resource **created);

/* Sets whether a heap advises the system to back its blocks of over 2 MiB with huge pages. That is
 * faster, but changes how the system treats the memory, also after scal has freed it. The advice is
 * on at first, unless the environment has SCAL_HUGE_PAGES=0 or the heap draws on a resource. */
SCAL_API scal_status scal_heap_set_huge_pages(scal_resource *heap, bool wanted);

/* Creates an arena, which hands out consecutive bytes from growing chunks, and frees them only at a
 * reset or a close. An arena or a pool that draws on it is a savepoint: when that closes, its bytes
 * come back, provided that nothing live has been allocated after them. */
SCAL_API scal_status scal_arena_create(scal_resource *upstream,
                                       const scal_resource_options *options,
                                       scal_resource **created);

/* Creates an arena that fills `buffer` first. With a NULL `upstream` it needs no heap at all: it
 * lives in the buffer (about 1 KiB of it), is its own home, and refuses what does not fit. The
 * buffer must outlive the last reference. */
SCAL_API scal_status scal_arena_create_in(void *buffer, size_t size, scal_resource *upstream,
                                          const scal_resource_options *options,
                                          scal_resource **created);

/* Creates a pool, which reuses freed blocks: at once for requests of the same size, and for any
 * size before it would refuse. It takes large blocks from upstream one by one. */
SCAL_API scal_status scal_pool_create(scal_resource *upstream, const scal_resource_options *options,
                                      scal_resource **created);

/* Creates a tracker, which passes each request upstream, counts it and checks its free. */
SCAL_API scal_status scal_tracker_create(scal_resource *upstream,
                                         const scal_resource_options *options,
                                         scal_resource **created);

/* Creates a resource that maps whole pages from the system, one mapping a block. */
SCAL_API scal_status scal_pages_create(scal_resource *home, const scal_resource_options *options,
                                       scal_resource **created);

/* Creates a resource that any thread may use: for blocks, for child resources, and for containers
 * (each in one thread at a time). It is the home of all of those. While threads share it, nothing
 * else may use `upstream` or what that draws on, and nobody may reset, close, trim or report it. */
SCAL_API scal_status scal_locked_create(scal_resource *upstream,
                                        const scal_resource_options *options,
                                        scal_resource **created);

/* Creates a resource on a host's functions, which are copied. A reset frees the blocks still live.
 * If `equal` finds an open resource of `home` with the same functions and an equal context, the
 * result is one more reference to that one: equal resources are the same resource. It keeps its
 * name, and also runs the new `close` when it closes. A lower limit, or a flag that it lacks, is
 * SCAL_BAD_ARGUMENT. */
SCAL_API scal_status scal_custom_create(scal_resource *home,
                                        const scal_resource_functions *functions, void *context,
                                        const scal_resource_options *options,
                                        scal_resource **created);

/* Adds a reference and returns `resource`. */
SCAL_API scal_resource *scal_resource_retain(scal_resource *resource);

/* Drops a reference. NULL is ignored. */
SCAL_API void scal_resource_release(scal_resource *resource);

/* Ends every container and block in `resource`, closes its children and keeps it usable. Fails for
 * a heap, and with SCAL_MODIFIED from inside a callback of one of its containers. */
SCAL_API scal_status scal_resource_reset(scal_resource *resource);

/* As a reset, but ends the resource too. Harmless on a closed one. The reference stays. */
SCAL_API scal_status scal_resource_close(scal_resource *resource);

/* Returns upstream the chunks that `resource` and its descendants hold but do not use. */
SCAL_API scal_status scal_resource_trim(scal_resource *resource);

/* SCAL_OK while `resource` is open, else SCAL_RELEASED. */
SCAL_API scal_status scal_resource_check(const scal_resource *resource);

/* The home of `resource`, borrowed. */
SCAL_API scal_resource *scal_resource_home(const scal_resource *resource);

/* What `resource` draws on, borrowed; NULL at the root of a tree, and once it is closed. */
SCAL_API scal_resource *scal_resource_upstream(const scal_resource *resource);

/* The largest request that could succeed if `resource` were empty. No larger one ever will. */
SCAL_API size_t scal_resource_max_size(const scal_resource *resource);

/* The limit of `resource`, or SCAL_UNLIMITED. Unlike scal_stats, it tells a limit of 0 from none.
 */
SCAL_API size_t scal_resource_limit(const scal_resource *resource);

/* The resource whose limit caused this thread's latest failure, borrowed. It is the one that was
 * asked, or one that it draws on. NULL if the system or a host refused, and after any other kind of
 * failure. Ask straight after the call that failed. */
SCAL_API scal_resource *scal_error_limiting_resource(void);

/* Whether a binding should collect garbage and try again after this thread's latest failure: memory
 * was short, and not at the limit of a resource with SCAL_NO_COLLECTION. */
SCAL_API bool scal_error_wants_collection(void);

/* Reads the figures. A closed resource keeps its peak and its count of allocations. */
SCAL_API scal_status scal_resource_stats(scal_resource *resource, scal_stats *stats);

/* Writes `resource` and its open descendants with their figures, as aligned text. */
SCAL_API scal_status scal_resource_report(scal_resource *resource, const scal_writer *writer);

/* Returns a block, or NULL with the error message set. `alignment` is a power of two. A size of 0
 * is served as 1. */
SCAL_API void *scal_allocate(scal_resource *resource, size_t size, size_t alignment);

/* As scal_allocate(), passing `hint` to a host's resource. */
SCAL_API void *scal_allocate_near(scal_resource *resource, size_t size, size_t alignment,
                                  const void *hint);

/* Resizes a block, in place where it can. On NULL the old block is untouched. `block` may be NULL.
 */
SCAL_API void *scal_reallocate(scal_resource *resource, void *block, size_t old_size,
                               size_t new_size, size_t alignment);

/* Frees a block, given the size and alignment of its request. NULL is ignored. A block must not be
 * freed after a reset has ended it. */
SCAL_API void scal_deallocate(scal_resource *resource, void *block, size_t size, size_t alignment);

/* A resource as a scal_realloc_function, whose context is the resource. */
SCAL_API void *scal_resource_realloc(void *resource, void *block, size_t old_size, size_t new_size);

/* Returns a copy of `text` in `resource`, or NULL with the error message set. */
SCAL_API char *scal_copy_string(scal_resource *resource, const char *text);

/* Returns what printf() would write, as a string in `resource`; or NULL with the error message set.
 */
SCAL_API char *scal_print(scal_resource *resource, const char *format, ...) SCAL_PRINTF(2, 3);

/* As scal_print(), with the arguments in a va_list. */
SCAL_API char *scal_vprint(scal_resource *resource, const char *format, va_list arguments)
    SCAL_PRINTF(2, 0);

/* Frees a string from one of those three, whose length must not have changed. NULL is ignored. */
SCAL_API void scal_free_string(scal_resource *resource, char *text);

/* Lets `requests` more requests through, refuses the next `refusals`, then serves again.
 * SCAL_UNLIMITED requests ends the failing. */
SCAL_API scal_status scal_tracker_fail_after(scal_resource *tracker, size_t requests,
                                             size_t refusals);

/* Reads a tracker's findings, checking the guards of its live blocks. Works on a closed tracker. */
SCAL_API scal_status scal_tracker_faults(scal_resource *tracker, scal_faults *faults);

SCAL_END_DECLARATIONS

#endif
