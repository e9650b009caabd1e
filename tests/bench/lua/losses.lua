-- Where tables win: work that Lua does in an instruction or two, and scal in a call.
local kit = require "kit"
local scal = require "scal"

-- Runs the same code on a container and on a table.
local function row(name, build_ours, build_theirs, work, their_work)
  return {
    name = name, peer = "a table", unit = "ns",
    both = function(size)
      local ours, theirs = build_ours(size), build_theirs(size)
      return kit.best_times(size, function() work(ours, size) end,
        function() (their_work or work)(theirs, size) end, 4)
    end,
  }
end

local function numbers(size) return kit.list(size, function(i) return i end) end

local function vector(size) return scal.vector(numbers(size)) end

local function read_fields(db, size)
  for i = 1, size do local _ = db[i].score end
end

local function records_in(resource)
  return function(size) return kit.records_in(resource(), size) end
end

local function write_fields(db, size)
  for i = 1, size do db[i].score = i end
end

local function against_an_arena(place, resource)
  local compared = row("db[i].score, in " .. place, records_in(resource), records_in(scal.arena),
    read_fields)
  compared.peer, compared.target = "scal, in an arena", 0.8
  return compared
end

local function grow(node, depth)
  if depth > 1 then
    node.left, node.right = { value = depth }, { value = depth }
    grow(node.left, depth - 1)
    grow(node.right, depth - 1)
  end
  return node
end

local function count_nodes(node)
  return node and 1 + count_nodes(node.left) + count_nodes(node.right) or 0
end

return {
  row("one read: v[i]", vector, numbers, function(v, size)
    for i = 1, size do local _ = v[i] end
  end),
  row("one step of pairs", vector, numbers, function(v)
    local sum = 0
    for _, value in pairs(v) do sum = sum + value end
  end),
  row("db[i].score, in an arena", records_in(scal.arena), kit.records_in_tables, read_fields),
  row('scal.get(db, i, "score")', records_in(scal.arena), kit.records_in_tables, function(db, size)
    local get = scal.get
    for i = 1, size do local _ = get(db, i, "score") end
  end, read_fields),
  row("db[i].score = i, in an arena", records_in(scal.arena), kit.records_in_tables, write_fields),
  row('scal.store(db, i, "score", i)', records_in(scal.arena), kit.records_in_tables,
    function(db, size)
      local store = scal.store
      for i = 1, size do store(db, i, "score", i) end
    end, write_fields),
  against_an_arena("a pool", scal.pool),
  against_an_arena("the heap", function() return scal.heap end),
  {
    name = "sort records with a comparator", peer = "table.sort", unit = "ns",
    both = function(size)
      local function by_score(a, b) return a.score < b.score end
      local count = size // 20
      local list = kit.list(count, function(i) return { id = i, score = math.random() } end)
      local db = scal.arena():vector(list)
      return kit.time(count, function() db:sort({ compare = by_score }) end),
        kit.time(count, function() table.sort(list, by_score) end)
    end,
  },
  {
    name = "a tree of tiny nodes: build and walk", peer = "tables", unit = "ns",
    both = function(size)
      local depth = math.floor(math.log(size / 8, 2))
      return kit.best_times(1 << depth, function()
        local arena <close> = scal.arena()
        count_nodes(grow(arena:from({ value = 0 }), depth))
      end, function() count_nodes(grow({ value = 0 }, depth)) end, 4)
    end,
  },
  {
    name = "tiny data: make three numbers", peer = "a table", unit = "ns",
    ours = function(size)
      return kit.time(size, function()
        for i = 1, size do local _ = scal.vector({ i, i, i }) end
      end)
    end,
    theirs = function(size)
      return kit.time(size, function()
        for i = 1, size do local _ = { i, i, i } end
      end)
    end,
  },
}
