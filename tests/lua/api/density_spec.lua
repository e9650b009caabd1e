-- What ordinary data costs in bytes. The bounds count 12 for a value and leave a little to spare.
local check = require "support.check"
local scal = require "scal"

local COUNT = check.is_eager and 400 or 2000
-- With fewer rows, each bears more of what they share.
local SLACK = check.is_eager and 1.1 or 1

local function name(n) return "attribute_name_" .. n end

local function fields(width, value)
  local record = {}
  for n = 1, width do record[name(n)] = value end
  return record
end

-- The bytes for each element that `fill(rows)` adds, apart from the vector's own.
local function bytes_each(kind, fill)
  local resource <close> = scal[kind]()
  local rows = resource:vector()
  rows:reserve(COUNT)
  local before = resource:stats().used
  fill(rows)
  check.collect()
  return (resource:stats().used - before) / #rows
end

local function each(step)
  return function(rows)
    for i = 1, COUNT do step(rows, i) end
  end
end

local function takes_at_most(bound, kind, fill)
  local bytes = bytes_each(kind, fill)
  assert(bytes <= bound * SLACK, ("%.0f bytes each, not %.0f"):format(bytes, bound))
end

for _, kind in ipairs({ "arena", "pool" }) do
  describe(kind .. ": a record stays dense", function()
    for _, width in ipairs({ 1, 16, 17, 30, 31, 60, 260 }) do
      local bound = 64 + 13 * width

      it(("with %d fields given at once"):format(width), function()
        local record = fields(width, 1)
        takes_at_most(bound, kind, each(function(rows, i) rows[i] = record end))
      end)

      it(("with %d fields added one by one"):format(width), function()
        local names = check.list(width, name)
        takes_at_most(bound, kind, each(function(rows, i)
          rows[i] = {}
          local record = rows[i]
          for _, key in ipairs(names) do record[key] = i end
        end))
      end)
    end

    it("when all gain one field after another", function()
      takes_at_most(80 + 14 * 16, kind, function(rows)
        for i = 1, COUNT do rows[i] = { id = i } end
        for n = 2, 16 do
          for i = 1, COUNT do rows[i][name(n)] = n end
        end
      end)
    end)

    it("when fields come and go", function()
      takes_at_most(100, kind, each(function(rows, i)
        rows[i] = fields(5, i)
        local record = rows[i]
        for turn = 1, 9 do
          record[name(turn % 2 + 1)] = nil
          record[name(turn % 2 + 1)] = turn
        end
      end))
    end)

    it("with optional fields", function()
      takes_at_most(100, kind, each(function(rows, i)
        local record = { id = i }
        for bit = 0, 5 do record[name(bit)] = i >> bit & 1 == 1 or nil end
        rows[i] = record
      end))
    end)

    it("through extend, assign, clear, a copy and a move", function()
      local record = fields(20, 1)
      local ways = {
        function(rows, i) rows[i] = {} scal.extend(rows[i], record) end,
        function(rows, i) rows[i] = record scal.assign(rows[i], record) end,
        function(rows, i) rows[i] = { a = 1 } scal.clear(rows[i]) scal.extend(rows[i], record) end,
        function(rows, i) rows[i] = scal.unordered_map(record) end,
        function(rows, i) rows[i] = scal.give(scal.from(record)) end,
      }
      for _, way in ipairs(ways) do takes_at_most(64 + 13 * 20, kind, each(way)) end
    end)

    it("as the value of a map", function()
      local resource <close> = scal[kind]()
      local map = resource:map()
      for i = 1, COUNT do map[i] = fields(20, i) end
      assert.is_true(resource:stats().used / COUNT < 100 + 12 * 20)
    end)
  end)

  describe(kind .. ":", function()
    it("short lists that grow in turn leave little behind", function()
      takes_at_most(40 + 12 * 10 * 1.3, kind, function(rows)
        for i = 1, COUNT do rows[i] = {} end
        for n = 1, 10 do
          for i = 1, COUNT do scal.push(rows[i], n) end
        end
      end)
    end)

    it("long strings that repeat are stored once", function()
      takes_at_most(16, kind, each(function(rows, i) rows[i] = check.LONG .. i % 30 end))
    end)

    it("long strings that do not repeat pay under a twentieth for that", function()
      local resource <close> = scal[kind]()
      local rows, count, bare = resource:vector(), 20000, 12 + 8 + #check.LONG + 8 + 1
      rows:reserve(count)
      for i = 1, count do rows[i] = check.LONG .. 10000000 + i end
      assert.is_true(resource:stats().used <= count * bare * 1.05)
    end)
  end)
