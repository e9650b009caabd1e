-- Gives a weak table to a function that reads tables, and refuses one of Lua's requests meanwhile,
-- so that an emergency collection clears the table. The text is the number of the case, and of the
-- requests that are served first. Returns 2 if a container was made in spite of a collection, 1 if
-- the call was refused, 0 if there was no such request, and -1 if there is no such case.
--
-- Inside the core, Lua allocates only for a longer stack and for more references. Neither shrinks
-- again, so each run needs a new state. host.c wipes freed blocks, which shows a late read.
local scal = require "scal"
local starve = require "starve"

local function text(number) return ("whole text "):rep(8) .. number end
local function garbage() return function() return garbage end end

local function nested(depth) return depth == 0 and { print } or { nested(depth - 1) } end

-- Each sets one entry, in which the key or the value is garbage.
local SHAPES = {
  { 12, function(t, n) t[text(n)] = garbage() end },
  { 12, function(t, n) t[text(n)] = nested(n) end },
  { 40, function(t, n) t[text(n)] = { garbage() } end },
  { 12, function(t, n) t[garbage()] = text(n) end },
  { 12, function(t, n) t[n] = { text(n), garbage() } end },
  { 12, function(t, n) t[n] = scal.give(scal.vector({ text(n) })) t[12] = nested(30) end },
}

local USES = {
  function(arena, weak) return arena:from(weak) end,
  function(arena, weak) return arena:from({ weak, { inner = weak } }) end,
}
for _, kind in ipairs({ "vector", "list", "map", "multimap", "unordered_map", "unordered_set" }) do
  table.insert(USES, function(arena, weak) return arena[kind](arena, weak) end)
  for _, name in ipairs({ "assign", "extend" }) do
    table.insert(USES, function(arena, weak)
      local container = arena[kind](arena)
      scal[name](container, weak)
      return container
    end)
  end
end
for _, store in ipairs({ scal.push, scal.fill, function(vector, weak) vector[1] = weak end }) do
  table.insert(USES, function(arena, weak)
    local vector = arena:vector({ 1, 2 })
    store(vector, weak)
    return vector
  end)
end

local function require_whole(value, label)
  if type(value) == "string" then
    assert(value == "inner" or value == text(value:match("%d*$")), label .. ": a corrupt string")
  elseif scal.kind(value) then
    local count = 0
    for key, element in pairs(value) do
      assert(element ~= nil, label .. ": nil was stored")
      require_whole(key, label)
      require_whole(element, label)
      count = count + 1
    end
    assert(count == #value, label .. ": a walk disagrees with the length")
  end
end

return function(numbers)
  local case, served = numbers:match("(%d+) (%d+)")
  local shape, use = SHAPES[case % #SHAPES + 1], USES[case // #SHAPES + 1]
  if not use then return -1 end
  -- The arena has its memory already, so that the requests are all Lua's.
  local arena <close> = scal.arena({ size = 64 << 10 })
  arena:vector({ 1 })
  collectgarbage("stop")
  local weak = setmetatable({}, { __mode = "kv" })
  for n = 1, shape[1] do shape[2](weak, n) end

  local refused, succeeded, result = starve(tonumber(served), 1, use, arena, weak)
  if succeeded then
    require_whole(result, numbers)
  else
    -- Not every shape suits every kind, and a list that loses an entry has a hole.
    assert(result:find("scal: bad argument: "), numbers .. ": " .. result)
  end
  return refused == 0 and 0 or succeeded and 2 or 1
end
