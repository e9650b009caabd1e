-- Does what collectgarbage(mode, ...) does in Lua 5.4. Lua 5.5 would ignore the settings.
local VAST_STEP = 30

-- In Lua 5.5 a step with no work to do makes a whole cycle, and one of under a word has none.
local function incremental_settings(pause, multiplier, step)
  if step >= VAST_STEP then return { pause = pause, stepmul = 0 } end
  return { pause = pause, stepmul = multiplier, stepsize = math.max(1 << step, 16) }
end

return function(mode, first, second, third)
  if _VERSION == "Lua 5.4" then return collectgarbage(mode, first, second, third) end
  local settings = mode == "generational" and { minormul = first, minormajor = second }
    or incremental_settings(first, second, third)
  for name, value in pairs(settings) do collectgarbage("param", name, value) end
  return collectgarbage(mode)
end
