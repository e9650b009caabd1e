-- Images: opening one against decoding JSON, and reading one against a live container.
local image = require "scal.image"
local kit = require "kit"
local scal = require "scal"

local WITHIN_HALF_AGAIN = 1 / 1.5

local function records(size) return kit.records_in(scal.arena(), size) end

-- Both sides read a file that they have just written, so it is in the page cache.
local function time_with_file(size, write, read)
  local path = os.tmpname()
  write(path)
  collectgarbage()
  local time = kit.time(size, function() assert(read(path) == "user-" .. size) end)
  os.remove(path)
  return time
end

local opening = {
  name = "image: open and one lookup", peer = "lua-cjson", unit = "ns", target = 1000,
  ours = function(size)
    return time_with_file(size, function(path) assert(image.save(records(size), path)) end,
      function(path) return image.open(path)[size].name end)
  end,
  theirs = function(size)
    local cjson = require "cjson"
    return time_with_file(size, function(path)
      local file <close> = assert(io.open(path, "wb"))
      assert(file:write(cjson.encode(kit.records_in_tables(size))))
    end, function(path)
      local file <close> = assert(io.open(path, "rb"))
      return cjson.decode(file:read("a"))[size].name
    end)
  end,
}

local function mapped(live)
  local path = os.tmpname()
  assert(image.save(live, path))
  local opened = assert(image.open(path))
  os.remove(path)
  return opened
end

-- `build(size)` returns a container, and what `read` needs beside it.
local function reading(name, build, read)
  local function side(prepare)
    return function(size)
      local live, keys = build(size)
      local container = prepare(live)
      return kit.best_time(size, function() read(container, keys) end)
    end
  end
  return { name = "image: " .. name, peer = "a live container", unit = "ns",
    target = WITHIN_HALF_AGAIN, ours = side(mapped), theirs = side(function(c) return c end) }
end

local function records_and_indices(size)
  return records(size), kit.list(size, function() return math.random(size) end)
end

-- The keys come back shuffled, so that no lookup follows the order of insertion.
local function keyed(kind, make_key)
  return function(size)
    local keys, map = kit.list(size, make_key), scal[kind]()
    for index, key in ipairs(keys) do map[key] = index end
    for index = size, 2, -1 do
      local other = math.random(index)
      keys[index], keys[other] = keys[other], keys[index]
    end
    return map, keys
  end
end

local function look_up(map, keys)
  for index = 1, #keys do local _ = map[keys[index]] end
end

local get = scal.get

return {
  opening,
  reading("get(db, i, field) in order", records, function(db)
    for index = 1, #db do get(db, index, "score") end
  end),
  reading("get(db, i, field) at random", records_and_indices, function(db, indices)
    for index = 1, #indices do get(db, indices[index], "score") end
  end),
  reading("db[i].field", records, function(db)
    for index = 1, #db do local _ = db[index].name end
  end),
  reading("v[i]", function(size) return scal.vector(kit.list(size, kit.random_integer)) end,
    function(vector)
      for index = 1, #vector do local _ = vector[index] end
    end),
  reading("unordered_map, integer keys", keyed("unordered_map", kit.random_integer), look_up),
  reading("unordered_map, string keys", keyed("unordered_map", kit.random_word), look_up),
  reading("map, integer keys", keyed("map", kit.random_integer), look_up),
  reading("map, string keys", keyed("map", kit.random_word), look_up),
  reading("pairs", keyed("unordered_map", kit.random_integer), function(map)
    local sum = 0
    for _, value in pairs(map) do sum = sum + value end
  end),
}
