local check = require "support.check"
local scal = require "scal"

describe("a string", function()
  it("is mutable bytes", function()
    local text = scal.string("a\0c")
    text[2] = ("b"):byte()
    text:push(255)
    assert.same({ "abc\255", 4, 97 }, { tostring(text), #text, text[1] })
    check.refuses(text, "out of range", scal.push, text, 256)
  end)

  it("appends strings, numbers as Lua writes them, other strings and itself", function()
    local text = scal.string()
    local pieces = { "a", 1, 2.0, -0.0, 1e100, 0.1, math.mininteger, math.huge, "\0", check.LONG }
    assert.is_true(rawequal(text, text:append(table.unpack(pieces))))
    text:append():append(text, scal.string("!"))
    assert.equal(table.concat(pieces):rep(2) .. "!", tostring(text))
  end)

  it("appends all of its pieces or none", function()
    local text = scal.string("kept")
    for _, wrong in ipairs({ true, {}, print, scal.vector() }) do
      check.refuses(text, "bad argument: a string or a number", scal.append, text, "a", wrong)
    end
  end)

  it("formats as string.format does", function()
    local text = scal.string(">"):format("%5.1f|%-3s|%q|%s", 2.25, "a", "\n", scal.string("own"))
    assert.equal((">%5.1f|%-3s|%q|own"):format(2.25, "a", "\n"), tostring(text))
    check.refuses(text, "bad argument: argument: #2 to", scal.format, text, "%d", "x")
    check.refuses(text, "bad argument: string expected", scal.format, text)
  end)

  it("passes on the error of a value that it formats", function()
    local text, own, ended = scal.string(), {}, scal.list()
    ended:close()
    check.refuses(text, "released", scal.format, text, "%s", ended)
    assert.equal(own, select(2, pcall(scal.format, text, "%s",
      setmetatable({}, { __tostring = function() error(own) end }))))
  end)

  it("says so if a sandbox has left it no string.format", function()
    local text, library = scal.string(), package.loaded.string
    for _, remains in ipairs({ false, {} }) do
      package.loaded.string = remains
      local _, failure = pcall(scal.format, text, "")
      package.loaded.string = library
      assert.matches("bad argument: format needs Lua's string library", failure)
    end
  end)

  it("gives what string.sub and a plain string.find give", function()
    local model = "abc\0abc"
    local text = scal.string(model)
    local positions = { math.mininteger, -9, -7, -2, -1, 0, 1, 3, 7, 8, 9, math.maxinteger }
    for _, from in ipairs(positions) do
      assert.equal(model:sub(from), text:sub(from))
      for _, to in ipairs(positions) do assert(model:sub(from, to) == text:sub(from, to)) end
      for _, wanted in ipairs({ "abc", "c\0", ".", "", "abc\0abc!" }) do
        assert.same({ model:find(wanted, from, true) }, { text:find(wanted, from) })
      end
    end
    assert.same({ model, 2, 3 }, { text:sub(), text:find(scal.string("bc")) })
    assert.same({ 3 }, { text:find(("c"):byte()) })
  end)

  it("concatenates into a Lua string", function()
    local text = scal.string("b")
    assert.equal("ab1bb", "a" .. text .. 1 .. text .. text)
    check.raises("bad argument: got a table", function() return text .. {} end)
    check.raises("bad argument: got a vector", function() return "a" .. scal.vector() end)
  end)

  it("converts however long it is", function()
    local long = check.LONG:rep(1000)
    assert.equal(long, tostring(scal.string(long)))
    assert.equal("", tostring(scal.string()))
  end)
end)
