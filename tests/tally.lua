-- Names what failed in a Meson test log, then prints "N passed, N failed". Each case of a TAP test
-- counts.
local cjson = require "cjson"

local function name_failures(test, output)
  print(("failure: %s: %s"):format(test.name, test.result))
  for case, rest in output:gmatch("\nnot ok %d+([^\n]*)()") do
    local diagnostics = output:match("^(\n#.-)\n[^#]", rest) or ""
    print("failure:  " .. case .. diagnostics:sub(1, 400):gsub("\n#", ";"))
  end
end

local passed, failed = 0, 0
for line in io.lines(arg[1]) do
  local test = cjson.decode(line)
  local output = "\n" .. (test.stdout or "")
  local _, cases_passed = output:gsub("\nok %d", "")
  local _, cases_failed = output:gsub("\nnot ok %d", "")
  if test.result == "OK" then
    passed = passed + math.max(cases_passed, 1)
  else
    name_failures(test, output)
    -- A crash, a timeout or a skip fails without a failing case.
    passed, failed = passed + cases_passed, failed + math.max(cases_failed, 1)
  end
end
print(("%d passed, %d failed"):format(passed, failed))
os.exit(failed == 0 and passed > 0)
