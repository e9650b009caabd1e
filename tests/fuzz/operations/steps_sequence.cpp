// Steps on sequences and adaptors.
#include "session.hpp"

#include <algorithm>

// Whether a map began as an empty table is left to the real one: its call then succeeds.
void become_vector_if_list(Node &node) {
    auto size = static_cast<double>(node.entries.size());
    bool is_list = node.shape.kind == SCAL_UNORDERED_MAP && !node.shape.calls_back && size != 0 &&
                   std::all_of(node.entries.begin(), node.entries.end(), [&](const Entry &entry) {
                       return entry.key.type == SCAL_VALUE_INTEGER && entry.key.number >= 1 &&
                              entry.key.number <= size;
                   });
    if (!(node.shape.is_undecided || is_list) || node.is_frozen) {
        return;
    }
    require(session.latest_status == SCAL_OK);
    std::vector<Entry> elements(node.entries.size());
    for (const Entry &entry : node.entries) {
        elements[static_cast<size_t>(entry.key.number) - 1].value = entry.value;
    }
    node.entries = elements;
    node.shape = {};
}

static Node &indexed(const NodePtr &model) {
    Node &node = writable(model);
    become_vector_if_list(node);
    require(!node.shape.is_keyed());
    return node;
}

static Node &sequence(const NodePtr &model) {
    require(indexed(model).shape.is_sequence());
    return *model;
}

static Node &resizable(Node &node) {
    require(!node.shape.is_fixed());
    return node;
}

static auto at(Node &node, size_t index) {
    return node.entries.begin() + static_cast<ptrdiff_t>(index);
}

static void insert_into(Node &node, size_t index, const Value &value) {
    require(index <= node.entries.size());
    Builder builder(&node);
    builder.copies_gifts = node.shape.is_heap();
    Entry entry{{}, builder.value(node, value)};
    node.entries.insert(at(node, index), entry);
    builder.finish();
}

static void push() {
    Operand target = choose_operand();
    Argument value = choose_argument();
    attempt(scal_push(&target.real, value.real), [&] {
        Node &node = resizable(indexed(target.model));
        require(!node.shape.is_heap() || node.shape.calls_back || is_orderable(value.model));
        insert_into(node, node.entries.size(), value.model);
    });
}

static void push_priority() {
    Operand target = choose_operand(SCAL_PRIORITY_QUEUE, SCAL_PRIORITY_QUEUE);
    Argument priority = choose_argument();
    Argument value = choose_argument();
    attempt(scal_push_priority(&target.real, priority.real, value.real), [&] {
        Node &node = writable(target.model);
        require(node.shape.is_heap());
        Value members{SCAL_VALUE_TABLE, 0, "", std::make_shared<Node>()};
        members.node->entries = {{{}, priority.model}, {{}, value.model}};
        Builder builder(&node);
        builder.copies_gifts = true;
        Value pair = builder.value(node, members);
        pair.node->shape.kind = SCAL_PAIR;
        require(node.shape.calls_back || is_orderable(pair));
        node.entries.push_back({{}, pair});
        builder.finish();
    });
}

static void peek_priority() {
    Operand target = choose_operand(SCAL_PRIORITY_QUEUE, SCAL_PRIORITY_QUEUE);
    scal_entry entry{};
    attempt(scal_peek_priority(&target.real, &entry), [&] {
        const Node &node = readable(target.model);
        require(node.shape.is_heap());
        if (node.entries.empty()) {
            EXPECT(entry.key.type == SCAL_VALUE_NIL);
            return;
        }
        const NodePtr &pair = node.entries[0].value.node;
        require(pair && readable(pair).shape.is_fixed() && pair->entries.size() == 2);
        EXPECT(matches(entry.key, pair->entries[0].value, true) &&
               matches(entry.value, pair->entries[1].value, true));
    });
}

static void pop() {
    Operand target = choose_operand();
    attempt(scal_pop(&target.real), [&] {
        Node &node = resizable(indexed(target.model));
        if (!node.entries.empty()) {
            node.entries.erase(
                at(node, node.shape.kind >= SCAL_QUEUE ? 0 : node.entries.size() - 1));
        }
    });
}

