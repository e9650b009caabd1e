-- A report on a log in JSON Lines: load it, filter, group, and take the top ten. The peer keeps
-- every row too, so that it could ask other questions. There are 3 lines for each 10 of `size`.
local cjson = require "cjson"
local json = require "scal.json"
local kit = require "kit"
local query = require "scal.query"
local scal = require "scal"

local PIECE = 1 << 16

local function lines_of(size) return math.max(size * 3 // 10, 100) end

-- Returns the path of a new log, which is removed when the second result is closed.
local function write_log(size)
  math.randomseed(42)
  local path = os.tmpname()
  local file <close> = assert(io.open(path, "w"))
  for line = 1, lines_of(size) do
    local page, has_failed = math.floor(2000 ^ math.random()), math.random(10) == 1
    assert(file:write(('{"time":%d,"method":"%s","path":"/api/v2/items/%d","status":%d,"ms":%.2f,'
      .. '"bytes":%d,"user":{"id":%d,"plan":"%s"}%s}\n'):format(1700000000 + line,
      math.random(4) == 1 and "POST" or "GET", page, has_failed and 500 + math.random(0, 4) or 200,
      math.random(200000) / 100, math.random(50000), math.random(9999),
      math.random(5) == 1 and "business" or "free",
      has_failed and ',"error":"upstream timed out"' or "")))
  end
  return path, setmetatable({}, { __close = function() os.remove(path) end })
end

-- Both call `tick` once for each piece of the file, and return the hits of the ten worst paths.
local function in_scal(path, tick)
  local file <close> = assert(io.open(path, "rb"))
  local arena <close> = scal.arena()
  local log = json.decode(function()
    tick()
    return file:read(PIECE)
  end, arena, { lines = true })
  local by_path = query.group(log, "path", { hits = "count()", worst = "max(ms)" },
    { where = "status >= 500", into = arena })
  return scal.concat(query.map(query.top(by_path, 10, "hits"), "hits"), " ")
end

local function in_tables(path, tick)
  local log, count, unticked, decode = {}, 0, PIECE, cjson.decode
  for line in io.lines(path) do
    if unticked >= PIECE then
      unticked = 0
      tick()
    end
    count, unticked = count + 1, unticked + #line
    log[count] = decode(line)
  end
  local by_path, groups = {}, {}
  for i = 1, count do
    local row = log[i]
    if row.status >= 500 then
      local group = by_path[row.path]
      if not group then
        group = { path = row.path, hits = 0, worst = row.ms }
        by_path[row.path], groups[#groups + 1] = group, group
      end
      group.hits = group.hits + 1
      if row.ms > group.worst then group.worst = row.ms end
    end
  end
  table.sort(groups, function(a, b) return a.hits > b.hits end)
  local hits = {}
  for place = 1, math.min(#groups, 10) do hits[place] = groups[place].hits end
  return table.concat(hits, " ")
end

local function idle() end

local function peak_memory(report, size)
  local path, _ <close> = write_log(size)
  return kit.peak_growth(function() report(path, idle) end) / lines_of(size)
end

-- The longest time that one piece of the file takes to load.
local function worst_pause(report, size)
  local path, _ <close> = write_log(size)
  return kit.longest_gap(function(tick) report(path, tick) end)
end

local row = kit.rows_of(in_scal, in_tables, "lua-cjson, tables")

return {
  {
    name = "report: time", peer = "lua-cjson, tables", unit = "ns", target = 3,
    both = function(size)
      local path, _ <close> = write_log(size)
      local answers = {}
      local ours, theirs = kit.best_times(lines_of(size),
        function() answers[1] = in_scal(path, idle) end,
        function() answers[2] = in_tables(path, idle) end, 2)
      assert(answers[1] == answers[2], "the two reports disagree")
      return ours, theirs
    end,
  },
  row("report: peak memory", "bytes", peak_memory, 2),
  row("report: worst pause", "us", worst_pause),
}
