local check = require "support.check"
local host = require "host"

describe("random operations inside one another's callbacks and finalizers", function()
  it("give results or tagged errors, and leak nothing #own_state", function()
    assert.is_true(host.run("hardening.trials.chaos", tostring(check.SEED)) > 1000)
  end)
end)
