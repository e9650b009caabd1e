-- Calls every function that a script can reach with every sort of argument. The text names one of
-- the lists below, and a folder for files. Returns how many functions the list has.
local check = require "support.check"
local image = require "scal.image"
local scal = require "scal"
local specimens = require "support.specimens"

local function ended(userdata)
  local _ <close> = userdata
  return userdata
end

local function finalized(userdata)
  debug.getmetatable(userdata).__gc(userdata)
  return userdata
end

local IMAGE = image.dump(scal.from({ { 1, 2 }, scal.set({ 1 }) }))
local CYCLE = {}
CYCLE[1] = CYCLE

local CONSTANTS = table.pack(nil, false, true, 0, 1, 2, -1, 1 << 31, 1 << 40, math.maxinteger,
  math.mininteger, 0.5, 2.0 ^ 63, 0 / 0, -math.huge, "", "%s%d\0", {}, { 1, 2 }, { { 1, 2 } },
  { limit = -1 }, { [0.5] = true }, CYCLE, function() end, coroutine.create(print), io.stdout,
  scal.null, scal.ref({}), IMAGE)

-- What a call can change or end is made anew for each.
local MAKERS = {
  function() return scal.arena() end,
  function() return scal.tracker() end,
  function() return ended(scal.pool()) end,
  function() return finalized(scal.pool()) end,
  function() return scal.scoped(scal.arena(), scal.pool()) end,
  function()
    local arena <close> = scal.arena()
    return scal.scoped(scal.heap, arena)
  end,
  function() return finalized(scal.scoped(scal.arena())) end,
  function() return ended(scal.vector({ 1 })) end,
  function() return finalized(scal.list({ 1 })) end,
  function() return scal.from({ {} })[1] end,
  function() return scal.arena():from({ { 1, 2 } })[1] end,
  function() return (scal.set({ scal.pair({ 1, 2 }) }):first()) end,
  function() return scal.vector({ 1, 2 }, { type = "u8" }) end,
  function() return image.load(IMAGE) end,
  function() return image.load(IMAGE)[2] end,
  function() return ended(image.load(IMAGE)) end,
  function() return scal.resource_of(image.load(IMAGE)) end,
  function() return scal.give(scal.list({ 1, 2 })) end,
  function() return scal.list({ 1, 2 }):cursor() end,
  function() return ended(scal.list({ 1 }):cursor()) end,
  function()
    local arena <close> = scal.arena()
    return arena:list({ 1 }):cursor()
  end,
  function()
    local arena <close> = scal.arena()
    return arena:string("text")
  end,
  function()
    local arena <close> = scal.arena()
    return scal.give(arena:vector())
  end,
}
local file_name
table.insert(MAKERS, function() return file_name end)
for index = 1, CONSTANTS.n do table.insert(MAKERS, function() return CONSTANTS[index] end) end
local OPERANDS = #MAKERS
for _, specimen in ipairs(specimens.plain) do
  table.insert(MAKERS, function() return specimen:make(scal.heap, 2) end)
end

local function functions_in(found, prefix, fields)
  for name, value in pairs(fields) do
    if type(value) == "function" then found[prefix .. name] = value end
  end
  return found
end

local function functions_of(userdata)
  local metatable = debug.getmetatable(userdata)
  local found = functions_in({}, "", metatable)
  return type(metatable.__index) == "table" and functions_in(found, ":", metatable.__index) or found
end

local LISTS = {
  module = functions_in({}, "scal.", scal),
  image = functions_in({}, "image.", image),
  container = functions_of(scal.vector()),
  element = functions_of(scal.arena():from({ { 1 } })[1]),
  resource = functions_of(scal.heap),
  allocator = functions_of(scal.scoped(scal.heap)),
  cursor = functions_of(scal.list():cursor()),
}

local function picture(value)
  local is_readable, text = pcall(check.picture, value)
  return is_readable and text
end

-- Returns the message, if the call raised one.
local function try(name, fn, ...)
  local arguments = table.pack(...)
  for index = 1, arguments.n do arguments[index] = MAKERS[arguments[index]]() end
  local before = picture(arguments[1])
  local succeeded, failure = pcall(fn, table.unpack(arguments, 1, arguments.n))
  if succeeded then return nil end
  if not check.tag_of(failure) or picture(arguments[1]) ~= before then
    error(("%s, with samples %s, raised %s"):format(name, table.concat({ ... }, ", "), failure))
  end
  return failure
end

local ONE = #MAKERS + 1
MAKERS[ONE] = function() return 1 end

local function try_receiver(name, fn, receiver)
  local alone, with_one = try(name, fn, receiver), try(name, fn, receiver, ONE)
  -- A receiver that is refused whatever follows needs only a few companions.
  local is_refused = with_one and (with_one:find(" has no ") or with_one:find("released: ")
    or with_one == alone and with_one == try(name, fn, receiver, receiver))
  local stride = is_refused and 20 or 1
  for second = math.random(stride), OPERANDS, stride do
    try(name, fn, receiver, second)
    if (receiver + second) % 3 == 0 then
      try(name, fn, receiver, second, math.random(#MAKERS), math.random(OPERANDS))
    end
  end
  for third = math.random(4 * stride), OPERANDS, 4 * stride do
    try(name, fn, receiver, ONE, third)
  end
end

return function(text)
  local list, folder = text:match("(%S+) (.*)")
  file_name = folder .. "/1"
  local names = {}
  for name in pairs(LISTS[list]) do table.insert(names, name) end
  table.sort(names)
  math.randomseed(1)
  for _, name in ipairs(names) do
    try(name, LISTS[list][name])
    for receiver = 1, #MAKERS do try_receiver(name, LISTS[list][name], receiver) end
  end
  return #names
end
