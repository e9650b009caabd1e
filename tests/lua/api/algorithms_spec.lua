local check = require "support.check"
local scal = require "scal"
require "scal.busted"

for name, options in pairs({ vector = {}, ["vector of i32"] = { type = "i32" }, deque = {},
  list = {}, tuple = {} }) do
  describe("over a whole " .. name, function()
    local kind, numbers = name:match("%S+"), nil
    before_each(function() numbers = scal[kind]({ 3, 1, 4, 1, 5 }, options) end)

    it("sum, min, max, count, find and concat read", function()
      assert.same({ 14, 1, 5, 2 }, { numbers:sum(), numbers:min(), numbers:max(),
        numbers:count(1) })
      assert.same({ 2, 4, 4 }, { numbers:find(1), numbers:find(1.0, 3), numbers:find(1, -2) })
      assert.same({ n = 2 }, table.pack(numbers:find(9), numbers:find("3")))
      assert.same({ "31415", "1, 4", "1-5" },
        { numbers:concat(), numbers:concat(", ", 2, 3), numbers:concat("-", -2) })
      numbers:clear()
      assert.same({ n = 4, 0, "" },
        table.pack(numbers:sum(), numbers:concat(","), numbers:min(), numbers:max()))
    end)

    it("slice, keys and values copy, to the heap or to an allocator", function()
      local arena <close> = scal.arena()
      assert.is_true(numbers:slice(2, -2) == scal[kind]({ 1, 4, 1 }) and numbers:slice() == numbers)
      assert.same({ 0, 5 }, { #numbers:slice(4, 2), #numbers:slice(-9, 9) })
      assert.same({ { 1, 2, 3, 4, 5 }, { 3, 1, 4, 1, 5 } },
        { numbers:keys():totable(), numbers:values():totable() })
      for _, copy in ipairs({ numbers:slice(1, 2, arena), numbers:keys(arena),
        numbers:values(arena) }) do
        assert.lives_in(arena, copy)
      end
    end)

    it("reverse, fill and sort change in place", function()
      numbers:reverse()
      assert.equal("51413", numbers:concat())
      numbers:fill(2, 2, 3)
      numbers:sort()
      assert.equal("12235", numbers:concat())
      numbers:sort({ descending = true })
      assert.equal("53221", numbers:concat())
      numbers:reverse()
      numbers:sort("descending")
      assert.equal("53221", numbers:concat())
      numbers:fill(0)
      assert.equal("00000", numbers:concat())
    end)

    if kind ~= "tuple" then
      it("extend adds a table, another kind or itself", function()
        numbers:extend({ 9 })
        numbers:extend(scal.set({ 6, 2 }))
        numbers:extend(numbers)
        assert.equal(("31415926"):rep(2), numbers:concat())
      end)
    end
  end)
end

describe("over a whole map or set", function()
  it("the elements are a map's values, and a set's keys", function()
    local map, set = scal.map({ a = 2, b = 0.5 }), scal.set({ 2, 1 })
    assert.same({ 2.5, 0.5, 2, "b", "2 0.5" }, { scal.sum(map), scal.min(map), scal.max(map),
      scal.find(map, 0.5), scal.concat(map, " ") })
    assert.same({ { "a", "b" }, { 2, 0.5 } },
      { scal.keys(map):totable(), scal.values(map):totable() })
    assert.same({ 3, 1, 2, "12" }, { set:sum(), set:min(), set:max(), set:concat() })
  end)

  it("extend merges", function()
    local map = scal.map({ a = 1, b = 1 })
    scal.extend(map, { b = 2, c = 2 })
    assert.same({ a = 1, b = 2, c = 2 }, scal.totable(map))
  end)
end)

describe("an element that does not suit the operation is named", function()
  it("and nothing changes", function()
    local mixed = scal.vector({ 2, 1, true, { id = 1 } })
    check.refuses(mixed, "bad argument: cannot sum a boolean", scal.sum, mixed)
    check.refuses(mixed, "bad argument: got a boolean", scal.concat, mixed)
    check.refuses(mixed, "bad argument: unordered_map has no default order", scal.max, mixed)
    check.refuses(mixed, "bad argument: no default order", scal.sort, mixed)
    check.refuses(mixed, "bad argument: needs containers", scal.sort, mixed, { by = "id" })
  end)
end)

describe("scal.sort", function()
  local function order_by(options)
    local rows = scal.from({ { name = "a", age = 30 }, { name = "b", age = 21 },
      { name = "c", age = 30 }, { name = "d", age = 9 } })
    scal.sort(rows, options)
    return table.concat(check.list(#rows, function(n) return rows[n].name end))
  end

  it("sorts by a field, either way, and keeps ties in order", function()
    assert.equal("dbac", order_by({ by = "age", stable = true }))
    assert.equal("acbd", order_by({ by = "age", descending = true, stable = true }))
    assert.equal("acbd", order_by({ by = "age", compare = "descending" }))
    assert.equal("dbac", order_by({ by = "age", compare = "descending", descending = true }))
    assert.equal("dcba", order_by({ by = "name", descending = true, stable = false }))
  end)

  it("takes a comparator of the elements, or with `by` of the fields", function()
    local function by_age(a, b) return a.age < b.age end
    assert.equal("dbac", order_by(by_age))
    assert.equal("acbd", order_by({ compare = by_age, descending = true }))
    assert.equal("acbd", order_by({ by = "age",
      compare = function(a, b) return a % 10 < b % 10 end }))
  end)

  it("names a wrong option, and a missing field", function()
    check.raises("bad argument: sort has no option 'key'", order_by, { key = "age" })
    check.raises("bad argument: 'descending'", order_by, { descending = 1 })
    check.raises("bad argument: 'stable'", order_by, { stable = "yes" })
    check.raises("bad argument: 'by'", order_by, { by = "height" })
  end)

  it("keeps every element when the comparator fails", function()
    local numbers, calls = scal.vector(check.list(100, function(n) return n * 37 % 101 end)), 0
    assert.error(function()
      numbers:sort(function(a, b)
        calls = calls + 1
        return calls < 200 and a < b or calls >= 200 and error("enough", 0)
      end)
    end, "enough")
    numbers:sort()
    assert.same(check.list(100), numbers:totable())
  end)
end)
