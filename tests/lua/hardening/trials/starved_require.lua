-- Loads scal while the state's allocator refuses, then again with all served. The text has how many
-- requests to serve first, and how many to refuse. Returns how many were refused.
local starve = require "starve"

local function loader_of(symbol)
  return assert(package.loadlib(package.searchpath("scal", package.cpath), symbol))
end

return function(text)
  local served, refusals = text:match("(%d+) (%d+)")
  local open, open_image = loader_of("luaopen_scal"), loader_of("luaopen_scal_image")
  local refused, succeeded, failure = starve(tonumber(served), tonumber(refusals), function()
    return open(), open_image()
  end)
  assert(succeeded or failure:find("memory"), failure)
  collectgarbage()
  local image = open_image()
  assert(image.load(image.dump(open().arena():from({ { 7 } })))[1][1] == 7)
  return refused
end
