-- Runs operations ever closer to Lua's limit of stack "slots" or of C "calls". Returns how many
-- of them failed.
local check = require "support.check"
local chores = require "hardening.trials.chores"
local operations = require "support.operations"
local scal = require "scal"
local specimens = require "support.specimens"

local USES = {}
local function add_uses(specimen, list)
  for _, operation in ipairs(list or operations.of(specimen)) do
    table.insert(USES, { specimen = specimen, operation = operation })
  end
end
add_uses(specimens.named["list of records"])
add_uses(specimens.named["unordered_map with callbacks"])
add_uses(specimens.named.string)
add_uses(specimens.named["vector of records"], chores)

local function call_above(fn, ...) return fn(), ... == nil end

local function nest(calls, fn)
  if calls == 0 then return fn() end
  return select(2, assert(pcall(nest, calls - 1, fn)))
end

-- Lua copies all its slots at each overflow, so a round takes only a share of the uses.
local CROWDS = {
  slots = { limit = 1000000, spare = 110, share = 0.04, run = function(count, fn)
    call_above(fn, table.unpack({}, 1, count))
  end },
  calls = { limit = 200, spare = 15, share = 1, run = nest },
}

local function prepare(tracker, share)
  local attempts = {}
  for _, use in ipairs(USES) do
    if math.random() < share then
      local c, other = use.specimen:make(tracker), use.specimen:make(tracker)
      table.insert(attempts, { operation = use.operation, c = c, other = other, failure = false,
        x = operations.arguments(use.specimen, tracker), before = check.picture(c) })
    end
  end
  return attempts
end

local function attempt_all(attempts)
  for index = 1, #attempts do
    local attempt = attempts[index]
    local succeeded, failure = pcall(attempt.operation.run, attempt.c, attempt.other, attempt.x)
    attempt.failure = not succeeded and failure
  end
end

return function(name)
  local crowd, failures = CROWDS[name], 0
  math.randomseed(1)
  for count = crowd.limit - crowd.spare, crowd.limit do
    local tracker <close> = scal.tracker()
    local attempts = prepare(tracker, crowd.share)
    if not pcall(crowd.run, count, function() attempt_all(attempts) end) then break end
    for _, attempt in ipairs(attempts) do
      if attempt.failure then
        local label = ("%s, at %d: %s"):format(attempt.operation.name, count, attempt.failure)
        assert(attempt.failure:find("stack") or attempt.failure:find("error handling"), label)
        assert(check.picture(attempt.c) == attempt.before, label)
        failures = failures + 1
      end
    end
  end
  return failures
end
