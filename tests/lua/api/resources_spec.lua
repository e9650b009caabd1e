local check = require "support.check"
local host = require "host"
local scal = require "scal"
require "scal.busted"

local TYPES = { "arena", "pool", "tracker" }
local LONG = check.LONG

describe("scal.heap", function()
  it("is the default", function()
    assert.lives_in(scal.heap, scal.from({ { LONG } }))
    assert.equal("heap", scal.heap:stats().name)
  end)

  it("cannot be reset or closed", function()
    local numbers = scal.vector({ 1 })
    check.refuses(numbers, "bad argument: the heap cannot be reset", scal.heap.reset, scal.heap)
    check.refuses(numbers, "bad argument: the heap cannot be closed", scal.heap.close, scal.heap)
  end)

  it("draws on the state's own allocator #own_state", function()
    assert.is_true(host.run("api.trials.host_cap") > 0)
  end)
end)

describe("an arena", function()
  it("frees nothing before a reset", function()
    local arena <close> = scal.arena()
    local texts = arena:vector({ LONG, LONG, LONG })
    local used = arena:stats().used
    texts[1] = 1
    scal.close(texts)
    assert.equal(used, arena:stats().used)
    arena:reset()
    assert.equal(0, arena:stats().used)
  end)

  it("starts with a chunk of `size`, and then takes growing ones", function()
    local upstream <close> = scal.tracker()
    local arena = upstream:arena({ size = 10000 })
    local texts = arena:list({ LONG })
    assert.near(10000, arena:stats().reserved, 100)
    for _ = 1, 10000 do texts:push(LONG) end
    assert.is_true(upstream:stats().allocations < 12)
  end)
end)

describe("a child of an arena", function()
  for _, type in ipairs({ "arena", "pool" }) do
    it(("is a savepoint, as %s"):format(type), function()
      local parent <close> = scal.arena()
      local kept = parent:vector({ LONG })
      local used = parent:stats().used
      for count = 1, 3000, 500 do
        local child <close> = parent[type](parent)
        local inner <close> = child:arena()
        child:list(check.list(count))
        inner:from({ LONG, check.list(count) })
      end
      assert.same({ used, LONG }, { parent:stats().used, kept[1] })
    end)
  end
end)

describe("a pool", function()
  it("fills the room that short strings have left with long ones #own_state", function()
    local pool <close> = scal.pool({ limit = 1 << 20 })
    local texts = pool:map()
    local function fill(length, sign)
      local count = 0
      local _, failure = pcall(function()
        while true do
          texts[sign * (count + 1)] = ("x"):rep(length - 8) .. ("%08d"):format(count)
          count = count + 1
        end
      end)
      return count, failure
    end
    for key = 1, fill(200, 1) do
      if key % 100 ~= 0 then texts[key] = nil end
    end
    local count, failure = fill(2000, -1)
    assert.is_true(count > 400, count)
    assert.matches("bytes are free, but scattered", failure)
  end)

  it("reuses freed blocks", function()
    local upstream <close> = scal.tracker()
    local texts = upstream:pool():list({ LONG })
    local requests = upstream:stats().allocations
    for _ = 1, 1000 do
      texts:push(LONG)
      texts:pop_front()
    end
    assert.equal(requests, upstream:stats().allocations)
  end)

  it("passes large blocks upstream, and back", function()
    local upstream <close> = scal.tracker()
    local texts = upstream:pool():vector({ 1 })
    local before = upstream:stats().used
    texts[1] = ("x"):rep(100000)
    assert.near(before + 100000, upstream:stats().used, 200)
    texts[1] = 1
    assert.equal(before, upstream:stats().used)
  end)

  it("gives back its empty chunks when it is trimmed", function()
    local pool <close> = scal.pool()
    scal.close(pool:list(check.list(2000)))
    assert.is_true(pool:stats().reserved > 0)
    pool:trim()
    assert.equal(0, pool:stats().reserved)
  end)
end)

