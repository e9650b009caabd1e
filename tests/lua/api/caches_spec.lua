-- A pool gets back the bytes of what is erased, whether or not the script has read it.
local check = require "support.check"
local scal = require "scal"

local function record(n) return { id = n, text = ("%d "):format(n):rep(40), tags = { n, "a" } } end

local function used(pool) return pool:stats().used end

-- With the collector stopped, each cycle is one that scal has started.
local function collections_during(work)
  local _ <close> = check.stop_collector()
  local has_run = false
  setmetatable({}, { __gc = function() has_run = true end })
  work()
  return has_run and 1 or 0
end

describe("an element that was read gives its bytes back at once", function()
  local WAYS = {
    ["an erase"] = { "unordered_map", function(c) scal.erase(c, 1) end },
    ["an erase from a sorted map"] = { "map", function(c) c[1] = nil end },
    ["an eviction"] = { "unordered_map", scal.evict },
    ["a replacement"] = { "vector", function(c) c[1] = true end },
    ["a pop"] = { "queue", scal.pop },
    ["a removal"] = { "list", function(c) return scal.remove(c, 1) end },
    ["a swap_remove"] = { "deque", function(c) scal.swap_remove(c, 1) end },
    ["a clear"] = { "vector", scal.clear },
    ["a cursor"] = { "list", function(c) local cursor <close> = c:cursor() cursor:erase() end },
    ["a query"] = { "vector", function(c) require("scal.query").remove(c, "id == 1") end },
  }
  for name, way in pairs(WAYS) do
    it("at " .. name, function()
      local function used_after(reads)
        local pool <close> = scal.pool()
        local c = pool[way[1]](pool, { record(1), record(2) })
        local held = reads and c[1]
        local tags = reads and held.tags
        way[2](c)
        if reads then
          tags[1] = 7
          assert.same({ 1, { 7, "a" } }, { held.id, scal.totable(held.tags) })
          assert.equal(pool, scal.resource_of(tags))
        end
        pool:trim()
        return used(pool)
      end
      assert.equal(used_after(false), used_after(true))
    end)
  end

  it("so evicting a tenth leaves the rest", function()
    local _ <close> = check.stop_collector()
    local pool <close> = scal.pool()
    local cache = pool:unordered_map()
    for n = 1, 1000 do cache[n] = record(n) end
    local goal = used(pool) * 0.9
    while used(pool) > goal do scal.erase(cache, (scal.first(cache))) end
    assert.is_true(#cache > 850)
  end)

  it("so replacing and reading one key needs no collection", function()
    local pool <close> = scal.pool({ limit = 32 << 10 })
    local m, text = pool:unordered_map(), ("x"):rep(2000)
    assert.equal(0, collections_during(function()
      for n = 1, 500 do
        m.k = { id = n, text = text .. n }
        assert(m.k.id == n)
      end
    end))
    assert.is_true(pool:stats().peak < 8000)
  end)

  it("even when emplace made the handle, or it is a key", function()
    local pool <close> = scal.pool()
    local map, set = pool:map(), pool:set()
    map.other, set.other = 1, true
    local before = used(pool)
    local made = scal.emplace(map, "k", { 1, 2 })
    set:add(scal.tuple({ 1, 2 }))
    local key = scal.last(set)
    map.k, set[key] = nil, nil
    assert.equal(before, used(pool))
    assert.same({ { 1, 2 }, { 1, 2 } }, { scal.totable(made), scal.totable(key) })
    check.raises("read-only", function() key[1] = 0 end)
  end)
end)

describe("a handle to a dropped element of a pool", function()
  local function dropped(pool)
    local rows = pool:vector({ record(1) })
    return rows:pop(), rows
  end

  it("can be written in a full pool, but gains nothing past the limit", function()
    local pool <close> = scal.pool({ limit = 20000, collect = false })
    local held = dropped(pool)
    local filler = pool:list()
    while pcall(scal.push, filler, 1) do end
    held.id = 5
    check.raises("no memory", function() held.more = ("y"):rep(5000) end)
    filler:close()
    local before = used(pool)
    held.more = ("y"):rep(5000)
    assert.is_true(used(pool) >= before + 5000)
    assert.equal(5, held.id)
  end)

  it("ends with the pool, and keeps it open until then", function()
    local pool = scal.pool({ name = "sessions" })
    local held = dropped(pool)
    pool = nil -- luacheck: ignore 311
    check.collect()
    assert.equal(1, held.id)
    scal.resource_of(held):close()
    check.raises('released: in pool "sessions", which has been closed',
      function() return held.id end)
  end)

  it("is copied, moved, swapped and closed as any other", function()
    local pool <close> = scal.pool()
    local held, rows = dropped(pool)
    local pmr = scal.allocator({ pool, propagate = "pmr" })
    assert.equal(pool, scal.resource_of(scal.move((dropped(pmr)))))
    assert.equal(scal.heap, scal.resource_of(scal.copy(held)))
    rows:push(record(2))
    scal.swap(held, rows[1])
    assert.same({ 2, 1 }, { held.id, rows[1].id })
    local tags = held.tags
    rows:push(scal.give(held))
    tags[1] = "followed"
    assert.same({ 0, "followed" }, { #held, rows[2].tags[1] })
    scal.close(held)
    check.raises("released", function() return #held end)
  end)

  it("goes on with a loop that was under way", function()
    local pool <close> = scal.pool()
    local rows = pool:vector({ { a = 1, b = 2, c = 3, d = 4 } })
    local row, seen = rows[1], 0
    row[scal.first(row)] = nil
    for _ in pairs(row) do
      seen = seen + 1
      rows:clear()
    end
    assert.equal(3, seen)
  end)

  for kind, loop in pairs({ vector = pairs, unordered_map = pairs, map = scal.reverse_range,
    deque = function(c) return scal.rows(c, "id") end }) do
    it("does not wait for a loop over a " .. kind .. ", which goes on", function()
      local pool <close> = scal.pool()
      local rows = pool:vector({ 1 })
      local before, seen = used(pool), 0
      rows[1] = scal[kind]()
      local row = rows[1]
      for n = 1, 5 do row[n] = record(n) end
      for index in loop(row) do
        rows[1], seen = 1, seen + index
        assert.equal(before, used(pool))
      end
      assert.equal(15, seen)
    end)
  end

  it("still refuses a loop that it changed under", function()
    local pool <close> = scal.pool()
    local rows = pool:vector({ { 1, 2, 3 } })
    local row = rows[1]
    check.raises("modified", function()
      for _ in pairs(row) do
        row:push(4)
        rows:clear()
      end
    end)
  end)

  local MOVES = {
    ["a swap"] = function(from, to) scal.swap(from, to) return to[1] end,
    ["an assignment"] = function(from, to) scal.assign(to, scal.give(from)) return to[1] end,
    ["a push"] = function(from, to) to:push(scal.give(from)) return to[2][1] end,
    ["a splice"] = function(from, to) to:splice(from) return to[2] end,
    ["a splice of one"] = function(from, to)
      to:splice(from:cursor())
      return to[2]
    end,
    ["a constructor"] = function(from, _, pool)
      return pool:stack(scal.give(from), { over = "list" }):peek()
    end,
  }
  for name, move in pairs(MOVES) do
    it("takes the handles of elements along in " .. name, function()
      for _, erased in ipairs({ "from", "to" }) do
        local pool <close> = scal.pool()
        local lists = pool:map({ from = scal.list({ record(1) }), to = scal.list({ record(2) }) })
        local from, to, tags = lists.from, lists.to, lists.from[1].tags
        lists[erased] = nil
        local moved = move(from, to, pool)
        tags[1] = "followed"
        assert.equal("followed", moved.tags[1])
      end
    end)
  end

  it("is not copied again if it is large and was given back", function()
    local pool <close> = scal.pool()
    local queue = pool:queue({ check.list(1000, record) })
    queue:push(scal.give(queue:pop()))
    local before = pool:stats().allocations
    queue:push(scal.give(queue:pop()))
    assert.is_true(pool:stats().allocations - before < 10)
  end)

  it("stays in place if it holds a function, and is freed by the collector", function()
    local pool <close> = scal.pool()
    local rows = pool:vector({ 1 })
    local before = used(pool)
    rows[1] = { run = print }
    local held = rows[1]
    rows[1] = 1
    assert.is_true(used(pool) > before and held.run == print)
    held = nil -- luacheck: ignore 311
    check.collect()
    assert.equal(before, used(pool))
  end)

  it("is charged to the collector, so memory stays flat", function()
    local pool <close> = scal.pool()
    local m, most = pool:unordered_map(), 0
    check.collect()
    local bound = scal.heap:stats().reserved + 3 * 1024 * collectgarbage("count") + (2 << 20)
    for n = 1, check.scaled(4000) do
      m.k = { id = n, text = ("x"):rep(50000) }
      assert(m.k.id == n)
      most = math.max(most, scal.heap:stats().reserved)
    end
    assert.is_true(most < bound)
  end)
end)

describe("at a limit", function()
  local LARGE = ("x"):rep(30000)

  local function refusal_in(resource, ...)
    local arguments = table.pack(...)
    return collections_during(function()
      check.raises("no memory: " .. resource, table.unpack(arguments, 1, arguments.n))
    end)
  end

  it("there is no collection if the only handles that keep bytes are arguments", function()
    local pool <close> = scal.pool({ limit = 20000 })
    local cache = pool:unordered_map({ old = record(1), live = record(2) })
    assert(cache.old.id + cache.live.id == 3)
    cache.old = nil
    assert.equal(0, refusal_in("a pool", scal.put, cache, "k", LARGE))
  end)

  it("there is one if another root, or a resource below, might be garbage", function()
    local pool <close> = scal.pool({ limit = 20000 })
    local cache, other = pool:unordered_map(), pool:vector()
    assert.equal(1, refusal_in("a pool", scal.put, cache, "k", LARGE))
    other:close()
    local child <close> = pool:arena()
    local inside = child:vector()
    assert.equal(1, refusal_in("a pool", scal.put, cache, "k", LARGE))
    assert.equal(0, refusal_in("a pool", scal.extend, inside, { LARGE }, cache))
  end)

  it("there is none in an arena, which would get nothing back", function()
    local arena <close> = scal.arena({ limit = 20000 })
    arena:vector()
    assert.equal(0, refusal_in("an arena", scal.push, arena:vector(), LARGE))
  end)

  it("there is none with collect = false, whatever might be garbage", function()
    for _, kind in ipairs({ "pool", "tracker" }) do
      local resource <close> = scal[kind]({ limit = 20000, collect = false })
      resource:vector()
      assert.equal(0, refusal_in("a " .. kind, scal.push, resource:arena():vector(), LARGE))
    end
    check.raises("bad argument: 'collect'", scal.pool, { collect = 0 })
  end)
end)
