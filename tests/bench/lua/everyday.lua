-- The everyday operations on records, against the same work on tables.
local kit = require "kit"
local scal = require "scal"

local function ball(i) return { id = i, x = i / 2, y = i / 3, hp = i % 100, name = "ball" } end

local function sum_with_rows(balls)
  local sum = 0
  for _, x, y, hp in scal.rows(balls, "x", "y", "hp") do sum = sum + x + y + hp end
  return sum
end

local function sum_with_ipairs(balls)
  local sum = 0
  for _, each in ipairs(balls) do sum = sum + each.x + each.y + each.hp end
  return sum
end

-- The two sides get the same records, in a pool and in tables.
local function row(name, peer, target, ours, theirs)
  return {
    name = name, peer = peer, unit = "ns", target = target,
    both = function(size)
      local tables = kit.list(size, ball)
      local balls = scal.pool():vector(tables)
      return kit.best_times(size, function() ours(balls) end, function() theirs(tables) end)
    end,
  }
end

local function garbage_of(work, balls)
  collectgarbage("stop")
  local before = collectgarbage("count")
  work(balls)
  return (collectgarbage("count") - before) * 1024
end

local function by_hp_then_x(a, b)
  if a.hp ~= b.hp then return a.hp < b.hp end
  return a.x > b.x
end

local function shuffled_balls(size)
  return kit.list(size, function() return ball(math.random(size)) end)
end

return {
  row("scal.rows: three fields", "ipairs on tables", 0.7, sum_with_rows, sum_with_ipairs),
  {
    name = "scal.rows: garbage of a whole loop", peer = "ipairs on handles", unit = "bytes",
    both = function(size)
      local balls = scal.pool():vector(kit.list(size // 10 + 1, ball))
      return garbage_of(sum_with_rows, balls), garbage_of(sum_with_ipairs, balls)
    end,
  },
  row('scal.store(balls, i, "x", x)', "a table", nil, function(balls)
    local store = scal.store
    for i = 1, #balls do store(balls, i, "x", i) end
  end, function(balls)
    for i = 1, #balls do balls[i].x = i end
  end),
  {
    name = "sort by two fields", peer = "table.sort", unit = "ns",
    ours = function(size)
      local balls = scal.vector(shuffled_balls(size // 4 + 1))
      return kit.time(#balls, function()
        balls:sort({ by = { "hp", "x" }, descending = { false, true } })
      end)
    end,
    theirs = function(size)
      local balls = shuffled_balls(size // 4 + 1)
      return kit.time(#balls, function() table.sort(balls, by_hp_then_x) end)
    end,
  },
}
