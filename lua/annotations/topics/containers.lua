---@meta _

-- What every kind can do, and the operations over a whole container.

---@class scal
local scal = {}

---@alias scal.Kind
---| "vector"
---| "deque"
---| "list"
---| "bitvector"
---| "string"
---| "pair"
---| "tuple"
---| "map"
---| "multimap"
---| "set"
---| "multiset"
---| "unordered_map"
---| "unordered_multimap"
---| "unordered_set"
---| "unordered_multiset"
---| "stack"
---| "queue"
---| "priority_queue"

---Returns the kind of a container, or nil for any other value.
---@param value any
---@return scal.Kind?
---@nodiscard
function scal.kind(value) end

---Follows a path of keys down nested containers, with no garbage on the way.
---@param container scal.Container
---@param ... any the keys
---@return any value nil when a step is missing
---@nodiscard
function scal.get(container, ...) end

---Follows a path of keys down nested containers and assigns there, with no garbage on the way.
---A step that is missing is an error.
---@param container scal.Container
---@param ... any the keys, and last the value; nil erases
function scal.store(container, ...) end

---For a generic `for`: each position or key, then those fields of its element. It makes no handle
---for the element.
---@param container scal.Container
---@param ... string|number|boolean the fields; at least one
---@return fun(): any, ...
---@nodiscard
function scal.rows(container, ...) end

---Returns whether two handles stand for one container. `==` compares their contents.
---@param left scal.Container
---@param right scal.Container
---@return boolean
---@nodiscard
function scal.same(left, right) end

---Returns the bytes that a container takes, with all that is nested in it.
---@param container scal.Container
---@return integer
---@nodiscard
function scal.sizeof(container) end

---Erases what `range` would visit in a sorted kind, or what `slice` would copy from a sequence.
---@param container scal.Map|scal.Sorted|scal.Growable
---@param from? any a key or a position; nil starts at the first
---@param to? any nil runs to the last
---@return integer count how many it erased
function scal.erase_range(container, from, to) end

---Returns a deep copy in Lua tables. A set gives a list, a multimap a list of `{key, value}`, and a
---string a Lua string.
---@param container scal.Container
---@return any
---@nodiscard
function scal.totable(container) end

---Removes everything.
---@param container scal.Container
function scal.clear(container) end

---Ends a container and frees it now. Harmless on one that has ended; an error on an element.
---@param container scal.Container
function scal.close(container) end

---A table that is marked to be stored by reference.
---@class scal.Ref

---Marks a table to be stored by reference, not copied. Reading it gives the table itself.
---@param value table
---@return scal.Ref
---@nodiscard
function scal.ref(value) end

---@class scal.SortOptions
---@field by? any|any[] The field to order nested containers by; or several, for ties in turn.
---@field descending? boolean|boolean[] For all fields, or for each.
---@field stable? boolean Has no effect: every sort is stable.
---@field compare? scal.Compare Gets the elements, or with `by` their fields.

---Sorts a sequence in place, stably.
---@param sequence scal.Sequence
---@param options? scal.SortOptions|scal.Compare
function scal.sort(sequence, options) end

---Adds all that the kind's constructor would take from `source`, or on an error nothing.
---@param container scal.Container
---@param source scal.Contents|string
function scal.extend(container, source) end

---Replaces the elements `from..to` by copies of `value`. A negative position counts from the end.
---@param sequence scal.Sequence
---@param value any
---@param from? integer
---@param to? integer
function scal.fill(sequence, value, from, to) end

---Copies the elements `from..to` into a new sequence. A negative position counts from the end.
---@generic S: scal.Sequence
---@param sequence S
---@param from? integer
---@param to? integer
---@param target? scal.Source by default where `scal.copy` would put it
---@return S
---@nodiscard
function scal.slice(sequence, from, to, target) end

---Reverses a sequence in place.
---@param sequence scal.Sequence
function scal.reverse(sequence) end

---Finds the first element equal to `value`. In a string it finds plain text.
---@param container scal.Container
---@param value any
---@param from? integer where to start, in a sequence
---@return any key the position or key; nil if there is none
---@return integer? last where the text ends
---@nodiscard
function scal.find(container, value, from) end

---Counts the entries of a key in a map or set, or the elements equal to a value in any other kind.
---@param container scal.Container
---@param value? any in a bitvector, true by default
---@return integer
---@nodiscard
function scal.count(container, value) end

---Joins strings and numbers, as `table.concat` does.
---@param container scal.Container
---@param separator? string
---@param from? integer
---@param to? integer
---@return string
---@nodiscard
function scal.concat(container, separator, from, to) end

---Adds up the elements; of a map, the values.
---@param container scal.Container
---@return number
---@nodiscard
function scal.sum(container) end

---Returns the least element in the default order, or nil when there is none.
---@param container scal.Container
---@return any
---@nodiscard
function scal.min(container) end

---Returns the greatest element in the default order, or nil when there is none.
---@param container scal.Container
---@return any
---@nodiscard
function scal.max(container) end

---Returns a new vector of the keys.
---@param container scal.Container
---@param target? scal.Source by default where `scal.copy` would put it
---@return scal.Vector
---@nodiscard
function scal.keys(container, target) end

---Returns a new vector of the elements: the values of a map, the keys of a set.
---@param container scal.Container
---@param target? scal.Source by default where `scal.copy` would put it
---@return scal.Vector
---@nodiscard
function scal.values(container, target) end
