-- A tour of allocators and their policies, printing where each level of a container lives.
-- Usage: lua5.4 policies.lua
local scal = require "scal"

local red <close> = scal.pool({ name = "red" })
local green <close> = scal.pool({ name = "green" })
local blue <close> = scal.pool({ name = "blue" })

---The resource of a container, of its first element, and so on down.
---@param container scal.Container
---@return string
local function levels(container)
  local name, element = scal.resource_of(container):stats().name, scal.get(container, 1)
  return scal.kind(element) and name .. " > " .. levels(element) or name
end

---@param label string
---@param container scal.Container
local function show(label, container) print(("  %-38s %s"):format(label, levels(container))) end

local nest = { { { { "four levels" } } } }

print("Scoped: the container decides where its elements live")
show("red", red:from(nest))
show("scoped(red, green)", scal.scoped(red, green):from(nest))
show("scoped(red, green, blue)", scal.scoped(red, green, blue):from(nest))
show("red, storing a green vector", red:vector({ green:vector() }))

print("\nMoves with value: each element decides for itself")
local loose = scal.allocator({ red, scoped = false })
local sticky = scal.allocator({ green, propagate = "on_copy_construction" })
show("red, storing a table", loose:vector({ {} }))
show("red, storing a green vector", loose:vector({ green:vector() }))
show("red, storing one whose copies follow", loose:vector({ sticky:vector() }))

-- Each takes a red container and a green one, and returns the one to look at.
---@type (fun(source: scal.Vector, target: scal.Vector): scal.Vector)[]
local operations = {
  function(source) return scal.copy(source) end,
  function(source) return scal.move(source) end,
  function(source, target) scal.assign(target, source) return target end,
  function(source, target) scal.assign(target, scal.give(source)) return target end,
  function(source, target) scal.swap(target, source) return target end,
}

print("\nPropagation: where red contents end up; the target of the last three starts out green")
local row = "  %-22s %-14s %-14s %-14s %-14s %s"
print(row:format("propagate", "copy", "move", "assign", "assign a gift", "swap"))
for _, policy in ipairs({ "never", "pmr", "on_copy_construction", "on_move_assignment",
  "on_copy_assignment" }) do
  local places = {}
  for index, operation in ipairs(operations) do
    local source = scal.allocator({ red, propagate = policy }):vector({ {} })
    local target = scal.allocator({ green, propagate = policy }):vector()
    places[index] = levels(operation(source, target))
  end
  print(row:format(policy, table.unpack(places)))
end
