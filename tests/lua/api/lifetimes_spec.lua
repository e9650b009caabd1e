local check = require "support.check"
local host = require "host"
local operations = require "support.operations"
local scal = require "scal"
local specimens = require "support.specimens"
require "scal.busted"

local LONG = check.LONG

describe("an element's handle", function()
  local FATES = {
    grows = function(parent) for n = 1, 200 do parent[#parent + 1] = { id = -n } end end,
    ["drops it"] = function(parent) parent[#parent] = nil end,
    ["overwrites it"] = function(parent) parent[#parent] = 0 end,
    ["is cleared"] = scal.clear,
    ["is assigned to"] = function(parent) scal.assign(parent, { 1 }) end,
    ["is closed"] = scal.close,
    ["is collected"] = function() end,
  }
  for fate, befall in pairs(FATES) do
    it("stays valid when the parent " .. fate, function()
      local upstream <close> = scal.tracker()
      local function hold_elements()
        local held = {}
        for _, type in ipairs({ "arena", "pool", "tracker" }) do
          for _, kind in ipairs({ "vector", "deque", "list", "map", "unordered_map" }) do
            local resource = upstream[type](upstream)
            local parent = resource[kind](resource, { { id = 1 }, { id = 2, tags = { LONG } } })
            table.insert(held, parent[2])
            befall(parent)
          end
        end
        return held
      end
      local held = hold_elements()
      check.collect()
      for _, element in ipairs(held) do
        element.tags:push("more")
        assert.same({ id = 2, tags = { LONG, "more" } }, scal.totable(element))
      end
      held = nil -- luacheck: no unused
      check.collect()
      check.is_clean(upstream)
    end)
  end

  it("is the element itself, and follows it through growth and a sort", function()
    for _, resource in ipairs({ scal.heap, scal.arena() }) do
      local db = resource:from({ { id = 1000, tags = { "a" } } })
      local row = db[1]
      db[1].tags:push("b")
      for id = 1, 100 do db:push({ id = id }) end
      db:sort({ by = "id" })
      row.tags:push("c")
      assert.same({ "a", "b", "c" }, db[101].tags:totable())
    end
  end)

  it("is cut loose once the element is dropped", function()
    local map = scal.map({ k = { 1 } })
    local old = map.k
    map.k = nil
    map.k = { 2 }
    old:push(3)
    assert.same({ { 1, 3 }, { k = { 2 } } }, { old:totable(), scal.totable(map) })
  end)
end)

describe("every use raises released", function()
  local ENDINGS = {
    ["its arena is reset"] = function(_, arena) arena:reset() arena:from({ LONG, { LONG } }) end,
    ["its arena is closed"] = function(_, arena) arena:close() end,
    ["it is closed"] = function(container) scal.close(container) end,
  }
  for _, specimen in ipairs(check.is_eager and specimens.plain or specimens.all) do
    it(("of a %s that has ended"):format(specimen.name), function()
      local suitable = operations.of(specimen)
      for ending, finish in pairs(ENDINGS) do
        local arena <close> = scal.arena()
        local parent = arena:vector({ specimen:make(scal.heap) })
        local element = parent[1]
        parent:clear()
        for _, ended in ipairs({ specimen:make(arena), element }) do
          finish(ended, arena)
          for _, operation in ipairs(suitable) do
            local other, x = specimen:make(scal.heap), operations.arguments(specimen, scal.heap)
            local succeeded, failure = pcall(operation.run, ended, other, x)
            local is_harmless = operation.uses:find("close")
              or operation.name == "KIND from a table"
            assert(is_harmless and succeeded or check.tag_of(failure) == "released",
              ("%s, once %s: %s"):format(operation.name, ending, failure))
          end
        end
      end
    end)
  end

  it("of one that has ended as an argument, a key or a value", function()
    local arena, live, set = scal.arena(), scal.list({ 1 }), scal.set({ 1 })
    local ended, key = arena:list({ 1 }), arena:tuple({ 1 })
    local gift, cursor, step = scal.give(ended), ended:cursor(), pairs(ended)
    arena:close()
    for _, name in ipairs({ "push", "assign", "swap", "extend", "splice", "fill" }) do
      check.refuses(live, "released", scal[name], live, ended)
    end
    check.refuses(live, "released", scal.push, live, { { gift } })
    check.refuses(live, "released", function() return live == ended end)
    for _, name in ipairs({ "add", "has", "erase", "union", "rank" }) do
      check.refuses(set, "released", scal[name], set, key)
    end
    for _, name in ipairs({ "get", "next", "previous", "erase", "clone" }) do
      check.raises("released", cursor[name], cursor)
    end
    check.raises("released", step)
    check.raises("released", table.unpack, ended)
  end)
end)

describe("ending an arena", function()
  it("visits none of its elements #own_state", function()
    assert.is_true(host.run("api.trials.sealed_arena") > 1 << 20)
  end)
end)

describe("scal.close", function()
  for _, specimen in ipairs(specimens.all) do
    it(("gives back all of a %s at once"):format(specimen.name), function()
      local tracker <close> = scal.tracker({ guard = true })
      do
        local container <close> = specimen:make(tracker, 20)
        if specimen.leaves_handles then check.collect() end
        assert(#container > 0 and tracker:stats().used > 0)
      end
      check.is_clean(tracker)
    end)
  end

  it("spares the elements that the script holds, until those are closed", function()
    local tracker <close> = scal.tracker()
    local rows = tracker:from({ { LONG }, { LONG:rep(100) } })
    local first = rows[1]
    rows:close()
    assert.is_true(first[1] == LONG and tracker:stats().used < 100 * #LONG)
    first:close()
    check.is_clean(tracker)
  end)

  it("ends the container for every handle, and is harmless after that", function()
    for _, resource in ipairs({ scal.heap, scal.arena() }) do
      local rows = resource:from({ { 1 } })
      local one, another = rows[1], rows[1]
      rows:pop()
      one:close()
      check.raises("released: this vector has been closed", scal.sum, another)
      one:close()
      another:close()
    end
  end)

  it("is a bad argument on an element", function()
    for _, resource in ipairs({ scal.heap, scal.arena() }) do
      local rows = resource:from({ { 1 } })
      local row = rows[1]
      check.refuses(rows, "bad argument: still an element", scal.close, row)
      assert.equal(1, row[1])
    end
  end)
end)
