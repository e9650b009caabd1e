// A whole Lua state on each allocator, running a script that makes and drops small trees.
#include "mimalloc.hpp"

#include <lua.hpp>
#include <scal/lua.h>

#include <cstdlib>

namespace {

constexpr size_t NODES_IN_A_TREE = 127;

// The latest 200 trees stay alive, to give the collector something to mark.
constexpr const char *SCRIPT = R"(
    local function tree(depth)
      if depth == 1 then return {} end
      return { tree(depth - 1), tree(depth - 1) }
    end
    local kept = {}
    for i = 1, ... do kept[i % 200 + 1] = tree(7) end
)";

double make_trees(size_t nodes, lua_Alloc allocate, void *context) {
    const size_t trees = nodes / NODES_IN_A_TREE + 1;
    return nanoseconds_each(trees * NODES_IN_A_TREE, [&] {
        lua_State *state = lua_newstate(allocate, context);
        require(state != nullptr && luaL_loadstring(state, SCRIPT) == LUA_OK, "Lua did not start");
        lua_pushinteger(state, static_cast<lua_Integer>(trees));
        require(lua_pcall(state, 1, 0, 0) == LUA_OK, "the script failed");
        lua_close(state);
    });
}

struct Family {
    void *(*allocate)(size_t);
    void *(*reallocate)(void *, size_t);
    void (*free)(void *);
};

void *family_alloc(void *context, void *block, size_t /*old_size*/, size_t new_size) {
    const auto *family = static_cast<const Family *>(context);
    if (new_size == 0) {
        family->free(block);
        return nullptr;
    }
    return block == nullptr ? family->allocate(new_size) : family->reallocate(block, new_size);
}

double on_family(size_t nodes, Family family) { return make_trees(nodes, family_alloc, &family); }

double on_mimalloc(size_t nodes) {
    return on_family(nodes, {from_mimalloc<void *(size_t)>("mi_malloc"),
                             from_mimalloc<void *(void *, size_t)>("mi_realloc"),
                             from_mimalloc<void(void *)>("mi_free")});
}

double on_pool(size_t nodes) {
    const Resource pool(scal_pool_create);
    return make_trees(nodes, scal_lua_alloc, pool.get());
}

} // namespace

void add_lua_state_rows(Rows &rows, size_t size) {
    rows.push_back({"a Lua state on a pool: small trees",
                    "ns",
                    [=] { return on_pool(size); },
                    {{"mimalloc", [=] { return on_mimalloc(size); }, 1},
                     {"glibc", [=] {
                          return on_family(size, {std::malloc, std::realloc, std::free});
                      }}}});
}
