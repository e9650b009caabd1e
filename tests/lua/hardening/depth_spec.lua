local check = require "support.check"
local scal = require "scal"

local LIMIT = 1000

local function nested_tables(levels, field)
  local nested = { 0 }
  for _ = 2, levels do nested = { [field or 1] = nested } end
  return nested
end

-- Each stores `value` in `container`, and returns the element that it became.
local function pushed(container, value)
  scal.push(container, value)
  return scal.peek(container)
end
local function assigned(container, value)
  container[1] = value
  return container[1]
end
local STORE = { vector = pushed, deque = pushed, list = pushed, stack = pushed, queue = pushed,
  priority_queue = pushed, pair = assigned, tuple = assigned, map = assigned, multimap = assigned,
  unordered_map = assigned, unordered_multimap = assigned }

local function new(allocator, kind)
  return allocator[kind](allocator, (kind == "pair" or kind == "tuple") and { 0, 0 } or nil,
    kind == "priority_queue" and { compare = rawequal } or nil)
end

-- Returns the root and the deepest level.
local function grow_down(allocator, kind, levels)
  local root = new(allocator, kind)
  local leaf = root
  for _ = 2, levels do leaf = STORE[kind](leaf, new(scal.heap, kind)) end
  return root, leaf
end

describe("nesting stops at 1000 levels", function()
  it("in tables, of either shape", function()
    for _, field in ipairs({ 1, "next" }) do
      assert.equal(1, #scal.from(nested_tables(LIMIT, field)))
      check.raises("too deep", scal.from, nested_tables(LIMIT + 1, field))
    end
    check.raises("too deep", scal.from, nested_tables(check.scaled(200000)))
  end)

  it("in a cycle, however wide, through values or keys", function()
    local wide, keyed, first, second = {}, {}, {}, {}
    for index = 1, 100 do wide[index] = wide end
    keyed[keyed] = true
    first.left, first.right, second.left, second.right = second, second, first, first
    local tracker = scal.tracker({ limit = 1 << 20 })
    local vector = tracker:vector({ 1 })
    for _, cycle in ipairs({ wide, keyed, first }) do
      check.refuses(vector, "too deep", scal.push, vector, cycle)
    end
  end)

  for kind, store in pairs(STORE) do
    it(("in a %s that grows at the bottom, and all operations reach there"):format(kind), function()
      local tracker <close> = scal.tracker()
      local root, leaf = grow_down(tracker, kind, LIMIT)
      check.raises("too deep", store, leaf, {})
      check.raises("too deep", store, new(tracker, kind), root)
      local copy = scal.copy(root)
      assert.is_true(copy == root and #tostring(root) < 1000 and #scal.totable(root) > 0)
      scal.swap(root, copy)
      scal.assign(copy, root)
      scal.assign(root, scal.give(copy))
      scal.close(root)
      leaf = nil -- luacheck: no unused
      check.collect()
      check.is_clean(tracker)
    end)

    it(("in a %s that grows at the top"):format(kind), function()
      local root = new(scal.heap, kind)
      for _ = 2, LIMIT do
        local parent = new(scal.heap, kind)
        store(parent, scal.give(root))
        root = parent
      end
      check.raises("too deep", store, new(scal.heap, kind), scal.give(root))
      assert.is_true(#root > 0)
    end)
  end

  it("in keys", function()
    local key = grow_down(scal.heap, "tuple", LIMIT - 1)
    for _, kind in ipairs({ "set", "multiset", "unordered_set", "unordered_multiset" }) do
      local set = scal[kind]({ 1, key })
      assert.is_true(set:has(key) and set == set:copy())
      check.raises("too deep", scal.add, set, scal.tuple({ key }))
      assert.equal(1, set:erase(key))
    end
  end)

  it("when two halves are joined, by any means", function()
    local joins = {
      function(leaf, half) leaf:push(half) end,
      function(leaf, half) leaf:push(scal.give(half)) end,
      function(leaf, half) leaf:push({ { half } }) end,
      function(leaf, half) leaf:extend(half) end,
      function(leaf, half) leaf:extend(scal.give(half)) end,
      function(leaf, half) leaf:assign(half) end,
      function(leaf, half) leaf:assign(scal.give(half)) end,
      function(leaf, half) leaf:swap(half) end,
      function(leaf, half) half:swap(leaf) end,
      function(leaf, half) leaf:splice(half) end,
      function(leaf, half) leaf:splice(half:cursor()) end,
      function(leaf, half) leaf:cursor():insert(half) end,
      function(leaf, half) leaf:fill(half) end,
    }
    local root, leaf = grow_down(scal.heap, "list", 600)
    leaf:push(0)
    for _, place in ipairs({ scal.heap, scal.pool() }) do
      local half = grow_down(place, "list", 600)
      for _, join in ipairs(joins) do check.refuses(leaf, "too deep", join, leaf, half) end
      assert.same({ 1, 1 }, { #root, #half })
    end
  end)

  it("and counts only the levels that are there now", function()
    local deep = grow_down(scal.heap, "vector", LIMIT)
    scal.clear(deep[1])
    assert.same({ { {} } }, scal.vector({ scal.give(deep) }):totable())
    local root, leaf = grow_down(scal.heap, "vector", LIMIT)
    local detached = root:pop()
    leaf:push({})
    assert.equal(1, #detached)
  end)

  it("in allocators that name one another as targets", function()
    local last, levels = scal.heap, 1
    check.raises("too deep", function()
      while true do
        last = scal.allocator({ scal.heap, propagate = { copy_construct = last } })
        levels = levels + 1
      end
    end)
    assert.near(LIMIT, levels, 1)
  end)

  it("in resources", function()
    local root = scal.tracker()
    local leaf, levels = root, 1
    check.raises("too deep", function()
      while true do leaf, levels = leaf:tracker(), levels + 1 end
    end)
    assert.near(LIMIT, levels, 1)
    local numbers = leaf:vector({ 1, 2, 3 })
    assert.equal(levels + 1, select(2, root:report():gsub("[^\n]+", "")))
    root:close()
    check.raises("released", scal.sum, numbers)
  end)
end)

describe("a long chain is freed without recursion", function()
  local LINKS = check.scaled(50000)

  it("of containers that hold one another by reference", function()
    local arena = scal.arena()
    local last = arena:vector()
    for _ = 1, LINKS do last = arena:vector({ scal.ref({ last }) }) end
    arena:close()
    check.raises("released", scal.pop, last)
  end)

  it("of an allocator's own resources", function()
    local pool = scal.pool()
    local allocator = scal.allocator(check.list(LINKS, function(n)
      return n % 2 == 0 and pool or scal.heap
    end))
    local nested = allocator:from(nested_tables(3))
    assert.is_true(scal.resource_of(nested[1]) == pool)
    pool:close()
    check.raises("released", scal.pop, nested)
    allocator, nested = nil, nil -- luacheck: no unused
    check.collect()
  end)
end)
