-- The benchmark's command line. It prints Markdown tables, as docs/performance.md has them.
package.path = arg[0]:gsub("[^/]*$", "?.lua;") .. package.path
local collect = require "collect"
local figures = require "figures"

local USAGE = [[
usage: ./dev bench [OPTION...] [WORD...]
  WORD          run only the rows that have one of these words in their name
  shapes        run the C rows for sorted, equal and other awkward input, and for churn
  --size N      elements in each row (a million)
  --rounds N    the least number of turns for each Lua row and its peer; the best counts (3)
  --scaling     run each row at ten times the size too, and show how its cost per element grows
  --chart FILE  draw the ratios as an SVG
]]

local function refuse(problem)
  io.stderr:write(problem, "\n", USAGE)
  os.exit(2)
end

local function read_options()
  local options, rest = { size = 1000000, rounds = 3, words = {} }, { table.unpack(arg) }
  while #rest > 0 do
    local word = table.remove(rest, 1)
    if word == "--size" or word == "--rounds" then
      local count = math.tointeger(tonumber(table.remove(rest, 1) or ""))
      options[word:sub(3)] = count and count > 0 and count or refuse(word .. " needs a count")
    elseif word == "--chart" then
      options.chart = table.remove(rest, 1) or refuse("--chart needs a file")
    elseif word == "--scaling" then
      options.scaling = true
    elseif word == "--help" then
      io.write(USAGE)
      os.exit(0)
    elseif word:find("^%-") then
      refuse("unknown option " .. word)
    else
      table.insert(options.words, word)
    end
  end
  return options
end

local function print_row(...)
  print(("| %-41s | %-22s | %14s | %14s | %8s | %-13s |"):format(...))
  io.stdout:flush()
end

local function print_heading(title, ...)
  print(("\n### %s\n"):format(title))
  print_row("work", "peer", ...)
  print_row("---", "---", "---:", "---:", "---:", "---")
end

local function with_unit(figure, result) return figures.number(figure) .. " " .. result.unit end

local function print_result(result, previous)
  if not previous or previous.section ~= result.section then
    print_heading(result.section, "scal", "the peer", "ratio", "target")
  end
  local verdict = figures.misses(result) and "x, missed" or "x, met"
  print_row(result.name, result.peer, with_unit(result.ours, result),
    with_unit(result.theirs, result), figures.number(figures.ratio(result)) .. "x",
    result.target and ("%g"):format(math.floor(result.target * 100) / 100) .. verdict or "")
end

local function print_scaling(options, results)
  print_heading("At ten times the size", "scal's growth", "the peer's", "ratio", "")
  local index = 0
  collect.run({ size = options.size * 10, rounds = 1, words = options.words }, function(large)
    index = index + 1
    local small = results[index]
    print_row(large.name, large.peer, figures.number(large.ours / small.ours) .. "x",
      figures.number(large.theirs / small.theirs) .. "x",
      figures.number(figures.ratio(large)) .. "x", "")
  end)
end

local options, results = read_options(), {}
print(("%d elements; costs are per element. A ratio above 1 means that scal is ahead."):format(
  options.size))
collect.run(options, function(result)
  print_result(result, results[#results])
  table.insert(results, result)
end)
if #results == 0 then refuse("no row has any of these words") end
if options.chart then
  local file <close> = assert(io.open(options.chart, "w"))
  assert(file:write(require("chart")(results)))
end
if options.scaling then print_scaling(options, results) end
