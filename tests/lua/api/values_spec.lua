local check = require "support.check"
local cjson = require "cjson"
local scal = require "scal"

describe("scal.null", function()
  it("is the NULL light userdata, as cjson.null is", function()
    assert.is_true(rawequal(scal.null, cjson.null))
    assert.equal("[null]", cjson.encode(scal.from(cjson.decode("[null]")):totable()))
  end)
end)

describe("keys follow Lua", function()
  for _, kind in ipairs({ "map", "multimap", "set", "multiset", "unordered_map",
    "unordered_multimap", "unordered_set", "unordered_multiset" }) do
    it("in a " .. kind, function()
      local keyed = scal[kind]()
      keyed[2.0] = true
      assert.equal("integer", math.type((scal.first(keyed))))
      assert.is_true(keyed[2] and keyed[2.0])
      for _, key in ipairs({ { nil, "nil" }, { 0 / 0, "NaN" } }) do
        check.refuses(keyed, "bad argument: " .. key[2], function() keyed[key[1]] = true end)
        assert.is_nil(keyed[key[1]])
        assert.same({ false, 0, 0 },
          { scal.has(keyed, key[1]), scal.count(keyed, key[1]), scal.erase(keyed, key[1]) })
      end
    end)
  end

  it("in a sequence", function()
    local letters = scal.vector({ "a", "b" })
    letters[2.0] = "c"
    assert.equal("c", letters[2.0])
    for _, key in ipairs({ 1.5, 0 / 0, "1", true, {} }) do
      assert.is_nil(letters[key])
      check.refuses(letters, "bad argument: index", function() letters[key] = 1 end)
    end
  end)
end)

describe("storing a table", function()
  it("stores a copy, as storing a container does", function()
    local row, inner = { id = 1 }, scal.list({ 1 })
    local rows = scal.vector({ row, row, inner })
    row.id, rows[1].id, inner[1] = 2, 3, 4
    assert.same({ { id = 3 }, { id = 1 }, { 1 } }, rows:totable())
    assert.equal("list", rows[3]:kind())
  end)

  it("makes a vector of exactly the keys 1..n, and an unordered_map of any other", function()
    local backwards = {}
    for index = 40, 1, -1 do backwards[index] = index end
    for kind, tables in pairs({
      vector = { { 1 }, { false, false }, { [2] = "b", [1] = "a" }, backwards },
      unordered_map = { {}, { [2] = 1 }, { [0] = 0, 1 }, { 1, n = 1 }, { ["1"] = 1 },
        { 1, nil, 3 } },
    }) do
      for _, source in ipairs(tables) do
        for _, stored in ipairs({ scal.from(source), scal.list({ source })[1] }) do
          assert.equal(kind, scal.kind(stored))
          assert.same(source, scal.totable(stored))
        end
      end
    end
  end)

  it("ignores its metatable, and that of a table of options", function()
    local traps = { __index = error, __len = error, __pairs = error, __newindex = error }
    local stored = scal.vector({ setmetatable({ 1 }, traps) }, setmetatable({}, traps)):totable()
    assert.same({ { 1 } }, stored)
    assert.is_nil(getmetatable(stored[1]))
  end)

  it("refuses a cycle as too deep", function()
    local ring, rows = { next = {} }, scal.vector()
    ring.next.next = ring
    check.refuses(rows, "too deep: contains itself", scal.push, rows, ring)
  end)
end)

describe("an empty table", function()
  local function empty() return scal.from({ {} })[1] end

  it("reads as an empty unordered_map", function()
    local undecided = empty()
    assert.same({ "unordered_map", 0, {} },
      { scal.kind(undecided), #undecided, scal.totable(undecided) })
    assert.same({ 0, "" }, { scal.sum(undecided), scal.concat(undecided) })
    assert.is_true(undecided == scal.unordered_map())
  end)

  it("becomes a vector by a sequence function", function()
    for name, arguments in pairs({ push = { 7 }, insert = { 1, 7 }, resize = { 1, 7 },
      extend = { { 7 } }, assign = { { 7 } } }) do
      local undecided = empty()
      scal[name](undecided, table.unpack(arguments))
      assert.equal("vector{7}", tostring(undecided))
    end
    assert.is_nil(scal.pop(empty()))
  end)

  it("stays a map once it has been written to", function()
    local map = empty()
    map.key = 1
    map.key = nil
    check.refuses(map, "bad argument: an unordered_map has no push", scal.push, map, 1)
  end)

  it("makes grouping one line", function()
    local groups = scal.unordered_map()
    for n = 1, 5 do scal.push(scal.emplace(groups, n % 2, {}), n) end
    assert.same({ [0] = { 2, 4 }, { 1, 3, 5 } }, scal.totable(groups))
  end)
end)

describe("a reference", function()
  local function wrapped(value) return type(value) == "table" and scal.ref(value) or value end
  local MAKERS = {
    ["function"] = function() local own = {} return function() return own end end,
    coroutine = function() return coroutine.create(print) end,
    userdata = function() return scal.arena() end,
    table = function() return {} end,
  }

  for name, make in pairs(MAKERS) do
    it(("to a %s gives the same object back, as a value and as a key"):format(name), function()
      local object, other = make(), make()
      local map = scal.unordered_map({ [wrapped(object)] = wrapped(other) })
      map[wrapped(other)] = { wrapped(object) }
      for _, version in ipairs({ map, scal.copy(map, scal.arena()) }) do
        assert.is_true(rawequal(version[wrapped(object)], other))
        assert.is_true(rawequal(version[wrapped(other)][1], object))
        assert.is_true(rawequal(scal.totable(version)[object], other))
        assert.is_true(rawequal(scal.first(version), object) and version == map)
        assert.is_nil(version[wrapped(make())])
      end
      check.raises("bad argument: has no default order", scal.set, { wrapped(object) })
    end)

    it(("to a %s keeps it alive while it is stored, and no longer"):format(name), function()
      local watched, holders = setmetatable({}, { __mode = "v" }), {}
      local DROPS = {
        function(rows) rows[1][1] = 0 end,
        function(rows) rows[1] = 0 end,
        scal.pop, scal.clear, scal.close,
        function(rows) scal.resource_of(rows):reset() end,
        function(rows) holders[rows] = nil end,
      }
      local function store()
        for _, type in ipairs({ "arena", "pool" }) do
          for _, drop in ipairs(DROPS) do
            local object = make()
            table.insert(watched, object)
            holders[scal[type]():from({ { wrapped(object) } })] = drop
          end
        end
      end
      store()
      check.collect()
      assert.equal(2 * #DROPS, #check.entries(pairs(watched)))
      for rows, drop in pairs(holders) do drop(rows) end
      check.collect()
      assert.same({}, check.entries(pairs(watched)))
    end)
  end

  it("reaches callbacks as the object itself", function()
    local ranks = { [print] = 2, [error] = 1, [io.stdout] = 3 }
    local set = scal.set(nil, { compare = function(a, b) return ranks[a] < ranks[b] end })
    for object in pairs(ranks) do set:add(object) end
    assert.same({ error, print, io.stdout }, set:totable())
    local people = scal.unordered_set(nil, { hash = function(person) return person.id end,
      equal = function(a, b) return a.id == b.id end })
    people:add(scal.ref({ id = 1 }))
    assert.is_true(people:has(scal.ref({ id = 1 })) and not people:has(scal.ref({ id = 2 })))
  end)

  it("is made by scal.ref only of a table", function()
    check.raises("bad argument: ref needs a table, got a vector", scal.ref, scal.vector())
  end)
end)
