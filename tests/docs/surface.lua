-- What scripts can really call, found by loading the modules and looking.
local scal = require "scal"

local surface = {}

local function names_in(members)
  local names = {}
  for name in pairs(members) do names[name] = true end
  return names
end

local function assertions()
  local registered = require("luassert.namespaces").assertion
  local before = names_in(registered)
  require "scal.busted"
  local added = names_in(registered)
  for name in pairs(before) do added[name] = nil end
  return added
end

-- The set of names in each module and type of userdata, by its class in the annotations.
surface.classes = { ["luassert.internal"] = assertions() }
for _, module in ipairs({ "scal", "scal.image", "scal.ffi", "scal.json", "scal.query" }) do
  surface.classes[module] = names_in((require(module)))
end

local metatables = { debug.getmetatable(require("scal.ffi").load("libc.so.6")) }
for _, value in pairs(debug.getregistry()) do metatables[#metatables + 1] = value end
for _, metatable in ipairs(metatables) do
  local name = type(metatable) == "table" and rawget(metatable, "__name")
  if name and name:find("^scal%.") and type(metatable.__index) == "table" then
    local prefix, initial, rest = name:match("^(.*%.)(.)(.*)")
    surface.classes[prefix .. initial:upper() .. rest] = names_in(metatable.__index)
  end
end

-- A container finds every function as a method, and refuses those that its kind lacks.
local function accepts(kind, name)
  local element = kind == "bitvector" or 1
  local function make()
    if kind:find("multimap") then return scal[kind]({ { 1, 1 } }) end
    return scal[kind]({ element, element })
  end
  local has_worked = false
  for _, arguments in ipairs({ {}, { element }, { 1 }, { 1, element }, { "a" }, { make() } }) do
    for _, container in ipairs({ make(), scal[kind]() }) do
      local works, problem = pcall(container[name], container, table.unpack(arguments))
      if not works and problem:find(" has no " .. name .. "$") then return false end
      has_worked = has_worked or works
    end
  end
  return has_worked
end

-- The set of methods that work on each kind.
surface.kinds = {}
for kind, constructor in pairs(scal) do
  if surface.classes["scal.Allocator"][kind] and kind ~= "from" then
    surface.kinds[scal.kind(constructor())] = {}
    for name in pairs(scal) do surface.kinds[kind][name] = accepts(kind, name) or nil end
  end
end

return surface
