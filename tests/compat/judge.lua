-- Usage: judge.lua EXCUSED RESULTS. Names what failed among TAP results and is not excused, then
-- prints "N passed, N failed".
local excused = dofile(arg[1])

local passed, failed, seen, is_failing = 0, 0, {}, false
for line in io.lines(arg[2]) do
  local verdict, name = line:match("^(n?o?t? ?ok) %d+ %- (.*)")
  if verdict then
    seen[name], is_failing = true, verdict ~= "ok" and not excused[name]
    if verdict == "ok" then
      passed = passed + 1
    elseif is_failing then
      failed = failed + 1
      print("failure: " .. name)
    else
      print(("excused: %s\n  %s"):format(name, excused[name]))
    end
  elseif is_failing then
    print(line)
  end
end
for name in pairs(excused) do
  if not seen[name] then
    failed = failed + 1
    print("failure: no old spec has this excused name: " .. name)
  end
end
print(("%d passed, %d failed"):format(passed, failed))
os.exit(failed == 0 and passed > 0)
