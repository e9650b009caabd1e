// Where C++ defines the outcome, scal agrees with std::scoped_allocator_adaptor: the same
// operation runs on both, and each level must have the same contents in the same resource.
#include <array>
#include <map>
#include <scoped_allocator>
#include <string>
#include <vector>

#include "support/support.h"

namespace {

// Resource 0 is the default; the others are trackers.
std::array<scal_resource *, 7> resources;
bool propagates_on_copy_construction;

using Chain = std::array<size_t, 3>;

template <class T, unsigned flags> struct Numbered {
    using value_type = T;
    using propagate_on_container_copy_assignment =
        std::bool_constant<(flags & SCAL_ON_COPY_ASSIGN) != 0>;
    using propagate_on_container_move_assignment =
        std::bool_constant<(flags & SCAL_ON_MOVE_ASSIGN) != 0>;
    using propagate_on_container_swap = std::bool_constant<(flags & SCAL_ON_SWAP) != 0>;
    template <class U> struct rebind { using other = Numbered<U, flags>; };

    size_t resource = 0;

    Numbered() = default;
    explicit Numbered(size_t resource) : resource(resource) {}
    template <class U> Numbered(const Numbered<U, flags> &other) : resource(other.resource) {}

    T *allocate(size_t count) { return std::allocator<T>().allocate(count); }
    void deallocate(T *block, size_t count) { std::allocator<T>().deallocate(block, count); }
    Numbered select_on_container_copy_construction() const {
        return propagates_on_copy_construction ? *this : Numbered();
    }
    template <class U> bool operator==(const Numbered<U, flags> &other) const {
        return resource == other.resource;
    }
    template <class U> bool operator!=(const Numbered<U, flags> &other) const {
        return resource != other.resource;
    }
};

template <unsigned flags> struct Types {
    template <class T> using Level = Numbered<T, flags>;
    using Leaf = std::vector<int, Level<int>>;
    using Row = std::vector<Leaf, std::scoped_allocator_adaptor<Level<Leaf>, Level<int>>>;
    template <class T>
    using Outermost = std::scoped_allocator_adaptor<Level<T>, Level<Leaf>, Level<int>>;
    using Table = std::vector<Row, Outermost<Row>>;
    using Map = std::map<Row, Row, std::less<>, Outermost<std::pair<const Row, Row>>>;

    template <class T> static Outermost<T> allocator(const Chain &chain) {
        return {Level<T>(chain[0]), Level<Leaf>(chain[1]), Level<int>(chain[2])};
    }
};

std::string picture(int number) { return std::to_string(number); }
template <class Row> std::string picture(const std::pair<const Row, Row> &entry);

template <class Container> std::string picture(const Container &container) {
    std::string text = "@" + std::to_string(container.get_allocator().resource) + "(";
    for (const auto &element : container) {
        text += picture(element);
    }
    return text + ")";
}

template <class Row> std::string picture(const std::pair<const Row, Row> &entry) {
    return picture(entry.first) + picture(entry.second);
}

std::string picture(const scal_container &container) {
    size_t number = 0;
    while (resources.at(number) != resource_of(&container)) {
        number++;
    }
    std::string text = "@" + std::to_string(number) + "(";
    scal_iterator iterator;
    scal_entry entry;
    assert_ok(scal_iterate(&container, &iterator));
    while (scal_next(&container, &iterator, &entry) == SCAL_OK &&
           entry.key.type != SCAL_VALUE_NIL) {
        text += entry.key.type == SCAL_VALUE_CONTAINER ? picture(entry.key.as.container) : "";
        text += entry.value.type == SCAL_VALUE_CONTAINER ? picture(entry.value.as.container)
                                                         : std::to_string(entry.value.as.integer);
    }
    return text + ")";
}

template <class Container> void assert_agree(const Container &expected, scal_container *actual) {
    assert_string_equal(picture(*actual).c_str(), picture(expected).c_str());
}

scal_allocator *allocator_on(const Chain &chain, unsigned flags) {
    std::array levels = {resources[chain[0]], resources[chain[1]], resources[chain[2]]};
    scal_policy policy{};
    // A move construction always takes the allocator along in C++.
    policy.propagate = flags | SCAL_ON_MOVE_CONSTRUCT |
                       (propagates_on_copy_construction ? SCAL_ON_COPY_CONSTRUCT : 0);
    return new_allocator(levels.data(), levels.size(), &policy);
}

// A row is one leaf of one number.
scal_value row_of(int number) {
    static std::array<scal_value, 2> levels;
    levels = {INT(number), scal_list(levels.data(), 1)};
    return scal_list(&levels[1], 1);
}

enum Operation { COPY, COPY_INTO, MOVE, MOVE_INTO, COPY_ASSIGN, MOVE_ASSIGN, SWAP, INSERT, COUNT };

template <unsigned flags> void compare(int operation, const Chain &own, const Chain &other) {
    using Row = typename Types<flags>::Row;
    using Table = typename Types<flags>::Table;
    auto other_allocator = Types<flags>::template allocator<Row>(other);
    Table source(1, Row{{1}}, Types<flags>::template allocator<Row>(own));
    Table target(1, Row{{2}}, other_allocator);
    scal_value row = row_of(1);
    scal_container *from = make_from(allocator_on(own, flags), scal_list(&row, 1));
    row = row_of(2);
    scal_container *to = make_from(allocator_on(other, flags), scal_list(&row, 1));
    scal_container *made = new_handle();
    scal_allocator *into = operation == COPY || operation == MOVE ? nullptr : allocator_of(to);
    if (operation <= COPY_INTO) {
        assert_ok(scal_copy(from, into, made));
        assert_agree(into == nullptr ? Table(source) : Table(source, other_allocator), made);
    } else if (operation <= MOVE_INTO) {
        assert_ok(scal_move(from, into, made));
        assert_agree(into == nullptr ? Table(std::move(source))
                                     : Table(std::move(source), other_allocator),
                     made);
    } else if (operation == COPY_ASSIGN) {
        assert_ok(scal_assign(to, scal_nested(from)));
        target = source;
    } else if (operation == MOVE_ASSIGN) {
        assert_ok(scal_assign(to, GIVE(from)));
        target = std::move(source);
    } else if (operation == INSERT) {
        assert_ok(scal_push(to, value_of(from, INT(1))));
        assert_ok(scal_push(to, scal_give(value_of(from, INT(1)))));
        target.push_back(source[0]);
        target.push_back(std::move(source[0]));
    } else if (own == other || (flags & SCAL_ON_SWAP) != 0) {
        assert_ok(scal_swap(to, from));
        target.swap(source);
        assert_agree(source, from);
    }
    assert_agree(target, to);
}

void start_resources() {
    for (scal_resource *&resource : resources) {
        resource = &resource == resources.data() ? world.heap : new_tracker(world.heap);
    }
}

template <unsigned flags> void compare_all() {
    const Chain own = {1, 2, 3};
    for (bool propagates : {false, true}) {
        propagates_on_copy_construction = propagates;
        for (const Chain &other : {own, Chain{4, 5, 6}, Chain{1, 2, 6}, Chain{4, 4, 4}}) {
            for (int operation = 0; operation < COUNT; operation++) {
                compare<flags>(operation, own, other);
            }
        }
    }
}

} // namespace

