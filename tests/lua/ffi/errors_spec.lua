local check = require "support.check"
local ffi = require "scal.ffi"
local native = require "ffi.native"
local scal = require "scal"

local libc, subjects = native.libc, native.subjects

describe("a library", function()
  it("that cannot be loaded gives the loader's reason", function()
    check.raises('bad argument: cannot load the library "libscal-none.so" (cannot open ',
      ffi.load, "libscal-none.so")
    local text <close> = native.temporary(("no library\n"):rep(100))
    check.raises("bad argument: invalid ELF header", ffi.load, text.path)
    check.raises("bad argument: No such file", ffi.load, ("/folder"):rep(50) .. "/library.so")
    check.raises("bad argument: an empty string", ffi.load, "")
    check.raises("bad argument: zero byte", ffi.load, "libc.so.6\0")
  end)

  it("names a symbol that it lacks, or that is no function", function()
    check.raises("bad argument: libc.so.6 has no symbol 'strln'", libc.func, libc, "strln", "int")
    for _, name in ipairs({ "a_variable", "a_thread_variable" }) do
      check.raises("bad argument: is a variable", subjects.func, subjects, name, "int")
    end
  end)

  it("says when the colon is missing", function()
    check.raises("bad argument: library:func(...), got a string", libc.func, "abs", "int", {})
    check.raises("bad argument: library:func(...), got nil", libc.func)
  end)

  it("prints as its name, and a function as its declaration", function()
    assert.equal('library "libc.so.6"', tostring(libc))
    assert.equal("int getpid()", tostring(libc:func("getpid", "int", {})))
    local pointers = check.list(32, function() return "pointer" end)
    assert.equal("void abort(" .. table.concat(pointers, ", ") .. ")",
      tostring(libc:func("abort", "void", pointers)))
  end)
end)

describe("a bad signature", function()
  local DECLARERS = {
    ["library:func"] = function(...) return libc:func("abs", ...) end,
    ["ffi.func"] = function(...) return ffi.func(ffi.pointer(1), ...) end,
  }
  for name, declare in pairs(DECLARERS) do
    it("is refused by " .. name, function()
      check.raises('bad argument: or context, not "double"', declare, "double")
      check.raises('bad argument: not "char *"', declare, "int", { "char *" })
      check.raises("bad argument: as the result, got nil", declare)
      check.raises("bad argument: as the result, got a table", declare, { "int" })
      check.raises("bad argument: a list of the parameters' types", declare, "int", "int")
      check.raises("bad argument: parameter, got nil", declare, "int", { "int", nil, "int" })
      check.raises("bad argument: for each parameter, got nil", declare, "int", { x = "int" })
      check.raises("bad argument: cannot be void", declare, "int", { "void" })
      check.raises("bad argument: align is for an allocator's", declare, "align")
      check.raises("bad argument: context is for an allocator's", declare, "context")
      check.raises("bad argument: at most 32", declare, "int",
        check.list(33, function() return "int" end))
    end)
  end
end)

describe("a value of the wrong type", function()
  local same = subjects:func("same_pointer", "pointer", { "pointer" })
  local address = ffi.pointer(ffi.address(check.LONG))
  local malloc = libc:func("malloc", "pointer", { "size" })
  local VALUES = {
    boolean = true, integer = 1, fraction = 0.5, string = "?", table = { 1 }, closure = print,
    coroutine = coroutine.create(print), file = io.stdout, null = scal.null, address = address,
    native = same, library = libc, resource = scal.heap, allocator = scal.scoped(scal.heap),
    map = scal.map(), text = scal.string("?"), ref = scal.ref({}),
  }
  local POINTERS = "nil string null address native text"

  local function taking(type) return subjects:func("same_pointer", "void", { type }) end
  local function option(name)
    return function(value) return ffi.resource({ allocate = malloc, [name] = value }) end
  end

  -- Each place where a value can go, and the values that are right there.
  local PLACES = {
    ["ffi.load"] = { ffi.load, "" },
    ["ffi.func's address"] = { function(value) return ffi.func(value, "int") end, "address" },
    ["ffi.resource"] = { ffi.resource, "" },
    ["ffi.hooks"] = { ffi.hooks, "resource" },
    ["ffi.string's address"] = { ffi.string, "address" },
    ["ffi.string's length"] = { function(n) return ffi.string(address, n) end, "nil integer" },
    ["ffi.address"] = { ffi.address, POINTERS },
    ["ffi.pointer"] = { ffi.pointer, "integer" },
    ["func's library"] = { function(value) return libc.func(value, "abs", "int") end, "library" },
    ["func's symbol"] = { function(value) return libc:func(value, "int") end, "" },
    ["func's result"] = { function(value) return libc:func("abs", value) end, "" },
    ["func's parameters"] = { function(value) return libc:func("abs", "int", value) end, "nil" },
    ["an integer"] = { taking("i32"), "integer" },
    ["a float"] = { taking("f64"), "integer fraction" },
    ["a string"] = { taking("string"), "string text null address" },
    ["a pointer"] = { taking("pointer"), POINTERS },
    ["a context"] = { taking("context"), POINTERS },
    ["the option allocate"] = { function(value) return ffi.resource({ allocate = value }) end, "" },
    ["the option free"] = { option("free"), "nil native" },
    ["the option close"] = { option("close"), "nil" },
    ["the option context"] = { option("context"), "nil" },
    ["the option alignment"] = { option("alignment"), "nil integer" },
    ["the option name"] = { option("name"), "nil string" },
    ["the option limit"] = { option("limit"), "nil integer" },
  }
  for name, place in pairs(PLACES) do
    it("is a bad argument for " .. name, function()
      local expected, outcomes, is_right = {}, {}, check.set(place[2])
      local function try(label, value)
        local succeeded, failure = pcall(place[1], value)
        expected[label] = is_right[label] and "right" or "bad argument"
        outcomes[label] = succeeded and "right" or check.tag_of(failure) or failure
      end
      try("nil", nil)
      for label, value in pairs(VALUES) do try(label, value) end
      assert.same(expected, outcomes)
    end)
  end

  it("is a bad argument for the metamethods", function()
    for _, object in ipairs({ same, libc }) do
      assert.is_string(getmetatable(object))
      check.raises("bad argument", debug.getmetatable(object).__tostring, io.stdout)
    end
    check.raises("bad argument: a native function", debug.getmetatable(same).__call, libc)
  end)

  it("includes a negative length", function()
    check.raises("bad argument: got -1", ffi.string, address, -1)
  end)
end)

