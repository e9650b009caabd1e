-- What an expression means, worked out by Lua itself, and random expressions to ask it about.
local check = require "support.check"
local scal = require "scal"

local reference = {}

local function is_absent(value) return value == nil or value == scal.null end

local function number_only(fn)
  return function(value)
    assert(math.type(value), "a number is needed")
    return fn(value)
  end
end

-- scal writes a float as Lua 5.4 does. Lua 5.5 gives it more digits.
local function text_of(value)
  assert(type(value) == "string" or math.type(value), "a string is needed")
  if _VERSION == "Lua 5.4" or math.type(value) ~= "float" then return tostring(value) end
  return (("%.14g"):format(value):gsub("^%-?%d+$", "%0.0"))
end

local environment = {
  abs = number_only(math.abs), floor = number_only(math.floor), ceil = number_only(math.ceil),
  sqrt = number_only(math.sqrt), min = math.min, max = math.max, null = scal.null,
}

function environment.lower(text) return text_of(text):lower() end

function environment.sub(text, from, to)
  assert(type(from) ~= "string" and type(to) ~= "string", "strings are no numbers")
  return text_of(text):sub(from, to)
end

function environment.starts_with(text, prefix)
  return text_of(text):sub(1, #text_of(prefix)) == text_of(prefix)
end

function environment.contains(whole, part)
  if not check.is_container(whole) then
    return text_of(whole):find(text_of(part), 1, true) ~= nil
  end
  for _, element in pairs(whole) do
    if element == part then return true end
  end
  return false
end

function environment.default(value, fallback)
  if is_absent(value) then return fallback end
  return value
end

function environment.type(value)
  return value == scal.null and "null" or scal.kind(value) or type(value)
end

-- Follows a path, on which a missing step gives nil.
function environment.step(value, ...)
  for index = 1, select("#", ...) do
    local key = select(index, ...)
    if not check.is_container(value) or key == nil then return nil end
    value = scal.get(value, key)
  end
  return value
end

-- Calls `fn` while strings do not turn into numbers.
local function without_coercion(fn, ...)
  local strings = debug.getmetatable("")
  debug.setmetatable("", { __index = string })
  local succeeded, value = pcall(fn, ...)
  debug.setmetatable("", strings)
  return succeeded, value
end

-- A function of an element, its key and the values of the $names, which returns as pcall does.
function reference.load(source)
  local fn = assert(load("local element, key, with = ... return (" .. source .. ")", "=", "t",
    environment))
  return function(...) return without_coercion(fn, ...) end
end

local function pick(list) return list[math.random(#list)] end

local INTEGERS = { 0, 1, -1, 2, 3, 7, -7, 63, 64, -64, 255, 1 << 51, (1 << 53) + 1, -(1 << 53) - 1,
  math.maxinteger, math.mininteger }
local FLOATS = { 0.0, -0.0, 0.5, -2.5, 2.0, 3.0, 1e-9, 2.0 ^ 53, 2.0 ^ 63, -2.0 ^ 63, 1e308,
  math.huge, -math.huge, 0 / 0 }
local STRINGS = { "", "a", "Ab", "12", "0x10", "a\0b", "\255", "eleven byte", "Twelve bytes",
  "eleven bytf", check.LONG, check.LONG .. "Z" }

local function small() return math.random(-9, 9) end
local function fraction() return math.random(-400, 400) / 16 end

-- Some fields have one type throughout, so that whole strips are alike; others have any.
function reference.row()
  local row = {
    i = small(), j = math.random(9), f = fraction(), g = math.random() + 0.25,
    n = pick({ small(), fraction() }), wide = pick(INTEGERS), odd = pick(FLOATS), s = pick(STRINGS),
    b = small() > 0, tags = { small(), pick(STRINGS) },
    m = pick({ pick(INTEGERS), pick(FLOATS), pick(STRINGS), true, false, scal.null, { 1 },
      { 1.0 } }),
  }
  if small() > 0 then row.o = small() end
  if small() > -5 then row.user = { id = small(), name = small() > 0 and pick(STRINGS) or nil } end
  return row
end

reference.WITH = { k = 3, h = 0.5, long = check.LONG, no = false, list = scal.vector({ 5, 6.5 }) }

-- Each is an expression for scal, and the same for Lua.
local NUMBER_ATOMS = { { "@key", "key" }, { "$k", "with.k" }, { "$h", "with.h" },
  { "tags[1]", "step(element, 'tags', 1)" }, { '@["f"]', "step(element, 'f')" } }
local OTHER_ATOMS = { { "user.id", "step(element, 'user', 'id')" }, { "$long", "with.long" },
  { "user['name']", "step(element, 'user', 'name')" }, { "tags[i]",
    "step(element, 'tags', step(element, 'i'))" }, { "m.x.y", "step(element, 'm', 'x', 'y')" },
  { "$list[j]", "step(with.list, step(element, 'j'))" }, { "$no", "with.no" } }

for name in ("i j f g n i f n wide odd"):gmatch("%S+") do
  table.insert(NUMBER_ATOMS, { name, ("step(element, '%s')"):format(name) })
end
for name in ("s s b o o m m tags missing"):gmatch("%S+") do
  table.insert(OTHER_ATOMS, { name, ("step(element, '%s')"):format(name) })
end
for literal in ("0 1 2 3 64 2.0 0.5 1e308 0x7fffffffffffffff"):gmatch("%S+") do
  table.insert(NUMBER_ATOMS, { literal, literal })
end
for literal in ("nil true false null 'a' '12' ''"):gmatch("%S+") do
  table.insert(OTHER_ATOMS, { literal, literal })
end

local BINARY = { "+", "-", "*", "/", "//", "%", "^", "+", "-", "*", "&", "|", "~", "<<", ">>", "==",
  "~=", "<", "<=", ">", ">=", "and", "or", "and", "or", _VERSION == "Lua 5.4" and ".." or nil }
local UNARY = { "-", "-", "not", "#", "~" }
local FUNCTIONS = { { "abs", 1 }, { "floor", 1 }, { "ceil", 1 }, { "sqrt", 1 }, { "min", 1 },
  { "min", 2 }, { "max", 2 }, { "max", 3 }, { "lower", 1 }, { "sub", 2 }, { "sub", 3 },
  { "starts_with", 2 }, { "contains", 2 }, { "default", 2 }, { "default", 2 }, { "type", 1 } }

-- Returns the two texts. Few parentheses, so that precedence is tried too. `untidiness` is the
-- share of the atoms that need not be numbers.
function reference.expression(depth, untidiness)
  local choice = depth == 0 and 0 or math.random(12)
  if choice <= 1 then
    return table.unpack(pick(math.random() < untidiness and OTHER_ATOMS or NUMBER_ATOMS))
  end
  local pattern, count
  if choice <= 8 then
    pattern, count = "%s " .. pick(BINARY):gsub("%%", "%%%%") .. " %s", 2
    if choice <= 4 then pattern = "(" .. pattern .. ")" end
  elseif choice == 9 then
    pattern, count = pick(UNARY) .. " %s", 1
  else
    local fn = pick(FUNCTIONS)
    pattern, count = fn[1] .. "(" .. ("%s"):rep(fn[2], ", ") .. ")", fn[2]
  end
  local ours, theirs = {}, {}
  for index = 1, count do
    ours[index], theirs[index] = reference.expression(depth - 1, untidiness)
  end
  return pattern:format(table.unpack(ours)), pattern:format(table.unpack(theirs))
end

return reference
