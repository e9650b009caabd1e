-- Adding one element at a time, against tables.
local kit = require "kit"
local scal = require "scal"

local function appending(size, create, append)
  return function()
    local sequence = create()
    for i = 1, size do append(sequence, i) end
  end
end

local function insert_and_look_up(create, make_key)
  return function(size)
    local keys = kit.list(size, make_key)
    return kit.time(size, function()
      local map, sum = create(), 0
      for i = 1, size do map[keys[i]] = i end
      for i = 1, size do sum = sum + map[keys[i]] end
    end)
  end
end

local function new_table() return {} end

local function map_row(name, make_key)
  return {
    name = name, peer = "a table", unit = "ns", target = 1,
    ours = insert_and_look_up(scal.unordered_map, make_key),
    theirs = insert_and_look_up(new_table, make_key),
  }
end

return {
  {
    name = "scal.push", peer = "table.insert", unit = "ns", target = 1,
    both = function(size)
      return kit.best_times(size, appending(size, scal.vector, scal.push),
        appending(size, new_table, table.insert))
    end,
  },
  map_row("unordered_map: integer keys", kit.random_integer),
  map_row("unordered_map: string keys", kit.random_word),
}
