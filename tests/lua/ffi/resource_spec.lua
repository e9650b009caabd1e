local check = require "support.check"
local ffi = require "scal.ffi"
local native = require "ffi.native"
local scal = require "scal"

local libc, subjects = native.libc, native.subjects
local malloc = libc:func("malloc", "pointer", { "size" })
local free = libc:func("free", "void", { "pointer" })

local apr = ffi.load("libapr-1.so.0")

-- The options of a resource on a new APR pool, which goes with it.
local function apr_pool(limit)
  local place = scal.vector({ 0 }, { type = "i64" })
  assert(apr:func("apr_initialize", "int")() == 0)
  assert(apr:func("apr_pool_create_ex", "int", { "pointer", "pointer", "pointer", "pointer" })(
    place, nil, nil, nil) == 0)
  return {
    allocate = apr:func("apr_palloc", "pointer", { "context", "size" }),
    close = apr:func("apr_pool_destroy", "void", { "context" }),
    context = place[1],
    limit = limit,
  }
end

local function records()
  return check.list(check.scaled(200), function(id)
    return { id = id, name = check.LONG .. id, tags = { "a", id } }
  end)
end

local function assert_aligned(resource)
  local c = native.callable(ffi.hooks(resource))
  for size = 1, 40 do
    assert.equal(0, ffi.address(assert(c.malloc(size))) % 16)
    assert.equal(0, ffi.address(resource:vector(check.list(size), { type = "f64" })) % 8)
  end
end

describe("a resource on", function()
  local mimalloc = ffi.load("libmimalloc.so.2")
  local FAMILIES = {
    malloc = function() return { allocate = malloc, free = free } end,
    ["malloc, with its alignment"] = function()
      return { allocate = malloc, free = free, alignment = 16 }
    end,
    aligned_alloc = function()
      return { allocate = libc:func("aligned_alloc", "pointer", { "align", "size" }), free = free }
    end,
    posix_memalign = function()
      local allocate = libc:func("posix_memalign", "int", { "pointer", "align", "size" })
      return { allocate = allocate, free = free }
    end,
    mimalloc = function()
      return {
        allocate = mimalloc:func("mi_malloc_aligned", "pointer", { "size", "align" }),
        free = mimalloc:func("mi_free_size_aligned", "void", { "pointer", "size", "align" }),
      }
    end,
    ["a mimalloc heap"] = function()
      return {
        allocate = mimalloc:func("mi_heap_malloc", "pointer", { "context", "size" }),
        free = mimalloc:func("mi_free", "void", { "pointer" }),
        close = mimalloc:func("mi_heap_delete", "void", { "context" }),
        context = mimalloc:func("mi_heap_new", "pointer")(),
      }
    end,
    ["an APR pool"] = apr_pool,
    ["an allocator that aligns nothing"] = native.account,
  }
  for name, options in pairs(FAMILIES) do
    it(name .. " holds containers and resources, aligned, until it closes", function()
      local resource <close> = ffi.resource(options())
      local on_heap = scal.heap:stats().allocations
      local direct, nested = resource:from(records()), resource:pool():arena():from(records())
      assert.equal(on_heap, scal.heap:stats().allocations)
      assert.equal(resource, scal.resource_of(direct[1].tags))
      assert.same(records(), scal.totable(direct))
      assert.is_true(direct == nested)
      resource:reset()
      check.raises("released", scal.totable, direct)
      assert.equal(0, resource:stats().used)
      assert_aligned(resource)
      resource:close()
      check.raises("released", resource.vector, resource)
    end)
  end

  it("mimalloc has its containers in mimalloc's memory", function()
    local is_inside = mimalloc:func("mi_check_owned", "u8", { "pointer" })
    local resource <close> = ffi.resource(FAMILIES.mimalloc())
    assert.equal(1, is_inside(resource:string(check.LONG)))
    assert.equal(0, is_inside(scal.string(check.LONG)))
  end)
end)

