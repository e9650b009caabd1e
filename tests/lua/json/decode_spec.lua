local check = require "support.check"
local json = require "scal.json"
local scal = require "scal"
local texts = require "json.texts"

describe("json.decode", function()
  it("keeps empty arrays, empty objects and null apart", function()
    local text = '{"a":[],"b":{},"c":null}'
    local value = json.decode(text)
    assert.same({ "vector", "unordered_map" }, { scal.kind(value.a), scal.kind(value.b) })
    assert.is_true(value.c == scal.null and value.c == json.null)
    assert.equal(text, json.encode(value))
  end)

  it("gives integers exactly, and floats for the rest", function()
    for text, expected in pairs({ ["10000"] = 10000, ["9007199254740993"] = 9007199254740993,
      ["9223372036854775808"] = 2.0 ^ 63, ["-9223372036854775808"] = math.mininteger,
      ["-0"] = -0.0, ["1e2"] = 100.0 }) do
      assert.equal(("%q"):format(expected), ("%q"):format(json.decode(text)))
    end
  end)

  it("gives a scalar as a Lua value, and keeps nothing for it", function()
    local tracker <close> = scal.tracker()
    assert.equal("\xF0\x90\x80\x80", json.decode('"\\uD800\\uDC00"', tracker))
    assert.equal("\0", json.decode('"\\u0000"', tracker))
    assert.equal(check.LONG, json.decode('"' .. check.LONG .. '"', tracker))
    assert.is_false(json.decode(" false ", tracker))
    assert.equal(scal.null, json.decode("null", tracker))
    assert.equal(0, tracker:stats().used)
  end)

  it("says where bad text is, and why", function()
    check.raises("malformed: line 1, column 2: a number with a leading zero", json.decode, "0123")
    check.raises("malformed: line 1, column 3:", json.decode, "1.")
    check.raises("malformed: line 1, column 4:", json.decode, "{} x")
    check.raises("malformed: line 2, column 5: the text is not UTF-8", json.decode,
      '[\r\n"caf\xE9"]')
    check.raises("malformed: the text is empty", json.decode, "")
    check.raises("malformed: the text is cut off", json.decode, '{"a": [1, 2')
    check.raises("too deep: column 1001", json.decode, ("["):rep(100000))
  end)

  it("builds in the allocator, by default the heap", function()
    local outer <close>, inner = scal.pool(), scal.arena()
    local value = json.decode('[{"a":[1]}]', scal.scoped(outer, inner))
    assert.is_true(scal.resource_of(value) == outer and scal.resource_of(value[1].a) == inner)
    assert.is_true(scal.resource_of(json.decode("[]")) == scal.heap)
    local unscoped = json.decode('[{"a":[1]},{"a":2}]', scal.allocator({ outer, scoped = false }))
    assert.equal('[{"a":[1]},{"a":2}]', json.encode(unscoped))
    inner:close()
    check.raises("released", json.decode, "[]", inner)
  end)

  it("makes containers that can be changed", function()
    local rows = json.decode('[{"a":1},{"a":2},[]]', scal.arena())
    rows[1].b, rows[2].a = "new", nil
    rows[3]:push(rows[1])
    assert.equal('[{"a":1,"b":"new"},{},[{"a":1,"b":"new"}]]', json.encode(rows))
  end)

  it("takes options, with or without an allocator before them", function()
    assert.equal("[1,[2]]", json.encode(json.decode("1\n[2]\n", { lines = true })))
    assert.equal("[1]", json.encode(json.decode("[1,] // a", nil, { relaxed = true }, nil)))
    assert.equal(-math.huge, json.decode("-Infinity", scal.heap, { relaxed = true }))
  end)

  it("refuses wrong arguments", function()
    for _, decode in ipairs({ json.decode, json.lines }) do
      check.raises("bad argument: needs a string, or a function", decode)
      check.raises("bad argument: got a number", decode, 1)
      check.raises("bad argument: got a vector", decode, scal.vector())
      check.raises("bad argument: an allocator", decode, "1", "arena")
      check.raises("bad argument: no option 'strict'", decode, "1", { strict = true })
      check.raises("bad argument: a boolean as 'relaxed'", decode, "1", { relaxed = 1 })
      check.raises("bad argument: at most 2 arguments", decode, "1", {}, {})
      check.raises("bad argument: at most 3 arguments", decode, "1", nil, nil, io.stdin)
      check.raises("bad argument: at most 3 arguments", decode, print, nil, nil, 1)
    end
  end)

  it("reads a scal string, even one in the same arena", function()
    local arena <close> = scal.arena()
    local text = arena:string('["' .. check.LONG .. '"]')
    assert.equal(check.LONG, json.decode(text, arena)[1])
    assert.equal(check.LONG, json.decode(texts.reader_of({ text }), arena)[1])
    arena:reset()
    check.raises("released", json.decode, text)
  end)

  it("collects garbage to make room", function()
    local pool <close> = scal.pool({ limit = 1 << 17 })
    local _ <close> = check.stop_collector()
    local text = json.encode(check.list(20, function() return check.list(30) end))
    for _ = 1, 50 do assert.equal(20, #json.decode(text, pool)) end
    for _ = 1, 50 do assert.equal(20, #json.decode(texts.reader(text, 200), pool)) end
    local too_much = texts.reader("[" .. (text .. ","):rep(50), 99)
    check.raises("no memory: limit", json.decode, too_much, pool)
  end)
end)

describe("a function as the source", function()
  it("may cut the text anywhere", function()
    local text = '{"name":"é€😀\\n","list":[-1.5e-7,12345678901234567,true,null]}'
    for step = 1, #text do
      assert.equal(text, json.encode(json.decode(texts.reader(text, step))))
    end
  end)

  it("ends with nil or an empty string, and is not asked again", function()
    assert.equal(12, json.decode(texts.reader_of({ "1", "2", "", "3" })))
    check.raises("bad argument: to return a string or nil, got a boolean", json.decode,
      texts.reader_of({ "[", true }))
  end)

  it("has its file closed", function()
    for _, text in ipairs({ "[1]", "[1" }) do
      local path <close> = texts.file(text)
      local read, _, _, file = io.lines(path.name, 1)
      assert.equal(text == "[1]", (pcall(json.decode, read, nil, nil, file)))
      assert.equal("closed file", io.type(file))
    end
  end)

  local function meddling(action)
    local read = texts.reader('[{"a":"' .. check.LONG .. '"},{"a":"' .. check.LONG .. '"}]', 70)
    local count = 0
    return function()
      count = count + 1
      if count == 2 then action() end
      return read()
    end
  end

  it("may raise any error, which leaves nothing behind", function()
    local tracker <close> = scal.tracker()
    local problem = {}
    local _, failure = pcall(json.decode, meddling(function() error(problem) end), tracker)
    assert.equal(problem, failure)
    assert.equal(0, tracker:stats().used)
  end)

  it("cannot yield, or end the arena", function()
    local parent <close> = scal.arena()
    local arena = parent:arena()
    coroutine.wrap(function()
      check.raises("bad argument: cannot yield", json.decode, meddling(coroutine.yield), arena)
    end)()
    check.raises("modified", json.decode, meddling(function() arena:reset() end), arena)
    check.raises("modified", json.decode, meddling(function() arena:close() end), arena)
    check.raises("modified", json.decode, meddling(function() parent:reset() end), arena)
    arena:reset()
  end)

  it("may use the same resource, and this module", function()
    for _, resource in ipairs({ scal.arena(), scal.pool() }) do
      local earlier = json.decode('[{"a":1}]', resource)
      local value = json.decode(meddling(function()
        for n = 1, 40 do earlier[1]["key" .. n] = check.LONG end
        scal.close(earlier)
        assert.equal('{"a":2}', json.encode(json.decode('{"a":2}', resource)))
        check.collect()
        resource:trim()
      end), resource)
      assert.same({ { a = check.LONG }, { a = check.LONG } }, scal.totable(value))
    end
  end)
end)

describe("json.lines", function()
  local function all(...)
    local found = {}
    for number, value in json.lines(...) do
      found[#found + 1] = number .. "=" .. json.encode(value)
    end
    return table.concat(found, " ")
  end

  it("gives each line's number and value, from any source", function()
    local text = '\xEF\xBB\xBF{"a":1}\r\n\r\n  \nfalse\nnull\n"s"'
    for _, source in ipairs({ text, scal.string(text), texts.reader(text, 1) }) do
      assert.equal('1={"a":1} 4=false 5=null 6="s"', all(source))
    end
    assert.equal("", all(""))
    assert.equal("2=[1]", all("// a\n[1,]", { relaxed = true }))
  end)

  it("closes the file of io.lines, after a break too", function()
    local path <close> = texts.file("1\n2\n")
    assert.equal("1=1 2=2", all(io.lines(path.name, 65536)))
    assert.equal("1=1 2=2", all(io.lines(path.name, "L")))
    local read, _, _, file = io.lines(path.name, 1)
    for number in json.lines(read, nil, nil, file) do
      if number == 1 then break end
    end
    assert.equal("closed file", io.type(file))
  end)

  it("needs constant memory when the body resets the arena", function()
    local arena <close> = scal.arena({ limit = 1 << 15 })
    local count, left = 0, check.scaled(5000)
    local function read()
      left = left - 1
      return left >= 0 and '{"text":"' .. ("x"):rep(2000) .. '"}\n' or nil
    end
    for _, entry in json.lines(read, arena) do
      count = count + #entry.text
      arena:reset()
    end
    assert.equal(2000 * check.scaled(5000), count)
  end)

  it("collects earlier lines to make room, and loses none", function()
    local pool <close> = scal.pool({ limit = 1 << 16 })
    local _ <close> = check.stop_collector()
    local count = 0
    for number, list in json.lines((json.encode(check.list(100)) .. "\n"):rep(200), pool) do
      count = count + 1
      assert.same({ count, 100 }, { number, #list })
    end
    assert.equal(200, count)
  end)

  it("goes on after a bad line, and after an error of its source", function()
    local pieces = { '1\n{"a"\n[3', 0, "]\n" }
    local next_line = json.lines(texts.reader_of(pieces))
    assert.same({ 1, 1 }, { next_line() })
    check.raises("malformed: line 2, column 5: the line is cut off", next_line)
    check.raises("bad argument: got a number", next_line)
    assert.equal(3, select(2, next_line())[1])
    assert.is_nil(next_line())
  end)

  it("survives a body or a source that meddles", function()
    local arena = scal.arena()
    local next_line = json.lines(arena:string(("[1]\n"):rep(2000)))
    next_line()
    arena:reset()
    check.raises("released", function() repeat until not next_line() end)

    next_line = json.lines("[1]\n[2]\n", arena)
    arena:close()
    check.raises("released", next_line)

    next_line = json.lines(function() return next_line() end)
    check.raises("modified: from inside the reader", next_line)
  end)
end)
