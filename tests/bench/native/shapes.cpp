// Input that could make a sort or a map degenerate, and long churn.
#include "workloads.hpp"

#include <absl/container/btree_map.h>
#include <absl/container/flat_hash_map.h>
#include <malloc.h>

#include <cmath>
#include <queue>

namespace {

constexpr size_t CHURN_TURNOVERS = 20;

template <typename Key, typename Input>
void add_input_rows(Rows &rows, const std::string &label, Input input) {
    rows.push_back({"sort: " + label,
                    "ns",
                    [=] { return scal_sorting(input()); },
                    {{"std::sort", [=] { return std_sorting(input()); }}}});
    rows.push_back(
        {"ordered map: " + label,
         "ns",
         [=] { return scal_map(SCAL_MAP, input()); },
         {{"absl::btree_map", [=] { return peer_map<absl::btree_map<Key, int64_t>>(input()); }}}});
    rows.push_back({"hash map: " + label,
                    "ns",
                    [=] { return scal_map(SCAL_UNORDERED_MAP, input()); },
                    {{"absl::flat_hash_map",
                      [=] { return peer_map<absl::flat_hash_map<Key, int64_t>>(input()); }}}});
}

// Spread over many binary orders of magnitude, so that most have the same leading bits.
std::vector<double> skewed_floats(size_t count) {
    std::vector<double> numbers;
    for (const int64_t number : integers(Shape::random, count)) {
        numbers.push_back(std::ldexp(static_cast<double>(number), -static_cast<int>(number & 63)));
    }
    return numbers;
}

struct Cost {
    double nanoseconds; // for one insert and one erase
    double bytes;       // taken from malloc at the end, for each live entry
};

double bytes_from_malloc() {
    const struct mallinfo2 info = mallinfo2();
    return static_cast<double>(info.uordblks + info.hblkhd);
}

// Keeps a tenth of `count` entries, and replaces the oldest until all have turned over many times.
template <typename Insert, typename Erase> Cost churn(size_t count, Insert insert, Erase erase) {
    const size_t live = count / 10;
    const std::vector<int64_t> keys = integers(Shape::random, live * CHURN_TURNOVERS);
    const double bytes_before = bytes_from_malloc();
    const double nanoseconds = nanoseconds_each(keys.size(), [&] {
        for (size_t step = 0; step < keys.size(); step++) {
            insert(keys[step]);
            require(step < live || erase(keys[step - live]) == 1, "a map lost a key");
        }
    });
    return {nanoseconds, (bytes_from_malloc() - bytes_before) / static_cast<double>(live)};
}

Cost scal_churn(scal_kind kind, size_t count) {
    const Resource pool(scal_pool_create);
    const Container map(pool, kind);
    return churn(
        count, [&](int64_t key) { check(scal_set(&map, scal_integer(key), scal_integer(1))); },
        [&](int64_t key) {
            size_t erased = 0;
            check(scal_erase(&map, scal_integer(key), &erased));
            return erased;
        });
}

template <typename Map> Cost peer_churn(size_t count) {
    Map map;
    return churn(
        count, [&](int64_t key) { map[key] = 1; }, [&](int64_t key) { return map.erase(key); });
}

template <typename Map>
void add_churn_rows(Rows &rows, const std::string &name, scal_kind kind, const char *peer,
                    size_t size) {
    rows.push_back({name + ": churn, time",
                    "ns",
                    [=] { return scal_churn(kind, size).nanoseconds; },
                    {{peer, [=] { return peer_churn<Map>(size).nanoseconds; }}}});
    rows.push_back({name + ": churn, memory",
                    "bytes",
                    [=] { return scal_churn(kind, size).bytes; },
                    {{peer, [=] { return peer_churn<Map>(size).bytes; }}}});
}

template <typename Push, typename Pop>
double push_and_pop(const std::vector<int64_t> &numbers, Push push, Pop pop) {
    return nanoseconds_each(numbers.size(), [&] {
        std::for_each(numbers.begin(), numbers.end(), push);
        int64_t previous = INT64_MIN;
        for (size_t left = numbers.size(); left != 0; left--) {
            const int64_t least = pop();
            require(previous <= least, "a priority queue popped out of order");
            previous = least;
        }
    });
}

double scal_queue(const std::vector<int64_t> &numbers) {
    const Resource heap;
    const Container queue(heap, SCAL_PRIORITY_QUEUE);
    return push_and_pop(
        numbers, [&](int64_t number) { check(scal_push(&queue, scal_integer(number))); },
        [&] {
            scal_value least;
            check(scal_peek(&queue, &least));
            check(scal_pop(&queue));
            return least.as.integer;
        });
}

double std_queue(const std::vector<int64_t> &numbers) {
    std::priority_queue<int64_t, std::vector<int64_t>, std::greater<>> queue;
    return push_and_pop(
        numbers, [&](int64_t number) { queue.push(number); },
        [&] {
            const int64_t least = queue.top();
            queue.pop();
            return least;
        });
}

} // namespace

void add_shape_rows(Rows &rows, size_t size) {
    const std::pair<std::string, Shape> shapes[] = {{"random", Shape::random},
                                                    {"ascending", Shape::sorted},
                                                    {"descending", Shape::reversed},
                                                    {"all equal", Shape::equal},
                                                    {"strided", Shape::strided}};
    for (const auto &[label, shape] : shapes) {
        const auto input = [size, shape = shape] { return integers(shape, size); };
        add_input_rows<int64_t>(rows, label, input);
        rows.push_back({"priority queue: " + label,
                        "ns",
                        [=] { return scal_queue(input()); },
                        {{"std::priority_queue", [=] { return std_queue(input()); }}}});
    }
    add_input_rows<double>(rows, "skewed floats", [=] { return skewed_floats(size); });
    add_input_rows<std::string>(rows, "short strings", [=] { return strings("", size); });
    add_input_rows<std::string>(rows, "common prefix",
                                [=] { return strings("https://example.org/users/", size); });
    add_churn_rows<absl::btree_map<int64_t, int64_t>>(rows, "ordered map", SCAL_MAP,
                                                      "absl::btree_map", size);
    add_churn_rows<absl::flat_hash_map<int64_t, int64_t>>(rows, "hash map", SCAL_UNORDERED_MAP,
                                                          "absl::flat_hash_map", size);
}
