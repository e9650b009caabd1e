-- A leaderboard that knows any player's place, and who is in any place, in O(log n).
-- Usage: lua5.4 leaderboard.lua
local scal = require "scal"

local pool <close> = scal.pool({ name = "leaderboard" })
local scores = pool:unordered_map() -- name -> best score
local standings = pool:set() -- of (-score, name): the highest first, and ties by name

---@param name string
---@return scal.Tuple key a key of `standings`; pairs compare member by member
local function standing_of(name) return scal.pair({ -scores[name], name }) end

---Records a score, if it is the player's best.
---@param name string
---@param score integer
local function submit(name, score)
  local best = scores[name]
  if best and best >= score then return end
  if best then standings:erase(standing_of(name)) end
  scores[name] = score
  standings:add(standing_of(name))
end

---@param from integer
---@param to integer
local function print_places(from, to)
  for place = math.max(from, 1), math.min(to, #standings) do
    local standing = standings:nth(place)
    print(("%5d  %-12s %6d"):format(place, standing[2], -standing[1]))
  end
end

for game = 1, 5000 do
  submit("player-" .. game % 1000, game * game % 9973)
end

print("The top five of " .. #standings)
print_places(1, 5)

local place = standings:rank(standing_of("player-42"))
print("\nAround player-42")
print_places(place - 1, place + 1)

submit("player-42", 10000)
print(("\nWith 10000 points, player-42 is in place %d"):format(
  standings:rank(standing_of("player-42"))))
