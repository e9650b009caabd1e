-- Fails each request to the state's allocator during each job. Returns how many runs met a refusal.
local check = require "support.check"
local jobs = require "json.trials.jobs"
local scal = require "scal"
local starve = require "starve"

local function attempt(job, tracker, served, refusals)
  local refused, succeeded, result = starve(served, refusals, job, jobs.scene(tracker))
  if succeeded then
    assert(result == jobs.TEXT, "a job gave a wrong text")
  else
    assert(refused > 0, result)
    assert(check.tag_of(result) == "no memory" or result:find("not enough memory$"), result)
  end
  return refused > 0
end

return function()
  local runs = 0
  for _, job in ipairs(jobs.all) do
    -- Lua and scal both collect and ask again, so it takes two refusals to fail one request.
    for _, refusals in ipairs({ 1, 2, math.maxinteger }) do
      local tracker <close> = scal.tracker()
      local served = 0
      while attempt(job, tracker, served, refusals) do runs, served = runs + 1, served + 1 end
      check.collect()
      if refusals ~= math.maxinteger then check.is_clean(tracker) end
    end
  end
  return runs
end
