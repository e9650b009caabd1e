// The model: what the documentation promises, said with the standard library's containers.
#ifndef SCAL_FUZZ_MODEL_HPP
#define SCAL_FUZZ_MODEL_HPP

#include "scal/binding.h"
#include "scal/scal.h"

#include <memory>
#include <string>
#include <vector>

// Thrown, before anything has changed, by an operation that must fail.
struct Refusal {};

// Thrown where the documentation leaves the outcome open.
struct Unpredictable {};

inline void require(bool condition) {
    if (!condition) {
        throw Refusal{};
    }
}

struct Resource {
    scal_resource *real;
    std::shared_ptr<Resource> upstream;
    bool is_home;
};
using ResourcePtr = std::shared_ptr<Resource>;

struct Allocator {
    std::vector<ResourcePtr> chain;
    unsigned flags = 0;
    bool is_unscoped = false;
    bool has_hook = false;

    Allocator inner() const;
    Allocator fallback() const;
    bool shares_storage_of(const Allocator &from) const;
};

struct Shape {
    scal_kind kind = SCAL_VECTOR;
    scal_packing packing = SCAL_UNPACKED;
    bool descending = false;
    bool calls_back = false;
    bool is_undecided = false;

    bool is_sequence() const { return kind <= SCAL_TUPLE; }
    bool is_fixed() const { return kind == SCAL_PAIR || kind == SCAL_TUPLE; }
    bool is_sorted() const { return kind >= SCAL_MAP && kind <= SCAL_MULTISET; }
    bool is_hashed() const { return kind >= SCAL_UNORDERED_MAP && kind < SCAL_STACK; }
    bool is_keyed() const { return is_sorted() || is_hashed(); }
    bool is_set() const { return is_keyed() && (kind - SCAL_MAP) % 4 >= 2; }
    bool is_map() const { return is_keyed() && !is_set(); }
    bool is_multi() const { return is_keyed() && (kind - SCAL_MAP) % 2 == 1; }
    bool is_heap() const { return kind == SCAL_PRIORITY_QUEUE; }
};

struct Node;
struct Entry;
using NodePtr = std::shared_ptr<Node>;

struct Value {
    scal_value_type type = SCAL_VALUE_NIL;
    double number = 0; // of a boolean, a number or a parcel
    std::string text;
    NodePtr node; // of a container; a table is a vector or a multimap with its entries as written
    bool is_given = false;
    bool is_unmade = false; // a parcel that is yet to be constructed

    bool is_number() const { return type == SCAL_VALUE_INTEGER || type == SCAL_VALUE_FLOAT; }
};

struct Entry {
    Value key; // nil in a sequence
    Value value;
};

struct Node {
    Shape shape;
    Allocator allocator;
    std::vector<Entry> entries;
    bool has_ended = false;
    bool keeps_allocator = false;
    bool is_frozen = false;
};

Value number_value(scal_value_type type, double number);
Value container_value(const NodePtr &node, bool is_given = false);

// What the callbacks of every container go by.
int weight(const Value &value);

bool is_orderable(const Value &value, bool as_key = false);
bool comes_before(const Shape &shape, const Value &left, const Value &right);
bool are_equal(const Value &left, const Value &right);
bool contains(const Node &outer, const Node *inner);

// The positions of a key's entries.
std::vector<size_t> positions_of(const Node &node, const Value &key);

// Adds an entry as the node's kind does.
void store(Node &node, const Entry &entry);

// These refuse a node that cannot be used so.
Node &readable(const NodePtr &node);
Node &writable(const NodePtr &node);

// Makes the elements of one operation; what was given is taken at finish().
class Builder {
  public:
    explicit Builder(const Node *destination = nullptr) : destination(destination) {}

    Value value(const Node &parent, Value source);
    Value key(const Node &parent, const Value &source);
    NodePtr node(const Allocator &allocator, const Value &source);
    void make_like(Node &node, const Value &source);
    void populate(Node &node, const Value &source);
    void finish();

    bool copies_gifts = false;
    bool is_moving = false;

  private:
    struct Gift {
        NodePtr source;
        Node *receiver;
    };

    void check_gift(const NodePtr &source) const;
    Entry item(const Node &node, const Node &source, size_t position);

    const Node *destination;
    bool is_key = false;
    std::vector<Gift> gifts;
    std::vector<NodePtr> built; // so that the receiver of a gift outlives a duplicate key
};

// A key as a search sees it.
Value search_key(const Node &node, const Value &key);

#endif
