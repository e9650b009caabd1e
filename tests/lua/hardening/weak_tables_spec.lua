local host = require "host"

it("a weak table that is cleared at any allocation leaves only whole entries #own_state", function()
  local case, made = 0, 0
  repeat
    local served = 0
    local outcome
    repeat
      outcome = host.run("hardening.trials.weak_tables", case .. " " .. served)
      served, made = served + 1, made + (outcome == 2 and 1 or 0)
    until outcome <= 0
    case = case + 1
  until outcome < 0
  assert.is_true(made > 200)
end)
