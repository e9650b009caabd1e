---@meta _

---An allocator or a resource: what containers are created from.
---@class scal.Source
local Source = {}

---Creates a sequence in one block. With `type` it packs numbers.
---@param init? scal.Contents
---@param options? scal.VectorOptions
---@return scal.Vector
function Source:vector(init, options) end

---Creates a sequence that is O(1) at both ends and by index.
---@param init? scal.Contents
---@return scal.Deque
function Source:deque(init) end

---Creates a linked list, with cursors that stay valid.
---@param init? scal.Contents
---@return scal.List
function Source:list(init) end

---Creates a sequence of booleans, one bit each.
---@param init? scal.Contents
---@return scal.Bitvector
function Source:bitvector(init) end

---Creates a string of bytes that can change and grow.
---@param init? string|scal.Contents
---@return scal.String
function Source:string(init) end

---Creates a tuple of two values.
---@param init? scal.Contents
---@return scal.Tuple
function Source:pair(init) end

---Creates a sequence of fixed length, which has an order and can be a key.
---@param init? scal.Contents
---@return scal.Tuple
function Source:tuple(init) end

---Creates a map that is sorted by key.
---@param init? scal.Contents
---@param options? scal.SortedOptions
---@return scal.Map
function Source:map(init, options) end

---Creates a sorted map that can repeat a key, from a list of `{key, value}`.
---@param init? scal.Contents
---@param options? scal.SortedOptions
---@return scal.Multimap
function Source:multimap(init, options) end

---Creates a sorted set, from a list of keys.
---@param init? scal.Contents
---@param options? scal.SortedOptions
---@return scal.Set
function Source:set(init, options) end

---Creates a sorted set that can repeat a key.
---@param init? scal.Contents
---@param options? scal.SortedOptions
---@return scal.Set
function Source:multiset(init, options) end

---Creates a hashed map that keeps insertion order.
---@param init? scal.Contents
---@param options? scal.HashedOptions
---@return scal.Map
function Source:unordered_map(init, options) end

---Creates a hashed map that can repeat a key, from a list of `{key, value}`.
---@param init? scal.Contents
---@param options? scal.HashedOptions
---@return scal.UnorderedMultimap
function Source:unordered_multimap(init, options) end

---Creates a hashed set that keeps insertion order, from a list of keys.
---@param init? scal.Contents
---@param options? scal.HashedOptions
---@return scal.UnorderedSet
function Source:unordered_set(init, options) end

---Creates a hashed set that can repeat a key.
---@param init? scal.Contents
---@param options? scal.HashedOptions
---@return scal.UnorderedSet
function Source:unordered_multiset(init, options) end

---Creates a stack, which pops the newest element.
---@param init? scal.Contents
---@param options? scal.StackOptions
---@return scal.Adaptor
function Source:stack(init, options) end

---Creates a queue, which pops the oldest element.
---@param init? scal.Contents
---@param options? scal.QueueOptions
---@return scal.Adaptor
function Source:queue(init, options) end

---Creates a priority queue, which pops the least element.
---@param init? scal.Contents
---@param options? scal.PriorityOptions
---@return scal.PriorityQueue
function Source:priority_queue(init, options) end

---Creates what storing `init` would: a vector for a table with the keys 1..n, an unordered_map for
---any other table, and a copy for a container.
---@param init scal.Contents
---@return any container
function Source:from(init) end
