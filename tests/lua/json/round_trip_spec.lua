local check = require "support.check"
local cjson = require "cjson"
local host = require "host"
local json = require "scal.json"
local scal = require "scal"
local texts = require "json.texts"

describe("random values", function()
  it("come back the same, in any layout and in any pieces", function()
    math.randomseed(check.SEED)
    local resources = { scal.heap, scal.arena(), scal.pool(), scal.tracker() }
    for round = 1, check.scaled(400) do
      local value = texts.random_value(4)
      local text = json.encode(value, { indent = round % 3 })
      local source = round % 2 == 0 and text or texts.reader(text, math.random(100))
      local decoded = json.decode(source, resources[math.random(#resources)])
      assert.equal(check.picture(value), check.picture(decoded))
      assert.is_true(value == json.decode(json.encode(value, { sort_keys = true })))
    end
  end)
end)

describe("real data", function()
  it("reads as lua-cjson reads it, and is written so that lua-cjson does", function()
    local file <close> = assert(io.open("/usr/share/iso-codes/json/iso_3166-1.json"))
    local text = file:read("a")
    local value, expected = json.decode(text), scal.from(cjson.decode(text))
    assert.is_true(value == expected)
    assert.is_true(scal.from(cjson.decode(json.encode(value))) == expected)
    -- That is how the file was written.
    assert.is_true(json.encode(value, { indent = 2, sort_keys = true }) .. "\n" == text)
  end)
end)

describe("a locale whose decimal sign is a comma #own_state", function()
  it("plays no part", function()
    local script <close> = texts.file([[
      local json = require "scal.json"
      assert(os.setlocale("comma", "numeric") and ("%.1f"):format(3 / 2) == "1,5")
      io.write(json.encode(json.decode("[1.5]")[1] * 3))]])
    local source <close> = texts.file(
      'LC_NUMERIC\ndecimal_point ","\nthousands_sep ""\ngrouping -1\nEND LC_NUMERIC\n')
    local charmap <close> = texts.file(
      '<code_set_name> COMMA\nCHARMAP\n<U002C> \\x2c\nEND CHARMAP\n')
    local process <close> = assert(io.popen((
      'd=$(mktemp -d); localedef -c -f %s -i %s "$d/comma" >/dev/null 2>&1; ' ..
      'if [ -f "$d/comma/LC_NUMERIC" ]; then LOCPATH=$d "$SCAL_LUA" %s; ' ..
      'else printf none; fi; rm -r "$d"'
    ):format(charmap.name, source.name, script.name)))
    local output = process:read("a")
    if output == "none" then return pending("localedef cannot make the locale") end
    assert.equal("4.5", output)
  end)
end)

-- At these sizes, quadratic time would outlast the test's time limit many times over.
describe("large texts #own_state", function()
  it("have a million distinct keys", function()
    local members = check.list(1000000, function(n) return '"key' .. n .. '":' .. n end)
    local text = "{" .. table.concat(members, ",") .. "}"
    local arena <close> = scal.arena({ limit = 10 * #text })
    local value = json.decode(text, arena)
    assert.same({ 1000000, 777777 }, { #value, value.key777777 })
    assert.equal(#text, #json.encode(value, { sort_keys = true }))
  end)

  it("have a string of 100 MB", function()
    local text = '["' .. (("x"):rep(998) .. "\\n"):rep(100000) .. '"]'
    local pool <close> = scal.pool({ limit = 3 * #text })
    assert.is_true(json.encode(json.decode(texts.reader(text, 4096), pool)) == text)
  end)

  it("have a number of a million digits", function()
    local zeros = ("0"):rep(1000000)
    assert.equal(2.0 ^ 53 + 2, json.decode("9007199254740993." .. zeros .. "1"))
    assert.equal(2.0 ^ 53, json.decode("[9007199254740993" .. zeros .. "e-1000000]")[1])
    assert.equal(1.0, json.decode("0." .. zeros .. "1e" .. zeros .. "1000001"))
    check.raises("malformed: too large", json.decode, "1" .. zeros)
  end)

  it("come a byte at a time", function()
    local run = ("7"):rep(300000)
    local text = ('["%s",%s0.%s]'):format(run, run:gsub("7", " "), run)
    assert.same({ run, 7 / 9 }, scal.totable(json.decode(texts.reader(text, 1))))
    assert.equal(run, select(2, json.lines(texts.reader(text, 1))())[1])
  end)
end)

describe("each function #own_state", function()
  it("survives the failure of each allocation", function()
    assert.is_true(host.run("json.trials.starvation") > 100)
  end)

  it("survives a finalizer at each allocation", function()
    assert.is_true(host.run("json.trials.finalizers") > 100)
  end)
end)