static void insert() {
    Operand target = choose_operand(SCAL_VECTOR, SCAL_STRING);
    size_t index = choose_index(target);
    Argument value = choose_argument();
    attempt(scal_insert(&target.real, index, value.real),
            [&] { insert_into(resizable(sequence(target.model)), index, value.model); });
}

static void remove_one() {
    Operand target = choose_operand(SCAL_VECTOR, SCAL_STRING);
    size_t index = choose_index(target);
    attempt(scal_remove(&target.real, index), [&] {
        Node &node = resizable(sequence(target.model));
        require(index < node.entries.size());
        node.entries.erase(at(node, index));
    });
}

static void swap_remove() {
    Operand target = choose_operand(SCAL_VECTOR, SCAL_STRING);
    size_t index = choose_index(target);
    attempt(scal_swap_remove(&target.real, index), [&] {
        std::vector<Entry> &entries = resizable(sequence(target.model)).entries;
        require(index < entries.size());
        std::swap(entries[index], entries.back());
        entries.pop_back();
    });
}

static void remove_range() {
    Operand target = choose_operand(SCAL_VECTOR, SCAL_STRING);
    size_t from = choose_index(target);
    size_t to = choose_index(target);
    size_t count = 0;
    attempt(scal_remove_range(&target.real, from, to, &count), [&] {
        Node &node = resizable(sequence(target.model));
        to = std::min(to, node.entries.size());
        from = std::min(from, to);
        EXPECT(count == to - from);
        node.entries.erase(at(node, from), at(node, to));
    });
}

// Replaces `count` elements, or appends them; the last takes the value if it was given.
static void place_copies(Node &node, size_t from, size_t count, const Value &value) {
    Builder builder(&node);
    std::vector<Entry> copies;
    for (size_t left = count; left != 0; left--) {
        Value copied = value;
        copied.is_given = value.is_given && left == 1;
        copies.push_back({{}, builder.value(node, copied)});
    }
    node.entries.resize(std::max(node.entries.size(), from + count));
    std::copy(copies.begin(), copies.end(), at(node, from));
    builder.finish();
}

static void set_at() {
    Operand target = choose_operand(SCAL_VECTOR, SCAL_TUPLE);
    size_t index = choose_index(target);
    Argument value = choose_argument();
    attempt(scal_set_at(&target.real, index, value.real), [&] {
        Node &node = sequence(target.model);
        if (index >= node.entries.size()) {
            insert_into(resizable(node), index, value.model);
        } else if (!value.model.node || value.model.node->has_ended ||
                   node.entries[index].value.node != value.model.node) {
            place_copies(node, index, 1, value.model);
        }
    });
}

static void fill() {
    Operand target = choose_operand(SCAL_VECTOR, SCAL_TUPLE);
    size_t from = choose_index(target);
    size_t count = 1 + choose(4);
    Argument value = choose_argument();
    scal_status status = scal_fill(&target.real, value.real, from, from + count);
    attempt(status, [&] {
        Node &node = sequence(target.model);
        if (from < node.entries.size()) {
            place_copies(node, from, std::min(count, node.entries.size() - from), value.model);
        } else {
            require(status == SCAL_OK); // with nothing to fill, the value may go unchecked
        }
    });
}

static void resize() {
    Operand target = choose_operand(SCAL_VECTOR, SCAL_STRING);
    size_t size = choose(4) != 0 ? choose(8) : choose(80);
    Argument value = choose_argument();
    attempt(scal_resize(&target.real, size, value.real), [&] {
        Node &node = resizable(sequence(target.model));
        require(node.shape.kind != SCAL_LIST);
        size_t kept = std::min(size, node.entries.size());
        place_copies(node, kept, size - kept, value.model);
        node.entries.resize(size);
    });
}

// The contents stay, whether or not the kind has these.
static void change_capacity() {
    Operand target = choose_operand();
    (void)(choose_flag() ? scal_reserve(&target.real, choose(64)) : scal_shrink(&target.real));
}

static void reverse() {
    Operand target = choose_operand(SCAL_VECTOR, SCAL_TUPLE);
    attempt(scal_reverse(&target.real), [&] {
        Node &node = sequence(target.model);
        std::reverse(node.entries.begin(), node.entries.end());
    });
}

