-- A trial for host.run: refuses each request of one operation in turn. Returns how often that made
-- the operation fail.
local check = require "support.check"
local scal = require "scal"
local starve = require "starve"

-- Each sets up, and returns the operation. After it may come a check of each attempt's outcome.
local OPERATIONS = {}

function OPERATIONS.require()
  local open = package.searchers[4]("scal.ffi")
  return function() assert(open().load("libc.so.6"):func("abs", "int", { "int" })(-1) == 1) end
end

function OPERATIONS.load(ffi)
  return function() assert(#tostring(ffi.load("libc.so.6")) > 0) end
end

function OPERATIONS.func(ffi, native)
  return function()
    local abs = native.libc:func("abs", "int", { "int" })
    assert(#tostring(ffi.func(ffi.pointer(ffi.address(abs)), "int", { "int" })) > 0)
  end
end

function OPERATIONS.call(ffi, native)
  local find = native.libc:func("strchr", "string", { "string", "int" })
  local text = scal.string(check.LONG)
  return function()
    assert(find(text, 108) == check.LONG)
    assert(ffi.string(ffi.pointer(ffi.address(text))) == check.LONG)
  end
end

-- After a failure the context is still the script's, so nothing may close it.
function OPERATIONS.resource(ffi, native)
  local options, figures = native.account()
  local kept = check.list(2000)
  local count = 0
  return function()
    local resource = ffi.resource(options)
    count = count + 1
    kept[count] = resource
  end, function()
    check.collect()
    assert(figures().closes == 0, "a resource that was never returned closed its context")
    assert(count == 0 or kept[count]:stats().used == 0)
  end
end

function OPERATIONS.containers(ffi, native)
  local options, figures = native.account()
  local resource = ffi.resource(options)
  local rows = check.list(20, function() return { check.LONG } end)
  return function() scal.close(resource:from(rows)) end,
    function() assert(figures().blocks == 0) end
end

function OPERATIONS.hooks(ffi, native)
  return function()
    local tracker <close> = scal.tracker()
    local c = native.callable(ffi.hooks(tracker))
    c.free(c.malloc(100))
    assert(tracker:stats().used == 0)
  end
end

function OPERATIONS.compare(_, native)
  local options = { compare = native.libc:func("strverscmp", "int", { "string", "string" }) }
  local names = { check.LONG:rep(9) .. 10, check.LONG:rep(9) .. 9 }
  return function() assert(scal.copy(scal.set(names, options)):first() == names[2]) end
end

local function is_about_memory(failure)
  return failure == "not enough memory" or check.tag_of(failure) == "no memory"
end

return function(name)
  local operation, verify
  if name == "require" then
    operation = OPERATIONS.require()
  else
    operation, verify = OPERATIONS[name](require "scal.ffi", require "ffi.native")
  end
  local failures = 0
  -- Lua tries again after a refusal, and so does scal: it takes more than one to reach the script.
  for _, refusals in ipairs({ math.maxinteger, 4, 2, 1 }) do
    for served = 0, math.maxinteger do
      local refused, succeeded, failure = starve(served, refusals, operation)
      assert(succeeded or (refused > 0 and is_about_memory(failure)), failure)
      failures = failures + (succeeded and 0 or 1)
      if verify then verify() end
      if refused == 0 then break end
    end
  end
  return failures
end
