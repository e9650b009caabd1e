-- One ordinary use of everything that a script can do to a container.
--
-- Each has the kinds that offer it, and a function of (c, other, x): two containers of one specimen
-- and ready-made arguments. It does one thing, so that a failure must leave `c` and `other` alone.
local check = require "support.check"
local scal = require "scal"
local specimens = require "support.specimens"

local operations = { all = {} }

local GROWING = "vector deque list bitvector string "
local SEQUENCES = GROWING .. "pair tuple "
local ADAPTORS = "stack queue priority_queue "
local SORTED = "map multimap set multiset "
local HASHED = "unordered_map unordered_multimap unordered_set unordered_multiset "
local MAPS = "map multimap unordered_map unordered_multimap "
local SETS = "set multiset unordered_set unordered_multiset "
local MULTIS = "multimap multiset unordered_multimap unordered_multiset "
local ARRAYS = "vector deque bitvector string "
local ALL = table.concat(specimens.KINDS, " ")

-- The name starts with that of the function or metamethod that is used.
local function define(name, kinds, run)
  table.insert(operations.all,
    { name = name, uses = name:match("^%S+"), kinds = check.set(kinds), run = run })
end

-- The arguments for containers of `specimen`. What an operation creates goes into `target`.
function operations.arguments(specimen, target)
  local value = specimen.value(90)
  return {
    kind = specimen.kind,
    options = specimen.options,
    target = target,
    key = specimen.key(2),
    new_key = specimen.key(90),
    value = value,
    stored = specimen.is_set or value,
    init = specimen:init(3, 50),
  }
end

local function walk(...)
  local count = 0
  for _ in ... do count = count + 1 end
  return count
end

local function by_picture(a, b) return check.picture(a) < check.picture(b) end

define("KIND from a table", ALL, function(_, _, x)
  return x.target[x.kind](x.target, x.init, x.options)
end)
define("KIND from a container", ALL, function(c, _, x)
  return x.target[x.kind](x.target, c, x.options)
end)
define("KIND from a gift", ALL, function(c, _, x)
  return x.target[x.kind](x.target, scal.give(c), x.options)
end)
define("from", ALL, function(c, other, x) return x.target:from({ c, { inner = other } }) end)
define("give inside a table", ALL, function(c, other, x)
  return x.target:from({ scal.give(c), { inner = scal.give(other) }, check.LONG })
end)
define("copy", ALL, function(c, _, x) return scal.copy(c, x.target) end)
define("move", ALL, function(c, _, x) return scal.move(c, x.target) end)
define("assign a container", ALL, function(c, other) scal.assign(c, other) end)
define("assign a gift", ALL, function(c, other) scal.assign(c, scal.give(other)) end)
define("assign a table", ALL, function(c, _, x) scal.assign(c, x.init) end)
define("swap", ALL, function(c, other) scal.swap(c, other) end)
define("keys", ALL, function(c, _, x) return scal.keys(c, x.target) end)
define("values", ALL, function(c, _, x) return scal.values(c, x.target) end)
define("find", ALL, function(c, _, x) return scal.find(c, x.value) end)
define("count", ALL, function(c, _, x) return scal.count(c, x.key) end)
define("get", ALL, function(c, _, x) return scal.get(c, x.key) end)
define("rows", ALL, function(c) return walk(scal.rows(c, "name", "id", "tags", "run", 2)) end)
define("same", ALL, function(c, other) return scal.same(c, other) end)
define("concat", ALL:gsub("bitvector", ""), function(c) return scal.concat(c, ", ") end)
for _, name in ipairs({ "allocator_of", "resource_of", "kind", "totable", "clear", "close", "min",
  "max", "sum", "sizeof", "shrink" }) do
  define(name, ALL, function(c) return scal[name](c) end)
