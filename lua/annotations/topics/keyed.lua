---@meta _

-- Maps and sets. An entry of a set has the value true.

---@class scal
local scal = {}

---Stores a value. A multimap adds an entry; a map replaces, and erases for nil.
---@param map scal.Map|scal.Multimap|scal.UnorderedMultimap
---@param key any
---@param value any
function scal.put(map, key, value) end

---Adds a key to a set.
---@param set scal.Set|scal.UnorderedSet
---@param key any
---@return boolean added false if it was there, and the set cannot repeat it
function scal.add(set, key) end

---Returns whether a key is present.
---@param container scal.Map|scal.Keyed
---@param key any
---@return boolean
---@nodiscard
function scal.has(container, key) end

---Removes every entry of a key.
---@param container scal.Map|scal.Keyed
---@param key any
---@return integer count how many there were
function scal.erase(container, key) end

---Erases one entry of a multimap or a multiset: the key's first, or its first with an equal value.
---@param container scal.Keyed
---@param key any
---@param value? any
---@return boolean erased
function scal.erase_entry(container, key, value) end

---Erases the first entries: the oldest of a hashed kind, the least of a sorted one.
---@param container scal.Map|scal.Keyed
---@param count? integer by default 1
---@return integer count how many it erased
function scal.evict(container, count) end

---Makes an entry of a hashed kind the newest, so that `evict` takes it last.
---@param container scal.Map|scal.Hashed
---@param key any
---@return boolean found whether the key is there
function scal.touch(container, key) end

---Returns `map[key]`, storing `init` there first if it is absent.
---@param map scal.Map
---@param key any
---@param init any
---@return any
function scal.emplace(map, key, init) end

---Adds to `map[key]`, which starts from 0.
---@param map scal.Map
---@param key any
---@param amount? number by default 1
---@return number total
function scal.increment(map, key, amount) end

---Returns the least entry of a sorted kind, or the oldest of a hashed one.
---@param container scal.Map|scal.Keyed
---@return any key nil when empty
---@return any value
---@nodiscard
function scal.first(container) end

---Returns the greatest entry of a sorted kind.
---@param container scal.Map|scal.Sorted
---@return any key nil when empty
---@return any value
---@nodiscard
function scal.last(container) end

---Returns the first entry whose key is not before `key`.
---@param container scal.Map|scal.Sorted
---@param key any
---@return any key nil if there is none
---@return any value
---@nodiscard
function scal.lower_bound(container, key) end

---Returns the first entry whose key is after `key`.
---@param container scal.Map|scal.Sorted
---@param key any
---@return any key nil if there is none
---@return any value
---@nodiscard
function scal.upper_bound(container, key) end

---Returns the last entry whose key is not after `key`.
---@param container scal.Map|scal.Sorted
---@param key any
---@return any key nil if there is none
---@return any value
---@nodiscard
function scal.floor(container, key) end

---For a generic `for`: the entries from the key `from` to the key `to`, both included.
---@param container scal.Map|scal.Sorted
---@param from? any nil starts at the first
---@param to? any nil runs to the last
---@return fun(): any, any
---@nodiscard
function scal.range(container, from, to) end

---For a generic `for`: the entries of `range` with the same arguments, last first.
---@param container scal.Map|scal.Sorted
---@param from? any nil runs back to the first
---@param to? any nil starts at the last
---@return fun(): any, any
---@nodiscard
function scal.reverse_range(container, from, to) end

---Returns the position of a key's first entry, from 1, in O(log n).
---@param container scal.Map|scal.Sorted
---@param key any
---@return integer? position nil if the key is absent
---@nodiscard
function scal.rank(container, key) end

---Returns the entry at a position, from 1, in O(log n).
---@param container scal.Map|scal.Sorted
---@param position integer
---@return any key nil if there is none
---@return any value
---@nodiscard
function scal.nth(container, position) end

---Returns a new set with the keys of either; of a repeated key, the larger count.
---@generic S: scal.Set|scal.UnorderedSet
---@param set S
---@param other scal.Contents
---@param target? scal.Source by default where `scal.copy` would put it
---@return S
---@nodiscard
function scal.union(set, other, target) end

---Returns a new set with the keys of both; of a repeated key, the smaller count.
---@generic S: scal.Set|scal.UnorderedSet
---@param set S
---@param other scal.Contents
---@param target? scal.Source by default where `scal.copy` would put it
---@return S
---@nodiscard
function scal.intersection(set, other, target) end

---Returns a new set with the keys that `other` lacks; of a repeated key, the surplus.
---@generic S: scal.Set|scal.UnorderedSet
---@param set S
---@param other scal.Contents
---@param target? scal.Source by default where `scal.copy` would put it
---@return S
---@nodiscard
function scal.difference(set, other, target) end
