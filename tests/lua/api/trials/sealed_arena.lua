-- Ends arenas whose elements lie in pages that cannot be read. Returns how many bytes those were.
local scal = require "scal"
local seal = require "seal"
local specimens = require "support.specimens"

return function()
  local sealed = 0
  for _, ending in ipairs({ "close", "reset" }) do
    local arena <close> = scal.arena({ size = 4 << 20 })
    local rows = arena:list()
    while arena:stats().used < 3 << 20 do
      for _, specimen in ipairs(specimens.plain) do rows:push({ specimen:make(scal.heap, 20) }) end
    end
    local held = rows[#rows // 2]
    sealed = sealed + seal(arena[ending], arena)
    assert(not pcall(scal.kind, held))
  end
  return sealed
end
