local check = require "support.check"
local host = require "host"
local operations = require "support.operations"
local scal = require "scal"
local specimens = require "support.specimens"
local sweep = require "hardening.sweep"
require "scal.busted"

describe("a finalizer can change or end a container at any allocation", function()
  sweep(it, "finalizers")

  it("and a pop still removes the element that it returns #own_state", function()
    assert.is_true(host.run("hardening.trials.contested_pop") > 0)
  end)
end)

describe("a finalizer that runs after the container's own", function()
  for _, specimen in ipairs(specimens.plain) do
    it("can use a " .. specimen.name .. ", or gets released", function()
      local suitable, outcomes = operations.of(specimen), {}
      -- Finalizers run in the reverse order of their creation.
      local late = setmetatable({}, { __gc = function(self)
        for _, operation in ipairs(suitable) do
          local succeeded, failure = pcall(operation.run, self.c, self.other, self.x)
          outcomes[operation.name] = succeeded or check.tag_of(failure) == "released" or failure
        end
      end })
      local arena = scal.arena()
      late.c, late.other = specimen:make(arena), specimen:make(scal.heap)
      late.x = operations.arguments(specimen, arena)
      late, arena = nil, nil -- luacheck: no unused
      check.collect()
      for _, operation in ipairs(suitable) do assert.is_true(outcomes[operation.name]) end
    end)
  end

  it("gets released from a resource, an allocator, a cursor, an element and a loop", function()
    local failures = {}
    local function leave_garbage()
      local uses = setmetatable({}, { __gc = function(self)
        for index, use in ipairs(self) do failures[index] = select(2, pcall(use)) end
      end })
      local arena, list = scal.arena(), scal.list({ 1 })
      local allocator, cursor, element = scal.scoped(arena), list:cursor(), arena:from({ { 1 } })[1]
      uses[1] = function() return arena:stats() end
      uses[2] = function() return allocator:vector() end
      uses[3] = function() return cursor:get() end
      uses[4] = function() return element[1] end
      uses[5] = pairs(list)
    end
    leave_garbage()
    check.collect()
    assert.same(check.list(5, function() return "released" end),
      check.list(5, function(index) return check.tag_of(failures[index]) end))
  end)

  it("gets a result or released while the state closes #own_state", function()
    assert.is_true(host.run("hardening.trials.closing_state") > 50)
  end)
end)

describe("a coroutine that dies with an open arena", function()
  for ending, finish in pairs({ raises = error, ["is dropped"] = coroutine.yield }) do
    it("gives it back at a collection when it " .. ending, function()
      local survivor = coroutine.wrap(function()
        local arena <close> = scal.arena()
        local numbers = arena:vector({ 7 })
        coroutine.yield()
        return numbers[1]
      end)
      survivor()
      assert.no_leaks(function(resource)
        coroutine.resume(coroutine.create(function()
          local arena <close> = resource:arena()
          finish(arena:from({ check.LONG }))
        end))
      end)
      assert.equal(7, survivor())
    end)
  end
end)
