local check = require "support.check"
local image = require "scal.image"
local query = require "scal.query"
local scal = require "scal"
local specimens = require "support.specimens"
require "scal.busted"

local picture, raises, refuses = check.picture, check.raises, check.refuses

local function list_of(container) return scal.totable(container) end

-- The pictures of the entries for which `keeps` is true. A priority queue's have no order.
local function entries_of(container, keeps)
  local entries, kind = {}, scal.kind(container)
  for key, value in pairs(container) do
    local element = kind:find("set$") and key or value
    if not keeps or keeps(element) then
      table.insert(entries, (kind:find("map$") and picture(key) or "") .. picture(element))
    end
  end
  if kind == "priority_queue" then table.sort(entries) end
  return entries
end

local function elements_of(container)
  local elements = {}
  for key, value in pairs(container) do
    if scal.kind(container):find("set$") then table.insert(elements, key)
    else table.insert(elements, value) end
  end
  return elements
end

-- A number from any specimen's element, as an expression and as a function.
local NUMBER = [[id or type(@) == "tuple" and @[1] or type(@) == "number" and @
  or type(@) == "boolean" and (@ and 1 or 0) or (sub(@, 4, 4) < "5" and 3 or 4)]]

local function number(element)
  if check.is_container(element) then return scal.get(element, "id") or element[1] end
  if type(element) == "boolean" then return element and 1 or 0 end
  return type(element) == "number" and element or element:sub(4, 4) < "5" and 3 or 4
end

local function passes(element) return number(element) % 3 == 1 end
local function fails(element) return not passes(element) end
local PASSES = "(" .. NUMBER .. ") % 3 == 1"

