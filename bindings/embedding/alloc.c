/* A resource as the allocator of a Lua state. */
#include "scal/lua.h"

/* All that Lua asks for, and what resources serve fastest. */
enum { LUA_ALIGNMENT = 8 };

void *scal_lua_alloc(void *resource, void *block, size_t old_size, size_t new_size) {
    if (new_size == 0) {
        scal_deallocate(resource, block, old_size, LUA_ALIGNMENT);
        return NULL;
    }
    /* Without a block, `old_size` is the type of a Lua object, and is ignored. */
    return scal_reallocate(resource, block, old_size, new_size, LUA_ALIGNMENT);
}
