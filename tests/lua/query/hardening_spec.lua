local check = require "support.check"
local chores = require "query.chores"
local host = require "host"
local image = require "scal.image"
local query = require "scal.query"
local scal = require "scal"

local picture, raises, refuses = check.picture, check.raises, check.refuses

describe("each allocation can fail", function()
  for name, chore in pairs(chores.all) do
    it("in the resources of " .. name, function()
      local tracker <close> = scal.tracker()
      for served = 0, math.maxinteger do
        local rows, columns = chores.setup(tracker)
        local before = chores.picture(rows, columns)
        tracker:fail_after(served)
        local succeeded, failure = pcall(chore, rows, columns, tracker)
        tracker:fail_after(nil)
        if succeeded then break end
        assert.equal("no memory", check.tag_of(failure), failure)
        assert.equal(before, chores.picture(rows, columns))
      end
      check.collect()
      check.is_clean(tracker)
    end)
  end

  it("in Lua #own_state", function() assert.is_true(host.run("query.trials.starvation") > 300) end)
end)

describe("a finalizer", function()
  it("can do no harm #own_state", function()
    assert.is_true(host.run("query.trials.finalizers") > 20)
  end)
end)

-- Each calls `fn` for each element of `c`.
local CALLERS = {
  function(c, fn) return query.count(c, fn) end,
  function(c, fn, into) return query.filter(c, fn, { into = into }) end,
  function(c, fn, into) return query.map(c, fn, { into = into }) end,
  function(c, fn, into) return query.group(c, fn, { n = "max(name)" }, { into = into }) end,
  function(c, fn, into) return query.top(c, 2, fn, { into = into }) end,
  function(c, fn) return query.total(c, { n = "min(name)" }, { where = fn }) end,
  function(c, fn) return query.update(c, "id = -id", { where = fn }) end,
  function(c, fn) return query.remove(c, fn) end,
}

