// Steps that begin and end resources and holds, and that plan failures.
#include "session.hpp"

#include <algorithm>

static void *allocate_from_system(void *context, size_t size, size_t /*alignment*/,
                                  const void * /*hint*/) {
    return system_realloc(context, nullptr, 0, size);
}

static void return_to_system(void *context, void *block, size_t size, size_t /*alignment*/) {
    system_realloc(context, block, size, 0);
}

static scal_status create_custom(scal_resource *home, const scal_resource_options *options,
                                 scal_resource **created) {
    scal_resource_functions functions{};
    functions.allocate = allocate_from_system;
    functions.deallocate = return_to_system;
    functions.max_alignment = 4;
    return scal_custom_create(home, &functions, nullptr, options, created);
}

static void drop(ResourcePtr &resource) {
    if (resource) {
        scal_resource_release(resource->real);
    }
    resource = nullptr;
}

static void create_resource() {
    static const std::array creators = {scal_arena_create,   scal_arena_create,  scal_pool_create,
                                        scal_tracker_create, scal_locked_create, create_custom};
    auto create = creators[choose(creators.size())];
    scal_resource_options options{};
    options.guard = true;
    options.size = choose_flag() ? 64 : 0;
    Resource resource{nullptr, choose_resource(), create == scal_locked_create};
    if (create(resource.upstream->real, &options, &resource.real) == SCAL_OK) {
        ResourcePtr &place = session.resources[choose(session.resources.size())];
        drop(place);
        place = std::make_shared<Resource>(resource);
    }
}

static void release_resource() { drop(session.resources[choose(session.resources.size())]); }

static bool uses(const Node &node, const ResourcePtr &ending) {
    for (ResourcePtr resource : node.allocator.chain) {
        while (resource && resource != ending) {
            resource = resource->upstream;
        }
        if (resource) {
            return true;
        }
    }
    return false;
}

static void end_users(const NodePtr &node, const ResourcePtr &ending, bool is_compared) {
    if (!node) {
        return;
    }
    bool ends = uses(*node, ending);
    for (const Entry &entry : node->entries) {
        end_users(entry.key.node, ending, !ends);
        end_users(entry.value.node, ending, !ends && (is_compared || node->shape.is_heap()));
    }
    if (ends) {
        // Which searches meet an ended key depends on how the container is stored.
        session.is_modelled = session.is_modelled && !is_compared;
        node->has_ended = true;
        node->entries.clear();
    }
}

static void end_resource() {
    ResourcePtr resource = choose_resource();
    attempt(choose(4) != 0 ? scal_resource_reset(resource->real)
                           : scal_resource_close(resource->real),
            [&] {
                require(resource != session.heap);
                for (const Hold &hold : session.holds) {
                    end_users(hold.model, resource, false);
                }
            });
}

static void trim_resource() { EXPECT(scal_resource_trim(choose_resource()->real) == SCAL_OK); }

static void hold() {
    Operand operand = choose_operand();
    Hold hold{operand, choose_flag() ? scal_lease_resource(&operand.real) : nullptr};
    if (hold.lease != nullptr && scal_check(&operand.real) == SCAL_OK) {
        scal_lease_begin(hold.lease);
        scal_lease_cover(&operand.real);
        session.has_hidden_parents = true;
    } else {
        hold.lease = nullptr;
        EXPECT(scal_hold(&operand.real, &hold.real) == SCAL_OK);
    }
    replace_hold(hold);
}

static void let_go() { replace_hold({}); }

static void close_container() {
    Operand operand = choose_operand();
    scal_container held;
    EXPECT(scal_hold(&operand.real, &held) == SCAL_OK);
    scal_status status = scal_close(&held);
    scal_release(&held);
    attempt(status, [&] {
        Node &node = *operand.model;
        require(node.has_ended ||
                std::none_of(session.holds.begin(), session.holds.end(), [&](const Hold &hold) {
                    return hold.model && hold.model != operand.model &&
                           contains(*hold.model, &node);
                }));
        require(status == SCAL_OK || !session.has_hidden_parents);
        node.has_ended = true;
        node.entries.clear();
    });
}

// A cursor that stays, to be read after whatever happens to its element.
static void keep_cursor() {
    scal_cursor &cursor = session.cursors[choose(session.cursors.size())];
    scal_value value;
    bool found = false;
    if (scal_cursor_get(&cursor, &value) == SCAL_OK && choose(4) != 0) {
        EXPECT((choose_flag() ? scal_cursor_next : scal_cursor_previous)(&cursor, &found) ==
               SCAL_OK);
        return;
    }
    scal_cursor_release(&cursor);
    Operand list = choose_operand(SCAL_LIST, SCAL_LIST);
    if (scal_cursor_create(&list.real, choose_index(list), &cursor) == SCAL_OK) {
        session.has_hidden_parents = true;
    }
}

static void plan_refusals() {
    session.requests_left = choose(24);
    session.refusals_left = choose_flag() ? 1 : 8;
}

static void plan_misbehaviour() { session.callbacks_left = 1 + choose(8); }

void run_lifetime_step() {
    run_one_of({create_resource, create_resource, create_resource, release_resource, end_resource,
                trim_resource, hold, hold, let_go, close_container, keep_cursor, plan_refusals,
                plan_refusals, plan_misbehaviour});
}
