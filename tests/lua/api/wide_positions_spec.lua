-- Where size_t has 32 bits, a position past them must not wrap round to an element.
local check = require "support.check"
local scal = require "scal"
local specimens = require "support.specimens"

local WRAPS_TO_FIRST = { (1 << 32) + 1, -(1 << 32) + 1 }

describe("a position that differs from 1 only above 32 bits", function()
  for _, name in ipairs({ "vector", "vector of i16", "deque", "list", "bitvector", "string" }) do
    it("is outside a " .. name, function()
      local specimen = specimens.named[name]
      local c, value = specimen:make(scal.heap, 3), specimen.value(1)
      for _, position in ipairs(WRAPS_TO_FIRST) do
        assert.is_nil(c[position])
        check.refuses(c, "out of range", function() c[position] = value end)
        check.refuses(c, "out of range", scal.insert, c, position, value)
        check.refuses(c, "out of range", scal.remove, c, position)
      end
    end)
  end
end)
