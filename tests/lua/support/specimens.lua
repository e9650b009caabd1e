-- Every kind of container, in each form that has storage or callbacks of its own.
local check = require "support.check"
local scal = require "scal"

local specimens = {}

specimens.KINDS = { "vector", "deque", "list", "bitvector", "string", "pair", "tuple", "map",
  "multimap", "set", "multiset", "unordered_map", "unordered_multimap", "unordered_set",
  "unordered_multiset", "stack", "queue", "priority_queue" }

local function text(n) return ("%04d %s"):format(n, check.LONG) end
local function number(n) return n end
local function byte(n) return 65 + n % 26 end
local function bit(n) return n % 3 ~= 0 end
local function field(n) return "field" .. n end
local function record(n) return { id = n, name = text(n), tags = { n, text(n) }, run = print } end
local function tuple(n) return scal.tuple({ n, text(n) }) end

local function less(a, b) return a < b end
local function by_id(a, b) return a.id < b.id end
local function hash(key) return #tostring(key) + tostring(key):byte(4) end
local function equal(a, b) return a == b end

local Specimen = {}
Specimen.__index = Specimen

-- The table that creates `count` elements, numbered from `first`.
function Specimen:init(count, first)
  local init = {}
  for index = 1, self.kind == "pair" and 2 or count do
    local n = (first or 1) + index - 1
    if self.is_multimap then
      init[index] = { self.key(n), self.value(n) }
    elseif self.is_map then
      init[self.key(n)] = self.value(n)
    else
      init[index] = self.value(n)
    end
  end
  return init
end

function Specimen:make(allocator, count, first)
  if self.builds then return self.builds(allocator, self:init(count or 3, first)) end
  return allocator[self.kind](allocator, self:init(count or 3, first), self.options)
end

-- Every specimen; and the first of each kind, which holds only strings, numbers or booleans.
specimens.all, specimens.plain, specimens.named = {}, {}, {}

local function define(name, value, key, options)
  local kind = name:match("^%S+")
  local is_set = kind:find("set$") ~= nil
  local specimen = setmetatable({
    name = name, kind = kind, value = value, options = options,
    key = key or is_set and value or number,
    is_set = is_set,
    is_map = kind:find("map$") ~= nil,
    is_multimap = kind:find("multimap$") ~= nil,
    -- Its comparator gets handles, and their elements count as held until those are collected.
    leaves_handles = options ~= nil and value == record,
  }, Specimen)
  table.insert(specimens.all, specimen)
  specimens.named[name] = specimen
  if name == kind then table.insert(specimens.plain, specimen) end
  return specimen
end

for _, kind in ipairs({ "vector", "deque", "list", "pair", "tuple", "stack", "queue" }) do
  define(kind, text)
  define(kind .. " of records", record)
end
define("vector of i16", number, nil, { type = "i16" })
define("vector of f64", number, nil, { type = "f64" })
define("bitvector", bit)
define("string", byte)
define("stack over a list", text, nil, { over = "list" })
define("queue over a list", text, nil, { over = "list" })
define("priority_queue", text)
define("priority_queue of tuples", tuple)
define("priority_queue of records", record, nil, { compare = by_id, over = "deque" })

-- An element that has left its parent: only elements keep their contents inline. Those of an
-- allocator would get its inner one, so there it is a root.
local function as_element(allocator, init, change)
  local parent <close> = getmetatable(allocator) == "scal.resource" and allocator:vector({ init })
  local element = parent and parent:pop() or allocator:from(init)
  if change then change(element) end
  return element
end

local function long_field(n) return "a field with a long name " .. n end

define("unordered_map from a table", record, field).builds = function(allocator, init)
  return allocator:from(init)
end
define("unordered_map that is an inline record", text, long_field).builds = as_element
define("unordered_map that grew, with a gap", text, long_field).builds = function(allocator, init)
  return as_element(allocator, { gone = 1, [next(init)] = 1 }, function(grown)
    for key, value in pairs(init) do grown[key] = value end
    grown.gone = nil
  end)
end
define("vector that grew from one element", text).builds = function(allocator, init)
  return as_element(allocator, { init[1] }, function(grown)
    for index = 2, #init do grown:push(init[index]) end
  end)
end

for _, kind in ipairs({ "map", "multimap", "unordered_map", "unordered_multimap" }) do
  local callbacks = kind:find("^unordered") and { hash = hash, equal = equal } or { compare = less }
  define(kind, text, text)
  define(kind .. " of tuples to records", record, tuple)
  define(kind .. " with callbacks", number, text, callbacks)
  local set = kind:gsub("map", "set")
  define(set, text)
  define(set .. " of tuples", tuple)
  define(set .. " with callbacks", text, nil, callbacks)
end

-- The plain ones, and one for each way in which the binding's own work differs.
specimens.varied = { table.unpack(specimens.plain) }
for _, name in ipairs({ "vector of records", "list of records", "priority_queue of records",
  "unordered_map from a table", "multimap of tuples to records", "map with callbacks",
  "unordered_set with callbacks", "priority_queue of tuples",
  "unordered_map that grew, with a gap" }) do
  table.insert(specimens.varied, specimens.named[name])
end

return specimens
