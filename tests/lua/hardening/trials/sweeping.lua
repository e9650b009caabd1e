-- Grows a pool until the incremental collector has freed many tables that are garbage. Returns the
-- largest part of them, in percent, that it freed during one call.
local scal = require "scal"

return function()
  collectgarbage("incremental")
  local rows, row = scal.pool():list(), { id = 1, x = 2, y = 3 }
  local held = {}
  for index = 1, 64 do held[index] = { (" "):rep(1 << 16):byte(1, -1) } end
  collectgarbage()
  local live = collectgarbage("count")
  -- The newest stays, since Lua sweeps up to the first live object in one go.
  for _ = 1, 400000 do held.newest = {} end

  local left = collectgarbage("count")
  local garbage, most = left - live, 0
  while left > live + garbage / 10 and #rows < 3000000 do
    scal.push(rows, row)
    local now = collectgarbage("count")
    left, most = now, math.max(most, left - now)
  end
  return #held > 0 and math.ceil(100 * most / garbage)
end
