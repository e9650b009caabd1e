/* The tracker: counts exactly, checks frees and guard bytes, and fails on demand. */
#include "resources/ledger.h"

#include <string.h>

enum { GUARD_SIZE = 16, GUARD_BYTE = 0xA5 };

struct tracker {
    struct ledger ledger;
    bool guards;
    size_t requests_left; /* before the planned refusals */
    size_t refusals_left;
    size_t overruns; /* in blocks that have been freed */
    size_t blocks_at_close;
    size_t bytes_at_close;
};

static size_t front_guard(const struct tracker *tracker, size_t alignment) {
    return tracker->guards ? round_up(GUARD_SIZE, alignment) : 0;
}

static size_t total_size(const struct tracker *tracker, size_t size, size_t alignment) {
    return front_guard(tracker, alignment) + size + (tracker->guards ? GUARD_SIZE : 0);
}

static bool is_overrun(const struct tracker *tracker, const unsigned char *block, size_t size) {
    for (size_t offset = 0; tracker->guards && offset < GUARD_SIZE; offset++) {
        if (*(block - 1 - offset) != GUARD_BYTE || block[size + offset] != GUARD_BYTE) {
            return true;
        }
    }
    return false;
}

static void count_down(size_t *count) { *count -= *count != SCAL_UNLIMITED; }

static void *tracker_take(scal_resource *resource, size_t size, size_t alignment,
                          const void *hint) {
    struct tracker *tracker = (struct tracker *)resource;
    if (tracker->requests_left != 0) {
        count_down(&tracker->requests_left);
    } else if (tracker->refusals_left != 0) {
        count_down(&tracker->refusals_left);
        char label[RESOURCE_LABEL_SIZE];
        error_set("%s refused %zu bytes, as fail_after told it to", resource_label(resource, label),
                  size);
        return NULL;
    }
    char *block = upstream_take(resource, total_size(tracker, size, alignment), alignment, hint);
    if (block != NULL && tracker->guards) {
        block += front_guard(tracker, alignment);
        memset(block - GUARD_SIZE, GUARD_BYTE, GUARD_SIZE);
        memset(block + size, GUARD_BYTE, GUARD_SIZE);
    }
    return block;
}

static void *tracker_grow(scal_resource *resource, void *block, size_t old_size, size_t new_size) {
    struct tracker *tracker = (struct tracker *)resource;
    /* A planned refusal and an overrun are both counted when the caller then copies the block. */
    if ((tracker->requests_left == 0 && tracker->refusals_left != 0) ||
        is_overrun(tracker, block, old_size)) {
        return NULL;
    }
    size_t front = front_guard(tracker, WORD_ALIGNMENT);
    char *start = upstream_resize(resource, (char *)block - front,
                                  total_size(tracker, old_size, WORD_ALIGNMENT),
                                  total_size(tracker, new_size, WORD_ALIGNMENT));
    if (start == NULL) {
        return NULL;
    }
    if (tracker->requests_left != 0) {
        count_down(&tracker->requests_left);
    }
    if (tracker->guards) {
        memset(start + front + new_size, GUARD_BYTE, GUARD_SIZE);
    }
    return start + front;
}

static void tracker_give_back(scal_resource *resource, void *block, size_t size, size_t alignment) {
    struct tracker *tracker = (struct tracker *)resource;
    tracker->overruns += is_overrun(tracker, block, size);
    upstream_give_back(resource, (char *)block - front_guard(tracker, alignment),
                       total_size(tracker, size, alignment), alignment);
}

static void tracker_wipe(scal_resource *resource, bool closing) {
    struct tracker *tracker = (struct tracker *)resource;
    if (closing) {
        tracker->blocks_at_close = tracker->ledger.count;
        tracker->bytes_at_close = resource->used;
    }
    ledger_wipe(resource, closing);
}

static const struct ledger_backend tracker_backend = {.take = tracker_take,
                                                      .give_back = tracker_give_back,
                                                      .grow = tracker_grow,
                                                      .hides_table = true};

static const struct resource_class tracker_class = {
    .type = "tracker",
    .size = sizeof(struct tracker),
    .allocate = ledger_allocate,
    .deallocate = ledger_deallocate,
    .wipe = tracker_wipe,
    .resize = ledger_resize,
};

scal_status scal_tracker_create(scal_resource *upstream, const scal_resource_options *options,
                                scal_resource **created) {
    TRY(ledger_create(&tracker_class, &tracker_backend, upstream, options, created));
    ((struct tracker *)*created)->guards = options != NULL && options->guard;
    return SCAL_OK;
}

static scal_status require_tracker(const scal_resource *resource) {
    char label[RESOURCE_LABEL_SIZE];
    return resource->class == &tracker_class
               ? SCAL_OK
               : FAIL(SCAL_BAD_ARGUMENT, "%s is not a tracker", resource_label(resource, label));
}

scal_status scal_tracker_fail_after(scal_resource *tracker, size_t requests, size_t refusals) {
    TRY(require_tracker(tracker));
    TRY(scal_resource_check(tracker));
    ((struct tracker *)tracker)->requests_left = requests;
    ((struct tracker *)tracker)->refusals_left = refusals;
    return SCAL_OK;
}

scal_status scal_tracker_faults(scal_resource *tracker, scal_faults *faults) {
    TRY(require_tracker(tracker));
    const struct tracker *self = (struct tracker *)tracker;
    const struct ledger *ledger = &self->ledger;
    *faults = (scal_faults){
        .leaked_blocks = ledger->count + self->blocks_at_close,
        .leaked_bytes = tracker->used + self->bytes_at_close,
        .double_frees = ledger->unknown_frees,
        .wrong_sizes = ledger->mismatched_frees,
        .overruns = self->overruns,
    };
    for (size_t index = 0; index < ledger->capacity; index++) {
        struct ledger_entry entry = ledger_entry_at(ledger, index);
        faults->overruns += entry.block != NULL && is_overrun(self, entry.block, entry.size);
    }
    return SCAL_OK;
}
