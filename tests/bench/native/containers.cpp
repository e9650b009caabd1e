// Containers on random input.
#include "workloads.hpp"

#include <absl/container/btree_map.h>
#include <absl/container/flat_hash_map.h>

#include <array>
#include <cstring>
#include <map>
#include <memory_resource>
#include <string_view>
#include <unordered_map>

namespace {

constexpr size_t STRINGS_IN_A_ROW = 10;

using Texts = std::array<std::string, STRINGS_IN_A_ROW>;

Texts forty_byte_strings() {
    Texts texts;
    char letter = 'a';
    for (std::string &text : texts) {
        text.assign(40, letter++);
    }
    return texts;
}

// No two rows have the same strings, or scal would store each only once.
void stamp_with(Texts &texts, size_t row) {
    for (std::string &text : texts) {
        std::memcpy(text.data(), &row, sizeof row);
    }
}

// Every contender makes each inner vector at its final size, and lets the outer one grow.
double scal_nest(size_t count) {
    Texts texts = forty_byte_strings();
    return nanoseconds_each(count, [&] {
        const Resource arena(scal_arena_create);
        const Container outer(arena, SCAL_VECTOR);
        for (size_t row = 0; row < count / texts.size(); row++) {
            stamp_with(texts, row);
            std::array<scal_value, STRINGS_IN_A_ROW> values;
            for (size_t index = 0; index < texts.size(); index++) {
                values[index] = value_of(texts[index]);
            }
            check(scal_push(&outer, scal_list(values.data(), values.size())));
        }
    });
}

template <typename Outer> void fill_nest(Outer outer, Texts texts, size_t count) {
    for (size_t row = 0; row < count / texts.size(); row++) {
        stamp_with(texts, row);
        auto &inner = outer.emplace_back();
        inner.reserve(texts.size());
        for (const std::string &text : texts) {
            inner.emplace_back(text.data(), text.size());
        }
    }
    escape(outer.data());
}

double pmr_nest(size_t count) {
    const Texts texts = forty_byte_strings();
    return nanoseconds_each(count, [&] {
        std::pmr::monotonic_buffer_resource arena;
        fill_nest(std::pmr::vector<std::pmr::vector<std::pmr::string>>(&arena), texts, count);
    });
}

double std_nest(size_t count) {
    const Texts texts = forty_byte_strings();
    return nanoseconds_each(
        count, [&] { fill_nest(std::vector<std::vector<std::string>>(), texts, count); });
}

} // namespace

void add_container_rows(Rows &rows, size_t size) {
    const auto keys = [=] { return integers(Shape::random, size); };
    rows.push_back({"nested vectors of strings: build and drop",
                    "ns",
                    [=] { return scal_nest(size); },
                    {{"pmr monotonic", [=] { return pmr_nest(size); }, 1.3},
                     {"std::allocator", [=] { return std_nest(size); }}}});
    rows.push_back({"ordered map: insert and find",
                    "ns",
                    [=] { return scal_map(SCAL_MAP, keys()); },
                    {{"absl::btree_map",
                      [=] { return peer_map<absl::btree_map<int64_t, int64_t>>(keys()); }, LEVEL},
                     {"std::map", [=] { return peer_map<std::map<int64_t, int64_t>>(keys()); }}}});
    rows.push_back(
        {"hash map: insert and find",
         "ns",
         [=] { return scal_map(SCAL_UNORDERED_MAP, keys()); },
         {{"absl::flat_hash_map",
           [=] { return peer_map<absl::flat_hash_map<int64_t, int64_t>>(keys()); }, 1 / 1.5},
          {"std::unordered_map",
           [=] { return peer_map<std::unordered_map<int64_t, int64_t>>(keys()); }}}});
    const Peer std_sort = {"std::sort", [=] { return std_sorting(keys()); }, 2};
    rows.push_back({"sort integers", "ns", [=] { return scal_sorting(keys()); }, {std_sort}});
    rows.push_back(
        {"sort packed integers", "ns", [=] { return scal_sorting(keys(), SCAL_I64); }, {std_sort}});
}
