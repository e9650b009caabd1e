-- Whole-container operations, against the same work in Lua.
local kit = require "kit"
local scal = require "scal"

local function sort_row(name, target, make, options, less)
  return {
    name = name, peer = "table.sort", unit = "ns", target = target,
    ours = function(size)
      local v = scal.vector(kit.list(size, make))
      return kit.time(size, function() scal.sort(v, options) end)
    end,
    theirs = function(size)
      local list = kit.list(size, make)
      return kit.time(size, function() table.sort(list, less) end)
    end,
  }
end

local function random_float() return math.random() end

local function random_record(i) return { id = i, name = "user-" .. i, score = math.random() } end

-- A binary heap that moves a hole, and keeps its size in an upvalue.
local function lua_heap()
  local size = 0
  local function push(heap, value)
    size = size + 1
    local hole = size
    while hole > 1 do
      local parent = heap[hole >> 1]
      if parent <= value then break end
      heap[hole], hole = parent, hole >> 1
    end
    heap[hole] = value
  end
  local function pop(heap)
    local least, last, left = heap[1], heap[size], size - 1
    heap[size], size = nil, left
    local hole, child = 1, 2
    while child <= left do
      local value = heap[child]
      if child < left then
        local other = heap[child + 1]
        if other < value then child, value = child + 1, other end
      end
      if last <= value then break end
      heap[hole], hole, child = value, child, child * 2
    end
    if left > 0 then heap[hole] = last end
    return least
  end
  return {}, push, pop
end

local function push_and_pop_all(size, queue, push, pop)
  local values = kit.list(size, random_float)
  return kit.time(size, function()
    for i = 1, size do push(queue, values[i]) end
    local previous = 0
    for _ = 1, size do
      local value = pop(queue)
      if value < previous then error("out of order") end
      previous = value
    end
  end)
end

-- Goes over a container that fits the cache, as many times as make `size` elements.
local function reduce_row(name, length, make, create, ours, theirs)
  local function repeated(size, reduce, container)
    local rounds = math.max(size // length, 1)
    return kit.best_time(rounds * length, function()
      for _ = 1, rounds do reduce(container) end
    end)
  end
  return {
    name = name, peer = "a Lua loop", unit = "ns", target = 30,
    ours = function(size) return repeated(size, ours, create(kit.list(length, make))) end,
    theirs = function(size) return repeated(size, theirs, kit.list(length, make)) end,
  }
end

local function packed_row(name, loop)
  local function create(list) return scal.vector(list, { type = "f64" }) end
  return reduce_row(name .. ": packed f64", 10000, random_float, create, scal[name], loop)
end

return {
  sort_row("sort: numbers", 15, random_float),
  sort_row("sort: strings", 6, kit.random_word),
  sort_row("sort: records by a field", 10, random_record, { by = "score" },
    function(a, b) return a.score < b.score end),
  {
    name = "priority_queue: push and pop", peer = "a heap in Lua", unit = "ns", target = 5,
    ours = function(size)
      return push_and_pop_all(size, scal.priority_queue(), scal.push, scal.pop)
    end,
    theirs = function(size) return push_and_pop_all(size, lua_heap()) end,
  },
  packed_row("sum", function(list)
    local sum = 0
    for i = 1, #list do sum = sum + list[i] end
    return sum
  end),
  packed_row("min", function(list)
    local least = math.huge
    for i = 1, #list do
      local value = list[i]
      if value < least then least = value end
    end
    return least
  end),
  packed_row("max", function(list)
    local most = -math.huge
    for i = 1, #list do
      local value = list[i]
      if value > most then most = value end
    end
    return most
  end),
  reduce_row("count: bitvector", 100000, function() return math.random(2) == 1 end, scal.bitvector,
    scal.count, function(list)
      local count = 0
      for i = 1, #list do
        if list[i] then count = count + 1 end
      end
      return count
    end),
}
