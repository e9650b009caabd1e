-- Prints the ten largest groups of the rows in a JSON Lines file. The rows are decoded straight
-- into an arena, and filtered, grouped and ranked in C: no Lua table is made for any of them.
-- Usage: lua5.4 report.lua [FILE [KEY [VALUE [CONDITION]]]]
--   lua5.4 report.lua access.jsonl path ms "status >= 500"
-- KEY, VALUE and CONDITION are expressions of scal.query. Without a KEY, the rows are grouped by
-- the text field that has the fewest values. Without a FILE, they are the provinces and states in
-- iso-codes, by country, with the lengths of their names.
local json = require "scal.json"
local query = require "scal.query"
local scal = require "scal"

local ISO_CODES <const> = "/usr/share/iso-codes/json/iso_3166-2.json"

local arena <close> = scal.arena({ name = "rows" })

---@param path string
---@param options scal.json.DecodeOptions
---@return any
local function read(path, options)
  local file <close>, problem = io.open(path, "rb")
  if not file then error(problem:sub(#path + 3), 0) end
  return json.decode(file:lines(1 << 16), arena, options)
end

---Of the first row's text fields, finds the one that makes the fewest groups, but more than one.
---@param rows scal.Vector
---@return string key an expression
---@return table with the values of its $names
local function choose_key(rows)
  local best, fewest = nil, math.huge
  for field, value in pairs(scal.kind(rows[1]) == "unordered_map" and rows[1] or {}) do
    if type(value) == "string" then
      local groups <close> = query.group(rows, "@[$field]", {}, { with = { field = field } })
      local count = #groups > 1 and #groups or math.maxinteger
      if count < fewest then best, fewest = field, count end
    end
  end
  if not best then error("the first row has no text field to group by; name a KEY", 0) end
  return "@[$field]", { field = best }
end

---@param number number?
---@return string
local function cell(number) return number and ("%10.2f"):format(number) or ("%10s"):format("-") end

---@param rows scal.Vector
---@param key string?
---@param value string?
---@param condition string?
local function report(rows, key, value, condition)
  if #rows == 0 then error("there are no rows", 0) end
  local options = { where = condition, into = arena }
  if not key then key, options.with = choose_key(rows) end
  local aggregates = { rows = "count()" }
  if value then
    aggregates.mean, aggregates.max = "mean(" .. value .. ")", "max(" .. value .. ")"
  end
  local groups = query.group(rows, key, aggregates, options)

  print(("%d of %d rows, in %d groups by %s\n"):format(query.total(groups, { n = "sum(rows)" }).n,
    #rows, #groups, options.with and options.with.field or key))
  print(value and "    rows      mean       max" or "    rows")
  for name, group in pairs(query.top(groups, 10, "rows")) do
    local figures = value and cell(group.mean) .. cell(group.max) or ""
    print(("%8d%s  %s"):format(group.rows, figures, json.encode(name)))
  end
end

local path = arg[1] or ISO_CODES
local succeeded, problem = pcall(function()
  if arg[1] then return report(read(path, { lines = true }), arg[2], arg[3], arg[4]) end
  report(read(path, {})["3166-2"], "sub(code, 1, 2)", "#name", "not parent")
end)
if not succeeded then
  io.stderr:write(path, ": ", problem:match("scal: (.*)") or problem, "\n")
  os.exit(false, true)
end
