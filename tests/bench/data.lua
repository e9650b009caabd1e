-- Ordinary data that nobody chose for scal: records as programs come by them, and real files.
local data = {}

local function wide(width)
  return function(i)
    local record = {}
    for field = 1, width do record["attribute_name_" .. field] = i end
    return record
  end
end

local function optional(count)
  return function(i)
    local record = { id = i }
    for field = 1, count do
      if math.random(2) == 1 then record["optional_field_" .. field] = field end
    end
    return record
  end
end

local agents = {}
for i = 1, 20 do
  agents[i] = "Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 Chrome/"
    .. i .. ".0 Safari/537.36"
end

local function entity(i) return { id = i, x = 1.5, y = 2.5, name = "n" } end

-- `make(i)` gives a table to store, and `change(stored, i)` then works on what was stored.
data.shapes = {
  { name = "16 fields", make = wide(16) },
  { name = "17 fields", make = wide(17) },
  { name = "60 fields", make = wide(60) },
  {
    name = "log rows",
    make = function(i)
      return { status = 200, path = "/api/v1/customers/orders/" .. i % 50,
        agent = agents[i % 20 + 1], host = "frontend-" .. i % 8 .. ".example.org" }
    end,
  },
  {
    name = "field by field",
    make = function() return {} end,
    change = function(r, i) r.id = i; r.x = 1.5; r.y = 2.5; r.name = "n"; r.hp = 3 end,
  },
  { name = "one field added later", make = entity, change = function(r) r.hp = 3 end },
  { name = "set to nil and back", make = entity, change = function(r) r.x = nil; r.x = 2 end },
  { name = "eight optional fields", make = optional(8) },
  {
    name = "a short list that grows",
    make = function() return { tags = { 1 } } end,
    change = function(r) for k = 2, 5 do r.tags[k] = k end end,
  },
}

-- No two of these records have the same keys, so none can share its shape.
data.unshared = { name = "30 optional fields", make = optional(30) }

function data.fill(list, shape, count)
  math.randomseed(42)
  for i = 1, count do
    list[i] = shape.make(i)
    if shape.change then shape.change(list[i], i) end
  end
  return list
end

local FASTJSON = "/usr/share/gocode/src/github.com/valyala/fastjson/testdata/"
local ISO_CODES = "/usr/share/iso-codes/json/"

data.files = {
  { name = "twitter.json", path = FASTJSON .. "twitter.json" },
  { name = "citm_catalog.json", path = FASTJSON .. "citm_catalog.json" },
  { name = "canada.json", path = FASTJSON .. "canada.json" },
  { name = "iso_3166-2.json", path = ISO_CODES .. "iso_3166-2.json" },
  { name = "iso_639-3.json", path = ISO_CODES .. "iso_639-3.json" },
}

function data.read(file)
  local opened <close> = assert(io.open(file.path, "rb"))
  return assert(opened:read("a"))
end

return data
