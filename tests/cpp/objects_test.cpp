/* C++ objects inside scal's containers, and function objects as its callbacks. */
#include "throws.hpp"

#include <mutex>
#include <string>
#include <vector>

#include "support/support.h"

using string = std::basic_string<char, std::char_traits<char>, scal::allocator<char>>;

template <class T> static T &first_of(const scal::container &container) {
    T *found = scal::object_if<T>(value_of(container.get(), INT(1)));
    if (found == nullptr) {
        throw std::logic_error("the first element has another type");
    }
    return *found;
}

/* Gives `source` to an operation that fails after it has moved it. */
template <class T> static void give_in_vain(const scal::container &container, T &source) {
    const scal_value values[] = {scal_give(scal::object(source)), scal_nil()};
    assert_int_not_equal(scal_push(container.get(), scal_list(values, 2)), SCAL_OK);
}

TEST(objects_are_copied_compared_and_destroyed_at_a_reset) {
    const scal::resource arena(new_arena(world.heap));
    const auto shared = std::make_shared<int>(1);
    const scal::container list(arena, SCAL_LIST);
    assert_ok(scal_push(list.get(), scal::object(shared)));
    const scal::container copy = list.copy(arena);
    assert_true(shared.use_count() == 3 && are_equal(list.get(), copy.get()));
    assert_null(scal::object_if<int>(value_of(list.get(), INT(1))));
    arena.reset();
    assert_int_equal(shared.use_count(), 1);
}

TEST(objects_are_keys_with_or_without_a_hash) {
    const scal::container set(HEAP, SCAL_UNORDERED_SET);
    for (int round = 0; round < 40; round++) {
        assert_ok(scal_add(set.get(), scal::object(std::to_string(round % 20)), nullptr));
        assert_ok(scal_add(set.get(), scal::object(std::vector<int>{round % 20}), nullptr));
    }
    assert_int_equal(set.size(), 40);
}

TEST(a_move_only_object_moves_and_comes_back_after_a_failure) {
    using pointers = std::vector<std::unique_ptr<int>>;
    const scal::container list(HEAP, SCAL_VECTOR);
    pointers source;
    source.push_back(std::make_unique<int>(7));
    assert_refused(scal_push(list.get(), scal::object(source)), SCAL_BAD_ARGUMENT, "no copy hook");
    give_in_vain(list, source);
    assert_int_equal(source.size(), 1);
    assert_ok(scal_push(list.get(), scal::object(std::move(source))));
    assert_int_equal(*first_of<pointers>(list)[0], 7);
}

TEST(objects_are_made_in_place) {
    struct alignas(64) point {
        int x, y;
    };
    const scal::container list(HEAP, SCAL_VECTOR);
    assert_ok(scal_push(list.get(), scal::emplace<point>(3, 4)));
    assert_int_equal(first_of<point>(list.copy()).y, 4);
    assert_int_equal(reinterpret_cast<uintptr_t>(&first_of<point>(list)) % 64, 0);
    assert_ok(scal_push(list.get(), scal::emplace<std::mutex>()));
    assert_true(throws<scal::error>([&] { list.copy(); }));
    assert_refused(scal_push(list.get(), scal_construct(scal::type_of<point>(), nullptr)),
                   SCAL_BAD_ARGUMENT, "emplace");
    assert_refused(scal_push(list.get(), scal::emplace<std::string>(std::string(), 1U)),
                   SCAL_CALLBACK_FAILED, "");
}

/* `source` lies in `home`. */
template <class String> static void inherits_the_resource(scal_resource *home, String source) {
    scal_resource *other = new_tracker(world.heap);
    const scal::container near(IN(home), SCAL_VECTOR);
    const scal::container far(IN(other), SCAL_VECTOR);
    const char *bytes = source.data();
    give_in_vain(near, source);
    give_in_vain(far, source);
    assert_true(source.data() == bytes && source.size() == 1000);
    assert_ok(scal_push(far.get(), scal::object(source)));
    assert_in_range(stats_of(other).used, 1000, 1999);
    assert_ok(scal_tracker_fail_after(other, 1, 1));
    assert_refused(scal_push(far.get(), scal::emplace<String>(2000U, 'y')), SCAL_NO_MEMORY, "");
    assert_ok(scal_push(near.get(), scal::object(std::move(source))));
    assert_ptr_equal(first_of<String>(near).data(), bytes);
    assert_true(are_equal(near.get(), far.get()));
    assert_ok(scal_resource_reset(other));
}

TEST(an_object_that_uses_an_allocator_inherits_the_resource) {
    scal::memory_resource memory(new_tracker(world.heap));
    inherits_the_resource(memory.resource(), string(1000, 'x', memory.resource()));
    inherits_the_resource(memory.resource(), std::pmr::string(1000, 'x', &memory));
}

TEST(a_move_only_object_that_uses_an_allocator_changes_resource) {
    using pointers = std::pmr::vector<std::unique_ptr<int>>;
    const scal::container list(scal::resource(world.heap).arena(), SCAL_VECTOR);
    pointers source(100);
    source[0] = std::make_unique<int>(7);
    give_in_vain(list, source);
    assert_ok(scal_push(list.get(), scal::object(std::move(source))));
    const pointers &stored = first_of<pointers>(list);
    assert_int_equal(*stored[0], 7);
    assert_true(*stored.get_allocator().resource() ==
                scal::memory_resource(resource_of(list.get())));
}

struct by_last_digit {
    uint64_t operator()(const scal_value &key) const {
        if (key.type != SCAL_VALUE_INTEGER) {
            throw std::invalid_argument("not an integer");
        }
        return static_cast<uint64_t>(key.as.integer % 10);
    }
    bool operator()(const scal_value &left, const scal_value &right) const {
        return (*this)(left) == (*this)(right);
    }
};

TEST(an_exception_in_a_callback_becomes_a_status) {
    const by_last_digit rule;
    scal_options options{};
    options.hash = scal::hash_function<by_last_digit>;
    options.equal = scal::predicate<by_last_digit>;
    options.state = scal::object(rule);
    const scal::container set(HEAP, SCAL_UNORDERED_SET, scal_nil(), options);
    assert_ok(scal_add(set.get(), INT(1), nullptr));
    assert_ok(scal_add(set.get(), INT(11), nullptr));
    assert_refused(scal_add(set.get(), TEXT("a"), nullptr), SCAL_CALLBACK_FAILED, "not an integer");
    assert_int_equal(set.size(), 1);

    std::string text;
    auto append = [&](std::string_view piece) { text += piece; };
    const auto refuse = [](std::string_view) { throw 1; };
    const scal_writer writers[] = {scal::writer(append), scal::writer(refuse)};
    assert_ok(scal_describe(set.get(), &writers[0]));
    assert_non_null(strchr(text.c_str(), '1'));
    assert_refused(scal_describe(set.get(), &writers[1]), SCAL_CALLBACK_FAILED, "exception");
    assert_true(throws<std::bad_alloc>([] { scal::check(SCAL_NO_MEMORY); }));
}

int main() {
    const struct CMUnitTest tests[] = {
        CASE(objects_are_copied_compared_and_destroyed_at_a_reset),
        CASE(objects_are_keys_with_or_without_a_hash),
        CASE(a_move_only_object_moves_and_comes_back_after_a_failure),
        CASE(objects_are_made_in_place),
        CASE(an_object_that_uses_an_allocator_inherits_the_resource),
        CASE(a_move_only_object_that_uses_an_allocator_changes_resource),
        CASE(an_exception_in_a_callback_becomes_a_status),
    };
    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
