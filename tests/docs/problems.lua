-- What a check has found wrong.
local Problems = {}
Problems.__index = Problems

function Problems:add(format, ...) self[#self + 1] = format:format(...) end

-- One to a line, sorted; empty when all is well.
function Problems:text()
  table.sort(self)
  return table.concat(self, "\n")
end

return function() return setmetatable({}, Problems) end
