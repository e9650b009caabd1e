-- Runs queries while finalizers change, close and reset all that they use. The state's collector
-- makes a cycle at every allocation. Returns how many queries were interfered with.
local check = require "support.check"
local chores = require "query.chores"
local query = require "scal.query"
local scal = require "scal"
local set_collector = require "support.set_collector"

local MISCHIEF = {
  function(rows) scal.clear(rows) end,
  function(rows) scal.close(rows) end,
  function(rows) rows[2].tags, rows[3].name = nil, nil end,
  function(rows) query.remove(rows, "id ~= 2") end,
  function(_, columns) scal.clear(columns.name) end,
  function(_, columns) columns.x, columns.name = nil, nil end,
  function(_, _, resource) resource:reset() end,
  function(_, _, _, into) into:close() end,
}

return function()
  local disturbed = 0
  set_collector("incremental", 4, 1000, 30)
  for name, chore in pairs(chores.all) do
    for _, mischief in ipairs(MISCHIEF) do
      for delay = 0, 3 do
        local resource <close>, into = delay % 2 == 0 and scal.tracker() or scal.arena(),
          scal.pool()
        local rows, columns = chores.setup(resource)
        local is_running, cycles = false, delay
        local function arm()
          setmetatable({}, { __gc = function()
            cycles = cycles - 1
            if is_running and cycles >= 0 then return arm() end
            if is_running and pcall(mischief, rows, columns, resource, into) then
              disturbed = disturbed + 1
            end
          end })
        end
        collectgarbage()
        is_running = true
        arm()
        local succeeded, result = pcall(chore, rows, columns, into)
        is_running = false
        if not succeeded then
          assert(check.tag_of(result) or result:find("attempt to"), name .. ": " .. result)
        end
        pcall(check.picture, result)
      end
    end
  end
  return disturbed
end
