// Steps on maps and sets.
#include "session.hpp"

#include <algorithm>

// A value that can be no key of this container is simply absent.
static std::vector<size_t> find(const Node &node, const Value &key) {
    require(!key.node || !key.node->has_ended);
    try {
        return positions_of(node, search_key(node, key));
    } catch (const Refusal &) {
        if (key.node) {
            throw Unpredictable{};
        }
        return {};
    }
}

// Returns the value that the key has afterwards.
static Value put_in_model(Node &node, const Value &key, const Value &value, bool replaces) {
    std::vector<size_t> found = positions_of(node, search_key(node, key));
    Builder builder(&node);
    Entry entry;
    if (found.empty() || node.shape.is_multi()) {
        entry = {builder.key(node, key),
                 node.shape.is_set() ? Value{} : builder.value(node, value)};
        store(node, entry);
    } else {
        Value &stored = node.entries[found[0]].value;
        if (replaces && (!value.node || value.node->has_ended || value.node != stored.node)) {
            stored = builder.value(node, value);
        }
        entry.value = stored;
    }
    builder.finish();
    return entry.value;
}

void put_key(const Operand &target, const Argument &key, const Argument &value) {
    attempt(scal_put(&target.real, key.real, value.real), [&] {
        require(writable(target.model).shape.is_map());
        put_in_model(*target.model, key.model, value.model, true);
    });
}

static void put() {
    Operand target = choose_operand(SCAL_MAP, SCAL_UNORDERED_MULTISET);
    Argument key = choose_key(true);
    put_key(target, key, choose_argument());
}

// Stores in an element of a map, along a path of two keys.
static void put_in_element() {
    Operand target = choose_operand(SCAL_MAP, SCAL_UNORDERED_MULTIMAP);
    Argument step = choose_present_key(target);
    Argument key = choose_key(false);
    Argument value = choose_argument();
    const std::array path = {step.real, key.real};
    scal_status status = scal_set_path(&target.real, path.data(), path.size(), value.real);
    attempt(status, [&] {
        const Node &node = readable(target.model);
        if (!node.shape.is_keyed()) {
            require(status == SCAL_OK);
            throw Unpredictable{};
        }
        std::vector<size_t> found = find(node, step.model);
        require(!found.empty() && node.entries[found[0]].value.node);
        NodePtr element = node.entries[found[0]].value.node;
        if (!writable(element).shape.is_map() || element->shape.is_undecided) {
            require(status == SCAL_OK);
            throw Unpredictable{};
        }
        put_in_model(*element, key.model, value.model, true);
    });
}

static void add() {
    Operand target = choose_operand(SCAL_MAP, SCAL_UNORDERED_MULTISET);
    Argument key = choose_key(true);
    attempt(scal_add(&target.real, key.real, nullptr), [&] {
        require(writable(target.model).shape.is_set());
        put_in_model(*target.model, key.model, {}, false);
    });
}

static void emplace() {
    Operand target = choose_operand(SCAL_MAP, SCAL_UNORDERED_MULTISET);
    Argument key = choose_key(true);
    Argument init = choose_argument();
    scal_value result = scal_nil();
    scal_status status = scal_emplace(&target.real, key.real, init.real, &result);
    attempt(status, [&] {
        Node &node = writable(target.model);
        require(node.shape.is_map() && !node.shape.is_multi());
        Value expected = put_in_model(node, key.model, init.model, false);
        EXPECT(status == SCAL_OK && matches(result, expected));
    });
}

static void erase_positions(Node &node, std::vector<size_t> positions) {
    for (; !positions.empty(); positions.pop_back()) {
        node.entries.erase(node.entries.begin() + static_cast<ptrdiff_t>(positions.back()));
    }
}

void erase_key(const Operand &target, const Argument &key) {
    size_t count = 0;
    attempt(scal_erase(&target.real, key.real, &count), [&] {
        Node &node = writable(target.model);
        require(node.shape.is_keyed());
        std::vector<size_t> found = find(node, key.model);
        EXPECT(found.size() == count);
        erase_positions(node, found);
    });
}

static void erase() {
    Operand target = choose_operand(SCAL_MAP, SCAL_UNORDERED_MULTISET);
    erase_key(target, choose_present_key(target));
}

static void erase_many() {
    Operand target = choose_operand(SCAL_MAP, SCAL_UNORDERED_MULTISET);
    auto first = static_cast<int>(choose(128));
    for (int number = first + static_cast<int>(choose(64)); number >= first; number--) {
        erase_key(target, integer_argument(number));
    }
}

static void erase_entry() {
    Operand target = choose_operand(SCAL_MULTIMAP, SCAL_UNORDERED_MULTISET);
    Argument key = choose_present_key(target);
    Argument value = choose_flag() ? Argument{} : integer_argument(static_cast<int>(choose(4)));
    bool erased = false;
    attempt(scal_erase_entry(&target.real, key.real, value.real, &erased), [&] {
        Node &node = writable(target.model);
        require(node.shape.is_multi());
        std::vector<size_t> found = find(node, key.model);
        auto match = std::find_if(found.begin(), found.end(), [&](size_t position) {
            return value.model.type == SCAL_VALUE_NIL ||
                   are_equal(node.entries[position].value, value.model);
        });
        EXPECT(erased == (match != found.end()));
        erase_positions(node, {match, erased ? match + 1 : match});
    });
}

