-- The operations that are methods only of sequences and adaptors. The models check their results.
local check = require "support.check"
local image = require "scal.image"
local scal = require "scal"
local specimens = require "support.specimens"

-- The most arguments that each takes; 0 for any number.
local ARGUMENTS = { store = 0, rows = 0, same = 2, sizeof = 1, swap_remove = 2, touch = 2,
  evict = 2, erase_entry = 3, erase_range = 3, floor = 2, reverse_range = 3, push_priority = 3,
  pop_priority = 1 }

local function keys_of(...)
  local keys = {}
  for key in ... do keys[#keys + 1] = key end
  return keys
end

local function rows_of(c, ...)
  local rows, step = {}, scal.rows(c, ...)
  while true do
    local row = { step() }
    if row[1] == nil then return rows end
    rows[#rows + 1] = row
  end
end

local function as_image(value) return image.load(image.dump(scal.from(value))) end

describe("an everyday operation", function()
  for _, specimen in ipairs(specimens.plain) do
    it("hides no key of a " .. specimen.kind, function()
      local c = specimen:make(scal.heap)
      local expected = (specimen.is_map or specimen.is_set) and "nil" or "function"
      for name in pairs(ARGUMENTS) do assert.equal(expected, type(c[name])) end
    end)
  end

  it("leaves a set that holds its name readable", function()
    local words = scal.set({ "touch", "floor" })
    assert.is_true(words.touch and words.floor)
  end)

  it("refuses a surplus argument, but not a trailing nil", function()
    local c = scal.vector({ 1, 2 })
    for name, most in pairs(ARGUMENTS) do
      if most > 0 then
        local second = name == "same" and c or 1
        check.refuses(c, "bad argument: takes at most " .. most, scal[name],
          table.unpack({ c, second, 1, 1 }, 1, most + 1))
      end
    end
    assert.equal(1, scal.evict(scal.set({ 1, 2 }), nil, nil, nil))
    assert.same({ { 1, 5 } }, rows_of(scal.from({ { x = 5 } }), "x", nil))
  end)
end)

describe("scal.store", function()
  it("assigns, appends and erases at the end of a path", function()
    local db = scal.from({ users = { { name = "ada", tags = { "a" } } } })
    scal.store(db, "users", 1, "name", check.LONG)
    scal.store(db, "users", 1, "tags", 2, { deep = true })
    scal.store(db, "count", 1)
    assert.same({ count = 1, users = { { name = check.LONG, tags = { "a", { deep = true } } } } },
      scal.totable(db))
    scal.store(db, "users", 1, "tags", nil)
    assert.same({ { name = check.LONG } }, db.users:totable())
  end)

  it("names the step that is missing, or is no container", function()
    local db = scal.from({ users = { { name = "ada" } } })
    check.refuses(db, 'bad argument: step 1 of the path, "user", is missing', scal.store, db,
      "user", 1, "name", "x")
    check.refuses(db, "bad argument: step 2 of the path, 2, is missing", scal.store, db, "users", 2,
      "name", "x")
    check.refuses(db, 'bad argument: "name", is a string, not a container', scal.store, db, "users",
      1, "name", 1, "x")
    check.refuses(db, "bad argument: a boolean, is missing", scal.store, db, true, 1, 1)
    check.refuses(db, "bad argument: at least one key", scal.store, db, "users")
  end)

  it("follows a long path, and one with containers as keys", function()
    local nest, path = { 0 }, check.list(20, function() return 1 end)
    for _ = 2, #path do nest = { nest } end
    local c = scal.from(nest)
    scal.store(c, table.unpack(table.move({ "end" }, 1, 1, #path + 1, { table.unpack(path) })))
    assert.equal("end", scal.get(c, table.unpack(path)))
    local grid = scal.map({ [scal.pair({ 1, 2 })] = { hp = 1 } })
    scal.store(grid, scal.pair({ 1, 2 }), "hp", 2)
    assert.equal(2, scal.get(grid, scal.pair({ 1, 2 }), "hp"))
  end)

  it("fails if a callback on the way closes the value", function()
    local value, is_armed = scal.vector({ 1 }), false
    local c = scal.map({ a = { x = 1 } }, { compare = function(a, b)
      if is_armed then scal.close(value) end
      return a < b
    end })
    is_armed = true
    check.raises("released", scal.store, c, "a", "x", value)
  end)

  it("cannot write to an image", function()
    check.raises("read-only", scal.store, as_image({ a = { b = 1 } }), "a", "b", 2)
  end)
end)

describe("scal.rows", function()
  local LONG_KEY = "a key that is rather long"
  local MIXED = { { x = 1, y = "a" }, { y = check.LONG, x = "b", z = 0 }, { [LONG_KEY] = true }, 7,
    { 1, 2 } }
  local EXPECTED = { { 1, 1, "a" }, { 2, "b", check.LONG }, { 3, [4] = true }, { 4 },
    { 5, [5] = 2 } }

  for _, kind in ipairs({ "vector", "deque", "list", "tuple", "queue", "map", "unordered_map" }) do
    it("reads elements of any shape in a " .. kind .. ", and in its image", function()
      local c = scal[kind](MIXED)
      assert.same(EXPECTED, rows_of(c, "x", "y", LONG_KEY, 2))
      assert.same(EXPECTED, rows_of(as_image(c), "x", "y", LONG_KEY, 2))
    end)
  end

  it("reads the members of a set's keys, and nested containers as handles", function()
    assert.equal("b", rows_of(scal.set({ scal.pair({ 1, "b" }) }), 2)[1][2])
    local c = scal.from({ ada = { tags = { 1 }, home = { city = "x" } } })
    for name, tags, home in scal.rows(c, "tags", "home") do
      assert.is_true(name == "ada" and scal.same(tags, c.ada.tags) and home.city == "x")
    end
  end)

  it("takes many fields, but not none, nor one that is no name", function()
    local names, record = check.list(100, function(n) return "f" .. n end), {}
    for n, name in ipairs(names) do record[name] = n + 1 end
    local c = scal.vector({ record })
    assert.same({ check.list(101) }, rows_of(c, table.unpack(names)))
    check.raises("bad argument: from 1 to", scal.rows, c)
    check.raises("bad argument: from 1 to", scal.rows, c, table.unpack(check.list(200)))
    check.raises("bad argument: as a field", scal.rows, c, print)
    check.raises("bad argument: as a field", scal.rows, c, nil, "f1")
  end)

  it("sees what the loop's body does to later elements", function()
    local c, seen = scal.from({ { x = 1, y = 1 }, { x = 2, y = 2 }, { x = 3, y = 3 } }), {}
    for i, x in scal.rows(c, "x") do
      seen[i] = x
      if i == 1 then c[2], c[3].x = { w = 0, v = 0, x = "new" }, nil end
    end
    assert.same({ 1, "new" }, seen)
    check.raises("modified", function() for _ in scal.rows(c, "x") do c:push(1) end end)
  end)

  it("does not let an element's callback change the container", function()
    local c, is_armed = scal.unordered_map(), false
    c.key = scal.map({ x = 1 }, { compare = function(a, b)
      if is_armed then c.other = 1 end
      return a < b
    end })
    assert.same({ { "key", 1 } }, rows_of(c, "x"))
    is_armed = true
    check.raises("modified", rows_of, c, "x")
  end)

  it("makes no garbage, nor does store", function()
    local c = scal.pool():vector(check.list(500, function(n) return { x = n, name = "ada" } end))
    local _ <close> = check.stop_collector()
    local before = collectgarbage("count")
    for i, name, x in scal.rows(c, "name", "x") do scal.store(c, i, "x", x + #name) end
    assert.is_true(collectgarbage("count") - before < 2)
    assert.equal(503, c[500].x)
  end)
end)

describe("scal.same", function()
  it("tells one container from an equal one, in an image too", function()
    for _, c in ipairs({ scal.from({ { 1 }, { 1 } }), as_image({ { 1 }, { 1 } }) }) do
      assert.is_true(scal.same(c[1], c[1]) and scal.same(c, c) and c[1] == c[2])
      assert.is_false(scal.same(c[1], c[2]))
      check.raises("bad argument: a container", scal.same, c, {})
    end
  end)
end)

describe("scal.sizeof", function()
  for _, specimen in ipairs(specimens.all) do
    it("is what a " .. specimen.name .. " adds to a tracker", function()
      local tracker <close> = scal.tracker()
      local outer = tracker:vector()
      local alone = tracker:stats().used - scal.sizeof(outer)
      outer:push(specimen:make(scal.heap, 100))
      -- Each part of a shared shape is rounded.
      assert.near(tracker:stats().used - alone, scal.sizeof(outer), 100)
      assert.equal(0, alone)
    end)
  end

  it("counts a shared string once", function()
    local pool <close> = scal.pool()
    local c = pool:vector(check.list(1000, function() return check.LONG:rep(50) end))
    assert.near(pool:stats().used, scal.sizeof(c), pool:stats().used / 10)
  end)

  it("gives the bytes in an image", function()
    local c = scal.from({ check.list(1000), { 1 } })
    local frozen = as_image(c)
    assert.near(#image.dump(c), scal.sizeof(frozen), 200)
    assert.is_true(scal.sizeof(frozen[2]) < 100 and scal.sizeof(frozen[1]) > 1000)
  end)
end)

describe("scal.swap_remove", function()
  for _, kind in ipairs({ "vector", "deque", "list" }) do
    it("lets a handle follow the element that moves in a " .. kind, function()
      local c = scal[kind]({ { id = 1 }, { id = 2 }, { id = 3 } })
      local dropped, moved = c[1], c[3]
      assert.equal(0, select("#", scal.swap_remove(c, 1)))
      moved.id, dropped.id = 30, 10
      assert.same({ { id = 30 }, { id = 2 } }, c:totable())
      check.refuses(c, "out of range: position 3", scal.swap_remove, c, 3)
      check.refuses(c, "out of range: position 0", scal.swap_remove, c, 0)
    end)
  end

  it("lets a cursor follow it too", function()
    local list = scal.list({ "a", "b", "c" })
    local first, last = list:cursor(1), list:cursor(3)
    scal.swap_remove(list, 1)
    check.raises("released", first.get, first)
    assert.same({ "c", true, "b" }, { last:get(), last:next(), last:get() })
  end)
end)

describe("scal.touch", function()
  it("keeps handles attached, in a record too", function()
    for _, c in ipairs({ scal.unordered_map(), scal.from({ {} })[1] }) do
      for _, key in ipairs({ "gone", "a", "b", "c" }) do c[key] = { hits = 0 } end
      c.gone = nil
      local held = c.b
      assert.is_true(scal.touch(c, "b") and scal.touch(c, "b"))
      assert.is_false(scal.touch(c, "gone") or scal.touch(c, nil))
      held.hits = 1
      assert.same({ { "a", "c", "b" }, 1 }, { keys_of(pairs(c)), c.b.hits })
    end
  end)

  it("needs no memory", function()
    local tracker <close> = scal.tracker()
    for size = 1, 40 do
      local c = tracker:unordered_set(check.list(size))
      tracker:fail_after(0)
      for n = 1, 3 * size do assert(scal.touch(c, (n - 1) % size + 1)) end
      tracker:fail_after(nil)
      assert.same(check.list(size), c:totable())
    end
  end)

  it("ends a loop that would meet the entry again", function()
    local c = scal.unordered_set({ 1, 2 })
    check.raises("modified", function() for key in pairs(c) do scal.touch(c, key) end end)
  end)
end)

describe("erasing", function()
  it("evicts one entry by default, and no more than there are", function()
    local c = scal.from({ { a = 1, b = 2, c = 3 } })[1]
    assert.same({ 1, 0, 2, 0 },
      { scal.evict(c), scal.evict(c, 0), scal.evict(c, 9), scal.evict(c) })
    check.raises("bad argument: 0 or more", scal.evict, c, -1)
  end)

  for _, kind in ipairs({ "multimap", "unordered_multimap" }) do
    it("finds the entry of a " .. kind .. " by a table", function()
      local c = scal[kind]({ { "k", { id = 1 } }, { "k", { id = 2 } }, { "k", { id = 3 } } })
      assert.is_true(scal.erase_entry(c, "k", { id = 2 }))
      assert.is_false(scal.erase_entry(c, "k", { id = 2 }) or scal.erase_entry(c, 0 / 0))
      assert.same({ { "k", { id = 1 } }, { "k", { id = 3 } } }, c:totable())
    end)
  end

  it("takes the ends of a range as slice and range do", function()
    local v = scal.vector(check.list(6))
    assert.same({ 2, 0, 1 },
      { scal.erase_range(v, -2), scal.erase_range(v, 3, 2), scal.erase_range(v, nil, 1) })
    assert.same({ 2, 3, 4 }, v:totable())
    local falling = scal.set(check.list(6), { compare = "descending" })
    assert.same({ 0, 2, 1 }, { scal.erase_range(falling, 2, 3), scal.erase_range(falling, 3, 2),
      scal.erase_range(falling, nil, 6) })
    assert.same({ 5, 4, 1 }, falling:totable())
    check.raises("bad argument: has no erase_range", scal.erase_range, scal.unordered_set(), "a")
  end)

  it("lets a loop go on, in either direction", function()
    for _, range in ipairs({ scal.range, scal.reverse_range }) do
      local c, count = scal.multiset(check.list(200)), 0
      for key in range(c) do
        count = count + 1
        assert.is_true(scal.erase_entry(c, key))
      end
      assert.same({ 200, 0 }, { count, #c })
    end
    local c = scal.set({ 1, 2, 3 })
    check.raises("modified", function() for key in scal.reverse_range(c) do c:add(-key) end end)
  end)
end)

describe("a sorted image", function()
  it("has floor and reverse_range", function()
    local c = as_image(scal.map({ [10] = "a", [20] = "b", [30] = "c" }))
    assert.same({ { 20, "b" }, { 20, "b" }, {} },
      { { scal.floor(c, 20) }, { scal.floor(c, 29.5) }, { scal.floor(c, 9) } })
    assert.same({ 30, 20, 10 }, keys_of(scal.reverse_range(c)))
    assert.same({ 20, 10 }, keys_of(scal.reverse_range(c, nil, 25)))
    assert.same({}, keys_of(scal.reverse_range(c, 30, 10)))
  end)
end)

describe("the pairs of a priority queue", function()
  it("are the same whichever way they come and go", function()
    local queue = scal.priority_queue({ scal.tuple({ 3, "tuple" }) })
    scal.push_priority(queue, 2, { job = check.LONG })
    scal.push_priority(queue, 1, print)
    assert.is_true(queue:pop() == scal.pair({ 1, print }))
    local priority, value = scal.pop_priority(queue)
    assert.same({ 2, check.LONG }, { priority, value.job })
    assert.same({ 3, "tuple" }, { scal.pop_priority(queue) })
    assert.same({ n = 1 }, table.pack(scal.pop_priority(queue)))
  end)

  it("go to a comparator as pairs, and take a gift", function()
    local queue = scal.priority_queue(nil, { compare = function(a, b) return #a[2] < #b[2] end })
    local long = scal.vector({ 1, 2 })
    scal.push_priority(queue, "a", scal.give(long))
    scal.push_priority(queue, "b", { 1 })
    assert.same({ 0, "b" }, { #long, (scal.pop_priority(queue)) })
  end)

  it("must have an order, and be pairs", function()
    local queue = scal.priority_queue({ 5 })
    check.refuses(queue, "bad argument: NaN", scal.push_priority, queue, 0 / 0, 1)
    check.refuses(queue, "bad argument: no default order", scal.push_priority, queue, {}, 1)
    check.refuses(queue, "bad argument: nil", scal.push_priority, queue, 1)
    check.refuses(queue, "bad argument: is a number, not a pair", scal.pop_priority, queue)
    queue:assign({ scal.tuple({ 1, 2, 3 }) })
    check.refuses(queue, "bad argument: not a pair", scal.pop_priority, queue)
  end)
end)

describe("a sort by several fields", function()
  local function people()
    math.randomseed(check.SEED)
    return check.list(300, function(n)
      return { id = n, age = math.random(5), name = check.LONG .. math.random(4), [1] = n % 2 == 0 }
    end)
  end

  local function ids(rows) return check.list(#rows, function(n) return rows[n].id end) end

  for _, kind in ipairs({ "vector", "deque", "list" }) do
    it("orders a " .. kind .. " by each in turn, stably", function()
      local expected = people()
      table.sort(expected, function(a, b)
        if a.age ~= b.age then return a.age < b.age end
        if a.name ~= b.name then return a.name > b.name end
        if a[1] ~= b[1] then return b[1] end
        return a.id < b.id
      end)
      local c = scal[kind](people())
      c:sort({ by = { "age", "name", 1 }, descending = { false, true } })
      assert.same(ids(expected), ids(c))
    end)
  end

  it("applies descending and compare to every field", function()
    local c = scal.from({ { 1, 1, id = 1 }, { 2, 1, id = 2 }, { 1, 2, id = 3 } })
    c:sort({ by = { 1, 2 }, descending = true })
    assert.same({ 2, 3, 1 }, ids(c))
    c:sort({ by = { 2, 1 }, compare = function(a, b) return a > b end })
    assert.same({ 3, 2, 1 }, ids(c))
    c:sort({ by = { "id" } })
    assert.same({ 1, 2, 3 }, ids(c))
    c:sort({ by = "id", descending = { true } })
    assert.same({ 3, 2, 1 }, ids(c))
  end)

  it("names what is wrong, and changes nothing", function()
    local c = scal.from({ { a = 2, b = 3, c = {} }, { a = 1, b = 2, c = {} }, { b = 1, c = {} } })
    for expected, options in pairs({
      ["element 3 lacks the field that 'by' names, \"a\""] = { by = { "a", "b" } },
      ["no default order"] = { by = { "c", "b" } },
      ["not a function"] = { by = print },
      ["as a field"] = { by = { "a", print } },
      ["at least one field"] = { by = {} },
      ["a list of at most"] = { by = { a = true } },
      ["more than the fields"] = { by = { "b" }, descending = { true, true } },
      ["booleans in"] = { by = { "b" }, descending = { "yes" } },
      ["a boolean as"] = { descending = { true } },
    }) do
      check.refuses(c, "bad argument: " .. expected, scal.sort, c, options)
    end
  end)
end)

describe("a table of ids that became a vector", function()
  it("says so when it refuses another id", function()
    local by_id = scal.from({ by_id = { [1] = "a", [2] = "b" } }).by_id
    check.raises("out of range: became a vector", function() by_id[7] = "c" end)
    check.raises("out of range: scal.unordered_map", function() by_id[1] = nil end)
    check.raises("bad argument: became a vector", function() by_id.count = 2 end)
  end)
end)
