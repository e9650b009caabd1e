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

static void put() {
    Operand target = choose_operand(SCAL_MAP, SCAL_UNORDERED_MULTISET);
    Argument key = choose_key(true);
    Argument value = choose_argument();
    attempt(scal_put(&target.real, key.real, value.real), [&] {
        require(writable(target.model).shape.is_map());
        put_in_model(*target.model, key.model, value.model, true);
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

static void erase_key(const Operand &target, const Argument &key) {
    size_t count = 0;
    attempt(scal_erase(&target.real, key.real, &count), [&] {
        Node &node = writable(target.model);
        require(node.shape.is_keyed());
        std::vector<size_t> found = find(node, key.model);
        EXPECT(found.size() == count);
        for (; !found.empty(); found.pop_back()) {
            node.entries.erase(node.entries.begin() + static_cast<ptrdiff_t>(found.back()));
        }
    });
}

static void erase() {
    Operand target = choose_operand(SCAL_MAP, SCAL_UNORDERED_MULTISET);
    erase_key(target, choose_key(false));
}

static void erase_many() {
    Operand target = choose_operand(SCAL_MAP, SCAL_UNORDERED_MULTISET);
    auto first = static_cast<int>(choose(128));
    for (int number = first + static_cast<int>(choose(64)); number >= first; number--) {
        erase_key(target, {scal_integer(number), number_value(SCAL_VALUE_INTEGER, number)});
    }
}

static void look_up() {
    Operand target = choose_operand(SCAL_MAP, SCAL_UNORDERED_MULTISET);
    Argument key = choose_key(false);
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
    run_one_of({put, put, put, add, add, emplace, erase, erase_many, look_up, rank, combine_sets});
}
