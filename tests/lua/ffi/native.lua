-- The libraries that the specs of scal.ffi call.
local ffi = require "scal.ffi"

local native = {}

native.BUILD = assert(os.getenv("SCAL_BUILD"), "SCAL_BUILD must name the build directory")
native.SUBJECTS = native.BUILD .. "/tests/ffi/subjects.so"

native.libc = ffi.load("libc.so.6")
native.subjects = ffi.load(native.SUBJECTS)

-- Starts afresh the counting allocator of subjects.c. Returns the options of a resource on it,
-- with `extra` among them, and a function that reads its figures.
function native.account(extra)
  local subjects = native.subjects
  local context = subjects:func("account_open", "pointer")()
  local options = {
    allocate = subjects:func("account_take_odd", "pointer", { "context", "size" }),
    free = subjects:func("account_give_back", "void", { "size", "context", "pointer" }),
    close = subjects:func("account_close", "void", { "context" }),
    context = context,
  }
  for name, value in pairs(extra or {}) do options[name] = value end
  return options, function()
    local blocks, bytes, closes, faults = string.unpack("i8i8i8i8", ffi.string(context, 32))
    return { blocks = blocks, bytes = bytes, closes = closes, faults = faults }
  end
end

native.SETTLED = { blocks = 0, bytes = 0, closes = 1, faults = 0 }

-- The four hooks, callable from Lua.
function native.callable(hooks)
  return {
    malloc = ffi.func(hooks.malloc, "pointer", { "size" }),
    calloc = ffi.func(hooks.calloc, "pointer", { "size", "size" }),
    realloc = ffi.func(hooks.realloc, "pointer", { "pointer", "size" }),
    free = ffi.func(hooks.free, "void", { "pointer" }),
  }
end

local function quote(word) return "'" .. word:gsub("'", [['\'']]) .. "'" end

-- A file that goes when the result is closed.
function native.temporary(contents)
  local path = os.tmpname()
  local file <close> = assert(io.open(path, "wb"))
  assert(file:write(contents))
  return setmetatable({ path = path }, { __close = function() os.remove(path) end })
end

-- Runs a script in a process of its own, after the shell's assignments in `environment`. Returns
-- all that it printed.
function native.run(source, environment)
  local script <close> = native.temporary(source)
  local lua = quote(os.getenv("SCAL_LUA") or "lua5.4")
  local process = assert(io.popen(("%s %s %s 2>&1"):format(environment or "", lua, script.path)))
  local output = process:read("a")
  assert(process:close(), output)
  return output
end

-- The environment in which the loader finds one of tests/ffi/broken_libffi for libffi.
function native.with_libffi(folder)
  return "LD_LIBRARY_PATH=" .. quote(native.BUILD .. "/tests/ffi/broken_libffi/" .. folder)
end

return native
