local image = require "scal.image"
local scal = require "scal"

local MEGABYTE = 1 << 20

local function load_large()
  local live <close> = scal.from({ row = { text = ("x"):rep(MEGABYTE) } })
  return image.load(image.dump(live))
end

local function lua_megabytes()
  for _ = 1, 3 do collectgarbage() end
  return collectgarbage("count") / 1024
end

describe("a loaded image", function()
  it("keeps its string alive for its last element, and no longer", function()
    local before = lua_megabytes()
    local held = { load_large().row }
    assert.near(before + 1, lua_megabytes(), 0.2)
    assert.equal(MEGABYTE, #held[1].text)
    table.remove(held)
    assert.near(before, lua_megabytes(), 0.2)
  end)

  it("reads its string in place", function()
    local bytes = image.dump(load_large())
    local before = lua_megabytes()
    local images = { image.load(bytes), image.load(bytes) }
    assert.near(before, lua_megabytes(), 0.2)
    assert.is_true(scal.heap:stats().reserved < MEGABYTE and images[1] == images[2])
  end)

  it("ends at a close, apart from the elements that the script holds", function()
    local root, row
    do
      local loaded <close> = load_large()
      root, row = loaded, loaded.row
      assert.error_matches(function() scal.close(row) end, "bad argument: .* still an element")
    end
    assert.error_matches(function() return root.row end, "released: .* has been closed")
    assert.error_matches(function() return image.dump(root) end, "released")
    assert.equal(MEGABYTE, #row.text)
  end)

  it("ends altogether when its resource is closed", function()
    local before = lua_megabytes()
    local row = load_large().row
    assert.matches("image", scal.report())
    scal.resource_of(row):close()
    assert.error_matches(function() return row.text end, "released: .* an image, which has been")
    assert.near(before, lua_megabytes(), 0.2)
  end)

  it("lets go of a string that it refuses", function()
    local before = lua_megabytes()
    assert.error_matches(function() return image.load(("x"):rep(MEGABYTE)) end, "scal: corrupt: ")
    assert.near(before, lua_megabytes(), 0.2)
  end)

  it("does not pile up in a loop that never closes one", function()
    local before, peak = lua_megabytes(), 0
    for _ = 1, 200 do
      load_large()
      peak = math.max(peak, collectgarbage("count") / 1024)
    end
    assert.is_true(peak < 4 * before + 30, peak)
  end)
end)

describe("an opened image", function()
  for _, mode in ipairs({ "incremental", "generational" }) do
    it(("that is dropped is soon unmapped, in %s mode"):format(mode), function()
      local path = os.tmpname()
      local before = collectgarbage(mode)
      finally(function()
        collectgarbage(before)
        os.remove(path)
      end)
      assert(image.save(scal.string(("x"):rep(MEGABYTE)), path))
      for _ = 1, 300 do assert(image.open(path)) end
      local mappings = 0
      for line in io.lines("/proc/self/maps") do
        if line:find(path, 1, true) then mappings = mappings + 1 end
      end
      -- The collector lets as much garbage lie as the state has live data.
      assert.is_true(mappings < 10 + 3 * lua_megabytes(), mappings)
    end)
  end
end)
