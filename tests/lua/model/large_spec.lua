-- Containers that are large enough for the paths that only speed them up.
local check = require "support.check"
local scal = require "scal"

local COUNT = check.is_eager and 1200 or 6000

local function shuffled(list)
  local result = table.move(list, 1, #list, 1, {})
  for index = #result, 2, -1 do
    local other = math.random(index)
    result[index], result[other] = result[other], result[index]
  end
  return result
end

local ORDERS = {
  ascending = function(list) return list end,
  descending = function(list)
    return check.list(#list, function(n) return list[#list + 1 - n] end)
  end,
  random = shuffled,
}

local function with_ends(least, most, number)
  return function(n) return n == 1 and least or n == COUNT and most or number(n - COUNT // 2) end
end

-- Each rises with n.
local NUMBERS = {
  integers = with_ends(math.mininteger, math.maxinteger, function(n) return n end),
  floats = with_ends(-math.huge, math.huge, function(n) return n + 0.5 end),
  ["floats and a few integers"] = function(n) return n % 100 == 0 and n or n + 0.5 end,
}

-- These never fall.
local PRIORITIES = { ties = function(n) return n // 7 end }
for label, number in pairs(NUMBERS) do PRIORITIES[label] = number end

before_each(function() math.randomseed(check.SEED) end)

describe("a large sorted container", function()
  -- `kept` are the keys that it has, each `copies` times; `all` has absent ones too.
  local function verify(c, all, kept, copies)
    assert(#c == #kept * copies)
    local next_kept = 1
    for _, key in ipairs(all) do
      local is_there = key == kept[next_kept]
      assert(c[key] == (is_there and key or nil))
      assert(scal.rank(c, key) == (is_there and (next_kept - 1) * copies + 1 or nil))
      assert(scal.lower_bound(c, key) == kept[next_kept])
      assert(scal.nth(c, next_kept * copies) == kept[next_kept])
      next_kept = next_kept + (is_there and 1 or 0)
      assert(scal.upper_bound(c, key) == kept[next_kept])
    end
  end

  for kind, copies in pairs({ map = 1, multimap = 2 }) do
    for label, number in pairs(NUMBERS) do
      for order, arrange in pairs(ORDERS) do
        it(("of kind %s finds %s that came in %s order"):format(kind, label, order), function()
          local c <close> = scal[kind]()
          local all, kept = check.list(COUNT, number), {}
          for _ = 1, copies do
            for _, key in ipairs(arrange(all)) do scal.put(c, key, key) end
          end
          verify(c, all, all, copies)
          for n, key in ipairs(all) do
            if n < COUNT and math.random(3) == 1 then table.insert(kept, key) else c[key] = nil end
          end
          verify(c, all, kept, copies)
        end)
      end
    end
  end

  for order, arrange in pairs(ORDERS) do
    it(("keeps its pages well filled by keys in %s order"):format(order), function()
      local tracker <close> = scal.tracker()
      local set = tracker:set()
      for _, key in ipairs(arrange(check.list(COUNT))) do set:add(key) end
      assert.is_true(tracker:stats().used < 18 * COUNT)
    end)
  end
end)

describe("a large priority_queue", function()
  for label, number in pairs(PRIORITIES) do
    it(("pops %s in order, either way"):format(label), function()
      local sorted = check.list(COUNT, number)
      local rising = scal.priority_queue(shuffled(sorted))
      local falling = scal.priority_queue(nil, { compare = "descending" })
      for _, value in ipairs(shuffled(sorted)) do falling:push(value) end
      for n = 1, COUNT do
        assert(rising:pop() == sorted[n] and falling:pop() == sorted[COUNT + 1 - n])
      end
    end)

    it(("pops pairs by %s, and then by their values"):format(label), function()
      local rising = scal.priority_queue()
      local falling = scal.priority_queue(nil, { compare = "descending", over = "deque" })
      for _, n in ipairs(shuffled(check.list(COUNT))) do
        scal.push_priority(rising, number(n), n)
        scal.push_priority(falling, number(n), n % 2 == 0 and n or n + 0.5)
      end
      for n = 1, COUNT do
        local priority, value = scal.pop_priority(rising)
        assert(priority == number(n) and value == n)
        assert(select(2, scal.pop_priority(falling)) // 1 == COUNT + 1 - n)
      end
    end)
  end

  it("is as it was after a comparison fails below the numbers on top", function()
    local queue = scal.allocator({ scal.heap, scoped = false }):priority_queue()
    local frail = scal.arena()
    for n = 1, 31 do queue:push(n) end
    for n = 32, 62 do queue:push(scal.allocator({ frail, scoped = false }):tuple({ n })) end
    queue:push(63)
    frail:close()
    check.raises("released", scal.pop, queue)
    assert.equal(63, #queue)
    assert.equal(1, queue:peek())
    for n = 1, 31 do assert.equal(n, queue[n]) end
  end)
end)

describe("long keys on the heap", function()
  local function name(n) return ("%06d"):format(n) .. ("k"):rep(n % 140) end
  local function heap_stats()
    check.collect()
    return scal.heap:stats()
  end

  for label, fill in pairs({
    ["an unordered_map"] = function(allocator)
      local map = allocator:unordered_map()
      for n = 1, COUNT do map[name(n)] = true end
      return map
    end,
    ["an unordered_multiset"] = function(allocator)
      local set = allocator:unordered_multiset()
      for n = 1, COUNT do set:add(name(n)) end
      return set
    end,
  }) do
    it(("of %s outlast their neighbours, a copy and a move"):format(label), function()
      local before = heap_stats().used
      local c = fill(scal.heap)
      for n = 1, COUNT do
        if n % 50 ~= 0 then c[name(n)] = nil end
      end
      for _, survivor in ipairs({ scal.copy(c), scal.move(c, scal.scoped(scal.heap)) }) do
        local n = 0
        for key in pairs(survivor) do
          n = n + 50
          assert(key == name(n) and survivor[key])
        end
        assert.equal(COUNT, n)
        scal.close(survivor)
      end
      scal.close(c)
      assert.equal(before, heap_stats().used)
    end)

    it(("of %s go back when the arena of its rows is closed"):format(label), function()
      local before, arena = heap_stats().used, scal.arena()
      local c = fill(scal.scoped(arena, scal.heap))
      assert.is_true(c[name(COUNT)])
      arena:close()
      assert.equal(before, heap_stats().used)
    end)
  end

  it("leave nothing behind when their values are refused", function()
    local before = heap_stats().used
    local map, cycle = scal.unordered_map(), {}
    cycle[1] = cycle
    for n = 1, COUNT do
      map[name(n)] = n
      if n % 10 == 0 then check.raises("too deep", scal.put, map, name(-n), cycle) end
    end
    assert.equal(COUNT, #map)
    scal.close(map)
    assert.equal(before, heap_stats().used)
  end)
end)

describe("the copy of a pruned hashed container", function()
  for _, kind in ipairs({ "unordered_map", "unordered_multimap" }) do
    it(("of kind %s is only as large as what is left"):format(kind), function()
      local map = scal[kind]()
      for value = 1, 2 do
        for key = 1, COUNT do scal.put(map, key, value) end
      end
      for key = 1, COUNT do
        if key % 100 ~= 0 then map[key] = nil end
      end
      local copy = scal.copy(map)
      assert.equal(#map, scal.capacity(copy))
      assert.equal(check.picture(map), check.picture(copy))
      for key = 100, COUNT, 100 do assert.equal(scal.count(map, key), scal.erase(copy, key)) end
      assert.equal(0, #copy)
    end)
  end
end)

describe("a sort of input in falling order", function()
  for _, kind in ipairs({ "vector", "list" }) do
    it(("reverses a %s, but not its ties"):format(kind), function()
      local numbers = scal[kind](ORDERS.descending(check.list(101)))
      numbers:sort()
      assert.same(check.list(101), numbers:totable())
      local rows = scal[kind](check.list(100, function(n) return { id = n, key = -n // 2 } end))
      rows:sort({ by = "key" })
      for n = 1, 100, 2 do assert.same({ 100 - n, 101 - n }, { rows[n].id, rows[n + 1].id }) end
    end)
  end
end)

describe("a container that grows past a huge page", function()
  for _, kind in ipairs({ "vector", "deque", "unordered_map" }) do
    it("keeps the elements of a " .. kind .. ", and about doubles", function()
      local c <close> = scal[kind]()
      scal.reserve(c, 70000)
      for n = 1, 160001 do c[n] = n end
      assert.is_true(scal.capacity(c) < 280000 * 7 / 6)
      assert.equal(160001 * 160002 // 2, scal.sum(c))
    end)
  end
end)
