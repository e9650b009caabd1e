-- How results are written, in the table and in the chart.
local figures = {}

-- Three significant digits, and never an exponent.
function figures.number(number)
  local decimals = number > 0 and 2 - math.floor(math.log(number, 10)) or 0
  return ("%." .. math.min(math.max(decimals, 0), 6) .. "f"):format(number)
end

-- Above 1, scal is ahead.
function figures.ratio(result) return result.theirs / result.ours end

function figures.misses(result)
  return result.target ~= nil and figures.ratio(result) < result.target
end

return figures
