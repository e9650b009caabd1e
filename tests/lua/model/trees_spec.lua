-- Random edits through handles, anywhere in nested records, beside the same edits of tables.
local check = require "support.check"
local play = require "model.play"
local scal = require "scal"

local FIELDS = { "id", "name", "tags", "next", "a field with a long name", 7.5, true }

local function copy_of(value)
  if type(value) ~= "table" then return value end
  local copy = {}
  for key, element in pairs(value) do copy[key] = copy_of(element) end
  return copy
end

local function size_of(value)
  local size = 1
  for _, element in pairs(type(value) == "table" and value or {}) do
    size = size + size_of(element)
  end
  return size
end

-- Only vectors have the key 1, and no move empties one.
local function any_key(model)
  return model[1] ~= nil and math.random(#model) or play.pick(FIELDS)
end

-- A random container at or below one of the roots, and its model.
local function descend(roots)
  local container, model = table.unpack(play.pick(roots))
  for _ = 1, math.random(0, 6) do
    local key = any_key(model)
    if type(model[key]) == "table" then container, model = container[key], model[key] end
  end
  return container, model
end

-- Each gets a random place in a container and in its model.
local MOVES = {
  function(_, c, model, key)
    local value = play.any_value()
    c[key], model[key] = value, value
  end,
  function(roots, c, model, key)
    local source, source_model = descend(roots)
    if size_of(source_model) > 40 then return end
    c[key] = source
    if model[key] ~= source_model then model[key] = copy_of(source_model) end
  end,
  function(_, c, model, key)
    if model[1] == nil then
      c[key], model[key] = nil, nil
    elseif #model > 1 and math.random(2) == 1 then
      play.agree(table.remove(model, key), scal.remove(c, key))
    else
      table.insert(model, key, play.any_value())
      scal.insert(c, key, model[key])
    end
  end,
  -- The handle is kept, whatever becomes of its parent.
  function(roots, c, model) roots[math.random(2, math.min(#roots + 1, 6))] = { c, model } end,
  function(_, c, model, key) play.agree(model[key], scal.get(c, key)) end,
}

describe("random edits of nested records agree with tables", function()
  for _, type in ipairs({ "arena", "pool", "tracker" }) do
    it("in a " .. type, function()
      math.randomseed(check.SEED)
      local tracker <close> = scal.tracker({ guard = true })
      local function edit()
        local model = { tags = { 1, { id = 2 } }, next = { next = { id = 3 } } }
        local roots = { { tracker[type](tracker):from(model), model } }
        for _ = 1, check.scaled(2000) do
          local container, its_model = descend(roots)
          play.pick(MOVES)(roots, container, its_model, any_key(its_model))
        end
        for _, root in ipairs(roots) do play.agree(root[2], root[1]) end
      end
      for _ = 1, 10 do edit() end
      check.collect()
      check.is_clean(tracker)
    end)
  end
end)
