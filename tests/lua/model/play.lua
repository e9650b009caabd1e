-- Plays seeded random moves on a container and on its model in plain Lua.
local check = require "support.check"
local scal = require "scal"

local play = {}

-- A value as text, the same for a container and for the table that models it.
function play.show(value)
  if check.is_container(value) then value = scal.totable(value) end
  if type(value) ~= "table" then return value == nil and "nil" or check.picture(value) end
  local parts = {}
  for key, element in pairs(value) do
    parts[#parts + 1] = play.show(key) .. "=" .. play.show(element)
  end
  table.sort(parts)
  return "{" .. table.concat(parts, ",") .. "}"
end

function play.agree(expected, actual)
  if rawequal(expected, actual) and math.type(expected) == math.type(actual) then return end
  expected, actual = play.show(expected), play.show(actual)
  if expected ~= actual then error(("expected %s, got %s"):format(expected, actual), 2) end
end

function play.pick(choices) return choices[math.random(#choices)] end

-- Any storable value, in each of the sizes that are laid out differently.
function play.any_value()
  local n = math.random(-50, 50)
  local choice = math.random(9)
  if choice == 1 then return n % 2 == 0 end
  if choice == 2 then return n / 4 end
  if choice == 3 then return n << 56 end
  if choice == 4 then return ("s"):rep(n % 20) end
  if choice == 5 then return check.LONG .. n end
  if choice == 6 then return { id = n, tags = { n, check.LONG } } end
  if choice == 7 then return print end
  return n
end

local function new_places(tracker)
  local pool = tracker:pool()
  return { tracker, pool, tracker:arena(), scal.scoped(pool, tracker:tracker()),
    scal.allocator({ tracker, scoped = false }),
    scal.allocator({ tracker:pool(), propagate = "on_copy_assignment" }) }
end

-- Each carries the contents over to a container in `place`, which `new` can create there.
local RELOCATIONS = {
  function(c, place) return scal.copy(c, place) end,
  function(c, place) return scal.move(c, place) end,
  function(c, place) return place:list({ scal.give(c) }):pop() end,
  function(c, _, new) scal.assign(new, c) return new end,
  function(c, _, new) scal.assign(new, scal.give(c)) return new end,
  function(c, _, new) scal.swap(new, c) return new end,
}

-- `game` has:
--   new(place)        an empty container; the model starts as an empty table
--   grow, shrink, any lists of moves, each a function of (container, model)
--   verify            a move that compares all of the two
-- The size swings up to `peak` and back, so that storage splits, merges and changes its form.
local function run(game, steps, peak)
  math.randomseed(check.SEED)
  local tracker <close> = scal.tracker({ guard = true })
  local inner = tracker:tracker()
  local places = new_places(inner)
  local container, model, is_growing = game.new(play.pick(places)), {}, true
  local function step()
    is_growing = #model == 0 or is_growing and #model < peak
    local roll = math.random(200)
    if roll == 1 then
      local place = play.pick(places)
      container = play.pick(RELOCATIONS)(container, place, game.new(place))
    elseif roll <= 4 then
      game.verify(container, model)
    elseif roll <= 70 then
      play.pick(game.any)(container, model)
    else
      play.pick((roll <= 180) == is_growing and game.grow or game.shrink)(container, model)
    end
    play.agree(#model, #container)
  end
  for count = 1, steps do
    local succeeded, failure = pcall(step)
    if not succeeded then error(("seed %d, step %d: %s"):format(check.SEED, count, failure), 0) end
  end
  game.verify(container, model)
  inner:close()
  check.is_clean(tracker)
end

-- A small game that often empties, and a large one.
function play.both_sizes(game)
  run(game, check.scaled(2000), 20)
  run(game, check.scaled(4000), 500)
end

return play
