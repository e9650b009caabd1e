local image = require "scal.image"
local scal = require "scal"

local function write(path, bytes)
  local file <close> = assert(io.open(path, "wb"))
  assert(file:write(bytes))
end

local function read(path)
  local file <close> = assert(io.open(path, "rb"))
  return file:read("a")
end

describe("an image file", function()
  local path
  before_each(function() path = os.tmpname() end)
  after_each(function() os.remove(path) end)

  it("holds what dump returns, and equals the JSON that it was made from", function()
    local original = require("cjson").decode(read("/usr/share/iso-codes/json/iso_3166-1.json"))
    local live = scal.from(original)
    assert.is_true(image.save(live, path))
    assert.is_true(image.dump(live) == read(path))
    assert.is_true(image.verify(path))
    local opened <close> = assert(image.open(path))
    assert.same(original, scal.totable(opened))
  end)

  it("stays readable when it is replaced or removed", function()
    assert(image.save(scal.vector({ "old" }), path))
    local old = assert(image.open(path))
    assert(image.save(scal.vector({ "new" }), path))
    local new = assert(image.open(path))
    os.remove(path)
    assert.same({ "old", "new" }, { old[1], new[1] })
  end)

  it("is left alone by a save that fails", function()
    assert(image.save(scal.vector({ "old" }), path))
    assert.error_matches(function() image.save(scal.vector({ print }), path) end, "bad argument")
    assert.equal("old", image.open(path)[1])
  end)

  it("reports a file error as io.open does", function()
    for _, wrong in ipairs({ path .. ".absent/data", path .. "/data" }) do
      local expected = { io.open(wrong) }
      assert.same(expected, { image.open(wrong) })
      assert.same(expected, { image.verify(wrong) })
      assert.same(expected, { image.save(scal.vector(), wrong) })
    end
    assert.matches("^%.: Is a directory$", (select(2, image.open("."))))
  end)

  it("raises corrupt with the cause", function()
    local bytes = image.dump(scal.from({ 1, 2, 3 }))
    for cause, damaged in pairs({
      ["is empty"] = "",
      ["is not in scal's format"] = '{"json": true}',
      ["is truncated"] = bytes:sub(1, -2),
      ["is too long"] = bytes .. "\n",
      ["has format version 2"] = bytes:sub(1, 8) .. "\2" .. bytes:sub(10),
      ["is damaged"] = bytes:sub(1, 72) .. "\9" .. bytes:sub(74),
    }) do
      write(path, damaged)
      assert.error_matches(function() return image.open(path) end, "scal: corrupt: .*" .. cause)
      assert.error_matches(function() return image.verify(path) end, "scal: corrupt: .*" .. cause)
      assert.error_matches(function() return image.load(damaged) end, "scal: corrupt: .*" .. cause)
    end
  end)

  it("opens a large file without reading it, and raises where the damage is", function()
    local bytes = image.dump(scal.from({ ("x"):rep(100000), { 1 } }))
    write(path, bytes:sub(1, 84) .. "\255\255\255" .. bytes:sub(88))
    local opened = assert(image.open(path))
    assert.equal(100000, #opened[1])
    for _, use in ipairs({ scal.totable, scal.copy, image.dump, function(c) return c[2] end }) do
      assert.error_matches(function() use(opened) end, "scal: corrupt: .* damaged at byte 84")
    end
    assert.error_matches(function() image.verify(path) end, "scal: corrupt: .* checksum")
  end)

  it("of version 1 still opens", function()
    local gallery <close> = assert(image.open("tests/core/image/fixtures/version-1.scal"))
    assert.equal(math.mininteger, gallery[4])
    assert.equal(2, gallery[12].id)
  end)
end)

describe("examples/subdivisions.lua", function()
  local function run(arguments)
    local lua = os.getenv("SCAL_LUA") or "lua5.4"
    local process = assert(io.popen(("'%s' examples/subdivisions.lua %s 2>&1"):format(lua,
      arguments)))
    return process:read("a"), process:close() == true
  end

  it("saves once, and answers from two other processes", function()
    local output, succeeded = run("")
    assert.is_true(succeeded, output)
    assert.matches("^saved %d%d%d%d subdivisions\n", output)
    assert.matches("process 1 found:\nAD%-02 +Canillo %(Parish%)\n", output)
    assert.matches("process 2 found:\nJP%-13 +T%S+ %(Prefecture%)\n$", output)
  end)

  it("says what is wrong with its input", function()
    local path = os.tmpname()
    finally(function() os.remove(path) end)
    for problem, text in pairs({
      ["not JSON"] = "code,name",
      ["UTF%-8"] = '["\255"]',
      ["no list named"] = "[]",
      ["subdivision 1 has no name"] = '\239\187\191{"3166-2": [{"code": "AD-02"}]}',
    }) do
      write(path, text)
      local output, succeeded = run(path)
      assert.matches(problem, output)
      assert.is_false(succeeded)
    end
  end)
end)
