---@meta _

---@class scal
local scal = {}

---@alias scal.Preset
---| "never" # Nothing takes the allocator along. The default when scoped.
---| "pmr" # `scal.move` does.
---| "on_copy_construction" # `scal.copy` does too. The default when not scoped.
---| "on_move_assignment" # So do `scal.swap`, and `scal.assign` of a gift.
---| "on_copy_assignment" # So does every `scal.assign`.

---When the allocator follows the contents. An absent field is false.
---@class scal.Policy
---@field copy_construct? boolean|scal.Source For `scal.copy`; or the allocator that a copy gets.
---@field move_construct? boolean|scal.Source For `scal.move`; or the allocator that it moves to.
---@field copy_assign? boolean For `scal.assign`.
---@field move_assign? boolean For `scal.assign` of a gift.
---@field swap? boolean For `scal.swap`.

---@class scal.AllocatorOptions
---@field [integer] scal.Resource The chain: the container's resource, then one for each level.
---@field propagate? scal.Preset|scal.Policy
---@field scoped? boolean False lets each element keep an allocator of its own; takes one resource.

---A chain of resources and a policy. Two are `==` when their chains name the same resources.
---@class scal.Allocator: scal.Source
local Allocator = {}

---Creates an allocator. The last resource of the chain serves every deeper level.
---@param options scal.AllocatorOptions
---@return scal.Allocator
---@nodiscard
function scal.allocator(options) end

---Short for `scal.allocator{ outer, ... }`.
---@param outer scal.Resource for the container
---@param ... scal.Resource for its elements, for theirs, and so on
---@return scal.Allocator
---@nodiscard
function scal.scoped(outer, ...) end

---Returns the first resource of the chain.
---@return scal.Resource
---@nodiscard
function Allocator:outer() end

---Returns the allocator of the elements: the rest of the chain, or its last resource.
---@return scal.Allocator
---@nodiscard
function Allocator:inner() end

---Returns a container's allocator.
---@param container scal.Container
---@return scal.Allocator
---@nodiscard
function scal.allocator_of(container) end

---Returns the resource that a container lives in.
---@param container scal.Container
---@return scal.Resource
---@nodiscard
function scal.resource_of(container) end

---Returns a deep copy.
---@generic C: scal.Container
---@param container C
---@param target? scal.Source by default the policy decides, and mostly picks the heap
---@return C
---@nodiscard
function scal.copy(container, target) end

---As `scal.copy`, and leaves `container` empty. O(1) when the allocators are equal.
---@generic C: scal.Container
---@param container C
---@param target? scal.Source
---@return C
---@nodiscard
function scal.move(container, target) end

---Replaces the contents by those of a table, or of a container of the same kind.
---@param container scal.Container
---@param source scal.Contents
function scal.assign(container, source) end

---A container that is marked to be moved.
---@class scal.Gift

---Marks a container to be moved, not copied, where it is stored or assigned.
---@param container scal.Container
---@return scal.Gift
---@nodiscard
function scal.give(container) end

---Exchanges the contents of two containers of one kind. O(1) when the allocators are equal or
---propagate.
---@generic C: scal.Container
---@param left C
---@param right C
function scal.swap(left, right) end
