-- A trial for host.run: a finalizer uses every kind of native object. Lua finalizes in reverse
-- order of creation, so where it is created among them decides which it outlives.
local check = require "support.check"
local ffi = require "scal.ffi"
local native = require "ffi.native"
local scal = require "scal"

local subjects = native.subjects

local STEPS = {
  function(all) all.compare = subjects:func("compare_last_digits", "i64", { "i64", "i64" }) end,
  function(all) all.resource = ffi.resource((native.account())) end,
  function(all) all.set = all.resource:set({ 19, 21 }, { compare = all.compare }) end,
  function(all) all.pool = all.resource:pool() end,
  function(all)
    all.hooks = ffi.hooks(all.pool)
    subjects:func("keep_block", "void", { "pointer", "pointer" })(all.hooks.malloc, all.hooks.free)
  end,
}

local function works_or_is_released(fn, ...)
  local succeeded, failure = pcall(fn, ...)
  assert(succeeded or check.tag_of(failure) == "released", failure)
end

local function use(all)
  assert(all.compare(1, 2) < 0)
  works_or_is_released(function() assert(all.set:has(9)) end)
  works_or_is_released(function() all.resource:from({ check.LONG }) end)
  works_or_is_released(ffi.hooks, all.pool)
  subjects:func("free_kept_block", "void")()
  -- Lua only warns of an error in a finalizer, so the spec must see that this one got to its end.
  subjects:func("count_finalizer", "int")()
end

local function create(place)
  local all = {}
  for index = 1, #STEPS + 1 do
    if index == place then setmetatable(all, { __gc = use }) end
    if STEPS[index] then STEPS[index](all) end
  end
  return all
end

return function(text)
  local place, ending = text:match("(%d+) (%a+)")
  package.loaded.survivor = create(tonumber(place))
  if ending == "collected" then
    package.loaded.survivor.pool:close()
    for _ = 1, 3 do ffi.hooks(scal.pool()) end
    package.loaded.survivor = nil
    check.collect()
    check.collect()
  end
  return 0
end
