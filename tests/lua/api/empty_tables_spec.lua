-- A map that began as an empty table, and has been filled like a list.
local check = require "support.check"
local image = require "scal.image"
local scal = require "scal"

local function new_list(allocator)
  local map = (allocator or scal.heap):from({ {} })[1]
  for _, key in ipairs({ 2, 3, 1 }) do map[key] = { id = key, name = check.LONG } end
  return map
end

local function ids(c) return table.concat(check.list(#c, function(n) return c[n].id end), " ") end

local function by_falling_id(a, b) return a.id > b.id end

-- A call, the ids that it leaves, and the id of what it returns.
local CALLS = {
  push = { function(c) scal.push(c, { id = 4 }) end, "1 2 3 4" },
  insert = { function(c) scal.insert(c, 1, { id = 0 }) end, "0 1 2 3" },
  pop = { scal.pop, "1 2", 3 },
  peek = { scal.peek, "1 2 3", 3 },
  remove = { function(c) return scal.remove(c, 1) end, "2 3", 1 },
  ["remove the last"] = { scal.remove, "1 2", 3 },
  swap_remove = { function(c) scal.swap_remove(c, 1) end, "3 2" },
  erase_range = { function(c) scal.erase_range(c, 1, -1) end, "" },
  resize = { function(c) scal.resize(c, 4, { id = 9 }) end, "1 2 3 9" },
  fill = { function(c) scal.fill(c, { id = 9 }, 2) end, "1 9 9" },
  slice = { function(c) return scal.slice(c, 2, 2, scal.resource_of(c))[1] end, "1 2 3", 2 },
  reverse = { scal.reverse, "3 2 1" },
  sort = { function(c) scal.sort(c, by_falling_id) end, "3 2 1" },
}

describe("a map that began empty and has the keys 1 to n", function()
  for name, case in pairs(CALLS) do
    it("becomes a vector in " .. name .. ", but not while memory is refused", function()
      local tracker <close> = scal.tracker()
      for requests = 0, math.huge do
        local c = new_list(tracker)
        local before = check.picture(c)
        tracker:fail_after(requests)
        local succeeded, result = pcall(case[1], c)
        tracker:fail_after(nil)
        if succeeded then
          assert.same({ "vector", case[2], case[3] }, { c:kind(), ids(c), result and result.id })
          break
        end
        assert.same({ "no memory", before }, { check.tag_of(result), check.picture(c) })
      end
      check.collect()
      check.is_clean(tracker)
    end)
  end

  it("keeps the handles of its elements attached, whether or not the call succeeds", function()
    local c = new_list()
    local held = c[3]
    check.refuses(c, "out of range", scal.remove, c, 9)
    check.raises("bad argument: element", scal.close, held)
    check.raises("bad argument", scal.put, held, "parent", scal.give(c))
    scal.reverse(c)
    held.id = 30
    assert.equal("30 2 1", ids(c))
    check.raises("bad argument", scal.put, held, "parent", scal.give(c))
  end)

  it("stays a map, with its loops going on, in a call that fails", function()
    local c, keys = new_list(), {}
    for key in pairs(c) do
      keys[#keys + 1] = key
      check.refuses(c, "bad argument: nil", scal.fill, c, nil)
      check.refuses(c, "bad argument: has no push_front", scal.push_front, c, 1)
      check.refuses(c, "bad argument: no default order", scal.sort, c)
      assert.error(function() scal.sort(c, function() error("own") end) end, "own")
    end
    assert.same({ 2, 3, 1 }, keys)
    check.raises("modified", function() for _ in pairs(c) do scal.peek(c) end end)
  end)

  it("stays a map in the calls that take one", function()
    local c = new_list()
    scal.reserve(c, 10)
    scal.shrink(c)
    scal.extend(c, { [4] = { id = 4 } })
    assert.same({ 4, "unordered_map" }, { #scal.values(c), scal.kind(c) })
    assert.is_true(scal.capacity(c) >= 4)
  end)

  it("can still take any key after a shrink while it is empty", function()
    local c = scal.from({})
    scal.shrink(c)
    c.name = 1
    assert.equal("unordered_map", scal.kind(c))
  end)

  it("passes that on to its copy", function()
    local copy = scal.copy(new_list())
    scal.reverse(copy)
    assert.equal("3 2 1", ids(copy))
  end)
end)

describe("any other map", function()
  for name, make in pairs({
    ["with a hole"] = function() local c = new_list() c[2] = nil return c end,
    ["with another key"] = function() local c = new_list() c.n = 3 return c end,
    ["that has been emptied"] = function() local c = new_list() scal.evict(c, 3) return c end,
    ["that was created as one"] = function() return scal.unordered_map({ 1, 2 }) end,
    ["that is a key"] = function() return (scal.first(scal.unordered_set({ new_list() }))) end,
    ["in an image"] = function() return image.load(image.dump(new_list())) end,
  }) do
    it(name .. " stays a map", function()
      local c = make()
      check.refuses(c, "bad argument: has no peek", scal.peek, c)
      assert.is_false(pcall(scal.push, c, 1) or pcall(scal.pop, c))
      assert.equal("unordered_map", scal.kind(c))
    end)
  end
end)

describe("an empty table", function()
  it("stays undecided in a sequence function that fails", function()
    local tracker <close> = scal.tracker()
    local c = tracker:from({ {} })[1]
    check.refuses(c, "out of range", scal.remove, c, 1)
    check.refuses(c, "bad argument", scal.fill, c, nil)
    tracker:fail_after(0)
    check.refuses(c, "no memory", scal.slice, c, 1, 1, tracker)
    check.refuses(c, "no memory", scal.reserve, c, 100)
    tracker:fail_after(nil)
    c.name = "a map after all"
  end)
end)
