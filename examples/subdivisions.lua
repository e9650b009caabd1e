-- Saves the world's provinces, states and regions as an image, once. Two other processes then query
-- it: they parse nothing, and share its pages.
-- Usage: lua5.4 subdivisions.lua [ISO_3166_2_JSON]
local scal = require "scal"
local image = require "scal.image"
local json = require "scal.json"

---@param problem string
local function fail(problem)
  io.stderr:write(problem, "\n")
  os.exit(false, true)
end

---@param path string
---@return {code: string, name: string, type: string}[]
local function read_subdivisions(path)
  local file <close>, problem = io.open(path, "rb")
  if not file then fail(problem) end
  local text, reason = file:read("a")
  if not text then fail(path .. ": " .. reason) end
  local is_json, data = pcall(json.decode, text)
  if not is_json then fail(path .. ": not JSON: " .. data) end
  local rows = scal.kind(data) and scal.get(data, "3166-2")
  if scal.kind(rows) ~= "vector" then fail(path .. ': no list named "3166-2"') end
  for index = 1, #rows do
    for _, field in ipairs({ "code", "name", "type" }) do
      if type(scal.get(rows, index, field)) ~= "string" then
        fail(("%s: subdivision %d has no %s"):format(path, index, field))
      end
    end
  end
  return rows
end

---@param rows {code: string, name: string, type: string}[]
---@param path string
local function save(rows, path)
  local arena <close> = scal.arena()
  local by_code = arena:map() -- sorted, so that the codes of one country lie together
  for _, row in ipairs(rows) do
    by_code[row.code] = scal.pair({ row.name, row.type })
  end
  local is_saved, problem = image.save(by_code, path)
  if not is_saved then fail(problem) end
  print(("saved %d subdivisions"):format(#by_code))
end

---Prints the subdivisions whose code starts with `prefix`.
---@param path string
---@param prefix string
local function query(path, prefix)
  local by_code <close> = assert(image.open(path))
  for code, place in scal.range(by_code, prefix, prefix .. "\255") do
    print(("%-7s %s (%s)"):format(code, place[1], place[2]))
  end
end

---Starts this script again, under the same interpreter.
---@param ... string its arguments
---@return file* output
local function spawn(...)
  local first = -1
  while arg[first - 1] do first = first - 1 end
  local words = { arg[first], arg[0], ... }
  for index, word in ipairs(words) do
    words[index] = "'" .. word:gsub("'", [['\'']]) .. "'"
  end
  return assert(io.popen(table.concat(words, " ")))
end

if arg[1] == "--query" then return query(arg[2], arg[3]) end

local rows = read_subdivisions(arg[1] or "/usr/share/iso-codes/json/iso_3166-2.json")
local path = os.tmpname()
save(rows, path)
local succeeded = true
for number, process in ipairs({ spawn("--query", path, "AD-"), spawn("--query", path, "JP-13") }) do
  io.write(("\nprocess %d found:\n"):format(number), process:read("a"))
  succeeded = process:close() and succeeded
end
os.remove(path)
os.exit(succeeded == true, true)
