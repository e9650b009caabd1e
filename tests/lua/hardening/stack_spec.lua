local host = require "host"

describe("every operation works, or raises and changes nothing,", function()
  it("when Lua's stack is almost full #own_state", function()
    assert.is_true(host.run("hardening.trials.crowded_stack", "slots") > 10)
  end)

  it("when Lua allows hardly any more C calls #own_state", function()
    assert.is_true(host.run("hardening.trials.crowded_stack", "calls") > 100)
  end)
end)
