-- Many records side by side, so that they share shapes and leave them, against lists of entries.
local check = require "support.check"
local play = require "model.play"
local scal = require "scal"

local function name(n) return (n % 3 == 0 and "a rather long field name %d" or "f%d"):format(n) end

local function position_of(model, key)
  for position, entry in ipairs(model) do
    if entry[1] == key then return position end
  end
end

local function set(model, key, value)
  local position = position_of(model, key)
  if value ~= nil then
    model[position or #model + 1] = { key, value }
  elseif position then
    table.remove(model, position)
  end
end

local function model_of(fields)
  local model = {}
  for key, value in pairs(fields) do set(model, key, value) end
  return model
end

local function agree(model, record)
  local entries = check.entries(pairs(record))
  assert(#entries == #model and #record == #model, "the sizes differ")
  for position, entry in ipairs(model) do
    play.agree(entry[1], entries[position][1])
    play.agree(entry[2], entries[position][2])
    play.agree(entry[2], record[entry[1]])
  end
end

local function some_fields(width)
  local fields = {}
  for n = 1, width do
    if math.random(8) > 1 then fields[name(n)] = play.any_value() end
  end
  return fields
end

-- Each chooses a change of records `i` and `j`, and returns it, and the same change of the models.
local MOVES = {}

function MOVES.set(world, i)
  local key, value = name(math.random(world.width + 2)), play.any_value()
  return function() world.rows[i][key] = value end, function() set(world.models[i], key, value) end
end

function MOVES.set_the_next(world, i)
  local key = name(#world.models[i] + 1)
  return function() world.rows[i][key] = i end, function() set(world.models[i], key, i) end
end

function MOVES.erase(world, i)
  local key = name(math.random(world.width + 2))
  return function() world.rows[i][key] = nil end, function() set(world.models[i], key, nil) end
end

function MOVES.extend(world, i)
  local fields = some_fields(math.random(world.width + 3))
  fields.more = true
  return function() scal.extend(world.rows[i], fields) end, function()
    for key, value in pairs(fields) do set(world.models[i], key, value) end
  end
end

function MOVES.replace(world, i)
  local fields = some_fields(world.width)
  fields.id = i
  local write = play.pick({ function() world.rows[i] = fields end,
    function() scal.assign(world.rows[i], fields) end })
  return write, function() world.models[i] = model_of(fields) end
end

function MOVES.copy(world, i, j)
  local rows, models = world.rows, world.models
  local write = play.pick({ function() rows[i] = rows[j] end,
    function() scal.assign(rows[i], rows[j]) end,
    function() rows[i] = scal.give(scal.copy(rows[j], world.place)) end })
  return write, function() models[i] = table.move(models[j], 1, #models[j], 1, {}) end
end

function MOVES.move(world, i, j)
  local rows, models = world.rows, world.models
  local write = play.pick({ function() rows[i] = scal.give(rows[j]) end,
    function() scal.assign(rows[i], scal.give(rows[j])) end })
  return write, function() models[i], models[j] = models[j], {} end
end

function MOVES.swap(world, i, j)
  local models = world.models
  return function() scal.swap(world.rows[i], world.rows[j]) end,
    function() models[i], models[j] = models[j], models[i] end
end

function MOVES.swap_with_a_root(world, i)
  local fields = some_fields(world.width)
  fields.root = true
  local root = play.pick(world.other_places):from(fields)
  return function() scal.swap(root, world.rows[i]) end, function()
    agree(world.models[i], root)
    world.models[i] = model_of(fields)
  end
end

function MOVES.clear(world, i)
  return function() scal.clear(world.rows[i]) end, function() world.models[i] = {} end
end

function MOVES.set_an_odd_key(world, i)
  local key = play.pick({ 7, true, ("k"):rep(300) })
  return function() world.rows[i][key] = 1 end, function() set(world.models[i], key, 1) end
end

local DECK = {}
for move, share in pairs({ set = 10, set_the_next = 10, erase = 10, extend = 2, replace = 2,
  copy = 2, move = 2, swap = 3, swap_with_a_root = 1, clear = 1, set_an_odd_key = 1 }) do
  for _ = 1, share do DECK[#DECK + 1] = move end
end
table.sort(DECK)

local PLACES = {
  tracker = function(tracker) return tracker end,
  arena = function(tracker) return tracker:arena() end,
  pool = function(tracker) return tracker:pool() end,
  chain = function(tracker) return scal.scoped(tracker:pool(), tracker:arena()) end,
}

-- Refuses each allocation of the change in turn, until it has all that it needs.
local function starve(tracker, change, is_unchanged)
  for served = 0, math.maxinteger do
    tracker:fail_after(served)
    local succeeded, failure = pcall(change)
    tracker:fail_after(nil)
    if succeeded then return end
    assert(check.tag_of(failure) == "no memory", failure)
    is_unchanged()
  end
end

local function play_in(tracker, place, width)
  local world = { place = place, width = width, rows = place:vector(), models = {},
    other_places = { place, tracker, scal.allocator({ tracker, propagate = "on_copy_assignment" }),
      scal.allocator({ tracker, propagate = "pmr" }) } }
  for i = 1, 6 do
    world.rows[i], world.models[i] = { id = i }, { { "id", i } }
  end
  for _ = 1, check.scaled(2400 // (4 + width // 4)) do
    local i = math.random(6)
    local j = (i + math.random(5) - 1) % 6 + 1
    local function both_agree()
      agree(world.models[i], world.rows[i])
      agree(world.models[j], world.rows[j])
    end
    local change, follow = MOVES[play.pick(DECK)](world, i, j)
    if width <= 6 then starve(tracker, change, both_agree) else change() end
    follow()
    both_agree()
  end
  for i, model in ipairs(world.models) do agree(model, world.rows[i]) end
end

describe("records that change at random agree with their models", function()
  for place, make_place in pairs(PLACES) do
    for _, width in ipairs({ 2, 6, 29, 70 }) do
      it(("in a %s, with about %d fields"):format(place, width), function()
        math.randomseed(check.SEED, width)
        local tracker <close> = scal.tracker({ guard = true })
        play_in(tracker, make_place(tracker), width)
        check.collect()
        check.is_clean(tracker)
      end)
    end
  end
end)

describe("a map that began as a record keeps its order and its values", function()
  local function holds(map, first, last)
    local n = first
    for key, value in pairs(map) do
      assert(key == name(n) and value == n and map[key] == n, n)
      n = n + 1
    end
    assert.equal(last + 1, n)
  end

  for _, kind in ipairs({ "arena", "pool" }) do
    it("while it grows past any shape, in: " .. kind, function()
      local resource <close> = scal[kind]()
      local map, count = resource:from({ {} })[1], check.scaled(9000)
      for n = 1, count do map[name(n)] = n end
      holds(map, 1, count)
    end)

    for _, size in ipairs({ 3, 40, 300 }) do
      it(("while %d keys come and go, in flat memory in: %s"):format(size, kind), function()
        local resource <close> = scal[kind]()
        local map, halfway = resource:from({ {} })[1], nil
        local function short(n) return "k" .. n end
        for n = 1, 3000 do
          map[short(n)], map[short(n - size)] = n, nil
          assert(scal.first(map) == short(math.max(n - size + 1, 1)))
          halfway = n == 1500 and resource:stats().used or halfway
        end
        assert.equal(size, #map)
        assert.is_true(resource:stats().used <= halfway * 1.1)
      end)
    end
  end
end)

describe("short lists that grow and shrink side by side agree with their models", function()
  for place, make_place in pairs(PLACES) do
    it("in a " .. place, function()
      math.randomseed(check.SEED)
      local tracker <close> = scal.tracker({ guard = true })
      local models = { { 1 }, { 1, 2, 3 }, check.list(16), check.list(17), { 1, 2 } }
      local lists = make_place(tracker):vector(models)
      for _ = 1, check.scaled(1500) do
        local i, j, roll = math.random(#models), math.random(#models), math.random(100)
        local function is_unchanged() play.agree(models[i], lists[i]) end
        if roll <= 60 then
          local at, value = math.random(#models[i] + 1), play.any_value()
          starve(tracker, function() scal.insert(lists[i], at, value) end, is_unchanged)
          table.insert(models[i], at, value)
        elseif roll <= 88 then
          play.agree(table.remove(models[i]), scal.pop(lists[i]))
        elseif roll <= 94 then
          starve(tracker, function() scal.swap(lists[i], lists[j]) end, is_unchanged)
          models[i], models[j] = models[j], models[i]
        elseif roll <= 97 then
          starve(tracker, function() scal.shrink(lists[i]) end, is_unchanged)
        elseif #models[i] > 0 then
          models[i] = { roll }
          lists[i] = play.pick({ models[i], scal.give(scal.resource_of(lists):from(models[i])) })
        end
        is_unchanged()
      end
      play.agree(models, lists)
    end)
  end
end)
