local cjson = require "cjson"
local runner = require "examples.runner"

-- Runs the example on a file with this text.
local function try(text, ...)
  local path = os.tmpname()
  local file = assert(io.open(path, "wb"))
  assert(file:write(text):close())
  local output, succeeded = runner.try("report", path, ...)
  os.remove(path)
  return (output:gsub("^" .. path:gsub("%p", "%%%0"), "FILE")), succeeded
end

local LOG = [[
{"id": "a", "path": "/cart", "status": 500, "ms": 80}
{"id": "b", "path": "/", "status": 200, "ms": 2}

{"id": "c", "path": "/cart", "status": 503, "ms": 900.5}
{"id": "d", "status": 500, "ms": null}
]]

describe("examples/report.lua #own_state", function()
  it("ranks the countries of iso-codes as plain Lua does", function()
    local file <close> = assert(io.open("/usr/share/iso-codes/json/iso_3166-2.json"))
    local counts, largest = {}, 0
    for _, row in ipairs(cjson.decode(file:read("a"))["3166-2"]) do
      local country = row.code:sub(1, 2)
      counts[country] = (counts[country] or 0) + (row.parent and 0 or 1)
      largest = math.max(largest, counts[country])
    end
    local shown = {}
    for count, country in runner.run("report"):gmatch('\n +(%d+)[ %d.]+"(%u%u)"') do
      assert.equal(counts[country], tonumber(count))
      table.insert(shown, counts[country])
    end
    assert.same({ 10, largest }, { #shown, shown[1] })
  end)

  it("filters and groups a user's file", function()
    assert.same({ [[
3 of 4 rows, in 2 groups by path

    rows      mean       max
       2    490.25    900.50  "/cart"
       1         -         -  null
]], true }, { try(LOG, "path", "ms", "status >= 500") })
  end)

  it("chooses a key if it gets none, and reads a file from Windows", function()
    assert.matches("^4 of 4 rows, in 3 groups by path\n",
      (try("\239\187\191" .. LOG:gsub("\n", "\r\n"))))
  end)

  it("says what is wrong, and fails", function()
    for message, arguments in pairs({
      ["FILE: there are no rows"] = { "" },
      ["FILE: the first row has no text field"] = { "[1]" },
      ["FILE: malformed: line 2, column 8"] = { '{}\n{"a":1,}' },
      ["FILE: bad argument: column 7"] = { LOG, "path +" },
      ["FILE: bad argument: element 1: 'mean' needs a number"] = { LOG, "path", "id" },
    }) do
      local output, succeeded = try(table.unpack(arguments))
      assert.same({ message, false }, { output:sub(1, #message), succeeded })
    end
    assert.same({ "no-such-file: No such file or directory\n", false },
      { runner.try("report", "no-such-file") })
  end)
end)
