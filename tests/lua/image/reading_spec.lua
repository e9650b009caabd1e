local image = require "scal.image"
local scal = require "scal"

local function image_of(container) return image.load(image.dump(container)) end

local function entries(container)
  local list = {}
  for key, value in pairs(container) do table.insert(list, { key, value }) end
  return list
end

local function samples()
  local all = { scal.bitvector({ true, false, true }), scal.string("a\0b"), scal.pair({ 1, "b" }),
    scal.vector({ 1, 2.5 }, { type = "f32" }), scal.stack({ 1, 2 }, { over = "list" }),
    scal.set({ 1, 2, 3 }, { compare = "descending" }) }
  for kind in ([[vector deque list tuple stack queue priority_queue set multiset unordered_set
      unordered_multiset]]):gmatch("%S+") do
    table.insert(all, scal[kind]({ 3, 1, "a string outside its slot", 1, 0.5 }))
  end
  for _, kind in ipairs({ "map", "unordered_map" }) do
    table.insert(all, scal[kind]({ a = 1, get = false, [7] = "seven" }))
  end
  for _, kind in ipairs({ "multimap", "unordered_multimap" }) do
    table.insert(all, scal[kind]({ { "b", 1 }, { "a", 2 }, { "b", 3 } }))
  end
  return all
end

describe("an image", function()
  for _, live in ipairs(samples()) do
    it("reads as the " .. scal.kind(live) .. " that it was made from", function()
      local loaded = image_of(live)
      assert.is_true(image.verify(loaded))
      assert.equal(scal.kind(live), scal.kind(loaded))
      assert.equal(#live, #loaded)
      assert.equal(tostring(live), tostring(loaded))
      assert.same(entries(live), entries(loaded))
      assert.same(scal.totable(live), scal.totable(loaded))
      assert.is_true(loaded == live and scal.copy(loaded) == live)
      assert.error_matches(function() scal.clear(loaded) end, "scal: read%-only: this %S+ is in an")
    end)
  end

  it("keeps values exactly", function()
    local values = { math.mininteger, (1 << 53) + 1, 3.0, -0.0, false, "a\0b", scal.null }
    local loaded = image_of(scal.vector(values))
    for index, value in ipairs(values) do
      assert.equal(value, loaded[index])
      assert.equal(tostring(value), tostring(loaded[index]))
    end
  end)

  it("answers through the usual functions and methods", function()
    local db = image_of(scal.from({
      users = { { name = "ada", tags = { "x", "y" } } },
      scores = scal.map({ [10] = "a", [20] = "b", [30] = "c" }),
      grid = scal.unordered_map({ [scal.tuple({ 1, 2 })] = "here" }),
      samples = scal.vector({ 1, 2, 3 }, { type = "i16" }),
    }))
    assert.equal("y", scal.get(db, "users", 1, "tags", 2))
    assert.is_nil(scal.get(db, "users", 2, "tags"))
    assert.equal("x,y", table.concat(db.users[1].tags, ","))
    assert.same({ 20, "b" }, { scal.lower_bound(db.scores, 11) })
    assert.equal(3, scal.rank(db.scores, 30.0))
    assert.equal("here", db.grid[scal.pair({ 1, 2 })])
    assert.equal(6, db.samples:sum())
    assert.equal(3, db.samples[3])
    assert.is_nil(db.samples[4] or db.samples[0] or db[1] or db.absent)
  end)

  it("refuses writes at every level, and a copy takes them", function()
    local db = image_of(scal.from({ rows = { { id = 1 } }, empty = {} }))
    for _, write in ipairs({
      function() db.more = 1 end,
      function() db.rows[1].id = nil end,
      function() table.insert(db.rows, 1) end,
      function() scal.push(db.empty, 1) end,
      function() scal.increment(db.rows[1], "id") end,
      function() scal.move(db) end,
    }) do
      assert.error_matches(write, "scal: read%-only: ")
    end
    local arena <close> = scal.arena()
    local copy = scal.copy(db, arena)
    copy.rows[1].id = 2
    assert.is_true(scal.resource_of(copy.rows[1]) == arena)
    assert.equal(1, db.rows[1].id)
  end)

  it("creates no garbage for a path to a number", function()
    local db = image_of(scal.from({ { score = 1.5 } }))
    collectgarbage("stop")
    finally(function() collectgarbage("restart") end)
    local before = collectgarbage("count")
    for _ = 1, 1000 do scal.get(db, 1, "score") end
    local growth = collectgarbage("count") - before
    assert.is_true(growth < 1, growth)
  end)

  it("names the path of what cannot be saved", function()
    for cause, value in pairs({
      ["a function"] = print,
      ["a coroutine"] = coroutine.create(print),
      ["a userdata"] = io.stdout,
      ["a table reference"] = scal.ref({}),
      ["a pointer"] = debug.upvalueid(image_of, 1),
      ["a set with a custom comparator"] = scal.set({}, { compare = rawequal }),
    }) do
      local live = scal.from({ users = { {}, { ["on hit"] = value } } })
      assert.error_matches(function() return image.dump(live) end,
        "scal: bad argument: cannot save " .. cause .. ' at users[2]["on hit"]', 1, true)
    end
  end)

  it("refuses wrong arguments", function()
    local live = scal.vector()
    for message, call in pairs({
      ["save needs a container, got a table"] = { image.save, {}, "file" },
      ["save needs a file name, got nil"] = { image.save, live },
      ["open needs a file name, got one with a zero byte"] = { image.open, "a\0b" },
      ["dump needs a container, got nil"] = { image.dump },
      ["load needs a string, got a number"] = { image.load, 1 },
      ["verify needs a file name or an image, got a boolean"] = { image.verify, true },
      ["this vector is not in an image"] = { image.verify, live },
    }) do
      assert.error_matches(function() call[1](call[2], call[3]) end, "bad argument: " .. message)
    end
  end)
end)