describe("a handle that has ended", function()
  local ENDINGS = {
    closed = function(_, container) scal.close(container) end,
    reset = function(resource) resource:reset() end,
    ["closed with its resource"] = function(resource) resource:close() end,
  }
  for name, finish in pairs(ENDINGS) do
    it("raises released once " .. name, function()
      local as_pointer = libc:func("strlen", "size", { "pointer" })
      local as_string = libc:func("strlen", "size", { "string" })
      for _, kind in ipairs({ "arena", "pool" }) do
        local resource <close> = scal[kind]()
        local text = resource:string(check.LONG)
        finish(resource, text)
        check.raises("released: argument 1 of strlen", as_pointer, text)
        check.raises("released: argument 1 of strlen", as_string, text)
        check.raises("released", ffi.address, text)
      end
    end)
  end
end)

describe("where libffi", function()
  local REQUIRE = [[print(select(2, pcall(function() require "scal.ffi" end)))]]

  it("cannot be loaded, the module says so", function()
    assert.matches(":1: scal: bad argument: native code needs libffi, .* loaded %(.*/libffi",
      native.run(REQUIRE, native.with_libffi("unloadable")))
  end)

  it("cannot be loaded, the other modules work", function()
    assert.equal("7\n", native.run([[
      local image, scal = require "scal.image", require "scal"
      print(image.load(image.dump(scal.arena():from({ 7 })))[1])
    ]], native.with_libffi("unloadable")))
  end)

  it("lacks a function, the module names it", function()
    assert.matches("needs libffi.*ffi_closure_alloc",
      native.run(REQUIRE, native.with_libffi("incomplete")))
  end)

  it("gets no closures from the system, ffi.hooks says so each time", function()
    local output = native.run([[
      local ffi, pool = require "scal.ffi", require "scal".pool()
      for _ = 1, 2 do print(select(2, pcall(function() ffi.hooks(pool) end))) end
    ]], "REFUSE_STEP=1 " .. native.with_libffi("refusing"))
    assert.matches(("[^\n]*:2: scal: no memory: [^\n]*the system forbids[^\n]*\n"):rep(2), output)
  end)

  it("refuses a signature, the declaration fails", function()
    assert.matches("scal: bad argument: libffi refuses the signature", native.run([[
      local libc = require "scal.ffi".load("libc.so.6")
      print(select(2, pcall(libc.func, libc, "abs", "int", { "int" })))
    ]], "REFUSE_STEP=0 " .. native.with_libffi("refusing")))
  end)

  it("refuses an allocator's signature, no resource is made", function()
    for step = 1, 3 do
      assert.matches("libffi refuses the signature", native.run([[
        local ffi = require "scal.ffi"
        local allocate, free, close = ffi.func(ffi.pointer(1), "pointer", { "size" }),
          ffi.func(ffi.pointer(1), "void", { "pointer" }), ffi.func(ffi.pointer(1), "void")
        print(select(2, pcall(ffi.resource, { allocate = allocate, free = free, close = close })))
      ]], ("REFUSE_STEP=%d %s"):format(2 + step, native.with_libffi("refusing"))))
    end
  end)
end)
