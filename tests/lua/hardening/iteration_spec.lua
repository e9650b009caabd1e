local check = require "support.check"
local operations = require "support.operations"
local scal = require "scal"
local specimens = require "support.specimens"

local SIZE = check.is_eager and 40 or 150

describe("a loop over", function()
  for _, specimen in ipairs(specimens.all) do
    if specimen.is_map or specimen.is_set then
      for name, removes in pairs({ every = function() return true end,
        ["every third"] = function(step) return step % 3 == 0 end }) do
        it(("a %s may remove %s key as it comes"):format(specimen.name, name), function()
          local container = specimen:make(scal.heap, SIZE)
          local expected, seen, kept = check.entries(pairs(container)), {}, {}
          for key in pairs(container) do
            table.insert(seen, check.picture(key))
            if removes(#seen) then container[key] = nil else table.insert(kept, seen[#seen]) end
          end
          local function keys_of(entries)
            return check.list(#entries, function(n) return check.picture(entries[n][1]) end)
          end
          assert.same(keys_of(expected), seen)
          assert.same(kept, keys_of(check.entries(pairs(container))))
        end)
      end
    end

    if not (specimen.kind:find("multi") or specimen.kind:find("queue") or specimen.kind == "stack")
    then
      it(("a %s may assign to any existing key"):format(specimen.name), function()
        local container, steps = specimen:make(scal.heap, 40), 0
        local entries = check.entries(pairs(container))
        for key in pairs(container) do
          steps = steps + 1
          container[key] = specimen.is_set or specimen.value(99)
          container[entries[#entries + 1 - steps][1]] = specimen.is_set or specimen.value(98)
        end
        assert.equal(#entries, steps)
      end)
    end

    it(("a %s goes on correctly after any operation, or raises"):format(specimen.name), function()
      for _, operation in ipairs(operations.of(specimen)) do
        local arena <close> = scal.arena()
        local container = specimen:make(arena, 6)
        local step = pairs(container)
        local seen = { [check.picture(step())] = true }
        operation.run(container, specimen:make(arena, 3, 30), operations.arguments(specimen, arena))
        local succeeded, rest = pcall(check.entries, step)
        if succeeded then
          -- It gives only what is there now, and nothing twice.
          for _, entry in ipairs(rest) do
            local key = check.picture(entry[1])
            assert(not seen[key] or specimen.kind:find("multi"), operation.name)
            assert(scal.get(container, entry[1]) ~= nil, operation.name)
            seen[key] = true
          end
        else
          local tag = operation.uses:find("close") and "released" or "modified"
          assert.equal(tag, check.tag_of(rest), operation.name)
        end
      end
    end)
  end

  for _, kind in ipairs({ "multiset", "unordered_multiset" }) do
    it(("a %s may remove a repeated key"):format(kind), function()
      local set, seen = scal[kind]({ 1, 1, 2, 2, 2, 3, 3 }), {}
      for key in pairs(set) do
        table.insert(seen, key)
        if #seen == 4 then set:erase(key) end
      end
      assert.same({ 1, 1, 2, 2, 3, 3 }, seen)
    end)
  end

  it("a range may remove its keys, and stops at its end", function()
    local set = scal.set(check.list(200))
    for key in set:range(2, 199) do set:erase(key) end
    assert.same({ 1, 200 }, set:totable())
  end)

  it("a container keeps it alive, and stays ended once it ends", function()
    local step = pairs(scal.vector({ "only" }))
    check.collect()
    assert.same({ 1, "only" }, { step() })
    assert.is_nil(step())
    assert.is_nil(step())
  end)
end)
