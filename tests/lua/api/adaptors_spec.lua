local check = require "support.check"
local scal = require "scal"

local function drain(adaptor)
  local popped = {}
  while #adaptor > 0 do
    local next_one = adaptor:peek()
    table.insert(popped, adaptor:pop())
    assert(popped[#popped] == next_one)
  end
  assert(adaptor:peek() == nil and adaptor:pop() == nil)
  return popped
end

for kind, case in pairs({
  stack = { { "vector", "deque", "list" }, { 2, 1, 3, 1.5 } },
  queue = { { "deque", "list" }, { 1.5, 3, 1, 2 } },
  priority_queue = { { "vector", "deque" }, { 1, 1.5, 2, 3 } },
}) do
  describe("a " .. kind, function()
    for _, over in ipairs(case[1]) do
      it("pops in its order over a " .. over, function()
        local adaptor = scal[kind]({ 1.5, 3 }, { over = over })
        adaptor:push(1)
        adaptor:push(2)
        assert.same(case[2], drain(adaptor))
      end)
    end

    it("cannot be written by index", function()
      local adaptor = scal[kind]({ 1, 2 })
      check.refuses(adaptor, "bad argument: " .. kind, function() adaptor[1] = 3 end)
    end)
  end)
end

describe("a priority_queue", function()
  it("takes a compare function, or descending", function()
    assert.same({ 3, 2, 1 }, drain(scal.priority_queue({ 2, 3, 1 }, { compare = "descending" })))
    assert.same({ "c", "bb", "aaa" }, drain(scal.priority_queue({ "aaa", "c", "bb" },
      { compare = function(a, b) return #a < #b end })))
  end)

  it("carries values that have no order behind a priority, which a sorted key may not", function()
    local jobs, popped = scal.priority_queue(), {}
    local tied = { 2, { name = "b" } }
    for _, job in ipairs({ tied, { 1, print }, { 2, "a" }, tied }) do jobs:push(scal.pair(job)) end
    for i = 1, #jobs do popped[i] = scal.totable(jobs:pop()) end
    assert.same({ { 1, print }, { 2, "a" }, tied, tied }, popped)
    check.raises("bad argument: has no default order", jobs.push, jobs, scal.pair({ print, 1 }))
    check.raises("bad argument: has no default order", scal.set, { scal.pair({ 1, print }) })
  end)

  it("orders pairs by their priority, and hands out elements that last", function()
    local jobs = scal.priority_queue()
    for priority, job in pairs({ [3] = "rest", [1] = "build", [2] = "test" }) do
      jobs:push(scal.pair({ priority, job }))
    end
    local popped = drain(jobs)
    assert.same({ "build", "test", "rest" }, check.list(3, function(n) return popped[n][2] end))
  end)

  it("refuses a value that has no order", function()
    local queue = scal.priority_queue({ 1, 2 })
    check.refuses(queue, "bad argument: NaN", scal.push, queue, 0 / 0)
    check.refuses(queue, "bad argument: no default order", scal.push, queue, { id = 1 })
  end)
end)
