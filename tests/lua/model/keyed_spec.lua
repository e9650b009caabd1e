-- The model of every map and set is the list of its entries {rank, value}, in the order of a loop.
-- A rank is an integer that stands for a key, and sorts as that key does.
local check = require "support.check"
local play = require "model.play"
local scal = require "scal"

local agree = play.agree

local RANKS = 700

local function text(rank) return ("%03d"):format(rank) .. check.LONG:sub(1, rank % 30) end

local KEYS = {
  integers = { key = function(rank) return rank - 300 << 40 end },
  strings = { key = text },
  tuples = { key = function(rank) return scal.tuple({ rank // 30, text(rank) }) end },
  ["mixed keys"] = { key = function(rank)
    if rank <= 2 then return rank == 2 end
    return rank > 400 and text(rank) or rank % 2 == 0 and rank or rank + 0.5
  end },
  ["keys with callbacks"] = {
    key = function(rank) return -rank end,
    sorted = { compare = function(a, b) return a > b end },
    hashed = { hash = function(key) return key % 61 end, equal = rawequal },
  },
}

local function positions_of(model, rank)
  local positions = {}
  for position = 1, #model do
    if model[position][1] == rank then positions[#positions + 1] = position end
  end
  return positions
end

local function first_above(model, rank)
  local position = 1
  while position <= #model and model[position][1] <= rank do position = position + 1 end
  return position
end

-- Often one that is present.
local function draw_rank(model, chance_of_present)
  if #model > 0 and math.random() < chance_of_present then return play.pick(model)[1] end
  return math.random(RANKS)
end

local function new_game(kind, keys)
  local is_sorted, is_multi = not kind:find("unordered"), kind:find("multi") ~= nil
  local is_set, key = kind:find("set") ~= nil, keys.key
  local game = {}

  local function agree_on_entry(entry, ...)
    agree(entry and { key(entry[1]), entry[2] } or {}, { ... })
  end

  local function remember(model, rank, value)
    local position = not is_multi and positions_of(model, rank)[1]
    if position then
      model[position][2] = value
    else
      table.insert(model, is_sorted and first_above(model, rank) or #model + 1, { rank, value })
    end
  end

  local function forget(model, rank)
    local positions = positions_of(model, rank)
    for index = #positions, 1, -1 do table.remove(model, positions[index]) end
    return #positions
  end

  local function storing(store)
    return function(c, model)
      local rank, value = draw_rank(model, 0.2), is_set or play.any_value()
      store(c, key(rank), value)
      remember(model, rank, value)
    end
  end

  function game.new(place)
    return place[kind](place, nil, keys[is_sorted and "sorted" or "hashed"])
  end

  function game.verify(c, model)
    local count = 0
    for stored_key, value in pairs(c) do
      count = count + 1
      agree(key(model[count][1]), stored_key)
      agree(model[count][2], value)
    end
    agree(#model, count)
  end

  game.grow = {
    storing(function(c, k, value) c[k] = value end),
    storing(is_set and function(c, k) c:add(k) end or scal.put),
    storing(function(c, k, value)
      scal.extend(c, is_set and { k } or is_multi and { { k, value } } or { [k] = value })
    end),
  }
  game.shrink = {
    function(c, model)
      local rank = draw_rank(model, 0.9)
      agree(forget(model, rank), scal.erase(c, key(rank)))
    end,
    function(c, model)
      if #model == 0 then return end
      c[scal.first(c)] = nil
      forget(model, model[1][1])
    end,
    function(c, model)
      local count = math.random(0, 3)
      agree(math.min(count, #model), scal.evict(c, count))
      for _ = 1, count do table.remove(model, 1) end
    end,
  }
  game.any = {
    function(c, model)
      local rank = draw_rank(model, 0.5)
      local positions = positions_of(model, rank)
      agree(#positions, scal.count(c, key(rank)))
      agree(#positions > 0, scal.has(c, key(rank)))
      agree(positions[1] and model[positions[1]][2], c[key(rank)])
      if is_sorted then agree(positions[1], scal.rank(c, key(rank))) end
    end,
    function(c, model) agree_on_entry(model[1], scal.first(c)) end,
    function(c) if math.random(10) == 1 then scal.shrink(c) end end,
  }

  if is_multi then
    table.insert(game.grow, function(c, model)
      local rank = draw_rank(model, 1)
      for value = 1, 3 do
        c[key(rank)] = is_set or value
        remember(model, rank, is_set or value)
      end
    end)
    table.insert(game.shrink, function(c, model)
      local rank, value = draw_rank(model, 0.9), math.random(0, 3)
      value = not is_set and value ~= 0 and value or nil
      for _, position in ipairs(positions_of(model, rank)) do
        if value == nil or model[position][2] == value then
          table.remove(model, position)
          return agree(true, scal.erase_entry(c, key(rank), value))
        end
      end
      agree(false, scal.erase_entry(c, key(rank), value))
    end)
  end

  if is_sorted then
    table.insert(game.any, function(c, model)
      local rank, position = draw_rank(model, 0.5), math.random(0, #model + 1)
      agree_on_entry(model[first_above(model, rank - 1)], scal.lower_bound(c, key(rank)))
      agree_on_entry(model[first_above(model, rank)], scal.upper_bound(c, key(rank)))
      agree_on_entry(model[first_above(model, rank) - 1], scal.floor(c, key(rank)))
      agree_on_entry(model[position], scal.nth(c, position))
      agree_on_entry(model[#model], scal.last(c))
    end)
    table.insert(game.any, function(c, model)
      local from = draw_rank(model, 0.5)
      local position = first_above(model, from - 1)
      for k, value in scal.range(c, key(from), key(from + 8)) do
        agree_on_entry(model[position], k, value)
        position = position + 1
      end
      agree(first_above(model, from + 8), position)
      for k, value in scal.reverse_range(c, key(from), key(from + 8)) do
        position = position - 1
        agree_on_entry(model[position], k, value)
      end
      agree(first_above(model, from - 1), position)
    end)
    table.insert(game.shrink, function(c, model)
      local from = draw_rank(model, 0.5)
      local first, after = first_above(model, from - 1), first_above(model, from + 3)
      agree(after - first, scal.erase_range(c, key(from), key(from + 3)))
      for _ = first, after - 1 do table.remove(model, first) end
    end)
  else
    table.insert(game.any, function(c, model)
      local rank = draw_rank(model, 0.8)
      local positions = positions_of(model, rank)
      agree(#positions > 0, scal.touch(c, key(rank)))
      for moved, position in ipairs(positions) do
        local entry = table.remove(model, position - moved + 1)
        model[#model + 1] = entry
      end
    end)
    table.insert(game.any, function(c, model) scal.reserve(c, math.random(0, #model + 9)) end)
  end

  if is_set then
    table.insert(game.any, function(c, model)
      if math.random(10) > 1 then return end
      local other, others, common = game.new(scal.heap), {}, 0
      for _ = 1, 6 do remember(others, draw_rank(model, 0.6), true) end
      for _, entry in ipairs(others) do
        other:add(key(entry[1]))
        if other:count(key(entry[1])) <= #positions_of(model, entry[1]) then common = common + 1 end
      end
      agree({ #model + #others - common, common, #model - common },
        { #c:union(other), #c:intersection(other), #c:difference(other) })
    end)
  elseif not is_multi then
    table.insert(game.any, function(c, model)
      local rank, init = draw_rank(model, 0.7), play.any_value()
      if #positions_of(model, rank) == 0 then remember(model, rank, init) end
      local entry = model[positions_of(model, rank)[1]]
      agree(entry[2], scal.emplace(c, key(rank), init))
      if math.type(entry[2]) then
        entry[2] = entry[2] + 3
        agree(entry[2], scal.increment(c, key(rank), 3))
      end
    end)
  end
  return game
end

describe("random operations agree with a list of entries", function()
  for _, kind in ipairs({ "map", "multimap", "set", "multiset", "unordered_map",
    "unordered_multimap", "unordered_set", "unordered_multiset" }) do
    for name, keys in pairs(KEYS) do
      it(("on a %s of %s"):format(kind, name), function()
        play.both_sizes(new_game(kind, keys))
      end)
    end
  end

  -- These start as small maps or records, and start again whenever they are cleared or copied.
  for _, name in ipairs({ "integers", "strings", "mixed keys" }) do
    it("on a nested map of " .. name, function()
      local game = new_game("unordered_map", KEYS[name])
      function game.new(place)
        local map = place:vector({ { first = 1 } })[1]
        scal.clear(map)
        return map
      end
      table.remove(game.grow) -- extend, which makes a hash table
      table.insert(game.any, function(c, model)
        if #model < 16 then scal.assign(c, scal.resource_of(c):vector({ c })[1]) end
      end)
      play.both_sizes(game)
    end)
  end
end)