describe("ffi.resource", function()
  local aligned = subjects:func("account_take_aligned", "pointer", { "align", "size", "context" })
  local by_16 = subjects:func("account_take_16", "pointer", { "context", "size" })

  for name, extra in pairs({ padded = {}, aligned = { allocate = aligned },
    promised = { allocate = by_16, alignment = 16 } }) do
    it("frees each " .. name .. " block with its size, and then closes once", function()
      local options, figures = native.account(extra)
      local resource = ffi.resource(options)
      scal.close(resource:from(records()))
      assert.same({ blocks = 0, bytes = 0, closes = 0, faults = 0 }, figures())
      assert_aligned(resource)
      assert.is_true(figures().blocks > 40)
      resource:close()
      resource:close()
      assert.same(native.SETTLED, figures())
    end)
  end

  it("pads nothing within the promised alignment", function()
    local options, figures = native.account({ allocate = by_16, alignment = 16 })
    local resource <close> = ffi.resource(options)
    local _ <close> = resource:from(records())
    assert.equal(resource:stats().used, figures().bytes)
  end)

  it("gives back a block that breaks that promise", function()
    local options, figures = native.account({ alignment = 16 })
    local resource = ffi.resource(options)
    check.raises("no memory", resource.from, resource, { 1 })
    resource:close()
    assert.same(native.SETTLED, figures())
  end)

  it("raises no memory when the allocator refuses", function()
    for _, allocate in ipairs({ subjects:func("take_nothing", "pointer", { "size" }),
      subjects:func("store_nothing", "int", { "pointer", "size" }) }) do
      local resource <close> = ffi.resource({ allocate = allocate, free = free, name = "none" })
      check.raises('no memory: "none" could not get', resource.from, resource, { 1 })
    end
  end)

  it("has a name and a limit", function()
    local options, figures = native.account({ name = "legacy", limit = 4096 })
    local resource <close> = ffi.resource(options)
    local lines = resource:vector({ check.LONG })
    check.refuses(lines, "no memory: limit of 4096", scal.push, lines, ("x"):rep(4096))
    assert.equal(figures().bytes, resource:stats().reserved)
    assert.matches("legacy", scal.report())
    for _ = 1, 100 do lines[1] = ("x"):rep(1000) end
  end)

  it("counts against the limit what it cannot free", function()
    local resource <close> = ffi.resource(apr_pool(64 << 10))
    local rounds = 0
    check.raises("no memory", function()
      for _ = 1, 1000 do
        scal.close(resource:string(("x"):rep(1000)))
        rounds = rounds + 1
      end
    end)
    assert.is_true(rounds > 40 and rounds <= 65, rounds)
    resource:reset()
    assert.is_true(resource:stats().reserved > 60 << 10)
    check.raises("no memory: limit of 65536", resource.string, resource, ("x"):rep(5000))
  end)

  it("refuses everything under a limit of 0, which reads as 0", function()
    for _, options in ipairs({ native.account({ limit = 0, collect = false }), apr_pool(0) }) do
      local resource <close> = ffi.resource(options)
      assert.equal(0, resource:stats().limit)
      check.raises("no memory: limit of 0 bytes", resource.vector, resource)
    end
  end)

  it("closes when nothing in it is reachable, and no sooner", function()
    local options, figures = native.account()
    local held = { ffi.resource(options):from({ row = { check.LONG } }).row }
    for name in pairs(options) do options[name] = nil end
    check.collect()
    held[1]:push(check.LONG)
    assert.equal(0, figures().closes)
    table.remove(held)
    check.collect()
    assert.same(native.SETTLED, figures())
  end)

  it("refuses a signature that says too little or too much", function()
    local UNFIT = {
      allocate = { { "void", "size" }, { "pointer" }, { "pointer", "size", "size" },
        { "pointer", "u64" }, { "pointer", "pointer", "size" }, { "int", "size" } },
      free = { { "void" }, { "void", "pointer", "pointer" }, { "void", "pointer", "int" } },
      close = { { "void", "pointer" }, { "void", "context", "context" } },
    }
    for option, signatures in pairs(UNFIT) do
      for _, types in ipairs(signatures) do
        local options = { allocate = malloc }
        options[option] = libc:func("abort", types[1], { table.unpack(types, 2) })
        check.raises(("bad argument: '%s' needs a function"):format(option), ffi.resource, options)
      end
    end
  end)

  it("refuses options that are missing, unknown or of no use, and closes nothing", function()
    check.raises("bad argument: a native function as 'allocate', got nil", ffi.resource)
    check.raises("bad argument: needs the option 'context'", ffi.resource, { allocate = by_16 })
    check.raises("bad argument: needs a parameter of the type context", ffi.resource,
      { allocate = malloc, context = 1 })
    for cause, extra in pairs({
      ["no option 'dealloc'"] = { dealloc = free },
      ["as 'free', got a function"] = { free = print },
      ["as 'close', got a boolean"] = { close = true },
      ["as 'context', got a string container"] = { context = scal.string("moves") },
      ["power of two as 'alignment', got 24"] = { alignment = 24 },
      ["power of two as 'alignment', got 0"] = { alignment = 0 },
      ["as 'alignment', got " .. math.mininteger] = { alignment = math.mininteger },
      ["as 'limit'"] = { limit = -1 },
    }) do
      local options, figures = native.account(extra)
      check.raises("bad argument: " .. cause, ffi.resource, options)
      check.collect()
      assert.equal(0, figures().closes)
    end
  end)
end)
