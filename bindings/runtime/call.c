#include "runtime/call.h"

#include "runtime/callback.h"
#include "runtime/error.h"

void call_recover(lua_State *L, struct runtime *runtime, scal_status status, bool has_collected) {
    if (status == SCAL_CALLBACK_FAILED && callback_push_error(L, runtime)) {
        raise_again(L);
    }
    if (status != SCAL_NO_MEMORY || !scal_error_is_shortage() || has_collected) {
        raise_unless_ok(L, status);
    }
    collector_make_room(L, runtime);
}
