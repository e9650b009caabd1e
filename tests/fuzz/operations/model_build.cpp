// How values get into the model's containers.
#include "model.hpp"

#include <cmath>

static Value normalized(Value value) {
    if (value.type == SCAL_VALUE_FLOAT && value.number == std::floor(value.number)) {
        value.type = SCAL_VALUE_INTEGER;
    }
    return value;
}

static Value admitted(const Shape &shape, Value value) {
    if (shape.kind == SCAL_BITVECTOR) {
        require(value.type == SCAL_VALUE_BOOLEAN);
    } else if (shape.packing == SCAL_F64) {
        require(value.is_number());
        value.type = SCAL_VALUE_FLOAT;
    } else if (shape.packing == SCAL_I8 || shape.kind == SCAL_STRING) {
        double least = shape.kind == SCAL_STRING ? 0 : INT8_MIN;
        value = normalized(value);
        require(value.type == SCAL_VALUE_INTEGER && value.number >= least &&
                value.number <= least + UINT8_MAX);
    }
    return value;
}

static Value checked_key(const Node &node, const Value &key) {
    require(key.type != SCAL_VALUE_NIL && !key.is_unmade && !(key.node && key.node->has_ended));
    require(!node.shape.is_sorted() || node.shape.calls_back || is_orderable(key, true));
    return normalized(key);
}

Value search_key(const Node &node, const Value &key) {
    if (checked_key(node, key).type != SCAL_VALUE_TABLE) {
        return key;
    }
    Builder builder;
    builder.copies_gifts = true;
    return container_value(builder.node(node.allocator.fallback(), key));
}

Value Builder::value(const Node &parent, Value source) {
    require(source.type != SCAL_VALUE_NIL);
    source = admitted(parent.shape, source);
    if (!source.node) {
        source.is_unmade = false;
        return source;
    }
    Allocator allocator = parent.allocator.inner();
    if (allocator.is_unscoped) {
        unsigned occasion =
            is_moving || source.is_given ? SCAL_ON_MOVE_CONSTRUCT : SCAL_ON_COPY_CONSTRUCT;
        const Allocator &own = source.node->allocator;
        allocator = (own.flags & occasion) != 0 ? own : allocator.fallback();
    }
    NodePtr element = node(allocator, source);
    element->keeps_allocator = !parent.allocator.is_unscoped;
    return container_value(element);
}

Value Builder::key(const Node &parent, const Value &source) {
    bool was_key = is_key;
    is_key = true;
    Value key = value(parent, checked_key(parent, source));
    is_key = was_key;
    return key;
}

NodePtr Builder::node(const Allocator &allocator, const Value &source) {
    require(source.node != nullptr);
    NodePtr made = built.emplace_back(std::make_shared<Node>());
    made->allocator = allocator;
    made->is_frozen = is_key;
    if (source.type == SCAL_VALUE_CONTAINER) {
        make_like(*made, source);
        return made;
    }
    if (source.node->shape.is_keyed()) {
        made->shape.kind = SCAL_UNORDERED_MAP;
        made->shape.is_undecided = true;
    }
    for (size_t position = 0; position < source.node->entries.size(); position++) {
        store(*made, item(*made, *source.node, position));
    }
    return made;
}

void Builder::check_gift(const NodePtr &source) const {
    require(!contains(writable(source), destination));
}

void Builder::make_like(Node &node, const Value &source) {
    const Node &original = readable(source.node);
    node.shape = original.shape;
    if (source.is_given) {
        check_gift(source.node);
        if (!copies_gifts && !is_key && node.allocator.shares_storage_of(original.allocator)) {
            gifts.push_back({source.node, &node});
            return;
        }
    }
    bool was_moving = is_moving;
    is_moving = is_moving || source.is_given;
    for (const Entry &entry : original.entries) {
        node.entries.push_back({node.shape.is_keyed() ? key(node, entry.key) : Value{},
                                node.shape.is_set() ? Value{} : value(node, entry.value)});
    }
    is_moving = was_moving;
    if (source.is_given) {
        gifts.push_back({source.node, nullptr});
    }
}

Entry Builder::item(const Node &node, const Node &source, size_t position) {
    Entry entry = source.entries[position];
    bool is_list = !source.shape.is_keyed();
    Value element = source.shape.is_set() ? entry.key : entry.value;
    if (node.shape.is_map() && !(node.shape.is_multi() && is_list)) {
        auto index = static_cast<double>(position + 1);
        return {key(node, is_list ? number_value(SCAL_VALUE_INTEGER, index) : entry.key),
                value(node, source.shape.is_set() ? number_value(SCAL_VALUE_BOOLEAN, 1) : element)};
    }
    require(!source.shape.is_map());
    if (node.shape.is_map()) {
        require(element.node != nullptr);
        const Node &pair = readable(element.node);
        require(!pair.shape.is_keyed() && pair.entries.size() == 2);
        return {key(node, pair.entries[0].value), value(node, pair.entries[1].value)};
    }
    if (node.shape.is_set()) {
        return {key(node, element), {}};
    }
    require(!node.shape.is_heap() || node.shape.calls_back || is_orderable(element));
    return {{}, value(node, element)};
}

void Builder::populate(Node &node, const Value &source) {
    std::vector<Entry> items;
    if (node.shape.kind == SCAL_STRING && source.type == SCAL_VALUE_STRING) {
        for (char byte : source.text) {
            items.push_back({{}, number_value(SCAL_VALUE_INTEGER, byte)});
        }
    } else {
        require(source.node != nullptr);
        copies_gifts = node.shape.calls_back || node.shape.is_heap();
        is_moving = source.is_given;
        if (source.is_given) {
            check_gift(source.node);
            gifts.push_back({source.node, nullptr});
        }
        for (size_t position = 0; position < readable(source.node).entries.size(); position++) {
            items.push_back(item(node, *source.node, position));
        }
    }
    require(node.shape.kind != SCAL_PAIR || items.empty() || items.size() == 2);
    for (const Entry &entry : items) {
        store(node, entry);
    }
}

void Builder::finish() {
    for (const Gift &gift : gifts) {
        if (gift.receiver != nullptr) {
            gift.receiver->shape = gift.source->shape;
            gift.receiver->entries = gift.source->entries;
        }
        gift.source->entries.clear();
    }
}
