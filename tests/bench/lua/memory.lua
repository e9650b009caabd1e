-- The bytes that ordinary records and real files take, against tables.
local cjson = require "cjson"
local data = require "data"
local kit = require "kit"
local scal = require "scal"

local function lua_bytes()
  collectgarbage()
  collectgarbage()
  return collectgarbage("count") * 1024
end

-- A subject has `prepare()`, whose result goes to `in_tables(input, size)` and `in_scal(input,
-- resource, size)`. Those return the data, and the number of elements to divide by.
local function of_shape(shape)
  local function fill(list, size)
    local count = math.max(size // 50, 100)
    return data.fill(list, shape, count), count
  end
  return {
    name = shape.name, unit = "bytes", prepare = function() end,
    in_tables = function(_, size) return fill({}, size) end,
    in_scal = function(_, resource, size) return fill(resource:vector(), size) end,
  }
end

local function of_file(file)
  return {
    name = file.name, unit = "KiB",
    prepare = function(side)
      return side == "ours" and cjson.decode(data.read(file)) or data.read(file)
    end,
    in_tables = function(text) return cjson.decode(text), 1024 end,
    in_scal = function(tables, resource) return resource:from(tables), 1024 end,
  }
end

local function growth(gauge, build)
  local before = gauge()
  local held <const> = table.pack(build())
  return (gauge() - before) / held[2]
end

local function table_bytes(subject, gauge, size)
  local input = subject.prepare("theirs")
  return growth(gauge, function() return subject.in_tables(input, size) end)
end

local function scal_bytes(subject, kind, gauge, size)
  local input, resource = subject.prepare("ours"), scal[kind]()
  local function used() return lua_bytes() and resource:stats().used end
  return growth(gauge or used, function() return subject.in_scal(input, resource, size) end)
end

local subjects, rows = {}, {}
for _, shape in ipairs(data.shapes) do table.insert(subjects, of_shape(shape)) end
for _, file in ipairs(data.files) do table.insert(subjects, of_file(file)) end

local function add(name, unit, target, ours, theirs)
  table.insert(rows, { name = name, peer = "tables", unit = unit, target = target, is_exact = true,
    ours = ours, theirs = theirs })
end

local function add_used(subject, kind, target)
  add(("%s, %s"):format(subject.name, kind), subject.unit, target,
    function(size) return scal_bytes(subject, kind, nil, size) end,
    function(size) return table_bytes(subject, lua_bytes, size) end)
end

local function geometric_mean(measure)
  return function(size)
    local sum = 0
    for _, subject in ipairs(subjects) do sum = sum + math.log(measure(subject, size)) end
    return math.exp(sum / #subjects)
  end
end

for _, kind in ipairs({ "arena", "pool" }) do
  for _, subject in ipairs(subjects) do add_used(subject, kind, 1.3) end
  add("their geometric mean, " .. kind, "", 2,
    geometric_mean(function(subject, size) return scal_bytes(subject, kind, nil, size) end),
    geometric_mean(function(subject, size) return table_bytes(subject, lua_bytes, size) end))
end
add_used(of_shape(data.unshared), "arena")

-- Ten times the count, since the last chunk and the allocator's own slack blur small figures.
for _, subject in ipairs(subjects) do
  add(subject.name .. ", resident", subject.unit, nil,
    function(size) return scal_bytes(subject, "arena", kit.resident_bytes, 10 * size) end,
    function(size) return table_bytes(subject, kit.resident_bytes, 10 * size) end)
end

for _, file in ipairs(data.files) do
  table.insert(rows, {
    name = file.name .. ", arena:from", peer = "lua-cjson's decode", unit = "ms", target = 2,
    both = function(size)
      local text = data.read(file)
      local tables = cjson.decode(text)
      return kit.best_times(1e6, function()
        local arena <close> = scal.arena()
        arena:from(tables)
      end, function() cjson.decode(text) end, size < 100000 and 1 or nil)
    end,
  })
end

table.insert(rows, {
  name = "a field of 200", peer = "scal, a field of 4", unit = "ns", target = 0.9,
  both = function(size)
    local function reader(width)
      local record = {}
      for field = 1, width do record["field_" .. field] = field end
      local stored, a, b = scal.from({ record })[1], "field_" .. width, "field_" .. width // 2
      return function()
        for _ = 1, size // 2 do local _, _ = stored[a], stored[b] end
      end
    end
    return kit.best_times(size, reader(200), reader(4))
  end,
})

return rows
