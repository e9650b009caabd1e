/* Standard containers on scal's resources, and scal's resources on std::pmr's. Trackers check the
 * size and alignment of every free, and the world that nothing is left. */
#include "throws.hpp"

#include <deque>
#include <list>
#include <map>
#include <scoped_allocator>
#include <string>
#include <unordered_map>
#include <vector>

#include "support/support.h"

template <class T> using vector = std::vector<T, scal::allocator<T>>;
using string = std::basic_string<char, std::char_traits<char>, scal::allocator<char>>;
using entry_allocator = scal::allocator<std::pair<const int, int>>;

TEST(standard_containers_work_on_each_resource) {
    for (auto create : {new_arena, new_pool, new_tracker}) {
        scal_resource *place = create(world.heap);
        std::deque<int, scal::allocator<int>> deque(place);
        std::list<int, scal::allocator<int>> list(place);
        std::map<int, int, std::less<>, entry_allocator> sorted(place);
        std::unordered_map<int, int, std::hash<int>, std::equal_to<>, entry_allocator> map(place);
        for (int number = 0; number < 1000; number++) {
            deque.push_front(number);
            list.push_back(number);
            sorted[number] = map[number] = -number;
        }
        assert_true(deque[0] == 999 && list.back() == 999 && sorted[7] == -7 && map[8] == -8);
        assert_true(stats_of(place).used > 40000);
    }
}

TEST(nested_containers_inherit_the_resource) {
    scal_resource *outer = new_tracker(world.heap);
    scal_resource *inner = new_tracker(world.heap);
    using chain = std::scoped_allocator_adaptor<scal::allocator<string>, scal::allocator<char>>;
    std::vector<string, chain> names(chain(outer, inner));
    names.emplace_back(LONG_TEXT);
    assert_ptr_equal(names[0].get_allocator().resource(), inner);
    assert_int_equal(stats_of(outer).used, sizeof(string));

    scal::memory_resource memory(outer);
    std::pmr::vector<std::pmr::string> more(&memory);
    more.emplace_back(LONG_TEXT);
    assert_true(stats_of(outer).used >= 2 * sizeof(string) + sizeof LONG_TEXT);
    assert_true(memory == scal::memory_resource(outer) && memory != scal::memory_resource(inner));
    assert_true(memory != *std::pmr::new_delete_resource());
}

TEST(a_shared_pointer_keeps_its_resource_alive) {
    const size_t before = world.live_bytes;
    auto shared =
        std::allocate_shared<int>(scal::allocator<int>(scal::resource(world.heap).pool()), 42);
    assert_int_equal(*shared, 42);
    const size_t during = stats_of(world.heap).used;
    assert_true(world.live_bytes > before);
    shared.reset();
    assert_true(stats_of(world.heap).used < during);
}

TEST(over_aligned_types_are_aligned) {
    struct alignas(256) line {
        char byte;
    };
    for (auto create : {new_arena, new_pool, new_tracker}) {
        scal::memory_resource memory(create(world.heap));
        const vector<line> ours(3, memory.resource());
        const std::pmr::vector<line> theirs(3, &memory);
        assert_int_equal(reinterpret_cast<uintptr_t>(ours.data()) % 256, 0);
        assert_int_equal(reinterpret_cast<uintptr_t>(theirs.data()) % 256, 0);
    }
}

TEST(a_limit_throws_bad_alloc) {
    scal_resource_options options{};
    options.limit = 16 << 10;
    const scal::resource pool = scal::resource(world.heap).pool(options);
    scal::memory_resource memory(pool);
    vector<int> numbers({1, 2, 3}, pool);
    assert_true(throws<std::bad_alloc>([&] { numbers.resize(1 << 20); }));
    assert_true(throws<std::bad_alloc>([&] { std::pmr::string(1 << 20, 'x', &memory).clear(); }));
    assert_true(throws<std::bad_alloc>([&] { (void)numbers.get_allocator().allocate(SIZE_MAX); }));
    assert_int_equal(numbers.size(), 3);
}

TEST(only_construction_propagates) {
    scal_resource *first = new_tracker(world.heap);
    scal_resource *second = new_tracker(world.heap);
    vector<int> source({1, 2, 3}, first);
    vector<int> target(second);
    target = source;
    assert_ptr_equal(target.get_allocator().resource(), second);
    target = vector<int>(source);
    assert_ptr_equal(target.get_allocator().resource(), second);
    assert_ptr_equal(vector<int>(source).get_allocator().resource(), first);
    const vector<int> moved(std::move(source));
    assert_ptr_equal(moved.get_allocator().resource(), first);
    source = {4};
    assert_true(source.get_allocator() == scal::allocator<char>(first));
    assert_true(source.get_allocator() != target.get_allocator());
    static_assert(!std::allocator_traits<scal::allocator<int>>::propagate_on_container_swap());
}

TEST(a_resource_draws_on_any_memory_resource) {
    alignas(16) char buffer[4096];
    std::pmr::monotonic_buffer_resource fixed(buffer, sizeof buffer,
                                              std::pmr::null_memory_resource());
    const scal::resource place = scal::resource(new_pool(world.heap)).over(fixed);
    const char *block = scal_copy_string(place.get(), "text");
    assert_true(block >= buffer && block < buffer + sizeof buffer);
    const scal::container numbers(place, SCAL_VECTOR);
    assert_refused(scal_reserve(numbers.get(), 1000), SCAL_NO_MEMORY, "");

    scal_resource *tracker = new_tracker(world.heap);
    scal::memory_resource counted(tracker);
    const scal::resource again = place.over(counted);
    assert_non_null(scal_allocate(again.get(), 100, 64));
    assert_int_equal(stats_of(tracker).used, 100);
    again.reset();
    assert_int_equal(stats_of(tracker).used, 0);
}

TEST(owners_release_what_they_own) {
    const scal::resource tracker = scal::resource::heap().locked().tracker();
    scal::container element;
    assert_true(!element);
    {
        const scal_value empty = EMPTY;
        const scal::container parent = scal::container::from(tracker, scal_list(&empty, 1));
        element = scal::container::hold(value_of(parent.get(), INT(1)).as.container);
    }
    assert_ok(scal_push(element.get(), INT(7)));
    scal::resource arena = tracker.arena();
    arena = scal::resource::adopt(arena.detach());
    scal_container raw = element.copy(arena).detach();
    const scal::container copy = scal::container::adopt(raw);
    assert_refused(scal_check(&raw), SCAL_RELEASED, "");
    assert_int_equal(copy.copy().size(), 1);
    arena.close();
    assert_int_equal(scal::status_of([&] { copy.size(); }), SCAL_RELEASED);
    element.close();
    assert_int_equal(tracker.stats().used, 0);
    assert_true(throws<scal::error>([] { scal::resource().arena(); }));
}

int main() {
    const struct CMUnitTest tests[] = {
        CASE(standard_containers_work_on_each_resource),
        CASE(nested_containers_inherit_the_resource),
        CASE(a_shared_pointer_keeps_its_resource_alive),
        CASE(over_aligned_types_are_aligned),
        CASE(a_limit_throws_bad_alloc),
        CASE(only_construction_propagates),
        CASE(a_resource_draws_on_any_memory_resource),
        CASE(owners_release_what_they_own),
    };
    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
