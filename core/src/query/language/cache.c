/* The programs that were used last, latest first. A script has a few dozen texts at most in its
 * loops, so a plain search from the front is as quick as a hash. */
#include "query/language/program.h"
#include "values/slot.h"

enum { CACHED_PROGRAMS_MAX = 64, CACHED_BYTES_MAX = 256 << 10 };

struct scal_query_cache {
    scal_resource *home;
    size_t bytes;
    size_t count;
    struct program *programs[CACHED_PROGRAMS_MAX];
};

scal_status scal_query_cache_create(scal_resource *resource, scal_query_cache **created) {
    TRY(scal_resource_check(resource));
    scal_query_cache *cache = metadata_allocate(resource->home, sizeof *cache);
    if (cache == NULL) {
        return SCAL_NO_MEMORY;
    }
    *cache = (scal_query_cache){.home = scal_resource_retain(resource->home)};
    *created = cache;
    return SCAL_OK;
}

static void evict_oldest(scal_query_cache *cache) {
    struct program *oldest = cache->programs[--cache->count];
    cache->bytes -= oldest->bytes;
    program_release(oldest);
}

void scal_query_cache_free(scal_query_cache *cache) {
    if (cache == NULL) {
        return;
    }
    while (cache->count != 0) {
        evict_oldest(cache);
    }
    scal_resource *home = cache->home;
    metadata_free(home, cache, sizeof *cache);
    scal_resource_release(home);
}

static void move_to_front(scal_query_cache *cache, size_t index) {
    struct program *program = cache->programs[index];
    for (; index != 0; index--) {
        cache->programs[index] = cache->programs[index - 1];
    }
    cache->programs[0] = program;
}

scal_status program_obtain(scal_query_cache *cache, scal_resource *home, scal_string text,
                           enum grammar grammar, struct program **obtained) {
    if (cache == NULL) {
        return program_compile(home, text, grammar, obtained);
    }
    size_t index = 0;
    while (index < cache->count && (cache->programs[index]->grammar != grammar ||
                                    !strings_equal(cache->programs[index]->text, text))) {
        index++;
    }
    if (index == cache->count) {
        struct program *program = NULL;
        TRY(program_compile(cache->home, text, grammar, &program));
        ASSERT(program->bytes <= CACHED_BYTES_MAX);
        cache->bytes += program->bytes;
        while (cache->count == CACHED_PROGRAMS_MAX || cache->bytes > CACHED_BYTES_MAX) {
            evict_oldest(cache);
        }
        index = cache->count++;
        cache->programs[index] = program;
    }
    move_to_front(cache, index);
    *obtained = cache->programs[0];
    (*obtained)->references++;
    return SCAL_OK;
}
