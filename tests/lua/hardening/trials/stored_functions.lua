-- Pushes and pops functions in an arena's queue that holds as many as the text says. Returns how
-- often Lua's own allocator was asked meanwhile: it would be for each rehash of a table.
local scal = require "scal"
local starve = require "starve"

return function(text)
  local functions = {}
  for index = 1, 3 do functions[index] = function() return index end end
  local queue = scal.arena({ size = 4 << 20 }):queue()
  for index = 0, tonumber(text) - 1 do queue:push(functions[index % 3 + 1]) end
  local popped = 0
  local function churn()
    for _ = 1, 3 * 2048 do
      queue:push(functions[(popped + #queue) % 3 + 1])
      assert(queue:pop() == functions[popped % 3 + 1])
      popped = popped + 1
    end
  end
  churn()
  collectgarbage("stop")
  -- The first run leaves Lua with the stack and the call records that the second needs.
  assert(select(2, starve(0, 0, churn)))
  return (starve(0, 1000, churn))
end
