local check = require "support.check"
local ffi = require "scal.ffi"
local native = require "ffi.native"
local scal = require "scal"

local copy = native.libc:func("memcpy", "pointer", { "pointer", "pointer", "size" })

describe("ffi.hooks", function()
  for _, kind in ipairs({ "arena", "pool", "tracker" }) do
    it("gives malloc, calloc, realloc and free on " .. kind .. "s", function()
      local resource <close> = scal[kind]()
      local c = native.callable(ffi.hooks(resource))
      local block = copy(c.malloc(#check.LONG), check.LONG, #check.LONG)
      block = c.realloc(block, 5000)
      assert.equal(check.LONG, ffi.string(block, #check.LONG))
      assert.is_true(resource:stats().used >= 5000)
      c.free(block)
      assert.equal(("\0"):rep(60), ffi.string(c.calloc(3, 20), 60))
    end)
  end

  it("gives back all that is freed, on the heap too", function()
    check.collect()
    local c, before = native.callable(ffi.hooks(scal.heap)), scal.heap:stats().used
    local block = c.malloc(1000)
    assert.is_true(scal.heap:stats().used >= before + 1000)
    c.free(block)
    assert.equal(before, scal.heap:stats().used)
  end)

  it("has one set of pointers for each resource", function()
    local pools = check.list(100, function() return scal.pool() end)
    local hooks = check.list(100, function(index) return ffi.hooks(pools[index]) end)
    for index, pool in ipairs(pools) do
      assert.same(hooks[index], ffi.hooks(pool))
      assert.equal(0, pool:stats().used)
      native.callable(hooks[index]).malloc(2000)
      assert.is_true(pool:stats().used >= 2000)
      pool:close()
    end
  end)

  it("has the same pointers when the module is loaded again", function()
    local pool <close> = scal.pool()
    local hooks = ffi.hooks(pool)
    package.loaded["scal.ffi"] = nil
    local again = require "scal.ffi"
    package.loaded["scal.ffi"] = ffi
    assert.are_not.equal(ffi, again)
    assert.same(hooks, again.hooks(pool))
    assert.equal(ffi.address(copy), again.address(copy))
  end)

  it("returns NULL at the limit", function()
    local pool <close> = scal.pool({ limit = 16 << 10 })
    local c = native.callable(ffi.hooks(pool))
    local block = copy(c.malloc(5), "kept", 5)
    assert.is_nil(c.malloc(16 << 10))
    assert.is_nil(c.calloc(1 << 40, 1 << 40))
    assert.is_nil(c.realloc(block, 16 << 10))
    assert.equal("kept", ffi.string(block))
  end)

  it("serves after a reset, and refuses after a close", function()
    local tracker = scal.tracker({ guard = true })
    local c = native.callable(ffi.hooks(tracker))
    local stale = c.malloc(10)
    tracker:reset()
    c.free(stale)
    assert.is_nil(c.realloc(stale, 20))
    local block = assert(c.malloc(10))
    assert.equal(0, tracker:faults().double_frees)
    tracker:close()
    check.collect()
    c.free(block)
    assert.is_nil(c.malloc(10))
    check.raises("released", ffi.hooks, tracker)
  end)

  it("gets nothing from an image", function()
    local image = require "scal.image"
    local loaded <close> = image.load(image.dump(scal.vector({ 1 })))
    assert.is_nil(native.callable(ffi.hooks(scal.resource_of(loaded))).malloc(1))
  end)
end)

describe("hooks", function()
  local keep = native.subjects:func("keep_block", "void", { "pointer", "pointer" })
  local free_kept = native.subjects:func("free_kept_block", "void")

  -- Makes scal look for resources that have closed since they got hooks.
  local function churn()
    for _ = 1, 300 do
      local pool <close> = scal.pool()
      ffi.hooks(pool)
    end
    check.collect()
    check.collect()
  end

  it("keep an open resource when only a library has them", function()
    local options, figures = native.account()
    local held, seen = { resource = ffi.resource(options) }, setmetatable({}, { __mode = "v" })
    held.hooks = ffi.hooks(held.resource)
    keep(held.hooks.malloc, held.hooks.free)
    seen[1], held.resource, held.hooks = held.resource, nil, nil
    churn()
    assert.is_true(figures().blocks > 0)
    free_kept()
    assert.equal(0, figures().blocks)
    seen[1]:close()
    churn()
    assert.is_nil(seen[1])
  end)

  it("last after the close while the script has their table", function()
    local held = {}
    do
      local pool <close> = scal.pool()
      held.hooks = ffi.hooks(pool)
    end
    churn()
    assert.is_nil(native.callable(held.hooks).malloc(1))
  end)

  it("take no memory for good", function()
    local function kibibytes()
      churn()
      return collectgarbage("count")
    end
    local before = kibibytes()
    for _ = 1, 5 do churn() end
    assert.near(before, kibibytes(), 50)
  end)
end)
