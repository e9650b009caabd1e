/* json.decode */
#include "runtime/options.h"
#include "json/decoding.h"
#include "json/functions.h"

/* When memory is short, a call collects garbage and tries again. A function cannot be asked for its
 * pieces twice, so the first few stay on the stack: enough for most texts to get that second try.
 */
enum { KEPT_PIECES = 16 };

struct pieces {
    const struct call *call;
    int first_slot;
    size_t asked; /* of the function */
    size_t given; /* in this try */
};

static scal_status read_piece(void *context, scal_string *piece) {
    struct pieces *pieces = context;
    lua_State *L = pieces->call->L;
    const int slot = pieces->first_slot + (int)size_min(pieces->given, KEPT_PIECES - 1);
    if (pieces->given++ < pieces->asked) {
        piece->bytes = lua_tolstring(L, slot, &piece->length);
        return SCAL_OK;
    }
    TRY(decoding_call_reader(L, pieces->call->runtime, SOURCE_SLOT, slot, piece));
    pieces->asked++;
    return SCAL_OK;
}

static void decode_pieces(struct call *call, const scal_json_options *options,
                          scal_json_document *document) {
    struct pieces pieces = {call, lua_gettop(call->L) + 1, 0, 0};
    luaL_checkstack(call->L, KEPT_PIECES + LUA_MINSTACK, NULL);
    lua_settop(call->L, lua_gettop(call->L) + KEPT_PIECES);
    scal_status status = SCAL_OK;
    do {
        scal_allocator *target = decoding_target(call, TARGET_SLOT);
        pieces.given = 0;
        call_enter(call);
        status = scal_json_read(target, &(scal_reader){read_piece, &pieces}, options, document);
        call->has_collected = call->has_collected || pieces.asked > KEPT_PIECES;
    } while (call_retries(call, status));
}

static void decode_text(struct call *call, const scal_json_options *options,
                        scal_json_document *document) {
    scal_allocator *target = NULL;
    scal_string text;
    do {
        target = decoding_target(call, TARGET_SLOT);
        raise_unless_ok(call->L, decoding_text(call->L, call->runtime, SOURCE_SLOT, &text));
        call_enter(call);
    } while (
        call_retries(call, scal_json_decode(target, text.bytes, text.length, options, document)));
}

static scal_json_options read_options(const struct call *call) {
    static const char *const names[] = {"lines", "relaxed", NULL};
    const int first = options_spread(call, OPTIONS_SLOT, names, 0);
    return (scal_json_options){
        .lines = option_flag(call, first, "a boolean as 'lines'", false),
        .relaxed = option_flag(call, first + 1, "a boolean as 'relaxed'", false),
    };
}

int json_decode(lua_State *L) {
    struct call call = call_begin(L, "decode");
    decoding_arrange(&call);
    if (!lua_isnil(L, CLOSING_SLOT)) {
        lua_toclose(L, CLOSING_SLOT);
    }
    const scal_json_options options = read_options(&call);
    scal_container *held = handle_prepare(L, call.runtime);
    const int handle = lua_gettop(L);
    scal_json_document document;
    if (lua_isfunction(L, SOURCE_SLOT)) {
        decode_pieces(&call, &options, &document);
    } else {
        decode_text(&call, &options, &document);
    }
    decoding_push(&call, &document, handle, held);
    return call_end(&call, 1);
}
