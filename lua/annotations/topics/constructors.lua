---@meta _

-- Each of these creates its container on the heap. source.lua has the same for other allocators.

---@class scal
local scal = {}

---@alias scal.Contents table|scal.Container|scal.Gift

---Whether the first comes before the second; "descending"; or a function from `scal.ffi`.
---@alias scal.Compare (fun(left: any, right: any): boolean)|"descending"|userdata

---@class scal.VectorOptions
---@field type? "i8"|"i16"|"i32"|"i64"|"u8"|"u16"|"u32"|"f32"|"f64" Packs numbers.

---@class scal.SortedOptions
---@field compare? scal.Compare

---@class scal.HashedOptions
---@field hash? (fun(key: any): number)|userdata Must give equal keys the same number.
---@field equal? (fun(left: any, right: any): boolean)|userdata Needs `hash`.

---@class scal.StackOptions
---@field over? "vector"|"deque"|"list" The underlying kind; by default a vector.

---@class scal.QueueOptions
---@field over? "deque"|"list" The underlying kind; by default a deque.

---@class scal.PriorityOptions: scal.SortedOptions
---@field over? "vector"|"deque" The underlying kind; by default a vector.

---Creates a sequence in one block. With `type` it packs numbers.
---@param init? scal.Contents
---@param options? scal.VectorOptions
---@return scal.Vector
function scal.vector(init, options) end

---Creates a sequence that is O(1) at both ends and by index.
---@param init? scal.Contents
---@return scal.Deque
function scal.deque(init) end

---Creates a linked list, with cursors that stay valid.
---@param init? scal.Contents
---@return scal.List
function scal.list(init) end

---Creates a sequence of booleans, one bit each.
---@param init? scal.Contents
---@return scal.Bitvector
function scal.bitvector(init) end

---Creates a string of bytes that can change and grow.
---@param init? string|scal.Contents
---@return scal.String
function scal.string(init) end

---Creates a tuple of two values.
---@param init? scal.Contents
---@return scal.Tuple
function scal.pair(init) end

---Creates a sequence of fixed length, which has an order and can be a key.
---@param init? scal.Contents
---@return scal.Tuple
function scal.tuple(init) end

---Creates a map that is sorted by key.
---@param init? scal.Contents
---@param options? scal.SortedOptions
---@return scal.Map
function scal.map(init, options) end

---Creates a sorted map that can repeat a key, from a list of `{key, value}`.
---@param init? scal.Contents
---@param options? scal.SortedOptions
---@return scal.Multimap
function scal.multimap(init, options) end

---Creates a sorted set, from a list of keys.
---@param init? scal.Contents
---@param options? scal.SortedOptions
---@return scal.Set
function scal.set(init, options) end

---Creates a sorted set that can repeat a key.
---@param init? scal.Contents
---@param options? scal.SortedOptions
---@return scal.Set
function scal.multiset(init, options) end

---Creates a hashed map that keeps insertion order.
---@param init? scal.Contents
---@param options? scal.HashedOptions
---@return scal.Map
function scal.unordered_map(init, options) end

---Creates a hashed map that can repeat a key, from a list of `{key, value}`.
---@param init? scal.Contents
---@param options? scal.HashedOptions
---@return scal.UnorderedMultimap
function scal.unordered_multimap(init, options) end

---Creates a hashed set that keeps insertion order, from a list of keys.
---@param init? scal.Contents
---@param options? scal.HashedOptions
---@return scal.UnorderedSet
function scal.unordered_set(init, options) end

---Creates a hashed set that can repeat a key.
---@param init? scal.Contents
---@param options? scal.HashedOptions
---@return scal.UnorderedSet
function scal.unordered_multiset(init, options) end

---Creates a stack, which pops the newest element.
---@param init? scal.Contents
---@param options? scal.StackOptions
---@return scal.Adaptor
function scal.stack(init, options) end

---Creates a queue, which pops the oldest element.
---@param init? scal.Contents
---@param options? scal.QueueOptions
---@return scal.Adaptor
function scal.queue(init, options) end

---Creates a priority queue, which pops the least element.
---@param init? scal.Contents
---@param options? scal.PriorityOptions
---@return scal.PriorityQueue
function scal.priority_queue(init, options) end

---Creates what storing `init` would: a vector for a table with the keys 1..n, an unordered_map for
---any other table, and a copy for a container.
---@param init scal.Contents
---@return any container
function scal.from(init) end
