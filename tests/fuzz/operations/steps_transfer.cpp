// Steps that make containers, and that pass whole contents between them.
#include "session.hpp"

// The name of the storage that a sequence or an adaptor can pass to another; or 0 if it cannot.
static scal_kind passable_storage(const Shape &shape, scal_kind over) {
    bool is_plain = !shape.is_keyed() && !shape.descending && !shape.calls_back &&
                    shape.packing == SCAL_UNPACKED && shape.kind != SCAL_BITVECTOR &&
                    shape.kind != SCAL_STRING;
    if (!is_plain) {
        return {};
    }
    return shape.kind == SCAL_LIST || over == SCAL_LIST ? SCAL_LIST : SCAL_VECTOR;
}

static void create() {
    scal_options options;
    Target target = choose_allocator();
    Shape shape = choose_shape(&options);
    Argument init = choose_argument();
    if (!init.model.node) {
        init = {};
    }
    scal_options given_options{};
    if (init.real.type == SCAL_VALUE_CONTAINER) {
        (void)scal_options_of(&init.real.as.container, &given_options);
    }
    attempt_creation(
        [&](scal_container *created) {
            return scal_create(target.real, shape.kind, init.real, &options, created);
        },
        [&] {
            NodePtr node = std::make_shared<Node>(Node{shape, target.model, {}});
            Builder builder;
            Node *given = init.model.is_given ? &writable(init.model.node) : nullptr;
            if (given != nullptr && target.model.shares_storage_of(given->allocator)) {
                scal_kind storage = passable_storage(shape, options.over);
                if (storage != 0 && !shape.is_heap() && shape.kind != SCAL_PAIR &&
                    storage == passable_storage(given->shape, given_options.over)) {
                    node->entries.swap(given->entries);
                    return node;
                }
                // Whether the storage of any other kind is taken depends on how it is stored.
                if (given->shape.kind == shape.kind) {
                    throw Unpredictable{};
                }
            }
            if (init.model.node) {
                builder.populate(*node, init.model);
            }
            builder.finish();
            return node;
        });
}

static NodePtr build_root(const Allocator &allocator, const Value &source) {
    Builder builder;
    NodePtr node = builder.node(allocator, source);
    builder.finish();
    return node;
}

void create_from_argument(const Target &target, const Argument &init) {
    attempt_creation(
        [&](scal_container *created) { return scal_from(target.real, init.real, created); },
        [&] { return build_root(target.model, init.model); });
}

static void create_from() {
    Target target = choose_allocator();
    create_from_argument(target, choose_argument());
}

Allocator destination_of(const Node &source, const Target &target, unsigned occasion) {
    if (target.real != nullptr) {
        return target.model;
    }
    return (source.allocator.flags & occasion) != 0 ? source.allocator
                                                    : source.allocator.fallback();
}

static void copy_or_move() {
    Operand source = choose_operand();
    Target target = choose_target();
    bool moves = choose_flag();
    attempt_creation(
        [&](scal_container *created) {
            return (moves ? scal_move : scal_copy)(&source.real, target.real, created);
        },
        [&] {
            unsigned occasion = moves ? SCAL_ON_MOVE_CONSTRUCT : SCAL_ON_COPY_CONSTRUCT;
            return build_root(destination_of(readable(source.model), target, occasion),
                              container_value(source.model, moves));
        });
}

static Operand choose_alike(const Operand &other) {
    return choose_operand(scal_last_kind(&other.real), scal_last_kind(&other.real));
}

static bool kinds_agree(const Shape &left, const Shape &right) {
    return left.kind == right.kind || (left.is_undecided && right.kind == SCAL_VECTOR) ||
           (right.is_undecided && left.kind == SCAL_VECTOR);
}

static bool propagates(const Node &to, const Node &from, unsigned occasion) {
    return !to.keeps_allocator && (to.allocator.flags & from.allocator.flags & occasion) != 0;
}

static void take_over(Node &node, const Node &contents) {
    node.shape = contents.shape;
    node.allocator = contents.allocator;
    node.entries = contents.entries;
}

