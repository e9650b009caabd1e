local check = require "support.check"
local scal = require "scal"
local specimens = require "support.specimens"
require "scal.busted"

local MEGABYTE = 1 << 20

local function growing_specimens()
  local found = {}
  for _, specimen in ipairs(specimens.plain) do
    if specimen.kind ~= "pair" and specimen.kind ~= "tuple" then table.insert(found, specimen) end
  end
  return found
end

-- The bytes that `work` makes Lua allocate, once its stack has grown.
local function garbage_of(work)
  local _ <close> = check.stop_collector()
  work()
  local before = collectgarbage("count")
  work()
  return (collectgarbage("count") - before) * 1024
end

describe("a limited pool", function()
  for _, specimen in ipairs(growing_specimens()) do
    it(("fits a large value again after a %s has filled it"):format(specimen.kind), function()
      local pool <close> = scal.pool({ limit = 64 << 10 })
      local large = ("x"):rep(40 << 10)
      local holder, filler = pool:vector({ large }), specimen:make(pool, 0)
      holder:clear()
      local step = specimen.kind == "bitvector" and scal.bitvector() or nil
      if step then step:resize(10000) end
      check.raises("no memory", function()
        for n = 1, math.maxinteger, 20 do scal.extend(filler, step or specimen:init(20, n)) end
      end)
      scal.clear(filler)
      holder:push(large)
      assert.equal(large, holder[1])
    end)
  end

  for _, specimen in ipairs(specimens.plain) do
    it(("does not count a dropped %s against its limit"):format(specimen.kind), function()
      local _ <close> = check.stop_collector()
      local pool <close> = scal.pool({ limit = 32 << 10 })
      local model = specimen:make(scal.heap, 50)
      for _ = 1, 1000 do scal.copy(model, pool) end
      assert.is_true(pool:stats().allocations >= 1000)
      assert.is_false(collectgarbage("isrunning"))
    end)
  end

  it("does not count dropped arenas, cursors or loops either", function()
    local _ <close> = check.stop_collector()
    local pool <close> = scal.pool({ limit = 64 << 10 })
    local large = { ("x"):rep(10 << 10) }
    for _ = 1, 20 do
      pool:arena():from({ large })[1]:peek()
      pool:list(large):cursor()
      pairs(pool:deque(large))
    end
    assert.is_true(pool:stats().reserved <= 64 << 10)
  end)

  it("frees oversized blocks in any order", function()
    math.randomseed(3)
    assert.no_leaks(function(tracker)
      local pool = tracker:pool()
      local texts = check.list(40, function(n)
        return pool:string(string.char(n):rep(n << 12))
      end)
      while #texts > 0 do
        local text <close> = table.remove(texts, math.random(#texts))
        assert.equal(#text, text:count(#text >> 12))
      end
      assert.equal(0, pool:stats().used)
    end)
  end)
end)

describe("memory stays flat when a loop never closes", function()
  local function peak_of(make)
    check.collect()
    local base, peak = scal.heap:stats().used, 0
    for _ = 1, 200 do
      make()
      peak = math.max(peak, scal.heap:stats().used - base)
    end
    return peak
  end
  local large = ("x"):rep(MEGABYTE)
  local source = scal.vector({ large })

  for name, make in pairs({
    ["vectors"] = function() return scal.vector({ large }) end,
    ["strings"] = function() return scal.string():append(large) end,
    ["maps that grow later"] = function() scal.map().text = large end,
    ["copies"] = function() return source:copy() end,
    ["reserved room"] = function() scal.deque():reserve(MEGABYTE // 8) end,
    ["arenas"] = function() return scal.arena():from(source) end,
    ["results of scopes"] = function()
      return scal.scope(function(arena) return arena:from(source) end)
    end,
    ["popped elements"] = function() return scal.vector({ source }):pop() end,
  }) do
    it(name, function() assert.is_true(peak_of(make) < 50 * MEGABYTE) end)
  end

  it("handles of elements", function()
    local rows = scal.from({ { 1 } })
    check.collect()
    -- The mean, since Lua 5.4 now and then misjudges a cycle among objects with finalizers, and
    -- waits twice as long for the next.
    local base, total, rounds = collectgarbage("count"), 0, check.scaled(600)
    for _ = 1, rounds do
      for _ = 1, 1000 do assert(rows[1]) end
      total = total + collectgarbage("count")
    end
    assert.is_true(total / rounds < 3 * base + 2048)
  end)
end)

describe("numbers make no Lua garbage", function()
  for _, kind in ipairs({ "vector", "deque", "list", "tuple", "map", "unordered_map" }) do
    it("when a " .. kind .. " is read and written", function()
      local numbers = scal[kind](check.list(100))
      assert.equal(0, garbage_of(function()
        for index = 1, #numbers do
          numbers[index] = numbers[index] + scal.get(numbers, index) / 2
        end
        for _ in ipairs(numbers) do scal.sum(numbers) end
      end))
    end)
  end

  for _, specimen in ipairs(growing_specimens()) do
    it("in the steps of a loop over a " .. specimen.kind, function()
      local function loop_over(count)
        local numbers = scal[specimen.kind](check.list(count, function(n)
          return specimen.is_multimap and { n, n } or specimen.kind == "bitvector" or n
        end))
        return garbage_of(function() for _ in pairs(numbers) do assert(#numbers) end end)
      end
      assert.equal(loop_over(1), loop_over(200))
    end)
  end

  it("in pushes, pops, lookups, counters and paths", function()
    local queue, set, counts = scal.priority_queue(), scal.set(), scal.unordered_map()
    local rows = scal.from({ { tags = { 5 } } })
    assert.equal(0, garbage_of(function()
      for n = 1, 100 do
        queue:push(n + scal.get(rows, 1, "tags", 1))
        set:add(queue:pop())
        scal.increment(counts, set:rank(set:last()))
      end
    end))
  end)
end)

describe("evicting the oldest key and adding a new one takes constant memory", function()
  for kind, rounds in pairs({ unordered_map = 1000000, unordered_multimap = 50000,
    unordered_set = 50000, unordered_multiset = 50000, map = 50000 }) do
    it("in a " .. kind, function()
      local tracker <close> = scal.tracker()
      local cache = tracker[kind](tracker)
      local function churn(from, to)
        for key = from, to do
          if key > 1000 then cache[scal.first(cache)] = nil end
          cache[key] = true
        end
        return tracker:stats().peak
      end
      local last = 10000 + check.scaled(rounds)
      assert.is_true(1.25 * churn(1, 10000) >= churn(10001, last))
      assert.same({ 1000, last - 999 }, { #cache, (scal.first(cache)) })
    end)
  end
end)

describe("a closure that refers to its own container is collected", function()
  local function ends(place)
    return {
      ["the container closes"] = function(container) scal.close(container) end,
      ["its resource closes"] = function() place:close() end,
      ["its resource is reset"] = function() place:reset() end,
    }
  end
  local CYCLES = {
    comparator = function(place, closure) return place:set(nil, { compare = closure }) end,
    hash = function(place, closure) return place:unordered_set(nil, { hash = closure }) end,
    key = function(place, closure) return place:unordered_map({ [closure] = 1 }) end,
    ["nested value"] = function(place, closure) return place:from({ { run = closure } }) end,
  }
  for _, kind in ipairs({ "vector", "deque", "list", "tuple", "map", "stack", "queue" }) do
    CYCLES["element of a " .. kind] = function(place, closure)
      return place[kind](place, { closure })
    end
  end

  for role, make in pairs(CYCLES) do
    for ending in pairs(ends()) do
      it(("when it is the %s, and %s"):format(role, ending), function()
        local watched, arena = setmetatable({}, { __mode = "v" }), scal.arena()
        local function tie()
          local container
          local function closure() return container end
          container, watched.closure = make(arena, closure), closure
        end
        tie()
        check.collect()
        ends(arena)[ending](watched.closure())
        check.collect()
        assert.is_nil(watched.closure)
      end)
    end
  end
end)
