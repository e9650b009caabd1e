-- Does what collectgarbage(mode, ...) does in Lua 5.4. Lua 5.5 would ignore the settings.
return function(mode, first, second, third)
  if _VERSION == "Lua 5.4" then return collectgarbage(mode, first, second, third) end
  local settings = mode == "generational" and { minormul = first, minormajor = second }
    or { pause = first, stepmul = second, stepsize = 1 << third }
  for name, value in pairs(settings) do collectgarbage("param", name, value) end
  return collectgarbage(mode)
end
