local check = require "support.check"
local scal = require "scal"
local specimens = require "support.specimens"

local function elements(sequence) return { table.unpack(sequence) } end

for _, name in ipairs({ "vector", "vector of i16", "deque", "list", "bitvector", "string" }) do
  describe("a " .. name, function()
    local specimen = specimens.named[name]
    local a, b, c, d = table.unpack(specimen:init(4, 2))
    local sequence
    before_each(function() sequence = specimen:make(scal.heap, 3, 2) end)

    it("counts from 1, and reads as nil outside", function()
      assert.same({ { 1, a }, { 2, b }, { 3, c } }, check.entries(ipairs(sequence)))
      assert.same(check.entries(ipairs(sequence)), check.entries(pairs(sequence)))
      for _, index in ipairs({ 0, -1, 4, math.maxinteger, math.mininteger, "size" }) do
        assert.is_nil(sequence[index])
      end
    end)

    it("appends and pops by assignment, and ignores nil outside", function()
      sequence[#sequence + 1] = d
      sequence[1] = b
      for _, index in ipairs({ 0, -1, 5, math.maxinteger }) do sequence[index] = nil end
      assert.same({ b, b, c, d }, elements(sequence))
      sequence[#sequence] = nil
      assert.same({ b, b, c }, elements(sequence))
    end)

    it("refuses a hole", function()
      check.refuses(sequence, "out of range: hole", function() sequence[2] = nil end)
      check.refuses(sequence, "out of range", function() sequence[5] = d end)
      check.refuses(sequence, "bad argument", scal.push, sequence, nil)
      check.refuses(sequence, "bad argument", scal.insert, sequence, 1, nil)
    end)

    it("pushes, pops, inserts and removes", function()
      sequence:push(d)
      sequence:insert(1, c)
      sequence:insert(a)
      assert.same({ c, a, b, c, d, a }, elements(sequence))
      assert.same({ a, a, b, d }, { sequence:peek(), sequence:pop(), sequence:remove(3),
        sequence:remove() })
      assert.same({ c, a, c }, elements(sequence))
    end)

    it("gives nil for a pop when it is empty", function()
      sequence:clear()
      assert.same({ n = 3 }, table.pack(sequence:pop(), sequence:peek(), sequence:remove()))
    end)

    if name == "deque" or name == "list" then
      it("pushes and pops at the front", function()
        sequence:push_front(d)
        assert.same({ d, a, b, c }, check.list(5, function() return sequence:pop_front() end))
      end)
    end

    if name ~= "list" then
      it("resizes, with a filler or without", function()
        sequence:resize(5, d)
        assert.same({ a, b, c, d, d }, elements(sequence))
        sequence:resize(1)
        sequence:resize(2)
        assert.same({ a, math.type(a) and 0 or false }, elements(sequence))
        check.refuses(sequence, "bad argument: 0 or more, got -1", scal.resize, sequence, -1)
        check.refuses(sequence, "no memory", scal.resize, sequence, math.maxinteger)
      end)

      it("reserves room, fills it without allocating, and shrinks", function()
        local tracker <close> = scal.tracker()
        local roomy, value = specimen:make(tracker, 0), type(a) == "string" and 1 or a
        roomy:reserve(1000)
        local capacity = roomy:capacity()
        assert.is_true(capacity >= 1000)
        tracker:fail_after(0)
        for _ = 1, capacity do roomy:push(value) end
        tracker:fail_after(nil)
        roomy:resize(2)
        roomy:shrink()
        assert.is_true(roomy:capacity() < 100)
        assert.same({ value, value }, elements(roomy))
      end)
    end
  end)
end

describe("a packed vector", function()
  for type, range in pairs({ i8 = { -128, 127 }, i16 = { -32768, 32767 },
    i32 = { -(1 << 31), (1 << 31) - 1 }, i64 = { math.mininteger, math.maxinteger },
    u8 = { 0, 255 }, u16 = { 0, 65535 }, u32 = { 0, (1 << 32) - 1 } }) do
    it(("of %s holds the integers that fit, and no other value"):format(type), function()
      local numbers = scal.vector(range, { type = type })
      numbers:push(2.0)
      assert.equal(check.picture(scal.vector({ range[1], range[2], 2 })), check.picture(numbers))
      local outside = type == "i64" and { 2.0 ^ 63, -2.0 ^ 64 } or { range[1] - 1, range[2] + 1 }
      for _, number in ipairs(outside) do
        check.refuses(numbers, "out of range: " .. type, scal.push, numbers, number)
        check.refuses(numbers, "out of range", scal.extend, numbers, { 1, number })
        check.refuses(numbers, "out of range", scal.fill, numbers, number)
      end
      for _, value in ipairs({ 0.5, 0 / 0, "1", true, {} }) do
        assert.is_false(pcall(scal.push, numbers, value))
      end
      assert.equal(3, #numbers)
    end)
  end

  it("of floats rounds to its width, and refuses what would overflow", function()
    local singles = scal.vector({ 0.1, 3, math.huge }, { type = "f32" })
    assert.equal(check.picture(scal.vector({ (string.unpack("f", string.pack("f", 0.1))), 3.0,
      math.huge })), check.picture(singles))
    check.refuses(singles, "out of range: f32", scal.push, singles, 1e300)
    assert.equal(0.1, scal.vector({ 0.1 }, { type = "f64" })[1])
  end)

  it("takes its width for each number, as a bitvector takes one bit", function()
    for type, bits in pairs({ i8 = 8, u16 = 16, i32 = 32, f32 = 32, f64 = 64, bit = 1 }) do
      local tracker <close> = scal.tracker()
      local packed = type == "bit" and tracker:bitvector() or tracker:vector(nil, { type = type })
      packed:resize(80000)
      assert.near(10000 * bits, tracker:stats().used, 200)
    end
  end)
end)

describe("a bitvector", function()
  local function bits(text)
    return scal.bitvector(check.list(#text, function(n) return text:sub(n, n) == "1" end))
  end

  it("counts, and has the bitwise operators", function()
    local a, b = bits(("1100"):rep(33)), bits(("1010"):rep(33))
    assert.is_true(a & b == bits(("1000"):rep(33)) and a | b == bits(("1110"):rep(33)))
    assert.is_true(a ~ b == bits(("0110"):rep(33)) and ~a == bits(("0011"):rep(33)))
    assert.same({ 33, 99, 66 }, { (a & b):count(), (a & b):count(false), (~a):count() })
  end)

  it("refuses other values, lengths and operands", function()
    local a = bits("10")
    check.refuses(a, "bad argument: holds booleans", scal.push, a, 1)
    check.refuses(a, "bad argument: 2 and 3", function() return a & bits("101") end)
    check.refuses(a, "bad argument", function() return 1 | a end)
    check.refuses(a, "bad argument: vector", function() return a ~ scal.vector({ true, true }) end)
  end)
end)

describe("a pair or a tuple", function()
  for _, kind in ipairs({ "pair", "tuple" }) do
    it("has a fixed length: " .. kind, function()
      local fixed = scal[kind]({ 1, "a" })
      fixed[1] = 2
      assert.same({ 2, "a" }, elements(fixed))
      for _, change in ipairs({ function() fixed[3] = 1 end, function() fixed[2] = nil end,
        function() fixed:extend({ 1 }) end }) do
        assert.is_truthy(check.tag_of(select(2, pcall(change))))
      end
      assert.equal(2, #fixed)
    end)
  end
end)