end
define("__index", ALL, function(c, _, x) return c[x.key] end)
define("__len", ALL, function(c) return #c end)
define("__eq", ALL, function(c, other) return c == other end)
define("__pairs", ALL, function(c) return walk(pairs(c)) end)
define("__tostring", ALL, function(c) return tostring(c) end)
define("__close", ALL, function(c) local _ <close> = c end)
define("__newindex of a present key", SEQUENCES .. MAPS .. SETS, function(c, _, x)
  c[x.key] = x.stored
end)
define("store", SEQUENCES .. MAPS .. SETS, function(c, _, x) scal.store(c, x.key, x.stored) end)
define("store a gift in an element", SEQUENCES .. ADAPTORS .. MAPS, function(c, other, x)
  scal.store(c, x.key, "tags", 3, scal.give(other))
end)
define("__newindex of a new key", MAPS .. SETS, function(c, _, x) c[x.new_key] = x.stored end)
define("__newindex past the end", GROWING, function(c, _, x) c[#c + 1] = x.value end)
define("__newindex with nil", MAPS .. SETS, function(c, _, x) c[x.key] = nil end)

define("extend by a table", GROWING .. ADAPTORS .. MAPS .. SETS, function(c, _, x)
  scal.extend(c, x.init)
end)
define("extend by a container", GROWING .. ADAPTORS .. MAPS .. SETS, function(c, other)
  scal.extend(c, other)
end)
define("extend by a gift", GROWING .. ADAPTORS .. MAPS .. SETS, function(c, other)
  scal.extend(c, scal.give(other))
end)
define("extend by itself", GROWING .. ADAPTORS .. MAPS .. SETS, function(c) scal.extend(c, c) end)
define("push", GROWING .. ADAPTORS, function(c, _, x) scal.push(c, x.value) end)
define("push a gift", "vector deque list stack queue", function(c, other)
  scal.push(c, scal.give(other))
end)
define("pop", GROWING .. ADAPTORS, function(c) return scal.pop(c) end)
define("push_priority", "priority_queue", function(c, _, x)
  scal.push_priority(c, check.LONG, x.value)
end)
define("pop_priority", "priority_queue", function(c) return scal.pop_priority(c) end)
define("peek", SEQUENCES .. ADAPTORS, function(c) return scal.peek(c) end)
define("push_front", "deque list", function(c, _, x) scal.push_front(c, x.value) end)
define("pop_front", "deque list", function(c) return scal.pop_front(c) end)
define("insert", GROWING, function(c, _, x) scal.insert(c, 2, x.value) end)
define("remove", GROWING, function(c) return scal.remove(c, 2) end)
define("swap_remove", GROWING, function(c) scal.swap_remove(c, 1) end)
define("erase_range by position", GROWING, function(c) return scal.erase_range(c, 1, -2) end)
define("resize", ARRAYS, function(c, _, x) scal.resize(c, #c + 5, x.value) end)
define("reserve", ARRAYS .. HASHED .. ADAPTORS, function(c) scal.reserve(c, 1000) end)
define("capacity", ARRAYS .. HASHED .. ADAPTORS .. "pair tuple", scal.capacity)
define("fill", SEQUENCES, function(c, _, x) scal.fill(c, x.value) end)
define("slice", SEQUENCES, function(c, _, x) return scal.slice(c, 2, -1, x.target) end)
define("reverse", SEQUENCES, scal.reverse)
define("sort", SEQUENCES, function(c) scal.sort(c, { descending = true }) end)
define("sort by a field", SEQUENCES, function(c)
  scal.sort(c, { by = "name", descending = true })
end)
define("sort by several fields", SEQUENCES, function(c)
  scal.sort(c, { by = { "id", "name" }, descending = { true, false } })
end)
define("sort with a comparator", SEQUENCES, function(c)
  scal.sort(c, { compare = by_picture, descending = true })
end)

define("splice", "list", function(c, other) scal.splice(c, 2, other) end)
define("splice one element", "list", function(c, other) scal.splice(c, scal.cursor(other)) end)
define("cursor", "list", function(c) return scal.cursor(c, 2):clone():get() end)
define("cursor and insert", "list", function(c, _, x) scal.cursor(c, 2):insert(x.value) end)
define("cursor and set", "list", function(c, _, x) scal.cursor(c, 2):set(x.value) end)
define("cursor and erase", "list", function(c) scal.cursor(c, 2):erase() end)
define("cursor and next", "list", function(c) return scal.cursor(c):next() end)

define("append", "string", function(c, other)
  scal.append(c, check.LONG, 1, 2, 3, 4, 5, 6.5, other, c)
end)
define("format", "string", function(c, other) scal.format(c, "%s %s", check.LONG, other) end)
define("sub", "string", function(c) return scal.sub(c, 2) end)
define("__concat", "string", function(c, other) return c .. other end)
define("__band", "bitvector", function(c) return c & c end)
define("__bor", "bitvector", function(c) return c | c end)
define("__bxor", "bitvector", function(c) return c ~ c end)
define("__bnot", "bitvector", function(c) return ~c end)

define("put", MAPS, function(c, _, x) scal.put(c, x.new_key, x.value) end)
define("put a gift", MAPS, function(c, other, x) scal.put(c, x.new_key, scal.give(other)) end)
define("emplace", "map unordered_map", function(c, _, x)
  return scal.emplace(c, x.new_key, x.value)
end)
define("increment", "map unordered_map", function(c, _, x) return scal.increment(c, x.new_key) end)
define("add", SETS, function(c, _, x) return scal.add(c, x.new_key) end)
define("first", SORTED .. HASHED, scal.first)
define("last", SORTED, scal.last)
define("nth", SORTED, function(c) return scal.nth(c, 2) end)
define("range", SORTED, function(c, _, x) return walk(scal.range(c, x.key, x.new_key)) end)
define("reverse_range", SORTED, function(c, _, x) return walk(scal.reverse_range(c, x.key)) end)
define("erase_range by key", SORTED, function(c, _, x)
  return scal.erase_range(c, x.key, x.new_key)
end)
define("erase_entry", MULTIS, function(c, _, x) return scal.erase_entry(c, x.key) end)
define("erase_entry with a value", MULTIS, function(c, _, x)
  return scal.erase_entry(c, x.key, x.stored)
end)
define("evict", SORTED .. HASHED, function(c) return scal.evict(c, 2) end)
define("touch", HASHED, function(c, _, x) return scal.touch(c, x.key) end)
for _, name in ipairs({ "has", "erase" }) do
  define(name, SORTED .. HASHED, function(c, _, x) return scal[name](c, x.key) end)
end
for _, name in ipairs({ "lower_bound", "upper_bound", "floor", "rank" }) do
  define(name, SORTED, function(c, _, x) return scal[name](c, x.key) end)
end
for _, name in ipairs({ "union", "intersection", "difference" }) do
  define(name, SETS, function(c, other, x) return scal[name](c, other, x.target) end)
  define(name .. " with a table", SETS, function(c, _, x)
    return scal[name](c, x.init, x.target)
  end)
end

-- What the elements of a specimen are: "number", "string", "boolean", "record" or "tuple".
local function elements_of(specimen)
  local element = specimen.value(1)
  return scal.kind(element) or type(element) == "table" and "record" or type(element)
end

local function needs_elements(allowed)
  allowed = check.set(allowed)
  return function(specimen) return not allowed[elements_of(specimen)] end
end

local function has_option(name, value)
  return function(specimen)
    local given = specimen.options and specimen.options[name]
    return given ~= nil and (value == nil or given == value)
  end
end

-- For each operation that some specimens of its kinds refuse: whether this is one of them.
local EXCLUSIONS = {
  ["concat"] = needs_elements("number string"),
  ["sum"] = needs_elements("number"),
  ["min"] = needs_elements("number string boolean tuple"),
  ["max"] = needs_elements("number string boolean tuple"),
  ["sort"] = needs_elements("number string boolean tuple"),
  ["sort by a field"] = needs_elements("record"),
  ["sort by several fields"] = needs_elements("record"),
  ["store a gift in an element"] = needs_elements("record"),
  ["pop_priority"] = needs_elements("tuple"),
  ["push_priority"] = has_option("compare"), -- which is made for records, not for pairs
  ["push a gift"] = has_option("type"),
  ["reserve"] = has_option("over", "list"),
  ["capacity"] = has_option("over", "list"),
}

-- Those that suit a specimen. Each must work on it, and each that is excluded must not, so that no
-- operation can drop out of the sweeps unseen.
function operations.of(specimen)
  local suitable = {}
  for _, operation in ipairs(operations.all) do
    if operation.kinds[specimen.kind] then
      local arena <close> = scal.arena()
      local succeeded, failure = pcall(operation.run, specimen:make(arena),
        specimen:make(arena, 3, 3), operations.arguments(specimen, arena))
      local excludes = EXCLUSIONS[operation.name]
      if succeeded == (excludes ~= nil and excludes(specimen)) then
        error(("%s on a %s: %s"):format(operation.name, specimen.name,
          succeeded and "it is excluded, but works" or failure), 0)
      end
      if succeeded then table.insert(suitable, operation) end
    end
  end
  return suitable
end

return operations
