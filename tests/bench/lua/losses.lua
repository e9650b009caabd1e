-- Where tables win: work that Lua does in an instruction or two, and scal in a call.
local kit = require "kit"
local scal = require "scal"

-- Runs the same code on a container and on a table.
local function row(name, build_ours, build_theirs, work)
  local function measure(build)
    return function(size)
      local subject = build(size)
      return kit.best_time(size, function() work(subject, size) end)
    end
  end
  return {
    name = name, peer = "a table", unit = "ns",
    ours = measure(build_ours), theirs = measure(build_theirs),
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

return {
  row("one read: v[i]", vector, numbers, function(v, size)
    for i = 1, size do local _ = v[i] end
  end),
  row("one step of pairs", vector, numbers, function(v)
    local sum = 0
    for _, value in pairs(v) do sum = sum + value end
  end),
  row("db[i].score, in an arena", records_in(scal.arena), kit.records_in_tables, read_fields),
  row("db[i].score, in a pool", records_in(scal.pool), kit.records_in_tables, read_fields),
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
