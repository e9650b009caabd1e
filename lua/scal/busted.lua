-- Adds luassert assertions about memory, makes `same` look inside containers, and prints
-- containers readably when an assertion fails.
local luassert = require "luassert"
local namespaces = require "luassert.namespaces"
local say = require "say"
local scal = require "scal"
local util = require "luassert.util"

---@param value any
---@return boolean
local function is_container(value) return getmetatable(value) == "scal.container" end

---@param container scal.Container
---@return boolean
local function is_alive(container) return (pcall(scal.kind, container)) end

---@param value any
---@return string
local function literal(value)
  if is_container(value) then return is_alive(value) and tostring(value) or "<released>" end
  return type(value) == "string" and ("%q"):format(value) or tostring(value)
end

---Everything that a script can read from a value, order included, as text.
---@param value any
---@return string
local function fingerprint(value)
  if not is_container(value) then
    local is_plain = type(value) == "string" or type(value) == "number" or type(value) == "boolean"
    return (is_plain and "%q" or "%p"):format(value)
  end
  if not is_alive(value) then return "released" end
  local parts = {}
  for key, element in pairs(value) do
    parts[#parts + 1] = fingerprint(key) .. "=" .. fingerprint(element)
  end
  return scal.kind(value) .. "{" .. table.concat(parts, ",") .. "}"
end

---The heap keeps an index of its shared strings, which may grow without anything leaking.
---@return integer
local function heap_in_use()
  scal.heap:trim()
  return scal.heap:stats().used
end

---A finalizer can free a container that kept another alive, so this goes on until nothing changes.
---@return integer used bytes of the heap
local function collect()
  collectgarbage()
  local used = scal.heap:stats().used
  repeat
    local before = used
    collectgarbage()
    used = scal.heap:stats().used
  until used >= before
  return heap_in_use()
end

---@param tracker scal.Resource
---@return string? damage
local function damage_in(tracker)
  local faults = tracker:faults()
  if faults.leaked_blocks > 0 then
    return ("%d bytes in %d blocks are still in use"):format(faults.leaked_bytes,
      faults.leaked_blocks)
  end
  for _, fault in ipairs({ "double_frees", "wrong_sizes", "overruns" }) do
    if faults[fault] > 0 then return ("its tracker counts %d %s"):format(faults[fault], fault) end
  end
end

---@param block fun(resource: scal.Resource)
---@return string? leak
local function find_leak(block)
  local tracker <close> = scal.tracker({ name = "leaks", guard = true })
  local before = collect()
  block(tracker)
  collect()
  local damage = damage_in(tracker)
  tracker:close()
  local growth = heap_in_use() - before
  return damage or growth > 0 and ("the heap has grown by %d bytes"):format(growth) or nil
end

---@param allocator scal.Allocator
---@param container scal.Container
---@param path string
---@return string? stray
local function find_stray(allocator, container, path)
  local resource = scal.resource_of(container)
  if resource ~= allocator:outer() then
    return ("%s is in %s, not in %s"):format(path, resource, allocator:outer())
  end
  local inner = allocator:inner()
  for key, value in pairs(container) do
    local stray = is_container(key) and find_stray(inner, key, "a key of " .. path)
      or is_container(value) and find_stray(inner, value, ("%s[%s]"):format(path, literal(key)))
    if stray then return stray end
  end
end

---@class scal.busted.Trial
---@field block function
---@field setup fun(resource: scal.Resource): ...
---@field tracker scal.Resource
---@field served? integer requests before the first refusal; nil refuses none
---@field refusals? integer nil refuses all from there on

---@param trial scal.busted.Trial
---@return string? fault
---@return integer? allocations that the block made
local function run_trial(trial)
  local tracker = trial.tracker
  local subjects = table.pack(trial.setup(tracker))
  local before = {}
  for index = 1, subjects.n do before[index] = fingerprint(subjects[index]) end
  local allocations = tracker:stats().allocations
  tracker:fail_after(trial.served, trial.refusals)
  local succeeded, failure = pcall(trial.block, table.unpack(subjects, 1, subjects.n))
  tracker:fail_after(nil)
  if succeeded then return nil, tracker:stats().allocations - allocations end
  if not trial.served then error(failure, 0) end
  if not tostring(failure):find("scal: no memory: ", 1, true) then
    return "it raised " .. tostring(failure)
  end
  for index = 1, subjects.n do
    if fingerprint(subjects[index]) ~= before[index] then
      return ("its argument %d was left as %s"):format(index, literal(subjects[index]))
    end
  end
end

---@param trial scal.busted.Trial
---@param fault string
---@return string
local function blame(trial, fault)
  if not trial.served then return "with no failure, " .. fault end
  return ("when allocation %d %s, %s"):format(trial.served + 1,
    trial.refusals and "failed" or "and all after it failed", fault)
end

---@param block function
---@param setup? fun(resource: scal.Resource): ...
---@return string? fault
local function find_fatal_failure(block, setup)
  local trials = {} ---@type scal.busted.Trial[]
  local function try(served, refusals)
    local trial = {
      block = block,
      setup = setup or function(resource) return resource end,
      tracker = scal.tracker({ name = "failures", guard = true }),
      served = served,
      refusals = refusals,
    }
    trials[#trials + 1] = trial
    local fault, allocations = run_trial(trial)
    return fault and blame(trial, fault), allocations
  end

  local _, allocations = try()
  if allocations == 0 then return "it allocates nothing from the resource that it was given" end
  for served = 0, allocations - 1 do
    local fault = try(served, 1) or try(served)
    if fault then return fault end
  end
  -- Collecting is the slow part, so all trials share one collection.
  collect()
  for _, trial in ipairs(trials) do
    local damage = damage_in(trial.tracker)
    if damage then return blame(trial, damage) end
  end
end

---@param name string
---@param check fun(...): boolean, string? whether the assertion holds, and the finding to show
---@param expected string the message when it should hold and does not
---@param unexpected string the message when it is negated and holds
local function register(name, check, expected, unexpected)
  local positive, negative = "scal." .. name .. ".positive", "scal." .. name .. ".negative"
  say:set(positive, expected)
  say:set(negative, unexpected)
  luassert:register("assertion", name, function(_, arguments)
    local holds, finding = check(table.unpack(arguments, 1, arguments.n))
    arguments[1], arguments.n, arguments.nofmt = finding or "", 1, { true }
    return holds
  end, positive, negative)
end

---@param is_right boolean
---@param usage string
local function require_usage(is_right, usage)
  if not is_right then error("scal: bad argument: the assertion is " .. usage, 0) end
end

register("leaks", function(block)
  require_usage(type(block) == "function", "leaks(block)")
  local leak = find_leak(block)
  return leak ~= nil, leak
end, "Expected the block to leak.", "Expected the block to leak nothing, but %s.")

register("lives_in", function(place, container)
  local allocator = getmetatable(place) == "scal.resource" and scal.scoped(place) or place
  require_usage(getmetatable(allocator) == "scal.allocator" and is_container(container),
    "lives_in(resource or allocator, container)")
  local stray = find_stray(allocator, container, scal.kind(container))
  return stray == nil, stray or tostring(place)
end, "Expected every level to live there, but %s.", "Expected some level to live outside %s.")

register("survives_allocation_failures", function(block, setup)
  require_usage(type(block) == "function" and (setup == nil or type(setup) == "function"),
    "survives_allocation_failures(block [, setup])")
  local fault = find_fatal_failure(block, setup)
  return fault == nil, fault
end, "Expected the block to survive each failure, but %s.", "Expected some failure to do harm.")

---Puts tables in the place of containers, unless two containers are equal as they stand. That test
---comes first because it can match keys that are containers, and sets in any order.
---@param left any
---@param right any
---@return any left
---@return any right
local function comparable(left, right)
  if is_container(left) and is_container(right) and left == right then return true, true end
  return is_container(left) and scal.totable(left) or left,
    is_container(right) and scal.totable(right) or right
end

-- luassert calls this for each level of two tables, and for the arguments of spies.
local deepcompare = util.deepcompare
function util.deepcompare(left, right, ...)
  left, right = comparable(left, right)
  return deepcompare(left, right, ...)
end

-- `same` itself gets that far only when it is given two tables.
local same = namespaces.assertion.same
luassert:register("assertion", "same", function(state, arguments, level)
  local left, right = comparable(arguments[1], arguments[2])
  if type(left) == type(right) and type(left) ~= "boolean" then
    arguments[1], arguments[2] = left, right
  end
  return same.callback(state, arguments, level)
end, same.positive_message, same.negative_message)

luassert:add_formatter(function(value)
  if not is_container(value) then return nil end
  if not is_alive(value) then return "(scal container) <released>" end
  local has_resource, resource = pcall(scal.resource_of, value)
  local place = not has_resource and "an image" or resource == scal.heap and "the heap" or resource
  local text = tostring(value)
  return ("(scal container in %s) %s"):format(place,
    scal.kind(value) == "string" and "string" .. literal(text) or text)
end)

return luassert
