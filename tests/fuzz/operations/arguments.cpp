// Reading operands from the input.
#include "session.hpp"

#include "support/parcel.h"

#include <algorithm>

enum { MOST_TABLE_LEVELS = 3, MOST_GATHERED = 6, ALL_POLICIES = 32 };

// Holds a container for the rest of the step if a callback could drop it, as a binding would.
static void pin(const scal_container &container) {
    if (session.callbacks_left != 0 || !session.is_modelled) {
        EXPECT(scal_hold(&container, &session.pins.emplace_back()) == SCAL_OK);
    }
}

// Fails, or holds what the callback was shown and runs steps of its own.
static scal_status misbehave(const scal_value *shown) {
    if (session.callbacks_left == 0 || --session.callbacks_left != 0) {
        return SCAL_OK;
    }
    size_t steps = choose(4);
    session.is_modelled = session.is_modelled && steps == 0;
    if (steps != 0 && shown->type == SCAL_VALUE_CONTAINER) {
        Hold hold;
        EXPECT(scal_hold(&shown->as.container, &hold.real) == SCAL_OK);
        replace_hold(hold);
    }
    for (; steps != 0; steps--) {
        run_step();
    }
    return choose_flag() ? SCAL_OK : scal_fail(SCAL_CALLBACK_FAILED, "as planned");
}

static int weight(const scal_value *value) {
    switch (value->type) {
    case SCAL_VALUE_INTEGER: return static_cast<int>(value->as.integer);
    case SCAL_VALUE_FLOAT: return static_cast<int>(value->as.number);
    case SCAL_VALUE_STRING: return static_cast<int>(value->as.string.length);
    default: return 0;
    }
}

scal_status less_by_weight(void * /*state*/, const scal_value *left, const scal_value *right,
                           bool *result) {
    *result = session.is_modelled ? weight(left) < weight(right) : choose_flag();
    return misbehave(left);
}

static scal_status equal_by_weight(void * /*state*/, const scal_value *left,
                                   const scal_value *right, bool *result) {
    *result = session.is_modelled ? weight(left) == weight(right) : choose_flag();
    return misbehave(right);
}

static scal_status hash_by_weight(void * /*state*/, const scal_value *key, uint64_t *hash) {
    *hash = session.is_modelled ? static_cast<uint64_t>(weight(key)) % 4 : choose(4);
    return misbehave(key);
}

static bool swaps_as_flagged(void * /*context*/, scal_allocator *to, scal_allocator *from) {
    return (scal_allocator_policy(to)->propagate & scal_allocator_policy(from)->propagate &
            SCAL_ON_SWAP) != 0;
}

ResourcePtr choose_resource() {
    size_t index = choose(session.resources.size() + 1);
    bool is_open = index < session.resources.size() && session.resources[index] &&
                   scal_resource_check(session.resources[index]->real) == SCAL_OK;
    return is_open ? session.resources[index] : session.heap;
}

Target choose_allocator() {
    Target target;
    Allocator &model = target.model;
    size_t style = choose(8);
    model.flags = style >= 2 ? static_cast<unsigned>(choose(ALL_POLICIES)) : 0;
    model.is_unscoped = style >= 6;
    model.has_hook = style == 5;
    std::vector<scal_resource *> chain;
    for (size_t length = style == 0 || model.is_unscoped ? 1 : 1 + choose(3); length != 0;
         length--) {
        chain.push_back(model.chain.emplace_back(choose_resource())->real);
    }
    while (model.chain.size() > 1 && model.chain.back() == model.chain[model.chain.size() - 2]) {
        model.chain.pop_back();
    }
    scal_policy policy{};
    policy.propagate = model.flags;
    policy.moves_with_value = model.is_unscoped;
    policy.swap = model.has_hook ? swaps_as_flagged : nullptr;
    if (scal_allocator_create(chain.data(), chain.size(), &policy, &target.real) != SCAL_OK) {
        return {scal_resource_allocator(session.heap->real), {{session.heap}}};
    }
    session.allocators.push_back(target.real);
    return target;
}

Target choose_target() { return choose_flag() ? choose_allocator() : Target{}; }

Shape choose_shape(scal_options *options) {
    Shape shape;
    shape.kind = static_cast<scal_kind>(1 + choose(SCAL_PRIORITY_QUEUE));
    size_t variant = choose(4);
    bool is_ordered = shape.is_sorted() || shape.is_heap();
    shape.descending = is_ordered && variant % 2 == 1;
    shape.calls_back = (is_ordered || shape.is_hashed()) && variant >= 2;
    if (shape.kind == SCAL_VECTOR && variant >= 2) {
        shape.packing = variant == 2 ? SCAL_I8 : SCAL_F64;
    }
    *options = {};
    options->packing = shape.packing;
    options->descending = shape.descending;
    if (shape.kind >= SCAL_STACK && choose_flag()) {
        options->over = shape.is_heap() ? SCAL_DEQUE : SCAL_LIST;
    }
    if (shape.calls_back) {
        options->less = is_ordered ? less_by_weight : nullptr;
        options->hash = is_ordered ? nullptr : hash_by_weight;
        options->equal = is_ordered ? nullptr : equal_by_weight;
        options->state = choose_flag() ? parcel(0) : scal_nil();
    }
    return shape;
}

