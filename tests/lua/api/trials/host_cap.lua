-- Has the state's allocator refuse everything. Returns how many requests scal made to it.
local check = require "support.check"
local scal = require "scal"
local starve = require "starve"

return function()
  local numbers, in_arena = scal.vector(), scal.arena():vector()
  local requests = 0
  for _, vector in ipairs({ numbers, in_arena }) do
    local refused, succeeded = starve(0, math.maxinteger, scal.reserve, vector, 100000)
    assert(refused > 0 and not succeeded and vector:capacity() < 100000)
    requests = requests + refused
    -- The host serves no block of this size.
    check.raises("no memory", scal.reserve, vector, 1 << 24)
  end
  return requests
end
