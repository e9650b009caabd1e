-- Dijkstra's shortest paths. Both sides run one search over a graph in three flat arrays; they
-- differ in what the arrays and the queue are. `size` counts the edges.
local kit = require "kit"
local scal = require "scal"

local DEGREE, UNREACHED = 4, (1 << 31) - 1

-- A binary heap in two parallel arrays, which makes no garbage.
local function heap_in_lua()
  local priorities, values, count = {}, {}, 0
  local function push(_, priority, value)
    count = count + 1
    local hole = count
    while hole > 1 do
      local parent = hole // 2
      local above = priorities[parent]
      if above <= priority then break end
      priorities[hole], values[hole], hole = above, values[parent], parent
    end
    priorities[hole], values[hole] = priority, value
  end
  local function pop()
    if count == 0 then return nil end
    local least, its_value, last = priorities[1], values[1], count
    local priority, value, hole, child = priorities[last], values[last], 1, 2
    count = last - 1
    while child < last do
      local below, other = priorities[child], priorities[child + 1]
      if other < below then child, below = child + 1, other end
      if priority <= below then break end
      priorities[hole], values[hole], hole, child = below, values[child], child, 2 * child
    end
    priorities[hole], values[hole] = priority, value
    return least, its_value
  end
  return nil, push, pop
end

local function heap_in_scal()
  return scal.pool():priority_queue(), scal.push_priority, scal.pop_priority
end

local function new_table() return {} end
local function new_packed() return scal.vector(nil, { type = "i32" }) end

local TABLES = { array = new_table, heap = heap_in_lua }
local SCAL = { array = new_packed, heap = heap_in_scal }
local QUEUE_IN_SCAL = { array = new_table, heap = heap_in_scal }

-- Where the edges of a town lead. The frontier of a random graph grows large; a grid's stays small.
local function anywhere(_, _, towns) return math.random(towns) end

local function next_door(town, edge, towns)
  local step = edge <= 2 and 1 or math.floor(math.sqrt(towns))
  return (town - 1 + (edge % 2 == 0 and step or -step)) % towns + 1
end

local function build(side, size, target_of)
  math.randomseed(42)
  local towns = math.max(size // DEGREE, 1)
  local starts, targets, lengths = side.array(), side.array(), side.array()
  for town = 1, towns do
    starts[town] = (town - 1) * DEGREE + 1
    for edge = 1, DEGREE do
      local index = (town - 1) * DEGREE + edge
      targets[index], lengths[index] = target_of(town, edge, towns), math.random(1000)
    end
  end
  starts[towns + 1] = towns * DEGREE + 1
  return starts, targets, lengths
end

-- Returns the sum of the distances. `on_visit`, if given, is called for each town that is reached.
local function search(side, on_visit, starts, targets, lengths)
  local distances, total = side.array(), 0
  for town = 1, #starts - 1 do distances[town] = UNREACHED end
  local frontier, push, pop = side.heap()
  distances[1] = 0
  push(frontier, 0, 1)
  while true do
    local distance, town = pop(frontier)
    if not distance then return total end
    if distance == distances[town] then
      total = total + distance
      if on_visit then on_visit() end
      for edge = starts[town], starts[town + 1] - 1 do
        local target, further = targets[edge], distance + lengths[edge]
        if further < distances[target] then
          distances[target] = further
          push(frontier, further, target)
        end
      end
    end
  end
end

local function time_row(name, side, target_of, target)
  return {
    name = name, peer = "tables", unit = "ns", target = target,
    both = function(size)
      local sides, best, totals = { side, TABLES }, { math.huge, math.huge }, {}
      local graphs = { { build(side, size, target_of) }, { build(TABLES, size, target_of) } }
      for turn = 0, 5 do
        local index = turn % 2 + 1
        collectgarbage()
        best[index] = math.min(best[index], kit.time(size, function()
          totals[index] = search(sides[index], nil, table.unpack(graphs[index]))
        end))
      end
      assert(totals[1] == totals[2], "the two searches disagree")
      return best[1], best[2]
    end,
  }
end

local function peak_memory(side, size)
  return kit.peak_growth(function() search(side, nil, build(side, size, anywhere)) end) / size
end

local function worst_pause(side, size)
  return kit.longest_gap(function(on_visit) search(side, on_visit, build(side, size, anywhere)) end)
end

local row = kit.rows_of(SCAL, TABLES, "tables")

return {
  time_row("shortest paths: time", SCAL, anywhere, 1.3),
  row("shortest paths: peak memory", "bytes", peak_memory),
  row("shortest paths: worst pause", "us", worst_pause),
  time_row("shortest paths: on a grid", SCAL, next_door),
  time_row("shortest paths: only the queue in scal", QUEUE_IN_SCAL, anywhere),
}
