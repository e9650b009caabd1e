#include "session.hpp"

#include "support/parcel.h"

#include <cstdio>
#include <cstdlib>

enum { MOST_BYTES = 1 << 20, MOST_ENTRIES = 1500 };

Session session; // NOLINT(cert-err58-cpp): a fuzzer that cannot start may as well terminate

void fail(const char *expectation, const char *file, int line) {
    (void)std::fprintf(stderr, "%s:%d: expected %s (latest error: %s)\n", file, line, expectation,
                       scal_error_message());
    std::abort();
}

size_t choose(size_t bound) {
    return session.input != session.input_end ? *session.input++ % bound : 0;
}

static bool is_planned_refusal() {
    size_t &count = session.requests_left != 0 ? session.requests_left : session.refusals_left;
    bool refuses = session.requests_left == 0 && count != 0;
    count -= count != 0 ? 1 : 0;
    return refuses;
}

void *system_realloc(void * /*context*/, void *block, size_t old_size, size_t new_size) {
    if (new_size != 0 && (is_planned_refusal() || session.live_bytes + new_size > MOST_BYTES)) {
        session.was_refused = true;
        return nullptr;
    }
    session.live_bytes += new_size - old_size;
    if (new_size == 0) {
        std::free(block);
        return nullptr;
    }
    return std::realloc(block, new_size);
}

void release(Hold &hold) {
    Hold old = hold;
    hold = {};
    if (old.lease != nullptr) {
        scal_lease_end(old.lease);
    } else {
        scal_release(&old.real);
    }
}

void replace_hold(const Hold &hold) {
    Hold &place = session.holds[choose(session.holds.size())];
    release(place);
    place = hold;
}

static bool is_excused(scal_status status) {
    return (status == SCAL_NO_MEMORY && session.was_refused) || status == SCAL_CALLBACK_FAILED ||
           (status == SCAL_RELEASED && session.has_ended_elements) || session.is_undecided;
}

void attempt(scal_status status, const std::function<void()> &model) {
    trace_status(status);
    session.latest_status = status;
    if (!session.is_modelled || (status != SCAL_OK && is_excused(status))) {
        return;
    }
    try {
        model();
        EXPECT(status == SCAL_OK);
    } catch (const Refusal &) {
        EXPECT(status != SCAL_OK);
    } catch (const Unpredictable &) {
        session.is_modelled = false;
    }
}

void attempt_creation(const std::function<scal_status(scal_container *)> &real,
                      const std::function<NodePtr()> &model) {
    Hold created;
    scal_status status = real(&created.real);
    attempt(status, [&] { created.model = model(); });
    if (status == SCAL_OK) {
        replace_hold(created);
    }
}

void run_one_of(std::initializer_list<void (*)()> steps) {
    void (*step)() = steps.begin()[choose(steps.size())];
    trace_step(step);
    step();
}

void run_step() {
    run_one_of(
        {run_transfer_step, run_sequence_step, run_keyed_step, run_record_step, run_lifetime_step});
}

static void end_step() {
    for (scal_container &pin : session.pins) {
        scal_release(&pin);
    }
    for (scal_allocator *allocator : session.allocators) {
        scal_allocator_release(allocator);
    }
    session.pins.clear();
    session.allocators.clear();
    session.texts.clear();
    session.tables.clear();
    session.was_refused = session.is_undecided = false;
}

// Returns the number of entries in all that is held.
static size_t check_holds() {
    size_t entries = 0;
    trace_holds();
    session.has_ended_elements = false;
    for (const Hold &hold : session.holds) {
        size_t bytes = 0;
        entries += scal_sizeof(&hold.real, &bytes) == SCAL_OK ? walk(hold.real) : 0;
        EXPECT(bytes <= session.live_bytes);
        if (session.is_modelled && hold.model) {
            EXPECT(matches(scal_nested(&hold.real), container_value(hold.model)));
        }
    }
    return entries;
}

static void end_session() {
    for (scal_cursor &cursor : session.cursors) {
        scal_cursor_release(&cursor);
    }
    for (Hold &hold : session.holds) {
        release(hold);
    }
    EXPECT(parcels.live == 0);
    for (const ResourcePtr &resource : session.resources) {
        scal_faults faults{};
        if (resource) {
            (void)scal_tracker_faults(resource->real, &faults);
            scal_resource_release(resource->real);
        }
        EXPECT(faults.double_frees + faults.wrong_sizes + faults.overruns == 0);
    }
    scal_resource_release(session.heap->real);
    EXPECT(session.live_bytes == 0);
}

extern "C" int LLVMFuzzerTestOneInput(const uint8_t *input, size_t size) {
    session = {};
    session.input = input;
    session.input_end = input + size;
    session.heap = std::make_shared<Resource>(Resource{nullptr, nullptr, true});
    EXPECT(scal_heap_create(system_realloc, nullptr, nullptr, &session.heap->real) == SCAL_OK);
    while (session.input != session.input_end && check_holds() < MOST_ENTRIES) {
        run_step();
        end_step();
    }
    check_holds();
    end_session();
    return 0;
}
