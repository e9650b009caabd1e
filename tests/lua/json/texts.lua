-- Sources and values for the specs of scal.json.
local scal = require "scal"

local texts = {}

-- A function that gives `text` in pieces of `step` bytes.
function texts.reader(text, step)
  local last = 0
  return function()
    last = last + step
    return text:sub(last - step + 1, last)
  end
end

function texts.reader_of(pieces)
  local index = 0
  return function()
    index = index + 1
    return pieces[index]
  end
end

-- A file whose path is `name`, until the result is closed.
function texts.file(text)
  local name = os.tmpname()
  local file <close> = assert(io.open(name, "wb"))
  assert(file:write(text))
  return setmetatable({ name = name }, { __close = function() os.remove(name) end })
end

local function random_string()
  local codes, greatest = {}, ({ 0x7F, 0x7F, 0x7FF, 0x10FFFF })[math.random(4)]
  for index = 1, math.random(0, 40) // math.random(4) do
    local code = math.random(0, greatest)
    codes[index] = code >> 11 == 0xD800 >> 11 and 0x22 or code
  end
  return utf8.char(table.unpack(codes))
end

local function random_float()
  local number = string.unpack("d", string.pack("j", math.random(0)))
  return number - number == 0 and number or 0.5
end

local KEYS = { "id", "name", "tags", "a key that needs a block", "another key with a block", "" }

local SCALARS = { random_string, random_string, random_float,
  function() return math.random(-99999, 99999) / 100 end,
  function() return math.random(0) // (1 << math.random(0, 62)) end,
  function() return math.random(2) == 1 end,
  function() return scal.null end }

-- Containers of the kinds that decoding gives, up to `levels` deep.
function texts.random_value(levels)
  local choice = math.random(3)
  if levels == 0 or choice == 1 then return SCALARS[math.random(#SCALARS)]() end
  local value = choice == 2 and scal.vector() or scal.unordered_map()
  for index = 1, math.random(20) == 1 and math.random(40) or math.random(0, 5) do
    local key = choice == 2 and index or math.random(6) > 1 and KEYS[index] or random_string()
    value[key] = texts.random_value(levels - 1)
  end
  return value
end

return texts
