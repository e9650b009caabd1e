local check = require "support.check"
local scal = require "scal"

local function records()
  return check.list(12, function(n) return { id = n * 5 % 13, tags = { check.LONG .. n } } end)
end

local function plain(value) return check.is_container(value) and scal.totable(value) or value end

-- Each does the same to a table and to a container, and may return what it has read.
local USES = {
  ["table.insert"] = function(rows)
    table.insert(rows, { id = 20 })
    table.insert(rows, 1, { id = 21 })
    table.insert(rows, 5, rows[9])
  end,
  ["table.remove"] = function(rows)
    return table.remove(rows), table.remove(rows, 1), table.remove(rows, 4),
      table.remove(rows, #rows + 1)
  end,
  ["table.remove until empty"] = function(rows)
    while #rows > 0 do table.remove(rows, 1) end
    return table.remove(rows)
  end,
  ["table.sort"] = function(rows) table.sort(rows, function(a, b) return a.id > b.id end) end,
  ["table.move"] = function(rows)
    table.move(rows, 1, 6, 3)
    table.move(rows, 5, 12, 2)
    table.move({ { id = 30 }, { id = 31 } }, 1, 2, #rows + 1, rows)
    return table.unpack(table.move(rows, 2, 4, 1, {}))
  end,
  ["table.unpack"] = function(rows) return table.unpack(rows, 11, 14) end,
  ["table.concat"] = function(rows) return table.concat(rows[2].tags, ", ") end,
  ipairs = function(rows)
    for index, row in ipairs(rows) do row.id = row.id + index end
  end,
  ["the swap idiom"] = function(rows)
    for i = 1, #rows do
      local j = i * 7 % #rows + 1
      rows[i], rows[j] = rows[j], rows[i]
    end
    rows[1], rows[2], rows[3] = rows[2], rows[3], rows[1]
    rows[4].tags, rows[5].tags = rows[5].tags, rows[4].tags
  end,
  ["removal by the last element"] = function(rows)
    local removed = rows[3]
    rows[3] = rows[#rows]
    rows[#rows] = nil
    return removed
  end,
}

describe("a sequence of records gives the results of a table", function()
  for name, use in pairs(USES) do
    it("in " .. name, function()
      local model = records()
      local expected = table.pack(use(model))
      for _, resource in ipairs({ scal.heap, scal.arena(), scal.pool() }) do
        for _, kind in ipairs({ "vector", "deque", "list" }) do
          local rows = resource[kind](resource, records())
          local results = table.pack(use(rows))
          for index = 1, results.n do results[index] = plain(results[index]) end
          assert.same(expected, results)
          assert.same(model, rows:totable())
        end
      end
    end)
  end
end)
