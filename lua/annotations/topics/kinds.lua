---@meta _

-- The kinds of container, and which functions each takes as methods.

local scal = require "scal"

---Any container. It works with `#`, `pairs`, `==`, `tostring` and `<close>`.
---@class scal.Container
---@operator len: integer

---A map or an unordered_map. It has no methods, so that any key can be data: use `scal.OP(map)`.
---@class scal.Map: scal.Container
---@field [any] any

---Any container but a map or an unordered_map.
---@class scal.WithMethods: scal.Container
local WithMethods = {}
WithMethods.kind = scal.kind
WithMethods.get = scal.get
WithMethods.totable = scal.totable
WithMethods.clear = scal.clear
WithMethods.shrink = scal.shrink
WithMethods.close = scal.close
WithMethods.allocator_of = scal.allocator_of
WithMethods.resource_of = scal.resource_of
WithMethods.copy = scal.copy
WithMethods.move = scal.move
WithMethods.assign = scal.assign
WithMethods.give = scal.give
WithMethods.swap = scal.swap
WithMethods.find = scal.find
WithMethods.count = scal.count
WithMethods.concat = scal.concat
WithMethods.sum = scal.sum
WithMethods.min = scal.min
WithMethods.max = scal.max
WithMethods.keys = scal.keys
WithMethods.values = scal.values

---A sequence or an adaptor. It has no keys that a method could hide, so it has more methods.
---@class scal.Indexed: scal.WithMethods
local Indexed = {}
Indexed.rows = scal.rows
Indexed.same = scal.same
Indexed.sizeof = scal.sizeof

---Counts from 1, and works with `ipairs` and the `table` library.
---@class scal.Sequence: scal.Indexed
---@field [integer] any
local Sequence = {}
Sequence.store = scal.store
Sequence.sort = scal.sort
Sequence.fill = scal.fill
Sequence.slice = scal.slice
Sequence.reverse = scal.reverse
Sequence.peek = scal.peek

---A pair or a tuple.
---@class scal.Tuple: scal.Sequence
local Tuple = {}
Tuple.capacity = scal.capacity

---A sequence whose length can change.
---@class scal.Growable: scal.Sequence
local Growable = {}
Growable.extend = scal.extend
Growable.push = scal.push
Growable.pop = scal.pop
Growable.insert = scal.insert
Growable.remove = scal.remove
Growable.swap_remove = scal.swap_remove
Growable.erase_range = scal.erase_range

---A vector, or a kind with all of its operations.
---@class scal.Vector: scal.Growable
local Vector = {}
Vector.resize = scal.resize
Vector.reserve = scal.reserve
Vector.capacity = scal.capacity

---O(1) at both ends and by index.
---@class scal.Deque: scal.Vector
local Deque = {}
Deque.push_front = scal.push_front
Deque.pop_front = scal.pop_front

---A linked list.
---@class scal.List: scal.Growable
local List = {}
List.push_front = scal.push_front
List.pop_front = scal.pop_front
List.splice = scal.splice
List.cursor = scal.cursor

---Booleans, one bit each.
---@class scal.Bitvector: scal.Vector
---@operator band(scal.Bitvector): scal.Bitvector
---@operator bor(scal.Bitvector): scal.Bitvector
---@operator bxor(scal.Bitvector): scal.Bitvector
---@operator bnot: scal.Bitvector

---Bytes that can change and grow. Its elements are integers from 0 to 255.
---@class scal.String: scal.Vector
---@operator concat(string|number|scal.String): string
local String = {}
String.append = scal.append
String.format = scal.format
String.sub = scal.sub

---A stack, a queue or a priority queue.
---@class scal.Adaptor: scal.Indexed
local Adaptor = {}
Adaptor.extend = scal.extend
Adaptor.push = scal.push
Adaptor.pop = scal.pop
Adaptor.peek = scal.peek
Adaptor.reserve = scal.reserve
Adaptor.capacity = scal.capacity

---An adaptor that pops its least element.
---@class scal.PriorityQueue: scal.Adaptor
local PriorityQueue = {}
PriorityQueue.push_priority = scal.push_priority
PriorityQueue.pop_priority = scal.pop_priority

---A set or a multimap. A method's name hides the key of that name from `[]`, but not from `get`.
---@class scal.Keyed: scal.WithMethods
---@field [any] any
local Keyed = {}
Keyed.extend = scal.extend
Keyed.has = scal.has
Keyed.erase = scal.erase
Keyed.first = scal.first

---A set or a multimap that is sorted.
---@class scal.Sorted: scal.Keyed
local Sorted = {}
Sorted.last = scal.last
Sorted.lower_bound = scal.lower_bound
Sorted.upper_bound = scal.upper_bound
Sorted.range = scal.range
Sorted.rank = scal.rank
Sorted.nth = scal.nth

---A set or a multimap that is hashed, and keeps insertion order.
---@class scal.Hashed: scal.Keyed
local Hashed = {}
Hashed.reserve = scal.reserve
Hashed.capacity = scal.capacity

---A set or a multiset.
---@class scal.Set: scal.Sorted
local Set = {}
Set.add = scal.add
Set.union = scal.union
Set.intersection = scal.intersection
Set.difference = scal.difference

---An unordered_set or an unordered_multiset.
---@class scal.UnorderedSet: scal.Hashed
local UnorderedSet = {}
UnorderedSet.add = scal.add
UnorderedSet.union = scal.union
UnorderedSet.intersection = scal.intersection
UnorderedSet.difference = scal.difference

---A sorted map that can repeat a key.
---@class scal.Multimap: scal.Sorted
local Multimap = {}
Multimap.put = scal.put

---A hashed map that can repeat a key.
---@class scal.UnorderedMultimap: scal.Hashed
local UnorderedMultimap = {}
UnorderedMultimap.put = scal.put
