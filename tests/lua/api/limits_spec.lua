-- Containers at the limit of their resource, and after they have been pruned.
local check = require "support.check"
local scal = require "scal"

local LIMIT = 1 << 20

-- Adds 1, 2, 3... until the container refuses, and returns how many it took.
local function fill(c, add)
  local count = 0
  local _, failure = pcall(function()
    while true do
      add(c, count + 1)
      count = count + 1
    end
  end)
  assert(check.tag_of(failure) == "no memory", failure)
  return count
end

local function assign(c, n) c[n] = true end

describe("a container that grows until it is refused #own_state", function()
  -- How to add, and the fewest bytes that an element can take.
  local KINDS = {
    vector = { scal.push, 12 }, deque = { scal.push, 12 }, queue = { scal.push, 12 },
    stack = { scal.push, 12 }, priority_queue = { scal.push, 12 }, list = { scal.push, 40 },
    string = { function(c) scal.append(c, "sixteen letters.") end, 16 },
    bitvector = { function(c, n) scal.resize(c, 512 * n) end, 64 },
    set = { assign, 12 }, map = { assign, 24 }, multiset = { assign, 12 },
    multimap = { assign, 24 }, unordered_set = { assign, 21 }, unordered_map = { assign, 34 },
    unordered_multiset = { assign, 34 }, unordered_multimap = { assign, 47 },
  }
  for _, type in ipairs({ "pool", "arena", "tracker" }) do
    for kind, case in pairs(KINDS) do
      it(("fills four fifths of a %s's limit as a %s"):format(type, kind), function()
        for _, limit in ipairs({ LIMIT, LIMIT * 3 // 4 }) do
          local resource <close> = scal[type]({ limit = limit })
          local c = resource[kind](resource)
          -- An arena also counts the small blocks that the container has outgrown.
          assert.near(1, fill(c, case[1]) * case[2] / limit, type == "arena" and 0.3 or 0.2)
          assert.near(1, resource:stats().used / limit, 0.2)
        end
      end)
    end
  end

  it("grows in a small arena without room for its old block and its new one", function()
    for limit = 24 << 10, 96 << 10, 5000 do
      local arena <close> = scal.arena({ limit = limit })
      local v = arena:vector()
      local count = fill(v, scal.push)
      assert.near(1, count * 12 / (limit - 4096), 0.2)
      assert.equal(count * (count + 1) // 2, v:sum())
    end
  end)

  it("keeps the order of a deque that wraps around", function()
    local pool <close> = scal.pool({ limit = LIMIT // 8 })
    local deque = pool:deque()
    local count = fill(deque, function(c, n)
      if n % 2 == 0 then c:push(n) else c:push_front(-n) end
    end)
    assert.equal(count, #deque)
    for index = 2, count do assert(deque[index - 1] < deque[index]) end
  end)
end)

describe("a hashed container in a full pool #own_state", function()
  for _, kind in ipairs({ "unordered_map", "unordered_set", "unordered_multimap" }) do
    it(("of kind %s takes a new key for each that is erased"):format(kind), function()
      local pool <close> = scal.pool({ limit = LIMIT // 4 })
      local c = pool[kind](pool)
      local count = fill(c, assign)
      assert.equal(count, scal.capacity(c))
      for n = 1, 3 * count do
        assert(scal.erase(c, n) == 1)
        c[count + n] = true
        assert(scal.touch(c, count + n))
      end
      assert.same({ count, 3 * count + 1 }, { #c, (scal.first(c)) })
    end)
  end
end)

describe("scal.shrink", function()
  local COUNT = check.is_eager and 1200 or 40000
  for _, kind in ipairs({ "map", "multimap", "set", "multiset", "unordered_map",
    "unordered_multimap", "unordered_set", "unordered_multiset" }) do
    it(("leaves a pruned %s about as small as a new one"):format(kind), function()
      local tracker <close> = scal.tracker()
      local c = tracker[kind](tracker)
      for n = 1, COUNT do c[n] = true end
      for _, step in ipairs({ 3, 30, COUNT // 4 * 3, COUNT * 3 }) do
        for n = 1, COUNT do
          if n % step ~= 0 then c[n] = nil end
        end
        local fresh = scal.copy(c)
        scal.shrink(c)
        assert.is_true(c == fresh and scal.sizeof(c) <= scal.sizeof(fresh) * 1.1)
        assert.equal(tracker:stats().used, scal.sizeof(c))
        for key in pairs(fresh) do assert(scal.has(c, key)) end
      end
    end)
  end

  it("gives a full pool room again", function()
    local pool <close> = scal.pool({ limit = LIMIT // 8 })
    local c = pool:unordered_map()
    scal.evict(c, fill(c, assign) - 10)
    scal.shrink(c)
    assert.is_true(#c == 10 and pool:stats().used < 1000)
  end)

  it("leaves a list, a record and an arena's tree as they are", function()
    for _, c in ipairs({ scal.list({ 1 }), scal.from({ a = 1 }), scal.arena():set({ 1 }) }) do
      local before = check.picture(c)
      scal.shrink(c)
      assert.equal(before, check.picture(c))
    end
  end)
end)

describe("maps of a few ids", function()
  for _, width in ipairs({ 1, 3, 4, 8, 15, 24 }) do
    it(("take less than tables with %d, built at once or key by key"):format(width), function()
      local function add_ids(map, n)
        for k = 1, width do map[1000 * n + 7 * k] = k end
        return map
      end
      local tables = check.list(256, function(n) return add_ids({}, n) end)
      local pool <close> = scal.pool()
      local at_once = pool:from(tables)
      local by_key = pool:from(check.list(256, function() return {} end))
      for n = 1, 256 do add_ids(by_key[n], n) end
      assert.is_true(at_once == by_key)
      -- A table's header, its nodes, and its value in the list.
      local table_bytes = 256 * (56 + 24 * 2 ^ math.ceil(math.log(width, 2)) + 16)
      assert.is_true(scal.sizeof(at_once) < 0.9 * table_bytes and scal.sizeof(by_key) < table_bytes)
    end)
  end
end)
