-- Loads scal into a new state. Returns how many names the module has.
local function names_in(fields)
  local names = {}
  for name in pairs(fields) do table.insert(names, name) end
  table.sort(names)
  return names
end

return function()
  local globals = table.concat(names_in(_G), " ")
  local scal = require "scal"
  assert(not package.loaded["scal.image"] and not package.loaded["scal.ffi"])
  require "scal.image"
  assert(table.concat(names_in(_G), " ") == globals and getmetatable(_G) == nil)
  assert(scal.heap:stats().used == 0)
  return #names_in(scal)
end
