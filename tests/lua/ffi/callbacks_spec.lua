local check = require "support.check"
local native = require "ffi.native"
local scal = require "scal"

local libc, subjects = native.libc, native.subjects
local natural = libc:func("strverscmp", "int", { "string", "string" })
local by_last_digit = subjects:func("compare_last_digits", "i64", { "i64", "i64" })
local by_size = subjects:func("compare_sizes", "i8", { "pointer", "size", "pointer", "size" })
local last_digit = subjects:func("last_digit", "u8", { "i64" })

describe("a native compare", function()
  local FILES, SORTED = { "f10", "f9", "f100", "f1" }, { "f1", "f9", "f10", "f100" }

  it("orders every sorted kind", function()
    for _, kind in ipairs({ "set", "multiset" }) do
      assert.same(SORTED, scal.totable(scal[kind](FILES, { compare = natural })))
    end
    for _, kind in ipairs({ "map", "multimap" }) do
      local map = scal[kind](nil, { compare = natural })
      for index, name in ipairs(FILES) do scal.put(map, name, index) end
      assert.same(SORTED, scal.totable(scal.keys(map)))
      assert.equal(2, scal.get(map, "f9"))
      assert.equal("f10", (scal.lower_bound(map, "f10")))
    end
    local queue = scal.priority_queue(FILES, { compare = natural })
    assert.same(SORTED, check.list(4, function() return queue:pop() end))
  end)

  it("sorts sequences, by a field and downwards too", function()
    for _, kind in ipairs({ "vector", "deque", "list" }) do
      local names = scal[kind](FILES)
      scal.sort(names, { compare = natural })
      assert.same(SORTED, scal.totable(names))
    end
    local records = scal.from({ { id = 19 }, { id = 22 }, { id = 9 }, { id = 35 } })
    scal.sort(records, { by = "id", compare = by_last_digit, descending = true, stable = true })
    assert.same({ { id = 19 }, { id = 9 }, { id = 35 }, { id = 22 } }, scal.totable(records))
    local packed = scal.vector({ 0.5, 2, 1 }, { type = "f32" })
    scal.sort(packed, { compare = subjects:func("compare_f64_backwards", "int", { "f64", "f64" }) })
    assert.same({ 2, 1, 0.5 }, scal.totable(packed))
  end)

  it("gets strings of every length whole", function()
    local names = check.list(600, function(length) return ("x"):rep(length * 7 % 601) end)
    local set = scal.set(names, { compare = libc:func("strcmp", "int", { "string", "string" }) })
    table.sort(names)
    assert.same(names, scal.totable(set))
  end)

  it("can take each element as its bytes and their size", function()
    local values = scal.vector({ scal.vector({ 1 }, { type = "i32" }), "\0\0\0", scal.string("ab"),
      scal.vector({ 1, 2, 3 }, { type = "i16" }), "" })
    scal.sort(values, { compare = by_size })
    assert.same({ "", "ab", "\0\0\0", { 1 }, { 1, 2, 3 } }, scal.totable(values))
  end)

  it("never enters Lua", function()
    local names = scal.vector(check.list(500, function(index) return "f" .. index * 7 % 501 end))
    local options, calls = { compare = natural }, 0
    local _ <close> = check.stop_collector()
    local set_hook = debug.sethook
    set_hook(function() calls = calls + 1 end, "c")
    scal.sort(names, options)
    set_hook()
    assert.equal(2, calls) -- of sort, and of set_hook
    assert.same({ "f1", "f2", "f500" }, { names[1], names[2], names[500] })
  end)

  it("goes along with copies and nested containers, and outlives its last reference", function()
    local parent = scal.vector()
    local types = { "string", "string" }
    parent:push(scal.set(FILES, { compare = libc:func("strverscmp", "int", types) }))
    local copy = scal.copy(parent, scal.pool())
    scal.close(parent)
    check.collect()
    copy[1]:add("f20")
    assert.same({ "f1", "f9", "f10", "f20", "f100" }, scal.totable(copy[1]))
  end)

  it("refuses an element that does not suit it, and nothing changes", function()
    local files = scal.set({ check.LONG:rep(9), "f1" }, { compare = natural })
    for value, cause in pairs({ [1] = "got a number", [true] = "got a boolean",
      ["a\0b"] = "zero byte", [scal.null] = "got a light userdata" }) do
      check.refuses(files, "bad argument: " .. cause, scal.add, files, value)
    end
    check.raises("bad argument: does not suit strverscmp, the native 'compare'", scal.has, files, 1)
    check.raises("bad argument: got a number", scal.set, { 1, 2 }, { compare = by_size })
    check.raises("out of range: 200 does not fit in i8", scal.set, { 1, 200 },
      { compare = subjects:func("invert_i8", "i8", { "i8", "i8" }) })
  end)

  it("does not get NULL for a field that a record lacks", function()
    local records = scal.from({ { name = "a" }, { size = 1 } })
    local compare = libc:func("strcmp", "int", { "pointer", "pointer" })
    check.raises("bad argument", scal.sort, records, { by = "name", compare = compare })
    assert.equal(2, #records)
  end)
end)

describe("a native hash and equal", function()
  local EQUALS = {
    ["a predicate"] = subjects:func("same_last_digit", "u8", { "i64", "i64" }),
    ["a comparator"] = by_last_digit,
  }
  for style, equal in pairs(EQUALS) do
    it("serve every unordered kind, with " .. style .. " as equal", function()
      local options = { hash = last_digit, equal = equal }
      assert.same({ 11, 2 }, scal.totable(scal.unordered_set({ 11, 2, 21, 32 }, options)))
      assert.equal(2, scal.unordered_multiset({ 11, 2, 21 }, options):count(91))
      assert.equal(2, scal.unordered_multimap({ { 1, "a" }, { 11, "b" } }, options):count(21))
      local map = scal.unordered_map(nil, options)
      for number = 1, 1000 do scal.increment(map, number) end
      assert.same({ 10, 100 }, { #map, map[12347] })
    end)

    it("tell apart keys that collide, with " .. style .. " as equal", function()
      local options = { hash = function() return 0 end, equal = equal }
      assert.same(check.list(10), scal.totable(scal.unordered_set(check.list(50), options)))
    end)
  end

  it("can be the C library's", function()
    local headers = scal.unordered_map({ Host = "a", Date = "b" }, {
      hash = libc:func("strlen", "size", { "string" }),
      equal = libc:func("strcasecmp", "int", { "string", "string" }),
    })
    assert.same({ "a", "b" }, { headers.HOST, headers.date, headers.etag })
  end)

  it("can hash bytes and their size, beside the default equality", function()
    local hash = subjects:func("sum_bytes", "u64", { "string", "size" })
    local keys = check.list(40, function(index) return string.char(0, index, 40 - index) end)
    local set = scal.unordered_set(keys, { hash = hash })
    assert.same(keys, scal.totable(set))
    assert.is_true(set:has("\0\1\39"))
    check.refuses(set, "bad argument: the native 'hash'", scal.add, set, 1)
  end)

  it("refuse a key that does not suit equal", function()
    local equal = libc:func("strcmp", "int", { "string", "string" })
    check.raises("bad argument: does not suit strcmp, the native 'equal'", scal.unordered_set,
      { 1, 11 }, { hash = last_digit, equal = equal })
  end)
end)

describe("a signature that does not suit its role", function()
  local function refuses(kind, option, result, parameters)
    local unfit = libc:func("abort", result, parameters)
    local options = { hash = option == "equal" and last_digit or nil, [option] = unfit }
    check.raises(("bad argument: '%s' needs a function"):format(option), scal[kind], nil, options)
    check.raises("bad argument: got " .. tostring(unfit), scal[kind], nil, options)
  end

  it("is refused before any call", function()
    for _, parameters in ipairs({ {}, { "int" }, { "int", "int", "int" }, { "int", "i64" },
      { "align", "align" }, { "context", "context" }, { "int", "size", "int", "size" },
      { "pointer", "int", "pointer", "int" }, { "pointer", "pointer", "size" },
      check.list(6, function() return "pointer" end) }) do
      refuses("set", "compare", "int", parameters)
      refuses("unordered_set", "equal", "int", parameters)
    end
    for _, result in ipairs({ "void", "f64", "pointer", "string" }) do
      refuses("set", "compare", result, { "int", "int" })
      refuses("unordered_set", "equal", result, { "int", "int" })
      refuses("unordered_set", "hash", result, { "int" })
    end
    refuses("set", "compare", "u32", { "int", "int" })
    refuses("unordered_set", "hash", "u64", {})
    refuses("unordered_set", "hash", "u64", { "int", "int" })
    check.raises("bad argument: 'compare'", scal.sort, scal.vector(), { compare = last_digit })
  end)
end)
