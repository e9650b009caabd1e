-- Runs a loop beside 2 MB of tables. The text is the collector's mode and the loop's name. Returns
-- how many full cycles the collector made meanwhile.
local scal = require "scal"

local LOOPS = {}

function LOOPS.frames()
  for _ = 1, 200 do
    local arena <close> = scal.arena()
    arena:vector():reserve(80000)
  end
end

function LOOPS.stopped()
  collectgarbage("stop")
  for _ = 1, 200 do scal.vector({ print }):reserve(8000) end
  assert(not collectgarbage("isrunning"))
end

function LOOPS.growth()
  local rows, row = scal.vector(), scal.vector()
  row:resize(8000, 0)
  for _ = 1, 200 do rows:push(row) end
end

return function(text)
  local mode, name = text:match("(%a+) (%a+)")
  local ballast, cycles = {}, 0
  for index = 1, 30000 do ballast[index] = {} end
  collectgarbage(mode)
  -- An object that is finalized again and again grows old, and then only a full cycle finds it.
  setmetatable({}, { __gc = function(self)
    cycles = cycles + 1
    setmetatable(self, getmetatable(self))
  end })
  collectgarbage()
  collectgarbage()
  cycles = 0
  LOOPS[name]()
  return #ballast > 0 and cycles
end
