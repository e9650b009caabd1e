local native = require "ffi.native"
local runner = require "examples.runner"

local LANGUAGES = "/usr/share/xml/iso-codes/iso_639-3.xml"

local function refuses(words, ...)
  local output, succeeded = runner.try("xml_check", ...)
  assert.is_false(succeeded)
  assert.matches("^[^\n]*\n$", output)
  assert.matches(words, output, 1, true)
end

describe("examples/xml_check.lua", function()
  it("parses a real file in a pool far smaller than the file", function()
    local file <close> = assert(io.open(LANGUAGES))
    local peak = tonumber(runner.run("xml_check"):match("well%-formed; expat held at most (%d+)"))
    assert.is_true(peak > 16 << 10 and peak < 256 << 10 and file:seek("end") > 4 * peak)
  end)

  it("says so at the limit, whether the parser or its buffer passes it", function()
    refuses("more than the limit of 100 bytes", LANGUAGES, "100")
    refuses("more than the limit of 20000 bytes", LANGUAGES, "20000")
  end)

  it("stops a file that needs more, and takes it under a higher limit", function()
    local deep <close> = native.temporary(("<a>"):rep(5000) .. ("</a>"):rep(5000))
    refuses("more than the limit of 262144 bytes", deep.path)
    assert.matches("well-formed", runner.run("xml_check", deep.path, "10000000"), 1, true)
  end)

  it("reads the encodings that a file can mark", function()
    for _, contents in ipairs({ "\239\187\191<é/>", "\255\254<\0a\0/\0>\0",
      '<?xml version="1.0" encoding="ISO-8859-1"?>\r\n<\233/>' }) do
      local file <close> = native.temporary(contents)
      assert.matches("well-formed", runner.run("xml_check", file.path), 1, true)
    end
  end)

  it("gives the place of a fault", function()
    for contents, words in pairs({
      [""] = "line 1, column 1: no element found",
      ["<a>\n  <b></a>"] = "line 2, column 8: mismatched tag",
      ["<a>\n<b"] = "line 2, column 1: unclosed token",
      ["<a>\233</a>"] = "line 1, column 4: not well-formed",
    }) do
      local file <close> = native.temporary(contents)
      refuses(file.path .. ": " .. words, file.path)
    end
  end)

  it("explains a file that it cannot read, and bad arguments", function()
    refuses("none.xml: No such file", "none.xml")
    refuses("examples: Is a directory", "examples")
    for _, limit in ipairs({ "much", "0", "1.5" }) do refuses("Usage: ", LANGUAGES, limit) end
    refuses("Usage: ", LANGUAGES, "1", "2")
  end)
end)
