local runner = require "examples.runner"

describe("examples/word_index.lua", function()
  local paths = {}

  local function file_with(text)
    paths[#paths + 1] = os.tmpname()
    local file <close> = assert(io.open(paths[#paths], "wb"))
    assert(file:write(text))
    return paths[#paths]
  end

  after_each(function()
    while #paths > 0 do os.remove(table.remove(paths)) end
  end)

  -- Each row as "word count files path:line".
  local function rows_of(output)
    local rows = {}
    for row in output:match("first seen\n(.-)\nresource"):gmatch("[^\n]+") do
      rows[#rows + 1] = row:gsub(" +", " ")
    end
    return rows
  end

  it("ranks words by count, then by name, and says where each first stands", function()
    local first, second = file_with("Pear, fig\n\nPEAR to plum"), file_with("\nplum lime pear\n")
    local output = runner.run("word_index", first, second)
    assert.matches("^files: 2, different words: 4\n", output)
    assert.same({ "pear 3 2 " .. first .. ":1", "plum 2 2 " .. first .. ":3",
      "fig 1 1 " .. first .. ":1", "lime 1 1 " .. second .. ":2" }, rows_of(output))
  end)

  it("indexes the README in its pool, and leaves no arena behind", function()
    local output = runner.run("word_index", "README.md")
    assert.equal(10, #rows_of(output))
    assert.matches("\nscal +%d+ +1  README.md:1\n", output)
    assert.is_true(runner.figures(output, "index").used > 0)
    assert.not_matches("\n +file +arena", output)
  end)

  it("reads any line ending, a byte order mark and typographic punctuation", function()
    for _, ending in ipairs({ "\n", "\r\n", "\r" }) do
      local path = file_with("\u{FEFF}“café”—café\u{A0}café" .. ending .. ending .. "«tea»…")
      assert.same({ "café 3 1 " .. path .. ":1", "tea 1 1 " .. path .. ":3" },
        rows_of(runner.run("word_index", path)))
    end
  end)

  it("reads UTF-16 in either byte order", function()
    for _, order in ipairs({ "<", ">" }) do
      local units = { 0xFEFF, 0x0A, 0x74, 0x68, 0xE9, 0xD83C, 0xDF75 } -- the last two: a teacup
      local path = file_with(string.pack(order .. ("I2"):rep(#units), table.unpack(units)))
      assert.same({ "thé 1 1 " .. path .. ":2" }, rows_of(runner.run("word_index", path)))
    end
  end)

  it("skips the colour codes of a log", function()
    local path = file_with("\27[1;31mError\27[0m: error")
    assert.same({ "error 2 1 " .. path .. ":1" }, rows_of(runner.run("word_index", path)))
  end)

  it("takes an empty file", function()
    assert.matches("^files: 1, different words: 0\n", runner.run("word_index", file_with("")))
  end)

  it("names each file that it cannot read, indexes the rest, and fails", function()
    local latin_1, binary = file_with("tea\r\ncaf\233"), file_with("\127ELF\0")
    local output, succeeded =
      runner.try("word_index", "no/such/file", "examples", latin_1, binary, file_with("tea"))
    for _, message in ipairs({ "no/such/file: No such file", "examples: Is a directory",
      latin_1 .. ":2: not text in", binary .. ":1: not text in" }) do
      assert.matches("cannot read " .. message, output, 1, true)
    end
    assert.matches("files: 1, different words: 1\n", output)
    assert.is_false(succeeded)
  end)

  it("prints no index when it has nothing to read", function()
    assert.same({ "usage: word_index.lua FILE...\n", false }, { runner.try("word_index") })
    assert.same({ "cannot read examples: Is a directory\n", false },
      { runner.try("word_index", "examples") })
  end)
end)
