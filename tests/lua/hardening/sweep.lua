-- What the specs that interfere with every operation share.
local host = require "host"
local specimens = require "support.specimens"

-- Adds a spec that runs the trial for each of the varied specimens, and one that runs it for the
-- functions that take no container. A trial returns how often it interfered.
return function(it, trial)
  local function add(subject, name)
    it(("in the %s #own_state"):format(subject), function()
      assert(host.run("hardening.trials." .. trial, name) > 50, "the trial seldom interfered")
    end)
  end
  for _, specimen in ipairs(specimens.varied) do
    add("operations of a " .. specimen.name, specimen.name)
  end
  add("functions that take no container")
end
