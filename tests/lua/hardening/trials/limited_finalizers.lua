-- Has many finalizers meet a limit. Returns how deep they came to run inside one another.
local scal = require "scal"

return function()
  -- The second vector might be garbage, so a collection is worth trying.
  local tracker = scal.tracker({ limit = 1000 })
  local full, _ <close> = tracker:vector(), tracker:vector()
  local depth, deepest, refusals = 0, 0, 0
  local meets_limit = { __gc = function()
    depth = depth + 1
    deepest = math.max(deepest, depth)
    if not pcall(scal.reserve, full, 1000) then refusals = refusals + 1 end
    depth = depth - 1
  end }
  -- The collection is the script's, and then scal's own.
  for _, collect in ipairs({ collectgarbage, function() pcall(scal.reserve, full, 1000) end }) do
    collectgarbage("stop")
    for _ = 1, 150 do setmetatable({}, meets_limit) end
    collect()
  end
  assert(refusals == 300)
  return deepest
end