static void evict() {
    Operand target = choose_operand(SCAL_MAP, SCAL_UNORDERED_MULTISET);
    size_t most = choose(4) != 0 ? choose(3) : choose(64);
    size_t count = 0;
    attempt(scal_evict(&target.real, most, &count), [&] {
        Node &node = writable(target.model);
        require(node.shape.is_keyed());
        EXPECT(count == std::min(most, node.entries.size()));
        node.entries.erase(node.entries.begin(),
                           node.entries.begin() + static_cast<ptrdiff_t>(count));
    });
}

static void touch() {
    Operand target = choose_operand(SCAL_UNORDERED_MAP, SCAL_UNORDERED_MULTISET);
    Argument key = choose_present_key(target);
    bool is_there = false;
    attempt(scal_touch(&target.real, key.real, &is_there), [&] {
        Node &node = writable(target.model);
        require(node.shape.is_hashed());
        std::vector<size_t> found = find(node, key.model);
        EXPECT(is_there == !found.empty());
        for (size_t position : found) {
            node.entries.push_back(Entry(node.entries[position]));
        }
        erase_positions(node, found);
    });
}

// The positions of the entries between two keys; nil leaves an end open.
static std::vector<size_t> range_of(const Node &node, const Value &from, const Value &to) {
    require(node.shape.is_sorted());
    auto bound = [&](const Value &key) {
        return key.type == SCAL_VALUE_NIL ? key : search_key(node, key);
    };
    Value low = bound(from);
    Value high = bound(to);
    std::vector<size_t> positions;
    for (size_t position = 0; position < node.entries.size(); position++) {
        const Value &key = node.entries[position].key;
        if ((low.type == SCAL_VALUE_NIL || !comes_before(node.shape, key, low)) &&
            (high.type == SCAL_VALUE_NIL || !comes_before(node.shape, high, key))) {
            positions.push_back(position);
        }
    }
    return positions;
}

static Argument choose_bound() { return choose(4) != 0 ? choose_key(false) : Argument{}; }

static void erase_range() {
    Operand target = choose_operand(SCAL_MAP, SCAL_MULTISET);
    Argument from = choose_bound();
    Argument to = choose_bound();
    size_t count = 0;
    attempt(scal_erase_range(&target.real, from.real, to.real, &count), [&] {
        std::vector<size_t> found = range_of(writable(target.model), from.model, to.model);
        EXPECT(found.size() == count);
        erase_positions(*target.model, found);
    });
}

static void walk_backward() {
    Operand target = choose_operand(SCAL_MAP, SCAL_MULTISET);
    Argument from = choose_bound();
    Argument to = choose_bound();
    scal_iterator iterator{};
    scal_status status = scal_reverse_range(&target.real, from.real, to.real, &iterator);
    attempt(status, [&] {
        std::vector<size_t> found = range_of(readable(target.model), from.model, to.model);
        scal_entry entry;
        for (EXPECT(status == SCAL_OK); !found.empty(); found.pop_back()) {
            EXPECT(scal_next(&target.real, &iterator, &entry) == SCAL_OK &&
                   matches(entry.key, target.model->entries[found.back()].key));
        }
        EXPECT(scal_next(&target.real, &iterator, &entry) == SCAL_OK &&
               entry.key.type == SCAL_VALUE_NIL);
    });
}

static void find_floor() {
    Operand target = choose_operand(SCAL_MAP, SCAL_MULTISET);
    Argument key = choose_key(false);
    scal_entry entry{};
    attempt(scal_floor(&target.real, key.real, &entry), [&] {
        std::vector<size_t> found = range_of(readable(target.model), {}, key.model);
        EXPECT(
            matches(entry.key, found.empty() ? Value{} : target.model->entries[found.back()].key));
    });
}

static void look_up() {
    Operand target = choose_operand(SCAL_MAP, SCAL_UNORDERED_MULTISET);
    Argument key = choose_present_key(target);
    size_t count = 0;
    scal_value value = scal_nil();
    scal_status status = scal_count(&target.real, key.real, &count);
    status = status == SCAL_OK ? scal_get(&target.real, key.real, &value) : status;
    attempt(status, [&] {
        const Node &node = readable(target.model);
        if (!node.shape.is_keyed()) {
            require(status == SCAL_OK);
            return;
        }
        std::vector<size_t> found = find(node, key.model);
        EXPECT(found.size() == count && found.empty() == (value.type == SCAL_VALUE_NIL));
        EXPECT(found.empty() || node.shape.is_set() ||
               matches(value, node.entries[found[0]].value));
    });
}

static void rank() {
    Operand target = choose_operand(SCAL_MAP, SCAL_MULTISET);
    Argument key = choose_key(false);
    size_t index = 0;
    attempt(scal_rank(&target.real, key.real, &index), [&] {
        require(readable(target.model).shape.is_sorted());
        std::vector<size_t> found = find(*target.model, key.model);
        EXPECT(index == (found.empty() ? SCAL_NO_INDEX : found[0]));
    });
}

// The model has no set algebra: the result must be sound, and the operands unchanged.
static void combine_sets() {
    static const std::array operations = {scal_union, scal_intersection, scal_difference};
    Operand left = choose_operand(SCAL_SET, SCAL_UNORDERED_MULTISET);
    Argument right = choose_argument();
    Target target = choose_target();
    scal_container result{};
    if (operations[choose(operations.size())](&left.real, right.real, target.real, &result) ==
        SCAL_OK) {
        walk(result);
        scal_release(&result);
    }
}

void run_keyed_step() {
    run_one_of({put, put, put, put_in_element, add, add, emplace, erase, erase_many, erase_entry,
                evict, touch, erase_range, walk_backward, find_floor, look_up, rank, combine_sets});
}
