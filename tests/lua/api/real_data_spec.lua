local check = require "support.check"
local cjson = require "cjson"
local lfs = require "lfs"
local scal = require "scal"

local FOLDER = "/usr/share/iso-codes/json/"

local function decode(name)
  local file <close> = assert(io.open(FOLDER .. name))
  return cjson.decode(file:read("a"))
end

-- assert.same is too slow for so much.
local function is_same(a, b)
  if type(a) ~= "table" or type(b) ~= "table" then return a == b end
  for key, value in pairs(a) do
    if not is_same(value, b[key]) then return false end
  end
  for key in pairs(b) do
    if a[key] == nil then return false end
  end
  return true
end

describe("a JSON file of iso-codes", function()
  local names = {}
  for name in lfs.dir(FOLDER) do names[#names + 1] = name:match(".*%.json$") end
  table.sort(names)
  assert(#names >= 8, "the package iso-codes is incomplete")

  for _, name in ipairs(names) do
    it("goes into an arena, and its copies outlive that: " .. name, function()
      local original, chunks = decode(name), scal.tracker()
      local arena = chunks:arena()
      local before = scal.heap:stats().allocations
      local stored = arena:from(original)
      -- The heap has served the arena's chunks, and no element.
      assert.equal(chunks:stats().allocations, scal.heap:stats().allocations - before)
      assert.is_true(chunks:stats().allocations < 16)
      local copy, tables = scal.copy(stored), scal.totable(stored)
      arena:close()
      check.is_clean(chunks)
      check.raises("released", scal.totable, stored)
      assert.is_true(is_same(original, tables) and is_same(original, scal.totable(copy)))
    end)
  end
end)
