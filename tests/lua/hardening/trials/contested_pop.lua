-- Pops strings while finalizers push others. Returns how many they pushed.
local check = require "support.check"
local scal = require "scal"
local set_collector = require "support.set_collector"

local pushed, quota = 0, 0
local stack = scal.stack()

local function push_at_each_collection()
  setmetatable({}, { __gc = function()
    if quota > 0 then
      pushed, quota = pushed + 1, quota - 1
      stack:push(check.LONG .. pushed)
    end
    push_at_each_collection()
  end })
end

local function pop_against(finalizers)
  stack:assign({ check.LONG })
  collectgarbage()
  quota = finalizers
  local _, result = pcall(scal.pop, stack)
  quota = 0
  return result
end

return function()
  set_collector("incremental", 4, 1000, 30)
  push_at_each_collection()
  assert(pop_against(3) == check.LONG .. 3 and stack:peek() == check.LONG .. 2 and #stack == 3)
  -- One that never lets up must not hang the script.
  assert(check.tag_of(pop_against(math.maxinteger)) == "modified")
  assert(#stack == pushed - 2)
  return pushed
end
