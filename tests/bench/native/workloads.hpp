// Inputs, and the jobs that run on them: each once for scal, and once for any standard-like peer.
#ifndef SCAL_BENCH_WORKLOADS_HPP
#define SCAL_BENCH_WORKLOADS_HPP

#include "harness.hpp"

#include <algorithm>
#include <random>

enum class Shape { random, sorted, reversed, equal, strided };

// The same numbers at each call. Except for Shape::equal, all differ.
std::vector<int64_t> integers(Shape shape, size_t count);

// Random decimal numbers, each after `prefix`.
std::vector<std::string> strings(const std::string &prefix, size_t count);

inline scal_value value_of(int64_t integer) { return scal_integer(integer); }
inline scal_value value_of(double number) { return scal_float(number); }
inline scal_value value_of(const std::string &text) { return scal_bytes(text.data(), text.size()); }

// Inserts each key, then finds each in a random order. The figure is for one insert and one find.
template <typename Key, typename Insert, typename Find>
double insert_and_find(const std::vector<Key> &keys, Insert insert, Find find) {
    std::vector<Key> wanted = keys;
    std::shuffle(wanted.begin(), wanted.end(), std::mt19937_64(keys.size() + 1));
    return nanoseconds_each(keys.size(), [&] {
        for (const Key &key : keys) {
            insert(key);
        }
        int64_t found = 0;
        for (const Key &key : wanted) {
            found += find(key);
        }
        require(found == static_cast<int64_t>(keys.size()), "a map lost a key");
    });
}

template <typename Key> double scal_map(scal_kind kind, const std::vector<Key> &keys) {
    const Resource pool(scal_pool_create);
    const Container map(pool, kind);
    return insert_and_find(
        keys, [&](const Key &key) { check(scal_set(&map, value_of(key), scal_integer(1))); },
        [&](const Key &key) {
            scal_value value;
            check(scal_get(&map, value_of(key), &value));
            return value.as.integer;
        });
}

template <typename Map, typename Key> double peer_map(const std::vector<Key> &keys) {
    Map map;
    return insert_and_find(
        keys, [&](const Key &key) { map[key] = 1; },
        [&](const Key &key) { return map.find(key)->second; });
}

void require_sorted(const scal_container *vector);

template <typename Element>
double scal_sorting(const std::vector<Element> &elements, scal_packing packing = SCAL_UNPACKED) {
    const Resource heap;
    scal_options options{};
    options.packing = packing;
    const Container vector(heap, SCAL_VECTOR, &options);
    for (const Element &element : elements) {
        check(scal_push(&vector, value_of(element)));
    }
    const double figure =
        nanoseconds_each(elements.size(), [&] { check(scal_sort(&vector, nullptr)); });
    require_sorted(&vector);
    return figure;
}

template <typename Element> double std_sorting(std::vector<Element> elements) {
    return nanoseconds_each(elements.size(), [&] {
        std::sort(elements.begin(), elements.end());
        escape(elements.data());
    });
}

#endif