describe("a function in place of an expression", function()
  it("gets each element once, in order, if `where` lets it", function()
    local seen = {}
    query.map(scal.map({ a = 1, b = 2, c = 3 }), function(...)
      table.insert(seen, { ... })
      return 0
    end, { where = "@ ~= 2" })
    assert.same({ { 1 }, { 3 } }, seen)
  end)

  it("may return anything that can be stored", function()
    local kept = scal.vector({ 1 })
    local results = { { a = { 1 } }, check.LONG, print, scal.give(kept), false }
    assert.same({ { a = { 1 } }, check.LONG, print, { 1 }, false },
      scal.totable(query.map(scal.vector({ 1, 2, 3, 4, 5 }), function(i) return results[i] end)))
    assert.equal(1, #kept)
    raises("bad argument: element 1: the function's result is nil", query.map, kept, function() end)
  end)

  it("passes its own error on, and cannot yield", function()
    for _, call in ipairs(CALLERS) do
      local rows, problem = chores.setup(scal.heap), {}
      local before = picture(rows)
      assert.equal(problem, select(2, pcall(call, rows, function(row)
        return row.id < 4 and 1 or error(problem)
      end)))
      coroutine.wrap(raises)("bad argument: cannot yield", call, rows, coroutine.yield)
      assert.equal(before, picture(rows))
    end
  end)

  it("cannot change or end the source", function()
    for _, call in ipairs(CALLERS) do
      local arena <close> = scal.arena()
      local rows, columns = chores.setup(arena)
      refuses(rows, "modified", call, rows, function() rows:pop() end)
      refuses(rows, "modified", call, rows, function() scal.close(rows) end)
      refuses(rows, "modified", call, rows, function() query.update(rows, "id = 0") end)
      refuses(rows, "modified", call, rows, function() arena:reset() end)
      columns.id = columns.x
      refuses(columns.name, "modified", call, columns, function() columns.name:pop() end)
      rows:pop()
    end
  end)

  it("may change the elements, and run other queries", function()
    for _, call in ipairs(CALLERS) do
      local tracker <close> = scal.tracker()
      local rows = chores.setup(tracker)
      call(rows, function(row)
        for _, other in ipairs(rows) do other.name, other.tags = other.name .. "!", nil end
        for number = 1, 70 do query.count(rows, "id == " .. number) end
        check.collect()
        return row.name
      end)
      assert.equal(0, query.count(rows, "sub(name, -5) ~= '!!!!!'"))
    end
  end)

  it("cannot pull the result's memory away", function()
    for index = 2, 5 do
      local into = scal.arena()
      local succeeded, failure = pcall(CALLERS[index], chores.setup(scal.heap), function()
        into:close()
        return 1
      end, into)
      assert.is_false(succeeded)
      assert.is_true(check.set("modified released")[check.tag_of(failure)])
    end
  end)

  it("may close an image, or what a $name stands for", function()
    local saved = image.load(image.dump(scal.vector({ check.LONG, check.LONG })))
    raises("released", query.count, saved, function() scal.close(saved) end)
    local arena, with = scal.arena(), { text = check.LONG:rep(2) }
    with.v = arena:vector({ 1 })
    raises("released", query.map, scal.vector({ 1 }), "$text .. $v[1]",
      { with = with, where = function()
      with.text = nil
      arena:reset()
      check.collect()
      return true
    end })
  end)
end)

describe("a container with callbacks of its own", function()
  it("can be looked into, whatever those do to the other elements", function()
    local rows, is_armed = scal.vector(), false
    local function less(a, b)
      for _, row in ipairs(is_armed and rows or {}) do row.name, row.tags = nil, nil end
      check.collect()
      return a:lower() < b:lower()
    end
    for id = 1, 4 do
      rows:push({ name = id .. check.LONG, tags = { id },
        m = scal.map({ KEY = id }, id > 1 and { compare = less } or nil) })
    end
    assert.same({ sum = 9, n = 4 }, query.total(rows, { n = "count()", sum = "sum(m.key)" }))
    is_armed = true
    -- The second element's name has been read when its lookup erases every name.
    assert.same({ "1" .. check.LONG .. "1", "2" .. check.LONG .. "2", "3", "4" },
      scal.totable(query.map(rows, "default(name, '') .. m.KEY")))
  end)

  it("stays whole if its comparator fails in a remove", function()
    local is_broken = false
    local queue = scal.priority_queue(check.list(20), { compare = function(a, b)
      return is_broken and error("no order") or a < b
    end })
    local before = picture(queue)
    is_broken = true
    assert.error_matches(function() query.remove(queue, "@ < 5") end, "no order")
    assert.equal(before, picture(queue))
  end)
end)

describe("a wrong argument", function()
  local v = scal.vector({ 1 })
  local CALLS = {
    filter = { v, "true" }, count = { v, "true" }, remove = { v, "false" }, update = { v, "@ = @" },
    map = { v, "@" }, total = { v, { n = "count()" } }, group = { v, "@", { n = "count()" } },
    top = { v, 1, "@" },
  }

  it("is refused in any place", function()
    for name, arguments in pairs(CALLS) do
      for place = 1, #arguments + 1 do
        for _, wrong in ipairs({ true, -1, 1.5, io.stdout, { 1 }, { n = {} }, scal.heap }) do
          local changed = { table.unpack(arguments) }
          changed[place] = wrong
          raises("bad argument", query[name], table.unpack(changed))
        end
        if place <= #arguments then
          raises("bad argument", query[name], table.unpack(arguments, 1, place - 1))
        end
      end
    end
    raises("bad argument: got an empty table", query.count, {}, "true")
    raises("bad argument: a string as the assignment", query.update, v, print)
    local many = {}
    for index = 1, 1001 do many["a" .. index] = "count()" end
    raises("bad argument: over 1000 entries", query.total, v, many)
  end)

  it("may be one too many, unless that is nil", function()
    for name, arguments in pairs(CALLS) do
      local count = #arguments
      query[name](table.unpack(arguments, 1, count + 3))
      raises(("bad argument: takes at most %d arguments"):format(count + 1), query[name],
        table.unpack({ [count + 2] = false, table.unpack(arguments) }, 1, count + 2))
    end
  end)

  it("may be an option", function()
    for _, options in ipairs({ { were = "x" }, { where = 1 }, { with = "x" }, { into = {} },
      { type = "f16" }, { type = 1 }, { ascending = true } }) do
      raises("bad argument", query.map, v, "@", options)
    end
    raises("bad argument", query.top, v, 1, "@", { ascending = 1 })
    raises("bad argument", query.count, v, "@", { type = "i8" })
  end)

  it("may be a container that has ended", function()
    local closed = scal.vector({ 1 })
    scal.close(closed)
    for name, arguments in pairs(CALLS) do
      raises("released", query[name], closed, table.unpack(arguments, 2))
      raises("released", query[name], { a = v, b = closed }, table.unpack(arguments, 2))
    end
    local arena = scal.arena()
    local outer = scal.allocator({ scal.heap, scoped = false }):vector()
    outer:push(scal.allocator({ arena, scoped = false,
      propagate = "on_copy_construction" }):from({ x = 1 }))
    arena:reset()
    raises("released", query.count, outer, "x")
    raises("released", query.update, outer, "x = 1")
  end)
end)
