-- A trial for host.run: finalizers ask for the very hooks that are being made. Returns how often
-- one did.
local ffi = require "scal.ffi"
local scal = require "scal"
local set_collector = require "support.set_collector"

return function()
  local current, seen, interruptions = nil, {}, 0
  local function arm()
    setmetatable({}, { __gc = function()
      if current then seen[#seen + 1] = ffi.hooks(current).malloc end
      arm()
    end })
  end
  arm()
  set_collector("generational", 1, 4)
  for _ = 1, 500 do
    local pool <close> = scal.pool()
    current, seen = pool, {}
    local malloc = ffi.hooks(pool).malloc
    current = nil
    for _, other in ipairs(seen) do assert(other == malloc, "a resource got two sets of hooks") end
    interruptions = interruptions + #seen
  end
  return interruptions
end