static void assign_in_model(Node &node, const Value &source) {
    Node contents{node.shape, node.allocator, {}};
    bool is_alike = false;
    if (source.type == SCAL_VALUE_CONTAINER) {
        const Node &from = readable(source.node);
        if (&from == &node) {
            return;
        }
        require(kinds_agree(node.shape, from.shape));
        if (propagates(node, from, source.is_given ? SCAL_ON_MOVE_ASSIGN : SCAL_ON_COPY_ASSIGN)) {
            contents.allocator = from.allocator;
        }
        contents.shape.calls_back = false;
        is_alike = !from.shape.is_undecided &&
                   (node.shape.is_undecided || node.shape.packing == from.shape.packing);
    } else if (node.shape.is_undecided && source.node && !source.node->shape.is_keyed()) {
        contents.shape = {};
    }
    Builder builder(&node);
    is_alike ? builder.make_like(contents, source) : builder.populate(contents, source);
    builder.finish();
    take_over(node, contents);
}

static void assign() {
    Operand target = choose_operand();
    Argument source =
        choose(4) != 0 ? as_argument(choose_alike(target), choose_flag()) : choose_argument();
    attempt(scal_assign(&target.real, source.real),
            [&] { assign_in_model(writable(target.model), source.model); });
}

static Node moved_into(const Node &node, const NodePtr &source) {
    Node contents{{}, node.allocator, {}};
    Builder builder(&node);
    builder.is_moving = true;
    builder.make_like(contents, container_value(source));
    return contents;
}

static void swap() {
    Operand first = choose_operand();
    Operand second = choose_alike(first);
    attempt(scal_swap(&first.real, &second.real), [&] {
        Node &left = writable(first.model);
        Node &right = writable(second.model);
        if (&left == &right) {
            return;
        }
        require(!contains(left, &right) && !contains(right, &left) &&
                kinds_agree(left.shape, right.shape));
        Node for_left{right.shape, left.allocator, right.entries};
        Node for_right{left.shape, right.allocator, left.entries};
        if (propagates(left, right, SCAL_ON_SWAP) && propagates(right, left, SCAL_ON_SWAP)) {
            std::swap(for_left.allocator, for_right.allocator);
        } else if (!left.allocator.shares_storage_of(right.allocator) ||
                   !right.allocator.shares_storage_of(left.allocator)) {
            for_left = moved_into(left, second.model);
            for_right = moved_into(right, first.model);
        }
        take_over(left, for_left);
        take_over(right, for_right);
    });
}

void extend_by(const Operand &target, const Argument &source) {
    attempt(scal_extend(&target.real, source.real), [&] {
        Node &node = writable(target.model);
        const Node *from = source.model.node.get();
        if (node.shape.is_undecided && (!from->shape.is_map() || from->entries.empty())) {
            node.shape = {};
        }
        require(!node.shape.is_fixed());
        Builder builder(&node);
        builder.populate(node, source.model);
        builder.finish();
    });
}

static void extend() {
    Operand target = choose_operand();
    extend_by(target, choose_argument());
}

// Enough to split a tree's pages and to give a table its index.
static void extend_by_many() {
    Operand target = choose_operand();
    size_t stride = choose(8);
    Value model{SCAL_VALUE_TABLE, 0, "", std::make_shared<Node>()};
    std::vector<scal_value> &values = session.tables.emplace_back();
    for (size_t left = 1 + choose(100), number = choose(128); left != 0; left--) {
        number = (number + stride) % 128;
        values.push_back(scal_integer(static_cast<int64_t>(number)));
        model.node->entries.push_back(
            {{}, number_value(SCAL_VALUE_INTEGER, static_cast<double>(number))});
    }
    extend_by(target, {scal_list(values.data(), values.size()), model});
}

static void clear() {
    Operand target = choose_operand();
    attempt(scal_clear(&target.real), [&] { writable(target.model).entries.clear(); });
}

static void compare() {
    Operand left = choose_operand();
    Operand right = choose_alike(left);
    bool equal = false;
    scal_status status = scal_equal(&left.real, &right.real, &equal);
    attempt(status, [&] {
        require(!left.model->has_ended && !right.model->has_ended);
        EXPECT(session.has_ended_elements ||
               equal == are_equal(container_value(left.model), container_value(right.model)));
    });
}

void run_transfer_step() {
    run_one_of({create, create, create, create_from, create_from, copy_or_move, assign, assign,
                swap, extend, extend_by_many, clear, compare});
}
