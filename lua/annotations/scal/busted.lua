---@meta scal.busted

---`require "scal.busted"` adds these assertions to luassert, and returns luassert. It also makes
---`assert.same` compare a container as `scal.totable` gives it, at any depth.
---@class luassert.internal
local assert = {}

---Calls `block` with a tracker, then collects garbage. Fails if anything is left in the tracker,
---or the heap has grown.
---@param block fun(resource: scal.Resource)
function assert.no_leaks(block) end

---The opposite of `no_leaks`.
---@param block fun(resource: scal.Resource)
function assert.leaks(block) end

---Fails unless every level of `container`, keys included, is in the resource, or in the resource
---that the allocator's chain names for that level.
---@param place scal.Resource|scal.Allocator
---@param container scal.Container
function assert.lives_in(place, container) end

---Runs `block` twice for each allocation that it makes from a tracker: failing that one alone, and
---failing all from there on. It may return or raise `no memory`, and must leak nothing. When it
---raises, the containers that `setup` returned must be unchanged.
---@param block function gets the results of `setup`, or else the tracker
---@param setup? fun(resource: scal.Resource): ... runs before each trial, with no failure
function assert.survives_allocation_failures(block, setup) end

return assert
