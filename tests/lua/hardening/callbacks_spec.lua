local check = require "support.check"
local operations = require "support.operations"
local scal = require "scal"
local specimens = require "support.specimens"

-- Runs at the start of every callback of the specimens below.
local interfere = function() end

local function hooked(fn)
  return function(...)
    interfere()
    return fn(...)
  end
end

local less = hooked(function(a, b) return a < b end)
local HASHING = {
  hash = hooked(function(key) return key:byte(4) % 2 end),
  equal = hooked(function(a, b) return a == b end),
}

local function with_options(kind, options)
  return setmetatable({ options = options }, { __index = specimens.named[kind] })
end

local SUBJECTS = {}
for _, kind in ipairs({ "map", "multimap", "set", "multiset" }) do
  table.insert(SUBJECTS, with_options(kind, { compare = less }))
  table.insert(SUBJECTS, with_options("unordered_" .. kind, HASHING))
end
table.insert(SUBJECTS, with_options("priority_queue", { compare = less }))

local SORT = { name = "sort", run = function(c) c:sort({ compare = less, descending = true }) end }
local SORTABLE = { "vector", "deque", "list", "string", "pair", "tuple", "vector of f64" }

-- Calls `judge` after each run in which `misdeed` has come before one more of the callbacks.
local function sweep(specimen, suitable, misdeed, judge)
  local runs = 0
  for _, operation in ipairs(suitable) do
    local skipped = 0
    repeat
      local tracker <close> = scal.tracker({ guard = true })
      local resource = tracker:tracker()
      local scene = { name = operation.name, specimen = specimen, resource = resource,
        c = specimen:make(resource, 5), other = specimen:make(resource, 3, 4) }
      local x = operations.arguments(specimen, resource)
      local before, calls = check.picture(scene.c) .. check.picture(scene.other), 0
      interfere = function()
        calls = calls + 1
        if calls == skipped + 1 then misdeed(scene) end
      end
      scene.succeeded, scene.failure = coroutine.wrap(pcall)(operation.run, scene.c, scene.other, x)
      interfere = function() end
      if calls > skipped then
        function scene.is_unchanged()
          return check.picture(scene.c) .. check.picture(scene.other) == before
        end
        judge(scene)
        runs = runs + 1
      end
      resource:close()
      check.is_clean(tracker)
      skipped = skipped + 1 + skipped // (check.is_eager and 1 or 4)
    until calls < skipped
  end
  assert.is_true(runs > 0)
end

local function for_each_user_of_callbacks(misdeed, judge)
  for _, specimen in ipairs(SUBJECTS) do
    it("of a " .. specimen.name, function()
      sweep(specimen, operations.of(specimen), misdeed, judge)
    end)
  end
  for _, name in ipairs(SORTABLE) do
    it("of the sort of a " .. name, function()
      sweep(specimens.named[name], { SORT }, misdeed, judge)
    end)
  end
end

local function require_that(condition, scene)
  if not condition then error(("%s: %s"):format(scene.name, scene.failure), 2) end
end

describe("the error of a callback reaches the caller, and nothing changes,", function()
  local OWN_ERROR = {}
  for_each_user_of_callbacks(function() error(OWN_ERROR) end, function(scene)
    require_that(scene.failure == OWN_ERROR and scene.is_unchanged(), scene)
  end)
end)

describe("a callback's own error that speaks of yielding", function()
  local function sort_with(misdeed) return pcall(scal.sort, scal.vector({ 2, 1 }), misdeed) end

  it("is passed on unchanged, inside a coroutine or outside", function()
    local own = "attempt to yield more than the field has"
    local function raise() error(own, 0) end
    assert.same({ false, own }, { sort_with(raise) })
    assert.same({ false, own }, { coroutine.wrap(sort_with)(raise) })
  end)

  it("differs from a real yield outside a coroutine", function()
    assert.matches("scal: bad argument: a callback cannot yield",
      select(2, sort_with(coroutine.yield)))
  end)
end)

describe("a yield is refused, and nothing changes, in a callback", function()
  for_each_user_of_callbacks(function() coroutine.yield() end, function(scene)
    require_that(check.tag_of(scene.failure) == "bad argument"
      and scene.failure:find("cannot yield") and scene.is_unchanged(), scene)
  end)
end)

local MISDEEDS = {
  ["closing the resource"] = function(scene) scene.resource:close() end,
  ["closing the container"] = function(scene) scal.close(scene.c) end,
  -- A handle that a finalizer has revived can be in use when its own finalizer runs.
  ["finalizing the handles"] = function(scene)
    for _, handle in ipairs({ scene.c, scene.other }) do debug.getmetatable(handle).__gc(handle) end
  end,
  ["clearing the container"] = function(scene) scal.clear(scene.c) end,
  ["clearing the other operand"] = function(scene) scal.clear(scene.other) end,
  ["swapping the operands"] = function(scene) scal.swap(scene.c, scene.other) end,
  ["growing the container"] = function(scene)
    scal.extend(scene.c, scene.specimen:init(8, 20))
  end,
}

