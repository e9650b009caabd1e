-- Balls bounce in a box. Each frame sorts them into a grid to find the ones that touch; the grid
-- lives in an arena that is reset after the frame, so memory stays flat however long the loop runs.
-- Usage: lua5.4 frame_loop.lua
local query = require "scal.query"
local scal = require "scal"

local BALLS <const>, FRAMES <const>, SIDE <const>, REACH <const> = 200, 120, 400, 10

local world <close> = scal.pool({ name = "world" })
local frame <close> = scal.arena({ name = "frame", limit = 1 << 20 })

local balls = world:vector()
for id = 1, BALLS do
  balls:push({ x = id * 37 % SIDE, y = id * id % SIDE, dx = id % 7 - 3, dy = id % 5 - 2 })
end

-- A ball turns round where its next step would leave the box.
local BOUNCE <const> = [[dx, dy = (x + dx < 0 or x + dx >= $side) and -dx or dx,
                                  (y + dy < 0 or y + dy >= $side) and -dy or dy]]

---Counts the balls in `grid` that are within reach of a point.
---@param grid scal.Map the balls of each cell
---@param x integer
---@param y integer
---@return integer
local function count_near(grid, x, y)
  local count = 0
  for column = x // REACH - 1, x // REACH + 1 do
    for row = y // REACH - 1, y // REACH + 1 do
      local cell = grid[column * SIDE + row]
      for index = 1, cell and #cell or 0 do
        -- scal.get reads a nested field without making a handle for each level.
        local dx, dy = scal.get(cell, index, "x") - x, scal.get(cell, index, "y") - y
        if dx * dx + dy * dy <= REACH * REACH then count = count + 1 end
      end
    end
  end
  return count
end

---Moves every ball one step.
---@return integer contacts how many pairs of balls touch
local function step()
  query.update(balls, BOUNCE, { with = { side = SIDE } })
  query.update(balls, "x, y = x + dx, y + dy")
  local grid = frame:unordered_map() -- in the arena, with its cells and the points in them
  local contacts = 0
  for _, x, y in scal.rows(balls, "x", "y") do
    contacts = contacts + count_near(grid, x, y)
    scal.push(scal.emplace(grid, x // REACH * SIDE + y // REACH, {}), { x = x, y = y })
  end
  return contacts
end

print("frame  contacts  arena bytes")
for number = 1, FRAMES do
  local contacts = step()
  if number % 20 == 0 then print(("%5d %9d %12d"):format(number, contacts, frame:stats().used)) end
  frame:reset() -- frees the whole grid, without visiting it
end
print("\n" .. scal.report())
