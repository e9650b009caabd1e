-- Runs the rows, and gives each result as { section, name, peer, unit, ours, theirs, target }.
local collect = {}

-- A quick row takes more turns, since a moment's noise can spoil all of a few.
local SECONDS_FOR_A_ROUND = 3

local directory = arg[0]:gsub("[^/]*$", "")
local build = assert(os.getenv("SCAL_BENCH_BUILD"), "start the benchmark with ./dev bench")

-- scal asks for huge pages for its large blocks, and its peers do not. These rows depend on that,
-- so they run again with glibc asking for huge pages on behalf of both sides.
local NEED_PAGES = { "records: building", "nested vectors", "ordered map", "hash map" }
local HUGE_PAGES = "GLIBC_TUNABLES=glibc.malloc.hugetlb=1"

local function output_of(options, ...)
  local words = { options.environment }
  for _, word in ipairs({ ... }) do
    words[#words + 1] = "'" .. tostring(word):gsub("'", [['\'']]) .. "'"
  end
  local command = table.concat(words, " ")
  local process = assert(io.popen(command))
  local output = process:read("a")
  assert(process:close(), "failed: " .. command)
  return output
end

local function is_selected(name, words)
  for _, word in ipairs(words) do
    if name:find(word, 1, true) then return true end
  end
  return #words == 0
end

local function take_turn(group, index, row, options)
  local function measure(side)
    return output_of(options, arg[-1], directory .. "measure.lua", group, index, side, options.size)
  end
  local output = row.both and measure("both") or measure("ours") .. measure("theirs")
  local ours, theirs = output:match("(%S+)%s+(%S+)")
  return tonumber(ours), tonumber(theirs)
end

local function lua_group(section, group)
  return function(options, report)
    for index, row in ipairs(require("lua." .. group)) do
      if is_selected(group .. " " .. row.name, options.words) then
        local best = { ours = math.huge, theirs = math.huge }
        local least = row.is_exact and 1 or options.rounds
        local most = least == 1 and 1 or 5 * least
        local round, deadline = 0, os.time() + SECONDS_FOR_A_ROUND * least
        while round < least or (round < most and os.time() < deadline) do
          round = round + 1
          local ours, theirs = take_turn(group, index, row, options)
          best.ours, best.theirs = math.min(best.ours, ours), math.min(best.theirs, theirs)
        end
        report({ section = section, name = row.name, peer = row.peer, unit = row.unit,
          ours = best.ours, theirs = best.theirs, target = row.target })
      end
    end
  end
end

-- These interleave their own rounds, and print a line of six tab-separated fields for each result.
local function program(section, path)
  return function(options, report)
    local output = output_of(options, build .. path, "--size", options.size,
      table.unpack(options.words))
    for name, peer, unit, ours, theirs, target in output:gmatch(("([^\t\n]+)%s"):rep(6)) do
      report({ section = section, name = name, peer = peer, unit = unit, ours = tonumber(ours),
        theirs = tonumber(theirs), target = tonumber(target) })
    end
  end
end

local function with_huge_pages(source)
  return function(options, report)
    local words = {}
    for _, name in ipairs(NEED_PAGES) do
      if is_selected("huge pages " .. name, options.words) then table.insert(words, name) end
    end
    if #words == 0 then return end
    source({ size = options.size, rounds = options.rounds, words = words,
      environment = HUGE_PAGES }, report)
  end
end

local NATIVE, BOTH_HUGE = "/tests/bench/native/bench-native", "With huge pages for both sides"

local sources = {
  lua_group("Whole programs", "handler"),
  lua_group("Whole programs", "frame_loop"),
  lua_group("Whole programs", "report"),
  lua_group("Whole programs", "cache"),
  lua_group("Whole programs", "paths"),
  lua_group("Where tables win", "losses"),
  lua_group("Memory", "memory"),
  lua_group("JSON", "json"),
  program("JSON", "/tests/bench/json/bench-json"),
  lua_group("Queries", "query"),
  lua_group("From Lua", "everyday"),
  lua_group("From Lua", "records"),
  lua_group("From Lua", "access"),
  lua_group("From Lua", "bulk"),
  lua_group("Images", "image"),
  program("From C", NATIVE),
  with_huge_pages(lua_group(BOTH_HUGE, "records")),
  with_huge_pages(program(BOTH_HUGE, NATIVE)),
}

-- Calls `report` with each result as it comes.
function collect.run(options, report)
  for _, source in ipairs(sources) do source(options, report) end
end

return collect
