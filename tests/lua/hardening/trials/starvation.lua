-- Fails each request to the state's allocator during each operation of the named specimen, or
-- during each chore. Returns how many runs met a refusal.
local check = require "support.check"
local chores = require "hardening.trials.chores"
local operations = require "support.operations"
local scal = require "scal"
local specimens = require "support.specimens"
local starve = require "starve"

-- Lua and scal both collect and ask again, so it takes two refusals to fail one request.
local REFUSALS = { 1, 2, math.maxinteger }

local function is_about_memory(failure)
  return check.tag_of(failure) == "no memory" or failure:find("not enough memory$")
end

local function attempt(specimen, operation, tracker, served, refusals)
  local c, other = specimen:make(tracker, 4), specimen:make(tracker:tracker(), 2, 3)
  local x = operations.arguments(specimen, tracker)
  local before = check.picture(c) .. check.picture(other)
  local refused, succeeded, failure = starve(served, refusals, operation.run, c, other, x)
  if not succeeded then
    local label = ("%s, refusing %d after %d: "):format(operation.name, refusals, served)
    assert(refused > 0 and is_about_memory(failure), label .. failure)
    assert(check.picture(c) .. check.picture(other) == before, label .. "the contents changed")
  end
  return refused > 0
end

return function(name)
  local specimen = specimens.named[name or "vector of records"]
  local runs = 0
  for _, operation in ipairs(name and operations.of(specimen) or chores) do
    for _, refusals in ipairs(REFUSALS) do
      local tracker <close> = scal.tracker({ name = operation.name })
      local served = 0
      while attempt(specimen, operation, tracker, served, refusals) do
        runs, served = runs + 1, served + 1 + served // 40
      end
      check.collect()
      -- Lua skips a finalizer that it has no memory to call; closing the state makes up for it.
      if refusals ~= math.maxinteger then check.is_clean(tracker) end
    end
  end
  return runs
end
