local check = require "support.check"
local scal = require "scal"

local function keys_of(...)
  local keys = {}
  for key in ... do table.insert(keys, key) end
  return keys
end

for _, kind in ipairs({ "map", "unordered_map" }) do
  describe("a " .. kind, function()
    local map
    before_each(function() map = scal[kind]({ a = 1 }) end)

    it("puts, gets, counts and erases", function()
      scal.put(map, "a", 2)
      map.b = 3
      assert.same({ 2, 3, true, false, 1, 0 }, { scal.get(map, "a"), map.b, scal.has(map, "a"),
        scal.has(map, "c"), scal.count(map, "a"), scal.count(map, "c") })
      assert.same({ 1, 0 }, { scal.erase(map, "a"), scal.erase(map, "a") })
      map.b, map.c = nil, nil
      assert.equal(0, #map)
    end)

    it("emplaces only what is absent, and returns the element", function()
      assert.same({ 1, "new", 2.5, print },
        { scal.emplace(map, "a", 9), scal.emplace(map, "b", "new"),
          scal.emplace(map, "c", 2.5), scal.emplace(map, "d", print) })
      scal.emplace(map, "e", { n = 1 }).n = 2
      assert.equal(2, scal.emplace(map, "e", { n = 9 }).n)
      check.refuses(map, "bad argument", scal.emplace, map, "f")
    end)

    it("increments from 0, keeping the subtype", function()
      assert.same({ 2, 1, -4, 2.5 }, { scal.increment(map, "a"), scal.increment(map, "b"),
        scal.increment(map, "b", -5), scal.increment(map, "a", 0.5) })
      assert.equal("integer", math.type(map.b))
      map.text = "1"
      check.refuses(map, "bad argument: increment a string", scal.increment, map, "text")
      check.refuses(map, "bad argument: increment by a string", scal.increment, map, "new", "1")
    end)
  end)
end

for _, kind in ipairs({ "multimap", "unordered_multimap" }) do
  describe("a " .. kind, function()
    it("adds an entry for each put, keeps their order, and erases them together", function()
      local map = scal[kind]({ { "a", 3 }, { "b", 0 }, { "a", 1 } })
      map:put("a", 2)
      local values = {}
      for key, value in pairs(map) do values[#values + 1] = key == "a" and value or nil end
      assert.same({ 3, 1, 2 }, values)
      assert.same({ 4, 3, 3, true }, { #map, map:count("a"), map:get("a"), map:has("b") })
      assert.same({ 3, { { "b", 0 } } }, { map:erase("a"), map:totable() })
    end)
  end)
end

for _, kind in ipairs({ "set", "multiset", "unordered_set", "unordered_multiset" }) do
  describe("a " .. kind, function()
    local repeats = kind:find("multi") ~= nil

    it("adds, counts and erases", function()
      local set, copies = scal[kind]({ "a" }), repeats and 2 or 1
      assert.same({ true, repeats }, { set:add("b"), set:add("a") })
      assert.same({ true, false, copies, true },
        { set:has("b"), set:has("c"), set:count("a"), set.b })
      assert.same({ copies, { "b" } }, { set:erase("a"), set:totable() })
      check.refuses(set, "bad argument: true or nil", function() set.c = 1 end)
    end)

    it("has union, intersection and difference, in a new set", function()
      local a, b, arena = scal[kind]({ 1, 1, 1, 2, 3 }), scal[kind]({ 1, 3, 3, 4 }), scal.arena()
      for name, expected in pairs({ union = { 1, 1, 1, 2, 3, 3, 4 }, intersection = { 1, 3 },
        difference = repeats and { 1, 1, 2 } or { 2 } }) do
        assert.is_true(scal[name](a, b) == scal[kind](expected))
        assert.is_true(scal[name](a, b:totable()) == scal[kind](expected))
        assert.is_true(scal.resource_of(scal[name](a, b, arena)) == arena)
      end
      assert.is_true(a == scal[kind]({ 1, 1, 1, 2, 3 }))
    end)
  end)
end

for _, kind in ipairs({ "map", "multimap", "set", "multiset" }) do
  describe("a sorted " .. kind, function()
    local function value_of(key) return kind:find("set") and true or -key end
    local function entry(key) return { key, value_of(key) } end
    local function make(options)
      local sorted = scal[kind](nil, options)
      for _, key in ipairs({ 30, 10, 40, 20 }) do sorted[key] = value_of(key) end
      return sorted
    end

    it("gives a key and its value, or nil", function()
      local sorted, empty = make(), scal[kind]()
      assert.same({ entry(10), entry(40), entry(20), entry(30), entry(30), entry(30) },
        { { scal.first(sorted) }, { scal.last(sorted) }, { scal.lower_bound(sorted, 20) },
          { scal.lower_bound(sorted, 20.5) }, { scal.upper_bound(sorted, 20) },
          { scal.nth(sorted, 3) } })
      assert.same({ n = 7 }, table.pack(scal.first(empty), scal.last(empty), scal.nth(sorted, 0),
        scal.nth(sorted, 5), scal.lower_bound(sorted, 41), scal.upper_bound(sorted, 40),
        scal.rank(sorted, 25)))
      assert.same({ 1, 4 }, { scal.rank(sorted, 10), scal.rank(sorted, 40) })
    end)

    it("iterates over a range with both ends, or open ones", function()
      local sorted = make()
      assert.same({ entry(20), entry(30) }, check.entries(scal.range(sorted, 20, 30)))
      assert.same({ 10, 20 }, keys_of(scal.range(sorted, nil, 25)))
      assert.same({ 30, 40 }, keys_of(scal.range(sorted, 25)))
      assert.same({ 10, 20, 30, 40 }, keys_of(scal.range(sorted)))
      assert.same({}, keys_of(scal.range(sorted, 30, 20)))
    end)

    it("follows its compare, in its copies too", function()
      for _, compare in ipairs({ "descending", function(a, b) return a > b end }) do
        local sorted = scal.vector({ make({ compare = compare }) })[1]
        check.collect()
        sorted[25] = value_of(25)
        assert.same({ 40, 30, 25, 20, 10 }, keys_of(pairs(sorted)))
        assert.same({ 30, 25 }, keys_of(scal.range(sorted, 35, 25)))
        assert.same({ 20, 2 }, { scal.upper_bound(sorted, 25), scal.rank(sorted, 30) })
      end
    end)

    it("finds a rank in O(log n) comparisons, and the nth in none", function()
      local comparisons = 0
      local sorted = scal[kind](nil, { compare = function(a, b)
        comparisons = comparisons + 1
        return a < b
      end })
      for key = 1, 1024 do sorted[key] = true end
      comparisons = 0
      assert.same({ 700, 0 }, { scal.nth(sorted, 700), comparisons })
      assert.equal(700, scal.rank(sorted, 700))
      assert.is_true(comparisons <= 25)
    end)
  end)
end

describe("the default order", function()
  it("is booleans, exact numbers, strings by bytes, then tuples by element", function()
    local ordered = { false, true, -math.huge, math.mininteger, -0.5, 0, 1 << 53, (1 << 53) + 1,
      math.maxinteger, 2.0 ^ 63, math.huge, "", "1", "Z", "a", "a\0", "a\1", "\200",
      scal.tuple({ false }), scal.tuple({ 1 }), scal.pair({ 1, 2 }), scal.tuple({ 1, 2, 0 }),
      scal.tuple({ 1, "a" }), scal.tuple({ 2 }) }
    local backwards = check.list(#ordered, function(n) return ordered[#ordered + 1 - n] end)
    local expected, sorted = check.picture(scal.vector(ordered)), scal.vector(backwards)
    sorted:sort()
    assert.equal(expected, check.picture(sorted))
    assert.equal(expected, check.picture(scal.set(backwards):keys()))
  end)

  it("has no place for other keys, which the error names", function()
    local set = scal.set({ 1 })
    for words, key in pairs({ ["a function"] = print, ["a list"] = scal.list(),
      ["a pointer"] = scal.null }) do
      check.refuses(set, "bad argument: " .. words, scal.add, set, key)
    end
  end)
end)

for _, kind in ipairs({ "unordered_map", "unordered_multimap", "unordered_set",
  "unordered_multiset" }) do
  describe("a hashed " .. kind, function()
    it("iterates in insertion order, and first is the oldest", function()
      local hashed, keys = scal[kind](), check.list(100, function(n) return "k" .. n * 37 % 101 end)
      for _, key in ipairs(keys) do hashed[key] = true end
      hashed[keys[1]] = nil
      hashed[keys[1]] = true
      table.insert(keys, table.remove(keys, 1))
      assert.same(keys, keys_of(pairs(hashed)))
      assert.same({ keys[1], true }, { scal.first(hashed) })
    end)

    it("allocates nothing after a reserve", function()
      local tracker <close> = scal.tracker()
      local hashed = tracker[kind](tracker)
      scal.reserve(hashed, 500)
      tracker:fail_after(0)
      for key = 1, 500 do hashed[key] = true end
      assert.equal(500, #hashed)
    end)

    it("follows its hash and equal, in its copies too", function()
      local hashed = scal.copy(scal[kind](nil, { hash = function(key) return #key end,
        equal = function(a, b) return a:lower() == b:lower() end }))
      check.collect()
      hashed.Ada, hashed.Bob = true, true
      assert.same({ true, false, 1, 1 }, { scal.has(hashed, "ADA"), scal.has(hashed, "eve"),
        scal.erase(hashed, "bob"), #hashed })
    end)

    it("takes any number as a hash, and nothing else", function()
      local hash
      local hashed = scal[kind](nil, { hash = function() return hash end })
      for _, case in ipairs({ { 1 << 40, 2.0 ^ 40 }, { 0.5, 0.5 }, { 0, -0.0 } }) do
        hash = case[1]
        hashed[case[1]] = true
        hash = case[2]
        assert.is_true(hashed[case[1]])
      end
      hash = "1"
      check.refuses(hashed, "bad argument: 'hash'", scal.has, hashed, 1)
    end)
  end)
end

describe("a tuple as a key", function()
  for _, kind in ipairs({ "map", "multimap", "unordered_map", "unordered_multimap" }) do
    it(("of a %s is compared by value, and cannot change"):format(kind), function()
      local map, key = scal[kind](), scal.tuple({ 1, "a" })
      map[key] = "found"
      key[1] = 2
      assert.same({ "found", "found" },
        { map[scal.tuple({ 1.0, "a" })], map[scal.pair({ 1, "a" })] })
      assert.is_nil(map[key])
      check.refuses(map, "read-only", function() scal.first(map)[1] = 2 end)
    end)
  end
end)

describe("an entry comes out whole", function()
  it("whatever its key and its value are", function()
    local samples = { 1, "short", check.LONG:rep(10), print, scal.tuple({ check.LONG }) }
    for _, key in ipairs(samples) do
      for _, value in ipairs(samples) do
        local found = { scal.first(scal.unordered_map({ [key] = value })) }
        assert.is_true(#found == 2 and found[1] == key and found[2] == value)
      end
    end
  end)
end)
