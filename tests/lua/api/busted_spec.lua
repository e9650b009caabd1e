local scal = require "scal"
require "scal.busted"

local LONG = ("x"):rep(100)

local function failure_of(assertion)
  local succeeded, failure = pcall(assertion)
  assert.is_false(succeeded)
  return type(failure) == "table" and failure.message or failure
end

describe("assert.no_leaks", function()
  it("passes a block that leaves only garbage, even garbage that holds more", function()
    assert.no_leaks(function(resource)
      local held = resource:vector({ LONG })
      for _ = 1, 5 do held = resource:vector({ scal.ref({ held }) }) end
      scal.arena():from({ 1, 2 })
    end)
  end)

  it("counts what stays in the resource", function()
    local kept = {}
    assert.matches("leak nothing, but %d+ bytes in %d+ blocks are still in use", failure_of(
      function() assert.no_leaks(function(resource) kept[1] = resource:vector({ LONG }) end) end))
    assert.equal(1, #kept)
  end)

  it("notices growth of the heap", function()
    local cache = scal.vector()
    assert.leaks(function() cache:push(LONG .. 1) end)
    assert.matches("the heap has grown by %d+ bytes",
      failure_of(function() assert.has_no.leaks(function() cache:push(LONG .. 2) end) end))
  end)

  it("passes on the block's error, and can be negated", function()
    assert.error(function() assert.no_leaks(function() error("own") end) end, "own")
    assert.matches("Expected the block to leak%.",
      failure_of(function() assert.leaks(function() end) end))
  end)
end)

describe("assert.lives_in", function()
  it("checks every level against a resource or a chain", function()
    local outer, inner = scal.arena(), scal.pool()
    assert.lives_in(outer, outer:from({ { { 1 } } }))
    local chain = scal.scoped(outer, inner)
    assert.lives_in(chain, chain:from({ { { 1 } } }))
    assert.not_lives_in(outer, chain:from({ { 1 } }))
    assert.not_lives_in(inner, chain:from({ { 1 } }))
  end)

  it("names the level that is elsewhere", function()
    local near, far = scal.arena({ name = "near" }), scal.pool({ name = "far" })
    local chain = scal.scoped(near, near, far)
    assert.matches('vector[1]["tags"] is in pool "far", not in arena "near"',
      failure_of(function() assert.lives_in(near, chain:from({ { tags = { 1 } } })) end), 1, true)
    local keyed = chain:inner():set({ scal.pair({ 1, 2 }) })
    assert.matches('a key of set is in pool "far"',
      failure_of(function() assert.lives_in(near, keyed) end))
    assert.matches('outside arena "near"',
      failure_of(function() assert.not_lives_in(near, near:list()) end))
  end)
end)

describe("assert.survives_allocation_failures", function()
  local function two_vectors(resource) return resource:vector({ 1 }), resource:vector({ 2 }) end

  it("fails each allocation alone, and from there on", function()
    local outcomes = {}
    assert.survives_allocation_failures(function(resource)
      local outcome = ""
      for _ = 1, 3 do outcome = outcome .. (pcall(resource.list, resource) and "+" or "-") end
      outcomes[outcome] = true
    end)
    assert.same({ ["+++"] = true, ["-++"] = true, ["---"] = true, ["+-+"] = true,
      ["+--"] = true, ["++-"] = true }, outcomes)
  end)

  it("passes a block that is all or nothing", function()
    assert.survives_allocation_failures(function(a, b)
      local both = a:copy(a:resource_of())
      both:extend(b)
      a:swap(both)
    end, two_vectors)
  end)

  it("reports a change that was half made", function()
    assert.matches("when allocation %d+ failed, its argument 2 was left as vector{2, 3}",
      failure_of(function()
        assert.survives_allocation_failures(function(a, b)
          b:push(3)
          a:push(LONG)
        end, two_vectors)
      end))
  end)

  it("reports another error", function()
    assert.matches("when allocation 1 failed, it raised .*attempt to get length",
      failure_of(function()
        assert.survives_allocation_failures(function(resource)
          local made, list = pcall(resource.list, resource)
          return #(made and list)
        end)
      end))
  end)

  it("reports a leak that only a failure causes", function()
    local open = {}
    assert.matches("when allocation 2 failed, %d+ bytes", failure_of(function()
      assert.survives_allocation_failures(function(resource)
        local list = resource:list()
        open[list] = true
        list:push(1)
        open[list] = nil
      end)
    end))
    assert.truthy(next(open))
  end)

  it("refuses a block that would prove nothing, or fails by itself", function()
    assert.matches("allocates nothing", failure_of(function()
      assert.survives_allocation_failures(function() scal.vector({ 1 }) end)
    end))
    assert.error(function() assert.survives_allocation_failures(function() error("own") end) end,
      "own")
  end)
end)

describe("assert.same", function()
  it("compares a container with a table by their contents, either way round", function()
    assert.same({ hits = 0 }, scal.from({ hits = 0 }))
    assert.same(scal.deque({ 1, { 2 } }), { 1, { 2 } })
    assert.same("abc", scal.string("abc"))
    failure_of(function() assert.are_not.same({ hits = 0 }, scal.from({ hits = 0 })) end)
    for _, other in ipairs({ { hits = 1 }, { hits = 0, more = 1 }, {}, 0, true }) do
      assert.are_not.same(other, scal.from({ hits = 0 }))
      assert.are_not.same(scal.from({ hits = 0 }), other)
    end
  end)

  it("does so at any depth, through references too", function()
    local function nest(last)
      return { rows = { scal.vector({ scal.ref({ tags = scal.set({ "b", last }) }) }) } }
    end
    assert.same({ rows = { { { tags = { "a", "b" } } } } }, nest("a"))
    assert.same(nest("a"), nest("a"))
    assert.are_not.same(nest("a"), nest("c"))
  end)

  it("matches equal containers whose keys are containers, or in another order", function()
    local function keyed() return scal.map({ [scal.tuple({ 1, 2 })] = "a" }) end
    assert.same(keyed(), keyed())
    assert.same({ keyed() }, { keyed() })
    assert.same({ scal.unordered_set({ 1, 2 }) }, { scal.unordered_set({ 2, 1 }) })
  end)

  it("serves spies, shows what differs, and refuses a container that has ended", function()
    local listener = spy.new(function() end)
    listener(scal.from({ id = 7 }))
    assert.spy(listener).was.called_with({ id = 7 })
    assert.matches("*[hits] = 1", failure_of(function()
      assert.same({ hits = 0 }, scal.from({ hits = 1 }))
    end), 1, true)
    local ended = scal.vector()
    ended:close()
    assert.matches("scal: released", failure_of(function() assert.are_not.same({}, ended) end))
  end)
end)

describe("scal.busted", function()
  it("prints containers in a failed assertion", function()
    local arena = scal.arena({ name = "frame" })
    local row = arena:from({ 1, { name = "ada" } })
    local function compare() assert.equal(scal.string("a\0"), row) end
    assert.matches('(scal container in arena "frame") vector{1, unordered_map{name = "ada"}}',
      failure_of(compare), 1, true)
    assert.matches('(scal container in the heap) string"a\\0"', failure_of(compare), 1, true)
    arena:reset()
    assert.matches("(scal container) <released>", failure_of(function() assert.is_nil(row) end),
      1, true)
  end)

  it("explains a wrong call", function()
    assert.error_matches(function() assert.no_leaks(1) end, "bad argument: .* leaks%(block%)")
    assert.error_matches(function() assert.lives_in(scal.list(), scal.heap) end, "bad argument")
    assert.error_matches(function() assert.survives_allocation_failures(print, 1) end,
      "bad argument")
  end)
end)
