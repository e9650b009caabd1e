local check = require "support.check"
local scal = require "scal"

local MAPS = { "map", "multimap", "unordered_map", "unordered_multimap" }
local SETS = { "set", "multiset", "unordered_set", "unordered_multiset" }

local AWKWARD = { false, true, math.mininteger, math.maxinteger, (1 << 53) + 1, 1 << 53, -(1 << 31),
  1 << 31, 2.0 ^ 63, -0.0, 0.1, 5e-324, math.huge, -math.huge, 3.0, "", "a\0b", "a\0c", "a", "\255",
  "1", check.LONG .. "\0" .. check.LONG }
for length = 2, 40 do table.insert(AWKWARD, ("\0"):rep(length)) end

local function pictures(...)
  local set = {}
  for key, value in ... do set[check.picture(key) .. " " .. check.picture(value)] = true end
  return set
end

describe("awkward values come back exactly", function()
  for _, kind in ipairs({ "vector", "deque", "list", "tuple", "stack", "queue", "map",
    "unordered_map" }) do
    it("from a " .. kind, function()
      local values = { 0 / 0, scal.null, table.unpack(AWKWARD) }
      local container = scal[kind](values)
      assert.same(pictures(pairs(values)), pictures(pairs(container)))
      assert.same(pictures(pairs(values)), pictures(pairs(scal.totable(scal.copy(container)))))
    end)
  end

  it("from a pair, a record, a multimap and a priority queue", function()
    for _, value in ipairs(AWKWARD) do
      for _, back in ipairs({ scal.pair({ 1, value })[2], scal.from({ field = value }).field,
        scal.multimap({ { 1, value } })[1], scal.priority_queue({ value }):pop() }) do
        assert.equal(check.picture(value), check.picture(back))
      end
    end
  end)
end)

describe("awkward keys act as in a table", function()
  for _, kind in ipairs({ "map", "multimap", "unordered_map", "unordered_multimap",
    table.unpack(SETS) }) do
    it("in a " .. kind, function()
      local container, model = scal[kind](), {}
      for index, key in ipairs(AWKWARD) do
        local value = kind:find("set") and true or index
        assert.is_nil(container[key])
        container[key], model[key] = value, value
      end
      assert.same(pictures(pairs(model)), pictures(pairs(container)))
      for _, key in ipairs({ 0, 3, 2.0 ^ 53, -2.0 ^ 63, "a\0", table.unpack(AWKWARD) }) do
        assert.equal(model[key], container[key])
      end
    end)
  end
end)

describe("false is present", function()
  for _, kind in ipairs(MAPS) do
    it("as a value of a " .. kind, function()
      local map = scal[kind]()
      scal.put(map, "key", false)
      assert.same({ true, false, 1, 1 },
        { scal.has(map, "key"), scal.get(map, "key"), scal.count(map, "key"), #map })
      if not kind:find("multi") then assert.is_false(scal.emplace(map, "key", 1)) end
    end)
  end

  it("as the last element of a sequence", function()
    for _, kind in ipairs({ "vector", "deque", "list", "bitvector" }) do
      local sequence = scal[kind]({ true })
      sequence[2] = false
      assert.same({ { 1, true }, { 2, false } }, check.entries(ipairs(sequence)))
      assert.same({ 2, false }, { sequence:find(false), sequence:pop() })
    end
  end)
end)

describe("the names of methods are data", function()
  local names = { "size", "__index", "__gc", "__metatable" }
  for name in pairs(scal) do table.insert(names, name) end

  for name, map in pairs({ map = scal.map(), unordered_map = scal.unordered_map(),
    record = scal.from({ id = 1 }), ["empty table"] = scal.from({ {} })[1] }) do
    it("in a " .. name, function()
      for _, key in ipairs(names) do
        assert.is_nil(map[key])
        map[key] = key
        assert.equal(key, map[key])
      end
    end)
  end

  it("to the functions of the kinds that have methods", function()
    for _, kind in ipairs(SETS) do
      local set = scal[kind]({ "get" })
      assert.same({ true, true, false }, { set:has("get"), set:get("get"), set:has("keys") })
    end
    assert.equal(1, scal.multimap({ { "get", 1 } }):get("get"))
  end)
end)

describe("converting a table", function()
  it("takes a million string keys", function()
    local count, source = check.scaled(1000000), {}
    for n = 1, count do source["k" .. n] = n end
    local arena <close> = scal.arena()
    -- A coroutine's stack, which holds a million slots at most, shows any growth as Lua memory.
    local _ <close> = check.stop_collector()
    local before = collectgarbage("count")
    local map = coroutine.wrap(arena.from)(arena, source)
    assert.is_true(collectgarbage("count") - before < 16)
    assert.same({ count, count, count * (count + 1) // 2 },
      { #map, map["k" .. count], scal.sum(map) })
  end)

  it("neither pads nor drops sparse keys", function()
    for _, sparse in ipairs({ { "a", [1000000] = "b" }, { "a", nil, "b" }, { nil, "a", nil, "b" },
      { [0] = "a", "b" }, { "a", n = "b" }, { [-1] = "a", [1.5] = "b" } }) do
      for _, map in ipairs({ scal.from(sparse), scal.map(sparse), scal.vector({ sparse })[1] }) do
        assert.equal(2, #map)
        assert.same(sparse, scal.totable(map))
      end
      check.raises("bad argument", scal.vector, sparse)
      check.raises("bad argument", scal.set, sparse)
    end
  end)
end)