static void sort() {
    Operand target = choose_operand(SCAL_VECTOR, SCAL_TUPLE);
    Shape order;
    scal_sort_options options{};
    options.descending = order.descending = choose_flag();
    order.calls_back = choose_flag();
    options.less = order.calls_back ? less_by_weight : nullptr;
    scal_status status = scal_sort(&target.real, &options);
    attempt(status, [&] {
        std::vector<Entry> &entries = sequence(target.model).entries;
        if (!order.calls_back && entries.size() > 1 &&
            !std::all_of(entries.begin(), entries.end(),
                         [](const Entry &entry) { return is_orderable(entry.value); })) {
            require(status == SCAL_OK);
            throw Unpredictable{};
        }
        std::stable_sort(entries.begin(), entries.end(),
                         [&](const Entry &left, const Entry &right) {
                             return comes_before(order, left.value, right.value);
                         });
    });
}

static void slice() {
    Operand source = choose_operand(SCAL_VECTOR, SCAL_TUPLE);
    size_t from = choose_index(source);
    size_t to = choose_index(source);
    Target target = choose_target();
    attempt_creation(
        [&](scal_container *created) {
            return scal_slice(&source.real, from, to, target.real, created);
        },
        [&] {
            Node &whole = readable(source.model);
            become_vector_if_list(whole);
            NodePtr part = std::make_shared<Node>();
            part->allocator = destination_of(whole, target, SCAL_ON_COPY_CONSTRUCT);
            part->shape = whole.shape.is_undecided ? Shape{} : whole.shape;
            part->shape.kind = part->shape.is_fixed() ? SCAL_TUPLE : part->shape.kind;
            require(part->shape.is_sequence());
            for (size_t index = from; index < std::min(to, whole.entries.size()); index++) {
                insert_into(*part, index - from, whole.entries[index].value);
            }
            return part;
        });
}

// Moves `count` elements of `from`, starting at `first`, to before `index` in `to`.
static void splice_in_model(Node &to, size_t index, Node &from, size_t first, size_t count) {
    std::vector<Entry> moved(at(from, first), at(from, first + count));
    Builder builder(&to);
    builder.is_moving = true;
    for (Entry &entry : moved) {
        require(!entry.value.node || !contains(*entry.value.node, &to));
        if (!to.allocator.shares_storage_of(from.allocator)) {
            entry.value = builder.value(to, entry.value);
        }
    }
    from.entries.erase(at(from, first), at(from, first + count));
    index -= &to == &from && index > first ? count : 0;
    to.entries.insert(at(to, index), moved.begin(), moved.end());
}

static void splice(const scal_cursor &cursor, const Operand &target, size_t index) {
    Operand source = choose_operand(SCAL_LIST, SCAL_LIST);
    size_t first = choose_index(source);
    scal_cursor element{};
    if (scal_cursor_create(&source.real, first, &element) != SCAL_OK) {
        return;
    }
    bool takes_all = choose_flag();
    attempt(takes_all ? scal_splice(&cursor, &source.real) : scal_splice_one(&cursor, &element),
            [&] {
                Node &to = writable(target.model);
                Node &from = writable(source.model);
                require(takes_all || first < from.entries.size());
                if (!takes_all) {
                    splice_in_model(to, index, from, first, 1);
                } else if (&to != &from) {
                    splice_in_model(to, index, from, 0, from.entries.size());
                }
            });
    scal_cursor_release(&element);
}

static void use_cursor() {
    Operand target = choose_operand(SCAL_LIST, SCAL_LIST);
    size_t index = choose_index(target);
    scal_cursor cursor{};
    if (scal_cursor_create(&target.real, index, &cursor) != SCAL_OK) {
        return;
    }
    size_t choice = choose(4);
    if (choice == 0) {
        Argument value = choose_argument();
        attempt(scal_cursor_insert(&cursor, value.real),
                [&] { insert_into(writable(target.model), index, value.model); });
    } else if (choice == 1) {
        attempt(scal_cursor_erase(&cursor), [&] {
            require(index < writable(target.model).entries.size());
            target.model->entries.erase(at(*target.model, index));
        });
    } else {
        splice(cursor, target, index);
    }
    scal_cursor_release(&cursor);
}

void run_sequence_step() {
    run_one_of({push, push, push, push_priority, peek_priority, pop, insert, remove_one,
                swap_remove, remove_range, set_at, fill, resize, change_capacity, reverse, sort,
                slice, use_cursor, use_cursor});
}