TEST(every_policy_agrees_on_nested_vectors) {
    start_resources();
    compare_all<0>();
    compare_all<SCAL_ON_SWAP>();
    compare_all<SCAL_ON_MOVE_ASSIGN | SCAL_ON_SWAP>();
    compare_all<SCAL_ON_MOVE_ASSIGN>();
    compare_all<SCAL_ON_COPY_ASSIGN>();
    compare_all<SCAL_ON_COPY_ASSIGN | SCAL_ON_SWAP>();
    compare_all<SCAL_ON_COPY_ASSIGN | SCAL_ON_MOVE_ASSIGN>();
    compare_all<SCAL_ON_COPY_ASSIGN | SCAL_ON_MOVE_ASSIGN | SCAL_ON_SWAP>();
}

TEST(both_members_of_an_entry_get_the_inner_allocator) {
    using Row = Types<0>::Row;
    start_resources();
    const Chain chain = {1, 2, 3};
    Types<0>::Map expected(Types<0>::allocator<std::pair<const Row, Row>>(chain));
    expected.emplace(Row{{1}}, Row{{1}});
    scal_options options{};
    options.less = less_by_number;
    scal_container *map = make_with(allocator_on(chain, 0), SCAL_MAP, scal_nil(), &options);
    assert_ok(scal_put(map, row_of(1), row_of(1)));
    assert_agree(expected, map);
}

int main() {
    const struct CMUnitTest tests[] = {
        CASE(every_policy_agrees_on_nested_vectors),
        CASE(both_members_of_an_entry_get_the_inner_allocator),
    };
    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