describe("a tracker", function()
  it("passes each request upstream, and counts it exactly", function()
    local upstream <close> = scal.tracker()
    local tracker = upstream:tracker()
    local texts = tracker:vector({ 1 })
    local before = tracker:stats()
    texts[1] = ("x"):rep(1000)
    local after = tracker:stats()
    assert.equal(before.allocations + 1, after.allocations)
    assert.near(before.used + 1000, after.used, 16)
    assert.same({ after.used, after.allocations },
      { upstream:stats().used, upstream:stats().allocations })
    scal.close(texts)
    assert.same({ 0, after.used }, { tracker:stats().used, tracker:stats().peak })
  end)

  it("takes room for its overrun checks with `guard`", function()
    local plain = scal.tracker():vector({ 1 })
    local guarded = scal.tracker({ guard = true }):vector({ 1 })
    local without, with = scal.resource_of(plain):stats(), scal.resource_of(guarded):stats()
    assert.equal(without.used, with.used)
    assert.is_true(with.reserved > without.reserved)
  end)

  it("lets n more requests through, and then none until told", function()
    local tracker <close> = scal.tracker({ name = "plan" })
    tracker:fail_after(2)
    local kept = { tracker:list(), tracker:list() }
    for _ = 1, 3 do check.raises("no memory: plan", tracker.list, tracker) end
    tracker:fail_after(nil)
    table.insert(kept, tracker:list())
    assert.equal(#kept, tracker:faults().leaked_blocks)
  end)

  it("is the only resource that can fail on demand, or list faults", function()
    local arena <close> = scal.arena()
    check.raises("bad argument: is not a tracker", arena.fail_after, arena, 1)
    check.raises("bad argument: is not a tracker", arena.faults, arena)
  end)
end)

for _, type in ipairs(TYPES) do
  describe("every " .. type, function()
    it("reports its figures", function()
      local resource <close> = scal[type]({ name = "mine", limit = 1 << 20 })
      assert.same({ name = "mine", type = type, used = 0, peak = 0, reserved = 0, limit = 1 << 20,
        allocations = 0 }, resource:stats())
      local rows = resource:from({ { LONG }, { LONG } })
      local full = resource:stats()
      assert.is_true(full.used > 2 * #LONG and full.peak >= full.used
        and full.reserved >= full.used)
      assert.is_true(full.allocations > #rows)
      resource:reset()
      assert.same({ 0, full.peak }, { resource:stats().used, resource:stats().peak })
      assert.is_nil(scal[type]():stats().limit)
    end)

    it("has a readable name", function()
      local named, plain = scal[type]({ name = "mine" }), scal[type]()
      assert.equal(type .. ' "mine"', tostring(named))
      assert.matches("^" .. type .. ": 0x", tostring(plain))
      named:close()
      assert.equal("closed " .. type .. ' "mine"', tostring(named))
    end)

    it("ends its containers at a reset, and stays usable", function()
      local resource <close> = scal[type]()
      local old = resource:vector({ 1 })
      resource:reset()
      local new = resource:vector({ 2 })
      check.raises("released: which has been reset", scal.sum, old)
      assert.equal(2, new[1])
    end)

    it("ends with its containers at a close, which is harmless twice", function()
      local resource = scal[type]()
      local numbers = resource:vector({ 1 })
      do local _ <close> = resource end
      check.raises("released", scal.sum, numbers)
      resource:close()
      check.raises("released: which has been closed", scal.sum, numbers)
      for _, method in ipairs({ "vector", "arena", "pool", "tracker", "reset" }) do
        check.raises("released", resource[method], resource)
      end
      assert.equal(0, resource:stats().reserved)
    end)

    it("is collected once nothing in it is reachable", function()
      local upstream <close> = scal.tracker()
      local held = { upstream[type](upstream):from({ { LONG } })[1] }
      check.collect()
      assert.equal(LONG, held[1][1])
      held[1] = nil
      check.collect()
      check.is_clean(upstream)
    end)

    it("never holds more than its limit", function()
      local resource <close> = scal[type]({ name = "small", limit = 20000 })
      local texts = resource:list()
      check.raises('no memory: "small"', function()
        while resource:stats().reserved <= 20000 do texts:push(LONG) end
      end)
      assert.is_true(#texts * #LONG > 5000)
      local nothing <close> = scal[type]({ limit = 0 })
      check.raises("no memory: limit of 0 bytes", nothing.vector, nothing)
      assert.equal(0, nothing:stats().limit)
      assert.matches(" 0 +0$", nothing:report())
    end)

    for _, inner in ipairs(TYPES) do
      it(("can be the upstream of a nested %s, which ends with it"):format(inner), function()
        for _, ending in ipairs({ "reset", "close" }) do
          local outer <close> = scal[type]({ limit = 1 << 17 })
          local nested = outer[inner](outer)
          local texts = nested:vector({ LONG })
          assert.is_true(outer:stats().used >= nested:stats().used)
          check.refuses(texts, "no memory", scal.push, texts, ("x"):rep(1 << 17))
          outer[ending](outer)
          check.raises("released", scal.pop, texts)
          check.raises("released", nested.vector, nested)
        end
      end)
    end

    it("refuses an option that is unknown or wrong, and names it", function()
      for words, options in pairs({
        ["has no option 'limt'"] = { limt = 1 },
        ["has no option '" .. (type == "arena" and "guard" or "size")] =
          type == "arena" and { guard = true } or { size = 1 },
        ["a string as 'name', got a number"] = { name = 1 },
        ["a string as 'name', got one with a zero byte"] = { name = "a\0" },
        ["as 'limit', got a string"] = { limit = "1" },
        ["as 'limit', got -1"] = { limit = -1 },
        ["as 'limit', got a number with no integer value"] = { limit = 0.5 },
        ["the name of an option, got a number"] = { "frame" },
        ["a table of options, got a string"] = "frame",
      }) do
        check.raises("bad argument: " .. words, scal[type], options)
      end
    end)
  end)
end

describe("a limit", function()
  local function count_collections(work)
    local collections, is_counting = 0, true
    local function count_the_next()
      setmetatable({}, { __gc = function()
        collections = collections + 1
        if is_counting then count_the_next() end
      end })
    end
    count_the_next()
    work()
    is_counting = false
    return collections
  end

  it("has garbage collected once before it refuses, and a stopped collector stays so", function()
    local _ <close> = check.stop_collector()
    local pool <close> = scal.pool({ limit = 100000 })
    pool:vector({ ("x"):rep(60000) })
    local kept
    assert.equal(1, count_collections(function() kept = pool:vector({ ("y"):rep(60000) }) end))
    assert.equal(1, count_collections(function()
      check.raises("no memory", pool.from, pool, { ("z"):rep(60000) })
    end))
    assert.is_false(collectgarbage("isrunning"))
    assert.equal(1, #kept)
  end)

  it("is the only reason for which scal runs a stopped collector", function()
    local text = ("x"):rep(10000) -- in Lua 5.5 this takes a step of even a stopped collector
    local _ <close> = check.stop_collector()
    assert.equal(0, count_collections(function()
      for n = 1, 600 do scal.vector({ text .. n }) end
    end))
  end)
end)

describe("scal.report", function()
  it("gives the tree of live resources and their figures as aligned text", function()
    local world <close> = scal.pool({ name = "report-world", limit = 1 << 20 })
    local frame = world:arena({ name = "report-frame" })
    local gone = world:arena({ name = "report-gone" })
    frame:vector({ 1 })
    gone:close()
    local report, stats = scal.report(), frame:stats()
    assert.matches("^resource +type +used +peak +reserved +limit +allocations\nheap ", report)
    local figures = { stats.used, stats.peak, stats.reserved, "%-", stats.allocations }
    assert.matches("\n  report%-world +pool [^\n]* 1048576 [^\n]*\n    report%-frame +arena +"
      .. table.concat(figures, " +") .. "\n", report .. "\n")
    assert.is_nil(report:find("report-gone", 1, true))
    for line in report:gmatch("[^\n]+") do assert.equal(#report:match("[^\n]+"), #line) end
    assert.equal(3, select(2, world:report():gsub("[^\n]+", "")))
  end)
end)