end

describe("elements of one vector", function()
  local function rows_in(tracker)
    return tracker:vector({ { id = 1, tags = { "a" } }, { id = 2, name = check.LONG }, fields(9, 3),
      { 1, 2 }, { 3, { 4 } } })
  end

  it("swap and move without memory where they fit each other's space", function()
    local tracker <close> = scal.tracker()
    local rows = rows_in(tracker)
    local tags = rows[1].tags
    tracker:fail_after(0)
    scal.swap(rows[1], rows[2])
    scal.swap(rows[4], rows[5])
    tags[1] = "b"
    assert.same({ id = 1, tags = { "b" } }, scal.totable(rows[2]))
    assert.same({ 3, { 4 } }, scal.totable(rows[4]))
    scal.assign(rows[3], scal.give(rows[1]))
    assert.same({ id = 2, name = check.LONG }, scal.totable(rows[3]))
    assert.equal(0, #rows[1])
  end)

  it("otherwise swap wholly or not at all, and allocate only the first time", function()
    local tracker <close> = scal.tracker()
    local rows = rows_in(tracker)
    tracker:fail_after(0)
    check.refuses(rows, "no memory", scal.swap, rows[1], rows[3])
    tracker:fail_after(nil)
    scal.swap(rows[1], rows[3])
    tracker:fail_after(0)
    for _ = 1, 4 do scal.swap(rows[1], rows[3]) end
    assert.same(fields(9, 3), scal.totable(rows[1]))
    assert.equal(1, rows[3].id)
  end)
end)

describe("a container made from a given one of its resource takes the storage over", function()
  local SOURCES = {
    vector = function(r, init) return r:vector(init) end,
    stack = function(r, init) return r:stack(init) end,
    queue = function(r, init) return r:queue(init) end,
    ["deque that wraps around"] = function(r, init)
      local deque = r:deque(table.move(init, 3, #init, 1, {}))
      deque:push_front(init[2])
      deque:push_front(init[1])
      return deque
    end,
  }
  local init = check.list(100, function(n) return { id = n, name = check.LONG } end)

  local function takes_over(make_source, kind, options)
    local tracker <close> = scal.tracker()
    local source = make_source(tracker, init)
    local held = source[7]
    tracker:fail_after(1)
    local made = tracker[kind](tracker, scal.give(source), options)
    assert.same({ kind, 0, init }, { scal.kind(made), #source, scal.totable(made) })
    held.id = -7
    assert.equal(-7, made[7].id)
  end

  for source, make_source in pairs(SOURCES) do
    for _, kind in ipairs({ "vector", "deque", "stack", "queue" }) do
      it(("from a %s to a %s"):format(source, kind), function() takes_over(make_source, kind) end)
    end
  end

  it("from a list to a queue over a list", function()
    takes_over(function(r) return r:list(init) end, "queue", { over = "list" })
  end)

  it("but not where the elements must be checked or arranged", function()
    assert.equal(1, scal.priority_queue(scal.give(scal.vector({ 3, 1, 2 }))):peek())
    check.raises("bad argument", scal.pair, scal.give(scal.vector({ 1, 2, 3 })))
    check.raises("out of range", scal.vector, scal.give(scal.vector({ 300 })), { type = "u8" })
  end)
end)
