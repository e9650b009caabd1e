local dir = require "pl.dir"
local host = require "host"
local lfs = require "lfs"

describe("any arguments give a result or a tagged error", function()
  for list, least in pairs({ module = 80, image = 5, container = 10, element = 10, resource = 30,
    allocator = 20, cursor = 8 }) do
    it(("in the %s's functions #own_state"):format(list), function()
      -- Some of the samples are file names.
      local scratch = os.tmpname()
      assert(os.remove(scratch) and lfs.mkdir(scratch))
      finally(function() dir.rmtree(scratch) end)
      assert.is_true(host.run("hardening.trials.arguments", list .. " " .. scratch) >= least)
    end)
  end
end)