local function check_reading(c, condition, expression)
  local elements, before = elements_of(c), picture(c)
  local filtered = query.filter(c, condition)
  assert.same(entries_of(c, passes), entries_of(filtered))
  assert.equal(scal.kind(c):gsub("pair", "tuple"), (scal.kind(filtered):gsub("pair", "tuple")))
  assert.equal(#filtered, query.count(c, condition))
  assert.same(check.list(#c, function(i) return number(elements[i]) end),
    list_of(query.map(c, expression)))

  local groups, order, sum = {}, {}, 0
  for _, element in ipairs(elements) do
    local n = number(element)
    if not groups[n] then table.insert(order, n) end
    groups[n], sum = (groups[n] or 0) + 1, sum + (passes(element) and n or 0)
  end
  assert.same({ n = #filtered, sum = sum },
    query.total(c, { n = "count()", sum = "sum(" .. NUMBER .. ")" }, { where = condition }))
  local grouped = query.group(c, expression, { n = "count()" })
  assert.same(order, list_of(scal.keys(grouped)))
  for n, count in pairs(groups) do assert.equal(count, grouped[n].n) end

  local ranks = check.list(#c)
  table.sort(ranks, function(a, b)
    local left, right = number(elements[a]), number(elements[b])
    return left > right or left == right and a < b
  end)
  local best = elements_of(query.top(c, 7, expression))
  assert.equal(math.min(7, #c), #best)
  for place, element in ipairs(best) do
    assert.equal(picture(elements[ranks[place]]), picture(element))
  end
  assert.equal(before, picture(c))
end

describe("each query agrees with a plain loop over", function()
  for _, specimen in ipairs(check.is_eager and specimens.varied or specimens.all) do
    it("a " .. specimen.name, function()
      local tracker <close> = scal.tracker()
      for _, size in ipairs({ 1, 5, check.is_eager and 20 or 270 }) do
        for _, form in ipairs({ { PASSES, NUMBER }, size < 100 and { passes, number } or nil }) do
          local c = specimen:make(tracker, size)
          check_reading(c, form[1], form[2])
          local is_saved, bytes = pcall(image.dump, c)
          if is_saved then check_reading(image.load(bytes), form[1], form[2]) end

          if specimen.kind == "pair" or specimen.kind == "tuple" then
            refuses(c, "bad argument: has no remove", query.remove, c, form[1])
          else
            local rest, length = entries_of(c, fails), #c
            assert.equal(length - #rest, query.remove(c, form[1]))
            assert.same(rest, entries_of(c))
            check_reading(c, form[1], form[2]) -- with gaps, in a hashed kind
            assert.equal(#rest, query.remove(c, "true"))
            assert.equal(0, #c)
          end
          scal.close(c)
        end
      end
      check.collect()
      check.is_clean(tracker)
    end)
  end
end)

describe("query.filter", function()
  it("keeps the packing, the order and the hash of its source", function()
    raises("out of range", scal.push, query.filter(scal.vector({ 1 }, { type = "u8" }), "true"),
      256)
    local sorted = query.filter(scal.set({ 1, 2, 3 }, { compare = "descending" }), "@ ~= 2")
    sorted[2] = true
    assert.same({ 3, 2, 1 }, list_of(scal.keys(sorted)))
    local folded = scal.unordered_set({ "a", "B" }, {
      hash = function(key) return key:lower():byte() end,
      equal = function(a, b) return a:lower() == b:lower() end,
    })
    assert.is_true(query.filter(folded, "@ < 'a'").b)
    assert.equal("pair", scal.kind(query.filter(scal.pair({ 1, 2 }), "true")))
    assert.equal("tuple", scal.kind(query.filter(scal.pair({ 1, 2 }), "@ > 1")))
  end)

  it("applies `where` first", function()
    local v = scal.vector({ { x = 1 }, {}, { x = 2 }, { x = 3 } })
    assert.same({ { x = 2 }, { x = 3 } }, list_of(query.filter(v, "x > 1", { where = "x" })))
  end)

  it("leaves a priority queue in order, as remove does", function()
    local queue = scal.priority_queue(check.list(200, function(i) return i * 37 % 200 end))
    local even = query.filter(queue, "@ % 2 == 0")
    query.remove(queue, "@ % 2 == 0")
    for least = 0, 199 do assert.equal(least, (least % 2 == 0 and even or queue):pop()) end
  end)
end)

describe("a result", function()
  local queries = {
    function(c, options) return query.filter(c, "true", options) end,
    function(c, options) return query.map(c, "@", options) end,
    function(c, options) return query.group(c, "name", { n = "count()" }, options) end,
    function(c, options) return query.top(c, 1, "name", options) end,
  }

  it("lies where a copy would, or in `into`, at every level", function()
    local near <close>, outer, inner = scal.arena(), scal.pool(), scal.pool()
    local rows = { { name = check.LONG } }
    local following = scal.allocator({ near, propagate = "on_copy_construction" })
    for _, run in ipairs(queries) do
      assert.equal(scal.heap, scal.resource_of(run(near:vector(rows))))
      assert.equal(near, scal.resource_of(run(following:vector(rows))))
      local source = scal.vector(rows)
      local result = run(source, { into = scal.scoped(outer, inner) })
      scal.close(source)
      local _, element = pairs(result)(result)
      assert.same({ outer, inner }, { scal.resource_of(result), scal.resource_of(element) })
    end
  end)

  it("cannot go into a resource that is closed", function()
    local arena = scal.arena()
    arena:close()
    for _, run in ipairs(queries) do
      raises("released", run, scal.vector({ { name = "a" } }), { into = arena })
    end
  end)
end)

describe("query.remove", function()
  it("leaves handles with their elements", function()
    for _, resource in ipairs({ scal.heap, scal.arena(), scal.pool() }) do
      for _, kind in ipairs({ "vector", "deque", "list" }) do
        local c = resource[kind](resource, check.list(9, function(id) return { id = id } end))
        local gone, kept = c[3], c[8]
        assert.equal(3, query.remove(c, "id % 3 == 0"))
        kept.id, gone.id = 80, gone.id * 10
        assert.same({ 1, 2, 4, 5, 7, 80 }, list_of(query.map(c, "id")))
        assert.equal(30, gone.id)
      end
    end
  end)

  it("is noticed by a loop", function()
    local m = scal.map({ 1, 2, 3, 4 })
    raises("modified", function()
      for _ in pairs(m) do query.remove(m, "@ == 3") end
    end)
  end)

  it("works in a pool that is full", function()
    local pool <close> = scal.pool({ limit = 1 << 16 })
    local list = pool:list()
    while pcall(list.push, list, { id = #list }) do end
    assert.is_true(query.remove(list, "id % 2 == 0") > 100)
  end)

  it("refuses an image and a key", function()
    raises("read-only", query.remove, image.load(image.dump(scal.vector({ 1 }))), "false")
    raises("read-only", query.remove, scal.first(scal.unordered_set({ { 1 } })), "true")
  end)
end)

describe("query.map", function()
  it("packs, and names a value that does not fit", function()
    local v = scal.vector(check.list(600))
    for type in ("i8 i16 i32 i64 u8 u16 u32 f32 f64"):gmatch("%S+") do
      for _, text in ipairs({ "@ % 100", "@ % 100 + 0.0", "7" }) do
        assert.equal(picture(scal.vector(query.map(v, text), { type = type })),
          picture(query.map(v, text, { type = type })))
      end
    end
    assert.equal(300, #query.map(v, "@", { type = "i16", where = "@ % 2 == 0" }))
    raises("out of range: element 256: 256 does not fit", query.map, v, "@", { type = "u8" })
    raises("out of range: element 129:", query.map, v, "-@", { type = "i8" })
    raises("out of range: element 4:", query.map, v, "@ * -1e38", { type = "f32" })
    raises("bad argument: element 1:", query.map, v, "@ / 2", { type = "i32" })
  end)

  it("refuses nil, and names the element by its key", function()
    raises("bad argument: element 2: x is nil", query.map, scal.vector({ { x = 1 }, {} }), "x")
    raises('bad argument: element "ada": x is nil', query.map, scal.map({ ada = 1 }), "x")
    raises("bad argument: element 2, whose key is a boolean", query.map,
      scal.map({ [false] = { x = 1 }, [true] = 1 }), "x")
  end)
end)

describe("an aggregate", function()
  local ALL = { rows = "count()", n = "count(x)", sum = "sum(x)", min = "min(x)", max = "max(x)",
    mean = "mean(x)" }

  local function model(rows, keeps)
    local totals = { rows = 0, n = 0, sum = 0 }
    for _, row in ipairs(rows) do
      local x = row.x
      if keeps(row) then totals.rows = totals.rows + 1 end
      if keeps(row) and x ~= nil and x ~= scal.null then
        totals.n, totals.sum = totals.n + 1, totals.sum + x
        totals.min, totals.max = math.min(totals.min or x, x), math.max(totals.max or x, x)
        totals.mean = totals.sum / totals.n
      end
    end
    return totals
  end

  local function exactly(totals)
    local pictures = {}
    for name, value in pairs(totals) do pictures[name] = picture(value) end
    return pictures
  end

  it("gives what a plain loop does, to the last bit", function()
    math.randomseed(check.SEED)
    local makers = { function() return math.random(-99, 99) end, math.random,
      function() return scal.null end, function() return nil end }
    for mix = 1, 15 do
      local rows = check.list(check.is_eager and 40 or 700, function()
        local kind
        repeat kind = math.random(4) until mix >> kind - 1 & 1 == 1
        return { x = makers[kind](), team = math.random(40) }
      end)
      local v = scal.vector(rows)
      assert.same(exactly(model(rows, next)), exactly(query.total(v, ALL)))
      for team, totals in pairs(query.group(v, "team", ALL)) do
        assert.same(exactly(model(rows, function(row) return row.team == team end)),
          exactly(totals))
      end
    end
  end)

  it("is 0 or nil over nothing", function()
    assert.same({ rows = 0, n = 0, sum = 0 }, query.total(scal.vector(), ALL))
    assert.same({}, query.total(scal.vector({ 1 }), {}))
    assert.same({ {} }, list_of(scal.values(query.group(scal.vector({ 1 }), "@",
      { m = "max(x)" }))))
  end)

  it("wraps a sum of integers, but not a mean", function()
    local v = scal.vector({ math.maxinteger, math.maxinteger })
    assert.same({ sum = -2, mean = 2.0 ^ 63 }, query.total(v, { sum = "sum(@)", mean = "mean(@)" }))
  end)

  it("finds the extremes of strings, and passes over NaN", function()
    local ends = { min = "min(lower(@))", max = "max(@)" }
    assert.same({ min = check.LONG, max = "z" .. check.LONG },
      query.total(scal.vector({ "m", check.LONG:upper(), "z" .. check.LONG }), ends))
    ends.min = "min(@)"
    assert.same({ min = 1, max = 2.5 }, query.total(scal.vector({ 0 / 0, 1, 0 / 0, 2.5 }), ends))
    local nan = query.total(scal.vector({ 0 / 0 }), ends).max
    assert.is_true(nan ~= nan)
  end)

  it("names an element that it cannot take", function()
    local v = scal.vector({ scal.null, 1, "2", true })
    raises("bad argument: element 3: 'sum' needs a number, but @ is a string", query.total, v,
      { s = "sum(@)" })
    raises("bad argument: element 3: 'mean'", query.group, v, "1", { s = "mean(@)" })
    raises("bad argument: element 3: cannot compare @, which is a string, with a number",
      query.total,
      v, { s = "min(@)" })
    raises("bad argument: element 1: only numbers and strings", query.total, v, { s = "max(true)" })
  end)
end)

describe("query.group", function()
  it("has keys as a map does, with nil under null", function()
    local v = scal.vector({ { k = 1.0 }, {}, { k = 1 }, { k = scal.null }, { k = false },
      { k = { 1, 2 } }, { k = check.LONG }, { k = { 1, 2 } }, { k = check.LONG }, { k = 0.5 } })
    local groups = query.group(v, "k", { n = "count()" })
    assert.equal(picture(scal.vector({ 1, scal.null, false, { 1, 2 }, check.LONG, 0.5 })),
      picture(scal.keys(groups)))
    assert.same({ 2, 2, 1, 2, 2, 1 }, list_of(query.map(groups, "n")))
    raises("bad argument: element 2: a key cannot be NaN", query.group, scal.vector({ 1, 0 }),
      "0 / @", {})
  end)

  it("takes many groups, and computed strings", function()
    local size = check.scaled(20000)
    local v = scal.vector(check.list(size))
    for _, key in ipairs({ "@ % $n", "'a rather long key ' .. @ % $n" }) do
      local groups = query.group(v, key, { n = "count()", first = "min(@)" },
        { with = { n = size // 2 } })
      assert.equal(size // 2, #groups)
      assert.same(check.list(size // 2), list_of(query.map(groups, "first", { where = "n == 2" })))
    end
  end)
end)

describe("query.top", function()
  it("ranks as a stable sort does, either way", function()
    math.randomseed(check.SEED)
    for _, make in ipairs({ function() return math.random(50) end, math.random,
      function() return math.random(50) / math.random(2) // 1 end,
      function() return math.random(50) .. check.LONG end }) do
      local v = scal.vector(check.list(check.is_eager and 50 or 600,
        function(id) return { id = id, x = make() } end))
      for _, ascending in ipairs({ false, true }) do
        local sorted = scal.copy(v)
        sorted:sort({ by = "x", descending = not ascending })
        for _, n in ipairs({ 0, 1, 10, 10000 }) do
          assert.is_true(sorted:slice(1, n) == query.top(v, n, "x", { ascending = ascending }))
        end
      end
    end
  end)

  it("leaves out what has no value, and refuses what has no order", function()
    local v = scal.vector({ { x = 0 / 0 }, { x = 1 }, {}, { x = scal.null }, { x = 2.5 } })
    assert.same({ { x = 2.5 }, { x = 1 } }, list_of(query.top(v, math.maxinteger, "x")))
    raises("bad argument: element 2: cannot compare", query.top, scal.vector({ 1, "a" }), 1, "@")
    raises("bad argument: element 1: only numbers and strings", query.top, v, 1, "@")
  end)

  it("keeps the keys of a map", function()
    assert.equal('unordered_map{"b"=3,"c"=2}',
      picture(query.top(scal.map({ a = 1, b = 3, c = 2 }), 2, "@")))
    assert.equal('unordered_multimap{"a"=3,"a"=1}',
      picture(query.top(scal.multimap({ { "a", 1 }, { "a", 3 } }), 2, "@")))
  end)
end)

describe("columns", function()
  local function make()
    return { x = scal.vector({ 3, 1, 2 }, { type = "f32" }),
      name = scal.list({ "c", "a", check.LONG }),
      on = scal.bitvector({ true, false, true }) }
  end

  local function tables_of(columns)
    return { list_of(columns.x), list_of(columns.name), list_of(columns.on) }
  end

  it("give columns", function()
    local filtered = query.filter(make(), "on and not other")
    assert.same({ { 3, 2 }, { "c", check.LONG }, { true, true } }, tables_of(filtered))
    assert.equal("list", scal.kind(filtered.name))
    assert.same({ { 1, 2 }, { "a", check.LONG }, { false, true } },
      tables_of(query.top(make(), 2, "x", { ascending = true })))
  end)

  it("lose whole rows, even if one sequence has two names", function()
    local columns = make()
    columns.again = columns.x
    assert.equal(1, query.remove(columns, "again == 1"))
    assert.same({ { 3, 2 }, { "c", check.LONG }, { true, true } }, tables_of(columns))
    columns.fixed = scal.pair({ 1, 2 })
    refuses(columns.x, "bad argument: has no remove", query.remove, columns, "true")
  end)

  it("have records as their rows", function()
    assert.same({ { x = 1, name = "a", on = false } },
      list_of(query.map(make(), "@", { where = "not on" })))
    assert.equal(2, query.count(make(), function(row) return row.x > 1 end))
    assert.equal(2, query.count(make(), "@[$f]", { with = { f = "on" } }))
  end)

  it("may lie in an image, or be empty tables", function()
    local saved = image.load(image.dump(scal.from({ x = scal.vector({ 1.5, 2 },
      { type = "f64" }) })))
    assert.same({ sum = 7 }, query.total({ x = saved.x, y = saved.x }, { sum = "sum(x + y)" }))
    assert.equal(0, #query.filter({ x = scal.from({}) }, "x").x)
  end)

  it("must be sequences of one length", function()
    raises("bad argument: 'a' has 1 and 'b' has 0", query.count,
      { a = scal.vector({ 1 }), b = scal.vector() }, "a")
    raises("bad argument: the column 'a' must be a sequence, not a set", query.count,
      { a = scal.set() }, "a")
  end)
end)
