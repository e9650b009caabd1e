local scal = require "scal"

describe("a first program", function()
  it("keeps a request in an arena and its cart on the heap", function()
    local carts = scal.unordered_map()
    local order
    do
      local scratch <close> = scal.arena({ name = "request", limit = 8 << 20 })
      order = scratch:from({ user = "ada", items = { { sku = "B-2", quantity = 1 } } })
      scal.push(order.items, { sku = "A-1", quantity = 2 })
      assert.is_true(scal.resource_of(order.items[2]) == scratch)
      carts[order.user] = order.items
    end
    assert.same({ { sku = "B-2", quantity = 1 }, { sku = "A-1", quantity = 2 } },
      scal.totable(carts.ada))
    assert.error_matches(function() return order.user end,
      'scal: released: this unordered_map was in arena "request"')
  end)
end)
