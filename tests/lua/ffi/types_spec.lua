local check = require "support.check"
local ffi = require "scal.ffi"
local native = require "ffi.native"
local scal = require "scal"

local libc, subjects = native.libc, native.subjects

local function assert_exactly(expected, actual)
  assert.equal(("%q"):format(expected), ("%q"):format(actual))
end

describe("an integer type", function()
  local RANGES = {
    int = { -1 << 31, (1 << 31) - 1 },
    i8 = { -128, 127 },
    i16 = { -32768, 32767 },
    i32 = { -1 << 31, (1 << 31) - 1 },
    i64 = { math.mininteger, math.maxinteger },
    u8 = { 0, 255 },
    u16 = { 0, 65535 },
    u32 = { 0, (1 << 32) - 1 },
    u64 = { 0, -1 },
  }
  for name, range in pairs(RANGES) do
    local least, most = range[1], range[2]
    local invert = subjects:func("invert_" .. name, name, { name })

    it(name .. " goes in and comes back exactly", function()
      assert_exactly(most, invert(least))
      assert_exactly(least, invert(most))
      assert_exactly(least + 1, invert(most - 1))
      assert_exactly(least + most - 100, invert(100.0))
    end)

    it(name .. " refuses what does not fit", function()
      if not name:find("64") then
        check.raises(("out of range: %d does not fit in %s"):format(least - 1, name), invert,
          least - 1)
        check.raises(("out of range: %d does not fit in %s"):format(most + 1, name), invert,
          most + 1)
      end
      check.raises("out of range: does not fit in " .. name, invert, 2.0 ^ 64)
      check.raises("out of range: does not fit in " .. name, invert, -math.huge)
      check.raises("bad argument: argument 1 of invert_" .. name .. ": 1.5 does not", invert, 1.5)
      check.raises("bad argument: nan does not fit", invert, 0 / 0)
      check.raises("bad argument: expected an integer, got a string", invert, "1")
    end)
  end

  for _, name in ipairs({ "size", "align" }) do
    it(name .. " is never negative", function()
      local halve = subjects:func("halve_size", "size", { name })
      assert_exactly(0, halve(0))
      assert_exactly(math.maxinteger // 2, halve(math.maxinteger))
      check.raises("out of range: -1 does not fit in " .. name, halve, -1)
    end)
  end
end)

describe("a float type", function()
  local f32 = subjects:func("negate_f32", "f32", { "f32" })
  local f64 = subjects:func("negate_f64", "f64", { "f64" })

  it("keeps zeros, infinities and NaN, and takes integers", function()
    local numbers = { 0.0, -0.0, 1.5, math.huge, -math.huge, 0x1p-149, 0x1.fffffep127 }
    for _, negate in ipairs({ f32, f64 }) do
      for _, number in ipairs(numbers) do assert_exactly(-number, negate(number)) end
      assert_exactly(0 / 0, negate(0 / 0))
      assert_exactly(-3.0, negate(3))
      check.raises("bad argument: expected a number, got a string", negate, "1")
    end
  end)

  it("rounds to f32, but never to infinity", function()
    assert_exactly(-0.1, f64(0.1))
    assert_exactly(-1e300, f64(1e300))
    assert_exactly(-string.unpack("f", string.pack("f", 0.1)), f32(0.1))
    check.raises("out of range: 1e+39 does not fit in f32", f32, 1e39)
  end)
end)

describe("a string", function()
  local length = libc:func("strlen", "size", { "string" })
  local find = libc:func("strchr", "string", { "string", "int" })

  it("is a Lua string or a scal string", function()
    for _, text in ipairs({ "", "é", check.LONG }) do
      assert.equal(#text, length(text))
      assert.equal(#text, length(scal.string(text)))
    end
  end)

  it("is refused if C would cut it short", function()
    check.raises("bad argument: zero byte", length, "a\0b")
    check.raises("bad argument: zero byte", length, scal.string("a\0"))
  end)

  it("is NULL only for scal.null", function()
    local same = subjects:func("same_pointer", "pointer", { "string" })
    assert.is_nil(same(scal.null))
    check.raises("bad argument: expected a string, got nil", same, nil)
    check.raises("bad argument: got a container", same, scal.vector({ 65 }, { type = "u8" }))
  end)

  it("comes back as a copy, or as nil for NULL", function()
    local text = scal.string("key=value")
    local tail = find(text, ("="):byte())
    scal.close(text)
    assert.equal("=value", tail)
    assert.same({ n = 1 }, table.pack(find("key", ("="):byte())))
  end)
end)

describe("a pointer", function()
  local same = subjects:func("same_pointer", "pointer", { "pointer" })
  local fill = libc:func("memset", "pointer", { "pointer", "int", "size" })

  it("is a light userdata, and nil for NULL", function()
    assert.equal(ffi.pointer(-8), same(ffi.pointer(-8)))
    assert.equal(-8, ffi.address(ffi.pointer(-8)))
    assert.equal(scal.null, ffi.pointer(0))
    assert.is_nil(same(nil))
    assert.is_nil(same(scal.null))
  end)

  it("reaches a Lua string's own bytes", function()
    assert.equal("a\0b", ffi.string(same("a\0b"), 3))
    assert.equal("a", ffi.string(same("a\0b")))
    assert.equal("", ffi.string(same("a\0b"), 0))
    assert.equal(same(check.LONG), same(check.LONG))
  end)

  for packing, format in pairs({ i8 = "i1", i16 = "i2", i32 = "i4", i64 = "i8", u8 = "I1",
    u16 = "I2", u32 = "I4", f32 = "f", f64 = "d" }) do
    it("lets C read and write a vector of " .. packing .. " in place", function()
      local tracker <close> = scal.tracker({ guard = true })
      local numbers <close> = tracker:vector({ 1, 2, 3 }, { type = packing })
      local width, requests = format:packsize(), tracker:stats().allocations
      assert.equal(format:rep(3):pack(1, 2, 3), ffi.string(same(numbers), 3 * width))
      assert.equal(ffi.address(numbers), ffi.address(fill(numbers, 0, 2 * width)))
      assert.same({ 0, 0, 3 }, scal.totable(numbers))
      assert.equal(requests, tracker:stats().allocations)
    end)
  end

  it("lets C write a scal string, and a nested vector", function()
    local text = scal.string("abcd")
    fill(text, ("x"):byte(), 2)
    assert.equal("xxcd", tostring(text))
    local record = scal.arena():from({ samples = scal.vector({ 1, 2.5 }, { type = "f64" }) })
    subjects:func("scale", "void", { "pointer", "size", "f64" })(record.samples, 2, 4)
    assert.same({ samples = { 4, 10 } }, scal.totable(record))
  end)

  it("is not NULL for an empty container", function()
    assert.is_userdata(same(scal.vector({}, { type = "f64" })))
    assert.equal("", ffi.string(same(scal.string())))
  end)

  it("reaches into an image", function()
    local image = require "scal.image"
    local loaded = image.load(image.dump(scal.vector({ 1, 2, 3 }, { type = "u8" })))
    assert.equal("\1\2\3", ffi.string(same(loaded), 3))
  end)

  it("can be a native function", function()
    local compare = subjects:func("compare_i32_at", "int", { "pointer", "pointer" })
    local numbers = scal.vector({ 3, -1, 2 }, { type = "i32" })
    libc:func("qsort", "void", { "pointer", "size", "size", "pointer" })(numbers, 3, 4, compare)
    assert.same({ -1, 2, 3 }, scal.totable(numbers))
    assert.equal(ffi.pointer(7), ffi.func(same(same), "pointer", { "pointer" })(ffi.pointer(7)))
  end)

  it("is no other container, and no number", function()
    for _, kind in ipairs({ "vector", "bitvector", "deque", "map" }) do
      check.raises("bad argument: a packed vector or a string, got a " .. kind, same, scal[kind]())
    end
    check.raises("bad argument: got a number", same, 0)
  end)
end)

describe("a call", function()
  it("passes mixed types, beyond the registers", function()
    local join = subjects:func("join_digits", "f64",
      { "i8", "f32", "u16", "f64", "i64", "string", "u8", "i32", "size", "i16", "f32" })
    assert_exactly(12345678912.0, join(1, 2, 3, 4, 5, "6", 7, 8, 9, 1, 2))
    check.raises("out of range: argument 7 of", join, 1, 2, 3, 4, 5, "6", -7, 8, 9, 1, 2)
  end)

  it("returns nothing for void", function()
    assert.equal(0, select("#", libc:func("free", "void", { "pointer" })(nil)))
  end)

  it("takes exactly its arguments", function()
    local abs, page_size = libc:func("abs", "int", { "int" }), libc:func("getpagesize", "int")
    check.raises("bad argument: abs takes 1 argument, got 0", abs)
    check.raises("bad argument: abs takes 1 argument, got 2", abs, 1, nil)
    check.raises("bad argument: getpagesize takes 0 arguments, got 1", page_size, 1)
    assert.equal(0, page_size() % 4096)
  end)

  it("works in a coroutine, and makes no garbage", function()
    local abs = libc:func("abs", "int", { "int" })
    assert.equal(5, coroutine.wrap(function() return abs(-5) end)())
    local _ <close> = check.stop_collector()
    abs(0)
    local before = collectgarbage("count")
    for number = 1, 1000 do abs(number) end
    local after = collectgarbage("count")
    assert.equal(before, after)
  end)
end)
