local check = require "support.check"
local host = require "host"
local native = require "ffi.native"

describe("a library", function()
  it("stays loaded for what came from it, with its own object gone", function()
    assert.equal("-2\t1\t1\n", native.run(([[
      local ffi, scal = require "scal.ffi", require "scal"
      local function declare(...) return ffi.load(%q):func(...) end
      local address = ffi.address(declare("invert_int", "int"))
      for _ = 1, 3 do collectgarbage() end
      local inverted = ffi.func(ffi.pointer(address), "int", { "int" })(1)
      local set = scal.set({ 9 }, {
        compare = declare("compare_last_digits", "i64", { "i64", "i64" }),
      })
      local resource = ffi.resource({
        allocate = declare("account_take_odd", "pointer", { "context", "size" }),
        free = declare("account_give_back", "void", { "size", "context", "pointer" }),
        context = declare("account_open", "pointer")(),
      })
      for _ = 1, 3 do collectgarbage() end
      print(inverted, set:count(19), #resource:vector({ 1 }))
    ]]):format(native.SUBJECTS)))
  end)
end)

describe("a finalizer that uses native code", function()
  for _, ending in ipairs({ "collected", "closing" }) do
    for place = 1, 6 do
      it(("is safe at place %d of the order, when %s"):format(place, ending), function()
        local _, figures = native.account()
        local count = native.subjects:func("count_finalizer", "int")
        local before = count()
        host.run("ffi.finalizers", place .. " " .. ending)
        assert.equal(before + 2, count())
        assert.same(native.SETTLED, figures())
      end)
    end
  end

  it("gets released once scal itself has been finalized", function()
    assert.matches("^" .. ("[^\n]*scal: released: [^\n]*\n"):rep(3) .. "$", native.run([[
      Last = setmetatable({}, { __gc = function(self)
        for _, use in ipairs(self) do print(select(2, pcall(use))) end
      end })
      local ffi, scal = require "scal.ffi", require "scal"
      local pool = scal.pool()
      local malloc = ffi.func(ffi.hooks(pool).malloc, "pointer", { "size" })
      Last[1] = function() malloc(1) end
      Last[2] = function() ffi.hooks(pool) end
      Last[3] = function() ffi.resource({ allocate = malloc }) end
    ]]))
  end)

  it("can ask for hooks in the middle of ffi.hooks", function()
    assert.is_true(host.run("ffi.reentry") > 0)
  end)
end)

describe("when memory runs out at each request in turn,", function()
  for name in pairs(check.set("require load func call resource containers hooks compare")) do
    it(name .. " fails cleanly, and works afterwards", function()
      assert.is_true(host.run("ffi.starvation", name) > 0)
    end)
  end
end)
