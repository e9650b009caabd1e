local check = require "support.check"
local image = require "scal.image"
local query = require "scal.query"
local reference = require "query.reference"
local scal = require "scal"
local specimens = require "support.specimens"

local picture, raises, refuses, totable = check.picture, check.raises, check.refuses, scal.totable

local function updated(elements, assignment, options)
  local v = scal.vector(elements)
  query.update(v, assignment, options)
  return totable(v)
end

describe("a random assignment", function()
  -- Each is the text, the path to the parent, and the key.
  local TARGETS = { { "i", {}, "i" }, { "f", {}, "f" }, { "n", {}, "n" }, { "s", {}, "s" },
    { "o", {}, "o" }, { "m", {}, "m" }, { "fresh", {}, "fresh" }, { "user.id", { "user" }, "id" } }

  -- Plays the assignment on a copy. Returns nil if some element refuses it.
  local function play(rows, targets, models, keeps)
    local copy = scal.copy(rows)
    for key, row in ipairs(copy) do
      for index, target in ipairs(keeps(rows[key]) and targets or {}) do
        local succeeded, value = models[index](rows[key], key, reference.WITH)
        local parent = target[2][1] == nil and row or row[target[2][1]]
        if not succeeded or not parent then return nil end
        parent[target[3]] = value
      end
    end
    return copy
  end

  it("does what a loop does, or nothing at all", function()
    math.randomseed(check.SEED)
    local successes, failures = 0, 0
    for round = 1, check.scaled(400) do
      local resource <close> = round % 2 == 0 and scal.tracker() or scal.arena()
      local rows = resource:vector(check.list(round % 20 == 0 and 300 or 6, reference.row))
      local first = math.random(#TARGETS)
      local targets = { TARGETS[first], TARGETS[(first + math.random(0, 6)) % #TARGETS + 1] }
      local texts, models = {}, {}
      for index = 1, 2 do
        local ours, theirs = reference.expression(math.random(0, 1), 0.3)
        texts[index], models[index] = ours, reference.load(theirs)
      end
      local text = ("%s, %s = %s, %s"):format(targets[1][1], targets[2][1], texts[1], texts[2])
      local options = { with = reference.WITH, where = round % 3 ~= 0 and "user" or nil }
      local expected = play(rows, targets, models, function(row)
        return not options.where or row.user
      end)
      if expected then
        query.update(rows, text, options)
        -- Field by field, since the order of new keys is open.
        for key, row in ipairs(expected) do
          for name, value in pairs(row) do
            assert(picture(value):gsub("%-nan", "nan")
              == picture(rows[key][name]):gsub("%-nan", "nan"), text)
          end
          assert(#row == #rows[key], text)
        end
        successes = successes + 1
      else
        refuses(rows, "bad argument: element", query.update, rows, text, options)
        failures = failures + 1
      end
    end
    assert.is_true(successes > failures / 4 and failures > 0)
  end)
end)

describe("query.update", function()
  it("reads all right sides first, and counts the elements", function()
    local v = scal.vector({ { x = 1, y = 2.5 }, { x = 3, y = "a" }, { x = 0, y = 0 } })
    assert.equal(2, query.update(v, "x, y = y, x", { where = "x > 0" }))
    assert.same({ { x = 2.5, y = 1 }, { x = "a", y = 3 }, { x = 0, y = 0 } }, totable(v))
    assert.same({ { x = 2, old = { x = 1 } } }, updated({ { x = 1 } }, "old, x = @, x + 1"))
    assert.same({ { x = 1 } }, updated({ { x = 0 } }, "x, x = 1, 2"))
  end)

  it("adds and erases fields, at any depth", function()
    assert.same({ { b = 1, ["c d"] = check.LONG } },
      updated({ { a = 1 } }, "a, b, @['c d'], z = nil, a, $s, nil",
      { with = { s = check.LONG } }))
    assert.same({ { n = { a = 3 }, k = "a", tags = { 7, { 1 } } } },
      updated({ { n = {}, k = "a", tags = { 1 } } },
        "n[k], tags[1.0], tags[#tags + 1] = 3, 7, tags"))
    assert.same({ { b = 1 } }, updated({ { a = { x = 1, y = 2 }, b = 1 } },
      "a.x, a, a.y, a = nil, nil, 5, nil"))
    local v = scal.vector({ { set = scal.set({ "a", "b" }),
      bytes = scal.vector({ 1 }, { type = "u8" }) } })
    query.update(v, "set.a, set.b, set.c, bytes[1], bytes[2] = nil, true, true, 5, 6.0")
    assert.equal('set{"b"=true,"c"=true}vector{1=5,2=6}', picture(v[1].set) .. picture(v[1].bytes))
  end)

  it("replaces the elements of every kind that allows it", function()
    for _, specimen in ipairs(check.is_eager and specimens.plain or specimens.all) do
      local c = specimen:make(scal.heap, 20)
      local _, first = pairs(c)(c)
      if specimen.is_set or specimen.kind == "priority_queue" then
        refuses(c, "read-only", query.update, c, "@ = @")
      else
        local before = check.entries(pairs(c))
        local options = { with = { first = first, key = before[2][1] }, where = "@key ~= $key" }
        local expected = check.list(#c, function(i)
          return picture(before[i == 2 and 2 or 1][2])
        end)
        assert.equal(#c - 1, query.update(c, "@ = $first", options))
        local after = check.entries(pairs(c))
        assert.same(expected, check.list(#c, function(i) return picture(after[i][2]) end))
      end
    end
  end)

  it("leaves a container that is assigned to its own place", function()
    local v = scal.vector({ { tags = { 1 } } })
    local element, tags = v[1], v[1].tags
    query.update(v, "@, tags = @, tags or 0")
    element.x, tags[1] = 1, 2
    assert.same({ { x = 1, tags = { 2 } } }, totable(v))
  end)

  it("shows no element the new value of another", function()
    local v = scal.vector(check.list(600))
    query.update(v, "@ = default($v[@key - 1], 0)", { with = { v = v } })
    assert.same(check.list(600, function(i) return i - 1 end), totable(v))
    local rows = scal.vector(check.list(600, function() return { x = 1 } end))
    query.update(rows, "x = x + $first.x", { with = { first = rows[1] } })
    assert.equal(600, query.count(rows, "x == 2"))
  end)

  it("works on columns", function()
    local size = 600
    local columns = { x = scal.vector(check.list(size), { type = "f64" }), on = scal.bitvector(),
      y = scal.vector(check.list(size, function(i) return -i end), { type = "f64" }),
      small = scal.vector(check.list(size, function() return 0 end), { type = "u8" }),
      any = scal.deque(check.list(size)) }
    for _ = 1, size do columns.on:push(false) end
    query.update(columns, "x, y, small, on, any = y, x, x % 7, x > 2, any * 2")
    query.update(columns, "x, any = 0, 'a rather long ' .. any", { where = "@key % 2 == 0" })
    assert.equal(size, query.count(columns, [[y == @key and small == y % 7 and on == (y > 2) and
      (y % 2 == 0 and x == 0 and any == 'a rather long ' .. 2 * @key or x == -y and any
        == 2 * y)]]))
    raises("bad argument: cannot assign to z, which is not one of the columns", query.update,
      columns, "z = 1")
    raises("bad argument: cannot assign to @", query.update, columns, "@ = 1")
  end)

  it("grows no arena, frame after frame", function()
    local arena <close> = scal.arena()
    local balls = arena:vector(check.list(check.scaled(5000), function(i)
      return { x = i, dx = 0.5, name = check.LONG }
    end))
    check.collect()
    local before, heap = arena:stats(), scal.heap:stats()
    for _ = 1, 20 do
      query.update(balls, "x, name = x + dx * $dt, default(name, '')", { with = { dt = 1 / 60 } })
      query.remove(balls, "x < 0")
    end
    assert.same(before, arena:stats())
    assert.is_true(scal.heap:stats().reserved <= heap.reserved)
  end)
end)

describe("a failed update", function()
  local SIZE = 700

  it("takes back the strips before it", function()
    for _, kind in ipairs({ "vector", "list", "map", "unordered_map" }) do
      local c = scal[kind](check.list(SIZE, function(i)
        return { x = i % 2 == 0 and i or i + 0.5, name = "a", at = { y = i }, gone = 1, none = {} }
      end))
      for _, where in ipairs({ "true", "x > 100", function(row) return row.x > 100 end }) do
        refuses(c, "bad argument: element 650:", query.update, c,
          "x, name, at.y, new, gone, none.a = 1 // (650 - @key), 'b', 0, at, nil, 1",
            { where = where })
      end
    end
    local numbers = scal.deque(check.list(SIZE))
    refuses(numbers, "bad argument: element 650:", query.update, numbers, "@ = 1 % (650 - @)")
  end)

  it("takes back what it has added and erased", function()
    local v = scal.vector(check.list(SIZE, function(i)
      return { x = 1, gone = check.LONG, none = {}, tags = i < SIZE and { 1 } or { 1, 2 },
        set = scal.set({ "a" }), long = check.LONG }
    end))
    refuses(v, "out of range: element 1: position 3", query.update, v,
      "tags[3], x, gone, none.a, set.a, set.b, long, new = 0, 2, nil, 1, nil, true, 1, 'b' .. long")
    refuses(v, "bad argument: element 700: an element of a vector cannot be set to nil",
      query.update, v,
      "tags[2], tags[#tags + 1], x, gone, new = nil, 5, 2, nil, 1", { where = "@key == 700" })
    scal.push(v[1].none, 1)
  end)

  it("takes back packed columns", function()
    local columns = { x = scal.vector(check.list(SIZE), { type = "f64" }),
      y = scal.vector(check.list(SIZE), { type = "i16" }) }
    local before = picture(columns.x)
    for _, where in ipairs({ "true", "y % 2 == 0" }) do
      refuses(columns.y, "out of range: element 656:", query.update, columns,
        "y, x = y * 50, x / 3",
        { where = where })
      assert.equal(before, picture(columns.x))
    end
  end)

  it("says what cannot be assigned to", function()
    local v = scal.vector({ { n = 1, multi = scal.multimap(), stack = scal.stack({ 1 }),
      set = scal.set(),
      own = scal.map({ a = 1 }, { compare = function(a, b) return a < b end }), t = {} } })
    for text, message in pairs({
      ["@ = nil"] = "an element cannot be set to nil",
      ["n.x = 1"] = "cannot assign to a field of n, which is a number",
      ["a.b.c = 1"] = "cannot assign to a field of a.b, which is nil",
      ["multi.a = 1"] = "cannot assign to a part of a multimap",
      ["stack[1] = 1"] = "cannot assign to a part of a stack",
      ["own.a = 1"] = "cannot assign to a part of a map that has a 'compare'",
      ["n = own.a"] = "an assignment cannot look into a map that has a 'compare'",
      ["set.a = 1"] = "a key of a set can be set only to true or nil",
      ["t[nil] = 1"] = "a key cannot be nil",
      ["t[t] = 1"] = "an assignment cannot have an unordered_map as its key",
    }) do
      refuses(v, "bad argument: element 1: " .. message, query.update, v, text)
    end
    raises("bad argument: element 1: cannot assign to a field of @", query.update,
      scal.vector({ 1 }), "x = 1")
    raises("read-only", query.update, image.load(image.dump(scal.vector())), "x = 1")
  end)

  it("keeps to the limit on depth", function()
    local deep = {}
    for _ = 1, 997 do deep = { deep } end
    local v = scal.vector({ { a = deep, b = {} } })
    raises("too deep: element 1:", query.update, v, "b.c = a")
    assert.equal(0, #v[1].b)
  end)
end)
