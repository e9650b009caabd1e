-- scal.query against a good loop over tables, on a tenth of `size` elements.
local kit = require "kit"
local query = require "scal.query"
local scal = require "scal"

local DT = 1 / 60

local function count_of(size) return math.max(size // 10, 1) end

local function ball(id)
  return { id = id, x = math.random() * 1000, y = math.random() * 1000, dx = math.random() - 0.5,
    dy = math.random() - 0.5, hp = math.random(100) }
end

-- Paths of both lengths that a slot tells apart, the first few far commoner than the rest.
local function request()
  local page = math.floor(200 ^ math.random())
  return { path = (page % 2 == 0 and "/p/" or "/api/v2/resource/") .. page,
    bytes = math.random(50000), status = math.random(10) == 1 and 500 or 200,
    ms = math.random(200000) / 100 }
end

-- The same, with optional fields that make 64 shapes, and whole numbers among the floats.
local function untidy(make)
  return function(id)
    local row = make(id)
    for _, name in ipairs({ "note", "owner", "retries", "agent", "level", "zone" }) do
      if math.random(2) == 1 then row[name] = id end
    end
    for _, name in ipairs({ "dx", "ms" }) do
      if row[name] and math.random(4) == 1 then row[name] = math.floor(row[name]) end
    end
    return row
  end
end

-- Each puts a list of rows into scal, and returns that with the tables to compare it with.
local function in_arena(rows) return scal.arena():vector(rows), rows end
local function in_pool(rows) return scal.pool():vector(rows), rows end

-- On the heap, in another order than they were made in, as after a long run.
local function shuffled(rows)
  for _, row in ipairs(rows) do row.id = math.random(0) end
  local vector = scal.vector(rows)
  vector:sort({ by = "id" })
  table.sort(rows, function(a, b) return a.id < b.id end)
  return vector, rows
end

local function field_by_field(rows)
  local vector = scal.pool():vector()
  for index, row in ipairs(rows) do
    vector:push({})
    local record = vector[index]
    for name, value in pairs(row) do record[name] = value end
  end
  return vector, rows
end

local function by_name(rows)
  local map = {}
  for index, row in ipairs(rows) do map["entity" .. index] = row end
  return scal.pool():unordered_map(map), map
end

local function as_columns(rows)
  local columns, lists = {}, {}
  for _, name in ipairs({ "x", "y", "dx", "dy" }) do
    lists[name] = kit.list(#rows, function(index) return rows[index][name] end)
    columns[name] = scal.vector(lists[name], { type = "f64" })
  end
  return columns, lists
end

local move = {
  ours = function(c)
    query.update(c, "x, y = x + dx * $dt, y + dy * $dt", { with = { dt = DT } })
  end,
  theirs = function(balls)
    local dt = DT
    for i = 1, #balls do
      local b = balls[i]
      b.x, b.y = b.x + b.dx * dt, b.y + b.dy * dt
    end
  end,
}

local move_by_name = {
  ours = move.ours,
  theirs = function(balls)
    local dt = DT
    for _, b in pairs(balls) do b.x, b.y = b.x + b.dx * dt, b.y + b.dy * dt end
  end,
}

local move_columns = {
  ours = move.ours,
  theirs = function(lists)
    local xs, ys, dxs, dys, dt = lists.x, lists.y, lists.dx, lists.dy, DT
    for i = 1, #xs do xs[i], ys[i] = xs[i] + dxs[i] * dt, ys[i] + dys[i] * dt end
  end,
}

local count = {
  ours = function(log) return query.count(log, "status >= 500 or ms > 1500") end,
  theirs = function(log)
    local found = 0
    for i = 1, #log do
      local row = log[i]
      if row.status >= 500 or row.ms > 1500 then found = found + 1 end
    end
    return found
  end,
}

local total = {
  ours = function(log)
    return query.total(log, { bytes = "sum(bytes)", worst = "max(ms)" },
      { where = "ms > 500" }).bytes
  end,
  theirs = function(log)
    local bytes, worst = 0, -math.huge
    for i = 1, #log do
      local row = log[i]
      local ms = row.ms
      if ms > 500 then
        bytes = bytes + row.bytes
        if ms > worst then worst = ms end
      end
    end
    return bytes
  end,
}

local group = {
  ours = function(log)
    return #query.group(log, "path", { hits = "count()", worst = "max(ms)" })
  end,
  theirs = function(log)
    local groups, found = {}, 0
    for i = 1, #log do
      local row = log[i]
      local path, ms = row.path, row.ms
      local totals = groups[path]
      if totals then
        totals.hits = totals.hits + 1
        if ms > totals.worst then totals.worst = ms end
      else
        groups[path], found = { hits = 1, worst = ms }, found + 1
      end
    end
    return found
  end,
}

-- The peer sorts nothing: it keeps the ten best in order as it goes.
local top = {
  ours = function(log) return query.top(log, 10, "ms")[1].ms end,
  theirs = function(log)
    local best, least = {}, -math.huge
    for i = 1, #log do
      local row = log[i]
      if row.ms > least then
        local place = math.min(#best + 1, 10)
        while place > 1 and best[place - 1].ms < row.ms do
          best[place], place = best[place - 1], place - 1
        end
        best[place] = row
        if #best == 10 then least = best[10].ms end
      end
    end
    return best[1].ms
  end,
}

-- kit.best_time() repeats a run, which then finds the cache as it left it. Here a large string
-- pushes the data out first. The collector is stopped, since it would bring the tables back in.
local function cold_time(elements, run)
  collectgarbage()
  collectgarbage("stop")
  local _ = (" "):rep(1024):rep(elements)
  return kit.time(elements, run)
end

local function rows_timed_by(time)
  return function(name, work, make, store, target)
    return {
      name = name, peer = "tables", unit = "ns", target = target,
      both = function(size)
        local elements = count_of(size)
        local ours, theirs = store(kit.list(elements, make))
        assert(work.ours(ours) == work.theirs(theirs), "the two sides disagree")
        local our_best, their_best = math.huge, math.huge
        for _ = 1, 4 do
          our_best = math.min(our_best, time(elements, function() work.ours(ours) end))
          their_best = math.min(their_best, time(elements, function() work.theirs(theirs) end))
        end
        return our_best, their_best
      end,
    }
  end
end

local row, cold_row = rows_timed_by(kit.best_time), rows_timed_by(cold_time)

return {
  row("update: records", move, ball, in_arena, 3),
  row("update: mixed shapes, in a pool", move, untidy(ball), in_pool),
  row("update: shuffled, on the heap", move, ball, shuffled),
  row("update: built field by field", move, ball, field_by_field),
  row("update: the values of a map", move_by_name, ball, by_name),
  row("update: packed columns", move_columns, ball, as_columns, 15),
  row("count with a condition", count, request, in_arena, 4),
  row("count: mixed shapes, in a pool", count, untidy(request), in_pool),
  row("total with a condition", total, request, in_arena, 4),
  row("total: mixed shapes, in a pool", total, untidy(request), in_pool),
  row("group by a string", group, request, in_arena, 3),
  row("group: mixed shapes, in a pool", group, untidy(request), in_pool),
  row("top ten", top, request, in_arena, 5),
  row("top ten: mixed shapes, in a pool", top, untidy(request), in_pool),
  cold_row("cold cache: update of records", move, ball, in_arena),
  cold_row("cold cache: update of packed columns", move_columns, ball, as_columns),
  cold_row("cold cache: count", count, request, in_arena),
  cold_row("cold cache: total", total, request, in_arena),
  cold_row("cold cache: group", group, request, in_arena),
  cold_row("cold cache: top ten", top, request, in_arena),
}
