-- Runs random operations on a crowd of containers and their elements, while callbacks and
-- finalizers run more of them. The text is the seed. Returns how many ran inside another.
local check = require "support.check"
local operations = require "support.operations"
local scal = require "scal"
local specimens = require "support.specimens"
local set_collector = require "support.set_collector"

local ROUNDS, STEPS, CROWD = 40, 400, 6

local function pick(choices) return choices[math.random(#choices)] end

local act
local depth, nested, fault = 0, 0, nil
local function maybe_act() if depth < 3 and math.random(6) == 1 then act() end end

local function meddling(answer)
  return function(...)
    maybe_act()
    return answer(...)
  end
end

local function text_of(value) return select(2, pcall(tostring, value)) end
local less = meddling(function(a, b) return text_of(a) < text_of(b) end)
local HASHING = {
  hash = meddling(function(key) return #text_of(key) end),
  equal = meddling(function(a, b) return text_of(a) == text_of(b) end),
}

local SUBJECTS = {}
for _, specimen in ipairs(specimens.all) do
  local is_ordered = specimen.is_map or specimen.is_set or specimen.kind == "priority_queue"
  local options = specimen.kind:find("^unordered") and HASHING or is_ordered and { compare = less }
  table.insert(SUBJECTS, setmetatable({ options = options or nil }, { __index = specimen }))
end

local function element_of(c)
  for key, value in pairs(c) do
    if math.random(2) == 1 then return check.is_container(value) and value or key end
  end
end

-- Beside the catalogue's: these join containers, take them apart, and end what is under them.
local EXTRAS = {
  function(c) scal.sort(c, { by = "name", compare = less }) end,
  function(c) scal.sort(c, less) end,
  function(c, other, x) c[x.key] = scal.give(other) end,
  function(c, other, x) c[x.key] = { other, scal.give(other) } end,
  function(c, other) c[other] = other end,
  function(c, other, x) return scal.get(c, x.key, other, 1) end,
  function(c) scal.clear(element_of(c)) end,
  function(c) return scal.list({ scal.give(c) })[1] end,
  function(c) scal.resource_of(c):reset() end,
  element_of, element_of, element_of,
}

-- The catalogue's comparator walks its arguments and then checks their length. Only another
-- operation in between can make the two disagree.
local function was_disturbed(failure, has_nested)
  return has_nested and failure:find("a walk disagrees with the length$") ~= nil
end

local function play_round(tracker)
  local resources = { tracker:tracker({ guard = true }), tracker:pool(), tracker:arena() }
  local function any_allocator()
    local is_scoped = math.random(3) > 1
    return scal.allocator({ pick(resources), is_scoped and pick(resources) or nil,
      scoped = is_scoped, propagate = pick({ "never", "on_copy_assignment" }) })
  end
  local crowd, specimen = {}, pick(SUBJECTS)

  local function step()
    local slot = math.random(CROWD)
    local c = crowd[slot]
    if not (c and pcall(scal.kind, c)) or #c > 40 or math.random(8) == 1 then
      crowd[slot] = (math.random(3) > 1 and specimen or pick(SUBJECTS)):make(any_allocator(), 4)
      return
    end
    local operation = pick(operations.all)
    local run = operation.kinds[scal.kind(c)] and operation.run or pick(EXTRAS)
    local result = run(c, crowd[math.random(CROWD)],
      operations.arguments(specimen, any_allocator()))
    if check.is_container(result) then crowd[math.random(CROWD)] = result end
  end

  function act()
    depth, nested = depth + 1, nested + math.min(depth, 1)
    local nested_before = nested
    local succeeded, failure = pcall(step)
    depth = depth - 1
    local is_expected = succeeded or check.tag_of(failure)
    if not (is_expected or was_disturbed(failure, nested > nested_before)) then
      fault = failure
    end
  end

  for _ = 1, STEPS do
    setmetatable({}, { __gc = maybe_act })
    act()
    assert(not fault, fault)
  end
  act = function() end
  for _, c in pairs(crowd) do
    local is_readable, failure = pcall(check.picture, c)
    assert(is_readable or check.tag_of(failure) == "released", failure)
  end
  for _, resource in ipairs(resources) do resource:close() end
  check.is_clean(tracker)
end

return function(seed)
  math.randomseed(tonumber(seed))
  set_collector("incremental", 100, 400, 8)
  for _ = 1, ROUNDS do
    -- The limit ends a container that keeps doubling.
    local tracker <close> = scal.tracker({ guard = true, limit = 1 << 20 })
    play_round(tracker)
  end
  return nested
end
