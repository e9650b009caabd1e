local check = require "support.check"
local scal = require "scal"
require "scal.busted"

describe("a cursor", function()
  local list
  before_each(function() list = scal.list({ "a", "b", "c" }) end)

  it("walks a ring in which the place past the end lies between last and first", function()
    local cursor, seen = list:cursor(), {}
    for _ = 1, 5 do table.insert(seen, { cursor:get(), cursor:next() }) end
    assert.same({ { "a", true }, { "b", true }, { "c", false }, { nil, true }, { "a", true } },
      seen)
    assert.same({ true, false, true, "c" },
      { cursor:previous(), cursor:previous(), cursor:previous(), cursor:get() })
  end)

  it("sets, inserts before itself, and erases", function()
    local cursor = list:cursor(2)
    cursor:set("B")
    cursor:insert("x")
    assert.equal("a x B c", list:concat(" "))
    cursor:erase()
    assert.same({ "a x c", "c" }, { list:concat(" "), cursor:get() })
  end)

  it("can only insert when it is past the end", function()
    local cursor = list:cursor(4)
    check.refuses(list, "out of range", cursor.set, cursor, 1)
    check.refuses(list, "out of range", cursor.erase, cursor)
    check.refuses(list, "out of range: 1..4", list.cursor, list, 5)
    cursor:insert("d")
    assert.equal("a b c d", list:concat(" "))
  end)

  it("stays valid while other elements come and go, and keeps its list alive", function()
    local cursor = list:cursor(2)
    for n = 1, 100 do list:push_front(n) end
    list:pop()
    list:remove(101)
    list = nil
    check.collect()
    assert.same({ "b", true, 1 }, { cursor:get(), cursor:previous(), cursor:get() })
  end)

  it("stays on its element through a sort and a reversal", function()
    local letters = scal.list({ "c", "a", "b", "a" })
    local first, last = letters:cursor(1), letters:cursor(4)
    letters:sort()
    assert.same({ "c", "a" }, { first:get(), last:get() })
    last:set("second a")
    letters:reverse()
    first:erase()
    assert.same({ "b", "second a", "a" }, scal.totable(letters))
  end)

  it("raises released once its element is gone, or it is closed", function()
    local cursor = list:cursor()
    local twin = cursor:clone()
    twin:erase()
    check.raises("released: element has been removed", cursor.get, cursor)
    do local _ <close> = twin end
    twin:close()
    check.raises("released: a cursor that has been closed", twin.get, twin)
    check.raises("bad argument: close needs a cursor", twin.close, list)
  end)
end)

describe("splice", function()
  it("moves a whole list to a position, a cursor or the end", function()
    local list = scal.list({ 1, 2 })
    local sources = { scal.list({ "a" }), scal.list({ "b", "c" }), scal.list({ "d" }) }
    list:splice(1, sources[1])
    list:splice(list:cursor(3), sources[2])
    list:splice(sources[3])
    assert.equal("a 1 b c 2 d", list:concat(" "))
    for _, source in ipairs(sources) do assert.equal(0, #source) end
  end)

  it("moves one element, within a list or from another, and its cursor follows", function()
    local list, other = scal.list({ 1, 2, 3 }), scal.list({ "a", "b" })
    local cursor = other:cursor(2)
    list:splice(1, list:cursor(3))
    list:splice(2, cursor)
    cursor:set("B")
    assert.same({ "3 B 1 2", "a" }, { list:concat(" "), other:concat(" ") })
  end)

  it("copies nothing between equal allocators, and all between unequal ones", function()
    local near, far = scal.tracker(), scal.tracker()
    local rows = check.list(100, function(n) return { n, check.LONG } end)
    local list, alike, foreign = near:list({ 0 }), near:list(rows), far:list(rows)
    local requests = near:stats().allocations
    list:splice(alike)
    assert.is_true(near:stats().allocations <= requests + 2)
    list:splice(foreign)
    assert.same({ 201, 0 }, { #list, #foreign })
    far:close()
    assert.lives_in(near, list)
  end)

  it("refuses a wrong place or source, and a list's own element as the target", function()
    local list, other = scal.list({ scal.list() }), scal.list({ 1 })
    check.refuses(list, "bad argument: another list", scal.splice, list, other:cursor(), other)
    check.refuses(list, "bad argument: its own elements", scal.splice, list[1], list)
    check.refuses(list, "bad argument: vector", scal.splice, list, scal.vector({ 1 }))
    check.refuses(other, "out of range", scal.splice, list, 3, other)
  end)
end)
