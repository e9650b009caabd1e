// Raw blocks of 16 to 128 bytes, each of which is written to once.
#include "mimalloc.hpp"
#include "workloads.hpp"

#include <apr_general.h>
#include <apr_pools.h>

#include <cstdlib>
#include <memory_resource>

namespace {

constexpr size_t ALIGNMENT = 8;
constexpr size_t LIVE_BLOCKS = 4096; // between two resets, or in a pool at any time
// scal and pmr are both told what a round needs; APR has no such option.
constexpr size_t FIRST_CHUNK = LIVE_BLOCKS * 128;

struct Block {
    void *address;
    size_t size;
};

std::vector<uint32_t> random_below(uint32_t bound, size_t count) {
    std::vector<uint32_t> numbers;
    for (const int64_t number : integers(Shape::random, count)) {
        numbers.push_back(static_cast<uint32_t>(static_cast<uint64_t>(number) % bound));
    }
    return numbers;
}

std::vector<uint32_t> block_sizes(size_t count) {
    std::vector<uint32_t> sizes = random_below(128 - 16 + 1, count);
    for (uint32_t &size : sizes) {
        size += 16;
    }
    return sizes;
}

void *written(void *block) {
    require(block != nullptr, "out of memory");
    *static_cast<volatile char *>(block) = 1;
    return block;
}

template <typename Allocate, typename Reset>
double fill_and_reset(size_t count, Allocate allocate, Reset reset) {
    const std::vector<uint32_t> sizes = block_sizes(std::min(count, LIVE_BLOCKS));
    const size_t rounds = count / sizes.size();
    return nanoseconds_each(rounds * sizes.size(), [&] {
        for (size_t round = 0; round < rounds; round++) {
            for (const uint32_t size : sizes) {
                written(allocate(size));
            }
            reset();
        }
    });
}

double scal_arena(size_t count) {
    const Resource owner(scal_arena_create, FIRST_CHUNK);
    scal_resource *arena = owner.get();
    return fill_and_reset(
        count, [=](size_t size) { return scal_allocate(arena, size, ALIGNMENT); },
        [=] { check(scal_resource_reset(arena)); });
}

double pmr_arena(size_t count) {
    std::pmr::monotonic_buffer_resource arena(FIRST_CHUNK);
    return fill_and_reset(
        count, [&](size_t size) { return arena.allocate(size, ALIGNMENT); },
        [&] { arena.release(); });
}

double apr_arena(size_t count) {
    apr_pool_t *pool = nullptr;
    require(apr_initialize() == APR_SUCCESS && apr_pool_create(&pool, nullptr) == APR_SUCCESS,
            "could not start APR");
    const double figure = fill_and_reset(
        count, [=](size_t size) { return apr_palloc(pool, size); }, [=] { apr_pool_clear(pool); });
    apr_terminate();
    return figure;
}

// Each step frees a random one of the live blocks, and allocates one of a random size.
template <typename Allocate, typename Free>
double replace_blocks(size_t count, Allocate allocate, Free free) {
    const std::vector<uint32_t> sizes = block_sizes(count);
    const std::vector<uint32_t> victims = random_below(LIVE_BLOCKS, count);
    std::vector<Block> live;
    for (const uint32_t size : block_sizes(LIVE_BLOCKS)) {
        live.push_back({written(allocate(size)), size});
    }
    return nanoseconds_each(count, [&] {
        for (size_t step = 0; step < count; step++) {
            Block &block = live[victims[step]];
            free(block);
            block = {written(allocate(sizes[step])), sizes[step]};
        }
        for (const Block &block : live) {
            free(block);
        }
    });
}

double scal_pool(size_t count) {
    const Resource owner(scal_pool_create);
    scal_resource *pool = owner.get();
    return replace_blocks(
        count, [=](size_t size) { return scal_allocate(pool, size, ALIGNMENT); },
        [=](Block block) { scal_deallocate(pool, block.address, block.size, ALIGNMENT); });
}

double pmr_pool(size_t count) {
    std::pmr::unsynchronized_pool_resource pool;
    return replace_blocks(
        count, [&](size_t size) { return pool.allocate(size, ALIGNMENT); },
        [&](Block block) { pool.deallocate(block.address, block.size, ALIGNMENT); });
}

double malloc_family(size_t count, void *(*allocate)(size_t), void (*free)(void *)) {
    return replace_blocks(count, allocate, [=](Block block) { free(block.address); });
}

double mimalloc_pool(size_t count) {
    return malloc_family(count, from_mimalloc<void *(size_t)>("mi_malloc"),
                         from_mimalloc<void(void *)>("mi_free"));
}

} // namespace

void add_allocator_rows(Rows &rows, size_t size) {
    rows.push_back({"arena: allocate, then reset",
                    "ns",
                    [=] { return scal_arena(size); },
                    {{"pmr monotonic", [=] { return pmr_arena(size); }, LEVEL},
                     {"APR", [=] { return apr_arena(size); }, LEVEL}}});
    rows.push_back({"pool: allocate and free",
                    "ns",
                    [=] { return scal_pool(size); },
                    {{"mimalloc", [=] { return mimalloc_pool(size); }, 1},
                     {"glibc", [=] { return malloc_family(size, std::malloc, std::free); }},
                     {"pmr pool", [=] { return pmr_pool(size); }}}});
}
