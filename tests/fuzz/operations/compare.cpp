// Holding the real containers against the model.
#include "session.hpp"

#include "support/parcel.h"

#include <algorithm>

static std::vector<scal_entry> entries_of(const scal_container &container) {
    size_t size = 0;
    scal_iterator iterator;
    EXPECT(scal_size(&container, &size) == SCAL_OK);
    EXPECT(scal_iterate(&container, &iterator) == SCAL_OK);
    std::vector<scal_entry> entries(size + 1);
    for (size_t index = 0; index <= size; index++) {
        EXPECT(scal_next(&container, &iterator, &entries[index]) == SCAL_OK);
        EXPECT((entries[index].key.type == SCAL_VALUE_NIL) == (index == size));
    }
    entries.pop_back();
    return entries;
}

static size_t walk_value(const scal_value &value) {
    if (value.type != SCAL_VALUE_CONTAINER) {
        return 0;
    }
    if (scal_check(&value.as.container) == SCAL_OK) {
        return walk(value.as.container);
    }
    session.has_ended_elements = true;
    return 0;
}

size_t walk(const scal_container &container) {
    size_t count = 0;
    for (const scal_entry &entry : entries_of(container)) {
        count += 1 + walk_value(entry.key) + walk_value(entry.value);
    }
    return count;
}

static bool allocator_matches(const scal_container &real, const Allocator &model) {
    scal_allocator *allocator = nullptr;
    EXPECT(scal_allocator_of(&real, &allocator) == SCAL_OK);
    const scal_policy *policy = scal_allocator_policy(allocator);
    for (const ResourcePtr &resource : model.chain) {
        if (scal_allocator_outer(allocator) != resource->real) {
            return false;
        }
        allocator = scal_allocator_inner(allocator);
    }
    return policy->propagate == model.flags && policy->moves_with_value == model.is_unscoped &&
           (policy->swap != nullptr) == model.has_hook;
}

static bool shape_matches(const scal_container &real, Shape &model, bool is_in_heap) {
    scal_kind kind = SCAL_VECTOR;
    scal_options options;
    EXPECT(scal_kind_of(&real, &kind) == SCAL_OK && scal_options_of(&real, &options) == SCAL_OK);
    if (model.is_undecided && kind == SCAL_VECTOR && !is_in_heap) {
        model = {};
    }
    return kind == model.kind && options.packing == model.packing &&
           options.descending == model.descending &&
           (options.less != nullptr || options.hash != nullptr) == model.calls_back;
}

// The order inside a heap is open, so the model takes the real one.
static bool heap_matches(const std::vector<scal_entry> &real, Node &model) {
    auto next = model.entries.begin();
    for (const scal_entry &entry : real) {
        auto found = std::find_if(next, model.entries.end(), [&](const Entry &candidate) {
            return matches(entry.value, candidate.value, true);
        });
        if (found == model.entries.end()) {
            return false;
        }
        std::iter_swap(next++, found);
    }
    return std::none_of(model.entries.begin(), model.entries.end(), [&](const Entry &entry) {
        return comes_before(model.shape, entry.value, model.entries[0].value);
    });
}

static bool container_matches(const scal_container &real, Node &model, bool is_in_heap) {
    if (model.has_ended || scal_check(&real) != SCAL_OK) {
        return model.has_ended && scal_check(&real) == SCAL_RELEASED;
    }
    std::vector<scal_entry> entries = entries_of(real);
    if (!shape_matches(real, model.shape, is_in_heap) ||
        !allocator_matches(real, model.allocator) || entries.size() != model.entries.size()) {
        return false;
    }
    if (model.shape.is_heap()) {
        return heap_matches(entries, model);
    }
    return std::equal(
        entries.begin(), entries.end(), model.entries.begin(),
        [&](const scal_entry &entry, const Entry &expected) {
            return (!model.shape.is_keyed() || matches(entry.key, expected.key, is_in_heap)) &&
                   (model.shape.is_set() || matches(entry.value, expected.value, is_in_heap));
        });
}

bool matches(const scal_value &real, const Value &model, bool is_in_heap) {
    if (real.type != model.type) {
        return false;
    }
    switch (real.type) {
    case SCAL_VALUE_BOOLEAN: return real.as.boolean == (model.number != 0);
    case SCAL_VALUE_INTEGER: return static_cast<double>(real.as.integer) == model.number;
    case SCAL_VALUE_FLOAT: return real.as.number == model.number;
    case SCAL_VALUE_STRING:
        return model.text == std::string_view(real.as.string.bytes, real.as.string.length);
    case SCAL_VALUE_OBJECT:
        return static_cast<struct parcel *>(real.as.object.address)->number == model.number;
    case SCAL_VALUE_CONTAINER: return container_matches(real.as.container, *model.node, is_in_heap);
    default: return true;
    }
}
