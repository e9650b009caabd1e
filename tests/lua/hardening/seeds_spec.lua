local function layouts(command, seed)
  local script = " tests/lua/hardening/trials/layout.lua"
  local process <close> = assert(io.popen(("SCAL_SEED=%d '%s'"):format(seed, command) .. script))
  local in_lua, in_scal = process:read("l", "l")
  assert(in_lua and in_scal)
  return { in_lua, in_scal }
end

describe("hash seeds", function()
  it("repeat in the tests, for Lua and for scal, and follow SCAL_SEED #own_state", function()
    local interpreter = os.getenv("SCAL_BUILD") .. "/tests/lua/interpreter"
    local first, other = layouts(interpreter, 1), layouts(interpreter, 2)
    assert.same(first, layouts(interpreter, 1))
    assert.is_true(first[1] ~= other[1] and first[2] ~= other[2])
  end)

  -- Under a sanitizer there is no other interpreter that can load scal.
  if not os.getenv("SCAL_LUA"):find("interpreter$") then
    it("stay random for users #own_state", function()
      local lua = os.getenv("SCAL_LUA")
      assert.are_not.equal(layouts(lua, 1)[2], layouts(lua, 1)[2])
    end)
  end
end)
