-- Runs a meddling finalizer at each point where Lua allocates during each operation of the named
-- specimen, or during each chore. Returns how many times one ran.
local check = require "support.check"
local chores = require "hardening.trials.chores"
local operations = require "support.operations"
local scal = require "scal"
local specimens = require "support.specimens"
local set_collector = require "support.set_collector"

local function empty_elements(container)
  for _, element in pairs(container) do
    if check.is_container(element) then scal.clear(element) end
  end
end

-- A handle that a finalizer has revived can be in use when its own finalizer runs.
local function finalize(handle) debug.getmetatable(handle).__gc(handle) end

-- Each has the type of resource that it suits: a tracker frees at once, and an arena has leases.
local MEDDLERS = {
  { "closes the resource", "tracker", function(s) s.resource:close() end },
  { "resets the arena", "arena", function(s) s.resource:reset() end },
  { "closes both containers", "tracker", function(s) scal.close(s.c) scal.close(s.other) end },
  { "finalizes the handles", "tracker", function(s) finalize(s.c) finalize(s.other) end },
  { "empties every level", "tracker", function(s) empty_elements(s.c) scal.clear(s.c) end },
  { "replaces the contents", "arena", function(s) scal.assign(s.c, s.specimen:init(9, 20)) end },
}

local function require_tag(label, succeeded, failure, may_be_own)
  -- The callbacks of the specs raise errors of their own when their arguments change.
  if not (succeeded or check.tag_of(failure) or may_be_own and failure:find("support/")) then
    error(label .. failure)
  end
end

-- Calls `fn` in the collection after `skipped` others.
local function after_collections(skipped, fn)
  setmetatable({}, { __gc = function()
    if skipped == 0 then fn() else after_collections(skipped - 1, fn) end
  end })
end

local function attempt(specimen, operation, meddler, skipped, tracker)
  local label = ("%s, when finalizer %d %s: "):format(operation.name, skipped + 1, meddler[1])
  local resource = tracker[meddler[2]](tracker)
  local scene = { specimen = specimen, resource = resource, c = specimen:make(resource, 3),
    other = specimen:make(resource, 2, 3) }
  local x = operations.arguments(specimen, resource)
  local is_running, meddling = true, nil
  after_collections(skipped, function()
    if is_running then meddling = { pcall(meddler[3], scene) } end
  end)
  collectgarbage("restart")
  local succeeded, result = pcall(operation.run, scene.c, scene.other, x)
  collectgarbage("stop")
  is_running = false
  require_tag(label, succeeded, result, true)
  if meddling then require_tag(label, meddling[1], meddling[2]) end
  for _, value in ipairs({ scene.c, scene.other, succeeded and result or nil }) do
    require_tag(label, pcall(check.picture, value))
  end
  return meddling ~= nil
end

return function(name)
  -- No pause and a vast step: once restarted, the collector makes a full cycle at each allocation.
  set_collector("incremental", 4, 1000, 30)
  collectgarbage("stop")
  local specimen = specimens.named[name or "vector of records"]
  local runs = 0
  for _, operation in ipairs(name and operations.of(specimen) or chores) do
    local tracker <close> = scal.tracker({ name = operation.name })
    for _, meddler in ipairs(MEDDLERS) do
      local skipped = 0
      while skipped < 40 and attempt(specimen, operation, meddler, skipped, tracker) do
        runs, skipped = runs + 1, skipped + 1 + skipped // 8
        collectgarbage()
      end
    end
    check.collect()
    check.is_clean(tracker)
  end
  return runs
end
