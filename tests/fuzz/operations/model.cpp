// The model's rules for allocators, order and equality.
#include "model.hpp"

#include <algorithm>
#include <cmath>

Allocator Allocator::inner() const {
    Allocator rest = *this;
    if (chain.size() > 1) {
        rest.chain.erase(rest.chain.begin());
    }
    return rest;
}

Allocator Allocator::fallback() const {
    ResourcePtr home = chain[0];
    while (!home->is_home) {
        home = home->upstream;
    }
    return {{home}};
}

bool Allocator::shares_storage_of(const Allocator &from) const {
    return chain == from.chain && is_unscoped == from.is_unscoped &&
           (is_unscoped || has_hook || !from.has_hook);
}

Value number_value(scal_value_type type, double number) {
    Value value;
    value.type = type;
    value.number = number;
    return value;
}

Value container_value(const NodePtr &node, bool is_given) {
    return {SCAL_VALUE_CONTAINER, 0, "", node, is_given};
}

int weight(const Value &value) {
    return value.is_number() ? static_cast<int>(value.number) : static_cast<int>(value.text.size());
}

static bool has_no_order(const Value &value) {
    return value.type == SCAL_VALUE_CONTAINER
               ? !value.node->shape.is_fixed()
               : value.type < SCAL_VALUE_BOOLEAN || value.type > SCAL_VALUE_STRING;
}

bool is_orderable(const Value &value, bool as_key) {
    if (has_no_order(value) || value.type != SCAL_VALUE_CONTAINER) {
        return !has_no_order(value);
    }
    const std::vector<Entry> &members = value.node->entries;
    return !value.node->has_ended &&
           std::all_of(members.begin(), members.end(), [&](const Entry &member) {
               bool needs_no_order =
                   !as_key && &member != members.data() && has_no_order(member.value);
               return needs_no_order || is_orderable(member.value, as_key);
           });
}

static bool is_less(const Value &left, const Value &right) {
    if (has_no_order(left) || has_no_order(right)) {
        return !has_no_order(left);
    }
    if (left.type != right.type && !(left.is_number() && right.is_number())) {
        return left.type < right.type;
    }
    if (left.type != SCAL_VALUE_CONTAINER) {
        return left.number < right.number || left.text < right.text;
    }
    return std::lexicographical_compare(
        left.node->entries.begin(), left.node->entries.end(), right.node->entries.begin(),
        right.node->entries.end(),
        [](const Entry &first, const Entry &second) { return is_less(first.value, second.value); });
}

bool comes_before(const Shape &shape, const Value &left, const Value &right) {
    const Value &low = shape.descending ? right : left;
    const Value &high = shape.descending ? left : right;
    return shape.calls_back ? weight(low) < weight(high) : is_less(low, high);
}

bool are_equal(const Value &left, const Value &right) {
    if (left.type != right.type && !(left.is_number() && right.is_number())) {
        return false;
    }
    if (left.type != SCAL_VALUE_CONTAINER) {
        return left.number == right.number && left.text == right.text;
    }
    const Node &first = *left.node;
    const Node &second = *right.node;
    if (first.has_ended || second.has_ended) {
        throw Unpredictable{};
    }
    if (first.entries.size() != second.entries.size() ||
        (first.shape.kind != second.shape.kind &&
         !(first.shape.is_fixed() && second.shape.is_fixed()))) {
        return false;
    }
    auto same = [](const Entry &one, const Entry &other) {
        return are_equal(one.key, other.key) && are_equal(one.value, other.value);
    };
    auto begin = first.entries.begin();
    return first.shape.is_hashed() || first.shape.is_heap()
               ? std::is_permutation(begin, first.entries.end(), second.entries.begin(), same)
               : std::equal(begin, first.entries.end(), second.entries.begin(), same);
}

bool contains(const Node &outer, const Node *inner) {
    return &outer == inner ||
           std::any_of(outer.entries.begin(), outer.entries.end(), [&](const Entry &entry) {
               return (entry.key.node && contains(*entry.key.node, inner)) ||
                      (entry.value.node && contains(*entry.value.node, inner));
           });
}

std::vector<size_t> positions_of(const Node &node, const Value &key) {
    const Shape &shape = node.shape;
    std::vector<size_t> positions;
    for (size_t position = 0; position < node.entries.size(); position++) {
        const Value &stored = node.entries[position].key;
        if (shape.is_sorted() || shape.calls_back
                ? !comes_before(shape, key, stored) && !comes_before(shape, stored, key)
                : are_equal(key, stored)) {
            positions.push_back(position);
        }
    }
    return positions;
}

void store(Node &node, const Entry &entry) {
    auto place = node.entries.end();
    if (node.shape.is_keyed() && !node.shape.is_multi()) {
        std::vector<size_t> found = positions_of(node, entry.key);
        if (!found.empty()) {
            node.entries[found[0]].value = entry.value;
            return;
        }
    }
    if (node.shape.is_sorted()) {
        place = std::partition_point(node.entries.begin(), place, [&](const Entry &stored) {
            return !comes_before(node.shape, entry.key, stored.key);
        });
    }
    node.entries.insert(place, entry);
    node.shape.is_undecided = false;
}

Node &readable(const NodePtr &node) {
    require(!node->has_ended);
    return *node;
}

Node &writable(const NodePtr &node) {
    require(!node->is_frozen);
    return readable(node);
}