// Lists `operand` and what lies inside it, two levels down.
static void gather(const Operand &operand, size_t level, std::vector<Operand> &found) {
    found.push_back(operand);
    scal_iterator iterator;
    scal_entry entry;
    if (level == 2 || scal_iterate(&operand.real, &iterator) != SCAL_OK ||
        (session.is_modelled && operand.model->shape.is_heap())) {
        return;
    }
    for (size_t position = 0;
         position < MOST_GATHERED && scal_next(&operand.real, &iterator, &entry) == SCAL_OK &&
         entry.key.type != SCAL_VALUE_NIL;
         position++) {
        Entry model = session.is_modelled ? operand.model->entries[position] : Entry{};
        if (entry.value.type == SCAL_VALUE_CONTAINER) {
            gather({entry.value.as.container, model.value.node}, level + 1, found);
        }
        if (entry.key.type == SCAL_VALUE_CONTAINER) {
            gather({entry.key.as.container, model.key.node}, level + 1, found);
        }
    }
}

Operand choose_operand(scal_kind first, scal_kind last) {
    size_t style = choose(16);
    std::vector<Operand> found;
    for (const Hold &hold : session.holds) {
        if (scal_check(&hold.real) == SCAL_OK || (style == 1 && hold.model)) {
            gather(hold, style % 3, found);
        }
    }
    auto misfits = std::stable_partition(found.begin(), found.end(), [&](const Operand &operand) {
        scal_kind kind = scal_last_kind(&operand.real);
        return style == 1 || (kind >= first && kind <= last);
    });
    found.erase(misfits != found.begin() ? misfits : found.end(), found.end());
    Operand operand = !found.empty() ? found[choose(found.size())] : Operand{};
    if (!operand.model) {
        operand.model = std::make_shared<Node>();
        operand.model->has_ended = true;
    }
    pin(operand.real);
    session.is_undecided = session.is_undecided || operand.model->shape.is_undecided;
    return operand;
}

Argument as_argument(const Operand &operand, bool is_given) {
    scal_value real = scal_nested(&operand.real);
    return {is_given ? scal_give(real) : real, container_value(operand.model, is_given)};
}

size_t choose_index(const Operand &operand) {
    size_t size = 0;
    (void)scal_size(&operand.real, &size);
    return choose(size + 2);
}

Argument integer_argument(int number) {
    return {scal_integer(number), number_value(SCAL_VALUE_INTEGER, number)};
}

Argument text_argument(const std::string &text) {
    const std::string &kept = session.texts.emplace_back(text);
    return {scal_bytes(kept.data(), kept.size()), {SCAL_VALUE_STRING, 0, text, nullptr}};
}

// There are few, so that they repeat. The longest is too long for the key of a record.
static Argument choose_text() {
    static const std::array<size_t, 8> lengths = {1, 1, 300, 0, 5, 11, 12, 40};
    size_t choice = choose(64);
    return text_argument(std::string(lengths[choice % 8], static_cast<char>('a' + choice / 8)));
}

static Argument choose_value(size_t level, bool may_give, bool may_construct);

static Argument choose_table(size_t level, bool may_give, bool is_list) {
    size_t count = choose(5);
    is_list = is_list && count != 0;
    Value model{SCAL_VALUE_TABLE, 0, "", std::make_shared<Node>()};
    model.node->shape.kind = is_list ? SCAL_VECTOR : SCAL_UNORDERED_MULTIMAP;
    std::vector<scal_value> &values = session.tables.emplace_back();
    for (size_t index = 0; index < count; index++) {
        Argument key;
        if (!is_list) {
            key = choose(8) != 1 ? choose_text() : choose_value(level, may_give, false);
            values.push_back(key.real);
        }
        Argument value = choose_value(level, may_give, true);
        values.push_back(value.real);
        model.node->entries.push_back({key.model, value.model});
    }
    return {is_list ? scal_list(values.data(), count) : scal_fields(values.data(), count), model};
}

static Argument choose_value(size_t level, bool may_give, bool may_construct) {
    size_t choice = choose(level < MOST_TABLE_LEVELS ? 12 : 9);
    if (choice >= 9) {
        return choose_table(level + 1, may_give, choice != 9);
    }
    if (choice >= 6) {
        return as_argument(choose_operand(), may_give && choice != 6);
    }
    if (choice == 5) {
        return choose_text();
    }
    int number = static_cast<int>(choose(256)) - 64;
    if (choice == 4 && may_construct) {
        return {parcel(number), {SCAL_VALUE_OBJECT, 1.0 * number, "", nullptr, false, true}};
    }
    if (choice == 3) {
        return {scal_boolean(number % 2 != 0), number_value(SCAL_VALUE_BOOLEAN, number & 1)};
    }
    if (choice == 2) {
        return {scal_float(number / 2.0), number_value(SCAL_VALUE_FLOAT, number / 2.0)};
    }
    return integer_argument(number);
}

Argument choose_argument(bool may_give) { return choose_value(0, may_give, true); }

Argument choose_key(bool may_give) { return choose_value(0, may_give, false); }

Argument choose_present_key(const Operand &operand) {
    const std::vector<Entry> &entries = operand.model->entries;
    const Value *key =
        choose(4) != 0 && !entries.empty() ? &entries[choose(entries.size())].key : nullptr;
    if (key != nullptr && key->type == SCAL_VALUE_STRING) {
        return text_argument(key->text);
    }
    return key != nullptr && key->type == SCAL_VALUE_INTEGER
               ? integer_argument(static_cast<int>(key->number))
               : choose_key(false);
}
