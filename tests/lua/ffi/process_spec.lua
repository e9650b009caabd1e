local check = require "support.check"
local ffi = require "scal.ffi"

describe("ffi.process", function()
  it("finds the functions that the program has", function()
    local process = ffi.process()
    assert.equal(4, process:func("strlen", "size", { "string" })("text"))
    assert.equal('library "the process"', tostring(ffi.process(nil)))
    check.raises("bad argument: the process has no symbol 'absent'", process.func, process,
      "absent", "void")
    check.raises("bad argument: takes no arguments", ffi.process, "libc.so.6")
  end)

  -- A sanitizer is such a replacement itself, and allows no other before it.
  it("finds the `free` of an allocator that replaces the C library's", function()
    local is_sanitized = pcall(ffi.process().func, ffi.process(), "__asan_init", "void")
    local child <close> = io.popen(("%s %s tests/lua/ffi/trials/free_in_process.lua"):format(
      is_sanitized and "" or "LD_PRELOAD=libmimalloc.so.2", os.getenv("SCAL_LUA")))
    assert.equal("freed", child:read("a"))
  end)
end)
