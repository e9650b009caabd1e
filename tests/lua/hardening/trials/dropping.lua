-- Fills containers slowly and drops them unclosed, with the collector at its default settings. The
-- text is the collector's mode, the count of tables on Lua's heap, how many of the latest results
-- stay reachable, and the name of what is made. Makes 30 times the memory that is in use, and
-- returns the peak of scal's memory and Lua's together, as a percentage of that.
local image = require "scal.image"
local scal = require "scal"

local LENGTH = 1 << 15
local BYTES = 12 * LENGTH

-- Collections come while the vector grows, so its handle is old by the time that it is dropped.
local function fill(vector)
  for shift = 8, 0, -1 do vector:reserve(LENGTH >> shift) end
  return vector
end

local function long_text() return ("x"):rep(1024):rep(BYTES // 1024) end

local pool = scal.pool()

local MAKERS = {
  vectors = function() return fill(scal.vector()) end,
  arenas = function() return fill(scal.arena():vector()) end,
  ["elements of arenas"] = function() return fill(scal.arena():from({ { 0 } })[1]) end,
  pools = function() return fill(scal.pool():vector()) end,
  ["vectors in one pool"] = function() return fill(pool:vector()) end,
  cursors = function()
    local list = scal.list({ { 0 } })
    fill(list[1])
    return list:cursor()
  end,
  images = function() return image.load(image.dump(scal.vector({ long_text() }))) end,
  ["stored tables"] = function() return scal.vector({ scal.ref({ long_text() }) }) end,
}

local function bytes_held() return scal.heap:stats().reserved + collectgarbage("count") * 1024 end

return function(text)
  local mode, tables, kept, name = text:match("(%a+) (%d+) (%d+) (.*)")
  local ballast, window = {}, {}
  for index = 1, tonumber(tables) do ballast[index] = {} end
  collectgarbage(mode)
  local function turn(number)
    local made = MAKERS[name]()
    if kept ~= "0" then window[number % kept] = made end
  end

  for number = 1, tonumber(kept) do turn(number) end
  collectgarbage()
  collectgarbage()
  local in_use, peak = bytes_held() + 4 * BYTES, 0
  for number = 1, 30 * in_use // BYTES do
    turn(number)
    peak = math.max(peak, bytes_held())
  end
  assert(collectgarbage(mode) == mode and #ballast == tonumber(tables) and #window <= 8)
  return math.floor(100 * peak / in_use)
end
