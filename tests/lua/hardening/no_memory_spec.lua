local check = require "support.check"
local host = require "host"
local operations = require "support.operations"
local scal = require "scal"
local specimens = require "support.specimens"
local sweep = require "hardening.sweep"
require "scal.busted"

local SUBJECTS = check.is_eager and specimens.plain or specimens.all

-- Each gives the allocators of the container, of the other one, and of what is created.
local PLACEMENTS = {
  ["one resource"] = function(tracker) return tracker, tracker, tracker end,
  ["unequal resources"] = function(tracker)
    return tracker, tracker:tracker(), scal.scoped(tracker:tracker(), tracker)
  end,
  ["allocators that move with the value"] = function(tracker)
    local function new(resource)
      return scal.allocator({ resource, scoped = false, propagate = "on_copy_assignment" })
    end
    return new(tracker), new(tracker:tracker()), new(tracker)
  end,
}

local function setup_of(specimen, place)
  return function(tracker)
    local near, far, target = place(tracker)
    -- Four elements fill the first storage of most kinds.
    return specimen:make(near, 4), specimen:make(far, 3, 3), operations.arguments(specimen, target)
  end
end

local function allocates(operation, setup)
  local tracker <close> = scal.tracker()
  local c, other, x = setup(tracker)
  local before = tracker:stats().allocations
  operation.run(c, other, x)
  return tracker:stats().allocations > before
end

describe("each allocation of each operation can fail", function()
  for placement, place in pairs(PLACEMENTS) do
    -- Unequal resources make every move a copy, so they allocate in the most places.
    local others = check.is_eager and {} or specimens.varied
    for _, specimen in ipairs(placement == "unequal resources" and SUBJECTS or others) do
      it(("%s, in %s"):format(specimen.name, placement), function()
        local setup, tried = setup_of(specimen, place), 0
        for _, operation in ipairs(operations.of(specimen)) do
          if allocates(operation, setup) then
            assert.message(operation.name).survives_allocation_failures(operation.run, setup)
            tried = tried + 1
          end
        end
        assert.is_true(tried >= 5)
      end)
    end
  end
end)

describe("a refusal while a container grows", function()
  for _, specimen in ipairs(SUBJECTS) do
    if specimen.kind ~= "pair" and specimen.kind ~= "tuple" then
      it("loses nothing from a " .. specimen.name, function()
        local tracker <close> = scal.tracker()
        local container, twin = specimen:make(tracker, 1), specimen:make(scal.heap, 1)
        local refusals = 0
        for n = 2, check.is_eager and 70 or 140 do
          local entry = specimen:init(1, n)
          for served = 0, math.maxinteger do
            tracker:fail_after(served)
            local succeeded, failure = pcall(scal.extend, container, entry)
            tracker:fail_after(nil)
            if succeeded then break end
            assert(check.tag_of(failure) == "no memory" and container == twin, failure)
            refusals = refusals + 1
          end
          scal.extend(twin, entry)
        end
        assert.equal(check.picture(twin), check.picture(container))
        assert.is_true(refusals > 0)
      end)
    end
  end
end)

describe("an arena or a pool that cannot get a chunk", function()
  for _, kind in ipairs({ "arena", "pool" }) do
    it("leaves its containers as they were: " .. kind, function()
      local rows = specimens.named["vector of records"]:init(100)
      assert.survives_allocation_failures(function(list) list:extend(rows) end, function(tracker)
        return tracker[kind](tracker):list({ 1, 2 })
      end)
    end)
  end
end)

describe("Lua's own allocator can fail at each request", function()
  sweep(it, "starvation")

  it("while scal loads, and a second try succeeds #own_state", function()
    for _, refusals in ipairs({ 2, math.maxinteger }) do
      local served = 0
      while host.run("hardening.trials.starved_require", served .. " " .. refusals) > 0 do
        served = served + 1
      end
      assert.is_true(served > 100)
    end
  end)
end)
