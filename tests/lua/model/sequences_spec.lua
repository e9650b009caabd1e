local check = require "support.check"
local play = require "model.play"
local scal = require "scal"

local agree = play.agree

local function inside(model) return math.random(math.max(#model, 1)) end

local function span(model)
  local from = inside(model)
  return from, math.min(from + math.random(0, 9), #model)
end

local function index_of(model, wanted, from)
  for index = from, #model do
    if model[index] == wanted then return index end
  end
end

-- What every sequence can do without changing its length.
local function fixed_moves(draw)
  return {
    function(c, model)
      local index = math.random(-1, #model + 2)
      agree(model[index], c[index])
      agree(model[#model], c:peek())
    end,
    function(c, model)
      if #model == 0 then return end
      local index, value = inside(model), draw()
      c[index], model[index] = value, value
    end,
    function(c, model)
      local i, j = inside(model), inside(model)
      c[i], c[j] = c[j], c[i]
      model[i], model[j] = model[j], model[i]
    end,
    function(c, model)
      local value, from, to = draw(), span(model)
      c:fill(value, from, to)
      for index = from, to do model[index] = value end
    end,
    function(c, model)
      local from, to = span(model)
      agree({ table.unpack(model, from, to) }, { table.unpack(c:slice(from, to)) })
    end,
    function(c, model)
      local value, from = draw(), inside(model)
      if type(value) ~= "table" then agree(index_of(model, value, from), c:find(value, from)) end
    end,
    function(c, model)
      if math.random(10) > 1 then return end
      c:reverse()
      for i = 1, #model // 2 do
        model[i], model[#model + 1 - i] = model[#model + 1 - i], model[i]
      end
    end,
  }
end

local function new_game(kind, draw, options)
  local game = { any = fixed_moves(draw) }
  function game.new(place) return place[kind](place, nil, options) end
  function game.verify(c, model)
    local count = 0
    for index, value in pairs(c) do
      count = count + 1
      agree(count, index)
      agree(model[index], value)
    end
    agree(#model, count)
  end
  game.grow = {
    function(c, model) model[#model + 1] = draw() c:push(model[#model]) end,
    function(c, model) model[#model + 1] = draw() c[#c + 1] = model[#model] end,
    function(c, model)
      local index, value = math.random(#model + 1), draw()
      c:insert(index, value)
      table.insert(model, index, value)
    end,
    function(c, model)
      local more = check.list(math.random(0, 3), draw)
      c:extend(more)
      table.move(more, 1, #more, #model + 1, model)
    end,
  }
  game.shrink = {
    function(c, model) agree(table.remove(model), c:pop()) end,
    function(c, model) c[#c], model[#model] = nil, nil end,
    function(c, model)
      local index = inside(model)
      if #model > 0 then agree(table.remove(model, index), c:remove(index)) end
    end,
    function(c, model)
      if #model == 0 then return end
      local index = inside(model)
      scal.swap_remove(c, index)
      model[index] = model[#model]
      model[#model] = nil
    end,
    function(c, model)
      local from = inside(model)
      local to = math.min(from + (math.random(30) == 1 and 40 or math.random(-1, 2)), #model)
      agree(to + 1 - from, scal.erase_range(c, from, to))
      for _ = from, to do table.remove(model, from) end
    end,
  }
  return game
end

local function add_storage(game, draw)
  table.insert(game.any, function(c, model)
    local size, filler = math.max(#model + math.random(-4, 4), 0), draw()
    c:resize(size, filler)
    for index = #model + 1, size do model[index] = filler end
    for index = #model, size + 1, -1 do model[index] = nil end
  end)
  table.insert(game.any, function(c, model)
    local wanted = math.random(0, 2 * #model)
    if wanted % 2 == 0 then return c:shrink() end
    c:reserve(wanted)
    assert(c:capacity() >= math.max(wanted, #model))
  end)
end

local function add_front(game, draw)
  table.insert(game.grow, function(c, model)
    table.insert(model, 1, draw())
    c:push_front(model[1])
  end)
  table.insert(game.shrink, function(c, model) agree(table.remove(model, 1), c:pop_front()) end)
end

local function add_cursors(game, draw)
  table.insert(game.grow, function(c, model)
    local index, value = math.random(#model + 1), draw()
    local cursor <close> = c:cursor(index)
    cursor:insert(value)
    table.insert(model, index, value)
    agree(model[index + 1], cursor:get())
  end)
  table.insert(game.grow, function(c, model)
    local index, more = math.random(#model + 1), check.list(2, draw)
    c:splice(index, play.pick({ scal.heap, c:allocator_of() }):list(more))
    for offset, value in ipairs(more) do table.insert(model, index + offset - 1, value) end
  end)
  table.insert(game.shrink, function(c, model)
    if #model == 0 then return end
    local index = inside(model)
    local cursor <close> = c:cursor(index)
    cursor:erase()
    table.remove(model, index)
    agree(model[index], cursor:get())
  end)
  table.insert(game.any, function(c, model)
    if #model == 0 then return end
    local from, to = inside(model), math.random(#model + 1)
    local cursor <close> = c:cursor(from)
    c:splice(to, cursor)
    local value = table.remove(model, from)
    table.insert(model, to > from and to - 1 or to, value)
  end)
end

local function add_arithmetic(game)
  table.insert(game.any, function(c, model)
    if #model == 0 then return end
    local sum = 0
    for _, number in ipairs(model) do sum = sum + number end
    agree({ sum, math.min(table.unpack(model)), math.max(table.unpack(model)) },
      { c:sum(), c:min(), c:max() })
  end)
  table.insert(game.any, function(c, model)
    if math.random(5) > 1 then return end
    local descending = math.random(2) == 1
    c:sort({ descending = descending })
    table.sort(model, descending and function(a, b) return a > b end or nil)
  end)
end

local function integers(low, high) return function() return math.random(low, high) end end
local function quarters() return math.random(-999, 999) / 4 end
local function coin() return math.random(2) == 1 end

local SEQUENCES = {
  { "vector", play.any_value, add_storage },
  { "deque", play.any_value, add_storage, add_front },
  { "list", play.any_value, add_front, add_cursors },
  { "vector of numbers", integers(math.mininteger, math.maxinteger), add_storage, add_arithmetic },
  { "deque of numbers", quarters, add_front, add_arithmetic },
  { "list of numbers", integers(-9, 9), add_cursors, add_arithmetic },
  { "bitvector", coin, add_storage },
  { "string", integers(0, 255), add_storage, add_arithmetic },
}
for type, draw in pairs({ i8 = integers(-128, 127), i16 = integers(-32768, 32767),
  i32 = integers(-(1 << 31), (1 << 31) - 1), i64 = integers(math.mininteger, math.maxinteger),
  u8 = integers(0, 255), u16 = integers(0, 65535), u32 = integers(0, (1 << 32) - 1),
  f32 = quarters, f64 = quarters }) do
  table.insert(SEQUENCES,
    { "vector of " .. type, draw, add_storage, add_arithmetic, options = { type = type } })
end

describe("random operations agree with a table", function()
  for _, sequence in ipairs(SEQUENCES) do
    it("on a " .. sequence[1], function()
      local game = new_game(sequence[1]:match("%S+"), sequence[2], sequence.options)
      for index = 3, #sequence do sequence[index](game, sequence[2]) end
      play.both_sizes(game)
    end)
  end

  for _, kind in ipairs({ "pair", "tuple" }) do
    it("on a " .. kind, function()
      local game = new_game(kind, play.any_value)
      game.grow = { function(c, model)
        for index = 1, kind == "pair" and 2 or #model % 12 + 1 do
          model[index] = play.any_value()
        end
        c:assign(model)
      end }
      game.shrink = { function(c, model)
        c:clear()
        for index = #model, 1, -1 do model[index] = nil end
      end }
      play.both_sizes(game)
    end)
  end
end)
