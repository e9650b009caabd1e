-- Runs a meddling finalizer at each point where Lua allocates during each job. Returns how many
-- times one ran.
local check = require "support.check"
local jobs = require "json.trials.jobs"
local json = require "scal.json"
local scal = require "scal"
local set_collector = require "support.set_collector"

local MEDDLERS = {
  function(s) s.resource:close() end,
  function(s) scal.close(s.value) scal.close(s.text) scal.close(s.lines) end,
  function(s) debug.getmetatable(s.resource).__gc(s.resource) end,
  function(s)
    s.text:reserve(1 << 16)
    s.lines:reserve(1 << 16)
    json.encode({ s.value, s.value })
  end,
}

local function attempt(job, meddler, skipped, tracker)
  local scene, is_running, has_met = jobs.scene(tracker:tracker()), true, false
  local function wait(left)
    setmetatable({}, { __gc = function()
      if left > 0 then return is_running and wait(left - 1) end
      has_met = is_running
      if is_running then pcall(meddler, scene) end
    end })
  end
  wait(skipped)
  collectgarbage("restart")
  local succeeded, result = pcall(job, scene)
  collectgarbage("stop")
  is_running = false
  assert(succeeded and result == jobs.TEXT or check.tag_of(result) == "released", result)
  return has_met
end

return function()
  -- No pause and a vast step: once restarted, the collector makes a full cycle at each allocation.
  set_collector("incremental", 4, 1000, 30)
  collectgarbage("stop")
  local runs = 0
  local tracker <close> = scal.tracker()
  for _, job in ipairs(jobs.all) do
    for _, meddler in ipairs(MEDDLERS) do
      local skipped = 0
      while attempt(job, meddler, skipped, tracker) do
        runs, skipped = runs + 1, skipped + 1
        collectgarbage()
      end
    end
  end
  check.collect()
  check.is_clean(tracker)
  return runs
end
