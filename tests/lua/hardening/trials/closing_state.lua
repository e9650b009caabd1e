-- Uses everything from finalizers that lua_close runs before scal's own, and after it. Returns how
-- many uses that is. An error in a finalizer would go unseen, so a wrong outcome ends the process.
local uses = {}

local function use_all()
  for name, use in pairs(uses) do
    local succeeded, failure = pcall(use)
    if not succeeded and not failure:find("scal: released: ") then
      io.stderr:write(name, ": ", failure, "\n")
      os.exit(false)
    end
  end
end

package.loaded.last = setmetatable({}, { __gc = use_all })
local chores = require "hardening.trials.chores"
local operations = require "support.operations"
local scal = require "scal"
local specimens = require "support.specimens"

return function()
  local count = 0
  local function prepare(specimen, operation)
    local arena = scal.arena()
    local c, other = specimen:make(arena), specimen:make(scal.heap)
    local x = operations.arguments(specimen, arena)
    count = count + 1
    uses[specimen.name .. ", " .. operation.name] = function() operation.run(c, other, x) end
  end
  for _, name in ipairs({ "list of records", "string", "map with callbacks", "bitvector" }) do
    local specimen = specimens.named[name]
    for _, operation in ipairs(operations.of(specimen)) do prepare(specimen, operation) end
  end
  for _, chore in ipairs(chores) do prepare(specimens.named["vector of records"], chore) end
  package.loaded.first = setmetatable({}, { __gc = use_all })
  return count
end
