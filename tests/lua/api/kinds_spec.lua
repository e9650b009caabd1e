local check = require "support.check"
local scal = require "scal"
local specimens = require "support.specimens"
require "scal.busted"

for _, specimen in ipairs(specimens.all) do
  describe("every " .. specimen.name, function()
    local kind, options = specimen.kind, specimen.options

    it("is created on the heap, a resource or an allocator, from nothing", function()
      local arena <close> = scal.arena()
      local chain = scal.scoped(arena, scal.pool())
      assert.lives_in(scal.heap, scal[kind](nil, options))
      for _, place in ipairs({ arena, chain }) do
        local empty = place[kind](place, nil, options)
        assert.same({ kind, 0, {} }, { scal.kind(empty), #empty, check.entries(pairs(empty)) })
        assert.lives_in(place, empty)
        assert.lives_in(place, specimen:make(place))
      end
    end)

    it("is created from a container, or from its own table, and compares by value", function()
      local container = specimen:make(scal.arena(), 5)
      assert.is_true(scal[kind](container, options) == container)
      if not specimen.name:find("of tuples") then
        assert.is_true(scal[kind](scal.totable(container), options) == container)
      end
      assert.is_true(specimen:make(scal.heap, 5) == container)
      for _, other in ipairs({ specimen:make(scal.heap, 5, 2), scal[kind](), scal.heap, {} }) do
        assert.is_false(container == other or other == container)
      end
    end)

    it("can be cleared, and used again", function()
      local container = specimen:make(scal.heap)
      scal.clear(container)
      assert.equal(kind .. "{}", check.picture(container))
      scal.assign(container, specimen:init(3))
      assert.is_true(container == specimen:make(scal.heap))
    end)
  end)
end

describe("a container", function()
  it("can start from one of another kind", function()
    assert.same({ 1, 2 }, scal.set(scal.deque({ 2, 1, 2 })):totable())
    assert.same({ 1, 2 }, scal.list(scal.set({ 2, 1 })):totable())
    assert.same({ a = 1 }, scal.totable(scal.map(scal.from({ a = 1 }))))
    assert.same({ { "a", 1 } }, scal.multimap(scal.vector({ scal.pair({ "a", 1 }) })):totable())
    assert.equal("deque", scal.from(scal.deque()):kind())
  end)

  it("refuses an init of the wrong shape", function()
    check.raises("bad argument: a vector takes a list", scal.vector, { a = 1 })
    check.raises("bad argument: a multimap takes a list of {key, value}", scal.multimap, { 1 })
    check.raises("bad argument: a pair takes 2 values, not 3", scal.pair, { 1, 2, 3 })
    check.raises("bad argument: a number", scal.list, 3)
    check.raises("bad argument: nil", scal.from)
  end)

  it("equals only its own kind, with numbers compared as Lua does", function()
    assert.is_true(scal.vector({ 1, { 2 } }) == scal.vector({ 1.0, { 2.0 } }))
    assert.is_true(scal.vector({ 1 }) == scal.vector({ 1 }, { type = "f32" }))
    assert.is_true(scal.unordered_set({ 1, 2 }) == scal.unordered_set({ 2, 1 }))
    assert.is_false(scal.vector({ 1, 2 }) == scal.vector({ 2, 1 }))
    assert.is_false(scal.vector({ 1 }) == scal.list({ 1 }))
    assert.is_false(scal.vector({ 0 / 0 }) == scal.vector({ 0 / 0 }))
  end)

  it("prints a short picture of itself", function()
    assert.equal('vector{1, 2.5, "a", true}', tostring(scal.vector({ 1, 2.5, "a", true })))
    assert.equal("map{a = set{1}}", tostring(scal.map({ a = scal.set({ 1 }) })))
    assert.is_true(#tostring(scal.vector(check.list(10000))) < 1000)
  end)
end)

describe("scal.kind", function()
  it("is nil for all that is no container", function()
    for _, value in ipairs({ 1, "vector", {}, print, io.stdout, scal.null, scal.heap,
      scal.give(scal.list()) }) do
      assert.is_nil(scal.kind(value))
    end
    assert.is_nil(scal.kind())
  end)
end)

describe("scal.totable", function()
  it("is deep; a set gives a list, and a multimap a list of {key, value}", function()
    assert.same({
      set = { 1, 2 }, bag = { 2, 2 }, multimap = { { "a", { 1 } }, { "a", "text" } },
      map = { [5] = { x = 1 } }, text = "a\0b", bits = { true, false }, queue = { 1, 2 },
      hashed = { { { 1, 2 }, "pair" } },
    }, scal.totable(scal.from({
      set = scal.set({ 2, 1 }), bag = scal.unordered_multiset({ 2, 2 }),
      multimap = scal.multimap({ { "a", { 1 } }, { "a", "text" } }),
      map = scal.map({ [5] = { x = 1 } }), text = scal.string("a\0b"),
      bits = scal.bitvector({ true, false }), queue = scal.queue({ 1, 2 }),
      hashed = scal.unordered_multimap({ { scal.pair({ 1, 2 }), "pair" } }),
    })))
  end)
end)

describe("scal.get", function()
  local db = scal.from({ { name = "ada", tags = scal.list({ "x", false }), [true] = { 7 } } })

  it("follows a path through any kinds", function()
    assert.same({ "ada", "x", false, 7 }, { scal.get(db, 1, "name"), scal.get(db, 1, "tags", 1),
      scal.get(db, 1, "tags", 2), db:get(1, true, 1) })
    assert.is_true(scal.get(db, 1, "tags") == db[1].tags and scal.get(db) == db)
  end)

  it("gives nil when a step is missing", function()
    for _, path in ipairs({ { 2 }, { 2, "name" }, { 1, "age", 1 }, { 1, "name", 1 },
      { "push" } }) do
      assert.is_nil(scal.get(db, table.unpack(path)))
    end
    assert.is_nil(scal.get(db, nil, 1))
  end)

  it("follows a long path, with tuples among its keys", function()
    local key, nested, path = scal.tuple({ 1, 2 }), "end", {}
    for level = 1, 30 do
      table.insert(path, 1, level % 13 == 0 and key or level)
      nested = { [path[1]] = nested }
    end
    local root = scal.from(nested)
    assert.equal("end", scal.get(root, table.unpack(path)))
    path[3] = "missing"
    assert.is_nil(scal.get(root, table.unpack(path)))
  end)
end)
