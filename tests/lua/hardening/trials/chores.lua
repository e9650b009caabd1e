-- Uses of resources, allocators, scopes and images, shaped as the operations on containers are.
local check = require "support.check"
local image = require "scal.image"
local scal = require "scal"

local chores = {}

local VERY_LONG = check.LONG:rep(50)

local function define(name, run) table.insert(chores, { name = name, run = run }) end

for _, kind in ipairs({ "arena", "pool", "tracker" }) do
  define(kind, function(c, _, x)
    return x.target[kind](x.target, { name = check.LONG, limit = 1 << 20 }):from(c)
  end)
end
define("allocator", function(c, _, x)
  return scal.allocator({ x.target, scal.resource_of(c),
    propagate = { copy_construct = x.target } })
end)
define("scoped", function(c, _, x) return scal.scoped(x.target, scal.heap):inner():from(c) end)
define("outer", function(_, _, x) return scal.scoped(x.target:arena()):outer() end)
define("stats", function(_, _, x) return x.target:stats() end)
define("report", function() return scal.report() end)
define("tostring", function(c, _, x) return tostring(x.target), tostring(scal.allocator_of(c)) end)
define("faults", function(_, _, x) return x.target:tracker():faults() end)
define("scope", function(c)
  return scal.scope(function(arena) return arena:from(c), arena:from(c)[1], 1 end)
end)
define("references", function(_, _, x)
  return x.target:vector(check.list(20, function() return scal.ref({}) end))
end)
define("a long key and its string", function(_, _, x)
  return x.target:multimap({ { VERY_LONG, check.LONG } }):first()
end)
define("callbacks", function(_, _, x)
  return check.list(9, function()
    return x.target:unordered_set(nil, { hash = rawlen, equal = rawequal })
  end)
end)
define("a long text", function(c) return scal.keys(c):concat(VERY_LONG) end)
define("elements of an arena", function(_, _, x)
  local rows = x.target:arena():from({ { 1 }, { 2 } })
  return rows[1], rows[2], rows:pop()
end)
define("deep tables", function(_, _, x)
  local nested = {}
  for _ = 1, 30 do nested = { nested } end
  return coroutine.wrap(function() return scal.totable(x.target:from(nested)) end)()
end)

-- The file goes when the state closes.
local path = os.tmpname()
chores.file = setmetatable({}, { __gc = function() os.remove(path) end })

local function savable(c)
  return scal.from({ size = #c, names = scal.map({ [check.LONG] = { check.LONG } }) })
end
define("image.dump", function(c) return image.dump(savable(c)) end)
define("image.load", function(c, _, x)
  local loaded = image.load(image.dump(savable(c)))
  return scal.copy(loaded, x.target), scal.totable(loaded), scal.first(loaded.names)
end)
define("image.save, verify and open", function(c)
  return assert(image.save(savable(c), path)), assert(image.verify(path)), assert(image.open(path))
end)

return chores
