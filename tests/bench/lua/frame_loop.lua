-- A game's frames: move, damage, remove and spawn a tenth of `size` entities.
local kit = require "kit"
local query = require "scal.query"
local scal = require "scal"

local DT, FRAMES = 1 / 60, 120

-- A third are poisoned. About one entity in a hundred dies in each frame.
local function spawn(id)
  return { id = id, x = math.random() * 1000, y = math.random() * 1000,
    dx = math.random(-60, 60) + 0.5, dy = math.random(-60, 60) + 0.5,
    hp = math.random(300), poison = id % 3 == 0 and 2 or nil }
end

-- Each side's `frame` returns how many died.
local SCAL = {
  new = function() return scal.pool():vector() end,
  add = scal.push,
  frame = function(entities)
    query.update(entities, "x, y, hp = x + dx * $dt, y + dy * $dt, hp - (poison or 1)",
      { with = { dt = DT } })
    return query.remove(entities, "hp <= 0")
  end,
}

local TABLES = {
  new = function() return {} end,
  add = function(entities, entity) entities[#entities + 1] = entity end,
  -- One pass does it all.
  frame = function(entities)
    local count, kept, dt = #entities, 0, DT
    for i = 1, count do
      local e = entities[i]
      local hp = e.hp - (e.poison or 1)
      if hp > 0 then
        e.x, e.y, e.hp, kept = e.x + e.dx * dt, e.y + e.dy * dt, hp, kept + 1
        entities[kept] = e
      end
    end
    for i = count, kept + 1, -1 do entities[i] = nil end
    return count - kept
  end,
}

local function count_of(size) return math.max(size // 10, 1) end

-- Returns the mean and the worst time of a frame, in seconds, and how many entities were made.
local function play(side, size)
  math.randomseed(42)
  local entities, made = side.new(), count_of(size)
  for id = 1, made do side.add(entities, spawn(id)) end
  local total, worst = 1e-6, 1e-6
  for _ = 1, FRAMES do
    local start = os.clock()
    for _ = 1, side.frame(entities) do
      made = made + 1
      side.add(entities, spawn(made))
    end
    local time = os.clock() - start
    total, worst = total + time, math.max(worst, time)
  end
  return total / FRAMES, worst, made
end

local function peak_memory(side, size)
  return kit.peak_growth(function() play(side, size) end) / count_of(size)
end

local function worst_frame(side, size) return select(2, play(side, size)) * 1e6 end

local row = kit.rows_of(SCAL, TABLES, "tables")

return {
  {
    name = "frame loop: time", peer = "tables", unit = "ns", target = 2.5,
    both = function(size)
      local ours, _, made = play(SCAL, size)
      collectgarbage()
      local theirs, _, made_by_peer = play(TABLES, size)
      assert(made == made_by_peer, "the two games disagree")
      return ours * 1e9 / count_of(size), theirs * 1e9 / count_of(size)
    end,
  },
  row("frame loop: peak memory", "bytes", peak_memory),
  row("frame loop: worst pause", "us", worst_frame),
}
