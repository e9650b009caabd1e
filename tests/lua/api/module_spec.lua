local check = require "support.check"
local host = require "host"
local operations = require "support.operations"
local scal = require "scal"
local specimens = require "support.specimens"

describe("require 'scal'", function()
  it("runs on Lua 5.4 or 5.5", function() assert.matches("^Lua 5%.[45]$", _VERSION) end)

  it("adds no global, and loads neither images nor native code #own_state", function()
    assert.is_true(host.run("api.trials.first_require") > 80)
  end)

  it("gives no access to files or native code", function()
    for _, name in ipairs({ "ffi", "image", "load", "open", "save" }) do
      assert.is_nil(scal[name])
    end
  end)

  it("states its version", function() assert.matches("^%d+%.%d+%.%d+$", scal.version) end)

  it("gives the same heap and accepts the same handles when it is loaded again", function()
    package.loaded.scal = nil
    local again = require "scal"
    package.loaded.scal = scal
    assert.is_false(rawequal(again, scal))
    assert.is_true(rawequal(again.heap, scal.heap))
    assert.equal(3, again.sum(scal.vector({ 1, 2 })))
  end)

  it("hides its metatables", function()
    local list = scal.list()
    for name, userdata in pairs({ container = list, resource = scal.heap, cursor = list:cursor(),
      allocator = scal.scoped(scal.heap), give = scal.give(list), ref = scal.ref({}) }) do
      assert.equal("scal." .. name, getmetatable(userdata))
    end
  end)
end)

describe("an operation", function()
  for _, specimen in ipairs(specimens.plain) do
    local has_methods = specimen.kind ~= "map" and specimen.kind ~= "unordered_map"
    it(("is %s method of a %s"):format(has_methods and "also a" or "no", specimen.kind), function()
      local container = specimen:make(scal.heap)
      for name in pairs(check.set("get clear close kind totable copy move push put sort swap")) do
        assert.is_function(scal[name])
        assert.equal(has_methods and "function" or "nil", type(container[name]))
      end
      if has_methods then assert.equal(scal.kind(container), container:kind()) end
    end)
  end
end)

describe("the catalogues of the specs", function()
  it("cover every function and metamethod of containers, and every kind", function()
    local covered = check.set([[heap arena pool tracker report scope allocator scoped ref null
      version __gc __name __metatable]])
    for _, operation in ipairs(operations.all) do covered[operation.uses] = true end
    for _, specimen in ipairs(specimens.plain) do covered[specimen.kind] = true end
    for _, names in ipairs({ scal, debug.getmetatable(scal.vector()) }) do
      for name in pairs(names) do assert(covered[name], name .. " is in no catalogue") end
    end
  end)
end)
