#include "ffi/legacy.h"

#include "support/support.h"

struct legacy {
    scal_resource *metadata;
    void *context;
    bool owns_context;
    bool takes_alignment;
    /* One that was not given has no address. */
    struct routine allocate;
    struct routine free;
    struct routine close;
};

/* What a routine's parameters are filled from. */
struct request {
    void *pointer;
    size_t size;
    size_t alignment;
};

#define ONLY(type) (1U << (type))
enum { ANY_OF_FOUR = ONLY(TYPE_POINTER) | ONLY(TYPE_SIZE) | ONLY(TYPE_ALIGN) | ONLY(TYPE_CONTEXT) };

/* The set of the parameters' types, with void among them if one comes twice. */
static unsigned types_taken(const struct routine *routine) {
    unsigned taken = 0;
    for (unsigned index = 0; routine != NULL && index < routine->signature.count; index++) {
        unsigned type = ONLY(routine->signature.parameters[index]);
        taken |= (taken & type) == 0 ? type : ONLY(TYPE_VOID);
    }
    return taken;
}

static bool takes(const struct routine *routine, unsigned required, unsigned allowed) {
    unsigned taken = types_taken(routine);
    return (taken & required) == required && (taken & ~allowed) == 0;
}

/* As posix_memalign does: it stores the block through its pointer, and returns 0. */
static bool stores_block(const struct routine *allocate) {
    return allocate->signature.result == TYPE_INT;
}

static bool can_allocate(const struct routine *routine) {
    if (stores_block(routine)) {
        return takes(routine, ONLY(TYPE_POINTER) | ONLY(TYPE_SIZE), ANY_OF_FOUR);
    }
    return routine->signature.result == TYPE_POINTER &&
           takes(routine, ONLY(TYPE_SIZE), ANY_OF_FOUR & ~ONLY(TYPE_POINTER));
}

static scal_status check_routines(const struct legacy_options *options) {
    if (!can_allocate(options->allocate)) {
        return routine_refuse(options->allocate, "allocate",
                              "a function that returns a pointer and takes one size, and at most "
                              "one align and one context");
    }
    if (options->free != NULL && !takes(options->free, ONLY(TYPE_POINTER), ANY_OF_FOUR)) {
        return routine_refuse(options->free, "free",
                              "a function that takes one pointer, and at most one size, one align "
                              "and one context");
    }
    if (!takes(options->close, 0, ONLY(TYPE_CONTEXT))) {
        return routine_refuse(options->close, "close", "a function that takes at most a context");
    }
    return SCAL_OK;
}

static scal_status check_options(const struct legacy_options *options) {
    TRY(check_routines(options));
    unsigned taken =
        types_taken(options->allocate) | types_taken(options->free) | types_taken(options->close);
    bool needs_context = (taken & ONLY(TYPE_CONTEXT)) != 0;
    if (needs_context != options->has_context) {
        return scal_fail(SCAL_BAD_ARGUMENT, "%s",
                         needs_context
                             ? "a parameter of the type context needs the option 'context'"
                             : "the option 'context' needs a parameter of the type context");
    }
    return SCAL_OK;
}

static union cell run(const struct legacy *legacy, const struct routine *routine,
                      struct request request) {
    union cell arguments[MAX_PARAMETERS];
    for (unsigned index = 0; index < routine->signature.count; index++) {
        switch (routine->signature.parameters[index]) {
        case TYPE_POINTER: arguments[index].pointer = request.pointer; break;
        case TYPE_SIZE: arguments[index].size = request.size; break;
        case TYPE_ALIGN: arguments[index].size = request.alignment; break;
        default: arguments[index].pointer = legacy->context; break;
        }
    }
    return routine_call(routine, arguments);
}

/* posix_memalign refuses an alignment below a pointer's, and aligned_alloc may refuse a size that
 * is no multiple of it. */
static struct request request_for(const struct legacy *legacy, void *pointer, size_t size,
                                  size_t alignment) {
    if (legacy->takes_alignment) {
        alignment = size_max(alignment, sizeof(void *));
        size = round_up(size, alignment);
    }
    return (struct request){pointer, size, alignment};
}

static void legacy_deallocate(void *context, void *block, size_t size, size_t alignment) {
    const struct legacy *legacy = context;
    if (legacy->free.address != NULL) {
        (void)run(legacy, &legacy->free, request_for(legacy, block, size, alignment));
    }
}

static void *legacy_allocate(void *context, size_t size, size_t alignment, const void *hint) {
    (void)hint;
    const struct legacy *legacy = context;
    void *block = NULL;
    union cell result =
        run(legacy, &legacy->allocate, request_for(legacy, &block, size, alignment));
    if (!stores_block(&legacy->allocate)) {
        block = result.pointer;
    } else if (integer_of_result(TYPE_INT, &result) != 0) {
        return NULL;
    }
    /* Containers keep tags in the low bits of addresses, so a broken promise must not get by. */
    if (padding_for(block, alignment) != 0) {
        legacy_deallocate(context, block, size, alignment);
        return NULL;
    }
    return block;
}

static void discard(struct legacy *legacy) {
    scal_resource *metadata = legacy->metadata;
    scal_deallocate(metadata, legacy, sizeof *legacy, _Alignof(struct legacy));
    scal_resource_release(metadata);
}

static void legacy_close(void *context) {
    struct legacy *legacy = context;
    if (legacy->owns_context && legacy->close.address != NULL) {
        (void)run(legacy, &legacy->close, (struct request){0});
    }
    discard(legacy);
}

static scal_status copy_routine(struct routine *copy, const struct routine *source) {
    if (source == NULL) {
        return SCAL_OK;
    }
    *copy = *source;
    return routine_prepare(copy);
}

static scal_status set_up(struct legacy *legacy, const struct legacy_options *options,
                          scal_resource **created) {
    TRY(copy_routine(&legacy->allocate, options->allocate));
    TRY(copy_routine(&legacy->free, options->free));
    TRY(copy_routine(&legacy->close, options->close));
    const scal_resource_functions functions = {
        .allocate = legacy_allocate,
        .deallocate = legacy_deallocate,
        .close = legacy_close,
        .max_alignment = legacy->takes_alignment ? 0 : size_max(options->alignment, 1),
    };
    scal_resource_options resource = options->resource;
    if (options->free == NULL) {
        resource.flags |= SCAL_NEVER_FREES;
    }
    return scal_custom_create(resource.home, &functions, legacy, &resource, created);
}

scal_status legacy_create(scal_resource *metadata, const struct legacy_options *options,
                          scal_resource **created, struct legacy **adapter) {
    TRY(check_options(options));
    struct legacy *legacy = scal_allocate(metadata, sizeof *legacy, _Alignof(struct legacy));
    if (legacy == NULL) {
        return SCAL_NO_MEMORY;
    }
    *legacy = (struct legacy){
        .metadata = scal_resource_retain(metadata),
        .context = options->context,
        .takes_alignment = (types_taken(options->allocate) & ONLY(TYPE_ALIGN)) != 0,
    };
    scal_status status = set_up(legacy, options, created);
    if (status != SCAL_OK) {
        discard(legacy);
        return status;
    }
    *adapter = legacy;
    return SCAL_OK;
}

void legacy_adopt_context(struct legacy *legacy) { legacy->owns_context = true; }
