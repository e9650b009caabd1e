local check = require "support.check"
local scal = require "scal"
local specimens = require "support.specimens"
require "scal.busted"

local LONG = check.LONG

describe("a scoped allocator", function()
  it("gives each level the next resource, and all deeper ones the last", function()
    local a, b, c = scal.arena(), scal.pool(), scal.tracker()
    for _, chain in ipairs({ scal.scoped(a, b, c), scal.allocator({ a, b, c, scoped = true }) }) do
      local level = chain:from({ { { { { 1 } } } } })
      for _, resource in ipairs({ a, b, c, c, c }) do
        assert.is_true(rawequal(resource, scal.resource_of(level)))
        level = level[1]
      end
    end
  end)

  it("puts keys and strings in the rest of the chain", function()
    local outer, inner = scal.tracker(), scal.tracker()
    local map, text = scal.scoped(outer, inner):map({ [1] = 1 }), ("x"):rep(5000)
    map[text] = text
    map[scal.pair({ 1, 2 })] = true
    assert.is_true(inner:stats().used > 2 * #text and outer:stats().used < #text)
    assert.is_true(scal.resource_of((scal.last(map))) == inner)
  end)

  it("is inherited by any kind in any other, on every path that inserts", function()
    local outer, inner = scal.pool(), scal.arena()
    local chain = scal.scoped(outer, inner)
    local function inserts(kind)
      if kind:find("map") then
        return function(c, value) scal.put(c, #c + 1, value) end
      end
      if kind == "pair" or kind == "tuple" then return function(c, value) c[2] = value end end
      return kind:find("set") and scal.add or scal.push
    end
    local by_picture = { compare = function(a, b) return check.picture(a) < check.picture(b) end }
    for _, kind in ipairs(specimens.KINDS) do
      if kind ~= "bitvector" and kind ~= "string" then
        for _, specimen in ipairs(specimens.plain) do
          local parent = chain[kind](chain, check.set("pair tuple")[kind] and { 0, 0 },
            check.set("set multiset priority_queue")[kind] and by_picture)
          inserts(kind)(parent, specimen:make(scal.heap, 1))
          inserts(kind)(parent, scal.give(specimen:make(outer, 2)))
          inserts(kind)(parent, { specimen:make(scal.heap, 1) })
          assert(#parent >= 2)
          assert.lives_in(chain, parent)
        end
      end
    end
  end)

  it("never changes the allocator of an element", function()
    local here, there = scal.pool(), scal.pool()
    local function eager(resource)
      return scal.allocator({ resource, propagate = "on_copy_assignment" })
    end
    local element, other = eager(here):from({ { 1 } })[1], eager(there):vector({ 2 })
    scal.assign(element, other)
    scal.swap(element, other)
    scal.assign(element, scal.give(other))
    assert.lives_in(here, element)
    assert.lives_in(there, other)
  end)

  it("ends its containers when any of its resources ends", function()
    for ended = 1, 3 do
      local resources = { scal.tracker(), scal.tracker(), scal.tracker() }
      local chain = scal.allocator(resources)
      local rows = chain:from({ { { LONG } } })
      resources[ended]:reset()
      check.raises("released", scal.pop, rows)
      for _, tracker in ipairs(resources) do assert.equal(0, tracker:stats().used) end
      assert.equal(1, #chain:from({ { { LONG } } }))
      resources[ended]:close()
      check.raises("released", chain.vector, chain)
    end
  end)

  it("keeps its resources alive", function()
    local chain = scal.scoped(scal.arena({ name = "a" }), scal.pool({ name = "b" }))
    check.collect()
    assert.equal("b", scal.resource_of(chain:from({ { 1 } })[1]):stats().name)
  end)
end)

describe("an allocator that moves with the value", function()
  local home, guest, parent
  before_each(function()
    home, guest = scal.tracker(), scal.tracker()
    parent = scal.allocator({ home, scoped = false }):vector()
  end)

  it("gives an inserted container the allocator that a copy or a move would get", function()
    for propagate, expected in pairs({ never = { scal.heap, scal.heap }, pmr = { scal.heap, guest },
      on_copy_construction = { guest, guest } }) do
      local source = scal.allocator({ guest, propagate = propagate }):vector({ LONG })
      parent:assign({ source })
      parent:push(scal.give(source))
      assert.lives_in(expected[1], parent[1])
      assert.lives_in(expected[2], parent[2])
    end
  end)

  it("puts a table on the heap, and keeps strings", function()
    parent:push({ { 1 } })
    parent:push(("x"):rep(5000))
    assert.lives_in(scal.heap, parent[1])
    assert.is_true(home:stats().used > 5000)
  end)

  it("propagates on copy construction by default", function()
    assert.is_true(scal.resource_of(scal.copy(parent)) == home)
    assert.is_true(scal.resource_of(scal.copy(scal.scoped(home):vector())) == scal.heap)
  end)

  it("keeps the other elements when one's resource ends", function()
    local own = scal.allocator({ guest, scoped = false })
    for _, kind in ipairs({ "vector", "deque", "list", "tuple", "map", "unordered_map" }) do
      local mixed = scal.allocator({ home, scoped = false })
      mixed = mixed[kind](mixed, { { 1 }, own:vector({ LONG }), "last" })
      guest:reset()
      assert.same({ 3, 1, "last" }, { #mixed, mixed[1][1], mixed[3] })
      check.raises("released", function() return mixed[2][1] end)
      mixed[2] = 2
      assert.same({ { 1 }, 2, "last" }, scal.totable(mixed))
    end
  end)

  it("frees its elements elsewhere when it ends", function()
    parent:push(scal.allocator({ guest, scoped = false }):vector({ LONG }))
    check.collect()
    home:close()
    check.is_clean(guest)
  end)
end)

describe("allocators", function()
  local a, b = scal.arena({ name = "a" }), scal.pool({ name = "b" })

  it("are equal when their chains name the same resources", function()
    assert.is_true(scal.scoped(a, b) == scal.allocator({ a, b, propagate = "pmr" }))
    assert.is_true(scal.scoped(a, b) == scal.scoped(a, b, b))
    assert.is_true(scal.scoped(a) == a and a == scal.allocator({ a, scoped = false }))
    for _, other in ipairs({ scal.scoped(b, a), scal.scoped(a), a, b, scal.vector(), io.stdout }) do
      assert.is_false(scal.scoped(a, b) == other or other == scal.scoped(a, b))
    end
  end)

  it("can be read from a container, and taken apart", function()
    local chain = scal.scoped(a, b)
    local rows = chain:from({ { 1 } })
    assert.is_true(scal.allocator_of(rows) == chain and scal.allocator_of(rows[1]) == b)
    assert.is_true(chain:outer() == a and chain:inner() == b and chain:inner():inner() == b)
  end)

  it("print their chains", function()
    assert.equal("allocator{a, b}", tostring(scal.scoped(a, b)))
    assert.equal("allocator{a, b, a, b, a, b, a, b, ...}",
      tostring(scal.allocator(check.list(50, function(n) return n % 2 == 1 and a or b end))))
  end)

  it("refuse a wrong chain or option, and name it", function()
    for words, description in pairs({
      ["at least one resource"] = {},
      ["a table that lists resources, got a resource"] = a,
      ["needs a resource, got a string"] = { a, "b" },
      ["needs a resource, got an allocator"] = { scal.scoped(a) },
      ["the name of an option, got a number"] = { a, nil, b },
      ["has one resource, not 2"] = { a, b, scoped = false },
      ["a boolean as 'scoped'"] = { a, scoped = 0 },
      ["no option 'scope'"] = { a, scope = true },
      ['not "always"'] = { a, propagate = "always" },
      ["a string or a table as 'propagate'"] = { a, propagate = true },
      ["'propagate' has no option 'copy'"] = { a, propagate = { copy = true } },
      ["swap needs a boolean, got a resource"] = { a, propagate = { swap = b } },
      ["move_construct needs a boolean or an allocator"] =
        { a, propagate = { move_construct = 1 } },
    }) do
      check.raises("bad argument: " .. words, scal.allocator, description)
    end
    check.raises("bad argument: scoped needs a resource, got nil", scal.scoped, a, nil, b)
  end)
end)
