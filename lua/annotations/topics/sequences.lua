---@meta _

-- Sequences, adaptors, strings and the cursors of lists.

---@class scal
local scal = {}

---Appends to a sequence, or adds to a stack, a queue or a priority queue.
---@param container scal.Sequence|scal.Adaptor
---@param value any
function scal.push(container, value) end

---Removes and returns the last element; of a queue the oldest, of a priority queue the least.
---@param container scal.Sequence|scal.Adaptor
---@return any value nil when empty
function scal.pop(container) end

---Returns what `pop` would remove.
---@param container scal.Sequence|scal.Adaptor
---@return any value nil when empty
---@nodiscard
function scal.peek(container) end

---Adds the pair of a priority and a value to a priority queue.
---@param queue scal.PriorityQueue
---@param priority any
---@param value any
function scal.push_priority(queue, priority, value) end

---Removes the least pair from a priority queue, and returns its members.
---@param queue scal.PriorityQueue
---@return any priority nil when empty
---@return any value
function scal.pop_priority(queue) end

---Prepends.
---@param sequence scal.Deque|scal.List
---@param value any
function scal.push_front(sequence, value) end

---Removes and returns the first element.
---@param sequence scal.Deque|scal.List
---@return any value nil when empty
function scal.pop_front(sequence) end

---Inserts before `position`, or without one appends.
---@param sequence scal.Sequence
---@param position integer from 1 to `#sequence + 1`
---@param value any
---@overload fun(sequence: scal.Sequence, value: any)
function scal.insert(sequence, position, value) end

---Removes and returns an element.
---@param sequence scal.Sequence
---@param position? integer by default the last
---@return any
function scal.remove(sequence, position) end

---Drops an element, and moves the last into its place.
---@param sequence scal.Growable
---@param position integer
function scal.swap_remove(sequence, position) end

---Cuts or extends a sequence to `size` elements.
---@param sequence scal.Vector
---@param size integer
---@param filler? any by default 0 in a packed vector or a string, else false
function scal.resize(sequence, size, filler) end

---Makes room for `size` elements, and keeps it when the container empties.
---@param container scal.Container not a list, a tuple or a sorted kind
---@param size integer
function scal.reserve(container, size) end

---Returns how many elements fit without growing.
---@param container scal.Container not a list or a sorted kind
---@return integer
---@nodiscard
function scal.capacity(container) end

---Gives back the room that a container does not need for its present elements.
---@param container scal.Container
function scal.shrink(container) end

---Appends strings, numbers and other scal strings.
---@param text scal.String
---@param ... string|number|scal.String
---@return scal.String text
function scal.append(text, ...) end

---Appends `string.format(format, ...)`.
---@param text scal.String
---@param format string
---@param ... any
---@return scal.String text
function scal.format(text, format, ...) end

---Returns the bytes `from..to` as a Lua string. A negative position counts from the end.
---@param text scal.String
---@param from? integer
---@param to? integer
---@return string
---@nodiscard
function scal.sub(text, from, to) end

---Moves a whole list, or the element at a cursor, to before `place`, or without one to the end.
---O(1) between equal allocators.
---@param list scal.List
---@param place integer|scal.Cursor
---@param source scal.List|scal.Cursor
---@overload fun(list: scal.List, source: scal.List|scal.Cursor)
function scal.splice(list, place, source) end

---Returns a cursor on an element of a list.
---@param list scal.List
---@param position? integer by default 1; `#list + 1` is past the end
---@return scal.Cursor
---@nodiscard
function scal.cursor(list, position) end

---A place in a list: on an element, or past the end. It stays valid while its element is there.
---@class scal.Cursor
local Cursor = {}

---Returns the element, or nil past the end.
---@return any
---@nodiscard
function Cursor:get() end

---Replaces the element.
---@param value any
function Cursor:set(value) end

---Steps forward. From past the end it comes to the first element.
---@return boolean found whether it now stands on an element
function Cursor:next() end

---Steps back. From the first element it comes to the place past the end.
---@return boolean found whether it now stands on an element
function Cursor:previous() end

---Inserts before the cursor.
---@param value any
function Cursor:insert(value) end

---Removes the element, and steps to the next.
function Cursor:erase() end

---Returns a second cursor at the same place.
---@return scal.Cursor
---@nodiscard
function Cursor:clone() end

---Ends the cursor, which otherwise keeps its list alive. `<close>` does the same.
function Cursor:close() end