for name, misdeed in pairs(MISDEEDS) do
  describe(name .. " does no damage from a callback", function()
    for_each_user_of_callbacks(misdeed, function(scene)
      require_that(scene.succeeded or check.tag_of(scene.failure), scene)
      for _, container in ipairs({ scene.c, scene.other }) do
        local is_readable, failure = pcall(check.picture, container)
        require_that(is_readable or check.tag_of(failure) == "released", scene)
      end
    end)
  end)
end

describe("a callback", function()
  it("may read its container, but gets modified if it changes or ends it", function()
    local arena, set = scal.arena(), nil
    local checks = 0
    set = arena:set({ 1 }, { compare = function(a, b)
      if set then
        assert(set:first() == 1 and #set:copy() == 1)
        check.raises("modified", scal.clear, set)
        check.raises("modified", scal.close, set)
        check.raises("modified", arena.reset, arena)
        check.raises("modified", arena.close, arena)
        checks = checks + 1
      end
      return a < b
    end })
    set:add(2)
    assert.same({ 1, 2 }, set:totable())
    assert.is_true(checks > 0)
  end)

  it("may empty the table that is being stored", function()
    local source = check.list(50, function(n) return check.LONG .. n end)
    local set = scal.set(source, { compare = function(a, b)
      if source[1] then
        for index in ipairs(source) do source[index] = nil end
        check.collect()
      end
      return a < b
    end })
    assert.equal(50, #set)
    assert.is_true(set:has(check.LONG .. 50))
  end)

  it("may keep the elements that it is shown", function()
    local shown = {}
    local rows = scal.from({ { id = 2 }, { id = 1 } })
    rows:sort(function(a, b)
      shown[a.id], shown[b.id] = a, b
      return a.id < b.id
    end)
    rows:close()
    assert.same({ 1, 2 }, { shown[1].id, shown[2].id })
  end)

  it("may run other containers' callbacks, and catch their errors", function()
    local ranks = scal.map({ a = 2, b = 1 }, { compare = function(a, b) return a < b end })
    local names = scal.set({ "a", "b" }, { compare = function(a, b)
      assert(not pcall(scal.get, ranks, 1))
      return coroutine.wrap(function() return ranks[a] < ranks[b] end)()
    end })
    assert.same({ "b", "a" }, names:totable())
  end)

  it("gets an error, not a crash, if it recurses without end", function()
    local set
    set = scal.set({ 1 }, { compare = function(a) return set and set:has(a) end })
    assert.error_matches(function() set:has(2) end, "overflow")
    assert.same({ 1 }, set:totable())
  end)
end)

describe("a callback that answers at random loses no element", function()
  local function coin() return math.random(2) == 1 end
  local LIARS = { compare = coin }
  local HASHED_LIARS = { hash = function() return math.random(4) end, equal = coin }
  before_each(function() math.randomseed(7) end)

  for _, specimen in ipairs(SUBJECTS) do
    it("of a " .. specimen.name, function()
      local liar = with_options(specimen.kind, specimen.options.hash and HASHED_LIARS or LIARS)
      local tracker <close> = scal.tracker({ guard = true })
      for _, operation in ipairs(operations.of(specimen)) do
        local c, other = liar:make(tracker, check.is_eager and 20 or 80), liar:make(tracker, 20, 9)
        local x = operations.arguments(liar, scal.heap)
        -- A lie can lead `increment` to another key's value.
        if operation.uses ~= "increment" then operation.run(c, other, x) end
        if operation.uses:find("close") == nil then check.picture(c) end
        scal.close(c)
        scal.close(other)
      end
      -- The pictures made handles, and their elements count as held until those are collected.
      check.collect()
      check.is_clean(tracker)
    end)
  end

  for _, kind in ipairs({ "unordered_multimap", "unordered_multiset" }) do
    it(("of a %s that is too small for an index, and then grows"):format(kind), function()
      for _ = 1, 50 do
        local bag, size = scal[kind](nil, { hash = function() return 1 end, equal = coin }), 0
        for key = 1, 20 do
          bag[key], size = true, size + 1
          if key % 6 == 0 then size = size - bag:erase(key) end
        end
        assert.equal(size, #check.entries(pairs(bag)))
      end
    end)
  end

  for _, name in ipairs(SORTABLE) do
    it("in the sort of a " .. name, function()
      local sequence = specimens.named[name]:make(scal.heap, 300)
      local sorted = sequence:copy()
      sorted:sort()
      sequence:sort(coin)
      sequence:sort()
      assert.is_true(sequence == sorted)
    end)
  end
end)
