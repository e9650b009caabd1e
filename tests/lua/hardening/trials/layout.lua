-- A script that prints what depends on the hash seeds: the order of a table's keys, and how often a
-- hashed set compares two keys, which it does when 32 bits of their hashes agree.
local scal = require "scal"

local fields = {}
for number = 1, 50 do fields["key" .. number] = number end
local order = {}
for _, number in pairs(fields) do table.insert(order, number) end

local collisions = {}
local set = scal.unordered_set(nil, { hash = math.abs, equal = function(a, b)
  table.insert(collisions, a + b)
  return a == b
end })
for number = 1, 300000 do set:add(number) end
print(table.concat(order, " "))
print(table.concat(collisions, " "))
