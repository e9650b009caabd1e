-- Fails each request to the state's allocator during each chore, and during the first `require`.
-- Returns how many runs met a refusal.
local check = require "support.check"
local scal = require "scal"
local starve = require "starve"

local function is_about_memory(failure)
  return check.tag_of(failure) == "no memory" or failure:find("not enough memory$")
end

local function attempt(chores, name, tracker, served, refusals)
  local rows, columns = chores.setup(tracker)
  local before = chores.picture(rows, columns)
  local refused, succeeded, failure = starve(served, refusals, chores.all[name], rows, columns,
    tracker)
  if not succeeded then
    local label = ("%s, refusing %d after %d: "):format(name, refusals, served)
    assert(refused > 0 and is_about_memory(failure), label .. failure)
    assert(chores.picture(rows, columns) == before, label .. "the contents changed")
  end
  return refused > 0
end

return function()
  local runs, open = 0, assert(package.loadlib(package.searchpath("scal", package.cpath),
    "luaopen_scal_query"))
  while starve(runs, math.maxinteger, open) > 0 do runs = runs + 1 end
  local chores = require "query.chores"
  for name in pairs(chores.all) do
    -- Lua and scal both collect and ask again, so it takes two refusals to fail one request.
    for _, refusals in ipairs({ 1, 2, math.maxinteger }) do
      local tracker <close> = scal.tracker({ name = name })
      local served = 0
      while attempt(chores, name, tracker, served, refusals) do
        runs, served = runs + 1, served + 1
      end
      check.collect()
      -- Lua skips a finalizer that it has no memory to call; closing the state makes up for it.
      if refusals ~= math.maxinteger then check.is_clean(tracker) end
    end
  end
  return runs
end
