-- Draws the results as an SVG: one bar a row, on a logarithmic scale around "level with the peer".
local figures = require "figures"

local WIDTH, ROW, LEVEL, DECADE, LEAST, MOST = 900, 20, 560, 90, -2, 3
local AHEAD, BEHIND, INK, GRID = "#2a7f62", "#c4572e", "#222222", "#dddddd"

local function x_of(ratio)
  return LEVEL + DECADE * math.min(math.max(math.log(ratio, 10), LEAST), MOST)
end

local function text(x, y, words, attributes)
  local escaped = words:gsub("[&<>]", { ["&"] = "&amp;", ["<"] = "&lt;", [">"] = "&gt;" })
  return ('<text x="%.0f" y="%d" %s>%s</text>'):format(x, y, attributes or "", escaped)
end

local function box(x, y, width, height, colour)
  return ('<rect x="%.1f" y="%d" width="%.1f" height="%d" fill="%s"/>'):format(x, y, width, height,
    colour)
end

local function add_row(parts, y, result)
  local ratio = figures.ratio(result)
  local x = x_of(ratio)
  local mark = result.target and x_of(result.target) or LEVEL
  table.insert(parts, text(20, y, ("%s / %s"):format(result.name, result.peer)))
  table.insert(parts, box(math.min(x, LEVEL), y - 11, math.abs(x - LEVEL), 13,
    ratio >= 1 and AHEAD or BEHIND))
  if result.target then table.insert(parts, box(mark - 1, y - 13, 2, 17, INK)) end
  table.insert(parts, text(math.max(x, mark, LEVEL) + 6, y, figures.number(ratio) .. "x"))
end

return function(results)
  local parts, y, section = {}, 50, nil
  for _, result in ipairs(results) do
    if result.section ~= section then
      section, y = result.section, y + ROW + 6
      table.insert(parts, text(10, y, section, 'font-weight="bold"'))
    end
    y = y + ROW
    add_row(parts, y, result)
  end
  local height = y + ROW
  local frame = {
    ('<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %d %d" width="%d" fill="%s" %s>'):format(
      WIDTH, height, WIDTH, INK, 'font-family="sans-serif" font-size="12"'),
    box(0, 0, WIDTH, height, "#ffffff"),
    text(10, 20, "The peer's cost divided by scal's: right of 1x, scal is ahead. "
      .. "A black mark is the target."),
  }
  for decade = LEAST, MOST do
    table.insert(frame, box(x_of(10 ^ decade), 54, 1, height - 64, GRID))
    table.insert(frame, text(x_of(10 ^ decade), 48, ("%gx"):format(10 ^ decade),
      'text-anchor="middle"'))
  end
  return table.concat(frame, "\n") .. "\n" .. table.concat(parts, "\n") .. "\n</svg>\n"
end
