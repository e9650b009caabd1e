/* json.lines */
#include "runtime/options.h"
#include "json/decoding.h"
#include "json/functions.h"

/* The upvalues of step(), after the runtime. The owner's cleanup has the core's stream. */
#define SOURCE lua_upvalueindex(2)
#define TARGET lua_upvalueindex(3)
#define OWNER lua_upvalueindex(4)
#define READING lua_upvalueindex(5)
#define PIECE lua_upvalueindex(6)

enum { UPVALUES = 6, COPIED_PIECE = 2048 };

/* The reader's context. The loop's body can change a string container, so that is read by copies.
 */
struct reading {
    const struct call *call; /* of the step that is running */
    size_t offset;
    char copy[];
};

static scal_status read_piece(void *context, scal_string *piece) {
    struct reading *reading = context;
    lua_State *L = reading->call->L;
    if (lua_isfunction(L, SOURCE)) {
        return decoding_call_reader(L, reading->call->runtime, SOURCE, PIECE, piece);
    }
    scal_string text;
    TRY(decoding_text(L, reading->call->runtime, SOURCE, &text));
    const size_t start = size_min(reading->offset, text.length);
    *piece = (scal_string){text.bytes + start, text.length - start};
    if (lua_type(L, SOURCE) != LUA_TSTRING) {
        piece->length = size_min(piece->length, COPIED_PIECE);
        piece->bytes = memcpy(reading->copy, piece->bytes, piece->length);
    }
    reading->offset = start + piece->length;
    return SCAL_OK;
}

static void release_stream(struct cleanup *cleanup) { scal_json_lines_destroy(cleanup->pointer); }

static scal_status read_line(struct call *call, size_t *line, scal_json_document *document) {
    lua_State *L = call->L;
    struct reading *reading = lua_touserdata(L, READING);
    scal_allocator *target = decoding_target(call, TARGET);
    scal_json_lines *stream =
        finalizable_check(L, call->runtime, OWNER, USERDATA_LEASE, call->name, "a loop")->pointer;
    if (call->has_collected) {
        scal_json_lines_retry(stream);
    }
    const struct call *outer = reading->call;
    reading->call = call;
    call_enter(call);
    scal_status status = scal_json_lines_next(stream, target, line, document);
    reading->call = outer;
    return status;
}

static int step(lua_State *L) {
    enum { HANDLE = 1 };
    struct call call = call_begin(L, "lines");
    lua_settop(L, 0);
    scal_container *held = handle_prepare(L, call.runtime);
    scal_json_document document;
    size_t line = 0;
    while (call_retries(&call, read_line(&call, &line, &document))) {
    }
    if (document.value.type == SCAL_VALUE_NIL) {
        lua_pushnil(L);
        return 1;
    }
    lua_pushinteger(L, (lua_Integer)line);
    decoding_push(&call, &document, HANDLE, held);
    return call_end(&call, 2);
}

int json_lines(lua_State *L) {
    static const char *const names[] = {"relaxed", NULL};
    struct call call = call_begin(L, "lines");
    decoding_arrange(&call);
    (void)decoding_target(&call, TARGET_SLOT);
    const int first = options_spread(&call, OPTIONS_SLOT, names, 0);
    const scal_json_options options = {
        .relaxed = option_flag(&call, first, "a boolean as 'relaxed'", false)};

    lua_pushvalue(L, lua_upvalueindex(1));
    lua_pushvalue(L, SOURCE_SLOT);
    lua_pushvalue(L, TARGET_SLOT);
    /* Like a lease, the owner is a userdata that only has to be finalized. */
    struct cleanup *owner = finalizable_push(L, call.runtime, USERDATA_LEASE, release_stream);
    struct reading *reading = lua_newuserdatauv(
        L, sizeof *reading + (lua_isuserdata(L, SOURCE_SLOT) ? COPIED_PIECE : 0), 0);
    reading->call = NULL;
    reading->offset = 0;
    lua_pushnil(L);
    lua_pushcclosure(L, step, UPVALUES);
    scal_json_lines *stream = NULL;
    do {
        call_enter(&call);
    } while (
        call_retries(&call, scal_json_lines_create(&(scal_reader){read_piece, reading},
                                                   call.runtime->metadata, &options, &stream)));
    owner->pointer = stream;
    lua_pushnil(L);
    lua_pushnil(L);
    lua_pushvalue(L, CLOSING_SLOT);
    return 4;
}
