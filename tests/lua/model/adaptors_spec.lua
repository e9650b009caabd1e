local check = require "support.check"
local play = require "model.play"

local agree = play.agree

-- The model lists the values so that the last is popped first; `place_of` says where one goes.
local function new_game(kind, options, draw, place_of)
  local function remember(model, value) table.insert(model, place_of(model, value), value) end
  return {
    new = function(place) return place[kind](place, nil, options) end,
    grow = {
      function(c, model)
        local value = draw()
        c:push(value)
        remember(model, value)
      end,
      function(c, model)
        local more = check.list(math.random(0, 3), draw)
        c:extend(more)
        for _, value in ipairs(more) do remember(model, value) end
      end,
    },
    shrink = { function(c, model) agree(table.remove(model), c:pop()) end },
    any = { function(c, model) agree(model[#model], c:peek()) end },
    verify = function(c, model)
      local copy = c:copy()
      assert(copy == c)
      for index = #model, 1, -1 do agree(model[index], copy:pop()) end
    end,
  }
end

local function by(less)
  return function(model, value)
    local place = #model + 1
    while place > 1 and less(model[place - 1], value) do place = place - 1 end
    return place
  end
end

local function less(a, b) return a < b end
local function greater(a, b) return a > b end
local function by_id(a, b) return a.id < b.id end
local function number() return play.pick({ math.random(-99, 99), math.random(-99, 99) + 0.5 }) end
local function text() return check.LONG:sub(1, math.random(0, 20)) .. math.random(99) end
local function record() return { id = math.random(99) } end

describe("random operations agree with a table", function()
  local function specify(kind, overs, label, compare, draw, place_of)
    for over in overs:gmatch("%S+") do
      it(("on a %s %s over a %s"):format(kind, label, over), function()
        play.both_sizes(new_game(kind, { over = over, compare = compare }, draw, place_of))
      end)
    end
  end
  specify("stack", "vector deque list", "of anything", nil, play.any_value,
    function(model) return #model + 1 end)
  specify("queue", "deque list", "of anything", nil, play.any_value, function() return 1 end)
  specify("priority_queue", "vector deque", "of numbers", nil, number, by(less))
  specify("priority_queue", "vector", "of strings", "descending", text, by(greater))
  specify("priority_queue", "deque", "of records", by_id, record, by(by_id))
end)
