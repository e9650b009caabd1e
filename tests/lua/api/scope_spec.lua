local check = require "support.check"
local scal = require "scal"
local specimens = require "support.specimens"
require "scal.busted"

describe("scal.scope", function()
  it("passes an arena and the arguments, and returns every result", function()
    local kept
    local results = table.pack(scal.scope(function(arena, ...)
      kept = arena
      return arena:stats().type, ...
    end, 1, nil, "three", nil))
    assert.same({ n = 5, "arena", 1, nil, "three" }, results)
    check.raises("released", kept.vector, kept)
    assert.equal(0, select("#", scal.scope(function() end)))
  end)

  it("closes the arena on an error, and passes that on", function()
    local own, numbers = {}, nil
    local _, failure = pcall(scal.scope, function(arena)
      numbers = arena:vector({ 1 })
      error(own)
    end)
    assert.equal(own, failure)
    check.raises("released", scal.sum, numbers)
  end)

  it("returns what lived in the arena as copies on the heap", function()
    for _, specimen in ipairs(specimens.all) do
      local result, picture = scal.scope(function(arena)
        local container = specimen:make(arena)
        return container, check.picture(container)
      end)
      assert.equal(picture, check.picture(result))
      assert.lives_in(scal.heap, result)
    end
  end)

  it("copies whatever would end with the arena, whatever its policy", function()
    local results = { scal.scope(function(arena)
      return arena:from({ { { 1 } } })[1], arena:pool():arena():from({ { 1 } }),
        scal.scoped(scal.heap, arena):from({ { 1 } }),
        scal.allocator({ arena, propagate = "on_copy_assignment" }):from({ { 1 } }),
        scal.allocator({ arena, scoped = false }):from({ { 1 } })
    end) }
    assert.equal(5, #results)
    for _, result in ipairs(results) do
      assert.same({ { 1 } }, result:totable())
      assert.lives_in(scal.heap, result)
    end
  end)

  it("returns a copy for a scal.give of what would end with the arena", function()
    local outside = scal.vector({ 3 })
    local copy, given = scal.scope(function(arena)
      return scal.give(arena:from({ 1, { 2 } })), scal.give(outside)
    end)
    assert.same({ 1, { 2 } }, copy:totable())
    assert.lives_in(scal.heap, copy)
    assert.same({ { { 3 } }, 0 }, { scal.vector({ given }):totable(), #outside })
  end)

  it("returns other containers as they are, even ended ones", function()
    local pool <close> = scal.pool()
    local elsewhere, ended = scal.scoped(pool, scal.heap):vector({ 1 }), scal.vector()
    ended:close()
    local first, second = scal.scope(function() return elsewhere, ended end)
    assert.is_true(rawequal(first, elsewhere) and rawequal(second, ended))
  end)

  it("lets the function yield", function()
    local resume = coroutine.wrap(scal.scope)
    local numbers = resume(function(arena)
      local inside = arena:vector({ 1 })
      inside:push(coroutine.yield(inside))
      return inside
    end)
    assert.equal(1, numbers[1])
    assert.same({ 1, 2 }, resume(2):totable())
    check.raises("released", scal.sum, numbers)
  end)

  it("closes the arena with a suspended coroutine", function()
    local thread = coroutine.create(scal.scope)
    local _, numbers = coroutine.resume(thread, function(arena) coroutine.yield(arena:vector()) end)
    assert.equal(0, #numbers)
    coroutine.close(thread)
    check.raises("released", scal.sum, numbers)
  end)

  it("nests, and lets the function end the arena itself", function()
    assert.same({ 1 }, scal.scope(function(outer)
      local inner = scal.scope(function(arena) return arena:vector({ 1 }) end)
      outer:close()
      return inner
    end):totable())
  end)

  it("takes whatever can be called, and nothing else", function()
    assert.equal(7, scal.scope(setmetatable({}, { __call = function() return 7 end })))
    check.raises("bad argument: scope needs a function, got a table", scal.scope, {})
  end)

  it("takes and returns thousands of values", function()
    local results = { scal.scope(function(arena, ...)
      return arena:vector(), ...
    end, table.unpack(check.list(5000))) }
    assert.same({ 5001, 0 }, { #results, #results[1] })
  end)
end)
