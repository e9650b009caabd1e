-- The project's files. Paths start at its root.
local lfs = require "lfs"

local files = {}

function files.read(path)
  local file <close> = assert(io.open(path, "rb"))
  return assert(file:read("a"))
end

function files.write(path, text)
  local file <close> = assert(io.open(path, "wb"))
  assert(file:write(text))
end

function files.exists(path) return lfs.attributes(path) ~= nil end

local function gather(path, pattern, found)
  if lfs.attributes(path, "mode") == "directory" then
    for name in lfs.dir(path) do
      if name:sub(1, 1) ~= "." then gather(path .. "/" .. name, pattern, found) end
    end
  elseif path:find(pattern) and files.exists(path) then
    found[#found + 1] = { path = path, text = files.read(path) }
  end
end

-- Every file at or under `roots` whose path matches `pattern`, as { path, text }, sorted.
function files.find(roots, pattern)
  local found = {}
  for _, root in ipairs(roots) do gather(root, pattern, found) end
  table.sort(found, function(a, b) return a.path < b.path end)
  assert(#found > 0, "no file matches " .. pattern)
  return found
end

return files
