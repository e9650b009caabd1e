local check = require "support.check"
local scal = require "scal"
local specimens = require "support.specimens"
require "scal.busted"

local function requests_of(tracker, work)
  local before = tracker:stats().allocations
  work()
  return tracker:stats().allocations - before
end

for _, specimen in ipairs(specimens.all) do
  describe("a " .. specimen.name, function()
    it("is copied deeply", function()
      local arena = scal.arena()
      local original = specimen:make(arena)
      local before, copy = check.picture(original), scal.copy(original)
      assert(check.picture(original) == before and copy == original)
      arena:close()
      assert.equal(before, check.picture(copy))
    end)

    it("is left empty and usable by a move", function()
      for _, target in ipairs({ scal.heap, scal.pool() }) do
        local source = specimen:make(scal.heap)
        local before = check.picture(source)
        assert.equal(before, check.picture(scal.move(source, target)))
        assert.equal(0, #source)
        scal.assign(source, specimen:init(3))
        assert.is_true(source == specimen:make(scal.heap))
      end
    end)

    it("moves and swaps without copying an element when the allocators are equal", function()
      local tracker <close> = scal.tracker()
      local a, b, parent = specimen:make(tracker, 40), specimen:make(tracker, 30),
        tracker:vector({ 0 })
      local before = check.picture(a)
      -- A small container may keep its elements beside its header, which cannot move.
      assert(requests_of(tracker, function() scal.swap(a, b) end) <= 2)
      assert(requests_of(tracker, function() scal.assign(a, scal.give(b)) end) <= 1)
      assert(requests_of(tracker, function() b = scal.move(a, tracker) end) <= 2)
      assert(requests_of(tracker, function() parent[1] = scal.give(b) end) <= 2)
      assert.same({ before, 0, 0 }, { check.picture(parent[1]), #a, #b })
    end)

    it("swaps without copying an element when the allocators propagate", function()
      local upstream <close> = scal.tracker()
      local function make(count)
        return specimen:make(scal.allocator({ upstream:tracker(), propagate = { swap = true } }),
          count)
      end
      local a, b = make(40), make(30)
      assert(requests_of(upstream, function() scal.swap(a, b) end) <= 2)
    end)

    it("swaps between trackers, and each then counts just what it backs", function()
      local near, far = scal.tracker(), scal.tracker()
      local a, b = specimen:make(near, 200), specimen:make(far, 1)
      if specimen.leaves_handles then check.collect() end
      local large = near:stats().used
      scal.swap(a, b)
      assert(#b >= #a and far:stats().used >= near:stats().used and near:stats().used <= large)
      scal.close(a)
      check.is_clean(near)
      assert.is_true(b == specimen:make(scal.heap, 200))
      scal.close(b)
      check.is_clean(far)
    end)

    it("is unchanged by an operation with itself", function()
      local tracker <close> = scal.tracker()
      local parent = tracker:vector({ specimen:make(scal.heap) })
      local before = check.picture(parent)
      assert.equal(0, requests_of(tracker, function()
        scal.assign(parent[1], parent[1])
        scal.assign(parent[1], scal.give(parent[1]))
        scal.swap(parent[1], parent[1])
      end))
      parent[1] = parent[1]
      parent[1] = scal.give(parent[1])
      assert.equal(before, check.picture(parent))
    end)

    it("takes only its own kind in an assignment or a swap", function()
      local container = specimen:make(scal.heap)
      local other = specimen.kind == "list" and scal.deque({ 1 }) or scal.list({ 1 })
      check.refuses(container, "bad argument: " .. other:kind(), scal.assign, container, other)
      check.refuses(other, "bad argument: " .. specimen.kind, scal.swap, container, other)
    end)
  end)
end

describe("a container and its own element", function()
  for _, kind in ipairs({ "vector", "deque", "list", "tuple", "map", "unordered_map" }) do
    local function nested()
      return scal[kind]({ scal[kind]({ scal[kind]({ check.LONG }), 2 }), 3 })
    end

    it("can be copied either way: " .. kind, function()
      local root = nested()
      root[1][2] = root
      assert.is_true(root[1][2] == nested())
      root = nested()
      scal.assign(root[1], root)
      assert.is_true(root[1] == nested())
      for _, wrap in ipairs({ scal.give, function(value) return value end }) do
        root = nested()
        scal.assign(root, wrap(root[1]))
        assert.is_true(root == nested()[1])
      end
    end)

    it("cannot be moved or swapped inwards: " .. kind, function()
      local root = nested()
      for _, inner in ipairs({ root[1], root[1][1] }) do
        check.refuses(root, "bad argument", scal.assign, inner, scal.give(root))
        check.refuses(root, "bad argument", function() inner[1] = scal.give(root) end)
        check.refuses(root, "bad argument", function() inner[1] = { scal.give(root) } end)
        check.refuses(root, "bad argument", scal.swap, root, inner)
        check.refuses(root, "bad argument", scal.swap, inner, root)
      end
    end)
  end
end)

describe("scal.give", function()
  it("moves wherever a value is stored", function()
    local function last(c) return scal.peek(c) end
    for _, store in ipairs({
      function(gift) local v = scal.vector() v:push(gift) return last(v) end,
      function(gift) local v = scal.vector() v[1] = gift return last(v) end,
      function(gift) local v = scal.vector() table.insert(v, gift) return last(v) end,
      function(gift) local v = scal.deque() v:push_front(gift) return last(v) end,
      function(gift) local v = scal.list() v:insert(1, gift) return last(v) end,
      function(gift) local v = scal.list() v:cursor():insert(gift) return last(v) end,
      function(gift) local v = scal.list({ 0 }) v:cursor():set(gift) return last(v) end,
      function(gift) local v = scal.queue() v:extend({ gift }) return last(v) end,
      function(gift) local m = scal.map() m.key = gift return m.key end,
      function(gift) local m = scal.multimap() m:put(1, gift) return m[1] end,
      function(gift) local s = scal.set() s:add(gift) return (s:first()) end,
      function(gift) return scal.emplace(scal.unordered_map(), 1, gift) end,
      function(gift) return scal.arena():from({ deep = { gift } }).deep[1] end,
      scal.from, scal.tuple,
    }) do
      local source = scal.tuple({ 1, check.LONG })
      assert.same({ 1, check.LONG }, store(scal.give(source)):totable())
      assert.equal(0, #source)
    end
  end)

  it("moves nothing until then, or if nothing is stored", function()
    local source, map = scal.vector({ 1 }), scal.map({ present = 0 })
    local gift = scal.give(source)
    assert.equal(0, scal.emplace(map, "present", gift))
    assert.equal(1, #source)
  end)

  it("takes only a container", function()
    check.raises("bad argument: give needs a container, got a table", scal.give, {})
  end)
end)

it("swap keeps the contents of small maps of any two sizes and sorts of key", function()
  local tables = {}
  for size = 1, 8 do
    local named, numbered = {}, {}
    for index = 1, size do named["f" .. index], numbered[100 + index] = index, -index end
    table.insert(tables, named)
    table.insert(tables, numbered)
  end
  for _, resource in ipairs({ scal.arena(), scal.pool() }) do
    for _, left in ipairs(tables) do
      for _, right in ipairs(tables) do
        local both = resource:vector({ left, right })
        scal.swap(both[1], both[2])
        assert.same({ right, left }, scal.totable(both))
      end
    end
  end
end)
