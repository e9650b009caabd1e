-- Prints "N passed, N failed" for a Meson test log, counting each case of a TAP test.
local cjson = require "cjson"

local passed, failed = 0, 0
for line in io.lines(arg[1]) do
  local test = cjson.decode(line)
  local output = "\n" .. (test.stdout or "")
  local _, cases_passed = output:gsub("\nok %d", "")
  local _, cases_failed = output:gsub("\nnot ok %d", "")
  if test.result == "OK" then
    passed = passed + math.max(cases_passed, 1)
  else
    -- A crash, a timeout or a skip fails without a failing case.
    passed, failed = passed + cases_passed, failed + math.max(cases_failed, 1)
  end
end
print(("%d passed, %d failed"):format(passed, failed))
os.exit(failed == 0 and passed > 0)
