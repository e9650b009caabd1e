-- A query of each sort, for the sweeps that make each allocation fail.
local check = require "support.check"
local query = require "scal.query"
local scal = require "scal"

local chores = {}

local function less(a, b) return a < b end

-- Returns the rows, and some columns.
function chores.setup(allocator)
  local rows = allocator:vector(check.list(5, function(id)
    return { id = id, name = id % 2 .. check.LONG, tags = { id }, ["only" .. id] = true,
      run = print }
  end))
  return rows, { x = allocator:vector({ 1, 2, 3 }, { type = "f64" }),
    name = allocator:list({ "a", check.LONG, "c" }) }
end

chores.all = {
  count = function(rows)
    return query.count(rows, "contains(name .. id, $s)", { with = { s = check.LONG } })
  end,
  filter = function(rows, _, into)
    return query.filter(rows, "id > 1 and tags[1]", { into = into })
  end,
  remove = function(rows) return query.remove(rows, function(row) return row.id % 2 == 0 end) end,
  map = function(rows, _, into)
    return query.map(rows, "$t[id] or @", { with = { t = { { 1 } } }, into = into })
  end,
  packed = function(rows, _, into) return query.map(rows, "id", { type = "i8", into = into }) end,
  results = function(rows, _, into)
    return query.map(rows, function(row) return row.id > 2 and { row.name } or row.tags end,
      { into = into })
  end,
  total = function(rows) return query.total(rows, { least = "min(name)", n = "count()" }) end,
  group = function(rows, _, into)
    return query.group(rows, "name", { most = "max(name)" }, { into = into })
  end,
  top = function(rows, _, into) return query.top(rows, 2, "name", { into = into }) end,
  numbers = function(rows)
    return query.update(rows, "id, tags[1] = id + 1, 0", { where = "id > 1" })
  end,
  update = function(rows)
    return query.update(rows,
      "id, name, copy, only1, tags[2], run = id + 1, name .. id, tags, nil, name, 1")
  end,
  adding = function(rows) return query.update(rows, "id, a, b = id * 2, id, name") end,
  ["filter columns"] = function(_, columns, into)
    return query.filter(columns, "x > 1", { into = into })
  end,
  ["update columns"] = function(_, columns)
    return query.update(columns, "x, name = x + 1, name .. name")
  end,
  rows = function(_, columns, into) return query.map(columns, "@", { into = into }) end,
  queue = function(_, _, into)
    local queue <close> = into:priority_queue({ 3, 1, 2, 4 }, { compare = less })
    query.remove(queue, "@ == 1")
    return query.filter(queue, "@ > 2", { into = into })
  end,
  sorted = function(rows, _, into)
    local map <close> = scal.map(rows)
    return query.top(query.filter(map, "true", { into = into }), 3, "id", { into = into })
  end,
}

function chores.picture(rows, columns)
  return check.picture(rows) .. check.picture(columns.x) .. check.picture(columns.name)
end

return chores
