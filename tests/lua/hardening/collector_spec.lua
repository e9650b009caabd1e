-- How scal works with Lua's collector, in each mode at its default settings.
local host = require "host"

local MODES = { "incremental", "generational" }

describe("memory stays flat when a loop fills and drops", function()
  -- The Lua values that a container keeps take one more cycle to free. Lua 5.5 lets long strings
  -- pile up further, with or without scal.
  local images = _VERSION == "Lua 5.4" and 800 or 1300
  for name, most in pairs({ vectors = 300, arenas = 300, ["elements of arenas"] = 300, pools = 300,
    ["vectors in one pool"] = 300, cursors = 300, images = images,
    ["stored tables"] = 800 }) do
    for _, mode in ipairs(MODES) do
      it(("%s, in %s mode #own_state"):format(name, mode), function()
        for _, setting in ipairs({ "0 0", "0 8", "50000 8" }) do
          local text = ("%s %s %s"):format(mode, setting, name)
          local percent = host.run("hardening.trials.dropping", text)
          assert(percent < most, ("%s: the peak is %d%%"):format(text, percent))
        end
      end)
    end
  end
end)

describe("scal asks for no full collection", function()
  for _, mode in ipairs(MODES) do
    it(("for an arena in each frame, in %s mode #own_state"):format(mode), function()
      assert.is_true(host.run("hardening.trials.cycles", mode .. " frames") <= 1)
    end)

    it(("from a stopped collector, in %s mode #own_state"):format(mode), function()
      assert.equal(0, host.run("hardening.trials.cycles", mode .. " stopped"))
    end)
  end

  it("but a few, while a large container grows #own_state", function()
    assert.is_true(host.run("hardening.trials.cycles", "generational growth") <= 8)
  end)

  -- Only Lua 5.4.3 would let it.
  it("inside a finalizer that meets a limit #own_state", function()
    assert.equal(1, host.run("hardening.trials.limited_finalizers"))
  end)
end)

it("a growing container pays the collector in steps as small as Lua's own #own_state", function()
  local percent = host.run("hardening.trials.sweeping")
  assert(percent > 0 and percent < 60, percent)
end)

it("storing a function costs the same however many are stored #own_state", function()
  for _, count in ipairs({ 1000, 1023, 1024, 1025, 4096 }) do
    assert.equal(0, host.run("hardening.trials.stored_functions", tostring(count)))
  end
end)
