-- Dijkstra's algorithm on a priority queue. Each search works in an arena of its own, and only its
-- answer is copied out.
-- Usage: lua5.4 shortest_paths.lua
local scal = require "scal"

local roads = scal.map() -- town -> town -> length
for from, to, length in ([[
  Ash Birch 4      Ash Cedar 12     Ash Fir 30       Birch Cedar 5    Birch Dogwood 17
  Cedar Dogwood 8  Cedar Fir 19     Dogwood Elm 3    Elm Fir 6        Yew Zelkova 2
]]):gmatch("(%a+) (%a+) (%d+)") do
  scal.emplace(roads, from, {})[to] = tonumber(length)
  scal.emplace(roads, to, {})[from] = tonumber(length)
end

---@param arena scal.Resource
---@param start string
---@param goal string
---@return scal.Deque? route the towns on the way; nil if there is none
---@return integer? length
local function search(arena, start, goal)
  local distances, came_from = arena:unordered_map({ [start] = 0 }), arena:unordered_map()
  local frontier = arena:priority_queue()
  frontier:push_priority(0, start)
  while #frontier > 0 do
    local distance, town = frontier:pop_priority() -- the nearest
    if town == goal then
      local route = arena:deque({ goal })
      while came_from[route[1]] do route:push_front(came_from[route[1]]) end
      return route, distance
    end
    if distance == distances[town] then -- or else a shorter way here has been found since
      for neighbour, length in pairs(roads[town]) do
        if distance + length < (distances[neighbour] or math.huge) then
          distances[neighbour], came_from[neighbour] = distance + length, town
          frontier:push_priority(distance + length, neighbour)
        end
      end
    end
  end
end

for goal in pairs(roads) do
  local route, length = scal.scope(search, "Ash", goal) -- the route comes back as a heap copy
  print(("%-8s %s"):format(goal, route and ("%2d  %s"):format(length, route:concat(" > "))
    or "no route"))
end
