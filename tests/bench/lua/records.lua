-- Nested records in an arena, against the same in tables: size, and cost to the collector.
local kit = require "kit"
local scal = require "scal"

local function in_arena(size) return kit.records_in(scal.arena(), size) end

-- A row that measures the same thing for both ways of building.
local function row(name, unit, target, measure)
  return {
    name = name, peer = "tables", unit = unit, target = target,
    ours = function(size) return measure(in_arena, size) end,
    theirs = function(size) return measure(kit.records_in_tables, size) end,
  }
end

local function resident(build, size)
  local before = kit.resident_bytes()
  local db = build(size)
  return (kit.resident_bytes() - before) / #db
end

local function building(build, size)
  return kit.time(size, function() build(size) end)
end

local function full_collection(build, size)
  local db = build(size)
  -- No tail call: that would drop `db`.
  return kit.best_time(1, collectgarbage) / #db
end

-- Enough frames for the garbage to outweigh the records, so that every phase of a cycle comes.
local function worst_frame(build, size)
  local db = build(size)
  collectgarbage()
  local worst = 0
  for frame = 1, #db // 20 do
    local start = os.clock()
    for i = 1, 100 do local _ = { x = frame, y = i } end
    worst = math.max(worst, os.clock() - start)
  end
  return worst * 1e9 / #db
end

return {
  row("records: resident memory", "bytes", 2, resident),
  row("records: building", "ns", 1.5, building),
  {
    name = "records: freeing", peer = "tables", unit = "ns", target = 20,
    ours = function(size)
      local arena = scal.arena()
      kit.records_in(arena, size)
      return kit.time(size, function() arena:close() end)
    end,
    theirs = function(size)
      local held = { kit.records_in_tables(size) }
      collectgarbage()
      return kit.time(size, function()
        table.remove(held)
        collectgarbage()
      end)
    end,
  },
  row("records held: a full collection", "ns", 100, full_collection),
  row("records held: the worst frame", "ns", 100, worst_frame),
}
