// One run of the fuzzer: the input, and each real thing beside its model.
//
// A step reads its operands from the input and hands attempt() the real call and the model's. Once
// a callback has run a step of its own the model is put aside, and the rest of the run checks only
// that memory stays sound and comes back.
#ifndef SCAL_FUZZ_SESSION_HPP
#define SCAL_FUZZ_SESSION_HPP

#include "model.hpp"

#include <array>
#include <deque>
#include <functional>

[[noreturn]] void fail(const char *expectation, const char *file, int line);
#define EXPECT(condition) ((condition) ? (void)0 : fail(#condition, __FILE__, __LINE__))

struct Operand {
    scal_container real{};
    NodePtr model;
};

struct Hold : Operand {
    scal_resource *lease = nullptr; // set when a lease stands in for the hold
};

struct Argument {
    scal_value real = scal_nil();
    Value model;
};

struct Target {
    scal_allocator *real = nullptr;
    Allocator model;
};

struct Session {
    const uint8_t *input;
    const uint8_t *input_end;

    ResourcePtr heap;
    std::array<ResourcePtr, 4> resources;
    std::array<Hold, 6> holds;
    std::array<scal_cursor, 2> cursors;
    bool is_modelled = true;
    scal_status latest_status; // of the call that the model is following
    bool has_hidden_parents; // a cursor or a lease may keep a container that the model has dropped
    bool has_ended_elements;

    size_t live_bytes;
    size_t requests_left;
    size_t refusals_left;
    bool was_refused;
    size_t callbacks_left; // before one misbehaves; 0 when none will

    // What the operands of the running step need to stay valid.
    std::deque<std::string> texts;
    std::deque<std::vector<scal_value>> tables;
    std::vector<scal_allocator *> allocators;
    std::vector<scal_container> pins;
    bool is_undecided; // an operand was an empty table, whose kind a failure may or may not settle
};

extern Session session;

// The next choice of the input, below `bound`; 0 once it has run out.
size_t choose(size_t bound);
inline bool choose_flag() { return choose(2) != 0; }

// arguments.cpp
ResourcePtr choose_resource();
Target choose_allocator();
Target choose_target(); // may leave it to the policy
Shape choose_shape(scal_options *options);
// Mostly one of these kinds, if one is held: most steps would otherwise be refused.
Operand choose_operand(scal_kind first = SCAL_VECTOR, scal_kind last = SCAL_PRIORITY_QUEUE);
Argument as_argument(const Operand &operand, bool is_given);
Argument choose_argument(bool may_give = true);
Argument choose_key(bool may_give);
Argument choose_present_key(const Operand &operand); // mostly one of its scalar keys
Argument integer_argument(int number);
Argument text_argument(const std::string &text);
size_t choose_index(const Operand &operand);
scal_status less_by_weight(void *state, const scal_value *left, const scal_value *right,
                           bool *result);

// session.cpp
void *system_realloc(void *context, void *block, size_t old_size, size_t new_size);
void run_step();
void replace_hold(const Hold &hold);
void release(Hold &hold);

// Runs the model's side of a call that has returned `status`, and checks that the two agree.
void attempt(scal_status status, const std::function<void()> &model);

// The same for a call that creates a container, which is then held.
void attempt_creation(const std::function<scal_status(scal_container *)> &real,
                      const std::function<NodePtr()> &model);

// compare.cpp
bool matches(const scal_value &real, const Value &model, bool is_in_heap = false);

// Walks all of a container, and returns the number of entries at every level.
size_t walk(const scal_container &container);

// trace.cpp: these print what happens, if SCAL_FUZZ_TRACE is set.
void trace_step(void (*step)());
void trace_status(scal_status status);
void trace_holds();

// Each file of steps runs one of its own, as the input chooses.
void run_one_of(std::initializer_list<void (*)()> steps);
void run_keyed_step();
void run_lifetime_step();
void run_record_step();
void run_sequence_step();
void run_transfer_step();

// steps_sequence.cpp
void become_vector_if_list(Node &node);

// steps_keyed.cpp
void put_key(const Operand &target, const Argument &key, const Argument &value);
void erase_key(const Operand &target, const Argument &key);

// steps_transfer.cpp
void create_from_argument(const Target &target, const Argument &init);
void extend_by(const Operand &target, const Argument &source);

// Where a container made from `source` goes.
Allocator destination_of(const Node &source, const Target &target, unsigned occasion);

#endif
